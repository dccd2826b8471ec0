"""Where the runs from many starts end up, found a little at a time."""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray
from scipy.integrate import RK45
from scipy.linalg import solve_continuous_lyapunov, solve_discrete_lyapunov
from scipy.spatial import KDTree

from .._numbers import Array, Mask, show, show_point
from .._numerics.jobs import Job
from ..model import Model
from ..stability import Equilibria
from .limit_cycles import Census, Funnel, LimitCycle, encloses

Trap = Callable[[Array], Mask]  # for the states in the columns, whether they can no longer escape
Fates = NDArray[np.intp]
_TOLERANCE = 1e-4
_STEPS, _CHECK = 800, 8  # some sixty turns of a flow; a map gets four times as many steps


class Basins:
    """What can become of a run. `names` says it in words, and `follow` gives indices into them."""

    def __init__(self, model: Model, found: Equilibria, census: Census, reach: Array) -> None:
        self.model, self.reach = model, reach[:, None]
        self.logged = np.array(model.forms.factored) & model.nonnegative
        self.far = np.where(self.logged | model.discrete, 1e6, 1e3)[:, None] * self.reach
        funnels = {id(funnel.goal): funnel for funnel in census.funnels}
        rests = [e for e in found if e.stability == "stable" or id(e.point) in funnels]
        loops = [cycle for cycle in census.cycles if cycle.stability == "stable"]
        self.points = [e.point for e in rests]
        fixed = [e.point for e in found] + [cycle.states for cycle in census.cycles]
        self.traps = [
            [self._ellipse(e.point, np.vstack(fixed))] if e.stability == "stable" else []
            for e in rests
        ]
        self.traps += [[_band(cycle, census.cycles, found)] for cycle in loops]
        for goal, traps in zip([*self.points, *loops], self.traps, strict=True):
            traps += [_between(funnels[id(goal)])] if id(goal) in funnels else []
        self.names = [f"goes to {show_point(point, 3)}" for point in self.points]
        self.names += [f"goes to the cycle of period {show(cycle.period, 3)}" for cycle in loops]
        self.names += ["turns negative", "runs away"]
        self.names += [
            "dies out",
            "reaches no fixed point" if model.discrete else "has not settled",
        ]

    def follow(self, x: Array) -> Job[Fates]:
        """Follow the starts in the columns of x. It yields at each step, so that it can wait."""
        negative, lost, extinct, unsettled = len(self.traps) + np.arange(4)
        fates, going = np.full(x.shape[1], unsettled), np.arange(x.shape[1])
        z = x if self.model.discrete else np.where(self.logged[:, None], np.log(x), x)
        h, slopes = np.zeros(len(going)), np.zeros_like(z)
        if not self.model.discrete:
            slopes = self._rates(z)
            h = 0.01 / (np.abs(slopes) / self._unit(z)).max(axis=0).clip(1e-30)
        overdrawn = np.zeros(len(going), dtype=bool)
        for step in range(_STEPS * (4 if self.model.discrete else 1)):
            yield
            if self.model.discrete:
                x = z = self.model.rhs(z)
            else:
                z, slopes, h = self._step(z, slopes, h)
                x = self._states(z)
            # A step can overshoot a zero at which the population in truth comes to rest.
            falling = (slopes < 0) | self.model.discrete
            overdrawn |= ((x < -10 * _TOLERANCE * self.reach) & falling).any(axis=0)
            if step % _CHECK:
                continue
            fate = np.full(len(going), unsettled)
            for k, traps in enumerate(self.traps):
                for trap in traps:
                    yield
                    fate[trap(x)] = k
            fate[(~(np.abs(x) < self.far) | ~np.isfinite(slopes)).any(axis=0)] = lost
            if self.model.nonnegative:
                fate[(fate >= lost) & (x <= 0).all(axis=0) & (slopes >= 0).all(axis=0)] = extinct
                fate[overdrawn] = negative
            fates[going], kept = fate, fate == unsettled
            going, h, overdrawn = going[kept], h[kept], overdrawn[kept]
            x, z, slopes = (a[:, kept] for a in (x, z, slopes))
            if not len(going):
                break
        fates[going[(x < 1e-9 * self.reach).all(axis=0) & self.model.nonnegative]] = extinct
        return fates

    def _unit(self, z: Array) -> Array:
        return np.where(self.logged[:, None], 1, np.maximum(self.reach, np.abs(z)) / 10)

    def _states(self, z: Array) -> Array:
        return np.exp(z, out=z.copy(), where=self.logged[:, None])

    def _rates(self, z: Array) -> Array:
        compiled = self.model.forms
        if self.model.nonnegative:
            return compiled.reduced(np.maximum(self._states(z), 0), self.model.values)
        return compiled.change(z, self.model.values)

    def _step(self, z: Array, slopes: Array, h: Array) -> tuple[Array, Array, Array]:
        """One Dormand-Prince step for each run, with a length of its own."""
        k = np.empty((7, *z.shape))
        k[0] = slopes
        for stage, weights in enumerate([*RK45.A[1:], RK45.B], 1):
            new = z + h * np.einsum("s,sij->ij", weights[:stage], k[:stage])
            k[stage] = self._rates(new)
        error = (
            h * np.abs(np.einsum("s,sij->ij", RK45.E, k) / self._unit(z)).max(axis=0) / _TOLERANCE
        )
        good, change = error <= 1, np.fmax(np.minimum(0.9 * error**-0.2, 5), 0.2)
        return np.where(good, new, z), np.where(good, k[6], slopes), np.minimum(h * change, 1e30)

    def _ellipse(self, point: Array, fixed: Array) -> Trap:
        """The largest ellipse of a quadratic Lyapunov function on which all sampled runs go in.

        It holds none of the other `fixed` states, of equilibria and cycles, which samples can miss.
        """
        model, n = self.model, len(point)
        size = np.where(point != 0, np.abs(point), self.reach[:, 0])[:, None]
        slopes = (model.jacobian(point) * size.T / size).T
        solve = solve_discrete_lyapunov if model.discrete else solve_continuous_lyapunov
        form = solve(slopes, np.eye(n) if model.discrete else -np.eye(n))
        root = np.linalg.cholesky((form + form.T) / 2 / np.abs(form).max()).T
        angles, radii = np.arange(96) * np.pi / 48, np.geomspace(1e-6, 1, 60)
        u = np.array([np.cos(angles), np.sin(angles)] if n == 2 else [[-1.0, 1.0]])
        u = (u[:, None] * radii[:, None]).reshape(n, -1)
        x = point[:, None] + size * np.linalg.solve(root, u)
        change = root @ (model.change(x) / size)
        inward = ((2 * u + model.discrete * change) * change).sum(axis=0) < 0
        if model.nonnegative:  # no run crosses an axis on which its variable is absent
            inward = inward & ~(x[~self.logged] < 0).any(axis=0) | (x[self.logged] < 0).any(axis=0)
            inward |= (x[point == 0] < 0).any(axis=0)
        failing = np.append(~inward.reshape(len(radii), -1).all(axis=1), True)
        others = np.linalg.norm(root @ ((fixed - point).T / size), axis=0)
        radius = (0.8 * others[others > 0]).min(initial=radii[max(int(failing.argmax()) - 2, 0)])
        return lambda x: ((root @ ((x - point[:, None]) / size)) ** 2).sum(axis=0) < radius**2


def _between(funnel: Funnel) -> Trap:
    outer, inner = _thinned(funnel.outer), None if funnel.inner is None else _thinned(funnel.inner)
    return lambda x: encloses(outer, x) & (inner is None or ~encloses(inner, x))


def _thinned(outline: Array) -> Array:
    """At most some hundreds of corners, where a stiff turn has many thousands."""
    along = np.abs(np.diff(outline, axis=0) / np.ptp(outline, axis=0)).sum(axis=1).cumsum()
    return outline[1:][np.unique((along * 100).astype(int), return_index=True)[1]]


def _band(cycle: LimitCycle, cycles: list[LimitCycle], found: Equilibria) -> Trap:
    """A narrow band around a stable cycle, well clear of all other cycles and equilibria."""
    size = np.ptp(cycle.states, axis=0)
    tree = KDTree(cycle.states / size)
    others = [other.states for other in cycles if other is not cycle] + [e.point for e in found]
    width = min(0.02, 0.2 * tree.query(np.vstack(others) / size)[0].min())

    def trap(x: Array) -> Mask:
        places = np.nan_to_num(x.T / size).clip(-1e9, 1e9)
        return tree.query(places, distance_upper_bound=width)[0] < width

    return trap
