"""Find the points where a model stands still, by guessing in the right places."""

import numpy as np

from .._checks import Array, Mask
from .._errors import ModelError
from ..equations._model import Model
from ._jobs import Job
from ._newton import dice, solve
from ._sifting import is_defined, sift


def find_roots(model: Model, box: Array, window: Array | None = None) -> Job[tuple[Array, Array]]:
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
    _, _, sign, zero = dice(*sizes.shape)
    share = np.resize([0.0, 0.0, 0.3, 0.3, 0.6], len(sizes))[:, None]
    return np.where(zero < share, 0.0, np.where(signed & (sign < 0.5), -sizes, sizes))


def everywhere(model: Model, signed: Mask, count: int) -> Array:
    """Guesses of every size from 1e-15 to 1e15, and more of them near the model's own numbers."""
    numbers = np.abs([1.0, *model._values, *model._compiled.constants])
    powers = np.log10(numbers[numbers > 0])
    rng, shape = np.random.default_rng(0), (count, len(signed))
    own = rng.choice(np.concatenate([powers, -powers]), shape)
    centers = [own, own[:, :1], rng.uniform(-15, 15, shape), rng.uniform(-15, 15, (count, 1))]
    center = np.choose(rng.integers(4, size=(count, 1)), centers)
    return _with_signs_and_zeros(10 ** (center + rng.normal(0, 0.7, shape)), signed)


def around(window: Array, signed: Mask, count: int) -> Array:
    """Guesses spread evenly over a window, and others from far smaller to somewhat larger."""
    even, power, _, _ = dice(count, len(window))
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


def _require_defined(model: Model, guesses: Array) -> None:
    if not is_defined(model, guesses).any():
        values = ", ".join(f"{name} = {value:g}" for name, value in model.params.items())
        raise ModelError(
            f"The model is undefined wherever it was tried, with {values or 'no parameters'}. "
            "Look for a division by zero, or a logarithm or root of a negative number."
        )
