import json
import pickle
import warnings
from pathlib import Path

import numpy as np
import pytest
import striation as sn
from scipy.integrate import solve_ivp
from striation import msd

CASES = [
    json.loads(line)
    for line in (Path(__file__).parents[1] / "data" / "row_life_fe.jsonl").read_text().splitlines()
]


def lead(size=1.0):
    cracks = np.zeros((9, 2))
    cracks[3:6], cracks[4, 1] = 0.127, size
    return cracks


@pytest.mark.parametrize("method", ["fast", "exact"])
@pytest.mark.parametrize("case", CASES, ids=lambda case: case["name"])
@pytest.mark.filterwarnings("ignore:.*yields before the first link-up")
def test_against_finite_elements(case, method):
    transfer = case["holes"] * case["pin_load_per_thickness"] / (case["stress"] * case["width"])
    panel = msd.Panel(
        case["holes"],
        pitch=case["pitch"],
        diameter=case["diameter"],
        width=case["width"],
        load_transfer=transfer,
    )
    material = sn.Material(
        sn.Paris(C=case["C"], m=case["m"], units="mm-MPa"), yield_strength=case["yield_strength"]
    )
    growth = msd.grow(
        panel,
        material,
        sn.ConstantAmplitude(max=case["stress"], R=0),
        case["cracks"],
        method=method,
    )
    assert growth.cause == "link_up"
    assert growth.cycles == pytest.approx(case["cycles_to_link_up"], rel=0.01)
    assert growth.cracks == pytest.approx(np.array(case["cracks_at_link_up"]), abs=0.05)


LAWS = [
    sn.Walker(C=6e-11, m=2.6, gamma=0.6, threshold=230, units="mm-MPa"),
    sn.ModifiedParis(C=2e-9, m=2.2, threshold=95, units="mm-MPa"),
    sn.Forman(C=1e-7, m=2.5, Kc=2000, units="mm-MPa"),
    sn.HartmanSchijve(C=3e-9, m=2, threshold=60, Kc=2000, units="mm-MPa"),
    sn.Nasgro(C=1e-10, m=2.6, p=0.5, q=1, threshold=90, Kc=2000, units="mm-MPa"),
    sn.RateTable(delta_k=[50, 300, 3000], rate=[1e-6, 2e-4, 1e-1], R=0.1, units="mm-MPa"),
    sn.materials.goksel_7075_t6511().law.to("mm-MPa"),
]


@pytest.mark.parametrize("law", LAWS, ids=lambda law: type(law).__name__)
def test_every_law_against_a_general_integrator(panel, law):
    def rates(_, sizes):
        k = np.nan_to_num(panel.stress_intensity(sizes.reshape(9, 2).clip(0), 100)).ravel()
        return np.where(k > 0, law.rate(0.9 * np.where(k > 0, k, 100), R=0.1), 0)

    material, load = sn.Material(law, yield_strength=331), sn.ConstantAmplitude(max=100, R=0.1)
    cycles = 0.8 * msd.grow(panel, material, load, lead()).cycles
    growth = msd.grow(panel, material, load, lead(), max_cycles=cycles)
    expected = solve_ivp(rates, (0, cycles), lead().ravel(), rtol=1e-6, atol=1e-8).y[:, -1]
    assert (growth.cause, growth.cycles) == ("max_cycles", cycles)
    assert growth.cracks.ravel() == pytest.approx(expected, rel=1e-3)


def test_a_spectrum_acts_as_its_equivalent_stress(panel, material):
    spectrum = sn.Spectrum(max=[100, 60], min=[0, 20], count=[1, 9])
    equivalent = (0.1 * 100**2.6 + 0.9 * 40**2.6) ** (1 / 2.6)
    steady = sn.ConstantAmplitude(max=100, min=100 - equivalent)
    assert msd.grow(panel, material, spectrum, lead()).cycles == pytest.approx(
        msd.grow(panel, material, steady, lead()).cycles
    )


@pytest.mark.parametrize("until", ["link_up", "failure"])
@pytest.mark.filterwarnings("ignore:.*yields before the first link-up")
def test_the_step_error_of_a_simulation_is_under_two_in_a_thousand(panel, material, load, until):
    cracks = 0.2 * np.exp(0.6 * np.random.default_rng(1).standard_normal((300, 9, 2)))
    usual, tight = (
        msd.grow(panel, material, load, cracks, until, tolerance=t).cycles for t in (1e-3, 1e-7)
    )
    assert np.abs(usual / tight - 1).max() < 0.002


def test_units_mirror_and_rate_change_nothing_but_the_scale(panel, material, load):
    cycles = msd.grow(panel, material, load, lead()).cycles
    inches = msd.Panel(9, pitch=20 / 25.4, diameter=4 / 25.4, width=200 / 25.4, load_transfer=0.255)
    in_ksi = sn.ConstantAmplitude(max=100 / 6.894757293168361, R=0)
    faster = sn.Material(
        sn.Paris(C=[6.09e-11, 6.09e-10], m=2.6, units="mm-MPa"), yield_strength=331
    )
    assert msd.grow(inches, material.to("in-ksi"), in_ksi, lead() / 25.4).cycles == pytest.approx(
        cycles, rel=1e-8
    )
    assert msd.grow(panel, material, load, lead()[::-1, ::-1]).cycles == pytest.approx(
        cycles, rel=1e-8
    )
    assert msd.grow(panel, faster, load, lead()).cycles == pytest.approx(
        [cycles, cycles / 10], rel=1e-8
    )


def test_larger_cracks_give_shorter_lives(panel, material, load):
    assert (
        np.diff(
            msd.grow(panel, material, load, [lead(size) for size in np.linspace(0.2, 6, 30)]).cycles
        )
        < 0
    ).all()


def test_link_up_comes_when_the_plastic_zones_fill_the_ligament(panel, material, load):
    for rule, length in (
        ("swift", lambda gap: 1 / np.pi),
        ("smith_a", lambda gap: (0.3065 * np.log(gap / 25.4) + 1.3123) ** 2 / (2 * np.pi)),
    ):
        tough, heavy = material._replace(toughness=None), sn.ConstantAmplitude(max=170, R=0)
        cracks = msd.grow(panel, tough, heavy, lead(3), link_up=rule, tolerance=1e-7).cracks
        k, gap = panel.stress_intensity(cracks, 170), 16 - cracks[4, 1] - cracks[5, 0]
        factor = max(length(gap), (2 * 0.3065) ** 2 / (2 * np.pi))
        assert factor * (k[4, 1] ** 2 + k[5, 0] ** 2) / 331**2 == pytest.approx(gap, rel=0.02)


def test_a_crack_continues_beyond_the_hole_that_it_runs_into(panel, material, load):
    cracks = np.zeros((9, 2))
    cracks[4, 1] = 2
    growth = msd.grow(
        panel,
        material._replace(toughness=None),
        load,
        cracks,
        "failure",
        history=True,
        continuing_damage=0.3,
    )
    history = growth.history
    linked = history[history.right_5 > 0].iloc[0]
    assert (linked.cycles, linked.right_5, linked.left_4) == (growth.first_link_up, 0.3, 0.3)
    assert linked.right_4 + linked.left_5 == pytest.approx(16)
    assert growth.first_link_up == pytest.approx(
        msd.grow(panel, material._replace(toughness=None), load, cracks).cycles, rel=1e-4
    )
    assert history.cycles.is_monotonic_increasing
    assert history.cycles.iloc[-1] == growth.cycles > growth.first_link_up
    assert growth.plot().lines
    assert pickle.loads(pickle.dumps(growth)).to_frame().equals(growth.to_frame())


def test_each_failure_meets_its_criterion(panel, material, load):
    brittle = msd.grow(panel, material._replace(toughness=500), load, lead())
    assert brittle.cause == "toughness"
    assert np.nanmax(panel.stress_intensity(brittle.cracks, 100)) == pytest.approx(500, rel=1e-3)

    ductile, heavy = material._replace(toughness=None), sn.ConstantAmplitude(max=200, R=0)
    yielded = msd.grow(panel, ductile, heavy, np.full((9, 2), 0.5), "failure")
    assert yielded.cause == "net_section"
    assert 200 * 200 / (164 - yielded.cracks.sum()) == pytest.approx(331, rel=1e-4)
    with pytest.warns(sn.ValidityWarning, match="net section"):
        msd.grow(panel, ductile, heavy, np.full((9, 2), 0.5))

    offset = msd.Panel([12], diameter=4, width=200)
    edge = msd.grow(offset, ductile, load, [[1, 0]], "failure")
    assert edge.cause == "edge"
    assert (offset.stress_intensity(edge.cracks, 100)[0, 0] / 331) ** 2 / np.pi == pytest.approx(
        10 - edge.cracks[0, 0], rel=0.03
    )


def test_failed_at_the_start_and_never_growing(panel, material, load):
    assert msd.grow(panel, material, load, lead(16)).cycles == 0
    assert msd.grow(panel, material, sn.ConstantAmplitude(max=300, R=0), lead()).cycles == 0
    dormant = material._replace(law=material.law._replace(threshold=900))
    for arguments in (
        (material, load, np.zeros((9, 2))),
        (dormant, load, lead()),
        (material, sn.ConstantAmplitude(max=-5, min=-50), lead()),
    ):
        growth = msd.grow(panel, *arguments)
        assert (growth.cycles, growth.cause) == (np.inf, "arrest")


def test_residual_strength_falls_to_the_service_stress_at_failure(panel, material, load):
    end = msd.grow(panel, material, load, lead(), "failure")
    states = msd.grow(
        panel,
        material,
        load,
        lead(),
        "failure",
        max_cycles=end.cycles * np.array([0, 0.5, 0.9, 0.9999]),
    ).cracks
    strength = msd.residual_strength(panel, material, states)
    assert (np.diff(strength) < 0).all()
    assert strength[-1] == pytest.approx(100, rel=0.01)
    sooner = msd.grow(panel, material, load, lead(), "failure", required_strength=150)
    assert sooner.cause == "residual_strength"
    assert msd.residual_strength(panel, material, sooner.cracks) == pytest.approx(150, rel=1e-3)


def test_hard_states_end_and_agree_with_the_exact_method():
    rng = np.random.default_rng(1)
    panel = msd.Panel(3, pitch=14, diameter=4, width=44, load_transfer=0.2)
    material, load = (
        sn.Material(sn.Paris(C=1e-11, m=3, units="mm-MPa"), yield_strength=3000),
        sn.ConstantAmplitude(max=30, R=0),
    )
    cracks = rng.lognormal(-1.5, 1, (8, 3, 2)).clip(0, 2) * (rng.random((8, 3, 2)) < 0.5) + [
        [0, 0],
        [0, 0.1],
        [0, 0],
    ]
    for until in ("link_up", "failure"):
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", sn.ValidityWarning)
            fast, exact = (
                msd.grow(panel, material, load, cracks, until, method, tolerance=1e-3).cycles
                for method in ("fast", "exact")
            )
        assert fast == pytest.approx(exact, rel=0.04)


def test_a_missing_yield_strength_is_named(panel, material, load):
    with pytest.raises(ValueError, match="yield_strength"):
        msd.grow(panel, sn.Material(material.law), load, lead())
