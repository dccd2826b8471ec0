"""The course's notebooks and pages, wherever it is installed, and a student's own copy of them."""

import json
import os
import re
import subprocess
import sys
from pathlib import Path

from ._edits import holds_work
from ._errors import CourseError
from ._files import Ledger

_HERE = Path(__file__).resolve().parent
_COURSE = _HERE / "_course" if (_HERE / "_course").is_dir() else _HERE.parent
_LEDGER = ".predprey-copy.json"
_LINK = re.compile(rb"\]\(([\w./-]+)[#)]")


def folder(name: str) -> Path:
    """One of the course's folders: in the package if that came from a wheel, else beside it."""
    return _COURSE / name


def usual_target() -> Path:
    """The copy that the user is in, or else a folder of its own."""
    here = Path.cwd()
    copies = (place for place in (here, here.parent) if (place / _LEDGER).exists())
    return next(copies, Path("predprey-course"))


def copy_course(target: Path, solutions: bool) -> None:
    """Add what is new, and bring up to date only the files that nobody has changed."""
    if os.path.lexists(target) and not target.is_dir():
        raise CourseError(f"{target} is a file. Name a folder for your copy of the course.")
    if (target / _HERE.name / Path(__file__).name).exists():
        print(f"{target} is the course's own source, so nothing was copied.")
        return
    written, kept = 0, []
    with Ledger(target, target / _LEDGER) as ledger:
        for source in _for_students(solutions):
            name = source.relative_to(_COURSE)
            path, content = target / name, source.read_bytes()
            if not path.exists() or ledger.is_news(path, content):
                if not _worked_in(path, content) and ledger.offer(path, content):
                    written += 1
                else:
                    kept.append(name.as_posix())
    print(f"Your copy of the course is in {target.absolute()}. Files added or updated: {written}.")
    if kept:
        print(
            f"These hold your work, so they were left as they are: {', '.join(kept)}.\n"
            "To get the newest version of one, rename yours and run this again."
        )


def _worked_in(path: Path, content: bytes) -> bool:
    """Whether replacing a notebook would lose work that the ledger knows nothing of.

    A copy of a checkout begins with whatever the student had done there.
    """
    try:
        present = path.read_bytes()
        return present != content and holds_work(json.loads(present))
    except (OSError, ValueError, LookupError, TypeError, AttributeError):
        return False  # it is no notebook, and the ledger alone decides


def _for_students(solutions: bool) -> list[Path]:
    """The notebooks, the page on exercises, and whatever in docs/ their links lead to."""
    names = ["notebooks", "exercises", *(["solutions"] if solutions else [])]
    found = [path for name in names for path in sorted(folder(name).glob("*.ipynb"))]
    found.append(folder("docs") / "exercises.md")
    for source in found:  # which grows on the way
        for link in _LINK.findall(source.read_bytes()):
            page = Path(os.path.normpath(source.parent / link.decode()))
            if page.is_relative_to(folder("docs")) and page.is_file() and page not in found:
                found.append(page)
    return found


def open_lab(target: Path, arguments: list[str]) -> int:
    """Run JupyterLab on the first lesson, until the user stops it."""
    # Without -P, a student's own random.py would take the place of Python's.
    command = [sys.executable, "-P", "-m", "jupyterlab"]
    command.append("--LabApp.default_url=/lab/tree/notebooks/00_one_species.ipynb")
    if hasattr(os, "geteuid") and os.geteuid() == 0 and "--allow-root" not in arguments:
        command.append("--allow-root")
    os.chdir(target)
    if not any(one.startswith(("--notebook-dir", "--ServerApp.root_dir")) for one in arguments):
        command.append(f"--ServerApp.root_dir={Path.cwd()}")  # whatever the user's settings say
    os.environ["PATH"] = os.pathsep.join([str(Path(sys.executable).parent), os.getenv("PATH", "")])
    os.environ["JUPYTER_PREFER_ENV_PATH"] = "1"  # this kernel, not another one named python3
    sys.stdout.flush()
    if os.name != "nt":
        os.execv(sys.executable, command + arguments)
    return subprocess.call(command + arguments)
