import math
import pickle

import numpy as np
import pandas as pd
import pytest
import striation as sn
from scipy import integrate, stats
from striation import _core, _sampling

PAIRS = {
    "normal": (sn.Normal(3, 2), stats.norm(3, 2)),
    "lognormal": (
        sn.LogNormal(mu=0.5, sigma=0.2, base=10, shift=0),
        stats.lognorm(0.2 * math.log(10), scale=10**0.5),
    ),
    "shifted": (sn.LogNormal(mu=0, sigma=0.5, shift=2), stats.lognorm(0.5, loc=2)),
    "weibull": (sn.Weibull(shape=0.5, scale=2), stats.weibull_min(0.5, scale=2)),
    "located": (sn.Weibull(shape=2, scale=0.5, location=0.5), stats.weibull_min(2, 0.5, 0.5)),
    "gumbel": (sn.Gumbel(location=31, scale=0.8), stats.gumbel_r(31, 0.8)),
    "uniform": (sn.Uniform(2, 6), stats.uniform(2, 4)),
    "truncated": (sn.Truncated(sn.Normal(0, 1), low=-1, high=2), stats.truncnorm(-1, 2)),
    "far tail": (sn.Truncated(stats.norm(), low=9), stats.truncnorm(9, np.inf)),
    "tail that underflows": (sn.Truncated(sn.Normal(0, 1), low=40), stats.truncnorm(40, np.inf)),
    "lower one": (sn.Truncated(sn.Normal(0, 1), low=-51, high=-50), stats.truncnorm(-51, -50)),
    "scipy's": (sn.Truncated(stats.norm(), low=40), stats.truncnorm(40, np.inf)),
    # The exponential has no memory, and a Gumbel's far tail is exponential.
    "exponential": (sn.Truncated(sn.Weibull(shape=1, scale=2), low=3e3), stats.expon(3e3, 2)),
    "scipy's exponential": (sn.Truncated(stats.expon(), low=2e3), stats.expon(2e3)),
    "gumbel's": (sn.Truncated(sn.Gumbel(location=0, scale=1), low=900), stats.expon(900)),
    "twice": (
        sn.Truncated(sn.Truncated(sn.Normal(0, 1), low=0), low=40, high=41),
        stats.truncnorm(40, 41),
    ),
    "heavy": (sn.Truncated(sn.LogNormal(mu=0, sigma=5), low=0), stats.lognorm(5)),
}


def moments(theirs):
    """SciPy's own deviation of a truncated normal loses its digits in a far tail."""
    if theirs.dist.name != "truncnorm":
        return theirs.mean(), theirs.std()
    x, weights = np.polynomial.legendre.leggauss(200)
    x = np.interp(x, [-1, 1], theirs.ppf([1e-15, 1 - 1e-15]))
    mean = np.average(x, weights=weights * theirs.pdf(x))
    return mean, math.sqrt(np.average((x - mean) ** 2, weights=weights * theirs.pdf(x)))


@pytest.mark.parametrize(("ours", "theirs"), PAIRS.values(), ids=PAIRS)
def test_agrees_with_scipy(ours, theirs):
    q = np.array([1e-6, 0.01, 0.3, 0.5, 0.9, 0.999])
    x = theirs.ppf(q)
    for name, values in (("pdf", x), ("cdf", x), ("sf", x), ("ppf", q), ("isf", q)):
        assert getattr(ours, name)(values) == pytest.approx(
            getattr(theirs, name)(values), rel=1e-7, abs=0
        )
    assert (ours.mean(), ours.std()) == pytest.approx(moments(theirs), rel=1e-7)
    assert stats.kstest(ours.rvs(4000, seed=1), theirs.cdf).pvalue > 1e-3
    assert ours.cdf([-np.inf, np.inf]).tolist() == [0, 1]
    assert pickle.loads(pickle.dumps(ours)).median() == ours.median()


@pytest.mark.parametrize("name", ["normal", "lognormal", "weibull", "gumbel"])
def test_both_tails_keep_their_digits(name):
    ours, theirs = PAIRS[name]
    q = np.array([1e-15, 1e-100])
    assert ours.isf(q) == pytest.approx(theirs.isf(q), rel=1e-11, abs=0)
    assert ours.sf(ours.isf(q)) == pytest.approx(q, rel=1e-9, abs=0)
    assert ours.cdf(ours.ppf(q)) == pytest.approx(q, rel=1e-9, abs=0)


def test_weibull_compatible_is_a_weibull_in_the_log_of_size():
    sizes, inner = sn.WeibullCompatible(upper=4, shape=2, scale=3), stats.weibull_min(2, scale=3)
    x = np.array([1e-9, 0.1, 3.999999])
    assert sizes.cdf(x) == pytest.approx(inner.sf(np.log(4 / x)), rel=1e-9, abs=0)
    assert sizes.sf(x) == pytest.approx(inner.cdf(np.log(4 / x)), rel=1e-8, abs=0)
    assert sizes.mean() == pytest.approx(integrate.quad(lambda x: x * sizes.pdf(x), 0, 4)[0])


def test_empirical_has_numpys_quantiles():
    values = np.random.default_rng(1).normal(size=50)
    sample, q = sn.Empirical(pd.Series(values)), np.linspace(0, 1, 9)
    assert sample.ppf(q) == pytest.approx(np.quantile(values, q))
    assert sample.cdf(sample.ppf(q)) == pytest.approx(q)
    drawn = sample.rvs(200_000, seed=1)
    assert (sample.mean(), sample.std()) == pytest.approx((drawn.mean(), drawn.std()), abs=0.01)


def test_a_longer_sample_begins_with_the_shorter():
    normal = sn.Normal(0, 1)
    assert np.array_equal(normal.rvs(100, seed=3)[:10], normal.rvs(10, seed=3))
    assert isinstance(normal.rvs(), float)


@pytest.mark.parametrize(
    ("make", "name"),
    [
        (lambda: sn.Normal(0, 0), "std"),
        (lambda: sn.Uniform(2, 1), "high"),
        (lambda: sn.LogNormal(mu=200_000, sigma=1), "mu"),
        (lambda: sn.Weibull(shape=np.nan, scale=1), "shape"),
        (lambda: sn.Empirical([1, 1]), "values"),
        (lambda: sn.Truncated(sn.Uniform(0, 1), low=2), "low and high"),
        (lambda: sn.Truncated(stats.poisson(3), low=2), "distribution"),
        (lambda: sn.Normal(0, 1).ppf([0.5, 1.5]), "q .* at index 1"),
        (lambda: sn.Normal(0, 1).rvs((10**6, 10**6)), "size"),
    ],
)
def test_bad_input_is_named(make, name):
    with pytest.raises((ValueError, TypeError), match=name):
        make()


@pytest.mark.parametrize(
    ("events", "trials"),
    [(0, 10), (3, 10), (10, 10), (50, 10**5), (5, 10**8), (5000, 10**7), (10**6, 10**8)],
)
def test_proportion_interval_is_clopper_pearsons(events, trials):
    low, high = stats.binomtest(events, trials).proportion_ci()
    estimate = _sampling.proportion(events, trials, 0.95)
    assert estimate[1:] == pytest.approx((low, high), abs=2e-3 * (high - low))


@pytest.mark.parametrize(("p", "n"), [(0.5, 100), (0.05, 400), (0.001, 50)])
def test_quantile_interval_covers_at_its_rate(p, n):
    _, low, high = _core.simulation.Sample(np.arange(1.0, n + 1), least=0).quantile(p, 0.95)
    assert stats.binom.cdf(min(high, n + 1) - 1, n, p) - stats.binom.cdf(low - 1, n, p) >= 0.95
    assert high - low <= 4 * math.sqrt(n * p * (1 - p)) + 3
