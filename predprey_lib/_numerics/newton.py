"""Newton's method on many guesses at once, with every test of "zero" free of units."""

from functools import lru_cache

import numpy as np

from .._numbers import Array, Mask
from .jobs import Job
from .system import System

_LAST_STEPS = 25
ROUNDING = 1e-14  # an equation holds when it is this small a share of its terms


@lru_cache(maxsize=32)
def fixed_uniforms(count: int, n: int) -> Array:
    """Four tables of numbers between 0 and 1, the same on every call."""
    return np.random.default_rng(0).random((4, count, n))


def linearize(model: System, x: Array, values: Array | None = None) -> tuple[Array, Array, Array]:
    """Return the equations' values, scales and Jacobians at the points in the rows of x.

    An equation x g = 0 is read as x = 0 at points where that holds, and as g = 0 elsewhere.
    `values` gives each point its own parameters, in a column.
    """
    count, n = x.shape
    stack = model.forms.linearized(x.T, model.values if values is None else values).T
    absent = (x == 0) & model.forms.factored
    value = np.where(absent, 0.0, stack[:, :n])
    size = np.where(absent | ~np.isfinite(stack[:, n : 2 * n]), 0.0, stack[:, n : 2 * n])
    slopes = stack[:, 2 * n :].reshape(count, n, n)
    slopes = np.where(np.isfinite(slopes), slopes, 0.0)
    return value, size, np.where(absent[:, :, None] | absent[:, None, :], np.eye(n), slopes)


def holding(model: System, x: Array) -> Mask:
    """For each point and each equation, whether it holds to within rounding."""
    value, size, _ = linearize(model, x)
    return np.abs(value) <= ROUNDING * size


def solve(model: System, guesses: Array, patience: int) -> Job[Array]:
    """Return the roots that the guesses lead to, repeats included.

    Every other guess may change only tenfold in a step. Those keep their signs and find their way
    across many powers of ten; the rest leap straight to the roots of linear equations.
    After `patience` steps, only the guesses that are closing in on a new root go on.
    """
    x, last = guesses, np.full(len(guesses), np.inf)
    cautious = np.arange(len(x)) % 2 == 0
    roots = [x[:0]]
    for remaining in reversed(range(patience + _LAST_STEPS)):
        yield
        x = np.asfortranarray(x)  # several times quicker to reduce along its short rows
        value, size, slopes = linearize(model, x)
        step = -_divide(slopes, value)
        moved = np.where(step == 0, 0.0, np.abs(step / x)).max(axis=1)
        holds = (np.abs(value) <= ROUNDING * size).all(axis=1)
        # Go on while the steps shrink: that gains digits at a repeated root.
        done = holds & ((moved < 1e-14) | ~(moved < 0.95 * last) | (remaining == 0))
        roots.append(x[done])
        # Toward a repeated root, each step is a fixed share of the last. Leap to their sum.
        share = moved / last
        creeping = cautious & ~holds & (moved < 1e-3) & (share > 0.45) & (share < 0.98)
        new = x + step / np.where(creeping, 1 - share, 1)[:, None]
        moved[creeping] = np.inf
        new[np.abs(new) < 1e-14 * np.abs(x)] = 0.0
        new = np.where(cautious[:, None] & (x != 0), x * np.clip(new / x, 0.1, 10), new)
        sane = ((new == 0) | (np.abs(np.log10(np.abs(new))) < 60)).all(axis=1)
        going = ~done & sane & (moved >= 1e-15)
        if remaining <= _LAST_STEPS:
            going &= creeping | (moved < np.minimum(0.1, last))
            found = np.concatenate(roots)[:: 1 + sum(map(len, roots)) // 50, None]
            going &= ~(np.abs(new - found) <= 0.1 * np.abs(step) + 1e-15 * np.abs(new)).all(2).any(
                0
            )
        if not going.any():
            break
        x, last, cautious = new[going], moved[going], cautious[going]
    return np.concatenate(roots)


def newton_step(model: System, x: Array, values: Array | None = None) -> Array:
    """Where one step takes each point."""
    value, _, slopes = linearize(model, x, values)
    return x - _divide(slopes, value)


def attracting(model: System, x: Array, loose: Mask) -> Array:
    """The roots at which four copies of a point meet, after its `loose` coordinates are nudged."""
    count, n = x.shape
    copies = (x[:, None] * (1 + 0.06 * loose[:, None] * (fixed_uniforms(4, n)[0] - 0.5))).reshape(
        -1, n
    )
    for _ in range(_LAST_STEPS):
        copies = newton_step(model, copies)
    holds = holding(model, copies).reshape(count, -1).all(axis=1)
    copies = copies.reshape(count, 4, n)
    return copies[holds & (np.ptp(copies, axis=1) <= 1e-3 * np.abs(copies[:, 0])).all(axis=1), 0]


def uncertainty(model: System, x: Array) -> Array:
    """How far each coordinate of each root could be off: inf where the Jacobian is singular."""
    value, size, slopes = linearize(model, x)
    balanced, rows, columns, regular = _balance(slopes)
    result = np.full(x.shape, np.inf)
    error = ((np.abs(value) + 1e-15 * size) / rows)[regular, :, None]
    result[regular] = (np.abs(np.linalg.inv(balanced[regular])) @ error)[..., 0]
    return 10 * result / columns


def _balance(slopes: Array) -> tuple[Array, Array, Array, Mask]:
    """Scale each matrix's rows and columns to about 1, and say which matrices are regular."""
    rows = np.abs(slopes).max(axis=2)
    rows[rows == 0] = 1
    slopes = slopes / rows[:, :, None]
    columns = np.abs(slopes).max(axis=1)
    columns[columns == 0] = 1
    slopes = slopes / columns[:, None, :]
    return slopes, rows, columns, np.abs(_determinants(slopes)) > 1e-14


def _determinants(m: Array) -> Array:
    return (
        m[:, 0, 0] * m[:, 1, 1] - m[:, 0, 1] * m[:, 1, 0] if m.shape[1] == 2 else np.linalg.det(m)
    )


def _divide(slopes: Array, value: Array) -> Array:
    """Solve slopes @ step = value for each point, by least squares where it is singular."""
    balanced, rows, columns, regular = _balance(slopes)
    right = (value / rows)[:, :, None]
    if not regular.all():
        singular = balanced[~regular]
        transposed = singular.transpose(0, 2, 1)
        right[~regular] = transposed @ right[~regular]
        balanced[~regular] = transposed @ singular + 1e-10 * np.eye(value.shape[1])
    if value.shape[1] == 2:  # Cramer's rule, at a fifth of LAPACK's cost: a slider waits for this
        (a, b), (c, d), (u, v) = *balanced.transpose(1, 2, 0), right[..., 0].T
        return (np.array([d * u - b * v, a * v - c * u]) / (a * d - b * c)).T / columns
    return np.linalg.solve(balanced, right)[..., 0] / columns
