"""What a picture is made of, and how each thing looks. Both renderers draw exactly these."""

from collections.abc import Sequence
from types import MappingProxyType
from typing import Any, Literal, NamedTuple

import numpy as np

from .._numbers import Array
from .frame import Axis

Outline = tuple[tuple[float, float], ...]


class Mark(NamedTuple):
    """Things of one look, at the (x, y) in the rows of `points`. Sizes are in pixels.

    A "line" joins its points and breaks at a NaN. "symbols" stamps an outline at each point, or a
    circle if there is none, and "strokes" only traces it thinly. With `directions`, each stamp is
    turned to point that way. An "area" fills rings that are separated by NaN, of which a clockwise
    one is a hole. "texts" are centered on their points.
    """

    kind: Literal["line", "symbols", "strokes", "area", "texts"]
    points: Array
    color: str
    size: float
    dash: tuple[float, ...] = ()
    outline: Outline = ()
    fill: str | None = None
    directions: Array | None = None
    opacity: float = 1.0
    label: str = ""
    clip: bool = False  # the rest lie within the frame, and may overlap its edge
    texts: tuple[str, ...] = ()


class Panel(NamedTuple):
    """One pair of axes, and what is drawn on it from back to front."""

    x: Axis
    y: Axis
    xlabel: str
    ylabel: str
    marks: list[Mark]
    tracks: Sequence[Mark] = ()  # for Play: each is one dot's places at even times


INK, FAINT, WHITE, YELLOW = "#222222", "#9e9e9e", "#ffffff", "#F0E442"

# Colors from Okabe and Ito's palette for color blindness. Dashes and symbols repeat what the
# colors say, for gray printers.
_COLORS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#56B4E9", "#E69F00", "#555555")
_DASHES = ((), (7, 3), (2, 3), (9, 3, 2, 3), (14, 4))
_GAP = np.full((1, 2), np.nan)

PREY = MappingProxyType({"color": _COLORS[0], "linestyle": "-"})
PREDATOR = MappingProxyType({"color": _COLORS[1], "linestyle": "--"})

SQUARE = ((-0.85, -0.85), (0.85, -0.85), (0.85, 0.85), (-0.85, 0.85))
DIAMOND = ((1.2, 0), (0, 1.2), (-1.2, 0), (0, -1.2))
TRIANGLE = ((-1.1, -0.8), (1.1, -0.8), (0, 1.2))
_ARM = ((0.4, 0.0), (1.1, 0.7), (0.7, 1.1))
CROSS = tuple(
    (c * x - s * y, s * x + c * y) for c, s in ((1, 0), (0, 1), (-1, 0), (0, -1)) for x, y in _ARM
)
HEAD = ((1, 0), (-1, 0.7), (-0.5, 0), (-1, -0.7))
ARROW = ((-1, 0), (1, 0), (0.35, 0.33), (1, 0), (0.35, -0.33))
STOP = ((-1.1, 0.8), (1.1, 0.8), (0, -1.2))

# Filled is stable and hollow is unstable; gray is for where linearization decides nothing.
KINDS: dict[str, tuple[Outline, str]] = {
    "stable node": (SQUARE, INK),
    "stable spiral": ((), INK),
    "unstable node": (SQUARE, WHITE),
    "unstable spiral": ((), WHITE),
    "saddle": (CROSS, WHITE),
    "linear center": (DIAMOND, FAINT),
    "non-hyperbolic": (TRIANGLE, FAINT),
}


def color(i: int) -> str:
    """The i-th color, starting again after the last."""
    return _COLORS[i % len(_COLORS)]


def species_line(i: int, points: Array, size: float = 2, **look: Any) -> Mark:
    """A line in the color and dash of the i-th variable."""
    look = {"dash": _DASHES[i % len(_DASHES)]} | look
    return Mark("line", points, color(i), size, **look)


def species_dots(i: int, points: Array, size: float = 2.6, **look: Any) -> Mark:
    """Dots in the color and shape of the i-th variable."""
    outline = ((), TRIANGLE, SQUARE, DIAMOND)[i % 4]
    return Mark("symbols", points, color(i), size, outline=outline, **look)


def pairs(x: Any, y: Any) -> Array:
    """Points from their two coordinates."""
    return np.array([x, y], dtype=float).T


def joined(pieces: Sequence[Array]) -> Array:
    """Put several lines into one array, with a break after each."""
    return np.concatenate([_GAP[:0], *(part for piece in pieces for part in (piece, _GAP))])
