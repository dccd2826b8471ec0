"""Levels: a layer with the level curves of a typed function."""

import reprlib
from collections.abc import Sequence
from functools import lru_cache

import numpy as np
import sympy as sp

from .._equations.lines import written_out
from .._equations.parser import MAX_LENGTH, Line, Parser, tidy
from .._numbers import Array, is_sequence, number, show
from ..errors import ModelError
from ..model import Model
from ..trajectories import Trajectory
from .contours import curves
from .frame import Frame
from .marks import Mark, color, joined
from .skeleton import Drawn

MAX_LEVELS = 50


class Levels:
    """A layer for `explore` and `phase_plane`: the level curves of a function of two variables.

    >>> explore(models.classic(), layers=[Levels("d*x - c*ln(x) + b*y - a*ln(y)")])

    Parameters
    ----------
    formula
        In the model's variables, parameters and helpers, typed as a right-hand side is.
        A first "H =" gives it a name.
    values
        The levels to draw. By default there are about eight, spread over the picture.
    """

    def __init__(self, formula: str, values: Sequence[float] | float | None = None) -> None:
        if not isinstance(formula, str) or not 0 < len(formula.strip()) <= MAX_LENGTH:
            raise ModelError(
                f'Levels needs a formula in quotes, such as "x^2 + y^2", of at most {MAX_LENGTH:,} '
                f"characters, not {reprlib.repr(formula)}."
            )
        self._formula, self._values = tidy(formula), None
        if values is not None:
            listed = np.ravel(np.array(values, object)) if is_sequence(values) else [values]
            if not 1 <= len(listed) <= MAX_LEVELS:
                raise ModelError(f"Levels takes 1 to {MAX_LEVELS} values, not {len(listed)}.")
            self._values = [number(value, "Each level") for value in listed]

    def __repr__(self) -> str:
        return f"Levels({self._formula!r}" + (f", {self._values})" if self._values else ")")

    def _parsed(self, model: Model) -> sp.Expr:
        return _parse(self._formula, model.lines, tuple(model.params))

    def _drawn(self, model: Model, frame: Frame, run: Trajectory | None) -> Drawn:
        function = model.forms.others((self._parsed(model),))[1]

        def at(x: Array) -> Array:
            return function(x, np.array(model.values))[0] + np.zeros(x.shape[1:])

        heights, lines, places, texts = at(frame.grid), [], [], []
        if not np.isfinite(heights).any():
            return Drawn([], [f"{self._formula} is undefined throughout the picture"])
        for level in self._values or _spread(heights):
            lines.append(line := curves(frame.grid, heights, level))
            x, y = frame.x.shares(line[:, 0]), frame.y.shares(line[:, 1])
            inside = np.maximum(np.abs(x - 0.5), np.abs(y - 0.5)) < 0.46
            if inside.any():  # its label goes near the diagonal, on the far side
                places.append(line[inside][(np.abs(x - y) - 0.3 * (x + y))[inside].argmin()])
                texts.append(show(level, 6))
        name = self._formula.split("=")[0].strip()
        label = name if len(name) <= 32 else name[:30] + "…"
        marks = [
            Mark("line", joined(lines), color(3), 1.2, label=f"levels of {label}"),
            Mark("texts", np.reshape(places, (-1, 2)), color(6), 10, texts=tuple(texts)),
        ]
        if run is None or not np.isfinite(along := at(run.states.T)).all():
            return Drawn(marks, [])
        low, high = show(along.min(), 3), show(along.max(), 3)
        story = f"starts at {show(along[0], 3)}, ends at {show(along[-1], 3)}, and stays between"
        steady = np.ptp(along) <= 2e-3 * max(np.abs(along).max(), np.ptp(_spread(heights) or [0]))
        story = f"stays at {show(along[0], 3)}" if steady else f"{story} {low} and {high}"
        return Drawn(marks, [f"along the chosen run, {name} {story}"])


@lru_cache(maxsize=32)
def _parse(formula: str, lines: tuple[Line, ...], params: tuple[str, ...]) -> sp.Expr:
    sides, helpers = ([x for x in lines if x.is_helper == kind] for kind in (False, True))
    right, where = formula.split("=", 1)[-1], f'The formula "{formula}"'  # as in V = x^2
    variables = [side.name for side in sides]
    Parser(right, where, variables, [*params, *(helper.name for helper in helpers)]).parse()
    *_, right = written_out([*sides, Line("", right, where)], helpers)
    return Parser(right, where, variables, params).parse()


def _spread(heights: Array) -> list[float]:
    """Round levels with about equal areas between them."""
    levels = np.quantile(heights[np.isfinite(heights)][::7], np.linspace(0.03, 0.9, 8))
    gaps = np.gradient(levels)
    units = 10 ** np.floor(np.log10(gaps[gaps > 0] / 2))
    return sorted(set((np.round(levels[gaps > 0] / units) * units).tolist()))
