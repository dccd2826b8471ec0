"""A model with one parameter set free. A place is a state with that parameter's value appended."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from .._numbers import Array, Range
from .._numerics.eigenvalues import Eigenvalues
from ..model import Model


@dataclass(frozen=True)
class Sweep:
    """`floors` holds, for each variable, a size below which its changes hardly count.

    A branch that passes `ceilings` is taken to be on its way to infinity.
    """

    model: Model
    name: str
    span: Range
    box: Array
    floors: Array
    ceilings: Array

    def at(self, value: float) -> Model:
        return self.model.with_params(**{self.name: value})

    def values(self, swept: Array) -> Array:
        """All the parameters, with a column for each value of the free one."""
        values = np.repeat(np.array(self.model.values)[:, None], len(swept), axis=1)
        values[list(self.model.params).index(self.name)] = swept
        return values

    def reach(self, value: Any) -> Any:
        """A large change of the parameter. It shrinks near zero, for a range like (0.01, 100)."""
        low, high = self.span
        nearest = min(abs(low), abs(high)) if low * high > 0 else np.inf
        return np.minimum((high - low) / 3, abs(value) + min((high - low) / 100, nearest))

    def scale(self, place: Array) -> Array:
        """A large change of each entry of a place, so that distances are free of units."""
        return np.append(np.abs(place[:-1]) + self.floors, self.reach(place[-1]))

    def jacobians(self, places: Array) -> Array:
        """The model's Jacobian at each row of places."""
        n, values = places.shape[1] - 1, self.values(places[:, -1])
        return self.model.forms.jacobian(places.T[:-1], values).T.reshape(-1, n, n)

    def growth(self, eigenvalues: Eigenvalues) -> Array:
        """For each eigenvalue, a number that is positive if it makes a push grow."""
        return np.abs(eigenvalues) - 1 if self.model.discrete else eigenvalues.real
