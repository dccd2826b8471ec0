"""The ranges that a picture shows, and the way between its values and shares of its axes."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from .._numbers import Array, Mask, Range

CELLS = 90  # of the grid on which curves are traced


class Axis(NamedTuple):
    """A range of values, laid out evenly or by their logarithms."""

    low: float
    high: float
    log: bool = False
    whole: bool = False  # whether it counts steps

    @property
    def limits(self) -> Range:
        return self.low, self.high

    @property
    def ends(self) -> Range:
        """The limits, or their powers of ten."""
        return (math.log10(self.low), math.log10(self.high)) if self.log else self.limits

    def shares(self, values: Array) -> Array:
        """Scale values so that the axis runs from 0 to 1."""
        low, high = self.ends
        even = np.log10(np.maximum(values, 5e-324)) if self.log else values
        return (even - low) / (high - low)

    def values(self, shares: Array) -> Array:
        """The reverse of `shares`."""
        low, high = self.ends
        even = low + shares * (high - low)
        return 10**even if self.log else even

    def width(self, values: Array) -> Array | float:
        """The change of value that would cross the whole axis, at the scale near each value."""
        low, high = self.ends
        return (high - low) * (math.log(10) * values if self.log else 1)

    def holds(self, values: Array) -> Mask:
        """For each value, whether it lies on the axis, give or take rounding."""
        below, above = self.limits if self.log else (self.high - self.low,) * 2
        return (values >= self.low - 1e-9 * below) & (values <= self.high + 1e-9 * above)


@dataclass(frozen=True, eq=False)
class Frame:
    """What stays put while the sliders move."""

    ranges: Array  # a row (low, high) for each variable, as fitted to the model
    shown: tuple[int, ...]  # the variables on the axes. With one or two, that is all, in order.
    x: Axis
    y: Axis  # for a lone variable, its change
    times: Array
    seed: int | None  # of a random model

    @cached_property
    def window(self) -> Array:
        """A row (low, high) for each variable."""
        window = self.ranges.copy()
        window[list(self.shown)] = [self.x.limits, self.y.limits][: len(self.shown)]
        return window

    @cached_property
    def reach(self) -> Array:
        """How large each variable gets: in the frame, or in the model if it is zoomed in."""
        return np.abs(np.hstack([self.window, self.ranges])).max(axis=1)

    @cached_property
    def zoom(self) -> float:
        """How far the frame is magnified beyond the fitted ranges, as a power of 4."""
        pairs = zip(self.ranges[list(self.shown)], (self.x, self.y), strict=False)
        ratio = max(np.ptp(fitted) / axis.width(np.array(axis.high)) for fitted, axis in pairs)
        return 4.0 ** round(math.log(np.clip(ratio, 1, 1e4), 4))

    @cached_property
    def grid(self) -> Array:
        """The plane's two coordinates at the corners of its cells, by row and column.

        It stays a hair inside the frame, since a model is often undefined right on an axis.
        """
        steps = np.linspace(1e-7, 1 - 1e-7, CELLS + 1)
        return np.array(np.meshgrid(self.x.values(steps), self.y.values(steps)))

    def project(self, states: Array) -> Array:
        """The point of the plane for each row. A lone variable lies along the horizontal axis."""
        if len(self.shown) == 1:
            return np.column_stack([states, np.zeros(len(states))])
        return states if states.shape[1] == 2 else states[:, self.shown]

    def shows(self, points: Array) -> Mask:
        """For each point of the plane, whether it lies in the frame."""
        return self.x.holds(points[:, 0]) & self.y.holds(points[:, 1])

    def within(self, points: Array) -> Array:
        """Those points of the plane that lie in the frame."""
        return points[self.shows(points)]
