"""The layers that show the rule itself: direction arrows, nullclines and sign regions."""

from functools import lru_cache
from itertools import product

import numpy as np
from scipy import ndimage

from .._numbers import Array
from ..model import Model
from .contours import curves, rings
from .frame import CELLS, Axis, Frame
from .marks import ARROW, FAINT, HEAD, INK, Mark, color, joined, pairs, species_line

_FAT_ARROW = ((1, 0), (0.2, 0.6), (0.2, 0.2), (-1, 0.2), (-1, -0.2), (0.2, -0.2), (0.2, -0.6))


def changes(model: Model) -> list[str]:
    """The names of the variables' changes."""
    return [f"Δ{name}" if model.discrete else f"{name}′" for name in model.variables]


def arrows(model: Model, frame: Frame) -> list[Mark]:
    """Arrows of one length that show which way the state moves."""
    n = len(model.variables)
    if n > 2:  # the direction depends on the variables that the plane leaves out
        return []
    x = _arrow_places(frame.x, frame.y, n, model.nonnegative)
    change = np.zeros_like(x)
    change[:n] = model.change(x[:n])
    size = np.abs(change[0]) + np.abs(change[1])
    if not (drawn := (size > 0) & (size < np.inf)).all():
        x, change = x[:, drawn], change[:, drawn]
    if n == 1:
        return [Mark("symbols", x.T, INK, 6.5, (), HEAD, None, change.T)]
    return [Mark("strokes", x.T, FAINT, 7, (), ARROW, None, change.T)]


@lru_cache(maxsize=32)
def _arrow_places(x: Axis, y: Axis, n: int, nonnegative: bool) -> Array:
    steps = (np.arange(15) + 0.5) / 15
    places = np.reshape(np.meshgrid(x.values(steps), y.values(steps) if n == 2 else 0.0), (2, -1))
    return places[:, y.holds(places[1]) & ((places >= 0).all(axis=0) | (not nonnegative))]


def graph(model: Model, frame: Frame) -> Mark:
    """A lone variable's change against its value."""
    x = frame.x.values(np.linspace(0, 1, 401))
    y = model.change(x[None])[0]
    height = frame.y.high - frame.y.low
    y[1:][(y[1:] * np.sign(y[:-1]) < 0) & (np.abs(np.diff(y)) > height)] = np.nan  # a pole
    return species_line(0, pairs(x, y), label=changes(model)[0], clip=True)


def nullclines(model: Model, frame: Frame, reduced: Array) -> list[Mark]:
    """The curves on which one of two variables stands still, from the grid's reduced change."""
    marks, straight = [], _along_axes(model, frame)
    for i, change in enumerate(changes(model)):
        curve = curves(frame.grid, reduced[i])
        if model.forms.has_poles:
            curve = _without_poles(model, frame, i, curve)
        marks.append(species_line(i, joined([curve, *straight[i]]), label=f"{change} = 0"))
    return marks


def _without_poles(model: Model, frame: Frame, i: int, curve: Array) -> Array:
    """Drop the points where the sign changes through infinity, and not through zero.

    Across a zero, a wide difference and a narrow one slope the same way. Across a pole, they don't.
    """
    places = np.empty((2, 2, 4, len(curve)))  # by coordinate, the one that is nudged, and nudge
    places[:] = curve.T[:, None, None]
    nudges = np.array([[1], [-1], [1e-4], [-1e-4]]) / CELLS
    for j, axis in enumerate((frame.x, frame.y)):
        places[j, j] = axis.values(axis.shares(curve[:, j]) + nudges)
    values = model.forms.reduced(places, model.values)[i]
    slopes = (values[:, 0] - values[:, 1]) * (values[:, 2] - values[:, 3])
    curve[slopes[0] + slopes[1] < 0] = np.nan
    return curve


def _along_axes(model: Model, frame: Frame) -> tuple[list[Array], list[Array]]:
    """The axes on which each change is zero. Contours miss them, as no sign changes there."""
    pieces: tuple[list[Array], list[Array]] = [], []
    axes = _axes(frame)
    change = model.change(axes)
    defined = np.isfinite(change)
    still = (defined.any(axis=2) & ~(defined & (change != 0)).any(axis=2)).tolist()
    for i, (j, axis) in product((0, 1), enumerate((frame.x, frame.y))):
        crossing = axis.low < 0 < axis.high and i == j and model.forms.factored[i]
        if still[i][j] and (0 in axis.limits or crossing):
            pieces[i].append(axes[:, j, ::CELLS].T)
    return pieces


@lru_cache(maxsize=8)
def _axes(frame: Frame) -> Array:
    """Points on the two lines where a variable is zero, by coordinate, line and point."""
    x, y = frame.grid[0, 0], frame.grid[1, :, 0]
    return np.array([[0 * y, x], [y, 0 * x]])


def sign_regions(model: Model, frame: Frame) -> list[Mark]:
    """A tint for each pair of signs of the changes, and in each region an arrow that says which."""
    n, grid = len(model.variables), frame.grid
    change = model.forms.reduced(grid[:n], model.values)
    change *= np.where(np.reshape(model.forms.factored, (n, 1, 1)), np.sign(grid[:n]), 1)
    change[:, (grid[:n] < 0).any(axis=0) & model.nonnegative] = np.nan
    for each in change:  # on one scale, so that their lesser is smooth enough to trace
        each /= (
            np.nanmedian(np.abs(each[::9, ::9])) or 1 if np.isfinite(each[::9, ::9]).any() else 1
        )
    areas, pointers = [], []
    for k, signs in enumerate(product((1, -1), repeat=n)):
        least = (change * np.reshape(signs, (n, 1, 1))).min(axis=0)
        words = (
            f"{c} {'>' if s > 0 else '<'} 0" for c, s in zip(changes(model), signs, strict=True)
        )
        tint, label = color((2, 5, 4, 3)[k]), ", ".join(words)
        areas.append(Mark("area", rings(grid, least), tint, 1, opacity=0.2, label=label, clip=True))
        depth = ndimage.distance_transform_cdt(np.pad(least > 0, 1))[1:-1, 1:-1]
        regions, count = ndimage.label(least > 0, np.ones((3, 3)))
        for region in range(1, min(count, 30) + 1 if n == 2 else 0):
            if (deepest := depth[regions == region].max()) < 3:
                continue
            inside = np.argwhere((regions == region) & (depth == deepest))
            x, y = grid[:, *inside[len(inside) // 2]]
            pointers.append([x, y, signs[0] * frame.x.width(x), signs[1] * frame.y.width(y)])
    table = np.array(pointers, dtype=float).reshape(-1, 4)
    return [*areas, Mark("symbols", table[:, :2], INK, 13, (), _FAT_ARROW, None, table[:, 2:], 0.6)]
