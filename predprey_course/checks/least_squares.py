"""Least squares within bounds, for a few unknowns. A self-check must work without SciPy."""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike, NDArray

Vector = NDArray[np.float64]

_MAX_STEPS = 60  # a fit from a rough guess takes about 20
_MAX_HALVINGS = 20
_DIFFERENCE = 1e-6  # for the Jacobian, as a share of an unknown's size, or of 1 if that is more
_SETTLED = 1e-13  # a smaller relative gain in the sum of squares is rounding error
_SAME_EFFECT = 1e-7  # the Jacobian's precision: closer columns are one, as for a and b in a*b


def least_squares(
    residuals: Callable[[Vector], Vector], guess: ArrayLike, low: float, high: float
) -> Vector:
    """The point near `guess` with the least sum of squared residuals, by Gauss-Newton steps."""
    point = np.array(guess, dtype=float)
    misses = residuals(point)
    for _ in range(_MAX_STEPS):
        step = _step(_jacobian(residuals, point, misses), misses, point <= low, point >= high)
        with np.errstate(divide="ignore", invalid="ignore"):
            room = np.where(step > 0, high - point, point - low) / abs(step)
        step *= room[step != 0].min(initial=1) * (1 + _SETTLED)  # just past the first bound
        before = misses @ misses
        for halvings in range(_MAX_HALVINGS):
            trial = np.clip(point + step / 2**halvings, low, high)
            if (tried := residuals(trial)) @ tried < before:
                point, misses = trial, tried
                break
        if misses @ misses >= before * (1 - _SETTLED):
            break
    return point


def _jacobian(residuals: Callable[[Vector], Vector], point: Vector, misses: Vector) -> Vector:
    moves = np.diag(_DIFFERENCE * np.maximum(abs(point), 1))
    return np.transpose([(residuals(point + move) - misses) / move.max() for move in moves])


def _step(
    jacobian: Vector, misses: Vector, at_low: NDArray[np.bool_], at_high: NDArray[np.bool_]
) -> Vector:
    """The Gauss-Newton step, with each unknown held still that would leave by its bound."""

    def leaves(direction: Vector) -> NDArray[np.bool_]:
        return (at_low & (direction < 0)) | (at_high & (direction > 0))

    free = ~leaves(-misses @ jacobian)
    while True:
        step = np.zeros(len(free))
        step[free] = np.linalg.lstsq(jacobian[:, free], -misses, rcond=_SAME_EFFECT)[0]
        if not leaves(step).any():
            return step
        free &= ~leaves(step)
