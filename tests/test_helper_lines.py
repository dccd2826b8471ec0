"""Lines such as eaten = x/(1 + x), which name a part of the equations."""

import pickle
import re

import matplotlib.pyplot as plt
import numpy as np
import pytest
import sympy as sp

import predprey_lib as pp

LINES = ["eaten = w*x/(D + x)", "x' = x*(1 - x) - eaten*y", "y' = y*(e*eaten - c)"]
PARAMS = {"w": 1, "D": 1, "e": 0.5, "c": 0.1}


@pytest.mark.parametrize("order", [(0, 1, 2), (1, 0, 2), (1, 2, 0)])
def test_a_helper_is_neither_a_variable_nor_a_parameter(order):
    model = pp.Flow(*(LINES[k] for k in order), params=PARAMS)
    assert (model.variables, dict(model.params)) == (("x", "y"), PARAMS)
    assert model((3, 2)) == pytest.approx([-7.5, 0.55])
    assert pp.equilibria(model)[1].point == pytest.approx((0.25, 0.9375))
    assert model.with_params(w=2)((3, 2)) == pytest.approx([-9, 1.3])


def test_a_helper_stands_in_brackets_and_may_use_others():
    model = pp.Map("b = 2*a^2", "N_next = 1e1/a - b + e1", "a = N + 1", "e1 = 3")
    assert model(4) == pytest.approx([10 / 5 - 50 + 3])
    assert model.equations[0].free_symbols == {sp.Symbol("N")}


def test_helpers_are_shown_and_stored_as_typed():
    model = pickle.loads(pickle.dumps(pp.Flow(*LINES, params=PARAMS)))
    assert repr(model).startswith(f"Flow({', '.join(map(repr, LINES))}, params=")
    assert r"{eaten} &= \frac{w x}{D + x}" in model._repr_latex_()
    assert LINES[0] in pp.explore(model, starts=[(1, 1)]).code()


@pytest.mark.parametrize(
    ("lines", "advice"),
    [
        (["x' = a*x*y", "y = -y"], "y uses y. If y is a variable, its left side must look like y'"),
        (["x' = a*f", "f = g", "g = f + 1"], "by itself"),
        (["x' = a*x", "dy = x"], "No other line uses dy = x"),
        (["x' = a*x*y", "y_nxt = x"], "its left side must look like x', dx/dt or x_next"),
        (["x' = a*x", "x = 2*a"], "which has its own equation"),
        (["x' = a*x", "a = 2*x"], "a value as a parameter too"),
        (["x' = a*f", "f = x", "f = 2*x"], "a second one too"),
        (["x' = a*exp", "exp = x"], "reserved"),
        (["x' = a*f", "f = 2x"], 'f = 2x has no sign between "2" and "x"'),
        (["x' = a*f", "f = x) + (x"], "closes no bracket"),
        (["x' = a*eatn", "eaten = x"], "Did you mean eaten?"),
        (
            ["x' = a*h0", "h25 = x", *(f"h{k} = h{k + 1}/(1 + h{k + 1})" for k in range(25))],
            "1,000",
        ),
        (["x' = a", *(f"h{k} = x" for k in range(31))], "30 helpers"),
    ],
)
def test_a_mistake_gets_its_cure(lines, advice):
    with pytest.raises(pp.ModelError, match=re.escape(advice)):
        pp.Flow(*lines, params={"a": 1})


def test_level_curves_may_use_a_helper():
    model = pp.Flow("size = x^2 + y^2", "x' = -y*size", "y' = x*size", nonnegative=False)
    ax = pp.phase_plane(model, layers=[pp.Levels("size", 1)], xlim=(-2, 2), ylim=(-2, 2))
    (circle,) = (line for line in ax.lines if line.get_label() == "levels of size")
    assert np.nanmax(np.abs(np.hypot(*circle.get_data()) - 1)) < 0.01
    plt.close()
