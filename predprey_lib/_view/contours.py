"""Curves and areas from values on a grid."""

from typing import Any

import contourpy
import numpy as np

from .._numbers import Array
from .marks import joined

_OPTIONS: dict[str, Any] = {
    "corner_mask": True,
    "quad_as_tri": False,
    "z_interp": contourpy.ZInterp.Linear,
    "line_type": contourpy.LineType.ChunkCombinedNan,
    "fill_type": contourpy.FillType.ChunkCombinedOffset,
}


def curves(grid: Array, values: Array, level: float = 0) -> Array:
    """The line on which the values equal the level, with a NaN between its pieces."""
    (found,) = _tracer(grid, values).lines(level)[0]
    return joined([]) if found is None else np.asarray(found)


def rings(grid: Array, values: Array) -> Array:
    """The outline of where the values are above zero, with a NaN after each ring."""
    found: Any = _tracer(grid, values).filled(0, np.inf)
    (points,), (offsets,) = found
    return joined([] if points is None else np.split(points, offsets[1:-1]))


def _tracer(grid: Array, values: Array) -> contourpy.SerialContourGenerator:
    defined = np.isfinite(values)
    mask: Any = None if defined.all() else ~defined
    return contourpy.SerialContourGenerator(grid[0], grid[1], values, mask, **_OPTIONS)
