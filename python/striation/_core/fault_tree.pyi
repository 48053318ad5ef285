from collections.abc import Sequence
from typing import Protocol, final

from striation._checks import Array
from striation._distributions import Distribution
from striation._run import Run

__all__ = ["Input", "Tree"]

@final
class Input:
    """What a gate takes. An event or a gate is given by its index."""

    @staticmethod
    def house(on: bool) -> Input: ...
    @staticmethod
    def event(index: int) -> Input: ...
    @staticmethod
    def gate(index: int) -> Input: ...

class _Gate(Protocol):
    @property
    def needed(self) -> int: ...
    @property
    def ordered(self) -> bool: ...
    @property
    def inputs(self) -> list[Input]: ...

@final
class Tree:
    """The last of `gates`, each after its inputs, solved at `times`. `at` is an index into those.

    An event is its name in messages, and a life, one probability, or one for each time.
    """

    def __new__(
        cls,
        gates: Sequence[_Gate],
        events: Sequence[tuple[str, Distribution | Array]],
        times: Array,
        run: Run,
    ) -> Tree: ...
    def notes(self) -> list[str]:
        """The text of each warning."""

    def probability(self) -> Array:
        """Of the top event, at each time."""

    def event(self, index: int) -> Array:
        """An event's probability at each time."""

    def cut_sets(self, max_order: int | None, at: int, run: Run) -> list[tuple[list[int], float]]:
        """The events of each minimal cut set, and the product of their probabilities."""

    def importance(self, at: int, run: Run) -> dict[str, Array]:
        """Each measure by its name, with a value for each event."""
