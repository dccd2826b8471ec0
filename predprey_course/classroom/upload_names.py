"""The names that Canvas and Moodle give to the files in a zip of submissions.

docs/platforms.md lists the forms, and their sources.
"""

import re
from typing import NamedTuple

from .names import squashed, words
from .student import Student

_MOODLE = re.compile(  # the zip turns the star of "Teilnehmer*in" into an underscore
    r"(?P<name>Teilnehmer_in|[^_]+)(?:_(?P<user>[0-9]+))?_+assignsubmission_[a-z]+(?:_.*)?"
)
_ANONYMOUS = re.compile("participante?|partecipante|deelnemer|teilnehmer(?:in)?")
_CANVAS = re.compile(
    r"""(?: (?P<hidden_late>LATE_)? anon_(?P<alias>[0-9A-Za-z]{5})
          | (?P<name>[-\w\x80-\U0010ffff]*?) (?P<late>_LATE|_late)? _(?P<user>[1-9][0-9]*)
        ) _(?: (?P<attachment>[1-9][0-9]{0,19})_.+ | (?:text|link)\.html )""",
    re.VERBOSE | re.DOTALL,
)
_DATE = re.compile(r"20\d\d_\d\d?_\d\d?(?!\d)|\d\d?_\d\d?_20\d\d(?!\d)")


class PlatformName(NamedTuple):
    """What a platform says of a file. The part that its student named is left out."""

    platform: str
    name: str  # of a student or a group. Canvas squashes it: "Last, First" is "lastfirst".
    user: str  # Canvas's user id, or Moodle's participant number
    alias: str = ""  # stands for both of those in Canvas's anonymous grading
    late: bool = False
    attachment: int = 0


def parse(path: str) -> PlatformName | None:
    """Read the outermost part of a path that a platform named. A student named all within it."""
    parts = path.split("/")
    for depth, part in enumerate(parts, 1):
        if found := _MOODLE.fullmatch(part):
            return PlatformName("moodle", found["name"], found["user"] or "")
        # Canvas makes no folders, so "math_101_2_fall/" is somebody's own.
        if (depth == len(parts) or part.lower().endswith(".zip")) and (upload := _canvas(part)):
            return upload
    return None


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


def is_anonymous(name: str) -> bool:
    """Whether this is Moodle's word for a participant, in a language that is known here."""
    return _ANONYMOUS.fullmatch(squashed(words(name))) is not None


def _canvas(file: str) -> PlatformName | None:
    found = _CANVAS.fullmatch(file)
    if not found:
        return None
    name = found["name"] or ""
    if name != name.lower() or (found["user"] and _DATE.match(file, found.start("user"))):
        return None
    return PlatformName(
        "canvas",
        name,
        found["user"] or "",
        alias=found["alias"] or "",
        late=bool(found["late"] or found["hidden_late"]),
        attachment=int(found["attachment"] or 0),
    )
