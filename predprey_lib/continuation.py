"""bifurcations: the branches of equilibria over a parameter's range, and their special points."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._analysis.cycle_branches import Family, families
from ._analysis.orbit_diagram import LongRuns, long_runs
from ._analysis.special_points import Special, growth_rates
from ._analysis.survey import distinct, survey
from ._analysis.sweep import Sweep
from ._analysis.tracks import Track
from ._display import Table
from ._numbers import Array, Range, interval, show, show_point
from ._numerics.jobs import Job, finish
from .errors import ModelError
from .model import Model, require_model
from .stability import checked_box


@dataclass(frozen=True, eq=False, repr=False)
class Branch:
    """A curve of equilibria, in order along the curve. Around a fold, its values turn back.

    Attributes
    ----------
    values, states, stability
        For each equilibrium: the parameter, a row of the variables, and "stable", "unstable" or
        "undecided".
    """

    values: Array
    states: Array
    stability: NDArray[np.str_]

    def __repr__(self) -> str:
        ends = (f"{show_point(self.states[k])} at {show(self.values[k])}" for k in (0, -1))
        return f"<Branch from {' to '.join(ends)}>"


@dataclass(frozen=True, eq=False, repr=False)
class Bifurcation:
    """A special point: the parameter's `value`, the equilibrium's `point`, and its `kind`.

    The kind is "fold", "transcritical", "pitchfork", "hopf", "flip", "neimark-sacker" or
    "degenerate".
    """

    kind: str
    value: float
    point: Array

    def __repr__(self) -> str:
        return f"{self.kind} at {show(self.value, 6)}, at the point {show_point(self.point)}"


class Bifurcations(Table):
    """The `branches`, and the special `points` in order of their values.

    Attributes
    ----------
    model, parameter, span
        What was asked: the model, the parameter's name, and its range.
    """

    _empty = "No special points."

    def __init__(
        self, branches: tuple[Branch, ...], points: tuple[Bifurcation, ...], sweep: Sweep
    ) -> None:
        self.branches, self.points = branches, points
        self.model, self.parameter, self.span = sweep.model, sweep.name, sweep.span
        self._sweep = sweep
        self._cycles: tuple[Family, ...] | None = None
        self._long_runs: LongRuns | None = None

    @property
    def cycles(self) -> tuple[Family, ...]:
        """For a planar flow, the cycles that reach a Hopf point or an end of the range."""
        return finish(self.cycles_job())

    @property
    def long_runs(self) -> LongRuns:
        """For a map, its orbit diagram and Lyapunov exponents, from beside a fixed point."""
        return finish(self.long_runs_job())

    def cycles_job(self) -> Job[tuple[Family, ...]]:
        """`cycles`, in a form that the explorer can pause. The result is kept."""
        if self.model.discrete or len(self.model.variables) != 2:
            return ()
        if self._cycles is None:
            hopfs = [np.append(one.point, one.value) for one in self.points if one.kind == "hopf"]
            self._cycles = yield from families(self._sweep, hopfs, self._places())
        return self._cycles

    def long_runs_job(self) -> Job[LongRuns]:
        """`long_runs`, in a form that the explorer can pause. The result is kept."""
        if not self.model.discrete:
            raise ModelError("long_runs is for maps. For a flow, look at .cycles.")
        if self._long_runs is None:
            self._long_runs = yield from long_runs(self._sweep, self._places())
        return self._long_runs

    def _complete(self) -> Job[object]:
        return self.long_runs_job() if self.model.discrete else self.cycles_job()

    def _places(self) -> Array:
        places = [np.column_stack([branch.states, branch.values]) for branch in self.branches]
        return np.concatenate([np.empty((0, len(self._sweep.box) + 1)), *places])

    def _rows(self) -> list[tuple[str, ...]]:
        rows = [(show(one.value, 6), one.kind, show_point(one.point, 5)) for one in self.points]
        return [(self._sweep.name, "kind", "point"), *rows]


def bifurcations(model: Model, name: str, span: Range, within: Any = None) -> Bifurcations:
    """Follow the equilibria of a flow or a map as one parameter changes.

    >>> result = bifurcations(models.logistic(), "K", (1, 4))
    >>> bifurcation_diagram(result)

    Parameters
    ----------
    name, span
        The parameter, and its range (low, high). A special point at either end is not reported.
    within
        As in `equilibria`.

    Raises
    ------
    AnalysisError
        If the equilibria are not isolated, or too many.
    """
    return finish(charting(model, name, span, within))


def charting(model: Model, name: str, span: Range, within: Any = None) -> Job[Bifurcations]:
    """`bifurcations` as a job."""
    require_model(model)
    name = model.check_parameter(name)
    span, box = interval(span, f"The range of {name}"), checked_box(model, within)
    sweep, found = yield from survey(model, name, span, box)
    branches = [_branch(track, specials) for track, specials in found]
    points = [
        Bifurcation(
            "degenerate" if one.kind in ("touch", "continuum") else one.kind, *_cleaned(sweep, one)
        )
        for one in distinct(sweep, found)
    ]
    branches.sort(key=lambda branch: np.median(branch.states, axis=0).tolist())
    return Bifurcations(tuple(branches), tuple(points), sweep)


def _cleaned(sweep: Sweep, one: Special) -> tuple[float, Array]:
    """A special place's value and point, with zeros for what is zero to within its accuracy."""
    small = np.abs(one.place) < (1e-7 if one.kind == "touch" else 1e-10) * sweep.scale(one.place)
    place = np.where(small, 0.0, one.place)
    return float(place[-1]), place[:-1]


def _branch(track: Track, specials: list[Special]) -> Branch:
    """A track's nodes, with its special places put in among them."""
    positions = [*range(len(track.places)), *(one.position for one in specials)]
    places = np.vstack([track.places, *(one.place for one in specials)])
    places = places[np.unique(np.round(positions, 6), return_index=True)[1]]
    fastest = growth_rates(track.sweep, places)[:, -1]
    stability = np.where(fastest > 0, "unstable", np.where(fastest < 0, "stable", "undecided"))
    return Branch(places[:, -1], np.clip(places[:, :-1], *track.sweep.box.T) + 0.0, stability)


bifurcations_job = charting
