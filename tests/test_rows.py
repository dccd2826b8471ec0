"""Default rows are even in time, so that means are over time, and pictures show no chords."""

import subprocess
import sys

import matplotlib.pyplot as plt
import numpy as np
import pytest
from examples import EXPERIMENTS, LEAKY, THRESHOLD
from scipy import stats

import predprey_lib as pp

PEAK_OF_C = 195.06298212


def is_even(t):
    return np.allclose(np.diff(t), t[-1] / (len(t) - 1), rtol=1e-6, atol=0)


def off_the_orbit(model, start, points, widths):
    """How far a line's corners and chords are from the level curve of H, as a share of the axes."""
    a, b, c, d = model.params.values()
    x, y = np.vstack([start, points, (points[1:] + points[:-1]) / 2]).T
    H = d * x - c * np.log(x) + b * y - a * np.log(y)
    return np.abs(H - H[0]) / np.hypot((d - c / x) * widths[0], (b - a / y) * widths[1])


def test_the_mean_of_the_rows_is_the_equilibrium():
    run = pp.simulate(pp.models.classic(), (20, 1), until=500)
    assert is_even(run.t)
    assert run.to_frame().mean().tolist() == pytest.approx([2, 4], rel=0.02)


def test_a_histogram_of_the_rows_is_over_time():
    x = pp.simulate(pp.Flow("x' = y", "y' = -x", nonnegative=False), (1, 0), 126)["x"]
    assert stats.kstest(x, stats.arcsine(-1, 2).cdf).statistic < 0.02


@pytest.mark.parametrize("until", [30, 450])
def test_the_rows_of_experiment_c_are_even_and_sharp(until):
    run = pp.simulate(EXPERIMENTS["C"], (100, 100), until)
    assert is_even(run.t)
    assert run["y"].max() == pytest.approx(PEAK_OF_C, rel=2e-3)
    assert off_the_orbit(EXPERIMENTS["C"], (100, 100), run.states, (195, 195)).max() < 0.005


def test_a_run_too_long_for_its_rows_is_still_drawn_sharp():
    run = pp.simulate(pp.Flow("x' = -x", "y' = x - y"), (1, 0), until=1e7)
    assert is_even(run.t[:1000])
    assert pp.time_series(run).lines[1].get_ydata().max() == pytest.approx(1 / np.e, rel=2e-3)
    plt.close()


def test_a_run_that_ends_early_is_even_up_to_its_end():
    with pytest.warns(RuntimeWarning, match="reaches zero"):
        run = pp.simulate(LEAKY, (2, 2), until=1e4)
    assert (run.t[-1], run["x"][-1]) == (pytest.approx(2.50959074), 0)
    assert is_even(run.t) and len(run.t) > 1000
    with pytest.warns(RuntimeWarning, match="blows up"):
        run = pp.simulate(pp.Flow("x' = x^2"), 1)
    assert is_even(run.t)
    assert run["x"][:-1] == pytest.approx(1 / (1 - run.t[:-1]), rel=1e-6)


@pytest.mark.parametrize(("model", "c"), [(THRESHOLD, 4.8), (LEAKY, 3.1)])
def test_a_cycles_rows_are_even_too(model, c):
    orbit = pp.cycle(model, (c + 0.3, 1 if model is THRESHOLD else 0.45)).orbit
    assert is_even(orbit.t)
    assert orbit["x"][1:].mean() == pytest.approx(c, rel=1e-6)  # since (ln y)' = x - c
    slope = (orbit.states[2] - orbit.states[0]) / orbit.t[2]
    assert slope == pytest.approx(model(orbit.states[1]), rel=1e-3, abs=1e-4)


def test_a_random_runs_mean_is_over_time_and_its_events_are_kept():
    queue = pp.Events(("1", {"x": 1}), ("4*x", {"x": -1}))  # Poisson, with the mean 1/4
    run = pp.simulate(queue, 0, until=4000, seed=1)
    assert is_even(run.t)
    assert run["x"].mean() == pytest.approx(0.25, abs=0.025)
    assert (run["x"] == 0).mean() == pytest.approx(np.exp(-0.25), abs=0.02)
    events = run.events
    assert set(np.diff(events["x"])[:-1]) == {-1, 1}
    assert events["x"].mean() == pytest.approx(0.75, abs=0.05)
    assert pp.simulate(queue, 0, times=[0, 4000], seed=1).events.t.tolist() == events.t.tolist()
    assert set(pp.time_series(run).lines[0].get_xdata()) == set(events.t)
    plt.close()


def test_the_rows_of_a_random_run_catch_its_brief_bursts():
    run = pp.simulate(pp.Events(("0.01", {"n": 50}), ("20*n", {"n": -1})), 0, 10_000, seed=1)
    exact = np.average(run.events["n"][:-1], weights=np.diff(run.events.t))
    assert run["n"].mean() == pytest.approx(exact, rel=0.01)


@pytest.mark.parametrize(
    ("start", "until"), [((8, 5), 500), ((8, 5), 420), ((2, 3), 1000), ((20, 1), 3000)]
)
def test_no_chord_cuts_across_a_closed_orbit(start, until):
    ax = pp.phase_plane(pp.models.classic(), [start], layers=[], until=until)
    points = max((line.get_xydata() for line in ax.lines), key=len)
    widths = np.ptp([ax.get_xlim(), ax.get_ylim()], axis=1)
    assert off_the_orbit(pp.models.classic(), start, points, widths).max() < 0.005
    plt.close()


def test_a_line_of_very_many_rows_is_drawn_with_fewer_and_keeps_its_extremes():
    model = pp.Flow("x' = y - 2", "y' = 2 - x")
    run = pp.simulate(model, (2, 3), times=np.linspace(0, 1000, 400_003))
    t, x = pp.time_series(run).lines[0].get_data()
    assert len(t) < 50_000
    assert (t[0], t[-1]) == (0, 1000)
    peaks = x[1:-1][(x[1:-1] > x[:-2]) & (x[1:-1] > x[2:])]
    assert peaks == pytest.approx(np.full(159, 3), abs=1e-5)
    assert np.interp(run.t, t, x) == pytest.approx(2 + np.sin(run.t), abs=1e-3)


WITHOUT_SCIPY = """
import sys
sys.modules.update(scipy=None, pandas=None, matplotlib=None)
import numpy as np
import predprey_lib as pp
from predprey_lib.trajectories import follow_to_draw

def drawn(model, start, until):
    return follow_to_draw(model, np.array(start, float), np.linspace(0, until, 1001))

x, y = drawn(pp.models.classic(), (8, 5), 3000).states.T
assert np.ptp(0.2 * x - 0.4 * np.log(x) + 0.2 * y - 0.8 * np.log(y)) < 1e-3
assert "x reaches zero at t = 1.099" in drawn(pp.Flow("x' = x - 3"), [2], 9).stopped
assert "blows up" in drawn(pp.Flow("x' = x^2"), [1], 9).stopped
assert drawn(pp.Flow("x' = -sqrt(x)"), [1], 9).stopped is None
assert abs(pp.cycle(pp.models.classic(), (3, 4)).mean[0] - 2) < 1e-7
"""


def test_long_runs_and_runs_that_end_early_are_drawn_without_scipy():
    subprocess.run([sys.executable, "-c", WITHOUT_SCIPY], check=True)
