"""fit against independent optima, and on made-up counts whose parameters are known."""

import numpy as np
import pandas as pd
import pytest
from scipy.integrate import solve_ivp

import predprey_lib as pp
from predprey_lib import _display
from predprey_lib.models import classic, discrete, logistic

PELTS, COLUMNS = pp.data.load("hudson_bay_1900_1920"), {"x": "hare", "y": "lynx"}
TRUE = {"a": 0.6, "b": 0.03, "c": 0.9, "d": 0.02}


def made_up(times, noise=0.0, seed=0):
    a, b, c, d = TRUE.values()
    run = solve_ivp(
        lambda _, z: [z[0] * (a - b * z[1]), z[1] * (d * z[0] - c)],
        times[[0, -1]],
        (30, 8),
        t_eval=times,
        rtol=1e-10,
        atol=1e-12,
    )
    factors = np.random.default_rng(seed).lognormal(0, noise, run.y.T.shape)
    return pd.DataFrame(run.y.T * factors, times, ["x", "y"])


@pytest.mark.parametrize("unit", [1, 1000])
@pytest.mark.parametrize(
    ("loss", "held", "values", "start", "total"),
    [
        ("plain", False, (0.481199, 0.024832, 0.926018, 0.027533), (34.9143, 3.86186), 594.7446),
        ("plain", True, (0.547536, 0.028119, 0.843171, 0.026558), (30, 4), 753.7164),
        ("log", False, (0.540159, 0.027165, 0.796387, 0.023695), (34.6024, 5.84451), 2.018661),
    ],
)
def test_the_pelts_optima_in_any_unit(unit, loss, held, values, start, total):
    start = np.multiply(start, unit)
    result = pp.fit(classic(), PELTS * unit, COLUMNS, loss, start if held else None)
    assert [*result.model.params.values()] == pytest.approx(np.divide(values, [1, unit] * 2), 5e-5)
    assert result.start == pytest.approx(start, 5e-5)
    assert result.sum_of_squares == pytest.approx(total * unit ** (2 * (loss == "plain")), 1e-6)
    assert (result.residuals**2).sum().sum() == pytest.approx(result.sum_of_squares)


def test_the_winner_on_gauses_yeast_depends_on_the_loss():
    table, columns = pp.data.load("gause_paramecium_yeast"), {"x": "yeast", "y": "paramecium"}
    sated = pp.Flow(
        "x' = a*x*(1 - x/K) - w*x*y/(D + x)",
        "y' = e*x*y/(D + x) - c*y",
        params=dict.fromkeys("aKwDec", 1),
    )
    fits = [(logistic(), "log"), (classic(), "log"), (sated, "plain"), (logistic(), "plain")]
    fits.append((classic(), "plain"))  # it has a false minimum at 1588
    totals = [pp.fit(model, table, columns, loss).sum_of_squares for model, loss in fits]
    assert totals == pytest.approx([2.12, 3.61, 211, 535, 1191], rel=0.003)


def test_gaps_uneven_times_repeats_and_any_order():
    rng = np.random.default_rng(1)
    table = made_up(np.append(0, np.sort(rng.uniform(0, 60, 50))))
    table = table.mask(rng.random(table.shape) < 0.2)
    table.iloc[0, 1] = np.nan
    table = pd.concat([table, table[5:9]]).sample(frac=1, random_state=1)
    table.index += 1900
    result = pp.fit(classic(), table)
    assert dict(result.model.params) == pytest.approx(TRUE, 1e-5)
    assert result.start == pytest.approx([30, 8], 1e-5)
    assert result.residuals.isna().equals(table.sort_index().isna())


def test_an_unobserved_species_hides_its_own_unit():
    table = made_up(np.arange(25.0))
    result = pp.fit(classic(b=0.03), table, {"x": "x"}, fixed="b")
    assert dict(result.model.params) == pytest.approx(TRUE, 1e-4)
    assert list(result.intervals) == ["a", "c", "d"]
    with pytest.warns(RuntimeWarning, match="do not determine b, the start of y:"):
        assert pp.fit(classic(), table, {"x": "x"}).intervals["b"] == (0, np.inf)


def test_a_capacity_that_the_counts_never_approach():
    with pytest.warns(RuntimeWarning, match="do not determine K:"):
        pp.fit(logistic(), PELTS, COLUMNS)


def test_a_map():
    P, Q, rows = 120, 40, []
    for _ in range(30):
        rows.append((P, Q))
        P, Q = P * (1 + 1.1 * (1 - P / 200)) - 0.01 * P * Q, 0.4 * Q + 0.007 * P * Q
    table = pd.DataFrame(rows, range(1990, 2020), ["P", "Q"]).drop([1993, 2001])
    found = pp.fit(discrete(), table).model.params
    assert [*found.values()] == pytest.approx([1.1, 200, 0.01, 0.6, 0.007], 1e-5)


def test_akaikes_criteria():
    # The pelts' optimum has S = 594.7446, n = 42, and k = 4 parameters + 2 starts + 1 spread.
    result = pp.fit(classic(), PELTS, COLUMNS)
    assert result.aic == pytest.approx(42 * np.log(594.7446 / 42) + 14)
    assert result.aicc == pytest.approx(result.aic + 2 * 7 * 8 / 34)
    held = pp.fit(classic(), PELTS.mask(PELTS == 4), COLUMNS, start=(30, 4))
    assert held.aicc - held.aic == pytest.approx(2 * 5 * 6 / (41 - 6))
    assert pp.fit(classic(), made_up(np.arange(4.0), 0.01)).aicc == np.inf


@pytest.mark.parametrize("loss", ["plain", "log"])
@pytest.mark.slow
def test_the_intervals_cover_the_truth_95_times_in_100(loss):
    exact, hits = made_up(np.arange(21.0)), []
    for seed in range(50):
        noise = np.random.default_rng(seed).normal(size=exact.shape)
        table = exact + 4 * noise if loss == "plain" else exact * np.exp(0.15 * noise)
        found = pp.fit(classic(), table, loss=loss).intervals
        hits.append([found[name][0] < value < found[name][1] for name, value in TRUE.items()])
    assert np.mean(hits, axis=0).min() >= 0.85
    assert 0.9 <= np.mean(hits) <= 0.99


def test_long_work_shows_progress_and_wipes_it(monkeypatch, capsys):
    monkeypatch.delenv("PREDPREY_PROGRESS")
    monkeypatch.setattr(_display, "PROGRESS_DELAY", 0)
    pp.fit(classic(), PELTS, COLUMNS)
    *lines, wiped, rest = capsys.readouterr().out.split("\r")
    assert "Fitting" in lines[-1]
    assert (wiped.strip(), rest) == ("", "")


def test_the_pictures_hold_the_counts_and_the_explorer_tells_the_loss():
    ax = pp.time_series(pp.fit(classic(), PELTS, COLUMNS))
    lynx = next(line for line in ax.lines if line.get_label() == "lynx")
    assert lynx.get_xydata().tolist() == PELTS["lynx"].reset_index().to_numpy().tolist()
    best = classic(a=0.547536, b=0.028119, c=0.843171, d=0.026558)
    explorer = pp.explore(best, starts=[(30, 4)], layers=[pp.DataPoints(PELTS, COLUMNS)])
    assert "Sum of squares 754" in explorer._status.value


@pytest.mark.parametrize(
    ("arguments", "error", "words"),
    [
        ({"table": PELTS.replace(4.0, 0), "loss": "log"}, pp.DataError, '"lynx" is 0 at .*1900'),
        ({"table": PELTS.replace(4.0, -99)}, pp.DataError, "cannot be negative"),
        ({"table": PELTS.astype(object).replace(4.0, "few")}, pp.DataError, "'few'"),
        ({"table": PELTS.assign(lynx=np.nan)}, pp.DataError, "no counts"),
        ({"table": PELTS[:3]}, pp.DataError, "too few"),
        ({"table": PELTS[:0]}, pp.DataError, "no rows"),
        ({"table": PELTS.reset_index()}, pp.DataError, 'set_index\\("year"\\)'),
        ({"table": PELTS.set_axis(pd.date_range("2020", periods=21))}, pp.DataError, "as numbers"),
        ({"table": PELTS.to_numpy()}, pp.DataError, "pandas table"),
        ({"columns": {"x": "hares"}}, pp.DataError, 'Did you mean "hare"'),
        ({"columns": {"hare": "x"}}, pp.ModelError, "variable first"),
        ({"columns": None}, pp.ModelError, "which column"),
        ({"loss": "squares"}, pp.ModelError, '"plain" or "log"'),
        ({"fixed": ["K"]}, pp.ModelError, "not a parameter"),
        ({"start": (30,)}, pp.ModelError, "one number for each"),
        (
            {
                "model": discrete(),
                "columns": {"P": "hare"},
                "table": PELTS.set_axis(np.arange(21) / 2),
            },
            pp.DataError,
            "whole numbers",
        ),
        (
            {
                "model": pp.Flow("x' = k*x^2", params={"k": 9}),
                "columns": {"x": "hare"},
                "fixed": "k",
                "start": 30,
            },
            pp.AnalysisError,
            "blows up",
        ),
    ],
)
def test_bad_input(arguments, error, words):
    with pytest.raises(error, match=words):
        pp.fit(**{"model": classic(), "table": PELTS, "columns": COLUMNS} | arguments)


@pytest.mark.parametrize("clock", ["hrs", "Time (days)", "week", "census year"])
def test_row_numbers_are_not_taken_for_the_time_beside_a_column_of_times(clock):
    table = pd.DataFrame({clock: [0, 12, 24, 36], "N": np.exp([0, 1.2, 2.4, 3.6])})
    model = pp.Flow("N' = r*N", params={"r": 1})
    with pytest.raises(pp.DataError, match="set_index"):
        pp.fit(model, table)
    assert pp.fit(model, table.set_index(clock)).model.params["r"] == pytest.approx(0.1)
