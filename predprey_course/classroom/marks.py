"""The mark that an answer has: the check's, or else the one that a marker gave this very answer."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field

from .. import sets
from .master import Master, Part
from .record import Entry, History, Mark, RubricItem
from .runs import Answer
from .verdicts import WAITING
from .versions import Version

UNREAD = Answer("", WAITING)  # of an upload that is no notebook


@dataclass(frozen=True)
class Marked:
    """`points` is None while the answer waits for a marker."""

    answer: Answer
    points: float | None
    entry: Entry[Mark] | None = None
    by_hand: bool = False
    ticks: list[str] = field(default_factory=list)
    earlier: "Marked | None" = None  # what was marked before this answer took its place


def rubrics(history: History, name: str, master: Master) -> dict[str, dict[str, RubricItem]]:
    """Each part's items, by id: those of the course's question, as the markers have edited them."""
    found: dict[str, dict[str, RubricItem]] = {part.cell: {} for part in master.parts}
    ours = {one.id: one for title in master.sets.values() for one in sets.load(title).questions}
    for part in master.parts:
        if part.by_hand and part.name in ours:
            lines = getattr(ours[part.name].checker, "rubric", {}).items()
            for number, (text, points) in enumerate(lines, 1):
                found[part.cell][str(number)] = RubricItem(part.cell, str(number), text, points)
    for item in history.facts(RubricItem, name):
        found.get(item.part, {})[item.item] = item
    return {
        cell: {key: item for key, item in items.items() if not item.removed}
        for cell, items in found.items()
    }


class Marks:
    def __init__(self, history: History, name: str, master: Master) -> None:
        self.rubrics = rubrics(history, name, master)
        self._own: dict[tuple[str, str], list[Entry[Mark]]] = defaultdict(list)
        self._shared: dict[tuple[str, str, str], Entry[Mark]] = {}
        for entry in history.of(Mark, name):
            for student in entry.fact.uploads:
                self._own[entry.fact.part, student].append(entry)
            if entry.fact.shared:
                self._shared[entry.fact.part, entry.fact.answer, entry.fact.numbers] = entry

    def of(self, part: Part, student: str, counted: Version, others: Sequence[Version]) -> Marked:
        marked = self._of(part, student, counted)
        if marked.entry:
            return marked
        earlier = [one for other in others if (one := self._of(part, student, other)).entry]
        last = max(earlier, key=lambda one: one.entry.time if one.entry else 0, default=None)
        return Marked(marked.answer, marked.points, earlier=last)

    def _of(self, part: Part, student: str, version: Version) -> Marked:
        answer = version.run.answers.get(part.cell, UNREAD) if version.run else UNREAD

        def is_for_it(mark: Mark) -> bool:
            same = answer.id and (mark.answer, mark.state) == (answer.id, answer.state)
            return bool(same) or mark.uploads[student] == version.digest

        own = (entry for entry in reversed(self._own[part.cell, student]) if is_for_it(entry.fact))
        entry = next(own, None) or self._shared.get((part.cell, answer.id, answer.numbers))
        if not entry:
            return Marked(answer, answer.score)
        rubric, points = self.rubrics[part.cell], entry.fact.points
        ticks = [item for item in rubric if item in entry.fact.ticks]
        if points is None and ticks:
            start = 0 if any(item.points > 0 for item in rubric.values()) else part.points
            total = round(start + sum(rubric[item].points for item in ticks), 6)
            points = min(max(total, 0), part.points)
        by_hand = points is not None
        return Marked(answer, points if by_hand else answer.score, entry, by_hand, ticks)
