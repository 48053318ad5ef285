from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import striation as sn
from striation import msd


def errors(method):
    """Relative errors against the finite elements, for remote and for pin loads."""
    table, found = pd.read_csv(Path(__file__).parents[1] / "data" / "row_k_fe.csv"), []
    for _, rows in table.groupby("case"):
        width, holes = rows.width.iloc[0], rows.x.to_numpy()[::2]
        cracks = rows.a.to_numpy().reshape(-1, 2)
        panels = [
            msd.Panel(holes, diameter=rows.diameter.iloc[0], width=width, load_transfer=share)
            for share in (0, 1)
        ]
        stresses = (1, len(holes) / width)
        found.append(
            np.column_stack(
                [
                    p.stress_intensity(cracks, s, method).ravel()
                    for p, s in zip(panels, stresses, strict=True)
                ]
            )
        )
    found, reference = np.concatenate(found), table[["k_remote", "k_pin"]].to_numpy()
    assert np.array_equal(np.isnan(found), np.isnan(reference))
    return np.abs(found / reference - 1)[~np.isnan(reference[:, 0])]


@pytest.mark.parametrize(
    ("method", "most", "worst"), [("fast", 0.015, 0.05), ("exact", 0.005, 0.005)]
)
def test_against_finite_elements(method, most, worst):
    error = errors(method)
    assert (np.quantile(error, 0.95, axis=0) < most).all()
    assert error.max() < worst


def test_compounding_is_as_rough_as_handbook_methods_are():
    remote = errors("compounding")[:, 0]
    assert 0.01 < np.median(remote) < 0.03
    assert np.quantile(remote, 0.95) < 0.1


def random_state(rng, pitch, edge):
    holes = rng.integers(1, 7)
    x = np.cumsum(4 * np.r_[rng.uniform(*edge), rng.uniform(*pitch, holes - 1)])
    panel = msd.Panel(
        x, diameter=4, width=x[-1] + 4 * rng.uniform(*edge), load_transfer=rng.random(holes) / holes
    )
    used = panel._ligaments * np.where(
        rng.random(holes + 1) < 0.5,
        rng.uniform(0, 0.99, holes + 1),
        10 ** rng.uniform(-3, -1, holes + 1),
    )
    used[1:-1] = np.where(rng.random(holes - 1) < 0.15, panel._ligaments[1:-1], used[1:-1])
    share = np.r_[0, rng.choice([0, 0.3, 0.5, 1], holes - 1), 1]
    return panel, np.column_stack([share * used, (1 - share) * used]).ravel()[1:-1].reshape(-1, 2)


@pytest.mark.parametrize(("pitch", "edge"), [((3.5, 6.5), (1.75, 6)), ((2, 3.5), (1.25, 2))])
def test_fast_against_exact_on_other_panels(pitch, edge):
    rng, found = np.random.default_rng(1), []
    for _ in range(150):
        panel, cracks = random_state(rng, pitch, edge)
        found.extend(
            (
                panel.stress_intensity(cracks) / panel.stress_intensity(cracks, method="exact")
            ).ravel()
        )
    error = np.abs(np.array(found) - 1)
    assert np.nanquantile(error, 0.95) < 0.015
    assert np.nanmax(error) < 0.05


@pytest.mark.parametrize("method", ["fast", "exact", "compounding"])
def test_mirror_symmetry_and_unit_invariance(method):
    rng = np.random.default_rng(2)
    for _ in range(10):
        panel, cracks = random_state(rng, (3.5, 6.5), (2, 5))
        k, width, shares = (
            panel.stress_intensity(cracks, 100, method),
            panel.width,
            panel.load_transfer,
        )
        mirror = msd.Panel(
            width - panel.positions[::-1], diameter=4, width=width, load_transfer=shares[::-1]
        )
        metres = msd.Panel(
            panel.positions / 1e3, diameter=4e-3, width=width / 1e3, load_transfer=shares
        )
        assert mirror.stress_intensity(cracks[::-1, ::-1], 100, method)[
            ::-1, ::-1
        ] == pytest.approx(k, rel=1e-5, nan_ok=True)
        assert metres.stress_intensity(cracks / 1e3, 100, method) * 1e3**0.5 == pytest.approx(
            k, rel=1e-5, nan_ok=True
        )


@pytest.mark.parametrize("method", ["fast", "exact"])
def test_a_long_crack_has_isidas_value(method):
    k = msd.Panel(1, diameter=0.2, width=100).stress_intensity([[24.9, 24.9]], 1, method)
    assert k == pytest.approx(np.full((1, 2), 1.1867 * np.sqrt(np.pi * 25)), rel=1e-3)


def test_batches_broadcast_with_stress(panel):
    cracks = np.random.default_rng(1).random((3, 9, 2), dtype=np.float32)
    k = panel.stress_intensity(cracks, stress=[[50], [100]])
    assert k.shape == (2, 3, 9, 2)
    assert np.array_equal(k[1, 2], panel.stress_intensity(cracks[2].tolist(), 100))
    assert panel.stress_intensity(np.empty((0, 9, 2))).shape == (0, 9, 2)


def test_a_crowded_panel_warns():
    with pytest.warns(sn.ValidityWarning, match="exact"):
        msd.Panel(2, pitch=6, diameter=4, width=30).stress_intensity(np.full((2, 2), 0.1))


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"pitch": 4}, "overlap"),
        ({"width": 160}, "outside"),
        ({"load_transfer": 1.1}, "load_transfer"),
        ({"load_transfer": [0.2] * 9}, "load_transfer"),
        ({"load_transfer": [0.1] * 3}, "load_transfer"),
        ({"diameter": -1}, "diameter"),
        ({"holes": 0}, "holes"),
        ({"holes": 10**9}, "holes"),
        ({"pitch": None}, "pitch"),
        ({"holes": [50, 20], "pitch": None}, "holes"),
    ],
)
def test_a_bad_panel_is_named(changes, message):
    with pytest.raises(ValueError, match=message):
        msd.Panel(**({"holes": 9, "pitch": 20, "diameter": 4, "width": 200} | changes))


@pytest.mark.parametrize("size", [-1, np.nan, np.inf, 18])
def test_a_bad_crack_is_named(panel, size):
    cracks = np.zeros((9, 2))
    cracks[8, 1] = size
    with pytest.raises(ValueError, match=r"cracks .* at index 8, 1"):
        panel.stress_intensity(cracks)


def test_the_exact_method_refuses_too_many_holes():
    with pytest.raises(ValueError, match="holes"):
        msd.Panel(500, pitch=20, diameter=4, width=10_020).stress_intensity(
            np.ones((500, 2)), method="exact"
        )
