"""The cell in which a notebook says whose it is.

It carries no nbgrader metadata, so nbgrader's own autograde leaves each student's variant in place.
"""

import contextlib
import json
import re
from dataclasses import dataclass

from nbformat import NotebookNode, v4

_FILLED = "# This notebook has one student's own numbers. Run this cell, and leave it as it is."
_BLANK = "# Type your student id between the quotes, and run this cell."


@dataclass(frozen=True)
class Identity:
    student: str = ""
    assignment: str = ""
    variant: int | None = None

    def cell(self) -> NotebookNode:
        lines = [
            _FILLED if self.student else _BLANK,
            f"student_id = {json.dumps(self.student, ensure_ascii=False)}",
            f"assignment = {json.dumps(self.assignment, ensure_ascii=False)}",
            f"variant = {self.variant}",
        ]
        locks = {"deletable": False, "editable": not self.student}
        return v4.new_code_cell("\n".join(lines), metadata=locks)


def is_identity(cell: NotebookNode) -> bool:
    starts = (re.search(f"^{name} *=", cell.source, re.M) for name in ("student_id", "assignment"))
    return cell.cell_type == "code" and "nbgrader" not in cell.metadata and all(starts)


def read_identity(source: str) -> Identity:
    """What some code says, however a student has typed it. It is never run."""
    values = []
    for name in ("student_id", "assignment", "variant"):
        found = re.search(rf"^{name} *= *(\"(?:[^\"\\\n]|\\.)*\"|[^#\n]*)", source, re.MULTILINE)
        text = found[1] if found else ""
        with contextlib.suppress(ValueError):
            text = json.loads(text) if text.startswith('"') else text.strip(" '“”‘’")
        values.append("".join(filter(str.isprintable, text)).strip()[:100])
    student, assignment, variant = values
    return Identity(student, assignment, int(variant) if re.fullmatch("[0-9]+", variant) else None)
