"""The layers that divide the plane: equilibria, separatrices, limit cycles and basins."""

from itertools import cycle
from typing import NamedTuple

import numpy as np
from scipy import ndimage

from .._analysis.basins import Basins
from .._analysis.limit_cycles import Census
from .._analysis.separatrices import separatrices
from .._numbers import show, show_point
from .._numerics.jobs import Job
from ..model import Model
from ..stability import Equilibria
from .contours import rings
from .frame import Frame
from .marks import FAINT, INK, KINDS, Mark, color, joined
from .orbits import heads


class Drawn(NamedTuple):
    """A layer's marks, and what they show in words."""

    marks: list[Mark]
    facts: list[str]


def equilibrium_layer(found: Equilibria, frame: Frame) -> Drawn:
    """A symbol for each equilibrium, by its kind."""
    points = frame.project(np.reshape([e.point for e in found], (-1, len(frame.ranges))))
    seen, marks = frame.shows(points).tolist(), []
    for kind, (outline, fill) in KINDS.items():
        if chosen := [k for k, e in enumerate(found) if e.kind == kind and seen[k]]:
            marks.append(Mark("symbols", points[chosen], INK, 5.5, (), outline, fill, label=kind))
    facts = [
        repr(e) + ("" if shown else " (outside the picture)")
        for e, shown in zip(found, seen, strict=True)
        if shown or len(found) <= 8
    ]
    return Drawn(marks, facts or ["no equilibrium in or near the picture"])


def separatrix_layer(model: Model, found: Equilibria, frame: Frame) -> Drawn:
    """The orbits that run into each saddle, and those that run out of it."""
    saddles = [e.point for e in found if e.kind == "saddle"][:12]
    span, width, marks = frame.times[-1], np.ptp(frame.window, axis=1), []
    branches = [separatrices(model, x, span, width, frame.reach, frame.zoom) for x in saddles]
    for out, (label, dash) in enumerate([("into a saddle", ()), ("out of a saddle", (9, 3, 2, 3))]):
        lines, tint = [line for pair in branches for line in pair[out]], color(2 + out)
        marks.append(Mark("line", joined(lines), tint, 2.4, dash, label=label, clip=True))
        for line in lines:
            x = heads(line, frame)
            way = np.asarray(x.directions)[:1] * (1 if out else -1)
            marks.append(x._replace(points=x.points[:1], directions=way, color=tint, size=7))
    return Drawn(marks, [] if saddles else ["no saddle, so no separatrices"])


def cycle_layer(census: Census, frame: Frame) -> Drawn:
    """Each limit cycle, solid if it is stable."""
    marks, facts = [], []
    for states, period, kind in census.cycles:
        dash = {"stable": (), "unstable": (6, 5), "semi-stable": (14, 4, 3, 4)}[kind]
        label = f"{kind} cycle, period {show(period, 3)}"
        marks.append(
            Mark("line", states, color(5), 3.5, dash, opacity=0.85, label=label, clip=True)
        )
        ends = " to ".join(show_point(end, 3) for end in (states.min(axis=0), states.max(axis=0)))
        ends += "" if frame.shows(states).any() else " (outside the picture)"
        facts.append(f"{kind} limit cycle with period {show(period)}, ranging from {ends}")
    facts += [
        f"the orbits around {show_point(center)} are all closed, so none is a limit cycle"
        for center in census.centers
    ]
    if not census.complete:
        facts.append("some runs took too many steps, so a limit cycle may have been missed")
    return Drawn(marks, facts or ["no limit cycle was found"])


def basin_layer(model: Model, found: Equilibria, census: Census, frame: Frame) -> Job[Drawn]:
    """Tint each start by where its run ends up. It yields often, so that it can wait.

    A coarse grid is halved three times, and only the new points near a border are followed.
    """
    n, destinies = len(model.variables), Basins(model, found, census, frame.reach)
    fates, grid = np.zeros((17,) * n, dtype=np.intp), frame.grid
    for level in range(4):
        size = 2 * len(fates) - 1
        steps = np.linspace(1e-4, 1 - 1e-4, size)
        grid = np.array(np.meshgrid(frame.x.values(steps), frame.y.values(steps)))
        fates = fates[np.ix_(*[np.arange(size) // 2] * n)]
        doubtful = ndimage.maximum_filter(fates, 5) != ndimage.minimum_filter(fates, 5)
        doubtful[(slice(None, None, 2),) * n] = False
        doubtful |= level == 0
        starts = grid[:, doubtful] if n == 2 else grid[:1, 0, doubtful]
        possible = (starts.min(axis=0) >= 0) | (not model.nonnegative)
        followed = np.full(len(possible), -1)
        for batch in np.array_split(np.flatnonzero(possible), len(possible) // 3000 + 1):
            followed[batch] = yield from destinies.follow(starts[:, batch])
        fates[doubtful] = followed
    fates, marks, facts = np.broadcast_to(fates, grid.shape[1:]), [], []
    for k, tint in enumerate([*_tints(destinies), color(6), color(3), color(1), FAINT]):
        yield
        if share := (fates == k).mean():
            name, inside = destinies.names[k], ndimage.uniform_filter(1.0 * (fates == k), 3) - 0.5
            opacity = 0.1 if tint == FAINT else 0.27
            area = rings(grid, inside)
            marks.append(Mark("area", area, tint, 1, opacity=opacity, label=name, clip=True))
            facts += [f"{share:.0%} of the picture {name}"] * bool(share >= 0.005)
    return Drawn(marks, facts)


def _tints(destinies: Basins) -> list[str]:
    """A color for each attractor. Where one species is left alone, it is close to its own."""
    own = {(True, False): 4, (False, True): 5}
    wanted = [own.pop(tuple(point != 0), None) for point in destinies.points]
    wanted += [None] * (len(destinies.traps) - len(wanted))
    spare = cycle([*own.values(), 2, 0, 3, 1])
    return [color(k or next(spare)) for k in wanted]
