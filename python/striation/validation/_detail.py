"""A made-up detail for trying the risk functions."""

import striation.risk as risk
from striation._distributions import Gumbel, Normal, Weibull


def example_detail() -> tuple[risk.Detail, risk.POD]:
    """A made-up detail with a growth curve of 10,000 flights, and a POD, in inches and ksi.

    Examples
    --------
    >>> detail, pod = sn.validation.example_detail()
    >>> detail.sfpof([2000, 6000]).is_monotonic_increasing
    True
    """
    detail = risk.Detail(
        curve=([0, 8000, 10_000], [0, 0.05, 0.5]),
        k_per_stress=([0, 0.05, 0.5], [0, 0.8, 1.6]),
        initial=Weibull(shape=0.5, scale=1e-4),
        toughness=Normal(55, 3),
        max_stress=Gumbel(location=30, scale=1),
    )
    return detail, risk.POD.lognormal(median=0.03, sigma=0.5)
