"""A class's students, from a roster as Canvas, Moodle, Excel or a person saves it."""

import re
import unicodedata
from pathlib import Path

from predprey_lib.data.files import file_bytes
from predprey_lib.errors import DataError

from .._errors import CourseError
from .roster_columns import find_header, plain
from .roster_files import Row, read_sheets
from .roster_table import Table
from .student import Student

LONGEST_ID = 100
_ROUNDED = re.compile(r"\d[.,]\d+[Ee]\+\d+|\d[Ee]\+\d+")


def read_roster(path: Path, id_column: str | None = None) -> tuple[list[Student], list[str]]:
    """The students, and remarks on how the file was read."""
    try:
        content = file_bytes(path)
    except DataError as error:
        raise CourseError(str(error)) from None
    try:
        remarks: list[str] = []
        table = Table(_rows(content, id_column, remarks), id_column, remarks)
        column = _id_column(table, id_column, remarks)
        table.skip_notes(column)
        _check_ids(table, column)
        return [table.student(row, column) for row in table.rows], remarks
    except (CourseError, DataError) as error:
        raise CourseError(f"{Path(path).name}: {error}") from None


def _rows(content: bytes, id_column: str | None, remarks: list[str]) -> list[Row]:
    def merit(rows: list[Row]) -> int:
        return find_header(rows, id_column)[0]

    sheets = read_sheets(content, merit)
    if not sheets:
        raise CourseError("It is empty. Save or download it again.")
    names = [name for name, rows in sheets.items() if merit(rows)] or list(sheets)
    if len(names) > 1:
        raise CourseError(
            f"Several sheets could list students: {', '.join(names)}. Put the whole class on one "
            "sheet, and save that as CSV."
        )
    if others := [name for name in sheets if name not in names]:
        remarks.append(f'Read the sheet "{names[0]}", and not: {", ".join(others)}.')
    return sheets[names[0]]


def _id_column(table: Table, wanted: str | None, remarks: list[str]) -> int:
    titles = table.header.cells
    if wanted:
        named = [i for i, title in enumerate(titles) if title == wanted]
        candidates = named or [i for i, title in enumerate(titles) if plain(title) == plain(wanted)]
    else:
        candidates = table.id_candidates()
    if not candidates:
        cause = f'It has no column "{wanted}"' if wanted else "No column is clearly the id"
        choices = ", ".join(f'"{title[:40]}"' for title in titles[:12] if title)
        raise CourseError(
            f'{cause}. Row {table.header.number} has: {choices}. Head a column "id", or choose '
            "one with --id-column NAME."
        )
    full = [row for row in table.rows if sum(map(bool, row.cells)) > 1]  # a footnote has no say
    gaps = {i: sum(not row.at(i) for row in full) for i in candidates}
    passing = table.roles.get("participant")
    lasting = [i for i in candidates if i != passing and gaps[i] < len(full)]
    column = min(lasting or candidates, key=gaps.__getitem__)
    if table.headed:
        remarks.append(f'The ids are from the column "{titles[column]}".')
    for i in candidates[: candidates.index(column)]:
        remarks.append(f'"{titles[i]}" is empty for {gaps[i]} of {len(table.rows)} students.')
    if column == passing:
        remarks.append(
            "Those are Moodle's participant numbers, which change with each assignment. For ids "
            "that last, start the class from a roster with emails, usernames or ID numbers."
        )
    return column


def _check_ids(table: Table, column: int) -> None:
    seen: dict[str, Row] = {}
    for row in table.rows:
        text = row.at(column)
        first = seen.setdefault(unicodedata.normalize("NFKC", text).casefold(), row)
        if not text:
            cause = f'"{table.header.at(column)}" is empty. Fill it in, or delete the row'
        elif len(text) > LONGEST_ID:
            cause = f"the id has {len(text)} characters, and the limit is {LONGEST_ID}. Shorten it"
        elif any(unicodedata.category(sign) in ("Cc", "Cf", "Zl", "Zp") for sign in text):
            cause = f"the id {text!r} has a control character. Type it again"
        elif _ROUNDED.fullmatch(text):
            cause = f'a spreadsheet has rounded the id to "{text}". Enter the ids again as text'
        elif first is not row:
            cause = f'the id "{text}" repeats "{first.at(column)}" of row {first.number}. '
            cause += "Give each student one row, and an id that differs in more than case"
        else:
            continue
        raise CourseError(
            f"In row {row.number}, {cause}, or choose another column with --id-column NAME."
        )
