"""Find and name the places on a branch where an eigenvalue crosses the border of stability.

The growth rates, sorted, change continuously along a branch. Only their zeros are looked for, so a
neutral saddle is never taken for a Hopf point, and neither is a rate that is zero all along.
"""

from collections.abc import Callable, Iterator
from functools import partial
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from scipy.linalg import eig
from scipy.optimize import brentq, minimize_scalar

from .._numbers import Array
from .._numerics.eigenvalues import DOUBT, shaken
from .sweep import Sweep
from .tracks import Track


class Special(NamedTuple):
    """A special place, and its position on its track.

    Two kinds are reported as "degenerate": a "touch", where a growth rate is zero but does not
    cross, and a "continuum", where the equilibria fill a whole curve.
    """

    kind: str
    place: Array
    position: float


def growth_rates(sweep: Sweep, places: Array) -> Array:
    """A row of sorted growth rates for each place: 0 if within doubt of it, or if undefined."""
    jacobians = sweep.jacobians(places)
    sizes = sweep.model.forms.jacobian_size(places.T[:-1], sweep.values(places[:, -1]))
    defined = np.asarray(np.isfinite(jacobians).all(axis=(1, 2)))
    jacobians[~defined] = 0
    sizes = np.where(np.isfinite(sizes := sizes.T.reshape(jacobians.shape)), sizes, abs(jacobians))
    eigenvalues, doubt = shaken(jacobians, DOUBT * sizes)
    growth = sweep.growth(eigenvalues)
    return np.sort(np.where((np.abs(growth) > doubt) & defined[:, None], growth, 0), axis=1)


def special_places(track: Track) -> Iterator[Special]:
    """Yield a track's special places, away from its two ends. One may come more than once."""
    sweep, rates = track.sweep, growth_rates(track.sweep, track.places)

    def rate(k: int, position: float) -> float:
        jacobian = np.nan_to_num(sweep.jacobians(track.at(position)[None])[0], posinf=0, neginf=0)
        return float(np.sort(sweep.growth(np.linalg.eigvals(jacobian)))[k])

    ends = track.places[[0, -1]]
    for k, column in enumerate(rates.T):
        if k and np.array_equal(column, rates[:, k - 1]):  # the partner in a complex pair
            continue
        for position, crosses in _zeros(partial(rate, k), column):
            place = track.at(position)
            scale = sweep.scale(place)
            if np.array_equal(*ends) or (np.abs(ends - place) > 1e-5 * scale).any(axis=1).all():
                near = (np.abs(track.places - place) < 0.2 * scale).all(axis=1)
                typical = np.abs(rates[near]).max(axis=0, initial=0)
                kind = _name(track, position, typical) if crosses else "touch"
                yield Special(kind, place, position)


def _zeros(rate: Callable[[float], float], samples: Array) -> Iterator[tuple[float, bool]]:
    """Where a rate is zero, and whether it crosses there. A dip between samples may hide two."""
    clear = np.flatnonzero(samples).tolist()
    for i, j in pairwise(clear):
        if (samples[i] > 0) != (samples[j] > 0):
            yield brentq(rate, i, j, xtol=1e-13), True
    for i, j, k in zip(clear, clear[1:], clear[2:], strict=False):
        sign = np.sign(samples[j])
        before, here, after = sign * samples[[i, j, k]]
        if here < before and here <= after and 2 * here < max(before, after):
            dip = minimize_scalar(
                lambda s, sign=sign: sign * rate(s), bounds=(i, k), options={"xatol": 1e-10}
            )
            if abs(dip.fun) < 1e-9 * max(before, after):
                yield dip.x, False
            elif dip.fun < 0:
                yield from ((brentq(rate, end, dip.x, xtol=1e-13), True) for end in (i, k))


def _name(track: Track, position: float, typical: Array) -> str:
    """The kind of a crossing. `typical` holds the size of each growth rate nearby."""
    sweep, place = track.sweep, track.at(position)
    jacobian = sweep.jacobians(place[None])[0]
    if not np.isfinite(jacobian).all():
        return "degenerate"
    eigenvalues, left, right = eig(jacobian, left=True)
    order = np.argsort(sweep.growth(eigenvalues))
    neutral = growth_rates(sweep, place[None])[0] == 0
    neutral |= np.abs(sweep.growth(eigenvalues[order])) < 1e-6 * typical
    critical = order[neutral]
    if len(critical) == 2 and (np.abs(eigenvalues[critical].imag) > 1e-5 * typical[neutral]).all():
        return "neimark-sacker" if sweep.model.discrete else "hopf"
    if len(critical) != 1:  # several at once, or none: at a corner of the model, rates jump
        return "degenerate"
    k = critical[0]
    if sweep.model.discrete and eigenvalues[k].real < 0:
        return "flip"
    power = _contact(sweep, place, jacobian, left[:, k].real, right[:, k].real, typical.max() or 1)
    if power == 0:
        return "continuum"
    if _turns_back(track, position):
        return "fold" if power == 2 else "degenerate"
    return {2: "transcritical", 3: "pitchfork"}.get(power, "degenerate")


def _turns_back(track: Track, position: float) -> bool:
    """Whether the parameter has its largest or smallest value here, even if only briefly."""
    last = len(track.nodes) - 1
    before, after = max(int(position - 1e-3), 0), min(int(position + 1e-3) + 1, last)
    if track.nodes[before].tangent[-1] * track.nodes[after].tangent[-1] < 0:
        return True
    # Near a cusp, one step can pass two folds.
    a, here, b = (track.at(np.clip(position + s, 0, last))[-1] for s in (-3e-3, 0, 3e-3))
    return bool((a - here) * (b - here) > 0)


def _contact(
    sweep: Sweep, place: Array, jacobian: Array, left: Array, right: Array, pace: float
) -> int:
    """The power with which the model's change grows along the critical direction, or 0 for none.

    The other directions are left to settle first, which is Lyapunov and Schmidt's reduction. The
    power is read from the shortest steps that rise above rounding, before higher powers matter.
    """
    compiled, scale, n = sweep.model.forms, sweep.scale(place)[:-1, None], len(left)
    # In units of the scale, and projected at right angles: the eigenvectors' own projection is
    # ill-conditioned where a second eigenvalue is small, as near a Bogdanov-Takens point.
    left, right = (v / np.linalg.norm(v) for v in (left * scale[:, 0], right / scale[:, 0]))
    singular = (jacobian - sweep.model.discrete * np.eye(n)) * scale.T / scale
    settling = np.linalg.pinv(singular + pace * np.outer(left, right))
    steps = np.append(0, 1e-8 * 2.0 ** np.arange(35))
    values = sweep.values(np.full(len(steps), place[-1]))
    for way in (1, -1):  # the model may be undefined on one side
        x = place[:-1, None] + way * scale * np.outer(right, steps)
        for _ in range(30):
            change = compiled.change(x, values) / scale
            correction = settling @ (change - np.outer(left, left @ change))
            x = x - scale * correction
        sizes = compiled.linearized(x, values)[n : 2 * n] / scale
        sizes = np.abs(left) @ (sizes * np.where(np.array(compiled.factored)[:, None], abs(x), 1))
        noise = sizes * (1e-12 + 100 * np.abs(correction).max(axis=0))
        # Differences of change/step drop what is linear, which is only the error of the place.
        reduced = left @ change
        rises = np.diff((reduced[1:] - reduced[0]) / steps[1:])
        for k in np.flatnonzero(np.abs(rises[:-1]) * steps[1:-2] > noise[3:])[:1]:
            if np.isfinite(power := np.log2(rises[k + 1] / rises[k])):
                return round(power) + 1
    return 0
