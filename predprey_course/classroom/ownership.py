"""Whose each upload is, and how sure that is."""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from enum import IntEnum
from functools import lru_cache
from pathlib import PurePosixPath

from .folder import file_name
from .names import folded, name_parts, same_name, spellings, squashed, words
from .record import Owner, Upload
from .roster_worksheet import Wording
from .student import Student
from .upload_names import PlatformName, is_anonymous, named_by_platform, parse

_NO_ID = "it holds no id, so it goes by the name of its file"
_COPY = re.compile(r"(?: ?\(\d+\))+$")  # a browser's mark on a second download
_CHANCE = re.compile(r".{0,2}|\d{3}|(?:19|20)\d\d")  # may be in any file's name
_GROUP = {"group", "team", "gruppe", "groupe", "equipe", "grupo", "equipo", "gruppo", "groep"}


class Evidence(IntEnum):
    NONE = 0
    WEAK = 1  # the id inside, which a hand-out keeps whoever writes in it, or a name that is no id
    NAME = 2  # the name of the file or of its folder
    SURE = 3  # the platform, or the instructor


@dataclass(frozen=True)
class Claim:
    """An upload with no student is a stray, or else the instructor has set it aside."""

    upload: Upload
    student: Student | None = None
    evidence: Evidence = Evidence.NONE
    note: str = ""

    @property
    def set_aside(self) -> bool:
        return not self.student and self.evidence == Evidence.SURE


def claims(
    name: str, uploads: Sequence[Upload], roster: Sequence[Student], decisions: Sequence[Owner]
) -> list[Claim]:
    """With no roster, the students are whoever the uploads and the decisions name."""
    known = {student.id.casefold(): student for student in roster}
    if roster:
        found = [_on_the_roster(upload, roster, known) for upload in uploads]
    else:
        found = [_with_no_roster(upload, name) for upload in uploads]
        named = [claim.student for claim in found if claim.student]
        ids = [one.student for one in uploads] + [one.student for one in decisions]
        named += map(Student, filter(None, ids))
        for student in sorted(named, key=lambda one: (not one.name, repr(one))):
            known.setdefault(student.id.casefold(), student)
        found = [replace(c, student=c.student and known[c.student.id.casefold()]) for c in found]

    by_content = defaultdict(list)
    for decision in decisions:
        by_content[decision.digest].append(decision)
    found = [_decided(claim, by_content[claim.upload.digest], known) for claim in found]
    return _with_copies(found)


def _on_the_roster(upload: Upload, roster: Sequence[Student], known: dict[str, Student]) -> Claim:
    """The file's name decides if it has one, so that nobody can hand in for another."""
    path = upload.path
    own_zip = "".join(re.split(r"(?i)(\.zip)", path)[:2])
    if named := uploader(own_zip, roster) or uploader(path, roster):
        note = "" if upload.said_student or upload.problem else _NO_ID
        return Claim(upload, named, Evidence.SURE if parse(path) else Evidence.NAME, note)
    if said := known.get(upload.said_student.casefold()):
        if PurePosixPath(path).stem == file_name(said.id):
            return Claim(upload, said, Evidence.NAME)
        return Claim(upload, said, Evidence.WEAK, f"{path} was matched by the id inside it")
    return Claim(upload)


def _with_no_roster(upload: Upload, handout: str) -> Claim:
    if named := named_by_platform(upload.path):
        return Claim(upload, named, Evidence.SURE)
    if upload.said_student:  # which the student has typed
        return Claim(upload, Student(upload.said_student), Evidence.NAME)
    first, *rest = PurePosixPath(upload.path).parts
    student = Student(first if rest else PurePosixPath(first).stem)
    if re.sub(r" ?\(\d+\)", "", student.id) == handout:
        return Claim(upload)
    return Claim(upload, student, Evidence.WEAK, _NO_ID)


def _decided(claim: Claim, decisions: list[Owner], known: dict[str, Student]) -> Claim:
    """A decision is about one file. An equal file that bears a student's name stays theirs."""
    upload = claim.upload
    for decision in reversed(decisions):
        same_file = f"/{decision.path}".endswith(f"/{upload.path}")
        unnamed = claim.evidence < Evidence.NAME and not upload.student
        same_name = PurePosixPath(decision.path).name == PurePosixPath(upload.path).name
        if same_file or (unnamed and (same_name or not upload.problem)):
            return Claim(upload, known.get(decision.student.casefold()), Evidence.SURE)
    earlier = known.get(upload.student.casefold())
    if earlier and earlier != claim.student:
        return Claim(upload, earlier, Evidence.SURE)
    return claim


def _with_copies(found: list[Claim]) -> list[Claim]:
    """A file with no student's name goes to the one student who surely has an equal one."""
    owners = defaultdict(set)
    for claim in found:
        if claim.student and claim.evidence >= Evidence.NAME:
            owners[_sameness(claim.upload)].add(claim.student)
    return [
        Claim(claim.upload, min(students, key=repr), Evidence.WEAK)
        if claim.evidence < Evidence.NAME and len(students := owners[_sameness(claim.upload)]) == 1
        else claim
        for claim in found
    ]


def _sameness(upload: Upload) -> tuple[str, str]:
    """Two students' empty files or PDFs can be alike, so their names must agree too."""
    return upload.digest, PurePosixPath(upload.path).name if upload.problem else ""


def uploader(path: str, students: Sequence[Student]) -> Student | None:
    """Whose upload this is. If a platform named it, the student's part counts for nothing."""
    if upload := parse(path):
        return _directory(students).by_platform(upload)
    return _directory(students).by_own_name(path)


def participant(path: str, student: Student) -> str:
    """The Moodle participant number that an upload's path gives this student, or ""."""
    upload = parse(path)
    if upload and upload.platform == "moodle" and _is_participant(student, upload):
        return upload.user
    return ""


class _Directory:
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

    def by_platform(self, upload: PlatformName) -> Student | None:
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


_cached = lru_cache(maxsize=2)(_Directory)


def _directory(students: Sequence[Student]) -> _Directory:
    """The directory of these students, which is built only once."""
    return _cached(_Class(students))


def _is_participant(student: Student, upload: PlatformName) -> bool:
    """Whether the number in a Moodle name is this student's, and not a group's or a classmate's."""
    known, name = name_parts(student.name), name_parts(upload.name)
    if name & _GROUP and not (known and known < name):  # older zips name the group, then a member
        return False
    if upload.user == student.moodle_participant:
        return _could_be(student, upload)
    return not known or _is_hidden(student, upload) or same_name(student.name, upload.name)


def _could_be(student: Student, upload: PlatformName) -> bool:
    """Moodle puts a group's number where a participant's goes, so the name must not disagree."""
    known = name_parts(student.name)
    return not known or _is_hidden(student, upload) or bool(known & name_parts(upload.name))


def _is_hidden(student: Student, upload: PlatformName) -> bool:
    prefix = Wording.load(student.worksheet_wording).prefix
    return is_anonymous(upload.name) or squashed(words(upload.name)) == squashed(words(prefix))


def _only(students: set[Student]) -> Student | None:
    return next(iter(students)) if len(students) == 1 else None
