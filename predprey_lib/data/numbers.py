"""From cells to numbers: the decimal mark, and the codes for a missing count."""

import contextlib
import numbers
import re
from itertools import pairwise
from typing import Any

import numpy as np

from .._numbers import Array, Mask
from ..errors import DataError
from . import names
from .cells import MISSING, NUMBER, NUMBERS, WORD, Column, as_list, bare, kind_of, quoted
from .tables import UNSAVED, Stored

_EITHER = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}")  # 1.234 and 1,234
_OTHER = {".": ",", ",": "."}


class Notation:
    """How one table writes its numbers."""

    def __init__(self, table: list[Column], delimiter: str, decimal: Any, missing: Any) -> None:
        if not isinstance(decimal, str | None) or decimal not in (None, ".", ","):
            raise DataError(f'decimal must be "." or ",", not {decimal!r}.')
        codes = as_list(missing)
        if not all(isinstance(code, str | numbers.Real) for code in codes):
            raise DataError('missing must list texts or numbers, as in missing=["lost", -999].')
        self.table, self.delimiter, self.decimal = table, delimiter, decimal
        self.words = {str(code).strip().casefold() for code in codes}
        self.codes = [float(w) for w in self.words if re.fullmatch(r"-?\d+(\.\d+)?(e\+?\d+)?", w)]
        self.missing = [code if isinstance(code, str) else float(code) for code in codes]
        self.no_codes = missing is not None and not codes  # missing=[] makes every number a count

    def blanked(self, column: Column) -> Column:
        """The column with the user's own spellings of "missing" marked as such."""
        if not self.words:
            return column
        gaps = np.array([cell.casefold() in self.words for cell in column.cells], bool)
        return column._replace(kinds=np.where(gaps, MISSING, column.kinds))

    def numbers(self, column: Column) -> Array:
        """The column's numbers, with NaN for every other cell."""
        result = np.full(len(column.cells), np.nan)
        numeric = column.kinds == NUMBER
        result[numeric] = self._floats(column.only(numeric))
        if np.isinf(result).any():
            raise column.fault(np.isinf(result).argmax(), "which is too large to be a number.")
        if (unsaved := result == UNSAVED).any():
            raise DataError(
                f'In row {column.rows[unsaved.argmax()]}, "{column.name}" is a formula that was '
                "saved without its value. Open the file in a spreadsheet, recalculate, and save it."
            )
        return result

    def counts(self, column: Column, others: list[str]) -> Array:
        """The column's numbers, if every other cell is a missing count.

        `others` names the columns that could be read in its place.
        """
        column = self.blanked(column)
        if (strange := (column.kinds >= WORD) & (column.kinds != NUMBER)).any():
            i = strange.argmax()
            cure = "Write one plain number in each cell of that column."
            if (column.kinds == NUMBER).any():
                argument = self._missing_with(column.cells[i][:60])
                cure += f" If this stands for no count, pass {argument}."
            if others:
                cure += f" To leave the column out, pass columns={quoted(others[:20])}."
            raise column.fault(i, f"which is not a number. {cure}")
        counts = self.numbers(column)
        counts[np.isin(counts, self.codes)] = np.nan
        _refuse_mixed_percentages(column, counts)
        return counts

    def check_codes(self, series: Column, counts: Array, name: str) -> None:
        """Refuse a number that seems to stand for no count. The rows are in order of time."""
        if not self.no_codes and (coded := _likely_codes(counts, name)).any():
            first = "empty the cells that have no count, and " if self.missing else ""
            argument = self._missing_with(float(counts[coded.argmax()]))
            raise series.fault(
                coded.argmax(),
                f"which looks like a code for no count. If it is, pass {argument}. "
                f"To keep it as a number, {first}pass missing=[].",
            )

    def _missing_with(self, code: str | float) -> str:
        """The argument that declares this code as well."""
        codes = [*self.missing, code]
        parts = (quoted(c) if isinstance(c, str) else repr(c).removesuffix(".0") for c in codes)
        return f"missing=[{', '.join(parts)}]"

    def _floats(self, column: Column) -> Array:
        mark = self.decimal or self._decimal_mark(column)
        with contextlib.suppress(ValueError):  # the usual cases, with no groups, are much faster
            if mark == ".":
                return column.cells.astype(float)
            if "." not in "".join(column.cells):
                return np.array([cell.replace(",", ".") for cell in column.cells], float)
        result = np.empty(len(column.cells))
        for i, cell in enumerate(column.cells):
            if not isinstance(cell, Stored):
                if not NUMBERS[mark].fullmatch(cell := bare(cell)):
                    raise column.fault(
                        i,
                        f'but the decimal mark of this column is "{mark}". Correct the cell, or '
                        f'pass decimal="{_OTHER[mark]}" if that is the mark of the whole table.',
                    )
                cell = cell.replace(_OTHER[mark], "").replace(" ", "").replace(",", ".")
            result[i] = float(cell)
        return result

    def _decimal_mark(self, column: Column) -> str:
        """The column's own mark if a cell shows it, else the table's."""
        if "".join(column.cells).isdigit():
            return "."
        if mark := _mark_shown(column):
            return mark
        for i, cell in enumerate(column.cells):
            if not _is_certain(cell) and _EITHER.fullmatch(text := bare(cell)):
                mark = text[-4]
                marks = self._marks_shown() or self._marks_implied(mark)
                if len(marks) != 1:
                    raise column.fault(
                        i,
                        f"which could be a whole number or have three decimals. Pass "
                        f'decimal="{_OTHER[mark]}" for {text.replace(mark, "")}, or '
                        f'decimal="{mark}" for about {float(text.replace(",", ".")):.1f}.',
                    )
                return marks.pop()
        return "."

    def _marks_shown(self) -> set[str]:
        """The decimal marks that the table's columns of numbers show."""
        numeric = (c for c in self.table if np.sum(c.kinds == NUMBER) > np.sum(c.kinds == WORD))
        return set(map(_mark_shown, numeric)) - {""}

    def _marks_implied(self, mark: str) -> set[str]:
        """The decimal mark, if any, that follows from the delimiter and the numbers' sizes."""
        grouped = any(_has_thousands(column, mark, self.delimiter) for column in self.table)
        if (self.delimiter, mark) == (",", "."):
            return set() if grouped else {"."}
        return {_OTHER[mark]} if grouped and (self.delimiter, mark) != (";", ",") else set()


def _refuse_mixed_percentages(column: Column, counts: Array) -> None:
    if "%" not in "".join(column.cells):
        return
    signed = np.array(["%" in cell.partition(" #")[0] for cell in column.cells])
    nonzero = np.abs(counts) > 0
    percentages, shares = signed & nonzero, ~signed & nonzero
    if percentages.any() and shares.any():
        i = percentages.argmax()
        raise column.fault(
            shares.argmax(),
            f'but in row {column.rows[i]} it is "{column.cells[i][:40]}", so it could be a '
            "share or a percentage. Write every cell of that column in the same way.",
        )


# The decimal mark


def _is_certain(cell: str) -> bool:
    """Whether a cell means the same under either decimal mark."""
    return cell.isdigit() or isinstance(cell, Stored)


def _has_thousands(column: Column, mark: str, delimiter: str) -> bool:
    """Whether numbers like 1,120 stand next to numbers like 950, so that 1.12 is far-fetched."""
    cells = [bare(cell) for cell in column.cells[column.kinds == NUMBER]]
    sizes = {c: int(c[:-4]) for c in cells if _EITHER.fullmatch(c) and c[-4] == mark}
    leaps = [
        float(whole) >= max(50, 10 * sizes[cell])
        for pair in pairwise(cells)
        for cell, whole in (pair, pair[::-1])
        if cell in sizes and whole.isdecimal() and whole != "0"
    ]
    # A program that writes 950 for 950.000 also drops the last zero of 1.120.
    padded = mark == delimiter or any(cell.endswith("0") for cell in sizes)
    return padded and 0 < len(leaps) <= 2 * sum(leaps)


def _mark_shown(column: Column) -> str:
    """The decimal mark of the first number that can be read in only one way, or ""."""
    for cell in column.cells:
        if not _is_certain(cell) and kind_of(cell) == NUMBER:
            marks = [mark for mark, pattern in NUMBERS.items() if pattern.fullmatch(bare(cell))]
            if len(marks) == 1:
                return marks[0]
    return ""


# Numbers that stand for a missing count, such as -1 or 9999

_NINES = [
    float("9" * digits + tail) for digits in range(2, 10) for tail in ("", ".9", ".99", ".999")
]
_CODES = [
    *_NINES,
    *(int(digit * length) for digit in "12345678" for length in range(3, 10)),  # 888
    *(10**length - less for length in range(3, 10) for less in (2, 3, 4, 9, 10)),  # 9998
    *(77, 88, 98, 88.8, 888.8, 6999, 7999, 32767, 32768, 65535, 2**31 - 1, 2**31),
]
_HUGE = 1e20  # what climate files fill their gaps with, or more


def _likely_codes(counts: Array, name: str) -> Mask:
    """Which counts of one series, in order of time, are more likely codes than counts."""
    found = np.isin(-counts, _NINES)
    negative, others = np.unique(counts[counts < 0]), counts[counts >= 0]
    sizes = np.minimum(np.abs(counts), 1e300)  # which leaves room to multiply
    shaped = np.isin(sizes, _CODES) | (sizes >= _HUGE)
    if len(negative) <= 3:
        found |= shaped & (counts < 0)
    if len(negative) == 1 and negative[0] in (-1, -9):
        found |= counts < 0
    # Measurements fall below zero often, or by fractions. Codes are whole, and there are few.
    if 0 < len(negative) <= min(3, len(others) - 2) and not names.is_measurement(name):
        found |= (counts < 0) & ((negative % 1 == 0).all() | (counts < -others.max()))
    for code in np.unique(sizes[shaped])[-50:]:
        alike = shaped & (sizes > code / 2) & (sizes < code * 2)
        found |= _leaps(sizes, sizes == code, ~alike & ~np.isnan(sizes))
    return found


def _leaps(sizes: Array, marked: Mask, ordinary: Mask) -> Mask:
    """Which marked counts tower over both neighbors. A true boom builds up, or dies down."""
    leaps, places = np.zeros(len(sizes), bool), np.flatnonzero(ordinary)
    if len(places) < 2:  # with next to nothing to compare, only the best known codes are suspect
        return marked & np.isin(sizes, [9999, 99999]) & (sizes > 30 * sizes[places].sum())
    lifted = sizes + max(1, np.median(sizes[places]) / 2)  # or a step from 0 would be infinite
    usual = lifted[places]
    steepest = np.maximum(usual[1:] / usual[:-1], usual[:-1] / usual[1:]).max()
    # Any population may grow fourfold, and half as fast again as it does elsewhere. But none
    # leaps thirtyfold to a record that happens to look like a code.
    allowed = max(4, 1.5 * steepest)
    if lifted[marked][0] > usual.max():
        allowed = min(allowed, 30)
    after = np.searchsorted(places, np.flatnonzero(marked))
    neighbors = np.maximum(
        usual[np.maximum(after - 1, 0)], usual[np.minimum(after, len(usual) - 1)]
    )
    leaps[marked] = lifted[marked] / allowed > neighbors
    return leaps
