"""From a path to bytes, and from bytes to text. The content decides, never the extension."""

import codecs
import difflib
import os
import re
from pathlib import Path
from typing import Any

from ..errors import DataError

MOST_BYTES = 50_000_000
RESAVE = "Save the table as CSV or .xlsx."

_MARKS = {  # UTF-32's mark starts like UTF-16's, so it comes first
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_STRANGERS = {
    "a PDF": r"%PDF-",
    "rich text (RTF)": r"\{\\rtf",
    "a web page or XML": r"(?i)\s*<(?:!doctype|html|table|\?xml)",
    "JSON or a notebook": r'\s*(?:\{\s*"|\[\s*[\[{])',
}


def file_bytes(path: Any) -> bytes:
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
    return f'There is no file "{file.name}" in {folder}.' + "".join(
        f' Did you mean "{name}"?' for name in close
    )


def decode(content: bytes) -> str:
    """The text of a file, with plain line ends."""
    text = _characters(content)
    start = text[:4000]
    for what, pattern in _STRANGERS.items():
        if re.match(pattern, start.lstrip("\ufeff")):
            raise DataError(f"It is {what}, not a table. {RESAVE}")
    if len(re.findall(r"[\x00-\x08\x0e-\x19\ufffd]", start.rstrip("\0"))) > 1 + len(start) / 50:
        raise DataError(f"It is neither text nor a workbook. If it is packed, unpack it. {RESAVE}")
    text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    return re.sub("[\0\x1a\u200b\ufeff]", "", text)  # invisible leftovers of exports and pastes


def _characters(content: bytes) -> str:
    for mark, encoding in _MARKS.items():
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
