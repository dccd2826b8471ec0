"""Film the README's animation in a live explorer: python -m tools.animation."""

import io

import numpy as np
from PIL import Image, ImageDraw
from playwright.sync_api import Page

from predprey_lib._numbers import Array

from .build_notebooks import NOTEBOOKS
from .lab import jupyterlab

CODE = """import predprey_lib as pp
layers = ["arrows", "nullclines", "equilibria", "cycles"]
model, sliders = pp.models.holling_tanner(K=3), {"K": (2, 8, 0.05)}
pp.explore(model, sliders, [(4, 3)], layers, xlim=(0, 6), ylim=(0, 4.5), until=100)"""
WIDTH, HEIGHT, MILLISECONDS = 890, 423, 80
POINTER = np.array([(0, 0), (0, 17), (4, 13), (7, 19), (10, 18), (7, 12), (12, 12)])


class Film:
    """Frames of the explorer's upper part. Places are in pixels from its top left corner."""

    def __init__(self, page: Page) -> None:
        self.page, self.frames = page, list[Image.Image]()
        self.corner, self.pointer = np.zeros(2), np.array([250.0, 60.0])
        self.corner = self.place(".pp-explorer", 0, 0)

    def place(self, selector: str, x: float, y: float) -> Array:
        """The place at shares of an element's width and height."""
        box = self.page.locator(selector).first.bounding_box()
        assert box
        return [box["x"] + x * box["width"], box["y"] + y * box["height"]] - self.corner

    def shoot(self, count: int = 1) -> None:
        """Add the present picture, with the pointer that a screenshot leaves out."""
        x, y = self.corner
        shot = self.page.screenshot(clip={"x": x, "y": y, "width": WIDTH, "height": HEIGHT})
        frame = Image.open(io.BytesIO(shot)).convert("RGB")
        ImageDraw.Draw(frame).polygon((POINTER + self.pointer).ravel().tolist(), "white", "black")
        self.frames += [frame] * count

    def move(self, end: Array, steps: int, dragging: bool = False) -> None:
        if dragging:
            self.page.mouse.down()
        for place in np.linspace(self.pointer, end, steps + 1)[1:]:
            self.pointer = place
            self.page.mouse.move(*(self.corner + self.pointer))
            self.page.wait_for_timeout(250 if dragging else 0)
            self.shoot()
        if dragging:
            self.page.mouse.up()


def main() -> None:
    with jupyterlab() as lab, lab.open(lab.write("animation", CODE)) as page:
        page.wait_for_selector(".pp-canvas canvas")
        page.wait_for_timeout(1000)
        film = Film(page)
        film.shoot(8)
        film.move(film.place(".noUi-handle", 0.5, 0.5), 5)
        film.move(film.place(".noUi-base", 0.8, 0.5), 18, dragging=True)
        page.get_by_text("Stable limit cycle").wait_for()
        film.shoot(12)
        film.move(start := film.place("canvas", 0.3, 0.55), 6)
        page.mouse.click(*(film.corner + start))
        page.get_by_text("Orbit 2 of 2").wait_for(state="attached")
        film.shoot(8)
        film.move(film.place("canvas", 0.8, 0.72), 14, dragging=True)
        film.shoot(20)
    sample = np.vstack([np.asarray(frame) for frame in film.frames[::20]])
    palette = Image.fromarray(sample).quantize(48, Image.Quantize.FASTOCTREE)
    first, *rest = (f.quantize(palette=palette, dither=Image.Dither.NONE) for f in film.frames)
    file = NOTEBOOKS.parent / "docs" / "explorer.gif"
    first.save(file, save_all=True, append_images=rest, duration=MILLISECONDS, loop=0)


if __name__ == "__main__":
    main()
