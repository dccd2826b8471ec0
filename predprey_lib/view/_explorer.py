"""explore: a live phase plane."""

from collections.abc import Callable, Mapping, Sequence
from types import MappingProxyType
from typing import Any

import ipywidgets as widgets
import numpy as np
import pandas as pd
from IPython.display import display
from matplotlib.figure import Figure

from .._checks import Range, show
from .._errors import ModelError
from ..equations._editing import edited
from ..equations._events import Events, mean_field
from ..equations._model import Model
from . import _changes as changes
from ._canvas import Canvas, Status, Wire, picture, words
from ._controls import Controls, button, number_box, row
from ._export import orbit_table, python_call
from ._framing import Wishes, choose_frame
from ._later import Later
from ._layers import DEFAULT_LAYERS, Layer, checked_layers, checked_starts
from ._matplotlib import draw_panels
from ._scene import Subject, build_scene
from ._sliders import follow_model, make_sliders

MAX_CLICKED = 30  # beyond this many added orbits the oldest goes, so that the sliders stay quick


class Explorer(widgets.VBox):
    """Sliders, a phase plane that follows them, and what it shows in words. See `explore`."""

    children: Sequence[widgets.Widget]

    def __init__(
        self,
        model: Model | Events,
        sliders: Any,
        starts: Any,
        layers: Any,
        panel: Any,
        wishes: Wishes,
    ) -> None:
        checked = checked_layers(mean_field(model), layers)
        self._sliders = make_sliders(mean_field(model), sliders)
        model = model.with_params(**{name: slider.value for name, slider in self._sliders.items()})
        starts = checked_starts(model, starts)
        frame = choose_frame(model, starts, checked.counts, wishes)
        subject = Subject(model, starts, frame, checked, None, len(starts) - 1)
        self._subject = self._first = changes.beside(subject, panel, self._spans)
        self._first_sliders, self._first_spans = dict(self._sliders), self._spans
        self._later, self._note, self._setting = Later(), "", False

        self._wire, self._status = Wire(), Status().add_class("pp-status")
        self._wire.on_msg(self._on_message)
        self._controls: Controls | None = None
        self._boxes: list[widgets.FloatText] = []
        self._buttons = [
            button("Add orbit", "Start at the typed numbers", self._add_typed),
            button("Clear", "Remove all orbits", self._clear),
            button("Reset", "Go back to how the explorer began", self._reset),
            button("More", "Layers, axes, equations and downloads", self._fold),
        ]
        self._rows = row([]).add_class("pp-sliders"), row([])
        self._arrange()
        self._redraw(finished=True)
        super().__init__([self._rows[0], Canvas(wire=self._wire), self._rows[1], self._status])
        self.add_class("pp-explorer")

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
        """Return the present picture as a matplotlib figure, to show or to `savefig`."""
        self._finish()
        return draw_panels(self._scene.panels, self._scene.problems)

    def to_frame(self) -> pd.DataFrame:
        """Return the orbits on show as one table, good to about three digits."""
        return orbit_table(self._subject, self._scene)

    def code(self) -> str:
        """Return the Python that makes an explorer in the present state."""
        return python_call(self._subject, self._sliders)

    @property
    def _spans(self) -> dict[str, Range]:
        return {name: (slider.min, slider.max) for name, slider in self._sliders.items()}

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
            self._wire.picture = picture(subject, scene, said)
            self._status.write(said)

    def _do(self, change: Callable[..., Subject], *arguments: Any) -> None:
        """Make a change, or say why not and keep the picture."""
        try:
            self._subject = change(self._subject, *arguments)
        except ModelError as error:
            self._show(str(error), follow=False)  # what was typed stays, to be put right
        else:
            self._show()

    def _show(self, note: str = "", follow: bool = True) -> None:
        self._note = note
        self._later.pause()
        self._redraw()
        if self._controls:
            self._controls.forget()
            if follow:
                self._controls.follow(self._subject)

    def _on_slide(self, _change: Any) -> None:
        if not self._setting:
            values = {name: slider.value for name, slider in self._sliders.items()}
            self._subject = self._subject._replace(source=self.model.with_params(**values))
            self._show(follow=False)

    def _on_message(self, _wire: Wire, message: dict[str, Any], _buffers: Any) -> None:
        """Answer the canvas, which sends nothing more until it has the answer."""
        try:
            match message:
                case {"rest": _}:
                    self._later.resume(self._redraw)
                case {"click": shares}:
                    typed = [box.value for box in self._boxes]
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
        finally:
            self._wire.send({"done": True, "wanted": self._later.is_waiting})

    def _arrange(self) -> None:
        """Lay out a slider for each parameter that has one, and a box for each variable."""
        for slider in self._sliders.values():
            slider.observe(self._on_slide, "value")
        self._rows[0].children = list(self._sliders.values())
        names = [f"start {name}" for name in self.model.variables]
        if names != [box.description for box in self._boxes]:
            typed = np.array(
                self.starts[-1] if self.starts else self._subject.frame.window @ [0.4, 0.6]
            )
            typed = typed.round() if isinstance(self.model, Events) else typed
            self._boxes = [
                number_box(n, float(f"{v:.4g}")) for n, v in zip(names, typed, strict=True)
            ]
            self._rows[1].children = self._boxes + self._buttons

    def _type(self, start: Sequence[float]) -> None:
        for box, value in zip(self._boxes, start, strict=True):
            box.value = value

    def _add_typed(self) -> None:
        def add(subject: Subject) -> Subject:
            subject = changes.with_start(subject, [box.value for box in self._boxes])
            crowded = len(subject.starts) > len(self._first.starts) + MAX_CLICKED
            return changes.without_start(subject, len(self._first.starts)) if crowded else subject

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
        self._sliders.clear()
        self._sliders.update(self._first_sliders)
        self._adopt(self._first, self._first_spans)

    def _edit(self, text: str, nonnegative: bool) -> None:
        """Take typed equations, or raise a ModelError and change nothing."""
        old = mean_field(self.model)
        known = {**self._first.source.params, **old.params}
        model, typed = edited(old, text, nonnegative, known)
        kept = {name: span for name, span in self._spans.items() if name in model.params}
        added = make_sliders(model, [name for name in model.params if name not in old.params])
        spans = kept | {name: (slider.min, slider.max) for name, slider in added.items()}
        for name in typed.keys() & spans.keys():
            spans[name] = min(spans[name][0], typed[name]), max(spans[name][1], typed[name])
        subject = changes.remodeled(self._subject, model, spans)
        for name in self._sliders.keys() - kept.keys():
            del self._sliders[name]
        self._sliders.update(added)
        news = [f"{name} = {show(model.params[name])} is new, and has a slider." for name in added]
        self._adopt(subject, spans, " ".join(news))

    def _adopt(self, subject: Subject, spans: Mapping[str, Range], note: str = "") -> None:
        """Take a whole new subject, and set the sliders to it."""
        self._subject, self._setting = subject, True
        try:
            follow_model(self._sliders, subject.source.params, spans)
        finally:
            self._setting = False
        self._arrange()
        self._show(note)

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

    Parameters
    ----------
    sliders
        {"E": (low, high)} or {"E": (low, high, step)}, or a list of names. By default each
        parameter gets a slider, from a tenth of its value to 2.5 times it.
    starts, layers, xlim, ylim, until, seed, xscale, yscale, variables
        As in `phase_plane`. The axes stay still while the sliders move.
    panel
        What stands beside the plane: "time_series", "trace_determinant" (the Jury triangle, for a
        map), "eigenvalues", "bifurcation", "cobweb", or None. The bifurcation diagram runs along
        the first slider, and ("bifurcation", "K") names another.
    """
    wishes = Wishes(xlim, ylim, until, seed, xscale, yscale, variables)
    return Explorer(model, sliders, starts, layers, panel, wishes)
