"""bifurcation_diagram: one variable's equilibria and long-run behavior against a parameter."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from .._numbers import Array, Mask
from ..continuation import Bifurcations
from ..errors import ModelError
from .figure import draw_marks, draw_panel, given_or_new, write_problems
from .frame import Axis
from .layers import choices
from .marks import (
    CROSS,
    DIAMOND,
    FAINT,
    INK,
    SQUARE,
    STOP,
    TRIANGLE,
    WHITE,
    YELLOW,
    Mark,
    Panel,
    joined,
    species_dots,
    species_line,
)

_LAYERS = ("equilibria", "cycles", "lyapunov")
_DASHES = {"stable": (), "unstable": (5, 3), "undecided": (1.5, 2.5)}
_SYMBOLS = {"fold": TRIANGLE, "transcritical": SQUARE, "pitchfork": DIAMOND, "hopf": ()} | {
    "flip": STOP,
    "neimark-sacker": (),
    "degenerate": CROSS,
}
NAMES = {"hopf": "Hopf", "neimark-sacker": "Neimark–Sacker"}


def bifurcation_diagram(
    result: Bifurcations,
    ax: Axes | None = None,
    variable: str | None = None,
    layers: Sequence[str] = _LAYERS,
) -> Axes:
    """Draw the result of `bifurcations`, and return the axes. Solid is stable, dashed unstable.

    Parameters
    ----------
    variable
        The one to show. By default it is the first.
    layers
        Any of "equilibria"; "cycles", for the range of a planar flow's cycles or for a map's orbit
        diagram; and "lyapunov", for a map's largest Lyapunov exponent on further axes below.
    """
    if not isinstance(result, Bifurcations):
        raise ModelError(
            'bifurcation_diagram draws the result of pp.bifurcations(model, "K", (low, high)), '
            f"but it was given a {type(result).__name__}."
        )
    model, chosen = result._sweep.model, choices(layers, _LAYERS)
    names = model.variables
    if variable is not None and variable not in names:
        raise ModelError(f'"{variable}" is not a variable. Choose from: {", ".join(names)}.')
    i = 0 if variable is None else names.index(variable)
    panel, problems = diagram_panel(result, i, chosen)
    below = model.discrete and "lyapunov" in chosen
    ax = given_or_new(ax, (7, 6 if below else 4.6))
    draw_panel(ax, panel)
    write_problems(ax, problems)
    if below:
        _lyapunov(result, ax)
    return ax


def diagram_panel(result: Bifurcations, i: int, layers: Sequence[str]) -> tuple[Panel, list[str]]:
    """The diagram of the i-th variable, and what it cannot show."""
    sweep, model, marks, problems = result._sweep, result._sweep.model, [], []
    if "cycles" in layers:
        marks = (_orbit_diagram if model.discrete else _cycle_ranges)(result, i)
        problems = [str(family.stopped) for family in result.cycles if family._lost]
    if "equilibria" in layers:
        marks += _equilibria(result, i)
    labels = model.label(sweep.name), model.label(model.variables[i])
    closed = [b.states[:, i] for b in result.branches if (b.states[0] == b.states[-1]).all()]
    needed = np.concatenate([[p.point[i] for p in result.points], *closed])
    heights = _heights(marks, sweep.span, np.abs(needed).max(initial=0))
    return Panel(Axis(*sweep.span), Axis(*heights), *labels, marks), problems


def _equilibria(result: Bifurcations, i: int) -> list[Mark]:
    marks = []
    for stability, dash in reversed(_DASHES.items()):
        lines = []
        for branch in result.branches:
            pairs = np.column_stack([branch.stability[:-1], branch.stability[1:]])
            lines += _stretches(
                np.column_stack([branch.values, branch.states[:, i]]), _decided(pairs) == stability
            )
        if not dash:
            marks.append(Mark("line", joined(lines), INK, 2.4, label=stability, clip=True))
            continue
        for line in lines:  # hide any dashes beneath, which would fill the gaps and look stable
            marks.append(Mark("line", line, WHITE, 1.6, clip=True))
            marks.append(Mark("line", line, INK, 1.3, dash, label=stability, clip=True))
    for kind, outline in _SYMBOLS.items():
        points = np.reshape(
            [(p.value, p.point[i]) for p in result.points if p.kind == kind], (-1, 2)
        )
        marks.append(
            Mark("symbols", points, INK, 5, (), outline, YELLOW, label=NAMES.get(kind, kind))
        )
    return marks


def _decided(pairs: Any) -> Any:
    """The stability between two neighbors, of which one may be the very point where it changes."""
    return np.where(pairs[:, 0] == "undecided", pairs[:, 1], pairs[:, 0])


def _stretches(points: Array, chosen: Mask) -> list[Array]:
    """The unbroken pieces of a line, given which of its segments to keep."""
    edges = np.flatnonzero(np.diff(chosen, prepend=False, append=False)).reshape(-1, 2)
    return [points[first : last + 1] for first, last in edges]


def _cycle_ranges(result: Bifurcations, i: int) -> list[Mark]:
    marks = []
    for family in result.cycles:
        excess = np.log(family.multiplier[:-1] * family.multiplier[1:] + 1e-300)
        kinds = np.where(
            np.abs(excess) < 1e-6, "undecided", np.where(excess < 0, "stable", "unstable")
        )
        for stability, dash in _DASHES.items():
            ends = (
                np.column_stack([family.values, end[:, i]])
                for end in (family.minimum, family.maximum)
            )
            lines = [line for end in ends for line in _stretches(end, kinds == stability)]
            label = f"{stability.replace('undecided', 'neutral')} cycle's range"
            marks.append(
                species_line(i, joined(lines), 3.6, dash=dash, opacity=0.55, label=label, clip=True)
            )
    return marks


def _orbit_diagram(result: Bifurcations, i: int) -> list[Mark]:
    runs = result.long_runs
    heights = np.sort(runs.states[..., i].astype(np.float32), axis=1)
    columns, rows = np.nonzero(np.diff(heights, axis=1, prepend=-np.inf) > 0)  # no repeat, no NaN
    shown = np.column_stack([runs.values[columns], heights[columns, rows]])
    failed = runs.values[np.isnan(runs.states[:, -1, 0])]
    stops = np.column_stack([failed, np.zeros(len(failed))])
    return [
        species_dots(i, shown, 0.55, opacity=0.6, label="long run", clip=True),
        Mark("symbols", stops, "#D55E00", 3, outline=CROSS, label="run turns negative or blows up"),
    ]


def _heights(marks: list[Mark], span: tuple[float, float], needed: float) -> tuple[float, float]:
    """Limits that hold everything, except the far end of a branch on its way to infinity.

    Nothing is cut off that is smaller than `needed`.
    """
    x, y = np.concatenate([np.zeros((0, 2)), *(mark.points for mark in marks)]).T
    x, y = x[np.isfinite(y)], y[np.isfinite(y)]
    if not len(y):
        return 0.0, 1.0
    bins = np.minimum((40 * (x - span[0]) / (span[1] - span[0])).astype(int), 39)
    usual = np.quantile([np.abs(y[bins == k]).max() for k in np.unique(bins)], 0.85)
    reach = max(3 * usual, 1.5 * needed) or np.inf
    low, high = np.clip([y.min(), y.max()], -reach, reach)
    margin = 0.05 * (high - low) or 0.5 * abs(high) or 1.0
    return low - margin, high + margin


def _lyapunov(result: Bifurcations, ax: Axes) -> None:
    """Give the lower third of the axes' room to the exponent."""
    room = ax.get_subplotspec() or ax.figure.add_gridspec(1, 1)[0]
    rows = room.subgridspec(2, 1, height_ratios=(5, 2))
    ax.set_subplotspec(rows[0])
    under, runs, span = (
        ax.figure.add_subplot(rows[1], sharex=ax),
        result.long_runs,
        result._sweep.span,
    )
    zero = Mark("line", np.column_stack([span, (0, 0)]), FAINT, 1)
    line = Mark("line", np.column_stack([runs.values, runs.lyapunov]), INK, 1.2, clip=True)
    draw_marks(under, [zero, line], ax.get_xlabel(), "Lyapunov exponent")
    known = runs.lyapunov[np.isfinite(runs.lyapunov)]
    if len(known):  # it plunges to -inf where a cycle is superstable
        low, high = min(np.quantile(known, 0.02), 0), max(known.max(), 0)
        margin = 0.1 * (high - low) or 0.1
        under.set_ylim(low - margin, high + margin)
    ax.set_xlabel("")
    if legend := ax.get_legend():
        legend.set_bbox_to_anchor((0.5, 1), ax.transAxes)
        legend.set_loc("lower center")
