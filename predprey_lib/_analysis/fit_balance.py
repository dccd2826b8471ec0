"""A cruder first guess, which an unobserved species cannot lead astray.

It puts an equilibrium amid the counts, and makes the model's terms as brisk as the counts are.
"""

import numpy as np

from .._numbers import Array
from .fit_slopes import Slopes, minimize


def balance(slopes: Slopes, haste: float, humming: bool = False) -> Array:
    """Return the parameters and a start. `haste` multiplies the pace that the counts show.

    With `humming`, that pace is their strongest frequency, and the start lies beside the
    equilibrium. This suits many irregular cycles.
    """
    problem, compiled, split = slopes.problem, slopes.model.forms, slopes.problem.split
    hidden = slopes.unknown[1:].all(axis=0)
    numbers, firsts, paces = problem.first.copy(), [], []
    for i in np.flatnonzero(~hidden):
        seen = ~slopes.unknown[:, i]
        t, x = slopes.t[seen], slopes.x[seen, i]
        z = np.log(x) if slopes.model.nonnegative else x
        numbers[split + i] = level = np.abs(x).mean()
        firsts.append(1.1 * level if humming else x[0])
        paces.append(_frequency(t, z, slopes.t[-1]) if humming else _briskness(t, z))
    pace = haste * min((p for p in paces if p > 0), default=1 / slopes.t[-1])
    moving = np.append(np.ones(split), hidden)[problem.free]  # not the observed species' levels
    factored = np.array(compiled.factored)[:, None]

    def misses(offsets: Array) -> Array:
        values, x = np.split(problem.moved(numbers, offsets * moving).T, [split])
        rates, sizes, _ = np.split(compiled.linearized(x, values), [len(x), 2 * len(x)])
        imbalance = np.arctanh(0.999999 * rates / sizes)  # half the log of gains over losses
        per_head = np.where(factored, sizes, sizes / np.abs(x))
        return np.vstack([3 * imbalance, np.log(per_head / pace / 2)]).T

    better = problem.moved(numbers, minimize(misses, len(moving), 0.03) * moving)
    better[split:][~hidden] = firsts
    return np.where(problem.free, better, problem.first)


def _briskness(t: Array, z: Array) -> float:
    """A typical slope over a typical swing. For a sine wave this is its angular frequency."""
    return np.sqrt(np.mean((np.diff(z) / np.diff(t)) ** 2)) / z.std()


def _frequency(t: Array, z: Array, span: float) -> float:
    tones = np.pi / span * np.arange(2, len(t) + 2, 0.125)
    return tones[np.abs(np.exp(1j * np.outer(tones, t)) @ (z - z.mean())).argmax()]
