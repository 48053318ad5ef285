"""Distributions made from a sample or from another distribution."""

import math

import numpy as np
from numpy.typing import ArrayLike

from striation import _checks
from striation._checks import Array
from striation._distributions.base import Constant, Distribution, DistributionLike, as_distribution


class Empirical(Distribution):
    """The distribution of a sample, with the CDF linear between the sorted values.

    Its quantiles are those of `numpy.quantile`. It has no tails beyond the smallest and largest
    value, so it cannot speak for probabilities below about 1 / len(values).

    Examples
    --------
    >>> sn.Empirical([4, 1, 2]).ppf([0, 0.5, 0.75]).tolist()
    [1.0, 2.0, 3.0]
    """

    values: Array

    def __init__(self, values: ArrayLike) -> None:
        ordered = np.sort(_checks.vector("values", values, min_length=2))
        if ordered[0] == ordered[-1]:
            raise ValueError(f"values must not all be equal, got only {ordered[0]}")
        super().__init__(values=ordered)

    def _place(self, x: Array) -> tuple[Array, Array]:
        """The fractional index of `x` among the values, and the gap it falls in (0 outside)."""
        last = len(self.values) - 1
        index = np.searchsorted(self.values, x, side="right") - 1
        inside = (index >= 0) & (index < last)
        index = np.clip(index, 0, last)
        gap = np.where(inside, self.values[np.minimum(index + 1, last)] - self.values[index], 0)
        share = np.where(inside, x - self.values[index], 0) / np.where(inside, gap, 1)
        return index + share, gap

    def _pdf(self, x: Array) -> Array:
        gap = self._place(x)[1]
        return 1 / (np.where(gap > 0, gap, np.inf) * (len(self.values) - 1))

    def _cdf(self, x: Array) -> Array:
        return self._place(x)[0] / (len(self.values) - 1)

    def _sf(self, x: Array) -> Array:
        return 1 - self._cdf(x)

    def _ppf(self, q: Array) -> Array:
        return np.asarray(np.interp(q, np.linspace(0, 1, len(self.values)), self.values))

    def _isf(self, q: Array) -> Array:
        return self._ppf(1 - q)

    def _moments(self) -> tuple[float, float]:
        middles, gaps = (self.values[1:] + self.values[:-1]) / 2, np.diff(self.values)
        return float(middles.mean()), math.sqrt(middles.var() + np.mean(gaps**2) / 12)


class Truncated(Distribution):
    """A distribution given that its value lies between `low` and `high`.

    Examples
    --------
    >>> round(sn.Truncated(sn.Normal(0, 1), low=0).mean(), 4)
    0.7979
    """

    distribution: Distribution
    low: float
    high: float
    _mass: float

    def __init__(
        self, distribution: DistributionLike, *, low: float = -math.inf, high: float = math.inf
    ) -> None:
        parent = as_distribution("distribution", distribution)
        if isinstance(parent, Constant):
            raise TypeError(f"distribution must have scatter to be truncated, got {parent}")
        low = _checks.number("low", low, infinite=True)
        high = _checks.number("high", high, above=low, infinite=True)
        super().__init__(distribution=parent, low=low, high=high)
        self._set(_mass=float(self._between(np.asarray(low), np.asarray(high))))
        if not self._mass > 0:
            raise ValueError(f"low and high must enclose some probability, got {low} and {high}")

    def _between(self, a: Array, b: Array) -> Array:
        """The parent's probability between a and b, from whichever tail keeps its digits."""
        parent = self.distribution
        above, below = parent._sf(a), parent._cdf(b)
        return np.where(above < below, above - parent._sf(b), below - parent._cdf(a))

    def _pdf(self, x: Array) -> Array:
        inside = (x >= self.low) & (x <= self.high)
        return np.where(inside, self.distribution._pdf(x), 0.0) / self._mass

    def _cdf(self, x: Array) -> Array:
        return self._between(np.asarray(self.low), np.clip(x, self.low, self.high)) / self._mass

    def _sf(self, x: Array) -> Array:
        return self._between(np.clip(x, self.low, self.high), np.asarray(self.high)) / self._mass

    def _quantile(self, p: Array, q: Array) -> Array:
        parent = self.distribution
        below = np.minimum(parent.cdf(self.low) + p * self._mass, 1)
        above = np.minimum(parent.sf(self.high) + q * self._mass, 1)
        values = np.where(below < above, parent._ppf(below), parent._isf(above))
        return np.asarray(np.clip(values, self.low, self.high))

    def _ppf(self, q: Array) -> Array:
        return self._quantile(q, 1 - q)

    def _isf(self, q: Array) -> Array:
        return self._quantile(1 - q, q)
