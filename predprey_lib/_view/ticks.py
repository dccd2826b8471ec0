"""Round numbers along an axis."""

import math

import numpy as np
from matplotlib.ticker import MaxNLocator

from .frame import Axis


def ticks(axis: Axis) -> list[tuple[float, str]]:
    """About six values, each with its text."""
    low, high = axis.ends
    if axis.log and high - low >= 2:
        powers = MaxNLocator(6, steps=[1, 2, 5, 10], integer=True).tick_values(low, high)
        return [(10.0**p, _power(int(p))) for p in powers if low - 1e-9 <= p <= high + 1e-9]
    locator = MaxNLocator(6, steps=[1, 2, 2.5, 5, 10], integer=axis.whole)
    values = np.asarray(locator.tick_values(*axis.limits))
    values[np.abs(values) < 1e-9 * (axis.high - axis.low)] = 0
    if axis.log and high - low > 0.8:
        values = np.outer(10.0 ** np.arange(math.floor(low), high), [1, 2, 5]).ravel()
    return [(value, _plain(value)) for value in values[axis.holds(values)]]


def _plain(value: float) -> str:
    text = f"{value:g}"
    if not math.isclose(float(text), value, rel_tol=1e-12):  # a narrow window needs more digits
        text = f"{value:.12g}"
    return text.replace("e+0", "e").replace("e+", "e").replace("e-0", "e-").replace("-", "−")


def _power(exponent: int) -> str:
    raised = str(exponent).translate(str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹"))
    return _plain(10.0**exponent) if abs(exponent) <= 3 else f"10{raised}"
