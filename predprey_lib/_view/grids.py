"""Curves and regions from values on a grid over the plane: the hard parts of some layers."""

from collections.abc import Iterator
from functools import lru_cache, reduce
from typing import Any

import contourpy
import numpy as np
from numpy.typing import NDArray

from .._analysis.basins import Basins
from .._numbers import Array, Mask, show
from .._numerics.jobs import Job
from ..model import Model
from .frame import CELLS, Frame
from .marks import GRAY, Mark, joined

_CONTOURS: dict[str, Any] = {
    "corner_mask": True,
    "quad_as_tri": False,
    "z_interp": contourpy.ZInterp.Linear,
    "line_type": contourpy.LineType.ChunkCombinedNan,
    "fill_type": contourpy.FillType.ChunkCombinedOffset,
}
_NUDGES = np.array([[1], [-1], [1e-4], [-1e-4]]) / CELLS  # by a cell, and by far less, each way
_MAX_REGIONS = 30
_LEAST_DEPTH = 3  # cells from its edge to its middle, for a region to have room for a symbol
_BASIN_GRIDS = (33, 65, 129, 257)  # starts along each axis. Each grid halves the last one's cells.
_BASIN_INSET = 1e-4  # of the picture, as a start right on an axis would stay there
_BATCH = 3000  # starts that are followed together, few enough for a step to be short


def curves(grid: Array, values: Array, level: float = 0) -> Array:
    """The line on which the values equal the level, with a NaN between its pieces."""
    # Tracing costs by the cell, so it gets only the box around the cells that the line crosses.
    above = values > level
    upward = above[1:] != above[:-1]
    crossed = upward[:, 1:] | upward[:, :-1] | (above[1:, 1:] != above[1:, :-1])
    (rows,), (columns,) = crossed.any(axis=1).nonzero(), crossed.any(axis=0).nonzero()
    if not len(rows):
        return joined([])
    box = ..., slice(rows[0], rows[-1] + 2), slice(columns[0], columns[-1] + 2)
    (found,) = _tracer(grid[box], values[box]).lines(level)[0]
    return joined([]) if found is None else np.asarray(found)


def round_levels(heights: Array) -> list[float]:
    """Round levels with about equal areas between them."""
    levels = np.quantile(heights[np.isfinite(heights)][::7], np.linspace(0.03, 0.9, 8))
    gaps = np.gradient(levels)
    units = 10 ** np.floor(np.log10(gaps[gaps > 0] / 2))
    return sorted(set((np.round(levels[gaps > 0] / units) * units).tolist()))


def level_texts(lines: list[Array], levels: list[float], frame: Frame) -> Mark:
    """Each level, on its curve: clear of the edges, near the diagonal, and on the far side."""
    places, texts = [], []
    for line, level in zip(lines, levels, strict=True):
        x, y = frame.x.shares(line[:, 0]), frame.y.shares(line[:, 1])
        inside = np.maximum(np.abs(x - 0.5), np.abs(y - 0.5)) < 0.46
        if inside.any():
            places.append(line[inside][(np.abs(x - y) - 0.3 * (x + y))[inside].argmin()])
            texts.append(show(level, 6))
    return Mark("texts", np.reshape(places, (-1, 2)), GRAY, size=10, texts=tuple(texts))


def rings(grid: Array, values: Array) -> Array:
    """The outline of where the values are above zero, with a NaN after each ring."""
    found: Any = _tracer(grid, values).filled(0, np.inf)
    (points,), (offsets,) = found
    return joined([] if points is None else np.split(points, offsets[1:-1]))


def _tracer(grid: Array, values: Array) -> contourpy.SerialContourGenerator:
    defined = np.isfinite(values)
    mask: Any = None if defined.all() else ~defined
    return contourpy.SerialContourGenerator(grid[0], grid[1], values, mask, **_CONTOURS)


# Nullclines


def zero_curve(model: Model, frame: Frame, i: int, reduced: Array) -> Array:
    """Where the i-th of two variables stands still, from its reduced change on the grid."""
    curve = curves(frame.grid, reduced)
    if model.forms.has_poles:
        curve[_at_poles(model, frame, i, curve)] = np.nan
    return joined([curve, *_zero_axes(model, frame, i)])


def _at_poles(model: Model, frame: Frame, i: int, curve: Array) -> Mask:
    """For each point, whether the sign changes through infinity there, and not through zero.

    Across a zero, a wide difference and a narrow one slope the same way. Across a pole, they don't.
    """
    places = np.empty((2, 2, 4, len(curve)))  # by coordinate, the one that is nudged, and nudge
    places[:] = curve.T[:, None, None]
    for j, axis in enumerate((frame.x, frame.y)):
        places[j, j] = axis.values(axis.shares(curve[:, j]) + _NUDGES)
    values = model.forms.reduced(places, model.values)[i]
    slopes = (values[:, 0] - values[:, 1]) * (values[:, 2] - values[:, 3])
    return slopes[0] + slopes[1] < 0


def _zero_axes(model: Model, frame: Frame, i: int) -> Iterator[Array]:
    """The axes on which a change is zero. Contours miss them, as no sign changes there."""
    lines = _points_on_axes(frame)
    change = model.change(lines)[i]
    largest = np.where(np.isfinite(change), np.abs(change), -1).max(axis=1)
    for j, axis in enumerate((frame.x, frame.y)):
        divided_out = axis.low < 0 < axis.high and i == j and model.forms.factored[i]
        if largest[j] == 0 and (0 in axis.limits or divided_out):
            yield lines[:, j, ::CELLS].T


@lru_cache(maxsize=8)
def _points_on_axes(frame: Frame) -> Array:
    """Points on the two lines where a variable is zero, by coordinate, line and point."""
    x, y = frame.grid[0, 0], frame.grid[1, :, 0]
    return np.array([[0 * y, x], [y, 0 * x]])


# Sign regions


def signed_changes(model: Model, frame: Frame) -> Array:
    """On the grid, a value with the sign of each variable's change, or NaN if there is none.

    They are all on one scale, so that the least of them is smooth enough to trace.
    """
    states = frame.grid[: len(model.variables)]
    changes = model.forms.reduced(states, model.values)
    if model.nonnegative:
        changes[:, (states < 0).any(axis=0)] = np.nan
    for change, x, factored in zip(changes, states, model.forms.factored, strict=True):
        if factored:
            change *= np.sign(x)
        sample = np.abs(change[::9, ::9])
        if np.isfinite(sample).any():
            change /= np.median(sample[~np.isnan(sample)]) or 1
    return changes


def middles(inside: Mask) -> Iterator[tuple[int, int]]:
    """For each connected region of a grid, the row and column that lie farthest from its edge.

    A set of cells is held as the bits of one integer, row after row, so that a shift moves it all.
    """
    bordered = np.pad(inside, 1)
    row = bordered.shape[1]
    left = int.from_bytes(np.packbits(bordered, bitorder="little").tobytes(), "little")

    def dilated(cells: int) -> int:
        cells |= cells << 1 | cells >> 1
        return cells | cells << row | cells >> row

    def eroded(cells: int) -> int:
        cells &= cells << 1 & cells >> 1
        return cells & cells << row & cells >> row

    for _ in range(_MAX_REGIONS):
        region, depth = left & -left, 1  # the first cell that is left, which is then flooded out
        while (flooded := dilated(region) & left) != region:
            region = flooded
        left -= region
        while core := eroded(region):
            region, depth = core, depth + 1
        if depth >= _LEAST_DEPTH:
            for _ in range(region.bit_count() // 2):  # of the deepest cells, take the middle one
                region &= region - 1
            i, j = divmod((region & -region).bit_length() - 1, row)
            yield i - 1, j - 1


# Basins


def basin_grid(model: Model, frame: Frame, basins: Basins) -> Job[tuple[Array, NDArray[np.intp]]]:
    """A fine grid, and the basin of each of its points, or -1 where there can be no start.

    A coarse grid is halved a few times, and only the new points near a border are followed.
    """
    n = len(model.variables)
    labels = np.zeros((_BASIN_GRIDS[0] // 2 + 1,) * n, dtype=np.intp)
    for size in _BASIN_GRIDS:
        grid = frame.mesh(np.linspace(_BASIN_INSET, 1 - _BASIN_INSET, size))
        labels = labels[np.ix_(*[np.arange(size) // 2] * n)]
        unknown = _over_neighbors(np.maximum, labels, 2) != _over_neighbors(np.minimum, labels, 2)
        unknown[(slice(None, None, 2),) * n] = False
        if size == _BASIN_GRIDS[0]:
            unknown[:] = True
        starts = grid[:, unknown] if n == 2 else grid[:1, 0, unknown]
        possible = np.flatnonzero((starts.min(axis=0) >= 0) | (not model.nonnegative))
        followed = np.full(starts.shape[1], -1)
        for batch in np.array_split(possible, len(followed) // _BATCH + 1):
            followed[batch] = yield from basins.follow(starts[:, batch])
        labels[unknown] = followed
    return grid, np.broadcast_to(labels, grid.shape[1:])


def smooth_rings(grid: Array, inside: Mask) -> Array:
    """The outline of where most of a point's neighbors are inside."""
    return rings(grid, _over_neighbors(np.add, inside.astype(np.int8), 1) / 9 - 0.5)


def _over_neighbors(combine: np.ufunc, values: NDArray[Any], reach: int) -> NDArray[Any]:
    """Combine each value with those within some rows and columns. The edges are repeated."""
    values = np.pad(values, reach, "edge")
    for _ in range(values.ndim):
        size = len(values) - 2 * reach
        values = reduce(combine, (values[k : k + size] for k in range(2 * reach + 1))).T
    return values
