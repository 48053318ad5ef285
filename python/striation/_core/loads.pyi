from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray
from striation._checks import Array
from striation._run import Run

__all__ = ["closed_cycles", "flight_history", "rainflow", "turning_points"]

_Positions: TypeAlias = NDArray[np.uintp]

def turning_points(series: NDArray[Any], run: Run) -> _Positions:
    """The positions of the turning points of a contiguous float64, int64 or uint64 array."""

def rainflow(series: NDArray[Any], repeat: bool, columns: list[Array], run: Run) -> int:
    """Write each cycle's range, mean and count into columns as long as the series; say how many."""

def closed_cycles(series: Array, run: Run) -> list[_Positions]:
    """The positions of the peaks, in order, and of their valleys, for a repeating history."""

def flight_history(
    levels: list[tuple[float, float]],
    types: list[tuple[int, list[int]]],
    ground: tuple[float, float] | None,
    seed: int,
    blocks: int,
    run: Run,
) -> tuple[Array, _Positions, _Positions]:
    """The stresses of shuffled blocks of flights, and the start and type of each flight.

    A level is a peak and a valley. A type is its number of flights and its total cycles of each
    level. `ground` is the stress between flights and the steady stress in flight.
    """
