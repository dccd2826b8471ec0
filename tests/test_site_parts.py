"""The parts of the site's build that need no browser."""

import os

import nbformat
import pytest
from examples import unpacked
from hypothesis import given
from hypothesis import strategies as st
from matplotlib.figure import Figure
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook, new_output

from tools.site import mathematics, notebooks
from tools.site.alt_text import alt_text, describe
from tools.site.build import build
from tools.site.positions import choose
from tools.site.recording import record_all

needs_node = pytest.mark.skipif(
    not mathematics._KATEX.exists() and not os.environ.get("CI"),
    reason="KaTeX needs `npm ci`.",
)


def lesson(folder, *sources):
    """A notebook whose first cell has a stored picture."""
    cells = [new_code_cell(source) for source in sources]
    cells[0].outputs = [new_output("display_data", {"image/png": ""})]
    (folder / "notebooks").mkdir()
    nbformat.write(new_notebook(cells=cells), folder / "notebooks/lesson.ipynb")
    return folder / "notebooks/lesson.ipynb"


def test_a_short_slider_keeps_every_step():
    assert choose(0.1, 0.5, 0.1, 0.3, "", 48) == [0.1, 0.2, 0.3, 0.4, 0.5]


def test_a_long_slider_keeps_round_numbers_and_those_that_the_text_names():
    text = "Try $j_{11} = -0.7$, then 1.2, but neither 0.25 nor 40."
    halves = [n / 2 for n in range(-7, 7)]
    assert choose(-3.9, 3, 0.1, -1, text, 20) == sorted([-3.9, -0.7, 1.2, *halves])


@given(
    st.integers(-500, 500),
    st.integers(1, 10**7),
    st.sampled_from([1e-6, 0.05, 0.1, 1, 25]),
    st.floats(0, 1),
    st.integers(3, 60),
)
def test_any_slider_keeps_its_ends_and_first_value_within_the_limit(start, steps, step, at, most):
    low, high = round(start * step, 9), round((start + steps) * step, 9)
    first = min(low + at * (high - low), high)
    values = choose(low, high, step, first, " ".join(map(str, range(99))), most)
    assert (values[0], values[-1], first in values) == (low, high, True)
    assert values == sorted(set(values))
    assert min(steps, most) // 4 <= len(values) <= most


@needs_node
def test_alt_text_says_what_is_plotted_and_what_to_see():
    figure = Figure()
    ax = figure.add_subplot(xlabel="time", ylabel="hares")
    ax.plot([0, 1], label="model")
    ax.legend()
    caption = r"**Figure 2.** *Lynx* at $x^* = \frac{a+b}{2}$, as in [lesson 1](01.ipynb)."
    cells = [new_code_cell(), new_markdown_cell(f"{caption}\n\nThe answer.")]
    assert alt_text(cells, 0, describe(figure)) == (
        "Figure 2. A plot of hares against time. The legend lists: model. "
        "Lynx at x* = (a+b)/2, as in lesson 1."
    )


@pytest.mark.slow
def test_each_position_is_recorded_with_the_other_sliders_at_their_first_values(tmp_path):
    explore = """import predprey_lib as pp
model = pp.Flow("x' = a - x", "y' = b - y", params={"a": 2, "b": 3})
shown = pp.explore(model, {"a": (1, 4, 1), "b": (1, 4, 1)}, xlim=(0, 5), ylim=(0, 5))
shown"""
    path = lesson(tmp_path, explore, "assert dict(shown.model.params) == {'a': 2, 'b': 3}")
    [picture] = record_all([path], tmp_path / "site", 48)[path][0]
    for slider, point in zip(picture.explorer["sliders"], ["({}, 3)", "(2, {})"], strict=True):
        assert slider["values"] == ["1", "2", "3", "4"]
        for value, file in zip(slider["values"], slider["files"], strict=True):
            scene, _ = unpacked((tmp_path / "site/notebooks" / file).read_bytes())
            assert point.format(value) in " ".join(scene["facts"])


@pytest.mark.slow
def test_a_lesson_that_fails_or_is_out_of_date_stops_the_build(tmp_path):
    path = lesson(tmp_path, "1 / 0")
    with pytest.raises(SystemExit, match="lesson.ipynb failed with ZeroDivisionError"):
        record_all([path], tmp_path / "site", 3)
    with pytest.raises(SystemExit, match="start.py build lesson"):
        notebooks.stage(path, {}, tmp_path / "source", tmp_path / "site")


@needs_node
def test_a_formula_with_a_typo_stops_the_build(tmp_path):
    (tmp_path / "page.html").write_text(r'<span class="formula" data-tex="\frca{1}{2}"></span>')
    with pytest.raises(SystemExit, match=r"page.html: \\frca"):
        mathematics.typeset(tmp_path)


def test_a_folder_of_the_users_is_never_replaced(tmp_path):
    (tmp_path / "index.html").write_text("mine")
    with pytest.raises(SystemExit, match="left alone"):
        build(tmp_path, [], 3)
    with pytest.raises(SystemExit, match="There is no 99_nothing"):
        build(tmp_path / "new", ["99_nothing"], 3)
    assert os.listdir(tmp_path) == ["index.html"]
