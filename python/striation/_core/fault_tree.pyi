from typing import final

from striation._checks import Array
from striation._run import Run

__all__ = ["Diagram"]

@final
class Diagram:
    """The last of `gates` as a function of independent events.

    A gate is (k, signals): true if at least k signals are, or for k = 0, the second signal if the
    first is true and otherwise the third. Signals 0 and 1 are false and true, the events follow,
    and then the gates.
    """

    def __new__(cls, events: int, gates: list[tuple[int, list[int]]], run: Run) -> Diagram: ...
    def probability(self, probabilities: Array, run: Run) -> Array:
        """The top event's probability for each column of a table with a row per event."""

    def conditional(self, probabilities: Array, run: Run) -> Array:
        """The top event's probability without, then with, each event in turn."""

    def cut_sets(self, max_order: int | None, run: Run) -> list[list[int]]:
        """The minimal cut sets, as numbers of events from 0."""
