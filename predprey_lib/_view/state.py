"""An explorer's whole state as plain JSON data. What is read is checked, and never run."""

from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from .._numbers import interval, whole
from ..errors import ModelError
from ..events import Events, mean_field
from ..model import Flow, Map, Model
from . import changes
from .data_points import DataPoints
from .frame import Axis, Frame
from .framing import Request, choose_frame
from .layers import checked_layers
from .levels import Levels
from .scene import Subject
from .sliders import Scale, slider_scales, spans_of

VERSION = (
    1  # Notebooks hold this format. Every later release must read tests/explorer_format_1.json
)
DAMAGED = "The stored state is damaged."


class State(NamedTuple):
    """What is drawn, and the scale of each parameter that has a slider."""

    subject: Subject
    scales: dict[str, Scale]
    typed: tuple[str, ...] = ()  # the editor's lines with their comments, if there are any


def write_state(state: State) -> dict[str, Any]:
    """Describe a state with lists, dictionaries, texts and numbers. Counts are left out."""
    source, starts, frame, layers, side, chosen = state.subject
    request = changes.request_of(state.subject)
    return {
        "version": VERSION,
        "model": _write_model(source, state.typed),
        "params": dict(source.params),
        "sliders": {name: list(scale) for name, scale in state.scales.items()},
        "starts": [start.tolist() for start in starts],
        "chosen": chosen,
        "layers": sorted(layers.names),
        "levels": [[levels._formula, levels._values] for levels in layers.levels],
        "axes": {
            "variables": [source.variables[i] for i in frame.shown],
            "limits": [list(request.xlim), list(request.ylim)],
            "scales": [request.xscale, request.yscale],
            "ranges": frame.ranges.tolist(),
        },
        "until": request.until,
        "seed": frame.seed,
        "panel": side
        and {
            "name": side.name,
            "parameter": side.parameter,
            "limits": [list(side.x.limits), list(side.y.limits)],
        },
    }


def read_state(data: Any, table: DataPoints | None = None) -> State:
    """The reverse of `write_state`, with the counts if they suit the model. Or a ModelError."""
    match data:
        case {
            "version": 1,
            "model": described,
            "params": dict(params),
            "sliders": dict(sliders),
            "starts": list(starts),
            "chosen": chosen,
            "layers": list(names),
            "levels": list(levels),
            "axes": axes,
            "until": int() | float() as until,
            "seed": int() | None as seed,
            "panel": panel,
        }:
            source = _read_model(described, params)
        case _:
            raise ModelError(DAMAGED)
    model = mean_field(source)
    points = [
        source.check_start(model.named(model.check_point(start, "The start"))) for start in starts
    ]
    chosen = whole(chosen, "The chosen orbit", min(len(points) - 1, 0), len(points) - 1)
    counts = changes.suitable(model, [table] if table else [])
    layers = checked_layers(model, [*names, *map(_read_levels, levels), *counts])
    subject = Subject(source, points, _read_frame(source, axes, until, seed), layers, None, chosen)
    scales = slider_scales(model, sliders)
    if not isinstance(typed := described.get("typed", []), list):
        raise ModelError(DAMAGED)
    return State(_with_panel(subject, panel, scales), scales, tuple(map(str, typed)))


def _write_model(source: Model | Events, typed: tuple[str, ...]) -> dict[str, Any]:
    model = mean_field(source)
    if isinstance(source, Events):
        events = [[rate, list(map(list, change.items()))] for rate, change in source._events]
        return {"kind": "events", "events": events, "labels": model.labels}
    return {
        "kind": "map" if model.discrete else "flow",
        "lines": [line.text for line in model.lines],
        "typed": list(typed),
        "nonnegative": model.nonnegative,
        "labels": model.labels,
    }


def _read_model(described: Any, params: dict[str, Any]) -> Model | Events:
    match described:
        case {"kind": "events", "events": list(events), "labels": dict(labels)}:
            return Events(*map(_read_event, events), params=params, labels=labels)
        case {
            "kind": "flow" | "map" as kind,
            "lines": list(lines),
            "nonnegative": bool(nonnegative),
            "labels": dict(labels),
        }:
            make = Map if kind == "map" else Flow
            return make(*lines, params=params, nonnegative=nonnegative, labels=labels)
    raise ModelError(DAMAGED)


def _read_event(event: Any) -> tuple[str, dict[str, int]]:
    match event:  # its changes are pairs, as their order is that of the variables
        case [str(rate), list(pairs)] if all(isinstance(p, list) and len(p) == 2 for p in pairs):
            return rate, {str(name): count for name, count in pairs}
    raise ModelError(DAMAGED)


def _read_levels(levels: Any) -> Levels:
    match levels:
        case [formula, values]:
            return Levels(formula, values)
    raise ModelError(DAMAGED)


def _read_frame(source: Model | Events, axes: Any, until: float, seed: int | None) -> Frame:
    match axes:
        case {
            "variables": list(shown),
            "limits": [list(xlim), list(ylim)],
            "scales": [xscale, yscale],
            "ranges": list(ranges),
        } if len(ranges) == len(source.variables):
            request = Request(xlim, ylim, until, seed, xscale, yscale, shown)
            fitted = np.array([interval(each, "A variable's range") for each in ranges])
            return replace(choose_frame(source, [], None, request), ranges=fitted)
    raise ModelError(DAMAGED)


def _with_panel(subject: Subject, panel: Any, scales: dict[str, Scale]) -> Subject:
    match panel:
        case None:
            return subject
        case {"name": "bifurcation", "parameter": str(parameter)}:
            return changes.beside(subject, ("bifurcation", parameter), spans_of(scales))
        case {"name": str(name), "limits": [across, up]}:
            side = changes.beside(subject, name, {}).side
            x, y = (Axis(*interval(limits, "A panel's axis")) for limits in (across, up))
            return subject._replace(side=side and side._replace(x=x, y=y))
    raise ModelError(DAMAGED)
