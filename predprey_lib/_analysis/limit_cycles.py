"""All the limit cycles near a picture of a planar flow, found a little at a time.

Each surrounds an equilibrium that is no saddle, and so crosses the ray from it to the right. A run
from that ray comes back to it farther out or farther in, and a cycle lies where the two meet.
Unstable cycles are looked for backward in time, where they attract.
"""

import math
from itertools import pairwise, takewhile
from typing import NamedTuple

import numpy as np
from matplotlib.path import Path

from .._numbers import Array, Mask
from .._numerics.coordinates import Coordinates
from .._numerics.jobs import Job
from .._numerics.runge_kutta import Stepper, Steps, smoothed
from ..model import Model
from ..stability import Equilibria, Equilibrium

_TOLERANCE = 1e-9
_TURN = 25_000  # steps


class Turn(NamedTuple):
    place: float  # on the ray, in the solver's coordinate
    gain: float | None  # how much farther out it returns: 0 within the solver's error, or None
    steps: Steps
    alone: bool = False  # whether it goes around no other equilibrium


def encloses(outline: Array, x: Array) -> Mask:
    """For each column of x, whether it lies inside the polygon whose corners are in the rows."""
    return Path(outline).contains_points(x.T)


class Ray:
    """Its methods take `way`, which is 1 or -1 for backward in time, and yield to be paused."""

    def __init__(
        self, model: Model, center: Array, found: Equilibria, window: Array, budget: int
    ) -> None:
        self.system, self.center = Coordinates(model, center), center
        self.budget, self.complete = budget, True  # steps, and whether they were enough
        logged, size = self.system.logged, np.maximum(np.abs(window).max(axis=1), np.abs(center))
        self.unit = np.where(logged, 1, size)
        self.stepper = Stepper(self.system, _TOLERANCE * self.unit)
        self.far = self.system.encode(np.where(logged, 100, 20) * size)
        self.middle, self.level = self.system.encode(center).tolist()
        reach = max(window[0, 1] - center[0], np.ptp(window[0]) / 2, center[0] * model.nonnegative)
        near = 0.004 * (min(reach, center[0]) if logged[0] else reach)
        radii = [*np.geomspace(near, reach / 16, 7)[:-1], *reach * np.linspace(1 / 16, 1, 16)]
        seeds = center[0] + np.array([*radii, 1.5 * reach, 2.5 * reach, 5 * reach])
        self.seeds: list[float] = (np.log(seeds) if logged[0] else seeds).tolist()
        others = [e for e in found if e.point is not center]
        self.others = np.reshape([e.point for e in others], (-1, 2)).T
        self.sinks = {  # but a population can sink to almost nothing, and recover
            way: np.reshape([e.point for e in others if e.kind.startswith(kind)], (-1, 2))
            for way, kind in ((1, "stable"), (-1, "unstable"))
        }
        self.close = 1e-3 * np.ptp(window, axis=1) * (not logged.any())

    def states(self, turn: Turn) -> Array:
        """The state after each step of a turn."""
        return self.system.decode(np.array([row[:2] for _, row in turn.steps]))

    def turn(self, place: float, way: int) -> Job[Turn]:
        """Follow a point of the ray until it next crosses the ray in the same direction."""
        steps, level, (wide, high) = Steps(), self.level, self.far.tolist()
        left, low = np.where(self.system.logged, -720, -self.far).tolist()
        still_x, still_y = (10 * _TOLERANCE * self.unit).tolist()
        tries, found = max(min(_TURN, self.budget), 0), Turn(place, None, [])
        yield
        for t, row in self.stepper.steps(np.array([place, level]), math.inf, way * 1e-6, tries):
            steps.append((t, row))
            if not len(steps) % 100:
                yield
                here = self.system.decode(np.array(row[:2]))
                if (np.abs(self.sinks[way] - here) < self.close).all(axis=1).any():
                    break
            if len(steps) < 3:
                continue
            last, rising = steps[-2][1], way * steps[0][1][3]
            crossing = (last[1] - level) * rising < 0 <= (row[1] - level) * rising
            if crossing and (whole := self._ended(steps))[-1][1][0] > self.middle:
                found = self._judged(Turn(place, None, whole))
                break
            resting = abs(row[0] - last[0]) < still_x and abs(row[1] - last[1]) < still_y
            if (resting and len(steps) > 30) or not (left < row[0] < wide and low < row[1] < high):
                break
        else:  # backward in time, a run that blows up is often stiff
            self.complete &= tries > 0 and (way < 0 or len(steps) < tries / 2)
        self.budget -= len(steps)
        return found

    def _ended(self, steps: Steps) -> Steps:
        """Shorten the last step, to end on the ray's line."""
        (before, last), (t, row) = steps[-2:]
        h = (t - before) * (self.level - last[1]) / (row[1] - last[1])
        for _ in range(3):
            end = self.stepper.after(last, h)
            h += max(-abs(h), min((self.level - end[1]) / (end[3] or math.inf), abs(t - before)))
        return [*steps[:-1], (before + h, end)]

    def _judged(self, turn: Turn) -> Turn:
        """A turn around another equilibrium on the ray, and not this one, counts for nothing."""
        outline, gain = self.states(turn), turn.steps[-1][1][0] - turn.place
        if outline[:, 0].min() >= self.center[0]:
            return turn
        gain *= abs(gain) > 100 * _TOLERANCE * self.unit[0]
        return turn._replace(gain=gain, alone=not encloses(outline, self.others).any())

    def closed(self, inner: Turn, outer: Turn, way: int) -> Job[Turn | None]:
        """A closed turn between two neighbors that attracts one of them, if there is one."""
        if inner.gain and outer.gain and inner.gain * outer.gain > 0:
            return (yield from self._chased(inner, outer, way))
        if (inner.gain or 0) < 0 or (outer.gain or 0) > 0 or inner.gain == outer.gain:
            return None
        for k in range(50):
            share = 0.5
            if inner.gain and outer.gain:
                share = 0.5 if k % 3 == 2 else inner.gain / (inner.gain - outer.gain)
            elif k > 10:
                break
            middle = yield from self.turn(inner.place + share * (outer.place - inner.place), way)
            if middle.gain == 0:
                return middle
            if middle.gain is None and inner.gain and outer.gain:
                break
            if middle.gain > 0 if middle.gain else inner.gain is None:
                inner = middle
            else:
                outer = middle
        return None

    def _chased(self, inner: Turn, outer: Turn, way: int) -> Job[Turn | None]:
        """Both go the same way, but a pair of cycles may lie between. Follow a falling gain."""
        last = inner if (inner.gain or 0) > 0 else outer
        stride = last.gain or 0
        for _ in range(30):
            if not inner.place < last.place + stride < outer.place:
                break
            new = yield from self.turn(last.place + stride, way)
            if not (new.gain and last.gain):
                return new if new.gain == 0 else None
            if new.gain * last.gain < 0:
                inner, outer = (last, new) if stride > 0 else (new, last)
                return (yield from self.closed(inner, outer, way))
            if abs(new.gain) >= abs(last.gain):
                break
            stride *= new.gain / (last.gain - new.gain)
            last = new
        return None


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
    slopes = model.jacobians(states.T)
    growth = way * float(np.trapezoid(slopes[:, 0, 0] + slopes[:, 1, 1], t))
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
