"""What an exercise set is made of: its questions, and the values that their numbers may take."""

import hashlib
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field

from .checker import Checker
from .namespace import Params
from .words import Written


@dataclass(frozen=True)
class Question:
    """One question. Its wording is in the set's master, under solutions/.

    id
        A word. Students' notebooks hold it, so it is never renamed.
    hints
        Two or three, from a first push to nearly the whole method.
    given
        The names of the numbers that it uses, with spaces between. Its checker sees no others.
    moral
        What to take away, said after a right answer.
    """

    id: str
    points: int
    checker: Checker
    hints: Sequence[str]
    given: str = ""
    moral: str = ""

    @property
    def rubric(self) -> Mapping[str, int]:
        """What a good answer in words does, with the points for each. Other questions have none."""
        return self.checker.rubric if isinstance(self.checker, Written) else {}

    def numbers(self, of_the_set: Params) -> Params:
        """Those of a student's numbers that this question uses."""
        return Params({name: of_the_set[name] for name in self.given.split()})


@dataclass(frozen=True)
class QuestionSet:
    """The questions in order, and the values that each number may take, the standard one first.

    `sound` says whether a combination of values makes every question well posed.
    """

    questions: Sequence[Question]
    numbers: Mapping[str, Sequence[float]]
    sound: Callable[[Params], bool] = field(default=lambda numbers: True)

    def draw(self, seed: str | None) -> Params:
        """The standard numbers, or those of a seed.

        Saved answers depend on these, so they come from a hash, which no release of Python or
        NumPy can change, and not from a random generator.
        """
        if seed is None:
            return Params({name: values[0] for name, values in self.numbers.items()})
        for attempt in range(1000):
            numbers = Params(
                {name: _pick(f"{seed}/{attempt}/{name}", v) for name, v in self.numbers.items()}
            )
            if self.sound(numbers):
                return numbers
        raise RuntimeError("This set has hardly any sound numbers. Widen its lists of values.")


def _pick(seed: str, values: Sequence[float]) -> float:
    digest = hashlib.sha256(seed.encode(errors="backslashreplace")).digest()
    return values[int.from_bytes(digest) % len(values)]
