"""Decide which column is the time, and which columns are counts."""

import contextlib
import numbers
import re
from collections import Counter
from typing import Any

import numpy as np

from .._numbers import Array
from ..errors import DataError
from . import names
from .cells import DATE, NUMBER, WORD, Column, is_rough
from .numbers import Notation
from .times import is_even, rewritten

_PERHAPS, _SURELY = 1, 2


def pick(table: list[Column], wanted: Any, argument: str) -> Column:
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


def listed(table: list[Column]) -> str:
    """The columns' names, for a message."""
    return ", ".join(f'"{column.name[:40]}"' for column in table[:20]) + ", ..." * (len(table) > 20)


def varies(column: Column) -> bool:
    """Whether the cells are not all the same."""
    return bool((column.cells != column.cells[0]).any())


def find_time(table: list[Column], notation: Notation) -> Column:
    """The column of times: by its name or its dates, or else by its steady rise."""
    named = [column for column in table if _is_time(column)]
    days = [c for c in table if names.is_day_of_year(c.name) and not _is_time(c)]
    several = bool(days and named) and len(set(named[0].cells)) < len(named[0].cells)  # in a year
    if joined := _joined_date(named) or (several and _joined_date(named + days)):
        return joined
    named = named or [c for c in table if names.mentions_time(c.name) and _has_values(c)]
    named = [column for column in named if _has_values(column)] or named
    named = [column for column in named if varies(column)] or named
    named = _full_date(named, table) or named
    if any((column.cells != named[0].cells).any() for column in named):
        i = max(np.argmax(column.cells != named[0].cells) for column in named)
        raise DataError(
            f"Several columns could be the time, and in row {named[0].rows[i]} they differ: "
            f'{listed(named)}. Choose one, as in time="{named[0].name}". Every count is then '
            "read against it, so pick those that belong to it with columns=. If they are parts "
            'of one date, call them "year", "month" and "day".'
        )
    return named[0] if named else _steady_column(table, notation)


def _full_date(named: list[Column], table: list[Column]) -> list[Column]:
    """The column of dates, if the times next to it only repeat it, as its year or week does."""
    dates = [c for c in named if names.stem(c.name) not in ("year", "month", "week", "day", "doy")]
    if len(named) < 2 or len(dates) != 1 or dates[0].kinds[0] != DATE:
        return []
    places = [i for i, c in enumerate(table) if any(c is other for other in named)]
    together = places[-1] - places[0] < len(named)  # or each may have its own counts
    rows = set(zip(*(column.cells for column in named), strict=True))
    full = re.search(r"\d{4}|\d+[-/.]\w+[-/.]\d", dates[0].cells[0])  # and no time of day alone
    return dates if together and full and len(rows) == len(set(dates[0].cells)) else []


def _has_values(column: Column) -> bool:
    return bool((column.kinds >= NUMBER).any())


def _is_time(column: Column) -> bool:
    dates = np.mean(column.kinds == DATE) > 0.5 and not names.is_notes(column.name)
    if dates and not names.mentions_time(column.name):  # "1000-2000" is a range of counts
        ranges = (re.fullmatch(r"(\d+)[-–](\d{4})", cell) for cell in column.cells)
        dates = not any(r and int(r[1]) > 12 and int(r[2]) != int(r[1]) + 1 for r in ranges)
    return bool(dates) or names.is_time(column.name)


def _joined_date(columns: list[Column]) -> Column | None:
    """One column from a year and its month, week or day, or from a date and a time of day."""
    by_name = {names.stem(column.name): column for column in columns}
    if len(by_name) < len(columns):
        return None
    if set(by_name) in ({"year", "month"}, {"year", "month", "day"}):
        parts, glue = [by_name[n] for n in ("year", "month", "day") if n in by_name], "-"
    elif set(by_name) == {"date", "time"} and ":" in by_name["time"].cells[0]:
        parts, glue = [by_name["date"], by_name["time"]], " "
    elif len(columns) == 2 and "year" in by_name and varies(year := by_name.pop("year")):
        ((name, part),) = by_name.items()
        if name != "week" and not names.is_day_of_year(name):
            return None
        parts, glue = [year, part], "-W" if name == "week" else "-D"
    else:
        return None
    rows = zip(*(part.cells for part in parts), strict=True)
    cells = [glue.join(cell.removesuffix(".0") for cell in row) for row in rows]
    joined = rewritten(parts[0], cells)._replace(name=glue[0].join(part.name for part in parts))
    return joined._replace(kinds=np.where(joined.kinds == WORD, DATE, joined.kinds))


def _steady_column(table: list[Column], notation: Notation) -> Column:
    """With no name to go by, time is a column at either edge that behaves like one."""
    numeric = [c for c in table if np.mean(c.kinds == NUMBER) > 0.5 and varies(c)]
    size = len(numeric)
    while numeric and any(c.named for c in table) and _is_index(numeric[0], table, notation):
        numeric.pop(0)
    steady = [_steadiness(column, notation) for column in numeric]
    if 0 < len(numeric) < size and not is_even(notation.numbers(numeric[0])):
        steady[0] *= steady[0] == _SURELY  # a rise alone does not outweigh the index
    if len(numeric) > 2 and _counts_up(first := numeric[0]):  # these may be row numbers too
        if (not first.named or first.name in ("X", "n")) and steady[1] == _SURELY:
            return numeric[1]
        second, vague = (
            notation.numbers(numeric[1]),
            first.name == "X" or names.is_code(first.name),
        )
        if (np.diff(second) > 0).all() and (steady[1] and first.named or second[0] == 0 or vague):
            steady = [0]
    if numeric and steady[0]:
        return numeric[0]
    if numeric and steady[-1] == _SURELY:
        return numeric[-1]
    raise DataError(
        f"No column is clearly the time, to judge by the names and by the numbers from row "
        f"{table[0].rows[0]} on: a first column such as 1, 2, 3 may only number the rows. Name the "
        f"time with time=, from: {listed(table)}. If there is none, add one."
    )


def _is_index(column: Column, table: list[Column], notation: Notation) -> bool:
    """Whether a column with no name of its own may hold row numbers, even of a filtered table."""
    if column.named and not names.is_row_number(column.name):
        return column.name == "X" and column is not table[0] and _counts_up(column)
    values = notation.numbers(column)
    if not (values % 1 == 0).all() or _are_years(values):
        return False
    rivals = (c for c in table if c is not column and (c.kinds == NUMBER).all() and varies(c))
    return 1 in np.diff(np.unique(values)) or any(_steadiness(c, notation) for c in rivals)


def _are_years(times: Array) -> bool:
    return bool(((times % 1 == 0) & (times > 1700) & (times < 2100)).all())


def _steadiness(column: Column, notation: Notation) -> int:
    """Whether the numbers are times: 0 if not, _PERHAPS or _SURELY."""
    times = notation.numbers(column)
    times = times[~np.isnan(times)]
    steps = np.diff(np.unique(times))
    even = len(steps) > 1 and np.allclose(steps, steps[0])
    if (even and len(steps) > 4) or _are_years(times):
        return _SURELY
    # A population can rise throughout too, but it does not start from zero.
    rising = (np.diff(times) >= 0).all() and (times[0] == 0 or not column.named)
    in_order = (np.diff(times) >= 0).all() or (np.diff(times) <= 0).all()
    return _PERHAPS if (even and in_order) or rising else 0


def _counts_up(column: Column) -> bool:
    """Whether the numbers are 1, 2, 3 and so on, or the same from 0."""
    cells = column.cells[column.kinds == NUMBER]
    if len(cells) == 0 or not all(cell.isdecimal() and len(cell) < 10 for cell in cells):
        return False
    whole = cells.astype(int)
    return bool(whole[0] <= 1 and (np.diff(whole) == 1).all())


def find_counts(table: list[Column], taken: list[Column], notation: Notation) -> list[Column]:
    """The columns of numbers, other than times, row numbers and those `taken`."""
    counts, headed = [], any(column.named for column in table)
    leading = True  # whether nothing but row numbers has come so far
    for place, column in enumerate(table):
        # Row numbers keep their place, but not their order, when a table is sorted or filtered.
        label = names.is_row_number(column.name) or (headed and not column.named)
        long = headed and len(column.cells) > 5  # a population may go 1, 2, 3, but not for long
        vague = leading and (long or column.name in ("X", "n") or not column.named)
        vague |= long and names.is_code(column.name)
        index = label and (place == 0 or (leading and column.named))
        index = index or ((label or vague) and _counts_up(column))
        leading = leading and index and headed
        # Beside another time, T is a population or a temperature.
        used = any(column.name == c.name for c in taken) or (
            _is_time(column) and column.name != "T"
        )
        used = used or taken[0].name.partition("-")[2] == column.name  # part of a joined date
        if not (index or used or _is_text(notation.blanked(column))):
            counts.append(column)
    return [c for c in counts if c.named or (c.kinds >= WORD).any()]


def _is_text(column: Column) -> bool:
    """Whether a column holds labels or notes, and not counts with faults, such as "30±2"."""
    numeric = np.sum(column.kinds == NUMBER)
    others = column.cells[(column.kinds == WORD) | (column.kinds == DATE)]
    if names.is_notes(column.name):
        return bool(len(others) or not numeric)
    if numeric:
        wordy = sum(not is_rough(cell) and not any(map(str.isdigit, cell)) for cell in others)
        return bool(wordy > 3 * numeric)
    if not len(others):
        return False
    name, uses = column.name, Counter(others)
    rough = [cell for cell in others if is_rough(cell) and any(map(str.isdigit, cell))]
    if names.is_aside(name) or len(rough) < len(others) / 2:
        return True
    if any(re.search(r"[±<>~≈≤≥(]|\+/?-", cell) for cell in rough):
        return False
    if names.is_code(name) or names.is_measurement(name):
        return True
    if not all(re.fullmatch(r"[\d.]* ?°?[^\W\d].*", cell) for cell in uses):
        return False
    # Remarks such as "2 dead" are occasional and differ in their words, unlike "2 pairs", "1 pair".
    words = [re.sub(r"[\W\d]", "", cell).casefold().rstrip("s") for cell in others]
    worded, sparse = max(map(len, words)) > 2, len(others) <= len(column.cells) / 2
    if worded and sparse and (len(set(words)) > 1 or len(others) == 1):
        return True
    # Labels such as "2a" or "10 mg" repeat, or stand under a name like "tank".
    short = len(uses) == 1 or max(map(len, words)) <= 3
    return (short and min(uses.values()) > 1) or names.is_group(name)
