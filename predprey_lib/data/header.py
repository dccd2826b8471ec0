"""Find the header among the titles, comments and units, and name the columns from it."""

import re
import unicodedata

import numpy as np
import pandas as pd

from .._numbers import Mask
from ..errors import DataError
from . import names as _names
from .cells import EMPTY, NUMBER, WORD, Grid, Integers, is_comment

_SPLIT_NUMBER = re.compile(r",[1-9]\d{0,2},\d{3}\b")


def find_header(grid: Grid, first: int, dense: Integers) -> tuple[int | None, list[str]]:
    """The last row of the header above row `first`, and a name or "" for each column.

    `dense` lists the columns that are mostly numbers.
    """
    above = range(first - 1, max(first - 1000, -1), -1)
    found = [i for i in above if _may_be_header(grid, i, dense)]
    cells_below = np.sum(grid.kinds[first] != EMPTY)
    found = [i for i in found if not _is_remark(grid, i)] or [
        i for i in found if np.sum(grid.kinds[i] != EMPTY) == cells_below
    ]
    if not found:
        return None, [""] * grid.cells.shape[1]
    # A header may have up to three rows: groups, names and units.
    stack = [i for step, i in enumerate(found[:3]) if i == found[0] - step]
    used = np.flatnonzero((grid.kinds[first:] != EMPTY).any(axis=0))
    timed = [i for i in stack if any(map(_names.is_time_heading, grid.cells[i, used]))]
    stack = [i for i in stack if i >= min(timed, default=0)]  # what is above "Year" is a title

    def merit(i: int) -> tuple[int, bool]:
        cells = grid.cells[i, used]
        names = {c for c in cells[1:] if c and not _names.is_unit(c) and not _names.is_time(c)}
        return len(names), any(map(_names.is_time, cells))

    best = max(stack, key=merit)
    names = list(grid.cells[best, : grid.lengths[best]])
    for i in stack:  # "Year" may stand alone, a row above the species
        for j, cell in enumerate(grid.cells[i, : len(names)]):
            if not names[j] and _names.is_time(cell):
                names[j] = cell
    if _is_remark(grid, best):
        names[0] = names[0].lstrip("#%/ ")
    return found[0], [" ".join(unicodedata.normalize("NFC", name).split()) for name in names]


def _is_remark(grid: Grid, i: int) -> bool:
    """Whether a row is a comment. One that starts "#, year" or "# hares, # lynx" is not."""
    first, *others = grid.cells[i]
    return is_comment(first) and first != "#" and not any(c.startswith("# ") for c in others)


def _may_be_header(grid: Grid, i: int, dense: Integers) -> bool:
    kinds = grid.kinds[i]
    if (kinds[dense] >= NUMBER).any():  # names may be numbers, as in "year, 1, 2, 3"
        return _names.is_time(grid.cells[i, dense[0]]) and bool((kinds[dense] != EMPTY).all())
    unnamed_first = kinds[dense[0]] == EMPTY and (kinds[dense] == WORD).any()
    return bool(unnamed_first or (np.sum(kinds != EMPTY) > 1 and (kinds[dense] == WORD).any()))


def align(grid: Grid, names: list[str], body: Mask) -> list[str]:
    """Check that every value of a text file has its own column. Return a name for each column."""
    lengths, rows, values = grid.lengths[body], grid.rows[body], grid.kinds[body] >= NUMBER
    width = values.shape[1]
    if any(names) and (lengths == len(names) + 1).all() and _has_row_names(grid, body):
        names = ["", *names]
    expected = len(names) if any(names) else int(np.bincount(lengths).argmax())
    reach = np.where(values.any(axis=1), width - values[:, ::-1].argmax(axis=1), 0)
    named = max((j for j, name in enumerate(names, 1) if name), default=expected)
    usual = reach[lengths <= expected].max() if (lengths <= expected).any() else named
    wrong = (lengths > expected) & (reach > usual)
    if grid.delimiter == "," and named < width:
        # A comma in 1,234 pushes the rest of its row along, perhaps only into an empty cell.
        pushed = (lengths > expected) | values[:, named]
        if not pushed.all():
            lines = (",".join(row[: named + 1]) for row in grid.cells[body][pushed])
            wrong[pushed] |= np.array([bool(_SPLIT_NUMBER.search(line)) for line in lines], bool)
    if grid.delimiter == " ":
        wrong |= (lengths > 1) & (lengths < (reach.max() if lengths.max() >= expected else width))
    if wrong.any():
        i = wrong.argmax()
        cure = {
            ",": 'Put a number with a comma in quotes, as in "1,234", and name every column.',
            " ": "Spaces separate the cells, so write NA for a missing count, and put quotes "
            "around a name of several words.",
        }.get(grid.delimiter, "Remove the extra cell, or name every column.")
        raise DataError(
            f"Row {rows[i]} has {lengths[i]} cells, but the table has {named} columns, so it "
            f"is not clear which belongs where. {cure}"
        )
    return names + [""] * (width - len(names))


def _has_row_names(grid: Grid, body: Mask) -> bool:
    """R's write.table numbers the rows, and leaves that column out of the header."""
    first, second = (pd.to_numeric(grid.cells[body, j], errors="coerce") for j in (0, 1))
    steps = np.diff(second)
    # With commas, the extra cell could also be the decimals of a count.
    timed = len(set(steps)) == 1 if grid.delimiter == "," else not (steps < 0).any()
    return timed and np.array_equal(first, np.arange(1, len(first) + 1))


def distinct(names: dict[int, str]) -> list[str]:
    """Call a nameless column by its letter in a spreadsheet, and a second "time" "time.1"."""
    repeats: dict[str, int] = {}
    for j, name in names.items():
        label = name = name or f"column {_letters(j)}"
        while label in repeats:
            repeats[name] += 1
            label = f"{name}.{repeats[name]}"
        repeats[label] = 0
    return list(repeats)


def _letters(j: int) -> str:
    return (_letters(j // 26 - 1) if j >= 26 else "") + chr(ord("A") + j % 26)
