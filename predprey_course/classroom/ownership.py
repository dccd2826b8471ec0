"""Whose each upload is, and how sure that is."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from enum import IntEnum
from pathlib import PurePosixPath

from . import platforms
from .folder import file_name
from .record import Owner, Upload
from .student import Student
from .upload_names import parse

_NO_ID = "it holds no id, so it goes by the name of its file"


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
    if named := platforms.uploader(own_zip, roster) or platforms.uploader(path, roster):
        note = "" if upload.said_student or upload.problem else _NO_ID
        return Claim(upload, named, Evidence.SURE if parse(path) else Evidence.NAME, note)
    if said := known.get(upload.said_student.casefold()):
        if PurePosixPath(path).stem == file_name(said.id):
            return Claim(upload, said, Evidence.NAME)
        return Claim(upload, said, Evidence.WEAK, f"{path} was matched by the id inside it")
    return Claim(upload)


def _with_no_roster(upload: Upload, handout: str) -> Claim:
    if named := platforms.named_by_platform(upload.path):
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
