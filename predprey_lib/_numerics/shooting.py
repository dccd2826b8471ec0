"""Find a closed orbit as a fixed point of the map that follows the flow once around."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np
from scipy.linalg import null_space
from scipy.optimize import brentq

from .._numbers import Array
from .coordinates import UNDEFINED, Coordinates
from .integrate import Effort, Path, TooLong, integrate

EFFORT = Effort(1e-12, 600_000)
_MAX_WORK = 1_000_000  # evaluations of the model, over all the runs of one search


class Loop(NamedTuple):
    """An orbit that leaves z and is back near it after `period`, having missed it by `gap`."""

    z: Array
    period: float
    gap: Array
    extent: Array  # how far each coordinate ranges on the way
    noise: Array  # how far the solver's error alone could move it

    def closes(self, share: float) -> bool:
        return bool((np.abs(self.gap) <= share * self.extent + self.noise).all())


def trace(system: Coordinates, z: Array, span: float) -> Path:
    """Follow z for the time `span`, with enough rows to show every turn."""
    if system.work > _MAX_WORK:
        raise TooLong(0)
    return integrate(system, z, np.linspace(0, span, 201), EFFORT, fill=True)


def crossing(
    system: Coordinates, path: Path, k: int, level: Callable[[Array], float]
) -> tuple[float, Array]:
    """Return when and where `level` is zero, between the rows k and k + 1 of a path."""

    def after(t: float) -> Array:
        return integrate(system, path.z[k], np.array([0, t]), EFFORT).z[-1] if t else path.z[k]

    t = path.t[k + 1] - path.t[k]
    before, beyond = level(path.z[k]), level(after(t))
    if before * beyond < 0:
        t = brentq(lambda t: level(after(t)), 0, t, xtol=1e-12 * t)
    elif abs(before) < abs(beyond):
        t = 0
    return path.t[k] + t, after(t)


def loops(system: Coordinates, path: Path, normal: Array | None = None) -> Iterator[Loop]:
    """Yield the path's returns to a plane through its first point, if they pass near that point."""
    z = path.z[0]
    noise = 1e-10 * np.maximum(system.unit, np.abs(z))
    if normal is None:
        normal = system.velocity(z) / (np.ptp(path.z, axis=0) + 1e4 * noise) ** 2
    height = (path.z - z) @ normal
    for k in np.flatnonzero((height[:-1] < 0) & (height[1:] >= 0))[:16]:
        extent = np.ptp(path.z[: k + 2], axis=0)
        near = 0.2 * extent + np.abs(path.z[k + 1] - path.z[k]) + noise
        if (extent > 1e4 * noise).any() and (np.abs(path.z[k] - z) <= near).all():
            period, end = crossing(system, path, k, lambda point: (point - z) @ normal)
            yield Loop(z, period, end - z, extent, noise)


def close(system: Coordinates, loop: Loop) -> Loop | None:
    """Move a loop's first point by Newton's method until the loop closes, or give None."""
    scale = loop.extent + 1e4 * loop.noise
    direction = system.velocity(loop.z) / scale
    moving = np.flatnonzero((loop.extent > 0) | system.logged)
    plane = np.zeros((len(scale), len(moving) - 1))
    plane[moving] = null_space(direction[None, moving])

    def once_around(z: Array, period: float) -> Loop:
        found = loops(system, trace(system, z, 1.3 * period), direction / scale)
        return min(found, key=lambda other: abs(other.period - period))

    try:
        for _ in range(12):
            probes = [once_around(loop.z + 1e-5 * scale * way, loop.period) for way in plane.T]
            slopes = np.array([(probe.gap - loop.gap) / scale / 1e-5 for probe in probes]).T
            step = plane @ np.linalg.lstsq(slopes, -loop.gap / scale, rcond=1e-6)[0]
            if np.abs(step).max() > 1:
                return None
            loop = once_around(loop.z + scale * step, loop.period)
            if (loop.extent / scale).max() < 0.03:  # shrinking onto an equilibrium
                return None
            if np.abs(step).max() < 1e-6 and loop.closes(1e-8):
                return loop
    except (*UNDEFINED, TooLong):  # a trial point is undefined or never returns
        pass
    return None
