"""A roster's header, and those of its rows that are students."""

import re
from collections.abc import Callable

from .._errors import CourseError
from .roster_columns import find_header, roles
from .roster_files import Row, unclosed
from .roster_worksheet import identifier_column, participants, wording
from .student import Student

_EMAIL = re.compile(r"[^@\s]+@[^@\s]+")
_TOTAL = re.compile(r"(?i)(?:grand )?(?:totals?|count|average):?")


class Table:
    """Every row that is left out is named in `remarks`."""

    def __init__(self, rows: list[Row], id_column: str | None, remarks: list[str]) -> None:
        merit, top = find_header(rows, id_column)
        filled = {i for row in rows for i, cell in enumerate(row.cells) if cell}
        self.remarks = remarks
        self.headed = merit > 0 or len(filled) > 1 or bool(id_column)
        if self.headed:
            self.header, self.rows = rows[top], rows[top + 1 :]
            self._remark(rows[:top], "above the header")
        else:
            self.header, self.rows = Row(0, [""] * min(filled) + ["id"]), rows
            self._check_bare(min(filled))
        self.roles = roles(self.header)
        self._skip(lambda row: row.cells == self.header.cells, "the header again")
        self._wording, self._participants = "", dict[int, str]()
        if (column := identifier_column(self.header, self.rows, id_column)) is not None:
            self._read_worksheet(column)
        if "canvas_id" in self.roles:
            self._skip(self._is_about_assignments, "Canvas's points and posting")
            self._skip(self._is_test_student, "Canvas's test student")
        if not self.rows:
            raise CourseError("It has a header, but no students. Add a row for each of them.")
        if merit:
            self._check_shape()

    def id_candidates(self) -> list[int]:
        """The columns that could be the id, best first."""
        for role in ("id", "student id", "identifier"):
            if role in self.roles:
                return [self.roles[role]]
        order = ["login", "number", "email", "canvas_id", "participant"]
        if found := [self.roles[role] for role in order if role in self.roles]:
            return found
        name = self.roles.get("name")  # a column "student" may hold ids
        if name is None or not self.header.at(name).lower().startswith("student"):
            return []
        return [] if any(" " in row.at(name) for row in self.rows) else [name]

    def skip_notes(self, column: int) -> None:
        """Leave out a total or a sentence that stands where an id would, around the list."""
        sentences = 2 * sum(" " in row.at(column) for row in self.rows) <= len(self.rows)

        def is_note(row: Row) -> bool:
            first, *rest = filter(None, row.cells)
            if _TOTAL.fullmatch(first) and all(re.fullmatch(r"[\d.,]+", cell) for cell in rest):
                return True
            return sentences and not rest and " " in row.at(column) and "\n" not in first

        listed = [row.number for row in self.rows if not is_note(row)]
        if listed:
            top = 0 if self.headed else listed[0]
            self._skip(lambda row: not top <= row.number <= listed[-1], "a note, not a student")
        if not self.headed:
            first = self.rows[0].at(column)
            self.remarks.append(f"There is no header, so each row is an id, from {first!r} on.")

    def student(self, row: Row, column: int) -> Student:
        """The student in a row, whose id is in that column."""
        name, first, last = (self._get(row, role) for role in ("name", "first", "last"))
        if first and last or not name:
            name = f"{first} {last}".strip()
        elif (first or last) and (first or last) not in name:  # "Name" is the other half
            name = f"{first} {name} {last}".strip()
        other = "" if self.roles.get("student id") == column else self._get(row, "student id")
        return Student(
            id=row.at(column),
            name=name,
            email=self._get(row, "email"),
            login=self._get(row, "login"),
            number=self._get(row, "number") or other,
            section=self._get(row, "section"),
            canvas_id=self._get(row, "canvas_id").removesuffix(".0"),
            moodle_participant=self._participants.get(row.number, ""),
            worksheet_wording=self._wording,
        )

    def _read_worksheet(self, column: int) -> None:
        """The participants' title says nothing: in German it is "ID"."""
        titles = ["" if i == column else title for i, title in enumerate(self.header.cells)]
        self.roles = roles(Row(0, titles)) | {"participant": column}
        for i in range(column + 2, len(titles)):
            cells = [row.at(i) for row in self.rows if row.at(i)]
            if cells and all(map(_EMAIL.fullmatch, cells)):
                self.roles.setdefault("email", i)
                self.roles.setdefault("name", column + 1)  # an anonymous worksheet has neither
                break
        self._participants = participants(self.rows, column)
        if found := wording(self.header, self.rows, column):
            self._wording = found.stored()

    def _get(self, row: Row, role: str) -> str:
        return " ".join(row.at(self.roles[role]).split()) if role in self.roles else ""

    def _is_about_assignments(self, row: Row) -> bool:
        about = ("name", "first", "last", "canvas_id", "number", "login")
        return {self._get(row, role) for role in about} <= {"", "Points Possible"}

    def _is_test_student(self, row: Row) -> bool:
        named = self.student(row, 0).name in ("Student, Test", "Test Student")
        login = self._get(row, "login")  # Canvas makes one up, of 40 hexadecimal digits
        made_up = re.fullmatch(r"[0-9a-f]{40}", login) is not None
        return named and (made_up or not login) and not self._get(row, "number")

    def _check_bare(self, column: int) -> None:
        if 2 * sum(" " in row.at(column) for row in self.rows) > len(self.rows):
            raise CourseError(
                'It has no header, and its rows do not look like ids. Put "id" above the ids, with '
                "commas between any columns."
            )

    def _check_shape(self) -> None:
        for row in self.rows:
            if any(re.search(r"\n.*[,;\t|]", row.at(column)) for column in self.roles.values()):
                raise unclosed(row.number)
            if any(row.cells[len(self.header.cells) :]):
                raise CourseError(
                    f"Row {row.number} has more cells than the header. Give every column a title, "
                    "and put quotation marks around a name with a comma."
                )

    def _skip(self, test: Callable[[Row], bool], why: str) -> None:
        self._remark([row for row in self.rows if test(row)], why)
        self.rows = [row for row in self.rows if not test(row)]

    def _remark(self, rows: list[Row], why: str) -> None:
        if rows:
            shown = [f"{row.number} ({next(filter(None, row.cells))[:30]!r})" for row in rows]
            self.remarks.append(f"Skipped row{'s' * (len(rows) > 1)} {', '.join(shown)}: {why}.")
