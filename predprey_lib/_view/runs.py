"""The runs in a picture: quick, and good enough to draw."""

from functools import lru_cache

import numpy as np

from .._numbers import Array
from .._numerics.integrate import TooLong
from ..chance import generator, gillespie
from ..events import Events
from ..model import Model
from ..trajectories import Jumps, Trajectory, follow_to_draw

MAX_DRAWN_STEPS = 20_000


def orbit(
    model: Model | Events,
    start: Array,
    times: Array,
    seed: int | None = None,
    place: int = 0,
    zoom: float = 1,
) -> Trajectory:
    """A run that is cut short rather than be slow. A random one depends on its start's place."""
    if isinstance(model, Events):
        chance = generator(int(generator(seed).integers(2**62)) + place)
        t, x, stopped = gillespie(model, start, 0, times[-1], chance, MAX_DRAWN_STEPS)
        # Thin out what is finer than a pixel, but keep the extremes, and each step near extinction.
        kept = (np.arange(len(t)) % (len(t) // 2000 + 1) == 0) | ((x > 0) & (x < 5)).any(axis=1)
        kept[[*x.argmin(axis=0), *x.argmax(axis=0)]] = True
        kept[1:] |= ((x[1:] == 0) & (x[:-1] > 0)).any(axis=1)
        kept[-1] = True
        return Jumps(model.mean_field(), t[kept], x[kept], stopped)
    try:
        return follow_to_draw(model, start, times, zoom)
    except TooLong as error:
        end = min(0.7 * error.reachable, 0.5 * times[-1])
        run = orbit(model, start, np.linspace(0, end, 1001 if end > 0 else 1), zoom=zoom)
        reason = f"It is drawn only to t = {run.t[-1]:.3g}, because it takes too many steps."
        return Trajectory(model, run.t, run.states, reason)


def average(run: Trajectory) -> Array | None:
    """The average over a run's whole turns, or None if it makes less than one."""
    x = run.states[:, 0]
    height = x - (x.min() + x.max()) / 2
    rises = np.flatnonzero((height[:-1] < 0) & (height[1:] >= 0))
    if len(rises) < 2:
        return None
    if run.model.discrete:
        return run.states[rises[0] : rises[-1]].mean(axis=0)
    first, last = (np.interp(0, height[k : k + 2], run.t[k : k + 2]) for k in rises[[0, -1]])
    t = np.concatenate([[first], run.t[rises[0] + 1 : rises[-1] + 1], [last]])
    areas = [np.trapezoid(np.interp(t, run.t, column), t) for column in run.states.T]
    means = np.array(areas) / (last - first)
    return np.where(
        np.abs(means) < 1e-4 * np.minimum(run.states.max(axis=0), -run.states.min(axis=0)), 0, means
    )


def ticking(run: Trajectory, end: float) -> tuple[Array, Array]:
    """Even times from 0 to `end`, and each variable at them. A run that ends early waits there."""
    t = _clock(end)
    if run.model.discrete or isinstance(run, Jumps):
        rows = np.searchsorted(run.t, t, "right") - 1
        return run.t[rows] if run.model.discrete else np.minimum(t, run.t[-1]), run.states[rows].T
    return np.minimum(t, run.t[-1]), np.array([np.interp(t, run.t, x) for x in run.states.T])


@lru_cache(maxsize=16)
def _clock(end: float) -> Array:
    return np.linspace(0, end, 601)
