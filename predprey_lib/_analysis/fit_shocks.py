"""How far a least-squares estimate strays, when the population has noise as well as the counts.

An error of counting spoils one count. A shock to the population carries on into all later ones.
Linearizing along the fitted run gives the covariance of both kinds, up to their two variances.
Restricted maximum likelihood (REML) weighs these, and the sandwich formula does the rest.
The run's deviations form a Markov chain, so every matrix is banded and the cost is linear.
"""

import itertools

import numpy as np
from scipy.interpolate import CubicSpline
from scipy.linalg import cho_solve_banded, cholesky_banded, expm, solve_banded
from scipy.optimize import brentq
from scipy.special import softmax, stdtr, stdtrit

from .._numbers import Array, Mask
from ..trajectories import follow_precisely
from .fit_problem import Problem, substeps

_MOST_SUBSTEPS = 12  # between two counts; a faster model has forgotten a shock by the next count
_FLOOR = 1e-3  # of a variable's size: where noise in proportion to it is taken to level off
_RATIO_STEP = 1.5  # in the logarithm of the ratio of the variances; a spline fills in between
_LARGEST_RATIO = 1e3  # beyond it, the errors of counting make no difference
_HOPELESS = 20  # a fall in log likelihood, after which larger ratios are not tried
# Prior odds that the errors of counting suit the other loss. Most grow with the count.
_OTHER_COUNTING = {"plain": 0.6, "log": 0.03}
_ADDED_SHOCKS = 0.3  # prior odds that shocks are of one size, and not in proportion


def half_widths(
    problem: Problem, numbers: Array, misses: Array, basis: Array, solve: Array
) -> Array:
    """Half of the 95% interval of each estimate. Their errors are `solve @ basis.T @ noise`.

    The columns of `basis` are orthonormal, and span the changes that the fit can make. A short
    table leaves the noise in doubt, so each account of it has a say, in proportion to its
    likelihood. Beforehand, counting alone, shocks alone and a mix of them are equally likely.
    """
    chain, spare = _Chain(problem, numbers), len(misses) - basis.shape[1]
    columns = np.column_stack([basis, misses])
    carried = chain.adjoint(basis) @ solve.T
    lowest = 0.1 / len(misses) ** 2  # shocks add up to less than one error of counting in all
    coarse = np.arange(np.log(_LARGEST_RATIO), np.log(lowest) - _RATIO_STEP, -_RATIO_STEP)[::-1]
    fine = np.linspace(coarse[0], coarse[-1], 10 * len(coarse))
    prior = np.ones(len(fine))
    prior[[0, -1]] = len(fine)
    scores, variances = [], []
    for (counting, odds), (shocks, more) in itertools.product(chain.counting(), chain.shocks()):
        by_counting, by_shocks = counting @ (basis @ solve.T) ** 2, shocks @ carried**2
        precision = chain.precision(shocks)
        found = []
        for r in np.exp(coarse):
            found.append(
                _restricted(*chain.whitened(columns, counting, shocks, precision, r), spare)
            )
            if len(found) > 3 and found[-1][0] < max(found)[0] - _HOPELESS:
                break
        logs = fine[fine <= coarse[len(found) - 1]]
        score, scale = CubicSpline(coarse[: len(found)], found)(logs).T
        scores.append(score + np.log(odds * more * prior[: len(logs)]))
        variances.append(np.exp(scale)[:, None] * (by_counting + np.exp(logs)[:, None] * by_shocks))
    weights = softmax(np.concatenate(scores))
    return np.array([_quantile(weights, e, spare) for e in np.sqrt(np.concatenate(variances)).T])


def _quantile(weights: Array, errors: Array, spare: int) -> float:
    """The 97.5% point of a mixture of Student's distributions, with these standard errors."""
    if not errors.all():
        return 0.0
    low, high = np.log(stdtrit(spare, 0.975) * np.array([errors.min() / 2, errors.max() * 2]))
    return np.exp(brentq(lambda w: weights @ stdtr(spare, np.exp(w) / errors) - 0.975, low, high))


def _restricted(whitened: Array, log_determinant: float, spare: int) -> tuple[float, float]:
    """The restricted log likelihood, and the logarithm of the variance that is best for it."""
    logs = 2 * np.log(np.abs(np.diag(np.linalg.qr(whitened, mode="r"))))
    return -(log_determinant + logs[:-1].sum() + spare * logs[-1]) / 2, logs[-1] - np.log(spare)


class _Chain:
    """Small deviations d from a run, each relative to its variable: d[k] = A[k] d[k-1] + shock.

    Vectors hold them for each time after the first, and within that for each variable.
    """

    def __init__(self, problem: Problem, numbers: Array) -> None:
        self.problem, counts, n = problem, problem.counts, len(problem.sizes)
        t, x = _finer_run(problem, numbers)
        self.gaps = np.diff(t) * (len(counts.times) - 1) / t[-1]
        positive = problem.model.nonnegative & (x.min(axis=0) > 0)
        self.levels = np.where(positive, x, problem.sizes)
        self.steps = _transitions(problem, numbers, t, x, self.levels, positive)[1:]
        rows, self.variables = np.nonzero(counts.seen)
        nodes = np.searchsorted(t, counts.times)[counts.rows[rows]]
        self.places, self.fitted = (nodes - 1) * n + self.variables, x[nodes, self.variables]
        scale = self.fitted if counts.loss == "log" else problem.noise
        response = self.levels[nodes, self.variables] / scale
        self.response = np.where(nodes > 0, response, 0) / np.sqrt(np.mean(response**2))
        self.places[nodes == 0], self.size = 0, len(self.gaps) * n

    def counting(self) -> list[tuple[Array, float]]:
        """The variance of each count's error, up to a factor, and the odds for that pattern."""
        problem, patterns = self.problem, [(np.ones(len(self.fitted)), 1.0)]
        if problem.model.nonnegative:
            squares = self.fitted**2 + (_FLOOR * problem.sizes[self.variables]) ** 2
            other = 1 / squares if problem.counts.loss == "log" else squares
            patterns.append((other / other.mean(), _OTHER_COUNTING[problem.counts.loss]))
        return patterns

    def shocks(self) -> list[tuple[Array, float]]:
        """The same for each shock."""
        gaps = np.maximum(self.gaps, _FLOOR)[:, None] * np.ones(len(self.problem.sizes))
        patterns = [(gaps.ravel(), 1.0)]
        if self.problem.model.nonnegative:
            shares = np.maximum(self.levels[1:] / self.levels.mean(axis=0), _FLOOR)
            patterns.append(((gaps / shares**2).ravel(), _ADDED_SHOCKS))
        return patterns

    def gathered(self, columns: Array) -> Array:
        """Carry columns with a row for each count over to the deviations that they show."""
        weighted = self.response * columns.T
        return np.column_stack([np.bincount(self.places, w, self.size) for w in weighted])

    def adjoint(self, columns: Array) -> Array:
        """How each shock changes the product of each column with the counts."""
        n = len(self.problem.sizes)
        bands = np.zeros((2 * n, self.size))
        bands[-1] = 1
        for i, j in np.ndindex(n, n):
            bands[n - 1 + j - i, n + i :: n] = -self.steps[:, i, j]
        return solve_banded((0, 2 * n - 1), bands, self.gathered(columns), check_finite=False)

    def precision(self, shocks: Array) -> Array:
        """The lower bands of the inverse of the deviations' covariance."""
        n = len(self.problem.sizes)
        weighted = self.steps / shocks.reshape(-1, n, 1)[1:]
        squares = self.steps.transpose(0, 2, 1) @ weighted
        bands = np.zeros((2 * n, self.size))
        bands[0] = 1 / shocks
        for i, j in np.ndindex(n, n):
            bands[n + i - j, j:-n:n] = -weighted[:, i, j]
            if i >= j:
                bands[i - j, j:-n:n] += squares[:, i, j]
        return bands

    def whitened(
        self, columns: Array, counting: Array, shocks: Array, precision: Array, ratio: float
    ) -> tuple[Array, float]:
        """Return W and ln det V, where V is the counts' covariance and W.T @ W is c.T @ inv(V) @ c.

        W holds the likeliest errors of counting and shocks behind each column, in their own units.
        """
        bands = precision / ratio
        bands[0] += np.bincount(self.places, self.response**2 / counting, self.size)
        factor = cholesky_banded(bands, lower=True, check_finite=False)
        shown = self.gathered(columns / counting[:, None])
        d = cho_solve_banded((factor, True), shown, check_finite=False)
        errors = (columns - self.response[:, None] * d[self.places]) / np.sqrt(counting)[:, None]
        d = d.reshape(len(self.gaps), -1, columns.shape[1])
        jumps = np.concatenate([d[:1], d[1:] - self.steps @ d[:-1]]).reshape(self.size, -1)
        logs = np.log(counting).sum() + np.log(ratio * shocks * factor[0] ** 2).sum()
        return np.vstack([errors, jumps / np.sqrt(ratio * shocks)[:, None]]), logs


def _finer_run(problem: Problem, numbers: Array) -> tuple[Array, Array]:
    """The run at every step of a map, or at the counts' times and enough between them."""
    model, start, t = problem.with_numbers(numbers), numbers[problem.split :], problem.counts.times
    x = follow_precisely(model, start, t, False).states
    pieces = np.diff(t) if model.discrete else np.minimum(substeps(model, t, x), _MOST_SUBSTEPS)
    if (pieces == 1).all():
        return t, x
    ends = np.append(0, np.cumsum(pieces))
    t = np.arange(ends[-1] + 1) if model.discrete else np.interp(np.arange(ends[-1] + 1), ends, t)
    return t, follow_precisely(model, start, t, False).states


def _transitions(
    problem: Problem, numbers: Array, t: Array, x: Array, levels: Array, positive: Mask
) -> Array:
    """The matrices A that carry a relative deviation from each time to the next."""
    compiled, values, n = problem.model.forms, numbers[: problem.split], x.shape[1]
    slopes = np.nan_to_num(compiled.jacobian(x.T, values).T.reshape(-1, n, n)) * levels[:, None]
    if problem.model.discrete:
        return slopes[:-1] / levels[1:, :, None]
    growth = positive * compiled.right(x.T, values).T
    rates = (slopes - growth[:, None] * np.eye(n)) / levels[:, :, None]
    return expm((rates[1:] + rates[:-1]) / 2 * np.diff(t)[:, None, None])
