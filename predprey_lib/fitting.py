"""fit: the parameters and the start that bring a run closest to a table of counts."""

import itertools
import math
import warnings
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from ._analysis.counts import Counts
from ._analysis.fit_estimate import Estimate, OneRun, OneStepAhead
from ._analysis.fit_method import best_estimate
from ._analysis.fit_problem import Problem
from ._display import Table
from ._numbers import Array, Range, is_sequence, show
from .errors import AnalysisError, DataError
from .model import Model, require_model


@dataclass(frozen=True, eq=False, repr=False)
class Fit(Table):
    """The best fit that was found.

    Attributes
    ----------
    model, start
        The model with its fitted parameters, and its state at the table's first time.
    residuals
        A table of each count minus the fit, or under the log loss the same of their logarithms.
    sum_of_squares
        Of the residuals.
    """

    model: Model
    start: Array
    sum_of_squares: float
    residuals: pd.DataFrame
    _estimate: Estimate

    @property
    def intervals(self) -> Mapping[str, Range]:
        """A 95% interval (low, high) for each fitted parameter.

        It assumes that the model is right. It allows for errors of counting and for shocks to the
        population, in the shares that the residuals suggest.
        """
        named = zip(self.model.params, self._estimate.ranges, strict=False)
        return {name: ends for name, ends in named if ends}

    @property
    def one_step_ahead(self) -> bool:
        """Whether no single run could follow the counts, as in chaos or under large shocks.

        The fit then predicts each count from the earlier ones, and the residuals are the misses of
        those predictions. A start that was not given is the first count.
        """
        return isinstance(self._estimate, OneStepAhead)

    @property
    def aic(self) -> float:
        """Akaike's criterion, n ln(S/n) + 2k, where S is the sum of squares of n counts.

        k is the number of fitted parameters and starts, plus one for the spread of the misses, or
        two in a fit one step ahead. Lower is better, among fits to the same counts and loss.
        """
        n, k = self._sizes
        return n * math.log(self.sum_of_squares / n) + 2 * k if self.sum_of_squares else -math.inf

    @property
    def aicc(self) -> float:
        """`aic` corrected for few counts, by adding 2k(k + 1)/(n - k - 1). inf if n <= k + 1."""
        n, k = self._sizes
        return self.aic + 2 * k * (k + 1) / (n - k - 1) if n > k + 1 else math.inf

    @property
    def _sizes(self) -> tuple[int, int]:
        fitted = int(self._estimate.problem.free.sum())
        return int(self.counts.seen.sum()), fitted + 1 + self.one_step_ahead

    @property
    def states(self) -> Array:
        """What the residuals are measured from: the state at each of the counts' times."""
        return self._estimate.states

    @property
    def counts(self) -> Counts:
        """The table, matched with the model's variables."""
        return self._estimate.problem.counts

    _states, _counts = states, counts

    def _rows(self) -> list[tuple[str, ...]]:
        counts, model = self.counts, self.model
        names = [*model.params, *(f"{v} at {show(counts.first, 6)}" for v in model.variables)]
        rows = [
            (name, show(value), f"{show(ends[0], 3)} to {show(ends[1], 3)}" if ends else "fixed")
            for name, value, ends in zip(
                names, [*model.values, *self.start], self._estimate.ranges, strict=True
            )
        ]
        kind = counts.loss + ", one step ahead" * self.one_step_ahead
        total = (f"sum of squares ({kind})", show(self.sum_of_squares), "")
        return [("", "estimate", "95% interval"), *rows, total]


def fit(
    model: Model,
    table: pd.DataFrame,
    columns: Mapping[str, str] | None = None,
    loss: str = "plain",
    start: Any = None,
    fixed: Any = (),
) -> Fit:
    """Fit a flow or a map to counts, by least squares. It needs no good guess.

    >>> fit(models.classic(), data.load("hudson_bay_1900_1920"), {"x": "hare", "y": "lynx"})

    Where no single run can follow the counts, as in chaos, it predicts each from the earlier ones.
    In an equation with no minus, such as N' = N*(r + a*N), the counts choose the signs. Elsewhere
    a positive parameter of a model of populations stays positive, unless a negative one fits far
    better. A `RuntimeWarning` tells of that, of a poor fit, and of an undetermined parameter.

    Parameters
    ----------
    table
        Counts, indexed by time. Times may be uneven or repeated, and a gap is NaN.
    columns
        The column that counts each variable. Leave out a species that was not observed.
    loss
        "plain" squares the misses. "log" squares those of the logarithms, so only ratios count.
    start
        The state at the table's first time. By default it is fitted too.
    fixed
        The names of parameters to hold at the model's values.
    """
    require_model(model)
    counts = Counts(model, table, columns, loss)
    if start is not None:
        model(start := model.check_start(start))  # refuses a start where the model is undefined
    if isinstance(fixed, Mapping):
        model = model.with_params(**fixed)
    held = fixed if is_sequence(fixed) or isinstance(fixed, set) else [fixed]
    problem = Problem(model, counts, start, {model.check_parameter(name) for name in held})
    known, unknown = counts.seen.sum(), problem.free.sum()
    if known <= unknown or len(counts.times) < 2:
        raise DataError(
            f"{known} counts at {len(counts.times)} times are too few to fit {unknown} unknown "
            "numbers. Add counts, give the start, or hold some parameters with fixed=[...]."
        )
    with np.errstate(all="ignore"):
        found = best_estimate(problem)
        if found is None:
            raise AnalysisError(
                "No run that was tried lasts to the table's end: each blows up, turns negative or "
                "is undefined. Find parameters that work with pp.explore, and fit from those."
            )
        doubts = _doubts(found)
    for doubt in doubts:
        warnings.warn(doubt, RuntimeWarning, stacklevel=2)
    observed = [model.variables.index(name) for name in counts.columns]
    residuals = pd.DataFrame(found.misses[:, observed], counts.index, list(counts.columns.values()))
    fitted, x = problem.with_numbers(found.numbers), found.numbers[problem.split :].copy()
    return Fit(fitted, x, found.total, residuals, found)


def _doubts(found: Estimate) -> list[str]:
    problem, doubts = found.problem, []
    turned = problem.logged & (found.numbers < 0)
    if turned.any():
        names = ", ".join(itertools.compress(problem.model.params, turned))
        doubts.append(
            f"The fit changed the sign of {names}, because positive values fit far worse. That "
            "reverses the meaning of each such term. Check that each column goes with the right "
            "variable, and that the model suits these counts."
        )
    if found.undetermined:
        doubts.append(
            f"The counts do not determine {', '.join(found.undetermined)}: very different values "
            "fit about as well, or the best is zero, infinite or of the other sign. Hold a "
            "parameter with fixed=[...], give the start, or use a simpler model."
        )
    elif not found.converged:
        doubts.append(
            "The search ran out of steps before it settled, so a better fit may lie nearby. "
            "Fit again from this result's model."
        )
    if found.poor and isinstance(found, OneRun):
        columns = zip(problem.counts.columns.values(), found.explained, strict=True)
        shares = " and ".join(
            f'{max(share, 0):.0%} of the variance of "{c}"' for c, share in columns
        )
        doubts.append(
            f"The fit is poor: it explains {shares}. The model may be wrong for these counts, a "
            "term may have the wrong sign, or the counts may be mostly noise. "
            "Draw it with pp.time_series before you use it."
        )
    return doubts
