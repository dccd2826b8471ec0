"""Make the students' notebooks in exercises/ from the masters in solutions/, with nbgrader."""

import sys
from pathlib import Path

import jupytext
import nbformat
from nbformat import NotebookNode

from predprey_course._edits import exercise_digest
from predprey_course.classroom.handouts import without_solutions


def student_version(master: Path) -> NotebookNode:
    """The master without its solutions, hidden tests and mark schemes."""
    notebook = jupytext.read(master)
    notebook.metadata = {"kernelspec": notebook.metadata.kernelspec}
    notebook = without_solutions(notebook)
    notebook.cells = [cell for cell in notebook.cells if cell.source.strip()]
    for number, cell in enumerate(notebook.cells):
        cell.id = f"cell-{number}"
        cell.metadata.pop("lines_to_next_cell", None)
    notebook.metadata.predprey = {"set": master.stem, "untouched": exercise_digest(notebook)}
    return notebook


def generate(master: Path, target: Path) -> None:
    """Write the student version, unless someone has worked in the one that is there."""
    if target.exists() and not _untouched(target):
        sys.exit(
            f"{target.parent.name}/{target.name} has been edited, so it was left alone. "
            "Rename it to keep the work, and run this again."
        )
    nbformat.write(student_version(master), target)


def _untouched(path: Path) -> bool:
    try:
        notebook = nbformat.read(path, as_version=4)
    except (ValueError, nbformat.ValidationError):
        return False
    return notebook.metadata.get("predprey", {}).get("untouched") == exercise_digest(notebook)
