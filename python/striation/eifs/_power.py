"""Solutions of da/dt = a^b, in forms that keep their digits for short times and b near one.

Time here is Q t. Every argument broadcasts.
"""

import numpy as np

from striation._checks import Array, Values


def _excess(b: Values) -> Array:
    """c = b − 1, with a stand-in for zero where the exponential form is used."""
    return np.where(b == 1, 1.0, b - 1.0)


def log_growth(b: Values, start: Values, time: Values) -> Array:
    """ln(end / start): `inf` after a blow-up (b > 1) and `-inf` past zero size (b < 1)."""
    c = _excess(b)
    with np.errstate(all="ignore"):
        spent = np.where(time == 0, 0.0, np.minimum(c * time * start**c, 1))
        return np.where(b == 1, time, -np.log1p(-spent) / c)


def size_after(b: Values, start: Values, time: Values) -> Array:
    """The size after `time`, which may be negative. Zero and `inf` stay as they are."""
    c, ratio = _excess(b), log_growth(b, start, time)
    with np.errstate(all="ignore"):
        far = np.maximum(start**-c - c * time, 0) ** (-1 / c)
        end = np.where((b == 1) | (np.abs(ratio) < 30), start * np.exp(ratio), far)
    return np.asarray(np.where((start > 0) & (start < np.inf), end, start))


def time_to_scale(b: Values, start: Values, ratio: Values) -> Array:
    """The time to go from `start` to start × exp(`ratio`)."""
    c = _excess(b)
    with np.errstate(all="ignore"):
        time = -np.expm1(-c * ratio) / c * start**-c
    return np.asarray(np.where((b == 1) | (ratio == 0), ratio, time))


def time_between(b: Values, start: Values, end: Values) -> Array:
    """The time to go from `start` to `end`, negative if `end` is the smaller."""
    with np.errstate(all="ignore"):
        change = (end - start) / start
        ratio = np.where(np.abs(change) < 0.5, np.log1p(change), np.log(end) - np.log(start))
    return time_to_scale(b, start, ratio)
