from collections.abc import Callable
from typing import TypeAlias

from striation._checks import Array

__all__ = ["along_rays", "design_points", "subsets"]

#: From flat points in standard normal space to their values.
_Limit: TypeAlias = Callable[[Array], Array]

def design_points(
    g: _Limit, start: list[float], step: float, others: int, wants_curvatures: bool
) -> list[tuple[list[float], list[float], list[float] | None, bool]]:
    """Nearest first: each point, its normal, its curvatures, and whether it has a rival."""

def along_rays(g: _Limit, dimension: int, directions: list[float]) -> list[float]:
    """The probability of failure given each of the flat directions."""

def subsets(
    g: _Limit, dimension: int, samples: int, seed: int, confidence: float
) -> tuple[list[float], float, list[list[float]]]:
    """The probability with its interval, its variation, and each level's bound and probability."""
