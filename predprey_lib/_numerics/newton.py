"""Newton's method on many guesses at once, with every test of "zero" free of units.

Points are in rows. A slider waits for this code, and with few points its time goes by the number
of NumPy calls. So the rare cases are behind an `if`.
"""

import numpy as np

from .._numbers import Array, Mask
from ..errors import AnalysisError
from . import tolerances as tol
from .jobs import Job
from .system import System

STEPS_TO_CONVERGE = 25  # enough for a guess that is already near its root


def newton(model: System, guesses: Array, steps: int = 80, *, robust: bool = True) -> Job[Array]:
    """Return the roots that the guesses lead to, repeats included.

    After `steps` steps, only the guesses that are converging to a new root go on.

    `robust` is for poor guesses. A singular Jacobian is then no obstacle, and every other guess is
    damped. Those keep their signs and find their way across many powers of ten, while the rest leap
    straight to the roots of linear equations. Without `robust`, the roots must be simple: one that
    is ill-conditioned raises `AnalysisError`.
    """
    x, roots = np.asfortranarray(guesses), guesses[:0]  # stored as by `select`
    last = np.full(len(x), np.inf)  # the length of each guess's last step
    damped = np.arange(len(x)) % 2 == 0
    for remaining in reversed(range(steps + STEPS_TO_CONVERGE)):
        yield
        residual, size, jacobians = linearize(model, x)
        step = -_solve(jacobians, residual, robust)[0]
        length = np.fmax.reduce(np.abs(step / x), axis=1, initial=0)  # fmax skips 0/0

        done = holds = np.all(np.abs(residual) <= tol.ROUNDING * size, axis=1)
        if robust and remaining:  # go on while the steps shrink: a repeated root gains digits
            done = holds & ((length < tol.ROUNDING) | (length >= tol.NEWTON_STALL_RATIO * last))
        if not robust and length.max(where=done, initial=0) > tol.SIMPLE_ROOT_ERROR:
            raise AnalysisError("A root is ill-conditioned.")
        roots = np.concatenate([roots, select(x, done)])
        going = ~done & (length >= tol.ROUNDING_FLOOR)
        if not going.any():
            break

        converging = length < np.minimum(last, tol.NEWTON_CONVERGING_STEP)
        if robust:
            new, leapt = _damped_step(x, step, length, last, damped, holds)
            length[leapt], converging[leapt] = np.inf, True
        else:
            new = _add(x, step)
        going &= _is_in_range(new)
        if remaining <= STEPS_TO_CONVERGE:
            going &= converging
            going[going] = ~_reaches_known_root(new[going], step[going], roots)
        x, last, damped = select(new, going), length[going], damped[going]
        if not len(x):
            break
    return roots


def linearize(model: System, x: Array, values: Array | None = None) -> tuple[Array, Array, Array]:
    """Return the equations' residuals, the sizes of their terms, and their Jacobians.

    An equation x g = 0 is read as x = 0 at points where that holds, and as g = 0 elsewhere.
    `values` gives each point its own parameters, in a column.
    """
    count, n = x.shape
    stack = model.forms.linearized(x.T, model.values if values is None else values)
    stack[n:][~np.isfinite(stack[n:])] = 0  # only a residual may be undefined
    absent = ((x == 0) & model.forms.factored).T
    residual, size = np.where(absent, 0, stack[: 2 * n].reshape(2, n, count))
    slopes = stack[2 * n :].reshape(n, n, count)
    jacobians = np.where(absent | absent[:, None], np.eye(n)[..., None], slopes)
    return residual.T, size.T, jacobians.transpose(2, 0, 1)


def select(x: Array, chosen: Mask) -> Array:
    """x[chosen], stored column by column. NumPy is several times slower along short rows."""
    return x.T.compress(chosen, axis=1).T


def holding(model: System, x: Array) -> Mask:
    """For each point and each equation, whether it holds to within rounding."""
    residual, size, _ = linearize(model, x)
    return np.abs(residual) <= tol.ROUNDING * size


def newton_step(model: System, x: Array, values: Array | None = None) -> Array:
    """Where one plain step takes each point."""
    residual, _, jacobians = linearize(model, x, values)
    return x - _solve(jacobians, residual)[0]


def root_errors(model: System, x: Array) -> Array:
    """How far each coordinate of each root could be off: inf where the Jacobian is singular."""
    residual, size, jacobians = linearize(model, x)
    # The steps that each equation's error alone would ask for, added up with no canceling.
    alone = np.eye(x.shape[1])[:, None] * (np.abs(residual) + tol.ROUNDING_FLOOR * size)
    steps, regular = _solve(jacobians, alone)
    return np.where(regular[:, None], tol.ROOT_ERROR_MARGIN * np.abs(steps).sum(axis=0), np.inf)


def damped_least_squares(jacobians: Array, residual: Array, damping: Array | float) -> Array:
    """For each point, the s that makes |J s - residual|² + damping |s|² least.

    This is Levenberg and Marquardt's step. J may be singular, or have more columns than rows.
    """
    transposed = jacobians.transpose(0, 2, 1)
    square = jacobians @ transposed + np.multiply.outer(damping, np.eye(jacobians.shape[1]))
    return (transposed @ np.linalg.solve(square, residual[..., None]))[..., 0]


def _add(x: Array, step: Array) -> Array:
    """x + step, with an exact zero where the two cancel."""
    new = x + step
    new[np.abs(new) < tol.ROUNDING * np.abs(x)] = 0.0
    return new


def _damped_step(
    x: Array, step: Array, length: Array, last: Array, damped: Mask, holds: Mask
) -> tuple[Array, Mask]:
    """Return the next points, and which of them leapt toward a repeated root."""
    # Toward a repeated root, each step is a fixed share of the last. Leap to their sum.
    ratio, (low, high) = length / last, tol.REPEATED_ROOT_RATIOS
    leapt = damped & ~holds & (length < tol.REPEATED_ROOT_SPREAD) & (low < ratio) & (ratio < high)
    new = _add(x, step / np.where(leapt, 1 - ratio, 1)[:, None])
    limited = x * (new / x).clip(1 / tol.NEWTON_MAX_FACTOR, tol.NEWTON_MAX_FACTOR)
    return np.where(damped[:, None] & (x != 0), limited, new), leapt


def _is_in_range(x: Array) -> Mask:
    size = np.abs(x)
    return np.all((size < tol.NEWTON_LARGEST) & ((size > tol.NEWTON_SMALLEST) | (x == 0)), axis=1)


def _reaches_known_root(new: Array, step: Array, roots: Array) -> Mask:
    sample = roots[:: 1 + len(roots) // 50, None]
    near = tol.NEWTON_SAME_TARGET * np.abs(step) + tol.ROUNDING_FLOOR * np.abs(new)
    return np.any((np.abs(new - sample) <= near).all(axis=2), axis=0)


def _solve(jacobians: Array, right: Array, robust: bool = True) -> tuple[Array, Mask]:
    """Solve J s = right for each point, and say where J is regular.

    Elsewhere, s is the best fit if `robust`. Right-hand sides may be stacked along a first axis.
    """
    if jacobians.shape[1] != 2:
        return _solve_scaled(jacobians, right)
    # Cramer's rule needs no scaling, and takes a fifth of LAPACK's time.
    a, b, c, d = jacobians[:, 0, 0], jacobians[:, 0, 1], jacobians[:, 1, 0], jacobians[:, 1, 1]
    u, v, ad, bc = right[..., 0], right[..., 1], a * d, b * c
    determinant, solution = ad - bc, np.empty_like(right)
    solution[..., 0] = (d * u - b * v) / determinant
    solution[..., 1] = (a * v - c * u) / determinant
    regular = np.abs(determinant) > tol.ROUNDING * np.maximum(np.abs(ad), np.abs(bc))
    if robust and not regular.all():
        rest = ~regular
        solution[..., rest, :], regular[rest] = _solve_scaled(jacobians[rest], right[..., rest, :])
    return solution, regular


def _solve_scaled(jacobians: Array, right: Array) -> tuple[Array, Mask]:
    """`_solve` in general. Rows and columns are scaled to 1, so that "singular" needs no units."""
    rows = np.abs(jacobians).max(axis=2)
    rows[rows == 0] = 1
    scaled, right = jacobians / rows[:, :, None], right / rows
    columns = np.abs(scaled).max(axis=1)
    columns[columns == 0] = 1
    scaled /= columns[:, None, :]
    regular = np.abs(np.linalg.det(scaled)) > tol.ROUNDING
    if not regular.all():
        rest = ~regular
        right[..., rest, :] = damped_least_squares(
            scaled[rest], right[..., rest, :], tol.SINGULAR_DAMPING
        )
        scaled[rest] = np.eye(scaled.shape[1])  # these are solved now
    return np.linalg.solve(scaled, right[..., None])[..., 0] / columns, regular
