"""Decide which column is the time, which are counts, and which say whose counts they are."""

import contextlib
import numbers
import re
from collections import Counter
from itertools import dropwhile
from typing import Any, NamedTuple

import numpy as np

from .._numbers import Array, Mask
from ..errors import DataError
from . import names
from .cells import DATE, NUMBER, WORD, Column, Integers, Texts, as_list, is_rough
from .numbers import Notation
from .times import is_even

_NO, _PERHAPS, _SURELY = range(3)  # whether numbers are times
_VAGUE_NAMES = ("X", "n")  # what R and people call a column of row numbers, or of counts


class Roles(NamedTuple):
    """The columns of a table, by what they hold."""

    time: Column
    labels: list[Column]  # those given as species=
    counts: list[Column]
    others: list[Column]  # all but the time and the labels. Any may be a label that was not given.

    def only(self, keep: Mask | Integers) -> "Roles":
        """The same columns with only those rows."""
        return Roles(self.time.only(keep), *([c.only(keep) for c in some] for some in self[1:]))


def find_roles(
    table: list[Column], notation: Notation, time: Any, columns: Any, species: Any
) -> Roles:
    """The roles that the arguments of read_counts give, or else those that the table shows."""
    time_column = _find_time(table, notation) if time is None else _pick(table, time, "time")
    labels = _pick_all(table, species, "species")
    taken = {column.name for column in [time_column, *labels]}
    if columns is None:
        counts = _find_counts(table, time_column, labels, notation)
    else:
        counts = [c for c in _pick_all(table, columns, "columns") if c.name not in taken]
    if not counts:
        raise DataError(
            f'It has no column of counts beside the time, "{time_column.name}". '
            f"Choose with time= and columns=, from: {listed(table)}."
        )
    return Roles(time_column, labels, counts, [c for c in table if c.name not in taken])


def listed(table: list[Column]) -> str:
    """The columns' names, for a message."""
    shown = ", ".join(f'"{column.name[:40]}"' for column in table[:20])
    return f"{shown}, ..." if len(table) > 20 else shown


def _pick_all(table: list[Column], wanted: Any, argument: str) -> list[Column]:
    picked = (_pick(table, one, argument) for one in as_list(wanted))
    return list({column.name: column for column in picked}.values())


def _pick(table: list[Column], wanted: Any, argument: str) -> Column:
    """The column with that name, or at that position."""
    if isinstance(wanted, str):
        exact = [column for column in table if column.name == wanted]
        close = [column for column in table if names.plain(column.name) == names.plain(wanted)]
        if exact or close:
            return (exact or close)[0]
    elif isinstance(wanted, numbers.Integral) and not isinstance(wanted, bool):
        with contextlib.suppress(IndexError):
            return table[int(wanted)]
    raise DataError(f"It has no column {wanted!r}. For {argument}=, choose from: {listed(table)}.")


def _varies(column: Column) -> bool:
    """Whether the cells are not all the same."""
    return bool((column.cells != column.cells[0]).any())


# The time, by its name or its dates


def _find_time(table: list[Column], notation: Notation) -> Column:
    named = list(filter(_is_time, table))
    # A column such as "Julian day" is part of the time only if some year has several rows.
    repeats = any(len(set(column.cells)) < len(column.cells) for column in named)
    days = [c for c in table if repeats and names.is_day_of_year(c.name)]
    if joined := _joined_date(named) or _joined_date(named + days):
        return joined
    named = named or [c for c in table if names.mentions_time(c.name) and _has_values(c)]
    named = list(filter(_has_values, named)) or named
    named = list(filter(_varies, named)) or named
    if not named:
        return _time_by_steps(table, notation)
    return _full_date(named, table) or _first_of_equals(named)


def _is_time(column: Column) -> bool:
    dates = column.is_mostly(DATE) and not names.is_notes(column.name)
    if dates and not names.mentions_time(column.name):  # "1000-2000" is a range of counts
        ranges = (re.fullmatch(r"(\d+)[-–](\d{4})", cell) for cell in column.cells)
        dates = not any(r and int(r[1]) > 12 and int(r[2]) != int(r[1]) + 1 for r in ranges)
    return bool(dates) or names.is_time(column.name)


def _has_values(column: Column) -> bool:
    return bool((column.kinds >= NUMBER).any())


def _joined_date(columns: list[Column]) -> Column | None:
    """One column from a year and its month, week or day, or from a date and a time of day."""
    by_name = {names.stem(column.name): column for column in columns}
    if len(by_name) < len(columns):
        return None
    if set(by_name) in ({"year", "month"}, {"year", "month", "day"}):
        return _join([by_name[n] for n in ("year", "month", "day") if n in by_name], "-")
    if set(by_name) == {"date", "time"} and ":" in by_name["time"].cells[0]:
        return _join([by_name["date"], by_name["time"]], " ")
    if len(columns) == 2 and "year" in by_name and _varies(year := by_name.pop("year")):
        name, part = by_name.popitem()
        if name == "week":
            return _join([year, part], "-W")
        if names.is_day_of_year(name):
            return _join([year, part], "-D")
    return None


def _join(parts: list[Column], separator: str) -> Column:
    rows = zip(*(part.cells for part in parts), strict=True)
    joined = parts[0].rewritten([separator.join(c.removesuffix(".0") for c in row) for row in rows])
    return joined._replace(
        name=separator[0].join(part.name for part in parts),
        kinds=np.where(joined.kinds == WORD, DATE, joined.kinds),
    )


def _full_date(named: list[Column], table: list[Column]) -> Column | None:
    """The column of dates, if the times next to it only repeat it, as its year or week does."""
    dates = [c for c in named if names.stem(c.name) not in ("year", "month", "week", "day", "doy")]
    if len(dates) != 1 or dates[0].kinds[0] != DATE:
        return None
    places = [i for i, c in enumerate(table) if any(c is other for other in named)]
    together = places[-1] - places[0] < len(named)  # or each may have its own counts
    rows = set(zip(*(column.cells for column in named), strict=True))
    full = re.search(r"\d{4}|\d+[-/.]\w+[-/.]\d", dates[0].cells[0])  # and no time of day alone
    return dates[0] if together and full and len(rows) == len(set(dates[0].cells)) else None


def _first_of_equals(named: list[Column]) -> Column:
    """The first of the columns that could be the time, unless they differ."""
    first = named[0]
    differences = [column.cells != first.cells for column in named]
    if np.any(differences):
        i = max(map(np.argmax, differences))
        raise DataError(
            f"Several columns could be the time, and in row {first.rows[i]} they differ: "
            f'{listed(named)}. Choose one, as in time="{first.name}". Every count is then '
            "read against it, so pick those that belong to it with columns=. If they are parts "
            'of one date, call them "year", "month" and "day".'
        )
    return first


# The time, by its steps


def _time_by_steps(table: list[Column], notation: Notation) -> Column:
    """With no name to go by, time is a column at either edge that behaves like one."""
    numeric = candidates = [c for c in table if c.is_mostly(NUMBER) and _varies(c)]
    if any(column.named for column in table):
        candidates = list(dropwhile(lambda c: _is_index(c, table, notation), numeric))
    after_index = len(candidates) < len(numeric)
    if candidates and (found := _time_at_an_edge(candidates, after_index, notation)):
        return found
    raise DataError(
        f"No column is clearly the time, to judge by the names and by the numbers from row "
        f"{table[0].rows[0]} on: a first column such as 1, 2, 3 may only number the rows. Name the "
        f"time with time=, from: {listed(table)}. If there is none, add one."
    )


def _time_at_an_edge(columns: list[Column], after_index: bool, notation: Notation) -> Column | None:
    first, steady = columns[0], [_steadiness(column, notation) for column in columns]
    if after_index and steady[0] == _PERHAPS and not is_even(notation.numbers(first)):
        steady[0] = _NO  # a rise alone does not outweigh the index
    if len(columns) > 2 and _counts_up(first):  # these may be row numbers too
        if steady[1] == _SURELY and (not first.named or first.name in _VAGUE_NAMES):
            return columns[1]
        if _rivals_first(notation.numbers(columns[1]), steady[1], first):
            return None
    if steady[0] != _NO:
        return first
    return columns[-1] if steady[-1] == _SURELY else None


def _rivals_first(second: Array, steadiness: int, first: Column) -> bool:
    """Whether the second column could as well be the time as a first one of 1, 2, 3."""
    if not (np.diff(second) > 0).all():
        return False
    vague = first.name == "X" or names.is_code(first.name)
    return vague or second[0] == 0 or (steadiness != _NO and first.named)


def _is_index(column: Column, table: list[Column], notation: Notation) -> bool:
    """Whether a column with no name of its own may hold row numbers, even of a filtered table."""
    if column.named and not names.is_row_number(column.name):
        return column.name == "X" and column is not table[0] and _counts_up(column)
    values = notation.numbers(column)
    if not (values % 1 == 0).all() or _are_years(values):
        return False
    rivals = (c for c in table if c is not column and (c.kinds == NUMBER).all() and _varies(c))
    return 1 in np.diff(np.unique(values)) or any(_steadiness(c, notation) for c in rivals)


def _steadiness(column: Column, notation: Notation) -> int:
    """Whether the numbers are times: _NO, _PERHAPS or _SURELY."""
    times = notation.numbers(column)
    times = times[~np.isnan(times)]
    distinct, steps = len(np.unique(times)), np.diff(times)
    even = distinct > 2 and is_even(times)
    if (even and distinct > 5) or _are_years(times):
        return _SURELY
    # A population can rise throughout too, but it does not start from zero.
    rising = (steps >= 0).all() and (times[0] == 0 or not column.named)
    in_order = (steps >= 0).all() or (steps <= 0).all()
    return _PERHAPS if (even and in_order) or rising else _NO


def _are_years(times: Array) -> bool:
    return bool(((times % 1 == 0) & (times > 1700) & (times < 2100)).all())


def _counts_up(column: Column) -> bool:
    """Whether the numbers are 1, 2, 3 and so on, or the same from 0."""
    cells = column.cells[column.kinds == NUMBER]
    if not "".join(cells).isdecimal() or max(map(len, cells)) >= 10:  # more could overflow
        return False
    whole = cells.astype(int)
    return bool(whole[0] <= 1 and (np.diff(whole) == 1).all())


# The counts


def _find_counts(
    table: list[Column], time: Column, labels: list[Column], notation: Notation
) -> list[Column]:
    """The columns of numbers, other than times, labels and row numbers."""
    day_of_year = time.name.partition("-")[2]  # as in the joined column "year-Julian day"
    taken = {time.name, day_of_year, *(column.name for column in labels)}
    candidates = (c for c in _without_row_numbers(table) if c.name not in taken)
    counts = [column for column in candidates if _holds_counts(column, notation)]
    if all(names.is_group(c.name) and names.stem(c.name) != "kind" for c in labels):
        return counts
    # Where the rows name the species, a constant is no count but, say, the plot's size.
    return list(filter(_varies, counts)) or counts


def _without_row_numbers(table: list[Column]) -> list[Column]:
    headed = any(column.named for column in table)
    kept: list[Column] = []
    for place, column in enumerate(table):
        leading = place == 0 or (headed and not kept)  # nothing but row numbers has come so far
        if not _numbers_the_rows(column, headed, first=place == 0, leading=leading):
            kept.append(column)
    return kept


def _numbers_the_rows(column: Column, headed: bool, first: bool, leading: bool) -> bool:
    # Row numbers keep their place, but not their order, when a table is sorted or filtered.
    if names.is_row_number(column.name) or (headed and not column.named):
        return first or (leading and column.named) or _counts_up(column)
    if headed and len(column.cells) > 5:  # a population may go 1, 2, 3, but not for long
        return (leading or names.is_code(column.name)) and _counts_up(column)
    return leading and (column.name in _VAGUE_NAMES or not column.named) and _counts_up(column)


def _holds_counts(column: Column, notation: Notation) -> bool:
    if _is_time(column) and column.name != "T":  # that is then a population or a temperature
        return False
    blank = not column.named and not (column.kinds >= WORD).any()
    return not blank and not _is_text(notation.blanked(column))


def _is_text(column: Column) -> bool:
    """Whether a column holds labels or notes, and not counts with faults, such as "30±2"."""
    numeric = np.count_nonzero(column.kinds == NUMBER)
    texts = column.cells[(column.kinds == WORD) | (column.kinds == DATE)]
    if names.is_notes(column.name):
        return len(texts) > 0 or numeric == 0
    if numeric:
        wordy = sum(not is_rough(cell) and not _has_digit(cell) for cell in texts)
        return bool(wordy > 3 * numeric)
    return len(texts) > 0 and not _are_rough_counts(texts, column)


def _are_rough_counts(texts: Texts, column: Column) -> bool:
    """Whether the texts of a column with no plain number are meant as counts all the same."""
    rough = [cell for cell in texts if is_rough(cell) and _has_digit(cell)]
    if names.is_aside(column.name) or len(rough) < len(texts) / 2:
        return False
    if any(re.search(r"[±<>~≈≤≥(]|\+/?-", cell) for cell in rough):
        return True
    if names.is_code(column.name) or names.is_measurement(column.name):
        return False
    worded = all(re.fullmatch(r"[\d.]* ?°?[^\W\d].*", cell) for cell in texts)
    return not (worded and _are_remarks_or_labels(texts, column))


def _are_remarks_or_labels(texts: Texts, column: Column) -> bool:
    """Judge texts that are each a number and a word."""
    words = {re.sub(r"[\W\d]", "", cell).casefold().rstrip("s") for cell in texts}
    longest, sparse = max(map(len, words)), len(texts) <= len(column.cells) / 2
    # Remarks such as "2 dead" are occasional and differ in their words, unlike "2 pairs", "1 pair".
    if longest > 2 and sparse and (len(words) > 1 or len(texts) == 1):
        return True
    # Labels such as "2a" or "10 mg" repeat, or stand under a name like "tank".
    uses = Counter(texts)
    short = len(uses) == 1 or longest <= 3
    return (short and min(uses.values()) > 1) or names.is_group(column.name)


def _has_digit(cell: str) -> bool:
    return any(map(str.isdigit, cell))
