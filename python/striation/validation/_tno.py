"""The 26 problems of the TNO reliability challenge and other classics.

The equations, distributions and probabilities are those collected in otbenchmark. Each `pf` is its
stated one, and `counted` is its value by plain sampling.
"""

from collections.abc import Callable, Sequence
from functools import reduce
from typing import NamedTuple

import numpy as np

from striation._checks import Array
from striation._distributions import Distribution, Gumbel, LogNormal, Normal, Uniform, Weibull
from striation.reliability import Problem

_ROOT2, _UNIT = np.sqrt(2), Normal(0, 1)


class Case(NamedTuple):
    pf: float
    counted: float
    g: Callable[..., Array]
    variables: Sequence[Distribution] = (_UNIT, _UNIT)

    def problem(self) -> Problem:
        names = [f"x{i + 1}" for i in range(len(self.variables))]
        return Problem(
            lambda **x: self.g(*(x[name] for name in names)),
            dict(zip(names, self.variables, strict=True)),
        )


def _least(*parts: Array) -> Array:
    return reduce(np.minimum, parts)


def _lognormal(mean: float, std: float) -> LogNormal:
    return LogNormal.from_moments(mean=mean, cov=std / mean)


def _gumbel(mean: float, std: float) -> Gumbel:
    scale = std * np.sqrt(6) / np.pi
    return Gumbel(location=mean - np.euler_gamma * scale, scale=scale)


def _rp38(a: Array, b: Array, c: Array, d: Array, e: Array, f: Array, h: Array) -> Array:
    above = d**2 - 4 * e * f * h**2 + d * (f + 4 * e + 2 * f * h)
    return 15.59e4 - a * b**3 / (2 * c**3) * above / (d * e * (d + f + 2 * f * h))


def _rp55(a: Array, b: Array) -> Array:
    gap = np.abs(a - b)
    return _least(0.2 + 0.6 * gap**4 - gap / _ROOT2, 5 / _ROOT2 - 2.2 - gap)


def _rp60(a: Array, b: Array, c: Array, d: Array, load: Array) -> Array:
    second = np.maximum(d, _least(b, c)) - load
    return _least(a - load, np.maximum(_least(b, c, d) - load / 2, second))


def _rp91(a: Array, b: Array, c: Array, d: Array, e: Array) -> Array:
    linear = 0.847 + 0.96 * b + 0.986 * c - 0.216 * d
    squares = 0.077 * b**2 + 0.11 * c**2 + 7 / 378 * d**2
    return _least(
        linear + squares - c * b - 0.106 * b * d - 0.11 * c * d,
        84_000 * a / np.sqrt(c**2 + d**2 - c * d + 3 * e**2) - 1,
        84_000 * a / np.abs(d) - 1,
    )


def _rp110(a: Array, b: Array) -> Array:
    return _least(
        np.where(a <= 3.5, 0.85 - 0.1 * a, 4 - a), np.where(b <= 2, 2.3 - b, 0.5 - 0.1 * b)
    )


def _four_branches(a: Array, b: Array) -> Array:
    return _least(3 + 0.1 * (a - b) ** 2 - np.abs(a + b) / _ROOT2, 7 / _ROOT2 - np.abs(a - b))


CASES = {
    "RP8": Case(
        7.8979e-4,
        7.9082e-4,
        lambda a, b, c, d, e, f: a + 2 * b + 2 * c + d - 5 * e - 5 * f,
        [_lognormal(120, 12)] * 4 + [_lognormal(50, 10), _lognormal(40, 8)],
    ),
    "RP14": Case(
        7.7285e-4,
        7.7089e-4,
        lambda a, b, c, d, e: a - 32 / (np.pi * b**3) * np.sqrt(c**2 * d**2 / 16 + e**2),
        [
            Uniform(70, 80),
            Normal(39, 0.1),
            _gumbel(1500, 350),
            Normal(400, 0.1),
            Normal(250_000, 35_000),
        ],
    ),
    "RP22": Case(4.2073e-3, 4.2074e-3, lambda a, b: 2.5 - (a + b) / _ROOT2 + 0.1 * (a - b) ** 2),
    "RP24": Case(
        2.86e-3,
        2.8608e-3,
        lambda a, b: 2.5 - 0.2357 * (a - b) + 0.00463 * (a + b - 20) ** 4,
        [Normal(10, 3)] * 2,
    ),
    "RP25": Case(
        4.1486e-5, 4.1759e-5, lambda a, b: np.maximum(a**2 - 8 * b + 16, -16 * a + b + 32)
    ),
    "RP28": Case(
        1.4533e-7,
        1.3157e-7,
        lambda a, b: a * b - 146.14,
        [Normal(78_064, 11_710), Normal(0.0104, 0.00156)],
    ),
    "RP31": Case(3.2267e-3, 3.2276e-3, lambda a, b: 2 - b + 256 * a**4),
    "RP33": Case(
        2.57e-3, 2.5748e-3, lambda a, b, c: _least(3 * np.sqrt(3) - a - b - c, 3 - c), [_UNIT] * 3
    ),
    "RP35": Case(
        3.4789e-3,
        3.4790e-3,
        lambda a, b: _least(2 - b + np.exp(-0.1 * a**2) + (0.2 * a) ** 4, 4.5 - a * b),
    ),
    "RP38": Case(
        8.1e-3,
        8.0593e-3,
        _rp38,
        [Normal(mean, mean / 10) for mean in (350, 50.8, 3.81, 173, 9.38, 33.1, 0.036)],
    ),
    "RP53": Case(
        3.13e-2,
        3.1320e-2,
        lambda a, b: np.sin(2.5 * a) + 2 - (a**2 + 4) * (b - 1) / 20,
        [Normal(1.5, 1), Normal(2.5, 1)],
    ),
    "RP54": Case(
        9.98e-4, 9.9275e-4, lambda *x: np.sum(x, axis=0) - 8.951, [Weibull(shape=1, scale=1)] * 20
    ),
    "RP55": Case(0.56001, 0.56003, _rp55, [Uniform(-1, 1)] * 2),
    "RP57": Case(
        2.84e-2,
        2.8228e-2,
        lambda a, b: _least(
            np.maximum(3 - a**2 + b**3, 2 - a - 8 * b), (a + 3) ** 2 + (b + 3) ** 2 - 4
        ),
    ),
    "RP60": Case(
        4.56e-2,
        4.4836e-2,
        _rp60,
        [_lognormal(mean, mean / 10) for mean in (2200, 2100, 2300, 2000)]
        + [_lognormal(1200, 480)],
    ),
    "RP63": Case(
        3.79e-4, 3.7720e-4, lambda a, *x: 0.1 * np.square(x).sum(axis=0) - 4.5 - a, [_UNIT] * 100
    ),
    "RP75": Case(9.8193e-3, 9.8184e-3, lambda a, b: 3 - a * b),
    "RP77": Case(
        2.87e-7,
        2.7119e-7,
        lambda a, b, c: np.where(c <= 5, a - b - c, c - b),
        [Normal(10, 0.5), _UNIT, Normal(4, 1)],
    ),
    "RP89": Case(5.43e-3, 5.4698e-3, lambda a, b: _least(8 - a**2 - b, 6 - a / 5 - b)),
    "RP91": Case(
        6.97e-4,
        6.9982e-4,
        _rp91,
        [
            Normal(0.07433, 0.005),
            Normal(0.1, 0.01),
            Normal(13, 60),
            Normal(4751, 48),
            Normal(-684, 11),
        ],
    ),
    "RP107": Case(2.92e-7, 2.7549e-7, lambda *x: 5 * np.sqrt(10) - np.sum(x, axis=0), [_UNIT] * 10),
    "RP110": Case(3.19e-5, 3.1836e-5, _rp110),
    "RP111": Case(7.65e-7, 7.8510e-7, lambda a, b: 12.5 - np.abs(a * b)),
    "Four-branch serial system": Case(2.2228e-3, 2.2250e-3, _four_branches),
    "R-S": Case(7.8650e-2, 7.8643e-2, lambda r, s: r - s, [Normal(4, 1), Normal(2, 1)]),
    "Axial stressed beam": Case(
        2.9198e-2,
        2.9199e-2,
        lambda r, f: r - f / (100 * np.pi),
        [LogNormal(mu=5.69881, sigma=0.0997513), Normal(75_000, 5000)],
    ),
}
