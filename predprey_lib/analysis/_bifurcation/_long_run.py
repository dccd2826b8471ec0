"""Where a map's runs end up, for many values of a parameter at once."""

from dataclasses import dataclass

import numpy as np

from ..._checks import Array
from .._jobs import Job
from ._sweep import Sweep

_VALUES, _SETTLING, _MEASURED, _KEPT = 501, 1000, 1500, 120


@dataclass(frozen=True, eq=False, repr=False)
class LongRuns:
    """A map's orbit diagram. All is NaN for a value at which the run turns negative or blows up.

    Attributes
    ----------
    values
        The parameter, evenly spaced.
    states
        The run's last 120 states, indexed by value, step and variable.
    lyapunov
        The largest Lyapunov exponent, over 1,500 steps that follow 1,000 to settle.
    """

    values: Array
    states: Array
    lyapunov: Array

    def __repr__(self) -> str:
        return f"<Long runs at {len(self.values)} values>"


def long_runs(sweep: Sweep, places: Array) -> Job[LongRuns]:
    """Run the map from beside a fixed point. `places` lists those that are known, in rows."""
    swept = np.linspace(*sweep.span, _VALUES)
    starts = []
    for value in swept:
        yield
        starts.append(_beside(sweep, places, value))
    first, second = np.transpose(starts, (1, 2, 0))
    states, growth = yield from _run(sweep, swept, first)
    if (again := np.isnan(growth) & (first != second).any(axis=0)).any():
        states[again], growth[again] = yield from _run(sweep, swept[again], second[:, again])
    return LongRuns(swept, states, growth)


def _run(sweep: Sweep, swept: Array, x: Array) -> Job[tuple[Array, Array]]:
    """The last states and the exponent, from a start in each column."""
    n, values, kept, compiled = len(x), sweep.values(swept), [], sweep.model._compiled
    push, growth = np.sqrt(np.arange(n) + 1.0)[:, None] + 0 * swept, np.zeros(len(swept))
    lowest = x.copy()
    for step in range(-_SETTLING, _MEASURED):
        yield
        if step >= -100:  # by step 0 the push has turned to the direction that grows fastest
            push = (compiled.jacobian(x, values).reshape(n, n, -1) * push).sum(axis=1)
            length = np.abs(push).max(axis=0)
            push = np.where(length > 0, push / length, 1)
            growth += np.log(np.maximum(length, 1e-16)) * (step >= 0)
        x = compiled.right(x, values)
        np.minimum(lowest, x, out=lowest)
        kept += [x] * (step >= _MEASURED - _KEPT)
    states = np.array(kept).transpose(2, 0, 1)
    failed = ~(np.abs(states) < 1e100).all(axis=(1, 2))
    failed |= (lowest < 0).any(axis=0) & sweep.model.nonnegative
    states[failed], growth[failed] = np.nan, np.nan
    return states, growth / _MEASURED


def _beside(sweep: Sweep, places: Array, value: float) -> Array:
    """Two starts, beside the fixed points with the most species: the largest, then the smallest.

    The largest may be a saddle on the edge of the basin, as in Hénon's map.
    """
    if not len(places):
        return np.array([sweep.floors] * 2)
    distance = np.abs(places[:, -1] - value)
    near = distance <= max(0.05 * sweep.reach(value), distance.min())
    x = places[near, :-1]
    size = np.round(np.log(np.abs(x) / sweep.floors + 1).sum(axis=1))
    species = np.count_nonzero(x, axis=1)
    best = [np.lexsort([-distance[near], way * size, species])[-1] for way in (1, -1)]
    return 0.99 * x[best] + 0.003 * sweep.floors
