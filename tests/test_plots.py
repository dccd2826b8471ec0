import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest
from examples import EXPERIMENTS, LEAKY, LORENZ
from hypothesis import given
from hypothesis import strategies as st
from scipy.integrate import solve_ivp

import predprey_lib as pp
from predprey_lib._view.runs import orbit


def drawn(ax, label):
    (line,) = (line for line in ax.lines if line.get_label() == label)
    points = line.get_xydata()
    return points[~np.isnan(points).any(axis=1)]


def marks(model, starts, layers):
    return pp.explore(model, {}, starts, layers)._scene.panels[0].marks


def test_nullclines_with_their_axes():
    ax = pp.phase_plane(pp.models.logistic(), xlim=(0, 12), ylim=(0, 6))
    x, y = drawn(ax, "x′ = 0").T
    assert sorted(y[x == 0]) == pytest.approx([0, 6], abs=1e-5)
    assert y[x > 0] == pytest.approx(4 * (1 - x[x > 0] / 10))
    x, y = drawn(ax, "y′ = 0").T
    assert sorted(x[y == 0]) == pytest.approx([0, 12], abs=1e-5)
    assert x[y > 0] == pytest.approx(2)
    assert drawn(ax, "saddle").tolist() == [[0, 0], [10, 0]]
    assert drawn(ax, "stable spiral") == pytest.approx(np.array([[2, 3.2]]))
    assert (ax.get_xlim(), ax.get_xlabel(), ax.get_ylabel()) == ((0, 12), "prey x", "predators y")


def test_an_axis_is_no_nullcline_where_it_leaks():
    assert drawn(pp.phase_plane(LEAKY), "x′ = 0")[:, 0].min() > 0.99


def test_a_pole_is_no_nullcline():
    model = pp.Flow("x' = 1/(x - 1.01) - y", "y' = x - y", nonnegative=False)
    x, y = drawn(pp.phase_plane(model, xlim=(-3, 3), ylim=(-3, 3)), "x′ = 0").T
    assert (x - 1.01) * y == pytest.approx(1, abs=0.02)


def test_a_maps_nullclines_are_where_nothing_changes():
    P, Q = drawn(pp.phase_plane(pp.models.discrete()), "ΔQ = 0").T
    assert P[Q > 0] == pytest.approx(0.7 / 1.6)


def test_arrows_and_arrowheads_follow_the_flow():
    turned = [
        m for m in marks(pp.models.classic(), [(8, 5)], ("arrows",)) if m.directions is not None
    ]
    assert [len(mark.points) for mark in turned] == [225, 3]
    for mark in turned:
        x, y = mark.points.T
        flow = x * (0.8 - 0.2 * y) + 1j * y * (0.2 * x - 0.4)
        assert np.abs(np.angle(mark.directions @ [1, 1j] / flow)).max() < 0.1


@pytest.mark.parametrize(
    ("model", "start"), [(pp.models.classic(), (8, 5)), (EXPERIMENTS["C"], (100, 100))]
)
def test_a_drawn_closed_orbit_closes_and_fits(model, start):
    ax = pp.phase_plane(model, [start])
    x, y = max((line.get_xydata() for line in ax.lines), key=len).T
    a, b, c, d = model.params.values()
    H = d * x - c * np.log(x) + b * y - a * np.log(y)
    assert np.ptp(H) < 1e-3 * H[0]
    assert start[0] < x.max() < ax.get_xlim()[1] < 2 * x.max()


def test_a_continuum_is_still_drawn_and_explained():
    ax = pp.phase_plane(pp.models.logistic(a=0, c=0), [(3, 1)])
    assert "not isolated" in ax.texts[0].get_text()
    assert len(drawn(ax, "x′ = 0")) == 4


def test_a_run_that_ends_early_is_marked():
    ax = pp.phase_plane(LEAKY, [(2, 2)])
    assert drawn(ax, "run ends early")[0, 0] == 0
    assert "reaches zero" in ax.texts[0].get_text()


def test_one_variable_draws_a_phase_line():
    ax = pp.phase_plane(pp.Flow("N' = N*(1 - N/500)"))
    N, rate = drawn(ax, "N′").T
    assert rate == pytest.approx(N * (1 - N / 500))
    assert drawn(ax, "stable node") == pytest.approx(np.array([[500, 0]]))


def test_three_variables_are_projected():
    assert len(drawn(pp.phase_plane(LORENZ, (1, 1, 1), until=10), "saddle")) == 3


def test_time_series_of_a_run_and_of_a_table():
    t, x = drawn(pp.time_series(pp.simulate(pp.Flow("x' = -x"), 2, 5)), "x").T
    assert x == pytest.approx(2 * np.exp(-t))
    ax = pp.time_series(pd.DataFrame({"hare": [3, 4]}, pd.Index([1900, 1901], name="year")))
    assert drawn(ax, "hare").tolist() == [[1900, 3], [1901, 4]]


def test_drawing_uses_the_given_axes_and_leaves_the_settings_alone():
    settings, ax = dict(plt.rcParams), plt.subplots()[1]
    assert pp.phase_plane(pp.Flow("x' = -x", labels={"x": r"$\oops$"}), ax=ax) is ax
    ax.figure.canvas.draw()  # would fail if the label were read as a formula
    assert dict(plt.rcParams) == settings
    assert len(plt.get_fignums()) == 1


@pytest.mark.parametrize(
    ("arguments", "advice"),
    [
        ({"layers": ["arows"]}, "Choose from: arrows"),
        ({"xlim": (3, 1)}, "low < high"),
        ({"starts": [(1, -1)]}, "cannot be negative"),
        ({"starts": [(1, 2, 3)]}, "one number for each variable"),
        ({"until": 0}, "above 0"),
    ],
)
def test_bad_arguments(arguments, advice):
    with pytest.raises(pp.ModelError, match=advice):
        pp.phase_plane(pp.models.classic(), **arguments)


@given(st.floats(0.3, 2), st.floats(0.3, 2), st.floats(1.05, 6), st.sampled_from([20, 200, 600]))
def test_a_drawn_orbit_stays_within_a_pixel_of_its_level_curve(a, c, ratio, until):
    model = pp.models.classic(a=a, b=1, c=c, d=1)
    x, y = orbit(model, np.array([ratio * c, a]), np.linspace(0, until, 1001)).states.T
    H = x - c * np.log(x) + y - a * np.log(y)
    slope = np.hypot((1 - c / x) * x.max(), (1 - a / y) * y.max())  # per width of the picture
    assert (np.abs(H - H[0]) / slope).max() < 1 / 350


@pytest.mark.parametrize(
    ("model", "start", "until"),
    [
        (pp.models.holling_tanner(), (5, 3), 200),
        (pp.models.logistic(K=1e7, b=1e-3, d=1e-7), (1e6, 100), 50),
        (pp.models.classic(), (0, 3), 10),
        (pp.Flow("x' = 1 - sqrt(x)*y", "y' = x^1.5 - y"), (3, 0.1), 20),
        (pp.Flow("x' = 1000*(y - x)", "y' = 1 - x"), (3, 0.1), 20),
        (LORENZ, (1, 1, 1), 5),
    ],
)
def test_a_drawn_orbit_agrees_with_scipy(model, start, until):
    run = orbit(model, np.array(start, dtype=float), np.linspace(0, until, 1001))
    other = solve_ivp(
        lambda t, z: model(z), (0, until), start, "LSODA", run.t, rtol=1e-9, atol=1e-9
    )
    assert run.t[-1] == until
    assert (np.abs(run.states - other.y.T) <= 1e-3 * np.abs(other.y).max(axis=1)).all()


@pytest.mark.parametrize("xlim", [(0.25, 6.5), (2, 9), (5, 5.2)])
def test_the_labels_of_a_short_logarithmic_axis_stand_apart(xlim):
    ax = pp.phase_plane(pp.models.classic(), xlim=xlim, xscale="log")
    ax.figure.set_size_inches(3.5, 3.5)
    ax.figure.canvas.draw()
    labels = [one for one in ax.get_xticklabels(which="both") if one.get_text()]
    boxes = sorted(tuple(one.get_window_extent().intervalx) for one in labels)
    assert len(boxes) >= 2 and (np.diff(np.ravel(boxes)) > 0).all()
