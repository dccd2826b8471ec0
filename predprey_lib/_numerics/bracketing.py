"""The zero, or the minimum, of a function of one number between two ends. It needs no SciPy."""

import math
from collections.abc import Callable

from . import tolerances as tol

Function = Callable[[float], float]
GOLDEN_SECTION = (3 - math.sqrt(5)) / 2  # 0.382


def find_zero(f: Function, a: float, b: float, tolerance: float) -> float:
    """Where f changes sign between a and b. If it does not, the end at which it is nearer to zero.

    This is Chandrupatla's method: inverse quadratic interpolation where the last three points look
    smooth enough for it, and bisection otherwise.
    """
    fa, fb, share = f(a), f(b), 0.5
    while fa < 0 < fb or fb < 0 < fa:
        margin = (tolerance + tol.ROUNDING_FLOOR * abs(a)) / abs(b - a) / 2
        if margin >= 0.5:
            break
        new = a + min(max(share, margin), 1 - margin) * (b - a)
        value = f(new)
        if (value < 0) != (fa < 0):
            a, fa, b, fb = b, fb, a, fa
        a, fa, c, fc = new, value, a, fa  # the zero is between a and b, and c lies beyond a
        run, rise, share = (a - b) / (c - b), (fa - fb) / (fc - fb), 0.5
        if 1 - math.sqrt(1 - run) < rise < math.sqrt(run):
            share = fa / (fc - fb) * ((c - a) / (b - a) * fb / (fc - fa) - fc / (fb - fa))
    return a if abs(fa) < abs(fb) else b


def find_minimum(f: Function, a: float, best: float, b: float, tolerance: float) -> float:
    """Where f is least between a and b, from a point at which it is below both. Golden section."""
    least = f(best)
    while abs(b - a) > tolerance:
        if abs(b - best) < abs(a - best):  # let b be the farther end
            a, b = b, a
        new = best + GOLDEN_SECTION * (b - best)
        if (value := f(new)) < least:
            a, best, least = best, new, value
        else:
            b = new
    return best
