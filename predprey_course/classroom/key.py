"""The instructor's key: each student's numbers, and the right answers for them."""

import copy
import re
from pathlib import Path
from typing import Any

from nbgrader import utils

from .. import sets
from .._errors import CourseError
from ..checks.functions import Function
from .marking import Marking
from .master import Check, Master, Part, count, grade_id
from .repair import Rebuilt
from .sandbox.runner import Conditions, Runner, in_parallel
from .verdicts import RIGHT, WAITING, question

Values = dict[str, Any]


def try_master(
    master: Master,
    variants: set[int | None],
    seconds: float,
    megabytes: float,
    files: Path,
    hidden: tuple[Path, ...] = (),
) -> dict[int | None, Values]:
    """Run a master with each variant, refuse it if it fails, and return the values it ends with."""
    conditions = Conditions(seconds, megabytes, files, hidden, unconfined=True)

    def attempt(variant: int | None) -> tuple[int | None, Values]:
        cells = copy.deepcopy(master.notebook.cells)
        for cell in cells:
            cell.source = re.sub(r"(?m)^variant = .*", f"{variant = }", cell.source)
        work = Rebuilt(cells, answered={cell.id for cell in cells if utils.is_solution(cell)})
        with Runner(conditions) as runner:
            outcomes = Marking(master, work, variant, runner).outcomes
            values = runner.ask("values", master.answer_names)
        for cell in cells:
            outcome = outcomes.get(grade_id(cell))
            errors = [out.evalue for out in cell.get("outputs", []) if "evalue" in out]
            if errors or (outcome and outcome.state not in (RIGHT, WAITING)):
                why = errors[0] if errors else outcome and outcome.message
                advice = "Run your master with that variant, to see why."
                if "PermissionError" in str(why):
                    advice = "It runs confined, as in grading: see docs/isolation.md."
                raise CourseError(
                    f"With {variant = }, the master itself fails in the cell "
                    f"{grade_id(cell) or repr(cell.source[:40])}: {why}\n"
                    f"{advice} Nothing was handed out."
                )
        return variant, values

    found: dict[int | None, Values] = {}
    runs = [*variants, *list(variants)[:1]]  # one of them twice
    for variant, values in in_parallel(attempt, runs, None, conditions.stop):
        first = found.setdefault(variant, values).get("numbers", {})
        if moved := [k for k, v in values.get("numbers", {}).items() if first.get(k) != v]:
            raise CourseError(
                f"Two runs of the master gave different values of {', '.join(moved)}, so a student "
                "would be graded with other numbers than they saw. Seed the generator, as in "
                "random.Random(variant). Nothing was handed out."
            )
    return found


def key_rows(
    master: Master, variants: dict[str, int | None], values: dict[int | None, Values]
) -> list[list[str | float]]:
    rows: list[list[str | float]] = [["id", "variant", "question", "points", "numbers", "answer"]]
    cells = {cell.id: cell for cell in master.notebook.cells}
    for student, variant in variants.items():
        found = values.get(variant, {})
        own = {k: v for k, v in found.get("numbers", {}).items() if k != "variant"}
        for part in master.parts:
            given = ", ".join(f"{name} = {value}" for name, value in own.items())
            answers = [
                found.get("answers", {}).get(grade_id(cells[cell]))
                or re.sub(r"(?m)^.*(BEGIN|END) SOLUTION.*\n?", "", cells[cell].source).strip()
                for cell in part.answers
            ]
            for check in part.checks[:1]:
                given = repr(question(check.set, check.question, variant)[1])
                answers = right_answer(check, variant) or answers
            answers += _rubric(master, part) if part.by_hand else []
            shown = "" if variant is None else variant
            rows.append([student, shown, part.name, part.points, given, "\n".join(answers)])
    return rows


def right_answer(check: Check, variant: int | None) -> list[str]:
    checker, given = question(check.set, check.question, variant)
    return [] if isinstance(checker, Function) else [_shown(checker.example(checker.right, given))]


def _rubric(master: Master, part: Part) -> list[str]:
    """What to look for in a written answer, if the question is one of the course's."""
    return [
        f"{count(points, 'point')}: {line}"
        for name in master.sets.values()
        for one in sets.load(name).questions
        if one.id == part.name
        for line, points in getattr(one.checker, "rubric", {}).items()
    ]


def _shown(value: Any) -> str:
    if isinstance(value, str):
        return value
    try:
        return f"{value:.6g}"
    except TypeError:
        return f"({', '.join(map(_shown, value))})"
