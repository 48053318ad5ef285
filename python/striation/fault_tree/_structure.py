"""The gates of a tree as a checked graph, and as the core takes them."""

from collections.abc import Collection, Iterable, Mapping

import striation._checks as _checks
from striation.fault_tree._gates import Gate

#: An event, by name, or a gate.
Node = str | Gate

_MOST_EVENTS = 100_000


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
        self.below(gates.values())  # for cycles and unknown names, even away from the top
        self.top = self._find_top() if top is None else _checks.choice("top", top, gates)
        self.gates, self.events = self.below([gates[self.top]])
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

    def below(self, roots: Iterable[Gate]) -> tuple[list[Gate], list[str]]:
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


class Circuit:
    """Numbered signals for the core: false, true, the variables, and then the gates."""

    def __init__(self, variables: int) -> None:
        self.variables = variables
        self.gates: list[tuple[int, list[int]]] = []

    def at_least(self, k: int, inputs: list[int]) -> int:
        self.gates.append((k, inputs))
        return 1 + self.variables + len(self.gates)

    def choice(self, test: int, yes: int, no: int) -> int:
        return yes if yes == no else self.at_least(0, [test, yes, no])
