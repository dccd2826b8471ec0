"""Follow the cycles of a planar flow from their Hopf point, or from an end of the range."""

from contextlib import suppress
from dataclasses import dataclass
from itertools import islice

import numpy as np

from ..._checks import Array, show
from ..._errors import AnalysisError, ModelError
from ...equations._model import Model
from .._cycles import cycle
from .._equilibria import searching
from .._jobs import Job
from .._limit_cycles import limit_cycles
from .._newton import linearize
from .._roots import around
from ._continuation import Node
from ._shooting import Shooting
from ._sweep import Sweep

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
    divergence = (slopes * np.where(model._compiled.factored, x, 1)).sum(axis=1)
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
