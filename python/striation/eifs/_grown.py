"""A size distribution carried along a growth curve, and the probability of exceeding a size."""

import math
import sys

import numpy as np
from numpy.typing import ArrayLike

import striation._checks as _checks
from striation._checks import Array, Values
from striation._distributions import (
    Distribution,
    DistributionLike,
    WeibullCompatible,
    as_distribution,
)
from striation._errors import warn_validity
from striation.eifs import _power
from striation.eifs._growth import Growth, Segments
from striation.eifs._quality import InitialQuality

_SMALLEST, _LARGEST = math.ulp(0), sys.float_info.max
#: A share of holes too small to warn about.
_RARE = 1e-6
#: The central share of a grown distribution that should lie on a user's curve.
_BULK = np.array([0.001, 0.999])


def as_sizes(distribution: DistributionLike) -> Distribution:
    sizes = as_distribution("distribution", distribution)
    if not sizes.sf(0) > 0 and not isinstance(sizes, Grown):
        raise ValueError(f"distribution must give sizes above zero, got {sizes!r}")
    return sizes


def hole_scaling(sizes: Distribution, holes_per_specimen: object) -> Array:
    """ℓ, checked against being applied a second time."""
    holes = _checks.array("holes_per_specimen", holes_per_specimen, at_least=1)
    while isinstance(sizes, Grown):
        sizes = sizes.distribution
    if isinstance(sizes, InitialQuality) and sizes.holes_per_specimen != 1:
        rule = "1, because the distribution is already scaled to one hole"
        _checks.require("holes_per_specimen", holes, holes == 1, rule)
    return holes


def _keeps_delay(sizes: Distribution, growth: Growth) -> bool:
    """Whether holes of zero size start to crack later, as the initial-quality model has it."""
    return (
        isinstance(sizes, InitialQuality)
        and isinstance(growth, Segments)
        and bool(np.all(growth.exponents[0] == sizes.b))
    )


def warn_of_idle_holes(sizes: Distribution, growth: Growth) -> None:
    share = sizes.cdf(0)
    if share > _RARE and not _keeps_delay(sizes, growth):
        warn_validity(
            f"distribution gives a size of zero or less to {100 * share:.3g}% of holes, which "
            "are taken never to crack"
        )


def _origin(growth: Growth, size: Values, time: Values) -> Array:
    """The largest initial size that is at most `size` after `time`."""
    end = min(growth._end, _LARGEST)
    return np.asarray(np.minimum(growth._size(np.clip(size, _SMALLEST, end), -time), end))


def _pivot(upper: float, b: float, growth: Segments) -> tuple[Array, Array]:
    """The largest initial size in the first segment of growth, and its z."""
    size = np.asarray(min(upper, growth.change))
    return size, -_power.time_between(b, upper, size)


def _z(upper: float, b: float, growth: Segments, size: Values, time: Values) -> Array:
    """The z of `InitialQuality` for the origin of `size`, found without forming that origin.

    A size just under the upper bound has lost the digits that set a small probability.
    """
    pivot, offset = _pivot(upper, b, growth)
    exponent = growth.exponents[0]
    with np.errstate(over="ignore"):
        lead = growth.rates[0] * (time - growth._time(pivot, np.clip(size, _SMALLEST, _LARGEST)))
    shrinkage = _power.log_growth(exponent, pivot, -lead)
    below = np.where(exponent == b, lead, -_power.time_to_scale(b, pivot, shrinkage))
    above: Values = 0.0
    if pivot < upper:
        above = -_power.time_between(b, upper, np.minimum(_origin(growth, size, time), upper))
    return np.where(lead > 0, offset + below, above)


def log_cdf(sizes: Distribution, growth: Growth, size: Values, time: Values) -> Array:
    """ln P(size after `time` ≤ `size`), which holds the digits of both tails."""
    with np.errstate(divide="ignore", over="ignore"):
        if isinstance(growth, Segments) and isinstance(sizes, InitialQuality):
            z = _z(sizes.upper, sizes.b, growth, size, time)
            return np.asarray(-((z / sizes._reduced.scale) ** sizes.shape))
        if isinstance(growth, Segments) and isinstance(sizes, WeibullCompatible):
            z = _z(sizes.upper, 1.0, growth, size, time)
            return np.asarray(-((z / sizes.scale) ** sizes.shape))
        origin = _origin(growth, size, time)
        above = sizes._sf(origin)
        return np.where(above < 0.5, np.log1p(-above), np.log(sizes._cdf(origin)))


def complement(log_probability: Array) -> Array:
    return np.asarray(np.abs(np.expm1(log_probability)))


class Grown(Distribution):
    """The sizes of `distribution` after `time` along `growth`."""

    distribution: Distribution
    growth: Growth
    time: float

    def __init__(self, distribution: Distribution, growth: Growth, time: float) -> None:
        super().__init__(distribution=distribution, growth=growth, time=time)

    def _log_cdf(self, x: Array) -> Array:
        inside = log_cdf(self.distribution, self.growth, x, self.time)
        return np.where(x < 0, -np.inf, np.where(x == np.inf, 0.0, inside))

    def _cdf(self, x: Array) -> Array:
        return np.exp(self._log_cdf(x))

    def _sf(self, x: Array) -> Array:
        return complement(self._log_cdf(x))

    def _pdf(self, x: Array) -> Array:
        sizes, growth = self.distribution, self.growth
        inside = (x > 0) & (x < growth._end)
        size = np.clip(x, _SMALLEST, _LARGEST)
        with np.errstate(all="ignore"):
            if _keeps_delay(sizes, growth):
                assert isinstance(sizes, InitialQuality) and isinstance(growth, Segments)
                origin = np.maximum(growth._size(size, -self.time), _SMALLEST)
                z = _z(sizes.upper, sizes.b, growth, size, self.time)
                density = np.where(z > 0, sizes._reduced._pdf(z), 0.0)
                stretch = np.where(
                    origin < growth.change, growth.rates[0], growth._rate(origin) / origin**sizes.b
                )
            else:
                origin = growth._size(size, -self.time)
                density = np.where(origin > 0, sizes._pdf(origin), 0.0)
                stretch = growth._rate(origin)
            rate = growth._rate(size)
            return np.where(
                inside & (density > 0), density * np.where(rate > 0, stretch / rate, 1), 0.0
            )

    def _quantile(self, q: Array, above: bool) -> Array:
        sizes, growth = self.distribution, self.growth
        start = np.maximum(sizes._isf(q) if above else sizes._ppf(q), 0)
        end = growth._size(start, self.time)
        if not _keeps_delay(sizes, growth):
            return end
        assert isinstance(sizes, InitialQuality) and isinstance(growth, Segments)
        pivot, offset = _pivot(sizes.upper, sizes.b, growth)
        z = sizes._reduced._ppf(q) if above else sizes._reduced._isf(q)
        delayed = growth._size(pivot, self.time - (z - offset) / growth.rates[0])
        return np.where(start > 0, end, delayed)

    def _ppf(self, q: Array) -> Array:
        return self._quantile(q, above=False)

    def _isf(self, q: Array) -> Array:
        return self._quantile(q, above=True)


def grow(distribution: DistributionLike, growth: Growth, time: float) -> Distribution:
    """The distribution of crack size after `time`, or before it if `time` is negative.

    Every crack follows the same curve, so the quantiles move along it and nothing is sampled or
    refitted. A size of zero is an uncracked hole. A crack that has failed, or passed the end of
    the curve, has size `inf`, and then the mean is `inf` too: `Truncated` with `high` gives the
    sizes of the survivors.

    Parameters
    ----------
    distribution
        The sizes now.
    growth
        A `PowerGrowth`, `MasterCurve` or `FractureGrowth`.
    time
        In the unit of `growth`.

    Examples
    --------
    >>> initial = sn.WeibullCompatible(upper=0.762, shape=1.716, scale=6.308)
    >>> growth = eifs.PowerGrowth(Q=(1.08e-4, 2.29e-4), transition=1.27)
    >>> later = eifs.grow(initial, growth, 10_000)
    >>> round(later.ppf(1), 2), round(later.sf(1.27), 4)
    (4.25, 0.016)
    """
    sizes = as_sizes(distribution)
    what = "a PowerGrowth, MasterCurve or FractureGrowth (call a StressLaw with the stress)"
    _checks.instance("growth", growth, Growth, what)
    time = _checks.number("time", time)
    if isinstance(sizes, Grown) and sizes.growth is growth:
        time, sizes = sizes.time + time, sizes.distribution
    if time > 0:
        warn_of_idle_holes(sizes, growth)
    grown = Grown(sizes, growth, time)
    growth._warn_outside(sizes._ppf(_BULK), grown._ppf(_BULK))
    return grown


def exceedance(
    distribution: DistributionLike,
    *,
    Q: ArrayLike,
    size: ArrayLike,
    time: ArrayLike,
    b: ArrayLike = 1,
    holes_per_specimen: ArrayLike = 1,
) -> Values:
    """The probability that a hole has a crack larger than `size` at `time`.

    p = 1 − F(y)^(1/ℓ), where y is the initial size that reaches `size` at `time` under
    da/dt = Q a^b (Rudd and others, 1982, Eqs. 13 and 15). Any consistent units serve, and all
    the numbers broadcast. For other growth, use `grow(...).sf(size)`.

    Parameters
    ----------
    distribution
        The initial flaw size, F. Sizes at or below zero are uncracked holes; see `InitialQuality`.
    Q, b
        The growth rate's coefficient and exponent.
    size, time
        The crack size to exceed, and the time in service.
    holes_per_specimen
        ℓ, where `distribution` describes the largest flaw among ℓ holes.

    Examples
    --------
    >>> specimens = sn.WeibullCompatible(upper=0.762, shape=1.823, scale=1.928)
    >>> p = eifs.exceedance(specimens, Q=0.462e-4, size=0.762, time=16_000, holes_per_specimen=4)
    >>> round(p, 4)
    0.0426
    """
    sizes = as_sizes(distribution)
    arrays = {
        "Q": _checks.array("Q", Q, above=0),
        "size": _checks.array("size", size, above=0),
        "time": _checks.array("time", time, at_least=0),
        "b": _checks.array("b", b, at_least=0),
        "holes_per_specimen": hole_scaling(sizes, holes_per_specimen),
    }
    _checks.broadcast(**arrays)
    Q, size, time, b, holes = arrays.values()
    growth = Segments((Q, Q), (b, b), math.inf)
    if isinstance(sizes, InitialQuality) and np.any(b != sizes.b):
        warn_validity(f"b differs from the b={sizes.b:g} for which distribution was derived")
    else:
        warn_of_idle_holes(sizes, growth)
    return _checks.unwrap(complement(log_cdf(sizes, growth, size, time) / holes))
