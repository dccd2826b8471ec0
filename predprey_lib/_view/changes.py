"""What a user can do to an explorer's subject. Each gives a new one, or raises a ModelError."""

import math
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np

from .._numbers import Array, Range
from ..errors import DataError, ModelError
from ..events import Events, mean_field
from ..model import Model
from .frame import Axis
from .framing import Request, checked_times, choose_frame
from .layers import Layer, checked_layers, checked_starts
from .panels import choose_side
from .scene import Subject

Spans = Mapping[str, Range]  # the sliders' ranges
MAX_ADDED = 30  # orbits, beyond those of the code, so that the sliders stay quick


def placed(subject: Subject, shares: Sequence[float], rest: Sequence[float]) -> list[float]:
    """The state at shares of the plane's axes. `rest` supplies the variables that it leaves out."""
    state, frame = list(rest), subject.frame
    for i, axis, share in zip(frame.shown, (frame.x, frame.y), shares, strict=False):
        if abs(axis.shares(np.array(state[i])) - share) < 1e-8:
            continue  # an arrow key moves along one axis, and must not round the other
        value = float(axis.values(np.array(share)))
        digits = 3 - math.floor(math.log10(axis.width(np.array(value))))  # finer than a pixel
        state[i] = round(value, 0 if isinstance(subject.source, Events) else digits)
    return state


def with_start(subject: Subject, start: Sequence[float], place: int | None = None) -> Subject:
    """Add a start, or move the one at a place in the list, and choose it."""
    starts, place = list(subject.starts), len(subject.starts) if place is None else place
    starts[place : place + 1] = checked_starts(
        subject.source, mean_field(subject.source).named(start)
    )
    return subject._replace(starts=starts, chosen=place)


def without_start(subject: Subject, place: int) -> Subject:
    """Remove a start, and choose the newest."""
    starts = [start for k, start in enumerate(subject.starts) if k != place]
    return subject._replace(starts=starts, chosen=len(starts) - 1)


def viewing(subject: Subject, ends: Sequence[float]) -> Subject:
    """Zoom or pan to the ends of the two axes, as far as that shows anything."""
    frame, model, axes = subject.frame, mean_field(subject.source), []
    for k, old in enumerate((frame.x, frame.y)):
        low, high = ends[2 * k : 2 * k + 2]
        if model.nonnegative and k < len(frame.shown) and not old.log:
            low, high = np.add([low, high], max(min(old.low, 0) - low, 0)).tolist()
        reach = 1 if old.log else max(abs(low), abs(high), 1e-250)
        if not (high - low > 1e-4 * reach and max(-low, high) < (300 if old.log else 1e300)):
            return subject
        digits = 3 - math.floor(math.log10(high - low))
        rounded = [
            float(f"{10**end:.{max(digits + 1, 3)}g}") if old.log else round(end, digits) + 0.0
            for end in (low, high)
        ]
        axes.append(Axis(rounded[0], rounded[1], old.log))
    return subject._replace(frame=replace(frame, x=axes[0], y=axes[1]))


def zoomed(subject: Subject, factor: float) -> Subject:
    """Magnify the plane about its middle."""
    ends = np.array([subject.frame.x.ends, subject.frame.y.ends])
    middle = ends.mean(axis=1, keepdims=True)
    return viewing(subject, (middle + (ends - middle) / factor).ravel().tolist())


def lasting(subject: Subject, until: float) -> Subject:
    """Follow the runs for another time."""
    times = checked_times(mean_field(subject.source), until)
    return subject._replace(frame=replace(subject.frame, times=times))


def request_of(subject: Subject) -> Request:
    """The arguments that give the present frame."""
    frame, names = subject.frame, subject.source.variables
    xscale, yscale = ("log" if axis.log else "linear" for axis in (frame.x, frame.y))
    shown = tuple(names[i] for i in frame.shown) if len(names) > 2 else None
    until = frame.times[-1].item()
    return Request(frame.x.limits, frame.y.limits, until, frame.seed, xscale, yscale, shown)


def panel_of(subject: Subject) -> Any:
    """The argument that gives the present panel."""
    side = subject.side
    return side and ((side.name, side.parameter) if side.parameter else side.name)


def reframed(subject: Subject, request: Request, spans: Spans) -> Subject:
    """Choose the frame anew, and the panel's axes with it."""
    starts = [start for start in subject.starts if _is_usable(subject.source, start)]
    frame = choose_frame(subject.source, starts, subject.layers.counts, request)
    return beside(subject._replace(frame=frame), panel_of(subject), spans)


def fitted(subject: Subject, spans: Spans) -> Subject:
    """Fit the axes to the present orbits and equilibria."""
    return reframed(subject, request_of(subject)._replace(xlim=None, ylim=None), spans)


def beside(subject: Subject, panel: Any, spans: Spans) -> Subject:
    """Put another panel beside the plane."""
    side = choose_side(panel, mean_field(subject.source), subject.frame, spans)
    return subject._replace(side=side)


def remodeled(subject: Subject, model: Model, spans: Spans) -> Subject:
    """Take another model, and keep whatever still suits it. A new variable starts at 1."""
    old, starts = mean_field(subject.source), []
    for start in subject.starts:
        values = dict(zip(old.variables, start, strict=True))
        with suppress(ModelError):
            starts.append(model.check_start([values.get(name, 1) for name in model.variables]))
    layers = checked_layers(model, suitable(model, subject.layers.listed()))
    new = Subject(model, starts, subject.frame, layers, None, min(subject.chosen, len(starts) - 1))
    same_kind = old.discrete == model.discrete
    if not same_kind or (old.variables, old.nonnegative) != (model.variables, model.nonnegative):
        new = reframed(new, Request(until=request_of(subject).until if same_kind else None), spans)
    try:
        return beside(new, panel_of(subject), spans)
    except ModelError:
        return beside(new, "time_series", spans)


def suitable(model: Model, layers: Sequence[Layer]) -> list[Layer]:
    """Those of some layers that the model can have."""
    kept = []
    for layer in layers:
        with suppress(ModelError, DataError):
            kept += checked_layers(model, [layer]).listed()
    return kept


def _is_usable(model: Model | Events, start: Array) -> bool:
    try:
        return bool(checked_starts(model, mean_field(model).named(start)))
    except ModelError:
        return False
