"""The events of a random model: their rates as checked functions, and their variables' order."""

import math
import re
from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from functools import lru_cache
from itertools import accumulate
from typing import Any

import numpy as np
import sympy as sp

from .._numbers import Array, show
from .._numerics.ensemble import State
from .._numerics.system import UNDEFINED
from ..errors import ModelError
from .algebra import exactly_zero, standard
from .compiled import Compiled

# Names that readers take in this order, whatever their letter case. So are N1, N2, N3.
_SEQUENCES = ["u v w", "x y z", "a b c", "s e i r", "n p q z", "h p", "prey predator", "prey pred"]

_exact = lru_cache(maxsize=256)(exactly_zero)  # far slower than a short run


class EventRates:
    """What Gillespie's method needs of a random model, for one run or for many.

    Attributes
    ----------
    changes
        What the events add: a row for each kind of event, and a column for each variable.
    """

    def __init__(
        self,
        kinds: Sequence[tuple[str, Mapping[str, int]]],
        formulas: tuple[sp.Expr, ...],
        forms: Compiled,
        variables: tuple[str, ...],
        params: Mapping[str, float],
    ) -> None:
        self.kinds, self.variables, self.params = kinds, variables, params
        self.changes = np.array([[c.get(v, 0) for v in variables] for _, c in kinds], float)
        self._formulas, self._compile, self._values = formulas, forms.others, [*params.values()]

    def end_to_end(self) -> Callable[[list[float]], list[float]]:
        """A function that lays the rates at one state end to end, and gives where each one ends.

        The last end is the total rate. A rate that is negative or undefined is a `ModelError`.
        """
        (quick_rates, _), values = self._compile(self._formulas), self._values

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

    def on_arrays(self) -> tuple[Callable[[Array], list[Any]], bool]:
        """A function that gives each rate at many states, and whether none can be negative.

        Its argument has a row for each variable. It checks nothing, so a rate may be NaN or inf.
        """
        known = {sp.Symbol(name): sp.Dummy(nonnegative=True) for name in self.variables}
        known |= {sp.Symbol(name): sp.Float(value) for name, value in self.params.items()}
        with_values = [standard(rate).xreplace(known) for rate in self._formulas]
        safe = [bool(rate.is_polynomial() and rate.is_nonnegative) for rate in with_values]
        choices = zip(self._formulas, safe, strict=True)
        _, rates = self._compile(tuple(f if is_safe else _exact(f) for f, is_safe in choices))
        values = list(np.array(self._values))  # NumPy's floats, which divide by zero and go on
        return lambda states: rates(states, values), all(safe)

    def rate_error(self, state: State) -> ModelError:
        """The error for a state at which some rate is negative or undefined."""
        rates = self._exact_rates_at(state)
        worst = int(np.argmin(np.where(np.isfinite(rates), rates, -np.inf)))
        rate, where = f'The rate "{self.kinds[worst][0]}"', self._describe(state)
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
            f"{self._describe(before)}. Its rate must be zero when there are too few animals "
            "to take."
        )

    def describe_cap(self, state: State, t: float, cap: int) -> str:
        """Say that a run was cut short."""
        return (
            f"It reached the cap of {cap:,} events at t = {show(t)}, with {self._describe(state)}. "
            "End it sooner, or use the mean field."
        )

    def _describe(self, state: State) -> str:
        """A state in words, such as "x = 3, y = 0"."""
        return ", ".join(f"{name} = {n:.0f}" for name, n in zip(self.variables, state, strict=True))

    def _exact_rates_at(self, state: State) -> Array:
        """The rates, made exactly zero where only 0/0 or rounding would keep them from it."""
        _, rates = self._compile(tuple(map(_exact, self._formulas)))
        with np.errstate(all="ignore"):
            return np.array(rates(np.array(state), np.array(self._values)), dtype=float)


def usual_order(variables: list[str]) -> list[str]:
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
