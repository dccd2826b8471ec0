"""All the limit cycles near a picture of a planar flow, found a little at a time.

Each surrounds an equilibrium that is no saddle, and so crosses the ray from it to the right. That
ray is a Poincaré section: a run from it comes back farther out or farther in, and a cycle lies
where this displacement is zero. Unstable cycles are sought backward in time, where they attract.
"""

import math
from itertools import pairwise, takewhile
from typing import NamedTuple

import numpy as np

from .._numbers import Array, Mask
from .._numerics import tolerances as tol
from .._numerics.jobs import Job
from .._numerics.runge_kutta import DormandPrince, Steps, tabulate
from .._numerics.sampling import smoothed
from .._numerics.shooting import planar_multiplier
from .._numerics.system import Coordinates
from ..model import Model
from ..stability import Equilibria, Equilibrium

_SEARCH_STEPS = 800_000  # for all the sections together
_TURN_STEPS = 25_000
_MAX_SECTIONS = 6  # of more equilibria than this, only those in the picture are searched around
_CLOSE_STARTS = 6  # on each section, the starts that bunch toward the equilibrium


class LimitCycle(NamedTuple):
    states: Array
    period: float
    stability: str  # "stable", "unstable" or "semi-stable"


class TrappingRegion(NamedTuple):
    """All the runs between two outlines lead to one equilibrium or cycle, however slowly."""

    attractor: Array | LimitCycle
    outer: Array
    inner: Array | None


class LimitCycles(NamedTuple):
    """What a search found."""

    cycles: list[LimitCycle]
    regions: list[TrappingRegion]
    centers: list[Array]  # equilibria around which every nearby orbit is closed
    complete: bool  # False if some runs took too many steps


def limit_cycles(model: Model, equilibria: Equilibria, window: Array) -> Job[LimitCycles]:
    """Search around each equilibrium. It yields every few milliseconds, so that it can wait."""
    found, budget = LimitCycles([], [], [], True), _SEARCH_STEPS
    candidates = [one for one in equilibria if one.kind != "saddle"]
    if len(candidates) > _MAX_SECTIONS:
        low, high = window.T
        candidates = [one for one in candidates if ((low <= one.point) & (one.point <= high)).all()]
    for one in candidates:
        share = budget if one is candidates[-1] else budget // 2
        section = _Section(model, one.point, equilibria, window, share)
        if "absent" not in section.flow.roles:
            yield from _search_around(one, section, found)
        budget -= share - section.budget
        found = found._replace(complete=found.complete and section.complete)
    return found


def encloses(outline: Array, x: Array) -> Mask:
    """For each column of x, whether it lies inside the polygon whose corners are in the rows.

    It does if an odd number of edges pass to its right. Only those at its own height are tried.
    """
    begin, end, order = outline, np.concatenate([outline[1:], outline[:1]]), x[1].argsort()
    heights = x[1, order]
    first = heights.searchsorted(np.minimum(begin[:, 1], end[:, 1]))
    last = heights.searchsorted(np.maximum(begin[:, 1], end[:, 1]))
    counts = last - first  # each edge is level with the points order[first:last]
    edge = np.repeat(np.arange(len(outline)), counts)
    point = order[np.arange(len(edge)) + (last - counts.cumsum())[edge]]
    share = (x[1, point] - begin[edge, 1]) / (end[edge, 1] - begin[edge, 1])
    to_the_right = begin[edge, 0] + share * (end[edge, 0] - begin[edge, 0]) > x[0, point]
    return np.bincount(point[to_the_right], minlength=x.shape[1]) % 2 == 1


class _Turn(NamedTuple):
    """A run from a section, once around."""

    place: float  # where it starts, in the solver's coordinate
    displacement: float | None  # outward: 0 within the solver's error, and None for no return
    steps: Steps

    @property
    def sign(self) -> int:
        """1 if it returns farther out, -1 if farther in, and otherwise 0."""
        return int(np.sign(self.displacement or 0))


class _Section:
    """The ray to the right of an equilibrium. `way` is 1 for forward in time, or -1 for back."""

    def __init__(
        self, model: Model, center: Array, equilibria: Equilibria, window: Array, budget: int
    ) -> None:
        self.flow, self.center = Coordinates(model, center), center
        self.budget, self.complete = budget, True  # steps, and whether they were enough
        logged, size = self.flow.logged, np.maximum(np.abs(window).max(axis=1), np.abs(center))
        self.atol = tol.SECTION_TOLERANCE * np.where(logged, 1, size)
        self.method = DormandPrince(self.flow, self.atol)
        self.origin, self.level = self.flow.encode(center).tolist()
        self.places = self._starting_places(window)
        far = self.flow.encode(np.where(logged, 100, 20) * size)  # a run beyond this has left
        self.bounds = [*np.where(logged, tol.LOG_UNDERFLOW, -far).tolist(), *far.tolist()]
        others = [e for e in equilibria if e.point is not center]
        self.others = np.reshape([e.point for e in others], (-1, 2)).T
        self.sinks = {
            way: np.reshape([e.point for e in others if e.kind.startswith(kind)], (-1, 2))
            for way, kind in ((1, "stable"), (-1, "unstable"))
        }
        # No distance from a sink is safe for a population, which can fall far and still recover.
        self.sink_radius = 0 if logged.any() else tol.AT_REST * np.ptp(window, axis=1)

    def _starting_places(self, window: Array) -> list[float]:
        """A few close to the equilibrium, 16 evenly across the picture, and three beyond it."""
        x, logged = self.center[0], self.flow.logged[0]
        reach = max(window[0, 1] - x, np.ptp(window[0]) / 2)
        if self.flow.system.nonnegative:
            reach = max(reach, x)
        nearest = tol.SMALLEST_CYCLE * (min(reach, x) if logged else reach)
        close = np.geomspace(nearest, reach / 16, _CLOSE_STARTS + 1)[:-1]
        starts = x + np.append(close, reach / 16 * np.array([*range(1, 17), 24, 40, 80]))
        return (np.log(starts) if logged else starts).tolist()

    def states(self, steps: Steps) -> Array:
        return self.flow.decode(tabulate(steps)[1])

    def can_trap(self, turn: _Turn) -> bool:
        """Whether it goes around no other equilibrium, and takes no population through zero."""
        outline = self.states(turn.steps)
        positive = bool(outline[:, self.flow.watched].all())
        return positive and not encloses(outline, self.others).any()

    def turn(self, place: float, way: int) -> Job[_Turn]:
        """The Poincaré map: follow a point until it next crosses the ray in the same direction."""
        steps, level, (left, low, right, high) = Steps(), self.level, self.bounds
        still_x, still_y = (tol.OVERSHOOT * self.atol).tolist()
        tries, found = max(min(_TURN_STEPS, self.budget), 0), _Turn(place, None, [])
        start, h = np.array([place, level]), way * tol.SECTION_FIRST_STEP
        yield
        x, y, rising = place, level, 0.0
        for k, step in enumerate(self.method.steps(start, 0.0, way * math.inf, h, tries), 1):
            steps.append(step)
            row, last_x, last_y = step[1], x, y
            x, y = row[0], row[1]
            if k < 3:
                rising = way * steps[0][1][3]
                continue
            if not k % 100:
                yield
                here = self.flow.decode(np.array([x, y]))
                if (np.abs(self.sinks[way] - here) < self.sink_radius).all(axis=1).any():
                    break
            crosses = (last_y - level) * rising < 0 <= (y - level) * rising
            if crosses and (returned := self._returned(place, steps)):
                found = returned
                break
            resting = abs(x - last_x) < still_x and abs(y - last_y) < still_y and k > 30
            if resting or not (left < x < right and low < y < high):
                break
        else:  # it ran out of tries or got stuck. Backward in time, a blow-up is often stiff.
            self.complete &= tries > 0 and (way < 0 or len(steps) < tries / 2)
        self.budget -= len(steps)
        return found

    def _returned(self, place: float, steps: Steps) -> _Turn | None:
        """The turn whose last step crosses the ray's line, unless that is left of the ray."""
        (before, last), (t, row) = steps[-2:]
        h, limit = (t - before) * (self.level - last[1]) / (row[1] - last[1]), abs(t - before)
        for _ in range(3):  # Newton's method shortens the step, to end on the line
            end = self.method.after(before, last, h)
            h += max(-abs(h), min((self.level - end[1]) / (end[3] or math.inf), limit))
        if not end[0] > self.origin:
            return None
        steps, displacement = [*steps[:-1], (before + h, end)], end[0] - place
        if all(row[0] >= self.origin for _, row in steps):  # it went around another equilibrium
            return _Turn(place, None, steps)
        if abs(displacement) <= tol.SECTION_NOISE * self.atol[0]:
            displacement = 0
        return _Turn(place, displacement, steps)


def _search_around(one: Equilibrium, section: _Section, found: LimitCycles) -> Job[None]:
    """Add to `found` what crosses one section."""
    crossings: dict[float, LimitCycle] = {}
    moving: dict[int, list[_Turn]] = {}
    for way in (1, -1):
        turns = []
        for place in section.places:
            turns.append((yield from section.turn(place, way)))
        if one.stability == "undecided" and _are_closed(turns):
            found.centers.append(one.point)
            return
        moving[way] = [turn for turn in turns if turn.displacement != 0]
        for inner, outer in pairwise(moving[way]):
            closed = yield from _closed_between(section, inner, outer, way)
            if closed and (cycle := (yield from _classified(section, closed, way))):
                known = next((other for other in found.cycles if _same(cycle, other)), None)
                if not known:
                    found.cycles.append(cycle)
                crossings[closed.place] = known or cycle
    found.regions.extend(_trapping_regions(one, section, moving[1], crossings))


def _are_closed(turns: list[_Turn]) -> bool:
    """Whether these turns show a center. The innermost ones also close around a weak spiral."""
    moves = [turn.displacement for turn in turns]
    return moves[_CLOSE_STARTS:].count(0) >= 3 or (moves.count(0) >= 3 and not any(moves))


def _closed_between(section: _Section, inner: _Turn, outer: _Turn, way: int) -> Job[_Turn | None]:
    """A closed turn between two neighbors that attracts one of them, if there is one.

    This is regula falsi, with a bisection in every third round and beside a run that never returns.
    """
    if inner.sign * outer.sign > 0:
        return (yield from _hidden_pair(section, inner, outer, way))
    if inner.sign < 0 or outer.sign > 0 or inner.sign == outer.sign:
        return None
    for k in range(50):
        share, a, b = 0.5, inner.displacement, outer.displacement
        if a and b and k % 3 < 2:
            share = a / (a - b)
        elif not (a and b) and k > 10:
            break
        middle = yield from section.turn(inner.place + share * (outer.place - inner.place), way)
        if middle.displacement == 0:
            return middle
        if middle.sign > 0 or middle.sign == inner.sign == 0:
            inner = middle
        elif middle.sign < 0 or outer.sign == 0:
            outer = middle
        else:
            break
    return None


def _hidden_pair(section: _Section, inner: _Turn, outer: _Turn, way: int) -> Job[_Turn | None]:
    """Both go the same way, but two cycles may lie between. Follow the secant method downhill."""
    last = inner if inner.sign > 0 else outer
    step = last.displacement or 0
    for _ in range(30):
        if not inner.place < last.place + step < outer.place:
            break
        new = yield from section.turn(last.place + step, way)
        if not (new.displacement and last.displacement):
            return new if new.displacement == 0 else None
        if new.sign != last.sign:
            inner, outer = (last, new) if step > 0 else (new, last)
            return (yield from _closed_between(section, inner, outer, way))
        if abs(new.displacement) >= abs(last.displacement):
            break
        step *= new.displacement / (last.displacement - new.displacement)
        last = new
    return None


def _classified(section: _Section, closed: _Turn, way: int) -> Job[LimitCycle | None]:
    """Judge a closed turn by its multiplier, or if that is close to 1, by the turns beside it."""
    t, z, _ = smoothed(closed.steps)
    states = section.flow.decode(z)
    durations = np.convolve(np.abs(np.diff(t)), [0.5, 0.5])  # the trapezoidal rule
    multiplier = planar_multiplier(section.flow.system.jacobians(states.T), durations)
    attracts = [multiplier < 1] * 2  # from inside, and from outside
    if not abs(multiplier - 1) > tol.NEARLY_NEUTRAL:
        for k, side in enumerate((-1, 1)):
            for share in tol.NEIGHBOR_DISTANCES:
                beside = closed.place + side * share * (closed.place - section.origin)
                if sign := (yield from section.turn(beside, 1)).sign:
                    attracts[k] = sign != side
                    break
            else:
                return None  # its neighbors are closed too, or too nearly so to tell
    stability = ("unstable", "semi-stable", "stable")[attracts.count(True)]
    return LimitCycle(states[::way], abs(t[-1]), stability)


def _same(one: LimitCycle, other: LimitCycle) -> bool:
    gap = np.abs(one.states.max(axis=0) - other.states.max(axis=0))
    close = (gap < tol.CHORD_ERROR * np.ptp(one.states, axis=0)).all()
    return one.stability == other.stability and bool(close)


def _trapping_regions(
    one: Equilibrium, section: _Section, turns: list[_Turn], crossings: dict[float, LimitCycle]
) -> list[TrappingRegion]:
    """For the equilibrium and each stable cycle, how far the turns beside it all lead toward it."""

    def leading(turns: list[_Turn], sign: int) -> list[_Turn]:
        return list(takewhile(lambda turn: turn.sign == sign and section.can_trap(turn), turns))

    regions, places = [], [-np.inf, *sorted(crossings), np.inf]
    rings = [[turn for turn in turns if a < turn.place < b] for a, b in pairwise(places)]
    if one.stability != "unstable" and (inward := leading(rings[0], -1)):
        regions.append(TrappingRegion(one.point, section.states(inward[-1].steps), None))
    for k, place in enumerate(places[1:-1]):
        if (cycle := crossings[place]).stability == "stable":
            outward, inward = leading(rings[k][::-1], 1), leading(rings[k + 1], -1)
            inner = section.states(outward[-1].steps) if outward else cycle.states
            outer = section.states(inward[-1].steps) if inward else cycle.states
            no_hole = k == 0 and len(outward) == len(rings[0]) > 0
            regions.append(TrappingRegion(cycle, outer, None if no_hole else inner))
    return regions
