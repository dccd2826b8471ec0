"""A file as a grid of texts, and what kind of thing each text is."""

import json
import re
import reprlib
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._numbers import Mask
from ..errors import DataError

MOST_CELLS = 5_000_000
EMPTY, MISSING, WORD, NUMBER, DATE = range(5)  # the last two are "values"

Texts = NDArray[np.object_]
Integers = NDArray[np.integer[Any]]


def _number(point: str, group: str) -> re.Pattern[str]:
    grouped = rf"[1-9]\d{{0,2}}(?:(?:[{group}]\d\d)*(?:[{group}]\d{{3}})+|(?: \d{{3}})+)"
    digits = rf"(?:\d+|{grouped})(?:[{point}]\d+|\.(?!\d))?|[{point}]\d+"
    return re.compile(rf"[+-]?(?:{digits})(?:[eE][+-]?\d+)?")


NUMBERS = {".": _number(".", ","), ",": _number(",", ".")}  # by decimal mark
_PLAIN = re.compile(r"-?\d+(?:[.,]\d+)?")
_SIGNS = str.maketrans("\u00a0\u2009\u202f'’−–．，", "     --.,")
_MONTH = r"(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]{0,6}"
_DATE = re.compile(
    rf"""(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,?\ )?
         (?: \d{{1,4}}[-/.]\ ?\d\d?[-/.]\ ?\d{{1,4}} | \d{{4}}[-/–]\d{{1,4}} | \d\d?[-/]\d{{4}}
           | \d{{4}}-?W\d\d?
           | (?:\d{{1,4}}(?:st|nd|rd|th)?[-/. ]*)?{_MONTH}[-/., ]*\d[\dstndrh,/ -]*?
         ) (?:[T, ]+\d\d?:\d\d.*)? | \d+:\d\d(?::\d\d)?(?:\ ?[ap]m)?""",
    re.IGNORECASE | re.VERBOSE,
)
_MISSING = re.compile(
    r"[-–—−.?*]+|None|(?i:<?n[./]?[ad]\.?>?|nan|nat|null|missing|unknown|no data|k\.a\."
    r"|not (?:available|counted|measured|recorded|sampled|surveyed)"
    r"|#(?:n/a|na|nv|div/0!|value!|ref!|num!|name\?|null!))|\\N"
)
_ROUGH = re.compile(
    r"(?:\W*|(?:ca?|approx|about|around|over|under|est|max|min|n ?=)\.? *)\d.*"
    r"|none|nil|zero|absent|present|few|some|many|trace|lost|dead|extinct|tntc",
    re.IGNORECASE,
)
UNSAVED = 1.2345e-300  # stands in for a workbook's formula that was saved without its value


class Stored(str):
    """A number that a workbook stores as a number. Its decimal mark is never in doubt."""

    __slots__ = ()


def bare(cell: str) -> str:
    """A number's text with plain signs and spaces, and without a percent sign or a comment."""
    return cell.partition(" #")[0].translate(_SIGNS).removesuffix("%").strip()


def kind_of(cell: str) -> int:
    """Whether a cell is EMPTY, MISSING, a WORD, a NUMBER or a DATE."""
    if not cell:
        return EMPTY
    if _PLAIN.fullmatch(cell):
        return NUMBER
    if _MISSING.fullmatch(cell):
        return MISSING
    text = bare(cell)
    if len(text) > 60:
        return WORD
    if NUMBERS["."].fullmatch(text) or NUMBERS[","].fullmatch(text):
        return NUMBER
    return DATE if _DATE.fullmatch(text) else WORD


def is_rough(cell: str) -> bool:
    """Whether a cell is meant as a count, as "30±2", "<5", "30-40" and "none" are."""
    return bool(_ROUGH.fullmatch(cell))


def count_values(row: Sequence[str]) -> int:
    """How many of the cells are numbers or dates."""
    return sum(kind_of(cell) >= NUMBER for cell in row)


def is_comment(text: str) -> bool:
    """Whether a row that starts with this text is a comment."""
    return text.startswith(("#", "%", "//")) and not _MISSING.fullmatch(text)


def quoted(value: str | list[str]) -> str:
    """A text or a list of texts, as the user would type it in an argument."""
    return json.dumps(value, ensure_ascii=False)


def check_size(cells: int) -> None:
    """Refuse a table of so many cells, if that is too many."""
    if cells > MOST_CELLS:
        raise DataError(
            f"Its rows and columns span more than {MOST_CELLS:,} cells, which is the limit. "
            "Copy the part that you need into a new file."
        )


class Grid(NamedTuple):
    """Every cell of a text file or a sheet."""

    cells: Texts
    kinds: Integers
    rows: Integers  # each row's number, as an editor or a spreadsheet shows it
    lengths: Integers  # the cells that each row had before it was padded
    delimiter: str  # " " for any kind of blank space, and "" for a sheet

    @classmethod
    def of(cls, table: list[list[str]], rows: Sequence[int], delimiter: str) -> "Grid":
        """Pad the rows to one length, in place, and classify their cells."""
        lengths = np.fromiter(map(len, table), int, len(table))
        width = int(lengths.max(initial=1))
        check_size(len(table) * width)
        for i in np.flatnonzero(lengths < width):
            table[i].extend([""] * (width - lengths[i]))
        cells = np.array(table, object).reshape(-1, width)
        plain = np.fromiter(map(bool, map(_PLAIN.fullmatch, cells.flat)), bool, cells.size)
        kinds = np.full(cells.shape, NUMBER, np.int8)
        kinds.flat[~plain] = np.fromiter(map(kind_of, cells.flat[~plain]), np.int8)
        return cls(cells, kinds, np.array(rows), lengths, delimiter)


class Column(NamedTuple):
    """One column of the table, without its header."""

    name: str
    named: bool  # by the file, and not by us
    cells: Texts
    kinds: Integers
    rows: Integers

    def only(self, keep: Mask | Integers) -> "Column":
        """The same column with only those rows."""
        return self._replace(cells=self.cells[keep], kinds=self.kinds[keep], rows=self.rows[keep])

    def fault(self, i: int | np.integer[Any], cause: str) -> DataError:
        """An error that points at one cell."""
        cell = reprlib.repr(str(self.cells[i]))[1:-1]
        return DataError(f'In row {self.rows[i]}, "{self.name}" is "{cell}", {cause}')
