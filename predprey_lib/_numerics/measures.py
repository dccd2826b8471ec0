"""A closed orbit's period, averages, extremes and stability."""

from dataclasses import dataclass

import numpy as np
from scipy.linalg import expm

from .._numbers import Array, show
from ..trajectories import Trajectory
from .coordinates import Coordinates
from .integrate import Path, integrate
from .sampling import even_rows
from .shooting import EFFORT, Loop, crossing, loops, trace


@dataclass(frozen=True, eq=False, repr=False)
class Cycle:
    """A periodic orbit.

    Attributes
    ----------
    mean, minimum, maximum
        For each variable: its average over one period, and its extremes.
    multiplier
        The factor by which a small push off the cycle grows in one turn: below 1 in size if the
        cycle is stable, 1 if it is neutral. It can be complex with three or more variables.
    orbit
        One turn, as a run with evenly spaced rows.
    """

    period: float
    mean: Array
    minimum: Array
    maximum: Array
    multiplier: float | complex
    orbit: Trajectory

    def __repr__(self) -> str:
        columns = (self.orbit.model.variables, self.minimum, self.maximum, self.mean)
        lines = [
            f"  {name} from {show(low, 5)} to {show(high, 5)}, mean {show(mean, 5)}"
            for name, low, high, mean in zip(*columns, strict=True)
        ]
        head = f"Cycle of period {show(self.period, 6)}, multiplier {self.multiplier:.5g}"
        return "\n".join([head, *lines])


def measure(system: Coordinates, loop: Loop) -> Cycle:
    """Measure a loop that closes."""
    # A run that zigzags onto a cycle can close after two turns before it does after one.
    shorter = loops(system, trace(system, loop.z, 0.6 * loop.period))
    period = next((other.period for other in shorter if other.closes(1e-6)), loop.period)
    path = trace(system, loop.z, period)
    # Gauss's rule on each row's interval gives the averages.
    nodes, weights = np.polynomial.legendre.leggauss(4)
    widths = np.diff(path.t)[:, None]
    times, index = np.unique(path.t[:-1, None] + widths * (nodes + 1) / 2, return_inverse=True)
    z = integrate(system, loop.z, np.append(0, times), EFFORT).z[1:][index.ravel()]
    weights = (widths * weights / 2).ravel()
    extremes = np.array([_extremes(system, path, i) for i in range(len(loop.z))]).T
    turn, _ = even_rows(system, loop.z, period, EFFORT)
    return Cycle(
        period=float(period),
        mean=weights @ system.decode(z) / period,
        minimum=system.decode(extremes[0]),
        maximum=system.decode(extremes[1]),
        multiplier=_multiplier(system, loop, path, z, weights),
        orbit=Trajectory(
            system.model, turn.t, system.decode(turn.z)[:: -1 if system.backward else 1]
        ),
    )


def _extremes(system: Coordinates, path: Path, i: int) -> tuple[float, float]:
    values = list(path.z[:, i])
    if np.ptp(values) > 1e-9 * system.unit[i]:
        rising = np.array([system.velocity(z)[i] > 0 for z in path.z])
        for k in np.flatnonzero(rising[:-1] != rising[1:])[:100]:
            values.append(crossing(system, path, k, lambda z: system.velocity(z)[i])[1][i])
    return min(values), max(values)


def jacobians(system: Coordinates, z: Array) -> Array:
    """The Jacobian of the forward flow in the solver's coordinates, at each row of z."""
    x, n = system.decode(z), z.shape[1]
    stretch = np.where(system.logged, x, 1.0)
    slopes = system.model.jacobians(x.T)
    per_head = np.where(system.logged, system.model.rhs(x.T).T / stretch, 0.0)
    return slopes * stretch[:, None, :] / stretch[:, :, None] - per_head[:, :, None] * np.eye(n)


def _multiplier(
    system: Coordinates, loop: Loop, path: Path, z: Array, weights: Array
) -> float | complex:
    """The multiplier, from the Jacobians at Gauss's points z, four to an interval."""
    n = len(loop.z)
    if n == 2:  # Liouville's formula
        slopes = system.model.jacobians(system.decode(z).T)
        return float(np.exp(weights @ (slopes[:, 0, 0] + slopes[:, 1, 1])))
    scale = np.where(loop.extent > 0, loop.extent + 1e4 * loop.noise, system.unit)
    pieces = jacobians(system, z) * scale / scale[:, None] * weights[:, None, None]
    pieces = pieces.reshape(-1, 4, n, n)
    # Two exponentials carry a small push across each interval, to fourth order even if it is stiff.
    nodes, _ = np.polynomial.legendre.leggauss(4)
    half, tilt = pieces.sum(axis=1) / 2, np.einsum("k,ikab->iab", nodes, pieces)
    around = np.eye(n)
    for across, end in zip(expm(half + tilt) @ expm(half - tilt), path.z[1:], strict=True):
        along = system.velocity(end) / scale  # a push along the orbit has the trivial multiplier
        around = across @ around
        around -= np.outer(along, along @ around) / (along @ along)
    largest = complex(max(np.linalg.eigvals(around), key=abs))
    return largest if abs(largest.imag) > 1e-6 * abs(largest) else largest.real
