"""An estimate, and how sure it is."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.special import stdtrit

from .._numbers import Array, Range
from .fit_problem import Problem
from .fit_shocks import half_widths

DECISIVE = 10  # a gain in n ln(sum of squares): the usual mark for strong evidence by AIC
_LOOSE = 100  # a positive number is undetermined if its interval spans more than this factor
_POOR = 0.5, 0.25  # the least share of the variance to explain: on average, and of each series


@dataclass(frozen=True, eq=False)
class Estimate(ABC):
    """The parameters and the start, and the fitted `states` at each of the counts' times."""

    problem: Problem
    numbers: Array
    states: Array
    converged: bool

    @abstractmethod
    def widths(self, rough: bool = False) -> Array:
        """Half of each free number's 95% interval, as an offset. `rough` ones may be quicker."""

    @cached_property
    def misses(self) -> Array:
        return self.problem.counts.misses(self.states)

    @cached_property
    def total(self) -> float:
        return float(np.sum(self.misses[self.problem.counts.seen] ** 2))

    @cached_property
    def explained(self) -> Array:
        return self.problem.counts.explained(self.misses)

    @property
    def poor(self) -> bool:
        return bool(self.explained.mean() < _POOR[0] or self.explained.min() < _POOR[1])

    @cached_property
    def ranges(self) -> list[Range | None]:
        """The intervals of the parameters and then of the start. None where a number was held."""
        with np.errstate(all="ignore"):
            low, high = self.problem.moved(self.numbers, np.outer([-1, 1], self.widths()))
        return [
            (min(ends), max(ends)) if free else None
            for *ends, free in zip(low.tolist(), high.tolist(), self.problem.free, strict=True)
        ]

    @cached_property
    def undetermined(self) -> list[str]:
        return self._loose()

    def _loose(self) -> list[str]:
        problem, model = self.problem, self.problem.model
        names = np.array([*model.params, *(f"the start of {v}" for v in model.variables)])
        limits = np.where(problem.logged, np.log(_LOOSE) / 2, np.inf)[problem.free]
        return names[problem.free][~(self.widths(rough=True) < limits)].tolist()


@dataclass(frozen=True, eq=False)
class OneStepAhead(Estimate):
    """Each state is predicted from the counts before it."""

    half_widths: Array
    patterned: bool  # whether the previous counts foretell the misses, as under a wrong model

    def widths(self, rough: bool = False) -> Array:
        return self.half_widths

    @cached_property
    def undetermined(self) -> list[str]:
        """Only parameters matter, since the predictions soon forget the start."""
        return [name for name in self._loose() if name in self.problem.model.params]


class OneRun(Estimate):
    """The states are those of the least-squares run. Rough widths allow for no shocks."""

    def widths(self, rough: bool = False) -> Array:
        problem, (basis, solve, textbook) = self.problem, self._linearized
        known = np.isfinite(textbook)
        if rough or not known.any() or not self.total:
            return textbook
        misses = self.misses[problem.counts.seen] / problem.noise
        try:
            return np.where(known, half_widths(problem, self.numbers, misses, basis, solve), np.inf)
        except ValueError:  # the run cannot be linearized; at worst, all counts tell as much as one
            return textbook * np.sqrt(len(misses))

    @cached_property
    def _linearized(self) -> tuple[Array, Array, Array]:
        """A basis of the changes to the misses, the offsets for each, and the textbook's widths."""
        problem, count = self.problem, self.problem.free.sum()
        slopes = problem.slopes(self.numbers) if count else np.array([np.nan])
        if not np.isfinite(slopes).all():
            return slopes, slopes, np.full(count, np.inf)
        basis, strengths, directions = np.linalg.svd(slopes, full_matrices=False)
        blind = strengths <= 1e-7 * max(strengths[0], 1)  # the misses do not notice these changes
        solve, spare = directions[~blind].T / strengths[~blind], len(slopes) - count
        spread = np.sqrt(self.total / spare) / problem.noise
        widths = stdtrit(spare, 0.975) * spread * np.linalg.norm(solve, axis=1)
        widths[np.linalg.norm(directions[blind], axis=0) > 0.01] = np.inf
        if self._is_flat():  # any rates will do, and with no rates, any capacity
            widths[: problem.free[: problem.split].sum()] = np.inf
        return basis[:, ~blind], solve, widths

    def _is_flat(self) -> bool:
        """Whether each series is mere noise about a level, and levels are too few to fit from."""
        problem = self.problem
        gain = -problem.counts.seen.sum() * np.log1p(-self.explained.mean())
        levels_suffice = problem.free[: problem.split].sum() <= len(self.explained)
        return self.poor and abs(gain) < DECISIVE and not levels_suffice
