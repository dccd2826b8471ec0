"""What a student changes in an explorer comes back. tests/test_browser.py has JupyterLab's part."""

import copy
import json
from itertools import count
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest
from examples import LORENZ, drawn, press, text, unpacked
from gestures import control, edit, limits, send, slide

import predprey_lib as pp
from predprey_lib._view import storage

KEY = "predprey_explorers"
FORMAT_1 = json.loads(Path(__file__).with_name("explorer_format_1.json").read_text("utf-8"))
LOGISTIC = 'pp.explore(model, {"K": (1, 12), "a": (0, 2)}, starts, xlim=(0, 10), ylim=(0, 10))'
REQUESTS = count()


class Cell:
    """Does what JupyterLab and js/storage.js do for a cell, whose code is one expression."""

    def __init__(self, monkeypatch):
        self.patch, self.metadata, self.session, self.id = monkeypatch, {}, "tab", "cell-1"
        self.restart()

    def restart(self):
        self.patch.setattr(storage, "_latest", {})

    def run(self, code=LOGISTIC, **names):
        request = {
            "header": {"msg_id": str(next(REQUESTS)), "session": self.session},
            "metadata": {"cellId": self.id, **self.metadata},
            "content": {"code": code},
        }
        shell = SimpleNamespace(parent_header=request)
        self.patch.setattr("predprey_lib.explorer.get_ipython", lambda: shell)
        return eval(code, {"pp": pp, "model": pp.models.logistic(), "starts": [(8, 5)]} | names)

    def save(self, *explorers):
        """And start a new kernel."""
        changes = {
            e._wire.address["place"]: unpacked(e._session.finish())[0]["changes"] for e in explorers
        }
        stored = {name: explorers[0]._wire.address[name] for name in ("version", "code")}
        self.metadata = json.loads(
            json.dumps({KEY: stored | {"explorers": changes}}, sort_keys=True)
        )
        self.restart()


@pytest.fixture
def cell(monkeypatch):
    return Cell(monkeypatch)


def looks(explorer):
    """All that is on show, but for the note that changes are back."""
    scene = unpacked(explorer._session.finish())[0]
    scales = {name: (s.value, s.min, s.max, s.step) for name, s in explorer.sliders.items()}
    shown = [scene[part] for part in ("panels", "facts", "starts", "chosen")]
    return shown, scales, drawn(explorer), control(explorer, "equations").value


def change_everything(explorer):
    send(explorer, typed=[0, "33.333"])
    slide(explorer, "a", 1.25)
    send(explorer, click=[0.25, 0.75])
    send(explorer, drag=[0, 0.6, 0.1])
    send(explorer, view=[1, 9, 0, 8])
    lines = "eaten = b*x/(1 + h*x)", "x' = a*x*(1 - x/K) - eaten*y", "y' = -c*y + eaten*y # lynx"
    edit(explorer, *lines, "h = 0.05", "c = 0.5")
    control(explorer, "arrows").value = False
    control(explorer, "level curves of").value = "x + y"
    control(explorer, "panel").value = "eigenvalues"
    control(explorer, "until").value = "25"


@pytest.mark.parametrize("new_kernel", [False, True])
def test_all_changes_come_back_and_reset_undoes_them(cell, new_kernel):
    explorer = cell.run()
    first = looks(explorer)
    change_everything(explorer)
    if new_kernel:
        cell.save(explorer)
    again = cell.run()
    assert looks(again) == looks(explorer) != first
    assert "are back" in text(again)
    press(again, "Reset")
    assert looks(again) == first
    assert unpacked(again._wire.picture)[0]["changes"] == {}
    assert looks(cell.run()) == first  # though the browser has yet to empty the metadata


@pytest.mark.parametrize(
    ("model", "options"),
    [
        (LORENZ, {"variables": ("z", "y"), "until": 2}),
        (pp.models.discrete(), {"panel": "trace_determinant", "yscale": "log"}),
        (pp.Map("N_next = r*N*(1 - N)", params={"r": 2.5}), {"panel": "cobweb"}),
        (pp.models.logistic(), {"sliders": ["K"], "panel": "bifurcation"}),
        (pp.Events(("y", {"y": -1}), ("k", {"x": 1}), params={"k": 2}), {"seed": 1, "until": 4}),
        (
            pp.models.classic(),
            {"layers": [pp.DataPoints(pp.data.load("hudson_bay_1900_1920"), {"x": "hare"})]},
        ),
    ],
)
def test_with_every_kind_of_model(cell, model, options):
    explorer = cell.run("pp.explore(model, **options)", model=model, options=options)
    for name, slider in list(explorer.sliders.items())[:1]:
        slide(explorer, name, slider.value + 2 * slider.step)
    send(explorer, click=[0.3, 0.4])
    press(explorer, "More")
    press(explorer, "Zoom out")
    cell.save(explorer)
    again = cell.run("pp.explore(model, **options)", model=model, options=options)
    assert len(again.starts) == 1
    assert looks(again) == looks(explorer)


def test_format_1_is_read(cell):
    """Never remake the file: saved notebooks hold the like."""
    cell.metadata = FORMAT_1["metadata"]
    explorer = cell.run("".join(FORMAT_1["source"]))
    values = {"a": 1.25, "b": 0.2, "c": 0.5, "K": 33.333, "h": 0.05}
    assert (explorer.model.params, list(explorer.sliders)) == (values, ["K", "a", "h"])
    assert (explorer.starts, limits(explorer)) == ([(6, 1), (2.5, 7.5)], (1, 9, 0, 8))
    x = 0.5 / (0.2 - 0.5 * 0.05)  # where eaten = c
    assert f"at ({x:.4g}, {1.25 * x * (1 - x / 33.333) / 0.5:.4g})" in text(explorer)
    assert "Along the chosen run, x + y starts at 7," in text(explorer)
    assert "# lynx" in control(explorer, "equations").value
    shown = [control(explorer, name).value for name in ("arrows", "panel", "until")]
    assert shown == [False, "eigenvalues", "25"]


def test_explorers_do_not_mix(cell):
    both = f"{LOGISTIC}, {LOGISTIC}"
    one, other = cell.run(both)
    slide(one, "K", 3)
    slide(other, "K", 4)
    for place in ("id", "session"):  # another cell, and another notebook with the same kernel
        with pytest.MonkeyPatch.context() as patch:
            patch.setattr(cell, place, "another")
            assert [each.model.params["K"] for each in cell.run(both)] == [10, 10]
    cell.save(one, other)
    assert cell.run().model.params["K"] == 10  # other code
    assert [each.model.params["K"] for each in cell.run(both)] == [3, 4]


def test_a_program_that_sets_sliders_runs_alike_twice(cell):
    explorer = cell.run()
    explorer.sliders["K"].value = 50
    assert cell.run().model.params["K"] == 10
    slide(explorer, "a", 1)
    again = cell.run()
    assert (again.model.params["a"], again.model.params["K"], again.sliders["K"].max) == (1, 10, 12)
    slide(explorer, "K", 40)
    assert cell.run().model.params["K"] == 40


def test_what_an_earlier_cell_changes_wins_and_the_rest_comes_back(cell):
    explorer = cell.run()
    slide(explorer, "K", 3)
    slide(explorer, "a", 1)
    send(explorer, click=[0.5, 0.5])
    cell.save(explorer)
    again = cell.run(model=pp.models.logistic(K=6, c=0.3), starts=[(1, 2)])
    assert [again.model.params[name] for name in "Kac"] == [6, 1, 0.3]
    assert again.starts == [(1, 2), (5, 5)]
    assert "The code now has K = 6, which replaces your 3" in text(again)

    stranger = pp.Flow("u' = a - u/K", "v' = -v", params={"a": 1, "K": 2})
    again = cell.run(model=stranger)
    assert (again.starts, "other variables" in text(again)) == ([(8, 5)], True)
    assert "changes" not in unpacked(again._wire.picture)[0]  # so they stay in the notebook
    assert cell.run().starts == [(8, 5), (5, 5)]


def test_new_equations_in_an_earlier_cell_replace_edited_ones_and_it_says_so(cell):
    cell.metadata = FORMAT_1["metadata"]
    model = pp.Flow("x' = a - x/K", "y' = -y", params={"a": 0.8, "K": 10})
    explorer = cell.run("".join(FORMAT_1["source"]), model=model)
    assert (explorer.model.equations, explorer.starts) == (model.equations, [(6, 1), (2.5, 7.5)])
    assert "replaces your eaten = b*x/(1 + h*x);" in text(explorer)


def test_it_names_each_value_and_equation_that_is_not_the_codes(cell):
    explorer = cell.run()
    slide(explorer, "K", 3)
    edit(explorer, control(explorer, "equations").value.replace("c = 0.4", "c = 0.6"))
    assert "with c = 0.6 (the code has 0.4); K = 3 (the code has 10)." in text(cell.run())
    edit(explorer, "x' = a - x/K", "y' = q - y", "q = 2")
    assert "= a - x/K; y" in (said := text(cell.run()))
    assert "= q - y; K = 3 (the code has 10); q = 2." in said


def test_a_setting_that_an_earlier_cell_changes_wins_but_a_fitted_one_does_not(cell):
    code = "pp.explore(model, starts=starts, **options)"

    def settings(explorer):
        names = "until", "right", "panel", "level curves of", "nullclines", "equilibria"
        return [control(explorer, name).value for name in names]

    explorer = cell.run(code, options={})
    chosen = {"until": "20", "right": "9", "panel": "eigenvalues", "level curves of": "x"}
    for name, value in (chosen | {"nullclines": False}).items():
        control(explorer, name).value = value
    cell.save(explorer)
    again = cell.run(code, model=pp.models.logistic(K=30, a=2), options={})
    assert settings(again) == [*chosen.values(), False, True]
    layers = ["nullclines", pp.Levels("y")]
    again = cell.run(code, options={"until": 50, "xlim": (0, 7), "panel": None, "layers": layers})
    assert settings(again) == ["50", "7", "", "y", True, False]
    assert "The code has changed the run length" in text(again)


def test_an_earlier_cell_can_allow_negative_values_under_edited_equations(cell):
    lines, params = ("x' = a - x/K", "y' = -y"), {"a": 1, "K": 2}
    edit(cell.run(model=pp.Flow(*lines, params=params)), lines[0], "y' = -1")
    model = cell.run(model=pp.Flow(*lines, params=params, nonnegative=False)).model
    assert (model.nonnegative, model.lines[1].text) == (False, "y' = -1")


@pytest.mark.parametrize("order", ["zyx", "xy"])
def test_starts_of_an_edited_model_are_not_given_to_other_variables(cell, order):
    def run(rate):
        model = pp.Flow(*(f"{v}' = {rate} - {v}" for v in "xyz"), params={"k": 1})
        return cell.run("pp.explore(model, starts=[(1, 2, 3)])", model=model)

    explorer = run("k")
    slide(explorer, "k", 2)
    edit(explorer, *(f"{v}' = k - {v}" for v in order))
    again = run("2*k")
    assert (again.starts, again.model.params["k"]) == ([(1, 2, 3)], 2)


def test_a_comment_in_the_cell_loses_nothing(cell):
    explorer = cell.run()
    slide(explorer, "K", 3)
    cell.save(explorer)
    assert cell.run(f"# My notes\n\n{LOGISTIC}  # it's a node at 3\n").model.params["K"] == 3
    slide(cell.run(f"('#1', {LOGISTIC})[1]"), "K", 4)
    assert cell.run(f"('#2', {LOGISTIC})[1]").model.params["K"] == 10


def test_a_newer_format_is_named_and_left_alone(cell):
    cell.metadata = {KEY: {"version": 2}}
    explorer = cell.run()
    assert "newer release" in text(explorer)
    assert "changes" not in unpacked(explorer._wire.picture)[0]


def places(data):
    """The path to each part of some JSON."""
    keys = data if isinstance(data, dict) else range(len(data)) if isinstance(data, list) else []
    return [(), *((key, *rest) for key in keys for rest in places(data[key]))]


def with_part(path, value):
    metadata = part = copy.deepcopy(FORMAT_1["metadata"])
    for key in (KEY, *path)[:-1]:
        part = part[key]
    part[(KEY, *path)[-1]] = value
    return metadata


def test_stored_text_never_runs(cell, tmp_path):
    code = f"__import__('pathlib').Path({str(tmp_path / 'ran')!r}).touch()"
    for path in [("model", "lines", 1), ("levels", 0, 0), ("params", "K"), ("until",)]:
        cell.metadata = with_part(("explorers", "0", "now", *path), code)
        assert "could not be brought back" in text(cell.run("".join(FORMAT_1["source"])))
    assert not list(tmp_path.iterdir())


def test_damage_never_stops_the_cell(cell):
    odd = [None, True, -1, 0, 1e308, 10**400, "x", "", [], [[]], [1, 2], {}, {"x": []}]
    paths, rng = places(FORMAT_1["metadata"][KEY]), np.random.default_rng(0)
    for path in (paths[k] for k in rng.choice(len(paths), 40, replace=False)):
        cell.metadata = with_part(path, odd[rng.integers(len(odd))])
        cell.restart()
        explorer = cell.run("".join(FORMAT_1["source"]))
        press(explorer, "Reset")
        assert (explorer.starts, explorer.model.params["K"]) == ([(8, 5)], 10)
