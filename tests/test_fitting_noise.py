"""fit where the population itself is noisy or chaotic, and where a guess has the wrong sign."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats
from scipy.integrate import solve_ivp

import predprey_lib as pp

LOGISTIC = pp.Flow("N' = r*N*(1 - N/K)", params={"r": 1, "K": 1})
RICKER = pp.Map("N_next = N*exp(r*(1 - N/K))", params={"r": 1, "K": 1})
DRIFT = pp.Flow("x' = k", params={"k": 1}, nonnegative=False)


def logistic(r):
    return lambda N: 100 / (1 + (100 / N - 1) * np.exp(-r))


def ricker(r):
    return lambda N: N * np.exp(r * (1 - N / 100))


def series(step, start, rows, counting=0.0, shocks=0.0, seed=0, names="N"):
    rng, states = np.random.default_rng(seed), [np.array(start, float, ndmin=1)]
    for _ in range(rows - 1):
        states.append(step(states[-1]) * rng.lognormal(0, shocks, len(names)))
    return pd.DataFrame(states * rng.lognormal(0, counting, (rows, len(names))), None, list(names))


def ones(kind, equations, truth, **options):
    return kind(*equations.split(";"), params=dict.fromkeys(truth, 1), **options)


def half_width(result, name):
    return np.ptp(result.intervals[name]) / 2


def test_errors_of_counting_alone_give_about_the_textbooks_interval():
    t, ratios = np.arange(200.0), []
    for seed in range(5):
        x = 3 - 0.7 * t + np.random.default_rng(seed).normal(size=200)
        textbook = stats.t.ppf(0.975, 198) * stats.linregress(t, x).stderr
        ratios.append(half_width(pp.fit(DRIFT, pd.DataFrame({"x": x}, t)), "k") / textbook)
    assert 0.99 < min(ratios) <= np.median(ratios) < 1.25


def test_shocks_alone_give_the_interval_of_a_random_walk():
    # A line through n steps of a walk has a slope with the variance 6/(5n), for unit steps.
    x = np.cumsum(np.random.default_rng(0).normal(0.5, 1, 1000))
    found = half_width(pp.fit(DRIFT, pd.DataFrame({"x": x})), "k")
    assert found == pytest.approx(1.96 * np.sqrt(6 / 5000), rel=0.1)


@pytest.mark.parametrize(
    ("model", "step", "loss", "counting", "shocks"),
    [
        (LOGISTIC, logistic(0.5), "plain", 0, 0.05),
        (RICKER, ricker(0.5), "log", 0.05, 0.05),
        (RICKER, ricker(0.5), "plain", 0.05, 0),
    ],
)
def test_intervals_hold_the_truth_and_are_not_too_wide(model, step, loss, counting, shocks):
    tables = (series(step, 5, 30, counting, shocks, seed) for seed in range(40))
    fits = [pp.fit(model, table, loss=loss) for table in tables]
    for name, truth in {"r": 0.5, "K": 100}.items():
        assert np.mean([f.intervals[name][0] < truth < f.intervals[name][1] for f in fits]) >= 0.85
        needed = 1.96 * np.sqrt(np.mean([(f.model.params[name] - truth) ** 2 for f in fits]))
        assert np.median([half_width(f, name) for f in fits]) < 1.6 * needed


def test_shocks_reveal_the_rate_of_a_population_at_its_capacity():
    result = pp.fit(RICKER, series(ricker(0.2), 100, 200, shocks=0.05), loss="log")
    assert result.one_step_ahead
    assert 0.05 < result.intervals["r"][0] < 0.2 < result.intervals["r"][1] < 0.5


def test_errors_of_counting_do_not():
    with pytest.warns(RuntimeWarning) as caught:
        result = pp.fit(RICKER, series(ricker(0.8), 100, 30, counting=0.05))
    assert "do not determine r" in str(caught[0].message)
    assert result.intervals["r"] == (0, np.inf)


def test_shocks_do_not_bias_a_cycle():
    # The least-squares run has r too low by 0.02 on average.
    fits = [pp.fit(RICKER, series(ricker(2.3), 20, 200, 0, 0.05, s), loss="log") for s in range(4)]
    assert np.mean([f.model.params["r"] for f in fits]) == pytest.approx(2.3, abs=0.008)


@pytest.mark.parametrize(("counting", "shocks"), [(0, 0), (0.05, 0), (0, 0.05), (0.05, 0.05)])
@pytest.mark.parametrize("loss", ["plain", "log"])
def test_a_chaotic_ricker_series(loss, counting, shocks):
    result = pp.fit(RICKER, series(ricker(2.9), 20, 50, counting, shocks), loss=loss)
    within = 0.03 if counting or shocks else 1e-6
    assert dict(result.model.params) == pytest.approx({"r": 2.9, "K": 100}, within)
    assert result.one_step_ahead
    assert "one step ahead" in str(result)
    assert (result.residuals**2).sum().sum() == pytest.approx(result.sum_of_squares)


@pytest.mark.parametrize(
    ("equations", "truth", "step", "start"),
    [
        ("x_next = r*x*(1 - x)", {"r": 3.9}, lambda x: 3.9 * x * (1 - x), [0.3]),
        (
            "x_next = R*x/(1 + (x/K)^b)",
            {"R": 3, "K": 50, "b": 7},
            lambda x: 3 * x / (1 + (x / 50) ** 7),
            [30],
        ),
        (
            "x_next = 1 - a*x^2 + y; y_next = b*x",
            {"a": 1.4, "b": 0.3},
            lambda z: np.array([1 - 1.4 * z[0] ** 2 + z[1], 0.3 * z[0]]),
            [0.1, 0.1],
        ),
    ],
)
def test_other_chaotic_maps_with_gaps(equations, truth, step, start):
    table = series(step, start, 80, counting=0.02, names="xy"[: len(start)]).drop([7, 30, 31])
    result = pp.fit(ones(pp.Map, equations, truth, nonnegative=len(start) == 1), table)
    assert dict(result.model.params) == pytest.approx(truth, 0.03)


@pytest.mark.parametrize(("seed", "gap"), [(11, range(30, 34)), (27, range(3, 10))])
def test_a_gap_in_chaos_over_which_a_prediction_overflows(seed, gap):
    result = pp.fit(RICKER, series(ricker(2.9), 20, 40, 0.05, 0.05, seed).drop(gap))
    assert dict(result.model.params) == pytest.approx({"r": 2.9, "K": 100}, 0.03)


@pytest.mark.parametrize("seed", [0, 3])
def test_chaos_from_a_given_start_gets_no_needle_of_an_interval(seed):
    # The likeliest shocks are none, and then the likelihood has a sharp peak beside the truth.
    result = pp.fit(RICKER, series(ricker(2.9), 20, 50, counting=0.1, seed=seed), start=20)
    for name, truth in {"r": 2.9, "K": 100}.items():
        low, high = result.intervals[name]
        assert 0.95 * truth < low < truth < high < 1.05 * truth


def test_chaos_in_whole_animals_with_counts_of_zero():
    table = np.random.default_rng(0).poisson(series(ricker(2.9), 20, 60) / 8)
    assert (table == 0).any()
    result = pp.fit(RICKER, pd.DataFrame(table, columns=["N"]))
    assert dict(result.model.params) == pytest.approx({"r": 2.9, "K": 12.5}, 0.1)


def solved(rates, start):
    run = solve_ivp(lambda _, z: rates(*z), (0, 20), start, t_eval=range(21), rtol=1e-9, atol=1e-9)
    return pd.DataFrame(run.y.T, columns=list("xy"[: len(start)]))


@pytest.mark.parametrize(
    ("equations", "truth", "rates", "start"),
    [
        ("x' = x*(r + a*x)", {"r": 0.8, "a": -0.0016}, lambda x: x * (0.8 - 0.0016 * x), [2]),
        ("x' = x*(r + a*x)", {"r": 0.5, "a": -5e-7}, lambda x: x * (0.5 - 5e-7 * x), [2e4]),
        ("x' = r*x", {"r": -0.2}, lambda x: -0.2 * x, [200]),
        (
            "x' = x*(a + b*y); y' = y*(c + d*x)",
            {"a": 0.6, "b": -0.03, "c": -0.9, "d": 0.02},
            lambda x, y: [x * (0.6 - 0.03 * y), y * (0.02 * x - 0.9)],
            [30, 8],
        ),
    ],
)
def test_the_counts_choose_the_signs_where_no_minus_is_written(equations, truth, rates, start):
    result = pp.fit(ones(pp.Flow, equations, truth), solved(rates, start))
    assert dict(result.model.params) == pytest.approx(truth, 1e-4)


def test_a_sign_that_goes_against_a_written_minus_is_found_and_named():
    truth = {"a": -0.2, "b": 0.012, "c": 1e-4}
    table = solved(lambda x: x * (-0.2 + 0.012 * x - 1e-4 * x**2), [30])
    with pytest.warns(RuntimeWarning, match="changed the sign of a,"):
        result = pp.fit(ones(pp.Flow, "x' = x*(a + b*x - c*x^2)", truth), table)
    assert dict(result.model.params) == pytest.approx(truth, 1e-3)


def test_a_wrong_model_is_called_poor_and_keeps_its_one_run():
    table = pd.DataFrame({"N": 50 + 40 * np.sin(np.arange(30) / 2) + np.arange(30)})
    with pytest.warns(RuntimeWarning) as caught:
        result = pp.fit(pp.Flow("N' = r*N", params={"r": 1}), table)
    assert "The fit is poor" in str(caught[-1].message)
    assert not result.one_step_ahead
