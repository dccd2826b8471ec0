"""Events: a random model of whole animals."""

import copy
import re
import reprlib
from collections import defaultdict
from collections.abc import Mapping
from functools import cached_property
from typing import Any, Self

import numpy as np
import sympy as sp

from ._equations.algebra import exactly_zero, standard
from ._equations.lines import beside_values
from ._equations.parser import MAX_LENGTH, Parser, tidy
from ._numbers import Array, is_sequence, show, whole
from .errors import ModelError
from .model import Flow, Model, by_name, check_names, require_model

MAX_KINDS = 50
MAX_ANIMALS = 10**15  # floats count exactly up to here
# Names that readers take in this order, whatever their letter case. So are N1, N2, N3.
_SEQUENCES = ["u v w", "x y z", "a b c", "s e i r", "n p q z", "h p", "prey predator", "prey pred"]
_EXAMPLE = '("b*x*y", {"x": -1})'


class Events:
    """Things that happen to whole animals at random times, each with a rate and a change.

    >>> Events(("a*x", {"x": +1}), ("c*x", {"x": -1}), params={"a": 1.0, "c": 0.5})

    `simulate`, `extinction_times` and the pictures run it. The variables are in the order in which
    the changes first name them. If that is not their usual one, as with y before x, a start must
    be a dictionary.

    Parameters
    ----------
    *events
        Each is a pair: how often it happens in a unit of time, and what it adds to each variable.
    params, labels
        As in `Flow`.
    """

    def __init__(
        self,
        *events: tuple[str, Mapping[str, int]],
        params: Mapping[str, float] | None = None,
        labels: Mapping[str, str] | None = None,
    ) -> None:
        if not 1 <= len(events) <= MAX_KINDS:
            raise ModelError(
                f"A random model needs 1 to {MAX_KINDS} events, such as {_EXAMPLE}, "
                f"not {len(events)}."
            )
        self.kinds = self._events = tuple(map(_checked, events))
        variables = list(dict.fromkeys(name for _, change in self._events for name in change))
        names = list(by_name(params, "params"))
        check_names(variables, names)
        self._rates = tuple(
            Parser(rate, f'The rate "{rate}"', variables, names).parse() for rate, _ in self._events
        )
        self._changes = np.array([[c.get(v, 0) for v in variables] for _, c in self._events], float)
        self._flow = Flow(*map(self._average, variables), params=params, labels=labels)
        if (usual := _usual_order(variables)) != variables:
            self._flow.usual_order = tuple(usual)

    @property
    def variables(self) -> tuple[str, ...]:
        """The names of the variables, in the order of a start."""
        return self._flow.variables

    @property
    def params(self) -> Mapping[str, float]:
        """The parameters' values, read-only."""
        return self._flow.params

    def with_params(self, /, **values: float) -> Self:
        """Return a copy with some parameters changed."""
        changed = copy.copy(self)
        changed._flow = self._flow.with_params(**values)
        return changed

    def mean_field(self) -> Flow:
        """Return the flow that adds up each change times its rate. Large populations follow it."""
        return self._flow

    def _average(self, variable: str) -> str:
        terms = []
        for rate, change in self._events:
            if variable in change:
                count = change[variable]
                factor = "" if abs(count) == 1 else f"{abs(count)}*"
                bracketed = f"({rate})" if re.search("[-+]", rate) else rate
                terms.append(f"{'-' if count < 0 else '+'} {factor}{bracketed}")
        return f"{variable}' = {' '.join(terms).removeprefix('+ ')}"

    def check_start(self, start: Any) -> Array:
        x = self._flow.check_order(start)
        for name, count in zip(self.variables, x, strict=True):
            whole(count, f"The start's {name} counts whole animals, so it", 0, MAX_ANIMALS)
        return x

    @cached_property
    def _careful(self) -> tuple[sp.Expr, ...]:
        """The rates, made exactly zero where only 0/0 or rounding would keep them from it."""
        return tuple(map(exactly_zero, self._rates))

    def _rates_at(self, x: Array) -> Array:
        """The careful rates at one state. An undefined one is NaN or infinite."""
        _, rates = self._flow.forms.others(self._careful)
        with np.errstate(all="ignore"):
            return np.array(rates(x, np.array(self._flow.values)), dtype=float)

    def _refuse_rates(self, x: Array) -> ModelError:
        """The error for a state at which some rate is negative or undefined."""
        rates = self._rates_at(x)
        k = int(np.argmin(np.where(np.isfinite(rates), rates, -np.inf)))
        where = f'The rate "{self._events[k][0]}" is {{}} at {self._state(x)}. '
        if np.isfinite(rates[k]):
            return ModelError(
                where.replace("{}", show(rates[k])) + "Nothing happens less often than never. "
                "Make its negative term an event of its own, or write max(0, ...)."
            )
        return ModelError(where.replace("{}", "undefined") + "Look for a division by zero.")

    def _overdraft(self, before: Array, after: Array) -> str:
        """Say that an event took an animal that was not there."""
        return (
            f"An event would make {self.variables[after.argmin()]} negative, from "
            f"{self._state(before)}. Its rate must be zero when there are too few animals to take."
        )

    def _state(self, x: Array) -> str:
        return ", ".join(f"{name} = {v:.0f}" for name, v in zip(self.variables, x, strict=True))

    def __repr__(self) -> str:
        return f"Events({', '.join(map(repr, self._events))}, params={dict(self.params)})"

    def _repr_latex_(self) -> str:
        rows = []
        for rate, (_, change) in zip(self._rates, self._events, strict=True):
            steps = (rf"{(v := sp.latex(sp.Symbol(n)))} \to {v} {c:+}" for n, c in change.items())
            rows.append(
                r",\; ".join(steps) + rf" &\quad\text{{at rate}}\; {sp.latex(standard(rate))}"
            )
        return beside_values(rows, self.params)


def mean_field(model: Model | Events, seed: Any = None) -> Model:
    """A random model's flow, or any other model itself. Only the first can have a seed."""
    if isinstance(model, Events):
        return model.mean_field()
    require_model(model)
    if seed is not None:
        raise ModelError("Only pp.Events leave anything to chance. Leave out the seed.")
    return model


def _usual_order(variables: list[str]) -> list[str]:
    """The variables, with those that belong to one sequence of names put in its order."""
    ranks: dict[str, dict[str, int]] = defaultdict(dict)
    for name in variables:
        if numbered := re.fullmatch(r"(.*?)_?([0-9]+)", name):
            ranks[numbered[1]][name] = int(numbered[2])
        stem, number = numbered.groups() if numbered else (name, "")
        word = stem.lower() if len(stem) == 1 else stem.lower().removesuffix("s")
        for sequence in _SEQUENCES:
            if word in sequence.split():
                ranks[sequence + number][name] = sequence.split().index(word)
    if "i" not in map(str.lower, variables):  # no epidemic: R and S may be rabbits and sheep
        ranks.pop("s e i r", None)
    for rank in ranks.values():
        ordered = iter(sorted((name for name in variables if name in rank), key=rank.__getitem__))
        variables = [next(ordered) if name in rank else name for name in variables]
    return variables


def _checked(event: Any) -> tuple[str, dict[str, int]]:
    pair = is_sequence(event) and not isinstance(event, Mapping) and len(event) == 2
    if not (pair and isinstance(event[0], str) and isinstance(event[1], Mapping) and event[1]):
        raise ModelError(
            f"Each event is a pair of a rate in quotes and a change, such as {_EXAMPLE}, "
            f"but one is {reprlib.repr(event)}."
        )
    if len(event[0]) > MAX_LENGTH:
        raise ModelError(f"A rate may have {MAX_LENGTH:,} characters. Shorten it.")
    rate = tidy(event[0])
    return rate, {
        name: whole(count, f'The change of {name} at the rate "{rate}"', -(10**6), 10**6)
        for name, count in by_name(event[1], "A change").items()
    }
