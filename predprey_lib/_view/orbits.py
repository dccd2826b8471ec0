"""Runs as marks: in the plane, and against time."""

from functools import lru_cache

import numpy as np

from .._analysis.counts import Counts
from .._numbers import Array
from ..model import Model
from ..trajectories import Jumps, Trajectory
from .data_points import count_marks
from .frame import Axis, Frame
from .marks import (
    FAINT,
    HEAD,
    INK,
    STOP,
    WHITE,
    YELLOW,
    Mark,
    Panel,
    color,
    pairs,
    species_dots,
    species_line,
)
from .runs import average


def orbit_marks(run: Trajectory, frame: Frame) -> list[Mark]:
    """A run in the plane, with its direction, and its end if it was cut short."""
    points, model = frame.project(run.states), run.model
    if model.discrete:
        marks = [
            Mark("line", points[:200], FAINT, 0.7, clip=True),
            Mark("symbols", frame.within(points), INK, 1.8),
        ]
    else:
        marks = [Mark("line", points, INK, 0.6 if isinstance(run, Jumps) else 1.3, clip=True)]
    if len(model.variables) > 1 and not isinstance(run, Jumps):
        marks.append(heads(points[:4] if model.discrete else points, frame, model.discrete))
    if run.stopped:
        last = frame.within(points[-1:])
        marks.append(Mark("symbols", last, INK, 6, (), STOP, YELLOW, label="run ends early"))
    return marks


def start_marks(starts: list[Array], frame: Frame) -> list[Mark]:
    """A dot on each start."""
    points = frame.project(np.reshape(starts, (-1, len(frame.ranges))))
    return [Mark("symbols", frame.within(points), INK, 3.4, label="start")]


def heads(points: Array, frame: Frame, on_each_step: bool = False) -> Mark:
    """Arrowheads on the first visible stretch of an orbit."""
    x, y = frame.x.shares(points[:, 0]), frame.y.shares(points[:, 1])
    dx, dy = x[1:] - x[:-1], y[1:] - y[:-1]
    lengths = np.where(frame.shows(points[1:]), np.sqrt(np.minimum(dx * dx + dy * dy, 1e12)), 0)
    along = lengths.cumsum()
    total = float(along[-1]) if len(along) else 0.0
    if on_each_step:
        targets = (along - lengths / 2)[lengths > 0.04]
    else:
        targets = np.array([t for t in (min(0.1, total / 2), 0.55, 1.1) if 0.005 < t < total])
    k = along.searchsorted(targets)
    dx, dy, back = dx[k], dy[k], (along[k] - targets) / lengths[k]
    x, y = frame.x.values(x[k + 1] - back * dx), frame.y.values(y[k + 1] - back * dy)
    table = np.array([x, y, dx * frame.x.width(x), dy * frame.y.width(y)]).T
    table = table[frame.shows(table)]
    return Mark("symbols", table[:, :2], INK, 5, (), HEAD, None, table[:, 2:])


def series_marks(run: Trajectory, factors: Array | None = None, chosen: bool = True) -> list[Mark]:
    """Each variable against time, multiplied by its factor. A run that is not chosen is paler."""
    model, marks = run.model, []
    for i, name in enumerate(model.variables):
        factor = 1.0 if factors is None else factors[i]
        points = pairs(run.t, run.states[:, i] * factor)
        label = model.label(name) + (f" × {factor:g}" if factor != 1 else "")
        look = {"label": label * chosen, "opacity": 1.0 if chosen else 0.4, "clip": True}
        if isinstance(run, Jumps):  # a staircase, on which dashes would be lost
            stairs = pairs(run.t.repeat(2)[1:], points[:, 1].repeat(2)[:-1])
            marks.append(species_line(i, stairs, 0.8 if i % 2 else 1.8, dash=(), **look))
            continue
        if not model.discrete:
            marks.append(species_line(i, _decimated(points), 2 if chosen else 1, **look))
            continue
        if few := run.t[-1] - run.t[0] <= 400:  # with more steps, joining lines fill the panel
            marks.append(species_line(i, points, 0.8, **look | {"label": ""}))
        marks.append(species_dots(i, points, 2.6 if few else 1.3, **look))
    return marks


def time_labels(model: Model) -> tuple[str, str]:
    """The labels of a time series' two axes."""
    upright = "population" if model.nonnegative else "value"
    if len(model.variables) == 1:
        upright = model.label(model.variables[0])
    return "step n" if model.discrete else "time t", upright


def time_panel(
    model: Model,
    runs: list[Trajectory],
    chosen: Trajectory | None,
    ticks: tuple[Array, Array] | None,
    frame: Frame,
    averages: bool,
    counts: Counts | None,
) -> Panel:
    """The runs against time. `ticks` is the chosen run at even times."""
    (factors, upright), span = _scale(frame), (0.0, float(frame.times[-1]))
    in_order = sorted(runs, key=lambda run: run is chosen)
    marks = [mark for run in in_order for mark in series_marks(run, factors, run is chosen)]
    marks += count_marks(counts, model, factors) if counts else []
    if averages and chosen and (means := average(chosen)) is not None:
        for i, mean in enumerate(means * factors):
            level, label = pairs(span, (mean, mean)), f"mean {model.variables[i]}"
            dash = (2, 2) if i % 2 else (12, 3)
            marks.append(species_line(i, level, 1.4, dash=dash, label=label, clip=True))
    tracks = [
        traveler(pairs(ticks[0], ticks[1][i] * factor), color(i))
        for i, factor in enumerate(factors)
        if ticks
    ]
    return Panel(Axis(*span, whole=model.discrete), upright, *time_labels(model), marks, tracks)


def traveler(points: Array, edge: str = INK) -> Mark:
    """The dot that Play moves along some points."""
    return Mark("symbols", points, edge, 6, fill=YELLOW, clip=True)


@lru_cache(maxsize=8)
def _scale(frame: Frame) -> tuple[Array, Axis]:
    """Factors that magnify a variable which would be too small to see, and the upright axis."""
    window = frame.window
    if frame.zoom > 1:  # a close view of one spot says nothing about how far the runs range
        spots = (window[:, 0] > 0) | (window[:, 1] < 0)
        window = np.where(
            spots[:, None], np.sort(np.hstack([window, frame.ranges]))[:, ::3], window
        )
    if logs := [axis.low for axis in (frame.x, frame.y) if axis.log]:
        return np.ones(len(window)), Axis(min(logs), float(window.max()), True)
    reach = np.abs(window).max(axis=1)
    ratio = reach.max() / reach
    factors = np.where(ratio > 20, 10 ** np.floor(np.log10(ratio)), 1.0)
    window = window * factors[:, None]
    return factors, Axis(float(window.min()), float(window.max()))


def average_marks(runs: list[Trajectory], frame: Frame) -> list[Mark]:
    """Each run's average in the plane."""
    means = [mean for mean in map(average, runs) if mean is not None]
    points = frame.project(np.reshape(means, (-1, len(frame.ranges))))
    return [Mark("symbols", frame.within(points), INK, 2.5, fill=WHITE, label="mean")]


def _decimated(points: Array, stretches: int = 20_000) -> Array:
    """A long line's ends, and the lowest and highest point of each stretch, for less memory."""
    size = len(points) // stretches
    if size < 4:
        return points
    blocks = points[: size * stretches, 1].reshape(stretches, size)
    starts = size * np.arange(stretches)
    rest = np.arange(size * stretches - 1, len(points))
    return points[np.unique(np.r_[0, starts + blocks.argmin(1), starts + blocks.argmax(1), rest])]
