"""Basins beside two cycles or equilibria that have nearly met."""

import pytest

import predprey_lib as pp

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
