"""Choose the times at which a run gets its rows.

A solver's own steps crowd where the run is quick, so their mean is no average over time. A table
needs evenly spaced rows. A picture needs few rows, with no visible chord between any two.
"""

import math

import numpy as np
from numpy.typing import NDArray
from scipy.interpolate import CubicSpline

from .._numbers import Array
from .coordinates import Coordinates
from .integrate import Effort, Path, integrate

MIN_INTERVALS = 1000
MAX_INTERVALS = 1000 * 2**10
CHORD = 0.002  # the share of a variable's range by which a chord may miss the run: under a pixel


def intervals(wanted: float) -> int:
    """A number of even intervals that is at least `wanted`, up to the limit, and halves evenly."""
    share = min(max(wanted, MIN_INTERVALS), MAX_INTERVALS) / MIN_INTERVALS
    return MIN_INTERVALS * 2 ** math.ceil(math.log2(share))


def even_rows(system: Coordinates, z0: Array, span: float, effort: Effort) -> tuple[Path, Path]:
    """Follow z0, with the fewest evenly spaced rows that look smooth. Return that path twice.

    If the limit on rows leaves chords, the second path has the solver's steps as well.
    """
    # Rows cost far less than solving again does, so begin with plenty.
    count, end = intervals(min(10 * span * _pace(system, z0), MAX_INTERVALS / 4)), span
    for _ in range(6):
        times = np.unique(np.append(np.linspace(0, end, count + 1)[:-1], span))
        path = integrate(system, z0, times, effort, fill=True)
        rows = np.append(path.t.searchsorted(times[times < path.t[-1]]), len(path.t) - 1)
        x = system.decode(path.z)
        miss = _miss(path, x, rows)
        if len(rows) > 1 and not math.isclose(path.t[-1], end, rel_tol=1e-9):
            count, end = MIN_INTERVALS, path.t[-1]  # it ends early: spread the rows up to there
        elif miss > CHORD and count < MAX_INTERVALS:
            count = intervals(1.5 * count * math.sqrt(miss / CHORD))
        else:
            break
    while len(rows) % 2 and len(rows) > 2 * MIN_INTERVALS and _miss(path, x, rows[::2]) <= CHORD:
        rows = rows[::2]
    even = Path(path.t[rows], path.z[rows], path.stopped)
    return even, path if miss > CHORD else even


def census_times(t: Array, x: Array) -> Array:
    """Even times for a run that jumps to x[k] at t[k], enough for their mean to be the run's."""
    busy = t[-2] if len(t) > 2 else np.inf
    count = intervals(len(t) * t[-1] / busy)  # about one for each event, while there are any
    total = np.diff(t) @ x[:-1]
    while True:
        times = np.unique(np.linspace(0, t[-1], count + 1))
        mean = x[np.searchsorted(t, times, "right") - 1].mean(axis=0)
        if count == MAX_INTERVALS or np.allclose(mean * t[-1], total, rtol=CHORD, atol=0):
            return times
        count *= 2


def drawn_rows(system: Coordinates, z0: Array, times: Array, effort: Effort, zoom: float) -> Path:
    """Follow z0, with rows wherever it bends, for a picture that is magnified by `zoom`."""
    effort = effort._replace(tolerance=effort.tolerance / zoom)
    path = integrate(system, z0, times, effort, fill=True)
    # Across a tiny interval the slope is the solver's noise, so drop the row that ends one.
    h = np.diff(path.t)
    kept = np.ones(len(path.t), dtype=bool)
    kept[2:-1] = h[1:-1] > 0.05 * np.minimum(h[:-2], h[2:])
    t, z = path.t[kept], path.z[kept]
    misses = _chords(t, system.decode(z)) * min(zoom, 100) / CHORD
    if not (misses > 1).any():
        return path
    parts = np.ceil(np.sqrt(misses).clip(1, 30)).astype(int)
    finer = np.unique(np.interp(np.arange(parts.sum() + 1), np.append(0, parts.cumsum()), t))
    size = np.abs(z).max(axis=0) + 1  # or the spline of a run that blows up would overflow
    return Path(finer, CubicSpline(t / t[-1], z / size)(finer / t[-1]) * size, path.stopped)


def _pace(system: Coordinates, z0: Array) -> float:
    """The size of the Jacobian's largest eigenvalue at the start."""
    slopes = system.model.jacobians(system.decode(z0))
    slopes = np.nan_to_num(slopes, posinf=0, neginf=0)
    return float(np.abs(np.linalg.eigvals(slopes)).max())


def _miss(path: Path, x: Array, rows: NDArray[np.intp]) -> float:
    """How far chords between some rows of a path miss the run, as a share of its ranges."""
    if path.stopped:  # no spacing is fine enough for the last instant of a blow-up
        rows = rows[:-1]
    if len(rows) < 3:
        return 0.0
    skipped = np.ones(rows[-1], dtype=bool)
    skipped[rows[:-1]] = False
    k, worst = np.flatnonzero(skipped), 0.0
    with np.errstate(all="ignore"):
        for column in (x / _ranges(x)).T:
            kept = column[rows]
            gaps = np.abs(np.interp(path.t[k], path.t[rows], kept) - column[k])
            worst = max(worst, gaps.max(initial=0), np.abs(np.diff(kept, 2)).max() / 8)
    return worst


def _chords(t: Array, x: Array) -> Array:
    """For each interval of uneven rows, about how far its chord misses the run."""
    if len(t) < 3:
        return np.zeros(len(t) - 1)
    with np.errstate(all="ignore"):
        h = np.diff(t)
        slopes = np.diff(x / _ranges(x), axis=0) / h[:, None]
        bends = np.abs(np.diff(slopes, axis=0)).max(axis=1) / (h[1:] + h[:-1])
        bends = np.maximum(np.append(bends[0], bends), np.append(bends, bends[-1]))
        return np.nan_to_num(bends * h**2 / 4)


def _ranges(x: Array) -> Array:
    """Each variable's range, but never so small that it shows the solver's noise."""
    return np.array([max(np.ptp(column), 1e-3 * np.abs(column).max()) or 1.0 for column in x.T])
