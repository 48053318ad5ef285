from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray
from striation._checks import Array
from striation._fracture.model import Spec
from striation._run import Run
from striation.msd._engine import InitiationSpec, States
from striation.msd._rules import Rules

__all__ = ["CUT", "grow", "intensities", "strengths"]

#: Width, diameter, positions, each hole's share of the load, and the method.
_Panel: TypeAlias = tuple[float, float, list[float], list[float], str]

#: A ligament is cut when less than this share of it is left.
CUT: float

def intensities(panel: _Panel, sizes: Array, run: Run) -> tuple[Array, bool]:
    """K per unit stress, NaN where there is no tip, and whether any state strains the method."""

def strengths(
    panel: _Panel, rules: Rules, sizes: Array, yield_strength: Array, toughness: Array, run: Run
) -> Array:
    """The residual strength of each state."""

def grow(
    panel: _Panel,
    rules: Rules,
    services: tuple[Spec, Spec, int, Array],
    initiation: InitiationSpec | None,
    states: States,
    history: bool,
    run: Run,
) -> tuple[Array, Array, NDArray[np.uint8], NDArray[np.bool_], list[Array], int]:
    """Grow the states in place; see `msd._engine.Grown` for what is returned.

    `services` is the material, the load, their elements per state, and factors on the rate.
    """
