"""Basins beside two cycles or equilibria that have nearly met, and beside zero."""

import numpy as np
import pytest
from matplotlib.path import Path

import predprey_lib as pp
from predprey_lib._analysis.basins import Basins
from predprey_lib._analysis.limit_cycles import LimitCycles, encloses, limit_cycles
from predprey_lib._numerics.jobs import finish

GROWTH = "(r + (x^2 + y^2) - (x^2 + y^2)^2)"


def test_nothing_outside_a_close_pair_of_cycles_reaches_their_center():
    lines = f"x' = x*{GROWTH} - y", f"y' = y*{GROWTH} + x"  # their radii squared are 0.49 and 0.51
    model = pp.Flow(*lines, params={"r": -0.2499}, nonnegative=False)
    facts = pp.explore(model, {}, layers=["basins"], xlim=(-2, 2), ylim=(-2, 2))._scene.facts
    assert f"{3.1416 * 0.49 / 16:.0%} of the picture goes to (0, 0)" in facts
    assert f"{1 - 3.1416 * 0.49 / 16:.0%} of the picture goes to the cycle of period 6.28" in facts


@pytest.mark.parametrize("gap", [0.02, 0.002])
def test_nothing_above_a_close_pair_of_equilibria_passes_them(gap):
    model = pp.Flow(f"x' = x*(x - 3)*({3 + gap} - x)", "y' = 1 - y")
    facts = pp.explore(model, {}, layers=["basins"], xlim=(0, 10), ylim=(0, 2))._scene.facts
    assert "30% of the picture goes to (0, 1)" in facts


def test_a_spiral_that_passes_through_zero_does_not_reach_its_center():
    model = pp.Flow("x' = 1 - y - 0.05*(x - 1)", "y' = x - 1 - 0.05*(y - 1)")
    equilibria, window = pp.equilibria(model), np.array([[0, 4.0], [0, 4.0]])
    basins = Basins(
        model, equilibria, finish(limit_cycles(model, equilibria, window)), window[:, 1]
    )
    outcomes = finish(basins.follow(np.array([[1.5, 2.6], [1.0, 1.0]])))
    assert [basins.names[k] for k in outcomes] == ["goes to (1, 1)", "turns negative"]


def test_a_polygon_encloses_what_matplotlib_says_it_does():
    rng = np.random.default_rng(0)
    angles = np.linspace(0, 2 * np.pi, 60, endpoint=False)
    star = (rng.uniform(0.2, 1, 60) * [np.cos(angles), np.sin(angles)]).T
    points = np.vstack(
        [rng.uniform(-1, 1, (2000, 2)), star - [0.01, 0], [[np.nan, 0], [0, np.inf]]]
    )
    assert (encloses(star, points.T) == Path(star).contains_points(points)).all()


def _outcomes(model, starts, reach):
    none = LimitCycles([], [], [], True)
    basins = Basins(model, pp.equilibria(model), none, np.array(reach, dtype=float))
    with np.errstate(all="ignore"):
        return {basins.names[k] for k in finish(basins.follow(np.array(starts, dtype=float)))}


def test_a_run_in_a_deep_trough_has_not_died_out():
    closed = pp.models.classic(a=1, b=1, c=1, d=1)
    starts = np.linspace([20, 20], [220, 220], 60).T
    assert _outcomes(closed, starts, [220, 220]) == {"has not settled"}
    for r in (5, 9):  # the second one's troughs are rounded to zero
        chaotic = pp.Map(f"N_next = N*exp({r}*(1 - N))")
        assert _outcomes(chaotic, [np.linspace(0.11, 3, 60)], [3]) == {"reaches no fixed point"}


def test_a_run_dies_out_if_nothing_is_left_that_could_grow():
    assert _outcomes(pp.models.classic(), [[0], [5]], [9, 9]) == {"dies out"}
    assert _outcomes(pp.Map("N_next = N*max(0, 3 - 3*N)"), [[1.5]], [2]) == {"dies out"}
    ratio = pp.Flow("x' = x*(1 - x - 3*y/(x + y))", "y' = y*(x/(x + y) - 0.2)")
    assert _outcomes(ratio, [[0.5], [0.5]], [1, 1]) == {"dies out"}
