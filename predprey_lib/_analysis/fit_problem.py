"""What a fit may change, and how its misses respond."""

import copy
from typing import NamedTuple, Self

import numpy as np
import sympy as sp
from scipy.optimize import least_squares

from .._numbers import Array, Mask
from .._numerics.coordinates import Coordinates
from .._numerics.integrate import Effort, follow_together
from ..model import Model
from .counts import Counts

MAX_WORK = 4_000_000  # evaluations of the model, over all the trials of one fit
_STRIDE = 0.4  # of a flow's shortest time scale: a Runge-Kutta step of it is good to 1e-4
_POWERS = 10.0 ** np.arange(-20, 20.5, 0.5)


class Trial(NamedTuple):
    """The parameters and then the start, with the sum of squares that they give."""

    numbers: Array
    loss: float = np.inf
    converged: bool = False


class Problem:
    """The search moves in offsets from a trial. A positive number's offset is in its logarithm.

    So it keeps its sign, and the search is the same in any units. A parameter whose sign is `open`
    moves in steps of its `unit`, and can cross zero.
    """

    def __init__(self, model: Model, counts: Counts, start: Array | None, fixed: set[str]) -> None:
        self.model, self.counts, self.work = model, counts, 0
        self.split = len(model.params)
        sizes = np.sqrt(
            np.nansum(counts.values**2, axis=0) / np.maximum(counts.seen.sum(axis=0), 1)
        )
        self.sizes: Array = np.where(sizes > 0, sizes, sizes.max() or 1.0)
        self.first = np.concatenate([model.values, self.sizes if start is None else start])
        self.free = np.array(
            [name not in fixed for name in model.params] + [start is None] * len(sizes)
        )
        self.open = _open_signs(model) & self.free[: self.split]
        self.logged = (self.first > 0) & model.nonnegative
        self.logged[: self.split] &= ~self.open
        self.unit = np.concatenate([np.abs(model.values), self.sizes])
        self.unit[self.unit == 0] = 1
        others = np.where(self.open, 0, model.values)
        for i in np.flatnonzero(self.open | (others == 0)).tolist():
            self.unit[i] = self.natural_unit(i, others) or self.unit[i]
        self.noise = 1.0 if counts.loss == "log" else float(self.sizes.max())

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

    def starting_at(self, numbers: Array) -> Self:
        """The same problem with another guess, whose signs it keeps in their turn."""
        other = copy.copy(self)
        other.first, other.work = numbers, 0
        return other

    def moved(self, numbers: Array, offsets: Array) -> Array:
        """The numbers after an offset, or after each of several rows of offsets."""
        shift = np.zeros((*offsets.shape[:-1], len(numbers)))
        shift[..., self.free] = offsets
        return np.where(self.logged, numbers * np.exp(shift), numbers + shift * self.unit)

    def misses(self, rows: Array, until: int | None = None, tolerance: float = 1e-8) -> Array:
        """A column of misses for each row of numbers, over the first `until` times. NaN if none."""
        times, starts = self.counts.times[:until], rows[:, self.split :]
        seen = self.counts.seen[: np.searchsorted(self.counts.rows, len(times))]
        failed = np.full((seen.sum(), len(rows)), np.nan)
        if not np.isfinite(rows).all():
            return failed
        system = Coordinates(self.with_numbers(rows[0]), starts[0])
        effort = Effort(tolerance, 20_000 + 300 * min(len(times), 1000))
        z = follow_together(system, system.encode(starts), rows[:, : self.split], times, effort)
        self.work += system.work + 100
        if z is None or (z[:, 0] < effort.below_zero(system))[:, system.watched].any():
            return failed
        misses = self.counts.misses(system.decode(z)).transpose(0, 2, 1)[seen] / self.noise
        return misses if np.abs(misses).max(initial=0) < 1e50 else failed

    def trial(self, numbers: Array, until: int | None = None) -> Trial:
        """The loss at some numbers, which is inf where the model cannot be run."""
        loss = np.sum(self.misses(numbers[None], until, 1e-6) ** 2)
        return Trial(numbers, float(np.nan_to_num(loss, nan=np.inf)))

    def descend(self, numbers: Array, until: int | None = None, rough: bool = False) -> Trial:
        """Go downhill from some numbers, to the nearest minimum over the first `until` times."""
        count = self.free.sum()
        last: dict[bytes, Array] = {}
        nudges = np.vstack([np.zeros(count), 1e-7 * np.eye(count)])

        def linearized(offsets: Array) -> Array:
            if (key := offsets.tobytes()) not in last:
                rows = self.moved(numbers, offsets + nudges)
                last.clear()
                last[key] = self.misses(rows, until, 1e-6 if rough else 1e-8)
            return last[key]

        def stop_when_spent(_: Array) -> None:
            if self.work > MAX_WORK:
                raise StopIteration

        if not linearized(nudges[0]).size or np.isnan(linearized(nudges[0])).any():
            return Trial(numbers)
        found = least_squares(
            lambda offsets: linearized(offsets)[:, 0],
            nudges[0],
            lambda offsets: (linearized(offsets)[:, 1:] - linearized(offsets)[:, :1]) / 1e-7,
            ftol=1e-4 if rough else 1e-9,
            xtol=1e-4 if rough else 1e-7,
            gtol=1e-14,
            max_nfev=25 if rough else 300,
            callback=stop_when_spent,
        )
        return Trial(self.moved(numbers, found.x), 2 * found.cost, found.status > 0)

    def slopes(self, numbers: Array) -> Array:
        """How each miss responds to each offset, to about nine digits."""
        nudges = 1e-5 * np.eye(self.free.sum())
        misses = self.misses(self.moved(numbers, np.vstack([nudges, -nudges])), tolerance=1e-10)
        return np.subtract(*np.hsplit(misses, 2)) / 2e-5

    def with_numbers(self, numbers: Array) -> Model:
        return self.model.with_params(**dict(zip(self.model.params, numbers, strict=False)))


def substeps(model: Model, t: Array, x: Array) -> Array:
    """Into how many steps to cut each gap between the times, for a flow that visits the states."""
    x = x[:: 1 + len(x) // 200]
    slopes = model.jacobians(x.T)
    pace = np.abs(np.linalg.eigvals(np.where(np.isfinite(slopes), slopes, 0))).max()
    return np.clip(np.ceil(np.diff(t) * pace / _STRIDE), 1, 1e6).astype(int)


def _open_signs(model: Model) -> Mask:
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
