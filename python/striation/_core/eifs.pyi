from typing import TypeAlias

from striation._checks import Array
from striation._run import Run

__all__ = ["bootstrap", "count_above", "count_bounds", "fit"]

#: Specimens in each data set, Qε for each reference size, and whether to maximise the likelihood.
_Design: TypeAlias = tuple[list[int], list[float], bool]

def count_bounds(holes: list[int], probability: Array, tail: float, run: Run) -> Array:
    """Low and high counts with at most `tail` beyond each, per row of zones. Arrays are flat."""

def count_above(
    holes: list[int], probability: Array, allowed: Array, least: float, run: Run
) -> Array:
    """The probability of more than `allowed` holes per row of zones, accurate down to `least`."""

def fit(
    design: _Design, reduced: list[float], run_out: list[bool]
) -> tuple[float, float, list[float], float] | None:
    """Shape, Qβ, Qβ by data set and reference size, and the disparity between data sets."""

def bootstrap(
    design: _Design,
    weibull: tuple[float, float],
    ends: list[float],
    errors: Array,
    seed: int,
    run: Run,
) -> Array:
    """Shape, Qβ and disparity of each simulated repeat of the tests, flat. NaN marks no fit."""
