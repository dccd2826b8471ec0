"""Find every branch: search for equilibria at many values, and follow each that is new."""

from contextlib import suppress
from dataclasses import replace
from itertools import pairwise

import numpy as np

from .._numbers import Array, Range
from .._numerics.jobs import Job
from .._numerics.roots import find_roots
from ..errors import AnalysisError, ModelError
from ..model import Model
from .isolas import scattered, unexplored
from .special_points import Special, special_places
from .sweep import Sweep
from .tracks import Track

MAX_BRANCHES = 100
_SAMPLES = 16
_SHIFT = 0.381966  # keeps the samples off round numbers, where special points like to lie
# Of several reports of one place, the first in this order stands.
_RANKS = [
    "transcritical",
    "pitchfork",
    "hopf",
    "neimark-sacker",
    "flip",
    "fold",
    "continuum",
    "degenerate",
    "touch",
]

Found = list[tuple[Track, list[Special]]]


def survey(model: Model, name: str, span: Range, box: Array) -> Job[tuple[Sweep, Found]]:
    """Return the branches, each with its special places."""
    (low, high), n = span, len(model.variables)
    sweep = Sweep(model, name, span, box, np.ones(n), np.ones(n))
    shares = (np.arange(_SAMPLES) + _SHIFT) / _SAMPLES
    values = low + (high - low) * shares
    if low >= 0 and high > 30 * low:  # give the small values their share
        values = np.sort([*values, *np.geomspace(low or high / 1000, values[1], 9)[1:-1]])
    thorough = values[np.linspace(0, len(values) - 1, 3).astype(int)]
    seeds = yield from _seeds(sweep, thorough, None)
    own = np.clip(model.params[name] + 1e-3 * _SHIFT * sweep.reach(model.params[name]), low, high)
    others = yield from scattered(sweep)
    with suppress(AnalysisError, ModelError):
        others = np.vstack([(yield from _seeds(sweep, np.array([own]), None)), others])
    floors = _floors(seeds, others)
    ceilings = 1e5 * (floors + np.abs(seeds[:, :-1]).max(axis=0, initial=0))
    sweep = replace(sweep, floors=floors, ceilings=ceilings)
    found: Found = []
    yield from _follow(sweep, seeds, found)
    seeds = yield from _seeds(sweep, np.append(values, [*span, own]), found)
    yield from _follow(sweep, seeds, found)
    seeds = yield from unexplored(sweep, others, [track for track, _ in found])
    yield from _follow(sweep, seeds, found)
    for _ in range(3):  # a short branch can hide between the samples, beside a special point
        known = len(found)
        marks = sorted({one.place[-1] for one in distinct(sweep, found)})
        beside = [value + side * 1e-3 * sweep.reach(value) for value in marks for side in (-1, 1)]
        more = np.clip([*beside, *((a + b) / 2 for a, b in pairwise(marks))], low, high)
        seeds = yield from _seeds(sweep, more, found)
        yield from _follow(sweep, seeds, found)
        if len(found) == known:
            break
    return sweep, found


def distinct(sweep: Sweep, found: Found) -> list[Special]:
    """Each special place once, in order of the parameter."""
    kept: list[Special] = []
    every = [one for _, specials in found for one in specials]
    for one in sorted(every, key=lambda one: (_RANKS.index(one.kind), np.count_nonzero(one.place))):
        near = sweep.scale(one.place) * (1e-3 if one.kind == "touch" else 1e-6)
        near[:-1] *= np.inf if one.kind == "continuum" else 30
        if not any((np.abs(one.place - other.place) < near).all() for other in kept):
            kept.append(one)
    return sorted(kept, key=lambda one: (float(f"{one.place[-1]:.9e}"), *one.place))


def _seeds(sweep: Sweep, values: Array, found: Found | None) -> Job[Array]:
    """The equilibria at some values, as places. With branches to go by, the search is quick.

    `found` is None on the first search, which raises an error if it fails at every value.
    """
    places, errors = [np.empty((0, len(sweep.box) + 1))], []
    for value in values:
        try:
            window = _window(sweep, found, value) if found else None
            roots, _ = yield from find_roots(sweep.at(value), sweep.box, window)
            places.append(np.column_stack([roots, np.full(len(roots), value)]))
        except (AnalysisError, ModelError) as error:  # there may be a continuum at this very value
            errors.append(error)
    if found is None and len(errors) == len(values):
        raise errors[0]
    return np.concatenate(places)


def _window(sweep: Sweep, found: Found, value: float) -> Array:
    """A box around what the known branches hold near a value."""
    nearest = [t.places[np.abs(t.places[:, -1] - value).argmin(), :-1] for t, _ in found]
    reach = 2 * np.abs(nearest).max(axis=0) + 3 * sweep.floors
    return np.clip(np.outer(reach, [-1, 1]), sweep.box[:, :1], sweep.box[:, 1:])


def _floors(seeds: Array, others: Array) -> Array:
    """Each variable's floor, from the seeds, or from other places if it is zero in all of those."""
    sizes = [column[column > 0] for column in np.abs(seeds[:, :-1]).T]
    for k, column in enumerate(np.abs(others[:, :-1]).T):
        if not len(sizes[k]) and column.any():
            sizes[k] = np.median(column[column > 0], keepdims=True)
    floors = np.array([0.3 * max(s.min(), 1e-6 * np.median(s)) if len(s) else 0 for s in sizes])
    return np.where(floors > 0, floors, floors.max() or 1.0)


def _follow(sweep: Sweep, seeds: Array, found: Found) -> Job[None]:
    for place in seeds:
        yield
        track = Track(sweep, place)
        is_new = not any(known.holds(track, place) for known, _ in found)
        if is_new and (yield from track.follow(place)):
            found.append((track, list(special_places(track))))
        if len(found) > MAX_BRANCHES:
            raise AnalysisError(
                f"There are more than {MAX_BRANCHES} branches. Narrow the range, or say where to "
                "look, with within=[(low, high), ...]."
            )
