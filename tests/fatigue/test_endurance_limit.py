"""Fits with a free endurance limit, against a search by SciPy that shares no code with them."""

import numpy as np
import pytest
import striation as sn
from scipy import optimize, special
from striation import fatigue

pytestmark = pytest.mark.filterwarnings("ignore:the tests show no endurance limit")


def programme(seed, ratios=(0.0,), each=25):
    """Close stresses on a steep curve, which leave the limit poorly determined."""
    peak, R = (x.ravel() for x in np.meshgrid(np.repeat([270.0, 280, 300, 340, 380], each), ratios))
    logs = 3.8 + 10 * np.log10(280 / (peak * (1 - R) ** 0.5 - 100))
    lives = 10 ** (logs + 0.2 * np.random.default_rng(seed).normal(size=len(peak)))
    stop = np.quantile(lives, 0.92)
    return {"max": peak, "R": R, "cycles": np.minimum(lives, stop), "runout": lives > stop}


def misfit(tests, mu, scatter):
    z = (np.log10(tests["cycles"]) - mu) / scatter
    density = -0.5 * z**2 - np.log(scatter * np.sqrt(2 * np.pi))
    return -np.where(tests["runout"], special.log_ndtr(-z), density).sum()


def likeliest(tests, power):
    """The log likelihood and the limit, from a bounded search about a quasi-Newton one."""
    failed = ~tests["runout"]

    def profile(share):
        def cost(p):
            stress = tests["max"] * (1 - tests["R"]) ** (p[3] if power is None else power)
            x = np.log(np.maximum(stress - share * stress[failed].min(), 1e-30))
            return misfit(tests, p[0] - p[1] * (x - x.mean()) / x.std(), np.exp(p[2]))

        return optimize.minimize(cost, [5, 1, -1.5, 0.5][: 3 + (power is None)]).fun

    best = optimize.minimize_scalar(profile, bounds=(0, 0.99), options={"xatol": 1e-4})
    return -min(best.fun, profile(0)), best.x


def achieved(tests, result):
    mu = np.log10(result.curve.life(max=tests["max"], R=tests["R"]))
    return -misfit(tests, mu, result.curve.scatter)


def test_every_programme_converges_and_no_held_limit_is_likelier():
    for seed in range(120):
        tests = programme(seed)
        result = fatigue.fit(**tests, form="quality_index")
        assert achieved(tests, result) == pytest.approx(result.log_likelihood, abs=1e-8)
        for limit in (0, 100, 200):
            held = fatigue.fit(**tests, form="quality_index", endurance_limit=limit)
            assert held.log_likelihood <= result.log_likelihood + 1e-9


@pytest.mark.parametrize("seed", range(4))
def test_the_limit_is_the_likeliest(seed):
    tests = programme(seed)
    best, share = likeliest(tests, 0)
    index = fatigue.fit(**tests, form="quality_index")
    other = fatigue.fit(**tests, form="equivalent_stress", A3=0.5)
    assert (index.log_likelihood, other.log_likelihood) == pytest.approx((best, best), abs=1e-5)
    limits = index.curve.endurance_limit, other.curve.A4
    assert limits == pytest.approx((270 * share, 270 * share), abs=0.2)


@pytest.mark.parametrize("seed", range(3))
def test_with_the_power_free_as_well(seed):
    tests = programme(seed, ratios=(-0.2, 0, 0.1), each=8)
    result = fatigue.fit(**tests, form="equivalent_stress")
    assert achieved(tests, result) == pytest.approx(likeliest(tests, None)[0], abs=1e-5)


@pytest.mark.parametrize("unit", [1e-6, 1e6])
def test_the_unit_of_stress_does_not_matter(unit):
    tests = programme(0)
    plain = fatigue.fit(**tests, form="quality_index").to_frame()
    scaled = fatigue.fit(**tests | {"max": unit * tests["max"]}, form="quality_index").to_frame()
    scaled.loc[["index", "endurance_limit"]] /= unit
    assert scaled.to_numpy() == pytest.approx(plain.to_numpy(), rel=1e-4)


def test_a_limit_that_runs_up_to_the_lowest_failure_is_asked_for():
    cycles = [1e7, 1.2e7, 1e4, 1.2e4, 1.1e4, 1.3e4]
    with pytest.raises(sn.ConvergenceError, match="give endurance_limit"):
        fatigue.fit(max=[1, 1, 2, 2, 4, 4], R=0, cycles=cycles, form="quality_index")
