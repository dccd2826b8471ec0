"""Special points against closed forms and independent tables, and the diagram's other layers."""

import math
from functools import cache

import numpy as np
import pytest
from examples import LEAKY, ROSENZWEIG, THRESHOLD
from hypothesis import given, settings
from hypothesis import strategies as st

import predprey_lib as pp
from predprey_lib.models import classic, competition, discrete, harvested, holling_tanner, logistic


def flow(*equations, signed=False, **params):
    return pp.Flow(*equations, params={"r": 1} | params, nonnegative=not signed)


def signed(*equations, **params):
    return flow(*equations, signed=True, **params)


def step(*equations, nonnegative=True):
    return pp.Map(*equations, params={"r": 1}, nonnegative=nonnegative)


BAUTIN = signed(
    "x' = x*(r + (x^2 + y^2) - (x^2 + y^2)^2) - y", "y' = y*(r + (x^2 + y^2) - (x^2 + y^2)^2) + x"
)
NAGUMO = signed("v' = v - v^3/3 - w + r", "w' = 0.08*(v + 0.7 - 0.8*w)")
SPIKING = [(v + 0.7) / 0.8 - v + v**3 / 3 for v in (-math.sqrt(0.936), math.sqrt(0.936))]
WARMTH = flow(
    "x' = r*exp(-((T - 21)/w)^2)*x*(x/(A + x))*(1 - x/K) - m*x", T=21, w=2, A=20, K=100, m=0.39
)
WINDOW = math.sqrt(math.log((1.2**0.5 - 0.2**0.5) ** 2 / 0.39))  # from the best rate per head
CUSP, T, F, H = 2 / 3**1.5, "transcritical", "fold", "hopf"
CASES = {
    "classic": (classic(), "a", (0.1, 2), []),
    "classic, d from zero": (classic(), "d", (0, 2), []),
    "harvested": (harvested(), "E", (0, 1), [("degenerate", 0.8)]),
    "logistic": (logistic(), "K", (0, 10), [(T, 2)]),
    "logistic, wide": (logistic(), "K", (0.01, 1e5), [(T, 2)]),
    "logistic, narrow": (logistic(), "K", (1.9999, 2.0002), [(T, 2)]),
    "logistic, millions": (logistic(b=2e-7, d=2e-7), "K", (1e6, 1e7), [(T, 2e6)]),
    "logistic, at the end": (logistic(), "K", (2, 5), []),
    "competition": (competition(), "c", (0.1, 2), [(T, 1)]),
    "Tanner, K": (holling_tanner(), "K", (1, 10), [(H, 4.6765473578624)]),
    "Tanner, p": (holling_tanner(), "p", (0.01, 1), [(H, 0.2143381588776)]),
    "Tanner, h": (holling_tanner(), "h", (0.1, 5), [(H, 10 / 27), (H, 0.625)]),
    "Tanner, w": (holling_tanner(), "w", (0.1, 3), [(H, 0.8), (H, 1.35)]),
    "Tanner, a": (holling_tanner(), "a", (0.2, 3), [(H, 0.935937), (H, 1.735958)]),
    "Tanner, D": (holling_tanner(), "D", (0.2, 3), [(H, 1.069165)]),
    "discrete, v": (discrete(), "v", (0.5, 2.5), [(T, 0.7), ("neimark-sacker", 1.7)]),
    "discrete, r": (discrete(v=0.8), "r", (1, 2.6), [("flip", 2), ("flip", 2.4060150376)]),
    "enrichment": (ROSENZWEIG, "K", (0.2, 5), [(T, 2 / 3), (H, 7 / 3)]),
    "threshold": (THRESHOLD, "c", (0.5, 10), [(T, 1), (H, 5), (T, 9)]),
    "tempting": (LEAKY, "c", (0.5, 10), [(T, 1), (H, 3), (T, 9)]),
    "equal rivals": (
        flow("x' = x*(1 - x - r*y)", "y' = y*(1 - y - r*x)"),
        "r",
        (0, 3),
        [("degenerate", 1)],
    ),
    "fold": (signed("x' = r - x^2"), "r", (-1, 1), [(F, 0)]),
    "quota": (flow("x' = x*(1 - x/1000) - r"), "r", (0, 400), [(F, 250)]),
    "hysteresis": (signed("x' = r + x - x^3"), "r", (-1, 1), [(F, -CUSP), (F, CUSP)]),
    "near a cusp": (
        signed("x' = r + 0.01*x - x^3"),
        "r",
        (-1, 1),
        [(F, -CUSP / 1e3), (F, CUSP / 1e3)],
    ),
    "pitchfork": (signed("x' = r*x - x^3"), "r", (-1, 1), [("pitchfork", 0)]),
    "pitchfork at the end": (signed("x' = y", "y' = r*x - 0.5*x^3 - 1.5*y"), "r", (0, 3), []),
    "half a pitchfork": (flow("x' = r*x - x^3"), "r", (-1, 1), [("pitchfork", 0)]),
    "subcritical": (
        signed("x' = r*x + x^3 - x^5"),
        "r",
        (-1, 1),
        [(F, -0.25), (F, -0.25), ("pitchfork", 0)],
    ),
    "moved pitchfork": (
        signed("x' = (r - 2)*(x - r) - (x - r)^3"),
        "r",
        (0, 3),
        [("pitchfork", 2)],
    ),
    "imperfect": (signed("x' = 1e-6 + r*x - x^3"), "r", (-1, 1), [(F, 3 * 5e-7 ** (2 / 3))]),
    "crossing curves": (flow("x' = (x - r^2)*(2 + r - x)"), "r", (0.3, 3), [(T, 2)]),
    "tanh": (signed("x' = tanh(r*x) - x"), "r", (0, 3), [("pitchfork", 1)]),
    "isola": (flow("x' = 0.04 - (x - 2)^2 - (r - 1)^2"), "r", (0, 3), [(F, 0.8), (F, 1.2)]),
    "tiny isola": (
        flow("x' = x*(1e-5 - (y - 2)^2 - (r - 7)^2)", "y' = y*(x/500 - y)"),
        "r",
        (0, 10),
        [(F, 7 - 1e-5**0.5), (F, 7 + 1e-5**0.5)],
    ),
    "warm window": (WARMTH, "T", (0, 50), [(F, 21 - 2 * WINDOW), (F, 21 + 2 * WINDOW)]),
    "narrow window, elsewhere": (
        WARMTH.with_params(T=3, w=0.3, A=2e4, K=1e5),
        "T",
        (0, 50),
        [(F, 21 - 0.3 * WINDOW), (F, 21 + 0.3 * WINDOW)],
    ),
    **{
        f"two stages, of size {K:g}": (
            flow("J' = exp(-((r - 21)/2)^2)*A^2/(K/5 + A)*(1 - A/K) - J", "A' = J - 0.39*A", K=K),
            "r",
            (0, 50),
            [(F, 21 - 2 * WINDOW), (F, 21 + 2 * WINDOW)],
        )
        for K in (1e-4, 1e8)
    },
    "fold beside an axis": (
        flow("x' = x*(1 - x/1.01) - r*x/(1 + x)"),
        "r",
        (0, 10),
        [(T, 1), (F, 2.01**2 / 4.04)],
    ),
    "close pair": (flow("x' = x*((r - 1)^2 - 1e-6 - x)"), "r", (0, 3), [(T, 0.999), (T, 1.001)]),
    "short branch beside a long one": (
        flow("x' = x*((1e-5 - (r - 1.3)^2)*(2 - r) - x)"),
        "r",
        (0, 3),
        [(T, 1.3 - 1e-5**0.5), (T, 1.3 + 1e-5**0.5), (T, 2)],
    ),
    "inflection": (signed("x' = r - x^3"), "r", (-1, 2), [("degenerate", 0)]),
    "pole": (signed("x' = 1 - r*x"), "r", (-1, 1), []),
    "neutral saddle": (signed("x' = r*x + y", "y' = x"), "r", (-1, 1), []),
    "stiff": (flow("x' = 1e6*(y - x)", "y' = y*(r - 2 - x)"), "r", (0, 5), [(T, 2)]),
    "stiff Hopf": (
        flow("x' = 1 - (r + 1)*x + x^2*y", "y' = r*x - x^2*y", "z' = 1e7*(x - z)"),
        "r",
        (1, 4),
        [(H, 2)],
    ),
    "Bautin": (BAUTIN, "r", (-0.5, 0.5), [(H, 0)]),
    "Nagumo": (NAGUMO, "r", (0, 2), [(H, value) for value in SPIKING]),
    "Brusselator": (flow("x' = 1 - (r + 1)*x + x^2*y", "y' = r*x - x^2*y"), "r", (1, 4), [(H, 2)]),
    "Lorenz": (
        signed("x' = 10*(y - x)", "y' = x*(r - z) - y", "z' = x*y - 8/3*z"),
        "r",
        (0, 30),
        [("pitchfork", 1), (H, 470 / 19), (H, 470 / 19)],
    ),
    "epidemic": (
        flow("S' = 0.02*(1 - S) - r*S*I", "E' = r*S*I - 0.52*E", "I' = 0.5*E - 0.25*I"),
        "r",
        (0.05, 1),
        [(T, 0.26)],
    ),
    "logistic map": (step("x_next = r*x*(1 - x)"), "r", (0.5, 4), [(T, 1), ("flip", 3)]),
    "Ricker": (step("x_next = x*exp(r*(1 - x/500))"), "r", (0.5, 3.5), [("flip", 2)]),
    "delayed": (
        step("x_next = r*x*(1 - y)", "y_next = x"),
        "r",
        (0.5, 2.2),
        [(T, 1), ("neimark-sacker", 2)],
    ),
    "Henon": (
        step("x_next = 1 - r*x^2 + y", "y_next = 0.3*x", nonnegative=False),
        "r",
        (-0.3, 1.4),
        [(F, -0.1225), ("flip", 0.3675)],
    ),
}


@cache
def solved(case):
    return pp.bifurcations(*CASES[case][:3])


@pytest.mark.parametrize("case", CASES)
def test_each_special_point_is_found_named_and_reported_once(case):
    points, known = solved(case).points, CASES[case][3]
    assert [one.kind for one in points] == [kind for kind, _ in known]
    assert [one.value for one in points] == pytest.approx([v for _, v in known], 1e-6, abs=1e-8)


@pytest.mark.parametrize("case", CASES)
def test_the_branches_hold_every_equilibrium_once_with_its_stability(case):
    branches, (model, name, span, _) = solved(case).branches, CASES[case]
    for value in span[0] + np.ptp(span) * np.array([0.137, 0.613, 0.929]):
        passing = [
            (branch.states[k : k + 2], branch.stability[k : k + 2])
            for branch in branches
            for k in np.flatnonzero(np.diff(branch.values > value))
        ]
        found = pp.equilibria(model.with_params(**{name: value}))
        assert len(passing) == len(found)
        for one in found:
            assert any(
                one.stability in stability
                and np.allclose(ends.mean(axis=0), one.point, 0.01, np.ptp(ends, axis=0) + 1e-9)
                for ends, stability in passing
            )


@settings(max_examples=8)
@given(*[st.floats(-3, 3).map(lambda power: 10**power)] * 3, st.floats(0.1, 0.8))
def test_the_paradox_of_enrichment_in_any_units(a, D, w, share):
    model = pp.Flow(
        "x' = a*x*(1 - x/K) - w*x*y/(D + x)",
        "y' = a*y*(x/(D + x) - s)",
        params={"a": a, "K": 1, "w": w, "D": D, "s": share},
    )
    level = D * share / (1 - share)
    points = pp.bifurcations(model, "K", (D / 20, 12 * D)).points
    assert [one.kind for one in points] == [T, H]
    assert [one.value for one in points] == pytest.approx([level, D + 2 * level], rel=1e-8)


@pytest.mark.parametrize(
    ("α", "span", "X", "Y"),
    [(0.47, (0.01, 1), 1, 1), (0.47, (0.159, 0.16), 1e5, 1e-3), (0.86, (1e-4, 50), 1e-4, 1e3)],
)
def test_bazykins_folds_beside_a_bogdanov_takens_point(α, span, X, Y):
    model = pp.Flow(
        "x' = x - x*y/Y/(1 + α*x/X) - 0.01*x^2/X",
        "y' = -y + x/X*y/(1 + α*x/X) - δ*y^2/Y",
        params={"α": α, "δ": 0.2, "X": X, "Y": Y},
    )
    x = np.polynomial.Polynomial([0, 1])  # on the branch, δ = top/bottom
    top, bottom = x - (1 + α * x), (1 - 0.01 * x) * (1 + α * x) ** 2
    turns = (top.deriv() * bottom - top * bottom.deriv()).roots().real
    folds = sorted(δ for δ in top(turns[turns > 0]) / bottom(turns[turns > 0]) if δ > span[0])
    points = [one for one in pp.bifurcations(model, "δ", span).points if one.kind != H]
    assert [(one.kind, one.value) for one in points] == [(F, pytest.approx(δ)) for δ in folds]


def test_a_short_branch_is_found_between_two_special_points():
    assert len(solved("short branch beside a long one").branches) == 3


def test_within_leaves_out_what_lies_beyond_it():
    result = pp.bifurcations(signed("x' = r + x - x^3"), "r", (-1, 1), within=(0, 5))
    assert [one.point[0] for one in result.points] == pytest.approx([3**-0.5])


@pytest.mark.parametrize(
    ("model", "name", "span", "period", "multiplier"),
    [
        (ROSENZWEIG, "K", (1, 4), 30.359061677, 0.0054341457),
        (holling_tanner(), "K", (3, 5), 17.77899356107, 0.7625994924),
        (THRESHOLD, "c", (4.8, 6), 2.404702507, 0.57527458),
        (LEAKY, "c", (2, 3.1), 6.155741073, 1.14498416),
        (ROSENZWEIG, "K", (3, 4), 30.359061677, 0.0054341457),  # the Hopf point is out of range
        (LEAKY, "c", (3.05, 3.1), 6.155741073, 1.14498416),
    ],
)
def test_cycles_reach_the_tables_values(model, name, span, period, multiplier):
    (family,) = pp.bifurcations(model, name, span).cycles
    assert family.stopped is None
    assert (family.period[-1], family.multiplier[-1]) == pytest.approx((period, multiplier), 1e-3)


def test_cycles_are_followed_around_their_own_fold():
    (family,) = pp.bifurcations(BAUTIN, "r", (-0.5, 0.5)).cycles
    square = family.maximum[:, 0] ** 2
    assert family.values == pytest.approx(square**2 - square, abs=1e-4)
    assert family.minimum == pytest.approx(-family.maximum, abs=1e-4)
    assert family.values.max() == 0.5
    clear = np.abs(square - 0.5) > 0.01
    assert ((family.multiplier >= 1) == (square < 0.5))[clear].all()


def test_two_hopf_points_share_one_family():
    (family,) = pp.bifurcations(holling_tanner(), "w", (0.1, 3)).cycles
    assert family.values[[0, -1]] == pytest.approx([0.8, 1.35])


def test_cycles_end_at_the_heteroclinic_loop():
    (family,) = pp.bifurcations(THRESHOLD, "c", (3, 6)).cycles
    assert family.values[-1] == pytest.approx(4.119539946, abs=1e-3)
    assert "period grows without bound" in family.stopped


def test_lyapunov_exponents_and_negative_runs():
    runs = pp.bifurcations(discrete(), "v", (1.5, 2.5)).long_runs
    found = np.interp([1.6, 1.8, 2.2, 2.4], runs.values, runs.lyapunov)
    assert found == pytest.approx([-0.029278, 0, 0, 0.118], abs=0.012)
    assert np.isnan(runs.states[runs.values > 2.45]).all()
    assert np.nanmin(runs.states) >= 0
    runs = pp.bifurcations(step("x_next = r*x*(1 - x)"), "r", (3.2, 4)).long_runs
    assert runs.lyapunov[-1] == pytest.approx(math.log(2), abs=0.01)
    assert np.unique(runs.states[0].round(6)) == pytest.approx([0.513045, 0.799455])


@pytest.mark.parametrize(
    ("equation", "r", "critical", "rule", "slope"),
    [
        ("x*exp(r*(1 - x))", r, 1 / r, lambda x, r: x * np.exp(r - r * x), lambda x, r: 1 - r * x)
        for r in (3.045, 3.566)
    ]
    + [("r*x*(1 - x)", 3.9496, 0.5, lambda x, r: r * x * (1 - x), lambda x, r: 1 - x / (1 - x))],
)
def test_a_long_chaotic_transient_is_not_taken_for_chaos(equation, r, critical, rule, slope):
    x = [critical]  # a stable cycle attracts the top of the hump, by Singer's theorem
    for _ in range(6000):
        x.append(rule(x[-1], r))
    exponent = np.log(np.abs(slope(np.array(x[1000:]), r))).mean()  # the slope of ln x
    runs = pp.bifurcations(step(f"x_next = {equation}"), "r", (r - 1, r)).long_runs
    assert exponent < 0
    assert runs.lyapunov[-1] == pytest.approx(exponent, abs=0.01)
    assert len(np.unique(runs.states[-1].round(9))) < 60


def test_a_run_that_lingers_on_an_unstable_cycle_is_not_taken_for_chaos():
    runs = pp.bifurcations(discrete(v=0.8), "r", (1.9, 2.7)).long_runs
    assert runs.lyapunov[runs.values < 2.569].max() < 0.002  # the logistic map's chaos is beyond


def test_the_exponent_of_a_run_with_deep_crashes():
    z, total = 0.1, 0.0  # ln x
    for _ in range(100_000):
        z, total = z + 6.5 * (1 - math.exp(z)), total + math.log(abs(1 - 6.5 * math.exp(z)))
    runs = pp.bifurcations(step("x_next = x*exp(r*(1 - x))"), "r", (6.5, 9)).long_runs
    assert runs.lyapunov[0] == pytest.approx(total / 100_000, abs=0.03)
    assert np.isnan(runs.lyapunov[-1])  # it falls below the smallest number there is


def test_an_orbit_diagram_tries_another_start_if_the_first_escapes():
    runs = solved("Henon").long_runs
    calm = (runs.values > -0.11) & (runs.values < 0.35)
    r = runs.values[calm]
    assert runs.states[calm, -1, 0] == pytest.approx(2 / (0.7 + np.sqrt(0.49 + 4 * r)), abs=1e-4)
    assert np.isfinite(runs.lyapunov[runs.values > 0]).all()


def test_an_orbit_diagram_starts_above_a_threshold_wherever_it_can():
    runs = pp.bifurcations(step("x_next = r*x^2/(1 + x^2)"), "r", (1, 3)).long_runs
    assert (runs.states[runs.values > 2.01, -1, 0] > 1).all()  # the fold is at r = 2, x = 1


def drawn(ax, label):
    return next(line for line in ax.lines if line.get_label() == label).get_xydata()


def test_the_diagram_changes_its_line_at_the_special_point():
    ax = pp.bifurcation_diagram(pp.bifurcations(ROSENZWEIG, "K", (1, 4)), variable="y")
    assert np.nanmax(drawn(ax, "stable")[:, 0]) == pytest.approx(7 / 3)
    assert drawn(ax, "Hopf") == pytest.approx(np.array([[7 / 3, 25 / 21]]))
    assert np.nanmin(drawn(ax, "stable cycle's range")[:, 0]) == pytest.approx(7 / 3)


def test_the_diagram_holds_a_small_closed_branch():
    _, top = pp.bifurcation_diagram(solved("warm window")).get_ylim()
    assert 1 < top / max(np.roots([0.01, 0.39 - 1, 0.39 * 20])) < 1.2  # the largest equilibrium


def test_a_maps_diagram_has_the_exponent_below_unless_it_is_left_out():
    result = pp.bifurcations(discrete(), "v", (0.5, 2.5))
    ax = pp.bifurcation_diagram(result)
    assert [a.get_ylabel() for a in ax.figure.axes] == ["prey P", "Lyapunov exponent"]
    assert drawn(ax, "run turns negative or blows up")[0, 0] == pytest.approx(2.414, abs=0.01)
    assert len(pp.bifurcation_diagram(result, layers=["equilibria"]).figure.axes) == 1


@pytest.mark.parametrize(
    ("call", "error", "words"),
    [
        (lambda: pp.bifurcations(logistic(), "k", (1, 3)), pp.ModelError, "not a parameter"),
        (lambda: pp.bifurcations(logistic(), "K", (3, 1)), pp.ModelError, "low < high"),
        (lambda: pp.bifurcations(logistic(), "K", (1, math.inf)), pp.ModelError, "finite"),
        (
            lambda: pp.bifurcations(flow("x' = -r*x*y", "y' = r*x*y - y"), "r", (1, 2)),
            pp.AnalysisError,
            "not isolated",
        ),
        (lambda: pp.bifurcation_diagram(logistic()), pp.ModelError, "pp.bifurcations"),
    ],
)
def test_bad_input(call, error, words):
    with pytest.raises(error, match=words):
        call()


def test_cycles_that_explode_in_size_are_found_beyond_the_explosion():
    model = signed("x' = y", "y' = r*(1 - x^2)*y - x")
    stable, unstable = pp.bifurcations(model, "r", (-1, 1)).cycles  # mirror images in time
    for family, k in [(stable, -1), (unstable, 0)]:
        assert (family.period[k], family.maximum[k, 0]) == pytest.approx((6.66329, 2.00862), 1e-5)
    assert unstable.multiplier[0] == pytest.approx(1 / stable.multiplier[-1], 1e-3)
