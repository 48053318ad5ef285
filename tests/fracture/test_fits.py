import numpy as np
import pandas as pd
import pytest
import striation as sn

PLATE, LOAD = sn.CenterCrack(152.4), sn.ConstantAmplitude(max=60, R=0.2)
LAWS = sn.Paris(C=[1e-12, 3e-13, 5e-12], m=[3, 3.2, 2.7], units="mm-MPa")


def curves():
    size = np.linspace(9, 45, 70)
    cycles = sn.life(PLATE, LAWS, LOAD, 9, size[:, None])
    return (
        pd.DataFrame(cycles, index=pd.Index(size, name="size"), columns=list("abc"))
        .melt(var_name="specimen", value_name="cycles", ignore_index=False)
        .reset_index()
    )


def test_the_polynomial_method_is_exact_for_a_parabola():
    cycles = np.array([0, 1, 3, 4, 7, 9, 10, 14.0]) * 1000
    rates = sn.growth_rates(
        pd.DataFrame({"cycles": cycles, "size": 5 + 1e-4 * cycles + 2e-8 * cycles**2}), PLATE, LOAD
    )
    assert rates.rate.to_numpy() == pytest.approx(1e-4 + 4e-8 * cycles[3:-3])


@pytest.mark.parametrize("method", ["secant", "polynomial"])
def test_rates_give_back_the_laws(method):
    fit = sn.fit_rates(sn.growth_rates(curves(), PLATE, LOAD, method=method), LAWS)
    assert fit.laws.m == pytest.approx(LAWS.m, rel=0.01)


def test_curves_give_back_the_laws_in_any_row_order():
    fit = sn.fit_curves(curves().sample(frac=1, random_state=1), PLATE, LOAD, LAWS)
    frame = fit.to_frame().sort_index()
    assert frame.m.to_numpy() == pytest.approx(LAWS.m, rel=1e-6)
    assert frame.C.to_numpy() == pytest.approx(LAWS.C, rel=1e-4, abs=0)
    assert fit.scatter().correlation == pytest.approx(
        np.corrcoef(np.log10(LAWS.C), LAWS.m)[0, 1], abs=1e-5
    )
    assert fit.plot().lines


def test_virklers_curves(outside):
    data = pd.read_csv(outside("virkler/virkler.csv")).melt(
        "CrackLength", var_name="specimen", value_name="cycles"
    )
    data["size"] = data.CrackLength / 25.4
    plate, load = sn.CenterCrack(6), sn.ConstantAmplitude(max=48.26 / 6.894757 / 0.8, R=0.2)
    laws = sn.fit_curves(
        data, plate, load, sn.ModifiedParis(C=1, m=2, threshold=2.75, units="in-ksi")
    ).laws
    log_m = np.log10(laws.m)
    assert log_m.mean() == pytest.approx(0.3567, abs=1e-4)
    assert log_m.var(ddof=1) == pytest.approx(7.9e-4, abs=1e-5)
    assert np.polyfit(log_m, np.log10(laws.C), 1) == pytest.approx([-4.688, -5.754], abs=2e-3)
    lives = sn.life(plate, laws, load, 9 / 25.4, 49.8 / 25.4)
    assert lives.mean() == pytest.approx(257_164, rel=0.005)
    assert lives.std(ddof=1) == pytest.approx(18_447, rel=0.05)


def test_bad_data_is_named():
    data = curves()
    with pytest.raises(ValueError, match="'cycles'"):
        sn.fit_curves(data.drop(columns="cycles"), PLATE, LOAD, LAWS)
    data.loc[75, "size"] = 1
    with pytest.raises(ValueError, match="size of specimen 'b'"):
        sn.growth_rates(data, PLATE, LOAD)
