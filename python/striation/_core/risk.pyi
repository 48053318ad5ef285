from striation._checks import Array
from striation._run import Run

__all__ = ["outlook"]

def outlook(tables: list[Array], columns: int, steps: list[int], run: Run) -> Array:
    """For each step from 1 up: the probabilities of failing in it, before it, and of reaching it.

    The tables are the flat hazard, exposure and mass, with a multiple of four columns.
    """
