"""Find short or closed branches, which may lie wholly between the values that were searched.

The Levenberg-Marquardt method moves the parameter as well as the state, so a guess is drawn to the
nearest branch, however small. It works in logarithms, and so is free of units.
"""

from contextlib import suppress

import numpy as np
from scipy.spatial import KDTree

from .._numbers import Array, Mask
from .._numerics.jobs import Job
from .._numerics.newton import ROUNDING, linearize
from .._numerics.roots import everywhere, sift
from ..errors import AnalysisError
from .sweep import Sweep
from .tracks import Track

_GUESSES, _STEPS = 1500, 30
_MAX_PLACES = 12
_APART = 0.06  # in units of the scale: a point of a known branch is nearer than this to a node
_NUDGE = 1e-6  # for a derivative


def scattered(sweep: Sweep) -> Job[Array]:
    """Places all over the branches, in rows. Rounding may have made some of them up."""
    (low, high), n = sweep.span, len(sweep.box)
    shares = np.random.default_rng(0).random(_GUESSES)
    if low >= 0:  # give the small values their share
        shares[::4] **= 4
    x = everywhere(sweep.model, sweep.box[:, 0] < 0, _GUESSES)
    places = np.column_stack([x, low + (high - low) * shares])
    plain, damping, landed = np.arange(_GUESSES) % 3 == 0, np.ones(_GUESSES), []
    nudges = _NUDGE * np.vstack([np.zeros(n + 1), np.eye(n + 1)])[:, None]
    for _ in range(_STEPS):
        yield
        values, sizes = _terms(sweep, _moved(sweep, places, nudges))
        misfit, *nudged = _misfit(values, sizes, sizes[0], plain)
        slopes = np.nan_to_num((nudged - misfit) / _NUDGE, posinf=0, neginf=0).transpose(1, 2, 0)
        square = slopes @ slopes.transpose(0, 2, 1)
        square += (damping + 1e-12 * square.max(axis=(1, 2)))[:, None, None] * np.eye(n)
        steps = -(slopes * np.linalg.solve(square, misfit[:, :, None])).sum(axis=1)
        moved = _moved(sweep, places, steps)
        trial = _misfit(*_terms(sweep, moved), sizes[0], plain)
        better = (trial**2).sum(axis=1) < (misfit**2).sum(axis=1)
        holds = (np.abs(misfit) <= ROUNDING).all(axis=1)
        landed.append(places[holds])
        places[better] = moved[better]
        damping *= np.where(better, 0.1, 10)
        going = ~holds & slopes.any(axis=(1, 2)) & (damping < 1e3)
        going &= ~better | ((trial**2).sum(axis=1) < 0.999 * (misfit**2).sum(axis=1))
        places, plain, damping = places[going], plain[going], damping[going]
        if not len(places):
            break
    places = np.concatenate(landed)
    return places[
        ((places[:, :-1] >= sweep.box[:, 0]) & (places[:, :-1] <= sweep.box[:, 1])).all(1)
    ]


def unexplored(sweep: Sweep, places: Array, tracks: list[Track]) -> Job[Array]:
    """Some of the places, which lie away from these branches and from each other."""
    known = np.vstack([places[:0], *(track.places for track in tracks)])
    if (np.abs(known[:, :-1]) > sweep.ceilings).any():  # a branch goes on to infinity
        places = places[(np.abs(places[:, :-1]) < sweep.ceilings).all(axis=1)]
    if len(known):
        places = places[KDTree(_chart(sweep, known)).query(_chart(sweep, places))[0] > _APART]
    found = [places[:0]]
    while len(places) and len(found) <= _MAX_PLACES:
        yield
        roots = places[:0, :-1]
        with suppress(AnalysisError):  # there may be a continuum at this very value
            roots, _ = sift(sweep.at(places[0, -1]), places[:1, :-1].copy(), sweep.box)
        found.append(np.column_stack([roots, np.full(len(roots), places[0, -1])]))
        chart = _chart(sweep, places)
        places = places[np.linalg.norm(chart - chart[0], axis=1) > 10 * _APART]
    return np.concatenate(found)


def _terms(sweep: Sweep, places: Array) -> tuple[Array, Array]:
    """Each equation's value and size, for places along the last axis."""
    rows, shape = places.reshape(-1, places.shape[-1]), (*places.shape[:-1], -1)
    value, size, _ = linearize(sweep.model, rows[:, :-1], sweep.values(rows[:, -1]))
    return value.reshape(shape), size.reshape(shape)


def _misfit(value: Array, size: Array, unit: Array, plain: Mask) -> Array:
    """The plain value in a fixed unit, or half the logarithm of its gains over its losses.

    The first suits powers, and the second a term that falls off exponentially.
    """
    balance = np.arctanh(np.clip(value / size, -1 + 1e-15, 1 - 1e-15))
    return np.where(value == 0, 0, np.where(plain[:, None], value / unit, balance))


def _moved(sweep: Sweep, places: Array, steps: Array) -> Array:
    swept = places[:, -1] + 0.1 * steps[..., -1] * sweep.reach(places[:, -1])
    x = places[:, :-1] * np.exp(steps[..., :-1].clip(-3, 3))
    return np.concatenate([x, np.clip(swept, *sweep.span)[..., None]], axis=-1)


def _chart(sweep: Sweep, places: Array) -> Array:
    """Coordinates in which a distance is in units of the scale, or less."""
    states = np.sign(places[:, :-1]) * np.log1p(np.abs(places[:, :-1]) / sweep.floors)
    return np.column_stack([states, 3 * places[:, -1] / np.ptp(sweep.span)])
