"""What every distribution offers, and the adapters for numbers and SciPy's distributions."""

import math
import numbers
import reprlib
from abc import ABC, abstractmethod
from typing import Any, Protocol, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from striation import _checks, _core, _sampling
from striation._checks import Array, Values
from striation._frozen import Frozen

#: A closed-form distribution as the core takes it: the family and its parameters.
Native: TypeAlias = tuple[str, tuple[float, ...]]
_STANDARD_NORMAL: Native = ("normal", (0.0, 1.0))


def evaluate(native: Native, function: str, values: ArrayLike) -> Array:
    values = np.asarray(values, dtype=float)
    return _core.probability.evaluate(native, function, values.ravel()).reshape(values.shape)


def normal_cdf(z: ArrayLike) -> Array:
    return evaluate(_STANDARD_NORMAL, "cdf", z)


def normal_ln_cdf(z: ArrayLike) -> Array:
    z = np.asarray(z, dtype=float)
    return _core.probability.normal_ln_cdf(z.ravel()).reshape(z.shape)


def normal_ppf(p: ArrayLike) -> Array:
    return evaluate(_STANDARD_NORMAL, "ppf", p)


class Distribution(Frozen, ABC):
    """A distribution of one variable, with SciPy's method names, accurate in both tails.

    Wherever one is asked for, a continuous frozen SciPy distribution also serves, and a plain
    number means no scatter.

    Examples
    --------
    >>> toughness = sn.Normal(80, 4)
    >>> isinstance(toughness, sn.Distribution), toughness.ppf(0.5)
    (True, 80.0)
    """

    #: Set where the core has the distribution in closed form.
    _native: Native | None = None

    @abstractmethod
    def _pdf(self, x: Array) -> Array: ...
    @abstractmethod
    def _cdf(self, x: Array) -> Array: ...
    @abstractmethod
    def _sf(self, x: Array) -> Array: ...
    @abstractmethod
    def _ppf(self, q: Array) -> Array: ...
    @abstractmethod
    def _isf(self, q: Array) -> Array: ...

    def pdf(self, x: ArrayLike) -> Values:
        """The probability density at `x`."""
        return _checks.unwrap(self._pdf(_checks.array("x", x, infinite=True)))

    def cdf(self, x: ArrayLike) -> Values:
        """The probability of a value at or below `x`."""
        return _checks.unwrap(self._cdf(_checks.array("x", x, infinite=True)))

    def sf(self, x: ArrayLike) -> Values:
        """The probability of a value above `x`."""
        return _checks.unwrap(self._sf(_checks.array("x", x, infinite=True)))

    def ppf(self, q: ArrayLike) -> Values:
        """The value with probability `q` below it."""
        return _checks.unwrap(self._ppf(_checks.array("q", q, at_least=0, at_most=1)))

    def isf(self, q: ArrayLike) -> Values:
        """The value with probability `q` above it."""
        return _checks.unwrap(self._isf(_checks.array("q", q, at_least=0, at_most=1)))

    def rvs(self, size: int | tuple[int, ...] | None = None, *, seed: int | None = None) -> Values:
        """Random values. With a seed, a longer sample begins with the shorter one."""
        sizes = () if size is None else size if isinstance(size, tuple | list) else (size,)
        shape = tuple(_checks.integer("size", n, at_least=0) for n in sizes)
        _checks.limit("size", math.prod(shape))
        z = _sampling.standard_normals(_sampling.seed_or_draw(seed), range(math.prod(shape)), 1)
        return _checks.unwrap(self._at_score(z.reshape(shape)))

    def mean(self) -> float:
        """The mean."""
        return self._moments()[0]

    def std(self) -> float:
        """The standard deviation."""
        return self._moments()[1]

    def median(self) -> float:
        """The median."""
        return float(self.ppf(0.5))

    def _at_score(self, z: Array) -> Array:
        """The values with the same probabilities as the standard normal scores `z`."""
        tail, upper = np.maximum(normal_cdf(-np.abs(z)), 1e-305), z > 0
        values = np.empty_like(tail)
        values[upper], values[~upper] = self._isf(tail[upper]), self._ppf(tail[~upper])
        return values

    def _score(self, x: Array) -> Array:
        """The inverse of `_at_score`."""
        below, above = self._cdf(x), self._sf(x)
        return np.where(below < above, normal_ppf(below), -normal_ppf(above))

    def _moments(self) -> tuple[float, float]:
        """The mean and deviation, by the trapezoidal rule over the normal score."""
        z = np.linspace(-12, 12, 4801)
        weights = np.exp(-0.5 * z**2)
        values = self._at_score(z)
        if not np.isfinite(values).all():
            return math.inf, math.inf
        mean = np.average(values, weights=weights)
        return float(mean), math.hypot(*((values - mean) * np.sqrt(weights / weights.sum())))


class Constant(Distribution):
    """A number with no scatter."""

    value: float

    def __init__(self, value: float) -> None:
        super().__init__(value=value)

    def __repr__(self) -> str:
        return repr(self.value)

    def _pdf(self, x: Array) -> Array:
        return np.where(x == self.value, np.inf, 0.0)

    def _cdf(self, x: Array) -> Array:
        return np.where(x >= self.value, 1.0, 0.0)

    def _sf(self, x: Array) -> Array:
        return np.where(x < self.value, 1.0, 0.0)

    def _ppf(self, q: Array) -> Array:
        return np.full(np.shape(q), self.value)

    _isf = _ppf

    def _at_score(self, z: Array) -> Array:
        return self._ppf(z)

    def _moments(self) -> tuple[float, float]:
        return self.value, 0.0


class FromSciPy(Distribution):
    """A continuous frozen SciPy distribution behind our interface."""

    frozen: Any

    def __init__(self, frozen: Any) -> None:
        super().__init__(frozen=frozen)

    def __repr__(self) -> str:
        keywords = (f"{name}={value}" for name, value in self.frozen.kwds.items())
        listed = ", ".join([*map(str, self.frozen.args), *keywords])
        return f"scipy.stats.{self.frozen.dist.name}({listed})"

    def _call(self, function: str, values: Array) -> Array:
        with np.errstate(over="ignore", divide="ignore"):
            return np.asarray(getattr(self.frozen, function)(values), dtype=float)

    def _pdf(self, x: Array) -> Array:
        return self._call("pdf", x)

    def _cdf(self, x: Array) -> Array:
        return self._call("cdf", x)

    def _sf(self, x: Array) -> Array:
        return self._call("sf", x)

    def _ppf(self, q: Array) -> Array:
        return self._call("ppf", q)

    def _isf(self, q: Array) -> Array:
        return self._call("isf", q)

    def _moments(self) -> tuple[float, float]:
        return float(self.frozen.mean()), float(self.frozen.std())


class _HasQuantiles(Protocol):
    def ppf(self, q: Any, /) -> Any: ...


DistributionLike: TypeAlias = Distribution | _HasQuantiles | float


def as_distribution(name: str, value: Any) -> Distribution:
    """One of ours, a continuous frozen SciPy distribution or a number, as a `Distribution`."""
    if isinstance(value, Distribution):
        return value
    if isinstance(value, numbers.Real) or (isinstance(value, np.ndarray) and value.ndim == 0):
        return Constant(_checks.number(name, value))
    if hasattr(value, "dist") and hasattr(value.dist, "pdf"):
        with np.errstate(all="ignore"):
            median = value.ppf(0.5)
        if np.ndim(median) or not np.isfinite(median):
            raise ValueError(f"{name} must have valid scalar parameters, got {FromSciPy(value)}")
        return FromSciPy(value)
    raise TypeError(
        f"{name} must be a distribution (ours, or a continuous frozen one of SciPy's) or a "
        f"number, got {reprlib.repr(value)}"
    )
