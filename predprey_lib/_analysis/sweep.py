"""A model with one parameter set free, and a curve that its equilibria then trace.

A point here is a state with that parameter's value appended. Several points are in rows.
"""

from dataclasses import dataclass
from functools import cached_property
from itertools import islice
from typing import Any

import numpy as np

from .._numbers import Array, Mask, Range
from .._numerics import tolerances as tol
from .._numerics.arclength import Curve, Node
from .._numerics.jobs import Job
from ..model import Model

_MAX_NODES = 3000  # on each side of a seed


@dataclass(frozen=True)
class Sweep:
    """The parameter `name` runs over `span`, and the states stay in `box`.

    `floors` holds, for each variable, a size below which its changes hardly count. A branch that
    passes `ceilings` is taken to be on its way to infinity.
    """

    model: Model
    name: str
    span: Range
    box: Array
    floors: Array
    ceilings: Array

    def at(self, value: float) -> Model:
        return self.model.with_params(**{self.name: value})

    def values(self, swept: Array) -> Array:
        """All the parameters, with a column for each value of the free one."""
        values = np.array(self.model.values)[:, None].repeat(len(swept), axis=1)
        values[list(self.model.params).index(self.name)] = swept
        return values

    def reach(self, value: Any) -> Any:
        """A large change of the parameter. It shrinks near zero, for a range like (0.01, 100)."""
        low, high = self.span
        nearest = min(abs(low), abs(high)) if low * high > 0 else np.inf
        return np.minimum((high - low) / 3, abs(value) + min((high - low) / 100, nearest))

    def scale(self, point: Array) -> Array:
        """A large change of each entry of a point, so that distances are free of units."""
        return np.concatenate([np.abs(point[:-1]) + self.floors, [self.reach(point[-1])]])

    def jacobians(self, points: Array) -> Array:
        """The model's Jacobian at each point."""
        return self.model.jacobians(points.T[:-1], self.values(points[:, -1]))

    def stack(self, parts: list[Array]) -> Array:
        """Join tables of points, of which there may be none."""
        return np.concatenate([np.empty((0, len(self.box) + 1)), *parts])


class EquilibriumCurve(Curve):
    """The branch through a seed. Its unknowns are the species present, and the parameter.

    It keeps the species that it lacks at zero, and divides the others' rates by their own size. So
    where a species invades, the two branches solve different equations, and neither is singular.
    """

    def __init__(self, sweep: Sweep, seed: Array) -> None:
        self.sweep, self.present = sweep, np.append(~_absent(sweep, seed), True)
        self.seed = seed[self.present]
        self.bounds = np.vstack([sweep.box, sweep.span])[self.present]
        self.nodes: list[Node] = []
        self._species = np.flatnonzero(self.present[:-1])

    def equations(self, u: Array) -> tuple[Array, Array]:
        n, i = len(self.sweep.box), self._species
        # The slope along the parameter is a central difference.
        h = tol.BRANCH_DIFFERENCE_STEP * self.sweep.reach(u[-1])
        x, swept = self._point(u)[:-1, None], np.array([u[-1], u[-1] + h, u[-1] - h])
        stack = self.sweep.model.forms.linearized(x.repeat(3, axis=1), self.sweep.values(swept))
        (residual, above, below), size = stack[i].T, stack[n + i, 0]
        jacobian = np.empty((len(i), len(u)))
        jacobian[:, :-1] = stack[2 * n :, 0].reshape(n, n)[i[:, None], i]
        jacobian[:, -1] = (above - below) / (swept[1] - swept[2])
        return np.where(np.abs(residual) < tol.ROUNDING_FLOOR * size, 0, residual), jacobian

    def scale(self, u: Array) -> Array:
        return self.sweep.scale(self._point(u))[self.present]

    def follow(self) -> Job[bool]:
        """Find the nodes on both sides of the seed. Say whether there is a branch to speak of."""
        start = self._first_node()
        if start is None:
            return False
        onward, back = (yield from self._nodes_after(start)), []
        if not (onward and onward[-1] is start):  # it is no closed loop
            back = yield from self._nodes_after(start.reversed())
        self.nodes = [*(node.reversed() for node in reversed(back)), start, *onward]
        # A curve of equilibria at one value of the parameter is a continuum, and no branch.
        extent = np.ptp(self.points[:, -1])
        return bool(extent > tol.BRANCH_ACCURACY * self.sweep.reach(self.seed[-1]))

    @cached_property
    def points(self) -> Array:
        """The point of each node, once the curve has been followed."""
        return np.array([self._point(node.u) for node in self.nodes])

    def at(self, position: float) -> Array:
        """The point at a position, which counts nodes and may lie between two."""
        k = min(int(position), len(self.nodes) - 2)
        if position in (k, k + 1):
            return self.points[int(position)]
        return self._point(self.between(self.nodes[k], self.nodes[k + 1], position - k))

    def includes(self, other: "EquilibriumCurve") -> bool:
        """Whether this branch passes through the seed of another."""
        same_species = np.array_equal(self.present, other.present)
        return same_species and self.passes(self.points[:, self.present], other.seed)

    def _point(self, u: Array) -> Array:
        point = np.zeros(len(self.present))
        point[self.present] = u
        return point

    def _first_node(self) -> Node | None:
        """The node at the seed. Its tangent is the Jacobian's null vector, if there is only one."""
        scale = self.scale(self.seed)
        jacobian = self.equations(self.seed)[1] * scale
        jacobian /= np.abs(jacobian).max(axis=1, keepdims=True)
        if not np.isfinite(jacobian).all():
            return None
        _, singular_values, vectors = np.linalg.svd(np.vstack([jacobian, np.zeros(len(scale))]))
        if singular_values[:-1].min(initial=1) < tol.SINGULAR_SEED:
            return None
        rising = -vectors[-1] if vectors[-1, -1] < 0 else vectors[-1]
        return self.correct(self.seed, rising * scale)

    def _nodes_after(self, start: Node) -> Job[list[Node]]:
        """Walk to a bound, toward infinity, or around a loop. A loop's last node is the start."""
        nodes = [start]
        far = np.maximum(self.sweep.ceilings[self._species], 10 * np.abs(start.u[:-1]))
        for node in islice(self.walk(start), _MAX_NODES):
            yield
            if len(nodes) > 10 and self._closes(nodes[-1].u, node.u, start.u):
                return [*nodes[1:], start]
            nodes.append(node)
            if (np.abs(node.u[:-1]) > far).any():
                break
        if len(nodes) > 1 and ((nodes[-1].u == 0) & (nodes[-2].u != 0))[:-1].any():
            # A growth rate is zero where a species vanishes, which would hide a fold beside it.
            a, b = nodes[-2:]
            guesses = (self.interpolate(a, b, share) for share in (0.9, 0.99, 0.999))
            nodes[-1:-1] = filter(None, (self.correct(guess, b.u - a.u) for guess in guesses))
        return nodes[1:]

    def _closes(self, a: Array, b: Array, start: Array) -> bool:
        """Whether the step from a to b passes the start, which may be close by on a tiny loop."""
        scale = self.scale(start)
        between = ((start - a) / scale) @ ((start - b) / scale) <= 0
        return bool(between) and self.passes(np.array([a, b]), start)


def _absent(sweep: Sweep, point: Array) -> Mask:
    """The variables that are zero at a point, and stay so when all else moves."""
    absent = point[:-1] == 0
    # Irrational shares, so that the moves cannot cancel.
    nearby = point + tol.BRANCH_OFFSET * sweep.scale(point) * np.sqrt(np.arange(len(point)) + 2)
    while absent.any():
        x = np.where(absent, 0, nearby[:-1])
        moving = absent & (sweep.model.change(x[:, None], sweep.values(nearby[-1:]))[:, 0] != 0)
        if not moving.any():
            break
        absent &= ~moving
    return absent
