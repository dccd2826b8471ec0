"""Refuse rows that would make a false series if they were sorted by time.

Times may repeat, start again (a second site, or a new year), or take turns between labels.
"""

from itertools import combinations

import numpy as np
import pandas as pd

from .._numbers import Array, Mask
from . import names as _names
from .cells import EMPTY, NUMBER, WORD, Column, Integers, Texts, quoted
from .shapes import groups_of

_CYCLES = (12, 24, 31, 53, 60, 100, 366, 2400)  # after which months, hours, days... start again
_WRAPS = (
    "If the time starts again, as months do after 12, write full dates or count on (13, 14, ...)."
)


class Rows:
    """The rows of a table, group after group, without the second copy of any."""

    def __init__(self, frame: pd.DataFrame, clock: Column, labels: list[Column]) -> None:
        groups, self.given = groups_of(labels, len(frame)), labels
        order = np.argsort(groups, kind="stable")
        if not frame.index.is_unique:
            rows = pd.DataFrame(np.column_stack([frame.index, groups, frame])[order])
            order = order[~rows.duplicated().to_numpy()]
        self.order, self.clock, self.groups = order, clock.only(order), groups[order]
        self.times, self.counts = frame.index.to_numpy()[order], frame.to_numpy()[order]
        self.dated = str(frame.index.name).startswith("days since ")

    def check(self, others: list[Column], trusted: bool) -> None:
        """Refuse, unless each group is one series. `others` may hold labels that were not given.

        If the user says that there is one series, it is `trusted` unless a time repeats.
        """
        others = [c.only(self.order) for c in others if not _names.is_calendar(c.name)]
        units = [c for c in others if _names.stem(c.name) in ("unit", "units")]
        others = [c for c in others if all(c is not unit for unit in units)]
        if (repeats := self._repeats(self.groups)).any():
            self._refuse_repeat(int(repeats.argmax()), others)
        for column in units:
            if not _is_numeric(column):
                self._check_unit(column)
        if trusted:
            return
        if not _in_order(self.times, self.groups):
            self._check_order(others)
        for column in others:
            self._check_labels(column)

    def _check_unit(self, column: Column) -> None:
        filled = column.kinds != EMPTY
        column, groups = column.only(filled), self.groups[filled]
        changes = (np.diff(groups_of([column], len(groups))) != 0) & (np.diff(groups) == 0)
        if changes.any():
            raise column.fault(
                (i := changes.argmax()) + 1,
                f'but in row {column.rows[i]} it is "{column.cells[i][:40]}". Convert each series '
                "to one unit, and delete that column. If the rows are different species, give "
                "their column as species=.",
            )

    def _split(self, columns: list[Column]) -> Integers:
        return pd.factorize(self.groups * len(self.groups) + groups_of(columns, len(self.groups)))[
            0
        ]

    def _repeats(self, groups: Integers) -> Mask:
        order = np.lexsort((self.times, groups))
        repeats = np.zeros(len(order), bool)
        repeats[order[1:]] = (np.diff(self.times[order]) == 0) & (np.diff(groups[order]) == 0)
        return repeats

    def _cure(self, columns: list[Column]) -> str:
        if not columns:
            return (
                "If the rows are different species, sites or replicates, name them in every row "
                "of a column, and give that column as species=."
            )
        names = [column.name for column in self.given + columns]
        argument = quoted(names if names[1:] else names[0])
        return f"To give each series its own column, pass species={argument}."

    def _refuse_repeat(self, i: int, others: list[Column]) -> None:
        """Name the fewest columns that tell the repeats apart, and prefer those of text."""
        labels = sorted(filter(_may_label, others), key=_is_numeric)[:8]
        choices = (list(some) for size in (1, 2, 3) for some in combinations(labels, size))
        found = next((some for some in choices if not self._repeats(self._split(some)).any()), [])
        first = np.argmax((self.times == self.times[i]) & (self.groups == self.groups[i]))
        raise self.clock.fault(
            i,
            f"as in row {self.clock.rows[first]}, but the counts differ. {self._cure(found)} "
            f"{_WRAPS} Otherwise correct the row, or choose another column with time=.",
        )

    def _check_order(self, others: list[Column]) -> None:
        """Rows in no order may be sorted, as may a stray one. Rows that start again may not."""
        within = np.diff(self.groups) == 0
        times = self.times * (1 if np.sign(np.diff(self.times))[within].sum() >= 0 else -1)
        back = within & (np.diff(times) < 0)
        blocks = (  # a label that changes just where the time goes back
            [column]
            for column in sorted(filter(_may_label, others), key=_is_numeric)
            if _switches(split := self._split([column])) == split.max()
            and (np.diff(split)[back] != 0).all()
            and np.bincount(split).min() > 1
        )
        found = next(blocks, [])
        if (restarts := back if found else self._restarts(times, within, back)).any():
            i = int(restarts.argmax())
            raise self.clock.fault(
                i + 1,
                f'after "{self.clock.cells[i]}" in row {self.clock.rows[i]}, so sorting the rows '
                f"could mix up the series. {self._cure(found)} {_WRAPS} If the rows are only out "
                f"of order, sort them{'' if self.given else ', or pass species=[]'}.",
            )

    def _restarts(self, times: Array, within: Mask, back: Mask) -> Mask:
        """Which of the steps `back` begin a new block or a new turn of the calendar."""
        runs = np.append(0, np.cumsum(back | ~within))
        orderly = back.sum() <= within.sum() / 6 or np.bincount(runs).min() > 2  # unlike a shuffle
        # Each group ends before it began, as in 11, 12, 1, 2.
        ends = np.flatnonzero(np.append(~within, True))
        firsts, falls = np.append(0, ends[:-1] + 1), np.bincount(self.groups[1:], back, len(ends))
        rotated = ((falls == 0) | ((falls == 1) & (times[ends] < times[firsts]))).all()
        # At least two rows on either side are out of place, and not just one stray.
        two = np.pad((times[2:] < times[:-2]) & within[1:] & within[:-1], 1)
        deep = back & two[1:] & two[:-1]
        # The way forward, round the calendar or the clock, is no longer than the way back.
        years = not self.dated and self.times.min() > 366
        cycles = (1, 366) if self.dated else [c for c in _CYCLES if self.times.max() <= c][:1]
        turns = np.zeros(len(back), bool)
        for cycle in () if years else cycles:
            turns |= back & (-np.diff(times) >= cycle / 2) & (-np.diff(times) < cycle)

        uneven = len(np.unique(np.diff(np.unique(times)))) > 1
        if turns.any() and (rotated or (uneven and _names.is_cyclic(self.clock.name))):
            return turns
        # Once sorted, a block that was only moved meets the other rows at its two ends at most.
        meetings = _switches(runs[np.lexsort((times, self.groups))]) - (len(ends) - 1)
        mixed = meetings > back.sum() and np.bincount(runs).min() > 1
        if mixed and _zigzags(self.times, self.counts, self.groups, runs):
            return back
        late = len(times) >= 8 and back.sum() == 1 and back[-2]  # the last two rows
        texts = list(self.clock.cells)
        if not rotated and (texts == sorted(texts) or (late and not turns.any())):
            return np.zeros_like(back)  # sorted as text, as in 1, 10, 11, 2, or typed late
        orderly |= back.sum() == 1 and turns.any()
        doubtful = turns | (meetings > 2 * back.sum()) | (not years and not self.dated)
        return deep & (orderly or rotated) & doubtful

    def _check_labels(self, column: Column) -> None:
        """Refuse labels that take turns in time, if their name or the counts show two series."""
        grouping, numeric = _names.is_group(column.name), _is_numeric(column)
        species = _names.is_species(column.name) and not numeric
        if _names.is_aside(column.name) or (
            numeric and not grouping and not _rotates(column.cells)
        ):
            return
        column = column.only(filled := column.kinds != EMPTY)
        own = groups_of([column], len(column.cells))
        groups, times, counts = self.groups[filled], self.times[filled], self.counts[filled]
        split = pd.factorize(groups * len(own) + own)[0]
        by_time = np.lexsort((times, groups))
        changes = (np.diff(own[by_time]) != 0) & (np.diff(groups[by_time]) == 0)
        if not changes.any():
            return
        headings = grouping and not numeric and filled[0] and not filled.all()  # as merged cells
        if not (species or headings or _may_label(column)):
            return
        if not species and _switches(split[by_time]) == split.max():  # one after the other
            if not grouping or numeric or _names.is_treatment(column.name):
                return
        elif not species and not grouping:
            if numeric:  # the labels are then among the counts, and prove nothing
                counts = counts[:, pd.DataFrame(counts).nunique() > own.max() + 1]
            signs = _rotates(own[by_time]) + _zigzags(times, counts, groups, split)
            if min(np.bincount(own).min(), 3) + signs < 4 + numeric:
                return  # with numbers, or two rows to a label, it takes both signs
        before, i = by_time[changes.argmax() :][:2]
        raise column.fault(
            i,
            f'but in row {column.rows[before]} it is "{column.cells[before][:40]}", as if the rows '
            f"were different series. {self._cure([column])} If they are one series, "
            + ("delete that column." if self.given else "pass species=[]."),
        )


def _in_order(times: Array, groups: Integers) -> bool:
    steps = np.diff(times)[np.diff(groups) == 0]
    return bool((steps > 0).all() or (steps < 0).all())


def _rotates(labels: Integers | Texts) -> bool:
    """Whether the labels take strict turns."""
    period = len(set(labels))
    return period < len(labels) and bool((labels[period:] == labels[:-period]).all())


def _switches(numbers: Integers) -> int:
    return int(np.count_nonzero(np.diff(numbers)))


def _is_numeric(column: Column) -> bool:
    return bool((column.kinds == NUMBER).any() and not (column.kinds == WORD).any())


def _may_label(column: Column) -> bool:
    """Whether every row has a label, of which there are few. No number may be there just once."""
    uses = np.bincount(pd.factorize(column.cells)[0])
    few = uses.min() > 1 if _is_numeric(column) else len(uses) < len(column.cells)
    return bool((few or _names.is_species(column.name)) and (column.kinds != EMPTY).all())


def _zigzags(times: Array, counts: Array, groups: Integers, parts: Integers) -> bool:
    """Whether some counts move under half as far, from time to time, within each of the `parts`."""

    def roughness(series: Integers) -> Array:
        order = np.lexsort((times, series))
        moves = np.abs(np.diff(counts[order], axis=0))[np.diff(series[order]) == 0]
        return pd.DataFrame(moves).mean().to_numpy()

    return bool((roughness(parts) < roughness(groups) / 2).any())
