"""From the file's rows to a row for each time and a column for each series.

Rows that would make a false series are refused first. Their times may repeat, start again (a second
site, or a new year), or take turns between labels. A "group" is the rows with the same labels.
"""

import unicodedata
from itertools import combinations, product

import numpy as np
import pandas as pd

from .._numbers import Array, Mask
from ..errors import DataError
from . import names
from .cells import EMPTY, NUMBER, WORD, Column, Integers, Texts, quoted
from .layout import MOST_COLUMNS
from .numbers import Notation
from .roles import Roles
from .tables import check_size

_CYCLES = (12, 24, 31, 53, 60, 100, 366, 2400)  # after which months, hours, days... start again
_DAYS_IN_A_YEAR = 366  # at most. Times that are all larger are taken for years.
_WRAPS = (
    "If the time starts again, as months do after 12, write full dates or count on (13, 14, ...)."
)


def check_series(frame: pd.DataFrame, roles: Roles, declared_single: bool) -> None:
    """Refuse, unless each group is one series.

    If the user has declared a single series, its rows may come in any order and with any labels.
    """
    rows = _Rows(frame, roles)
    rows.refuse_repeated_times()
    for column in rows.units:
        rows.refuse_mixed_units(column)
    if not declared_single:
        rows.refuse_restarts()
        for column in rows.others:
            rows.refuse_mixed_labels(column)


def one_column_per_series(frame: pd.DataFrame, roles: Roles, notation: Notation) -> pd.DataFrame:
    """Sort the rows, and give each group its own columns, in the order in which they appear."""
    groups, counts = _groups_of(roles.labels, len(frame)), frame.to_numpy()
    times, steps = np.unique(frame.index.to_numpy(), return_inverse=True)
    if (width := (groups.max() + 1) * len(roles.counts)) > MOST_COLUMNS:
        raise DataError(f"It would have over {MOST_COLUMNS:,} columns. Check species=.")
    check_size(len(times) * width)
    places = np.full((len(times), groups.max() + 1), -1)  # each group's row at each time, if any
    places[steps, groups] = np.arange(len(groups))

    titles = _series_names(roles.counts, roles.labels, groups)
    series = product(places.T, enumerate(roles.counts))
    for title, (rows, (j, column)) in zip(titles, series, strict=True):
        rows = rows[rows >= 0]
        notation.check_codes(column.only(rows), counts[rows, j], title)
    values = np.where(places[..., None] < 0, np.nan, counts[places]).reshape(len(times), width)
    return pd.DataFrame(values, pd.Index(times, name=frame.index.name), titles)


def _groups_of(labels: list[Column], length: int) -> Integers:
    """A number for each row's combination of labels. "Hare", "hare" and "hare." are one label."""
    groups = np.zeros(length, int)
    for column in labels:
        numbers, spellings = pd.factorize(column.cells)
        own = pd.factorize(np.array([names.plain(label) for label in spellings], object))[0]
        groups = pd.factorize(groups * length + own[numbers])[0]
    return groups


def _series_names(counts: list[Column], labels: list[Column], groups: Integers) -> list[str]:
    """The name of each column of counts in each group, such as "hare, north"."""
    if not labels:
        return [column.name for column in counts]
    usual = []  # each label's commonest spelling in the whole table
    for column in labels:
        cells, own = pd.Series(column.cells), _groups_of([column], len(groups))
        spelled = cells.groupby(own).agg(lambda cells: cells.value_counts().idxmax())
        usual.append(spelled.to_numpy()[own[np.unique(groups, return_index=True)[1]]])
    titles = [unicodedata.normalize("NFC", ", ".join(parts)) for parts in zip(*usual, strict=True)]
    if len(counts) == 1:
        return titles
    return [f"{column.name}, {title}" for title in titles for column in counts]


class _Rows:
    """The rows of a table, group after group, without the second copy of any."""

    def __init__(self, frame: pd.DataFrame, roles: Roles) -> None:
        groups = _groups_of(roles.labels, len(frame))
        order = np.argsort(groups, kind="stable")
        if not frame.index.is_unique:
            rows = pd.DataFrame(np.column_stack([frame.index, groups, frame])[order])
            order = order[~rows.duplicated().to_numpy()]
        self.time_column, self.given_labels, _, others = roles.only(order)
        self.times, self.counts = frame.index.to_numpy()[order], frame.to_numpy()[order]
        self.groups = groups[order]
        self.within = np.diff(self.groups) == 0  # which steps from row to row stay in their group
        self.are_dates = str(frame.index.name).startswith("days since ")
        self.are_years = not self.are_dates and self.times.min() > _DAYS_IN_A_YEAR
        others = [c for c in others if not names.is_calendar(c.name)]
        self.units = [c for c in others if names.is_unit_column(c.name)]
        self.others = [c for c in others if not names.is_unit_column(c.name)]

    def _subgroups(self, columns: list[Column]) -> Integers:
        """The groups, if these columns were labels too."""
        return _groups_of(self.given_labels + columns, len(self.times))

    def _possible_labels(self) -> list[Column]:
        """The other columns that could be labels, with those of text first."""
        return sorted(filter(_may_label, self.others), key=_is_numeric)

    def _cure(self, columns: list[Column]) -> str:
        if not columns:
            return (
                "If the rows are different species, sites or replicates, name them in every row "
                "of a column, and give that column as species=."
            )
        labels = [column.name for column in self.given_labels + columns]
        argument = quoted(labels if len(labels) > 1 else labels[0])
        return f"To give each series its own column, pass species={argument}."

    def refuse_repeated_times(self) -> None:
        """Refuse a time that a group has twice, and name the fewest labels that would help."""
        repeats = _repeats(self.times, self.groups)
        if not repeats.any():
            return
        labels = self._possible_labels()[:8]
        choices = (list(some) for size in (1, 2, 3) for some in combinations(labels, size))
        helpful = (c for c in choices if not _repeats(self.times, self._subgroups(c)).any())
        i = repeats.argmax()
        first = np.argmax((self.times == self.times[i]) & (self.groups == self.groups[i]))
        raise self.time_column.fault(
            i,
            f"as in row {self.time_column.rows[first]}, but the counts differ. "
            f"{self._cure(next(helpful, []))} {_WRAPS} Otherwise correct the row, or choose "
            "another column with time=.",
        )

    def refuse_mixed_units(self, column: Column) -> None:
        """Refuse a column of units that changes within a group."""
        if _is_numeric(column):
            return
        filled = column.kinds != EMPTY
        column, groups = column.only(filled), self.groups[filled]
        changes = (np.diff(_groups_of([column], len(groups))) != 0) & (np.diff(groups) == 0)
        if changes.any():
            i = changes.argmax()
            raise column.fault(
                i + 1,
                f'but in row {column.rows[i]} it is "{column.cells[i][:40]}". Convert each series '
                "to one unit, and delete that column. If the rows are different species, give "
                "their column as species=.",
            )

    def refuse_restarts(self) -> None:
        """Rows in no order may be sorted, as may a stray one. Rows that start again may not."""
        falling = np.sign(np.diff(self.times))[self.within].sum() < 0
        times = -self.times if falling else self.times
        back = self.within & (np.diff(times) < 0)  # the steps against the usual direction
        if not back.any():
            return
        labels = [c for c in self._possible_labels() if self._labels_blocks(c, back)]
        restarts = back if labels else self._restarts(times, back)
        if restarts.any():
            i, column = restarts.argmax(), self.time_column
            raise column.fault(
                i + 1,
                f'after "{column.cells[i]}" in row {column.rows[i]}, so sorting the rows could mix '
                f"up the series. {self._cure(labels[:1])} {_WRAPS} If the rows are only out of "
                f"order, sort them{'' if self.given_labels else ', or pass species=[]'}.",
            )

    def _labels_blocks(self, column: Column, back: Mask) -> bool:
        """Whether a label marks blocks of rows, and changes wherever the time goes back."""
        blocks = self._subgroups([column])
        changes_there = (np.diff(blocks)[back] != 0).all()
        return bool(_are_blocks(blocks) and changes_there and np.bincount(blocks).min() > 1)

    def _restarts(self, times: Array, back: Mask) -> Mask:
        """Which of the steps `back` begin a new block or a new turn of the calendar."""
        rotated, turns = self._is_rotated(times, back), self._calendar_turns(times, back)
        uneven = len(np.unique(np.diff(np.unique(times)))) > 1
        if turns.any() and (rotated or (uneven and names.is_cyclic(self.time_column.name))):
            return turns

        runs = np.append(0, np.cumsum(back | ~self.within))  # of rows that are in order
        shortest_run = np.bincount(runs).min()
        # Once sorted, a block that was only moved meets the other rows at its two ends at most.
        meetings = _switches(runs[np.lexsort((times, self.groups))]) - _switches(self.groups)
        interleaved = meetings > back.sum() and shortest_run > 1
        if interleaved and _zigzags(self.times, self.counts, self.groups, runs):
            return back

        if not rotated and self._has_innocent_order(back, turns, shortest_run):
            return np.zeros_like(back)
        # At least two rows on either side are out of place, and not just one stray.
        back_over_two = np.pad((times[2:] < times[:-2]) & self.within[1:] & self.within[:-1], 1)
        not_stray = back & back_over_two[1:] & back_over_two[:-1]
        if meetings > 2 * back.sum() or not (self.are_years or self.are_dates):
            return not_stray
        return not_stray & turns

    def _is_rotated(self, times: Array, back: Mask) -> bool:
        """Whether each group that goes back does so once, and ends before it began: 11, 12, 1."""
        ends = np.flatnonzero(np.append(~self.within, True))
        firsts, falls = np.append(0, ends[:-1] + 1), np.bincount(self.groups[1:], back, len(ends))
        return bool(((falls == 0) | ((falls == 1) & (times[ends] < times[firsts]))).all())

    def _calendar_turns(self, times: Array, back: Mask) -> Mask:
        """The steps `back` that are no longer the other way, round the calendar or the clock."""
        if self.are_dates:
            cycles = [1, _DAYS_IN_A_YEAR]
        elif self.are_years:
            cycles = []
        else:
            cycles = [cycle for cycle in _CYCLES if self.times.max() <= cycle][:1]
        turns, drops = np.zeros_like(back), -np.diff(times)
        for cycle in cycles:
            turns |= back & (drops >= cycle / 2) & (drops < cycle)
        return turns

    def _has_innocent_order(self, back: Mask, turns: Mask, shortest_run: int) -> bool:
        """Whether the rows were sorted as text (1, 10, 11, 2), typed late, or shuffled."""
        texts = list(self.time_column.cells)
        if texts == sorted(texts):
            return True
        if back.sum() == 1 and turns.any():
            return False
        last_two_late = len(texts) >= 8 and back.sum() == 1 and back[-2]
        shuffled = back.sum() > self.within.sum() / 6 and shortest_run <= 2
        return bool(last_two_late or shuffled)

    def refuse_mixed_labels(self, column: Column) -> None:
        """Refuse labels that change in time, if their name or the counts show several series."""
        if names.is_aside(column.name):
            return
        if _is_numeric(column) and not (names.is_group(column.name) or _take_turns(column.cells)):
            return
        filled = column.kinds != EMPTY
        labelled, groups = column.only(filled), self.groups[filled]
        labels = _groups_of([labelled], len(groups))
        by_time = np.lexsort((self.times[filled], groups))
        changes = (np.diff(labels[by_time]) != 0) & (np.diff(groups[by_time]) == 0)
        if changes.any() and self._labels_series(column, labels, by_time):
            before, i = by_time[changes.argmax() :][:2]
            otherwise = "delete that column" if self.given_labels else "pass species=[]"
            raise labelled.fault(
                i,
                f'but in row {labelled.rows[before]} it is "{labelled.cells[before][:40]}", as if '
                f"the rows were different series. {self._cure([column])} If they are one series, "
                f"{otherwise}.",
            )

    def _labels_series(self, column: Column, labels: Integers, by_time: Integers) -> bool:
        """Whether the `labels` of a column's filled cells belong to different series."""
        numeric, filled = _is_numeric(column), column.kinds != EMPTY
        if names.is_species(column.name) and not numeric:
            return True
        group_names = names.is_group(column.name) and not numeric
        merged_cells = group_names and filled[0] and not filled.all()
        if not (merged_cells or _may_label(column.only(filled))):
            return False
        groups, times, counts = self.groups[filled], self.times[filled], self.counts[filled]
        subgroups = pd.factorize(groups * len(labels) + labels)[0]
        if _are_blocks(subgroups[by_time]):  # one label after the other
            return group_names and not names.is_treatment(column.name)
        if names.is_group(column.name):
            return True
        if numeric:  # the labels are then among the counts, and prove nothing
            counts = counts[:, pd.DataFrame(counts).nunique() > labels.max() + 1]
        # Words with three rows each need one of two signs, and words with two rows need both.
        # Numbers need both, and three rows.
        signs = _take_turns(labels[by_time]), _zigzags(times, counts, groups, subgroups)
        fewest_rows = np.bincount(labels).min()
        if numeric:
            return bool(fewest_rows >= 3 and all(signs))
        return any(signs) if fewest_rows >= 3 else bool(fewest_rows == 2 and all(signs))


def _repeats(times: Array, groups: Integers) -> Mask:
    """Which rows have the time of an earlier row of their group."""
    order = np.lexsort((times, groups))
    repeats = np.zeros(len(order), bool)
    repeats[order[1:]] = (np.diff(times[order]) == 0) & (np.diff(groups[order]) == 0)
    return repeats


def _take_turns(labels: Integers | Texts) -> bool:
    """Whether the labels take strict turns."""
    period = len(set(labels))
    return period < len(labels) and bool((labels[period:] == labels[:-period]).all())


def _switches(numbers: Integers) -> int:
    return int(np.count_nonzero(np.diff(numbers)))


def _are_blocks(groups: Integers) -> bool:
    """Whether the rows of each group stand together."""
    return bool(_switches(groups) == groups.max())


def _is_numeric(column: Column) -> bool:
    return bool((column.kinds == NUMBER).any() and not (column.kinds == WORD).any())


def _may_label(column: Column) -> bool:
    """Whether every row has a label, of which there are few. No number may be there just once."""
    uses = np.bincount(pd.factorize(column.cells)[0])
    few = uses.min() > 1 if _is_numeric(column) else len(uses) < len(column.cells)
    return bool((few or names.is_species(column.name)) and (column.kinds != EMPTY).all())


def _zigzags(times: Array, counts: Array, groups: Integers, parts: Integers) -> bool:
    """Whether some counts move under half as far, from time to time, within each of the `parts`."""

    def roughness(series: Integers) -> Array:
        order = np.lexsort((times, series))
        moves = np.abs(np.diff(counts[order], axis=0))[np.diff(series[order]) == 0]
        return pd.DataFrame(moves).mean().to_numpy()

    return bool((roughness(parts) < roughness(groups) / 2).any())
