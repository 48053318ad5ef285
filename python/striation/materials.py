"""The materials of the source papers, for reproducing their results. They are not design data."""

import math

from striation._fracture import HarterT, Material, Paris
from striation.msd import OstergaardScatter

__all__ = [
    "battelle_2024_t3",
    "chacon_2024_t3",
    "galatolo_2024_t3",
    "goksel_7075_t6511",
    "rohrbaugh_2024_t3",
]


def chacon_2024_t3() -> Material:
    """2024-T3 sheet in mm and MPa, from Chacon (2021), Table 4-1. Not design data.

    Examples
    --------
    >>> sn.materials.chacon_2024_t3().toughness
    1012.0
    """
    return Material(Paris(C=6.09e-11, m=2.6, units="mm-MPa"), yield_strength=331, toughness=1012)


def galatolo_2024_t3() -> Material:
    """Galatolo and Lazzeri's 2024-T3 in mm and MPa, from Chacon (2021), Table 4-7. Not design data.

    Examples
    --------
    >>> sn.materials.galatolo_2024_t3().law.m
    2.9327
    """
    return Material(Paris(C=5e-12, m=2.9327, units="mm-MPa"), yield_strength=331, toughness=1423)


def rohrbaugh_2024_t3() -> Material:
    """The mean law of Rohrbaugh and others (1994), in inches and ksi. Not design data.

    The paper gives no strengths. The yield strength, 331 MPa, is assumed.

    Examples
    --------
    >>> sn.materials.rohrbaugh_2024_t3().law.threshold
    2.75
    """
    return Material(OstergaardScatter.mean_law(), yield_strength=48.0075)


def battelle_2024_t3() -> Material:
    """2024-T3 at the means of ln C and m in the Battelle repair report, Eq. 7-35, in m and MPa.

    It has no strengths. Not design data.

    Examples
    --------
    >>> sn.materials.battelle_2024_t3().law.m
    2.86
    """
    return Material(Paris(C=math.exp(-23.1), m=2.86, units="m-MPa"))


def goksel_7075_t6511() -> Material:
    """7075-T6511 extrusion in inches and ksi, from the AFGROW run in Goksel (2013). Not design
    data.

    The toughness is the mean that the thesis gives for 7075-T6 sheet.

    Examples
    --------
    >>> sn.materials.goksel_7075_t6511().yield_strength
    56.0
    """
    rows = [
        (1e-9, 2.008, 0.819),
        (2e-9, 2.016, 0.815),
        (1e-8, 2.064, 0.81),
        (2e-8, 2.134, 0.8),
        (4e-8, 2.266, 0.757),
        (6e-8, 2.492, 0.686),
        (1e-7, 3, 0.597),
        (2e-7, 3.887, 0.58),
        (4e-7, 5.28, 0.45),
        (6e-7, 5.754, 0.41),
        (8e-7, 5.885, 0.41),
        (1e-6, 5.96, 0.413),
        (2e-6, 6.713, 0.42),
        (4e-6, 8.081, 0.428),
        (1e-5, 11.412, 0.42),
        (2e-5, 14.804, 0.41),
        (4e-5, 19, 0.376),
        (1e-4, 24.7, 0.355),
        (2e-4, 29.5, 0.291),
        (4e-4, 34, 0.25),
        (6e-4, 36.5, 0.245),
        (8e-4, 38, 0.241),
        (1e-3, 39, 0.238),
        (4e-3, 45.2, 0.217),
        (1e-2, 49, 0.2),
    ]
    rate, delta_k, m = zip(*rows, strict=True)
    law = HarterT(delta_k=delta_k, rate=rate, m=m, R_low=-0.33, R_high=0.72, units="in-ksi")
    return Material(law, yield_strength=56, toughness=71.9)
