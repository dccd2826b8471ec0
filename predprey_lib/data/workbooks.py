"""From an Excel workbook to the grid of one sheet."""

import io
import re
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np

from ..errors import DataError
from .cells import NUMBER, UNSAVED, Grid, Stored, check_size
from .files import RESAVE

MOST_UNPACKED = 100_000_000  # bytes
_ZIP, _OLD_EXCEL = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_FILLED_CELL = re.compile(rb'<(?:\w+:)?c [^<>]*?\br="([A-Z]+)(\d+)"[^<>]*(?<!/)>')
_FORMULA = rb'(<c (?![^<>]*t="str")[^<>]*>)<f\b[^<>]*(?:/>|>[^<]*</f>)(?:<v ?/>|<v>%s</v>)?</c>'


def is_workbook(content: bytes) -> bool:
    """Whether a file starts as a workbook does."""
    return content.startswith((_ZIP, _OLD_EXCEL))


def sheet_grid(content: bytes, sheet: str | int | None) -> Grid:
    """The sheet of that name or position, or else the only one that holds a table."""
    grids: dict[str, Grid] = {}
    with opened(content, marked=True) as (book, visible):
        if sheet is not None:
            return _grid(sheet_rows(book, _named(sheet, book.sheet_names)))
        for name in visible:
            grids[name] = _grid(sheet_rows(book, name))
            check_size(sum(grid.cells.size for grid in grids.values()))
    return _only_table(grids)


@contextmanager
def opened(
    content: bytes, ods: bool = False, marked: bool = False
) -> Iterator[tuple[Any, list[str]]]:
    """Give a workbook and its visible sheets' names. Any fault in reading it is a DataError.

    If `marked`, a formula that was saved without its value reads as UNSAVED, and not as empty.
    """
    import python_calamine as calamine  # only those who read a workbook wait for it

    try:
        if content.startswith(_ZIP) and not (ods and _is_small_ods(content)):
            _check_unpacked(content)
            content = _mark_formulas(content) if marked else content
        with calamine.CalamineWorkbook.from_filelike(io.BytesIO(content)) as book:
            plain = calamine.SheetVisibleEnum.Visible, calamine.SheetTypeEnum.WorkSheet
            yield book, [s.name for s in book.sheets_metadata if (s.visible, s.typ) == plain]
    except (DataError, KeyboardInterrupt):
        raise
    except calamine.PasswordError:
        raise DataError("It is locked with a password. Save a copy without one.") from None
    except BaseException as error:  # a panic in calamine's Rust is no ordinary Exception
        raise DataError(f"It is damaged, or is not a workbook ({error}). {RESAVE}") from None


def sheet_rows(book: Any, name: str) -> list[list[Any]]:
    """A sheet's cells from A1 on, unless they are too many."""
    sheet = book.get_sheet_by_name(name)
    if sheet.end:
        check_size((sheet.end[0] + 1) * (sheet.end[1] + 1))
    return sheet.to_python(skip_empty_area=False)


def _is_small_ods(content: bytes) -> bool:
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        size = sum(part.file_size for part in archive.infolist())
        return "content.xml" in archive.namelist() and size <= MOST_UNPACKED


def _check_unpacked(content: bytes) -> None:
    """Refuse a small file that would fill the memory, as one stray cell far away can."""
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        if "xl/workbook.xml" not in archive.namelist():
            raise DataError(f"It is a packed file, but not a workbook in .xlsx form. {RESAVE}")
        if (size := sum(part.file_size for part in archive.infolist())) > MOST_UNPACKED:
            raise DataError(
                f"It unpacks to {size / 1e6:,.0f} MB, and the limit is "
                f"{MOST_UNPACKED / 1e6:.0f} MB. Save the sheet that you need as CSV."
            )
        for part in archive.infolist():
            if part.filename.endswith(".xml"):
                height, letters = 0, set()
                for cell in _FILLED_CELL.finditer(archive.open(part).read(part.file_size)):
                    height = max(height, int(cell[2]))
                    letters.add(cell[1])
                check_size(height * max(map(_column_number, letters), default=0))


def _mark_formulas(content: bytes) -> bytes:
    """Programs save a formula with no value, or with 0 and a request to work it out on loading."""
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    formula = re.compile(_FORMULA % (b"0?" * (b'fullCalcOnLoad="1"' in parts["xl/workbook.xml"])))
    sheets = [name for name, part in parts.items() if b"</f>" in part and formula.search(part)]
    if not sheets:
        return content
    with zipfile.ZipFile(copy := io.BytesIO(), "w") as archive:
        for name, part in parts.items():
            filled = formula.sub(rb"\1<v>%r</v></c>" % UNSAVED, part) if name in sheets else part
            archive.writestr(name, filled)
    return copy.getvalue()


def _column_number(letters: bytes) -> int:
    return sum((letter - 64) * 26**i for i, letter in enumerate(reversed(letters[:9])))


def _named(sheet: Any, names: list[str]) -> str:
    for position, name in enumerate(names):
        if sheet in (position, name):
            return name
    for name in names:
        if name.strip().casefold() == str(sheet).strip().casefold():
            return name
    raise DataError(f"It has no sheet {sheet!r}. For sheet=, choose from: {', '.join(names)}.")


def _grid(rows: list[list[Any]]) -> Grid:
    table = [[_text(cell) for cell in row] for row in rows]
    return Grid.of(table, range(1, len(table) + 1), "")


def _text(cell: Any) -> str:
    if isinstance(cell, float | int) and not isinstance(cell, bool):
        return Stored(repr(cell).removesuffix(".0"))
    return str(cell).strip()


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
