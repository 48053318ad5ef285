import pickle

import numpy as np
import pytest
import striation as sn
from striation import eifs

LOAD = sn.ConstantAmplitude(max=100, R=0)


def test_an_exponent_of_two_is_exponential_growth():
    material = sn.Material(sn.Paris(C=1e-9, m=2, units="mm-MPa"), toughness=2000)
    growth, sizes = (
        eifs.FractureGrowth(sn.CenterCrack(), material, LOAD),
        sn.LogNormal(mu=-3, sigma=1),
    )
    for time in (30_000, -30_000):
        expected = sizes.ppf([0.01, 0.5, 0.99]) * np.exp(1e-9 * 100**2 * np.pi * time)
        assert eifs.grow(sizes, growth, time).ppf([0.01, 0.5, 0.99]) == pytest.approx(
            expected, rel=1e-6
        )


@pytest.mark.parametrize("law", [sn.ModifiedParis, sn.Paris])
def test_cracks_below_the_threshold_stay_and_the_rest_follow_the_law(law):
    material = sn.Material(law(C=1e-9, m=2.2, threshold=100, units="mm-MPa"), toughness=1500)
    hole, sizes = sn.HoleCrack(diameter=5, width=50), np.array([1e-3, 0.04, 0.5, 3, 15])
    growth = pickle.loads(pickle.dumps(eifs.FractureGrowth(hole, material, LOAD)))
    assert growth.size(sizes, 8000) == pytest.approx(
        sn.size_at(hole, material, LOAD, sizes, 8000), rel=1e-3
    )


def test_a_load_that_grows_nothing_is_named():
    material = sn.Material(sn.Paris(C=1e-9, m=2, threshold=5000, units="mm-MPa"), toughness=1000)
    with pytest.raises(ValueError, match="load"):
        eifs.FractureGrowth(sn.CenterCrack(), material, LOAD)
