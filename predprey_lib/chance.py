"""extinction_times: when each species is lost, in many random runs."""

import math
import reprlib
import warnings
from bisect import bisect_right
from collections.abc import Iterator
from itertools import accumulate
from operator import add
from typing import Any

import numpy as np

from ._display import progress
from ._numbers import Array, Mask, number, show, whole
from ._numerics.coordinates import UNDEFINED
from ._numerics.ensemble import STEPS, WIDTH, Stepper
from .errors import ModelError
from .events import Events

MAX_RUNS = 1_000_000


def extinction_times(
    events: Events,
    start: Any,
    until: float = 100,
    runs: int = 1000,
    seed: int | None = None,
    stop: str = "first",
    max_events: int | None = None,
) -> Array:
    """Run a random model many times, and return when each species first reaches zero.

    The result has a row for each run and a column for each species. It holds inf where the species
    was alive when the run stopped, and NaN, with a warning, where the cap on events left that
    unknown.

    Parameters
    ----------
    until
        The time at which a run stops at the latest.
    seed
        A whole number. The same call with the same seed gives the same times.
    stop
        "first" stops a run at its first extinction, and "all" at its last.
    max_events
        The cap for each run. By default it is a billion divided by `runs`, but from 100,000 to
        1,000,000. A run that explodes is given up once its pace shows that it would get there.
    """
    if not isinstance(events, Events):
        raise ModelError(
            'extinction_times needs a random model, such as pp.Events(("c*x", {"x": -1}), ...), '
            f"but it was given a {type(events).__name__}."
        )
    x, runs = events.check_start(start), whole(runs, "runs", 1, MAX_RUNS)
    end = np.inf if isinstance(until, float) and until == np.inf else number(until, "until")
    if end < 0:
        raise ModelError(f"until must be a time after the start at 0, not {show(end)}.")
    if not isinstance(stop, str) or stop not in ("first", "all"):
        raise ModelError(f'stop must be "first" or "all", not {reprlib.repr(stop)}.')
    cap = int(np.clip(10**9 // runs, MAX_EVENTS // 10, MAX_EVENTS))
    cap = cap if max_events is None else whole(max_events, "max_events", 1, 10**12)
    with np.errstate(all="ignore"):
        result = _Crowd(events, x, end, runs, stop == "first", cap).run(generator(seed))
    if unknown := np.isnan(result).any(axis=1).sum():
        warnings.warn(
            f"{unknown:,} of {runs:,} runs would pass the cap of {cap:,} events, so their missing "
            "times are NaN. Is a population exploding? Lower until, or raise max_events.",
            RuntimeWarning,
            stacklevel=2,
        )
    return result


class _Crowd:
    """The runs of one call. Those that end make room for those that have not begun."""

    def __init__(
        self, events: Events, start: Array, until: float, runs: int, first: bool, cap: int
    ) -> None:
        self.events, self.start, self.until, self.cap = events, start, until, cap
        self.over = np.any if first else np.all  # given which species are lost
        self.result = np.tile(np.where(start == 0, 0.0, np.inf), (runs, 1))

    def run(self, rng: np.random.Generator) -> Array:
        stepper, runs = Stepper(self.events, rng), len(self.result)
        begun = runs if self.over(self.start == 0) else 0
        # A column for each run under way: its number, its time, its count of events, its state.
        crowd = np.empty((3 + len(self.start), 0))
        with progress() as report:
            while begun < runs or crowd.size:
                if room := min(WIDTH - crowd.shape[1], runs - begun):
                    fresh = np.tile(np.r_[0, 0, 0, self.start][:, None], room)
                    fresh[0], begun = np.arange(begun, begun + room), begun + room
                    crowd = np.hstack([crowd, fresh])
                crowd = crowd[:, self._advance(crowd, *stepper.advance(crowd[3:]))]
                done, t = begun - crowd.shape[1], crowd[1].max(initial=0)
                report(f"{done:,} of {runs:,} runs are done, and others have reached t = {t:.4g}.")
        return self.result

    def _advance(self, crowd: Array, states: Array, waits: Array) -> Mask:
        """Move the crowd to the end of a stretch, and say which runs go on."""
        ids, t, count = crowd[:3]
        elapsed, count[:] = waits.sum(axis=0), count + STEPS
        eventful = (
            (states.min(axis=(0, 1)) <= 0) | ~(t + elapsed < self.until) | (count >= self.cap)
        )
        going = ~eventful
        if (k := np.flatnonzero(eventful)).size:
            clock = t[k] + np.cumsum(waits[:, k], axis=0)
            going[k] = self._record(ids[k].astype(int), clock, count[k], states[:, :, k])
        t += elapsed
        crowd[3:] = x = states[-1]
        if x.max() > 10_000:
            lost = np.isfinite(self.result[ids.astype(int)])
            huge = (lost | (np.maximum(10_000, 10 * self.start) < x.T)).all(axis=1)
            hopeless = going & huge & ((self.until - t) * STEPS > (self.cap - count) * elapsed)
            self._give_up(ids[hopeless].astype(int))
            going &= ~hopeless
        return going

    def _record(self, ids: Any, clock: Array, count: Array, states: Array) -> Mask:
        """Note the extinctions in a stretch, up to each run's end. Say which runs go on."""
        known = self.result[ids].T
        lost = np.logical_or.accumulate(states <= 0, axis=0) | np.isfinite(known)
        capped = count - STEPS + np.arange(STEPS)[:, None] >= self.cap
        wanted = ~self.over(lost[:-1], axis=1) & ~capped  # for each step of each run
        happens = np.logical_and.accumulate(wanted & (clock <= self.until) & (clock < np.inf))
        reached = np.vstack([np.ones_like(happens[0]), happens[:-1]])
        for step, run in np.argwhere(reached & wanted & np.isnan(clock))[:1]:
            raise self.events._refuse_rates(states[step, :, run])
        for step, run in np.argwhere(happens & (states[1:] < 0).any(axis=1))[:1]:
            raise ModelError(self.events._overdraft(*states[step : step + 2, :, run]))
        times = np.where(lost[1:] & happens[:, None], clock[:, None], np.inf).min(axis=0)
        self.result[ids] = known = np.minimum(known, times).T
        unfinished = ~self.over(np.isfinite(known), axis=1)
        self._give_up(ids[unfinished & (reached & capped).any(axis=0)])
        return unfinished & happens[-1]

    def _give_up(self, ids: Any) -> None:
        self.result[ids] = np.where(np.isinf(self.result[ids]), np.nan, self.result[ids])


MAX_EVENTS = 1_000_000


def generator(seed: Any) -> np.random.Generator:
    """The source of chance for a seed. None gives a fresh one each time."""
    if isinstance(seed, np.random.Generator):
        return seed
    return np.random.default_rng(None if seed is None else whole(seed, "seed", 0, 2**128))


def gillespie(
    events: Events,
    x: Array,
    begin: float,
    end: float,
    rng: np.random.Generator,
    cap: int = MAX_EVENTS,
) -> tuple[Array, Array, str | None]:
    """Return the start, each event and the end as times and states, and why if it ended early."""
    rates_at, _ = events._flow.forms.others(events._rates)
    values, changes = events._flow.values, events._changes.tolist()
    t, state, stopped = begin, x.tolist(), None
    times = [t]
    kinds: list[int] = []
    for wait, choice in _draws(rng):
        try:
            rates = rates_at(state, values)
        except UNDEFINED:
            rates = [math.nan]
        *edges, total = accumulate(rates)
        if min(rates) < 0 or not total < math.inf:
            rates = events._rates_at(np.array(state)).tolist()
            *edges, total = accumulate(rates)
            if min(rates) < 0 or not total < math.inf:
                raise events._refuse_rates(np.array(state))
        t = t + wait / total if total else math.inf
        if t > end:
            break
        kind = bisect_right(edges, choice * total)
        before, state = state, list(map(add, state, changes[kind]))
        if min(state) < 0:
            stopped = events._overdraft(np.array(before), np.array(state))
        elif len(kinds) == cap:
            stopped = (
                f"It reached the cap of {cap:,} events at t = {show(t)}, with "
                f"{events._state(np.array(before))}. End it sooner, or use the mean field."
            )
        if stopped:
            end = t
            break
        times.append(t)
        kinds.append(kind)
    states = np.cumsum(np.vstack([x, events._changes[kinds]]), axis=0)
    if times[-1] < end:
        times, states = [*times, end], np.vstack([states, states[-1]])
    return np.array(times), states, stopped


def _draws(rng: np.random.Generator) -> Iterator[tuple[float, float]]:
    """An endless supply of exponential waits, each with a uniform number to choose the event."""
    while True:
        yield from zip(
            rng.standard_exponential(256).tolist(), rng.random(256).tolist(), strict=True
        )
