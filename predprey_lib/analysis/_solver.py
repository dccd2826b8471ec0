"""Integrate a flow: in one quick call if all goes well, and step by step if it does not."""

import warnings
from array import array
from contextlib import suppress
from operator import gt

import numpy as np
from scipy.integrate import odeint

from .._checks import Array, show
from ._coordinates import UNDEFINED, Coordinates
from ._effort import WALL, Ceiling, Effort, Path, TooLong, longest_step
from ._stepping import step_by_step


class _Trouble(Exception):
    """The quick call cannot be trusted."""


class _Stiff(Exception):
    """LSODA is crawling: with errors near rounding it cannot see stiffness. It needs more slack."""


def integrate(
    system: Coordinates, z0: Array, times: Array, effort: Effort, fill: bool = False
) -> Path:
    """Follow z0 from times[0]. With `fill`, add the solver's own steps."""
    # The flow is autonomous, so count from zero: a late first time would cost digits.
    elapsed = times - times[0]
    with warnings.catch_warnings(), np.errstate(all="ignore"):
        warnings.simplefilter("ignore")  # the solvers' status is checked instead
        try:
            path, trials = _at_once(system, z0, elapsed, effort)
            path = _filled(path, trials) if fill else path
        except _Trouble:
            path = step_by_step(system, z0, elapsed, effort, fill)
    t = path.t + times[0]
    if not fill:  # give back the very times that were asked for
        whole = len(t) - (path.stopped is not None)
        t[:whole] = times[:whole]
    end = show(t[-1], 6 if effort.tolerance < 1e-7 else 4)
    return Path(t, path.z, path.stopped and path.stopped.replace("{t}", end))


def _filled(path: Path, trials: Array) -> Path:
    """Add the solver's own steps to a path.

    A step's first trial is its prediction, which LSODA accepts only if that is within a small
    multiple of the tolerance. A step was rejected if the next one ends earlier.
    """
    steps = trials[np.diff(trials[:, 0], prepend=0) != 0]
    later = np.minimum.accumulate(steps[::-1, 0])[::-1]
    steps = steps[:-1][steps[:-1, 0] < np.minimum(later[1:], path.t[-1])]
    t, first = np.unique(np.concatenate([path.t, steps[:, 0]]), return_index=True)
    return Path(t, np.concatenate([path.z, steps[:, 1:]])[first])


def _at_once(system: Coordinates, z0: Array, times: Array, effort: Effort) -> tuple[Path, Array]:
    """Return the path, and a row (t, z) for each point at which the solver tried the model."""
    if system.watched:
        with suppress(_Trouble, TooLong):  # a population that touches zero has no leading digits
            return _lsoda(system, z0, times, effort, deep=True)
    return _lsoda(system, z0, times, effort, deep=False)


def _lsoda(
    system: Coordinates, z0: Array, times: Array, effort: Effort, deep: bool
) -> tuple[Path, Array]:
    rates, values, watched = system.rates, system.values, system.watched
    visited, tried, depth = array("d"), array("d"), effort.below_zero(system)
    ceiling = Ceiling(system, z0)

    def velocity(t: float, z: Array) -> list[float]:
        visited.append(t)
        state = z.tolist()
        tried.fromlist(state)
        try:
            if not len(visited) % 1000:
                if effort.tolerance < 5e-9 and _is_crawling(system, z, visited, times[-1]):
                    raise _Stiff
                _check_pace(visited, times[-1], effort)
            if any(map(gt, state, ceiling.heights)) and ceiling.refuses(state):
                return [WALL] * len(state)
            if not watched or all(state[i] >= 0 for i in watched):
                return rates(state, values)
            result = system.velocity(z)
        except UNDEFINED:
            return [WALL] * len(state)
        if any(z[i] < depth[i] and result[i] < 0 for i in watched):
            raise _Trouble
        return result.tolist()

    options = {"tfirst": True, "full_output": True, "mxstep": 10**9, "tcrit": times[-1:]}
    options |= {"hmax": longest_step(system, times[-1])} | effort.tolerances(system, z0, deep)
    try:
        z, report = odeint(velocity, z0, times, **options)
    except _Stiff:
        return _lsoda(system, z0, times, effort._replace(tolerance=10 * effort.tolerance), deep)
    finally:
        system.work += len(visited)
    succeeded = "successful" in report["message"]
    if not succeeded or not np.isfinite(system.decode(z)).all() or (z < depth)[:, watched].any():
        raise _Trouble
    return Path(times, z), np.column_stack([visited, np.reshape(tried, (-1, len(z0)))])


def _is_crawling(system: Coordinates, z: Array, visited: "array[float]", end: float) -> bool:
    """Whether many steps remain, each only about as long as the model's shortest time scale."""
    step = (visited[-1] - visited[-1000]) / 500
    if len(visited) % 10_000 or end - visited[-1] < 20_000 * step:
        return False
    nudges = 1e-7 * np.maximum(np.abs(z), 1e-6 * system.unit + system.logged)
    slopes = [system.velocity(z + nudge) - system.velocity(z) for nudge in np.diag(nudges)]
    eigenvalues = np.linalg.eigvals(np.transpose(slopes) / nudges)
    return bool(0.3 < step * np.abs(eigenvalues[eigenvalues.real < 0]).max(initial=0) < 5)


def _check_pace(visited: "array[float]", end: float, effort: Effort) -> None:
    count, t = len(visited), visited[-1]
    if t == visited[-100] or (count > 10_000 and abs(t - visited[-10_000]) <= 1e-7 * t):
        raise _Trouble
    if count >= min(effort.evaluations, 150_000):  # enough to judge the pace by
        reachable = t * effort.evaluations / count
        if reachable < end:
            raise TooLong(reachable)
