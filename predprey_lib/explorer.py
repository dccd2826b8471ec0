"""explore: a live phase plane."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import partial
from types import MappingProxyType
from typing import Any

import ipywidgets as widgets
import pandas as pd
from IPython.display import display
from matplotlib.figure import Figure

from ._numbers import Range
from ._view import changes
from ._view.canvas import DORMANT, Canvas, Status, Wire, picture, words
from ._view.controls import Controls, NumberBox, button, row
from ._view.editing import typed_number
from ._view.editor import Editor
from ._view.export import caption, orbit_table, python_call
from ._view.figure import draw_panels
from ._view.framing import Request, choose_frame
from ._view.later import Later
from ._view.layers import DEFAULT_LAYERS, Layer, checked_layers, checked_starts
from ._view.scene import Subject, build_scene
from ._view.sliders import Scale, Slider, slider_scales, spans_of
from ._view.state import State
from ._view.storage import Storage
from .errors import ModelError
from .events import Events, mean_field
from .model import Model


class Explorer(widgets.VBox):
    """Sliders, a phase plane that follows them, and what it shows in words. See `explore`."""

    children: Sequence[widgets.Widget]
    _subject: Subject
    _typed: tuple[str, ...]  # see State

    def __init__(
        self,
        model: Model | Events,
        sliders: Any,
        starts: Any,
        layers: Any,
        panel: Any,
        request: Request,
    ) -> None:
        checked = checked_layers(mean_field(model), layers)
        scales = slider_scales(mean_field(model), sliders)
        starts = checked_starts(model, starts)
        frame = choose_frame(model, starts, checked.counts, request)
        subject = Subject(model, starts, frame, checked, None, len(starts) - 1)
        self._first = State(changes.beside(subject, panel, spans_of(scales)), scales)
        self._editor, self._storage = Editor(self._first), Storage(self._first, request)
        self._later, self._refused, self._setting = Later(), False, False

        self._wire = Wire()
        self._wire.on_msg(self._on_message)
        self._status = Status().add_class("pp-status")
        self._controls: Controls | None = None
        self._sliders: dict[str, Slider] = {}
        self._every_slider: dict[str, Slider] = {}  # with those that an edit has taken away
        self._by_code: dict[str, float] = {}  # the values that Python has given to sliders
        self._boxes: list[NumberBox] = []
        self._buttons = [
            button("Add orbit", "Start at the typed numbers", self._add_typed),
            button("Clear", "Remove all orbits", self._clear),
            button("Reset", "Undo all your changes", self._reset),
            button("More", "Layers, axes, equations and downloads", self._fold),
        ]
        self._rows = row([]).add_class("pp-sliders"), row([]).add_class("pp-starts")
        state, self._note = self._storage.restore()
        self._arrange(state)
        self._redraw(finished=True)
        super().__init__([self._rows[0], Canvas(wire=self._wire), self._rows[1], self._status])
        self.add_class("pp-explorer")
        self._wire.address = self._storage.address(self.model_id)

    @property
    def sliders(self) -> Mapping[str, widgets.FloatSlider]:
        """The slider of each parameter. Setting a slider's `.value` moves the picture."""
        return MappingProxyType(self._sliders)

    @property
    def model(self) -> Model | Events:
        """The model as it is now, with the sliders' present values."""
        return self._subject.source

    @property
    def starts(self) -> list[tuple[float, ...]]:
        """The starts of the orbits on show, oldest first."""
        return [tuple(start.tolist()) for start in self._subject.starts]

    def figure(self) -> Figure:
        """Return the present picture and its equations as a matplotlib figure."""
        self._finish()
        return draw_panels(self._scene.panels, self._scene.problems, caption(self.model))

    def to_frame(self) -> pd.DataFrame:
        """Return the orbits on show as one table, as accurate as `simulate`."""
        return orbit_table(self._subject, self._scene)

    def code(self) -> str:
        """Return the Python that makes an explorer in the present state."""
        return python_call(self._state)

    @property
    def _state(self) -> State:
        scales = {name: slider.scale for name, slider in self._sliders.items()}
        return State(self._subject, scales, self._typed)

    @property
    def _spans(self) -> dict[str, Range]:
        return spans_of(self._state.scales)

    def _recorded(self) -> bytes:
        """The finished picture, as the canvas gets it."""
        self._finish()
        return self._wire.picture

    def _finish(self) -> None:
        if self._later.wanted:
            self._redraw(finished=True)

    def _redraw(self, finished: bool = False) -> None:
        with self._later.lock:
            self._later.patient, subject = finished, self._subject
            self._scene = scene = build_scene(subject, self._later)
            said = words(scene, self._note)
            extras: dict[str, Any] = {
                "refused": self._refused,
                "exact": [slider.exact_readout() for slider in self._sliders.values()],
            }
            if self._storage.changes is not None:  # a save may come before the picture rests
                extras |= {"changes": self._storage.changes, "caption": caption(subject.source)}
            self._wire.picture = picture(subject, scene, said | extras)
            self._status.write(said)

    @contextmanager
    def _refusing(self) -> Iterator[None]:
        """Say why something cannot be done. The picture stays, and so does what was typed."""
        try:
            yield
        except ModelError as error:
            self._note, self._refused = str(error), True
            self._later.pause()
            self._redraw()

    def _do(self, change: Callable[..., Subject], *arguments: Any) -> None:
        """Make a change, or say why not."""
        with self._refusing():
            self._subject = change(self._subject, *arguments)
            self._show()
            if self._controls:
                self._controls.follow(self._subject)

    def _show(self, note: str = "", keep: bool = True) -> None:
        """Draw a change, and keep it in the notebook."""
        self._note, self._refused = note, False
        self._later.pause()
        if keep:
            self._storage.remember(self._state, self._by_code)
        self._redraw()
        if self._controls:
            self._controls.forget()

    def _on_slide(self, name: str, change: Any) -> None:
        if not self._setting and name in self._sliders:
            self._follow_slider(name, by_hand=change.owner.is_dragged)

    def _follow_slider(self, name: str, by_hand: bool) -> None:
        value = {name: self._sliders[name].value}
        subject = self._subject._replace(source=self.model.with_params(**value))
        if subject.side and subject.side.parameter == name:  # its slider may have been widened
            subject = changes.beside(subject, changes.panel_of(subject), self._spans)
        self._subject = subject
        self._by_code.pop(name, None)
        self._by_code |= {} if by_hand else value
        self._show(keep=by_hand)

    def _place(self, name: str, scale: Scale, value: float) -> None:
        """Set a slider, and leave the picture as it is."""
        self._setting = True
        try:
            self._sliders[name].place(scale, value)
        finally:
            self._setting = False

    def _on_message(self, _wire: Wire, message: dict[str, Any], _buffers: Any) -> None:
        """Answer the canvas, which sends nothing more until it has the answer."""
        try:
            with self._refusing():
                self._answer(message)
        finally:
            self._wire.send({"done": True, "wanted": self._later.is_waiting})

    def _answer(self, message: dict[str, Any]) -> None:
        match message:
            case {"rest": _}:
                self._later.resume(self._redraw)
            case {"click": shares}:
                shown = self._subject.frame.shown
                typed = [0 if i in shown else box.read() for i, box in enumerate(self._boxes)]
                self._type(changes.placed(self._subject, shares, typed))
                self._add_typed()
            case {"drag": [int(k), *shares]} if k < len(self.starts):
                start = changes.placed(self._subject, shares, self.starts[k])
                self._do(changes.with_start, start, k)
            case {"choose": int(k)}:
                self._choose(k - self._subject.chosen)
            case {"remove": int(k)}:
                self._do(changes.without_start, k)
            case {"view": ends}:
                self._do(changes.viewing, ends)
            case {"fit": _}:
                self._do(changes.fitted, self._spans)
            case {"typed": [int(k), str(text)]} if k < len(self._sliders):
                name, slider = list(self._sliders.items())[k]
                self._place(name, slider.first_scale, typed_number(text, name))
                self._follow_slider(name, by_hand=True)

    def _arrange(self, state: State) -> None:
        """Take a state, and lay out its sliders and a box for each variable."""
        self._subject, model = state.subject, mean_field(state.subject.source)
        self._typed = state.typed
        self._sliders.clear()
        for name, scale in state.scales.items():
            if name not in self._every_slider:
                self._every_slider[name] = Slider(self._first.scales.get(name, scale))
                self._every_slider[name].observe(partial(self._on_slide, name), "value")
            self._sliders[name] = self._every_slider[name]
            self._sliders[name].description = model.label(name)
            self._place(name, scale, model.params[name])
        self._rows[0].children = list(self._sliders.values())
        names = [f"start {name}" for name in model.variables]
        if names != [box.description for box in self._boxes]:
            self._boxes = list(map(NumberBox, names))
            self._rows[1].children = self._boxes + self._buttons
        inside = self._subject.frame.window @ [0.4, 0.6]
        inside = inside.round() if isinstance(self.model, Events) else inside
        self._type(
            self.starts[self._subject.chosen]
            if self.starts
            else [float(f"{value:.4g}") for value in inside]
        )

    def _type(self, start: Sequence[float]) -> None:
        for box, value in zip(self._boxes, start, strict=True):
            box.show(value)

    def _add_typed(self) -> None:
        def add(subject: Subject) -> Subject:
            if len(subject.starts) >= len(self._first.subject.starts) + changes.MAX_ADDED:
                raise ModelError(
                    f"There is room for {changes.MAX_ADDED} added orbits, so that the sliders stay "
                    "quick. Remove one first, or press Clear."
                )
            return changes.with_start(subject, [box.read() for box in self._boxes])

        self._do(add)

    def _choose(self, onward: int) -> None:
        if self.starts:
            chosen = (self._subject.chosen + onward) % len(self.starts)
            self._do(lambda subject: subject._replace(chosen=chosen))
            self._type(self.starts[chosen])

    def _remove(self) -> None:
        self._do(changes.without_start, self._subject.chosen)

    def _clear(self) -> None:
        self._do(lambda subject: subject._replace(starts=[], chosen=-1))

    def _reset(self) -> None:
        self._editor, self._by_code = Editor(self._first), {}
        self._adopt(self._first)

    def _edit(self, text: str, nonnegative: bool) -> None:
        """Take typed equations, or raise a ModelError and change nothing."""
        self._adopt(*self._editor.apply(self._state, text, nonnegative))

    def _adopt(self, state: State, note: str = "") -> None:
        """Take a whole new state, and set all the controls to it."""
        self._arrange(state)
        self._show(note)
        if self._controls:
            self._controls.follow(self._subject, afresh=True)

    def _fold(self) -> None:
        if self._controls is None:
            self._controls = Controls(self)
            self._controls.follow(self._subject)
        opening = self._controls not in self.children
        self.children = [*self.children[:4], *[self._controls] * opening]
        self._buttons[-1].description = "Less" if opening else "More"

    def __repr__(self) -> str:
        return "Explorer: run this cell in JupyterLab to bring the picture to life."

    def _ipython_display_(self) -> None:
        # Two outputs, because a notebook with no kernel would prefer a dead widget to a picture
        # in the same output. canvas.css hides the second while the first is alive.
        self.add_class("pp-with-still")
        still = self.figure()._repr_png_()  # type: ignore[attr-defined]
        display(self._repr_mimebundle_(), raw=True)
        summary = "; ".join(self._scene.facts + self._scene.problems)
        display({"image/png": still, "text/plain": f"<{summary}>"}, raw=True)
        if self._storage.slot:
            display({"text/html": DORMANT}, raw=True)


def explore(
    model: Model | Events,
    sliders: Mapping[str, Sequence[float] | None] | Sequence[str] | None = None,
    starts: Any = (),
    layers: Sequence[Layer] = DEFAULT_LAYERS,
    panel: str | tuple[str, str] | None = "time_series",
    xlim: Range | None = None,
    ylim: Range | None = None,
    until: float | None = None,
    seed: int | None = None,
    *,
    xscale: str = "linear",
    yscale: str = "linear",
    variables: Sequence[str] | None = None,
) -> Explorer:
    """Return a live phase plane. Put it last in a cell, then drag a slider or click the plane.

    The result has `.sliders`, `.model`, `.starts`, `.figure()`, `.to_frame()` and `.code()`.
    What you change is saved with the notebook, and is back when the same cell runs again.

    Parameters
    ----------
    sliders
        {"E": (low, high)} or {"E": (low, high, step)}, or a list of names. By default each
        parameter gets a slider, from a tenth of its value to 2.5 times it. A range is widened
        to take in the model's value.
    starts, layers, xlim, ylim, until, seed, xscale, yscale, variables
        As in `phase_plane`. The axes stay still while the sliders move.
    panel
        What stands beside the plane: "time_series", "trace_determinant" (the Jury triangle, for a
        map), "eigenvalues", "bifurcation", "cobweb", or None. The bifurcation diagram runs along
        the first slider, and ("bifurcation", "K") names another.
    """
    request = Request(xlim, ylim, until, seed, xscale, yscale, variables)
    return Explorer(model, sliders, starts, layers, panel, request)
