"""What can stand beside the plane, apart from the time series and the bifurcation diagram."""

import reprlib
from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from .._numbers import Array, Range, is_sequence, show, show_point
from .._numerics.eigenvalues import classify
from ..errors import AnalysisError, ModelError
from ..model import Model
from ..stability import Equilibria, Equilibrium, search
from ..trajectories import Trajectory
from .frame import Axis, Frame
from .layers import ANY, PLANE, Need, suits
from .marks import FAINT, INK, KINDS, Mark, Panel, color, joined, pairs, species_line
from .orbits import traveler
from .skeleton import equilibrium_layer

PANELS: dict[str, tuple[str, Need]] = {
    "time_series": ("time series", ANY),
    "trace_determinant": ("trace and determinant", PLANE),
    "eigenvalues": ("eigenvalues", ANY),
    "bifurcation": ("bifurcation diagram", ANY),
    "cobweb": ("cobweb", ("a map of one variable", lambda discrete, n: discrete and n == 1)),
}
_SHAPE = 356 / 296  # of a plot on the canvas, so that a circle looks round
_LARGEST = 1e150  # of an eigenvalue that a panel is fitted to, so that its square is still a float


class Side(NamedTuple):
    """A panel's name, and the axes that it keeps while the sliders move."""

    name: str
    x: Axis = Axis(0, 1)
    y: Axis = Axis(0, 1)
    parameter: str = ""


def choose_side(panel: Any, model: Model, frame: Frame, spans: Mapping[str, Range]) -> Side | None:
    """Check the `panel=` argument, and fit its axes to what the sliders' ranges can bring."""
    if panel is None:
        return None
    pair = is_sequence(panel) and len(panel) == 2 and list(panel)[0] == "bifurcation"
    name = "bifurcation" if pair else panel
    if not isinstance(name, str) or name not in PANELS:
        raise ModelError(
            f"There is no panel {reprlib.repr(panel)}. Choose from: {', '.join(PANELS)}, or None."
        )
    if not suits(model, need := PANELS[name][1]):
        raise ModelError(f'There is no panel "{name}" for this model: it needs {need[0]}.')
    if name == "bifurcation":
        parameter = model.check_parameter(list(panel)[1]) if pair else next(iter(spans), "")
        if parameter not in spans:
            raise ModelError(
                "A bifurcation diagram runs along a slider's range. "
                f"Give {parameter or 'a parameter'} a slider."
            )
        return Side(name, Axis(*spans[parameter]), parameter=parameter)
    if name in ("time_series", "cobweb"):
        return Side(name)
    values = _typical_eigenvalues(model, frame, spans)
    if name == "eigenvalues":
        reach = np.abs([values.real / _SHAPE, values.imag]).max(initial=model.discrete)
        top = 1.3 * float(reach) or 1.0
        return Side(name, Axis(-_SHAPE * top, _SHAPE * top), Axis(-top, top))
    traces, products = np.abs(values.sum(axis=1)), values.prod(axis=1).real
    if model.discrete:
        wide, high = 1.25 * traces.max(initial=2.2), 1.25 * np.abs(products).max(initial=1.4)
        return Side(name, Axis(-wide, wide), Axis(1.25 * products.min(initial=-1.1), high))
    high = 1.3 * np.abs(products).max(initial=0) or 1.0
    wide = max(1.2 * traces.max(initial=0), 2 * high**0.5)
    return Side(
        name, Axis(-wide, wide), Axis(min(-0.35 * high, 1.2 * products.min(initial=0)), high)
    )


def _typical_eigenvalues(model: Model, frame: Frame, spans: Mapping[str, Range]) -> Any:
    """A row for each equilibrium that should fit. A far larger one would dwarf the rest."""

    def main(found: Equilibria) -> list[Equilibrium]:
        fullest = max((np.count_nonzero(e.point) for e in found if e.kind != "saddle"), default=0)
        return [e for e in found if e.kind != "saddle" and np.count_nonzero(e.point) == fullest]

    samples = []
    moves = ({name: v} for name in list(spans)[:8] for v in np.linspace(*spans[name], 4))
    for values in [{}, *moves]:
        try:
            samples.append(search(model.with_params(**values), window=frame.window))
        except (AnalysisError, ModelError):
            samples.append(origin(model.with_params(**values)))
    present = main(samples[0]) or samples[0]
    others = [e for found in samples[1:] for e in main(found)] + [*samples[0]]
    reach = float(max((np.abs(e.eigenvalues).max() for e in present), default=0)) or np.inf
    kept = [*present, *(e for e in others if np.abs(e.eigenvalues).max() <= 2.5 * reach)]
    rows = np.array([e.eigenvalues for e in kept], complex).reshape(-1, len(model.variables))
    return rows[(np.abs(rows) < _LARGEST).all(axis=1)]


def origin(model: Model) -> Equilibria:
    """The origin, if it is an equilibrium. It stands for a whole line of them, as when det = 0."""
    zero = np.zeros(len(model.variables))
    if model.change(zero).any():
        return Equilibria()
    with np.errstate(all="ignore"):
        return Equilibria([Equilibrium(zero, *classify(model, zero, zero))])


def trace_plane(model: Model, found: Equilibria, side: Side) -> tuple[Panel, list[str]]:
    """Each equilibrium at its Jacobian's trace and determinant, over the regions of stability."""
    (left, right), (low, high) = side.x.limits, side.y.limits
    trace = np.linspace(left, right, 81)
    if model.discrete:
        stable = pairs([-2, 0, 2, -2], [1, -1, 1, 1])
        borders = [pairs([left, right], y) for y in ([1, 1], [left - 1, right - 1])]
        borders.append(pairs([left, right], [-left - 1, -right - 1]))
        words = {"Neimark–Sacker": (0, 1.13), "flip": (-1.3, -0.1), "λ = 1": (1.35, -0.1)}
    else:
        stable = pairs([left, 0, 0, left, left], [0, 0, high, high, 0])
        borders = [pairs([left, right], [0, 0]), pairs([0, 0], [0, high])]
        spiral, node = 0.9 * high**0.5, 0.72 * right
        words = {"stable spirals": (-spiral, 0.94 * high), "saddles": (0.72 * left, 0.85 * low)}
        words |= {"unstable spirals": (spiral, 0.94 * high)} if spiral > 0.28 * right else {}
        words |= {"stable nodes": (-node, 0.05 * high), "unstable nodes": (node, 0.05 * high)}
    marks = [
        Mark("area", stable, color(2), 1, opacity=0.18, label="stable", clip=True),
        Mark("line", joined(borders), color(6), 1.2, clip=True),
        Mark(
            "line",
            pairs(trace, trace**2 / 4),
            color(6),
            1.2,
            (5, 4),
            label="tr² = 4 det",
            clip=True,
        ),
        Mark("texts", np.array([*words.values()]), color(6), 11, texts=tuple(words)),
    ]
    facts = []
    for tint, e in _tinted(model, found):
        tr, det = float(e.eigenvalues.sum().real), float(e.eigenvalues.prod().real)
        marks.append(mark := _symbols(tint, e, np.array([[tr, det]]), side))
        facts += [
            f"at {show_point(e.point)}, trace {show(tr, 3)} and determinant {show(det, 3)}"
            + ("" if len(mark.points) else " (outside the panel)")
        ] * bool(np.isfinite([tr, det]).all())
    return Panel(side.x, side.y, "trace", "determinant", marks), facts


def eigenvalue_plane(model: Model, found: Equilibria, side: Side) -> tuple[Panel, list[str]]:
    """Each equilibrium's eigenvalues, over the part of the complex plane in which they shrink."""
    (left, right), (low, high) = side.x.limits, side.y.limits
    angles = np.linspace(0, 2 * np.pi, 91)
    stable = border = pairs(np.cos(angles), np.sin(angles))
    if not model.discrete:
        stable, border = (
            pairs([left, 0, 0, left], [low, low, high, high]),
            pairs([0, 0], [low, high]),
        )
    label = "modulus below 1" if model.discrete else "real part below 0"
    marks = [
        Mark("area", stable, color(2), 1, opacity=0.18, label=label, clip=True),
        Mark("line", joined([pairs([left, right], [0, 0]), pairs([0, 0], [low, high])]), FAINT, 1),
        Mark("line", border, color(6), 1.2),
    ]
    facts = []
    for tint, e in _tinted(model, found):
        marks.append(mark := _symbols(tint, e, pairs(e.eigenvalues.real, e.eigenvalues.imag), side))
        if len(mark.points) < len(e.point):
            facts.append(f"an eigenvalue at {show_point(e.point)} lies outside the panel")
    return Panel(side.x, side.y, "real part", "imaginary part", marks), facts


def _tinted(model: Model, found: Equilibria) -> list[tuple[str, Equilibrium]]:
    """A few equilibria with a color for each, and the saddles first, to lie beneath the rest.

    The color goes by which species are absent, so that it holds while others come and go.
    """
    tints = (INK, color(3), color(5), color(4), color(2))
    absent = [sum(2**i for i, x in enumerate(e.point) if not x) * model.nonnegative for e in found]
    places = [(kind + 4 * absent[:k].count(kind)) % 5 for k, kind in enumerate(absent[:8])]
    both = zip((tints[place] for place in places), found, strict=False)
    return sorted(both, key=lambda pair: pair[1].kind != "saddle")


def _symbols(tint: str, one: Equilibrium, points: Array, side: Side) -> Mark:
    """Points in the symbol that an equilibrium has in the plane."""
    outline, fill = KINDS[one.kind]
    inside = points[side.x.holds(points[:, 0]) & side.y.holds(points[:, 1])]
    label = f"at {show_point(one.point, 3)}"
    return Mark(
        "symbols", inside, tint, 5.5, (), outline, tint if fill == INK else fill, label=label
    )


def cobweb(
    model: Model,
    runs: list[Trajectory],
    chosen: Trajectory | None,
    ticks: tuple[Array, Array] | None,
    found: Equilibria,
    frame: Frame,
) -> Panel:
    """A map of one variable, the diagonal, and each run's staircase between the two."""
    name, x = model.variables[0], frame.x.values(np.linspace(0, 1, 401))
    after = model.rhs(x[None])[0]
    marks = [
        Mark("line", pairs(x, x)[::400], color(6), 1.2, (5, 4), label="no change"),
        species_line(0, pairs(x, after), label="the map", clip=True),
    ]
    for run in runs:
        values = run.states[:200, 0].repeat(2)
        stairs, opacity = pairs(values[:-1], values[1:]), 1 if run is chosen else 0.35
        marks.append(Mark("line", stairs, INK, 1, opacity=opacity, clip=True))
    starts = np.array([run.states[0, 0] for run in runs])
    starts = starts[frame.x.holds(starts)]
    marks.append(Mark("symbols", pairs(starts, starts), INK, 3.4))
    for mark in equilibrium_layer(found, frame).marks:
        marks.append(mark._replace(points=mark.points[:, [0, 0]], label=""))
    tracks = [traveler(pairs(ticks[1][0], ticks[1][0]))] if ticks else []
    return Panel(frame.x, frame.x, model.label(name), f"next {name}", marks, tracks)
