"""equilibria: the points where a model stands still, and their kinds."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np

from ._display import Table
from ._numbers import Array, interval, is_sequence, show, show_point
from ._numerics.eigenvalues import Eigenvalues
from ._numerics.eigenvalues import classify as classify_one
from ._numerics.jobs import Job, finish
from ._numerics.roots import find_roots
from .errors import ModelError
from .model import Model, require_model


@dataclass(frozen=True, eq=False, repr=False)
class Equilibrium:
    """A point where the model stands still, with the verdict of its Jacobian.

    Attributes
    ----------
    eigenvalues
        In rising order of their real parts. NaN where the model has no derivative.
    kind
        "stable node", "stable spiral", "unstable node", "unstable spiral", "saddle",
        "linear center" or "non-hyperbolic".
    stability
        "stable", "unstable", or "undecided" where linearization does not tell.
    """

    point: Array
    eigenvalues: Eigenvalues
    kind: str
    stability: str

    def __repr__(self) -> str:
        word = "eigenvalue" if len(self.point) == 1 else "eigenvalues"
        return f"{self.kind} at {show_point(self.point)}, {word} {_written(self.eigenvalues, 3)}"


class Equilibria(Table, tuple[Equilibrium, ...]):
    """Equilibria sorted by point. A notebook shows them as a table."""

    _empty = "No equilibria."

    def _rows(self) -> list[tuple[str, ...]]:
        rows = [
            (show_point(e.point, 5), _written(e.eigenvalues, 5), e.kind, e.stability) for e in self
        ]
        return [("point", "eigenvalues", "kind", "stability"), *rows]


def equilibria(model: Model, within: Any = None) -> Equilibria:
    """Find the equilibria of a flow, or the fixed points of a map, and classify them.

    Parameters
    ----------
    within
        One (low, high) for each variable. By default the search covers all populations from zero
        up, or all numbers if the model has `nonnegative=False`.

    Raises
    ------
    AnalysisError
        If the equilibria are not isolated, or too many to list.
    """
    require_model(model)
    return search(model, checked_box(model, within))


def search(model: Model, box: Array | None = None, window: Array | None = None) -> Equilibria:
    """Do the work of `equilibria` on checked arguments. A window asks for a quick search."""
    return finish(searching(model, box, window))


def searching(
    model: Model, box: Array | None = None, window: Array | None = None
) -> Job[Equilibria]:
    """`search` as a job."""
    roots, errors = yield from find_roots(model, whole_box(model) if box is None else box, window)
    return classify(model, roots, errors)


@np.errstate(all="ignore")
def classify(model: Model, points: Array, errors: Array) -> Equilibria:
    """Classify the equilibria in the rows of `points`, each known to within its `errors`."""
    return in_order(
        Equilibrium(point + 0.0, *classify_one(model, point, error))
        for point, error in zip(points, errors, strict=True)
    )


equilibria_job = searching


def equilibria_on_grid(model: Model, grid: Array, reduced: Array) -> Equilibria | None:
    """The equilibria in and near a planar grid, from the reduced change on it, or else None."""
    from ._analysis.glance import glance  # noqa: PLC0415

    return glance(model, grid, reduced)


def in_order(found: Iterable[Equilibrium]) -> Equilibria:
    """Sort equilibria by their points."""
    # Round, so that two points with the same first coordinate are ordered by their second.
    return Equilibria(sorted(found, key=lambda e: [float(f"{v:.10e}") for v in e.point]))


def whole_box(model: Model) -> Array:
    """A row (low, high) for each variable, with all the values that it can have."""
    return np.tile([0 if model.nonnegative else -np.inf, np.inf], (len(model.variables), 1))


def checked_box(model: Model, within: Any) -> Array:
    """Return `within` with a row (low, high) for each variable."""
    if within is None:
        return whole_box(model)
    names = model.variables
    if isinstance(within, dict):
        within = [within.get(name) for name in names]
    if len(names) == 1 and is_sequence(within) and len(within) == 2:
        within = [within]
    if not is_sequence(within) or len(within) != len(names):
        raise ModelError(
            f"within needs one (low, high) for each variable ({', '.join(names)}), "
            f"such as within={[(0, 10)] * len(names)}."
        )
    pairs = zip(names, within, strict=True)
    return np.array([interval(pair, f"within for {name}") for name, pair in pairs])


def _written(eigenvalues: Eigenvalues, digits: int) -> str:
    if np.isnan(eigenvalues).any():
        return "undefined"
    parts = []
    for value in map(complex, eigenvalues):
        if value.imag == 0:
            parts.append(show(value.real, digits))
        elif value.imag > 0:
            real = f"{show(value.real, digits)} ± " if value.real else "±"
            parts.append(f"{real}{show(value.imag, digits)}i")
    return ", ".join(parts)
