"""Rebuild a submission: the instructor's cells as they were handed out, and the student's work."""

import copy
import re
from collections import Counter, defaultdict
from dataclasses import dataclass, field, replace
from typing import Any

from nbformat import NotebookNode, v4
from nbgrader import utils

from .handouts import Template
from .identity import Identity, is_identity
from .master import grade_id
from .submission import Cell

ADDED = "added-"  # how the ids of the student's own cells begin


@dataclass
class Rebuilt:
    cells: list[NotebookNode] = field(default_factory=list)
    repairs: list[str] = field(default_factory=list)
    answered: set[str] = field(default_factory=set)  # these three hold cell ids
    lost: set[str] = field(default_factory=set)
    said_right: set[str] = field(default_factory=set)
    anchors: dict[str, str] = field(default_factory=dict)  # each added cell, and the one it is at


def recognizes(template: Template, cells: tuple[Cell, ...]) -> bool:
    """Whether a notebook holds any of the assignment's questions, checks or answers."""
    given = [c for c in template.cells if grade_id(c) not in ("", "closing", "setup", "summary")]
    texts = {" ".join(c.source.split()) for c in given if not utils.is_solution(c)} - {""}
    known = sum(" ".join(cell.source.split()) in texts for cell in cells)
    names = {grade_id(cell) for cell in given}
    known = max(known, sum(cell.grade_id in names for cell in cells))
    code = "\n".join(cell.source for cell in cells if cell.kind == "code")
    opened = set(re.findall(r"""= questions\(\s*["'](\w+)""", code))
    if opened and template.master.sets and opened.isdisjoint(template.master.sets.values()):
        return False  # two sets may give a question the same id
    answers = [grade_id(c) for c in given if utils.is_solution(c) and c.cell_type == "code"]
    defined = sum(_defines(code, name) for name in answers)
    return 2 * known > len(texts) or 2 * defined > len(answers)


def _defines(source: str, name: str) -> bool:
    return bool(re.search(rf"^(def )?{re.escape(name)} *[=(]", source, re.MULTILINE))


def rebuild(template: Template, cells: tuple[Cell, ...], identity: Identity) -> Rebuilt:
    """Every cell that the student wrote stays, after the same cell of the hand-out as before."""
    slots = template.cells
    faults: dict[str, list[str]] = defaultdict(list)
    places, dropped = _match(template, cells, faults)
    owners = {place: slot for slot, place in places.items()}
    extras, anchor = defaultdict(list), -1
    for place, cell in enumerate(cells):
        anchor = owners.get(place, anchor)
        if place not in owners and place not in dropped and cell.source.strip():
            extras[anchor].append(cell)

    result, waiting = Rebuilt(), [(cell, "") for cell in extras[-1]]

    def put_down() -> None:
        for cell, at in waiting:
            result.cells.append(_own_cell(cell, f"{ADDED}{len(result.anchors)}"))
            result.anchors[result.cells[-1].id] = at
        waiting.clear()

    for slot, original in enumerate(slots):
        new, theirs = copy.deepcopy(original), cells[places[slot]] if slot in places else None
        name = grade_id(new)
        if is_identity(new):
            new.source = identity.cell().source
            rest = re.sub(_IDENTITY_LINES, "", theirs.source) if theirs else ""
            waiting += [(Cell("code", rest.strip()), new.id)] if rest.strip() else []
        elif not theirs:
            if name and new.id not in template.left_out:
                faults["restored the deleted"].append(name)
                result.lost.add(new.id)
        elif utils.is_solution(new) or not name:
            if theirs.source.strip() and not template.untouched(new, theirs.source):
                result.answered.add(new.id)
                new.source = theirs.source
                _attach(new, theirs)
            if name and theirs.kind != new.cell_type:
                faults["changed back the type of"].append(name)
        elif not template.untouched(new, theirs.source):
            faults["restored the edited"].append(name)
            waiting.append((_changed_part(theirs, new), new.id))  # it may hold an answer
        if theirs and theirs.said_right:
            result.said_right.add(new.id)
        if theirs or utils.is_solution(new) or utils.is_grade(new):
            put_down()
        result.cells.append(new)
        waiting += [(cell, new.id) for cell in extras[slot]]
    put_down()
    result.repairs = [f"{fault} {_listed(names)}" for fault, names in faults.items()]
    return result


_IDENTITY_LINES = re.compile(r"^(#|(student_id|assignment|variant) *=).*", re.MULTILINE)


def _listed(names: list[str]) -> str:
    if len(names) == 1:
        return f"cell {names[0]}"
    return f"cells {', '.join(names[:3])}" + (f" and {len(names) - 3} more" if names[3:] else "")


def _changed_part(theirs: Cell, original: NotebookNode) -> Cell:
    """What a student has added to a question's text. Code has to stay whole."""
    if original.cell_type == "code":
        return theirs
    given = {line.strip() for line in original.source.splitlines()} - {"", "$$"}
    lines = [line for line in theirs.source.splitlines() if line.strip() not in given]
    text = re.sub(r"\$\$\s*\$\$", "", "\n".join(lines)).strip()
    return replace(theirs, kind="markdown", source=text)


def _own_cell(cell: Cell, name: str) -> NotebookNode:
    make: Any = v4.new_code_cell if cell.kind == "code" else v4.new_markdown_cell
    new = make(cell.source, id=name)
    _attach(new, cell)
    return new


def _attach(new: NotebookNode, cell: Cell) -> None:
    if cell.attachments and new.cell_type == "markdown":
        new.attachments = cell.attachments


def _match(
    template: Template, cells: tuple[Cell, ...], faults: dict[str, list[str]]
) -> tuple[dict[int, int], set[int]]:
    """Where each cell of the hand-out is in the submission, and which cells are mere copies."""
    slots = template.cells
    keys = [(grade_id(slot), slot.id, " ".join(slot.source.split())) for slot in slots]
    counts = Counter(key for three in keys for key in three)
    known = {key: k for k, three in enumerate(keys) for key in three if key and counts[key] == 1}
    identity = next(k for k, slot in enumerate(slots) if is_identity(slot))
    claims = defaultdict(list)
    for place, cell in enumerate(cells):
        signs = (cell.grade_id, cell.id, " ".join(cell.source.split()))
        if re.search("^student_id *=", cell.source, re.MULTILINE):
            claims[identity].append(place)
        elif found := [known[sign] for sign in signs if sign in known]:
            claims[found[0]].append(place)

    places, dropped = {}, set()
    for k, rivals in claims.items():
        untouched = [p for p in rivals if template.untouched(slots[k], cells[p].source)]
        changed = [p for p in rivals if p not in untouched]
        places[k] = (changed + untouched if utils.is_solution(slots[k]) else untouched + changed)[0]
        dropped |= {*untouched, *(rivals if k == identity else [])} - {places[k]}
        if len(rivals) > 1 and grade_id(slots[k]):
            faults["ran in order the copies of"].append(grade_id(slots[k]))

    for k, slot in enumerate(slots):
        if k in places or not utils.is_solution(slot):
            continue
        taken = dropped | set(places.values())
        start = next((places[j] for j in reversed(range(k)) if j in places), -1)
        end = min((place for place in places.values() if place > start), default=len(cells))
        near = [
            p for p in range(start + 1, end) if p not in taken and cells[p].kind == slot.cell_type
        ]
        if slot.cell_type == "code" and grade_id(slot).isidentifier():
            near = [p for p in near if _defines(cells[p].source, grade_id(slot))] or near[-1:]
        if near:
            places[k] = near[0]
            faults["found by position the unmarked"].append(grade_id(slot))
    return places, dropped
