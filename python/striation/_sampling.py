"""Seeds, per-trial random numbers, and estimates with confidence intervals."""

import secrets
from collections.abc import Callable, Sequence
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


def each(name: str, values: Array, estimate: Callable[[float], Sequence[float]]) -> Estimate:
    """An estimate for every one of `values`, in their shape."""
    _checks.limit(name, values.size, 100_000)
    table = np.array([estimate(value) for value in values.flat]).reshape(-1, 3)
    return Estimate(*(_checks.unwrap(column.reshape(values.shape)) for column in table.T))
