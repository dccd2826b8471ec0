"""Events: a random model of whole animals."""

import copy
import math
import re
import reprlib
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping
from functools import cached_property
from itertools import accumulate
from typing import Any, Self

import numpy as np
import sympy as sp

from ._equations.algebra import exactly_zero, standard
from ._equations.lines import beside_values, check_names
from ._equations.parser import MAX_LENGTH, Parser, tidy
from ._numbers import Array, is_sequence, show, whole
from ._numerics.ensemble import State
from ._numerics.system import UNDEFINED
from .errors import ModelError
from .model import Flow, Model, by_name, require_model

MAX_KINDS = 50
MAX_CHANGE = 10**6  # animals in one event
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

    Attributes
    ----------
    kinds
        The events, as they were given.
    changes
        What they add: a row for each kind of event, and a column for each variable.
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
        self.kinds = tuple(map(_checked, events))
        variables = list(dict.fromkeys(name for _, change in self.kinds for name in change))
        names = list(by_name(params, "params"))
        check_names(variables, names)
        self._rates = tuple(
            Parser(rate, f'The rate "{rate}"', variables, names).parse() for rate, _ in self.kinds
        )
        self.changes = np.array([[c.get(v, 0) for v in variables] for _, c in self.kinds], float)
        equations = (_mean_field_equation(variable, self.kinds) for variable in variables)
        self._flow = Flow(*equations, params=params, labels=labels)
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
        changed._flow = self._flow.with_params(**values)  # noqa: SLF001
        return changed

    def mean_field(self) -> Flow:
        """Return the flow that adds up each change times its rate. Large populations follow it."""
        return self._flow

    def check_start(self, start: Any) -> Array:
        """Return a start as an array, if it counts whole animals."""
        x = self._flow.check_order(start)
        for name, count in zip(self.variables, x, strict=True):
            whole(count, f"The start's {name} counts whole animals, so it", 0, MAX_ANIMALS)
        return x

    # What Gillespie's method uses, in `chance.py` and in `_numerics/ensemble.py`.

    def cumulative_rates(self) -> Callable[[list[float]], list[float]]:
        """A function that lays the rates at one state end to end, and gives where each one ends.

        The last end is the total rate. A rate that is negative or undefined is a `ModelError`.
        """
        (quick_rates, _), values = self._flow.forms.others(self._rates), self._flow.values

        def ends_at(state: list[float]) -> list[float]:
            try:
                rates = quick_rates(state, values)
                ends = [*accumulate(rates)]
                if min(rates) >= 0 and ends[-1] < math.inf:
                    return ends
            except UNDEFINED:
                pass
            rates = self._exact_rates_at(state).tolist()
            if min(rates) >= 0 and sum(rates) < math.inf:
                return [*accumulate(rates)]
            raise self.rate_error(state)

        return ends_at

    def array_rates(self) -> tuple[Callable[[Array], list[Any]], bool]:
        """A function that gives each rate at many states, and whether none can be negative.

        Its argument has a row for each variable. It checks nothing, so a rate may be NaN or inf.
        """
        known = {sp.Symbol(name): sp.Dummy(nonnegative=True) for name in self.variables}
        known |= {sp.Symbol(name): sp.Float(value) for name, value in self.params.items()}
        with_values = [standard(rate).xreplace(known) for rate in self._rates]
        safe = [bool(rate.is_polynomial() and rate.is_nonnegative) for rate in with_values]
        choices = zip(safe, self._rates, self._exact_rates, strict=True)
        chosen = tuple(quick if is_safe else exact for is_safe, quick, exact in choices)
        (_, rates), values = self._flow.forms.others(chosen), list(np.array(self._flow.values))
        return lambda states: rates(states, values), all(safe)

    def rate_error(self, state: State) -> ModelError:
        """The error for a state at which some rate is negative or undefined."""
        rates = self._exact_rates_at(state)
        worst = int(np.argmin(np.where(np.isfinite(rates), rates, -np.inf)))
        rate, where = f'The rate "{self.kinds[worst][0]}"', self.describe(state)
        if not np.isfinite(rates[worst]):
            return ModelError(f"{rate} is undefined at {where}. Look for a division by zero.")
        return ModelError(
            f"{rate} is {show(rates[worst])} at {where}. Nothing happens less often than never. "
            "Make its negative term an event of its own, or write max(0, ...)."
        )

    def describe_shortage(self, before: State, after: State) -> str:
        """Say that an event took an animal that was not there."""
        return (
            f"An event would make {self.variables[np.argmin(after)]} negative, from "
            f"{self.describe(before)}. Its rate must be zero when there are too few animals "
            "to take."
        )

    def describe(self, state: State) -> str:
        """A state in words, such as "x = 3, y = 0"."""
        return ", ".join(f"{name} = {n:.0f}" for name, n in zip(self.variables, state, strict=True))

    @cached_property
    def _exact_rates(self) -> tuple[sp.Expr, ...]:
        """The rates, made exactly zero where only 0/0 or rounding would keep them from it."""
        return tuple(map(exactly_zero, self._rates))

    def _exact_rates_at(self, state: State) -> Array:
        _, rates = self._flow.forms.others(self._exact_rates)
        with np.errstate(all="ignore"):
            return np.array(rates(np.array(state), np.array(self._flow.values)), dtype=float)

    def __repr__(self) -> str:
        return f"Events({', '.join(map(repr, self.kinds))}, params={dict(self.params)})"

    def _repr_latex_(self) -> str:
        rows = []
        for rate, (_, change) in zip(self._rates, self.kinds, strict=True):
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


def _mean_field_equation(variable: str, kinds: Iterable[tuple[str, Mapping[str, int]]]) -> str:
    """Multiply each change of a variable by its rate, and add up."""
    terms = []
    for rate, change in kinds:
        if variable in change:
            count = change[variable]
            factor = "" if abs(count) == 1 else f"{abs(count)}*"
            bracketed = f"({rate})" if re.search("[-+]", rate) else rate
            terms.append(f"{'-' if count < 0 else '+'} {factor}{bracketed}")
    return f"{variable}' = {' '.join(terms).removeprefix('+ ')}"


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
        name: whole(count, f'The change of {name} at the rate "{rate}"', -MAX_CHANGE, MAX_CHANGE)
        for name, count in by_name(event[1], "A change").items()
    }
