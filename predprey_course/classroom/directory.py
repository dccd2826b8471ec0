"""Find a student by what a file's path says."""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import lru_cache
from pathlib import PurePosixPath

from .names import folded, name_parts, same_name, spellings, squashed, words
from .roster_worksheet import Wording
from .student import Student
from .upload_names import Upload, is_anonymous

_COPY = re.compile(r"(?: ?\(\d+\))+$")  # a browser's mark on a second download
_CHANCE = re.compile(r".{0,2}|\d{3}|(?:19|20)\d\d")  # may be in any file's name
_GROUP = {"group", "team", "gruppe", "groupe", "equipe", "grupo", "equipo", "gruppo", "groep"}


class Directory:
    """A class, indexed by everything that can name one of its students."""

    def __init__(self, students: Iterable[Student]) -> None:
        self._index: dict[tuple[str, ...], set[Student]] = defaultdict(set)
        self._most_words = 0
        for student in students:
            self._index["canvas", student.canvas_id].add(student)
            self._index["moodle", student.moodle_participant].add(student)
            self._index["id", folded(student.id)].add(student)
            for spelling in spellings(student.name):
                self._index["name", spelling].add(student)
            for key in filter(None, (student.id, student.login, student.number, student.email)):
                self._index["key", folded(key)].add(student)
                parts = words(key)
                if not _CHANCE.fullmatch("".join(parts)):
                    self._index["words", *parts].add(student)
                    self._most_words = max(self._most_words, len(parts))

    def by_platform(self, upload: Upload) -> Student | None:
        """The student with the platform's number, or else the only one with that name."""
        student = _only(self._find(upload.platform, upload.user))
        if student and (upload.platform == "canvas" or _could_be(student, upload)):
            return student
        student = _only(self._find("name", squashed(words(upload.name))))
        if student and upload.platform == "canvas" and student.canvas_id:
            return None  # a namesake. Only Moodle's numbers change with the assignment.
        return student

    def by_own_name(self, path: str) -> Student | None:
        """The only student who is named by a folder, by the file's stem, or by words in it."""
        file = PurePosixPath(path)
        stem = _COPY.sub("", file.stem)
        found = self._exactly(file.stem) or self._exactly(stem) or self._within(words(stem))
        return _only(found.union(*map(self._exactly, file.parts[:-1])))

    def _find(self, *key: str) -> set[Student]:
        return self._index.get(key, set()) if key[-1] else set()

    def _exactly(self, text: str) -> set[Student]:
        return self._find("id", folded(text)) or self._find("key", folded(text))

    def _within(self, parts: list[str]) -> set[Student]:
        """Who is named by a run of these words. A run inside a longer one does not count."""
        found: set[Student] = set()
        reached = 0
        for start in range(len(parts)):
            for end in range(min(len(parts), start + self._most_words), max(start, reached), -1):
                if students := self._find("words", *parts[start:end]):
                    found |= students
                    reached = end
                    break
        return found


class _Class(tuple[Student, ...]):
    """A cache key that does not hash every student again for each file."""

    def __hash__(self) -> int:
        return len(self)


_cached = lru_cache(maxsize=2)(Directory)


def directory(students: Sequence[Student]) -> Directory:
    """The directory of these students, which is built only once."""
    return _cached(_Class(students))


def is_participant(student: Student, upload: Upload) -> bool:
    """Whether the number in a Moodle name is this student's, and not a group's or a classmate's."""
    known, name = name_parts(student.name), name_parts(upload.name)
    if name & _GROUP and not (known and known < name):  # older zips name the group, then a member
        return False
    if upload.user == student.moodle_participant:
        return _could_be(student, upload)
    return not known or _is_hidden(student, upload) or same_name(student.name, upload.name)


def _could_be(student: Student, upload: Upload) -> bool:
    """Moodle puts a group's number where a participant's goes, so the name must not disagree."""
    known = name_parts(student.name)
    return not known or _is_hidden(student, upload) or bool(known & name_parts(upload.name))


def _is_hidden(student: Student, upload: Upload) -> bool:
    prefix = Wording.load(student.worksheet_wording).prefix
    return is_anonymous(upload.name) or squashed(words(upload.name)) == squashed(words(prefix))


def _only(students: set[Student]) -> Student | None:
    return next(iter(students)) if len(students) == 1 else None
