"""From a column of times or dates to numbers."""

import contextlib
import re
from datetime import date, timedelta

import numpy as np
import pandas as pd

from .._numbers import Array
from . import names
from .cells import DATE, NUMBER, WORD, Column, Integers
from .numbers import Notation

_YEAR, _MONTH = r"(?:1[89]|20)\d\d", r"(?:0?[1-9]|1[0-2])"
_MONTH_NAMES = ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"]
_CLOCK = re.compile(r"(?:^|[T, ]+)(\d\d?)(:\d\d(?::\d\d(?:\.\d+)?)?) ?([ap]m)? ?(.*)", re.I)
_WEEKDAY = re.compile(r"^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? ", re.I)
_YEAR_LAST = re.compile(r"(\d\d?)([-/.]) ?(\d\d?)[-/.] ?(\d{4}|\d\d)\b")
_WITH_UNIT = re.compile(r"[\d.,]+ ?(h|hr|hour|d|day|wk|week|min|month|year)s?")
_UNREADABLE = (
    "which cannot be read as a time. Write a number or a date such as 2024-01-31 in every row, "
    "start a note with #, or choose another column with time=."
)


def parse_times(column: Column, notation: Notation, dayfirst: bool | None) -> tuple[str, Array]:
    """The name of the index, and a number for each row."""
    if (absent := column.kinds < WORD).any():
        raise column.fault(
            absent.argmax(),
            "so that row's counts have no time. Fill it in, delete the row, or choose another "
            "column with time=.",
        )
    name = column.name if column.named else "time"
    column = _unwrapped(column)
    if (column.kinds == NUMBER).all():
        times = notation.numbers(column)
        if (dates := _dates_as_numbers(column, times)) is not None:
            return _days(dates)
        _check_plain_numbers(column, times)
        return name, times
    if 2 * np.count_nonzero(column.kinds == DATE) < len(column.kinds):
        raise column.fault(np.argmax(column.kinds != NUMBER), _UNREADABLE)
    if _all_match(column, r"\d+:\d\d(:\d\d)?"):
        return f"{name} (hours)", _hours(column)
    return _days(_dates(column, dayfirst))


def is_even(times: Array) -> bool:
    """Whether the distinct times are equally far apart."""
    steps = np.diff(np.unique(times))
    return bool(np.allclose(steps, steps[:1]))


def _all_match(column: Column, pattern: str) -> bool:
    return all(re.fullmatch(pattern, cell) for cell in column.cells)


def _unwrapped(column: Column) -> Column:
    """Take the number out of "Day 3" or "3 h", and the first year out of the winter "1900-01"."""
    label = re.match(r"[^\W\d]+ ?(?=\d)", column.cells[0])
    if label and names.is_time(label[0]):
        return column.rewritten([cell.removeprefix(label[0]) for cell in column.cells])
    if unit := _WITH_UNIT.fullmatch(column.cells[0]):
        return column.rewritten([re.sub(rf" ?{unit[1]}s?$", "", cell) for cell in column.cells])
    for cell in column.cells:
        winter = re.fullmatch(r"(\d{4})[-/–](\d\d|\d{4})", cell)
        if not winter or not str(int(winter[1]) + 1).endswith(winter[2]):
            return column
    return column.rewritten([cell[:4] for cell in column.cells])


# Times that are written as numbers


def _dates_as_numbers(column: Column, times: Array) -> pd.DatetimeIndex | None:
    """Dates that look like numbers: 20240131, 01.2024, or a spreadsheet's count of days."""
    dated = re.search("date|datum|fecha|month|monat", names.plain(column.name))
    if dated and times.min() > 10_000 and times.max() < 80_000:  # from 1927 to 2119
        return pd.to_datetime(times, unit="D", origin="1899-12-30").round("s")
    shapes = {r"[12]\d{7}": "%Y%m%d"}
    if dated and "week" not in column.name.lower():
        shapes |= {r"[12]\d{5}": "%Y%m", r"\d\d?\.[12]\d{3}": "%m.%Y"}
    for shape, form in shapes.items():
        if _all_match(column, shape):
            dates = pd.to_datetime(column.cells, format=form, errors="coerce")
            return None if dates.hasnans else dates
    return None


def _check_plain_numbers(column: Column, times: Array) -> None:
    """Refuse numbers that only look like times."""
    for code in (-999, -9999, 9999):
        coded, far_from_code = times == code, times / code < 1 / 4
        if coded.any() and 0 < np.sum(~coded) == np.sum(far_from_code):
            raise column.fault(
                coded.argmax(), "which looks like a code for no time. Correct or delete the row."
            )
    if _are_two_in_one(column, times):
        raise column.fault(
            0,
            "and the times seem to be dates or times of day, which would be wrong as numbers. "
            "Write a month as 2023-09, a week as 2023-W09, a day as 2023-09-30, or a time of "
            'day as 9:30. If they are plain numbers, call the column "decimal time".',
        )


def _are_two_in_one(column: Column, times: Array) -> bool:
    """Whether each number is really two, as 2023.10 for October and 930 for half past nine are."""
    name = names.plain(column.name)
    if "decimal" in name or len(times) < 2:
        return False
    week_or_month = _all_match(column, rf"{_YEAR}(?!00$)[0-5]\d|{_MONTH}\.{_YEAR}")  # 202352
    if week_or_month or _all_match(column, rf"{_YEAR}(?!000)[0-3]\d\d"):  # 2023365
        return not is_even(times) or bool(re.search("week|month|year|date", name))
    named_date = re.search(r"\bdat(e|um)\b|fecha", name)
    if named_date and _all_match(column, rf"\d{{5,8}}|[0-3]?\d\.{_MONTH}\.?"):  # 231230, 28.9
        return True
    if _all_match(column, rf"{_YEAR}[.,](?:0?[1-9]|[1-4]\d|5[0-3])"):  # no 0, nor beyond week 53
        named_part = re.search("month|monat|week|woche|quarter", name)
        return bool(named_part) or _are_parts_of_years(column, times)
    if _all_match(column, rf"\d\d?[.,]{_MONTH}"):  # 23.11
        _, parts, step = _after_the_point(column, times)
        return bool(step == 1 and parts.max() > 10 and not is_even(times))
    return _are_times_of_day(times)


def _are_parts_of_years(column: Column, times: Array) -> bool:
    """Whether the decimals of years such as 2023.11 step like months, weeks or quarters."""
    digits, parts, step = _after_the_point(column, times)
    if digits == 2:
        return bool(parts.max() <= 12 or step <= 4)
    return bool(step == 1 and not is_even(times))


def _after_the_point(column: Column, times: Array) -> tuple[int, Integers, float]:
    """The most decimals, each time's decimals as a whole number, and their usual step."""
    decimals = [re.split("[.,]", cell)[1] for cell in column.cells]
    parts = np.array(decimals, int)
    steps = np.abs(np.diff(parts))[np.diff(times // 1) == 0]
    step = np.median(steps[steps > 0]) if steps.any() else np.inf
    return max(map(len, decimals)), parts, float(step)


def _are_times_of_day(times: Array) -> bool:
    """Whether the steps are even only if an hour has 60 minutes, as in 9.30, 10.00 or 930, 1000."""
    ticks = np.unique(times)
    if len(ticks) <= 4:  # a few could be so by chance
        return False
    hours, minutes = np.divmod(np.round(ticks * (100 if ticks[-1] <= 24 else 1), 6), 100)
    on_clock = hours[-1] <= 24 and minutes.max() < 60
    return bool(on_clock and is_even(hours * 60 + minutes) and not is_even(ticks))


# Dates and times of day. A parser such as dateutil's would guess where these refuse.


def _hours(column: Column) -> Array:
    parts = (cell.split(":") for cell in column.cells)
    hours = np.array([sum(int(part) / 60**i for i, part in enumerate(clock)) for clock in parts])
    if (back := np.diff(hours) < 0).any():
        raise column.fault(
            back.argmax() + 1,
            "which may be in the afternoon or on the next day. Write 1 pm as 13:00, or add the "
            "dates. If the rows are only out of order, sort them.",
        )
    return hours


def _days(dates: pd.DatetimeIndex) -> tuple[str, Array]:
    start = dates.min()
    since = f"{start:%Y-%m-%d %H:%M:%S}".removesuffix(":00").removesuffix(" 00:00")
    return f"days since {since}", np.asarray((dates - start) / pd.Timedelta(days=1), float)


def _dates(column: Column, dayfirst: bool | None) -> pd.DatetimeIndex:
    if dayfirst is None:
        dayfirst = _is_day_first(column)
    weekly = "week" in names.stem(column.name)  # then 2023-09 is no month
    texts = [_in_year(cell, weekly) or _iso(cell, dayfirst) for cell in column.cells]
    dates = pd.to_datetime(texts, format="ISO8601", errors="coerce", utc=True)
    if dates.hasnans:
        i = dates.isna().argmax()
        order = f"which is no date with the {'day' if dayfirst else 'month'} first (dayfirst=)."
        raise column.fault(i, order if _YEAR_LAST.match(column.cells[i]) else _UNREADABLE)
    last = dates.argmax()
    if dates[last].year - dates.min().year > 60 and not re.search(r"\d{4}", column.cells[last]):
        raise column.fault(last, "whose century is not clear. Write the years with four digits.")
    return dates


def _is_day_first(column: Column) -> bool:
    """Whether 01/02/2024 is in February, to judge by the column's other dates."""
    dates = {i: m.groups() for i, cell in enumerate(column.cells) if (m := _YEAR_LAST.match(cell))}
    for i, (first, mark, second, year) in dates.items():
        if mark == "-" and len(year) == 2:
            raise column.fault(
                i,
                "whose year could come first or last. If it is last, pass dayfirst=True or "
                "dayfirst=False. Otherwise write it with four digits.",
            )
        if max(int(first), int(second)) > 12:
            return int(first) > 12
    for i, (first, mark, second, _) in dates.items():
        if mark != "." and int(first) != int(second):  # with dots, the day is always first
            raise column.fault(
                i,
                "where either the day or the month could come first. Pass dayfirst=True for "
                "day/month/year, or dayfirst=False for month/day/year.",
            )
    return True


def _in_year(cell: str, weekly: bool) -> str:
    """The date of an ISO week's Monday, as in 2023-W09, or of a day, as in 2023-D60, or ""."""
    if found := re.fullmatch(r"(\d{4})(-?W|-D|[-/])(\d{1,3})", cell):
        year, mark, number = int(found[1]), found[2][-1], int(found[3])
        with contextlib.suppress(ValueError, OverflowError):
            if mark == "D" and (day := date(year, 1, 1) + timedelta(number - 1)).year == year:
                return str(day)
            if mark == "W" or (weekly and mark != "D"):
                return str(date.fromisocalendar(year, number, 1))
        if weekly or mark in "WD":
            return "no such day"  # which pandas refuses, where "" would be tried as a month
    return ""


def _iso(cell: str, dayfirst: bool) -> str:
    """Rewrite a date as 2024-01-31T14:30, which pandas reads without guessing, or else as ""."""
    day, clock = _split_off_clock(cell)
    parts = _year_month_day(_WEEKDAY.sub("", day), dayfirst)
    if len(parts) == 3 and len(parts[0]) == 2:
        parts[0] = ("20" if parts[0] < "69" else "19") + parts[0]  # the rule of strptime's %y
    if len(parts) not in (2, 3) or len(parts[0]) != 4:
        return ""
    year, month, day = [*parts, "1"][:3]
    return f"{year}-{month:0>2}-{day:0>2}{clock}"


def _split_off_clock(cell: str) -> tuple[str, str]:
    """A date's day, and its time of day as "T14:30" or ""."""
    found = _CLOCK.search(cell[:60])
    if not found:
        return cell, ""
    hour, minutes, half, zone = int(found[1]), found[2], found[3], found[4]
    if half:
        hour = hour % 12 + (12 if half.lower() == "pm" else 0)
    zone = zone.replace("UTC", "").replace("GMT", "")
    return cell[: found.start()], f"T{hour:02}{minutes}{zone}"


def _year_month_day(text: str, dayfirst: bool) -> list[str]:
    """The numbers of a date in that order, or none if it has a word other than its month."""
    parts = re.findall(r"\d+", text)
    words = [word[:3] for word in re.findall(r"[^\W\d]+", text.lower()) if len(word) > 2]
    if len(words) > 1 or (words and words[0] not in _MONTH_NAMES) or not parts:
        return []
    if words:
        parts.insert(1 if len(parts) > 1 else 0, str(_MONTH_NAMES.index(words[0]) + 1))
    if len(parts[0]) == 4:
        return parts
    if len(parts) == 3 and not dayfirst and not words:
        month, day, year = parts
        return [year, month, day]
    return parts[::-1]
