"""The widget that carries scenes to the browser, where the modules in js/ paint them."""

import json
import re
import zlib
from functools import lru_cache
from html import escape
from operator import attrgetter
from pathlib import Path
from typing import Any

import anywidget
import ipywidgets as widgets
import numpy as np
import traitlets

from .._numbers import Array, show, show_point
from .frame import Axis
from .marks import Mark, Panel
from .scene import Scene, Subject
from .ticks import ticks

_HERE = Path(__file__).parent
_IMPORT = re.compile(r'^import \{[^}]*\} from "\./(\w+\.js)";\n', re.MULTILINE)
_STEPS = 4096  # along an axis, so that rounding moves a point by a twentieth of a pixel at most
_BREAK = 2**20  # steps, which stand for a NaN
_LOOK = [name for name in Mark._fields if name not in ("points", "directions")]
_get_look = attrgetter(*_LOOK)
DORMANT = f'<style>{(_HERE / "dormant.css").read_text("utf-8")}</style><p class="pp-dormant"></p>'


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
    address = traitlets.Any(None).tag(sync=True)  # of its place in the notebook. See _storage.py.


class Canvas(anywidget.AnyWidget):
    """Paints what comes down a wire, and sends back what the user does."""

    _esm = script("widget.js")
    _css = (_HERE / "canvas.css").read_text(encoding="utf-8")
    wire = traitlets.Instance(Wire).tag(sync=True, **widgets.widget_serialization)


class Status(widgets.HTML):
    """The place for the words. They travel with the picture, as a second message would delay it."""

    value = traitlets.Unicode()  # for Python to read, and never sent

    def write(self, said: dict[str, list[str]]) -> None:
        lines = [*said["problems"], *said["facts"]]
        self.value = "".join(f"<div>{escape(line)}</div>" for line in lines)


def words(scene: Scene, note: str) -> dict[str, list[str]]:
    """What went wrong, and what the scene shows, as sentences."""
    facts = [fact[0].upper() + fact[1:] for fact in scene.facts]
    return {"problems": [*filter(None, [note, *scene.problems])], "facts": facts}


def picture(subject: Subject, scene: Scene, extras: dict[str, Any]) -> bytes:
    """Describe a scene and the extras in JSON, and pack that with all its coordinates.

    For each panel, those are every x, then every y, and then the angles of turned marks.
    """
    arrays: list[Array] = []
    frame, run = subject.frame, scene.runs.get(subject.chosen)
    with np.errstate(all="ignore"):
        x, y = frame.project(np.reshape(subject.starts, (-1, len(frame.ranges)))).T
        starts = np.clip([frame.x.shares(x), frame.y.shares(y)], -9, 9).T.tolist()
        described = ",".join(_describe(panel, arrays) for panel in scene.panels)
    orbit = "No orbits."
    if run:
        orbit = (
            f"Orbit {subject.chosen + 1} of {len(starts)} goes from {show_point(run.states[0])} "
            f"to {show_point(run.states[-1], 3)} by t = {show(run.t[-1])}."
        )
    line = len(frame.shown) == 1
    more = {"starts": starts, "chosen": subject.chosen, "orbit": orbit, "line": line, **extras}
    return _pack(f'{{"panels":[{described}],{json.dumps(more)[1:]}', np.concatenate(arrays))


def _pack(text: str, numbers: Array) -> bytes:
    """Deflate the text, a zero byte and the numbers. js/decode.js does the reverse.

    Chromium reads a quiet socket 1,000 bytes at a time, so size is delay. Along a smooth curve
    the second differences are tiny. With the sign folded into the lowest bit, and all the low
    bytes before all the higher ones, they deflate to about four bits each.
    """
    steps = np.zeros(len(numbers) + 2, "<i4")
    steps[2:] = np.where(np.abs(numbers) < 200, np.rint(numbers * _STEPS), _BREAK)
    bends = np.diff(steps, 2)
    folded = ((bends << 1) ^ (bends >> 31)).astype("<i4").view(np.uint8).reshape(-1, 4)
    return zlib.compress(text.encode() + b"\0" + folded.T[:3].tobytes(), 1)


def _describe(panel: Panel, arrays: list[Array]) -> str:
    marks = [mark for mark in panel.marks if len(mark.points)]
    everything = [*marks, *panel.tracks]
    x, y = np.concatenate([np.empty((2, 0)), *(mark.points.T for mark in everything)], axis=1)
    # Shares of the axes pack alike in any units. Far points come in along their own ray.
    x, y = panel.x.shares(x), panel.y.shares(y)
    far = np.maximum(np.abs(x), np.abs(y))
    if (far > 100).any():
        x, y = np.array([x, y]) / np.maximum(far / 100, 1)
    arrays += [x, y]
    for mark in marks:
        if mark.directions is not None:
            (x, y), (dx, dy) = mark.points.T, mark.directions.T
            arrays.append(np.arctan2(dy / panel.y.width(y), dx / panel.x.width(x)))
    axes = f'"x":{_axis(panel.x, panel.xlabel)},"y":{_axis(panel.y, panel.ylabel)}'
    drawn, tracks = (",".join(map(_mark, some)) for some in (marks, panel.tracks))
    return f'{{{axes},"marks":[{drawn}],"tracks":[{tracks}]}}'


def _mark(mark: Mark) -> str:
    return f'{{"count":{len(mark.points)},{_look(_get_look(mark), mark.directions is not None)}'


@lru_cache(maxsize=256)
def _look(values: tuple[Any, ...], turned: bool) -> str:
    return json.dumps(dict(zip(_LOOK, values, strict=True), turned=turned))[1:]


@lru_cache(maxsize=64)
def _axis(axis: Axis, label: str) -> str:
    placed = [(float(axis.shares(np.array(value))), text) for value, text in ticks(axis)]
    return json.dumps({"label": label, "ticks": placed, "ends": axis.ends, "log": axis.log})
