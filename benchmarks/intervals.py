"""How often a fit's 95% intervals hold the truth, and how wide they are, under each kind of noise.

The tables come from the formulas here, and every fit begins from guesses of 1.
"""

import warnings
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

import predprey_lib as pp

TABLES = 100
NOISES = {"counts": (0.05, 0.0), "population": (0.0, 0.05), "both": (0.05, 0.05)}
LEAST_COVERAGE, WIDEST = 0.85, 1.75

Step = Callable[[Any, Callable[[], Any]], Any]  # of a state, and a source of unit-time shocks


class Case(NamedTuple):
    model: Any
    truth: dict[str, float]
    step: Step
    start: list[float]
    rows: int
    loss: str


def flow(rates: Callable[[Any], Any], h: float = 0.1) -> Step:
    """Runge-Kutta steps through one unit of time, with a small shock after each."""

    def step(x: Any, shock: Callable[[], Any]) -> Any:
        for _ in range(round(1 / h)):
            a = rates(x)
            b = rates(x + h * a / 2)
            c = rates(x + h * b / 2)
            x = (x + h * (a + 2 * b + 2 * c + rates(x + h * c)) / 6) * shock() ** np.sqrt(h)
        return x

    return step


def ricker(r: float, start: float, rows: int, loss: str) -> Case:
    model = pp.Map("N_next = N*exp(r*(1 - N/K))", params={"r": 1, "K": 1})

    def step(N: Any, shock: Callable[[], Any]) -> Any:
        return N * np.exp(r * (1 - N / 100)) * shock()

    return Case(model, {"r": r, "K": 100}, step, [start], rows, loss)


def cases() -> dict[str, Case]:
    logistic = pp.Flow("N' = r*N*(1 - N/K)", params={"r": 1, "K": 1})
    growth = flow(lambda N: 0.4 * N * (1 - N / 100))
    classic = pp.models.classic(a=1, b=1, c=1, d=1)
    cycles = flow(lambda z: z * np.array([0.55 - 0.028 * z[1], 0.026 * z[0] - 0.84]))
    truth = {"a": 0.55, "b": 0.028, "c": 0.84, "d": 0.026}
    return {
        "logistic flow": Case(logistic, {"r": 0.4, "K": 100}, growth, [5], 30, "plain"),
        "classic flow": Case(classic, truth, cycles, [30, 4], 21, "log"),
        "Ricker, r = 0.5": ricker(0.5, 5, 30, "log"),
        "Ricker, r = 2.3": ricker(2.3, 20, 40, "plain"),
        "Ricker, r = 2.9": ricker(2.9, 20, 50, "log"),
    }


def table(case: Case, counting: float, shocks: float, rng: np.random.Generator) -> pd.DataFrame:
    states = [np.array(case.start, float)]
    for _ in range(case.rows - 1):
        states.append(case.step(states[-1], lambda: rng.lognormal(0, shocks, len(case.start))))
    errors = rng.lognormal(0, counting, np.shape(states))
    return pd.DataFrame(states * errors, columns=list(case.model.variables))


def measure(case: Case, counting: float, shocks: float) -> tuple[float, float]:
    """The coverage and the relative width, each for the parameter that does worst.

    The width is the median one, over that of the fixed interval that holds 95% of the estimates.
    """
    rng, found = np.random.default_rng(0), []
    for _ in range(TABLES):
        with warnings.catch_warnings(action="ignore"):
            result = pp.fit(case.model, table(case, counting, shocks, rng), loss=case.loss)
        found.append([(result.model.params[name], *result.intervals[name]) for name in case.truth])
    estimates, low, high = np.transpose(found, (2, 0, 1))
    truth = np.array([*case.truth.values()])
    needed = 2 * np.quantile(np.abs(estimates - truth), 0.95, axis=0)
    covered = ((low < truth) & (truth < high)).mean(axis=0)
    return covered.min(), (np.median(high - low, axis=0) / needed).max()


def main() -> bool:
    print(f"Coverage (and width over the width needed) in {TABLES} tables, with 5% noise in the")
    print(" " * 24 + "".join(f"{noise:<14}" for noise in NOISES))
    passed = True
    for name, case in cases().items():
        found = [measure(case, *noise) for noise in NOISES.values()]
        cells = "".join(f"{f'{coverage:.0%} ({width:.2f})':<14}" for coverage, width in found)
        print(f"{f'{name}, {case.loss}':<24}{cells}", flush=True)
        passed &= all(coverage >= LEAST_COVERAGE and width <= WIDEST for coverage, width in found)
    return passed
