"""cycle: a flow's periodic orbit, found by following ever longer runs."""

from typing import Any

import numpy as np

from ._numbers import Array, show, show_point
from ._numerics.coordinates import UNDEFINED, Coordinates
from ._numerics.integrate import Path, TooLong
from ._numerics.measures import Cycle, jacobians, measure
from ._numerics.newton import holding
from ._numerics.shooting import Loop, close, loops, trace
from .errors import AnalysisError, ModelError
from .model import Model, require_model


def cycle(model: Model, start: Any) -> Cycle:
    """Find the periodic orbit through `start`, or else the one that the run from it settles on.

    Failing both, and with two variables, find the unstable cycle that the run came from.

    Raises
    ------
    AnalysisError
        If there is no such cycle. The message says what the run does instead.
    """
    require_model(model)
    if model.discrete:
        raise ModelError("cycle is for flows. For a map, look at the last rows of a long run.")
    x = model.check_start(start)
    model(x)  # refuses a start where the model is undefined
    if len(x) == 1:
        raise AnalysisError("There is no cycle: a flow of one variable can never turn back.")
    with np.errstate(all="ignore"):
        if holding(model, x[None]).all():
            raise AnalysisError(
                f"There is no cycle through {show_point(x)}: it is an equilibrium, so the run "
                "never moves. Start beside it."
            )
        found = _search(Coordinates(model, x), x)
        if isinstance(found, str) and len(x) == 2:
            past = _search(Coordinates(model, x, backward=True), x)
            found = found if isinstance(past, str) else past
    if isinstance(found, str):
        raise AnalysisError(f"No cycle was found from {show_point(x)}. {found}")
    return found


def _search(system: Coordinates, x: Array) -> Cycle | str:
    """Return the cycle that the run from x leads to, or say what the run does instead."""
    try:
        return _ever_longer(system, x)
    except TooLong:
        return (
            "The run keeps turning without repeating: it is irregular, or it settles very slowly. "
            "Plot a long run to see which, and try again from its end."
        )
    except UNDEFINED:
        return "The run leaves the range in which the model can be computed."


def _ever_longer(system: Coordinates, x: Array) -> Cycle | str:
    z = system.encode(x)
    slopes = np.nan_to_num(jacobians(system, z[None])[0], posinf=0, neginf=0)
    pace = max(
        np.abs(np.linalg.eigvals(slopes)).max(), np.abs(system.velocity(z) / system.unit).max()
    )
    span, peak = 10 / (pace or 1), x
    for _ in range(60):
        path = trace(system, z, span)
        if found := _through_start(system, path):
            return found
        if path.stopped:
            return path.stopped
        half = np.searchsorted(path.t, span / 2)
        late = Path(path.t[half:] - path.t[half], path.z[half:])
        peak = np.maximum(peak, np.abs(system.decode(path.z)).max(axis=0))
        if found := _settled_on(system, late) or _among_survivors(system, late, peak):
            return found
        if (rest := _resting_point(system, late)) is not None:
            return (
                f"The run settles at {show_point(np.where(np.abs(rest) > 1e-6 * peak, rest, 0))}."
            )
        if np.abs(path.z[-1, system.logged]).max(initial=0) > 1e6:
            break
        span *= 2
    end = system.decode(path.z[-1])
    if (np.abs(end - system.decode(late.z[0])) > 1e-3 * peak).any():
        return f"The run drifts away, to {show_point(end)} by t = {show(path.t[-1])}."
    return f"The run settles at {show_point(np.where(np.abs(end) > 1e-9 * peak, end, 0))}."


def _resting_point(system: Coordinates, path: Path) -> Array | None:
    """The attracting equilibrium that a path keeps close to, if there is one."""
    z = path.z[-1]
    slopes = jacobians(system, z[None])[0] * (-1 if system.backward else 1)
    if not np.isfinite(slopes).all() or np.linalg.eigvals(slopes).real.max() >= 0:
        return None
    center = z - np.linalg.pinv(slopes, rcond=0) @ system.velocity(z)
    near = 1e-3 * np.where(system.logged, 1, np.abs(z) + 1e-4 * system.unit)
    return system.decode(center) if (np.abs(path.z - center) < near).all() else None


def _through_start(system: Coordinates, path: Path) -> Cycle | None:
    for loop in loops(system, path):
        if loop.closes(1e-8):
            found = measure(system, loop)
            return None if _is_faint_spiral(system, loop, found) else found
        if loop.closes(1e-5):  # on an isolated cycle, to as many digits as people type
            closed = close(system, loop)
            if closed and loop._replace(gap=closed.z - loop.z).closes(1e-5):
                return measure(system, closed)
    return None


def _settled_on(system: Coordinates, path: Path) -> Cycle | None:
    def still_repeats(loop: Loop) -> bool:  # a chaotic run comes back close only by chance
        earlier = [np.interp(path.t[-1] - loop.period, path.t, column) for column in path.z.T]
        return len(loop.z) == 2 or loop._replace(gap=path.z[-1] - earlier).closes(0.05)

    nearly = [loop for loop in loops(system, path) if loop.closes(0.02)]
    loop = next((loop for loop in nearly if loop.closes(1e-8)), None)
    if loop:
        found = measure(system, close(system, loop) or loop)
        return None if _is_faint_spiral(system, loop, found) else found
    for loop in list(filter(still_repeats, nearly))[: len(path.z[0]) - 1]:
        if closed := close(system, loop):
            # Newton's method finds cycles that the run is leaving as readily as its destination.
            offset, scale = loop.z - closed.z, loop.extent + 1e4 * loop.noise
            nearing = np.linalg.norm((offset + loop.gap) / scale) < np.linalg.norm(offset / scale)
            found = measure(system, closed)
            if nearing and (abs(found.multiplier) < 1) != system.backward:
                return found
    return None


def _among_survivors(system: Coordinates, path: Path, peak: Array) -> Cycle | None:
    """Look for a cycle without the species that are dying out, whose logarithms never repeat."""
    states = system.decode(path.z)
    dying = system.logged & (states.max(axis=0) < 1e-9 * peak)
    if not dying.any() or (~dying).sum() < 2:
        return None
    x = np.where(dying, 0.0, states[0])
    try:
        rest = Coordinates(system.model, x)
        found = _settled_on(rest, trace(rest, rest.encode(x), path.t[-1]))
    except (*UNDEFINED, TooLong):
        return None
    return found if found and abs(found.multiplier) < 1 + 1e-6 else None


def _is_faint_spiral(system: Coordinates, loop: Loop, found: Cycle) -> bool:
    """At a Hopf point, a tiny orbit misses itself by less than the solver can see. Magnify it."""
    size = (loop.extent / system.unit).max()
    if size > 0.005 or abs(found.multiplier - 1) > 1e-5:
        return False
    center = system.encode(found.mean)
    wider = trace(system, center + (loop.z - center) * 0.02 / size, 1.5 * loop.period)
    return any(other.closes(0.01) and not other.closes(1e-7) for other in loops(system, wider))
