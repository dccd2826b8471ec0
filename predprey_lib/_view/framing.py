"""Choose the axes and the time span of a picture. They then stay put while sliders move."""

import reprlib
from typing import Any, NamedTuple

import numpy as np

from .._analysis.counts import Counts
from .._equations.parser import tidy
from .._numbers import Array, Range, interval, is_sequence
from ..chance import generator
from ..errors import AnalysisError, ModelError
from ..events import Events, mean_field
from ..model import Model
from ..stability import Equilibria, search
from ..trajectories import Trajectory, default_times
from .frame import Axis, Frame
from .runs import MAX_DRAWN_STEPS, orbit


class Request(NamedTuple):
    """What the user said about the frame, unchecked."""

    xlim: Any = None
    ylim: Any = None
    until: Any = None
    seed: Any = None
    xscale: Any = "linear"
    yscale: Any = "linear"
    variables: Any = None


def choose_frame(
    source: Model | Events, starts: list[Array], counts: Counts | None, request: Request
) -> Frame:
    """Fill in the limits that the user left out, from the counts, equilibria and orbits."""
    model, n, seed, until = (
        mean_field(source, request.seed),
        len(source.variables),
        None,
        request.until,
    )
    if source is not model:
        drawn = int(generator(request.seed).integers(10**6))  # a number that can be typed again
        seed = drawn if isinstance(request.seed, np.random.Generator | None) else int(request.seed)
    if counts and until is None:
        until = counts.times[-1] or None
    shown = _checked_variables(model, request.variables)
    given = (
        _checked_axis("x", request.xlim, request.xscale),
        _checked_axis("y", request.ylim, request.yscale),
    )
    if n == 1 and given[1][1]:
        raise ModelError(
            "With one variable the upright axis is its change, which has both signs. "
            'Use xscale="log".'
        )
    found = Equilibria()
    if None in (*(limits for limits, _ in given[:n]), until) or n > 2:
        try:
            found = search(model)
        except (AnalysisError, ModelError):
            found = Equilibria()  # the scene says why
    times = checked_times(model, _span(model, found, starts) if until is None else until)
    runs = [orbit(model, start, times) for start in starts]
    if until is None and not model.discrete and any(e.eigenvalues.imag.any() for e in found):
        for _ in range(2):  # a wide orbit takes far longer to go round than its eigenvalues say
            if all(run.stopped or _turns(run) for run in runs):
                break
            times = default_times(model, 4 * times[-1])
            runs = [orbit(model, start, times) for start in starts]
    if source is not model:
        runs = [orbit(source, start, times, seed, k) for k, start in enumerate(starts)]
    window = np.array([_range(model, i, found, runs) for i in range(n)])
    if counts:  # they set the scale, however wild the first guess is
        tops = 1.3 * np.abs(np.nan_to_num(counts.values)).max(axis=0)
        window[tops > 0] = np.outer(tops, [0 if model.nonnegative else -1, 1])[tops > 0]
    seen = [e.point[None] for e in found] + [run.states for run in runs]
    states = np.vstack([window[:, 1], *seen, *([counts.values] if counts else [])])
    axes = []
    for i, (limits, log) in zip(shown, given, strict=False):
        low, high = limits or (_decades(states[:, i], window[i, 1]) if log else window[i].tolist())
        axes.append(Axis(low, high, log))
    upright = axes[1] if n > 1 else Axis(*(given[1][0] or _change_range(model, axes[0])))
    return Frame(window, shown, axes[0], upright, times, seed)


def checked_times(model: Model, until: Any) -> Array:
    """Return the times of a picture's runs."""
    times = default_times(model, until)
    if not 2 <= len(times) <= MAX_DRAWN_STEPS + 1:
        raise ModelError(
            f"A picture needs until above 0, and for a map at most {MAX_DRAWN_STEPS:,} steps. "
            "For longer runs, use pp.simulate."
        )
    return times


def _checked_axis(name: str, limits: Any, scale: Any) -> tuple[Range | None, bool]:
    if not isinstance(scale, str) or scale not in ("linear", "log"):
        raise ModelError(f'{name}scale must be "linear" or "log", not {reprlib.repr(scale)}.')
    limits = None if limits is None else interval(limits, f"{name}lim")
    if scale == "log" and limits and limits[0] <= 0:
        raise ModelError(
            f"A logarithmic axis cannot reach {limits[0]:g}. Start {name}lim above zero, "
            "or leave it out."
        )
    return limits, scale == "log"


def _checked_variables(model: Model, wanted: Any) -> tuple[int, ...]:
    names = model.variables
    if wanted is None:
        return tuple(range(len(names)))[:2]
    chosen = [tidy(str(name)) for name in wanted] if is_sequence(wanted) else []
    if len(names) < 3 and tuple(chosen) != names:
        raise ModelError(
            "variables= chooses two of three or more variables. Leave it out, and to swap the "
            "axes, swap the equations."
        )
    if len(chosen) != len(names[:2]) or len(set(chosen) & set(names)) != len(chosen):
        raise ModelError(
            f"variables must name two different ones of {', '.join(names)}, such as "
            f"{names[0], names[-1]}, not {reprlib.repr(wanted)}."
        )
    return tuple(map(names.index, chosen))


def _decades(values: Array, top: float) -> Range:
    """A logarithmic range from the least positive value to `top`, with a margin."""
    high, low = np.log10([top, max(values[values > 0].min(), 1e-290)])
    low, margin = min(low, high - (3 if len(values) < 10 else 1)), 0.04 * (high - low)
    return float(10 ** (low - margin)), float(10 ** min(high + margin, 305))


def _turns(run: Trajectory) -> bool:
    """Whether the run has had time to go round, or else to come to rest or to stay on an axis."""
    slopes = np.sign(np.diff(run.states[:, 0]))
    resting = np.allclose(run.states[-1], run.states[-20:][0], rtol=1e-3, atol=0)
    return bool((slopes[1:] * slopes[:-1] < 0).sum() >= 3 or resting or not run.states[0].all())


def _span(model: Model, found: Equilibria, starts: list[Array]) -> float:
    """About five turns of a spiral, or eight e-foldings of a node."""
    if model.discrete:
        return 60
    telling = [e for e in found if e.kind != "saddle" and e.point.all()] or list(found)
    rates = [value for e in telling for value in e.eigenvalues if abs(value) > 0]
    spans = [(30 if value.imag else 8) / abs(value) for value in rates]
    if not spans:  # with no equilibrium to go by, take the pace at the starts
        slopes = [model.jacobians(x) for x in starts]
        paces = [
            np.abs(np.linalg.eigvals(each)).max() for each in slopes if np.isfinite(each).all()
        ]
        spans = [40 / pace for pace in paces if pace and not found and len(model.variables) > 1]
    if not spans:
        spans = [8 * np.abs(x).max() / np.abs(model(x)).max() for x in starts if model(x).any()]
    return float(f"{max(spans, default=0) or 20:.1g}")


def _range(model: Model, i: int, found: Equilibria, runs: list[Trajectory]) -> Range:
    # An equilibrium off the axes gets room for orbits around it.
    marks = [e.point[i] * (1.7 if e.point.all() and len(e.point) > 1 else 1) for e in found]
    core = max(np.abs([*marks, *(run.states[0, i] for run in runs)]), default=0)
    values = []
    for run in runs:
        x = run.states[:, i]
        early = np.abs(x[run.t <= run.t[-1] / 2]).max()
        escaping = core > 0 and np.abs(x).max() > max(5 * core, 3 * early)
        escaping &= not model.nonnegative or x[-1] == x.max()  # a wide swing comes back down
        x = np.clip(x, -3 * core, 3 * core) if escaping else x
        values += [x.min(), x.max()]
    reach = max(np.abs(values), default=0) or np.inf
    values += [
        mark for mark in marks if abs(mark) <= 25 * reach
    ]  # a far one would dwarf the orbits
    top = min(1.15 * float(max(np.abs(values), default=0)), 1e300) or 1.0
    return (0.0 if model.nonnegative else -top), top


def _change_range(model: Model, axis: Axis) -> Range:
    x = axis.values(np.linspace(0, 1, 201))
    change = model.change(x[None])[0]
    top = np.percentile(np.abs(change[np.isfinite(change)]), 85) if np.isfinite(change).any() else 0
    return -1.6 * float(top or 1), 1.6 * float(top or 1)
