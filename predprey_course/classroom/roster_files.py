"""From a roster's file to rows of text."""

import csv
import io
import re
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

from predprey_lib.data.cells import check_size
from predprey_lib.data.files import decode
from predprey_lib.data.workbooks import is_workbook, opened, sheet_rows

from .._errors import CourseError

_END = "\0"  # no decoded text has it


class Row(NamedTuple):
    """A row that is not blank."""

    number: int  # as an editor or a spreadsheet shows it
    cells: list[str]

    def at(self, column: int) -> str:
        """A cell, which is empty if the row stops short of it."""
        return self.cells[column] if column < len(self.cells) else ""


def read_sheets(content: bytes, merit: Callable[[list[Row]], int]) -> dict[str, list[Row]]:
    """The sheets that hold anything. A text is one sheet, split in the way of most `merit`."""
    sheets = _workbook(content) if is_workbook(content) else {"": _text(decode(content), merit)}
    return {name: rows for name, rows in sheets.items() if rows}


def _text(text: str, merit: Callable[[list[Row]], int]) -> list[Row]:
    check_size(sum(map(text.count, "\n,;\t|")))
    text = re.sub(r"(?m)^```\w*$", "", text)  # left over from a paste
    marks = sorted(",;\t|", key=text.count, reverse=True)
    if declared := re.match(r'(?i)"?sep=(.)"?[,;\t ]*(?=\n)', text):
        marks, text = [declared[1]], text[declared.end() :]
    mark = max(marks, key=lambda mark: merit(list(_records(text[:50_000], mark))))
    rows = list(_records(f"{text}\n{_END}", mark))
    if (last := rows.pop()).cells != [_END]:
        raise unclosed(last.number)
    return rows


def _records(text: str, mark: str) -> Iterator[Row]:
    reader = csv.reader(io.StringIO(text), delimiter=mark, skipinitialspace=True)
    number = 1
    try:
        for record in reader:
            if any(cells := [_cell(cell) for cell in record]):
                yield Row(number, cells)
            number = reader.line_num + 1
    except csv.Error:
        raise unclosed(number) from None


def unclosed(row: int) -> CourseError:
    """The error for a cell that has swallowed the rows below it."""
    return CourseError(
        f'In row {row}, a cell runs on into the next rows. Look for a quotation mark (") with no '
        "partner."
    )


def _workbook(content: bytes) -> dict[str, list[Row]]:
    with opened(content, ods=True) as (book, visible):
        return {name: _sheet(sheet_rows(book, name)) for name in visible}


def _sheet(rows: list[list[Any]]) -> list[Row]:
    table = ([_cell(cell) for cell in row] for row in rows)
    return [Row(number, cells) for number, cells in enumerate(table, 1) if any(cells)]


def _cell(value: object) -> str:
    if isinstance(value, float) and value.is_integer() and abs(value) < 1e15:
        return str(int(value))
    text = str(value).replace("\u200b", "").strip()
    kept = re.fullmatch(r'="([^"]*)"', text)  # how an export keeps Excel from changing a text
    return kept[1].strip() if kept else text
