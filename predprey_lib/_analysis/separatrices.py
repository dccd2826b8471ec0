"""Curves of a flow that need only their shape: an orbit's past, and a saddle's separatrices."""

from contextlib import suppress
from operator import gt

import numpy as np

from .._numbers import Array
from .._numerics.coordinates import UNDEFINED, Coordinates
from .._numerics.integrate import Effort, Path, TooLong, integrate
from .._numerics.runge_kutta import MAX_SKETCH_STEPS, TOLERANCE, Stepper, smoothed
from ..model import Model

_STIFF = Effort(1e-6, 10_000)


def curve(model: Model, x: Array, span: float, reach: Array, zoom: float = 1) -> Path:
    """Follow x for the time `span`, backward if it is negative. The path's z are the states.

    It ends early where a population reaches zero, or a variable is far beyond its `reach`.
    """
    system, reach = Coordinates(model, x, backward=span < 0), np.maximum(reach, np.abs(x))
    far = system.encode(10 * reach)
    highs, lows = far.tolist(), np.where(system.logged, -720, -far)
    lows[system.watched] = 0
    stepper, floors = (
        Stepper(system, TOLERANCE / zoom * np.where(system.logged, 1, reach / 10)),
        [*lows],
    )
    steps, left = [], False
    for when, row in stepper.steps(system.encode(x), abs(span), span / 1000, MAX_SKETCH_STEPS):
        steps.append((when, row))
        if left := any(map(gt, row, highs)) or any(map(gt, floors, row)):
            break
    if len(steps) < 2:
        return Path(np.zeros(1), x[None])
    t, z, _ = smoothed(steps, zoom)
    near = not left and (np.abs(system.decode(z[-1])) < 2 * reach).all()
    if near and len(steps) > MAX_SKETCH_STEPS / 2 and abs(t[-1]) < abs(span) / 5:
        with suppress(TooLong, *UNDEFINED):  # it is stiff
            more = integrate(system, z[-1], np.linspace(abs(t[-1]), abs(span), 601), _STIFF, True)
            t, z = np.append(t, np.copysign(more.t, span)), np.concatenate([z, more.z])
    end = np.flatnonzero(np.append((z[:, system.watched] < 0).any(axis=1), True))[0]
    return Path(t[:end], system.decode(z[:end]))


def separatrices(
    model: Model, saddle: Array, span: float, width: Array, reach: Array, zoom: float = 1
) -> tuple[list[Array], list[Array]]:
    """The orbits that run into a planar flow's saddle, and those that run out, each from it.

    `width` is that of the picture, in each variable.
    """
    rates, vectors = np.linalg.eig(model.jacobian(saddle))
    size = np.where(saddle != 0, np.minimum(np.abs(saddle), width), width)
    found: tuple[list[Array], list[Array]] = [], []
    for rate, vector in zip(rates.real, vectors.real.T, strict=True):
        way = vector / size / np.abs(vector / size).max()
        way[np.abs(way) < 1e-12] = 0  # or a branch along an axis would peel off it
        for start in (saddle + 1e-3 * size * way, saddle - 1e-3 * size * way):
            if start.min() >= 0 or not model.nonnegative:
                path = curve(model, start, np.copysign(span, rate) + 12 / rate, reach, zoom)
                found[int(rate > 0)].append(np.vstack([saddle, path.z]))
    return found
