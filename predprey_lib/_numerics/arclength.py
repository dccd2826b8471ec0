"""Follow the curve on which m equations in m + 1 unknowns hold, by pseudo-arclength continuation.

Each step predicts along the tangent, and Newton's method corrects at right angles to it.
No unknown is special, so a fold is no obstacle.
"""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from .._numbers import Array
from . import tolerances as tol
from .bracketing import find_zero

_CORRECTOR_STEPS = 8  # a guess that needs more came from too long a step


class Node(NamedTuple):
    """A point of a curve. `orientation` flips where another crosses, or a step leaps a gap."""

    u: Array
    tangent: Array
    orientation: bool

    def reversed(self) -> "Node":
        """The same point, facing the other way."""
        return Node(self.u, -self.tangent, not self.orientation)


class Curve(ABC):
    """A subclass gives the `equations`, the `scale` in which lengths are measured, and `bounds`."""

    bounds: Array  # a row (low, high) for each unknown
    stride = tol.ARCLENGTH_MAX_STEP
    shortest = tol.ARCLENGTH_MIN_STEP
    careful = tol.ARCLENGTH_CAREFUL_STEP  # 0 if there are no branch points or bounds to watch for
    tolerance = tol.CORRECTOR_TOLERANCE

    @abstractmethod
    def equations(self, u: Array) -> tuple[Array, Array]:
        """The residuals, exactly 0 if they are within rounding, and their Jacobian."""

    @abstractmethod
    def scale(self, u: Array) -> Array:
        """A large change of each unknown."""

    def walk(self, node: Node, h: float | None = None) -> Iterator[Node]:
        """Yield the next nodes, until the curve leaves its bounds or cannot be followed."""
        h, (low, high) = h or self.stride / 4, self.bounds.T
        while h > self.shortest:
            scale = self.scale(node.u)
            ahead = _unit(node.tangent / scale)
            new = self.correct(node.u + h * ahead * scale, node.tangent)
            if new is None:
                h /= 2
                continue
            cosine = min(ahead @ _unit(way / scale) for way in (new.tangent, new.u - node.u))
            is_risky = cosine < tol.SHARP_TURN or self._may_skip(node, new, h * ahead * scale)
            if is_risky and h > self.careful:
                h /= 2
                continue
            slack = tol.ROUNDING_SLACK * scale
            if (outside := (new.u < low - slack) | (new.u > high + slack)).any():
                yield from self._at_bound(node, new, np.flatnonzero(outside).tolist())
                return
            yield (node := new)
            h = min(2 * h if cosine > tol.GENTLE_TURN else h, self.stride)

    def correct(self, guess: Array, along: Array) -> Node | None:
        """The curve's point at right angles to `along` from a guess, if one is near."""
        u, scale, last = guess, self.scale(guess), 5 * self.stride
        # The last row holds the right angle. One matrix then gives both the step and the tangent.
        matrix, right = np.empty((len(u), len(u))), np.zeros((len(u), 2))
        matrix[-1], right[-1, 1] = along / scale, 1
        for _ in range(_CORRECTOR_STEPS):
            residual, jacobian = self.equations(u)
            jacobian = jacobian * scale
            rows = np.abs(jacobian).max(axis=1)
            matrix[:-1], right[:-1, 0] = jacobian / rows[:, None], -residual / rows
            try:
                step, tangent = np.linalg.solve(matrix, right).T
            except np.linalg.LinAlgError:
                return None
            length = np.abs(step).max()
            if not length < last:
                return None
            u, last = u + step * scale, length
            if length < self.tolerance:
                return Node(u, _unit(tangent) * scale, np.linalg.det(matrix) > 0)
        return None

    def between(self, a: Node, b: Node, share: float) -> Array:
        """The point of the curve that lies a share of the way from one node to the next."""
        return self._refined(self.interpolate(a, b, share), b.u - a.u, b.u - a.u).u

    def interpolate(self, a: Node, b: Node, s: float) -> Array:
        """A guess at that point: Hermite's cubic through both nodes, along their tangents."""
        scale = self.scale(a.u)
        length = np.linalg.norm((b.u - a.u) / scale)
        first, last = (length * _unit(node.tangent / scale) * scale for node in (a, b))
        bend = s * (1 - s) * ((1 - s) * first - s * last)
        return a.u + s * s * (3 - 2 * s) * (b.u - a.u) + bend

    def passes(self, nodes: Array, u: Array) -> bool:
        """Whether the stretch of curve with the nodes in these rows passes through the point u."""
        scale = self.scale(u)
        chords, offsets = np.diff(nodes, axis=0) / scale, (u - nodes[:-1]) / scale
        shares = np.clip((offsets * chords).sum(axis=1) / (chords**2).sum(axis=1), 0, 1)
        gaps = np.linalg.norm(offsets - shares[:, None] * chords, axis=1)
        if not (gaps < tol.CORRECTOR_REACH * self.stride).any():
            return False
        k = int(np.nanargmin(gaps))
        found = self.correct(nodes[k] + shares[k] * chords[k] * scale, chords[k] * scale)
        if gaps[k] < tol.SAME_POINT or found is None:
            return True
        way, gap = _unit(found.tangent / scale), (u - found.u) / scale
        sideways = np.linalg.norm(gap - (gap @ way) * way)
        return bool(sideways < tol.SAME_POINT + tol.CORRECTOR_REACH * abs(gap @ way))

    def _may_skip(self, a: Node, b: Node, step: Array) -> bool:
        """Whether a step may have leapt to another curve, or out of the bounds and back."""
        if not self.careful:
            return False
        low, high = self.bounds.T
        grazes = (a.tangent * b.tangent < 0) & (np.minimum(a.u - low, high - a.u) < np.abs(step))
        return bool(a.orientation != b.orientation or grazes.any())

    def _refined(self, guess: Array, along: Array, chord: Array) -> Node:
        """Correct a good guess. Where two curves cross that can fail, and then the guess stands."""
        found, scale = self.correct(guess, along), self.scale(guess)
        reach = tol.CORRECTOR_REACH * np.linalg.norm(chord / scale)
        if found and np.linalg.norm((found.u - guess) / scale) < reach:
            return found
        return Node(guess, chord, True)

    def _at_bound(self, a: Node, b: Node, outside: list[int]) -> Iterator[Node]:
        """The node at which a step first meets the bounds, unless it began on them."""
        edges = np.clip(b.u, *self.bounds.T)

        def meeting(j: int) -> float:
            def beyond(share: float) -> float:
                return float(self.interpolate(a, b, share)[j] - edges[j])

            return find_zero(beyond, 0, 1, tol.ROUNDING_SLACK)

        share, j = min((meeting(j), j) for j in outside)
        if share > tol.ARCLENGTH_MIN_STEP:
            across = np.where(np.arange(len(a.u)) == j, b.u - a.u, 0)
            node = self._refined(self.interpolate(a, b, share), across, b.u - a.u)
            node.u[j] = edges[j]
            yield node


def _unit(vector: Array) -> Array:
    return vector / np.sqrt(vector @ vector)
