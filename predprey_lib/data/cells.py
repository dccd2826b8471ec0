"""A file of counts as a grid of cells, each with its kind: a number, a date, a word or a gap."""

import csv
import json
import re
import reprlib
from collections.abc import Iterable, Sequence
from itertools import islice
from statistics import mode
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._numbers import Mask
from ..errors import DataError
from .tables import MOST_CELLS, Sheet, check_size, read_sheets, split_text

EMPTY, MISSING, WORD, NUMBER, DATE = range(5)  # the kinds of cell. The last two are "values".

Texts = NDArray[np.object_]
Integers = NDArray[np.integer[Any]]


class Grid(NamedTuple):
    """Every cell of a text file or a sheet."""

    cells: Texts
    kinds: Integers
    rows: Integers  # each row's number, as an editor or a spreadsheet shows it
    lengths: Integers  # the cells that each row had before it was padded
    delimiter: str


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

    def rewritten(self, cells: list[str]) -> "Column":
        """The same column with other texts in its cells."""
        kinds = np.array([kind_of(cell) for cell in cells])
        return self._replace(cells=np.array(cells, object), kinds=kinds)

    def is_mostly(self, kind: int) -> bool:
        """Whether more than half of the cells are of that kind."""
        return bool(2 * np.count_nonzero(self.kinds == kind) > len(self.kinds))

    def fault(self, i: int | np.integer[Any], cause: str) -> DataError:
        """An error that points at one cell."""
        cell = reprlib.repr(str(self.cells[i]))[1:-1]
        return DataError(f'In row {self.rows[i]}, "{self.name}" is "{cell}", {cause}')


def read_cells(content: bytes, sheet: str | int | None) -> Grid:
    """The cells of a text, of the sheet that is asked for, or of the only one with a table."""
    grids = {name: _grid(one) for name, one in read_sheets(content, _split, sheet).items()}
    if sheet is not None or "" in grids:  # a text is one sheet, with no name
        return grids.popitem()[1]
    return _only_table(grids)


def _grid(sheet: Sheet) -> Grid:
    """Pad the rows to one length, in place, and classify their cells."""
    lengths = np.fromiter(map(len, sheet.rows), int)
    width = int(lengths.max(initial=1))
    check_size(len(lengths) * width)
    for i in np.flatnonzero(lengths < width):
        sheet.rows[i].extend([""] * (width - lengths[i]))
    cells = np.array(sheet.rows, object).reshape(-1, width)
    # Most cells are plain numbers, and this finds them faster than kind_of.
    plain = np.fromiter(map(bool, map(_PLAIN.fullmatch, cells.flat)), bool, cells.size)
    kinds = np.full(cells.shape, NUMBER, np.int8)
    kinds.flat[~plain] = np.fromiter(map(kind_of, cells.flat[~plain]), np.int8)
    return Grid(cells, kinds, np.array(sheet.row_numbers), lengths, sheet.delimiter)


def _only_table(grids: dict[str, Grid]) -> Grid:
    values = {name: (grid.kinds >= NUMBER).sum(axis=1) for name, grid in grids.items()}
    tables = [name for name in grids if np.sum(values[name] > 1) > 1]
    tables = tables or [name for name in grids if values[name].any()]
    if not tables:
        raise DataError("None of its visible sheets holds any numbers.")
    if len(tables) > 1:
        raise DataError(
            f"Several sheets hold a table: {', '.join(tables)}. "
            f'Choose one, as in sheet="{tables[0]}".'
        )
    return grids[tables[0]]


def quoted(value: str | list[str]) -> str:
    """A text or a list of texts, as the user would type it in an argument."""
    return json.dumps(value, ensure_ascii=False)


def as_list(argument: Any) -> list[Any]:
    """The items of an argument that may be None, one item or several."""
    if argument is None:
        return []
    several = isinstance(argument, Iterable) and not isinstance(argument, str)
    return list(argument) if several else [argument]


# The kinds of cell


def _number(point: str, group: str) -> re.Pattern[str]:
    """A number with that decimal mark, whose digits may be in groups: 1,234, 1,23,456 or 1 234."""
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
_LONGEST_VALUE = 60  # characters. The patterns would be slow on a long text.


def kind_of(cell: str) -> int:
    """Whether a cell is EMPTY, MISSING, a WORD, a NUMBER or a DATE."""
    if not cell:
        return EMPTY
    if _PLAIN.fullmatch(cell):
        return NUMBER
    if _MISSING.fullmatch(cell):
        return MISSING
    text = bare(cell)
    if len(text) > _LONGEST_VALUE:
        return WORD
    if NUMBERS["."].fullmatch(text) or NUMBERS[","].fullmatch(text):
        return NUMBER
    return DATE if _DATE.fullmatch(text) else WORD


def bare(cell: str) -> str:
    """A number's text with plain signs and spaces, and without a percent sign or a comment."""
    return cell.partition(" #")[0].translate(_SIGNS).removesuffix("%").strip()


def is_rough(cell: str) -> bool:
    """Whether a cell is meant as a count, as "30±2", "<5", "30-40" and "none" are."""
    return bool(_ROUGH.fullmatch(cell))


def is_comment(text: str) -> bool:
    """Whether a row that starts with this text is a comment."""
    return text.startswith(("#", "%", "//")) and not _MISSING.fullmatch(text)


def _count_values(row: Sequence[str]) -> int:
    return sum(kind_of(cell) >= NUMBER for cell in row)


# Finding the delimiter. The csv module's Sniffer is misled by titles, notes and decimal commas.

# In order of preference. Two spaces stand for wide gaps, between which a name may have several
# words, and one space for any gap but those in "hare (kg)" and "30 ± 2".
_DELIMITERS = ("\t", ";", "|", ",", "  ", " ")
_QUOTED = r'"[^"]*"(?![^ \t])'
_WORDS = {
    "  ": re.compile(_QUOTED + r"|[^ \t]+(?: [^ \t]+)*"),
    " ": re.compile(_QUOTED + r"|[(\[][^ \t]*|[^ \t]+(?: [(\[][^()\[\]]*[)\]]| ± \S+)?"),
}
_SAMPLE_LINES, _SAMPLE_WIDTH = 500, 5000  # enough to judge by, however large the file


def _split(text: str) -> Sheet:
    lines = text.split("\n")
    if all(re.fullmatch(r'"[^"]*"|', line) for line in lines):  # saved from a single column
        lines = [line.strip('"') for line in lines]
    sample = [line[:_SAMPLE_WIDTH] for line in islice(filter(str.strip, lines), _SAMPLE_LINES)]
    delimiter = _find_delimiter(sample)
    if delimiter in _WORDS:
        return _split_at_spaces(lines, delimiter)
    text = "\n".join(lines)
    return split_text(text, delimiter, is_row=lambda line: _count_values(line.split(delimiter)) > 1)


def _find_delimiter(lines: list[str]) -> str:
    """The delimiter that yields numbers in most lines, under a header of the same width."""
    tables = _trial_splits(lines)
    data = {mark: list(filter(_is_data, table)) for mark, table in tables.items()}
    most = max(map(len, data.values()))
    if most == 0:
        raise DataError(
            "No row has a time and a count, with a comma, a semicolon, a tab or a space between."
        )
    # A rare sign that splits the data is the delimiter, even if titles split better at spaces.
    for mark in ";|":
        if sum(_count_values(row) > 1 for row in data[mark]) > most / 2:
            return mark
    return max(
        (mark for mark in _DELIMITERS if len(data[mark]) >= most / 4),
        key=lambda mark: (_has_header(tables[mark], data[mark], mark), _clean_share(data[mark])),
    )


def _trial_splits(lines: list[str]) -> dict[str, list[list[str]]]:
    """The lines as each delimiter would split them. One that never occurs gives no rows."""
    text = "\n".join(lines)
    tables = {}
    for mark in _DELIMITERS:
        occurs = (" " in text or "\t" in text) if mark in _WORDS else mark in text
        tables[mark] = [_split_line(line, mark) for line in lines] if occurs else []
    if "  " not in text and "\t" not in text:
        pairs = zip(tables["  "], tables[" "], strict=True)  # only quotes can have split these
        tables["  "] = [wide if wide == narrow else [] for wide, narrow in pairs]
    return tables


def _split_line(line: str, delimiter: str) -> list[str]:
    if delimiter not in _WORDS:
        cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
        return [cell.strip() for cell in cells]
    if is_comment(line := line.strip()):
        line = "#" + line.lstrip("#%/ \t")  # it may be the header, and then # is no column
    elif line[:1].isdigit():
        line = line.partition(" #")[0]
    return [word.strip('"').strip() for word in _WORDS[delimiter].findall(line)]


def _is_data(row: list[str]) -> bool:
    return len(row) > 1 and not is_comment(row[0]) and _count_values(row) > 0


def _has_header(table: list[list[str]], data: list[list[str]], delimiter: str) -> bool:
    """Whether a row of words, as wide as the usual row of `data`, stands above the first one."""
    widths = [max(j for j, cell in enumerate(row, 1) if cell) for row in data]
    if max(widths) == 1:
        return False
    width = mode(n for n in widths if n > 1)
    first = table.index(data[widths.index(width)])
    headers = [len(row) for row in table[:first] if _count_values(row) < len(row) / 2]
    return width in headers if delimiter in _WORDS else max(headers, default=0) >= width


def _clean_share(data: list[list[str]]) -> float:
    """The share of the cells with digits that are values. A wrong delimiter leaves "1,2;3"."""
    numeric = [cell for row in data for cell in row if re.search(r"\d", cell)]
    return _count_values(numeric) / len(numeric)


# Columns with spaces between them

_Span = tuple[int, int]  # where in its line a cell or a column starts and ends


def _split_at_spaces(lines: list[str], gap: str) -> Sheet:
    """Where the spaces line the columns up, a short row's cells go under their own columns."""
    check_size(sum(len(line.split(maxsplit=MOST_CELLS)) for line in lines))
    table = [_split_line(line, gap) for line in lines]
    data = [i for i, row in enumerate(table[:_SAMPLE_LINES]) if _is_data(row)]
    width = max((len(table[i]) for i in data if _count_values(table[i]) > 1), default=0)
    full_lines = [lines[i] for i in data if len(table[i]) == width]
    if any("  " in line.strip() for line in full_lines) and "\t" not in "".join(full_lines):
        edges = _column_edges(full_lines, gap)
        for i, row in enumerate(table):
            if 1 < len(row) < width and _is_data(row):
                table[i] = _lined_up(row, _spans(lines[i], gap), edges, width)
    return Sheet(table, range(1, len(table) + 1), " ")


def _spans(line: str, gap: str) -> list[_Span]:
    return [word.span() for word in _WORDS[gap].finditer(line)]


def _column_edges(lines: list[str], gap: str) -> list[_Span]:
    columns = zip(*(_spans(line, gap) for line in lines), strict=False)
    return [(min(left for left, _ in c), max(right for _, right in c)) for c in columns]


def _lined_up(row: list[str], spans: list[_Span], edges: list[_Span], width: int) -> list[str]:
    """The row with "" in its gaps, if each cell lies under a column of its own."""
    places = [
        [j for j, (left, right) in enumerate(edges) if left < end and start < right]
        for start, end in spans
    ]
    placed = {under[0]: cell for under, cell in zip(places, row, strict=False) if under}
    if len(placed) == len(row) == sum(map(len, places)):
        return [placed.get(j, "") for j in range(width)]
    return row
