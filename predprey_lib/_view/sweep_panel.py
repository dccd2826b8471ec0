"""The bifurcation diagram as an explorer's panel, with a cursor at the slider's value."""

from typing import NamedTuple

import numpy as np

from .._numbers import Array, show
from .._numerics.jobs import Job
from ..continuation import charting
from ..errors import AnalysisError, ModelError
from ..model import Model
from ..stability import Equilibria
from .diagram import NAMES, diagram_panel
from .frame import Axis, Frame
from .later import Later
from .marks import INK, KINDS, Mark, Panel, color, pairs
from .panels import Side

_COLUMNS, _ROWS = 251, 400


class _Diagram(NamedTuple):
    y: Axis
    marks: list[Mark]
    facts: list[str]


def sweep_panel(
    model: Model, found: Equilibria, side: Side, frame: Frame, later: Later
) -> tuple[Panel, list[str]]:
    """The diagram stays as it is while its own slider moves, and must wait if another does."""
    i, value = frame.shown[0], model.params[side.parameter]
    others = tuple(v for name, v in model.params.items() if name != side.parameter)
    key, empty = (model.forms, others, side, i), Axis(*frame.ranges[i].tolist())
    diagram = later.get("diagram", key, lambda: _diagram(model, side, frame, empty))
    y, marks, facts = diagram or (empty, [], ["working out the bifurcation diagram…"])
    cursor = pairs([value, value], y.limits)
    marks = [*marks, Mark("line", cursor, color(1), 1.6, label=f"{side.parameter} now")]
    for kind, (outline, fill) in KINDS.items():
        heights = np.array([e.point[i] for e in found if e.kind == kind])
        heights = heights[y.holds(heights)]
        marks.append(
            Mark("symbols", pairs(0 * heights + value, heights), INK, 5.5, (), outline, fill)
        )
    labels = model.label(side.parameter), model.label(model.variables[i])
    return Panel(side.x, y, *labels, marks), facts


def _diagram(model: Model, side: Side, frame: Frame, empty: Axis) -> Job[_Diagram]:
    try:
        try:
            result = yield from charting(model, side.parameter, side.x.limits)
        except AnalysisError:  # perhaps endless, as with a sine
            box = np.maximum(frame.window, 0) if model.nonnegative else frame.window
            result = yield from charting(model, side.parameter, side.x.limits, box)
    except (AnalysisError, ModelError) as error:
        return _Diagram(empty, [], [f"there is no bifurcation diagram. {error}"])
    yield from result._complete()
    panel, problems = diagram_panel(result, frame.shown[0], ("equilibria", "cycles"))
    yield
    marks = [
        mark._replace(kind="line", size=1, outline=(), points=_dashes(mark.points, panel))
        if mark.label == "long run"
        else mark
        for mark in panel.marks
    ]
    special = ", ".join(
        f"{NAMES.get(one.kind, one.kind)} at {show(one.value)}" for one in result.points[:8]
    )
    facts = [f"bifurcations along {side.parameter}: {special or 'none'}", *problems]
    return _Diagram(panel.y, marks, facts)


def _dashes(points: Array, panel: Panel) -> Array:
    """Turn tens of thousands of specks into a few upright strokes, which are quick to paint."""
    x, y = panel.x.shares(points[:, 0]), panel.y.shares(points[:, 1])
    inside, filled = (y >= 0) & (y < 1), np.zeros((_COLUMNS, _ROWS + 2), dtype=bool)
    filled[np.rint(x[inside] * (_COLUMNS - 1)).astype(int), (y[inside] * _ROWS).astype(int) + 1] = (
        True
    )
    filled[:, 1:-1] |= filled[:, :-2] & filled[:, 2:]
    columns, rows = np.nonzero(np.diff(filled))
    ends = pairs(panel.x.values(columns / (_COLUMNS - 1)), panel.y.values(rows / _ROWS))
    return np.insert(ends.reshape(-1, 2, 2), 2, np.nan, axis=1).reshape(-1, 2)
