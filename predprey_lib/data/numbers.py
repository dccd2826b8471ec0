"""From cells to numbers: the decimal mark, and the codes for a missing count."""

import contextlib
import numbers
import re
from collections.abc import Iterable
from itertools import pairwise
from typing import Any

import numpy as np

from .._numbers import Array
from ..errors import DataError
from .cells import MISSING, NUMBER, NUMBERS, UNSAVED, WORD, Column, Stored, bare, kind_of, quoted
from .codes import suspects

_EITHER = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}")  # 1.234 and 1,234
_OTHER = {".": ",", ",": "."}


class Notation:
    """How one table writes its numbers."""

    def __init__(self, table: list[Column], delimiter: str, decimal: Any, missing: Any) -> None:
        if not isinstance(decimal, str | None) or decimal not in (None, ".", ","):
            raise DataError(f'decimal must be "." or ",", not {decimal!r}.')
        several = isinstance(missing, Iterable) and not isinstance(missing, str)
        codes = list(missing) if several else [] if missing is None else [missing]
        if not all(isinstance(code, str | numbers.Real) for code in codes):
            raise DataError('missing must list texts or numbers, as in missing=["lost", -999].')
        self.table, self.delimiter, self.decimal = table, delimiter, decimal
        self.words = {str(code).strip().casefold() for code in codes}
        self.codes = [float(w) for w in self.words if re.fullmatch(r"-?\d+(\.\d+)?(e\+?\d+)?", w)]
        self.missing = [code if isinstance(code, str) else float(code) for code in codes]
        self.literal = missing is not None and not codes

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
                cure += f" If this stands for no count, pass {self._also(column.cells[i][:60])}."
            if others:
                cure += f" To leave the column out, pass columns={quoted(others[:20])}."
            raise column.fault(i, f"which is not a number. {cure}")
        counts = self.numbers(column)
        counts[np.isin(counts, self.codes)] = np.nan
        if "%" in "".join(column.cells):
            signed = np.array(["%" in cell.partition(" #")[0] for cell in column.cells])
            counted = np.abs(counts) > 0
            if (signed & counted).any() and (unsigned := ~signed & counted).any():
                i = np.argmax(signed & counted)
                raise column.fault(
                    unsigned.argmax(),
                    f'but in row {column.rows[i]} it is "{column.cells[i][:40]}", so it could be a '
                    "share or a percentage. Write every cell of that column in the same way.",
                )
        return counts

    def check_codes(self, series: Column, counts: Array, name: str) -> None:
        """Refuse a number that seems to stand for no count. The rows are in order of time."""
        if not self.literal and (coded := suspects(counts, name)).any():
            first = "empty the cells that have no count, and " if self.missing else ""
            raise series.fault(
                coded.argmax(),
                "which looks like a code for no count. If it is, pass "
                f"{self._also(float(counts[coded.argmax()]))}. To keep it as a number, {first}"
                "pass missing=[].",
            )

    def _also(self, code: str | float) -> str:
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
                mostly = (
                    c for c in self.table if np.sum(c.kinds == NUMBER) > np.sum(c.kinds == WORD)
                )
                marks = set(map(_mark_shown, mostly)) - {""}
                mark = text[-4]
                marks = marks or self._marks_implied(mark)
                if len(marks) != 1:
                    raise column.fault(
                        i,
                        f"which could be a whole number or have three decimals. Pass "
                        f'decimal="{_OTHER[mark]}" for {text.replace(mark, "")}, or '
                        f'decimal="{mark}" for about {float(text.replace(",", ".")):.1f}.',
                    )
                return marks.pop()
        return "."

    def _marks_implied(self, mark: str) -> set[str]:
        """The decimal mark, if any, that follows from the delimiter and the numbers' sizes."""
        grouped = any(_has_thousands(column, mark, self.delimiter) for column in self.table)
        if (self.delimiter, mark) == (",", "."):
            return set() if grouped else {"."}
        return {_OTHER[mark]} if grouped and (self.delimiter, mark) != (";", ",") else set()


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
