import os

import nbformat
import pytest

import start
from tools.build_notebooks import build

HEADER = """# ---
# jupyter:
#   kernelspec: {display_name: Python 3, language: python, name: python3}
# ---
"""


def twin_of(folder, code):
    twin = folder / "lesson.py"
    twin.write_text(f"{HEADER}\n# %%\n{code}\n")
    return twin


def test_a_rebuild_gives_the_same_file_and_spares_unsynced_edits(tmp_path):
    twin, stored = twin_of(tmp_path, "6 * 7"), tmp_path / "lesson.ipynb"
    build(twin)
    first = stored.read_text()
    assert nbformat.reads(first, 4).cells[0].outputs[0].data["text/plain"] == "42"
    build(twin)
    assert stored.read_text() == first
    stored.write_text(first.replace("6 * 7", "my_work"))
    os.utime(twin, (0, 0))
    with pytest.raises(SystemExit, match="left alone"):
        build(twin)
    assert "my_work" in stored.read_text()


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
