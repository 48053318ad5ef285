import numpy as np
import pytest
import striation as sn
from hypothesis import given
from hypothesis import strategies as st
from scipy.integrate import solve_bvp
from striation import repair

STRIP = {"row_pitch": 20, "strip_width": 22, "diameter": 4, "modulus": 72_000}


@pytest.mark.parametrize(
    ("fastener", "a", "b"),
    [("aluminium", 5, 0.8), ("titanium", 3.125, 0.82), ("steel", 1.667, 0.86)],
)
def test_three_rows_in_closed_form(fastener, a, b):
    slip, stretch = (a + b * 4 * 2 / 1.6) / (72_000 * 4), 20 / (72_000 * 22 * 1.6)
    outer = (slip + stretch) / (3 * slip + 2 * stretch)
    joint = repair.lap_joint(rows=3, thickness=(1.6, 1.6), fastener=fastener, stress=100, **STRIP)
    assert joint.load_fraction == pytest.approx([outer, 1 - 2 * outer, outer], rel=1e-12)
    hole = joint.critical()
    assert hole[["gross_stress", "bypass_stress", "bearing_stress", "load_transfer"]].tolist() == (
        pytest.approx([100, 100 * (1 - outer), 100 * outer * 22 / 4, outer])
    )


def test_a_one_row_doubler_in_closed_form():
    skin, doubler = (15 / (72_000 * 22 * t) for t in (1.6, 1.0))
    strip = repair.doubler_strip(rows=1, thickness=(1.6, 1), fastener=3e-5, gap=30, **STRIP)
    assert strip.load_fraction == pytest.approx([skin / (skin + doubler + 3e-5)])


def test_rigid_and_slack_fasteners():
    joint = {"rows": 4, "thickness": (1, 3), **STRIP}
    assert repair.lap_joint(fastener=0, **joint).load_fraction == pytest.approx([0.75, 0, 0, 0.25])
    assert repair.lap_joint(fastener=1e6, **joint).load_fraction == pytest.approx([0.25] * 4)


def test_a_double_lap_is_two_single_laps():
    double = repair.lap_joint(rows=3, thickness=(1, 3, 1), fastener=2e-5, **STRIP)
    half = repair.lap_joint(rows=3, thickness=(1, 1.5), fastener=2e-5, **STRIP)
    assert double.load_fraction == pytest.approx(half.load_fraction)


def test_huth_by_hand():
    found = repair.flexibility(
        repair.Huth(modulus=200, joint="bolted"), thickness=(2, 4), diameter=3, modulus=(70, 100)
    )
    assert found == pytest.approx(3 * (1 / 140 + 1 / 400 + 1 / 800 + 1 / 1600))


@given(st.lists(st.tuples(st.floats(0.3, 5), st.floats(0.3, 5)), min_size=2, max_size=7))
def test_stepped_joints_balance_mirror_and_convert(steps):
    first, second = np.array(steps).T
    shares = repair.lap_joint(rows=len(steps), thickness=(first, second), **STRIP).load_fraction
    assert shares.sum() == pytest.approx(1, abs=1e-12)
    inches = {name: value / (6.895 if name == "modulus" else 25.4) for name, value in STRIP.items()}
    turned = (second[::-1] / 25.4, first[::-1] / 25.4)
    mirrored = repair.lap_joint(rows=len(steps), thickness=turned, **inches).load_fraction
    assert mirrored[::-1] == pytest.approx(shares, abs=1e-10)
    cut = repair.doubler_strip(rows=len(steps), thickness=(first, second), cutout=True, **STRIP)
    assert cut.load_fraction == pytest.approx(shares, abs=1e-10)


def test_secondary_bending_against_the_beam_equation():
    thick, tension, overlap = np.array([1.2, 2.0]), 100 * 1.2, 40
    lengths, depths = np.array([900, overlap, 900]), np.array([1.2, 3.2, 2.0])
    steps = thick[::-1] / 2

    def slopes(_, y):
        stiffening = (12 * tension / (72_000 * depths**3))[:, None]
        return np.vstack([y[3:], stiffening * y[:3]]) * np.tile(lengths, 2)[:, None]

    def ends(start, end):
        return np.r_[start[0], end[2], end[:2] - start[1:3] - steps, end[3:5] - start[4:]]

    beam = solve_bvp(slopes, ends, np.linspace(0, 1, 400), np.zeros((6, 400)), tol=1e-8)
    offsets = np.abs([beam.y[0, -1], beam.y[2, 0]])
    joint = repair.lap_joint(rows=3, thickness=thick, **STRIP)
    assert joint.secondary_bending(100) == pytest.approx(6 * offsets * 1.2 / thick**2, rel=1e-4)


def test_peak_stress_has_the_handbook_limits():
    wide = STRIP | {"strip_width": 4e5, "thickness": (2, 2)}
    pin = repair.lap_joint(rows=1, **wide).critical()
    assert pin.peak_stress / pin.bearing_stress == pytest.approx(8 / np.pi**2, rel=1e-3)  # Bickley
    for width, howland in ((4e5, 3), (20, 3.14), (8, 4.32)):
        open_hole = repair.doubler_strip(rows=1, fastener=1e9, **wide | {"strip_width": width})
        assert open_hole.critical().peak_stress == pytest.approx(howland, rel=0.02)


def test_a_lap_joint_becomes_a_panel():
    joint = repair.lap_joint(rows=3, thickness=(1.6, 1.6), **STRIP)
    panel, load = joint.critical_row(sn.ConstantAmplitude(max=100, R=0.1), holes=9)
    assert (panel.width, load.max, load.min) == pytest.approx((198, 100, 10))
    assert np.sum(panel.load_transfer) == pytest.approx(joint.load_fraction[0])


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"rows": 0}, "rows"),
        ({"rows": 10**6}, "limit"),
        ({"thickness": (1,)}, "two sheets"),
        ({"thickness": (1, [1, 0, 1])}, r"thickness\[1\]"),
        ({"thickness": (1, np.nan)}, r"thickness\[1\]"),
        ({"diameter": 21}, "row_pitch"),
        ({"diameter": 30}, "strip_width"),
        ({"fastener": "brass"}, "fastener"),
        ({"fastener": -1}, "fastener"),
    ],
)
def test_bad_strips(change, message):
    with pytest.raises(ValueError, match=message):
        repair.lap_joint(**{"rows": 3, "thickness": (1, 1), **STRIP, **change})


def test_a_hole_that_nearly_fills_its_strip_warns():
    with pytest.warns(sn.ValidityWarning, match="peak stress is understated"):
        repair.lap_joint(rows=2, thickness=(1, 1), **STRIP | {"strip_width": 4.2})
