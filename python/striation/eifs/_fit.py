"""Distributions fitted to crack sizes by maximum likelihood, with censoring."""

from __future__ import annotations

import math
from collections.abc import Mapping
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

import striation._checks as _checks
import striation._sampling as _sampling
from striation._checks import Array
from striation._distributions import (
    Distribution,
    LogNormal,
    Weibull,
    WeibullCompatible,
    normal_ln_cdf,
    normal_ppf,
)
from striation._errors import ConvergenceError
from striation._frozen import Result
from striation._sampling import Estimate
from striation._solve import minimise
from striation.eifs._weibull_paper import weibull_axes

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_FORMS = ("weibull_compatible", "weibull", "lognormal")


class _Findings(NamedTuple):
    """`holes` cracks lie between `low` and `high`, which are equal for a measured size."""

    low: Array
    high: Array
    holes: Array

    def known_sizes(self) -> Array:
        bounds = np.unique([self.low, self.high])
        return np.asarray(bounds[(bounds > 0) & (bounds < np.inf)])

    def steps(self) -> tuple[Array, Array]:
        """Turnbull's estimate of the CDF at each known size, at mid-step for a measured one."""
        sizes = np.append(self.known_sizes(), np.inf)
        last = np.searchsorted(sizes, self.high)
        first = np.minimum(np.searchsorted(sizes, self.low, side="right"), last)
        cells, mass = len(sizes) + 1, np.full(len(sizes), 1 / len(sizes))
        for _ in range(500):
            below = np.append(0, np.cumsum(mass))
            weight = self.holes / self.holes.sum() / (below[last + 1] - below[first])
            change = np.bincount(first, weight, cells) - np.bincount(last + 1, weight, cells)
            mass = mass * np.cumsum(change)[:-1]
        measured = np.isin(sizes, self.low[self.low == self.high])
        return sizes[:-1], (np.cumsum(mass) - measured * mass / 2)[:-1]


def _findings(size: ArrayLike, undetected: ArrayLike, count: ArrayLike) -> _Findings:
    sizes = _checks.array("size", size, at_least=0, infinite=True)
    if sizes.ndim == 0 or sizes.shape[1:] not in ((), (2,)):
        raise ValueError(f"size must be a list of sizes or of pairs, got shape {sizes.shape}")
    low, high = (sizes, sizes) if sizes.ndim == 1 else sizes.T
    _checks.require("size", high, high > 0, "above 0 (give an undetected crack its limit)")
    _checks.require("size", low, (low <= high) & (low < np.inf), "finite, and first in its pair")
    hidden, weights = (
        _checks.array("undetected", undetected),
        _checks.array("count", count, at_least=0),
    )
    _checks.require("undetected", hidden, (hidden == 0) | (hidden == 1), "True or False")
    for name, values in (("undetected", hidden), ("count", weights)):
        if values.shape not in ((), low.shape):
            raise ValueError(f"{name} must have one value per size, {len(low)}, got {values.shape}")
    weights = np.broadcast_to(weights, low.shape)
    kept = weights > 0
    findings = _Findings(np.where(hidden, 0, low)[kept], high[kept], weights[kept])
    if not kept.any() or findings.low.max() <= findings.high.min():
        raise ValueError("size must hold at least two findings that cannot be the same size")
    return findings


def _variate(form: str, upper: float, size: Array) -> Array:
    """The function of size that is normal for "lognormal", and otherwise a smallest extreme."""
    with np.errstate(divide="ignore"):
        if form == "weibull_compatible":
            return np.asarray(np.log(np.log(upper / np.minimum(size, upper))))
        return np.log(size)


def _log_likelihood(
    findings: _Findings, form: str, upper: float, location: float, spread: float
) -> float:
    exact = findings.low == findings.high
    size = findings.low[exact]
    variate = _variate(form, upper, size)
    z = (variate - location) / spread
    bounds = np.array([findings.low[~exact], findings.high[~exact]])
    first, second = np.sort((_variate(form, upper, bounds) - location) / spread, axis=0)
    if form == "lognormal":
        density = -0.5 * (z**2 + math.log(2 * math.pi))
        larger = normal_ln_cdf(np.where(first > 0, -first, second))
        smaller = normal_ln_cdf(np.where(first > 0, -second, first))
    else:
        density, larger, smaller = z - np.exp(z), -np.exp(first), -np.exp(second)
    density -= np.log(spread * size) + (variate if form == "weibull_compatible" else 0)
    between = larger + np.log(-np.expm1(smaller - larger))
    return float(findings.holes[exact] @ density + findings.holes[~exact] @ between)


class SizeFit(Result):
    """A distribution fitted by `fit_sizes`.

    Attributes
    ----------
    distribution
        The fitted distribution.
    log_likelihood, aic
        Comparable between forms fitted to the same findings. The lower AIC is the better.

    Examples
    --------
    >>> eifs.fit_sizes([0.2, 0.3, 0.5, 0.9], form="weibull").to_frame().index.tolist()
    ['shape', 'scale']
    """

    distribution: Distribution
    log_likelihood: float
    aic: float
    confidence: float
    _parameters: dict[str, Estimate]
    _findings: tuple[Array, Array, Array]

    def _summary(self) -> Mapping[str, object]:
        scores = {"log_likelihood": self.log_likelihood, "aic": self.aic}
        name = type(self.distribution).__name__
        return {"form": name, **self._parameters, **scores, "confidence": self.confidence}

    def to_frame(self) -> pd.DataFrame:
        """A row per fitted parameter: its value, and the low and high ends of Wald's interval."""
        return pd.DataFrame(list(self._parameters.values()), index=list(self._parameters))

    def plot(self, ax: Axes | None = None) -> Axes:
        """The findings and the fit on Weibull probability paper."""
        ax = weibull_axes(ax, "Crack size")
        sizes, steps = _Findings(*self._findings).steps()
        shown = (steps > 1e-6) & (steps < 1 - 1e-6)
        ax.plot(sizes[shown], steps[shown], "o", fillstyle="none", label="findings")
        grid = np.geomspace(sizes[0], sizes[-1], 200)
        fitted = self.distribution.cdf(grid)
        shown = (fitted > 1e-6) & (fitted < 1 - 1e-6)
        ax.plot(grid[shown], fitted[shown], label=type(self.distribution).__name__)
        ax.legend()
        return ax


def fit_sizes(
    size: ArrayLike,
    *,
    form: str,
    undetected: ArrayLike = False,
    count: ArrayLike = 1,
    upper: float | None = None,
    confidence: float = 0.95,
) -> SizeFit:
    """Fit a distribution to crack sizes, such as teardown findings, by maximum likelihood.

    Parameters
    ----------
    size
        A size per finding, or a (low, high) pair per finding for sizes known only within
        bounds. `high` may be `inf`, and equal bounds are a measured size.
    form
        "weibull_compatible", "weibull" (two parameters) or "lognormal".
    undetected
        True where no crack was found. `size` is then the limit of detection. Leaving such holes
        out fits the cracks found, not the holes.
    count
        The number of holes that each finding stands for.
    upper
        The upper bound of the Weibull-compatible form. By default it is fitted too, which takes
        a large sample.
    confidence
        The level of the parameters' intervals.

    Examples
    --------
    Five cracks were found in 60 holes, by a method that finds those above 0.5 mm.

    >>> fit = eifs.fit_sizes(
    ...     [0.5, 0.6, 0.7, 0.9, 1.4, 2.3],
    ...     undetected=[True, False, False, False, False, False],
    ...     count=[55, 1, 1, 1, 1, 1],
    ...     form="lognormal",
    ... )
    >>> round(fit.distribution.sf(0.5), 2)
    0.08
    """
    findings, form = _findings(size, undetected, count), _checks.choice("form", form, _FORMS)
    quantile = -float(normal_ppf((1 - _sampling.confidence_level(confidence)) / 2))
    bounded, largest = form == "weibull_compatible", float(findings.low.max())
    if upper is not None and not bounded:
        raise ValueError(f"upper belongs to the form 'weibull_compatible', not {form!r}")
    free = bounded and upper is None
    logs = np.log(findings.known_sizes())
    gap = float(np.ptp(logs)) / math.sqrt(len(logs))
    guess = largest * math.exp(gap)
    if upper is not None:
        guess = _checks.number("upper", upper, above=largest)
    variate = _variate(form, guess, findings.known_sizes())
    variate = variate[np.isfinite(variate)]
    centre, width, total = variate.mean(), np.ptp(variate) / 2 or 1.0, findings.holes.sum()

    def unpack(x: Array) -> tuple[float, float, float]:
        bound = largest * np.exp(gap * np.exp(x[2])) if len(x) > 2 else guess
        return bound, centre + width * x[0], width * np.exp(x[1])

    def misfit(x: Array) -> float:
        return float(-_log_likelihood(findings, form, *unpack(x)) / total)

    best = minimise(misfit, [0, 0], f"the {form} fit")
    if free:
        try:
            best = minimise(misfit, [*best.x, 0], f"the {form} fit")
        except ConvergenceError as error:
            raise ConvergenceError("these sizes do not determine upper: give it") from error
    margins = np.diag(quantile * np.sqrt(np.diag(np.linalg.inv(best.hessian * total))))

    def estimates(x: Array) -> dict[str, float]:
        with np.errstate(over="ignore", divide="ignore"):
            bound, location, spread = unpack(x)
            if form == "lognormal":
                return {"mu": float(location), "sigma": float(spread)}
            values = {"shape": float(1 / spread), "scale": float(np.exp(location))}
        return values | ({"upper": float(bound)} if free else {})

    fitted = estimates(best.x)
    corners = [estimates(x) for x in (*(best.x - margins), *(best.x + margins))]
    distribution: Distribution
    if bounded:
        distribution = WeibullCompatible(**({"upper": guess} | fitted))
    else:
        distribution = LogNormal(**fitted) if form == "lognormal" else Weibull(**fitted)
    return SizeFit(
        distribution=distribution,
        log_likelihood=float(-best.value * total),
        aic=float(2 * (len(fitted) + best.value * total)),
        confidence=confidence,
        _parameters={
            name: Estimate(value, min(c[name] for c in corners), max(c[name] for c in corners))
            for name, value in fitted.items()
        },
        _findings=tuple(findings),
    )
