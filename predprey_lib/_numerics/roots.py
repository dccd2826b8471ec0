"""Find the points where a model stands still, by guessing in the right places."""

import numpy as np

from .._numbers import Array, Mask, show_point
from ..errors import AnalysisError, ModelError
from .jobs import Job, finish
from .newton import attracting, fixed_uniforms, holding, solve, uncertainty
from .system import System


def find_roots(model: System, box: Array, window: Array | None = None) -> Job[tuple[Array, Array]]:
    """Return the roots inside `box`, each once, and how far each coordinate could be off.

    `box` and `window` have a row (low, high) for each variable. A window asks for the quick
    search that suits a moving slider, with its guesses in and around the window.
    """
    signed = box[:, 0] < 0
    if window is not None:
        guesses, patience = around(window, signed, 32 * 2 ** min(len(box), 4)), 6
    else:
        guesses, patience = everywhere(model, signed, 600 * 2 ** min(len(box), 4)), 80
        if np.isfinite(box).all():
            guesses = np.concatenate([guesses, around(box, signed, 2000)])
    _require_defined(model, guesses)
    roots, errors = sift(model, (yield from solve(model, guesses, patience)), box)
    # What was found shows the model's scales, and where a close neighbor could hide.
    for _ in range(4 if window is None and len(roots) else 0):
        known = len(roots)
        more = yield from solve(model, _near(roots, signed), patience)
        roots, errors = sift(model, np.concatenate([roots, more]), box)
        if len(roots) <= known:
            break
    return roots, errors


def _with_signs_and_zeros(sizes: Array, signed: Mask) -> Array:
    _, _, sign, zero = fixed_uniforms(*sizes.shape)
    share = np.resize([0.0, 0.0, 0.3, 0.3, 0.6], len(sizes))[:, None]
    return np.where(zero < share, 0.0, np.where(signed & (sign < 0.5), -sizes, sizes))


def everywhere(model: System, signed: Mask, count: int) -> Array:
    """Guesses of every size from 1e-15 to 1e15, and more of them near the model's own numbers."""
    numbers = np.abs([1.0, *model.values, *model.forms.constants])
    powers = np.log10(numbers[numbers > 0])
    rng, shape = np.random.default_rng(0), (count, len(signed))
    own = rng.choice(np.concatenate([powers, -powers]), shape)
    centers = [own, own[:, :1], rng.uniform(-15, 15, shape), rng.uniform(-15, 15, (count, 1))]
    center = np.choose(rng.integers(4, size=(count, 1)), centers)
    return _with_signs_and_zeros(10 ** (center + rng.normal(0, 0.7, shape)), signed)


def around(window: Array, signed: Mask, count: int) -> Array:
    """Guesses spread evenly over a window, and others from far smaller to somewhat larger."""
    even, power, _, _ = fixed_uniforms(count, len(window))
    inside = window[:, 0] + even[: count // 2] * (window[:, 1] - window[:, 0])
    sizes = np.abs(window).max(axis=1) * 10 ** (1.5 - 5 * power)
    return np.concatenate([inside, _with_signs_and_zeros(sizes, signed)])


def _near(roots: Array, signed: Mask) -> Array:
    """Guesses around the known roots, close beside them, and between them."""
    rng, shape = np.random.default_rng(len(roots)), (1000, roots.shape[1])
    one, other = rng.choice(roots, (2, shape[0]))
    beside = one * (1 + rng.normal(size=shape) * 10 ** rng.uniform(-5, 0, (shape[0], 1)))
    between = one + rng.random((shape[0], 1)) * (other - one)
    largest = np.abs(roots).max(axis=0)
    reach = 2 * np.where(largest > 0, largest, largest.max() or 1.0)
    window = np.column_stack([np.where(signed, -reach, 0), reach])
    return np.concatenate([beside, between, around(window, signed, 1000)])


def _require_defined(model: System, guesses: Array) -> None:
    if not is_defined(model, guesses).any():
        values = ", ".join(f"{name} = {value:g}" for name, value in model.params.items())
        raise ModelError(
            f"The model is undefined wherever it was tried, with {values or 'no parameters'}. "
            "Look for a division by zero, or a logarithm or root of a negative number."
        )


MAX_EQUILIBRIA = 200
_BLUR = 1e-3  # the widest relative spread that rounding gives to one repeated root
_NOT_ISOLATED = (
    "The equilibria are not isolated: they fill a whole curve or region, so they cannot be listed. "
    "A small change of a parameter often pulls them apart."
)
_LARGER = (1e-6, 0.1, 10.0, 1e6, 1e30)
_SWALLOWED = 1e-12  # a term with a smaller share of its equation hardly outweighs the rounding


def is_defined(model: System, x: Array) -> Mask:
    """For each row of x, whether the model has a value there."""
    return np.all(np.isfinite(model.change(x.T)), axis=0)


def sift(model: System, x: Array, box: Array) -> tuple[Array, Array]:
    """Keep each true root in the box once, and refuse a continuum."""
    x = x[_is_allowed(model, x, box)]
    errors = uncertainty(model, x)
    if _is_doubtful(x, errors).any():
        x = _with_exact_zeros(model, x)
        x = x[_is_allowed(model, x, box)]
        x = x[~_is_echo(model, x, uncertainty(model, x))]
        errors = uncertainty(model, x)
        doubtful = _is_doubtful(x, errors)
        blind, pinned = doubtful & _loses_a_term(model, x), x[:0]
        if blind.any():
            pinned = attracting(model, x[blind], (errors > 1e-9 * np.abs(x))[blind])
            pinned = pinned[_is_allowed(model, pinned, box)]
        x, doubtful = x[~blind], doubtful[~blind]
        if not model.forms.has_corners:
            real = ~doubtful
            real[doubtful] = ~_has_saturated(model, x[doubtful])
            x, doubtful = x[real], doubtful[real]
        for suspect in x[doubtful][:: doubtful.sum() // 3 + 1]:
            _require_isolated(model, suspect)
        if len(np.unique(np.log(np.abs(x[doubtful])).round(2), axis=0)) > MAX_EQUILIBRIA:
            raise AnalysisError(_NOT_ISOLATED)
        x = np.concatenate([x, pinned])
        errors = uncertainty(model, x)
    return _distinct(x, errors)


def _is_allowed(model: System, x: Array, box: Array) -> Mask:
    slack = 1e-12 * np.abs(x)
    inside = np.all((x >= box[:, 0] - slack) & (x <= box[:, 1] + slack), axis=1)
    # x = 0 does not solve x*(1 - h/x) = 0, nor anything where another equation is undefined.
    return inside & is_defined(model, x)


def _is_doubtful(x: Array, errors: Array) -> Mask:
    return np.any((errors > 1e-9 * np.abs(x)) & (x != 0), axis=1)


def _with_exact_zeros(model: System, x: Array) -> Array:
    """Set to zero each coordinate that is too small for the equations to notice."""
    for j in range(x.shape[1]):
        sizes = [0.38 * x[:, j], *(np.full(len(x), size) for size in (1e-100, *_LARGER))]
        trials = np.tile(x, (len(sizes), 1))
        trials[:, j] = np.concatenate(sizes)
        holds = holding(model, trials).all(axis=1).reshape(len(sizes), -1)
        defined = is_defined(model, trials).reshape(len(sizes), -1)
        free = (holds | ~defined)[2:].all(axis=0)  # a coordinate that may be anything is not small
        x[holds[0] & holds[1] & ~free, j] = 0.0
    return x


def _is_echo(model: System, x: Array, errors: Array) -> Mask:
    """Whether a root is only rounding's copy of another, with specks where that one has zeros.

    Where a branch of equilibria meets an axis, as at R0 = 1, a cloud of such points surrounds it.
    """
    echo, specks = np.zeros(len(x), dtype=bool), (x != 0) & (errors >= 0.1 * np.abs(x))
    if not specks.any():
        return echo
    jacobians = model.jacobians(x.T)
    growth = np.linalg.eigvals(np.nan_to_num(jacobians, posinf=0, neginf=0)) - model.discrete
    speeds = np.sort(np.abs(growth), axis=1)
    on_axis = np.flatnonzero((x == 0).any(axis=1))
    _, first = np.unique(x[on_axis].astype(np.float32), axis=0, return_index=True)
    for k in sorted(on_axis[first], key=lambda k: np.count_nonzero(x[k]))[:50]:
        zeros = x[k] == 0
        twins = specks[:, zeros].any(axis=1) & ~echo
        twins &= (np.abs(x - x[k]) <= _BLUR * np.abs(x[k]))[:, ~zeros].all(axis=1)
        twins &= np.abs(speeds - speeds[k]).max(axis=1) < _BLUR * speeds[k].max()
        far = x[twins]  # on a true line of equilibria, the specks can be magnified at will
        far[:, zeros] *= 1e30 / np.abs(far[:, zeros]).max(axis=1, keepdims=True)
        echo[twins] = ~holding(model, far).all(axis=1)
    return echo


def _loses_a_term(model: System, x: Array) -> Mask:
    """Whether rounding swallows a term, as it does the 1 in 1 - x + y where x and y are huge.

    Nullclines that only approach each other seem to coincide there. A true curve of equilibria also
    has points at which every term counts.
    """
    shares = model.forms.term_shares(x.T, model.values)
    return np.any((shares > 0) & (shares < _SWALLOWED), axis=0)


def _has_saturated(model: System, x: Array) -> Mask:
    """Whether an equation only rounds to zero there, as tanh(x) - 1 does for all large x.

    Such an equation holds on a whole side of the point, and yet not everywhere.
    """
    count, n = x.shape
    amount, side, power, _ = fixed_uniforms(16, n)
    nearby = x[:, None] * (1 + np.sign(side - 0.5) * (0.1 + 0.2 * amount))
    anywhere = np.sign(x)[:, None] * 10 ** (24 * power - 12)
    flat = holding(model, nearby.reshape(-1, n)).reshape(count, 16, n).mean(axis=1) >= 0.25
    always = holding(model, anywhere.reshape(-1, n)).reshape(count, 16, n).all(axis=1)
    return (flat & ~always).any(axis=1)


def _require_isolated(model: System, root: Array) -> None:
    """Nudge a root in many directions. On a continuum, each nudge settles somewhere else."""
    nudged = root * (1 + 0.06 * (fixed_uniforms(24, len(root))[0] - 0.5))
    landed = finish(solve(model, nudged, 60))
    landed = landed[(np.abs(landed - root) <= 0.2 * np.abs(root)).all(axis=1)]
    if len(_distinct(landed, uncertainty(model, landed))[0]) >= 5:
        raise AnalysisError(_NOT_ISOLATED)


def _distinct(x: Array, errors: Array) -> tuple[Array, Array]:
    errors = np.minimum(errors, _BLUR * np.abs(x))
    order = np.argsort((errors / np.where(x == 0, 1, np.abs(x))).max(axis=1), kind="stable")
    x, errors = x[order], errors[order]
    roots, spreads = [], []
    while len(x):
        same = (np.abs(x - x[0]) <= errors + errors[0] + 1e-12 * np.abs(x)).all(axis=1)
        roots.append(np.sort(x[same], axis=0)[same.sum() // 2])
        spreads.append(errors[0])
        x, errors = x[~same], errors[~same]
        if len(roots) > MAX_EQUILIBRIA:
            raise AnalysisError(
                f"There are more than {MAX_EQUILIBRIA} equilibria, such as {show_point(roots[0])}. "
                "Say where to look, with within=[(low, high), ...]."
            )
    return np.reshape(roots, (-1, x.shape[1])), np.reshape(spreads, (-1, x.shape[1]))
