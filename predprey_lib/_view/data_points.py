"""DataPoints: a layer that shows counts, and how far a run is from them."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from .._analysis.counts import Counts
from .._numbers import Array, show
from ..model import Model
from ..trajectories import Trajectory
from .frame import Frame
from .marks import INK, WHITE, Mark, species_dots


class DataPoints:
    """A layer for `explore` and `phase_plane`: counts, and the chosen run's sum of squares.

    >>> explore(model, starts=[(30, 4)], layers=[DataPoints(pelts, {"x": "hare", "y": "lynx"})])

    The table's first time is drawn at t = 0. The arguments are those of `fit`.
    """

    def __init__(
        self, table: pd.DataFrame, columns: Mapping[str, str] | None = None, loss: str = "plain"
    ) -> None:
        self._arguments = table, columns, loss

    def _counts(self, model: Model) -> Counts:
        return Counts(model, *self._arguments)


def plane_marks(counts: Counts, frame: Frame, label: str) -> list[Mark]:
    """The rows in which both of the plane's variables were counted."""
    if len(frame.shown) < 2:
        return []
    points = frame.within(frame.project(counts.values))
    return [Mark("symbols", points, INK, 3, fill=WHITE, label=label)]


def count_marks(counts: Counts, model: Model, factors: Array, origin: float = 0) -> list[Mark]:
    """Each observed variable against time, multiplied by its factor."""
    t, marks = origin + counts.times[counts.rows], []
    for name, column in counts.columns.items():
        i = model.variables.index(name)
        points = np.column_stack([t, counts.values[:, i] * factors[i]])[counts.seen[:, i]]
        marks.append(species_dots(i, points, 3.4, fill=WHITE, label=str(column), clip=True))
    return marks


def loss_in_words(counts: Counts, run: Trajectory) -> str:
    """The sum of squares of a picture's run, to the digits that such a run is good for."""
    if run.t[-1] < counts.times[-1]:
        return "the run ends before the counts do"
    states = np.column_stack([np.interp(counts.times, run.t, x) for x in run.states.T])
    total = np.sum(counts.misses(states)[counts.seen] ** 2)
    kind = "sum of squares (log)" if counts.loss == "log" else "sum of squares"
    return f"{kind} {show(float(f'{total:.3g}'), 3)}"
