"""What the commands print about an assignment's results."""

from collections import Counter
from collections.abc import Iterable

from .master import count
from .results import LOOK, MISSING, STATUSES, Result, Results, stray_note


def print_summary(results: Results) -> None:
    rows = results.rows
    lines = [f"Look at {r.student.id}: {'; '.join(r.notes)}" for r in rows if r.status == LOOK]
    lines += [f"Look at a file: {stray_note(upload)}" for upload in results.strays]
    lines += listed("Missing", (row for row in rows if row.status == MISSING))
    lines += listed("No longer on the roster, and left out (their work is kept)", results.left)
    counts = Counter(row.status for row in rows) + Counter({LOOK: len(results.strays)})
    lines.append(", ".join(f"{kind}: {counts[kind]}" for kind in STATUSES))
    if unmarked := sum(row.unmarked for row in rows):
        lines.append(f"Not yet marked, and so not in the totals: {count(unmarked, 'answer')}.")
    say(*lines)


def listed(heading: str, rows: Iterable[Result]) -> list[str]:
    """A line that names the students, if there are any."""
    ids = [row.student.id for row in rows]
    return [f"{heading}: {', '.join(ids)}"] if ids else []


def say(*lines: str) -> None:
    for line in lines:
        print(printable(line))


def printable(text: str) -> str:
    """A file's name or an error's text could otherwise steer the terminal."""
    return "".join(letter if letter.isprintable() else " " for letter in text)
