"""The cycles of a planar flow as a curve: one turn must end where it began."""

from contextlib import suppress
from dataclasses import dataclass
from itertools import islice

import numpy as np

from .._numbers import Array, show
from .._numerics.arclength import Curve, Node
from .._numerics.coordinates import UNDEFINED, Coordinates
from .._numerics.integrate import Effort, follow_together
from .._numerics.jobs import Job
from .._numerics.measures import jacobians
from .._numerics.newton import linearize
from .._numerics.roots import around
from ..cycles import cycle
from ..errors import AnalysisError, ModelError
from ..model import Model
from ..stability import searching
from .limit_cycles import limit_cycles
from .sweep import Sweep

_EFFORT = Effort(1e-9, 30_000)
_MAX_WORK = 600_000  # evaluations of the model, for one family


class Shooting(Curve):
    """The unknowns are a cycle's point of largest x, the log of its period, and the parameter."""

    stride, tolerance, shortest, careful = 0.15, 1e-5, 1e-4, 0

    def __init__(self, sweep: Sweep, hopf: Array) -> None:
        self.sweep, self.hopf = sweep, hopf
        model, x = sweep.at(hopf[-1]), hopf[:-1]
        self.systems = [Coordinates(model, x, backward) for backward in (False, True)]
        self.system = self.systems[0]
        self.center = self.system.encode(x)
        self.unit = np.where(self.system.logged, 1, sweep.scale(hopf)[:-1])
        self.bounds = np.array([[-np.inf, np.inf]] * 3 + [sweep.span])
        self.turn = np.empty((0, 2))  # the last orbit that was followed, at even times

    def scale(self, u: Array) -> Array:
        spread = self.unit + np.abs(u[:2] - self.center)
        return np.append(spread, [1, 2 * self.sweep.reach(u[3])])

    def equations(self, u: Array) -> tuple[Array, Array]:
        nudges, failed = 1e-7 * self.scale(u), (np.full(3, np.nan), np.full((3, 4), np.nan))
        if sum(system.work for system in self.systems) > _MAX_WORK:
            return failed
        rows, period = u + np.vstack([np.zeros(4), np.diag(nudges)[[0, 1, 3]]]), np.exp(u[2])
        z, values = rows[:, :2], self.sweep.values(rows[:, 3]).T
        runs = follow_together(self.system, z, values, np.linspace(0, period, 1501), _EFFORT)
        if runs is None:
            return failed
        try:
            rising = [rates[0] for rates in map(self.systems[0].rates, z.tolist(), values.tolist())]
            onward = self.system.rates(runs[-1, 0].tolist(), values[0].tolist())
        except UNDEFINED:
            return failed
        self.turn, misses = runs[:-1, 0], np.column_stack([runs[-1] - z, rising])
        slopes = (misses[1:] - misses[0]).T / nudges[[0, 1, 3]]
        return misses[0], np.insert(slopes, 2, np.append(onward, 0) * period, axis=1)

    def newborn(self, size: float) -> Node | None:
        """The cycle of a small size, found from an ellipse of the linearized flow."""
        eigenvalues, vectors = np.linalg.eig(jacobians(self.system, self.center[None])[0])
        ellipse, period = vectors[:, 0] / vectors[0, 0], 2 * np.pi / abs(eigenvalues[0].imag)
        outward = np.append(ellipse.real / np.abs(ellipse / self.unit).max(), [0, 0])
        return self.correct([*self.center, np.log(period), self.hopf[-1]] + size * outward, outward)

    def expect(self, multiplier: float) -> None:
        """Run backward in time for an unstable cycle, which then attracts."""
        self.system = self.systems[int(multiplier > 1)]

    def measured(self, u: Array) -> list[float]:
        """The last cycle's parameter, period, multiplier (by Liouville), minima and maxima."""
        x, period = self.system.decode(self.turn), np.exp(u[2])
        slopes = self.sweep.jacobians(np.column_stack([x, np.full(len(x), u[3])]))
        multiplier = np.exp(period * np.trace(slopes, axis1=1, axis2=2).mean())
        return [u[3], period, multiplier, *x.min(axis=0), *x.max(axis=0)]

    def size(self) -> float:
        """The last cycle's radius: negative once the curve has passed through a Hopf point."""
        radius = (np.ptp(self.turn, axis=0) / self.unit).max() / 2
        return float(np.copysign(radius, self.turn[0, 0] - self.turn[:, 0].mean()))

    def lingers(self) -> bool:
        """Whether the last cycle nearly stops somewhere, as it does beside an equilibrium."""
        x = self.system.decode(self.turn)
        speeds = np.abs(np.diff(x, axis=0) / np.ptp(x, axis=0)).sum(axis=1)
        return bool(speeds.min() < 0.01 * speeds.mean())


_SMALL = 0.02  # the first cycle's size
_LEAP = 0.02  # as a share of a large change of the parameter
_LOST = "The cycles could not be followed past {}."
_ENDLESS = "The cycles end near {}, where their period grows without bound."
_SHEER = "Near {} the cycles grow too abruptly to be followed."

Rows = list[list[float]]  # for each cycle, what `Shooting.measured` gives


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
    _lost: bool

    def __repr__(self) -> str:
        ends = " to ".join(map(show, self.values[[0, -1]]))
        return f"<Cycles from {ends}" + (f". {self.stopped}>" if self.stopped else ">")


def families(sweep: Sweep, hopfs: list[Array], places: Array) -> Job[tuple[Family, ...]]:
    """Each family once. `places` holds the known equilibria, in rows."""
    found: list[Family] = []
    waiting = list(hopfs)
    while waiting:
        yield
        curve = Shooting(sweep, waiting.pop(0))
        rows = [_birth(sweep, curve.hopf)]
        born = filter(None, map(curve.newborn, _SMALL / 5.0 ** np.arange(4)))
        node = next((node for node in born if sweep.span[0] < node.u[3] < sweep.span[1]), None)
        found.append((yield from _family(curve, node, rows, waiting, found)))
    for value, inward in zip(sweep.span, (1, -1), strict=True):
        yield from _from_end(sweep, places[places[:, -1] == value], inward, found)
    return tuple(found)


def _from_end(sweep: Sweep, places: Array, inward: int, found: list[Family]) -> Job[None]:
    """Add the families that enter the range at one end, beside the equilibria in `places`."""
    if not (np.linalg.det(np.nan_to_num(sweep.jacobians(places))) > 0).any():
        return  # a cycle surrounds an equilibrium that is no saddle
    value, reach = places[0, -1], 2 * np.abs(places[:, :-1]).max(axis=0) + sweep.floors
    model, window = sweep.at(value), np.clip(np.outer(reach, [-1, 1]), *sweep.box.T[:, :, None])
    if _dulac_rules_out(model, window):
        return
    try:
        equilibria = yield from searching(model, sweep.box, window)
    except (AnalysisError, ModelError):
        return
    for one in (yield from limit_cycles(model, equilibria, window)).cycles:
        top, width = one.states[one.states[:, 0].argmax()], np.ptp(one.states[:, 0])
        if any((abs(f.maximum[f.values == value, 0] - top[0]) < 0.02 * width).any() for f in found):
            continue
        curve = Shooting(sweep, np.append(one.states.mean(axis=0), value))
        curve.expect(1 + (one.stability == "unstable"))
        guess = np.append(curve.system.encode(top), [np.log(one.period), value])
        if node := curve.correct(guess, inward * np.eye(4)[3]):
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
    curve: Shooting, node: Node | None, rows: Rows, hopfs: list[Array], found: list[Family]
) -> Job[Family]:
    """Follow the cycles from a first one to their end."""
    sweep, ending = curve.sweep, (yield from _follow(curve, node, rows, hopfs))
    value, near = rows[-1][0], 2 * _LEAP * sweep.reach(rows[-1][0])
    met = any(abs(family.values[-1] - value) < near for family in found)
    if node and ending in (_LOST, _SHEER) and not met and (node := _leap(curve, rows[-1])):
        ending = yield from _follow(curve, node, rows, hopfs)
    table = np.array(rows)
    (values, period, multiplier), ranges = table.T[:3], (table[:, 3:5], table[:, 5:])
    last = values[-1] * (abs(values[-1]) > 1e-9 * sweep.reach(0))
    stopped = ending.replace("{}", f"{sweep.name} = {show(last)}") or None
    lost = ending in (_LOST, _SHEER) and not met
    return Family(values, period, multiplier, *ranges, stopped, lost)


def _follow(curve: Shooting, first: Node | None, rows: Rows, others: list[Array]) -> Job[str]:
    """Add a row for each cycle, and say how they end. Another Hopf point leaves the list if met."""
    if first is None:
        return _LOST
    sweep, ending, sheer = curve.sweep, _LOST, 0
    rows.append(curve.measured(first.u))
    for node in islice(curve.walk(first, _SMALL), 400):
        yield
        if curve.size() < _SMALL / 10 and len(rows) > 3:
            if others:
                place = np.append(curve.system.decode(node.u[:2]), node.u[3])
                distances = np.abs((np.array(others) - place) / sweep.scale(place)).max(axis=1)
                rows.append(_birth(sweep, others.pop(distances.argmin())))
            return ""
        rows.append(curve.measured(node.u))
        curve.expect(rows[-1][2])
        way = node.tangent / curve.scale(node.u)
        if node.u[3] in sweep.span:
            return ""
        if way[2] > 0.3 and abs(way[3]) < 0.1 * way[2] and curve.lingers():
            ending = _ENDLESS
            if abs(way[3]) < 1e-4:
                break
        else:
            ending, sheer = _LOST, sheer + 1 if abs(way[3]) < 1e-3 and curve.size() > 0.2 else 0
            if sheer == 4:
                return _SHEER
    return ending


def _leap(curve: Shooting, row: list[float]) -> Node | None:
    """Find a larger cycle just beyond a value at which they explode, as a nerve cell's do."""
    sweep, found = curve.sweep, []
    for side in (1, -1):
        value = row[0] + side * _LEAP * sweep.reach(row[0])
        if sweep.span[0] < value < sweep.span[1]:
            with suppress(AnalysisError, ModelError):
                found.append((cycle(sweep.at(value), row[5:]), value, side))
    for one, value, side in sorted(found, key=lambda each: abs(each[0].multiplier)):
        if one.maximum[0] > row[5]:
            top = curve.system.encode(one.orbit.states[one.orbit.states[:, 0].argmax()])
            curve.expect(abs(one.multiplier))
            return curve.correct(np.append(top, [np.log(one.period), value]), side * np.eye(4)[3])
    return None


def _birth(sweep: Sweep, hopf: Array) -> list[float]:
    frequency = np.abs(np.linalg.eigvals(sweep.jacobians(hopf[None])[0]).imag).max()
    return [hopf[-1], 2 * np.pi / frequency, 1, *hopf[:2], *hopf[:2]]
