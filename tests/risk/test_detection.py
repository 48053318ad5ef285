import pickle

import numpy as np
import pandas as pd
import pytest
from scipy import stats
from striation import risk


def test_the_curves():
    sizes = np.array([0.01, 0.03, 0.2])
    assert risk.POD.lognormal(median=0.03, sigma=0.7)(sizes) == pytest.approx(
        stats.lognorm(0.7, scale=0.03).cdf(sizes)
    )
    assert risk.POD.log_logistic(median=0.03, sigma=0.7)(sizes) == pytest.approx(
        stats.fisk(np.pi / 3**0.5 / 0.7, scale=0.03).cdf(sizes)
    )
    for link in ("probit", "logit", "cloglog", "loglog"):
        assert risk.POD.from_points(size=[1, 3], probability=[0.4, 0.9], link=link)(
            [0, 1, 3, np.inf]
        ) == pytest.approx([0, 0.4, 0.9, 1])
    table = risk.POD.tabular(size=[1, 3], probability=[0.5, 1], smallest=1.5, inspected=0.8)
    assert table([1.4, 2, 9]) == pytest.approx([0, 0.6, 0.8])
    assert (table.size_at(0.6), table.a90) == (pytest.approx(2), np.inf)


@pytest.mark.parametrize(
    ("name", "link", "log_size", "a90", "bound"),
    [
        ("3_hm", "logit", False, 0.1709, 0.1974),
        ("3_hm", "logit", True, None, 0.2106),
        ("4_hm_cloglog_altered", "cloglog", False, 0.1315, 0.1553),
    ],
)
def test_the_handbooks_hit_and_miss_examples(outside, name, link, log_size, a90, bound):
    data = pd.read_csv(outside(f"mil_hdbk_1823a/EXAMPLE_{name}.csv"))
    pod = risk.fit_hit_miss(data.iloc[:, 1], data["hit.miss"], link=link, log_size=log_size)
    assert pod.a90_95 == pytest.approx(bound, rel=0.01)
    assert a90 is None or pod.a90 == pytest.approx(a90, rel=0.01)


def test_the_handbooks_signal_example(outside):
    data = pd.read_csv(outside("mil_hdbk_1823a/EXAMPLE_1_a.hat_vs_a.csv"))
    pod = risk.fit_signal(data["size"], data["Test B"], threshold=200, floor=50, ceiling=1375)
    assert (pod.a90, pod.a90_95) == pytest.approx((12.69, 13.68), rel=0.01)


def test_fits_recover_a_known_curve():
    rng = np.random.default_rng(1)
    sizes, true = rng.lognormal(0, 0.8, 3000), risk.POD.lognormal(median=1, sigma=0.4)
    signal = 5 * sizes * rng.lognormal(0, 0.4, 3000)
    for pod in (
        risk.fit_hit_miss(sizes, signal > 5, "probit"),
        risk.fit_signal(sizes, signal, threshold=5, floor=2, ceiling=12, log_signal=True),
    ):
        assert pod.a90 == pytest.approx(true.a90, rel=0.05)
        assert pod.a90 < pickle.loads(pickle.dumps(pod)).a90_95 < 1.1 * pod.a90
        assert pod.plot().lines and "a90/95" in repr(pod)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: risk.fit_hit_miss([1, 2, 3, 4], [0, 0, 1, 1]), "separated"),
        (lambda: risk.fit_hit_miss([1, 2, 3, 4], [1, 1, 1, 1]), "all hits"),
        (lambda: risk.fit_hit_miss([1, 2, 3, 4], [1, 1, 0, 0]), "rise with size"),
        (lambda: risk.fit_hit_miss([1, 2, 3, 4], [0, 2, 0, 1]), "hit must be 0 or 1"),
        (lambda: risk.POD.tabular(size=[1, 2], probability=[0.5, 1.2]), "probability"),
        (lambda: risk.Inspection(at=5, pod=1.5), "pod"),
    ],
)
def test_bad_input_is_explained(call, message):
    with pytest.raises(ValueError, match=message):
        call()


def test_the_likelihood_of_a_finding():
    pod = risk.POD.lognormal(median=2, sigma=0.5, inspected=0.9)
    sizes = np.array([0.5, 2.5, 40])
    found = 0.9 * stats.lognorm(0.5, scale=2).cdf(sizes)
    assert risk.Finding(at=1, pod=pod).likelihood(sizes) == pytest.approx(1 - found)
    measured = risk.Finding(at=1, pod=pod, size=2.5, sizing=0.2)
    assert measured.likelihood(sizes) == pytest.approx(
        found * stats.norm(np.log(sizes), 0.2).pdf(np.log(2.5)), abs=0, rel=1e-9
    )
    exact = risk.Finding(at=1, pod=pod, size=2.5)
    assert exact.likelihood(sizes) == pytest.approx([0, found[1], 0])
