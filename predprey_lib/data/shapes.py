"""From the file's rows to a row for each time and a column for each series."""

import unicodedata

import numpy as np
import pandas as pd

from .._numbers import Array
from ..errors import DataError
from . import names as _names
from .cells import Column, Integers, check_size
from .layout import MOST_COLUMNS


def groups_of(labels: list[Column], length: int) -> Integers:
    """A number for each row's combination of labels. "Hare", "hare" and "hare." are one label."""
    groups = np.zeros(length, int)
    for column in labels:
        numbers, spellings = pd.factorize(column.cells)
        own = pd.factorize(np.array([_names.plain(label) for label in spellings], object))[0]
        groups = pd.factorize(groups * length + own[numbers])[0]
    return groups


def places_of(times: Array, groups: Integers, width: int) -> tuple[Array, Integers]:
    """The times in rising order, and the row that each group has at each time, or -1."""
    if (size := (groups.max() + 1) * width) > MOST_COLUMNS:
        raise DataError(f"It would have over {MOST_COLUMNS:,} columns. Check species=.")
    times, steps = np.unique(times, return_inverse=True)
    check_size(len(times) * size)
    places = np.full((len(times), groups.max() + 1), -1)
    places[steps, groups] = np.arange(len(groups))
    return times, places


def names_of(counts: list[Column], labels: list[Column], groups: Integers) -> list[str]:
    """The name of each column of counts in each group, such as "hare, north"."""
    if not labels:
        return [column.name for column in counts]
    usual = []  # each label's commonest spelling in the whole table
    for column in labels:
        cells, own = pd.Series(column.cells), groups_of([column], len(groups))
        spelled = cells.groupby(own).agg(lambda cells: cells.value_counts().idxmax())
        usual.append(spelled.to_numpy()[own[np.unique(groups, return_index=True)[1]]])
    names = [unicodedata.normalize("NFC", ", ".join(parts)) for parts in zip(*usual, strict=True)]
    if len(counts) == 1:
        return names
    return [f"{column.name}, {name}" for name in names for column in counts]
