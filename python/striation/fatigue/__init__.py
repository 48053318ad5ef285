"""Safe life: S-N and strain-life curves with scatter, mean stress, Miner's sum and fitting."""

from striation.fatigue._curve import SNCurve, StressScatter
from striation.fatigue._fit import CurveFit, fit
from striation.fatigue._forms import Basquin, EquivalentStress, QualityIndex
from striation.fatigue._mean_stress import SWT, Gerber, Goodman, MeanStress, Walker
from striation.fatigue._miner import MinerSum, miner
from striation.fatigue._strain_life import NotchCycle, StrainLife

__all__ = [
    "SWT",
    "Basquin",
    "CurveFit",
    "EquivalentStress",
    "Gerber",
    "Goodman",
    "MeanStress",
    "MinerSum",
    "NotchCycle",
    "QualityIndex",
    "SNCurve",
    "StrainLife",
    "StressScatter",
    "Walker",
    "fit",
    "miner",
]
