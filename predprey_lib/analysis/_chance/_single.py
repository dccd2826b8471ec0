"""One random run, event by event."""

import math
from bisect import bisect_right
from collections.abc import Iterator
from itertools import accumulate
from operator import add
from typing import Any

import numpy as np

from ..._checks import Array, show, whole
from ...equations._events import Events
from .._coordinates import UNDEFINED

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
    rates_at, _ = events._flow._compiled.others(events._rates)
    values, changes = events._flow._values, events._changes.tolist()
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
