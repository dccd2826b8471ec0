"""The root sign in a model's equations."""

import pytest

import predprey_lib as pp


@pytest.mark.parametrize(
    ("right", "slope_at_4"),
    [
        ("√x", 1 / 4),
        ("√ x*x", 3),
        ("√(2*x + 1)", 1 / 3),
        ("√2.25*x", 1.5),
        ("√(5 + √(4*x))", 1 / 12),
    ],
)
def test_a_root_covers_one_number_name_or_bracket(right, slope_at_4):
    assert pp.Flow(f"x' = {right}").jacobian((4,))[0, 0] == pytest.approx(slope_at_4)


@pytest.mark.parametrize(("right", "advice"), [("2√x", r"2\*sqrt"), ("√x(1 - x)", "brackets")])
def test_a_root_that_could_be_misread_is_refused(right, advice):
    with pytest.raises(pp.ModelError, match=advice):
        pp.Flow(f"x' = {right}")
