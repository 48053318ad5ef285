"""The distributions that the core has in closed form."""

import math

import numpy as np

from striation import _checks
from striation._checks import Array
from striation._distributions.base import Distribution, Native, evaluate


class _ClosedForm(Distribution):
    _native: Native

    def _pdf(self, x: Array) -> Array:
        return evaluate(self._native, "pdf", x)

    def _cdf(self, x: Array) -> Array:
        return evaluate(self._native, "cdf", x)

    def _sf(self, x: Array) -> Array:
        return evaluate(self._native, "sf", x)

    def _ppf(self, q: Array) -> Array:
        return evaluate(self._native, "ppf", q)

    def _isf(self, q: Array) -> Array:
        return evaluate(self._native, "isf", q)

    def _at_score(self, z: Array) -> Array:
        return evaluate(self._native, "at_score", z)


def _from_log_moments(first: float, excess: float, shift: float) -> tuple[float, float]:
    """Mean and deviation of shift + Y, from ln E[Y] and ln(E[Y²] / E[Y]²)."""
    with np.errstate(over="ignore", divide="ignore"):
        log_variation = 0.5 * (excess + np.log(-np.expm1(-max(excess, 0.0))))
        return shift + float(np.exp(first)), float(np.exp(first + log_variation))


class Normal(_ClosedForm):
    """The normal distribution.

    Examples
    --------
    >>> round(sn.Normal(83, 4.15).cdf(83 - 4.15), 4)
    0.1587
    """

    def __init__(self, mean: float, std: float) -> None:
        mean, std = _checks.number("mean", mean), _checks.number("std", std, above=0)
        super().__init__(mean=mean, std=std)
        self._set(_native=("normal", (mean, std)))

    def _moments(self) -> tuple[float, float]:
        return self._arguments["mean"], self._arguments["std"]


class LogNormal(_ClosedForm):
    """The logarithm of x − `shift`, to `base`, is normal with mean `mu` and deviation `sigma`.

    Examples
    --------
    >>> round(sn.LogNormal(mu=5, sigma=0.2, base=10).median())
    100000
    """

    mu: float
    sigma: float
    base: float
    shift: float

    def __init__(self, *, mu: float, sigma: float, base: float = math.e, shift: float = 0) -> None:
        super().__init__(
            mu=_checks.number("mu", mu),
            sigma=_checks.number("sigma", sigma, above=0),
            base=_checks.number("base", base, above=1),
            shift=_checks.number("shift", shift),
        )
        scale = math.log(self.base)
        if abs(self.mu * scale) > 700:
            raise ValueError(f"mu must be the mean of the logarithm, not of the values, got {mu}")
        self._set(_native=("lognormal", (self.mu * scale, self.sigma * scale, self.shift)))

    @classmethod
    def from_moments(cls, *, mean: float, cov: float) -> "LogNormal":
        """The lognormal with this mean and coefficient of variation.

        Examples
        --------
        >>> round(sn.LogNormal.from_moments(mean=200, cov=0.1).std(), 9)
        20.0
        """
        mean = _checks.number("mean", mean, above=0)
        variance = math.log1p(_checks.number("cov", cov, above=1e-150, below=1e150) ** 2)
        return cls(mu=math.log(mean) - variance / 2, sigma=math.sqrt(variance))

    def _moments(self) -> tuple[float, float]:
        mu, sigma, shift = self._native[1]
        return _from_log_moments(mu + sigma * sigma / 2, sigma * sigma, shift)


class Weibull(_ClosedForm):
    """F = 1 − exp(−((x − location) / scale)^shape).

    Examples
    --------
    >>> round(sn.Weibull(shape=2, scale=0.5, location=0.5).cdf(1.0), 4)
    0.6321
    """

    shape: float
    scale: float
    location: float

    def __init__(self, *, shape: float, scale: float, location: float = 0) -> None:
        super().__init__(
            shape=_checks.number("shape", shape, above=1e-6),
            scale=_checks.number("scale", scale, above=0),
            location=_checks.number("location", location),
        )
        self._set(_native=("weibull", (self.shape, self.scale, self.location)))

    def _moments(self) -> tuple[float, float]:
        first, second = (math.lgamma(1 + k / self.shape) for k in (1, 2))
        return _from_log_moments(math.log(self.scale) + first, second - 2 * first, self.location)


class Gumbel(_ClosedForm):
    """The distribution of a largest value: F = exp(−exp(−(x − location) / scale)).

    Examples
    --------
    >>> round(sn.Gumbel(location=31, scale=0.8).cdf(31), 4)
    0.3679
    """

    location: float
    scale: float

    def __init__(self, *, location: float, scale: float) -> None:
        super().__init__(
            location=_checks.number("location", location),
            scale=_checks.number("scale", scale, above=0),
        )
        self._set(_native=("gumbel", (self.location, self.scale)))

    def _moments(self) -> tuple[float, float]:
        return self.location + np.euler_gamma * self.scale, self.scale * math.pi / math.sqrt(6)


class Uniform(_ClosedForm):
    """Equal density between `low` and `high`.

    Examples
    --------
    >>> sn.Uniform(2, 6).cdf(3)
    0.25
    """

    low: float
    high: float

    def __init__(self, low: float, high: float) -> None:
        low = _checks.number("low", low, above=-1e300)
        super().__init__(low=low, high=_checks.number("high", high, above=low, below=1e300))
        self._set(_native=("uniform", (self.low, self.high)))

    def _moments(self) -> tuple[float, float]:
        return (self.low + self.high) / 2, (self.high - self.low) / math.sqrt(12)


class WeibullCompatible(_ClosedForm):
    """F = exp(−(ln(upper / x) / scale)^shape), for 0 < x ≤ upper.

    The initial flaw size that gives a Weibull time to crack initiation under exponential growth
    (Rudd, Yang, Manning and Garver, 1982).

    Examples
    --------
    >>> sn.WeibullCompatible(upper=0.762, shape=1.823, scale=1.455).cdf(0.762)
    1.0
    """

    upper: float
    shape: float
    scale: float

    def __init__(self, *, upper: float, shape: float, scale: float) -> None:
        super().__init__(
            upper=_checks.number("upper", upper, above=0),
            shape=_checks.number("shape", shape, above=0),
            scale=_checks.number("scale", scale, above=0),
        )
        self._set(_native=("weibull_compatible", (self.upper, self.shape, self.scale)))
