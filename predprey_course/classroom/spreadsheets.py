"""Rows as a CSV file that is safe to open in a spreadsheet."""

import csv
import io
import math
import re
from collections.abc import Iterable

_FORMULA = re.compile(r"[\s\x00-\x1f\u200b\ufeff]*[=+\-@＝＋－＠]|\s*[\t\r]")
# Excel splits at semicolons in much of the world, and then quotation marks in mid-line are no help.
_AFTER_A_SPLIT = re.compile(r'(?<=[;\t\r\n])(?=[ "]*[=+\-@])')


def csv_bytes(rows: Iterable[Iterable[str | float | None]]) -> bytes:
    """UTF-8 with a byte order mark, which Excel needs and both Canvas and Moodle accept.

    An apostrophe goes before any text that a spreadsheet could take for a formula.
    """
    file = io.StringIO()
    csv.writer(file).writerows(map(_cell, row) for row in rows)
    return file.getvalue().encode("utf-8-sig", "replace")


def _cell(value: str | float | None) -> str:
    if isinstance(value, str):
        text = _AFTER_A_SPLIT.sub("'", value)
        return "'" + text if _FORMULA.match(value) else text
    if value is None or not math.isfinite(value):
        return ""
    return f"{round(value, 10) + 0.0:.15g}"  # adding zero turns -0 into 0
