"""Structural reliability: FORM, SORM and sampling on any vectorised limit state."""

from striation.reliability._first_order import FormResult, SormResult, design_points, form, sorm
from striation.reliability._lap_joint import lap_joint
from striation.reliability._problem import Problem, System
from striation.reliability._sampled import SampledResult
from striation.reliability._samplers import (
    directional,
    importance_sampling,
    monte_carlo,
    probability,
    series_of,
    subset,
)
from striation.reliability._sobol import sobol
from striation.reliability._sweep import Sweep, invert, sweep

__all__ = [
    "FormResult",
    "Problem",
    "SampledResult",
    "SormResult",
    "Sweep",
    "System",
    "design_points",
    "directional",
    "form",
    "importance_sampling",
    "invert",
    "lap_joint",
    "monte_carlo",
    "probability",
    "series_of",
    "sobol",
    "sorm",
    "subset",
    "sweep",
]
