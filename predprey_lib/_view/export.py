"""Take an explorer's state away: its runs as a table, and the Python that makes it again."""

import warnings
from collections.abc import Iterable

import numpy as np
import pandas as pd

from .._analysis.counts import Counts
from .._numbers import Array, show_point
from .._numerics.coordinates import Coordinates
from .._numerics.integrate import PRECISE, TooLong
from .._numerics.sampling import even_rows
from ..chance import generator
from ..errors import ModelError
from ..events import Events, mean_field
from ..model import Model
from ..trajectories import Trajectory, simulate
from .changes import panel_of, request_of
from .editing import exactly
from .framing import Request
from .scene import Scene, Subject
from .state import State

_OVERRUN = 1.01  # past the rough end of a drawn run that is cut short, to find its true end


def caption(source: Model | Events) -> list[str]:
    """A line with the equations or events, and one with the parameters' exact values."""
    values = ", ".join(f"{name} = {exactly(value)}" for name, value in source.params.items())
    if isinstance(source, Events):
        lines = [
            f"at the rate {rate}: " + ", ".join(f"{name} {by:+}" for name, by in change.items())
            for rate, change in source._events
        ]
    else:
        lines = [line.text for line in source.lines]
    return ["; ".join(lines), *filter(None, [values])]


def orbit_table(subject: Subject, scene: Scene) -> pd.DataFrame:
    """The drawn runs, as `simulate` gives them. The rows from backward in time come first."""
    source, names, rows = subject.source, subject.source.variables, []
    for k, drawn in scene.runs.items():
        table = _forward(subject, k, drawn)
        if k in scene.pasts and (span := -scene.pasts[k].t[0]):
            table = np.vstack([_backward(mean_field(source), subject.starts[k], span), table])
        rows.append(np.column_stack([np.full(len(table), k + 1), table]))
    number = "orbit number" if "orbit" in (*names, *source.params) else "orbit"
    table = pd.DataFrame(
        np.vstack([np.empty((0, len(names) + 2)), *rows]), None, [number, "t", *names]
    )
    return table.astype({number: int})


def orbit_csv(source: Model | Events, table: pd.DataFrame) -> bytes:
    """The table with a column for each parameter and one for the equations, as a plain CSV.

    Those begin with a letter, so a spreadsheet does not take them for a formula.
    """
    heading = "model equations" if "equations" in (*table, *source.params) else "equations"
    made_by = pd.DataFrame({**source.params, heading: caption(source)[0]}, table.index)
    return table.join(made_by).to_csv(index=False).encode("utf-8-sig")


def _forward(subject: Subject, k: int, drawn: Trajectory) -> Array:
    source, frame, seed, until = subject.source, subject.frame, None, drawn.t[-1]
    if isinstance(source, Events):  # the random numbers of the run that is drawn
        seed = int(generator(frame.seed).integers(2**62)) + k
    elif not source.discrete:
        until = min(until * _OVERRUN, frame.times[-1])
    if not until:
        return np.column_stack([drawn.t, drawn.states])
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", RuntimeWarning)  # the explorer says which runs end early
        start = mean_field(source).named(subject.starts[k])
        run = simulate(source, start, until, seed=seed)
    return np.column_stack([run.t, run.states])


def _backward(model: Model, start: Array, span: float) -> Array:
    system = Coordinates(model, start, backward=True)
    try:
        path, _ = even_rows(system, system.encode(start), span, PRECISE)
    except TooLong:
        raise ModelError(
            f"The run backward from {show_point(start)} takes too many steps. Shorten the runs, "
            "or leave out that layer."
        ) from None
    return np.column_stack([-path.t, system.decode(path.z)])[:0:-1]


def python_call(state: State) -> str:
    """A whole cell that makes an explorer in this state, and assigns to no name of the notebook's.

    All that a user typed is quoted in it.
    """
    subject, imports = state.subject, ["import predprey_lib as pp"]
    layers = [repr(name) for name in subject.layers.names]
    layers += [f"pp.{levels!r}" for levels in subject.layers.levels]
    if counts := subject.layers.counts:
        imports.insert(0, "import pandas as pd")
        columns = {name: str(column) for name, column in counts.columns.items()}
        table = _table(subject.source, counts)
        layers.append(_call("pp.DataPoints", [table, repr(columns), repr(counts.loss)]))
    request = request_of(subject)._asdict()
    arguments = {
        "sliders": repr({name: tuple(scale) for name, scale in state.scales.items()}),
        "starts": repr([_start(mean_field(subject.source), start) for start in subject.starts]),
        "layers": f"[{', '.join(layers)}]",
        "panel": repr(panel_of(subject)),
    } | {name: repr(v) for name, v in request.items() if v != Request._field_defaults[name]}
    named = (f"{name}={value}" for name, value in arguments.items())
    return "\n".join([*imports, "", _call("pp.explore", [_model(subject.source), *named]), ""])


def _model(source: Model | Events) -> str:
    model = mean_field(source)
    typed = source._events if isinstance(source, Events) else [line.text for line in model.lines]
    parts = [*map(repr, typed), f"params={dict(model.params)}"]
    parts += [] if model.nonnegative else ["nonnegative=False"]
    parts += [f"labels={model.labels}"] if model.labels else []
    kind = "Events" if source is not model else "Map" if model.discrete else "Flow"
    return _call(f"pp.{kind}", parts)


def _start(model: Model, start: Array) -> object:
    return model.named(start) if model.usual_order else tuple(start.tolist())


def _table(model: Model | Events, counts: Counts) -> str:
    columns = {
        str(column): [None if np.isnan(v) else v for v in counts.values[:, i].tolist()]
        for i, column in ((model.variables.index(name), c) for name, c in counts.columns.items())
    }
    return _call("pd.DataFrame", [repr(columns), f"index={counts.index.tolist()}"])


def _call(name: str, arguments: Iterable[str]) -> str:
    lines = "".join(f"\n{argument}," for argument in arguments)
    return name + "(" + lines.replace("\n", "\n    ") + "\n)"
