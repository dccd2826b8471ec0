"""predprey grade on a made-up class of 120, beside nbgrader's own autograde."""

import contextlib
import itertools
import os
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import psutil
from nbgrader.api import Gradebook

from tools import made_up_class as made

LARGE, SMALL, COMPARED = 120, 12, 30
_PREDPREY = [sys.executable, "-m", "predprey_course"]
_GRADE = [*_PREDPREY, "grade", made.SET, "in", "--class", "class"]


def _measure(command: list[str], place: Path) -> tuple[float, float]:
    """The seconds that a command takes, and the peak MB of all its processes together (PSS)."""
    environment = os.environ | {"PATH": f"{Path(sys.executable).parent}:{os.environ['PATH']}"}
    quiet, peak, began = subprocess.DEVNULL, 0, time.perf_counter()
    process = subprocess.Popen(command, cwd=place, env=environment, stdout=quiet, stderr=quiet)
    while process.poll() is None:
        with contextlib.suppress(psutil.Error, subprocess.TimeoutExpired):
            root = psutil.Process(process.pid)
            family = [root, *root.children(recursive=True)]
            peak = max(peak, sum(one.memory_full_info().pss for one in family))
            process.wait(0.5)
    if process.returncode:
        raise RuntimeError(f"{command} failed in {place}")
    return time.perf_counter() - began, peak / 1e6


def _set_up(place: Path, size: int, faults: bool) -> dict[str, made.Kind]:
    ids = made.found(place / "class", size)
    _measure([*_PREDPREY, "assign", made.SET, "--class", "class", "--roster", "roster.csv"], place)
    sound, faulty = itertools.cycle(made.SOUND.values()), iter(made.FAULTY.values())
    kinds = {key: next(sound) for key in ids}
    kinds |= dict(zip(ids[3::5], faulty, strict=False)) if faults else {}
    made.hand_in(place / "class", place / "in", kinds)
    return kinds


def _rows(place: Path) -> list[dict[str, str]]:
    _measure([*_PREDPREY, "export", made.SET, "--class", "class"], place)
    return made.table(place / "class" / "export" / made.SET / "marks.csv")


def _with_faults_and_a_kill(place: Path) -> bool:
    kinds = _set_up(place, LARGE, faults=True)
    pipes = {"stdout": subprocess.DEVNULL, "stderr": subprocess.PIPE, "encoding": "latin-1"}
    with subprocess.Popen(_GRADE, cwd=place, **pipes) as grader:  # type: ignore[call-overload]
        any(" 50/" in line for line in grader.stderr)  # each state of the progress line
        grader.kill()
    done = [row for row in _rows(place) if "not graded yet" not in row["notes"]]
    took, _ = _measure(_GRADE, place)
    rows = _rows(place)
    wrong, lost = made.surprises(rows, kinds), [row for row in done if row not in rows]
    print(
        f"{LARGE} students, with {len(made.FAULTY)} faults, killed with {len(done)} rows settled "
        f"and resumed ({took:.0f} s): {len(wrong)} rows not as expected, {len(lost)} lost",
        *wrong,
    )
    return not wrong and not lost and 50 <= len(done) < LARGE


def _by_nbgrader(place: Path, kinds: dict[str, made.Kind]) -> tuple[float, float, bool]:
    """Its seconds and MB on the same uploads, and whether it gives the same marks."""
    course, name = place / "nbgrader", f"{made.SET}.ipynb"
    shutil.copytree(place / "class" / "source", course / "source")
    for key in kinds:
        (course / "submitted" / key / made.SET).mkdir(parents=True)
        shutil.copy(place / "in" / f"{key}.ipynb", course / "submitted" / key / made.SET / name)
    _measure([sys.executable, "-m", "nbgrader", "generate_assignment", made.SET], course)
    took, peak = _measure([sys.executable, "-m", "nbgrader", "autograde", made.SET], course)
    with Gradebook(f"sqlite:///{course}/gradebook.db") as book:
        same = all(book.find_submission(made.SET, k).score == v.total for k, v in kinds.items())
    return took, peak, same


def main() -> bool:
    with tempfile.TemporaryDirectory() as scratch:
        right = _with_faults_and_a_kill(Path(scratch, "faults"))
        seconds, megabytes = {}, {}
        for size in (SMALL, LARGE, COMPARED):
            kinds = _set_up(place := Path(scratch, str(size)), size, faults=False)
            seconds[size], megabytes[size] = took, peak = _measure(_GRADE, place)
            right &= not made.surprises(_rows(place), kinds)
            print(f"{size} sound submissions: {took:.1f} s, {peak:.0f} MB", flush=True)
        baseline, its_peak, agrees = _by_nbgrader(place, kinds)
    print(f"nbgrader autograde: {baseline:.0f} s, {its_peak:.0f} MB; the same marks: {agrees}")
    longer, larger = seconds[LARGE] / seconds[SMALL], megabytes[LARGE] / megabytes[SMALL]
    print(f"{baseline / took:.1f} times nbgrader's throughput, on {COMPARED} students")
    print(f"Ten times the students: {longer:.1f} times the time, and {larger:.2f} times the memory")
    return right and agrees and baseline >= 10 * took and longer < 12 and larger < 1.15
