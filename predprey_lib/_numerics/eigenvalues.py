"""The Jacobian's verdict on an equilibrium."""

import numpy as np
from numpy.typing import NDArray

from .._numbers import Array
from .newton import ROUNDING, fixed_uniforms, newton_step
from .system import System

Eigenvalues = NDArray[np.float64 | np.complex128]
DOUBT = 1e-11  # the share of its terms by which an entry of the Jacobian is taken to be unsure


def classify(model: System, point: Array, error: Array) -> tuple[Eigenvalues, str, str]:
    """Return the eigenvalues, the kind and the stability of a point known to within `error`."""
    eigenvalues, doubt = _eigenvalues(model, point, error)
    if np.isnan(eigenvalues).any():
        return eigenvalues, "non-hyperbolic", "undecided"
    real = np.where(np.abs(eigenvalues.real) <= doubt, 0.0, eigenvalues.real)
    imaginary = np.where(np.abs(eigenvalues.imag) <= doubt, 0.0, eigenvalues.imag)
    growth = np.abs(eigenvalues) - 1 if model.discrete else eigenvalues.real
    growing, shrinking = growth > doubt, growth < -doubt
    stability = "unstable" if growing.any() else "stable" if shrinking.all() else "undecided"
    if not (growing | shrinking).all():
        center = imaginary.all() and not (growing | shrinking).any()
        kind = "linear center" if center else "non-hyperbolic"
    elif growing.any() and shrinking.any():
        kind = "saddle"
    else:
        kind = f"{stability} {'spiral' if imaginary.any() else 'node'}"
    cleaned = real + 1j * imaginary if imaginary.any() else real
    return np.sort(cleaned), kind, stability


def _eigenvalues(model: System, point: Array, error: Array) -> tuple[Eigenvalues, Array]:
    """Return the eigenvalues, and the doubt of each."""
    n, compiled = len(point), model.forms
    points = np.vstack([point, point + np.diag(error), point - np.diag(error)])
    jacobians = model.jacobians(points.T)
    if not np.isfinite(jacobians[0]).all():  # as for sqrt(x) at 0
        return np.full(n, np.nan), np.zeros(n)
    sizes = compiled.jacobian_size(point, model.values).reshape(n, n)
    unsure = DOUBT * sizes + np.abs(jacobians - jacobians[0]).max(axis=0)
    unsure = np.where(np.isfinite(unsure), unsure, DOUBT * np.abs(jacobians[0]))
    eigenvalues, doubt = shaken(jacobians[0], unsure)
    if ((np.abs(eigenvalues) <= doubt) & (eigenvalues != 0)).any():
        # Shaking each entry alone overstates the doubt where huge entries can only move together.
        whole = np.concatenate([jacobians, _of_nearby_models(model, point)])
        if np.isfinite(whole).all() and np.isfinite(sizes).all():
            moved = np.abs(np.linalg.eigvals(whole)[:, None] - eigenvalues[:, None]).min(axis=2)
            rounding = shaken(jacobians[0], ROUNDING * sizes)[1]
            doubt = np.minimum(doubt, rounding + 2 * moved.max(axis=0))
    return eigenvalues, doubt


def _of_nearby_models(model: System, point: Array) -> Array:
    """The Jacobians when the parameters are shaken, and the point follows."""
    shakes = 2 * fixed_uniforms(8, len(model.values))[0].T - 1
    values = np.array(model.values)[:, None] * (1 + DOUBT * shakes)
    points = newton_step(model, np.tile(point, (8, 1)), values)
    return model.jacobians(points.T, values)


def shaken(jacobians: Array, unsure: Array) -> tuple[Eigenvalues, Array]:
    """Return each matrix's eigenvalues, and how far each moves when it is shaken by its doubt.

    One threshold for all would call the slow eigenvalue of a stiff model zero.
    """
    n = jacobians.shape[-1]
    shakes = 2 * fixed_uniforms(8, n * n)[0].reshape(8, n, n) - 1
    shakes[0] = 0
    found = np.linalg.eigvals(jacobians[..., None, :, :] + shakes * unsure[..., None, :, :])
    distances = np.abs(found[..., 1:, None, :] - found[..., :1, :, None])
    return found[..., 0, :], distances.min(axis=-1).max(axis=-2)
