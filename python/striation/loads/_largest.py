"""The distribution of the largest stress in a flight."""

import numpy as np

from striation._checks import Array
from striation._distributions import Distribution


def _extended(x: Array, xs: Array, ys: Array) -> tuple[Array, Array]:
    """A polyline, continued along its end segments, and its slope."""
    segment = np.clip(np.searchsorted(xs, x) - 1, 0, len(xs) - 2)
    slope = (np.diff(ys) / np.diff(xs))[segment]
    with np.errstate(over="ignore"):
        return ys[segment] + slope * (x - xs[segment]), slope


class LargestStress(Distribution):
    """F = exp(−rate), with ln rate linear between rising stresses: a Gumbel on each segment."""

    stress: Array
    rate: Array

    def __init__(self, stress: Array, rate: Array) -> None:
        super().__init__(stress=stress, rate=rate)

    def _rate(self, x: Array) -> tuple[Array, Array]:
        reduced, slope = _extended(x, self.stress, -np.log(self.rate))
        return np.exp(np.minimum(-reduced, 700)), slope

    def _at_rate(self, rate: Array) -> Array:
        with np.errstate(divide="ignore"):
            return _extended(-np.log(rate), -np.log(self.rate), self.stress)[0]

    def _pdf(self, x: Array) -> Array:
        rate, slope = self._rate(x)
        return np.asarray(slope * (rate * np.exp(-rate)))

    def _cdf(self, x: Array) -> Array:
        return np.exp(-self._rate(x)[0])

    def _sf(self, x: Array) -> Array:
        return -np.expm1(-self._rate(x)[0])

    def _ppf(self, q: Array) -> Array:
        with np.errstate(divide="ignore"):
            return self._at_rate(-np.log(q))

    def _isf(self, q: Array) -> Array:
        with np.errstate(divide="ignore"):
            return self._at_rate(-np.log1p(-q))
