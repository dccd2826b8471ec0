"""Where a map's runs end up, for many values of a parameter at once."""

from dataclasses import dataclass

import numpy as np

from .._numbers import Array
from .._numerics.jobs import Job
from .sweep import Sweep

_VALUES, _KEPT = 501, 120
_SETTLING, _GLIMPSE, _MEASURED = 1000, 150, 1500  # steps
_COPIES = 32
_BLOCK = 5  # steps between rescalings of the push, too few for it to overflow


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
        The largest Lyapunov exponent, once the transient is over. In chaos, good to about 0.01.
        NaN if rounding has left the run on an unstable point, as a crash below 1e-308 does.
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
    x, _, growth = yield from _iterate(sweep, swept, x, _SETTLING, _GLIMPSE)
    chaotic, typical = growth.mean(axis=0) > 0.01, np.full(len(swept), np.nan)
    if chaotic.any():
        x[:, chaotic], typical[chaotic] = yield from _with_copies(
            sweep, swept[chaotic], x[:, chaotic]
        )
    x, states, growth = yield from _iterate(sweep, swept, x, 50, _MEASURED)
    whole, late = growth.mean(axis=0), growth[-len(growth) // 3 :].mean(axis=0)
    exponent = np.where((late < 0) & (late < whole - 0.1), late, whole)  # it settled only now
    alike = (exponent > 0.01) & (np.abs(typical - exponent) < 0.1)  # the copies measured it too
    weights = _MEASURED, _COPIES * _GLIMPSE
    exponent[alike] = np.average([exponent[alike], typical[alike]], axis=0, weights=weights)
    # A run that nearly repeats itself, though pushes grow, is still leaving an unstable cycle.
    gaps = [np.abs(states[:, lag:] - states[:, :-lag]).max(axis=(1, 2)) for lag in range(1, 17)]
    leaving = (exponent > 0.002) & (np.min(gaps, axis=0) < 0.01 * np.abs(states).max(axis=(1, 2)))
    if leaving.any():
        nudged = x[:, leaving] * (1 + 1e-4)
        rest = yield from _iterate(sweep, swept[leaving], nudged, 3 * _SETTLING, _MEASURED)
        x[:, leaving], states[leaving], exponent[leaving] = *rest[:2], rest[2].mean(axis=0)
    failed = np.isnan(x).any(axis=0)
    states[failed], exponent[failed] = np.nan, np.nan
    exponent[(np.ptp(states, axis=1) == 0).all(axis=1) & (exponent > 0.01)] = np.nan
    return states, exponent


def _with_copies(sweep: Sweep, swept: Array, x: Array) -> Job[tuple[Array, Array]]:
    """Where runs that look chaotic end up, and the mean exponent of many close copies of each.

    A run may wander for thousands of steps, and then settle. The chance of that is the same at
    every step, so copies side by side do the work of one long run. A copy that has failed, or else
    the calmest, shows where all are going.
    """
    n, count = x.shape
    copies = x[:, :, None] * (1 + 1e-6 * np.random.default_rng(0).random((n, 1, _COPIES)))
    values = np.repeat(swept, _COPIES)
    ends, _, growth = yield from _iterate(sweep, values, copies.reshape(n, -1), 1500, _GLIMPSE)
    exponents = np.where(np.isnan(ends).any(axis=0), -np.inf, growth.mean(axis=0)).reshape(
        count, -1
    )
    calmest = ends.reshape(n, count, -1)[:, np.arange(count), exponents.argmin(axis=1)]
    return calmest, exponents.mean(axis=1)


def _iterate(
    sweep: Sweep, swept: Array, x: Array, unmeasured: int, measured: int
) -> Job[tuple[Array, Array, Array]]:
    """Return the last state (NaN if the run failed), the last few, and rows of a push's growth."""
    n, values, compiled = len(x), sweep.values(swept), sweep.model.forms
    push, lowest = np.sqrt(np.arange(n) + 1.0)[:, None] + 0 * swept, x.copy()
    kept, marks = [], []
    for step in range(-unmeasured, measured):
        yield
        if step >= -50:  # by step 0 the push has turned to the direction that grows fastest
            push = (compiled.jacobian(x, values).reshape(n, n, -1) * push).sum(axis=1)
        x = compiled.right(x, values)
        np.minimum(lowest, x, out=lowest)
        kept += [x] * (step >= measured - _KEPT)
        if step >= -50 and (step + 1) % _BLOCK == 0:
            length = np.abs(push).max(axis=0)
            push = np.where(length > 0, push / length, 1)
            marks += [(length, push, x)] * (step >= -1)
    failed = ~(np.abs(x) < 1e100).all(axis=0) | (lowest < 0).any(axis=0) & sweep.model.nonnegative
    growth = _growth(*map(np.array, zip(*marks, strict=True)))
    return np.where(failed, np.nan, x), np.array(kept).transpose(2, 0, 1), growth


def _growth(lengths: Array, pushes: Array, x: Array) -> Array:
    """The growth of the push for each step, in a row for each block of steps.

    In a population that crashes and recovers, a push is measured as a share of that population.
    Otherwise the depth of a crash at either end would swamp the mean.
    """
    recovers = (x > 1e3 * np.minimum.accumulate(x)).any(axis=0) & (x > 0).all(axis=0)
    units = np.where(recovers, x / x.max(axis=0), 1)
    shares = np.log((np.abs(pushes) / units).max(axis=1))
    return (np.log(np.maximum(lengths[1:], 1e-300)) + np.diff(shares, axis=0)) / _BLOCK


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
