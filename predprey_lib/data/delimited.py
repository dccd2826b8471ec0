"""From text to a grid: find the delimiter, and split each line at it."""

import csv
import re
from collections.abc import Iterator
from itertools import islice
from statistics import mode

from ..errors import DataError
from .cells import MOST_CELLS, Grid, check_size, count_values, is_comment

# In order of preference. Two spaces stand for wide gaps, between which a name may have several
# words, and one space for any gap but those in "hare (kg)" and "30 ± 2".
_DELIMITERS = ("\t", ";", "|", ",", "  ", " ")
_QUOTED = r'"[^"]*"(?![^ \t])'
_WORDS = {
    "  ": re.compile(_QUOTED + r"|[^ \t]+(?: [^ \t]+)*"),
    " ": re.compile(_QUOTED + r"|[(\[][^ \t]*|[^ \t]+(?: [(\[][^()\[\]]*[)\]]| ± \S+)?"),
}
_SAMPLE = 500  # lines


def text_grid(text: str) -> Grid:
    """Split a text into cells."""
    check_size(text.count("\n"))
    lines = text.split("\n")
    if all(re.fullmatch(r'"[^"]*"|', line) for line in lines):  # saved from a single column
        lines = [line.strip('"') for line in lines]
    sample = [line[:5000] for line in islice(filter(str.strip, lines), _SAMPLE)]
    delimiter = _find_delimiter(sample)
    if delimiter in _WORDS:
        check_size(sum(len(line.split(maxsplit=MOST_CELLS)) for line in lines))
        table = [_split(line, delimiter) for line in lines]
        _fill_blanks(table, lines, delimiter)
        return Grid.of(table, range(1, len(table) + 1), " ")
    check_size(text.count(delimiter) + len(lines) - 1)
    table, rows = [], []
    for number, row in _records(lines, delimiter):
        table.append(row)
        rows.append(number)
    return Grid.of(table, rows, delimiter)


def _split(line: str, delimiter: str) -> list[str]:
    if delimiter not in _WORDS:
        return [cell.strip() for cell in next(csv.reader([line], _dialect(delimiter)))]
    if is_comment(line := line.strip()):
        line = "#" + line.lstrip("#%/ \t")  # it may be the header, and then # is no column
    elif line[:1].isdigit():
        line = line.partition(" #")[0]
    return [word.strip('"').strip() for word in _WORDS[delimiter].findall(line)]


def _dialect(mark: str) -> type[csv.Dialect]:
    class Dialect(csv.excel):
        delimiter = mark
        skipinitialspace = True

    return Dialect


def _find_delimiter(lines: list[str]) -> str:
    """The delimiter that yields numbers in most lines, under a header of the same width."""
    text = "\n".join(lines)
    signs = {mark: " \t" if mark in _WORDS else mark for mark in _DELIMITERS}
    tables = {
        mark: [_split(line, mark) for line in lines] if any(s in text for s in signs[mark]) else []
        for mark in _DELIMITERS
    }
    if "  " not in text and "\t" not in text:
        pairs = zip(tables["  "], tables[" "], strict=True)  # only quotes can have split these
        tables["  "] = [wide if wide == narrow else [] for wide, narrow in pairs]
    data = {
        mark: [i for i, row in enumerate(table) if _is_data(row)] for mark, table in tables.items()
    }
    most = max(map(len, data.values()))
    if most == 0:
        raise DataError(
            "No row has a time and a count, with a comma, a semicolon, a tab or a space between."
        )

    def merit(mark: str) -> tuple[bool, float]:
        rows = [tables[mark][i] for i in data[mark]]
        width = mode([n for n in map(_width, rows) if n > 1] or [1])
        first = next(i for i in data[mark] if _width(tables[mark][i]) == width)
        above = [row for row in tables[mark][:first] if count_values(row) < len(row) / 2]
        headed = any(len(row) == width if mark in _WORDS else len(row) >= width for row in above)
        numeric = [cell for row in rows for cell in row if re.search(r"\d", cell)]
        return headed and width > 1, count_values(numeric) / len(numeric)

    # A rare sign that splits the data is the delimiter, even if titles split better at spaces.
    for mark in ";|":
        if sum(count_values(tables[mark][i]) > 1 for i in data[mark]) > most / 2:
            return mark
    return max((mark for mark in _DELIMITERS if len(data[mark]) >= most / 4), key=merit)


def _is_data(row: list[str]) -> bool:
    return len(row) > 1 and not is_comment(row[0]) and count_values(row) > 0


def _width(row: list[str]) -> int:
    return max(i for i, cell in enumerate(row, 1) if cell)


def _records(lines: list[str], delimiter: str) -> Iterator[tuple[int, list[str]]]:
    """Each row, with the line where it starts. A cell in quotes may run over several lines."""
    reader = csv.reader((line + "\n" for line in lines), _dialect(delimiter))
    number = 1
    try:
        for row in reader:
            if reader.line_num > number:
                inside = [line for cell in row for line in cell.split("\n")[1:]]
                if any(count_values(line.split(delimiter)) > 1 for line in inside):
                    raise csv.Error
            yield number, [cell.strip() for cell in row]
            number = reader.line_num + 1
    except csv.Error:
        raise DataError(
            f'In row {number}, a cell never ends. Look for a quotation mark (") with no partner.'
        ) from None


def _fill_blanks(table: list[list[str]], lines: list[str], delimiter: str) -> None:
    """Where spaces line the columns up, put the cells of a short row under their columns."""
    data = [i for i, row in enumerate(table[:_SAMPLE]) if _is_data(row)]
    width = max((len(table[i]) for i in data if count_values(table[i]) > 1), default=0)
    full = [lines[i] for i in data if len(table[i]) == width]
    if not any("  " in line.strip() for line in full) or any("\t" in line for line in full):
        return
    spans = [[word.span() for word in _WORDS[delimiter].finditer(line)] for line in full]
    edges = [(min(s[0] for s in c), max(s[1] for s in c)) for c in zip(*spans, strict=False)]
    for i, row in enumerate(table):
        if 1 < len(row) < width and _is_data(row):
            places = [
                [j for j, (left, right) in enumerate(edges) if left < w.end() and w.start() < right]
                for w in _WORDS[delimiter].finditer(lines[i])
            ]
            placed = {under[0]: cell for under, cell in zip(places, row, strict=False) if under}
            if len(placed) == len(row) == sum(map(len, places)):
                table[i] = [placed.get(j, "") for j in range(width)]
