import os
import shutil
import subprocess

import nbformat
import pytest

import start
from tools.build_notebooks import build, cells

HEADER = """# ---
# jupyter:
#   kernelspec: {display_name: Python 3, language: python, name: python3}
# ---
"""


def twin_of(folder, code):
    twin = folder / "lesson.py"
    twin.write_text(f"{HEADER}\n# %%\n{code}\n")
    return twin


@pytest.fixture(scope="module")
def first_build(tmp_path_factory):
    twin = twin_of(tmp_path_factory.mktemp("built"), "6 * 7")
    build(twin)
    return twin.with_suffix(".ipynb").read_bytes()


@pytest.fixture
def pair(tmp_path, first_build):
    (tmp_path / "lesson.ipynb").write_bytes(first_build)
    return twin_of(tmp_path, "6 * 7"), tmp_path / "lesson.ipynb"


def edit(stored, change):
    notebook = nbformat.read(stored, 4)
    change(notebook)
    nbformat.write(notebook, stored)


def adding(cell):
    return lambda notebook: notebook.cells.append(cell)


def results(stored):
    return [cell.outputs[0].data["text/plain"] for cell in nbformat.read(stored, 4).cells]


def test_a_rebuild_gives_the_same_file(pair, first_build):
    twin, stored = pair
    build(twin)
    assert results(stored) == ["42"]
    assert stored.read_bytes() == first_build
    assert sorted(twin.parent.iterdir()) == [stored, twin]


def test_edits_travel_both_ways_whichever_file_is_newer(pair):
    twin, stored = pair
    edit(stored, adding(nbformat.v4.new_code_cell("2 + 3\n", metadata={"scrolled": True})))
    saved = stored.read_bytes()
    os.utime(stored, (1e9, 1e9))
    build(twin)
    assert twin.read_text().endswith("# ---\n\n# %%\n6 * 7\n\n# %%\n2 + 3\n")
    assert results(stored) == ["42", "5"]
    assert [path.read_bytes() for path in twin.parent.glob(".ipynb_checkpoints/*")] == [saved]

    twin.write_text(twin.read_text().replace("2 + 3", "2 + 4"))
    os.utime(twin, (1e9, 1e9))
    build(twin)
    assert results(stored) == ["42", "6"]
    assert cells(twin) == cells(stored)


PASTED = nbformat.v4.new_markdown_cell("![](attachment:a)", attachments={"a": {"image/png": ""}})


@pytest.mark.parametrize(
    ("cell", "code", "cause"),
    [
        (nbformat.v4.new_code_cell("my_work = 1"), "6 * 8", "Both"),
        (PASTED, "6 * 7", "cannot hold"),
        (nbformat.v4.new_code_cell("one = 1\n# %%\ntwo = 2"), "6 * 7", "cannot hold"),
    ],
)
def test_work_that_a_build_would_lose_stops_it(pair, cell, code, cause):
    edit(pair[1], adding(cell))
    twin_of(pair[0].parent, code)  # which is now the newer one
    before = [path.read_bytes() for path in pair]
    with pytest.raises(SystemExit, match=cause):
        build(pair[0])
    assert [path.read_bytes() for path in pair] == before


def test_a_damaged_notebook_is_left_alone(pair):
    pair[1].write_text("<<<<<<< my work")
    with pytest.raises(SystemExit, match="cannot be read"):
        build(pair[0])
    assert pair[1].read_text() == "<<<<<<< my work"


def test_a_save_during_the_build_is_kept(pair):
    twin = twin_of(pair[0].parent, "__import__('pathlib').Path('lesson.ipynb').write_text('mine')")
    with pytest.raises(SystemExit, match="saved while it ran"):
        build(twin)
    assert pair[1].read_text() == "mine"


@pytest.mark.skipif(not shutil.which("git"), reason="This needs git.")
def test_a_notebook_without_its_record_is_compared_with_the_last_commit(pair):
    twin, stored = pair
    edit(stored, lambda notebook: notebook.metadata.pop("built_from"))
    git = ["git", "-C", twin.parent, "-c", "user.name=test", "-c", "user.email=test@example.org"]
    subprocess.run([*git, "init", "-q"], check=True)
    subprocess.run([*git, "add", "."], check=True)
    twin_of(twin.parent, "6 * 8")
    with pytest.raises(SystemExit, match="Both"):
        build(twin)
    subprocess.run([*git, "commit", "-q", "--no-gpg-sign", "-m", "6 * 7"], check=True)
    subprocess.run([*git, "commit", "-qa", "--no-gpg-sign", "-m", "Not yet built"], check=True)
    build(twin)
    assert results(stored) == ["48"]


def test_a_lesson_that_warns_is_not_stored(tmp_path):
    with pytest.raises(SystemExit, match="warns"):
        build(twin_of(tmp_path, "import warnings; warnings.warn('careful')"))
    assert not (tmp_path / "lesson.ipynb").exists()


def test_start_installs_once_and_again_when_the_pins_change(tmp_path, monkeypatch):
    python, calls = tmp_path / ".venv" / "python", []
    python.parent.mkdir()
    for path in (
        python,
        python.with_name("pip"),
        tmp_path / "pyproject.toml",
        tmp_path / "constraints.txt",
    ):
        path.touch()
    for name, value in {"ROOT": tmp_path, "VENV": python.parent, "PYTHON": str(python)}.items():
        monkeypatch.setattr(start, name, value)
    monkeypatch.setattr(start, "succeeds", lambda *command: calls.append(command) or True)
    start.set_up(".")
    start.set_up(".")
    assert sum("." in call for call in calls) == 1
    (tmp_path / "constraints.txt").write_text("numpy==9")
    start.set_up(".")
    assert sum("." in call for call in calls) == 2


def test_start_opens_the_first_lesson_and_passes_arguments_on():
    module, url, *rest = start.command(["--port=9999"])
    assert (module, rest[-1]) == ("jupyterlab", "--port=9999")
    assert (start.ROOT / url.split("/lab/tree/")[1]).exists()
