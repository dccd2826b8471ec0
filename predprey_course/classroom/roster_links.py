"""What a row of a later roster has in common with a student whom the class knows."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from .names import folded, name_parts, same_name
from .student import Student

DETAILS = ("email", "login", "number", "canvas_id")
_NUMBER = re.compile(r"0*([0-9]+)(?:[.,]0+)?")


class Link(NamedTuple):
    """A row and a known student who share an id, a login, a number or an email."""

    row: Student
    known: Student
    value: str  # the best thing that they share, as the row has it
    weak: bool  # they could share it by chance
    renamed: bool  # the names differ, and nothing but that one value says that it is one person
    doubtful: bool  # renamed, with some further sign that they are two people


class _Shared(NamedTuple):
    weak: bool
    value: str
    kinds: set[str]


def canonical(value: str) -> str:
    """What a spreadsheet leaves alone: "007", "7" and "7.0" are alike, and so are "S1" and "s1"."""
    number = _NUMBER.fullmatch(folded(value))
    return number[1] if number else folded(value)


def own_id(student: Student) -> str:
    """The id, unless it only repeats one of the details."""
    details = {folded(getattr(student, kind)) for kind in DETAILS}
    return "" if folded(student.id) in details else student.id


def conflicts(one: Student, other: Student) -> set[str]:
    """The details that both have, and that differ."""
    pairs = {kind: (getattr(one, kind), getattr(other, kind)) for kind in DETAILS}
    return {kind for kind, (a, b) in pairs.items() if a and b and canonical(a) != canonical(b)}


def links(known: Sequence[Student], rows: Sequence[Student]) -> Iterator[Link]:
    old_names = Counter(name_parts(student.name) for student in known)
    new_names = Counter(name_parts(row.name) for row in rows)
    for (row, student), shared in _shared(known, rows).items():
        weak, value, kinds = min(shared, key=lambda one: one.weak)
        differ = conflicts(row, student)
        confirmed = len({canonical(one.value) for one in shared}) > 1 and "canvas_id" not in differ
        confirmed |= any(one.kinds == {"canvas_id"} for one in shared)
        old, new = name_parts(student.name), name_parts(row.name)
        renamed = bool(old and new) and not (confirmed or same_name(row.name, student.name, 1))
        signs = (
            bool(differ),
            old.isdisjoint(new) and "email" not in kinds,
            weak and len(canonical(value)) <= 3,
            # A name has moved between students, as when ids are row numbers.
            new_names[new] <= old_names[new] or new_names[old] >= old_names[old],
        )
        yield Link(row, student, value, weak, renamed, renamed and any(signs))


def _shared(
    known: Sequence[Student], rows: Sequence[Student]
) -> dict[tuple[Student, Student], list[_Shared]]:
    index = defaultdict(list)
    for student in known:
        for kind, value in _keys(student):
            index[canonical(value)].append((student, kind, value))
    holders = Counter(text for one in known for text in {folded(v) for _, v in _keys(one)})
    found = defaultdict(list)
    for row in rows:
        for kind, value in _keys(row):
            for student, old_kind, old in index[canonical(value)]:
                kinds = {kind, old_kind}
                if "canvas_id" in kinds and kinds - {"canvas_id", "id"}:
                    continue  # Canvas's numbers have nothing to do with the institution's
                exact = folded(value) == folded(old)
                same_id = folded(value) == folded(row.id) == folded(student.id)
                loose = canonical(value).isdecimal() and (len(kinds) > 1 or not exact)
                weak = not same_id and (loose or holders[folded(old)] > 1)
                found[row, student].append(_Shared(weak, value, kinds))
    return found


def _keys(student: Student) -> list[tuple[str, str]]:
    """Each value with its kind."""
    keys = [("id", own_id(student)), ("id", student.other_id)]
    keys += [(kind, getattr(student, kind)) for kind in DETAILS]
    return [(kind, value) for kind, value in keys if re.search(r"\w", value) or value == student.id]
