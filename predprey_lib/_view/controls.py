"""The explorer's less common controls, which are built when they are first unfolded."""

import io
from collections.abc import Callable, Sequence
from contextlib import suppress
from html import escape
from typing import TYPE_CHECKING, Any

import ipywidgets as widgets

from ..errors import ModelError
from ..events import Events, mean_field
from . import changes
from .editing import as_text, exactly, typed_number
from .export import caption, orbit_csv
from .layers import LAYERS, PLANE, checked_layers, suits
from .levels import Levels
from .panels import PANELS
from .scene import Subject

if TYPE_CHECKING:
    from ..explorer import Explorer

_SNUG = {"style": {"description_width": "initial"}}
_TYPES = {"png": "image/png", "svg": "image/svg+xml", "pdf": "application/pdf", "csv": "text/csv"}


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


def row(children: Sequence[widgets.Widget]) -> widgets.Box:
    """Widgets side by side, on as many lines as they need."""
    return widgets.Box(children, layout={"flex_flow": "row wrap"})


def _check(description: str) -> widgets.Checkbox:
    return widgets.Checkbox(description=description, indent=False, layout={"width": "auto"})


def _menu(description: str) -> widgets.Dropdown:
    return widgets.Dropdown(description=description, layout={"width": "auto"}, **_SNUG)


def _section(title: str, *children: widgets.Widget) -> widgets.Box:
    return widgets.Box([widgets.Label(title), row(children)]).add_class("pp-section")


class Controls(widgets.VBox):
    """Each control asks the explorer for a change, and `follow` shows what came of it."""

    def __init__(self, explorer: "Explorer") -> None:
        self._explorer, self._following, self._shown = explorer, False, ""
        self._layers = {name: _check(words) for name, (words, _) in LAYERS.items()}
        self._levels = widgets.Text(
            description="level curves of", placeholder="x^2 + y^2", continuous_update=False, **_SNUG
        )
        self._panel, self._until = _menu("panel"), NumberBox("until")
        self._variables = [_menu("across"), _menu("up")]
        self._limits = [NumberBox(words, width=140) for words in ("left", "right", "bottom", "top")]
        self._logs = [_check("log across"), _check("log up")]
        self._equations = widgets.Textarea(description="equations", rows=3, **_SNUG)
        self._nonnegative = _check("populations, never negative")
        self._code = widgets.HTML().add_class("pp-code")
        for name, box in self._layers.items():
            self._on(box, lambda subject, on, name=name: self._with_layer(subject, name, on))
        self._on(self._levels, self._with_levels)
        self._on(
            self._panel,
            lambda subject, panel: changes.beside(subject, panel or None, explorer._spans),
        )
        self._on(self._until, lambda subject, _: changes.lasting(subject, self._until.read()))
        for k, menu in enumerate(self._variables):
            self._on(menu, lambda subject, name, k=k: self._showing(subject, k, name))
        for axis, box in zip("xy", self._logs, strict=True):
            self._on(box, lambda subject, on, axis=axis: self._scaled(subject, axis, on))
        for box in self._limits:
            self._on(box, self._limited)
        self._editor = _section(
            "Model",
            self._equations,
            button("Apply", "Use these equations. A line such as K = 5 sets a value.", self._apply),
            self._nonnegative,
        )
        super().__init__([*self._sections(), self._code])
        self.add_class("pp-more")

    def _sections(self) -> list[widgets.Box]:
        explorer, do = self._explorer, self._explorer._do
        view = [
            button("Zoom in", "Or Ctrl and the wheel", lambda: do(changes.zoomed, 1.5)),
            button("Zoom out", "Or Ctrl and the wheel", lambda: do(changes.zoomed, 1 / 1.5)),
            button(
                "Fit", "Fit the axes to the orbits", lambda: do(changes.fitted, explorer._spans)
            ),
        ]
        orbits = [
            button("Next orbit", "Choose the next orbit", lambda: explorer._choose(1)),
            button("Remove orbit", "Remove the chosen orbit", explorer._remove),
        ]
        files = [
            button(kind.upper(), f"Download the {what}", lambda kind=kind: self._download(kind))  # type: ignore[misc]
            for kind, what in zip(_TYPES, ["picture"] * 3 + ["orbits"], strict=True)
        ]
        return [
            _section("Draw", *self._layers.values(), self._levels),
            _section("Beside", self._panel),
            _section("Axes", *self._variables, *view, *self._logs, row(self._limits)),
            _section("Orbits", self._until, *orbits),
            self._editor,
            _section("Save", *files, button("Python", "The call for this state", self._show_code)),
        ]

    def follow(self, subject: Subject, afresh: bool = False) -> None:
        """Show a subject's settings, and only those that its model can have.

        Equations that are being typed stay, unless the model has changed or `afresh` is set.
        """
        model, frame, self._following = mean_field(subject.source), subject.frame, True
        names, spans = model.variables, self._explorer._spans
        for name, box in self._layers.items():
            box.value = name in subject.layers.names
            _reveal(box, suits(model, LAYERS[name][1]))
        self._levels.value = "".join(levels._formula for levels in subject.layers.levels[:1])
        _reveal(self._levels, suits(model, PLANE))
        options: list[tuple[str, Any]] = [
            (words, name)
            for name, (words, need) in PANELS.items()
            if suits(model, need) and name != "bifurcation"
        ]
        options += [(f"bifurcations along {name}", ("bifurcation", name)) for name in spans]
        _offer(self._panel, [*options, ("nothing", "")], changes.panel_of(subject) or "")
        for menu, i in zip(self._variables, frame.shown * 2, strict=False):
            _offer(menu, [(name, name) for name in names], names[i])
            _reveal(menu, len(names) > 2)
        for box, value in zip(self._limits, frame.x.limits + frame.y.limits, strict=True):
            box.show(value)
        self._logs[0].value, self._logs[1].value = frame.x.log, frame.y.log
        _reveal(self._logs[1], len(names) > 1)
        self._until.show(frame.times[-1])
        if (text := as_text(model, spans, self._explorer._typed)) != self._shown or afresh:
            self._equations.value = self._shown = text
            self._equations.rows = text.count("\n") + 2
            self._nonnegative.value = model.nonnegative
        _reveal(self._editor, not isinstance(subject.source, Events))
        self._following = False

    def forget(self) -> None:
        """Take away the Python call, which is out of date."""
        self._code.value = ""

    def _on(self, control: widgets.ValueWidget, change: Callable[..., Subject]) -> None:
        def changed(event: Any) -> None:
            if not self._following:
                self._explorer._do(change, event.new)

        control.observe(changed, "value")

    def _with_layer(self, subject: Subject, name: str, on: bool) -> Subject:
        names = tuple(other for other in subject.layers.names if other != name) + (name,) * on
        return subject._replace(layers=subject.layers._replace(names=names))

    def _with_levels(self, subject: Subject, formula: str) -> Subject:
        typed = [Levels(formula)] if formula.strip() else []
        levels = (
            checked_layers(mean_field(subject.source), typed).levels + subject.layers.levels[1:]
        )
        return subject._replace(layers=subject.layers._replace(levels=levels))

    def _showing(self, subject: Subject, k: int, name: str) -> Subject:
        request = changes.request_of(subject)
        pair = list(request.variables)
        pair[k], pair[1 - k] = name, pair[k] if name == pair[1 - k] else pair[1 - k]
        xlim, ylim = (
            limits if new == old else None
            for limits, new, old in zip(request[:2], pair, request.variables, strict=True)
        )
        request = request._replace(variables=pair, xlim=xlim, ylim=ylim)
        return changes.reframed(subject, request, self._explorer._spans)

    def _scaled(self, subject: Subject, axis: str, log: bool) -> Subject:
        changed = {f"{axis}lim": None, f"{axis}scale": "log" if log else "linear"}
        request = changes.request_of(subject)._replace(**changed)
        return changes.reframed(subject, request, self._explorer._spans)

    def _limited(self, subject: Subject, _text: str) -> Subject:
        left, right, bottom, top = (box.read() for box in self._limits)
        if left >= right or bottom >= top:
            raise ModelError(
                "The left limit must be below the right, and the bottom below the top."
            )
        request = changes.request_of(subject)._replace(xlim=(left, right), ylim=(bottom, top))
        return changes.reframed(subject, request, self._explorer._spans)

    def _apply(self) -> None:
        with self._explorer._refusing():
            self._explorer._edit(self._equations.value, self._nonnegative.value)

    def _download(self, kind: str) -> None:
        explorer, file = self._explorer, io.BytesIO()
        with explorer._refusing():
            if kind == "csv":
                file.write(orbit_csv(explorer.model, explorer.to_frame()))
            else:
                field = "Subject" if kind == "pdf" else "Description"
                about = {field: "\n".join(caption(explorer.model))}
                explorer.figure().savefig(file, format=kind, dpi=200, metadata=about)
            name = "orbits.csv" if kind == "csv" else f"phase-plane.{kind}"
            explorer._wire.send({"file": name, "type": _TYPES[kind]}, [file.getvalue()])

    def _show_code(self) -> None:
        self._code.value = f"<pre>{escape(code := self._explorer.code())}</pre>"
        self._explorer._wire.send({"copy": code})


def _reveal(widget: widgets.DOMWidget, shown: bool) -> None:
    widget.layout.display = None if shown else "none"


def _offer(menu: widgets.Dropdown, options: list[tuple[str, Any]], value: Any) -> None:
    if list(menu.options) != options:
        menu.options = options
    menu.value = value
