"""A planar flow's cycles as a parameter changes: the curve on which a turn ends as it began."""

from contextlib import suppress
from dataclasses import dataclass
from itertools import islice
from typing import NamedTuple

import numpy as np

from .._numbers import Array, show
from .._numerics import tolerances as tol
from .._numerics.arclength import Curve, Node
from .._numerics.integrate import Accuracy, follow_together
from .._numerics.jobs import Job
from .._numerics.newton import linearize
from .._numerics.roots import around
from .._numerics.shooting import planar_multiplier
from .._numerics.system import UNDEFINED, Coordinates
from ..cycles import cycle
from ..errors import AnalysisError, ModelError
from ..model import Model
from ..stability import equilibria_job
from .limit_cycles import limit_cycles
from .sweep import Sweep

_ONE_TURN = Accuracy(1e-9, 30_000)  # far finer than the steps along the curve, even if it is stiff
_FAMILY_EVALUATIONS = 600_000
_MAX_CYCLES = 400

_LOST = "The cycles could not be followed past {}."
_ENDLESS = "The cycles end near {}, where their period grows without bound."
_ABRUPT = "Near {} the cycles grow too abruptly to be followed."


@dataclass(frozen=True, eq=False, repr=False)
class Family:
    """Cycles that change continuously with the parameter, from a Hopf point or an end of the range.

    Attributes
    ----------
    values, period, multiplier
        For each cycle: the parameter, and the same as in `cycle`.
    minimum, maximum
        A row for each cycle and a column for each variable.
    stopped
        None if the family leaves the range or ends at another Hopf point, or else how it ends.
    """

    values: Array
    period: Array
    multiplier: Array
    minimum: Array
    maximum: Array
    stopped: str | None
    lost: bool  # whether it goes on, in cycles that no family holds

    def __repr__(self) -> str:
        ends = " to ".join(map(show, self.values[[0, -1]]))
        return f"<Cycles from {ends}" + (f". {self.stopped}>" if self.stopped else ">")


class _Member(NamedTuple):
    """One cycle of a family."""

    value: float
    period: float
    multiplier: float
    minimum: Array
    maximum: Array


def families(sweep: Sweep, hopfs: list[Array], places: Array) -> Job[tuple[Family, ...]]:
    """Each family once. `places` holds the known equilibria, in rows."""
    found: list[Family] = []
    waiting = list(hopfs)
    while waiting:
        yield
        hopf = waiting.pop(0)
        curve = _CycleCurve(sweep, hopf)
        first = curve.beside_hopf(hopf[-1])
        found.append((yield from _family(curve, first, [_at_hopf(sweep, hopf)], waiting, found)))
    for value, inward in zip(sweep.span, (1, -1), strict=True):
        yield from _from_end(sweep, places[places[:, -1] == value], inward, found)
    return tuple(found)


class _CycleCurve(Curve):
    """The unknowns are a cycle's point of largest x, the log of its period, and the parameter."""

    stride, shortest = tol.CYCLE_STEP, tol.CYCLE_MIN_STEP
    tolerance, careful = tol.CYCLE_TOLERANCE, 0

    def __init__(self, sweep: Sweep, place: Array) -> None:
        """`place` is a state in the middle of the first cycle, with the parameter's value."""
        model, x = sweep.at(place[-1]), place[:-1]
        self.sweep = sweep
        self.forward, self.backward = Coordinates(model, x), Coordinates(model, x, backward=True)
        self.flow = self.forward  # the way of time in which the next cycle should attract
        self.center = self.flow.encode(x)
        self.unit = np.where(self.flow.logged, 1, sweep.scale(place)[:-1])
        self.bounds = np.array([[-np.inf, np.inf]] * 3 + [sweep.span])
        self.turn = np.empty((0, 2))  # the last orbit that was followed, at even times

    def scale(self, u: Array) -> Array:
        spread = self.unit + np.abs(u[:2] - self.center)
        return np.append(spread, [1, 2 * self.sweep.reach(u[3])])

    def equations(self, u: Array) -> tuple[Array, Array]:
        """The gap after one period, and x' at the start. Nudged runs give their slopes."""
        nudges = tol.CYCLE_NUDGE * self.scale(u)
        failed = np.full(3, np.nan), np.full((3, 4), np.nan)
        if self.forward.work + self.backward.work > _FAMILY_EVALUATIONS:
            return failed
        rows, period = u + np.vstack([np.zeros(4), np.diag(nudges)[[0, 1, 3]]]), np.exp(u[2])
        z, values = rows[:, :2], self.sweep.values(rows[:, 3]).T
        runs = follow_together(self.flow, z, values, np.linspace(0, period, 1501), _ONE_TURN)
        if runs is None:
            return failed
        try:
            starts = zip(z.tolist(), values.tolist(), strict=True)
            rising = [self.forward.rates(0, *start)[0] for start in starts]
            onward = self.flow.rates(period, runs[-1, 0].tolist(), values[0].tolist())
        except UNDEFINED:
            return failed
        self.turn, residuals = runs[:-1, 0], np.column_stack([runs[-1] - z, rising])
        slopes = (residuals[1:] - residuals[0]).T / nudges[[0, 1, 3]]
        return residuals[0], np.insert(slopes, 2, np.append(onward, 0) * period, axis=1)

    def beside_hopf(self, value: float) -> Node | None:
        """A small cycle within the range, found from an ellipse of the linearized flow."""
        eigenvalues, vectors = np.linalg.eig(self.flow.jacobian(self.center))
        ellipse, period = vectors[:, 0] / vectors[0, 0], 2 * np.pi / abs(eigenvalues[0].imag)
        outward = np.append(ellipse.real / np.abs(ellipse / self.unit).max(), [0, 0])
        for size in tol.FIRST_CYCLE_SIZE / 5.0 ** np.arange(4):
            node = self.correct([*self.center, np.log(period), value] + size * outward, outward)
            if node and self.sweep.span[0] < node.u[3] < self.sweep.span[1]:
                return node
        return None

    def at_orbit(
        self, states: Array, period: float, value: float, unstable: bool, way: int
    ) -> Node | None:
        """The node of a known cycle, heading up (1) or down (-1) in the parameter."""
        self.expect(unstable)
        top = self.flow.encode(states[states[:, 0].argmax()])
        return self.correct(np.append(top, [np.log(period), value]), way * np.eye(4)[3])

    def expect(self, unstable: bool) -> None:
        """Run backward in time for an unstable cycle, which then attracts."""
        self.flow = self.backward if unstable else self.forward

    def member(self, u: Array) -> _Member:
        """The measures of the last cycle that was followed."""
        x, period = self.flow.decode(self.turn), np.exp(u[2])
        jacobians = self.sweep.model.jacobians(x.T, self.sweep.values(u[3:])[:, 0])
        multiplier = planar_multiplier(jacobians, period / len(x))
        return _Member(u[3], period, multiplier, x.min(axis=0), x.max(axis=0))

    def size(self) -> float:
        """The last cycle's radius: negative once the curve has passed through a Hopf point."""
        radius = (np.ptp(self.turn, axis=0) / self.unit).max() / 2
        return float(np.copysign(radius, self.turn[0, 0] - self.turn[:, 0].mean()))

    def nears_saddle(self, tangent: Array) -> bool:
        """Whether mostly the period grows, while the last cycle nearly stops somewhere."""
        growing, moving = tangent[2], abs(tangent[3])  # the period, and the parameter
        if not (growing > tol.PERIOD_GROWING and moving < tol.PARAMETER_SLOWING * growing):
            return False
        x = self.flow.decode(self.turn)
        speeds = np.abs(np.diff(x, axis=0) / np.ptp(x, axis=0)).sum(axis=1)
        return bool(speeds.min() < tol.NEARLY_STOPPED * speeds.mean())


def _from_end(sweep: Sweep, places: Array, inward: int, found: list[Family]) -> Job[None]:
    """Add the families that enter the range at one end, beside the equilibria in `places`."""
    if not (np.linalg.det(np.nan_to_num(sweep.jacobians(places))) > 0).any():
        return  # a cycle surrounds an equilibrium that is no saddle
    value, reach = places[0, -1], 2 * np.abs(places[:, :-1]).max(axis=0) + sweep.floors
    model, window = sweep.at(value), np.clip(np.outer(reach, [-1, 1]), *sweep.box.T[:, :, None])
    if _dulac_rules_out(model, window):
        return
    try:
        equilibria = yield from equilibria_job(model, sweep.box, window)
    except (AnalysisError, ModelError):
        return
    for states, period, stability in (yield from limit_cycles(model, equilibria, window)).cycles:
        top, near = states[:, 0].max(), tol.SAME_CYCLE * np.ptp(states[:, 0])
        if any((abs(f.maximum[f.values == value, 0] - top) < near).any() for f in found):
            continue
        curve = _CycleCurve(sweep, np.append(states.mean(axis=0), value))
        if node := curve.at_orbit(states, period, value, stability == "unstable", inward):
            node.u[3] = value
            found.append((yield from _family(curve, node, [], [], found)))


def _dulac_rules_out(model: Model, window: Array) -> bool:
    """Whether the divergence of the flow, divided by the populations, has one sign in a window."""
    x = around(window, window[:, 0] < 0, 2000)
    x = x[(x != 0).all(axis=1)]
    slopes = np.diagonal(linearize(model, x)[2], axis1=1, axis2=2)
    divergence = (slopes * np.where(model.forms.factored, x, 1)).sum(axis=1)
    return bool((divergence <= 0).all() or (divergence >= 0).all())


def _family(
    curve: _CycleCurve,
    first: Node | None,
    members: list[_Member],
    hopfs: list[Array],
    found: list[Family],
) -> Job[Family]:
    """Follow the cycles from a first one to their end, with one jump if they explode."""
    sweep, ending = curve.sweep, (yield from _follow(curve, first, members, hopfs))
    last = members[-1]
    near = 2 * tol.EXPLOSION_JUMP * sweep.reach(last.value)
    met = any(abs(family.values[-1] - last.value) < near for family in found)
    if first and ending in (_LOST, _ABRUPT) and not met and (beyond := _jump(curve, last)):
        ending = yield from _follow(curve, beyond, members, hopfs)
    values, period, multiplier, minimum, maximum = map(np.array, zip(*members, strict=True))
    end = values[-1] if abs(values[-1]) > _ONE_TURN.tolerance * sweep.reach(0) else 0
    stopped = ending and ending.format(f"{sweep.name} = {show(end)}")
    lost = ending in (_LOST, _ABRUPT) and not met
    return Family(values, period, multiplier, minimum, maximum, stopped, lost)


def _follow(
    curve: _CycleCurve, first: Node | None, members: list[_Member], hopfs: list[Array]
) -> Job[str | None]:
    """Add each cycle to `members`, and say how they end. A Hopf point leaves its list if met."""
    if first is None:
        return _LOST
    sweep, ending, abrupt_steps = curve.sweep, _LOST, 0
    members.append(curve.member(first.u))
    for node in islice(curve.walk(first, tol.FIRST_CYCLE_SIZE), _MAX_CYCLES):
        yield
        if curve.size() < tol.FIRST_CYCLE_SIZE / 10 and len(members) > 3:
            if hopfs:
                place = np.append(curve.flow.decode(node.u[:2]), node.u[3])
                distances = np.abs((np.array(hopfs) - place) / sweep.scale(place)).max(axis=1)
                members.append(_at_hopf(sweep, hopfs.pop(distances.argmin())))
            return None
        members.append(curve.member(node.u))
        if node.u[3] in sweep.span:
            return None
        curve.expect(unstable=members[-1].multiplier > 1)
        tangent = node.tangent / curve.scale(node.u)
        if curve.nears_saddle(tangent):
            ending = _ENDLESS
            if abs(tangent[3]) < tol.PARAMETER_SETTLED:
                break
        else:
            large = curve.size() > 10 * tol.FIRST_CYCLE_SIZE
            abrupt = large and abs(tangent[3]) < tol.PARAMETER_STUCK
            ending, abrupt_steps = _LOST, abrupt_steps + 1 if abrupt else 0
            if abrupt_steps == 4:
                return _ABRUPT
    return ending


def _jump(curve: _CycleCurve, last: _Member) -> Node | None:
    """Find a larger cycle just beyond a value at which they explode, as a nerve cell's do."""
    sweep, found = curve.sweep, []
    for way in (1, -1):
        value = last.value + way * tol.EXPLOSION_JUMP * sweep.reach(last.value)
        if sweep.span[0] < value < sweep.span[1]:
            with suppress(AnalysisError, ModelError):
                found.append((cycle(sweep.at(value), last.maximum), value, way))
    for one, value, way in sorted(found, key=lambda each: abs(each[0].multiplier)):
        if one.maximum[0] > last.maximum[0]:
            return curve.at_orbit(one.orbit.states, one.period, value, abs(one.multiplier) > 1, way)
    return None


def _at_hopf(sweep: Sweep, hopf: Array) -> _Member:
    """The cycle of size zero."""
    frequency = np.abs(np.linalg.eigvals(sweep.jacobians(hopf[None])[0]).imag).max()
    return _Member(hopf[-1], 2 * np.pi / frequency, 1.0, hopf[:2], hopf[:2])
