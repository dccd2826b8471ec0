"""Run an upload as a student's work: rebuild it, run it confined, and keep what came of it."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from importlib.metadata import version
from pathlib import Path

from .. import sets
from .._errors import CourseError
from .._files import digest
from . import answers as _answers
from .folder import ClassFolder
from .handouts import Template
from .identity import Identity
from .marking import Marking, Outcome
from .master import Part, grade_id
from .record import AllowUnconfined, Assignment
from .repair import Rebuilt, rebuild, recognizes
from .results import Result
from .runs import Answer, Run, Runs, conditions
from .sandbox.runner import Conditions, Runner, Stopped, in_parallel, why_unconfined
from .submission import Submission, read_submission
from .verdicts import BLANK, UNREADABLE, WAITING, WRONG, question

_OF_A_MASTER = re.compile(r"^\s*### BEGIN (SOLUTION|HIDDEN TESTS)", re.MULTILINE)


class Autograder:
    def __init__(self, home: ClassFolder, assignment: Assignment, template: Template) -> None:
        self._home, self._assignment, self._template = home, assignment, template
        self._master, self._runs = template.master, Runs(home.runs(assignment.name))
        self._blank = Run(conditions(home, assignment, self._master), version("predprey"))
        self._classmates = digest(repr(sorted(assignment.variants.items())).encode())

    def out_of_date(self, rows: Sequence[Result]) -> list[tuple[str, str]]:
        """Each student and upload that has to be run."""
        found = ((row.student.id, one) for row in rows for one in row.versions)
        todo = ((student, one.digest) for student, one in found if not self._is_current(one.run))
        return list(dict.fromkeys(todo))

    def _is_current(self, run: Run | None) -> bool:
        return (
            run is not None
            and (run.conditions, run.release) == (self._blank.conditions, self._blank.release)
            and run.classmates in ("", self._classmates)
        )

    def run_all(
        self, todo: Sequence[tuple[str, str]], limits: Conditions, jobs: int | None
    ) -> Iterator[str]:
        """Run each student's upload, and yield the student's id when the run has been saved."""

        def work(job: tuple[str, str]) -> tuple[str, str, Run]:
            return *job, self._run(*job, limits)

        done = in_parallel(work, todo, jobs, limits.stop)
        try:
            for student, upload, run in done:
                self._runs.save(student, upload, run)
                yield student
        finally:
            done.close()

    def read(self, student: str, upload: str) -> tuple[Run, Rebuilt | None]:
        """All that can be said of an upload without running it."""
        submission = read_submission(self._home.upload(self._assignment.name, upload).read_bytes())
        if problem := self._problem(submission):
            return replace(self._blank, problem=problem), None
        identity = Identity(student, self._assignment.name, self._variant(student))
        work = rebuild(self._template, submission.cells, identity)
        borrowed = self._borrowed(submission, identity)
        run = replace(self._blank, borrowed=borrowed, mended=submission.mended)
        return replace(run, repairs=work.repairs), work

    def answers(
        self, student: str, work: Rebuilt, outcomes: dict[str, Outcome], numbers: str = ""
    ) -> dict[str, Answer]:
        keep, found = self._runs.keep_picture, {}
        written = _answers.written(self._template, work, keep)
        everything = [piece for cells in written.values() for piece in cells]
        for part in self._master.parts:
            cells, outcome = written[part.cell], outcomes[part.cell]
            is_task = part.by_hand and not self._has_own_cell(part)
            if part.by_hand and not (cells or is_task):
                outcome = Outcome(BLANK, 0, "Not answered.")
            elif part.by_hand:
                outcome = Outcome(WAITING, None, "")
            found[part.cell] = Answer(
                _answers.answer_id(everything if is_task else cells),
                outcome.state,
                outcome.score,
                outcome.message,
                outcome.given,
                self._numbers(part, student, numbers),
                cells,
                _answers.figures(self._template, work, part, keep),
                part.by_hand,
            )
        return found

    def _run(self, student: str, upload: str, limits: Conditions) -> Run:
        run, work = self.read(student, upload)
        if not work:
            return run
        try:
            return self._marked(run, student, work, limits)
        except (Stopped, OSError, CourseError):
            raise
        except Exception as error:  # one notebook must never stop the batch
            unknown = {part.cell: Outcome(WAITING, None, "") for part in self._master.parts}
            doubt = f"grading it failed with {type(error).__name__}: {error}"[:300]
            return replace(run, answers=self.answers(student, work, unknown), doubts=[doubt])

    def _marked(self, run: Run, student: str, work: Rebuilt, limits: Conditions) -> Run:
        master, numbers = self._master, {}
        with Runner(limits) as runner:
            marking = Marking(master, work, self._variant(student), runner)
            if master.varies and not master.sets:
                numbers = runner.ask("values", []).get("numbers", {})
        own = ", ".join(f"{name} = {value}" for name, value in numbers.items() if name != "variant")
        answers = self.answers(student, work, marking.outcomes, own)
        doubts = [*marking.doubts, *self._doubts(work, marking, answers)]
        compared = sum(one.state == WRONG for one in marking.outcomes.values()) > 1
        if compared and self._assignment.variants:
            doubts += self._copied_numbers(marking)
        if not doubts and all(answer.score == 0 for answer in answers.values()):
            blank = all(answer.state == BLANK for answer in answers.values())
            doubts.append("nothing in it is " + ("answered" if blank else "right"))
        return replace(
            run,
            answers=answers,
            repairs=run.repairs + marking.repairs,
            doubts=doubts,
            classmates=self._classmates * compared,
        )

    def _doubts(self, work: Rebuilt, marking: Marking, answers: dict[str, Answer]) -> Iterator[str]:
        for part in self._master.parts:
            state, troubles = answers[part.cell].state, marking.outcomes[part.cell].troubles
            if state == UNREADABLE and not (self._assignment.checks or troubles):
                yield f"{part.name}: the answer is not in the form that was asked"
            if state == BLANK and part.by_hand and work.lost.intersection(part.answers):
                yield f"{part.name}: the answer's cell is gone"
            noted = any(doubt.startswith(f"{part.name}: ") for doubt in marking.doubts)
            elsewhere = not part.by_hand and _answers.is_elsewhere(part, work)
            if state == BLANK and not noted and (answers[part.cell].cells or elsewhere):
                yield f"{part.name}: it has no answer, but something is written for it"

    def _copied_numbers(self, marking: Marking) -> list[str]:
        others: dict[str, int | None] = {"the public exercises": None}
        borrowed = marking.borrowed(others | dict(sorted(self._assignment.variants.items())))
        whose = max(borrowed, key=lambda name: len(borrowed[name]), default="")
        if len(borrowed.get(whose, ())) < 2:  # in a large class, one fits by chance
            return []
        return [f"{', '.join(borrowed[whose])} would be right with the numbers of {whose}"]

    def _variant(self, student: str) -> int | None:
        return self._assignment.variants.get(student, self._master.standard_variant)

    def _has_own_cell(self, part: Part) -> bool:
        """A task has none, and may have been done anywhere."""
        cells = self._master.notebook.cells
        return any(cell.id in part.answers and grade_id(cell) == part.cell for cell in cells)

    def _numbers(self, part: Part, student: str, otherwise: str) -> str:
        asked = [(check.set, check.question) for check in part.checks] or [
            (name, one.id)
            for name in self._master.sets.values()
            for one in sets.load(name).questions
            if one.id == part.name
        ]
        return repr(question(*asked[0], self._variant(student))[1]) if asked else otherwise

    def _problem(self, submission: Submission) -> str:
        if submission.problem or recognizes(self._template, submission.cells):
            return submission.problem
        said = submission.identity.assignment
        another = said not in ("", self._assignment.name)
        return f"is for {said}" if another else "is not this assignment"

    def _borrowed(self, submission: Submission, own: Identity) -> str:
        inside, variants = submission.identity, self._assignment.variants
        if any(_OF_A_MASTER.search(cell.source) for cell in submission.cells):
            return "has cells from the worked solutions"
        if not variants or not inside.student:
            return ""
        if inside.assignment not in ("", own.assignment):
            whose = f"is a hand-out of {inside.assignment}"
        elif inside.student.casefold() != own.student.casefold():
            whose = f"is the notebook of {inside.student}"
        elif inside.variant != own.variant:
            others = [other for other, variant in variants.items() if variant == inside.variant]
            whose = f"has the numbers of {others[0]}" if others else "has another variant"
        else:
            return ""
        return f"{whose}, but was graded with their own numbers"


def limits_of(home: ClassFolder, assignment: Assignment, *hidden: Path) -> Conditions:
    """The conditions for running an assignment's notebooks. `hidden` are more folders to hide."""
    allowed = bool(home.record.history().facts(AllowUnconfined))
    if not allowed and (cause := why_unconfined()):
        raise CourseError(
            f"Notebooks cannot be confined here, because {cause}. Students' code could read the "
            "key, change your files and use the network. Grade on Linux 5.13 or later, or accept "
            "that by giving grade --allow-unconfined, which this class remembers."
        )
    files = home.source(assignment.name).parent
    hidden = (home.root, *(path.resolve() for path in hidden))
    return Conditions(assignment.seconds, assignment.megabytes, files, hidden, allowed)
