"""Read a student's notebook, however it was saved. Only its cells' text is taken from it."""

import contextlib
import json
import math
import re
from dataclasses import dataclass, field
from typing import Any

import charset_normalizer

from .master import Identity, read_identity

MAX_CELLS, MAX_SOURCE = 1000, 1_000_000
DAMAGED = "is a damaged notebook"
# What editors save. Any bytes are Latin-1, so one of these always fits.
_ENCODINGS = ["utf_8", "utf_16", "utf_16_le", "utf_16_be", "utf_32", "cp1252", "latin_1"]
_STRING_OR_LAST_COMMA = re.compile(r'("(?:[^"\\]++|\\.)*+"?)|,(?=\s*+[\]}])', re.DOTALL)


@dataclass(frozen=True)
class Cell:
    kind: str
    source: str
    id: str = ""
    grade_id: str = ""
    said_right: bool = False  # by the output that was saved with it
    attachments: dict[str, Any] = field(default_factory=dict)

    @property
    def says_whose(self) -> bool:
        return bool(re.search("^student_id *=", self.source, re.MULTILINE))


@dataclass(frozen=True)
class Submission:
    """If there is a `problem`, there are no cells. The identity may be known even so."""

    identity: Identity
    cells: tuple[Cell, ...] = ()
    problem: str = ""
    mended: bool = False  # Jupyter would not have opened it


def read_submission(content: bytes) -> Submission:
    if not content.strip():
        return Submission(Identity(), problem="is empty")
    if content.startswith(b"%PDF"):
        return Submission(Identity(), problem="is a PDF, and not a notebook")
    if content.startswith(b"PK"):  # a zip that was not opened, or a Word file
        return Submission(Identity(), problem="is not a notebook")
    try:
        notebook, mended = _parsed(content)
        cells = tuple(map(_cell, notebook["cells"]))
    except (ValueError, TypeError, KeyError, AttributeError, RecursionError):
        text = decoded(content)[:MAX_SOURCE]
        lines = re.findall(r'(?:student_id|assignment|variant) = .*?(?=\\n|",?\s*$|$)', text, re.M)
        identity = read_identity("\n".join(lines).replace('\\"', '"'))
        return Submission(identity, problem=_what_else(text))
    if len(cells) > MAX_CELLS or sum(len(cell.source) for cell in cells) > MAX_SOURCE:
        problem = f"has more than {MAX_CELLS:,} cells or {MAX_SOURCE:,} characters of text"
        return Submission(_identity(notebook, cells[:MAX_CELLS]), problem=problem)
    return Submission(_identity(notebook, cells), cells, mended=mended)


def decoded(content: bytes) -> str:
    """A file's text, in the encoding that all of it is valid in and that reads best at its start.

    Further on, code, formulas and pictures look like noise even when they are read right.
    """
    readings = charset_normalizer.from_bytes(
        content,
        cp_isolation=_ENCODINGS,
        steps=1,
        chunk_size=16,
        threshold=math.inf,
        preemptive_behaviour=False,
    )
    return str(readings.best())


def _parsed(content: bytes) -> tuple[Any, bool]:
    """The JSON, and whether it took undoing what a text editor or a paste does to it."""
    with contextlib.suppress(ValueError):
        return json.loads(content), False
    text = decoded(content)
    text = text[text.index("{") : text.rindex("}") + 1]
    return json.loads(_STRING_OR_LAST_COMMA.sub(r"\1", text), strict=False), True


def _what_else(text: str) -> str:
    if re.match(r"(?i)\W*<(!doctype|html)", text):
        return "is a web page, and not a notebook"
    return DAMAGED if re.search(r'"(cells|source)":', text) else "is not a notebook"


def _identity(notebook: dict[str, Any], cells: tuple[Cell, ...]) -> Identity:
    """From the cell that says it, or else from the notebook's metadata."""
    for cell in cells:
        if cell.says_whose:
            return read_identity(cell.source)
    kept = _within(notebook, "metadata", "predprey")
    kept = {"assignment": kept.get("set", "")} | kept  # the public exercises name only their set
    student, assignment = (json.dumps(kept.get(key, "")) for key in ("student", "assignment"))
    variant = kept.get("variant")
    return read_identity(f"student_id = {student}\nassignment = {assignment}\n{variant = }")


def _cell(cell: dict[str, Any]) -> Cell:
    pictures = {
        name: {kind: _text(data[kind]) for kind in ("image/png", "image/jpeg") if kind in data}
        for name, data in _within(cell, "attachments").items()
        if isinstance(data, dict)
    }
    return Cell(
        kind="code" if cell.get("cell_type") == "code" else "markdown",
        source=_text(cell.get("source")).replace("\r\n", "\n"),
        id=str(cell.get("id") or _within(cell, "metadata").get("id", "")),  # Colab's place for it
        grade_id=str(_within(cell, "metadata", "nbgrader").get("grade_id", "")),
        said_right=_says_right(cell.get("outputs")),
        attachments=pictures,
    )


def _says_right(outputs: Any) -> bool:
    with contextlib.suppress(TypeError):  # a fault in an output costs no answer
        return any(_text(_within(one).get("text")).startswith("Right.") for one in outputs)
    return False


def _within(value: Any, *keys: str) -> dict[str, Any]:
    for key in keys:
        value = value.get(key) if isinstance(value, dict) else None
    return value if isinstance(value, dict) else {}


def _text(value: Any) -> str:
    return "".join(value or "").encode(errors="replace").decode()
