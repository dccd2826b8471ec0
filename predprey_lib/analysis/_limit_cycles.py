"""All the limit cycles near a picture of a planar flow, found a little at a time.

Each surrounds an equilibrium that is no saddle, and so crosses the ray from it to the right. A run
from that ray comes back to it farther out or farther in, and a cycle lies where the two meet.
Unstable cycles are looked for backward in time, where they attract.
"""

from itertools import pairwise, takewhile
from typing import NamedTuple

import numpy as np

from .._checks import Array
from ..equations._model import Model
from ._equilibria import Equilibria, Equilibrium
from ._jobs import Job
from ._sketch import smoothed
from ._turns import Ray, Turn

_BUDGET = 800_000  # steps, for all the rays together
_CENTERS = 6  # of more equilibria than this, only those in the picture are searched around


class LimitCycle(NamedTuple):
    states: Array
    period: float
    stability: str  # "stable", "unstable" or "semi-stable"


class Funnel(NamedTuple):
    """All the runs between two turns lead to one equilibrium or cycle, however slowly."""

    goal: Array | LimitCycle
    outer: Array
    inner: Array | None


class Census(NamedTuple):
    cycles: list[LimitCycle]
    funnels: list[Funnel]
    centers: list[Array]  # equilibria around which every nearby orbit is closed
    complete: bool  # False if some runs took too many steps


def limit_cycles(model: Model, found: Equilibria, window: Array) -> Job[Census]:
    """Search around each equilibrium. It yields every few milliseconds, so that it can wait."""
    census, budget = Census([], [], [], True), _BUDGET
    candidates = [one for one in found if one.kind != "saddle"]
    if len(candidates) > _CENTERS:
        low, high = window.T
        candidates = [one for one in candidates if ((low <= one.point) & (one.point <= high)).all()]
    for k, one in enumerate(candidates):
        ray = Ray(model, one.point, found, window, share := budget // min(len(candidates) - k, 2))
        if "absent" not in ray.system.roles:
            yield from _around(one, ray, census)
        budget -= share - ray.budget
        census = census._replace(complete=census.complete and ray.complete)
    return census


def _around(one: Equilibrium, ray: Ray, census: Census) -> Job[None]:
    """Add to the census what crosses one ray."""
    crossings: dict[float, LimitCycle] = {}
    moving: dict[int, list[Turn]] = {}
    for way in (1, -1):
        turns = []
        for place in ray.seeds:
            turns.append((yield from ray.turn(place, way)))
        gains = [turn.gain for turn in turns]
        neutral = gains[6:].count(0) >= 3 or (gains.count(0) >= 3 and not any(gains))
        if neutral and one.stability == "undecided":
            census.centers.append(one.point)
            return
        moving[way] = [turn for turn in turns if turn.gain != 0]
        for inner, outer in pairwise(moving[way]):
            closed = yield from ray.closed(inner, outer, way)
            if closed and (cycle := (yield from _measured(ray, closed, way))):
                known = next((other for other in census.cycles if _same(cycle, other)), None)
                census.cycles.extend([] if known else [cycle])
                crossings[closed.place] = known or cycle
    places = [-np.inf, *sorted(crossings), np.inf]
    rings = [[turn for turn in moving[1] if a < turn.place < b] for a, b in pairwise(places)]
    if one.stability != "unstable" and (inward := _run_of(rings[0], -1)):
        census.funnels.append(Funnel(one.point, ray.states(inward[-1]), None))
    for k, place in enumerate(places[1:-1]):
        if (cycle := crossings[place]).stability == "stable":
            outward, inward = _run_of(rings[k][::-1], 1), _run_of(rings[k + 1], -1)
            hole, rim = (ray.states(run[-1]) if run else cycle.states for run in (outward, inward))
            whole = k == 0 and len(outward) == len(rings[0]) > 0
            census.funnels.append(Funnel(cycle, rim, None if whole else hole))


def _measured(ray: Ray, closed: Turn, way: int) -> Job[LimitCycle | None]:
    """Judge a closed turn by Liouville's formula, or if that is close, by the turns beside it."""
    t, z, _ = smoothed(closed.steps)
    model, states = ray.system.model, ray.system.decode(z)
    slopes = model._compiled.jacobian(states.T, model._values)
    growth = way * np.trapezoid(slopes[0] + slopes[3], t)
    pulls = [growth < 0] * 2
    if not abs(growth) > 0.05:
        for k, side in enumerate((-1, 1)):
            for share in (0.003, 0.02, 0.1):
                beside = closed.place + side * share * (closed.place - ray.middle)
                if gain := (yield from ray.turn(beside, 1)).gain:
                    pulls[k] = side * gain < 0
                    break
            else:
                return None  # its neighbors are closed too, or too nearly so to tell
    stability = ("unstable", "semi-stable", "stable")[sum(map(int, pulls))]
    return LimitCycle(states[::way], abs(t[-1]), stability)


def _run_of(turns: list[Turn], sign: int) -> list[Turn]:
    """The first turns, as long as each goes outward (1) or inward (-1) around one equilibrium."""
    return list(takewhile(lambda turn: (turn.gain or 0) * sign > 0 and turn.alone, turns))


def _same(one: LimitCycle, other: LimitCycle) -> bool:
    gap = np.abs(one.states.max(axis=0) - other.states.max(axis=0))
    close = (gap < 2e-3 * np.ptp(one.states, axis=0)).all()
    return one.stability == other.stability and bool(close)
