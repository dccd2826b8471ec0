"""How hard the solver works, and what it hands back."""

import math
import operator
import warnings
from array import array
from collections.abc import Sequence
from contextlib import suppress
from operator import gt
from typing import Any, NamedTuple

import numpy as np
from scipy.integrate import DOP853, LSODA, OdeSolver, odeint
from scipy.optimize import brentq

from .._numbers import Array, show, show_point
from .coordinates import UNDEFINED, Coordinates

# The rate reported where the model is undefined. A trial step that lands there is then rejected,
# whereas LSODA would accept a NaN.
WALL = 1e100


class Effort(NamedTuple):
    """The error allowed in a step, and the number of evaluations of the model allowed in a run."""

    tolerance: float
    evaluations: int

    def tolerances(self, system: Coordinates, z0: Array, deep: bool = False) -> dict[str, Any]:
        """SciPy's tolerances, in the model's own units.

        `deep` asks for a population's leading digits however small it gets. An epidemic can sink
        to 1e-40 and come back, although no variable of it is a factor of its own rate.
        """
        floor = np.where(system.logged, 1.0, 1e-6 * system.unit)
        if deep:
            floor[system.watched] = np.where(z0 > 0, 1e-270, 1e-80 * system.unit)[system.watched]
        return {"rtol": self.tolerance, "atol": self.tolerance * floor}

    def below_zero(self, system: Coordinates) -> Array:
        """How far below zero each variable must be for that to be more than the solver's error."""
        return -10 * self.tolerance * system.unit


PRECISE = Effort(1e-12, 5_000_000)  # keeps a thousand cycles closed
PICTURE = Effort(1e-6, 60_000)  # keeps hundreds of cycles closed to within a pixel


def longest_step(system: Coordinates, span: float) -> float:
    """A solver strides through a quiet stretch, and could step over a pulse timed by a clock."""
    return span / 1000 if system.model.forms.has_clock else np.inf


class Path(NamedTuple):
    """Times, the solver's coordinates at each, and why the run ended early if it did."""

    t: Array
    z: Array
    stopped: str | None = None  # with {t} for the time


class TooLong(Exception):
    """The run would need more evaluations than its effort allows."""

    def __init__(self, reachable: float) -> None:
        self.reachable = reachable  # about how long a run the effort does allow


class Ceiling:
    """Turns back a trial step that takes a logarithm far above any value that the run has had.

    After a long, straight climb from a trough, LSODA tries strides that land at e^100 animals. The
    enormous Jacobian that it finds there can make it accept a wrong step as converged.
    """

    def __init__(self, system: Coordinates, z0: Array) -> None:
        self.heights: list[float] = np.where(system.logged, z0 + 1, np.inf).tolist()

    def refuses(self, state: list[float]) -> bool:
        """Whether the state is too high. If it is only a little above, the ceiling rises."""
        if max(map(operator.sub, state, self.heights)) > 3:
            return True
        self.heights = [max(height, z + 0.5) for height, z in zip(self.heights, state, strict=True)]
        return False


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


def step_by_step(system: Coordinates, z0: Array, times: Array, effort: Effort, fill: bool) -> Path:
    """Watch each step for a crossing of zero. Where LSODA fails, DOP853 takes over for a while."""

    ceiling = Ceiling(system, z0)

    def velocity(_: float, z: Array) -> Array:
        with suppress(*UNDEFINED):
            if not ceiling.refuses(z.tolist()) and np.isfinite(rates := system.velocity(z)).all():
                return rates
        return np.full(len(z), WALL)

    for i in system.watched:
        if z0[i] == 0 and _is_falling(system, z0, i):
            return Path(times[:1], z0[None], _crossing(system, z0, i)[1])
    rows = [(0.0, z0)]
    t, z, stopped = 0.0, z0, None
    reached, longest = [0.0], longest_step(system, times[-1])
    method, failed_at, budget = LSODA, -np.inf, effort.evaluations / 12
    while t < times[-1] and not stopped:
        solver = method(
            velocity, t, z, times[-1], max_step=longest, **effort.tolerances(system, z0)
        )
        for _ in range(200 if method is DOP853 else int(budget)):
            if not _advance(solver, system):
                if method is DOP853 and t - failed_at <= 1e-9 * t or budget <= 0:
                    z, stopped = _diagnosis(system, z0, z)
                failed_at, budget = t, budget - 100
                break
            wanted = times[np.searchsorted(times, t, "right") : np.searchsorted(times, solver.t)]
            t, z, stopped = _record(solver, system, effort, wanted, rows)
            if fill or t in times[np.searchsorted(times, t) :][:1]:
                rows.append((t, z))
            reached.append(t)
            budget -= 1
            system.work += 12
            if not stopped and len(reached) > 3000 and t - reached[-3000] <= 1e-7 * t:
                z, stopped = _diagnosis(system, z0, z)
            if stopped or t == times[-1]:
                break
            if budget <= 0:
                raise TooLong(t)
        method = DOP853 if method is LSODA else LSODA
    if stopped:
        rows = [row for row in rows if row[0] < t] + [(t, z)]
    return Path(np.array([row[0] for row in rows]), np.array([row[1] for row in rows]), stopped)


def _advance(solver: OdeSolver, system: Coordinates) -> bool:
    """Take one step, and say whether it got anywhere."""
    before = solver.t
    solver.step()
    moved = solver.status != "failed" and solver.t > before
    return bool(moved and np.isfinite(system.decode(solver.y)).all())


def _record(
    solver: OdeSolver,
    system: Coordinates,
    effort: Effort,
    wanted: Array,
    rows: list[tuple[float, Array]],
) -> tuple[float, Array, str | None]:
    """Add the wanted times of the last step to `rows`. Return the step's end, or a crossing."""
    between = solver.dense_output()
    if len(wanted):
        rows.extend(zip(wanted, between(wanted).T, strict=True))
    crossings = []
    if system.watched:
        probes = solver.t_old + (solver.t - solver.t_old) * np.arange(9) / 8
        z, depth = between(probes), effort.below_zero(system)
        for i in system.watched:
            k = int(np.argmax(z[i] < depth[i]))
            if z[i, k] < depth[i]:
                t = probes[0]
                if z[i, 0] > 0:
                    t = brentq(lambda t, i=i: between(t)[i], t, probes[k], xtol=1e-14 * probes[k])
                if _is_falling(system, between((t + probes[k]) / 2), i):
                    crossings.append((t, i))
    if not crossings:
        return solver.t, solver.y.copy(), None
    t, i = min(crossings)
    return t, *_crossing(system, between(t), i)


def _crossing(system: Coordinates, z: Array, i: int) -> tuple[Array, str]:
    name = system.model.variables[i]
    reason = f"{name} reaches zero at t = {{t}}, and the model would make it negative."
    return np.where(np.arange(len(z)) == i, 0.0, z), reason


def _is_falling(system: Coordinates, z: Array, i: int) -> bool:
    try:
        return bool(system.velocity(z)[i] < 0)
    except UNDEFINED:
        return True


def _diagnosis(system: Coordinates, z0: Array, z: Array) -> tuple[Array, str]:
    """Return the last point of a run that no solver can continue, and the likely reason."""
    start, x = np.abs(system.decode(z0)), system.decode(z)
    growth = np.abs(x) / np.where(start > 0, start, system.unit)
    if growth.max() > 1e6:
        name, size = system.model.variables[growth.argmax()], show(x[growth.argmax()])
        return z, f"{name} blows up: it is {size} at t = {{t}}, and still growing."
    for i in system.watched:
        if growth[i] < 1e-5 and _is_falling(system, z, i):
            return _crossing(system, z, i)
    return z, (
        f"The solver cannot get past {show_point(x)} at t = {{t}}: "
        "the rates there blow up, jump or are undefined."
    )


class _Abandoned(Exception):
    """The runs take more evaluations than they are worth."""


def follow_together(
    system: Coordinates, z: Array, values: Array, times: Array, effort: Effort
) -> Array | None:
    """Follow each row of z, with the parameters in that row of `values`, from the time 0.

    One call of the solver takes the same steps for all of them. So their differences are smooth,
    and far more accurate than its tolerance.

    The result is indexed by time, run and variable. It is None if the runs cannot be followed.
    """
    count, n = z.shape
    with warnings.catch_warnings(), np.errstate(all="ignore"):
        warnings.simplefilter("ignore")  # the solver's status is checked instead
        try:
            method = _iterate if system.model.discrete else _integrate
            rows = method(system, z, values.tolist(), times, effort)
        except (_Abandoned, *UNDEFINED):
            return None
    return rows.reshape(-1, count, n) if np.isfinite(rows).all() else None


def _integrate(
    system: Coordinates, z: Array, values: list[list[float]], times: Array, effort: Effort
) -> Array:
    n, rates, ceiling = z.shape[1], system.rates, Ceiling(system, z[0])
    parts = [(slice(i * n, i * n + n), row) for i, row in enumerate(values)]
    limit = system.work + effort.evaluations

    def velocity(flat: Array, _: float) -> Sequence[float]:
        system.work += 1
        if system.work > limit:
            raise _Abandoned
        state, result = flat.tolist(), []
        if any(map(gt, state, ceiling.heights)) and ceiling.refuses(state[:n]):
            return [WALL] * len(state)
        try:
            for part, row in parts:
                result += rates(state[part], row)
        except UNDEFINED:
            return [WALL] * len(state)
        return result

    options = {"ml": n - 1, "mu": n - 1, "hmax": longest_step(system, times[-1]), "mxstep": 10**9}
    atol = np.tile(effort.tolerances(system, z[0])["atol"], len(z))
    rows, report = odeint(
        velocity, z.ravel(), times, rtol=effort.tolerance, atol=atol, full_output=True, **options
    )
    return rows if "successful" in report["message"] else rows * math.nan


def _iterate(
    system: Coordinates, z: Array, values: list[list[float]], times: Array, effort: Effort
) -> Array:
    step, states, rows = system.model.forms.step, z.tolist(), [z.tolist()]
    for gap in np.diff(times).astype(int):
        for _ in range(gap):
            states = list(map(step, states, values))
        rows.append(states)
    system.work += int(times[-1])
    return np.array(rows, dtype=float)
