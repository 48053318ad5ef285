"""Priority-AND gates, solved exactly even where they share events with the rest of the tree.

Given which events have occurred, the only thing left unknown is their order, and that is
independent of all else. So each gate becomes a function of the events beneath it and of extra
independent variables that choose among the outcomes that the possible orders give.
"""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

import striation._checks as _checks
from striation._checks import Array
from striation.fault_tree._gates import Gate, PriorityAnd
from striation.fault_tree._structure import Circuit, Node, Structure

_MOST_EVENTS = 12
_MOST_STATES = 50_000


class _State(NamedTuple):
    """The events that have occurred, as bits, and the gates that are true or can never be."""

    occurred: int
    true: frozenset[Gate]
    spoiled: frozenset[Gate]


class OrderChain:
    """Priority-AND gates that share events, as a chain of states that each event moves along."""

    def __init__(self, structure: Structure, gates: list[Gate], houses: Mapping[str, bool]) -> None:
        self._structure, self._houses = structure, houses
        self._beneath, events = structure.below(gates)
        self.gates = gates
        self.events = [name for name in events if name not in houses]
        self._states = [self._settle(0, frozenset())]
        numbers, moves = {self._states[0]: 0}, []
        for source, state in enumerate(self._states):
            for event in range(len(self.events)):
                if not state.occurred >> event & 1:
                    after = self._settle(state.occurred | 1 << event, state.spoiled)
                    if numbers.setdefault(after, len(numbers)) == len(self._states):
                        self._states.append(after)
                    moves.append((source, event, numbers[after]))
            _checks.limit("the order of PriorityAnd gates", len(numbers), _MOST_STATES)
        self._moves = np.array(moves, dtype=np.intp).reshape(-1, 3).T
        # Outcomes with the most gates true come first, so that their small chances keep digits.
        self._outcomes: dict[int, dict[frozenset[Gate], list[int]]] = {}
        for state in sorted(self._states, key=lambda state: -len(state.true)):
            outcomes = self._outcomes.setdefault(state.occurred, {})
            outcomes.setdefault(state.true, []).append(numbers[state])
        self.choices = sum(len(outcomes) - 1 for outcomes in self._outcomes.values())

    def _settle(self, occurred: int, spoiled: frozenset[Gate]) -> _State:
        value: dict[Node, bool] = {e: bool(occurred >> i & 1) for i, e in enumerate(self.events)}
        for gate in self._beneath:
            inputs = [
                value[node] if node in value else self._houses[str(node)]
                for node in self._structure.inputs[gate]
            ]
            if isinstance(gate, PriorityAnd) and inputs != sorted(inputs, reverse=True):
                spoiled |= {gate}
            value[gate] = sum(inputs) >= gate._needed and gate not in spoiled
        return _State(occurred, frozenset(gate for gate in self.gates if value[gate]), spoiled)

    def _advance(self, weights: Array, gains: Array) -> Array:
        """Weights of the states after a step in which each event's probability grows evenly.

        A weight leaves out the chance that the other events have not occurred, which is common to
        all the orders of a set. The series for the step ends, as no event occurs twice.
        """
        source, event, target = self._moves
        term, gain = weights, gains[event]
        for power in range(1, np.count_nonzero(gains) + 1):
            term = np.bincount(target, term[source] * gain, len(weights)) / power
            weights = weights + term
        return weights

    def chances(self, history: Array, kept: NDArray[np.intp]) -> Array:
        """The probability of each extra variable (rows) at the steps `kept` of a history.

        `history` has a row of probabilities per event, and `kept` is rising.
        """
        _checks.limit("time, with PriorityAnd gates,", len(self._states) * len(kept))
        start = np.eye(1, len(self._states))[0]
        any_order = self._advance(start, np.ones(len(self.events)))[:, None]
        weights, table, wanted = start, [], set(kept.tolist())
        for step, gains in enumerate(np.diff(history, prepend=0).T):
            weights = self._advance(weights, gains)
            if step in wanted:
                table.append(weights)
        rows = list(self._conditional(np.array(table).T, any_order))
        return np.concatenate(rows) if rows else np.empty((0, len(kept)))

    def _conditional(self, weights: Array, any_order: Array) -> Iterator[Array]:
        """For each set of events, the chance of each outcome given none of those before it."""
        for outcomes in self._outcomes.values():
            if len(outcomes) > 1:
                found, fallback = (
                    np.array([table[states].sum(axis=0) for states in outcomes.values()])
                    for table in (weights, any_order)
                )
                # A set that cannot have occurred still needs an order, for its events' importance.
                found = np.where(found.any(axis=0), found, fallback)
                rest = np.cumsum(found[::-1], axis=0)[::-1]
                yield (found / np.where(rest > 0, rest, 1))[:-1]

    def signal(self, gate: Gate, circuit: Circuit, first: int) -> int:
        """Add one of the gates. The events, then the extra variables, are signals from `first`."""
        leaves, choice = [0] * (1 << len(self.events)), first + len(self.events)
        for occurred, outcomes in self._outcomes.items():
            *earlier, signal = (int(gate in true) for true in outcomes)
            for offset in reversed(range(len(earlier))):
                signal = circuit.choice(choice + offset, earlier[offset], signal)
            leaves[occurred], choice = signal, choice + len(earlier)
        for event in reversed(range(len(self.events))):
            without, with_it = leaves[: 1 << event], leaves[1 << event :]
            pairs = zip(with_it, without, strict=True)
            leaves = [circuit.choice(first + event, yes, no) for yes, no in pairs]
        return leaves[0]


def order_chains(structure: Structure, houses: Mapping[str, bool]) -> list[OrderChain]:
    """The tree's priority-AND gates, in groups that share no event with one another."""
    groups: list[tuple[set[str], list[Gate]]] = []
    for gate in structure.gates:
        if not isinstance(gate, PriorityAnd):
            continue
        events, gates = set(structure.below([gate])[1]) - houses.keys(), list[Gate]([gate])
        for other in [group for group in groups if group[0] & events]:
            groups.remove(other)
            events, gates = events | other[0], other[1] + gates
        if len(events) > _MOST_EVENTS:
            raise ValueError(
                f"gates must have at most {_MOST_EVENTS} events beneath linked PriorityAnd gates, "
                f"got {len(events)}; solve an independent input as a tree of its own and pass its "
                "probability as one event"
            )
        groups.append((events, gates))
    return [OrderChain(structure, gates, houses) for _, gates in groups]
