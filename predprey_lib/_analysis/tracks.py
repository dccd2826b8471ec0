"""Follow a branch of equilibria.

A branch keeps the species that it lacks at zero, and divides the others' rates by their own size.
So where a species invades, the two branches solve different equations, and neither is singular.
"""

from itertools import islice

import numpy as np

from .._numbers import Array, Mask
from .._numerics.arclength import Curve, Node
from .._numerics.jobs import Job
from .sweep import Sweep

_MAX_NODES = 3000


class Track(Curve):
    """The branch through a place. Its unknowns are the species present, and the parameter."""

    def __init__(self, sweep: Sweep, place: Array) -> None:
        self.sweep, self.present = sweep, np.append(~_absent(sweep, place), True)
        self.bounds = np.vstack([sweep.box, sweep.span])[self.present]
        self.nodes: list[Node] = []
        self._species = np.flatnonzero(self.present[:-1])

    def follow(self, place: Array) -> Job[bool]:
        """Find the nodes on both sides of a place. Say whether there is a branch to speak of."""
        u = place[self.present]
        scale = self.scale(u)
        slopes = self.equations(u)[1] * scale
        slopes /= np.abs(slopes).max(axis=1, keepdims=True)
        if not np.isfinite(slopes).all():
            return False
        _, strengths, directions = np.linalg.svd(np.vstack([slopes, np.zeros(len(u))]))
        along = directions[-1] * scale * (-1 if directions[-1, -1] < 0 else 1)
        start = self.correct(u, along)
        if start is None or strengths[:-1].min(initial=1) < 1e-9:
            return False
        onward = yield from self._from(start)
        closed = len(onward) > 1 and onward[-1] is start
        turned = Node(start.u, -start.tangent, not start.side)
        back = [] if closed else (yield from self._from(turned))
        self.nodes = [*(Node(b.u, -b.tangent, b.side) for b in back[::-1]), start, *onward]
        self.points = np.array([node.u for node in self.nodes])
        self.places = np.array([self._place(u) for u in self.points])
        # A curve of equilibria at one value of the parameter is a continuum, and no branch.
        return bool(np.ptp(self.points[:, -1]) > 1e-10 * scale[-1])

    def holds(self, other: "Track", place: Array) -> bool:
        """Whether this branch passes through the place at which another would begin."""
        alike = (self.present == other.present).all()
        return bool(alike) and self.passes(self.points, place[self.present])

    def at(self, position: float) -> Array:
        """The place at a position, which counts nodes and may lie between two."""
        k = min(int(position), len(self.nodes) - 2)
        if position in (k, k + 1):
            return self.places[int(position)]
        return self._place(self.between(self.nodes[k], self.nodes[k + 1], position - k))

    def equations(self, u: Array) -> tuple[Array, Array]:
        place, n, i = self._place(u), len(self.present) - 1, self._species
        nudge = 1e-6 * self.sweep.reach(u[-1])
        swept = u[-1] + np.array([0, nudge, -nudge])
        stack = self.sweep.model.forms.linearized(
            np.repeat(place[:-1, None], 3, axis=1), self.sweep.values(swept)
        )
        value, slopes = stack[i, 0], np.empty((len(i), len(u)))
        slopes[:, :-1] = stack[2 * n + n * i[:, None] + i, 0]
        slopes[:, -1] = (stack[i, 1] - stack[i, 2]) / (swept[1] - swept[2])
        return np.where(np.abs(value) < 1e-15 * stack[n + i, 0], 0, value), slopes

    def scale(self, u: Array) -> Array:
        return self.sweep.scale(self._place(u))[self.present]

    def _place(self, u: Array) -> Array:
        place = np.zeros(len(self.present))
        place[self.present] = u
        return place

    def _from(self, start: Node) -> Job[list[Node]]:
        nodes, far = (
            [start],
            np.maximum(self.sweep.ceilings[self._species], 10 * np.abs(start.u[:-1])),
        )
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
            guesses = (self._cubic(a, b, 1 - share) for share in (0.1, 0.01, 0.001))
            nodes[-1:-1] = filter(None, (self.correct(guess, b.u - a.u) for guess in guesses))
        return nodes[1:]

    def _closes(self, a: Array, b: Array, start: Array) -> bool:
        """Whether the step from a to b passes the start, which may be close by on a tiny loop."""
        scale = self.scale(start)
        between = ((start - a) / scale) @ ((start - b) / scale) <= 0
        return bool(between) and self.passes(np.array([a, b]), start)


def _absent(sweep: Sweep, place: Array) -> Mask:
    """The variables that are zero at a place, and stay so when all else moves."""
    absent, scale, compiled = place[:-1] == 0, sweep.scale(place), sweep.model.forms
    nearby = place + 1e-3 * scale * np.sqrt(np.arange(len(place)) + 2)
    while absent.any():
        x = np.where(absent, 0, nearby[:-1])
        moving = (compiled.change(x[:, None], sweep.values(nearby[-1:]))[:, 0] != 0) & absent
        if not moving.any():
            break
        absent &= ~moving
    return absent
