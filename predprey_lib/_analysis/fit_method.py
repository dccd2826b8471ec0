"""Choose between one run and predictions one step ahead, and between the parameters' signs."""

import itertools
from collections.abc import Iterator

import numpy as np

from .._numbers import Array
from ..trajectories import follow_precisely
from .fit_estimate import DECISIVE, Estimate, OneRun, OneStepAhead
from .fit_filter import fit_ahead
from .fit_problem import Problem
from .fit_search import CLOSE, search
from .fit_slopes import Slopes

_CHAOTIC = 100  # a run that magnifies an error in its start this much cannot follow noisy counts
_ASTRAY = 0.65  # a run that explains less of the variance may have been led astray by shocks
_TELLING = 20  # fewer times cannot tell shocks from a wrong model
_EVIDENT = 2  # a correlation counts at this many standard errors
_SIGN_PATTERNS = 16  # the most that are tried, beginning with the fewest changes


def best_estimate(problem: Problem) -> Estimate | None:
    """Keep the signs of the guess, unless they spoil the fit. None if no run lasts."""
    slopes = Slopes(problem)
    found = _estimate(problem, slopes)
    # A wrong sign spoils the fit, or sends a parameter to zero or infinity.
    suspect = found and found.undetermined and problem.counts.seen.any(axis=0).all()
    follows = found and (found.explained.min() >= CLOSE or isinstance(found, OneStepAhead))
    if follows and not suspect:
        return found
    other = _with_other_signs(slopes, found)
    better = _estimate(other, Slopes(other)) if other else None
    return better if better and _is_far_better(better, found) else found


def _estimate(problem: Problem, slopes: Slopes) -> Estimate | None:
    """Least squares on one run where that is sound, and else the fit one step ahead."""
    if not problem.free.any():
        return _one_run(problem, problem.first, True)
    guess = slopes.guess.numbers
    if _is_chaotic(problem, guess):
        ahead = fit_ahead(problem, [guess])
        if ahead and not ahead.poor and _is_chaotic(problem, ahead.numbers):
            return ahead
    best = search(problem, slopes, guess)
    run = _one_run(problem, best.numbers, best.converged) if best.loss < np.inf else None
    shocked = run is not None and _carries_shocks(run)
    follows = run and run.explained.mean() >= _ASTRAY and not _is_chaotic(problem, run.numbers)
    if follows and not shocked:
        return run
    ahead = fit_ahead(problem, [guess, best.numbers])
    if not run or not ahead:
        return run
    if _is_chaotic(problem, ahead.numbers) and not ahead.poor:
        return ahead
    sound = len(run.states) >= _TELLING and not ahead.patterned
    return ahead if sound and _gain(run, ahead.total) > (0 if shocked else DECISIVE) else run


def _one_run(problem: Problem, numbers: Array, converged: bool) -> OneRun | None:
    start, times = numbers[problem.split :], problem.counts.times
    run = follow_precisely(problem.with_numbers(numbers), start, times, False)
    return None if run.stopped else OneRun(problem, numbers, run.states, converged)


def _is_chaotic(problem: Problem, numbers: Array) -> bool:
    """Whether a map's run soon forgets its start, or breaks off."""
    if not problem.model.discrete:
        return False
    rows = np.array([numbers, numbers])
    rows[1, problem.split :] *= 1 + 1e-9
    return not np.abs(np.diff(problem.misses(rows, 1000))).max() < 1e-9 * _CHAOTIC


def _carries_shocks(run: OneRun) -> bool:
    """Whether a map passes each miss on to the next count, as it would a shock.

    Its steps are long and curved, so shocks then bias the least-squares run.
    """
    problem, counts, states = run.problem, run.problem.counts, run.states
    if not problem.model.discrete or run.explained.min() > 1 - 1e-8:  # the misses are rounding
        return False
    counted = states.copy()
    counted[counts.rows] = np.where(counts.seen, counts.values, states[counts.rows])
    carried = problem.model.rhs(counted[:-1].T, run.numbers[: problem.split]).T
    usable = (np.diff(counts.times) == 1)[:, None] & (counted != states)[1:]
    scale = states[1:] if counts.loss == "log" else problem.sizes
    a, b = (((x - states[1:]) / scale)[usable] for x in (carried, counted[1:]))
    return bool(a @ b > _EVIDENT * np.linalg.norm(a * b))


def _with_other_signs(slopes: Slopes, found: Estimate | None) -> Problem | None:
    """The problem whose signs promise a far better fit, if there is one."""
    problem = slopes.problem
    free = np.flatnonzero(problem.free[: problem.split] & ~problem.open).tolist()
    if not free:
        return None
    flips = (list(f) for k in range(1, len(free)) for f in itertools.combinations(free, k))
    matches = []
    for flip in [free, *itertools.islice(flips, _SIGN_PATTERNS)]:
        guess = slopes.origin.copy()
        guess[flip] *= -1
        matches.append(slopes.match(guess))
    guess, defect, _ = min(matches, key=lambda match: match.loss)
    if not found or defect < slopes.guess.loss / 2:
        return problem.starting_at(guess)
    guesses = [guess, *_past_zero(found, free)]
    trials = [problem.starting_at(g).descend(g, rough=True) for g in guesses]
    best = min(trials, key=lambda trial: trial.loss)
    promising = _gain(found, best.loss * problem.noise**2) > DECISIVE
    return problem.starting_at(best.numbers) if promising else None


def _past_zero(found: Estimate, free: list[int]) -> Iterator[Array]:
    """For each parameter that the fit has sent to zero, the fit with that one a little beyond."""
    problem = found.problem
    for i in free:
        unit = problem.natural_unit(i, found.numbers[: problem.split])
        if unit and abs(found.numbers[i]) < 1e-3 * unit:
            yield np.where(np.arange(len(found.numbers)) == i, -0.1 * unit, found.numbers)


def _is_far_better(new: Estimate, old: Estimate | None) -> bool:
    if new.poor or not old:
        return not new.poor
    if isinstance(new, OneStepAhead) and isinstance(old, OneRun) and not old.poor:
        return False
    sound = new.explained.min() >= CLOSE and not new.undetermined
    return _gain(old, new.total) > DECISIVE and (sound or new.total < old.total / 2)


def _gain(old: Estimate, total: float) -> float:
    """By how much another sum of squares would lower the AIC."""
    return float(old.problem.counts.seen.sum() * np.log(np.divide(old.total, total)))
