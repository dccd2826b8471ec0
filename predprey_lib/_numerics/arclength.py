"""Follow the curve on which m equations in m + 1 unknowns hold, by pseudo-arclength continuation.

Each step goes along the tangent, and Newton's method returns to the curve at right angles to it.
No unknown is special, so a fold is no obstacle.
"""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from scipy.optimize import brentq

from .._numbers import Array


class Node(NamedTuple):
    """A point of a curve. `side` changes where another curve crosses, or a step leaps a gap."""

    u: Array
    tangent: Array
    side: bool


class Curve(ABC):
    """Lengths are measured in `scale`. The curve is followed within `bounds`."""

    bounds: Array  # a row (low, high) for each unknown
    stride = 0.05  # the longest step
    tolerance = 1e-9
    shortest = 1e-9
    careful = 1e-5  # the longest step that may change the side, turn a corner or graze a bound

    @abstractmethod
    def equations(self, u: Array) -> tuple[Array, Array]:
        """The equations' values, exactly 0 if they hold to within rounding, and their Jacobian."""

    @abstractmethod
    def scale(self, u: Array) -> Array:
        """A large change of each unknown."""

    def correct(self, guess: Array, along: Array) -> Node | None:
        """The curve's point at right angles to `along` from a guess, if one is near."""
        u, scale, last = guess, self.scale(guess), np.inf
        matrix, right = np.empty((len(u), len(u))), np.zeros((len(u), 2))
        matrix[-1], right[-1, 1] = along / scale, 1
        for _ in range(8):
            value, slopes = self.equations(u)
            slopes = slopes * scale
            rows = np.abs(slopes).max(axis=1)
            matrix[:-1], right[:-1, 0] = slopes / rows[:, None], -value / rows
            try:
                step, tangent = np.linalg.solve(matrix, right).T
            except np.linalg.LinAlgError:
                return None
            size = np.abs(step).max()
            if not size < min(last, 5 * self.stride):
                return None
            u, last = u + step * scale, size
            if size < self.tolerance:
                return Node(
                    u, tangent / np.sqrt(tangent @ tangent) * scale, np.linalg.det(matrix) > 0
                )
        return None

    def walk(self, node: Node, h: float | None = None) -> Iterator[Node]:
        """Yield the next nodes, until the curve leaves its bounds or cannot be followed."""
        h = h or self.stride / 4
        while h > self.shortest:
            scale = self.scale(node.u)
            ahead = _unit(node.tangent / scale)
            new = self.correct(node.u + h * ahead * scale, node.tangent)
            if new is None:
                h /= 2
                continue
            turn = min(ahead @ _unit(way / scale) for way in (new.tangent, new.u - node.u))
            low, high = self.bounds.T
            room = np.minimum(node.u - low, high - node.u) / scale
            grazes = (node.tangent * new.tangent < 0) & (room < h * np.abs(ahead))
            leap = (new.side != node.side or grazes.any()) and self.careful > 0
            if (turn < 0.99 or leap) and h > self.careful:
                h /= 2
                continue
            if (outside := (new.u < low - 1e-12 * scale) | (new.u > high + 1e-12 * scale)).any():
                yield from self._landing(node, new, np.flatnonzero(outside).tolist())
                return
            yield (node := new)
            h = min(h * (2 if turn > 0.997 else 1), self.stride)

    def between(self, a: Node, b: Node, share: float) -> Array:
        """The point of the curve that lies a share of the way from one node to the next."""
        guess = self._cubic(a, b, share)
        return self._nearby(guess, b.u - a.u, b.u - a.u).u

    def passes(self, nodes: Array, u: Array) -> bool:
        """Whether the stretch of curve with the nodes in these rows passes through the point u."""
        scale = self.scale(u)
        chords, offsets = np.diff(nodes, axis=0) / scale, (u - nodes[:-1]) / scale
        shares = np.clip((offsets * chords).sum(axis=1) / (chords**2).sum(axis=1), 0, 1)
        gaps = np.linalg.norm(offsets - shares[:, None] * chords, axis=1)
        if not (gaps < 0.1 * self.stride).any():
            return False
        k = int(np.nanargmin(gaps))
        found = self.correct(nodes[k] + shares[k] * chords[k] * scale, chords[k] * scale)
        if gaps[k] < 1e-6 or found is None:
            return True
        way, gap = _unit(found.tangent / scale), (u - found.u) / scale
        return bool(np.linalg.norm(gap - (gap @ way) * way) < 1e-6 + 0.1 * abs(gap @ way))

    def _cubic(self, a: Node, b: Node, s: float) -> Array:
        scale = self.scale(a.u)
        length = np.linalg.norm((b.u - a.u) / scale)
        first, last = (length * _unit(node.tangent / scale) * scale for node in (a, b))
        bend = s * (1 - s) * ((1 - s) * first - s * last)
        return a.u + s * s * (3 - 2 * s) * (b.u - a.u) + bend

    def _nearby(self, guess: Array, along: Array, chord: Array) -> Node:
        """Correct a good guess. Where two curves cross that can fail, and then the guess stands."""
        found, scale = self.correct(guess, along), self.scale(guess)
        if found and np.linalg.norm((found.u - guess) / scale) < 0.1 * np.linalg.norm(
            chord / scale
        ):
            return found
        return Node(guess, chord, True)

    def _landing(self, a: Node, b: Node, outside: list[int]) -> Iterator[Node]:
        """The node at which a step first meets the bounds, unless it began on them."""
        edges = np.clip(b.u, *self.bounds.T)

        def meeting(j: int) -> float:
            if (a.u[j] - edges[j]) * (b.u[j] - edges[j]) >= 0:
                return 0.0
            return brentq(lambda s: self._cubic(a, b, s)[j] - edges[j], 0, 1)

        share, j = min((meeting(j), j) for j in outside)
        if share > 1e-9:
            across = np.where(np.arange(len(a.u)) == j, b.u - a.u, 0)
            node = self._nearby(self._cubic(a, b, share), across, b.u - a.u)
            node.u[j] = edges[j]
            yield node


def _unit(vector: Array) -> Array:
    return vector / np.sqrt(vector @ vector)
