import pickle

import numpy as np
import pytest
import striation as sn
from scipy import optimize, stats
from striation import fatigue


def simulate(curve, peak, R, seed, stop=np.inf):
    share = np.random.default_rng(seed).random(len(peak))
    lives = curve.life(max=peak, R=R, probability=share)
    return {"max": peak, "R": R, "cycles": np.minimum(lives, stop), "runout": lives > stop}


LINE = fatigue.Basquin(A=900, B=-0.12, R=0.1, scatter=0.25)
LEVELS = np.repeat([300.0, 380, 460, 600], 15)


def test_without_runouts_it_is_least_squares():
    tests = simulate(LINE, LEVELS, 0.1, 0)
    line = stats.linregress(np.log10(0.45 * LEVELS), np.log10(tests["cycles"]))
    result = fatigue.fit(**tests)
    expected = 10 ** (-line.intercept / line.slope), 1 / line.slope
    assert pytest.approx(expected) == (result.curve.A, result.curve.B)
    reach = 1.959964 * line.stderr * np.sqrt(58 / 60) / line.slope**2
    assert result.estimates["B"].high - result.curve.B == pytest.approx(reach, rel=1e-4)


def test_with_runouts_it_maximises_the_censored_likelihood():
    truth = fatigue.EquivalentStress(A1=9.5, A2=2.8, A3=0.6, A4=15, scatter=0.2)
    peak, R = np.tile([16.0, 22, 28, 35, 50, 70], 30), np.repeat([-1, 0, 0.4], 60)
    tests = simulate(truth, peak, R, 1, stop=5e6)
    stopped, log_life = tests["runout"], np.log10(tests["cycles"])

    def cost(x):
        mu = x[0] - x[1] * np.log10(np.maximum(peak * (1 - R) ** x[2] - x[3], 1e-30))
        terms = stats.norm.logsf(log_life, mu, x[4]), stats.norm.logpdf(log_life, mu, x[4])
        return -np.where(stopped, *terms).sum()

    options = {"xatol": 1e-6, "fatol": 1e-9, "maxfev": 5000}
    best = optimize.minimize(cost, [9.5, 2.8, 0.6, 15, 0.2], method="Nelder-Mead", options=options)
    result = pickle.loads(pickle.dumps(fatigue.fit(**tests, form="equivalent_stress")))
    assert result.runouts == stopped.sum() > 20
    assert result.to_frame()["value"].tolist() == pytest.approx(best.x, rel=1e-4)
    assert result.log_likelihood == pytest.approx(-best.fun)
    assert sum(len(line.get_xdata()) for line in result.plot().lines[3:]) == 180


def test_intervals_cover_the_truth():
    fits = [fatigue.fit(**simulate(LINE, LEVELS, 0.1, seed, stop=5e6)) for seed in range(150)]
    for name in ("A", "B", "scatter"):
        truth = getattr(LINE, name)
        covered = [fit.estimates[name].low < truth < fit.estimates[name].high for fit in fits]
        assert 0.88 < np.mean(covered) < 0.99


def test_the_quality_index_is_the_equivalent_stress_at_one_ratio():
    truth = fatigue.QualityIndex(index=400, exponent=-2, endurance_limit=250, R=0.1, scatter=0.1)
    tests = simulate(truth, LEVELS, 0.1, 2, stop=1e6)
    index = fatigue.fit(**tests, form="quality_index")
    assert index.estimates["index"].low < 400 < index.estimates["index"].high
    other = fatigue.fit(**tests, form="equivalent_stress", A3=0.5).curve
    assert index.curve.life(max=LEVELS, R=0.1) == pytest.approx(other.life(max=LEVELS, R=0.1), 1e-4)
    held = fatigue.fit(**tests, form="quality_index", endurance_limit=250)
    assert held.curve.endurance_limit == 250 and "endurance_limit" not in held.estimates


def test_a_limit_that_the_tests_do_not_show_is_held_at_zero():
    cycles = [1e6, 1.2e6, 5e5, 6e5, 1e4, 1.2e4]
    with pytest.warns(sn.ValidityWarning, match="no endurance limit"):
        result = fatigue.fit(max=[1, 1, 2, 2, 4, 4], R=0, cycles=cycles, form="quality_index")
    assert result.curve.endurance_limit == 0


GOOD = {"max": [100, 100, 200, 200], "R": 0, "cycles": [5e5, 2e6, 5e3, 2e4]}


@pytest.mark.parametrize(
    ("change", "error", "message"),
    [
        ({"max": 100}, ValueError, "2 different stresses"),
        ({"max": [1, 2]}, ValueError, "max must be one value or one for each"),
        ({"cycles": [1, 2, 0, 4]}, ValueError, "cycles must be above 0"),
        ({"runout": True}, ValueError, "run-outs alone"),
        ({"runout": [0, 2, 0, 0]}, ValueError, "True or False"),
        ({"R": [0, 0, 0.5, 0.5]}, ValueError, "R must be one ratio"),
        ({"form": "equivalent_stress"}, ValueError, "A3 must be given"),
        ({"form": "quality_index"}, ValueError, "3 different stresses"),
        ({"form": "quality_index", "endurance_limit": 100}, ValueError, "below the lowest"),
        ({"endurance_limit": 50}, ValueError, "does not apply"),
        ({"max": [200, 200, 100, 100]}, sn.ConvergenceError, "does not fall"),
        ({"cycles": [1e6, 1e6, 1e4, 1e4]}, sn.ConvergenceError, "S-N fit"),
    ],
)
def test_bad_tests(change, error, message):
    with pytest.raises(error, match=message):
        fatigue.fit(**GOOD | change)
