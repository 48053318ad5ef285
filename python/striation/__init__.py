"""Probabilistic fatigue and damage tolerance of aircraft structure."""

from striation import (
    eifs,
    fatigue,
    fault_tree,
    io,
    loads,
    msd,
    reliability,
    repair,
    risk,
    validation,
)
from striation._core import __version__
from striation._distributions import (
    Distribution,
    Empirical,
    Gumbel,
    LogNormal,
    Normal,
    Truncated,
    Uniform,
    Weibull,
    WeibullCompatible,
)
from striation._errors import ConvergenceError, ValidityWarning
from striation._sampling import Estimate

__all__ = [
    "ConvergenceError",
    "Distribution",
    "Empirical",
    "Estimate",
    "Gumbel",
    "LogNormal",
    "Normal",
    "Truncated",
    "Uniform",
    "ValidityWarning",
    "Weibull",
    "WeibullCompatible",
    "__version__",
    "eifs",
    "fatigue",
    "fault_tree",
    "io",
    "loads",
    "msd",
    "reliability",
    "repair",
    "risk",
    "validation",
]
