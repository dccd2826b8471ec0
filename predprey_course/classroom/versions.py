"""Which of a student's uploads counts, and what should be said of the others."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from pathlib import PurePosixPath

from .ownership import Claim, Evidence
from .record import Choice, Upload
from .runs import Run
from .submission import DAMAGED
from .upload_names import parse, upload_number

_AT_ONCE = 2  # seconds. Files this close in time were copied together, in any order.


@dataclass(frozen=True)
class Version:
    """One piece of work, with every sighting of it. `claim` is the surest of those."""

    claim: Claim
    sightings: tuple[Upload, ...]
    number: int  # Canvas's, or 0
    since: tuple[float, float]  # the time of the file, and of its zip
    run: Run | None

    @property
    def id(self) -> str:
        return f"{self.digest}-{self.number}"

    @property
    def digest(self) -> str:
        return self.claim.upload.digest

    @property
    def path(self) -> str:
        return self.claim.upload.path

    @property
    def problem(self) -> str:
        return self.claim.upload.problem or (self.run.problem if self.run else "")

    @property
    def borrowed(self) -> str:
        return self.run.borrowed if self.run else ""

    @property
    def answered(self) -> int:
        return sum(bool(one.cells) for one in self.run.answers.values()) if self.run else 0

    @property
    def lacks_words(self) -> bool:
        answers = self.run.answers.values() if self.run else ()
        return any(one.by_hand and not one.cells for one in answers)

    @property
    def points(self) -> float:
        return sum(one.score or 0 for one in self.run.answers.values()) if self.run else 0

    @property
    def work(self) -> list[tuple[str, float | None]]:
        return [(one.id, one.score) for one in self.run.answers.values()] if self.run else []


def versions(claims: Sequence[Claim], run_of: Callable[[str], Run | None]) -> list[Version]:
    """One student's versions, oldest first."""
    groups = defaultdict(list)
    for claim in claims:
        groups[claim.upload.digest, upload_number(claim.upload.path)].append(claim)
    everything, found = [claim.upload for claim in claims], []
    for (digest, number), group in groups.items():
        surest = max(group, key=lambda one: (one.evidence, _moment(one.upload), repr(one)))
        sightings = tuple(one.upload for one in group)
        since = _since(sightings, everything)
        found.append(Version(surest, sightings, number, since, run_of(digest)))
    return sorted(found, key=lambda one: (one.since, one.id))


def _moment(upload: Upload) -> tuple[float, float]:
    return upload.time, upload.fetched


def _place(upload: Upload) -> str:
    """Where a later upload would take this one's place."""
    named = parse(upload.path)
    return "moodle" if named and named.platform == "moodle" else PurePosixPath(upload.path).name


def _since(sightings: tuple[Upload, ...], everything: list[Upload]) -> tuple[float, float]:
    """When a version came in. Downloading it again makes it no newer, but A, B, A does."""
    moments = [_moment(one) for one in sightings if one.time] or [(0, 0)]
    places, batches = {*map(_place, sightings)}, {one.batch for one in sightings}
    others = [one for one in everything if _place(one) in places and one.batch not in batches]
    breaks = [_moment(one) for one in others if _moment(one) < max(moments)]
    return min(moment for moment in moments if moment > max(breaks, default=(-1, 0)))


def _together(one: Version, other: Version, forms: tuple[str, ...]) -> bool:
    """Whether a source of one of these forms held both."""
    first, second = ({s.batch for s in v.sightings if s.form in forms} for v in (one, other))
    return not first.isdisjoint(second)


def _later(one: Version, other: Version) -> bool:
    """Whether one surely came in after the other."""
    at_once = abs(one.since[0] - other.since[0]) <= _AT_ONCE
    if _together(one, other, ("zip", "folder") if at_once else ("zip",)):
        return False
    if one.number and other.number and one.number != other.number:
        return one.number > other.number
    same_place = not {*map(_place, one.sightings)}.isdisjoint(map(_place, other.sightings))
    if same_place and not _together(one, other, ("folder",)):
        return one.since > other.since
    unnamed = one.claim.evidence == Evidence.WEAK  # so they may be two students'
    return not (unnamed or at_once) and one.since > other.since


def _replaces(one: Version, other: Version) -> bool:
    """It is later, or else the instructor has picked it out by grading it alone."""
    alone, also = (any(s.form == "file" for s in v.sightings) for v in (one, other))
    picked = alone and not also and one.claim.evidence > Evidence.WEAK
    return _later(one, other) or (picked and not _later(other, one))


def choose(found: list[Version], choice: Choice | None) -> tuple[Version, list[str], list[str]]:
    """The version that counts, with the repairs and the doubts of choosing it."""
    chosen = next((one for one in found if choice and one.id == choice.version), None)
    passed_over = []
    if choice and chosen:
        passed_over = [one for one in found if _is_passed_over(one, chosen, choice)]
        rest = [one for one in found if one is not chosen and one not in passed_over]
        chosen = replace(chosen, claim=replace(chosen.claim, evidence=Evidence.SURE))
        found = [chosen, *rest]
    best = _best(_eligible(found, chosen))
    repairs, doubts = _about_the_others(best, [one for one in found if one is not best])
    if best is chosen and passed_over:
        repairs.insert(0, f"{best.path} counts, and not the other uploads")
    return best, repairs, doubts


def _eligible(found: list[Version], chosen: Version | None) -> list[Version]:
    """Those that were chosen or have answers, or else those that can be read, or else all."""
    answered = [one for one in found if one is chosen or one.answered]
    return answered or [one for one in found if not one.problem] or found


def _is_passed_over(one: Version, chosen: Version, choice: Choice) -> bool:
    """A choice that names no number holds for any, unless Canvas shows that it came in again."""
    again = one.number > chosen.number > 0
    return one.id in choice.over or (f"{one.digest}-0" in choice.over and not again)


def _best(pool: list[Version]) -> Version:
    """The newest of those that are most surely the student's own."""
    surest = max(one.claim.evidence for one in pool)
    pool = [one for one in pool if one.claim.evidence == surest]
    if surest < Evidence.SURE:  # one that has lost most answers is hardly a revision
        most = max((one.answered for one in pool if not one.borrowed), default=0)
        pool = [one for one in pool if 2 * one.answered >= most]
    newest = [one for one in pool if not any(_replaces(other, one) for other in pool)] or pool

    def rank(one: Version) -> tuple[object, ...]:
        benefit = one.points if surest == Evidence.WEAK else 0
        return not one.borrowed, one.number, one.answered, benefit, one.since, len(one.path), one.id

    return max(newest, key=rank)


def _about_the_others(best: Version, others: list[Version]) -> tuple[list[str], list[str]]:
    repairs, doubts = [], []
    spare = [f"{path}, which adds nothing" for path in _paths(best)[1:]]
    for other in others:
        if doubt := _doubt(best, other, others):
            doubts.append(doubt)
        elif not _differs(best, other):
            spare += [f"{path}, which {other.problem or 'adds nothing'}" for path in _paths(other)]
        elif _replaces(best, other):
            repairs.append(f"it replaces the earlier {other.path}")
    if len(spare) > 2:  # the student has handed in a whole folder
        spare = [f"{len(spare)} other files, which hold no other answers to it"]
    spare = [f"another {one}" if one.startswith(f"{best.path},") else one for one in spare]
    return repairs + [f"used {best.path}, and not {other}" for other in spare], doubts


def _differs(best: Version, other: Version) -> bool:
    return bool(other.answered) and other.work != best.work


def _dates_mislead(best: Version, other: Version) -> bool:
    """Whether the one that seems newer may only have been downloaded or unpacked later."""
    if best.number and other.number:
        return False
    if not other.since[0]:  # format 1 took it in, at the time that `fetched` has
        return best.since[0] < max(one.fetched for one in other.sightings)
    in_zips = [_moment(one) for one in best.sightings if one.form == "zip"]
    unpacked_again = in_zips and max(in_zips) < other.since
    return bool(parse(best.path) and (unpacked_again or not parse(other.path)))


def _is_rewritten(best: Version, other: Version) -> bool:
    """A revision leaves some answers as they were. A classmate's work seldom does."""
    before, now = (
        {a.id for a in v.run.answers.values() if a.cells} if v.run else set() for v in (other, best)
    )
    return len(before - now) > max(2, len(before) / 2)


def _doubt(best: Version, other: Version, others: list[Version]) -> str:
    """Why the other one may be what should count, or "" if it surely is not."""
    earlier = any(_replaces(one, other) for one in (best, *others) if one.answered)
    later = _later(other, best) and not _together(best, other, ("folder",))
    if _differs(best, other):
        return _doubt_about_answers(best, other, earlier, later)
    if later and best.answered and not other.answered:
        return f"kept {best.path}: the later {other.path} {other.problem or 'has no answers'}"
    if earlier or not other.problem:
        return ""
    if other.problem == DAMAGED:
        return _not_used(best, other, DAMAGED)
    return f"an answer in words is blank, and may be in {other.path}" if best.lacks_words else ""


def _doubt_about_answers(best: Version, other: Version, earlier: bool, later: bool) -> str:
    """The other has different answers. `earlier` and `later` say what is sure of its time."""
    if other.claim.evidence == Evidence.WEAK and not _have_one_sender(best, other):
        return _not_used(best, other, "has different answers, and may be another student's")
    if later and not earlier:
        return f"kept {best.path}: the later {other.path} has different answers"
    if not earlier:
        return _not_used(best, other, "has different answers")
    if _dates_mislead(best, other):
        return _not_used(best, other, "may be the later work")
    if _replaces(best, other) and _is_unlike_a_revision(best, other):
        return (
            f"{best.path} earns {best.points:g} from the checks, and the earlier {other.path} "
            f"{other.points:g}: see that it is theirs, and the one they meant"
        )
    return ""


def _have_one_sender(one: Version, other: Version) -> bool:
    """Whether Canvas's anonymous grading gives both the same alias."""
    first, second = parse(one.path), parse(other.path)
    return bool(first and second and first.alias and first.alias == second.alias)


def _is_unlike_a_revision(best: Version, earlier: Version) -> bool:
    if 2 * best.answered < earlier.answered:
        return True
    unsure = best.claim.evidence < Evidence.SURE and not parse(best.path)
    return unsure and (best.points < earlier.points or _is_rewritten(best, earlier))


def _not_used(best: Version, other: Version, why: str) -> str:
    which = f"another {other.path}" if other.path == best.path else other.path
    return f"used {best.path}, and not {which}, which {why}"


def _paths(version: Version) -> list[str]:
    """Its own path, and then that of each copy under another name."""
    paths = sorted(one.path for one in version.sightings if one.time)
    named = {PurePosixPath(path).name: path for path in [*paths, version.path]}
    return sorted(named.values(), key=lambda path: path != version.path)
