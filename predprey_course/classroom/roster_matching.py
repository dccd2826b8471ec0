"""Match a later roster to a class, so that nobody is enrolled twice and no two people merge.

A name never makes a match, because a namesake would inherit another person's marks.
"""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import asdict, replace

from .._errors import CourseError
from .names import folded, name_parts, same_name
from .roster_links import DETAILS, Link, canonical, conflicts, links, own_id
from .student import Student

_OWN_COLUMN = 'add a column "Class id" with everybody\'s id, and give --id-column "Class id"'


def match_roster(
    known: Sequence[Student], new: Sequence[Student]
) -> tuple[list[Student], list[str]]:
    """The new roster's students under the ids that the class knows, and remarks on the matches.

    `known` is everybody who was ever on a roster. Of two with one id, the later counts.
    """
    known = list({student.id: student for student in known}.values())
    if not known or not new:
        return list(new), []
    found = _credible(list(links(known, new)))
    _check_common(known, new, found)
    _check_doubts(found)
    _check_unique(found)
    matched = {link.row: link.known for link in found}
    joiners = [row for row in new if row not in matched]
    _check_free(known, joiners)
    staying = set(matched.values())
    namesakes = _namesakes([student for student in known if student not in staying], joiners)
    students = [_merged(row, matched[row]) if row in matched else row for row in new]
    return students, [*_remarks(found, joiners), *namesakes]


def _credible(found: list[Link]) -> list[Link]:
    """Drop the links that a better one explains as chance."""

    def merit(link: Link) -> tuple[bool, bool]:
        return not link.renamed, not link.weak

    best: dict[tuple[str, Student], tuple[bool, bool]] = {}
    for link in found:
        for end in ("row", link.row), ("known", link.known):
            best[end] = max(merit(link), best.get(end, (False, False)))

    def credible(link: Link) -> bool:
        if folded(link.row.id) == folded(link.known.id):
            return True
        strangers = name_parts(link.row.name).isdisjoint(name_parts(link.known.name))
        if link.weak and link.renamed and strangers:
            return False
        return merit(link) == best["row", link.row] == best["known", link.known]

    return list(filter(credible, found))


def _check_common(known: Sequence[Student], new: Sequence[Student], found: list[Link]) -> None:
    if not found:
        raise CourseError(
            f"This roster has {_few([_who(row) for row in new])}, and the class has "
            f"{_few([_who(student) for student in known])}. They share no id, login, number or "
            "email. If they are the same people, choose the column of the class's ids with "
            "--id-column NAME, and add one if there is none. To add students, give the whole "
            "class's list. For another class, give --class a new folder."
        )


def _check_doubts(found: list[Link]) -> None:
    doubts = [
        f'"{link.value}" was {_who(link.known)} and is now {_who(link.row)}'
        for link in found
        if link.doubtful
    ]
    if doubts:
        raise CourseError(
            f"These may be different people: {_few(doubts, '; ')}. If the ids are row numbers, "
            "choose a lasting column, such as the email, with --id-column NAME, or give each "
            "student their old id again. Give a new student an id and details that nobody has "
            "had. If it is one person, write the old name after the new one in the roster, "
            "for this run."
        )


def _check_unique(found: list[Link]) -> None:
    by_row, by_known = defaultdict(list), defaultdict(list)
    for link in found:
        by_row[link.row].append(f'{_who(link.known)} by "{link.value}"')
        by_known[link.known].append(f'{_who(link.row)} by "{link.value}"')
    for row, fits in by_row.items():
        if len(fits) > 1:
            raise CourseError(
                f"The roster's {_who(row)} fits several students of the class: {_few(fits)}. "
                "Give that row the id of the one who is meant, and correct or empty any cell that "
                "is another's. If the ids are row numbers, choose a lasting column with "
                "--id-column NAME."
            )
    for student, fits in by_known.items():
        if len(fits) > 1:
            raise CourseError(
                f"Several rows of the roster fit {_who(student)}: {_few(fits)}. Keep one row for "
                "that student. In a row that is somebody else's, correct the value that fits."
            )


def _check_free(known: Sequence[Student], joiners: list[Student]) -> None:
    taken = {folded(student.id): student for student in known}
    for row in joiners:
        if holder := taken.get(folded(row.id)):
            raise CourseError(
                f"The roster's {_who(row)} is new, but that id belongs to {_who(holder)}. Give "
                "the new student another id, or choose another column with --id-column NAME."
            )


def _namesakes(absent: list[Student], joiners: list[Student]) -> list[str]:
    """Stop at a new id with an absent student's name, unless a detail tells the two apart."""
    remarks, doubts = [], []
    for row in joiners:
        for student in (one for one in absent if same_name(one.name, row.name)):
            telling = conflicts(row, student) - {"login"}
            if row.id == row.email:  # then a change of address looks just like a new student
                telling -= {"email"}
            if telling:
                remarks.append(f"{_who(row)} is taken to be a namesake of {_who(student)}.")
            else:
                doubts.append(f"{_who(row)} is new, and {_who(student)} is gone")
    if doubts:
        raise CourseError(
            f"Only a name links these students: {_few(doubts, '; ')}. If it is one person, put "
            f"the old id in the roster. To keep the other cells as they are, {_OWN_COLUMN}. If "
            "they are two, list both for this run."
        )
    return remarks


def _merged(row: Student, known: Student) -> Student:
    """The row under its known id, with what it lacks and what a spreadsheet took from it."""
    old = {key: value for key, value in asdict(known).items() if not key.startswith("moodle_")}
    details = {key: getattr(row, key) or value for key, value in old.items()}
    for kind in DETAILS:
        value = details[kind]
        if value and canonical(value).isdecimal():
            forms = [value, old[kind], *([] if kind == "canvas_id" else [known.id])]
            alike = (form for form in forms if canonical(form) == canonical(value))
            details[kind] = max(alike, key=lambda form: (form.isdecimal(), len(form)))
    if own_id(row) and canonical(row.id) != canonical(known.id):
        details["other_id"] = row.id
    return replace(row, **details | {"id": known.id})


def _remarks(found: list[Link], joiners: list[Student]) -> list[str]:
    respelled, crossed, renamed = [], [], []
    for row, known, value, *_ in found:
        if canonical(row.id) != canonical(known.id):
            crossed.append(f'{row.id} is {known.id} (both have "{value}")')
        elif row.id != known.id:
            respelled.append(f"{row.id} is {known.id}")
        if row.name and known.name and not same_name(row.name, known.name, 1):
            renamed.append(f"{known.id} is now {row.name}")
    lists = {
        "Ids kept, despite case or zeros": respelled,
        "Ids kept, matched by another column": crossed,
        "New names": renamed,
        "New to the class": [row.id for row in joiners],
    }
    return [f"{title}: {_few(items)}." for title, items in lists.items() if items]


def _who(student: Student) -> str:
    details = ", ".join(
        text for text in (student.name, student.email) if text and text != student.id
    )
    return f"{student.id} ({details})" if details else student.id


def _few(items: list[str], between: str = ", ") -> str:
    return between.join(items[:3]) + (f" and {len(items) - 3} more" if len(items) > 3 else "")
