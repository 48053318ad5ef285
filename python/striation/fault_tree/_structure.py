"""The gates of a tree as a checked graph, and as the core takes them."""

from collections.abc import Collection, Iterable, Mapping
from typing import NamedTuple

import striation._checks as _checks
from striation import _core
from striation.fault_tree._gates import Gate, PriorityAnd

#: An event, by name, or a gate.
Node = str | Gate

_MOST_EVENTS = 100_000


class NumberedGate(NamedTuple):
    needed: int
    ordered: bool
    inputs: list[_core.fault_tree.Input]


class Structure:
    """The graph beneath the top event.

    `gates` has each gate after its inputs. `events` is in the order met going down from the top,
    which keeps related events together and so the decision diagram small.
    """

    def __init__(self, gates: Mapping[str, Gate], events: Collection[str], top: str | None) -> None:
        self._named, self._known = gates, events
        for name in gates:
            if name in events:
                raise ValueError(f"gates and events must not share a name, got {name!r} in both")
        self.inputs: dict[Gate, list[Node]] = {}
        self._below(gates.values())  # for cycles and unknown names, even away from the top
        self.top = self._find_top() if top is None else _checks.choice("top", top, gates)
        self.gates, self.events = self._below([gates[self.top]])
        _checks.limit("events", len(self.events), _MOST_EVENTS)

    def _find_top(self) -> str:
        used = {node for inputs in self.inputs.values() for node in inputs}
        tops = [name for name, gate in self._named.items() if gate not in used]
        if len(tops) != 1:
            raise ValueError(f"top must be given, since no gate uses any of {tops}")
        return tops[0]

    def _resolve(self, item: Node) -> Node:
        if isinstance(item, Gate) or item in self._known:
            return item
        if item not in self._named:
            raise ValueError(f"gates uses {item!r}, which is neither a gate nor one of the events")
        return self._named[item]

    def _below(self, roots: Iterable[Gate]) -> tuple[list[Gate], list[str]]:
        """The gates and events at and under `roots`. It keeps its own stack, for deep trees."""
        done: dict[Gate, None] = {}
        path: dict[Gate, None] = {}
        events: dict[str, None] = {}
        stack = [(root, False) for root in roots]
        while stack:
            gate, leaving = stack.pop()
            if leaving:
                done[gate] = path.pop(gate)
            elif gate in path:
                raise ValueError(f"gates must not form a cycle, got {self._loop(list(path), gate)}")
            elif gate not in done:
                path[gate] = None
                inputs = self.inputs[gate] = [self._resolve(item) for item in gate.inputs]
                events.update({node: None for node in inputs if isinstance(node, str)})
                stack.append((gate, True))
                stack.extend((node, False) for node in inputs[::-1] if isinstance(node, Gate))
        return list(done), list(events)

    def _loop(self, path: list[Gate], gate: Gate) -> str:
        names = {value: name for name, value in self._named.items()}
        loop = [names[member] for member in path[path.index(gate) :] if member in names]
        return " -> ".join([*loop, loop[0]])

    def numbered(self, events: list[str], houses: Mapping[str, bool]) -> list[NumberedGate]:
        """The gates as the core takes them, over `events` and the house events."""
        kind = _core.fault_tree.Input
        inputs: dict[Node, _core.fault_tree.Input] = {k: kind.house(on) for k, on in houses.items()}
        inputs.update({name: kind.event(i) for i, name in enumerate(events)})
        inputs.update({gate: kind.gate(i) for i, gate in enumerate(self.gates)})
        return [
            NumberedGate(
                gate._needed,
                isinstance(gate, PriorityAnd),
                [inputs[node] for node in self.inputs[gate]],
            )
            for gate in self.gates
        ]
