import numpy as np
from numpy.typing import NDArray
from striation._checks import Array
from striation._fracture.model import Spec
from striation._fracture.problem import ProblemSpec
from striation._run import Run

__all__ = ["evaluate", "history", "lives", "rates"]

def rates(material: Spec, cycles: Spec, count: int, run: Run) -> tuple[Array, int]:
    """da/dN of a long crack for cycles of K, and the bits of any departures from a table."""

def lives(spec: ProblemSpec, run: Run) -> tuple[Array, NDArray[np.uint8], int]:
    """Each crack's cycles and cause, and the departures."""

def evaluate(what: str, spec: ProblemSpec, run: Run) -> tuple[Array, int]:
    """A pair per crack, flat, and the departures.

    "intensities" gives K per unit stress for depth and length; "strengths" the stresses at the
    toughness and at net-section yield; "ends" and "critical" a length and its cause.
    """

def history(spec: ProblemSpec, run: Run) -> tuple[Array, int, int]:
    """One crack's flat rows of cycles, depth and length, its cause, and the departures."""
