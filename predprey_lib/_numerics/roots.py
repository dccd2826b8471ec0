"""Before and after Newton's method: where to guess, and which of its results are true roots.

Points are in rows. A box, or a window, has a row (low, high) for each variable.
"""

from functools import lru_cache

import numpy as np

from .._numbers import Array, Mask, show_point
from ..errors import AnalysisError, ModelError
from . import tolerances as tol
from .jobs import Job, finish
from .newton import STEPS_TO_CONVERGE, holding, newton, newton_step, root_errors
from .system import System

MAX_EQUILIBRIA = 200
_NOT_ISOLATED = (
    "The equilibria are not isolated: they fill a whole curve or region, so they cannot be listed. "
    "A small change of a parameter often pulls them apart."
)

Roots = tuple[Array, Array]  # the points, and how far each of their coordinates could be off


# Guesses. They look random, but are the same on every call.

_ZERO_CHANCES = (0.0, 0.0, 0.3, 0.3, 0.6)  # that a species is absent, for five guesses in turn


@np.errstate(all="ignore")
def guess(model: System, box: Array, window: Array | None = None) -> Array:
    """Thousands of guesses for the roots in a box, or a few hundred in and around a window."""
    signed, subsets = box[:, 0] < 0, 2 ** min(len(box), 4)  # ways to leave out some species
    if window is not None:
        guesses = around(window, signed, 32 * subsets)
    else:
        guesses = everywhere(model, signed, 600 * subsets)
        if np.isfinite(box).all():
            guesses = np.concatenate([guesses, around(box, signed, 2000)])
    if not _is_defined(model, guesses).any():
        values = ", ".join(f"{name} = {value:g}" for name, value in model.params.items())
        raise ModelError(
            f"The model is undefined wherever it was tried, with {values or 'no parameters'}. "
            "Look for a division by zero, or a logarithm or root of a negative number."
        )
    return guesses


def everywhere(model: System, signed: Mask, count: int) -> Array:
    """Guesses of every size from 1e-15 to 1e15, and more of them near the model's own numbers.

    `signed` says which variables may be negative.
    """
    numbers = np.abs([1.0, *model.values, *model.forms.constants])
    powers = np.log10(numbers[numbers > 0])
    rng, shape = np.random.default_rng(0), (count, len(signed))
    own = rng.choice(np.concatenate([powers, -powers]), shape)
    # A guess has a power of ten for each variable, or one for them all.
    centers = [own, own[:, :1], rng.uniform(-15, 15, shape), rng.uniform(-15, 15, (count, 1))]
    center = np.choose(rng.integers(4, size=(count, 1)), centers)
    return _with_signs_and_zeros(10 ** (center + rng.normal(0, 0.7, shape)), signed)


def around(window: Array, signed: Mask, count: int) -> Array:
    """Guesses spread evenly over a window, and others from 3,000 times smaller to 30 larger."""
    even, power, _, _ = fixed_uniforms(count, len(window))
    inside = window[:, 0] + even[: count // 2] * (window[:, 1] - window[:, 0])
    sizes = np.abs(window).max(axis=1) * 10 ** (1.5 - 5 * power)
    return np.concatenate([inside, _with_signs_and_zeros(sizes, signed)])


@lru_cache(maxsize=32)
def fixed_uniforms(count: int, n: int) -> Array:
    """Four tables of numbers between 0 and 1, the same on every call."""
    return np.random.default_rng(0).random((4, count, n))


def _with_signs_and_zeros(sizes: Array, signed: Mask) -> Array:
    _, _, sign, zero = fixed_uniforms(*sizes.shape)
    absent = zero < np.resize(_ZERO_CHANCES, len(sizes))[:, None]
    return np.where(absent, 0.0, np.where(signed & (sign < 0.5), -sizes, sizes))


def _near(roots: Array, signed: Mask) -> Array:
    """Guesses close beside the known roots, between them, and around them all."""
    rng, shape = np.random.default_rng(len(roots)), (1000, roots.shape[1])
    one, other = rng.choice(roots, (2, shape[0]))
    beside = one * (1 + rng.normal(size=shape) * 10 ** rng.uniform(-5, 0, (shape[0], 1)))
    between = one + rng.random((shape[0], 1)) * (other - one)
    largest = np.abs(roots).max(axis=0)
    reach = 2 * np.where(largest > 0, largest, largest.max() or 1.0)
    window = np.column_stack([np.where(signed, -reach, 0), reach])
    return np.concatenate([beside, between, around(window, signed, 1000)])


# The quickest search, in a plane. Its `grid`, and the `rates` on it, are indexed by variable, row
# and column. With so few points, plain floats are often quicker than arrays.

_GRID_STEPS = 4  # of Newton's method, for a guess to come near a root. Fewer would miss some.
_MAX_CROSSINGS = 40  # cells of a grid. With more, the nullclines run along each other.
_CROSSING_REACH = 10  # cells from a root, within which the nullclines may share a cell
# In units of the grid's size: far and near, on the axes, and the origin.
_AROUND_GRID = np.array(
    [(0.3, 0.4), (0.02, 0.03), (2, 0.3), (0.3, 2), (8, 9)]
    + [(0.02, 0), (2, 0), (0, 0.03), (0, 2), (0, 0)]
)


def on_grid(model: System, grid: Array, rates: Array) -> Array:
    """The roots found from where the nullclines cross each other or an axis, and around the grid.

    Raises `AnalysisError` unless each is simple, and each crossing has one near it.
    """
    xs, ys, positive = grid[0, 0].tolist(), grid[1, :, 0].tolist(), rates > 0
    crossings = [
        ((xs[j] + xs[j + 1]) / 2, (ys[i] + ys[i + 1]) / 2) for i, j in _shared_cells(positive)
    ]
    on_axes = [(xs[j], 0) for j in _sign_changes(positive[0, 0])]
    on_axes += [(0, ys[i]) for i in _sign_changes(positive[1, :, 0])]
    others = _AROUND_GRID * (max(-xs[0], xs[-1]), max(-ys[0], ys[-1]))
    mirrored = others[:0] if model.nonnegative else -others
    guesses = np.concatenate([np.array(crossings + on_axes).reshape(-1, 2), others, mirrored])
    roots = _distinct(finish(newton(model, guesses, _GRID_STEPS, robust=False)))
    # A root on an axis lies outside a population's grid, and explains no crossing in it.
    inner = [root for root in roots if min(root) > 0 or not model.nonnegative]
    wide, high = _CROSSING_REACH * (xs[1] - xs[0]), _CROSSING_REACH * (ys[1] - ys[0])
    for a, b in crossings:
        if not any(abs(a - u) < wide and abs(b - v) < high for u, v in inner):
            raise AnalysisError("A crossing of the nullclines leads to no root.")
    x = np.array([root for root in roots if min(root) >= 0 or not model.nonnegative]).reshape(-1, 2)
    return x[_is_defined(model, x)]


def _distinct(simple_roots: Array) -> list[tuple[float, float]]:
    """Each root once. The copies of a simple root agree closely, so this needs no `merge`."""
    share = tol.ROOT_ERROR_MARGIN * tol.SIMPLE_ROOT_ERROR
    kept: list[tuple[float, float]] = []
    for x, y in simple_roots.tolist():
        if not any(abs(x - u) <= share * abs(u) and abs(y - v) <= share * abs(v) for u, v in kept):
            kept.append((x, y))
    return kept


def _shared_cells(positive: Mask) -> list[tuple[int, int]]:
    """The row and column of each cell through which both nullclines pass."""
    corners = positive.view(np.uint8)
    pairs = corners[:, 1:] + corners[:, :-1]
    mixed = (pairs[:, :, 1:] + pairs[:, :, :-1]) & 3  # zero where a cell's four corners agree
    cells = np.logical_and(mixed[0], mixed[1]).ravel().nonzero()[0].tolist()
    if len(cells) > _MAX_CROSSINGS:
        raise AnalysisError("The nullclines run along each other.")
    return [divmod(cell, mixed.shape[2]) for cell in cells]


def _sign_changes(positive: Mask) -> list[int]:
    return ((positive[1:] != positive[:-1]).nonzero()[0][:_MAX_CROSSINGS] + 1).tolist()


# Merging


@np.errstate(all="ignore")
def merge(model: System, x: Array, box: Array) -> Roots:
    """Keep each true root in the box once, and refuse a continuum."""
    x = _allowed(model, _raised_to_zero(model, x, box), box)
    errors = root_errors(model, x)
    if _is_ill_conditioned(x, errors).any():
        x = _without_false_roots(model, x, box)
        errors = root_errors(model, x)
    return _deduplicate(x, errors)


def add_neighbors(model: System, roots: Roots, box: Array) -> Job[Roots]:
    """Guess again near the known roots, where another could hide, until that finds no more."""
    for _ in range(4):
        known = roots[0]
        if not len(known):
            break
        more = yield from newton(model, _near(known, box[:, 0] < 0))
        roots = merge(model, np.concatenate([known, more]), box)
        if len(roots[0]) <= len(known):
            break
    return roots


def _raised_to_zero(model: System, x: Array, box: Array) -> Array:
    """Put on an axis the roots that only their error has left below it, and so outside the box."""
    below = (x < 0) & (box[:, 0] == 0)
    if not below.any():
        return x
    errors = root_errors(model, x)
    raised = np.where(below & (-x <= errors) & np.isfinite(errors), 0.0, x)
    return np.where(holding(model, raised).all(axis=1, keepdims=True), raised, x)


def _allowed(model: System, x: Array, box: Array) -> Array:
    slack = tol.ROUNDING_SLACK * np.abs(x)
    inside = ((x >= box[:, 0] - slack) & (x <= box[:, 1] + slack)).all(axis=1)
    # x = 0 does not solve x*(1 - h/x) = 0, nor anything where another equation is undefined.
    return x[inside & _is_defined(model, x)]


def _is_defined(model: System, x: Array) -> Mask:
    return np.all(np.isfinite(model.change(x.T)), axis=0)


def _is_ill_conditioned(x: Array, errors: Array) -> Mask:
    return ((errors > tol.SIMPLE_ROOT_ERROR * np.abs(x)) & (x != 0)).any(axis=1)


def _deduplicate(x: Array, errors: Array) -> Roots:
    """Group the points that agree within their errors, the surest first, and take each median."""
    size = np.abs(x)
    errors = np.minimum(errors, tol.REPEATED_ROOT_SPREAD * size)
    reach = errors + tol.ROUNDING_SLACK * size
    waiting = np.fmax.reduce(errors / size, axis=1, initial=0).argsort(kind="stable")
    roots, surest = [], []
    while len(waiting):
        first = waiting[0]
        same = (np.abs(x - x[first]) <= reach + errors[first]).all(axis=1)[waiting]
        copies = np.sort(x[waiting[same]], axis=0)
        roots.append(copies[len(copies) // 2])
        surest.append(first)
        waiting = waiting[~same]
        if len(roots) > MAX_EQUILIBRIA:
            raise AnalysisError(
                f"There are more than {MAX_EQUILIBRIA} equilibria, such as {show_point(roots[0])}. "
                "Say where to look, with within=[(low, high), ...]."
            )
    return np.array(roots).reshape(-1, x.shape[1]), errors[surest]


# The hard cases. An ill-conditioned root is repeated, or on a continuum, or made by rounding.


def _without_false_roots(model: System, x: Array, box: Array) -> Array:
    """Drop what rounding has made, keep the repeated roots, and refuse a continuum."""
    x = _allowed(model, _with_exact_zeros(model, x), box)
    x = x[~_is_copy_off_axis(model, x)]
    errors = root_errors(model, x)
    suspect = _is_ill_conditioned(x, errors)
    unreliable = suspect & _loses_a_term(model, x)
    confirmed = _allowed(model, _confirmed(model, x[unreliable], errors[unreliable]), box)
    keep = ~unreliable
    if not model.forms.has_corners:  # with min or max, a rate can really be zero on a whole side
        keep[keep & suspect] = ~_has_saturated(model, x[keep & suspect])
    _require_isolated(model, x[keep & suspect])
    return np.concatenate([x[keep], confirmed])


def _with_exact_zeros(model: System, x: Array) -> Array:
    """Set to zero each coordinate that is too small for the equations to notice."""
    x, larger = x.copy(), (1e-6, 0.1, 10.0, 1e6, tol.HUGE_COORDINATE)
    for j in range(x.shape[1]):
        # The first two trials are smaller than the coordinate, and by no round factor.
        sizes = [
            0.38 * x[:, j],
            *(np.full(len(x), size) for size in (tol.TINY_COORDINATE, *larger)),
        ]
        trials = np.tile(x, (len(sizes), 1))
        trials[:, j] = np.concatenate(sizes)
        holds = holding(model, trials).all(axis=1).reshape(len(sizes), -1)
        defined = _is_defined(model, trials).reshape(len(sizes), -1)
        free = (holds | ~defined)[2:].all(axis=0)  # a coordinate that may be anything is not small
        x[holds[0] & holds[1] & ~free, j] = 0.0
    return x


def _is_copy_off_axis(model: System, x: Array) -> Mask:
    """Whether a root is only a copy of another, with rounding noise where that one has zeros.

    Where a branch of equilibria meets an axis, as at R0 = 1, a cloud of such points surrounds it.
    """
    is_copy = np.zeros(len(x), dtype=bool)
    noise = (x != 0) & (root_errors(model, x) >= tol.NO_DIGITS_ERROR * np.abs(x))
    if not noise.any():
        return is_copy
    jacobians = np.nan_to_num(model.jacobians(x.T), posinf=0, neginf=0)
    speeds = np.sort(np.abs(np.linalg.eigvals(jacobians) - model.discrete), axis=1)
    on_axis = np.flatnonzero((x == 0).any(axis=1))
    _, first = np.unique(x[on_axis].astype(np.float32), axis=0, return_index=True)
    for k in sorted(on_axis[first], key=lambda k: np.count_nonzero(x[k]))[:50]:
        zeros = x[k] == 0
        alike = noise[:, zeros].any(axis=1) & ~is_copy
        alike &= np.isclose(x, x[k], rtol=tol.REPEATED_ROOT_SPREAD, atol=0)[:, ~zeros].all(axis=1)
        alike &= np.abs(speeds - speeds[k]).max(axis=1) < tol.REPEATED_ROOT_SPREAD * speeds[k].max()
        far = x[alike]  # on a true line of equilibria, the noise can be magnified at will
        far[:, zeros] *= tol.HUGE_COORDINATE / np.abs(far[:, zeros]).max(axis=1, keepdims=True)
        is_copy[alike] = ~holding(model, far).all(axis=1)
    return is_copy


def _loses_a_term(model: System, x: Array) -> Mask:
    """Whether rounding swallows a term, as it does the 1 in 1 - x + y where x and y are huge.

    Nullclines that only approach each other seem to coincide there. A true curve of equilibria also
    has points at which every term counts.
    """
    shares = model.forms.term_shares(x.T, model.values)
    return np.any((shares > 0) & (shares < tol.LOST_TERM_SHARE), axis=0)


def _confirmed(model: System, x: Array, errors: Array) -> Array:
    """The roots to which Newton's method comes back from four sides."""
    count, n = x.shape
    if not count:
        return x
    unsure = errors > tol.SIMPLE_ROOT_ERROR * np.abs(x)
    copies: Array = (x[:, None] * (1 + unsure[:, None] * _perturbations(4, n))).reshape(-1, n)
    for _ in range(STEPS_TO_CONVERGE):
        copies = newton_step(model, copies)
    holds = holding(model, copies).reshape(count, -1).all(axis=1)
    copies = copies.reshape(count, 4, n)
    meet = (np.ptp(copies, axis=1) <= tol.REPEATED_ROOT_SPREAD * np.abs(copies[:, 0])).all(axis=1)
    return copies[holds & meet, 0]


def _has_saturated(model: System, x: Array) -> Mask:
    """Whether an equation only rounds to zero there, as tanh(x) - 1 does for all large x.

    Such an equation holds on a whole side of the point, and yet not everywhere. So it is tried at
    16 points that are 10% to 30% away, and at 16 of any size.
    """
    count, n = x.shape
    amount, side, power, _ = fixed_uniforms(16, n)
    nearby = x[:, None] * (1 + np.sign(side - 0.5) * (0.1 + 0.2 * amount))
    anywhere = np.sign(x)[:, None] * 10 ** (24 * power - 12)
    flat = holding(model, nearby.reshape(-1, n)).reshape(count, 16, n).sum(axis=1) >= 4
    always = holding(model, anywhere.reshape(-1, n)).reshape(count, 16, n).all(axis=1)
    return (flat & ~always).any(axis=1)


def _require_isolated(model: System, x: Array) -> None:
    """Perturb a few roots in many directions. On a continuum, each settles somewhere else."""
    for root in x[:: len(x) // 3 + 1]:
        landed = finish(newton(model, root * (1 + _perturbations(24, len(root))), 60))
        landed = landed[(np.abs(landed - root) <= tol.CONTINUUM_RADIUS * np.abs(root)).all(axis=1)]
        if len(_deduplicate(landed, root_errors(model, landed))[0]) >= 5:
            raise AnalysisError(_NOT_ISOLATED)
    if len(np.unique(np.log(np.abs(x)).round(2), axis=0)) > MAX_EQUILIBRIA:
        raise AnalysisError(_NOT_ISOLATED)


def _perturbations(count: int, n: int) -> Array:
    return tol.ROOT_PERTURBATION * (2 * fixed_uniforms(count, n)[0] - 1)
