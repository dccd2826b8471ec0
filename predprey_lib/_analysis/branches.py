"""Find every branch: search for equilibria at many values, and follow each that is new.

As in `sweep`, a point is a state with the parameter's value appended. A seed is a point from which
to follow a branch.
"""

from contextlib import suppress
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from .._numbers import Array, Mask, Range
from .._numerics import tolerances as tol
from .._numerics.bracketing import GOLDEN_SECTION
from .._numerics.jobs import Job
from .._numerics.newton import damped_least_squares, linearize
from .._numerics.roots import everywhere, merge
from ..errors import AnalysisError, ModelError
from ..model import Model
from ..stability import equilibria_job
from .special_points import Curves, distinct_points, special_points
from .sweep import EquilibriumCurve, Sweep

MAX_BRANCHES = 100
_SAMPLES = 16  # values of the parameter


class Seeds(NamedTuple):
    """The equilibria at three values, and many more `candidates`, of which some may be false."""

    sure: Array
    candidates: Array


def find_seeds(model: Model, name: str, span: Range, box: Array) -> Job[tuple[Sweep, Seeds]]:
    """Make a first, thorough search. The variables' sizes in it set the floors and ceilings."""
    sweep = Sweep(model, name, span, box, floors=np.ones(len(box)), ceilings=np.ones(len(box)))
    values = _sample_values(span)
    values = values[[0, (len(values) - 1) // 2, -1]]
    sure, errors = yield from _search(sweep, values, {})
    if len(errors) == len(values):
        raise errors[0]
    own, _ = yield from _search(sweep, np.array([_own_value(sweep)]), {})
    candidates = sweep.stack([own, (yield from _search_between_values(sweep))])
    floors = _floors(sure, candidates)
    ceilings = tol.CEILING_FACTOR * (floors + np.abs(sure[:, :-1]).max(axis=0, initial=0))
    return replace(sweep, floors=floors, ceilings=ceilings), Seeds(sure, candidates)


def follow_branches(sweep: Sweep, seeds: Seeds) -> Job[Curves]:
    """Follow the branches through the seeds, and then look for any that those have missed."""
    curves: Curves = {}
    yield from _follow(sweep, seeds.sure, curves)
    values = np.append(_sample_values(sweep.span), [*sweep.span, _own_value(sweep)])
    more, _ = yield from _search(sweep, values, curves)
    yield from _follow(sweep, more, curves)
    more = yield from _off_known_branches(sweep, seeds.candidates, curves)
    yield from _follow(sweep, more, curves)
    for _ in range(3):  # a short branch can hide between the samples, beside a special point
        known = len(curves)
        more, _ = yield from _search(sweep, _beside_special_points(sweep, curves), curves)
        yield from _follow(sweep, more, curves)
        if len(curves) == known:
            break
    return curves


def _follow(sweep: Sweep, seeds: Array, curves: Curves) -> Job[None]:
    """Add the curve through each seed, unless it is known."""
    for seed in seeds:
        yield
        curve = EquilibriumCurve(sweep, seed)
        if not any(known.includes(curve) for known in curves) and (yield from curve.follow()):
            curves[curve] = list(special_points(curve))
        if len(curves) > MAX_BRANCHES:
            raise AnalysisError(
                f"There are more than {MAX_BRANCHES} branches. Narrow the range, or say where to "
                "look, with within=[(low, high), ...]."
            )


# Searching at fixed values of the parameter


def _sample_values(span: Range) -> Array:
    """Even values, kept off the round numbers where special points like to lie."""
    low, high = span
    values = low + (high - low) * (np.arange(_SAMPLES) + GOLDEN_SECTION) / _SAMPLES
    if low >= 0 and high > 30 * low:  # give the small values their share
        values = np.sort([*values, *np.geomspace(low or high / 1000, values[1], 9)[1:-1]])
    return values


def _own_value(sweep: Sweep) -> float:
    """A value just beside the model's own, which may be special."""
    value = sweep.model.params[sweep.name]
    return np.clip(value + tol.BRANCH_OFFSET * GOLDEN_SECTION * sweep.reach(value), *sweep.span)


def _beside_special_points(sweep: Sweep, curves: Curves) -> Array:
    """Values on both sides of each special point, and halfway from each to the next."""
    values = sorted({one.point[-1] for one in distinct_points(sweep, curves)})
    beside = [v + side * tol.BRANCH_OFFSET * sweep.reach(v) for v in values for side in (-1, 1)]
    return np.clip([*beside, *((a + b) / 2 for a, b in pairwise(values))], *sweep.span)


def _search(sweep: Sweep, values: Array, curves: Curves) -> Job[tuple[Array, list[Exception]]]:
    """The equilibria at some values, and the errors met. With curves to go by, this is quick."""
    points: list[Array] = []
    errors: list[Exception] = []
    for value in values:
        window = _window(sweep, curves, value) if curves else None
        try:
            found = yield from equilibria_job(sweep.at(value), sweep.box, window)
            points += [np.append(one.point, value)[None] for one in found]
        except (AnalysisError, ModelError) as error:  # there may be a continuum at this very value
            errors.append(error)
    return sweep.stack(points), errors


def _window(sweep: Sweep, curves: Curves, value: float) -> Array:
    """A box around what the known branches hold near a value."""
    nearest = [c.points[np.abs(c.points[:, -1] - value).argmin(), :-1] for c in curves]
    reach = 2 * np.abs(nearest).max(axis=0) + 3 * sweep.floors
    return np.clip(np.outer(reach, [-1, 1]), sweep.box[:, :1], sweep.box[:, 1:])


def _floors(sure: Array, candidates: Array) -> Array:
    """Each variable's floor, from the sure seeds, or from the candidates if it is zero in those."""
    floors = np.zeros(sure.shape[1] - 1)
    for k in range(len(floors)):
        sizes, others = (np.abs(points[points[:, k] != 0, k]) for points in (sure, candidates))
        if len(sizes):
            floors[k] = tol.FLOOR_SHARE * max(sizes.min(), tol.FLOOR_OUTLIER * np.median(sizes))
        elif len(others):
            floors[k] = tol.FLOOR_SHARE * np.median(others)
    return np.where(floors > 0, floors, floors.max() or 1.0)


# Searching with the parameter set free. A short or closed branch (an isola) may lie wholly between
# the values that were searched.

_GUESSES, _STEPS = 1500, 30
_MAX_CANDIDATES = 12  # that are followed


def _search_between_values(sweep: Sweep) -> Job[Array]:
    """Points all over the branches. Rounding may have made some of them up.

    The Levenberg-Marquardt method moves the parameter as well as the state, so a guess is drawn to
    the nearest branch, however small. It works in logarithms, and so is free of units.
    """
    points, landed = _free_guesses(sweep), []
    plain, damping = np.arange(_GUESSES) % 3 == 0, np.ones(_GUESSES)
    # No step, and then a small one in each unknown, for the derivatives.
    probes = tol.BRANCH_DIFFERENCE_STEP * np.eye(points.shape[1] + 1)[:, None, 1:]
    for _ in range(_STEPS):
        yield
        values, sizes = _terms(sweep, _moved(sweep, points, probes))
        residual, *probed = _residual(values, sizes, sizes[0], plain)
        slopes = (probed - residual) / tol.BRANCH_DIFFERENCE_STEP
        jacobians = np.nan_to_num(slopes, posinf=0, neginf=0).transpose(1, 2, 0)
        least_damping = tol.ROUNDING_SLACK * (jacobians**2).sum(axis=2).max(axis=1)
        steps = -damped_least_squares(jacobians, residual, damping + least_damping)
        moved = _moved(sweep, points, steps)
        trial = _residual(*_terms(sweep, moved), sizes[0], plain)
        before, after = (residual**2).sum(axis=1), (trial**2).sum(axis=1)
        better, holds = after < before, (np.abs(residual) <= tol.ROUNDING).all(axis=1)
        landed.append(points[holds])
        points[better] = moved[better]
        damping *= np.where(better, 0.1, 10)
        stuck = (better & (after >= tol.STUCK_RATIO * before)) | (damping >= tol.STUCK_DAMPING)
        going = ~holds & ~stuck & jacobians.any(axis=(1, 2))
        points, plain, damping = points[going], plain[going], damping[going]
        if not len(points):
            break
    points, (low, high) = np.concatenate(landed), sweep.box.T
    return points[((points[:, :-1] >= low) & (points[:, :-1] <= high)).all(axis=1)]


def _free_guesses(sweep: Sweep) -> Array:
    (low, high), shares = sweep.span, np.random.default_rng(0).random(_GUESSES)
    if low >= 0:  # give the small values their share
        shares[::4] **= 4
    x = everywhere(sweep.model, sweep.box[:, 0] < 0, _GUESSES)
    return np.column_stack([x, low + (high - low) * shares])


def _terms(sweep: Sweep, points: Array) -> tuple[Array, Array]:
    """Each equation's value and the size of its terms, for points along the last axis."""
    rows, shape = points.reshape(-1, points.shape[-1]), (*points.shape[:-1], -1)
    value, size, _ = linearize(sweep.model, rows[:, :-1], sweep.values(rows[:, -1]))
    return value.reshape(shape), size.reshape(shape)


def _residual(value: Array, size: Array, unit: Array, plain: Mask) -> Array:
    """The plain value in a fixed unit, or half the logarithm of its gains over its losses.

    The first suits powers, and the second a term that falls off exponentially.
    """
    balance = np.arctanh(np.clip(value / size, tol.ROUNDING_FLOOR - 1, 1 - tol.ROUNDING_FLOOR))
    return np.where(value == 0, 0, np.where(plain[:, None], value / unit, balance))


def _moved(sweep: Sweep, points: Array, steps: Array) -> Array:
    """Take steps in the states' logarithms, and in tenths of a large change of the parameter."""
    swept = points[:, -1] + 0.1 * steps[..., -1] * sweep.reach(points[:, -1])
    x = points[:, :-1] * np.exp(steps[..., :-1].clip(-3, 3))
    return np.concatenate([x, np.clip(swept, *sweep.span)[..., None]], axis=-1)


def _off_known_branches(sweep: Sweep, points: Array, curves: Curves) -> Job[Array]:
    """A few of the points that are true equilibria, and lie away from the curves and each other."""
    for curve in curves:
        yield
        if (np.abs(curve.points[:, :-1]) > sweep.ceilings).any():  # it goes on to infinity
            points = points[(np.abs(points[:, :-1]) < sweep.ceilings).all(axis=1)]
        points = points[_distances(sweep, points, curve.points) > tol.KNOWN_BRANCH_DISTANCE]
    seeds: list[Array] = []
    for _ in range(_MAX_CANDIDATES):
        if not len(points):
            break
        yield
        state, value = points[:1, :-1], points[0, -1]
        with suppress(AnalysisError):  # there may be a continuum at this very value
            roots, _ = merge(sweep.at(value), state, sweep.box)
            seeds += [np.append(root, value)[None] for root in roots]
        points = points[_distances(sweep, points, points[:1]) > 10 * tol.KNOWN_BRANCH_DISTANCE]
    return sweep.stack(seeds)


def _distances(sweep: Sweep, points: Array, others: Array) -> Array:
    """From each point to the nearest of the others, in units of the scale, or less."""

    def coordinates(u: Array) -> Array:
        states = np.sign(u[:, :-1]) * np.log1p(np.abs(u[:, :-1]) / sweep.floors)
        return np.column_stack([states, 3 * (u[:, -1] - sweep.span[0]) / np.ptp(sweep.span)])

    a, b = coordinates(points), coordinates(others)
    squares = (a**2).sum(axis=1) + ((b**2).sum(axis=1) - 2 * a @ b.T).min(axis=1)
    return np.sqrt(np.maximum(squares, 0))
