"""The classic model's fit to the pelts, beside `least_squares` around `solve_ivp`."""

import time
import warnings
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from scipy.integrate import solve_ivp
from scipy.optimize import least_squares

import predprey_lib as pp

from ._measuring import scales

OPTIMUM = 594.7446
PELTS, COLUMNS = pp.data.load("hudson_bay_1900_1920"), {"x": "hare", "y": "lynx"}
YEARS, COUNTS = np.arange(21.0), PELTS[["hare", "lynx"]].to_numpy()


class _TooSlow(Exception):
    """A baseline fit has taken a million evaluations, and counts as a miss."""


def baseline(guess: Sequence[float]) -> float:
    calls = 0

    def misses(numbers: Any) -> Any:
        a, b, c, d, *start = numbers

        def rates(_: float, z: Any) -> tuple[float, float]:
            nonlocal calls
            if (calls := calls + 1) > 1_000_000:
                raise _TooSlow
            return z[0] * (a - b * z[1]), z[1] * (d * z[0] - c)

        # With solve_ivp's default tolerances, the search stops short of the optimum.
        run = solve_ivp(rates, (0, 20), start, t_eval=YEARS, rtol=1e-6, atol=1e-9)
        return (run.y.T - COUNTS).ravel() if run.success else np.full(COUNTS.size, 1e6)

    try:
        return 2 * least_squares(misses, [*guess, *COUNTS[0]], bounds=(0, np.inf)).cost
    except _TooSlow:
        return np.inf


def ours(guess: Sequence[float]) -> float:
    model = pp.models.classic(**dict(zip("abcd", guess, strict=True)))
    return pp.fit(model, PELTS, COLUMNS).sum_of_squares


def reaches(method: Callable[[Sequence[float]], float], guess: Sequence[float]) -> bool:
    with warnings.catch_warnings(action="ignore"):
        return abs(method(guess) / OPTIMUM - 1) < 1e-4


def long_fit(rows: int) -> Callable[[], Any]:
    model = pp.models.classic(a=0.5, b=0.025, c=0.9, d=0.03)
    table = pp.simulate(model, (30, 4), times=np.linspace(0, 20, rows)).to_frame()
    table *= np.random.default_rng(0).lognormal(0, 0.1, table.shape)
    return lambda: pp.fit(pp.models.classic(), table).intervals


def chaotic_fit(rows: int) -> Callable[[], Any]:
    model = pp.Map("N_next = N*exp(r*(1 - N/K))", params={"r": 2.9, "K": 100})
    table = pp.simulate(model, [20], until=rows - 1).to_frame()
    table *= np.random.default_rng(0).lognormal(0, 0.05, table.shape)
    return lambda: pp.fit(model.with_params(r=1, K=1), table).intervals


def main() -> bool:
    seconds: dict[str, list[float]] = {"ours": [], "baseline": []}
    reached = True
    for _ in range(5):
        for method in (ours, baseline):
            began = time.perf_counter()
            reached &= reaches(method, (1, 0.05, 1, 0.05))
            seconds[method.__name__].append(time.perf_counter() - began)
    quick, slow = map(np.median, seconds.values())
    print(f"From (1, 0.05, 1, 0.05): {1000 * quick:.0f} ms against {1000 * slow:.0f} ms,", end=" ")
    print(f"{slow / quick:.1f} times faster. Both reach the optimum: {reached}")
    low, high = np.log([[0.1, 0.001] * 2, [3.0, 1.0] * 2])
    guesses = np.exp(np.random.default_rng(0).uniform(low, high, (50, 4))).tolist()
    mine, theirs = (sum(reaches(method, g) for g in guesses) for method in (ours, baseline))
    print(f"Of 50 random guesses, {mine} reach the optimum, against the baseline's {theirs}")
    linear = scales("rows", long_fit(10_000), long_fit(100_000))
    linear &= scales("rows of chaos", chaotic_fit(10_000), chaotic_fit(100_000))
    return bool(reached and slow >= 5 * quick and mine >= 48 and linear)
