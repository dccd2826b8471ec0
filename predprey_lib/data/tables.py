"""From a file to rows of cells, for counts and rosters alike.

A file is delimited text or a workbook. Its content decides which, never its extension.
"""

import codecs
import csv
import difflib
import io
import os
import re
import zipfile
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any, NamedTuple

from ..errors import DataError

MOST_BYTES = 50_000_000
MOST_UNPACKED_BYTES = 100_000_000
MOST_CELLS = 5_000_000
UNSAVED = 1.2345e-300  # stands in for a workbook's formula that was saved without its value

_RESAVE = "Save the table as CSV or .xlsx."
_ZIP, _OLD_EXCEL = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"  # how workbooks start
_OTHER_FORMATS = {
    "a PDF": r"%PDF-",
    "rich text (RTF)": r"\{\\rtf",
    "a web page or XML": r"(?i)\s*<(?:!doctype|html|table|\?xml)",
    "JSON or a notebook": r'\s*(?:\{\s*"|\[\s*[\[{])',
}
_BYTE_ORDER_MARKS = {  # UTF-32's mark starts like UTF-16's, so it comes first
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_ODS_TAG = re.compile(rb"<table:(?:covered-)?table-(row|cell)[\s/>][^<]*")
_FILLED_CELL = re.compile(rb'<(?:\w+:)?c [^<>]*?\br="([A-Z]+)(\d+)"[^<>]*(?<!/)>')
_FORMULA = rb'(<c (?![^<>]*t="str")[^<>]*>)<f\b[^<>]*(?:/>|>[^<]*</f>)(?:<v ?/>|<v>%s</v>)?</c>'


class Sheet(NamedTuple):
    """The cells of a text, or of one sheet of a workbook. Rows may differ in length."""

    rows: list[list[str]]
    row_numbers: Sequence[int]  # as an editor or a spreadsheet shows them
    delimiter: str = ""  # " " for any kind of blank space, and "" in a workbook


class Stored(str):
    """A number that a workbook stores as a number. Its decimal mark is always a point."""

    __slots__ = ()


@contextmanager
def open_table(path: str | os.PathLike[str]) -> Iterator[bytes]:
    """Give a file's content, and put its name in front of any DataError that follows."""
    content = _file_bytes(path)
    try:
        yield content
    except DataError as error:
        raise DataError(f"{os.path.basename(path)}: {error}") from None


def read_sheets(
    content: bytes, split: Callable[[str], Sheet], sheet: str | int | None = None, ods: bool = False
) -> dict[str, Sheet]:
    """A workbook's visible sheets by name, or only the `sheet` of that name or position.

    A text is one sheet, named "". The caller will `split` it, since the right delimiter is the one
    that yields what the caller is looking for. An .ods workbook is read only if `ods` allows it,
    because its unsaved formulas are not marked.
    """
    if content.startswith((_ZIP, _OLD_EXCEL)):
        return _workbook_sheets(content, sheet, ods)
    if sheet not in (None, 0):
        raise DataError("It is a text file, which has no sheets. Leave out sheet=.")
    return {"": split(_text(content))}


def split_text(text: str, delimiter: str, is_row: Callable[[str], bool] | None = None) -> Sheet:
    """Split a text as CSV, where a cell in quotes may run over several lines.

    If one of those lines `is_row`, the quote was never meant to reach it, and the text is refused.
    """
    check_size(text.count(delimiter) + text.count("\n"))
    reader = csv.reader(io.StringIO(text + "\n"), delimiter=delimiter, skipinitialspace=True)
    rows, row_numbers, number = [], [], 1
    try:
        for row in reader:
            if is_row and reader.line_num > number:
                quoted_lines = [line for cell in row for line in cell.split("\n")[1:]]
                if any(map(is_row, quoted_lines)):
                    raise unclosed_quote(number)
            rows.append([cell.strip() for cell in row])
            row_numbers.append(number)
            number = reader.line_num + 1
    except csv.Error:  # the cell is longer than the csv module allows
        raise unclosed_quote(number) from None
    return Sheet(rows, row_numbers, delimiter)


def unclosed_quote(row: int, symptom: str = "never ends") -> DataError:
    """The error for a cell that has swallowed the rows below it."""
    return DataError(
        f'In row {row}, a cell {symptom}. Look for a quotation mark (") with no partner.'
    )


def check_size(cells: int) -> None:
    """Refuse a table of so many cells, if that is too many."""
    if cells > MOST_CELLS:
        raise DataError(
            f"Its rows and columns span more than {MOST_CELLS:,} cells, which is the limit. "
            "Copy the part that you need into a new file."
        )


# Files


def _file_bytes(path: Any) -> bytes:
    """The content of a file that is there, and is neither empty nor too large."""
    if not isinstance(path, str | os.PathLike):
        raise DataError(
            'read_counts needs the name of a file, as in read_counts("counts.csv"), '
            f"but it was given a {type(path).__name__}."
        )
    if re.match(r"(?:https?|ftp)://", str(path)):
        raise DataError(f"{path} is a web address. Download the file, and give its name.")
    try:
        file = Path(os.path.expanduser(path))
        if not file.exists():
            raise DataError(_not_found(file))
        if not file.is_file():
            what = "a folder" if file.is_dir() else "not an ordinary file"
            raise DataError(f'"{file}" is {what}. Give the name of the file with the table.')
        if (size := file.stat().st_size) > MOST_BYTES:
            raise DataError(
                f'"{file}" has {size / 1e6:,.1f} MB, and the limit is {MOST_BYTES / 1e6:.0f} MB. '
                "Copy the part that you need into a new file."
            )
        if size == 0:
            raise DataError(f'"{file}" is empty. Save or download it again.')
        return file.read_bytes()
    except OSError as error:
        raise DataError(
            f'"{path}" cannot be opened: {error.strerror}. If another program has it open, '
            "close it there."
        ) from None


def _not_found(file: Path) -> str:
    folder = file.absolute().parent
    if not folder.is_dir():
        return f'There is no file "{file.name}", because there is no folder {folder}.'
    close = difflib.get_close_matches(file.name, os.listdir(folder), 1)
    hint = f' Did you mean "{close[0]}"?' if close else ""
    return f'There is no file "{file.name}" in {folder}.{hint}'


# Text


def _text(content: bytes) -> str:
    """The text of a file, with plain line ends, unless it is clearly no table."""
    text = _decode(content)
    start = text[:4000]
    for what, pattern in _OTHER_FORMATS.items():
        if re.match(pattern, start.lstrip("\ufeff")):
            raise DataError(f"It is {what}, not a table. {_RESAVE}")
    unprintable = re.findall(r"[\x00-\x08\x0e-\x19\ufffd]", start.rstrip("\0"))
    if len(unprintable) > 1 + len(start) / 50:
        raise DataError(f"It is neither text nor a workbook. If it is packed, unpack it. {_RESAVE}")
    text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    check_size(text.count("\n"))
    return re.sub("[\0\x1a\u200b\ufeff]", "", text)  # invisible leftovers of exports and pastes


def _decode(content: bytes) -> str:
    """Read Unicode, or else Windows Western or Cyrillic.

    A detector that goes by statistics has too few letters to judge in a table, and garbles names.
    """
    for mark, encoding in _BYTE_ORDER_MARKS.items():
        if content.startswith(mark):
            return content.decode(encoding, "replace")
    start = content[:2000]
    even, odd = start[0::2].count(0), start[1::2].count(0)
    if abs(even - odd) > len(start) / 4:  # in UTF-16, each digit comes with a zero byte
        return content.decode("utf-16-be" if even > odd else "utf-16-le", "replace")
    content = content.removeprefix(codecs.BOM_UTF8)
    try:
        return content.decode("utf-8")
    except UnicodeDecodeError:
        # Western words have an accent here and there. Cyrillic ones have no ASCII letter at all.
        cyrillic = re.search(rb"[\xc0-\xff]{4}", content)
        return content.decode("cp1251" if cyrillic else "cp1252", "replace")


# Workbooks


def _workbook_sheets(content: bytes, wanted: str | int | None, ods: bool) -> dict[str, Sheet]:
    import python_calamine as calamine  # only those who read a workbook wait for it

    try:
        if content.startswith(_ZIP):
            content = _checked_archive(content, ods)
        with calamine.CalamineWorkbook.from_filelike(io.BytesIO(content)) as book:
            ordinary = calamine.SheetVisibleEnum.Visible, calamine.SheetTypeEnum.WorkSheet
            names = [s.name for s in book.sheets_metadata if (s.visible, s.typ) == ordinary]
            if wanted is not None:
                names = [_sheet_name(wanted, book.sheet_names)]
            return _read_named(book, names)
    except (DataError, KeyboardInterrupt):
        raise
    except calamine.PasswordError:
        raise DataError("It is locked with a password. Save a copy without one.") from None
    except BaseException as error:  # a panic in calamine's Rust is no ordinary Exception
        raise DataError(f"It is damaged, or is not a workbook ({error}). {_RESAVE}") from None


def _sheet_name(wanted: str | int, names: list[str]) -> str:
    exact = [name for position, name in enumerate(names) if wanted in (position, name)]
    close = [name for name in names if name.strip().casefold() == str(wanted).strip().casefold()]
    if not (exact or close):
        raise DataError(f"It has no sheet {wanted!r}. For sheet=, choose from: {', '.join(names)}.")
    return (exact or close)[0]


def _read_named(book: Any, names: list[str]) -> dict[str, Sheet]:
    sheets, size = {}, 0
    for name in names:
        sheet = book.get_sheet_by_name(name)
        if sheet.end:
            size += (sheet.end[0] + 1) * (sheet.end[1] + 1)
            check_size(size)
        rows = [list(map(_cell_text, row)) for row in sheet.to_python(skip_empty_area=False)]
        sheets[name] = Sheet(rows, range(1, len(rows) + 1))
    return sheets


def _cell_text(value: object) -> str:
    if isinstance(value, float | int) and not isinstance(value, bool):
        return Stored(repr(value).removesuffix(".0"))
    return str(value).strip()


def _checked_archive(content: bytes, ods: bool) -> bytes:
    """An .ods or .xlsx file, unless it would fill the memory, with unsaved formulas marked."""
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        names = archive.namelist()
        if "xl/workbook.xml" not in names and not (ods and "content.xml" in names):
            raise DataError(f"It is a packed file, but not a workbook in .xlsx form. {_RESAVE}")
        if (size := sum(part.file_size for part in archive.infolist())) > MOST_UNPACKED_BYTES:
            raise DataError(
                f"It unpacks to {size / 1e6:,.0f} MB, and the limit is "
                f"{MOST_UNPACKED_BYTES / 1e6:.0f} MB. Save the sheet that you need as CSV."
            )
        # A part may understate its size, so read no more than it states.
        parts = {p.filename: archive.open(p).read(p.file_size) for p in archive.infolist()}
    check_size(sum(map(_ods_cells, parts.get("content.xml", b"").split(b"</table:table>"))))
    for name, part in parts.items():
        if name.endswith(".xml"):
            check_size(_xlsx_cells(part))
    return _mark_unsaved_formulas(parts) or content


def _ods_cells(sheet: bytes) -> int:
    """The cells that calamine would unfold. One tag may stand for a million rows or cells.

    It keeps all up to the last filled row and column, and in any row all before the last tag.
    """
    row = column = height = width = before_last = last_run = 0
    for tag in _ODS_TAG.finditer(sheet):
        repeated = re.search(rb"""-repeated\s*=\s*["'](\d+)""", tag[0])
        run = int(repeated[1]) if repeated else 1
        if tag[1] == b"row":
            row, column, last_run = row + run, 0, 0
            continue
        before_last += last_run
        column, last_run = column + run, run
        if re.search(rb"office:[\w-]*value|table:formula", tag[0]):
            height, width = row, max(width, column)
    return max(height * width, before_last)


def _xlsx_cells(xml: bytes) -> int:
    """The cells from A1 to the last filled row and column. One stray cell can make it billions."""
    height, columns = 0, set()
    for cell in _FILLED_CELL.finditer(xml):
        height = max(height, int(cell[2]))
        columns.add(cell[1])
    return height * max(map(_column_number, columns), default=0)


def _column_number(letters: bytes) -> int:
    """1 for A, and 27 for AA."""
    return sum((letter - ord("A") + 1) * 26**i for i, letter in enumerate(reversed(letters[:9])))


def _mark_unsaved_formulas(parts: dict[str, bytes]) -> bytes | None:
    """A copy of the workbook with UNSAVED as the value of such formulas, if it has any.

    Programs save a formula with no value, or with 0 and a request to work it out on loading.
    """
    no_value = b"0?" if b'fullCalcOnLoad="1"' in parts.get("xl/workbook.xml", b"") else b""
    formula = re.compile(_FORMULA % no_value)
    if not any(b"</f>" in part and formula.search(part) for part in parts.values()):
        return None
    with zipfile.ZipFile(copy := io.BytesIO(), "w") as archive:
        for name, part in parts.items():
            archive.writestr(name, formula.sub(rb"\1<v>%r</v></c>" % UNSAVED, part))
    return copy.getvalue()
