"""Random runs against closed forms. Each bound is four standard errors, or a test at 0.1%."""

import numpy as np
import pytest
import sympy as sp
from examples import drawn
from scipy import stats
from scipy.linalg import expm

import predprey_lib as pp
from predprey_lib import chance

LINE = pp.Events(("a*x", {"x": +1}), ("c*x", {"x": -1}), params={"a": 1, "c": 0.5})
DEATH = pp.Events(("c*x", {"x": -1}), params={"c": 2})
BIRTH = pp.Events(("x", {"x": 1}))
PAIR = pp.Events(("x", {"x": -1}), ("3*y", {"y": -1}))
CLASSIC = pp.Events(
    ("a*x", {"x": +1}),
    ("b*x*y", {"x": -1}),
    ("d*x*y", {"y": +1}),
    ("c*y", {"y": -1}),
    params={"a": 0.8, "b": 0.02, "c": 0.4, "d": 0.02},
)


def about(share, runs):
    return pytest.approx(share, abs=4 * np.sqrt(share * (1 - share) / runs))


def test_the_mean_field_adds_up_the_changes():
    assert CLASSIC.mean_field().equations == pp.models.classic().equations
    odd = pp.Events(("k - x", {"x": 2, "y": -3}), ("y/2", {"y": 1}), params={"k": 4})
    k, x, y = sp.symbols("k x y")
    assert sp.expand(odd.mean_field().equations) == sp.Matrix(
        [2 * k - 2 * x, 3 * x - 3 * k + y / 2]
    )
    assert odd.with_params(k=5).mean_field().params == {"k": 5}
    assert odd.params == {"k": 4}


def test_the_last_of_many_deaths_is_the_largest_of_exponentials():
    times = pp.extinction_times(DEATH, 70, runs=25_000, seed=1)[:, 0]
    assert stats.kstest(times, lambda t: (1 - np.exp(-2 * t)) ** 70).pvalue > 0.001


@pytest.mark.parametrize("founders", [1, 3])
def test_a_line_dies_out_as_kendall_found(founders):
    times = pp.extinction_times(LINE, founders, until=6, runs=20_000, seed=2)[:, 0]
    for t in (0.5, 2, 6):
        growth = np.exp(0.5 * t)
        assert (times <= t).mean() == about(((growth - 1) / (2 * growth - 1)) ** founders, 20_000)
    assert np.isinf(times[times > 6]).all()


def test_a_crowded_population_against_its_master_equation():
    events = pp.Events(("x*(1 - x/8)", {"x": 1}), ("0.6*x", {"x": -1}))
    n = np.arange(9)
    rates = np.diag((n * (1 - n / 8))[:-1], 1) + np.diag(0.6 * n[1:], -1)
    known = expm(10 * (rates - np.diag(rates.sum(axis=1))))[4]
    assert np.isfinite(pp.extinction_times(events, 4, 10, 20_000, 3)).mean() == about(
        known[0], 20_000
    )
    ends = [pp.simulate(events, 4, times=[0, 10], seed=seed)["x"][-1] for seed in range(1500)]
    assert (
        stats.chisquare(np.bincount(np.array(ends, int), minlength=9), 1500 * known).pvalue > 0.001
    )


def test_a_run_stops_at_the_first_extinction_or_at_the_last():
    first = pp.extinction_times(PAIR, (1, 1), np.inf, 10_000, seed=4)
    assert (np.isinf(first).sum(axis=1) == 1).all()
    assert np.isfinite(first[:, 0]).mean() == about(0.25, 10_000)
    both = pp.extinction_times(PAIR, (1, 1), np.inf, 10_000, seed=4, stop="all")
    assert both.mean(axis=0) == pytest.approx([1, 1 / 3], rel=0.04)


def test_the_first_zero_counts_although_a_species_comes_back():
    events = pp.Events(("5", {"x": 1}), ("5*x", {"x": -1}), ("0.1*y", {"y": -1}))
    times = pp.extinction_times(events, (1, 1), 1000, 10_000, seed=5, stop="all")
    assert times[:, 0].mean() == pytest.approx((np.e - 1) / 5, rel=0.06)


def test_species_that_start_absent_or_can_never_change():
    assert pp.extinction_times(PAIR, (0, 5), runs=2).tolist() == [[0, np.inf]] * 2
    stuck = pp.Events(("x*y", {"x": -1}), ("y", {"y": -1}))
    times = pp.extinction_times(stuck, (1, 1), np.inf, 4000, seed=6, stop="all")
    assert np.isinf(times[:, 0]).mean() == about(0.5, 4000)
    assert np.isfinite(times[:, 1]).all()


def test_a_seed_repeats_a_run_and_another_does_not():
    one, same, other = (pp.simulate(CLASSIC, (20, 40), 5, seed=seed).events for seed in (1, 1, 2))
    assert np.array_equal(one.t, same.t)
    assert not np.array_equal(one.t[:50], other.t[:50])
    assert (np.abs(np.diff(one.states, axis=0)).sum(axis=1)[:-1] == 1).all()
    assert (one.t[0], one.t[-1]) == (0, 5)
    sampled = pp.simulate(CLASSIC, (20, 40), times=[0, 2.5, 5], seed=1)
    assert sampled.states.tolist() == [one.states[one.t <= t][-1].tolist() for t in (0, 2.5, 5)]
    one, same, other = (pp.extinction_times(CLASSIC, (5, 5), runs=9, seed=s) for s in (1, 1, 2))
    assert np.array_equal(one, same)
    assert not np.array_equal(one, other)


def test_exploding_prey_meet_the_cap():
    with pytest.warns(RuntimeWarning, match="cap"):
        times = pp.extinction_times(CLASSIC, (3, 3), 1000, 100, seed=7, stop="all")
    assert np.isfinite(times[:, 1]).all()
    assert 0 < np.isnan(times[:, 0]).sum() < 100
    with pytest.warns(RuntimeWarning, match="cap of 1,000,000 events"):
        assert len(pp.simulate(BIRTH, 10, 1000, seed=1).events.t) == chance.MAX_EVENTS + 2


@pytest.mark.parametrize("count", [5, 32, 64, 70])
def test_the_cap_counts_events_exactly(count):
    assert np.isfinite(pp.extinction_times(DEATH, count, runs=5, max_events=count)).all()
    with pytest.warns(RuntimeWarning, match="5 of 5 runs"):
        assert np.isnan(pp.extinction_times(DEATH, count + 1, runs=5, max_events=count)).all()


def test_no_event_takes_an_animal_that_is_not_there():
    events = pp.Events(("x", {"x": -2}))
    with pytest.warns(RuntimeWarning, match="would make x negative, from x = 1"):
        assert pp.simulate(events, 3, seed=1)["x"].min() == 1
    with pytest.raises(pp.ModelError, match="would make x negative"):
        pp.extinction_times(events, 3)


@pytest.mark.parametrize("run", [pp.simulate, pp.extinction_times])
@pytest.mark.parametrize(
    ("rate", "words"),
    [("x*(1 - x/4.5)", "is -0.5556 at x = 5"), ("1/(5 - x)", "undefined at x = 5")],
)
def test_a_rate_that_is_negative_or_undefined_is_named(run, rate, words):
    with pytest.raises(pp.ModelError, match=words):
        run(pp.Events((rate, {"x": 1}), ("1e-9*x", {"x": -1})), 2, 1000, seed=1)


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: pp.Events(), "1 to 50 events"),
        (lambda: pp.Events("a*x"), "pair of a rate"),
        (lambda: pp.Events(("x", {"x": 0.5})), "whole number"),
        (lambda: pp.Events(("x*y", {"x": 1})), 'The rate "x\\*y" uses "y"'),
        (lambda: pp.Events(("x) + (x", {"x": 1})), "bracket"),
        (lambda: pp.Events(("t", {"t": 1})), "reserved"),
        (lambda: pp.simulate(LINE, 2.5), "whole animals"),
        (lambda: pp.simulate(LINE, -1), "whole animals"),
        (lambda: pp.simulate(LINE, 1, seed=-1), "seed"),
        (lambda: pp.simulate(pp.models.classic(), (1, 1), seed=1), "Leave out the seed"),
        (lambda: pp.extinction_times(pp.models.classic(), (1, 1)), "random model"),
        (lambda: pp.extinction_times(LINE, 1, runs=0), "runs"),
        (lambda: pp.extinction_times(LINE, 1, until=np.nan), "until"),
        (lambda: pp.extinction_times(LINE, 1, stop="last"), '"first" or "all"'),
        (lambda: pp.equilibria(LINE), "mean_field"),
    ],
)
def test_bad_input(call, words):
    with pytest.raises(pp.ModelError, match=words):
        call()


def test_an_explorer_keeps_its_chance_while_a_slider_moves_and_clicks_whole_animals():
    explorer = pp.explore(CLASSIC, {"a": (0.4, 1.2)}, [(20, 40)], until=10)
    first = drawn(explorer)
    explorer.sliders["a"].value = 1
    assert drawn(explorer) != first
    explorer.sliders["a"].value = 0.8
    assert drawn(explorer) == first
    explorer._wire._handle_custom_msg({"click": [0.317, 0.519]}, [])
    assert [count % 1 for count in explorer.starts[1]] == [0, 0]


@pytest.mark.parametrize(
    "rate", ["2*S*I/(S + I)", "2*S*I/(S + I - 1)", "I*(1 - exp(-S/I))", "S*I*log(99/I)/9"]
)
def test_with_no_animals_a_rate_of_zero_over_zero_is_zero(rate):
    events = pp.Events((rate, {"S": -1, "I": 1}), ("S", {"S": -1}), ("I", {"I": -1}))
    run = pp.simulate(events, (8, 2), until=200, seed=1)
    assert (run.t[-1], run.states[-1].tolist(), run.stopped) == (200, [0, 0], None)
    assert np.isfinite(pp.extinction_times(events, (8, 2), 200, 50, seed=1, stop="all")).all()


@pytest.mark.parametrize("r", [1.1, 0.7, 0.3, 2.3])
@pytest.mark.parametrize("capacity", [20, 7, 49])
def test_rounding_does_not_keep_a_rate_from_zero(r, capacity):
    events = pp.Events(("r*n - r*n^2/K", {"n": 1}), params={"r": r, "K": capacity})
    assert pp.simulate(events, 1, until=200, seed=1)["n"][-1] == capacity
    assert (pp.extinction_times(events, 1, np.inf, 5, seed=1) == np.inf).all()
    for run in (pp.simulate, pp.extinction_times):
        with pytest.raises(pp.ModelError, match="less often than never"):
            run(events.with_params(K=capacity - 1e-9), capacity, seed=1)


def test_rounding_does_not_spoil_a_root_of_zero():
    events = pp.Events(("n*sqrt(r - a*n)", {"n": 1}), params={"r": 0.3, "a": 0.1})
    assert pp.simulate(events, 1, seed=1)["n"][-1] == 3


@pytest.mark.parametrize(
    "names",
    [
        "y x",
        "N2 N1",
        "x_10 x_9",
        "I S",
        "P N",
        "predators prey",
        "x z y",
        "R y x",
        "y1 x1",
        "N Z P",
    ],
)
def test_species_named_out_of_their_order_need_a_start_by_name(names):
    *_, second, first = names = names.split()
    events = pp.Events(*((name, {name: -1}) for name in names))
    start = [5] * (len(names) - 2) + [100, 10]
    for call in (pp.simulate, pp.extinction_times, pp.phase_plane):
        with pytest.raises(pp.ModelError, match=f'"{first}": 100, "{second}": 10}}'):
            call(events, start)
    with pytest.raises(pp.ModelError, match="by name"):
        pp.simulate(events.mean_field(), start)
    named = dict.fromkeys(names, 5) | {first: 100, second: 10}
    assert pp.simulate(events, named, until=1, seed=1)[first][0] == 100


@pytest.mark.parametrize("names", ["x y", "N1 N2", "S I", "lynx hare", "R S", "y hare"])
def test_other_names_take_a_bare_start(names):
    events = pp.Events(*((name, {name: -1}) for name in names.split()))
    assert pp.simulate(events, (100, 10), until=1, seed=1)[names.split()[0]][0] == 100
