"""A quick orbit for a moving slider.

SciPy's solvers spend most of their time calling back into Python. This loop around one compiled
step takes about a third as long. It accepts only easy runs, and leaves all others to `integrate`.
"""

import math
from collections.abc import Iterator
from functools import lru_cache
from itertools import chain

import numpy as np

from .._numbers import Array
from .coordinates import UNDEFINED, Coordinates
from .integrate import Path

TOLERANCE = 7e-6
MAX_SKETCH_STEPS = 600  # some thirty cycles, over which a closed orbit drifts by less than a pixel

Row = list[float]  # z, then z', then one more number
Steps = list[tuple[float, Row]]  # each with its time


class Stepper:
    """Dormand and Prince's method, with an error of at most `allowed` in each step."""

    def __init__(self, system: Coordinates, allowed: Array) -> None:
        self._rates = system.model.forms.solver_rates(system.roles)
        self._step = system.model.forms.solver_step(system.roles)
        self._values = system.values
        self._settings = [*system.values, *(1 / (len(allowed) * allowed)).tolist()]

    def after(self, row: Row, h: float) -> Row:
        """One step of the length h."""
        return self._step(row, [*self._settings, h])

    def steps(self, z0: Array, span: float, h: float, tries: int) -> Iterator[tuple[float, Row]]:
        """Yield the start, and each step to the time `span`. With h < 0 they go back to -span.

        They end early after so many tries, or where the model is undefined.
        """
        step, settings, way = self._step, [*self._settings, h], math.copysign(1, h)
        try:
            row = [*z0.tolist(), *self._rates(z0.tolist(), self._values), 0]
        except UNDEFINED:
            return
        t, h = 0.0, abs(h)
        yield t, row
        for _ in range(tries):
            if last := t + h >= span:
                h = span - t
            settings[-1] = way * h
            try:
                new = step(row, settings)
                error = new[-1]
            except UNDEFINED:
                error = math.inf
            if error <= 1:
                t, row = span if last else t + h, new
                yield way * t, row
                if last:
                    return
            elif h < 1e-12 * t:
                return
            # Aiming well under the limit wastes fewer tries than it adds steps.
            h *= 0.8 * (error + 1e-4) ** -0.2 if error < 1000 else 0.2


def sketch(system: Coordinates, z0: Array, span: float, zoom: float = 1) -> Path | None:
    """Follow z0 for the time `span`. Give None if the run is stiff, long, or nears any trouble."""
    if system.model.forms.has_clock:
        return None
    steps = list(
        Stepper(system, TOLERANCE / zoom * system.unit).steps(
            z0, span, span / 1000, MAX_SKETCH_STEPS
        )
    )
    if not steps or steps[-1][0] < span:
        return None
    path = smoothed(steps, zoom)
    # The error allowed is a share of the start's size, which suits no far smaller value.
    if any(path.z[:, i].min() < 1e-3 * system.unit[i] for i in system.watched):
        return None
    return None if path.z.max() > 600 and (path.z[:, system.logged] > 600).any() else path


def smoothed(steps: Steps, zoom: float = 1) -> Path:
    """Join steps by cubics, with enough rows to look smooth when magnified by `zoom`."""
    times, rows = zip(*steps, strict=True)
    t, n = np.array(times), len(rows[0]) // 2
    table = np.fromiter(chain.from_iterable(rows), float).reshape(len(t), -1).T
    z, slopes, h = table[:n], table[n:-1], t[1:] - t[:-1]
    s, cubics = _cubics(int(max(4, 500 // len(t)) * min(zoom, 100) ** 0.5))
    ends = np.array([z[:, :-1], h * slopes[:, :-1], z[:, 1:], h * slopes[:, 1:]])
    between = (ends.reshape(4, -1).T @ cubics).reshape(n, -1)
    t = np.append(t[:-1, None] + h[:, None] * s, t[-1])
    return Path(t, np.concatenate([between, z[:, -1:]], axis=1).T)


@lru_cache(maxsize=64)
def _cubics(parts: int) -> tuple[Array, Array]:
    s = np.arange(parts) / parts
    rising = s**2 * (3 - 2 * s)
    return s, np.array([1 - rising, s * (1 - s) ** 2, rising, s**2 * (s - 1)])
