"""Rudd, Yang, Manning and Yee (1982): the fighter's lower wing skin and the bomber splice."""

import math

import numpy as np
import pandas as pd

import striation.eifs as eifs
from striation._distributions import Weibull
from striation.validation._row import Row

SOURCE = "Rudd 1982"

# Table 2: stress in ksi, Q per hour, then ε and β in hours at each reference size.
REFERENCE_SIZES = (0.762, 1.27, 2.54)
DATA_SETS = {
    "AFXLR4": (32, 1.201e-4, (0, 4253, 10_025), (15_033, 12_916, 13_421)),
    "AFXMR4": (34, 2.037e-4, (0, 2508, 5910), (8721, 7759, 9093)),
    # The scan's last β is 4,798, but the Qβ beside it, 2.175, and the mean both need 4,598.
    "AFXHR4": (38, 4.731e-4, (0, 1079, 2545), (5469, 5098, 4598)),
}
# Tables 1 and 3, with Q per hour.
ZONES = pd.DataFrame(
    [
        ("I", 28.3, 59, 0.4620e-4, 0.0426),
        ("II", 27.0, 320, 0.3182e-4, 0.02182),
        ("III", 24.3, 680, 0.1380e-4, 0.00480),
        ("IV", 16.7, 469, 0.0071e-4, 0.00002),
        ("V", 28.4, 8, 0.4751e-4, 0.0448),
        ("VI", 29.2, 30, 0.5921e-4, 0.0662),
        ("VII", 32.4, 8, 1.3504e-4, 0.2649),
        ("VIII", 26.2, 8, 0.2507e-4, 0.0142),
        ("IX", 26.2, 12, 0.2507e-4, 0.0142),
        ("X", 25.7, 20, 0.2152e-4, 0.0108),
    ],
    columns=["zone", "stress", "holes", "Q", "p"],
)


def _as_printed(quantity: str, published: float, computed: float, last_digit: float) -> Row:
    """A value printed with few digits, which agrees if it rounds to them."""
    tolerance = last_digit / 2 / published
    return Row(SOURCE, quantity, published, computed, tolerance, "To the printed digits.")


def _fitted_law() -> eifs.StressLaw:
    """Eq. 20 unrounded, as Table 3 uses it: the printed constants give Q 0.1% lower."""
    stress, rates, _, _ = zip(*DATA_SETS.values(), strict=True)
    return eifs.StressLaw.fit(stress, rates)


def _calibration() -> list[Row]:
    quality = eifs.InitialQuality(upper=0.762, shape=1.823, Q_beta=1.928)
    rows, products = [], []
    for name, (_, Q, epsilons, betas) in DATA_SETS.items():
        for size, epsilon, beta in zip(REFERENCE_SIZES, epsilons, betas, strict=True):
            earliest = quality.initiation(Q=Q, reference_size=size).location
            rows.append(Row(SOURCE, f"Table 2: ε, {name} at {size} mm, h", epsilon, earliest, 1e-3))
            hours = Weibull(shape=1.823, scale=beta, location=epsilon)
            flaws = eifs.InitialQuality.from_initiation(hours, Q=Q, reference_size=size)
            products.append(flaws.Q_beta)
    law = _fitted_law()
    note = "With the last β read as 4,598, as its printed Qβ implies; the scan has 4,798."
    return [
        *rows,
        Row(SOURCE, "Table 2: mean Qβ", 1.928, float(np.mean(products)), 1e-3, note),
        Row(SOURCE, "Eq. 20: ξ", 1.427e-16, law.xi, 5e-3),
        Row(SOURCE, "Eq. 20: γ", 7.928, law.gamma, 1e-3),
    ]


def _wing() -> list[Row]:
    quality = eifs.InitialQuality(upper=0.762, shape=1.823, Q_beta=1.928, holes_per_specimen=4)
    law = _fitted_law()
    skin = eifs.Component(ZONES, quality, law)
    damage = skin.extent_of_damage(size=0.762, time=16_000)
    rows = []
    for (zone, stress, _, Q, p), found in zip(ZONES.to_numpy(), damage.probability, strict=True):
        pair = [
            (f"Table 3: Q in zone {zone}, per h", Q, law(stress).Q, 1e-8),
            (f"Table 3: p in zone {zone}", p, float(found), 1e-5),
        ]
        rows += [_as_printed(*r) if zone == "IV" else Row(SOURCE, *r[:3], 5e-3) for r in pair]
    rounded = "The paper sums counts rounded to 0.1."
    low, high = damage.bounds(confidence=math.erf(1.65 / math.sqrt(2)), method="normal")
    bounds = f"Z = 1.65, misprinted 11.65. {rounded}"
    longer = skin.extent_of_damage(size=1.27, time=16_000).share
    raised = skin.extent_of_damage(size=0.762, time=16_000, stress_factor=[1.1, 1.2]).share
    return [
        *rows,
        Row(SOURCE, "Wing: holes above 0.762 mm at 16,000 h", 17.6, damage.mean, 0.01, rounded),
        Row(SOURCE, "Wing: deviation of that count", 4.077, damage.std, 0.01, rounded),
        Row(SOURCE, "Wing: lower bound of that count", 10.9, low, 0.01, bounds),
        Row(SOURCE, "Wing: upper bound of that count", 24.3, high, 0.01, bounds),
        _as_printed("Wing: % of holes above 1.27 mm", 0.14, 100 * longer, 0.01),
        _as_printed("Wing: % of holes above 0.762 mm at 1.1 σ", 4, 100 * raised[0], 1),
        _as_printed("Wing: % of holes above 0.762 mm at 1.2 σ", 12, 100 * raised[1], 1),
    ]


def _splice() -> list[Row]:
    quality = eifs.InitialQuality(upper=1.27, shape=2.702, Q_beta=2.823, holes_per_specimen=4)
    law = eifs.StressLaw(xi=6.151e-13, gamma=5.381)
    tested = "The test result, which the paper matches by choosing this stress."
    return [
        Row(
            SOURCE,
            f"Splice: % of holes above 1.27 mm at 13,500 h and {stress} ksi",
            published,
            100 * eifs.exceedance(quality, Q=law(stress).Q, size=1.27, time=13_500),
            0.01,
            note,
        )
        for stress, published, note in ((35.8, 8.3, ""), (38.6, 22.7, tested))
    ]


def rows() -> list[Row]:
    return _calibration() + _wing() + _splice()
