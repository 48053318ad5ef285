"""Stresses at a fastener hole, from its load and the mean stress around it."""

import numpy as np
from numpy.typing import ArrayLike

from striation._checks import Array

POISSON = 0.33
#: The stress concentration of a hole in a thin plate in bending.
BENDING = (5 + 3 * POISSON) / (3 + POISSON)


def peak_stress(around: Array, bearing: Array, narrowness: Array, poisson: ArrayLike) -> Array:
    """The largest tensile hoop stress at each hole.

    It is Kirsch's for the stresses `around` (xx, yy, xy), times Heywood's factor for a diameter of
    `narrowness` times the width, plus that of a pin which presses as a cosine with the bearing
    stress `bearing` (x, y).
    """
    xx, yy, xy = (around * ((2 + (1 - narrowness) ** 3) / (3 - 3 * narrowness))[:, None]).T
    size, direction = np.hypot(*bearing.T), np.arctan2(bearing[:, 1], bearing[:, 0])
    # Angles are from the pin load, so that the cusps at the ends of its contact are among them.
    angle = np.radians(np.arange(360))[:, None]
    ahead = np.cos(angle)
    pin = (8 / np.pi - 4 * ahead.clip(0) + (3 - np.asarray(poisson)) * ahead) / np.pi
    wave = (2 * (xx - yy) - 4j * xy) * np.exp(2j * direction) * np.exp(2j * angle)
    return np.asarray((xx + yy - wave.real + pin * size).max(axis=0))


def hole_columns(
    force: Array, around: Array, thickness: Array, diameter: Array, width: Array, poisson: ArrayLike
) -> dict[str, Array]:
    """The columns that every result has. `width` is that of the strip which a hole serves."""
    bearing = force / (diameter * thickness)[:, None]
    step = np.copysign(force[:, 1] / (width * thickness), around[:, 1])
    gross = around[:, 1] + step / 2
    return {
        "load": np.hypot(*force.T),
        "bearing_stress": np.hypot(*bearing.T),
        "bypass_stress": gross - step,
        "gross_stress": gross,
        "load_transfer": np.divide(step, gross, out=np.zeros_like(step), where=gross != 0),
        "peak_stress": peak_stress(around, bearing, np.minimum(diameter / width, 0.9), poisson),
        "_wide_peak": peak_stress(around, bearing, 0 * width, poisson),
        "_diameter": diameter,
        "_thickness": thickness,
    }
