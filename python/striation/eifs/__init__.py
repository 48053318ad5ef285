"""Durability by equivalent initial flaw sizes: from fractography to the extent of damage."""

from striation.eifs._calibrate import calibrate
from striation.eifs._calibration import Calibration
from striation.eifs._component import Component
from striation.eifs._curves import FractureGrowth, MasterCurve
from striation.eifs._extent import ExtentOfDamage
from striation.eifs._fit import SizeFit, fit_sizes
from striation.eifs._grown import exceedance, grow
from striation.eifs._growth import Growth, PowerGrowth, StressLaw
from striation.eifs._quality import InitialQuality

__all__ = [
    "Calibration",
    "Component",
    "ExtentOfDamage",
    "FractureGrowth",
    "Growth",
    "InitialQuality",
    "MasterCurve",
    "PowerGrowth",
    "SizeFit",
    "StressLaw",
    "calibrate",
    "exceedance",
    "fit_sizes",
    "grow",
]
