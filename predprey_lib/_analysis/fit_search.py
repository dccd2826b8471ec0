"""Look for the lowest of a loss's minima."""

from collections.abc import Iterator

import numpy as np

from .._display import progress
from .._numbers import Array, show
from .fit_balance import balance
from .fit_problem import MAX_WORK, Problem, Trial
from .fit_slopes import Slopes

CLOSE = 0.85  # a fit that explains this share of each series' variance follows the counts
_GUESSES = 18


def search(problem: Problem, slopes: Slopes, matched: Array) -> Trial:
    """Descend from the matched slopes. If that leaves any doubt, try other guesses too."""
    found = []
    with progress() as report:
        for number, trial in enumerate(_attempts(problem, slopes, matched), 1):
            found.append(trial)
            best = min(found, key=lambda trial: trial.loss)
            agreeing = sum(trial.loss < 1.001 * best.loss + 1e-10 for trial in found)
            if (
                best.loss < np.inf
                and agreeing >= _witnesses(problem, best, matched)
                and _is_close(problem, best)
            ):
                break
            if number == _GUESSES or problem.work > MAX_WORK / (2 if best.loss < np.inf else 1):
                break
            loss = show(best.loss * problem.noise**2)
            report(f"Fitting from guess {number + 1} of at most {_GUESSES}. Best so far: {loss}")
        report("Fitting: the last descent.")
        polished = problem.descend(best.numbers)
    return polished if polished.loss < np.inf else best


def _attempts(problem: Problem, slopes: Slopes, matched: Array) -> Iterator[Trial]:
    """The minima that several guesses lead to, the most promising first."""
    rng, own = np.random.default_rng(0), problem.first
    yield problem.descend(matched, rough=True)
    yield _in_stages(problem, balanced := balance(slopes, 1))
    yield _in_stages(problem, matched)
    yield problem.descend(np.append(own[: problem.split], balanced[problem.split :]), rough=True)
    for haste in (1, 1.1):
        yield problem.descend(balance(slopes, haste, humming=True), rough=True)
    for number in range(_GUESSES - 6):
        guess = balance(slopes, 2 ** rng.uniform(-1.5, 1))
        if number % 3 == 2:
            shaken = problem.moved(guess, rng.normal(0, 2, problem.free.sum()))
            yield _in_stages(problem, slopes.match(shaken).numbers)
        else:  # the best of many small changes, over the table's beginning
            jittered = problem.moved(guess, rng.normal(0, 0.5, (20, problem.free.sum())))
            trials = [problem.trial(numbers, 2 * _first_stage(problem)) for numbers in jittered]
            yield _in_stages(problem, min(trials, key=lambda trial: trial.loss).numbers)


def _first_stage(problem: Problem) -> int:
    enough = 2 * int(problem.free.sum()) // len(problem.counts.columns) + 2
    return max(enough, len(problem.counts.times) // 16)


def _in_stages(problem: Problem, numbers: Array) -> Trial:
    """Fit ever longer beginnings of the table, over which a wrong period does little harm."""
    until = _first_stage(problem)
    while until < 0.8 * len(problem.counts.times):
        numbers, until = problem.descend(numbers, until, rough=True).numbers, 2 * until
    return problem.descend(numbers, rough=True)


def _witnesses(problem: Problem, best: Trial, matched: Array) -> int:
    """How many guesses must reach a minimum. One will do if the slopes point to it as well."""
    values, hinted = best.numbers[: problem.split], matched[: problem.split]
    confirmed = np.allclose(values, hinted, rtol=0.4, atol=0)
    return 1 if confirmed and problem.counts.seen.any(axis=0).all() else 3


def _is_close(problem: Problem, trial: Trial) -> bool:
    counts = problem.counts
    misses = np.zeros(counts.values.shape)
    misses[counts.seen] = problem.misses(trial.numbers[None], tolerance=1e-6)[:, 0] * problem.noise
    return bool(counts.explained(misses).min() >= CLOSE)
