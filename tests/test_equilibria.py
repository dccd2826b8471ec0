import itertools
import math

import numpy as np
import pytest
from examples import LORENZ
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import predprey_lib as pp
from predprey_lib._numerics.jobs import finish
from predprey_lib._numerics.roots import merge
from predprey_lib.stability import equilibria_job, equilibria_on_grid, search_box

UNITS = st.integers(-12, 12).map(lambda power: 10.0**power)
SEEDS = st.integers(0, 10**6).map(np.random.default_rng)


def points(model, **options):
    return np.array([e.point for e in pp.equilibria(model, **options)])


def close(expected, rel=1e-8):
    return pytest.approx(np.array(expected, dtype=float), rel=rel, abs=0)


@given(SEEDS, UNITS, UNITS, UNITS)
def test_holling_tanner_in_any_units(rng, X, Y, T):
    a, K, w, D, p, h = 10 ** rng.uniform(-1, 1, 6)
    x = max(np.roots([a / K, w / h - a + a * D / K, -a * D]))
    plain = pp.models.holling_tanner(a=a, K=K, w=w, D=D, p=p, h=h)
    scaled = plain.with_params(a=a * T, K=K * X, w=w * T * X / Y, D=D * X, p=p * T, h=h * X / Y)
    assert points(scaled) == close([(x * X, x / h * Y), (K * X, 0)])
    trace = a * (1 - 2 * x / K) - w * D * x / h / (D + x) ** 2 - p
    stabilities = [e.stability for e in pp.equilibria(scaled)]
    assert stabilities == ["stable" if trace < 0 else "unstable", "unstable"]


@given(SEEDS, UNITS)
def test_all_roots_of_a_cubic_and_no_others(rng, unit):
    roots = np.sort(10 ** rng.uniform(-2, 2, 3)) * unit
    assume((np.diff(roots) > 1e-3 * roots[1:]).all())
    params = dict(zip("bcd", np.poly(roots)[1:], strict=True))
    found = pp.equilibria(pp.Flow("x' = -(x^3 + b*x^2 + c*x + d)", params=params))
    assert np.array([e.point[0] for e in found]) == close(roots)
    assert [e.kind for e in found] == ["stable node", "unstable node", "stable node"]


@settings(max_examples=10)
@given(SEEDS)
def test_four_competitors_match_linear_algebra_on_every_face(rng):
    A = np.eye(4) + rng.uniform(0, 1.2, (4, 4)) * (1 - np.eye(4))
    A = A / 10 ** rng.uniform(-4, 4, 4)
    rows = [" - ".join(f"a{i}{j}*x{j}" for j in range(4)) for i in range(4)]
    params = {f"a{i}{j}": A[i, j] for i in range(4) for j in range(4)}
    model = pp.Flow(*(f"x{i}' = x{i}*(1 - {row})" for i, row in enumerate(rows)), params=params)
    expected = []
    for present in map(np.array, itertools.product([False, True], repeat=4)):
        x = np.zeros(4)
        x[present] = np.linalg.solve(A[present][:, present], np.ones(present.sum()))
        expected += [tuple(x)] * int(x.min() >= 0)
    assert points(model) == close(sorted(expected), rel=1e-6)


@given(SEEDS, UNITS, UNITS)
def test_nicholson_and_bailey_in_any_units(rng, X, Y):
    R, a, c = rng.uniform(1.1, 5), rng.uniform(0.1, 1) / Y, rng.uniform(0.5, 2) * Y / X
    model = pp.Map(
        "N_next = R*N*exp(-a*P)", "P_next = c*N*(1 - exp(-a*P))", params={"R": R, "a": a, "c": c}
    )
    P = math.log(R) / a
    assert points(model) == close([(0, 0), (R * P / (R - 1) / c, P)])


@pytest.mark.parametrize(
    ("equations", "expected"),
    [
        (["x' = 1"], []),
        (["x' = tanh(x) - 1"], []),  # these three only round to zero for large x
        (["x' = x/(1 + x) - 1"], []),
        (["x' = x*exp(-x)"], [[0]]),
        (["x' = x*log(5/x)"], [[5]]),  # undefined at 0
        (["x' = x*(1 - 2/x)"], [[2]]),
        (["x' = 1/(x - 1)"], []),
        (["x' = 1 - abs(log(x))"], [[1 / math.e], [math.e]]),
        (["x' = x*(1 - x) - 0.25"], [[0.5]]),
        (["x' = x*(1 - x) - 0.2499999999"], [[0.49999], [0.50001]]),
        (["x' = x*(1 - x) - 0.2500000001"], []),
        (["x' = (x - 1)^5"], [[1]]),
        (["x' = x*(1 - x)^10"], [[0], [1]]),
        (["x' = x^2*(x - 1)^2*(x - 3)^2"], [[0], [1], [3]]),
        (
            ["x' = " + "*".join(f"(x - {k})" for k in range(100, 110))],
            [[k] for k in range(100, 110)],
        ),
        (["x' = x*(1 - x + y)", "y' = y*(1 - y + x)"], [[0, 0], [0, 1], [1, 0]]),
        (["x' = x*(x - 1e-9)*(1e9 - x)"], [[0], [1e-9], [1e9]]),
        (["x' = x*(1 - x) - x*y/(x + y)", "y' = y*(x/(x + y) - 0.5)"], [[0.5, 0.5], [1, 0]]),
        (["x' = 1 - x - x*y", "y' = x*y - y/2"], [[0.5, 1], [1, 0]]),
        (["x' = y - x", "y' = x*(1 - x) - y/2"], [[0, 0], [0.5, 0.5]]),
    ],
)
def test_awkward_roots(equations, expected):
    assert points(pp.Flow(*equations)) == close(expected, rel=1e-7)


def test_negative_points_only_on_request():
    assert len(pp.equilibria(pp.models.competition())) == 3
    assert points(pp.models.competition(), within=[(-9, 1), (-9, 9)]) == close([(0, -1.5), (0, 0)])
    r = math.sqrt(72)
    assert points(LORENZ) == close([(-r, -r, 27), (0, 0, 0), (r, r, 27)])


def test_endless_equilibria_need_a_range():
    model = pp.Flow("x' = sin(x)", nonnegative=False)
    with pytest.raises(pp.AnalysisError, match="within="):
        pp.equilibria(model)
    assert points(model, within=(-10, 10))[:, 0] == close(np.pi * np.arange(-3, 4))
    with pytest.raises(pp.ModelError, match="low < high"):
        pp.equilibria(model, within=[(1, 0)])
    with pytest.raises(pp.ModelError, match="for each variable"):
        pp.equilibria(pp.models.classic(), within=[(0, 1)])


@pytest.mark.parametrize(
    "model",
    [
        pp.models.logistic(a=0, c=0),
        pp.models.harvested(E=0.8),
        pp.Flow("S' = -1e-7*S*I", "I' = 1e-7*S*I - I"),
        pp.Flow("x' = x*(1 - x - y)", "y' = 3*y*(1 - x - y)"),
        pp.Flow("x' = y*(1 - x^2 - y^2)", "y' = x^2 + y^2 - 1"),
        pp.Flow("x' = x + y", "y' = x + y", nonnegative=False),
        pp.Flow("x' = max(0, 1 - x)"),
        pp.Flow("u' = 0.15*(1 - u)*exp(v)", "v' = 7*0.15*(1 - u)*exp(v)"),
        pp.Flow("x' = (1 - x)*exp(y)", "y' = (1 - x)*y"),
        pp.Flow("x' = (1 - x - y)*(1 + 1e-20*x)", "y' = 1 - x - y"),
        pp.Map("x_next = x"),
    ],
)
def test_a_continuum_is_refused(model):
    with pytest.raises(pp.AnalysisError, match="not isolated"):
        pp.equilibria(model)


@pytest.mark.parametrize("unit", [1e-9, 1, 1e9])
@pytest.mark.parametrize(
    ("entries", "kind", "stability"),
    [
        ((-1, 0, 0, -2), "stable node", "stable"),
        ((-1, 1, 0, -1), "stable node", "stable"),
        ((-0.1, 0.1, -0.1, -0.3), "stable node", "stable"),  # a repeated eigenvalue
        ((-1e6, 0, 1, -1e-6), "stable node", "stable"),
        ((1, 0, 0, 2), "unstable node", "unstable"),
        ((-1e-8, 1, -1, 0), "stable spiral", "stable"),
        ((1, 2, -2, 1), "unstable spiral", "unstable"),
        ((1, 2, 2, 1), "saddle", "unstable"),
        ((0.1, 1, -1, -0.1), "linear center", "undecided"),
    ],
)
def test_kinds_of_flows_at_any_speed(entries, kind, stability, unit):
    params = dict(zip("abcd", np.multiply(entries, unit), strict=True))
    model = pp.Flow("x' = a*x + b*y", "y' = c*x + d*y", params=params, nonnegative=False)
    assert [(e.kind, e.stability) for e in pp.equilibria(model)] == [(kind, stability)]


@pytest.mark.parametrize(
    ("make", "equations", "kind", "stability"),
    [
        (pp.Map, ["x_next = -2*x"], "unstable node", "unstable"),
        (pp.Map, ["x_next = -x/2"], "stable node", "stable"),
        (pp.Map, ["x_next = -x"], "non-hyperbolic", "undecided"),
        (pp.Map, ["x_next = -2*x", "y_next = y/2"], "saddle", "unstable"),
        (
            pp.Map,
            ["x_next = 0.6*x - 0.8*y", "y_next = 0.8*x + 0.6*y"],
            "linear center",
            "undecided",
        ),
        (pp.Flow, ["x' = y", "y' = -x^3"], "non-hyperbolic", "undecided"),
        (pp.Flow, ["x' = x", "y' = -y^2"], "non-hyperbolic", "unstable"),
        (pp.Flow, ["x' = y", "y' = -x", "z' = -z"], "non-hyperbolic", "undecided"),
        (pp.Flow, ["x' = y - x", "y' = -x", "z' = -z"], "stable spiral", "stable"),
        (pp.Flow, ["x' = -sqrt(x)"], "non-hyperbolic", "undecided"),
    ],
)
def test_kinds_of_maps_and_of_degenerate_points(make, equations, kind, stability):
    found = pp.equilibria(make(*equations, nonnegative=False))
    assert [(e.kind, e.stability) for e in found] == [(kind, stability)]


def test_a_power_with_a_parameter_has_a_slope_at_zero():
    model = pp.Flow("x' = x*(1 - x/10)/2 - x^n/(1 + x^n)", params={"n": 2})
    assert pp.equilibria(model)[0].eigenvalues == [0.5]


def test_a_model_that_is_undefined_everywhere():
    with pytest.raises(pp.ModelError, match="K = 0"):
        pp.equilibria(pp.models.logistic(K=0))


def test_the_table():
    found = pp.equilibria(pp.models.classic(a=1, c=4))
    assert repr(found).splitlines()[2].split() == "(20, 5) ±2i linear center undecided".split()
    assert "<td>-4, 1</td><td>saddle</td>" in found._repr_html_()


@settings(max_examples=10)
@given(SEEDS, UNITS)
def test_one_point_where_a_branch_meets_an_axis(rng, N):
    m, g, s = rng.uniform(0.01, 2, 3)
    sir = ["S' = m*N - b*S*I - m*S", "I' = b*S*I - (g + m)*I", "R' = g*I - m*R"]
    seir = [sir[0], "E' = b*S*I - (s + m)*E", "I' = s*E - (g + m)*I"]
    chemostat = ["S' = m*(N - S) - b*S*x/(g*N + S)", "x' = x*(b*S/(g*N + S) - m)"]
    for equations, values in [  # each exactly at its threshold
        (sir, {"b": (g + m) / N}),
        (seir, {"b": (g + m) * (s + m) / s / N, "s": s}),
        (chemostat, {"b": m * (g + 1)}),
    ]:
        (found,) = pp.equilibria(pp.Flow(*equations, params={"m": m, "g": g, "N": N} | values))
        assert found.point == close([N, 0, 0][: len(equations)])
        assert found.kind == "non-hyperbolic"


@pytest.mark.parametrize(
    ("model", "expected"),
    [
        (pp.Flow("x' = x*(1 - x - 0.9*y)", "y' = y*(1 - x - y)"), [(0, 0), (0, 1), (1, 0)]),
        (pp.Map("x_next = x*exp(1 - x - y)", "y_next = x*(1 - exp(-y))"), [(0, 0), (1, 0)]),
        (
            pp.Flow("x' = 10*(y - x)", "y' = x*(1 - z) - y", "z' = x*y - 8/3*z", nonnegative=False),
            [(0, 0, 0)],
        ),
    ],
)
def test_other_models_exactly_at_a_bifurcation(model, expected):
    assert points(model) == close(expected)


def test_a_steep_switch_in_large_units():
    model = pp.Flow("x' = x^n/(K^n + x^n) - x/(2*K)", params={"n": 30, "K": 1e6})
    _, middle, _ = pp.equilibria(model)
    assert (*middle.point, *middle.eigenvalues) == pytest.approx((1e6, 7e-6))


def test_a_root_inside_a_rate_per_head_has_a_slope_at_zero():
    assert pp.equilibria(pp.Flow("x' = x*(1 - (x/100)^0.5)"))[0].eigenvalues == [1]
    assert pp.equilibria(pp.Map("x_next = 0.5*x/(1 + x^0.8)"))[0].eigenvalues == [0.5]


def test_a_stirred_tank_has_one_stable_spiral():
    tank = pp.Flow("u' = -u + 0.15*(1 - u)*exp(v)", "v' = -1.74*v + 7.06*0.15*(1 - u)*exp(v)")
    (found,) = pp.equilibria(tank)
    assert (found.kind, found.point) == ("stable spiral", close([0.781146, 3.169478], rel=1e-6))


@pytest.mark.parametrize("heat", [22, 28, 30])
def test_a_slow_eigenvalue_stands_beside_a_huge_one(heat):
    lines = "u' = -u + D*(1 - u)*exp(v)", "v' = -v + B*D*(1 - u)*exp(v)"
    hot = pp.equilibria(pp.Flow(*lines, params={"D": 0.01, "B": heat}))[-1]
    assert hot.kind == "stable node"
    assert hot.eigenvalues[-1] == pytest.approx(-1, abs=0.01)  # since (v - B*u)' = -(v - B*u)


GOLDEN = (1 + math.sqrt(5)) / 2


@pytest.mark.parametrize(
    ("equations", "expected"),
    [
        (["x' = y - x^2 + 1", "y' = y - x^2 - 1"], []),
        (["x' = 1 - x*y", "y' = 1 - x*y - 1/(1 + x^2)"], []),
        (["x' = y - x/(1 + x)", "y' = y - 1"], []),
        (
            ["x' = (1 - x)*y^3 - x", "y' = 2*(1 - x)*y^3 - y"],
            [(0, 0), (0.5, 1), (GOLDEN / 2, GOLDEN)],
        ),
    ],
)
def test_nullclines_that_only_approach_each_other_do_not_meet(equations, expected):
    assert points(pp.Flow(*equations)) == close(expected)


def test_a_double_root_stands_though_a_term_is_lost_in_rounding():
    model = pp.Flow("x' = x*(1 - x) - 0.25*x^60/(0.1^60 + x^60)")
    assert points(model)[-1] == close([0.5], rel=1e-7)


def on_grid(model):
    grid = np.array(np.meshgrid(*[np.linspace(1e-6, 6, 91)] * 2))
    return equilibria_on_grid(model, grid, model.forms.reduced(grid, model.values))


@pytest.mark.parametrize("name", pp.models.__all__)
def test_the_explorers_searches_agree_with_equilibria(name):
    model = getattr(pp.models, name)()
    assert repr(on_grid(model)) == repr(finish(equilibria_job(model))) == repr(pp.equilibria(model))


def test_the_search_on_a_grid_gives_up_on_a_continuum():
    assert on_grid(pp.models.harvested(E=0.8)) is None
    assert on_grid(pp.Flow("x' = 1 - x - x*y", "y' = 0")) is None


@pytest.mark.parametrize("gap", [0, 1e-15, 1e-12, 1e-8, 1e-3])
def test_the_search_on_a_grid_is_right_near_a_fold_or_gives_up(gap):
    model = pp.Flow("x' = x*(2 - x) - y", "y' = h - y", params={"h": 1 - gap})
    found = on_grid(model)
    assert found is None or [e.kind for e in found] == [e.kind for e in pp.equilibria(model)]


@pytest.mark.parametrize("noise", [1e-17, -1e-17])
def test_rounding_noise_in_a_zero_coordinate_loses_no_root(noise):
    model = pp.Flow("x' = 2 - x - y", "y' = x - 2 - log(1 + y)")
    roots, _ = merge(model, np.array([[2, noise]]), search_box(model))
    assert roots == close([(2, 0)])


@pytest.mark.parametrize(("shift", "expected"), [(0, [(2, 0)]), (1e-9, [])])
def test_an_explorer_finds_a_root_on_an_axis_and_none_just_below_it(shift, expected):
    model = pp.Flow("x' = 2 - x - y", "y' = (x - 2)/60 - log(1 + y) - s", params={"s": shift})
    found = finish(equilibria_job(model, None, np.array([[0, 5.0], [0, 5.0]])))
    assert [tuple(e.point.round(12)) for e in found] == expected
