"""The probability of detecting a crack, and an inspection."""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

import striation._checks as _checks
import striation._plot as _plot
from striation._checks import Array, Values
from striation._distributions import (
    Distribution,
    DistributionLike,
    as_distribution,
    normal_ln_cdf,
    normal_ppf,
)
from striation._frozen import Frozen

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


class POD(Frozen, ABC):
    """The probability of detection against crack size. Call it with sizes.

    Make one with `lognormal`, `log_logistic`, `from_points` or `tabular`, or fit one. Each takes
    `smallest`, the size at or below which nothing is found, and `inspected`, the probability that
    the inspection is carried out at all.

    Examples
    --------
    >>> pod = risk.POD.lognormal(median=0.03, sigma=1)
    >>> pod(0.03), round(pod.a90, 3)
    (0.5, 0.108)
    """

    smallest: float
    inspected: float

    def __init__(self, smallest: float, inspected: float, **others: Any) -> None:
        super().__init__(
            **others,
            smallest=_checks.number("smallest", smallest, at_least=0),
            inspected=_checks.number("inspected", inspected, at_least=0, at_most=1),
        )

    @abstractmethod
    def _hit(self, size: Array) -> Array: ...
    @abstractmethod
    def _size(self, probability: float) -> float: ...

    def _miss(self, size: Array) -> Array:
        return 1 - self._hit(size)

    def _found(self, size: Array) -> Array:
        """The probability of detection, given that the inspection is carried out."""
        return np.where(size > self.smallest, self._hit(size), 0.0)

    def _missed(self, size: Array) -> Array:
        """1 − POD, with its digits."""
        return (
            1
            - self.inspected
            + self.inspected * np.where(size > self.smallest, self._miss(size), 1.0)
        )

    def __call__(self, size: ArrayLike) -> Values:
        """The probability that a crack of this size is found."""
        return _checks.unwrap(
            self.inspected * self._found(_checks.array("size", size, at_least=0, infinite=True))
        )

    def size_at(self, probability: float) -> float:
        """The least size that is found with this probability, and `inf` if none is."""
        probability = _checks.number("probability", probability, above=0, below=1)
        if probability >= self.inspected:
            return math.inf
        return max(self.smallest, self._size(probability / self.inspected))

    @property
    def a90(self) -> float:
        """The size that is found nine times in ten."""
        return self.size_at(0.9)

    @staticmethod
    def lognormal(*, median: float, sigma: float, smallest: float = 0, inspected: float = 1) -> POD:
        """Φ(ln(size / median) / sigma)."""
        return LinkPOD(
            "probit",
            math.log(_checks.number("median", median, above=0)),
            sigma,
            True,
            smallest,
            inspected,
        )

    @staticmethod
    def log_logistic(
        *, median: float, sigma: float, smallest: float = 0, inspected: float = 1
    ) -> POD:
        """1 / (1 + exp(−π ln(size / median) / (sigma √3))), so that sigma is a deviation."""
        scale = _checks.number("sigma", sigma, above=0) * math.sqrt(3) / math.pi
        return LinkPOD(
            "logit",
            math.log(_checks.number("median", median, above=0)),
            scale,
            True,
            smallest,
            inspected,
        )

    @staticmethod
    def from_points(
        *,
        size: ArrayLike,
        probability: ArrayLike,
        link: str = "probit",
        smallest: float = 0,
        inspected: float = 1,
    ) -> POD:
        """The curve in ln size through two points, such as a50 and a90. "probit" is lognormal."""
        sizes = _checks.vector("size", size, increasing=True, above=0)
        shares = _checks.vector("probability", probability, increasing=True, above=0, below=1)
        if len(sizes) != 2 or len(shares) != 2:
            raise ValueError(
                f"size and probability must have two values each, got {len(sizes)} and "
                f"{len(shares)}"
            )
        low, high = map(LINKS[_checks.choice("link", link, LINKS)].score, shares)
        scale = math.log(sizes[1] / sizes[0]) / (high - low)
        return LinkPOD(link, math.log(sizes[0]) - scale * low, scale, True, smallest, inspected)

    @staticmethod
    def tabular(
        *, size: ArrayLike, probability: ArrayLike, smallest: float = 0, inspected: float = 1
    ) -> POD:
        """Linear between points, 0 below the first size and level beyond the last."""
        return TabularPOD(size, probability, smallest, inspected)

    def plot(self, ax: Axes | None = None) -> Axes:
        """POD against size."""
        ax = _plot.axes(ax, "Crack size", "Probability of detection")
        sizes = np.linspace(0, self._plotted_to(), 400)
        ax.plot(sizes, self(sizes), label="POD")
        ax.set_ylim(-0.03, 1.03)
        return ax

    def _plotted_to(self) -> float:
        return 1.3 * max(self.smallest, self._size(0.98))


class LinkPOD(POD):
    """POD = link⁻¹((x − location) / scale), where x is the size or its natural logarithm."""

    link: str
    location: float
    scale: float
    log_size: bool

    def __init__(
        self,
        link: str,
        location: float,
        scale: float,
        log_size: bool,
        smallest: float,
        inspected: float,
    ) -> None:
        scale = _checks.number("sigma", scale, above=0)
        super().__init__(
            smallest, inspected, link=link, location=location, scale=scale, log_size=log_size
        )

    def _score(self, size: Array) -> Array:
        with np.errstate(divide="ignore", over="ignore"):
            return np.asarray(
                np.clip(
                    ((np.log(size) if self.log_size else size) - self.location) / self.scale,
                    -1e6,
                    1e6,
                )
            )

    def _from_axis(self, x: float) -> float:
        return (math.exp(x) if x < 700 else math.inf) if self.log_size else x

    def _hit(self, size: Array) -> Array:
        return np.asarray(np.exp(LINKS[self.link].log_hit(self._score(size))))

    def _miss(self, size: Array) -> Array:
        return np.asarray(np.exp(LINKS[self.link].log_miss(self._score(size))))

    def _size(self, probability: float) -> float:
        return self._from_axis(self.location + self.scale * LINKS[self.link].score(probability))


class TabularPOD(POD):
    size: Array
    probability: Array

    def __init__(
        self, size: ArrayLike, probability: ArrayLike, smallest: float, inspected: float
    ) -> None:
        sizes = _checks.vector("size", size, increasing=True, at_least=0)
        shares = _checks.vector("probability", probability, at_least=0, at_most=1)
        if len(shares) != len(sizes):
            raise ValueError(
                f"probability must have a value for each of the {len(sizes)} sizes, got "
                f"{len(shares)}"
            )
        super().__init__(smallest, inspected, size=sizes, probability=shares)

    def _hit(self, size: Array) -> Array:
        return np.asarray(np.interp(size, self.size, self.probability, left=0))

    def _size(self, probability: float) -> float:
        if probability > self.probability.max():
            return math.inf
        first = int(np.argmax(self.probability >= probability))
        pair = slice(max(first - 1, 0), first + 1)
        return float(np.interp(probability, self.probability[pair], self.size[pair]))

    def _plotted_to(self) -> float:
        return 1.1 * float(self.size[-1]) or 1.0


def as_pod(pod: object) -> POD:
    if isinstance(pod, POD):
        return pod
    if not isinstance(pod, int | float | np.number):
        raise TypeError(f"pod must be a risk.POD or a probability, got {pod!r}")
    return POD.tabular(size=[0], probability=[_checks.number("pod", pod, at_least=0, at_most=1)])


class Inspection(Frozen):
    """An inspection that follows flight `at`, and the repair of what it finds.

    Parameters
    ----------
    pod
        A `POD`, or one probability for every size.
    repair
        The distribution of crack size after a repair. Left out, the repaired site is as new.

    Examples
    --------
    >>> risk.Inspection(at=4615, pod=risk.POD.lognormal(median=0.03, sigma=1)).at
    4615.0
    """

    at: float
    pod: POD
    repair: Distribution | None

    def __init__(
        self, *, at: float, pod: POD | float, repair: DistributionLike | None = None
    ) -> None:
        super().__init__(
            at=_checks.number("at", at, at_least=0, at_most=1e15),
            pod=as_pod(pod),
            repair=None if repair is None else as_distribution("repair", repair),
        )


MAX_INSPECTIONS = 1000


def checked_inspections(inspections: Any) -> tuple[Inspection, ...]:
    """One inspection or several, in order of time."""
    if isinstance(inspections, Inspection):
        return (inspections,)
    if not np.iterable(inspections):
        raise TypeError(f"inspections must be a list of risk.Inspection, got {inspections!r}")
    listed = [
        _checks.instance("inspections", item, Inspection, "a list of risk.Inspection")
        for item in inspections
    ]
    _checks.limit("inspections", len(listed), MAX_INSPECTIONS)
    return tuple(sorted(listed, key=lambda inspection: inspection.at))
