"""POD curves fitted to inspection trials, after MIL-HDBK-1823A."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

import striation._checks as _checks
import striation._solve as _solve
from striation._checks import Array
from striation._detection.pod import LinkPOD
from striation._distributions import normal_ln_cdf, normal_ppf
from striation._frozen import Frozen, Result

if TYPE_CHECKING:
    from matplotlib.axes import Axes


class Link(NamedTuple):
    """ln POD and ln(1 − POD) against the score, and the score against POD."""

    log_hit: Callable[[Array], Array]
    log_miss: Callable[[Array], Array]
    score: Callable[[float], float]


def _log_expit(z: Array) -> Array:
    return np.asarray(-np.logaddexp(0, -z))


def _minus_exp(z: Array) -> Array:
    return np.asarray(-np.exp(np.minimum(z, 700)))


def _log_extreme(z: Array) -> Array:
    return np.where(z < -30, z, np.log(-np.expm1(_minus_exp(np.maximum(z, -30)))))


LINKS = {
    "probit": Link(normal_ln_cdf, lambda z: normal_ln_cdf(-z), lambda p: float(normal_ppf(p))),
    "logit": Link(_log_expit, lambda z: _log_expit(-z), lambda p: math.log(p / (1 - p))),
    "cloglog": Link(_log_extreme, _minus_exp, lambda p: math.log(-math.log1p(-p))),
    "loglog": Link(
        lambda z: _minus_exp(-z), lambda z: _log_extreme(-z), lambda p: -math.log(-math.log(p))
    ),
}


class FittedPOD(LinkPOD, Result):
    """A fitted `POD`. See `fit_hit_miss` and `fit_signal`.

    Attributes
    ----------
    a90, a90_95
        The size found nine times in ten, and its upper 95% confidence bound, which is `inf` where
        the data set none.
    link, location, scale, log_size
        POD = link⁻¹((x − location) / scale), where x is the size or its natural logarithm.

    Examples
    --------
    >>> pod = risk.fit_hit_miss([1, 2, 3, 4, 5, 6, 7, 8], [0, 0, 1, 0, 1, 0, 1, 1])
    >>> pod.a90 < pod.a90_95
    True
    """

    a90_95: float
    _sizes: Array
    _hits: Array

    def __init__(self, **fields: Any) -> None:
        Frozen.__init__(self, **fields)

    def _summary(self) -> dict[str, object]:
        model = (
            f"{self.link} in {'ln size' if self.log_size else 'size'}, from {len(self._sizes)} "
            "cracks"
        )
        return {"model": model, "a50": self.size_at(0.5), "a90": self.a90, "a90/95": self.a90_95}

    def to_frame(self) -> pd.DataFrame:
        """A row per crack: its size, whether it was found, and the fitted POD."""
        return pd.DataFrame({"size": self._sizes, "hit": self._hits > 0, "pod": self(self._sizes)})

    def _plotted_to(self) -> float:
        return 1.05 * float(self._sizes.max())

    def plot(self, ax: Axes | None = None) -> Axes:
        """The curve with its data, a90 and a90/95."""
        ax = super().plot(ax)
        ax.plot(self._sizes, self._hits, "|", color="0.4", label="hits and misses")
        for label, size, marker in (("a90", self.a90, "o"), ("a90/95", self.a90_95, "s")):
            ax.plot(size, 0.9, marker, label=f"{label} = {size:.4g}")
        ax.legend(loc="center right")
        return ax


def _axis(
    size: ArrayLike, other: Array, name: str, log_size: bool
) -> tuple[Array, Array, float, float]:
    """The sizes, their standardised axis, and its mean and deviation."""
    sizes = _checks.vector("size", size, min_length=3, above=0, at_most=1e100)
    if len(other) != len(sizes):
        raise ValueError(
            f"{name} must have a value for each of the {len(sizes)} sizes, got {len(other)}"
        )
    x = np.log(sizes) if _checks.flag("log_size", log_size) else sizes
    if np.ptp(x) == 0:
        raise ValueError(f"size must vary, got only {sizes[0]:g}")
    return sizes, (x - x.mean()) / x.std(), float(x.mean()), float(x.std())


def _fitted(
    link: str,
    location: float,
    scale: float,
    bound: float,
    log_size: bool,
    sizes: Array,
    hits: Array,
) -> FittedPOD:
    curve = LinkPOD(link, float(location), float(scale), bool(log_size), 0, 1)
    if log_size:
        bound = math.exp(bound) if bound < 700 else math.inf
    return FittedPOD(**curve._arguments, a90_95=float(bound), _sizes=sizes, _hits=hits)


def fit_hit_miss(
    size: ArrayLike, hit: ArrayLike, link: str = "logit", log_size: bool = True
) -> FittedPOD:
    """Fit a POD to hits and misses by maximum likelihood.

    a90/95 is the profile-likelihood bound at χ² = 3.841, which gives the handbook's examples.

    Parameters
    ----------
    hit
        1 or True where the crack was found.
    link
        "logit", "probit", "cloglog" or "loglog".
    log_size
        Whether the score is linear in ln size or in size.

    Examples
    --------
    >>> pod = risk.fit_hit_miss([1, 2, 3, 4, 5, 6, 7, 8], [0, 0, 1, 0, 1, 0, 1, 1], log_size=False)
    >>> round(pod(4.5), 3)
    0.5
    """
    hits, form = _checks.vector("hit", hit), LINKS[_checks.choice("link", link, LINKS)]
    _checks.require("hit", hits, (hits == 0) | (hits == 1), "0 or 1")
    sizes, x, mean, deviation = _axis(size, hits, "hit", log_size)
    found, missed = x[hits == 1], x[hits == 0]
    if not len(found) or not len(missed):
        raise ValueError(
            "hit must have both hits and misses to fit a curve, got all "
            f"{'hits' if len(found) else 'misses'}"
        )
    if missed.max() <= found.min():
        raise ValueError(
            "hit is perfectly separated: no missed crack is larger than a found one, so the data "
            "cannot tell how steep the curve is"
        )
    if found.mean() <= missed.mean():
        raise ValueError(
            "hit must rise with size, but the cracks that were missed are on average the larger"
        )

    def misfit(intercept: float, slope: float) -> float:
        return -float(
            form.log_hit(intercept + slope * found).sum()
            + form.log_miss(intercept + slope * missed).sum()
        )

    best = _solve.minimise(lambda p: misfit(p[0], p[1]), [0, 1], "the fit of hit against size")
    (intercept, slope), score = best.x, form.score(0.9)

    def excess(a90: Array) -> Array:
        """Twice the loss of log likelihood with a90 held, less χ². The misfit is convex in the
        slope.
        """

        def rises(log_slope: Array) -> Array:
            less, more = (
                misfit(score - b * float(a90), b)
                for b in np.exp(log_slope + np.array([-1e-5, 1e-5]))
            )
            return np.asarray(more - less)

        held = math.exp(_solve.bisect(rises, -20, math.log(abs(slope)) + 5, steps=24))
        return np.asarray(2 * (misfit(score - held * float(a90), held) - best.value) - 3.841)

    a90 = (score - intercept) / slope
    bound = (
        math.inf
        if excess(a90 + 1e3) < 0
        else float(_solve.bisect(excess, a90, a90 + 1e3, steps=32))
    )
    return _fitted(
        link,
        mean - deviation * intercept / slope,
        deviation / slope,
        mean + deviation * bound,
        log_size,
        sizes,
        hits,
    )


def fit_signal(
    size: ArrayLike,
    signal: ArrayLike,
    *,
    threshold: float,
    floor: float = -math.inf,
    ceiling: float = math.inf,
    log_size: bool = True,
    log_signal: bool = False,
) -> FittedPOD:
    """Fit a POD to signal against size, by censored regression. a90/95 is the Wald bound.

    Parameters
    ----------
    threshold
        The signal above which a crack is called.
    floor, ceiling
        The noise and saturation levels. A signal at or beyond one is known only to be so.
    log_size, log_signal
        Whether the line is fitted to the logarithm of each.

    Examples
    --------
    >>> pod = risk.fit_signal([1, 2, 3, 4, 5], [9, 22, 29, 41, 49], threshold=30, log_size=False)
    >>> round(pod.size_at(0.5), 2)
    3.0
    """
    signals = _checks.vector("signal", signal, above=-1e100, below=1e100)
    sizes, x, mean, deviation = _axis(size, signals, "signal", log_size)
    floor = _checks.number("floor", floor, infinite=True)
    ceiling, called = (
        _checks.number("ceiling", ceiling, above=floor, infinite=True),
        _checks.number("threshold", threshold, above=-1e100, below=1e100),
    )
    low, high, y = (
        signals <= floor,
        signals >= ceiling,
        np.append(np.clip(signals, floor, ceiling), called),
    )
    if _checks.flag("log_signal", log_signal):
        y = np.log(_checks.array("signal and threshold", y, above=0))
    exact = ~(low | high)
    if exact.sum() < 3 or np.ptp(y[:-1]) == 0:
        raise ValueError(
            "signal must have three or more differing values between floor and ceiling, got "
            f"{exact.sum()}"
        )
    y = (y - y[:-1].mean()) / y[:-1].std()

    def misfit(p: Array) -> float:
        z = (y[:-1] - p[0] - p[1] * x) / np.exp(p[2])
        return float(
            (0.5 * z[exact] ** 2 + p[2]).sum()
            - normal_ln_cdf(z[low]).sum()
            - normal_ln_cdf(-z[high]).sum()
        )

    best = _solve.minimise(misfit, [0, np.mean(x * y[:-1]), -0.5], "the fit of signal against size")
    intercept, slope, noise = *best.x[:2], math.exp(best.x[2])
    if slope <= 0:
        raise ValueError("signal must rise with size, but the fitted line falls")
    reach = float(normal_ppf(0.9)) * noise
    a90 = (y[-1] - intercept + reach) / slope
    gradient = np.array([-1, -a90, reach]) / slope
    bound = a90 + float(normal_ppf(0.95)) * math.sqrt(
        gradient @ np.linalg.solve(best.hessian, gradient)
    )
    location, hits = (
        mean + deviation * (y[-1] - intercept) / slope,
        (signals > called).astype(float),
    )
    return _fitted(
        "probit",
        location,
        deviation * noise / slope,
        mean + deviation * bound,
        log_size,
        sizes,
        hits,
    )
