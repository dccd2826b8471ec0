"""An explorer's widgets: the sliders, the starts, the picture, and the controls under More.

Each tells a `Session` what the user does, and listens for what comes of it. The modules in js/
paint the canvas.
"""

import io
import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial
from html import escape
from pathlib import Path
from typing import Any

import anywidget
import ipywidgets as widgets
import traitlets

from .._numbers import number
from ..errors import ModelError
from ..events import Events
from .editing import as_text, typed_number
from .export import orbit_csv, python_call
from .figure import draw_scene
from .layers import LAYERS, TWO_VARIABLES
from .panels import PANELS
from .session import Session
from .sliders import Scale, exactly, readout_format, tidied
from .state import State

_HERE = Path(__file__).parent
_IMPORT = re.compile(r'^import \{[^}]*\} from "\./(\w+\.js)";\n', re.MULTILINE)
DORMANT = f'<style>{(_HERE / "dormant.css").read_text("utf-8")}</style><p class="pp-dormant"></p>'
_SNUG = {"style": {"description_width": "initial"}}
_WRAPPING = {"flex_flow": "row wrap"}
_TYPES = {"png": "image/png", "svg": "image/svg+xml", "pdf": "application/pdf", "csv": "text/csv"}
_ZOOM = 1.5


# The sliders


class Sliders(widgets.Box):
    """A slider for each of the state's scales."""

    def __init__(self, session: Session) -> None:
        super().__init__(layout=_WRAPPING)
        self.add_class("pp-sliders")
        self.by_name: dict[str, Slider] = {}
        self._made: dict[str, Slider] = {}  # with those that an edit has taken away
        self._session, self._following = session, False
        session.on("sliders", self._follow)
        self._follow()

    def _on_change(self, name: str, change: Any) -> None:
        if self._following or name not in self.by_name:
            return
        slider = change.owner
        if change.name == "value":
            self._session.slide(name, slider.value, by_hand=slider.is_dragged)
        else:
            slider.readout_format = readout_format(slider.scale)
            self._session.rescale(name, slider.scale)

    def _follow(self) -> None:
        state, self._following = self._session.state, True
        try:
            self.by_name.clear()
            for name, scale in state.scales.items():
                if name not in self._made:
                    self._made[name] = Slider(scale)
                    watched = ["value", "min", "max", "step"]
                    self._made[name].observe(partial(self._on_change, name), watched)
                self.by_name[name] = slider = self._made[name]
                slider.description = state.model.label(name)
                slider.place(scale, state.model.params[name])
            self.children = list(self.by_name.values())
        finally:
            self._following = False


class _Value(traitlets.CFloat[float, Any]):
    """Widens its slider, where ipywidgets would move the value to the nearer end."""

    def set(self, slider: Any, value: Any) -> None:
        if slider.min <= (value := number(value, "A slider's value")) <= slider.max:
            super().set(slider, value)
        else:
            slider.place(slider.scale, value)


def _from_browser(position: float, slider: "Slider") -> float:
    """The browser puts the handle on the step nearest a value, and reports that as a move."""
    known, value = slider.handle, slider.value
    settling = known is None or known[1] != value or known[0] == position
    if not (settling and abs(position - value) <= slider.scale.reach):
        value = min(max(tidied(position, slider.step), slider.min), slider.max)
    slider.handle = position, value
    return value


def _to_browser(value: float, slider: "Slider") -> float:
    return slider.handle[0] if slider.handle and slider.handle[1] == value else value


class Slider(widgets.FloatSlider):
    """A stock slider whose value may lie between its steps. js/readouts.js then shows it."""

    value = _Value().tag(sync=True, from_json=_from_browser, to_json=_to_browser)
    handle: tuple[float, float] | None = None  # the browser's position, and the value it means

    def __init__(self, scale: Scale) -> None:
        super().__init__(
            min=scale.low,
            max=scale.high,
            step=scale.step,
            readout_format=readout_format(scale),
            style={"description_width": "140px"},
            layout={"width": "430px", "max_width": "98%"},
        )

    @property
    def scale(self) -> Scale:
        return Scale(self.min, self.max, self.step)

    @property
    def is_dragged(self) -> bool:
        """Whether the present value came from the browser, and not from Python."""
        return self.handle is not None and self.handle[1] == self.value

    def place(self, scale: Scale, value: float) -> None:
        """Take a value and a scale at once, widening the scale if need be."""
        scale = scale.holding(value)
        if rescaled := scale != self.scale:
            self.handle = None
        with self.hold_sync(), self.hold_trait_notifications():
            self.min, self.max, self.step = scale
            self.readout_format, self.value = readout_format(scale), value
        if rescaled:  # the browser may have the value only as rounded to the old steps
            self.send_state("value")

    def get_state(self, *arguments: Any, **options: Any) -> dict[str, Any]:
        """Sorted, so that the browser has the new range before it takes the new value."""
        return dict(sorted(super().get_state(*arguments, **options).items()))


# The starts


class Starts(widgets.Box):
    """A box for each variable of a start, and the buttons."""

    def __init__(self, session: Session, more: widgets.Button) -> None:
        super().__init__(layout=_WRAPPING)
        self.add_class("pp-starts")
        self._session = session
        self._boxes: list[NumberBox] = []
        self._buttons = [
            button("Add orbit", "Start at the typed numbers", self._add),
            button("Clear", "Remove all orbits", partial(session.change, State.without_starts)),
            button("Reset", "Undo all your changes", session.reset),
            more,
        ]
        session.on("start", self._follow)
        self._follow(session.state.suggested_start())

    def read(self, i: int) -> float:
        """The number that is typed for the i-th variable, or a ModelError."""
        return self._boxes[i].read()

    def _add(self) -> None:
        with self._session.refusing():
            self._session.add_start([box.read() for box in self._boxes])

    def _follow(self, start: Sequence[float]) -> None:
        names = [f"start {name}" for name in self._session.state.model.variables]
        if names != [box.description for box in self._boxes]:
            self._boxes = list(map(NumberBox, names))
            self.children = self._boxes + self._buttons
        for box, value in zip(self._boxes, start, strict=True):
            box.show(value)


# The picture


def script(entry: str) -> str:
    """A module of js/ and all that it imports, as the one text that a widget can load.

    They then share one scope, so no two of them may use the same name at their top level.
    """
    texts: dict[str, str] = {}

    def add(name: str) -> None:
        text = (_HERE / "js" / name).read_text(encoding="utf-8")
        for needed in _IMPORT.findall(text):
            add(needed)
        texts.setdefault(name, _IMPORT.sub("", text))

    add(entry)
    return "\n".join(texts.values())


class Wire(widgets.Widget):
    """Carries a `picture` to a canvas, and messages both ways. See js/gestures.js.

    The canvas cannot do that itself. If a busy page takes over two seconds to load its script,
    anywidget drops every message to it from then on.
    """

    picture = traitlets.Bytes().tag(sync=True)
    address = traitlets.Any(None).tag(sync=True)  # of its place in the notebook. See storage.py.

    def __init__(self, session: Session, typed: Callable[[int], float]) -> None:
        super().__init__(picture=session.picture)
        self._session, self._typed = session, typed
        session.on("picture", partial(setattr, self, "picture"))
        self.on_msg(self._answer)

    def _answer(self, _wire: "Wire", message: dict[str, Any], _buffers: Any) -> None:
        """Answer the canvas, which sends nothing more until it has the answer."""
        try:
            self._session.answer(message, self._typed)
        finally:
            self.send({"done": True, "wanted": self._session.background.is_paused})


class Canvas(anywidget.AnyWidget):
    """Paints what comes down a wire, and sends back what the user does."""

    _esm = script("widget.js")
    _css = (_HERE / "canvas.css").read_text(encoding="utf-8")
    wire = traitlets.Instance(Wire).tag(sync=True, **widgets.widget_serialization)


class Status(widgets.HTML):
    """The place for the words. They travel with the picture, as a second message would delay it."""

    def __init__(self, session: Session) -> None:
        self._session = session
        super().__init__()
        self.add_class("pp-status")

    @property
    def value(self) -> str:
        """For Python to read. It is never sent."""
        words = self._session.words
        return "".join(f"<div>{escape(line)}</div>" for line in words["problems"] + words["facts"])


# The controls that unfold under More


class Controls(widgets.VBox):
    """Each control asks the session for a change, and `_follow` shows what came of it."""

    def __init__(self, session: Session, wire: Wire) -> None:
        self._session, self._wire, self._following, self._shown = session, wire, False, ""
        self._code = widgets.HTML().add_class("pp-code")
        makers = self._draw, self._beside, self._axes, self._orbits, self._model, self._save
        super().__init__([*(make() for make in makers), self._code])
        self.add_class("pp-more")
        session.on("settings", self._follow)
        session.on("change", lambda: setattr(self._code, "value", ""))
        self._follow(afresh=True)

    def _draw(self) -> widgets.Box:
        self._layers = {name: _checkbox(layer.label) for name, layer in LAYERS.items()}
        for name, box in self._layers.items():
            self._on(box, State.with_layer, name)
        self._levels = widgets.Text(
            description="level curves of", placeholder="x^2 + y^2", continuous_update=False, **_SNUG
        )
        self._on(self._levels, State.with_levels)
        return _section("Draw", *self._layers.values(), self._levels)

    def _beside(self) -> widgets.Box:
        self._panel = _menu("panel")
        self._on(self._panel, lambda state, panel: state.with_panel(panel or None))
        return _section("Beside", self._panel)

    def _axes(self) -> widgets.Box:
        self._variables = [_menu("across"), _menu("up")]
        self._logs = [_checkbox("log across"), _checkbox("log up")]
        self._limits = [NumberBox(words, width=140) for words in ("left", "right", "bottom", "top")]
        for k, axis in enumerate("xy"):
            self._on(self._variables[k], State.with_variable, k)
            self._on(self._logs[k], State.with_log_axis, axis)
        for box in self._limits:
            self._on(box, self._with_limits)
        change, wheel = self._session.change, "Or Ctrl and the wheel"
        buttons = [
            button("Zoom in", wheel, partial(change, State.with_zoom, _ZOOM)),
            button("Zoom out", wheel, partial(change, State.with_zoom, 1 / _ZOOM)),
            button("Fit", "Fit the axes to the orbits", partial(change, State.with_fitted_axes)),
        ]
        return _section("Axes", *self._variables, *buttons, *self._logs, _row(self._limits))

    def _orbits(self) -> widgets.Box:
        session, self._until = self._session, NumberBox("until")
        self._on(self._until, lambda state, _: state.with_until(self._until.read()))

        def choose_next() -> None:
            session.choose(session.state.chosen + 1)

        def remove() -> None:
            session.change(State.without_start, session.state.chosen)

        return _section(
            "Orbits",
            self._until,
            button("Next orbit", "Choose the next orbit", choose_next),
            button("Remove orbit", "Remove the chosen orbit", remove),
        )

    def _model(self) -> widgets.Box:
        self._equations = widgets.Textarea(description="equations", rows=3, **_SNUG)
        self._nonnegative = _checkbox("populations, never negative")
        apply = button(
            "Apply",
            "Use these equations. A line such as K = 5 sets a value.",
            lambda: self._session.edit(self._equations.value, self._nonnegative.value),
        )
        self._editor = _section("Model", self._equations, apply, self._nonnegative)
        return self._editor

    def _save(self) -> widgets.Box:
        files = []
        for kind in _TYPES:
            tooltip = "Download the orbits" if kind == "csv" else "Download the picture"
            files.append(button(kind.upper(), tooltip, partial(self._download, kind)))
        return _section("Save", *files, button("Python", "The call for this state", self._copy))

    def _on(self, control: widgets.ValueWidget, change: Callable[..., State], *first: Any) -> None:
        """Make a control change the state. Its new value is the change's last argument."""

        def changed(event: Any) -> None:
            if not self._following:
                self._session.change(change, *first, event.new)

        control.observe(changed, "value")

    def _follow(self, afresh: bool) -> None:
        """Show the state's settings, and only those that its model can have.

        Equations that are being typed stay, unless the model has changed or `afresh` is set.
        """
        state, self._following = self._session.state, True
        model, frame, names = state.model, state.frame, state.model.variables
        for name, box in self._layers.items():
            box.value = name in state.layers.names
            _reveal(box, LAYERS[name].needs.suits(model))
        self._levels.value = state.layers.levels[0].formula if state.layers.levels else ""
        _reveal(self._levels, TWO_VARIABLES.suits(model))
        _offer(self._panel, _panel_options(state), state.panel or "")
        for menu, i in zip(self._variables, (frame.shown[0], frame.shown[-1]), strict=True):
            _offer(menu, [(name, name) for name in names], names[i])
            _reveal(menu, len(names) > 2)
        for box, value in zip(self._limits, frame.x.limits + frame.y.limits, strict=True):
            box.show(value)
        self._logs[0].value, self._logs[1].value = frame.x.log, frame.y.log
        _reveal(self._logs[1], len(names) > 1)
        self._until.show(frame.times[-1])
        if (text := as_text(model, state.scales, state.typed)) != self._shown or afresh:
            self._equations.value = self._shown = text
            self._equations.rows = text.count("\n") + 2
            self._nonnegative.value = model.nonnegative
        _reveal(self._editor, not isinstance(state.source, Events))
        self._following = False

    def _with_limits(self, state: State, _text: str) -> State:
        left, right, bottom, top = (box.read() for box in self._limits)
        if left >= right or bottom >= top:
            raise ModelError(
                "The left limit must be below the right, and the bottom below the top."
            )
        return state.with_frame(xlim=(left, right), ylim=(bottom, top))

    def _download(self, kind: str) -> None:
        session, file = self._session, io.BytesIO()
        with session.refusing():
            if kind == "csv":
                file.write(orbit_csv(session.state, session.scene))
            else:
                session.finish()
                caption = session.state.caption
                about = {"Subject" if kind == "pdf" else "Description": "\n".join(caption)}
                figure = draw_scene(session.scene, caption)
                figure.savefig(file, format=kind, dpi=200, metadata=about)
            name = "orbits.csv" if kind == "csv" else f"phase-plane.{kind}"
            self._wire.send({"file": name, "type": _TYPES[kind]}, [file.getvalue()])

    def _copy(self) -> None:
        code = python_call(self._session.state)
        self._code.value = f"<pre>{escape(code)}</pre>"
        self._wire.send({"copy": code})


def _panel_options(state: State) -> list[tuple[str, Any]]:
    """The words and the argument for each panel that the model can have."""
    suitable = {name: kind for name, kind in PANELS.items() if kind.needs.suits(state.model)}
    plain = [(kind.label, name) for name, kind in suitable.items() if not kind.along_slider]
    along = [
        (f"{kind.label} along {parameter}", (name, parameter))
        for name, kind in suitable.items()
        if kind.along_slider
        for parameter in state.scales
    ]
    return [*plain, *along, ("nothing", "")]


# Small parts


def button(text: str, tooltip: str, action: Callable[[], Any]) -> widgets.Button:
    """A button that does something."""
    made = widgets.Button(description=text, tooltip=tooltip, layout={"width": "auto"})
    made.on_click(lambda _: action())
    return made


class NumberBox(widgets.Text):
    """A box whose text Python reads. A browser's own box for numbers would make 12 of 1,2."""

    value: str

    def __init__(self, description: str, width: int = 150) -> None:
        layout = {"width": f"{width}px"}
        super().__init__(description=description, continuous_update=False, layout=layout, **_SNUG)
        self._shown = "", 0.0  # the last text that `show` wrote, and the number behind it

    def read(self) -> float:
        """Return the number, or raise a ModelError."""
        text, value = self._shown
        return value if self.value == text else typed_number(self.value, f'"{self.description}"')

    def show(self, value: float) -> None:
        """Write a number, unless it is the one that was typed. A very long one is shortened."""
        with suppress(ModelError):
            if self.value and self.read() == value:
                return
        self._shown = exactly(value) if len(exactly(value)) < 13 else f"{value:.6g}", value
        self.value = self._shown[0]


def _row(children: Sequence[widgets.Widget]) -> widgets.Box:
    """Widgets side by side, on as many lines as they need."""
    return widgets.Box(children, layout=_WRAPPING)


def _checkbox(description: str) -> widgets.Checkbox:
    return widgets.Checkbox(description=description, indent=False, layout={"width": "auto"})


def _menu(description: str) -> widgets.Dropdown:
    return widgets.Dropdown(description=description, layout={"width": "auto"}, **_SNUG)


def _section(title: str, *children: widgets.Widget) -> widgets.Box:
    return widgets.Box([widgets.Label(title), _row(children)]).add_class("pp-section")


def _reveal(widget: widgets.DOMWidget, shown: bool) -> None:
    widget.layout.display = None if shown else "none"


def _offer(menu: widgets.Dropdown, options: list[tuple[str, Any]], value: Any) -> None:
    if list(menu.options) != options:
        menu.options = options
    menu.value = value
