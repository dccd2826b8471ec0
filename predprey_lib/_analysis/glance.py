"""The equilibria of a planar model while a slider moves.

Newton's method on plain floats starts wherever the nullclines seem to cross. It gives up at the
first doubt, and leaves the question to `search`, which takes about five times as long.
"""

import cmath
import math

import numpy as np

from .._numbers import Array, Mask
from .._numerics.coordinates import UNDEFINED
from .._numerics.eigenvalues import classify
from ..model import Model
from ..stability import Equilibria, Equilibrium, in_order

Point = tuple[float, float]
_MAX_CROSSINGS = 40
_SPREAD = ((0.3, 0.4), (0.02, 0.03), (2.0, 0.3), (0.3, 2.0), (8.0, 9.0))  # shares of the window


class _Doubt(Exception):
    """The quick way cannot be trusted."""


def glance(model: Model, grid: Array, reduced: Array) -> Equilibria | None:
    """Return the equilibria in and near a grid, from the reduced change on it, or else None."""
    compiled = model.forms
    if compiled.has_corners:
        return None
    above = (reduced > 0).view(np.uint8)
    above = above[:, 1:] + above[:, :-1]
    mixed = (above[:, :, 1:] + above[:, :, :-1]) & 3  # zero where a cell's corners agree
    cells = np.flatnonzero(np.logical_and(mixed[0], mixed[1])).tolist()
    if len(cells) > _MAX_CROSSINGS:
        return None
    xs, ys = grid[0, 0].tolist(), grid[1, :, 0].tolist()
    width, height = max(-xs[0], xs[-1]), max(-ys[0], ys[-1])
    places = (divmod(cell, len(xs) - 1) for cell in cells)
    inner = [((xs[j] + xs[j + 1]) / 2, (ys[i] + ys[i + 1]) / 2) for i, j in places]
    signs = [1] if model.nonnegative else [1, -1]
    spread = [(sign * u * width, sign * v * height) for u, v in _SPREAD for sign in signs]
    free = not compiled.factored[0], not compiled.factored[1]
    roots: list[Point] = []
    try:
        for x, y in inner:
            root = _newton(model, (x, y), (True, True), roots)
            if not (root and xs[0] <= root[0] <= xs[-1] and ys[0] <= root[1] <= ys[-1]):
                raise _Doubt
        for guess in spread:
            _newton(model, guess, (True, True), roots)
        if not free[1]:
            for x in _along(xs, reduced[0, 0] > 0) + [x for x, _ in spread[1:3]]:
                _newton(model, (x, 0.0), (True, False), roots)
        if not free[0]:
            for y in _along(ys, reduced[1, :, 0] > 0) + [y for _, y in spread[1:4:2]]:
                _newton(model, (0.0, y), (False, True), roots)
    except _Doubt:
        return None
    roots += [] if any(free) else [(0.0, 0.0)]
    allowed = [root for root in roots if min(root) >= 0 or not model.nonnegative]
    return in_order(filter(None, (_classified(model, root) for root in allowed)))


def _along(places: list[float], signs: Mask) -> list[float]:
    """The places on an edge of the grid at which a sign changes."""
    return [places[k + 1] for k in np.flatnonzero(signs[1:] != signs[:-1])[:_MAX_CROSSINGS]]


def _newton(
    model: Model, guess: Point, moving: tuple[bool, bool], roots: list[Point]
) -> Point | None:
    """Return the root that a guess leads to, and note it. What is not moving stays 0."""
    linearized, values, (x, y) = model.forms.linearized_at, model.values, guess
    factored = model.forms.factored
    for _ in range(12):
        try:
            f, g, a, b, c, d = linearized((x, y), values)
        except UNDEFINED:
            if not all(moving) and _is_defined(model, (x, y)):
                raise _Doubt from None
            return None
        if not moving[0]:
            f, a, b, c = 0, 1, 0, 0
        elif not moving[1]:
            g, b, c, d = 0, 0, 0, 1
        determinant = a * d - b * c
        if not abs(determinant) > 1e-6 * (abs(a * d) + abs(b * c)):
            if abs(f) + abs(g) < 1e-9:  # perhaps a whole curve of equilibria
                raise _Doubt
            return None
        dx, dy = (d * f - b * g) / determinant, (a * g - c * f) / determinant
        x, y = x - dx, y - dy
        x, y = x * (abs(x) > 1e-12 * abs(guess[0])), y * (abs(y) > 1e-12 * abs(guess[1]))
        if (moving[0] and factored[0] and not x) or (moving[1] and factored[1] and not y):
            raise _Doubt  # rounding decides whether that is on an axis
        for u, v in roots:
            if abs(x - u) <= 1e-4 * abs(u) and abs(y - v) <= 1e-4 * abs(v):
                return u, v
        if abs(dx) <= 1e-9 * abs(x) and abs(dy) <= 1e-9 * abs(y):
            roots.append((x, y))
            return x, y
    return None


def _is_defined(model: Model, point: Point) -> bool:
    try:
        return all(map(math.isfinite, model.forms.step(point, model.values)))
    except UNDEFINED:
        return False


def _classified(model: Model, point: Point) -> Equilibrium | None:
    """Judge a clear case by the trace and the determinant, and leave any other to `classify`."""
    if not _is_defined(model, point):
        return None
    x = np.array(point) + 0.0
    try:
        a, b, c, d, *sizes = model.forms.jacobian_at(point, model.values)
        scale = sizes[0] + sizes[3] + math.sqrt(sizes[1] * sizes[2])
        half, root = (a + d) / 2, cmath.sqrt((a - d) ** 2 / 4 + b * c)
    except UNDEFINED:
        return Equilibrium(x, *classify(model, x, 1e-14 * np.abs(x)))
    pair = [half - root, half + root]
    growth = sorted(abs(z) - 1 if model.discrete else z.real for z in pair)
    if abs(root) > 1e-4 * scale:
        eigenvalues = np.array(pair if root.imag else [z.real for z in pair])
        if min(map(abs, [*growth, *pair])) > 1e-6 * scale and (abs(half) > 1e-6 * scale):
            stability = "stable" if growth[1] < 0 else "unstable"
            kind = f"{stability} {'spiral' if root.imag else 'node'}"
            kind = "saddle" if growth[0] < 0 < growth[1] else kind
            return Equilibrium(x, eigenvalues, kind, stability)
        if root.imag and not model.discrete and abs(half) <= 1e-14 * (sizes[0] + sizes[3]):
            return Equilibrium(x, eigenvalues - half, "linear center", "undecided")
    return Equilibrium(x, *classify(model, x, 1e-14 * np.abs(x)))
