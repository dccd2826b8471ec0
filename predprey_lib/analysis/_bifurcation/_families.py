"""Follow the cycles of a planar flow from the Hopf point where they are born."""

from contextlib import suppress
from dataclasses import dataclass
from itertools import islice

import numpy as np

from ..._checks import Array, show
from ..._errors import AnalysisError, ModelError
from .._cycles import cycle
from .._jobs import Job
from ._continuation import Node
from ._shooting import Shooting
from ._sweep import Sweep

_SMALL = 0.02  # the first cycle's size
_LEAP = 0.02  # as a share of a large change of the parameter
_LOST = "The cycles could not be followed past {}."
_ENDLESS = "The cycles end near {}, where their period grows without bound."
_SHEER = "Near {} the cycles grow too abruptly to be followed."


@dataclass(frozen=True, eq=False, repr=False)
class Family:
    """Cycles that change continuously with the parameter, beginning at a Hopf point.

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


def families(sweep: Sweep, hopfs: list[Array]) -> Job[tuple[Family, ...]]:
    """The family of each Hopf point, but only one for two points that share it."""
    found: list[Family] = []
    waiting = list(hopfs)
    while waiting:
        yield
        curve = Shooting(sweep, waiting.pop(0))
        rows = [_birth(sweep, curve.hopf)]
        born = filter(None, map(curve.newborn, _SMALL / 5.0 ** np.arange(4)))
        node = next((node for node in born if sweep.span[0] < node.u[3] < sweep.span[1]), None)
        ending = yield from _follow(curve, node, rows, waiting)
        value, near = rows[-1][0], 2 * _LEAP * sweep.reach(rows[-1][0])
        met = any(abs(family.values[-1] - value) < near for family in found)
        if node and ending in (_LOST, _SHEER) and not met and (node := _leap(curve, rows[-1])):
            ending = yield from _follow(curve, node, rows, waiting)
        table = np.array(rows)
        (values, period, multiplier), ranges = table.T[:3], (table[:, 3:5], table[:, 5:])
        last = values[-1] * (abs(values[-1]) > 1e-9 * sweep.reach(0))
        stopped = ending.replace("{}", f"{sweep.name} = {show(last)}") or None
        found.append(
            Family(
                values, period, multiplier, *ranges, stopped, ending in (_LOST, _SHEER) and not met
            )
        )
    return tuple(found)


def _follow(
    curve: Shooting, first: Node | None, rows: list[list[float]], others: list[Array]
) -> Job[str]:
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
