"""The marking page in a class of 300: how soon the next answer is on the screen."""

import json
import random
import re
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

from playwright.sync_api import Page

from tools import lab
from tools import made_up_class as made

SIZE, STEPS, TARGET = 300, 60, 100  # students; answers to go through; ms
_PREDPREY = [sys.executable, "-m", "predprey_course"]
_WORDS = "hares lynx poachers habitat settle rise fall because so the at $c/d$ $K$ $\\frac{a}{b}$"
# From a key's press to the end of the first frame that shows its effect. The echo is of F9,
# because the page takes a letter for stray typing, and then ignores the keys that follow.
_STOPWATCH = """() => {
  window.watch = (id) => new Promise((resolve, reject) => {
    setTimeout(reject, 10000, new Error(`#${id} did not change`));
    const node = document.getElementById(id), before = node.textContent;
    addEventListener("keydown", ({ timeStamp }) => {
      const painted = () => setTimeout(() => resolve(performance.now() - timeStamp));
      const look = () => node.textContent === before ? requestAnimationFrame(look) : painted();
      requestAnimationFrame(look);
    }, { once: true, capture: true });
  });
  const echo = document.querySelector("header").appendChild(document.createElement("p"));
  echo.id = "echo";
  addEventListener("keydown", ({ key }) => key === "F9" && (echo.textContent = Math.random()));
}"""


def set_up(place: Path) -> None:
    """Each student has written their own 90 words, with formulas."""
    rng, ids = random.Random(0), made.found(place / "class", SIZE)
    (place / "in").mkdir()
    _run(place, "assign", made.SET, "--roster", "roster.csv")
    for key in ids:
        notebook = made.solved(place / "class" / "handouts" / made.SET / f"{key}.ipynb")
        essay = " ".join(rng.choices(_WORDS.split(), k=90))
        content = json.dumps(made.edited(notebook, poachers__text=essay))
        (place / "in" / f"{key}.ipynb").write_text(content)
    _run(place, "grade", made.SET, "in")


def _run(place: Path, *words: str) -> None:
    command = [*_PREDPREY, *words, "--class", "class"]
    subprocess.run(command, cwd=place, check=True, capture_output=True)


def _timed(page: Page, key: str, changes: str) -> float:
    page.evaluate("id => { window.took = watch(id) }", changes)
    page.keyboard.press(key)
    return float(page.evaluate("window.took"))


def measure(url: str) -> bool:
    times: dict[str, list[float]] = {"an echo of the key": [], "a tick": [], "the next answer": []}
    with lab.chromium() as browser:
        page = browser.new_page(viewport={"width": 1400, "height": 900})
        page.goto(url)
        page.wait_for_selector("#answer .own")
        page.evaluate(_STOPWATCH)
        for step in range(STEPS):
            keys = ("F9", "echo"), ("1", "total"), ("ArrowRight", "answer")
            for taken, (key, changes) in zip(times.values(), keys, strict=True):
                taken.append(_timed(page, key, changes))
            page.wait_for_timeout(step % 4 * 150)  # so some fall while the page catches up
    floor = statistics.median(times["an echo of the key"])
    for what, taken in times.items():
        median = statistics.median(taken)
        print(
            f"{what}: median {median:.0f} ms ({median / floor:.1f} echoes), worst {max(taken):.0f}"
        )
    return max(times["the next answer"]) < TARGET


def main() -> bool:
    with tempfile.TemporaryDirectory() as scratch:
        set_up(Path(scratch))
        command = [*_PREDPREY, "mark", made.SET, "--class", "class", "--no-browser"]
        server = subprocess.Popen(command, cwd=scratch, stdout=subprocess.PIPE)
        try:
            assert server.stdout
            return measure(re.findall(r"http\S+", server.stdout.readline().decode())[0])
        finally:
            lab.stop(server)
