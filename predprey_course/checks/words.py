"""Checkers for a choice among options, and for an answer in the student's own words."""

import re
from collections.abc import Mapping
from numbers import Real
from typing import Any

import numpy as np
import sympy as sp

from .checker import Checker, NotYet, Unanswered, brief
from .namespace import Params

_LEAD_IN = "the my i think choose pick it s is final correct answer option choice letter record"
_HEDGES = {"or", "not", "no", "never", "wrong", "false", "maybe", "either", "neither", "except"}


class Choice(Checker):
    """One option, in lowercase. `mistakes` gives the reason against every other option.

    `wording` gives each option as the question has it, so that an answer may quote it.
    """

    def __init__(
        self, right: str, mistakes: Mapping[str, str], *, wording: Mapping[str, str] | None = None
    ) -> None:
        super().__init__(right, mistakes)
        self.options = {right, *mistakes}
        self.wording = {option: _words(text) for option, text in (wording or {}).items()}

    def wanted(self, numbers: Params) -> str:
        options = ", ".join(f'"{option}"' for option in sorted(self.options))
        return f"one of {options}, in its quotes"

    def read(self, answer: Any, numbers: Params) -> str:
        chosen = answer.tolist() if isinstance(answer, np.ndarray) else answer
        if isinstance(chosen, list | tuple | set) and len(chosen) == 1:
            (chosen,) = chosen
        if isinstance(chosen, str | sp.Symbol) and (option := self._option(str(chosen).lower())):
            return option
        raise NotYet(f"Answer with {self.wanted(numbers)}. You gave {brief(answer)}.")

    def _option(self, text: str) -> str | None:
        for option, words in self.wording.items():
            if _words(text) == words:
                return option
        lead_in = "|".join(_LEAD_IN.split())
        found = re.fullmatch(rf"\W*+(?:(?:{lead_in})\W++)*+(\w+)(\W*)(.*)", text, re.DOTALL)
        if not found or found[1] not in self.options:
            return None
        option, mark, rest = found[1], found[2].strip(), _words(found[3])
        if re.fullmatch("(is (right|correct|true|possible|the answer))?", " ".join(rest)):
            return option
        set_off = re.fullmatch(r"[-–—.,:;=()\]*\"' ]+", mark) or rest[0] in ("because", "since")
        return option if set_off and self._agrees(rest, option) else None

    def _agrees(self, words: list[str], option: str) -> bool:
        """Whether the words after a letter stand by it, and neither name nor quote another."""
        if not self.wording or words[0] == "and" or max(map(len, words)) < 4:
            return False
        if " ".join(words) in " ".join(self.wording[option]):
            return True
        if any(" ".join(words) in " ".join(other) for other in self.wording.values()):
            return False
        text = re.sub(r"(?<!and )\ba (?!(?:too|as|also|is|and)\b)", "", " ".join(words))  # article
        hedges = _HEDGES.difference(self.wording[option]) | self.options - {option}
        if hedges.intersection(text.split()):
            return False
        telling = {word for word in words if len(word) > 3}
        shared = {one: len(telling.intersection(own)) for one, own in self.wording.items()}
        return shared[option] == max(shared.values())


def _words(text: str) -> list[str]:
    return re.findall(r"[^\W_]+", text.lower())


class Written(Checker):
    """An answer in words, which students mark for themselves.

    `rubric` maps each thing that a good answer does to the points that it earns.
    """

    def __init__(self, rubric: Mapping[str, int]) -> None:
        super().__init__(sum(rubric.values()), {})
        self.rubric = rubric

    def judge(self, answer: Any, numbers: Params) -> None:
        if answer is ...:
            raise Unanswered(
                "Write your answer in the text cell, and then ask for the rubric. "
                f"Replace the dots with {self.wanted(numbers)}."
            )
        super().judge(answer, numbers)

    def wanted(self, numbers: Params) -> str:
        return f"the points that you earn by the rubric, from 0 to {self.right}"

    def read(self, answer: Any, numbers: Params) -> Any:
        if isinstance(answer, bool) or not isinstance(answer, Real):
            raise NotYet(
                "No program can judge your words, so you mark them yourself. "
                f"Give {self.wanted(numbers)}, and not {brief(answer)}."
            )
        if not (answer <= self.right and not answer < 0):
            raise NotYet(f"Give {self.wanted(numbers)}, and not {brief(answer)}.")
        return answer

    def diagnose(self, got: Any, want: Any, numbers: Params) -> str:
        return (
            f"You gave yourself {float(got):g} of {want}. "
            "Add what is missing, in your own words, and mark it again."
        )
