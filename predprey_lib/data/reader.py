"""read_counts: a table of counts, from a file as people really save it."""

import os
from collections.abc import Iterable, Sequence
from itertools import product
from typing import Any

import numpy as np
import pandas as pd

from .._numbers import Array, Mask
from ..errors import DataError
from . import names as _names
from .cells import DATE, EMPTY, NUMBER, WORD, Column, Grid
from .delimited import text_grid
from .files import decode, file_bytes
from .layout import find_table
from .numbers import Notation
from .roles import find_counts, find_time, listed, pick, varies
from .series import Rows
from .shapes import groups_of, names_of, places_of
from .times import read_times
from .workbooks import is_workbook, sheet_grid


def read_counts(
    path: str | os.PathLike[str],
    time: str | int | None = None,
    columns: str | int | Sequence[str | int] | None = None,
    species: str | int | Sequence[str | int] | None = None,
    sheet: str | int | None = None,
    decimal: str | None = None,
    missing: str | float | Sequence[str | float] | None = None,
    *,
    dayfirst: bool | None = None,
) -> pd.DataFrame:
    """Read counts against time from a CSV, text or Excel file of up to 50 MB.

    The result is a table of floats, indexed by time in rising order, with NaN for a missing count.
    Dates become days since the first one, and the index's name says so. Titles, units, totals,
    row numbers and columns of text are left out.

    Start with the path alone. If the file could mean two things, a `DataError` names the row and
    the argument that settles it. Give a column or a sheet by name, or by position from 0.

    Parameters
    ----------
    time
        The column of times.
    columns
        The columns of counts, in the order that you want. By default, all that hold numbers.
    species
        For a table with a row for each time and species, the column that names the species. With
        several, as in ["kind", "site"], each combination gets a column. With [], the rows are
        one series, whatever their labels and their order.
    sheet
        The sheet of a workbook. By default, the only one with a table.
    decimal
        The decimal mark, "." or ",".
    missing
        Your own codes for a missing count, such as ["lost", -999], on top of NA and the like.
        With [], every number is a count.
    dayfirst
        True if 01/02/2024 is in February, and False if it is in January.
    """
    if not isinstance(dayfirst, bool | None):
        raise DataError(f"dayfirst must be True or False, not {dayfirst!r}.")
    content = file_bytes(path)
    try:
        grid = _grid(content, sheet)
        table = find_table(grid)
        notation = Notation(table, grid.delimiter, decimal, missing)
        clock = find_time(table, notation) if time is None else pick(table, time, "time")
        labels = _picked(table, [] if species is None else species, "species")
        chosen = _chosen(table, columns, clock, labels, notation)
        sound = [c.name for c in chosen if not np.isin(c.kinds, (WORD, DATE)).any()]
        counts = np.column_stack([notation.counts(column, sound) for column in chosen])
        if np.isnan(counts).all():
            raise DataError(f"There is not one count under {listed(chosen)}.")

        keep = _observations(clock, labels, counts)
        others = [c for c in table if all(c.name != used.name for used in [clock, *labels])]
        chosen, labels, others = ([c.only(keep) for c in some] for some in (chosen, labels, others))
        name, times = read_times(clock := clock.only(keep), notation, dayfirst)
        frame = pd.DataFrame(counts[keep], pd.Index(times, name=name))
        Rows(frame, clock, labels).check(others, trusted=species is not None and not labels)
        return _by_time(frame, chosen, labels, notation)
    except DataError as error:
        raise DataError(f"{os.path.basename(path)}: {error}") from None


def _grid(content: bytes, sheet: str | int | None) -> Grid:
    if is_workbook(content):
        return sheet_grid(content, sheet)
    if sheet not in (None, 0):
        raise DataError("It is a text file, which has no sheets. Leave out sheet=.")
    return text_grid(decode(content))


def _picked(table: list[Column], wanted: Any, argument: str) -> list[Column]:
    several = isinstance(wanted, Iterable) and not isinstance(wanted, str)
    picked = (pick(table, one, argument) for one in (wanted if several else [wanted]))
    return list({column.name: column for column in picked}.values())


def _chosen(
    table: list[Column], wanted: Any, clock: Column, labels: list[Column], notation: Notation
) -> list[Column]:
    """The columns of counts: those that the user wants, or else those that there are."""
    taken = [clock, *labels]
    if wanted is None:
        chosen = find_counts(table, taken, notation)
        # Where the rows name the species, a constant is no count but, say, the plot's size.
        if not all(_names.is_group(c.name) and _names.stem(c.name) != "kind" for c in labels):
            chosen = [column for column in chosen if varies(column)] or chosen
    else:
        picked = _picked(table, wanted, "columns")
        chosen = [c for c in picked if all(c.name != other.name for other in taken)]
    if not chosen:
        raise DataError(
            f'It has no column of counts beside the time, "{clock.name}". '
            f"Choose with time= and columns=, from: {listed(table)}."
        )
    return chosen


def _observations(clock: Column, labels: list[Column], counts: Array) -> Mask:
    """Which rows to keep: not those with no count and no time or label, nor a last row of sums."""
    counted = ~np.isnan(counts)
    keep = (clock.kinds >= WORD) | counted.any(axis=1)
    if clock.kinds[-1] < NUMBER and len(counts) > 2 and (clock.kinds[:-1] >= NUMBER).any():
        sums = np.nansum(counts[:-1], axis=0)
        keep[-1] = not np.allclose(counts[-1][counted[-1]], sums[counted[-1]])
    for column in labels:
        if (nameless := keep & (column.kinds == EMPTY) & counted.any(axis=1)).any():
            raise column.fault(nameless.argmax(), "so that row's count has no label. Fill it in.")
        keep &= column.kinds != EMPTY
    return keep


def _by_time(
    frame: pd.DataFrame, chosen: list[Column], labels: list[Column], notation: Notation
) -> pd.DataFrame:
    """Sort the rows, and give each group its own columns, in the order in which they appear."""
    groups, counts = groups_of(labels, len(frame)), frame.to_numpy()
    times, places = places_of(frame.index.to_numpy(), groups, len(chosen))
    names = names_of(chosen, labels, groups)
    for name, (rows, (j, column)) in zip(names, product(places.T, enumerate(chosen)), strict=True):
        rows = rows[rows >= 0]
        notation.check_codes(column.only(rows), counts[rows, j], name)
    values = np.where(places[..., None] < 0, np.nan, counts[places]).reshape(len(times), -1)
    return pd.DataFrame(values, pd.Index(times, name=frame.index.name), names)
