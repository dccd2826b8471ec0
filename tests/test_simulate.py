import math

import numpy as np
import pandas as pd
import pytest
from examples import EXPERIMENTS, LEAKY, first_integral
from hypothesis import given
from hypothesis import strategies as st
from scipy.integrate import solve_ivp
from scipy.linalg import expm

import predprey_lib as pp

RATES = st.floats(0.1, 3)
UNITS = st.integers(-9, 9).map(lambda power: 10.0**power)


@pytest.mark.parametrize(
    ("model", "start", "until"),
    [(pp.models.classic(), (8, 5), 13518.5), (EXPERIMENTS["C"], (100, 100), 1000)],
)
def test_the_first_integral_holds_with_default_settings(model, start, until):
    run = pp.simulate(model, start, until)
    H = first_integral(model, run)
    assert (run.stopped, run.t[-1]) == (None, until)
    assert np.abs(H / H[0] - 1).max() < 1e-6


def test_default_rows_catch_a_narrow_peak():
    run = pp.simulate(EXPERIMENTS["C"], (100, 100), until=1000)
    assert run["x"].max() == pytest.approx(195.06298212, rel=1e-4)
    assert run["x"].min() == pytest.approx(3.7618207811e-83, rel=1e-3, abs=0)


@given(RATES, RATES, RATES, RATES, st.floats(0.01, 30), st.floats(0.01, 30), UNITS)
def test_classic_orbits_stay_positive_and_closed_in_any_units(a, b, c, d, x, y, unit):
    model = pp.models.classic(a=a, b=b, c=c, d=d / unit)
    run = pp.simulate(model, (x * unit, y), until=10)
    H = first_integral(model, run)
    assert (run.states > 0).all()
    assert np.ptp(H) < 1e-7


@given(RATES, st.floats(0.001, 3), UNITS)
def test_logistic_growth_matches_its_formula(r, share, K):
    t = np.linspace(0, 10, 7)
    run = pp.simulate(pp.Flow("x' = r*x - r*x^2/K", params={"r": r, "K": K}), share * K, times=t)
    assert run["x"] / K == pytest.approx(1 / (1 + (1 / share - 1) * np.exp(-r * t)), rel=1e-8)


@given(st.lists(st.floats(-2, 2), min_size=4, max_size=4), UNITS)
def test_linear_systems_match_the_matrix_exponential(entries, unit):
    params = dict(zip("abcd", entries, strict=True))
    model = pp.Flow("x' = a*x + b*y", "y' = c*x + d*y", params=params, nonnegative=False)
    expected = expm(2 * np.reshape(entries, (2, 2))) @ [1, -0.5]
    end = pp.simulate(model, (unit, -0.5 * unit), until=2).states[-1]
    assert end / unit == pytest.approx(expected, rel=1e-8, abs=1e-8)


def test_a_stiff_system_matches_radau():
    model = pp.Flow(
        "x' = -0.04*x + 1e4*y*z", "y' = 0.04*x - 1e4*y*z - 3e7*y^2", "z' = 3e7*y^2"
    )  # Robertson's reaction
    other = solve_ivp(lambda t, z: model(z), (0, 1e4), (1, 0, 0), "Radau", rtol=1e-8, atol=1e-14)
    assert pp.simulate(model, (1, 0, 0), 1e4).states[-1] == pytest.approx(other.y[:, -1], rel=1e-6)


def test_a_long_run_that_comes_to_rest_is_not_refused():
    assert pp.simulate(pp.models.logistic(), (8, 5), 1e9).states[-1] == pytest.approx((2, 3.2))


def test_the_start_is_the_state_at_the_first_time():
    times = [1900.1, 1900.7, 1903.3]
    run = pp.simulate(pp.Flow("x' = -x"), 3, times=times)
    assert run.t.tolist() == times
    assert run["x"] == pytest.approx(3 * np.exp(1900.1 - run.t))
    assert run.to_frame().loc[1900.1, "x"] == 3
    assert pp.simulate(pp.Flow("x' = -x"), 3, until=0).states.tolist() == [[3]]


def test_an_absent_species_stays_absent():
    run = pp.simulate(pp.models.classic(), {"y": 5, "x": 0}, until=10)
    assert not run["x"].any()
    assert run["y"] == pytest.approx(5 * np.exp(-0.4 * run.t))


def test_a_hidden_factor_keeps_a_tiny_population_accurate():
    run = pp.simulate(pp.Flow("x' = -(1 - exp(-x))"), math.log(2), until=200)
    assert run["x"][-1] == pytest.approx(math.exp(-200), rel=1e-6, abs=0)  # ln(1 + e^-t)


@pytest.mark.parametrize(
    ("equations", "start"),
    [(["x' = y - x", "y' = -3*y"], (1, 1)), (["x' = -sqrt(x)"], 1), (["x' = -x^0.3"], 1)],
)
def test_approaching_or_resting_at_zero_is_no_crossing(equations, start):
    run = pp.simulate(pp.Flow(*equations), start, until=500)
    assert run.stopped is None
    assert run.states.min() >= 0
    assert run["x"][-1] < 1e-10


@pytest.mark.parametrize("sparse", [False, True])
@pytest.mark.parametrize(
    ("model", "start", "when"),
    [
        (LEAKY, (2, 2), 2.50959074),
        (pp.Flow("x' = -1"), 3, 3),
        (pp.Flow("x' = -1"), 0, 0),
        (pp.Flow("x' = -1e-9"), 3e-9, 3),
        (pp.Flow("x' = -1/x"), 1, 0.5),
        (pp.Flow("x' = x*(1 - 2/x)"), 1, math.log(2)),
        (pp.Flow("x' = y - 1", "y' = 1"), (0.4, 0), 1 - math.sqrt(0.2)),  # it would come back
    ],
)
def test_a_crossing_of_zero_is_the_last_row(model, start, when, sparse):
    with pytest.warns(RuntimeWarning, match="x reaches zero"):
        run = pp.simulate(model, start, times=[0, 20] if sparse else None)
    assert run.t[-1] == pytest.approx(when, rel=1e-7)
    assert run["x"][-1] == 0
    assert run.states.min() >= 0
    assert (np.diff(run.t) > 0).all()


@pytest.mark.parametrize(
    ("equation", "when", "reason"),
    [
        ("x' = x^2", 1, "blows up"),
        ("x' = 1 + x^2", math.pi / 4, "blows up"),
        ("x' = 10*x", 70.978271, "blows up"),
        ("x' = exp(x)", 1 / math.e, "cannot get past"),
        ("x' = 1/(2 - x)", 0.5, "cannot get past"),
        ("x' = (2 - x)/abs(2 - x)", 1, "cannot get past"),
    ],
)
def test_a_run_that_cannot_go_on_says_so(equation, when, reason):
    with pytest.warns(RuntimeWarning, match=reason):
        run = pp.simulate(pp.Flow(equation), 1)
    assert reason in run.stopped
    assert run.t[-1] == pytest.approx(when, rel=1e-6)
    assert np.isfinite(run.states).all()


def test_a_map_matches_a_plain_loop():
    P, Q, expected = 0.8, 1.0, []
    for _ in range(31):
        expected.append((P, Q))
        P, Q = P * (1 + 1.3 * (1 - P)) - 0.5 * P * Q, 0.3 * Q + 1.6 * P * Q
    assert pp.simulate(pp.models.discrete(), (0.8, 1), 30).states == pytest.approx(
        np.array(expected)
    )
    some = pp.simulate(pp.models.discrete(), (0.8, 1), times=[5, 6, 15])
    assert some.states == pytest.approx(np.array(expected)[[0, 1, 10]])


@pytest.mark.parametrize(
    ("equation", "values", "reason"),
    [
        ("x_next = x - 1", [2, 1, 0], "Step 3 would make x negative"),
        ("x_next = 3/(3 - x)", [2, 3], "Step 2 blows up or is undefined"),
        ("x_next = (x - 2)^0.5", [2, 0], "Step 2 blows up or is undefined"),
    ],
)
def test_a_map_stops_on_its_last_sound_state(equation, values, reason):
    with pytest.warns(RuntimeWarning, match=reason):
        assert pp.simulate(pp.Map(equation), 2)["x"].tolist() == values


@pytest.mark.parametrize(
    ("arguments", "advice"),
    [
        ({"start": (1, -1)}, "y = -1, but a population cannot be negative"),
        ({"start": (1, 2, 3)}, "one number for each variable"),
        ({"start": 1}, "one number for each variable"),
        ({"start": {"x": 1, "z": 1}}, "one number for each variable"),
        ({"start": (1, math.nan)}, "start's y must be a finite number"),
        ({"start": ("1", 2)}, "start's x must be a finite number"),
        ({"start": (0, 1)}, r"undefined at \(0, 1\)"),
        ({"until": -1}, "after the start"),
        ({"until": math.inf}, "finite number"),
        ({"until": 1e12}, "would pass the limit"),
        ({"times": [0, 2, 1]}, "rising order"),
        ({"times": []}, "rising order"),
        ({"times": 5}, "rising order"),
        ({"times": range(10**12)}, "Ask for fewer"),
        ({"times": [0, 2], "until": 1}, "only one of the two"),
    ],
)
def test_bad_arguments(arguments, advice):
    with pytest.raises(pp.ModelError, match=advice):
        pp.simulate(pp.models.holling_tanner(), **{"start": (5, 3)} | arguments)


@pytest.mark.parametrize(("until", "advice"), [(10**9, "1,000,000 steps"), (2.5, "whole")])
def test_bad_step_counts(until, advice):
    with pytest.raises(pp.ModelError, match=advice):
        pp.simulate(pp.models.discrete(), (0.8, 1), until)


def test_an_epidemic_comes_back_from_a_deep_trough():
    model = pp.Flow(
        "S' = 0.02 - 1200*S*I - 0.02*S", "E' = 1200*S*I - 45.02*E", "I' = 45*E - 73.02*I"
    )
    start = np.array([0.3, 1e-4, 1e-4])
    logs = solve_ivp(
        lambda t, u: model(np.exp(u)) / np.exp(u),
        (0, 20),
        np.log(start),
        "LSODA",
        rtol=1e-11,
        atol=1e-11,
        max_step=0.05,
    )
    assert logs.y.min() < math.log(1e-23)
    assert np.log(pp.simulate(model, start, 20).states[-1]) == pytest.approx(
        logs.y[:, -1], abs=1e-4
    )


def test_a_pulse_on_a_clock_is_not_stepped_over():
    run = pp.simulate(pp.Flow("x' = exp(-(s - 50)^2)", "s' = 1"), (1, 0), times=[0, 100])
    assert run["x"][-1] == pytest.approx(1 + math.sqrt(math.pi))


def test_a_map_does_not_round_a_population_to_extinction():
    with pytest.warns(RuntimeWarning, match="too small"):
        assert pp.simulate(pp.Map("x_next = x*exp(9*(1 - x))"), 0.1).states.min() > 0
    assert pp.simulate(pp.Map("x_next = 4*x*(1 - x)"), 0.5, 3)["x"].tolist() == [0.5, 1, 0, 0]


def test_a_tables_row_is_matched_by_name():
    assert pp.simulate(pp.models.classic(), pd.Series({"y": 5, "x": 8})).states[0].tolist() == [
        8,
        5,
    ]


@pytest.mark.parametrize(
    "until", [8e3, 2e4, *(pytest.param(far, marks=pytest.mark.slow) for far in (3e4, 5e4))]
)
def test_a_long_climb_from_a_trough_is_not_overshot(until):
    model = pp.Flow("x' = x*(1 - x/200) - x*y/(1 + x)", "y' = y*(x/(1 + x) - 0.3)")
    run = pp.simulate(model, (1, 1), until)
    assert run.stopped is None
    assert run.states.sum(axis=1).max() < 200 * 1.3**2 / 1.2  # beyond this, x + y must fall


def test_a_running_total_that_overflows_ends_the_run():
    with pytest.warns(RuntimeWarning, match="y blows up"):
        run = pp.simulate(pp.Flow("x' = x/100", "y' = x"), (1e290, 1e290), times=[0, 1e4])
    assert np.isfinite(run.states).all()
