"""Goksel (2013), section 5.6.3: the risk along the nacelle's growth curve."""

import numpy as np

import striation.risk as risk
from striation._distributions import Gumbel, Normal
from striation.validation._row import Row

SOURCE = "Goksel 2013"
#: Cycles, crack length and "Beta C", from Table A.0.2.
_CURVE = np.array(
    [
        (0, 0.07, 2.5962476),
        (458_000, 0.0700668, 4.4631741),
        (682_000, 0.0789149, 5.0292013),
        (879_000, 0.0931588, 5.2224975),
        (956_000, 0.1000869, 5.2884502),
        (1_052_000, 0.110138, 5.4222193),
        (1_213_000, 0.1302784, 5.2046499),
        (1_425_000, 0.1604874, 4.9887961),
        (1_657_000, 0.2008018, 4.8676382),
        (1_798_000, 0.2311113, 4.9120316),
        (1_915_000, 0.2614552, 5.0223945),
        (2_035_000, 0.3018894, 5.4143258),
        (2_077_000, 0.3227103, 5.9937528),
        (2_103_000, 0.3679751, 7.3887967),
        (2_106_000, 0.3823465, 9.0825133),
        (2_108_000, 0.3964294, 15.562027),
    ]
)


def chart() -> risk.RiskChart:
    cycles, size, beta = _CURVE.T
    detail = risk.Detail(
        curve=(cycles, size),
        k_per_stress=(size, beta * np.sqrt(np.pi * size)),
        initial=0.07,
        toughness=Normal(71.52, 0.0409 * 71.52),
        max_stress=Gumbel(location=4.5, scale=1 / 4.2),
    )
    # The thesis gives only the 90% size. The median shapes the plotted curve and no row.
    return risk.chart(detail, risk.POD.from_points(size=[0.07, 0.1], probability=[0.5, 0.9]))


def rows() -> list[Row]:
    drawn = chart()
    risks = drawn.to_frame().risk
    note = (
        "The thesis gives no Gumbel parameters. The reference is recomputed with 4.5 ksi and "
        "1/4.2, which fit all that it says."
    )
    references = {956_000: 8.78e-33, 1_425_000: 9.84e-27, 2_103_000: 2.02e-8}
    return [
        *(
            Row(SOURCE, f"Risk at {cycles:,} cycles", value, risks[cycles], 0.02, note)
            for cycles, value in references.items()
        ),
        Row(SOURCE, "Cycles at the 90% detection size", 956_000, drawn.optimal_from, 0.005),
    ]
