"""Limit states that defeat one method or another, each with an exact probability."""

import numpy as np
import openturns as ot
import striation as sn
from scipy import integrate, stats
from striation.reliability import Problem, System
from striation.validation._tno import CASES

UNIT, SF, PDF = sn.Normal(0, 1), stats.norm.sf, stats.norm.pdf


def standard(g, n):
    """A problem of n standard normal variables, which g takes as the rows of one array."""
    return Problem(lambda **x: g(np.array(list(x.values()))), {f"x{i}": UNIT for i in range(n)})


def in_openturns(variable):
    makers = {
        sn.Normal: lambda mean, std: ot.Normal(mean, std),
        sn.LogNormal: lambda mu, sigma, base, shift: ot.LogNormal(mu, sigma, shift),
        sn.Uniform: lambda low, high: ot.Uniform(low, high),
        sn.Gumbel: lambda location, scale: ot.Gumbel(scale, location),
        sn.Weibull: lambda shape, scale, location: ot.WeibullMin(scale, shape, location),
    }
    return makers[type(variable)](**variable._arguments)


def over_normal(f):
    return integrate.quad(lambda x: PDF(x) * f(x), -12, 12, points=range(-8, 9), epsabs=0)[0]


def any_of(*p):
    return -np.expm1(np.log1p(-np.array(p)).sum())


def plane(x):
    return x.sum(axis=0) / np.sqrt(len(x))


def jitter(x):
    """Deterministic noise, uniform from -1 to 1."""
    return 2 * (np.sin(x.T @ np.linspace(1234.5, 7890.1, len(x))) * 43758.5453 % 1) - 1


def refuses_far_out(x):
    if (x[1] < -7).any():
        raise ValueError("outside the table")
    return 3.5 - x[0]


def _lognormals():
    r, s = sn.LogNormal(mu=8, sigma=0.8), sn.LogNormal(mu=0, sigma=1.5)
    covariance = np.log1p(0.3 * np.sqrt(np.expm1(0.64) * np.expm1(2.25)))
    problem = Problem(lambda r, s: r - s, {"r": r, "s": s}, {("r", "s"): 0.3})
    return problem, SF(8 / np.sqrt(0.64 + 2.25 - 2 * covariance))


def _unlike_units():
    near = Problem(lambda x: 1e6 * (4 - x), {"x": UNIT})
    far = Problem(lambda y: 1e-3 * (5.5 - y), {"y": UNIT})
    return System([near, far], "series"), any_of(SF(4), SF(5.5))


HARD = {
    "one variable": (standard(lambda x: 4 - x[0], 1), SF(4)),
    "1e-12": (standard(lambda x: 7 - plane(x), 6), SF(7)),
    "1e-50": (standard(lambda x: 15 - plane(x), 3), SF(15)),
    "two sides at 1e-12": (standard(lambda x: 7 - np.abs(plane(x)), 10), 2 * SF(7)),
    "200 variables": (standard(lambda x: 4.5 - plane(x), 200), SF(4.5)),
    "two sides in 100": (standard(lambda x: 4 - np.abs(plane(x)), 100), 2 * SF(4)),
    "12 design points": (
        standard(lambda x: 4.5 - np.abs(x).max(axis=0), 6),
        any_of(*[2 * SF(4.5)] * 6),
    ),
    "50 design points": (standard(lambda x: 4.5 - x.max(axis=0), 50), any_of(*[SF(4.5)] * 50)),
    "30 unequal design points": (
        standard(lambda x: (np.linspace(4, 5.5, 30)[:, None] - x).min(axis=0), 30),
        any_of(*SF(np.linspace(4, 5.5, 30))),
    ),
    "circle": (standard(lambda x: 25 - (x**2).sum(axis=0), 2), stats.chi2.sf(25, 2)),
    "sphere in 5": (standard(lambda x: 36 - (x**2).sum(axis=0), 5), stats.chi2.sf(36, 5)),
    "sphere in 30": (standard(lambda x: 75 - (x**2).sum(axis=0), 30), stats.chi2.sf(75, 30)),
    "cylinder in 20": (standard(lambda x: 28 - (x[:3] ** 2).sum(axis=0), 20), stats.chi2.sf(28, 3)),
    "concave in 20": (
        standard(lambda x: 6 - x[0] - 0.08 * (x[1:] ** 2).sum(axis=0), 20),
        integrate.quad(lambda q: stats.chi2.pdf(q, 19) * SF(6 - 0.08 * q), 0, 200, epsabs=0)[0],
    ),
    "five in parallel": (standard(lambda x: 2 - x.min(axis=0), 5), SF(2) ** 5),
    "15 in parallel": (standard(lambda x: 0.3 - x.min(axis=0), 15), SF(0.3) ** 15),
    "series of parallels": (
        standard(lambda x: 2.2 - x.reshape(6, 3, -1).min(axis=1).max(axis=0), 18),
        any_of(*[SF(2.2) ** 3] * 6),
    ),
    "3 of 10": (
        standard(lambda x: 2.6 - np.sort(x, axis=0)[-3], 10),
        stats.binom.sf(2, 10, SF(2.6)),
    ),
    "island": (
        standard(lambda x: np.hypot(x[0] - 3, x[1] - 2) - 0.2, 2),
        stats.ncx2.cdf(0.04, 2, 13),
    ),
    "thin band": (standard(lambda x: np.abs(plane(x) - 3) - 0.01, 4), SF(2.99) - SF(3.01)),
    "ripples": (
        standard(lambda x: 4.5 - x[0] + 0.8 * np.sin(5 * x[1]), 2),
        over_normal(lambda y: SF(4.5 + 0.8 * np.sin(5 * y))),
    ),
    "misleading slope": (
        standard(lambda x: np.minimum(0.1 * (6 - x[0]), 5 * (4 - x[1])), 8),
        any_of(SF(6), SF(4)),
    ),
    "hidden cliff": (
        standard(lambda x: np.where(x[1] > 3.8, -1, 4.2 - x[0]), 5),
        any_of(SF(3.8), SF(4.2)),
    ),
    "hidden cliff in 30": (
        standard(lambda x: np.where(x[1] > 3.8, -1, 4.2 - x[0]), 30),
        any_of(SF(3.8), SF(4.2)),
    ),
    "pass or fail": (standard(lambda x: np.where(plane(x) > 4.5, -1, 1), 3), SF(4.5)),
    "pass or fail in 25": (
        standard(lambda x: np.where(np.abs(plane(x)) > 4.2, -1, 1), 25),
        2 * SF(4.2),
    ),
    "plateau": (standard(lambda x: np.minimum(4.5 - plane(x), 0.5), 10), SF(4.5)),
    "stairs": (standard(lambda x: np.floor(2 * (4 - plane(x))), 4), SF(4)),
    "noise": (
        standard(lambda x: 4 - plane(x) + 0.02 * jitter(x), 8),
        SF(4 + np.linspace(-0.02, 0.02, 99)).mean(),
    ),
    "never grows": (standard(lambda x: np.where(x[0] < 3, np.inf, 4 - x[0]), 3), SF(4)),
    "NaN far out": (standard(lambda x: 4 - x[0] + 0 * np.sqrt(x[1] + 6.5), 2), SF(4)),
    "refuses far out": (standard(refuses_far_out, 2), SF(3.5)),
    "nearly certain": (standard(lambda x: -4 - plane(x), 3), SF(-4)),
    "correlated lognormals": _lognormals(),
    "heavy tails": (
        Problem(lambda a, b: 300 - np.maximum(a, b), {"a": stats.t(2.5), "b": stats.pareto(2)}),
        any_of(stats.t(2.5).sf(300), 300.0**-2),
    ),
    "unlike units": _unlike_units(),
}

#: Three of the collection's rarest problems have a closed form, or one integral. The others have
#: its count, or for RP28, whose count is the rougher figure, its stated value.
_BETTER = {
    "RP28": CASES["RP28"].pf,
    "RP77": integrate.quad(lambda z: PDF(z) * SF((6 - z) / 1.25**0.5), -9, 1, epsabs=0)[0]
    + integrate.quad(lambda z: PDF(z) * SF(4 + z), 1, 9, epsabs=0)[0],
    "RP107": SF(5),
    "RP111": 4 * integrate.quad(lambda x: PDF(x) * SF(12.5 / x), 0.5, 12, epsabs=0)[0],
}
TNO = {name: (case.problem(), _BETTER.get(name, case.counted)) for name, case in CASES.items()}
