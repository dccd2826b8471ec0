"""Put a model's picture together, as plain arrays."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np

from .._analysis.glance import glance
from .._analysis.limit_cycles import Census, limit_cycles
from .._analysis.separatrices import curve
from .._numbers import Array, show_point
from .._numerics.jobs import Job, finish
from ..errors import AnalysisError, ModelError
from ..events import Events, mean_field
from ..model import Model
from ..stability import Equilibria, search, searching
from ..trajectories import Trajectory
from .data_points import loss_in_words, plane_marks
from .field import arrows, changes, graph, nullclines, sign_regions
from .frame import Frame
from .later import Later
from .layers import Layers
from .marks import FAINT, INK, Mark, Panel, joined, pairs
from .orbits import average_marks, orbit_marks, start_marks, time_panel, traveler
from .panels import Side, cobweb, eigenvalue_plane, origin, trace_plane
from .runs import average, orbit, ticking
from .skeleton import Drawn, basin_layer, cycle_layer, equilibrium_layer, separatrix_layer
from .sweep_panel import sweep_panel


@dataclass
class Scene:
    """The plane and what stands beside it, with what they show in words."""

    panels: list[Panel] = field(default_factory=list)
    facts: list[str] = field(default_factory=list)
    problems: list[str] = field(default_factory=list)
    runs: dict[int, Trajectory] = field(default_factory=dict)  # by the place of their starts
    pasts: dict[int, Trajectory] = field(default_factory=dict)


class Subject(NamedTuple):
    """All that decides a scene."""

    source: Model | Events
    starts: list[Array]
    frame: Frame
    layers: Layers
    side: Side | None = None
    chosen: int = -1  # the start whose run is in bold, and in the words


def build_scene(subject: Subject, later: Later | None = None) -> Scene:
    """Draw what can be drawn, and list what cannot. `later` may put off what is costly."""
    return _Builder(subject, later).scene()


class _Builder:
    def __init__(self, subject: Subject, later: Later | None) -> None:
        self.source, self.starts, self.frame, self.layers, self.side, self.chosen = subject
        self._model, self._scene = mean_field(self.source), Scene()
        self._live, self._later = later is not None, later or Later()
        self._later.wanted.clear()

    def scene(self) -> Scene:
        model, frame, scene = self._model, self.frame, self._scene
        with np.errstate(all="ignore"):
            run = self._follow()
            marks = self._plane(run)
            names = [model.label(model.variables[i]) for i in frame.shown]
            names.append(("change per step " if model.discrete else "rate ") + changes(model)[0])
            ticks = ticking(run, frame.times[-1]) if run and self._live else None
            tracks = [traveler(frame.project(ticks[1].T))] if ticks else []
            scene.panels = [Panel(frame.x, frame.y, names[0], names[1], marks, tracks)]
            scene.panels += [self._beside(self.side, run, ticks)] if self.side else []
        scene.problems = list(dict.fromkeys(scene.problems))
        return scene

    def _follow(self) -> Trajectory | None:
        """Add the runs to the scene, and return the chosen one."""
        frame, scene = self.frame, self._scene
        for k, start in enumerate(self.starts):
            try:
                scene.runs[k] = run = orbit(
                    self.source, start, frame.times, frame.seed, k, frame.zoom
                )
            except ModelError as error:
                scene.problems.append(str(error))
                continue
            if run.stopped:
                scene.problems.append(f"The run from {show_point(start)} ends early. {run.stopped}")
            if "backward" in self.layers.names:
                past = curve(self._model, start, -frame.times[-1], frame.reach, frame.zoom)
                scene.pasts[k] = Trajectory(self._model, past.t[::-1], past.z[::-1])
        return scene.runs.get(self.chosen % len(self.starts)) if self.starts else None

    def _plane(self, run: Trajectory | None) -> list[Mark]:
        """The plane's marks, from back to front."""
        model, frame, (names, levels, _, counts) = self._model, self.frame, self.layers
        n, runs, marks = len(model.variables), list(self._scene.runs.values()), []
        if "basins" in names:
            marks += self._told(self._basins(), "the basins")
        if "signs" in names:
            *tints, pointers = sign_regions(model, frame)
            marks += [pointers] if "basins" in names else [*tints, pointers]  # tints would blend
        if n == 1:
            marks.append(Mark("line", pairs(frame.x.limits, (0, 0)), FAINT, 1.2, clip=True))
        if "arrows" in names:
            marks += arrows(model, frame)
        for layer in levels:
            marks += self._told(layer._drawn(model, frame, run))
        if "nullclines" in names and n <= 2:
            marks += nullclines(model, frame, self._reduced) if n == 2 else [graph(model, frame)]
        if "separatrices" in names:
            marks += self._told(separatrix_layer(model, self._found or Equilibria(), frame))
        if self._scene.pasts:
            pasts = joined(
                [frame.project(past.states[::-1]) for past in self._scene.pasts.values()]
            )
            marks.append(Mark("line", pasts, INK, 1.3, (2, 3), label="backward in time", clip=True))
        marks += [mark for each in runs for mark in orbit_marks(each, frame)]
        if "cycles" in names:
            census = self._census
            marks += self._told(cycle_layer(census, frame) if census else None, "the limit cycles")
        marks += start_marks(self.starts, frame)
        if counts:
            losses = [loss_in_words(counts, run)] if run else []
            marks += self._told(
                Drawn(plane_marks(counts, frame, ": ".join(["counts", *losses])), losses)
            )
        if "equilibria" in names and self._found is not None:
            marks += self._told(equilibrium_layer(self._found, frame))
        if "averages" in names and run:
            mean, words = average(run), "the chosen run has no repeating turn to average over"
            if mean is not None:
                words = f"mean over the chosen run's whole turns {show_point(mean, 3)}"
            marks += self._told(Drawn(average_marks(runs, frame), [words]))
        return marks

    def _beside(
        self, side: Side, run: Trajectory | None, ticks: tuple[Array, Array] | None
    ) -> Panel:
        model, frame, runs = self._model, self.frame, list(self._scene.runs.values())
        if side.name == "time_series":
            averages, counts = "averages" in self.layers.names, self.layers.counts
            return time_panel(model, runs, run, ticks, frame, averages, counts)
        found = origin(model) if self._found is None else self._found
        if len(found) > 8:
            found = Equilibria([e for e in found if frame.shows(frame.project(e.point[None]))[0]])
        if side.name == "cobweb":
            return cobweb(model, runs, run, ticks, found, frame)
        if side.name == "bifurcation":
            panel, facts = sweep_panel(model, found, side, frame, self._later)
        else:
            draw = eigenvalue_plane if side.name == "eigenvalues" else trace_plane
            panel, facts = draw(model, found, side)
        self._scene.facts += facts
        return panel

    def _told(self, drawn: Drawn | None, what: str = "") -> list[Mark]:
        """Add a layer's words to the scene, and return its marks."""
        self._scene.facts += drawn.facts if drawn else [f"working out {what}…"]
        return drawn.marks if drawn else []

    @cached_property
    def _key(self) -> tuple[object, ...]:
        return self._model.forms, self._model.values, self.frame.x, self.frame.y

    @cached_property
    def _reduced(self) -> Array:
        return self._model.forms.reduced(self.frame.grid, self._model.values)

    @cached_property
    def _settled(self) -> Equilibria | str | None:
        """The equilibria as they are shown at rest, or why they cannot be, once that is known."""
        return self._later.get("equilibria", self._key, self._search)

    @cached_property
    def _glance(self) -> Equilibria | None:
        planar = len(self._model.variables) == 2
        return glance(self._model, self.frame.grid, self._reduced) if planar else None

    @cached_property
    def _found(self) -> Equilibria | None:
        found = self._settled
        if found is None:
            found = self._glance or finish(self._search())
        if isinstance(found, str):
            self._scene.problems.append(found)
            return None
        return found

    def _search(self) -> Job[Equilibria | str]:
        model, window = self._model, self.frame.window
        try:
            if self._live:  # one search can see what the other misses
                found = yield from searching(model, None, window)
                return max(found, self._glance or Equilibria(), key=len)
            box = np.maximum(window, 0) if model.nonnegative else window
            return (yield from searching(model, box if len(box) <= 2 else None, None))
        except (AnalysisError, ModelError) as error:
            return str(error)

    @cached_property
    def _nearby(self) -> Equilibria:
        """The equilibria in and around the picture, since a run may leave it."""
        try:
            around = Equilibria() if self._live else search(self._model, window=self.frame.window)
        except (AnalysisError, ModelError):
            around = Equilibria()
        return max(self._found or Equilibria(), around, key=len)

    @cached_property
    def _census(self) -> Census | None:
        model = self._model
        if model.discrete or len(model.variables) != 2:
            return Census([], [], [], True)
        if self._settled is None:
            return None
        window = self.frame.window
        return self._later.get(
            "cycles", self._key, lambda: limit_cycles(model, self._nearby, window)
        )

    def _basins(self) -> Drawn | None:
        if self._settled is None or (census := self._census) is None:
            return None
        if self._found is None:
            return Drawn([], [])
        return self._later.get(
            "basins", self._key, lambda: basin_layer(self._model, self._nearby, census, self.frame)
        )
