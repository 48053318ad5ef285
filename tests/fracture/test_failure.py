"""One rule for failure, whichever call asks."""

import numpy as np
import pytest
import striation as sn

pytestmark = pytest.mark.filterwarnings("ignore::striation.ValidityWarning")

ALLOY = sn.materials.chacon_2024_t3()
UNSTABLE = [
    sn.Forman(C=1e-9, m=3, Kc=900, units="mm-MPa"),
    sn.HartmanSchijve(C=1e-9, m=2, threshold=30, Kc=900, units="mm-MPa"),
    sn.Nasgro(C=2e-12, m=3, p=0.5, q=0.5, threshold=30, Kc=900, units="mm-MPa"),
]


@pytest.mark.parametrize("toughness", [None, 700, 2000])
@pytest.mark.parametrize("law", UNSTABLE, ids=lambda law: type(law).__name__)
def test_the_lesser_of_the_toughness_and_the_laws_kc_counts(law, toughness):
    material, least = sn.Material(law, toughness=toughness), min(toughness or np.inf, 900)
    plate, critical = sn.CenterCrack(), (least / 100) ** 2 / np.pi
    assert sn.residual_strength(plate, material, 15) == pytest.approx(least / np.sqrt(15 * np.pi))
    assert sn.critical_size(plate, material, 100) == pytest.approx(critical)
    for ordered in (False, True):
        load = sn.Spectrum(max=[100, 60], min=0, count=[1, 5])
        growth = sn.grow(plate, material, load, 2, ordered=ordered)
        assert (growth.cause, growth.size) == ("toughness", pytest.approx(critical, rel=5e-3))


@pytest.mark.parametrize("aspect", [0.3, 1, 2])
@pytest.mark.parametrize("stress", [80, 200, 300])
@pytest.mark.parametrize(
    "geometry",
    [
        sn.HoleCornerCrack(diameter=10, thickness=10, width=200),
        sn.SurfaceCrack(thickness=12, width=200),
        sn.CornerCrack(thickness=15, width=100),
    ],
    ids=lambda geometry: type(geometry).__name__,
)
def test_the_critical_size_is_the_first_that_is_too_weak(geometry, stress, aspect):
    def strength(length):
        depth = np.minimum(aspect * length, geometry.thickness)
        return sn.residual_strength(geometry, ALLOY, depth, length)

    size = sn.critical_size(geometry, ALLOY, stress, aspect=aspect)
    assert strength(size) <= stress * (1 + 1e-9)
    assert (strength(size * np.linspace(1e-3, 1 - 1e-9, 500)) > stress).all()


def test_a_narrow_peak_in_k_is_not_stepped_over():
    # Between two knots, a falling beta times the root of the size has a smooth summit.
    table = sn.BetaTable(size=[1, 10, 100], beta=[3, 0.3, 1])
    sizes = np.linspace(1, 10, 100_001)
    k = table.stress_intensity(sizes)
    stress = 1012 / k.max() * 1.0001
    first = sizes[np.argmax(stress * k >= 1012)]
    assert sn.critical_size(table, ALLOY, stress) == pytest.approx(first, rel=1e-4)
    assert sn.grow(table, ALLOY, sn.ConstantAmplitude(max=stress, R=0), 1).size < 5


def test_a_narrow_dip_in_k_arrests_the_crack():
    joint, sizes = sn.LapJointCrack(diameter=1, pitch=30, load_transfer=1), np.geomspace(1, 9, 9999)
    k = joint.stress_intensity(sizes, stress=100)
    assert 0 < k.argmin() < len(k) - 1
    law = sn.Paris(C=1e-12, m=3, threshold=k.min() * 1.00001, units="mm-MPa")
    assert sn.life(joint, law, sn.ConstantAmplitude(max=100, R=0), 1, 12) == np.inf


@pytest.mark.parametrize("rare", [300, 20_000])
@pytest.mark.parametrize(
    "geometry", [sn.CenterCrack(100), sn.SurfaceCrack(thickness=40, width=200)]
)
def test_growth_in_order_ends_where_the_peak_would_break_the_part(geometry, rare):
    load = sn.Spectrum(max=[200, 100], min=0, count=[1, rare])
    last = sn.grow(geometry, ALLOY, load, 2, ordered=True).to_frame().iloc[-1]
    strength = sn.residual_strength(geometry, ALLOY, last.a, last.get("c"))
    assert strength == pytest.approx(200, rel=1e-3)


def test_results_do_not_depend_on_the_units():
    law = sn.Nasgro(
        C=2e-12, m=3.2, p=0.25, q=1, delta_k1=30, Kc=1500, intrinsic_size=0.04, units="mm-MPa"
    )
    found = []
    for units, mm, mpa in [("mm-MPa", 1, 1), ("m-MPa", 1e-3, 1), ("in-ksi", 1 / 25.4, 0.145037738)]:
        material = sn.Material(law, yield_strength=400).to(units)
        plate = sn.CornerCrack(thickness=5 * mm, width=60 * mm)
        load = sn.Spectrum(max=np.linspace(70, 140, 12) * mpa, min=10 * mpa, count=5)
        found.append(
            [
                sn.life(plate, material, load, 0.5 * mm),
                sn.life(plate, material, load, 0.5 * mm, retardation=sn.Wheeler(exponent=1)),
                sn.critical_size(plate, material, 150 * mpa) / mm,
                sn.initial_size(plate, material, load, 6 * mm, 1e5) / mm,
            ]
        )
    assert np.array(found) == pytest.approx(np.tile(found[0], (3, 1)), rel=1e-5)


def test_a_crack_that_runs_away_in_an_endless_plate_has_failed():
    load = sn.ConstantAmplitude(max=100, R=0)
    assert sn.size_at(sn.CenterCrack(), ALLOY.law, load, 1, 1e9) == np.inf
