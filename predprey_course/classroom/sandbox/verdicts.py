"""Judge an answer by the course's checkers. No process that runs a notebook imports this."""

from functools import lru_cache
from typing import Any, NamedTuple

from ... import sets
from ...checks import functions
from ...checks.checker import Checker, NotYet, Unanswered
from ...checks.namespace import Params
from ...checks.numbers import Number
from ...checks.shapes import TOO_MANY
from ...checks.trials import Recording
from .transport import TooLarge, as_text, pack, unpack

RIGHT, BLANK, WRONG = "right", "blank", "wrong"
MISTAKE, UNREADABLE, WAITING = "known mistake", "unreadable", "by hand"
NOT_ANSWERED, NOT_READ = "Not answered.", "The answer could not be read."


class Verdict(NamedTuple):
    state: str
    message: str  # for the student
    given: str = ""  # the answer in short
    reading: Any = None  # of numbers, packed, for `fits`
    cut_off: bool = False  # a limit was broken, and the message says which


def judge(packed: Any, name: str, word: str, variant: int | None) -> Verdict:
    """Judge what a student's process has sent. That can take forever: call `Runner.judge`."""
    checker, given = _question(name, word, variant)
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


def load_sets() -> None:
    """For a judge, which cannot read them once it is confined."""
    for name in sets.names():
        sets.load(name)


def _question(name: str, word: str, variant: int | None) -> tuple[Checker, Params]:
    return sets.questions_of(name)[word].checker, sets.given(name, word, variant)


def outline(name: str, variant: int | None) -> dict[str, Any]:
    """All that a notebook is told of a set: its numbers, and which of them each question uses."""
    try:
        given = {one.id: one.given.split() for one in sets.load(name).questions}
    except ValueError as error:
        return {"error": str(error)}
    return {"numbers": dict(sets.numbers(name, variant)), "given": given}


@lru_cache(maxsize=256)
def trials(name: str, word: str, variant: int | None) -> Any:
    """What `pack_answer` needs to try a function, or None if the question asks for none."""
    checker, given = _question(name, word, variant)
    if isinstance(checker, functions.Function):
        return [functions.SECONDS, pack(list(checker.inputs(given)))]
    return None


def fits(reading: Any, name: str, word: str, variant: int | None) -> bool:
    """Whether the reading of a wrong number is the right one for another variant."""
    checker, want = _right_reading(name, word, variant)
    return checker.same(unpack(reading), want)


@lru_cache(maxsize=16384)
def _right_reading(name: str, word: str, variant: int | None) -> tuple[Checker, Any]:
    checker, given = _question(name, word, variant)
    return checker, checker.read(checker.example(checker.right, given), given)
