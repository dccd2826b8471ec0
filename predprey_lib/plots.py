"""phase_plane and time_series: still pictures on matplotlib axes."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.ticker import AutoLocator

from ._numbers import Range
from ._view.data_points import count_marks
from ._view.figure import draw_marks, draw_panel, given_or_new, write_problems
from ._view.framing import Request, choose_frame
from ._view.layers import DEFAULT_LAYERS, Layer, checked_layers, checked_starts
from ._view.marks import Mark, species_dots, species_line
from ._view.orbits import series_marks, time_labels
from ._view.runs import orbit
from ._view.scene import Subject, build_scene
from .errors import DataError, ModelError
from .events import Events, mean_field
from .fitting import Fit
from .model import Model
from .trajectories import Trajectory, default_times


def phase_plane(
    model: Model | Events,
    starts: Any = (),
    layers: Sequence[Layer] = DEFAULT_LAYERS,
    xlim: Range | None = None,
    ylim: Range | None = None,
    until: float | None = None,
    ax: Axes | None = None,
    seed: int | None = None,
    *,
    xscale: str = "linear",
    yscale: str = "linear",
    variables: Sequence[str] | None = None,
) -> Axes:
    """Draw a model's phase plane, or its phase line if it has one variable. Return the axes.

    With three or more variables, the orbits and equilibria are projected on two of them.

    Parameters
    ----------
    starts
        The states from which to draw orbits.
    layers
        What else to draw: any of "arrows", "nullclines", "equilibria", "signs", "backward",
        "separatrices", "basins", "cycles" and "averages", a `Levels`, and a `DataPoints`.
    xlim, ylim, until
        The axes' ranges and the orbits' length in time. By default they are fitted to the model.
    ax
        Axes to draw on, in place of a new figure.
    seed
        For `Events`, whose random runs are drawn over its mean field: makes them repeatable.
    xscale, yscale
        "linear" or "log".
    variables
        The two to show, of three or more. By default they are the first two.
    """
    chosen, points = checked_layers(mean_field(model), layers), checked_starts(model, starts)
    request = Request(xlim, ylim, until, seed, xscale, yscale, variables)
    frame = choose_frame(model, points, chosen.counts, request)
    scene = build_scene(Subject(model, points, frame, chosen))
    ax = given_or_new(ax, (5.4, 5))
    draw_panel(ax, scene.panels[0])
    write_problems(ax, scene.problems)
    return ax


def time_series(run: Trajectory | pd.DataFrame | Fit, ax: Axes | None = None) -> Axes:
    """Draw a run, a table of counts, or a fit over its counts, against time. Return the axes."""
    problems: list[str] = []
    if isinstance(run, Fit):
        marks, labels = _fit_marks(run), time_labels(run.model)
        labels = str(run.residuals.index.name or labels[0]), labels[1]
    elif isinstance(run, pd.DataFrame):
        marks, labels = _table_marks(run), (str(run.index.name or "row"), "count")
    elif isinstance(run, Trajectory):
        marks, labels = series_marks(run._detailed or run), time_labels(run.model)
        problems = [run.stopped] if run.stopped else []
    else:
        raise ModelError(
            "time_series draws a run or a table, as in pp.time_series(pp.simulate(model, start)), "
            f"but it was given a {type(run).__name__}."
        )
    ax = given_or_new(ax, (8, 3.6))
    draw_marks(ax, marks, *labels)
    write_problems(ax, problems)
    dots = [mark.points[:, 0] for mark in marks if mark.kind == "symbols"]
    if dots and not (np.concatenate(dots) % 1).any():  # steps or years
        whole = AutoLocator()
        whole.set_params(integer=True, steps=[1, 2, 5, 10])
        ax.xaxis.set_major_locator(whole)
    return ax


def _fit_marks(result: Fit) -> list[Mark]:
    model, counts = result.model, result._counts
    if result.one_step_ahead:  # no single run follows these counts, so draw the predictions
        t, states = counts.times, result._states
    else:
        run = orbit(model, result.start, default_times(model, counts.times[-1]))
        t, states = run.t, run.states
    marks = series_marks(Trajectory(model, t + counts.first, states))
    return marks + count_marks(counts, model, np.ones(len(result.start)), counts.first)


def _table_marks(table: pd.DataFrame) -> list[Mark]:
    try:
        t, counts = table.index.to_numpy(float), table.to_numpy(float)
    except (TypeError, ValueError):
        raise DataError(
            "time_series needs a table of numbers, indexed by time. Choose its columns of counts, "
            'as in table[["hare", "lynx"]].'
        ) from None
    marks = []
    for i, name in enumerate(table.columns):
        points = np.column_stack([t, counts[:, i]])
        marks.append(species_line(i, points, 1.3, clip=True))
        marks.append(species_dots(i, points, 3, label=str(name), clip=True))
    return marks
