"""The `layers=` and `starts=` arguments, checked."""

import reprlib
from collections.abc import Callable
from numbers import Number
from typing import Any, NamedTuple

from .._analysis.counts import Counts
from .._numbers import Array, is_sequence
from ..errors import ModelError
from ..events import Events, mean_field
from ..model import Model
from .data_points import DataPoints
from .levels import Levels

Layer = str | DataPoints | Levels
Need = tuple[str, Callable[[bool, int], bool]]  # in words, and as a test of (is a map, variables)

ANY: Need = "any model", lambda discrete, n: True
PLANE: Need = "a model of two variables", lambda discrete, n: n == 2
_FLAT: Need = "a model of one or two variables", lambda discrete, n: n <= 2
_PLANAR_FLOW: Need = "a flow of two variables", lambda discrete, n: n == 2 and not discrete

DEFAULT_LAYERS = ("arrows", "nullclines", "equilibria")
LAYERS: dict[str, tuple[str, Need]] = {
    "arrows": ("arrows", _FLAT),
    "nullclines": ("nullclines", _FLAT),
    "equilibria": ("equilibria", ANY),
    "signs": ("sign regions", _FLAT),
    "backward": ("backward in time", ("a flow", lambda discrete, n: not discrete)),
    "separatrices": ("separatrices", _PLANAR_FLOW),
    "basins": ("basins", _FLAT),
    "cycles": ("limit cycles", _PLANAR_FLOW),
    "averages": ("time averages", ANY),
}


class Layers(NamedTuple):
    """What to draw: the layers that have only a name, any level curves, and any counts."""

    names: tuple[str, ...]
    levels: tuple[Levels, ...]
    table: DataPoints | None
    counts: Counts | None  # the table, matched with the model

    def listed(self) -> list[Layer]:
        """The same as a `layers=` argument."""
        return [*self.names, *self.levels, *filter(None, [self.table])]


def suits(model: Model, need: Need) -> bool:
    """Whether a model is of the kind that a layer or a panel needs."""
    return need[1](model.discrete, len(model.variables))


def checked_layers(model: Model, layers: Any) -> Layers:
    """Sort out the `layers=` argument, or refuse one that is unknown or does not suit the model."""
    layers = list(layers) if is_sequence(layers) or isinstance(layers, set) else [layers]
    tables = [layer for layer in layers if isinstance(layer, DataPoints)]
    if len(tables) > 1:
        raise ModelError("A picture takes one DataPoints. Put all the counts in one table.")
    levels = tuple(layer for layer in layers if isinstance(layer, Levels))
    names = choices(
        [x for x in layers if not isinstance(x, DataPoints | Levels)], (*LAYERS, "orbits")
    )
    needs = {name: LAYERS[name][1] for name in names if name not in (*DEFAULT_LAYERS, "orbits")}
    for name, need in (needs | {"Levels": PLANE} if levels else needs).items():
        if not suits(model, need):
            raise ModelError(f'The layer "{name}" needs {need[0]}. Leave it out for this one.')
    for layer in levels:
        layer._parsed(model)
    table = next(iter(tables), None)
    return Layers(names, levels, table, table._counts(model) if table else None)


def choices(names: Any, known: tuple[str, ...]) -> tuple[str, ...]:
    """Return the names of some layers, or refuse an unknown one."""
    for name in (names := tuple(names) if is_sequence(names) else (names,)):
        if not isinstance(name, str) or name not in known:
            raise ModelError(
                f"There is no layer {reprlib.repr(name)}. Choose from: {', '.join(known)}."
            )
    return names


def checked_starts(model: Model | Events, starts: Any) -> list[Array]:
    """Return a list of starts, or a lone start, as arrays."""
    if starts is None:
        return []
    lone = not is_sequence(starts) or isinstance(starts, dict)
    if not lone and len(model.variables) > 1:
        lone = len(starts) > 0 and all(isinstance(value, Number) for value in starts)
    checked = [model.check_start(start) for start in ([starts] if lone else starts)]
    for start in checked:
        mean_field(model)(start)  # refuses a start where the model is undefined
    return checked
