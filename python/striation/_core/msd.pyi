from typing import final

import numpy as np
from numpy.typing import NDArray
from striation._checks import Array
from striation._fracture import Load, Material
from striation._run import Run
from striation.msd._engine import States
from striation.msd._rules import GrowthRules

__all__ = ["CAUSES", "CUT", "LINK_UPS", "METHODS", "Row", "grow", "strengths"]

#: The names of the ways to find K, of the criteria for link-up, and of the causes by their codes.
METHODS: tuple[str, ...]
LINK_UPS: tuple[str, ...]
CAUSES: tuple[str, ...]
#: A ligament is cut when less than this share of it is left.
CUT: float

@final
class Row:
    """Holes across a strip. `holes` is a count at `pitch`, or the centres."""

    def __new__(
        cls,
        *,
        holes: int | list[float],
        pitch: float,
        diameter: float,
        width: float,
        load_transfer: float | list[float],
    ) -> Row: ...
    @property
    def centres(self) -> Array: ...
    @property
    def ligaments(self) -> Array:
        """The uncracked lengths between the edges and the holes."""
    @property
    def reach(self) -> Array:
        """For each site, the size at which its crack reaches an edge."""
    def doubt(self, method: str) -> str | None:
        """A warning, if the row is more crowded than those that the method was checked on."""
    def intensities(self, sizes: Array, method: str, run: Run) -> tuple[Array, list[str]]:
        """K per unit stress for a row of sizes per state, NaN where there is no tip; warnings."""

def strengths(
    row: Row, rules: GrowthRules, sizes: Array, yield_strength: Array, toughness: Array, run: Run
) -> Array:
    """The residual strength of each state."""

def grow(
    row: Row,
    rules: GrowthRules,
    services: tuple[Material, Load, tuple[int, ...], tuple[int, int], Array],
    states: States,
    history: bool,
    run: Run,
) -> tuple[Array, Array, NDArray[np.uint8], NDArray[np.bool_], list[Array], list[str], list[str]]:
    """Grow the states in place; see `msd._engine.Grown` for what is returned.

    `services` is the material, the load, their elements per state, and factors on the rate.
    """
