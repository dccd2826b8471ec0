"""predprey assign: write the master, the hand-outs and the key into a class folder."""

from dataclasses import replace
from pathlib import Path

import nbformat

from .. import _materials, sets
from .._errors import CourseError
from .._files import Ledger
from .enrollment import class_roster, enrolled, ever_enrolled
from .folder import SETTINGS, ClassFolder, assignment_name, file_name
from .handouts import Template
from .identity import Identity
from .key import Values, key_rows, try_master
from .master import Master, count, read_master
from .migration import open_class
from .record import Assignment, Fact, Roster, Upload
from .roster import read_roster
from .roster_matching import match_roster
from .spreadsheets import csv_bytes
from .student import Student
from .summary import printable
from .verdicts import numbers, question

Variants = dict[str, int | None]


def assign(
    name: str,
    folder: Path,
    roster: Path | None,
    id_column: str | None,
    questions: list[str] | None,
    hints: bool | None,
    checks: bool | None,
    rename: str | None,
) -> None:
    """Run again, it keeps each student's numbers, and every choice that is not made anew."""
    own = name.endswith((".ipynb", ".py")) or (name not in sets.names() and Path(name).is_file())
    title = assignment_name(rename or name)
    home = open_class(folder) if (folder / SETTINGS).exists() else None
    known = home.record.history().assignments.get(title) if home else None
    from_class = home and known and not (own or questions)
    path = Path(name) if own else home.source(title) if home and from_class else _ours(name)
    master = read_master(path)
    master = master.choose(questions) if questions else master
    listed, remarks = read_roster(roster, id_column) if roster else ([], [])
    Template(master, Assignment(title, name))  # refuses a faulty master before anything is written

    home = home or ClassFolder.found(folder)
    with home.locked(), home.ledger(title) as ledger:
        assignment = known or Assignment(title, Path(name).name)
        assignment = replace(
            assignment,
            hints=assignment.hints if hints is None else hints,
            checks=assignment.checks if checks is None else checks,
        )
        students = _students(home, known, listed, remarks)
        assignment = replace(assignment, variants=_variants(home, assignment, master, students))
        variants = Variants({one.id: assignment.variants[one.id] for one in students})
        variants = variants or {"": master.standard_variant}

        source = home.source(title)
        in_place = path.resolve() == source
        master = master if in_place else _master_to_keep(home, ledger, title, master)
        altered = own or assignment.origin not in sets.names() or ledger.edited(source)
        values = _tried(home, master, assignment, variants) if altered else {}
        template = Template(master, assignment)
        assignment = replace(assignment, texts=sorted(template.texts))

        if not in_place:
            ledger.offer(source, master.content())
        facts: list[Fact] = [Roster(students)] if listed else []
        home.record.add(title, facts + [assignment] * (assignment != known))
        remarks += _hand_out(home, ledger, template, title, variants)
        key = home.root / "keys" / f"{title}.csv"
        if aside := ledger.replace(key, csv_bytes(key_rows(master, variants, values))):
            remarks.append(f"The key that you had edited is now {aside.name}.")

    remarks += _sameness(master, variants)
    size = f"{count(len(master.parts), 'question')}, {count(master.points, 'point')}"
    print(
        *map(printable, remarks), f"{title}: {size}, {count(len(variants), 'hand-out')}.", sep="\n"
    )
    print(f"Hand out: {folder / 'handouts' / title}\nKeep: {folder / 'keys' / key.name}")


def _ours(name: str) -> Path:
    if name not in sets.names():
        raise CourseError(
            f"There is no set or file {name}. Give the path of your own master, "
            f"or one of: {', '.join(sets.names())}."
        )
    return _materials.folder("solutions") / f"{name}.py"


def _students(
    home: ClassFolder, known: Assignment | None, listed: list[Student], remarks: list[str]
) -> list[Student]:
    """Who gets a hand-out: those listed, under the ids that the class knows them by."""
    history = home.record.history()
    current = enrolled(history, known)[0] if known else class_roster(history)
    if not listed:
        remarks += ["Using the class's roster."] * bool(current and not known)
        return current
    if known and not known.variants:
        raise CourseError(
            f"{known.name} was handed out with no roster, and its numbers must not change. "
            "Assign it under another name with --as NAME."
        )
    students, matches = match_roster([*ever_enrolled(history).values()], listed)
    remarks += matches
    ids = {one.id for one in students}
    if gone := [one.id for one in current if one.id not in ids]:
        remarks.append(
            f"Not on this roster: {', '.join(gone)}. Their work is kept. "
            "To bring one back, assign again with a roster that has them."
        )
    return students


def _variants(
    home: ClassFolder, assignment: Assignment, master: Master, students: list[Student]
) -> dict[str, int]:
    """Give each new student a variant. If its numbers are all taken already, draw another."""

    def drawn(variant: int) -> str:
        return repr([numbers(name, variant) for name in master.sets.values()] or variant)

    variants = dict(assignment.variants)
    taken = set(map(drawn, variants.values()))
    for key in sorted({student.id for student in students} - variants.keys()):
        draws = (home.variant(assignment.name, key, attempt) for attempt in range(100))
        first = home.variant(assignment.name, key, 0)
        variants[key] = next((v for v in draws if drawn(v) not in taken), first)
        taken.add(drawn(variants[key]))
    return variants


def _master_to_keep(home: ClassFolder, ledger: Ledger, name: str, master: Master) -> Master:
    """The new master, or the class's own if the instructor has edited that."""
    source = home.source(name)
    if ledger.edited(source):
        if ledger.is_news(source, master.content()):
            raise CourseError(
                f"{source} has your edits in it. Assign that file, or move it away, "
                "or give this assignment another name with --as NAME."
            )
        return read_master(source)
    graded = source.exists() and home.record.history().facts(Upload, name)
    if graded and read_master(source).sections.keys() != master.sections.keys():
        raise CourseError(
            f"{name} has been graded, so it cannot gain or lose questions. "
            "Assign the new ones under another name with --as NAME."
        )
    return master


def _tried(
    home: ClassFolder, master: Master, assignment: Assignment, variants: Variants
) -> dict[int | None, Values]:
    tried = set(variants.values()) if master.varies else {master.standard_variant}
    print(f"Running the master with {count(len(tried), 'variant')}...", flush=True)
    limits, files = (assignment.seconds, assignment.megabytes), home.source(assignment.name).parent
    values = try_master(master, tried, *limits, files, hidden=(home.root,))
    return values if master.varies else dict.fromkeys(variants.values(), *values.values())


def _hand_out(
    home: ClassFolder, ledger: Ledger, template: Template, name: str, variants: Variants
) -> list[str]:
    kept = []
    for student, variant in variants.items():
        path = home.root / "handouts" / name / f"{file_name(student or name)}.ipynb"
        notebook = template.handout(Identity(student, name, variant))
        if not ledger.offer(path, nbformat.v4.writes(notebook).encode()):
            kept.append(path.name)
    return [f"Left alone, because they have been edited: {', '.join(kept)}."] if kept else []


def _sameness(master: Master, variants: Variants) -> list[str]:
    """Say so if students share their numbers."""
    checks = [check for part in master.parts for check in part.checks]
    if len(variants) < 2 or (master.varies and any(p.test for p in master.parts)):
        return []
    different = {
        repr([question(check.set, check.question, variant)[1] for check in checks])
        for variant in variants.values()
    }
    if len(different) == 1:
        return ["These questions have no numbers that vary, so all students get the same."]
    if len(different) < len(variants):
        return [f"Some students share their numbers: there are {len(different)} different sets."]
    return []
