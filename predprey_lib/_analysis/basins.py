"""Basins of attraction: where the runs from many starts end up, and the separatrices between."""

from collections.abc import Callable
from itertools import product

import numpy as np
from numpy.typing import NDArray

from .._numbers import Array, Mask, show, show_point
from .._numerics import tolerances as tol
from .._numerics.jobs import Job
from .._numerics.runge_kutta import dormand_prince, step_factor
from .._numerics.sampling import curve
from ..model import Model
from ..stability import Equilibria
from .limit_cycles import LimitCycle, LimitCycles, TrappingRegion, encloses

Trap = Callable[[Array], Mask]  # for the states in the columns, whether they can no longer escape
Outcomes = NDArray[np.intp]
_FLOW_STEPS = 800  # some sixty turns
_MAP_STEPS = 3200
_CHECK_EVERY = 8  # steps, since trying the traps costs more than a step does


def separatrices(
    model: Model, saddle: Array, span: float, width: Array, reach: Array, zoom: float = 1
) -> tuple[list[Array], list[Array]]:
    """The orbits that run into a planar flow's saddle, and those that run out, each from it.

    `width` is that of the picture, in each variable.
    """
    rates, vectors = np.linalg.eig(model.jacobian(saddle))
    size = np.where(saddle != 0, np.minimum(np.abs(saddle), width), width)
    found: tuple[list[Array], list[Array]] = [], []
    for rate, vector in zip(rates.real, vectors.real.T, strict=True):
        way = vector / size / np.abs(vector / size).max()
        way[np.abs(way) < tol.ALONG_AXIS] = 0
        offset = tol.SADDLE_OFFSET * size * way
        duration = np.copysign(span, rate) + tol.SADDLE_DELAY / rate
        for start in (saddle + offset, saddle - offset):
            if start.min() >= 0 or not model.nonnegative:
                path = curve(model, start, float(duration), reach, zoom)
                found[int(rate > 0)].append(np.vstack([saddle, path.z]))
    return found


class Basins:
    """What can become of a run. `names` says it in words, and `follow` gives indices into them.

    The attractors come first: the equilibria in `points`, then the cycles. Each has its `traps`.
    """

    def __init__(
        self, model: Model, equilibria: Equilibria, found: LimitCycles, reach: Array
    ) -> None:
        self.model, self.reach = model, reach[:, None]
        self.factored = np.array(model.forms.factored) & model.nonnegative
        self.logged = self.factored[:, None] & (not model.discrete)  # z holds ln x, or else x
        self.far = np.where(self.logged | model.discrete, tol.BLOWN_UP, tol.RUN_AWAY) * self.reach
        regions = {id(region.attractor): region for region in found.regions}
        self.points: list[Array] = []
        self.traps: list[list[Trap]] = []
        self.names: list[str] = []
        invariant = [e.point for e in equilibria] + [cycle.states for cycle in found.cycles]
        for e in equilibria:
            traps = [_inside(regions[id(e.point)])] if id(e.point) in regions else []
            if e.stability == "stable":
                traps.append(self._ellipse(e.point, np.vstack(invariant)))
            if traps:
                self.points.append(e.point)
                self.traps.append(traps)
                self.names.append(f"goes to {show_point(e.point, 3)}")
        for cycle in found.cycles:
            if cycle.stability == "stable":
                self.traps.append([_band(cycle, invariant), _inside(regions[id(cycle)])])
                self.names.append(f"goes to the cycle of period {show(cycle.period, 3)}")
        self.names += ["turns negative", "runs away", "dies out"]
        self.names += ["reaches no fixed point" if model.discrete else "has not settled"]

    def follow(self, starts: Array) -> Job[Outcomes]:
        """Follow the starts in the columns. It yields at each step, so that it can wait."""
        negative, runaway, extinct, unsettled = len(self.traps) + np.arange(4)
        outcomes, going = np.full(starts.shape[1], unsettled), np.arange(starts.shape[1])
        (z, slopes, h), ends = self._start(starts), starts.astype(float)
        went_negative = np.zeros(len(going), dtype=bool)
        # A step can overshoot a zero at which the population in truth comes to rest.
        floor = np.where(self.logged, -np.inf, -tol.OVERSHOOT * tol.BASIN_TOLERANCE * self.reach)
        for step in range(_MAP_STEPS if self.model.discrete else _FLOW_STEPS):
            yield
            z, slopes, h = self._step(z, slopes, h)
            went_negative |= ((z < floor) & ((slopes < 0) | self.model.discrete)).any(axis=0)
            if step % _CHECK_EVERY:
                continue
            x, outcome = self._states(z), np.full(len(going), unsettled)
            for k, traps in enumerate(self.traps):
                for trap in traps:
                    yield
                    outcome[trap(x)] = k
            outcome[(~(np.abs(x) < self.far) | ~np.isfinite(slopes)).any(axis=0)] = runaway
            outcome[went_negative & self.model.nonnegative] = negative
            at_zero = ((x <= 0) & (slopes == 0)).all(axis=0) & self.model.nonnegative
            kept = (outcome == unsettled) & ~at_zero
            outcomes[going], ends[:, going] = outcome, x
            going, went_negative, h = going[kept], went_negative[kept], h[kept]
            z, slopes = z.compress(kept, axis=1), slopes.compress(kept, axis=1)
            if not len(going):
                break
        if self.model.nonnegative:
            outcomes[(outcomes == unsettled) & self._dying_out(starts, ends)] = extinct
        return outcomes

    def _dying_out(self, starts: Array, ends: Array) -> Mask:
        """Whether next to nothing is left, and no species grows, now or when rarer still.

        A run in a deep trough comes back, even if it was rounded to zero. A species is truly absent
        only if it was so at the start, or if a map's max(0, ...) has cut it off.
        """
        x, growth, values = np.maximum(ends, 0), self.model.forms.reduced, self.model.values
        growing = (growth(x, values) > 0) | (growth(tol.DIED_OUT * x, values) > 0)
        absent = (x == 0) & ((starts == 0) | (self.model.discrete and self.model.forms.has_corners))
        return ((x < tol.DIED_OUT * self.reach) & (absent | ~growing)).all(axis=0)

    def _start(self, x: Array) -> tuple[Array, Array, Array]:
        """z, its slopes, and a step size for each run. A map has no use for the last two."""
        if self.model.discrete:
            return x, np.zeros_like(x), np.ones(x.shape[1])
        z = np.where(self.logged, np.log(x), x)
        slopes = self._rates(0, z)
        speed = (np.abs(slopes) / self._unit(z)).max(axis=0)
        return z, slopes, np.minimum(tol.BASIN_FIRST_MOVE / speed, tol.MAX_STEP_SIZE)

    def _step(self, z: Array, slopes: Array, h: Array) -> tuple[Array, Array, Array]:
        """A map's step, or a flow's try at one. A run whose error is too large stays in place."""
        if self.model.discrete:
            return self.model.rhs(z), slopes, h
        new, new_slopes, errors = dormand_prince(self._rates, z, slopes, h)
        error = np.abs(errors / self._unit(z)).max(axis=0) / tol.BASIN_TOLERANCE
        h = np.minimum(h * step_factor(np.fmin(error, tol.MAX_STEP_ERROR)), tol.MAX_STEP_SIZE)
        return np.where(error <= 1, new, z), np.where(error <= 1, new_slopes, slopes), h

    def _unit(self, z: Array) -> Array:
        return np.where(self.logged, 1, np.maximum(self.reach, np.abs(z)) / 10)

    def _states(self, z: Array) -> Array:
        return np.exp(z, out=z.copy(), where=self.logged)

    def _rates(self, _: float, z: Array) -> Array:
        if self.model.nonnegative:
            x = np.exp(z, out=np.maximum(z, 0), where=self.logged)
            return self.model.forms.reduced(x, self.model.values)
        return self.model.rhs(z)

    def _ellipse(self, point: Array, invariant: Array) -> Trap:
        """The largest ellipse of a quadratic Lyapunov function on which all sampled runs go in.

        It holds none of the other `invariant` states, of equilibria and cycles, which samples miss.
        """
        model, n = self.model, len(point)
        size = np.where(point != 0, np.abs(point), self.reach[:, 0])[:, None]
        form = _lyapunov_form(model.jacobian(point) * size.T / size, model.discrete)
        root = np.linalg.cholesky(form / np.abs(form).max()).T  # it makes the ellipses circles
        angles, radii = np.arange(96) * np.pi / 48, np.geomspace(tol.SMALLEST_ELLIPSE, 1, 60)
        u = np.array([np.cos(angles), np.sin(angles)] if n == 2 else [[-1.0, 1.0]])
        u = (u[:, None] * radii[:, None]).reshape(n, -1)
        x = point[:, None] + size * np.linalg.solve(root, u)
        change = root @ (model.change(x) / size)
        growth = (2 * u + change) * change if model.discrete else u * change  # of the radius
        inward = growth.sum(axis=0) < 0
        if model.nonnegative:  # no run crosses an axis on which its variable is absent
            inward &= ~(x[~self.factored] < 0).any(axis=0)
            inward |= (x[self.factored | (point == 0)] < 0).any(axis=0)
        failing = np.append(~inward.reshape(len(radii), -1).all(axis=1), True)
        others = np.linalg.norm(root @ ((invariant - point).T / size), axis=0)
        sampled = radii[max(int(failing.argmax()) - 2, 0)]
        radius = (tol.ELLIPSE_CLEARANCE * others[others > 0]).min(initial=sampled)
        return lambda x: ((root @ ((x - point[:, None]) / size)) ** 2).sum(axis=0) < radius**2


def _lyapunov_form(jacobian: Array, discrete: bool) -> Array:
    """The matrix P for which the linearized model lowers x·Px at the rate x·x."""
    a, identity = jacobian.T, np.eye(len(jacobian))
    if discrete:
        change = np.kron(a, a) - np.kron(identity, identity)
    else:
        change = np.kron(a, identity) + np.kron(identity, a)
    form = np.linalg.solve(change, -identity.ravel()).reshape(a.shape)
    return (form + form.T) / 2


def _inside(region: TrappingRegion) -> Trap:
    outer = _thinned(region.outer)
    if region.inner is None:
        return lambda x: encloses(outer, x)
    inner = _thinned(region.inner)
    return lambda x: encloses(outer, x) & ~encloses(inner, x)


def _thinned(outline: Array) -> Array:
    """At most some hundreds of corners, where a stiff turn has many thousands."""
    along = np.abs(np.diff(outline, axis=0) / np.ptp(outline, axis=0)).sum(axis=1).cumsum()
    return outline[1:][np.unique((along * 100).astype(int), return_index=True)[1]]


def _band(cycle: LimitCycle, invariant: list[Array]) -> Trap:
    """A narrow band around a stable cycle, well clear of all other cycles and equilibria."""
    others = np.vstack([states for states in invariant if states is not cycle.states]).T
    width = tol.BAND_WIDTH
    while width > tol.SAME_POINT_GAP:
        if not _near(cycle.states, tol.BAND_CLEARANCE * width)(others).any():
            break
        width /= 2
    return _near(cycle.states, width)


def _near(states: Array, width: float) -> Trap:
    """What lies within about a share `width` of some states' range: three cells of a fine grid."""
    corner, side = states.min(axis=0)[:, None], np.ptp(states, axis=0)[:, None] * width / 3
    size = int(12 / width) + 20  # of the grid, in cells: several times that range

    def cells(x: Array) -> NDArray[np.int64]:
        """A number for each state's cell. All that are far away lie on the grid's edge."""
        places = np.fmax(np.minimum((x - corner) / side, size // 2 - 1), 1 - size // 2)
        column, row = np.floor(places).astype(np.int64)
        return column * size + row

    disc = [i * size + j for i, j in product(range(-3, 4), repeat=2) if i * i + j * j <= 9]
    covered = np.sort(np.add.outer(disc, np.unique(cells(states.T))), axis=None)

    def trap(x: Array) -> Mask:
        own = cells(x)
        return covered.take(covered.searchsorted(own), mode="clip") == own

    return trap
