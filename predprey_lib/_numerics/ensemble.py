"""Take many random runs through a stretch of events at once.

The loop does only what the next event depends on. Times, extinctions and faults are read off the
whole stretch afterward, which costs far fewer calls to NumPy.
"""

import numpy as np
import sympy as sp

from .._equations.algebra import standard
from .._numbers import Array
from ..events import Events

STEPS = 32
WIDTH = 10_000  # runs under way at once, which bounds the memory


class Stepper:
    """Steps runs of one model. A state has a row for each variable and a column for each run."""

    def __init__(self, events: Events, rng: np.random.Generator) -> None:
        self.rng, self.values = rng, list(np.array(events._flow.values))
        sound = _never_negative(events)
        self.trusted = all(sound)
        rates = zip(events._rates, events._careful, sound, strict=True)
        _, self.rates = events._flow.forms.others(tuple(f if s else g for f, g, s in rates))
        # Lay the rates end to end, and throw a dart. It falls short of the ends of the chosen event
        # and of all later ones, so these differences add up to the chosen change.
        self.differences = -np.diff(events._changes, axis=0, append=0).T.copy()
        # Used again by every stretch, since fresh memory costs as much as the arithmetic in it.
        self.states = np.empty((STEPS + 1) * len(events.variables) * WIDTH)
        self.scratch = np.empty((2, STEPS * WIDTH))

    def advance(self, x: Array) -> tuple[Array, Array]:
        """Return the states before and after each step, and the wait for each.

        A wait is inf where nothing can happen, and NaN where a rate is negative or undefined.
        The states after such a wait mean nothing.
        """
        kinds, runs = self.differences.shape[1], x.shape[1]
        states = self.states[: (STEPS + 1) * x.size].reshape(STEPS + 1, *x.shape)
        totals, draws = self.scratch[:, : STEPS * runs].reshape(2, STEPS, runs)
        states[0], darts = x, self.rng.random(out=draws)
        ends, short = np.empty((kinds - 1, runs)), np.ones((kinds, runs))
        rows, doubtful = list(ends), short[:-1]  # the dart always falls short of the last end
        for now, after, total, dart in zip(states, states[1:], totals, darts, strict=False):
            rates = self.rates(now, self.values)
            sums = [*rows, total]
            sums[0][:] = rates[0]
            for below, rate, end in zip(sums, rates[1:], sums[1:], strict=False):
                np.add(below, rate, end)
            dart *= total
            np.less(dart, ends, doubtful)
            np.dot(self.differences, short, after)
            after += now
            if not self.trusted:
                for rate in rates:
                    total[np.less(rate, 0)] = np.nan
        if not totals.max() < np.inf:
            totals[totals == np.inf] = np.nan
        return states, np.divide(self.rng.standard_exponential(out=draws), totals, out=totals)


def _never_negative(events: Events) -> list[bool]:
    """For each rate, whether it is plainly defined and not negative, and so needs no check."""
    known = {sp.Symbol(name): sp.Dummy(nonnegative=True) for name in events.variables}
    known |= {sp.Symbol(name): sp.Float(value) for name, value in events.params.items()}
    rates = [standard(rate).xreplace(known) for rate in events._rates]
    return [bool(rate.is_polynomial() and rate.is_nonnegative) for rate in rates]
