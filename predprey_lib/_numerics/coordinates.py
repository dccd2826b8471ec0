"""The coordinates in which a flow is integrated.

If x' = x g, then (ln x)' = g. Following ln x keeps x positive, and as accurate at 1e-83 as at 1.
"""

import numpy as np

from .._numbers import Array
from .system import OnFloats, System

UNDEFINED = (ArithmeticError, ValueError)  # what plain floats raise outside a formula's domain


class Coordinates:
    """A flow in the solver's coordinates z, which hold ln x wherever that is possible."""

    def __init__(self, model: System, start: Array, backward: bool = False) -> None:
        self.model, self.backward = model, backward
        self.values = model.values
        self.work = 0  # evaluations of the model so far, over all runs
        self.roles = roles = tuple(
            "plain" if model.discrete else _role(g, i, start.tolist(), self.values)
            for i, g in enumerate(model.forms.per_capita)
        )
        self.logged = np.array([role == "log" for role in roles])
        # Populations that nothing keeps from crossing zero.
        self.watched = [i for i, role in enumerate(roles) if role == "plain" and model.nonnegative]
        smallest = min((abs(x) for x in start if x), default=1.0)
        self.unit = np.where(self.logged, 1.0, np.where(start == 0, smallest, np.abs(start)))
        forward = model.forms.solver_rates(roles)
        self.rates: OnFloats = (lambda z, p: [-r for r in forward(z, p)]) if backward else forward

    def velocity(self, z: Array) -> Array:
        """Return z', reading a population that is just below zero as zero."""
        state = z.tolist()
        for i in self.watched:
            state[i] = max(state[i], 0.0)
        return np.array(self.rates(state, self.values))

    def encode(self, x: Array) -> Array:
        """Return z for the state x."""
        return np.log(x, out=x.copy(), where=self.logged)

    def decode(self, z: Array) -> Array:
        """Return the states for z, which is one point or has a row for each point."""
        with np.errstate(over="ignore", under="ignore"):
            x = np.exp(z, out=z.copy(), where=self.logged)
        return np.maximum(x, 0.0) if self.watched else x


def _role(per_capita: OnFloats | None, i: int, start: list[float], p: tuple[float, ...]) -> str:
    if per_capita is None or start[i] < 0:
        return "plain"
    # x*(1 - h/x) has the factor x and still crosses zero: its rate per head has no bound.
    try:
        small, smaller = (
            abs(per_capita([*start[:i], shrink * (start[i] or 1), *start[i + 1 :]], p)[0])
            for shrink in (1e-40, 1e-80)
        )
    except UNDEFINED:
        return "plain"
    if smaller > 100 * small:
        return "plain"
    return "log" if start[i] > 0 else "absent"
