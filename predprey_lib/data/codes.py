"""Find numbers that stand for a missing count, such as -1 or 9999."""

import numpy as np

from .._numbers import Array, Mask
from . import names

_NINES = [
    float("9" * digits + tail) for digits in range(2, 10) for tail in ("", ".9", ".99", ".999")
]
_CODES = [
    *_NINES,
    *(int(digit * length) for digit in "12345678" for length in range(3, 10)),  # 888
    *(10**length - less for length in range(3, 10) for less in (2, 3, 4, 9, 10)),  # 9998
    *(77, 88, 98, 88.8, 888.8, 6999, 7999, 32767, 32768, 65535, 2**31 - 1, 2**31),
]
_HUGE = 1e20  # what climate files fill their gaps with, or more


def suspects(counts: Array, name: str) -> Mask:
    """Which counts of one series, in order of time, are more likely codes than counts."""
    found = np.isin(-counts, _NINES)
    negative, others = np.unique(counts[counts < 0]), counts[counts >= 0]
    sizes = np.minimum(np.abs(counts), 1e300)  # which leaves room to multiply
    shaped = np.isin(sizes, _CODES) | (sizes >= _HUGE)
    if len(negative) <= 3:
        found |= shaped & (counts < 0)
    if len(negative) == 1 and negative[0] in (-1, -9):
        found |= counts < 0
    # Measurements fall below zero often, or by fractions. Codes are whole, and there are few.
    if 0 < len(negative) <= min(3, len(others) - 2) and not names.is_measurement(name):
        found |= (counts < 0) & ((negative % 1 == 0).all() | (counts < -others.max()))
    for code in np.unique(sizes[shaped])[-50:]:
        alike = shaped & (sizes > code / 2) & (sizes < code * 2)
        found |= _leaps(sizes, sizes == code, ~alike & ~np.isnan(sizes))
    return found


def _leaps(sizes: Array, marked: Mask, ordinary: Mask) -> Mask:
    """Which marked counts tower over both neighbors. A true boom builds up, or dies down."""
    leaps, places = np.zeros(len(sizes), bool), np.flatnonzero(ordinary)
    if len(places) < 2:  # with next to nothing to compare, only the best known codes are suspect
        return marked & np.isin(sizes, [9999, 99999]) & (sizes > 30 * sizes[places].sum())
    lifted = sizes + max(1, np.median(sizes[places]) / 2)  # or a step from 0 would be infinite
    usual = lifted[places]
    steepest = np.maximum(usual[1:] / usual[:-1], usual[:-1] / usual[1:]).max()
    # Any population may grow fourfold, and half as fast again as it does elsewhere. But none
    # leaps thirtyfold to a record that happens to look like a code.
    allowed = max(4, 1.5 * steepest)
    if lifted[marked][0] > usual.max():
        allowed = min(allowed, 30)
    after = np.searchsorted(places, np.flatnonzero(marked))
    neighbors = np.maximum(
        usual[np.maximum(after - 1, 0)], usual[np.minimum(after, len(usual) - 1)]
    )
    leaps[marked] = lifted[marked] / allowed > neighbors
    return leaps
