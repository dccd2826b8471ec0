"""Apply edits of the equations, so that a typo and its correction lose nothing."""

from .._numbers import show
from ..events import mean_field
from ..model import Model
from .changes import remodeled
from .editing import edited, with_comments
from .scene import Subject
from .sliders import Scale, slider_scales, spans_of
from .state import State


class Editor:
    """Remembers what each edit drops, for an edit that brings it back."""

    def __init__(self, first: State) -> None:
        self._values: dict[str, float] = {}
        self._labels: dict[str, str] = {}
        self._scales: dict[str, Scale] = {}
        self._earlier: dict[tuple[object, ...], Subject] = {}  # by the shape of their models
        self._last = first.subject
        self._remember(first)

    def apply(self, state: State, text: str, nonnegative: bool) -> tuple[State, str]:
        """Return the state with the typed model and what to say of it, or raise a ModelError."""
        self._remember(state)
        old = mean_field(state.subject.source)
        model = edited(old, text, nonnegative, self._values, self._labels)
        new = [name for name in model.params if name not in self._values]
        wanted = {name: scale for name, scale in self._scales.items() if name in model.params}
        scales = slider_scales(model, wanted | dict.fromkeys(new))
        before = self._earlier.get(_shape(model), state.subject)
        self._last = subject = remodeled(before, model, spans_of(scales))
        notes = [f"{name} = {show(model.params[name])} is new, and has a slider." for name in new]
        notes += [f"{name} is no longer used." for name in old.params if name not in model.params]
        if len(subject.starts) < len(before.starts):
            notes.append("The starts below zero are left out, as these are populations.")
        return State(subject, scales, with_comments(text)), " ".join(notes)

    def _remember(self, state: State) -> None:
        subject, model = state.subject, mean_field(state.subject.source)
        self._values |= model.params
        self._labels |= model.labels
        self._scales |= state.scales
        if any(now is not then for now, then in zip(subject[1:], self._last[1:], strict=True)):
            self._earlier.clear()  # the orbits or the view have been changed since the last edit
        self._earlier.setdefault(_shape(model), subject)


def _shape(model: Model) -> tuple[object, ...]:
    return model.variables, model.discrete, model.nonnegative
