"""A process's temporary folder, whose scratch folder starts with the master's data files."""

import contextlib
import re
import shutil
import tempfile
from pathlib import Path

SCRATCH = "scratch"
_MARKS = re.compile(rb'BEGIN (SOLUTION|HIDDEN TESTS|MARK SCHEME)|"grade_id"')
_SEARCHED = 5_000_000  # bytes of a file


def make(files: Path | None) -> Path:
    """`files` is the master's folder, which has the master's name."""
    folder = Path(tempfile.mkdtemp(prefix="predprey-")).resolve()
    (folder / SCRATCH).mkdir()
    if files and files.is_dir():
        by_name = shutil.ignore_patterns(".*", "__pycache__", f"{files.name}.*", "*.ipynb")

        def left_out(place: str, names: list[str]) -> set[str]:
            return by_name(place, names) | {name for name in names if is_master(Path(place, name))}

        shutil.copytree(files, folder / SCRATCH, ignore=left_out, dirs_exist_ok=True)
    return folder


def is_master(path: Path) -> bool:
    """Whether a file holds nbgrader's marks, as a master's twin, backup or export does."""
    with contextlib.suppress(OSError), path.open("rb") as file:
        return bool(_MARKS.search(file.read(_SEARCHED)))
    return False


def remove(folder: Path) -> None:
    with contextlib.suppress(RecursionError):
        shutil.rmtree(folder, ignore_errors=True)
