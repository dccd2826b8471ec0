"""The sum of squares that a fit lowers, and the search for the lowest of its minima."""

import copy
import itertools
from collections.abc import Callable, Iterable, Mapping
from functools import lru_cache
from typing import Any, NamedTuple, Self

import numpy as np
import sympy as sp
from scipy.optimize import least_squares

from .._display import progress
from .._numbers import Array, Mask, is_sequence, show
from .._numerics import tolerances as tol
from .._numerics.integrate import Accuracy, follow_together
from .._numerics.system import Coordinates
from ..errors import DataError
from ..model import Model
from .counts import Counts

MAX_GUESSES = 18
MAX_EVALUATIONS = 4_000_000  # of the model, over all the runs of one search
_RUN_OVERHEAD = 100  # setting up a run takes as long as this many evaluations
_POWERS = 10.0 ** np.arange(-20, 20.5, 0.5)  # the sizes that a parameter might have


class Problem:
    """A model, counts, and the numbers that may change to bring the two together.

    An array of `numbers` holds the parameters and then the start. A search moves the free ones by
    `offsets`. A positive number's offset is in its logarithm, so it keeps its sign, and the search
    is the same in any units. Any other number moves in steps of its `unit`, and can cross zero.

    Attributes
    ----------
    params, start
        The slices that pick those parts out of `numbers`, and out of each array below.
    initial
        The model's own values, and the start that was given or else the `sizes`.
    free, either_sign, logged
        Whether each number is fitted, takes its sign from the counts, and moves in its logarithm.
    sizes, scale
        The typical size of each variable, and that of the counts as the loss sees them.
    """

    def __init__(self, model: Model, counts: Counts, start: Any, fixed: Any) -> None:
        if start is not None:
            start = model.check_start(start)
            model(start)  # refuses a start where the model is undefined
        if isinstance(fixed, Mapping):
            model = model.with_params(**fixed)
        names = fixed if is_sequence(fixed) or isinstance(fixed, set) else [fixed]
        held = {model.check_parameter(name) for name in names}
        self.model, self.counts, self.evaluations = model, counts, 0
        self.params, self.start = slice(len(model.params)), slice(len(model.params), None)
        self.sizes = _typical_sizes(counts)
        self.scale = 1.0 if counts.loss == "log" else float(self.sizes.max())
        self.initial = np.concatenate([model.values, self.sizes if start is None else start])
        self.free = np.array(
            [name not in held for name in model.params] + [start is None] * len(self.sizes)
        )
        if counts.seen.sum() <= self.free.sum() or len(counts.times) < 2:
            raise DataError(
                f"{counts.seen.sum()} counts at {len(counts.times)} times are too few to fit "
                f"{self.free.sum()} unknown numbers. Add counts, give the start, or hold some "
                "parameters with fixed=[...]."
            )
        self.either_sign = self.free & np.pad(_signs_left_open(model), (0, len(self.sizes)))
        self.logged = (self.initial > 0) & ~self.either_sign & model.nonnegative
        self.unit = np.concatenate([np.abs(model.values), self.sizes])
        self.unit[self.unit == 0] = 1
        signed_values = np.where(self.either_sign, 0, self.initial)[self.params]
        for i in np.flatnonzero(signed_values == 0).tolist():
            self.unit[i] = self.natural_unit(i, signed_values) or self.unit[i]

    def starting_at(self, numbers: Array) -> Self:
        """The same problem with other initial numbers, whose signs it keeps in their turn."""
        other = copy.copy(self)
        other.initial, other.evaluations = numbers, 0
        return other

    def model_at(self, numbers: Array) -> Model:
        """The model with the parameters in `numbers`."""
        return self.model.with_params(**dict(zip(self.model.params, numbers, strict=False)))

    def moved(self, numbers: Array, offsets: Array) -> Array:
        """The numbers after an offset, or after each of several rows of offsets."""
        shift = np.zeros((*offsets.shape[:-1], len(numbers)))
        shift[..., self.free] = offsets
        return np.where(self.logged, numbers * np.exp(shift), numbers + shift * self.unit)

    def residuals(self, rows: Array, tolerance: float, until: int | None = None) -> Array:
        """Run the model with each row of numbers, and give a row of residuals for each.

        They cover the first `until` times, in units of `scale`. All are NaN if any run fails.
        """
        times, starts = self.counts.times[:until], rows[:, self.start]
        seen = self.counts.seen[: np.searchsorted(self.counts.rows, len(times))]
        failed = np.full((len(rows), seen.sum()), np.nan)
        if not np.isfinite(rows).all():
            return failed
        system = Coordinates(self.model_at(rows[0]), starts[0])
        # A run that needs more evaluations than this is far too fast for the counts.
        accuracy = Accuracy(tolerance, 20_000 + 300 * min(len(times), 1000))
        z = follow_together(system, system.encode(starts), rows[:, self.params], times, accuracy)
        self.evaluations += system.work + _RUN_OVERHEAD
        if z is None or (z[:, 0] < accuracy.below_zero(system))[:, system.watched].any():
            return failed
        residuals = self.counts.residuals(system.decode(z)).swapaxes(0, 1)[:, seen] / self.scale
        return residuals if np.abs(residuals).max(initial=0) < tol.LARGEST_RESIDUAL else failed

    def natural_unit(self, i: int, values: Array) -> float | None:
        """The size of the i-th parameter at which it moves some variable by that one's own size.

        It has one step of a map to do so, or a tenth of the table's span.
        """
        time = 1 if self.model.discrete else self.counts.times[-1] / 10
        trials, sizes = np.tile(values[:, None], len(_POWERS) + 1), self.sizes[:, None]
        trials[i] = np.append(0, _POWERS)
        with np.errstate(all="ignore"):
            right = self.model.rhs(np.tile(sizes, trials.shape[1]), trials)
            enough = (np.abs(right[:, 1:] - right[:, :1]) * time / sizes).max(axis=0) >= 1
        return float(_POWERS[enough.argmax()]) if enough.any() and not enough[0] else None

    def steps_between(self, numbers: Array, t: Array, x: Array) -> Array:
        """Into how many steps to cut each gap in t, for a run that visits the states x."""
        if self.model.discrete:
            return np.maximum(np.diff(t), 1)
        sample = x[:: 1 + len(x) // 200]
        jacobians = self.model.jacobians(sample.T, numbers[self.params])
        fastest = np.abs(np.linalg.eigvals(np.where(np.isfinite(jacobians), jacobians, 0))).max()
        return np.clip(np.ceil(np.diff(t) * fastest / tol.RK4_STEP), 1, 10**6).astype(int)


class Trial(NamedTuple):
    """Some numbers, and the loss that they give. It is inf where the model cannot be run."""

    numbers: Array
    loss: float = np.inf
    converged: bool = False


def search(problem: Problem, first: Array, others: Iterable[Array]) -> Trial:
    """Descend from a first guess, and from others until the lowest minimum so far is convincing."""
    minima: list[Trial] = []
    with progress() as report:
        for guess in itertools.chain([first], others):
            minima.append(descend(problem, guess))
            best = lowest(minima)
            if _is_convincing(problem, minima, first) or len(minima) == MAX_GUESSES:
                break
            # Once there is a minimum, half of the evaluations are kept for the last descent.
            if problem.evaluations > MAX_EVALUATIONS / (2 if best.loss < np.inf else 1):
                break
            report(
                f"Fitting from guess {len(minima) + 1} of at most {MAX_GUESSES}. "
                f"Best so far: {show(best.loss * problem.scale**2)}"
            )
        report("Fitting: the last descent.")
        polished = descend(problem, best.numbers, fine=True)
    return polished if polished.loss < np.inf else best


def descend(
    problem: Problem, numbers: Array, until: int | None = None, fine: bool = False
) -> Trial:
    """Go downhill from some numbers, to the nearest minimum over the first `until` times."""
    tolerance = tol.FIT_FINE_RUN_TOLERANCE if fine else tol.FIT_ROUGH_RUN_TOLERANCE

    def stop_when_spent(_: Array) -> None:
        if problem.evaluations > MAX_EVALUATIONS:
            raise StopIteration

    offsets, loss, converged = minimize(
        lambda offsets: problem.residuals(problem.moved(numbers, offsets), tolerance, until),
        problem.free.sum(),
        tol.FIT_RUN_DIFFERENCE,
        callback=stop_when_spent,
        **(tol.FIT_FINE_STOP if fine else tol.FIT_ROUGH_STOP),
    )
    return Trial(problem.moved(numbers, offsets), loss, converged)


def minimize(
    residuals: Callable[[Array], Array], count: int, difference: float, **options: Any
) -> Trial:
    """From `count` zeros, find the offsets with the least squares. The options are SciPy's.

    `residuals` takes rows of offsets, so one call gives both a value and its derivatives.
    The result's `numbers` are the best offsets.
    """

    @lru_cache(maxsize=1)
    def around(*offsets: float) -> Array:
        return residuals(with_neighbors(np.array(offsets), difference))

    zeros = np.zeros(count)
    if not count or not around(*zeros).size or np.isnan(around(*zeros)[0]).any():
        return Trial(zeros)
    found = least_squares(
        lambda u: around(*u)[0], zeros, lambda u: derivatives(around(*u), difference), **options
    )
    return Trial(found.x, 2 * found.cost, found.status > 0)


def with_neighbors(offsets: Array, difference: float = tol.FIT_FORMULA_DIFFERENCE) -> Array:
    """Rows for finite differences: the offsets, and then the same with each one raised in turn."""
    return offsets + difference * np.eye(len(offsets) + 1, len(offsets), k=-1)


def derivatives(rows: Array, difference: float = tol.FIT_FORMULA_DIFFERENCE) -> Array:
    """The Jacobian of a function, from its values at the rows that `with_neighbors` gives.

    A neighbor at which the function is undefined or enormous gives a derivative of zero.
    """
    changes = (rows[1:] - rows[0]).T
    return np.where(np.abs(changes) <= 2 * tol.LARGEST_RESIDUAL, changes / difference, 0)


def trial_of(numbers: Array, residuals: Array) -> Trial:
    """Some numbers, with the sum of squares of their residuals."""
    return Trial(numbers, float(np.nan_to_num(np.sum(residuals**2), nan=np.inf)))


def lowest(trials: Iterable[Trial]) -> Trial:
    """The trial with the lowest loss."""
    return min(trials, key=lambda trial: trial.loss)


def _is_convincing(problem: Problem, minima: list[Trial], first: Array) -> bool:
    """Whether the lowest minimum follows the counts closely, and three guesses have reached it.

    One guess will do if it lies near the first, which came from the slopes of every species.
    """
    best, counts = lowest(minima), problem.counts
    reached = sum(
        trial.loss < tol.SAME_MINIMUM_RATIO * best.loss + tol.ZERO_LOSS for trial in minima
    )
    near = np.allclose(best.numbers[problem.params], first[problem.params], tol.GUESS_AGREEMENT, 0)
    if reached < (1 if near and counts.observed.all() else 3):
        return False
    residuals = np.zeros(counts.values.shape)
    (residuals[counts.seen],) = problem.residuals(best.numbers[None], tol.FIT_ROUGH_RUN_TOLERANCE)
    return bool(counts.explained(residuals * problem.scale).min() >= tol.EXPLAINED_CLOSELY)


def _typical_sizes(counts: Counts) -> Array:
    """Each variable's root mean square. One that was never seen above zero gets the largest."""
    sizes = np.sqrt(np.nansum(counts.values**2, axis=0) / np.maximum(counts.seen.sum(axis=0), 1))
    return np.where(sizes > 0, sizes, sizes.max() or 1.0)


def _signs_left_open(model: Model) -> Mask:
    """For each parameter, whether the equations leave its sign to the counts.

    Whoever writes a*x - b*x*y means b to be positive. Whoever writes x*(r + a*x), with no minus at
    all, expects some parameter to be negative.
    """
    settled: set[sp.Symbol] = set()
    for right in model.equations:
        if _has_minus(right):
            settled |= right.free_symbols
        if model.discrete:  # a factor of the next population
            settled.update(sp.Mul.make_args(right))
        for part in right.atoms(sp.Pow, sp.log):  # divisors, roots and exponents
            settled |= part.free_symbols
    return np.array([model.symbols[name] not in settled for name in model.params], bool)


def _has_minus(expression: sp.Expr) -> bool:
    if expression.is_Pow:
        return _has_minus(expression.base)
    if expression.is_Number:
        return bool(expression < 0)
    return any(map(_has_minus, expression.args))
