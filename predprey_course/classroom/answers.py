"""Find what a student wrote for each question, in whichever cell they wrote it."""

import math
import re
from collections.abc import Callable, Iterator

from nbformat import NotebookNode
from nbgrader import utils

from .._files import digest
from .handouts import TEXT_STUB, Template
from .master import Part, grade_id
from .repair import ADDED, Rebuilt
from .runs import Piece

_POINTER = 80  # characters. A shorter answer may only say "see below".
_PHRASE, _SENTENCE = 4, 10  # words
_MAX_OUTPUT = 4000  # characters of one output
# Opening a hint, checking an answer again, or the points that students give their own words.
_NO_ANSWER = (
    r"[#\s]*(?:print\()?\w+\.((hint|rubric|show|summary)\([^()]*\)|check\(.(\w+).,\s*\3\))"
    r"[\s);]*(#.{,30})?"
)
_TEXT_IN_CODE = re.compile(r"(?:#.*\n?\s*)+|'{3}[^']*'{3}|\"{3}[^\"]*\"{3}|\".*\"|'.*'")
_OWN_MARK = r"\s*\w+\s*=\s*[\d.]+\s*"
_PROSE = re.compile(
    r"(?:\b[^\W\d_]++[,.;:]? ++){5}[^\W\d_]|[^\x00-\u2e7f]{12}"
)  # or without spaces


def written(
    template: Template, work: Rebuilt, keep: Callable[[str], str]
) -> dict[str, list[Piece]]:
    """Each part's answer, with what its cells showed. `keep` stores a picture."""
    master, found = template.master, {}
    handed_out = {line.strip() for cell in template.cells for line in cell.source.splitlines()}
    answer_cells = {cell for part in master.parts for cell in part.answers}
    own = [cell for cell in work.cells if cell.id in work.answered or cell.id.startswith(ADDED)]
    owners = _owners(template, work)

    def text(cell: NotebookNode) -> str:
        lines = cell.source.replace(TEXT_STUB, "").splitlines()
        lines = [line for line in lines if not re.fullmatch(_NO_ANSWER, line)]
        if cell.id not in answer_cells:
            new = [line for line in lines if line.strip() and line.strip() not in handed_out]
            if utils.is_solution(cell):
                lines = new = [line for line in new if not re.fullmatch(_OWN_MARK, line)]
            lines = lines if new else []
        return "\n".join(lines).strip("\n") if "".join(lines).strip() else ""

    texts = {cell.id: text(cell) for cell in own}
    own = [cell for cell in own if texts[cell.id]]
    words = {c.id: _words(c, texts[c.id], handed_out) for c in own}
    for part in master.parts:
        mine = [c for c in own if c.id in part.answers or owners[c.id] == part.cell]
        if part.by_hand:
            # The less there is in the right place, the less it takes for a cell to be shown too.
            size = sum(len(texts[c.id]) for c in mine)
            for cell in (c for c in own if c not in mine):
                outside, is_text = not owners[cell.id], cell.cell_type == "markdown"
                if cell.id in answer_cells:
                    enough = _SENTENCE if not (size or is_text) else math.inf
                elif not size and (outside or is_text):
                    enough = 1 if is_text else _PHRASE
                else:
                    enough = _SENTENCE if outside or size < _POINTER else math.inf
                mine += [cell] * (words[cell.id] >= enough)
        found[part.cell] = [piece for c in mine for piece in _pieces(c, texts[c.id], part, keep)]
    return found


def figures(
    template: Template, work: Rebuilt, part: Part, keep: Callable[[str], str]
) -> list[Piece]:
    """What the question's own cells drew for this student."""
    section = template.master.sections[part.cell]
    given = [c for c in work.cells if c.id in section and c.id not in work.answered]
    shown = (piece for cell in given if grade_id(cell) != part.cell for piece in _shown(cell, keep))
    return [piece for piece in shown if piece.kind == "picture"]


def answer_id(pieces: list[Piece]) -> str:
    """Equal for two answers that differ only in spacing that means nothing."""
    kept: list[object] = []
    for piece in pieces:
        if piece.kind == "markdown":
            kept += [piece.text.split(), sorted(piece.pictures.values())]
        elif piece.kind == "code":
            kept += [line.rstrip() for line in piece.text.splitlines() if line.strip()]
    return digest(ascii(kept).encode())


def _owners(template: Template, work: Rebuilt) -> dict[str, str]:
    """For each cell, the part in whose section it is, or "". An added cell is where it was put."""
    sections = {cell: part for part, cells in template.master.sections.items() for cell in cells}
    return {cell.id: sections.get(work.anchors.get(cell.id, cell.id), "") for cell in work.cells}


def _words(cell: NotebookNode, text: str, handed_out: set[str]) -> int:
    """How many words of their own a cell has. Of code, the longest comment or text counts."""
    text = "\n".join(line for line in text.splitlines() if line.strip() not in handed_out)
    is_text = cell.cell_type == "markdown" or _is_prose_as_code(text)
    passages = [text] if is_text else _TEXT_IN_CODE.findall(text)
    counts = (len(re.findall(r"[^\x00-\u2e7f]|[^\W\d_]{2,}", passage)) for passage in passages)
    return max(counts, default=0) + _SENTENCE * bool(cell.get("attachments"))


def is_elsewhere(part: Part, work: Rebuilt) -> bool:
    """Whether some cell of the student's gives a value to a part's name, or cites its number."""
    name, number = re.escape(part.name), re.match(r"\d+(?=\.)", part.title)
    signs = [rf"^(def {name}\(|{name} *= *[^.\s])"]
    signs += [rf"\b(q|question|answer) ?{number[0]}\b"] if number else []
    own = (c for c in work.cells if c.id in work.answered or c.id.startswith(ADDED))
    return any(
        re.search("|".join(signs), cell.source, re.MULTILINE | re.IGNORECASE) for cell in own
    )


def _is_prose_as_code(text: str) -> bool:
    """Sentences in a code cell: bare, in comments or in quotes, and with no code around them."""
    lines = [line for line in text.splitlines() if line.strip()]
    code = re.compile(r"\s+\S|(def|for|if|import|from|while) .*|[\w., ]+(=\s*[^\s\"']|\()")
    return bool(_PROSE.search(text)) and not any(code.match(line) for line in lines)


def _pieces(
    cell: NotebookNode, text: str, part: Part, keep: Callable[[str], str]
) -> Iterator[Piece]:
    if cell.cell_type == "markdown":
        pasted = cell.get("attachments", {}).items()
        yield Piece("markdown", text, {k: keep(v) for k, data in pasted for v in data.values()})
    elif part.by_hand and cell.id not in part.answers and _is_prose_as_code(text):
        yield Piece("markdown", re.sub(r"(?m)^# ?", "", text))
    else:
        yield Piece("code", text)
        yield from _shown(cell, keep)


def _shown(cell: NotebookNode, keep: Callable[[str], str]) -> Iterator[Piece]:
    for output in cell.get("outputs", []):
        if "data" in output:
            yield Piece("picture", keep(output.data["image/png"]))
        elif text := output.get("text") or output.get("evalue"):
            yield Piece("output", text[:_MAX_OUTPUT] + "…" * (len(text) > _MAX_OUTPUT))
