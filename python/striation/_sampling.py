"""Seeds, per-trial random numbers, and estimates with confidence intervals."""

import math
import secrets
from typing import NamedTuple

import numpy as np

import striation._checks as _checks
from striation import _core
from striation._checks import Array
from striation._frozen import show


class Estimate(NamedTuple):
    """A sampled estimate and its confidence interval. `float()` gives the value.

    Examples
    --------
    >>> estimate = sn.Estimate(0.5, 0.4, 0.6)
    >>> estimate.high, float(estimate)
    (0.6, 0.5)
    """

    value: float
    low: float
    high: float

    def __float__(self) -> float:
        return self.value

    def __repr__(self) -> str:
        return f"{show(self.value)} ({show(self.low)} to {show(self.high)})"


def seed_or_draw(seed: object) -> int:
    """The user's seed, checked, or a new one to record on the result."""
    if seed is None:
        return secrets.randbits(32)
    return _checks.integer("seed", seed, at_least=0, at_most=2**64 - 1)


def confidence_level(confidence: object) -> float:
    return _checks.number("confidence", confidence, above=0, below=1)


def standard_normals(seed: int, trials: range, width: int, purpose: int = 0) -> Array:
    """A row of `width` standard normal numbers per trial, each from the trial's own stream.

    `purpose` separates independent uses of one seed.
    """
    _checks.limit("the sample", len(trials) * width)
    flat = _core.probability.standard_normals(seed, purpose, trials.start, len(trials), width)
    return flat.reshape(len(trials), width)


def proportion(events: int, trials: int, confidence: float) -> Estimate:
    """A probability with Clopper and Pearson's interval."""
    low, high = _core.probability.proportion_interval(events, trials, confidence)
    return Estimate(events / trials, low, high)


def quantile(ordered: Array, p: float, confidence: float, least: float = -math.inf) -> Estimate:
    """A quantile of a sorted sample, which may hold `inf`, with the order-statistic interval.

    Where the sample is too small to give a bound, the bound is `least` or `inf`.
    """
    n = len(ordered)
    low, high = _core.probability.quantile_ranks(p, n, confidence)
    place = p * (n - 1)
    below, above = float(ordered[math.floor(place)]), float(ordered[math.ceil(place)])
    value = above if np.isinf(above) else below + (above - below) * (place % 1)
    return Estimate(
        value,
        min(value, float(ordered[low - 1])) if low >= 1 else least,
        max(value, float(ordered[high - 1])) if high <= n else math.inf,
    )
