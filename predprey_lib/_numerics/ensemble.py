"""Gillespie's method for many runs at once, with a column of each array for each run.

The runs take their events in batches. The inner loop does only what the next event depends on.
Times, extinctions and faults are read off the whole batch afterward, in far fewer calls to NumPy.
"""

from collections.abc import Callable
from typing import Any, Protocol

import numpy as np
from numpy.typing import NDArray

from .._numbers import Array, Mask
from ..errors import ModelError

BATCH = 32  # events that each run takes between two looks at its fate
WIDTH = 10_000  # runs under way at once, which bounds the memory
# A species has exploded when it has passed both this count and this multiple of its start.
EXPLODED_COUNT, EXPLODED_FACTOR = 10_000, 10

State = list[float] | Array  # a count for each species


class JumpProcess(Protocol):
    """What an ensemble needs of a random model. `EventRates` says more."""

    changes: Array

    def on_arrays(self) -> tuple[Callable[[Array], list[Any]], bool]: ...
    def rate_error(self, state: State) -> ModelError: ...
    def describe_shortage(self, before: State, after: State) -> str: ...


class Ensemble:
    """Runs from one start. Those that end make room for those that have not begun.

    `extinctions` has a row for each run, with the time at which each species first reached zero.
    That is inf while the species lives, and NaN if the run was given up.
    """

    def __init__(
        self, process: JumpProcess, start: Array, runs: int, until: float, stop: str, cap: int
    ) -> None:
        self.process, self.start, self.runs, self.until, self.cap = process, start, runs, until, cap
        self.extinctions = np.tile(np.where(start == 0, 0.0, np.inf), (runs, 1))
        self._is_over = np.any if stop == "first" else np.all  # given which species are extinct
        self._begun = runs if self._is_over(start == 0) else 0
        # Of each run under way: its row in `extinctions`, its events so far, its time, its state.
        self.rows, self.events = np.empty((2, 0), int)
        self.t, self.x = np.empty(0), np.empty((len(start), 0))
        self._rates, self._never_negative = process.on_arrays()
        # With the rates laid end to end, a random point lies below the end of the chosen event and
        # of all later ones. Summed over those, these differences give the chosen event's change.
        self._differences = -np.diff(process.changes, axis=0, append=0).T.copy()
        # Used again by every batch, since fresh memory costs as much as the arithmetic in it.
        self._state_buffer = np.empty((BATCH + 1) * len(start) * WIDTH)
        self._number_buffer = np.empty((2, BATCH * WIDTH))

    @property
    def finished(self) -> int:
        """How many runs have ended."""
        return self._begun - len(self.rows)

    def start_more_runs(self) -> None:
        """Fill the places of the runs that have ended."""
        if room := min(WIDTH - len(self.rows), self.runs - self._begun):
            self.rows = np.append(self.rows, self._begun + np.arange(room))
            self.events = np.append(self.events, np.zeros(room, int))
            self.t = np.append(self.t, np.zeros(room))
            self.x = np.hstack([self.x, np.tile(self.start[:, None], room)])
            self._begun += room

    def draw_events(self, rng: np.random.Generator) -> tuple[Array, Array]:
        """Return the states before and after each event of a batch, and the wait for each event.

        A wait is inf where nothing can happen, and NaN where a rate is negative or undefined.
        The states after such a wait mean nothing.
        """
        kinds, width = self._differences.shape[1], len(self.rows)
        states = self._state_buffer[: (BATCH + 1) * self.x.size].reshape(-1, *self.x.shape)
        totals, draws = self._number_buffer[:, : BATCH * width].reshape(2, BATCH, width)
        states[0], points = self.x, rng.random(out=draws)
        ends, below = np.empty((kinds - 1, width)), np.ones((kinds, width))
        each_end, below_ends = list(ends), below[:-1]  # a point is always below the last end
        for now, after, total, point in zip(states, states[1:], totals, points, strict=False):
            rates = self._rates(now)
            sums = [*each_end, total]
            sums[0][:] = rates[0]
            for previous, rate, end in zip(sums, rates[1:], sums[1:], strict=False):
                np.add(previous, rate, end)
            point *= total
            np.less(point, ends, below_ends)
            np.dot(self._differences, below, after)
            after += now
            if not self._never_negative:
                for rate in rates:
                    total[np.less(rate, 0)] = np.nan
        if not totals.max() < np.inf:
            totals[totals == np.inf] = np.nan
        return states, np.divide(rng.standard_exponential(out=draws), totals, out=totals)

    def record_extinctions(self, states: Array, waits: Array) -> None:
        """Move the runs to the end of a batch, note their extinctions, and drop those that end."""
        elapsed = waits.sum(axis=0)
        alive = states.min(axis=(0, 1)) > 0
        going = alive & (self.t + elapsed < self.until) & (self.events + BATCH < self.cap)
        if (k := np.flatnonzero(~going)).size:
            times = self.t[k] + np.cumsum(waits[:, k], axis=0)
            going[k] = self._examine(self.rows[k], self.events[k], times, states[:, :, k])
        self.events, self.t, self.x = self.events + BATCH, self.t + elapsed, states[-1]
        if self.x.max() > EXPLODED_COUNT:
            hopeless = going & self._would_reach_cap(elapsed)
            self._give_up(self.rows[hopeless])
            going &= ~hopeless
        self.rows, self.events, self.t = self.rows[going], self.events[going], self.t[going]
        self.x = self.x.compress(going, axis=1)

    def _examine(
        self, rows: NDArray[np.int_], events: NDArray[np.int_], times: Array, states: Array
    ) -> Mask:
        """Go through a batch of some runs, event by event, up to each run's end. Say which go on.

        The arrays here are indexed by event, then by species if at all, and then by run.
        """
        known = self.extinctions[rows].T
        extinct = np.logical_or.accumulate(states <= 0, axis=0) | np.isfinite(known)
        capped = events + np.arange(BATCH)[:, None] >= self.cap
        wanted = ~self._is_over(extinct[:-1], axis=1) & ~capped
        happens = np.logical_and.accumulate(wanted & (times <= self.until) & (times < np.inf))
        reached = np.vstack([np.ones_like(happens[0]), happens[:-1]])  # all before it happened
        if (undefined := reached & wanted & np.isnan(times)).any():
            event, run = np.argwhere(undefined)[0]
            raise self.process.rate_error(states[event, :, run])
        if (negative := happens & (states[1:] < 0).any(axis=1)).any():
            event, run = np.argwhere(negative)[0]
            raise ModelError(self.process.describe_shortage(*states[event : event + 2, :, run]))
        first_zero = np.where(extinct[1:] & happens[:, None], times[:, None], np.inf).min(axis=0)
        self.extinctions[rows] = known = np.minimum(known, first_zero).T
        unfinished = ~self._is_over(np.isfinite(known), axis=1)
        self._give_up(rows[unfinished & (reached & capped).any(axis=0)])
        return unfinished & happens[-1]

    def _would_reach_cap(self, elapsed: Array) -> Mask:
        """Which runs have exploded in all living species, at a pace that meets the cap in time."""
        extinct = np.isfinite(self.extinctions[self.rows])
        exploded = np.maximum(EXPLODED_COUNT, EXPLODED_FACTOR * self.start) < self.x.T
        too_fast = (self.until - self.t) * BATCH > (self.cap - self.events) * elapsed
        return (extinct | exploded).all(axis=1) & too_fast

    def _give_up(self, rows: NDArray[np.int_]) -> None:
        times = self.extinctions[rows]
        self.extinctions[rows] = np.where(np.isinf(times), np.nan, times)
