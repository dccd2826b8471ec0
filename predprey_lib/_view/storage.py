"""Keep what a student changed in an explorer, in the metadata of the cell that made it.

js/storage.js writes it there. JupyterLab sends a cell's metadata along with its code, so it is at
hand when the cell runs again. Programs that run notebooks send none, and see only the code.
"""

import hashlib
import io
import tokenize
from collections import Counter
from collections.abc import Mapping
from contextlib import suppress
from typing import Any, NamedTuple

from IPython.core.getipython import get_ipython

from ..errors import ModelError
from .changes import MAX_ADDED
from .editing import exactly
from .framing import Request
from .state import DAMAGED, VERSION, State, read_state, write_state

KEY = "predprey_explorers"  # in a cell's metadata
_BY_NAME = ("params", "sliders")  # of these, only the entries that differ are stored
_SHAPES = {"model": dict, "params": dict, "sliders": dict, "starts": list}  # of what is merged
_SETTINGS = {  # the parts that are replaced whole, and their names in a sentence
    "layers": "layers",
    "levels": "level curves",
    "axes": "axes",
    "until": "run length",
    "panel": "panel",
}
_NEWER = object()  # stands for changes in a format that this release does not know

Changes = dict[str, Any]  # the parts of a state that differ "now", and what the code's one "was"


class Slot(NamedTuple):
    """Which explorer: the open notebook, the cell, its code's digest, and its place in the cell."""

    session: str  # a copy of a notebook has the same cells, and may be given the same kernel
    cell: str
    code: str
    place: str


_made: Counter[str] = Counter()  # explorers, by the request to run a cell
_latest: dict[Slot, Changes] = {}  # which the metadata may lag behind


class Storage:
    """One explorer's changes. Outside a notebook's cell there are none, and no `slot`."""

    def __init__(self, first: State, request: Request) -> None:
        self._first, self._written = first, write_state(first)
        self._last, self._asked = self._written, _asked(self._written, request)
        self.slot, self._found = _claim_slot()
        self.changes: Changes | None = None  # None leaves the metadata as it is

    def address(self, widget: str) -> dict[str, Any] | None:
        """Where the browser is to write the changes, and the id of the widget above the still."""
        known = {"key": KEY, "version": VERSION, "widget": widget}
        return self.slot and known | self.slot._asdict()

    def restore(self) -> tuple[State, str]:
        """The state to open with, and what to say about it.

        What does not fit stays stored until the next change, in case the code is put right.
        """
        if not self._found:
            return self._first, ""
        try:
            data, notes = _merged(self._written, self._found, self._first, self._asked)
            state = read_state(data, self._first.subject.layers.table)
        except ModelError as error:
            return self._first, f"Your earlier changes could not be brought back. {error}"
        self.changes, self._last = self._found, write_state(state)
        listed = "; ".join(_departures(self._written, self._last))
        back = f"Your changes are back{listed and ', with '}{listed}. Reset undoes them."
        return state, " ".join([back, *notes])

    def remember(self, state: State, by_code: Mapping[str, float]) -> None:
        """Note how a state differs from the one that the code gives.

        The values that Python gave to sliders are left out, or a program would not run alike twice.
        """
        if self.slot:
            data = write_state(state)
            for name in [n for n, value in by_code.items() if data["params"].get(n) == value]:
                for part in _BY_NAME:
                    data[part][name] = self._last[part].get(name, data[part][name])
            changes = _differences(self._written, data, self._first)
            if asked := {
                part: v for part, v in self._asked.items() if part in changes.get("now", ())
            }:
                changes["asked"] = asked
            if state.subject.source.variables != self._first.subject.source.variables:
                changes["other_variables"] = True
            self.changes, self._last, _latest[self.slot] = changes, data, changes


def _claim_slot() -> tuple[Slot | None, Any]:
    """The next slot of the cell that is running, and whatever is stored for it."""
    match getattr(get_ipython(), "parent_header", None):
        case {
            "header": {"msg_id": str(request), "session": str(session)},
            "metadata": {"cellId": str(cell)} as metadata,
            "content": {"code": str(code)},
        }:
            slot = Slot(session, cell, _digest(code), str(_made[request]))
            _made[request] += 1
        case _:
            return None, None
    match metadata.get(KEY):
        case {"version": 1, "code": slot.code, "explorers": dict(explorers)}:
            return slot, _latest.get(slot, explorers.get(slot.place))
        case {"version": int(version)} if version > VERSION:
            return slot, _latest.get(slot, _NEWER)
    return slot, _latest.get(slot)


def _digest(code: str) -> str:
    """Tells one cell's code from another. A comment or a blank line makes no difference."""
    lines = code.split("\n")
    with suppress(tokenize.TokenError, SyntaxError, ValueError):  # a magic need not be Python
        for kind, _, (row, column), _, _ in tokenize.generate_tokens(io.StringIO(code).readline):
            if kind == tokenize.COMMENT:
                lines[row - 1] = lines[row - 1][:column]
    bare = "\n".join(filter(None, map(str.rstrip, lines))).strip()
    return hashlib.sha256(bare.encode(errors="replace")).hexdigest()[:16]


def _asked(first: dict[str, Any], request: Request) -> dict[str, Any]:
    """The code's settings, less what was fitted to the model and so moves with each value."""
    axes, panel = first["axes"], first["panel"]
    limits = [None if wish is None else axes["limits"][k] for k, wish in enumerate(request[:2])]
    return {part: first[part] for part in _SETTINGS} | {
        "axes": [limits, axes["scales"], axes["variables"]],
        "until": None if request.until is None else first["until"],
        "panel": panel and [panel["name"], panel["parameter"]],
    }


def _departures(first: dict[str, Any], state: dict[str, Any]) -> list[str]:
    """Where the model on show is not the code's. With More folded, nothing else may tell."""
    lines, given = state["model"].get("lines"), first["params"]
    return (lines if lines != first["model"].get("lines") else []) + [
        f"{name} = {exactly(value)}"
        + (f" (the code has {exactly(given[name])})" if name in given else "")
        for name, value in state["params"].items()
        if given.get(name) != value
    ]


def _differences(first: dict[str, Any], state: dict[str, Any], given: State) -> Changes:
    now = {part: state[part] for part in first if first[part] != state[part]}
    was = {part: first[part] for part in _SHAPES if part in now}
    if "model" in was:
        was["model"] = {key: first["model"].get(key) for key in ("lines", "nonnegative")}
    for part in was.keys() & _BY_NAME:
        was[part], now[part] = (
            {name: value for name, value in one[part].items() if other[part].get(name) != value}
            for one, other in ((first, state), (state, first))
        )
    return now and {"variables": list(given.subject.source.variables), "was": was, "now": now}


def _merged(
    first: dict[str, Any], changes: Any, given: State, asked: dict[str, Any]
) -> tuple[dict[str, Any], list[str]]:
    """Make the changes again. Where an earlier cell has since changed the same part, that wins."""
    match changes:
        case {"variables": variables, "was": dict(was), "now": dict(now)} if _is_sound(changes):
            if variables != list(given.subject.source.variables):
                raise ModelError("They were made to a model with other variables.")
        case _ if changes is _NEWER:
            raise ModelError("A newer release of the course saved them. Upgrade to see them.")
        case _:
            raise ModelError(DAMAGED)
    data, notes = first | now, []
    if "model" in now and was.get("model", {}).get("lines") != first["model"].get("lines"):
        lines = "; ".join(map(str, now["model"].get("lines", [])))
        notes.append(f"The model in the code has changed, and replaces your {lines}.")
        if changes.get("other_variables"):  # the starts and the axes were those of the edited model
            now = {part: now[part] for part in _BY_NAME if part in now}
            notes.append("It has other variables, so only your values are back.")
        data = first | now | {"model": first["model"]}
    elif (sign := first["model"].get("nonnegative")) != was.get("model", {}).get(
        "nonnegative", sign
    ):
        data["model"] = data["model"] | {"nonnegative": sign}
    for part, name in _SETTINGS.items():
        if part in now and changes.get("asked", {}).get(part, asked[part]) != asked[part]:
            data[part] = first[part]
            notes.append(f"The code has changed the {name}, which replaces your choice.")
    for part in _BY_NAME:
        old, new = was.get(part, {}), now.get(part, {})
        ours = {name: v for name, v in first[part].items() if name in new or name not in old}
        data[part] = ours | {n: v for n, v in new.items() if first[part].get(n) == old.get(n)}
    if data["model"] == first["model"]:
        data["params"] = {n: data["params"].get(n, v) for n, v in first["params"].items()}
        data["sliders"] = {n: v for n, v in data["sliders"].items() if n in first["params"]}
    notes += [
        f"The code now has {name} = {exactly(data['params'][name])}, which replaces your "
        f"{str(value).removesuffix('.0')}."
        for name, value in now.get("params", {}).items()
        if data["params"].get(name, value) != value
    ]
    if "starts" in now and (old := was.get("starts", [])) != first["starts"]:
        kept = [start for start in first["starts"] if start in now["starts"] or start not in old]
        data["starts"] = kept + [start for start in now["starts"] if start not in old + kept]
    if len(data["starts"]) > max(len(first["starts"]), len(was.get("starts", []))) + MAX_ADDED:
        raise ModelError("They have too many orbits.")
    if data["chosen"] not in range(len(data["starts"])):
        data["chosen"] = len(data["starts"]) - 1
    return data, notes


def _is_sound(changes: Changes) -> bool:
    """Whether the parts that are merged have their shapes. `read_state` checks the rest."""
    was, now = changes["was"], changes["now"]
    sound = isinstance(changes.get("asked", {}), dict) and all(
        isinstance(side.get(part, shape()), shape)
        for side in (was, now)
        for part, shape in _SHAPES.items()
    )
    return sound and isinstance(now.get("model", {}).get("lines", []), list)
