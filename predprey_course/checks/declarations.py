"""What an exercise set is made of: its questions, and the numbers that they use."""

import hashlib
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from .checker import Checker


class Params(Mapping[str, float]):
    """A student's numbers, read-only: `given.K` or `given["K"]`."""

    def __init__(self, values: Mapping[str, float]) -> None:
        self.__dict__.update(values)

    def __getitem__(self, name: str) -> float:
        return self.__dict__[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self.__dict__)

    def __len__(self) -> int:
        return len(self.__dict__)

    def __getattr__(self, name: str) -> Any:
        raise AttributeError(f'There is no number "{name}". Your numbers are: {", ".join(self)}.')

    def __setattr__(self, name: str, value: Any) -> None:
        raise AttributeError(
            f"Your numbers are fixed. To try another, use a new name: {name} = ..."
        )

    def __repr__(self) -> str:
        return ", ".join(f"{name} = {value:.12g}" for name, value in self.items())

    def _only(self, names: Iterable[str]) -> "Params":
        return Params({name: self[name] for name in names})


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
    checker: "Checker"
    hints: Sequence[str]
    given: str = ""
    moral: str = ""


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
