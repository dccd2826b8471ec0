"""The explorer's less common controls, which unfold under More."""

import io
from collections.abc import Callable
from functools import partial
from html import escape
from typing import Any

import ipywidgets as widgets

from ..errors import ModelError
from ..events import Events
from .editing import as_text
from .export import orbit_csv, python_call
from .figure import draw_scene
from .layers import LAYERS, TWO_VARIABLES
from .panels import PANELS
from .session import Session
from .state import State
from .widgets import SNUG, NumberBox, Wire, button, row

_TYPES = {"png": "image/png", "svg": "image/svg+xml", "pdf": "application/pdf", "csv": "text/csv"}
_ZOOM = 1.5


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
            description="level curves of", placeholder="x^2 + y^2", continuous_update=False, **SNUG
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
        return _section("Axes", *self._variables, *buttons, *self._logs, row(self._limits))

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
        self._equations = widgets.Textarea(description="equations", rows=3, **SNUG)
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


def _checkbox(description: str) -> widgets.Checkbox:
    return widgets.Checkbox(description=description, indent=False, layout={"width": "auto"})


def _menu(description: str) -> widgets.Dropdown:
    return widgets.Dropdown(description=description, layout={"width": "auto"}, **SNUG)


def _section(title: str, *children: widgets.Widget) -> widgets.Box:
    return widgets.Box([widgets.Label(title), row(children)]).add_class("pp-section")


def _reveal(widget: widgets.DOMWidget, shown: bool) -> None:
    widget.layout.display = None if shown else "none"


def _offer(menu: widgets.Dropdown, options: list[tuple[str, Any]], value: Any) -> None:
    if list(menu.options) != options:
        menu.options = options
    menu.value = value
