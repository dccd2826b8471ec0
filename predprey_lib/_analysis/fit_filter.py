"""Fit by predicting each count from the earlier ones, where no single run can follow them all.

An unscented Kalman filter makes the predictions, allowing for errors of counting and for shocks to
the population. The parameters and the two kinds of variance maximize the likelihood of its misses.
"""

import itertools
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.special import fdtrc, stdtrit

from .._numbers import Array, Mask
from .fit_estimate import OneStepAhead
from .fit_problem import Problem, substeps

_PIECE = 250  # a longer table is cut into pieces, which are filtered side by side
_SUBSTEPS = 4  # the most Runge-Kutta steps that a flow takes between two shocks
_MOST_STEPS = 30  # for each count, on average; beyond it, one count says little of the next
_UNSEEN = 0.3  # the relative doubt of a first state that was not counted
_QUIET = {True: 1e-7, False: 1e-3}  # the least relative noise: a map's, and a flow's with its steps
_NUDGE = 1e-6
_ITERATIONS = 60
_SETTLED = 1e-3  # a gain in log likelihood too small to matter
_PATTERN = 1e-3, 0.2  # a pattern in the misses counts at this p-value, if it is this share of them


class Prediction(NamedTuple):
    """For each row of offsets, the miss of each count and its standard deviation."""

    misses: Array
    spreads: Array
    states: Array  # at each node, as predicted with the first row of offsets

    @property
    def cost(self) -> float:
        """Minus the log likelihood of the first row, up to a constant."""
        cost = np.sum((self.misses[0] / self.spreads[0]) ** 2 / 2 + np.log(self.spreads[0]))
        return float(np.nan_to_num(cost, nan=np.inf))


def fit_ahead(problem: Problem, guesses: list[Array]) -> OneStepAhead | None:
    """The likeliest fit from the best of some guesses, or None if the filter can follow none."""
    counts, positive = problem.counts, problem.model.nonnegative
    kinds = [(True, False)] if positive and not (counts.values <= 0).any() else []
    if counts.loss == "plain":
        kinds += [(False, True), (False, False)] if positive else [(False, False)]
    found: list[tuple[float, OneStepAhead]] = []
    for logged, proportional in kinds:
        filters = [_Filter(problem, numbers, logged, proportional) for numbers in guesses]
        cost, best = min(((f.tune(), f) for f in filters), key=lambda pair: pair[0])
        if cost < np.inf:
            found.append(best.estimate())
            guesses = [min(found, key=lambda pair: pair[0])[1].numbers]
    return min(found, key=lambda pair: pair[0])[1] if found else None


class _Filter:
    """The states z are the populations' logarithms if `logged`, or else relative to their sizes.

    Shocks to z have one size, or one `proportional` to z. An offset moves the free parameters, the
    starts that were not counted, and then the logarithms of the noises' standard deviations.
    """

    def __init__(self, problem: Problem, numbers: Array, logged: bool, proportional: bool) -> None:
        self.problem, self.logged, self.proportional = problem, logged, proportional
        counts, split = problem.counts, problem.split
        self.counted = counts.seen[0] & problem.free[split:]
        self.numbers = numbers.copy()
        self.numbers[split:][self.counted] = counts.values[0, self.counted]
        self.moving = np.append(np.ones(split, bool), ~self.counted)[problem.free]
        self.observed: Mask = counts.seen.sum(axis=0) > 0
        self.noises = np.zeros(2 * self.observed.sum())
        smallest = np.fmin.reduce(counts.values, axis=0)
        self.floor = np.where(self.observed, 0.1 * smallest, 0)
        self.gaps, self.steps, self.nodes = _nodes(problem, self.numbers)
        self.values = np.full((len(self.gaps), len(problem.sizes)), np.nan)
        self.values[self.nodes] = self._encode(counts.values)
        self.scored: Mask = ~np.isnan(self.values[1:])
        self.count = self.moving.sum() + len(self.noises)

    def tune(self) -> float:
        """Choose a first size for the noise, and return the cost there."""
        if not len(self.gaps) > 1 or self.scored.sum() <= self.count:
            return np.inf
        costs = {}
        for size in (0.2, 0.03, 0.003):
            self.noises[:] = np.log(size)
            costs[size] = self._predict(np.zeros((1, self.count))).cost
        self.noises[:] = np.log(min(costs, key=costs.__getitem__))
        return min(costs.values())

    def estimate(self) -> tuple[float, OneStepAhead]:
        """The best fit, after a cost that is comparable among all kinds of filter."""
        offsets, found, converged = self._descend()
        problem, counts = self.problem, self.problem.counts
        (numbers,), (counting,), (shocks,) = self._unpack(offsets[None])
        if problem.model.nonnegative:
            numbers[problem.split :] = np.maximum(numbers[problem.split :], 0)
        start = numbers[problem.split :]
        errors = np.zeros(len(numbers))
        doubt = np.sqrt(counting + shocks) * (start if self.logged else problem.sizes)
        errors[problem.split :] = (
            doubt / np.where(problem.logged, numbers, problem.unit)[problem.split :]
        )
        errors = np.nan_to_num(errors[problem.free], nan=np.inf)
        errors[self.moving] = _standard_errors(found)[: self.moving.sum()]
        states = self._decode(found.states[self.nodes])[
            np.unique(counts.rows, return_index=True)[1]
        ]
        states[0] = start
        widths = stdtrit(self.scored.sum() - self.count + 1, 0.975) * errors
        units = self.values[1:] if self.logged else np.log(problem.sizes)
        cost = found.cost + np.sum(np.broadcast_to(units, self.scored.shape)[self.scored])
        return cost, OneStepAhead(
            problem, numbers, states, converged, widths, self._is_patterned(found)
        )

    def _descend(self) -> tuple[Array, Prediction, bool]:
        """Fisher scoring, damped as Levenberg and Marquardt damp least squares."""
        offsets, damping = np.zeros(self.count), 1.0
        nudges = np.vstack([offsets, _NUDGE * np.eye(self.count)])
        here = self._predict(nudges)
        for _ in range(_ITERATIONS):
            scores, slopes = _scores(here)
            information, gradient = slopes.T @ slopes, scores.sum(axis=0)
            step = -np.linalg.lstsq(information + damping * np.eye(self.count), gradient)[0]
            step /= max(1, np.abs(step).max() / 2)
            there = self._predict(offsets + step + nudges)
            gain, hoped = here.cost - there.cost, -step @ (gradient + information @ step / 2)
            if gain > 0:
                offsets, here = offsets + step, there
            if hoped < _SETTLED:
                return offsets, here, True
            if gain > hoped / 3:
                damping /= 4
            else:
                damping = max(4 * damping, 0.3 * step @ information @ step / (step @ step))
        return offsets, here, False

    def _unpack(self, offsets: Array) -> tuple[Array, Array, Array]:
        """The numbers, and each variable's variance of counting and of a shock."""
        shift = np.zeros((len(offsets), len(self.moving)))
        shift[:, self.moving], noises = np.hsplit(offsets, [self.moving.sum()])
        variances = np.exp(2 * (self.noises + noises)) + _QUIET[self.problem.model.discrete] ** 2
        own = np.maximum(np.cumsum(self.observed) - 1, 0)  # an unseen species borrows a neighbor's
        counting, shocks = np.hsplit(variances, 2)
        return self.problem.moved(self.numbers, shift), counting[:, own], shocks[:, own]

    def _predict(self, offsets: Array) -> Prediction:
        """Filter with each row of offsets. Arrays are indexed by row, piece and variable."""
        numbers, counting, shocks = self._unpack(offsets)
        params, starts = np.hsplit(numbers, [self.problem.split])
        values, gaps = _pieces(self.values, np.nan), _pieces(self.gaps, 0)
        steps, n = _pieces(self.steps, 1).max(axis=1), len(self.observed)
        mean, covariance = self._begin(values[0], starts, counting)
        typical = np.median(self.gaps[self.gaps > 0])
        states = np.empty(values[1:].shape)
        misses, variances = np.empty((2, len(states), *mean.shape))
        for k, (gap, counted) in enumerate(zip(gaps[1:], values[1:], strict=True)):
            mean, covariance = self._carry(mean, covariance, params, gap, steps[k + 1])
            added = shocks[:, None] * gap[:, None] / typical * (mean**2 if self.proportional else 1)
            covariance += added[..., None] * np.eye(n)
            states[k] = mean[0]
            for i in np.flatnonzero(self.observed):
                seen = ~np.isnan(counted[:, i])
                misses[k, ..., i] = miss = np.where(seen, counted[:, i] - mean[..., i], 0)
                variances[k, ..., i] = variance = covariance[..., i, i] + counting[:, None, i]
                gain = covariance[..., i] * (seen / variance)[..., None]
                mean = mean + gain * miss[..., None]
                covariance = covariance - gain[..., None] * covariance[..., None, i, :]
        size = len(self.scored)
        misses, variances = (
            a.transpose(1, 2, 0, 3).reshape(len(offsets), -1, n)[:, :size][:, self.scored]
            for a in (misses, variances)
        )
        states = np.vstack([self._encode(starts[0]), states.swapaxes(0, 1).reshape(-1, n)[:size]])
        return Prediction(misses, np.sqrt(variances), states)

    def _begin(self, counted: Array, starts: Array, counting: Array) -> tuple[Array, Array]:
        """The mean and covariance of each piece's first state."""
        problem, seen = self.problem, ~np.isnan(counted)
        guesses = np.where(self.observed, problem.sizes, starts)
        mean = np.where(seen, counted, self._encode(guesses)[:, None])
        mean[:, 0] = self._encode(starts)
        variance = np.where(seen, counting[:, None], _UNSEEN**2 * (1 if self.logged else mean**2))
        variance[:, 0] *= problem.free[problem.split :]
        return mean, variance[..., None] * np.eye(len(self.observed))

    def _carry(
        self, mean: Array, covariance: Array, params: Array, gap: Array, steps: int
    ) -> tuple[Array, Array]:
        """The unscented transform: follow a few states that have this mean and covariance."""
        n = len(self.observed)
        reach = max(3, n)  # 3 matches a bell curve's fourth moment, and n keeps weights positive
        weights = np.append(1 - n / reach, np.full(2 * n, 0.5 / reach))
        try:
            root = np.linalg.cholesky(
                reach * covariance * (1 + 1e-9 * np.eye(n)) + 1e-30 * np.eye(n)
            )
        except np.linalg.LinAlgError:
            return mean * np.nan, covariance * np.nan
        points = mean[..., None] + np.concatenate([0 * root[..., :1], root, -root], axis=-1)
        z = self._advance(
            points.transpose(2, 0, 1, 3), params.T[..., None, None], gap[:, None], steps
        )
        points = z.transpose(1, 2, 0, 3)
        mean = points @ weights
        points = points - mean[..., None]
        return mean, (points * weights) @ points.swapaxes(-1, -2)

    def _advance(self, z: Array, params: Array, gap: Array, steps: int) -> Array:
        """One step of a map, or some classical Runge-Kutta steps. The variable comes first here."""
        model = self.problem.model
        sizes, floor = (a[:, None, None, None] for a in (self.problem.sizes, self.floor))
        if model.discrete:
            x = model.rhs(np.exp(z) if self.logged else z * sizes, params)
            after = np.log(np.maximum(x, floor + 1e-9 * sizes)) if self.logged else x / sizes
            return np.where(gap > 0, after, z)

        def rates(z: Array) -> Array:
            x = np.exp(z) if self.logged else z * sizes
            return model.rhs(x, params) / (x if self.logged else sizes) * (gap / steps)

        for _ in range(steps):
            a = rates(z)
            b = rates(z + a / 2)
            c = rates(z + b / 2)
            z = z + (a + 2 * (b + c) + rates(z + c)) / 6
        return z

    def _encode(self, x: Array) -> Array:
        sizes = self.problem.sizes
        return np.log(np.maximum(x, 1e-100 * sizes)) if self.logged else x / sizes

    def _decode(self, z: Array) -> Array:
        return np.exp(z) if self.logged else z * self.problem.sizes

    def _is_patterned(self, found: Prediction) -> bool:
        """Whether the previous miss, or a quadratic in the previous counts, foretells a miss."""
        misses = np.full(self.scored.shape, np.nan)
        misses[self.scored] = found.misses[0] / found.spreads[0]
        z = np.where(np.isnan(self.values), found.states, self.values)[:-1, self.observed]
        pairs = itertools.combinations_with_replacement([np.ones(len(z)), *(z - z.mean(0)).T], 2)
        terms = np.column_stack([a * b for a, b in pairs])
        return any(
            _foretells(terms[seen], column[seen])
            or _foretells(column[seen][:-1, None], column[seen][1:])
            for column, seen in zip(misses.T, self.scored.T, strict=True)
        )


def _foretells(terms: Array, misses: Array) -> bool:
    """An F test of a regression, for misses in units of their standard deviations."""
    used, spare, total = terms.shape[1], len(misses) - terms.shape[1], misses @ misses
    if spare <= 0 or total < 0.1 * len(misses):  # then the counts have no noise at all
        return False
    share = np.sum((terms @ np.linalg.lstsq(terms, misses)[0]) ** 2) / total
    chance = fdtrc(used, spare, share / max(1 - share, 1e-12) * spare / used)
    return bool(chance < _PATTERN[0] and share > _PATTERN[1])


def _nodes(problem: Problem, numbers: Array) -> tuple[Array, NDArray[np.int_], NDArray[np.int_]]:
    """The time before each node, the steps that it takes, and the node of each row of counts."""
    counts, model = problem.counts, problem.with_numbers(numbers)
    t = counts.times[counts.rows]
    gaps = np.diff(t)
    if model.discrete:
        steps = parts = np.maximum(gaps, 1)
    else:
        usual = np.where(counts.seen.any(axis=0), problem.sizes, numbers[problem.split :])
        steps = substeps(model, t, np.where(counts.seen, counts.values, usual))
        parts = -(-steps // _SUBSTEPS)
    if steps.mean() > _MOST_STEPS:
        return np.zeros(1), np.ones(1, int), np.zeros(len(t), int)
    return (
        np.append(0, np.repeat(gaps / parts, parts)),
        np.append(1, np.repeat(-(-steps // parts), parts)),
        np.append(0, np.cumsum(parts)),
    )


def _pieces(rows: NDArray[Any], filler: float) -> NDArray[Any]:
    """Cut rows into pieces that share their ends. The result is indexed by row, then by piece."""
    count = -(-(len(rows) - 1) // _PIECE)
    length = -(-(len(rows) - 1) // count)
    padded = np.concatenate([rows, np.full((count, *rows.shape[1:]), filler)])
    return padded[np.arange(length + 1)[:, None] + length * np.arange(count)]


def _scores(found: Prediction) -> tuple[Array, Array]:
    """Each count's gradient of the cost, and rows whose squares sum to Fisher's information."""
    spread = found.spreads[0]
    by_mean = np.nan_to_num((found.misses[1:] - found.misses[0]) / spread / _NUDGE)
    by_spread = np.nan_to_num(np.log(found.spreads[1:] / spread) / _NUDGE)
    miss = found.misses[0] / spread
    return (miss * by_mean + (1 - miss**2) * by_spread).T, np.vstack(
        [by_mean.T, 2**0.5 * by_spread.T]
    )


def _standard_errors(found: Prediction) -> Array:
    """From Fisher's information, or from the sandwich formula where that gives more."""
    scores, slopes = _scores(found)
    lengths = np.maximum(np.linalg.norm(slopes, axis=0), 1e-4)
    _, strengths, directions = np.linalg.svd(slopes / lengths, full_matrices=False)
    blind = strengths < 1e-4  # the likelihood does not notice these changes
    root = directions[~blind] / strengths[~blind, None] / lengths
    errors = np.maximum(
        np.linalg.norm(root, axis=0), np.linalg.norm(scores @ root.T @ root, axis=0)
    )
    errors[np.linalg.norm(directions[blind], axis=0) > 0.01] = np.inf
    return errors * np.sqrt(len(scores) / (len(scores) - len(lengths) + 1))
