"""A first guess that needs no run: make the model's rates match the slopes of the counts.

A run with the wrong period is out of step with the counts, and its loss has many false minima.
Slopes have no such memory. Gaps and unobserved species become further unknowns.
"""

from collections.abc import Callable, Iterator

import numpy as np
from scipy.optimize import least_squares

from .._numbers import Array
from .fit_problem import Problem, Trial

_NODES = 120
_DRAWS, _KEPT = 600, 3  # a map's random guesses, and how many of the best are improved
_LINEAR = 0.05  # a prediction is judged by its logarithm, down to this share of the count


class Slopes:
    """The counts `x` at no more than `_NODES` times `t`, and the parameters that match them.

    `guess` is the best match, and `origin` holds the numbers from which it was found.
    """

    def __init__(self, problem: Problem) -> None:
        self.problem, self.model = problem, problem.model
        self.t, x = _nodes(problem)
        if not problem.free[-1]:
            x[0] = problem.first[problem.split :]
        if self.model.nonnegative:  # a count of zero is read as half of the smallest other one
            x = np.maximum(x, np.where(x > 0, x, problem.sizes).min(axis=0) / 2)
        self.x, self.unknown = x, np.isnan(x)
        own, *others = ((self.match(numbers), numbers) for numbers in self._origins())
        best = min(others, key=lambda pair: pair[0].loss, default=own)
        self.guess, self.origin = best if best[0].loss < 0.9 * own[0].loss else own

    def _origins(self) -> Iterator[Array]:
        """The model's own values, and then others of a likelier size."""
        problem, split = self.problem, self.problem.split
        yield problem.first
        modest = problem.first.copy()
        if problem.open.any():
            limit = np.where(problem.open, problem.unit[:split], np.inf)
            modest[:split] = np.clip(modest[:split], -limit, limit)
            yield modest
        if self.model.discrete:  # far from the truth, exp(r*(1 - N/K)) is too flat to descend
            rng, shape = np.random.default_rng(0), (_DRAWS, len(modest))
            drawn = rng.choice(problem.sizes, shape) ** rng.integers(-1, 2, shape)
            drawn *= rng.lognormal(0, 0.7, shape) * np.where(modest < 0, -1, 1)
            drawing = np.append(problem.free[:split] & ~problem.open, [False] * len(problem.sizes))
            rows = np.where(drawing, drawn, modest)
            states = np.broadcast_to(self._filled(modest), (_DRAWS, *self.x.shape))
            yield from rows[np.argsort(np.sum(self._defects(rows, states) ** 2, 1))[:_KEPT]]

    def match(self, numbers: Array) -> Trial:
        """Return better numbers. Those given say where to begin, unobserved species included."""
        problem, x = self.problem, self._filled(numbers)
        count, starts = problem.free[: problem.split].sum(), problem.free[problem.split :].sum()

        def moved(offsets: Array) -> tuple[Array, Array]:
            shift = np.zeros((len(offsets), *x.shape))
            shift[:, self.unknown] = offsets[:, count:]
            states = x * np.exp(shift) if self.model.nonnegative else x + shift * problem.sizes
            return problem.moved(numbers, np.pad(offsets[:, :count], [(0, 0), (0, starts)])), states

        offsets = minimize(lambda u: self._defects(*moved(u)), count + self.unknown.sum(), 1e-3)
        (better,), (states,) = moved(offsets[None])
        if starts:
            better[problem.split :] = states[0]
        loss = np.sum(self._defects(better[None], states[None]) ** 2)
        return Trial(better, float(np.nan_to_num(loss, nan=np.inf)))

    def _filled(self, numbers: Array) -> Array:
        """The counts with their gaps bridged, and an unobserved species held at its start."""
        problem, x = self.problem, self.x.copy()
        for i, seen in enumerate(~self.unknown.T):
            level = abs(numbers[problem.split + i]) or problem.sizes[i]
            x[:, i] = np.interp(self.t, self.t[seen], x[seen, i]) if seen.sum() > 1 else level
        return np.where(self.unknown, x, self.x)

    def _defects(self, numbers: Array, states: Array) -> Array:
        """For each row of numbers, how far each step between two nodes is from the model's."""
        model, gaps = self.model, np.diff(self.t)[:, None]
        values = numbers[:, : self.problem.split].T[:, :, None]
        right = model.rhs(states.transpose(2, 0, 1), values).transpose(1, 2, 0)
        scale = states if model.nonnegative else self.problem.sizes
        if model.discrete and model.nonnegative:
            defects = np.arcsinh(right[:, :-1] / states[:, 1:] / _LINEAR) - np.arcsinh(1 / _LINEAR)
        elif model.discrete:
            defects = np.arcsinh((states[:, 1:] - right[:, :-1]) / scale)
        else:
            z, rates = np.log(states) if model.nonnegative else states / scale, right / scale
            defects = np.diff(z, axis=1) - gaps * (rates[:, 1:] + rates[:, :-1]) / 2
            defects /= np.sqrt(np.maximum(gaps / np.median(gaps), 1)) ** 3  # long gaps say little
        return defects.reshape(len(states), -1)


def minimize(misses: Callable[[Array], Array], count: int, pull: float) -> Array:
    """The offsets with the least squares. `misses` takes several rows of offsets at once.

    A faint pull toward zero holds whatever the misses say nothing about.
    """
    origin, nudges = np.zeros(count), np.vstack([np.zeros(count), 1e-6 * np.eye(count)])

    def pulled(offsets: Array) -> Array:
        return np.clip(np.hstack([misses(offsets), pull * offsets]), -1e50, 1e50)

    def slopes(offsets: Array) -> Array:
        rows = pulled(offsets + nudges)
        return np.nan_to_num((rows[1:] - rows[0]).T / 1e-6)

    if not count or np.isnan(pulled(origin[None])).any():
        return origin
    return least_squares(lambda u: pulled(u[None])[0], origin, slopes, ftol=1e-3, max_nfev=60).x


def _nodes(problem: Problem) -> tuple[Array, Array]:
    """A map's first steps, or a flow's times in bins, with the mean count at each."""
    counts = problem.counts
    t = counts.times[counts.rows]
    if problem.model.discrete:
        size = min(int(t[-1]) + 1, _NODES)
        place = np.minimum(t, size).astype(int)
    else:
        size = min(len(counts.times), _NODES)
        place = counts.rows * size // len(counts.times)

    def means(values: Array) -> Array:
        seen = ~np.isnan(values)
        total, number = (np.bincount(place[seen], w, size + 1) for w in (values[seen], None))
        return (total / number)[:size]

    times = np.arange(size, dtype=float) if problem.model.discrete else means(t)
    return times, np.column_stack([means(column) for column in counts.values.T])
