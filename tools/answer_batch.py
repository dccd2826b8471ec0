"""Measure the self-checks on a batch of answers: `python -m tools.answer_batch [FILE]`.

A batch is a text file such as tests/answers.txt:

    [02_harvested closure]
    + 7.68 ;; "7.68 months" ;; 12*(1 - (1 - given.f)*given.a/given.E)
    - 4.32 ;; "7.68 days"

A heading names a set and a question, and may add a variant, as in `[02_harvested closure 7]`.
A line that starts with + holds right answers, and one that starts with - wrong ones, with ` ;; `
between them. Each is a Python expression, which is run: a function is a lambda. It may use np, sp,
pd, pp, math, Fraction, Decimal, reduce and given, and any other name is a SymPy symbol.
"""

import builtins
import contextlib
import io
import math
import re
import sys
from collections.abc import Iterator
from decimal import Decimal
from fractions import Fraction
from functools import reduce
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
import sympy as sp

import predprey_lib as pp
from predprey_course import questions

BATCH = Path(__file__).parents[1] / "tests" / "answers.txt"
_NAMES = {"np": np, "sp": sp, "pd": pd, "pp": pp, "math": math}
_NAMES |= {tool.__name__: tool for tool in (Fraction, Decimal, reduce)}


class Answer(NamedTuple):
    set: str
    question: str
    variant: str | None
    is_right: bool
    code: str

    def __str__(self) -> str:
        return f"{self.set} {self.question}: {'+' if self.is_right else '-'} {self.code}"

    def value(self) -> Any:
        given = questions(self.set, self.variant).params
        try:
            code = compile(self.code, "<answer>", "eval")
            free = [name for name in code.co_names if not hasattr(builtins, name)]
            return eval(code, {name: sp.Symbol(name) for name in free} | _NAMES | {"given": given})
        except Exception as error:
            raise ValueError(f"{self}\nPython cannot work that out: {error!r}") from None

    def feedback(self) -> Any:
        with contextlib.redirect_stdout(io.StringIO()):
            return questions(self.set, self.variant).check(self.question, self.value())


def read(path: Path = BATCH) -> Iterator[Answer]:
    heading = None
    for number, line in enumerate(path.read_text(encoding="utf-8").splitlines(), 1):
        if found := re.fullmatch(r"\[(\w+) (\w+)(?: (\S+))?\]", line.strip()):
            heading = found
        elif heading and line.startswith(("+", "-")):
            for code in line[1:].split(" ;; "):
                yield Answer(heading[1], heading[2], heading[3], line[0] == "+", code.strip())
        elif line.strip() and not line.startswith("#"):
            raise ValueError(f"Line {number} of {path} is not [SET QUESTION], or + or - below one.")


def measure(path: Path = BATCH) -> tuple[float, float]:
    """Print each wrong verdict. Give the shares of right answers refused and wrong ones passed."""
    errors: dict[bool, list[bool]] = {True: [], False: []}
    for answer in read(path):
        feedback = answer.feedback()
        errors[answer.is_right].append(bool(feedback) != answer.is_right)
        if errors[answer.is_right][-1]:
            print(f"{answer}\n    {feedback}")
    rates = []
    for is_right, what in ((True, "right answers refused"), (False, "wrong answers accepted")):
        found = errors[is_right]
        rates.append(sum(found) / max(len(found), 1))
        print(f"{sum(found)} of {len(found)} {what} ({rates[-1]:.1%})")
    return rates[0], rates[1]


if __name__ == "__main__":
    try:
        measure(*map(Path, sys.argv[1:2]))
    except (OSError, ValueError) as error:
        sys.exit(str(error))
