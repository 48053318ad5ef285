from striation._checks import Array
from striation._fracture.model import Spec
from striation._run import Run

__all__ = ["rates"]

def rates(material: Spec, cycles: Spec, count: int, run: Run) -> tuple[Array, int]:
    """da/dN of a long crack for cycles of K, and the bits of any departures from a table."""
