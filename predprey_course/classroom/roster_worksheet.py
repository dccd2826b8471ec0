"""Know Moodle's grading worksheet by its form, since every title in it is translated."""

import re
from collections import Counter
from typing import NamedTuple

from .roster_columns import Row, modified_column, plain, roles
from .upload_names import is_anonymous

_IDENTIFIER = re.compile(r"([^\W\d]\D*)([0-9]+)")
_NUMBER = re.compile(r"[0-9]+(?:[.,][0-9]+)?")


class Wording(NamedTuple):
    """What an uploaded worksheet must repeat exactly. It depends on Moodle's language."""

    prefix: str = "Participant "
    identifier: str = "Identifier"
    grade: str = "Grade"
    modified: str = "Last modified (grade)"

    def stored(self) -> str:
        return "\n".join(self)

    @classmethod
    def load(cls, stored: str) -> "Wording":
        return cls(*stored.split("\n")) if stored else cls()


def participants(rows: list[Row], column: int) -> dict[int, str]:
    """Each row's participant number. A cell of another form, typed in by hand, has none."""
    prefix = _prefix(rows, column)
    found = {row.number: _IDENTIFIER.fullmatch(row.at(column)) for row in rows}
    return {row: match[2] for row, match in found.items() if match and match[1] == prefix}


def identifier_column(header: Row, rows: list[Row], id_column: str | None) -> int | None:
    """The column of participants, if this is a worksheet. Ids like "s1" have the same form."""
    whole = _grade_column(header, rows) is not None
    found = []
    for column, title in enumerate(header.cells):
        prefix = _prefix(rows, column)
        if is_anonymous(prefix) and (whole or title != "id"):
            found.append(column)
    home_made = header.at(0) not in ("ID", "Identifier") and 0 in roles(header).values()
    if whole and not (found or home_made) and len(_prefix(rows, 0)) > 1:
        return 0
    # The instructor's own column of ids may hold the participants of an earlier assignment.
    own = {"id", id_column}
    return min(found, key=lambda column: header.at(column) in own, default=None)


def wording(header: Row, rows: list[Row], identifier: int) -> Wording | None:
    """The worksheet's own words, unless somebody has cut their columns out."""
    grade, modified = _grade_column(header, rows), modified_column(header)
    if grade is None or modified is None:
        return None
    words = _prefix(rows, identifier), *map(header.at, (identifier, grade, modified))
    return None if "\n" in "".join(words) else Wording(*words)


def _prefix(rows: list[Row], column: int) -> str:
    """The words before the number in most of a column. A note or a late student may differ."""
    found = Counter(match[1] for row in rows if (match := _IDENTIFIER.fullmatch(row.at(column))))
    return next((prefix for prefix, n in found.most_common(1) if 2 * n >= len(rows)), "")


def _grade_column(header: Row, rows: list[Row]) -> int | None:
    """It stands before the maximum, which is the same number for everyone."""
    modified = modified_column(header)
    if modified is None:
        return None
    for column in range(modified - 1, 2, -1):
        cells = {row.at(column) for row in rows} - {""}
        if len(cells) == 1 and _NUMBER.fullmatch(min(cells)) and header.at(column - 1):
            return column - 1
    word = plain(re.split("[(（]", header.at(modified))[-1])  # in many languages, its title
    return next((i for i in range(2, modified) if plain(header.at(i)) == word), None)
