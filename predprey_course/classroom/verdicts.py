"""What the grader knows of the course's questions. No process that runs a notebook imports this."""

from functools import lru_cache
from typing import Any, NamedTuple

from .. import sets
from ..checks import functions
from ..checks.checker import Checker, NotYet, Unanswered
from ..checks.namespace import Params
from ..checks.numbers import Number
from ..checks.shapes import TOO_MANY
from ..checks.trials import Recording
from .sandbox.transport import TooLarge, as_text, pack, unpack

RIGHT, BLANK, WRONG = "right", "blank", "wrong"
MISTAKE, UNREADABLE, WAITING = "known mistake", "unreadable", "by hand"
NOT_ANSWERED, NOT_READ = "Not answered.", "The answer could not be read."


class Verdict(NamedTuple):
    state: str
    message: str  # for the student
    given: str = ""  # the answer in short
    reading: Any = None  # of numbers, packed, for `fits`
    cut_off: bool = False  # a limit was broken, and the message says which


def load_sets() -> None:
    """For a judge, which cannot read them once it is confined."""
    for name in sets.names():
        _load(name)


_load = lru_cache(sets.load)


@lru_cache(maxsize=256)
def question(name: str, word: str, variant: int | None) -> tuple[Checker, Params]:
    """A question's checker, and the numbers that it has in a variant."""
    found = next(one for one in _load(name).questions if one.id == word)
    return found.checker, found.numbers(numbers(name, variant))


@lru_cache(maxsize=4096)
def numbers(name: str, variant: int | None) -> Params:
    return _load(name).draw(None if variant is None else f"{name}/{variant}")


def outline(name: str, variant: int | None) -> dict[str, Any]:
    """All that a notebook is told of a set: its numbers, and which of them each question uses."""
    try:
        given = {one.id: one.given.split() for one in _load(name).questions}
    except ValueError as error:
        return {"error": str(error)}
    return {"numbers": dict(numbers(name, variant)), "given": given}


@lru_cache(maxsize=256)
def trials(name: str, word: str, variant: int | None) -> Any:
    """What `pack_answer` needs to try a function, or None if the question asks for none."""
    checker, given = question(name, word, variant)
    if isinstance(checker, functions.Function):
        return [functions.SECONDS, pack(list(checker.inputs(given)))]
    return None


def judge(packed: Any, name: str, word: str, variant: int | None) -> Verdict:
    """Judge what a student's process has sent. That can take forever: call `Runner.judge`."""
    checker, given = question(name, word, variant)
    try:
        answer = unpack(packed)
        text = "a function" if isinstance(answer, Recording) else as_text(answer)
        return _judge(checker, answer, given, text)
    except TooLarge:
        return Verdict(UNREADABLE, TOO_MANY)
    except Exception:  # no honest answer has such a form
        return Verdict(UNREADABLE, NOT_READ)


def _judge(checker: Checker, answer: Any, given: Params, text: str) -> Verdict:
    try:
        reading = checker.take(answer, given)
    except Unanswered:
        return Verdict(BLANK, NOT_ANSWERED)
    except NotYet as refusal:
        return Verdict(UNREADABLE, str(refusal), text)
    try:
        checker.compare(answer, reading, given)
    except NotYet as nudge:
        state = MISTAKE if str(nudge) in checker.mistakes.values() else WRONG
        return Verdict(
            state, str(nudge), text, pack(reading) if isinstance(checker, Number) else None
        )
    return Verdict(RIGHT, "Right.", text)


def fits(reading: Any, name: str, word: str, variant: int | None) -> bool:
    """Whether the reading of a wrong number is the right one for another variant."""
    checker, want = _right_reading(name, word, variant)
    return checker.same(unpack(reading), want)


@lru_cache(maxsize=16384)
def _right_reading(name: str, word: str, variant: int | None) -> tuple[Checker, Any]:
    checker, given = question(name, word, variant)
    return checker, checker.read(checker.example(checker.right, given), given)
