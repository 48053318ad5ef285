"""The Battelle repair report, section 7.4: the reliability of an aging lap joint."""

import striation.reliability as reliability
from striation.validation._row import Row, trend

SOURCE = "Battelle repair report"
#: Cycles: the probability implied by the sample sizes of Table 7-1. Then β, FORM and Breitung from
#: OpenTURNS 1.27, and a sampled value good to 0.2%.
TABLE = {
    14_000: (2e-5, 4.0052, 3.099e-5, 2.027e-5, 2.109e-5),
    15_000: (1e-4, 3.7463, 8.972e-5, 6.078e-5, 6.27e-5),
    17_000: (4e-4, 3.2769, 5.248e-4, 3.813e-4, 3.882e-4),
    20_000: (2e-3, 2.6695, 3.798e-3, 3.015e-3, 3.031e-3),
    25_000: (2e-2, 1.8448, 3.253e-2, 2.887e-2, 2.845e-2),
    30_000: (1e-1, 1.1834, 0.1183, 0.1125, 0.1099),
}


def rows() -> list[Row]:
    found, note = [], "The reference is from OpenTURNS 1.27."
    for cycles, (implied, beta, first, breitung, counted) in TABLE.items():
        problem, name = reliability.lap_joint(cycles), f"Lap joint at {cycles:,} cycles"
        second = reliability.sorm(problem)
        sampled = reliability.importance_sampling(
            problem, 20_000, seed=1, confidence=0.99, progress=False
        )
        reach = sampled.interval[1] / sampled.pf - 1
        found += [
            Row(SOURCE, f"{name}: β", beta, second.beta, 0.001 / beta, note),
            Row(SOURCE, f"{name}: FORM", first, reliability.form(problem).pf, 0.01, note),
            Row(SOURCE, f"{name}: Breitung", breitung, second.pf, 0.01, note),
            Row(
                SOURCE,
                f"{name}: sampled",
                counted,
                sampled.pf,
                reach,
                "The tolerance is the estimate's 99% interval.",
            ),
            trend(
                SOURCE,
                f"{name}: within a factor of 2 of the {implied:g} that Table 7-1 implies",
                0.5 < sampled.pf / implied < 2,
                f"It is {sampled.pf:.2g}.",
            ),
        ]
    fixed = reliability.importance_sampling(
        reliability.lap_joint(29_000, pressure_cov=0), seed=1, progress=False
    )
    early = reliability.sorm(reliability.lap_joint(29_000, pressure_cov=0, initiation_fractile=0.1))
    reason = (
        "The scan garbles the equation and some constants. The reading that gives Table 7-1 does "
        "not give this figure, which the text reads off a plot. With initiation also fixed, at "
        f"its 10% fractile, it gives {early.pf:.1e}."
    )
    return [
        *found,
        Row(
            SOURCE,
            "Lap joint at 29,000 cycles and fixed pressure",
            1e-4,
            fixed.pf,
            0.5,
            differs=reason,
        ),
    ]
