"""What Canvas and Moodle give, and what they take back. docs/platforms.md has the sources."""

from collections import Counter
from collections.abc import Sequence

from .._errors import CourseError
from .directory import directory, is_participant
from .roster_worksheet import Wording
from .student import Student
from .upload_names import parse

Marks = Sequence[tuple[Student, float]]
Rows = list[list[str | float]]


def uploader(path: str, students: Sequence[Student]) -> Student | None:
    """Whose upload this is. If a platform named it, the student's part counts for nothing."""
    if upload := parse(path):
        return directory(students).by_platform(upload)
    return directory(students).by_own_name(path)


def named_by_platform(path: str) -> Student | None:
    """The student that a platform's path describes, for a class with no roster."""
    upload = parse(path)
    if upload is None or not (upload.user or upload.alias):
        return None
    if upload.alias:
        return Student(f"canvas-anon-{upload.alias}")
    if upload.platform == "canvas":
        return Student(f"canvas-{upload.user}", upload.name, canvas_id=upload.user)
    return Student(f"moodle-{upload.user}", upload.name, moodle_participant=upload.user)


def is_late(path: str) -> bool:
    """Whether Canvas marked the upload as late. Moodle's names do not say."""
    upload = parse(path)
    return upload is not None and upload.late


def upload_number(path: str) -> int:
    """Canvas's id of the uploaded file, which rises with time, or else 0."""
    upload = parse(path)
    return upload.attachment if upload else 0


def participant(path: str, student: Student) -> str:
    """The Moodle participant number that an upload's path gives this student, or ""."""
    upload = parse(path)
    if upload and upload.platform == "moodle" and is_participant(student, upload):
        return upload.user
    return ""


def feedback_name(platform: str, student: Student) -> str | None:
    """The name of a student's feedback.html in a zip that the platform takes back, if any.

    Canvas has none: it gives each returned file the name of the student's upload, so a web page
    would arrive as a notebook that does not open.
    """
    number = student.moodle_participant
    if platform != "moodle" or not number:
        return None
    return f"Participant_{number}_assignsubmission_file_feedback.html"  # only the number is read


def import_table(
    platform: str, assignment: str, points: float, marks: Marks
) -> tuple[Rows, list[str]]:
    """The rows that a platform imports for these finished marks, and remarks on how to."""
    if platform not in ("canvas", "moodle"):
        raise CourseError(f'"{platform}" is not a known platform. Choose canvas or moodle.')
    rows, remarks = (_canvas if platform == "canvas" else _moodle)(assignment, points, marks)
    return rows, remarks if marks else ["No mark is finished, so there is nothing to import yet."]


def _canvas(assignment: str, points: float, marks: Marks) -> tuple[Rows, list[str]]:
    rows: Rows = [
        ["Student", "ID", "SIS User ID", "SIS Login ID", "Section", assignment],
        ["Points Possible", "", "", "", "", points],
    ]
    guessed = 0
    for student, mark in marks:
        number, login = student.number, student.login
        if not (student.canvas_id or number or login):
            # Never under ID, where a small number could be Canvas's own for another student.
            number = student.id
            login = student.email if student.email and student.id.isdecimal() else student.id
            guessed += 1
        name = student.name or student.id
        rows.append([name, student.canvas_id, number, login, student.section, mark])
    remarks = [
        f"In Canvas, see that the assignment is published and out of {points:g}: the import sets "
        "the points only of one that it creates. While an assignment is anonymous and its grades "
        "are not all posted, the import ignores its marks.",
        f'Then choose Grades, Import. If no assignment is called "{assignment}", Canvas asks '
        "which one you mean.",
    ]
    if guessed:
        remarks.append(
            f"The roster has no Canvas id for {guessed} of {len(marks)} students, so their own ids "
            "stand as SIS User ID and SIS Login ID. Canvas asks about any that it cannot match."
        )
    return rows, remarks


def _moodle(assignment: str, points: float, marks: Marks) -> tuple[Rows, list[str]]:
    students, grades = [student for student, _ in marks], [mark for _, mark in marks]
    known = {
        "Email address": [student.email for student in students],
        "ID number": [student.number for student in students],
        "Username": [student.login for student in students],
    }
    # Only full columns: one row with a blank key stops a gradebook import.
    keys = {title: cells for title, cells in known.items() if all(cells)}
    columns: dict[str, Sequence[str | float]] = {"Full name": [s.name for s in students]}
    numbers = Counter(student.moodle_participant for student in students)
    # A number that several students share is a group's.
    unnumbered = [
        s.id for s in students if numbers[s.moodle_participant] > 1 or not s.moodle_participant
    ]
    if students and not unnumbered:
        stored = next(filter(None, (student.worksheet_wording for student in students)), "")
        wording = Wording.load(stored)
        identifiers = [wording.prefix + student.moodle_participant for student in students]
        columns = {wording.identifier: identifiers, **columns, **keys, wording.grade: grades}
        columns[wording.modified] = [""] * len(marks)
        remarks = _worksheet_route(points, wording, 0 in grades)
        if keys:
            remarks.append(f"Failing that, {_gradebook_route(next(iter(keys)), wording.grade)}")
    else:
        remarks = [f"In Moodle, see that the grade item is out of {points:g}."]
        if not keys:
            ids = [student.id for student in students]
            emails = all("@" in id for id in ids)
            keys = dict.fromkeys(["Email address"] if emails else ["Username", "ID number"], ids)
            remarks.append(
                "The roster has no email address, ID number or username for every student, so the "
                f"ids stand as {' and '.join(keys)}. One that Moodle does not know stops the "
                "import."
            )
        columns |= keys
        title = f"{assignment} (mark)" if assignment in columns else assignment
        columns[title] = grades
        who = ", ".join(unnumbered[:3]) + (" and others" if len(unnumbered) > 3 else "")
        remarks += [
            f"Then {_gradebook_route(next(iter(keys)), title)}",
            f"A grading worksheet locks nothing, but needs a participant number for {who}. "
            "Those come from the assignment's zip, or its worksheet given to assign as --roster.",
        ]
    return [list(columns), *map(list, zip(*columns.values(), strict=True))], remarks


def _worksheet_route(points: float, wording: Wording, zeros: bool) -> list[str]:
    english = wording.modified == Wording().modified
    language = "English" if english else f'the language that has "{wording.modified}"'
    remarks = [
        f'In this set\'s Moodle assignment, turn on "Offline grading worksheet", and see that the '
        f"maximum grade is {points:g}. Moodle must be set to {language} for the upload.",
        'Then choose "Upload grading worksheet", and allow it to update records that were '
        "modified more recently.",
    ]
    return remarks + ["Check the marks of 0 afterward: some versions skip them."] * zeros


def _gradebook_route(key: str, title: str) -> str:
    return (
        f'choose Grades, Import. Map from "{key}" to the same field, and "{title}" to the grade '
        "item. That overrides an assignment's grades, which locks grading in the assignment until "
        "you clear each override."
    )
