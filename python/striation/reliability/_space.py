"""Random variables as functions of independent standard normal ones, by Nataf's model."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import numpy as np

import striation._checks as _checks
from striation import _core
from striation._checks import Array
from striation._distributions import Constant, Distribution, as_distribution
from striation._frozen import Frozen

MAX_VARIABLES = 1000


class Space(Frozen):
    """`names` are the random variables, in the order of the axes."""

    variables: dict[str, Distribution]
    correlation: dict[tuple[str, str], float]
    names: list[str]
    native: _core.reliability.Space

    def __init__(
        self, variables: Mapping[str, Any], correlation: Mapping[tuple[str, str], float] | None
    ) -> None:
        named = _checks.instance(
            "variables", variables, Mapping, "a dict of names and distributions"
        )
        _checks.limit("variables", len(named), MAX_VARIABLES)
        given = {
            _checks.instance("a name in variables", name, str): as_distribution(
                f"variables[{name!r}]", value
            )
            for name, value in named.items()
        }
        names = [name for name, value in given.items() if not isinstance(value, Constant)]
        pairs: dict[tuple[str, str], float] = {}
        for pair, value in _checks.instance(
            "correlation",
            {} if correlation is None else correlation,
            Mapping,
            "a dict of pairs of names",
        ).items():
            if (
                not isinstance(pair, tuple)
                or len(pair) != 2
                or pair[0] == pair[1]
                or not set(pair) <= set(names)
            ):
                raise ValueError(
                    f"correlation must be between two different random variables, of {names}, got "
                    f"{pair!r}"
                )
            pairs[pair] = _checks.number(f"correlation of {pair}", value, above=-1, below=1)
            if pairs.get((pair[1], pair[0]), value) != value:
                raise ValueError(f"correlation of {pair} is given twice, with different values")
        native = _core.reliability.Space(list(given.items()), list(pairs.items()))
        super().__init__(variables=given, correlation=pairs)
        self._set(names=names, native=native)

    def start(self, start: Any) -> Array | None:
        """The point with the given values, and the medians of the other variables."""
        if start is None:
            return None
        given: Mapping[str, float] = _checks.instance(
            "start",
            start.to_dict() if hasattr(start, "to_dict") else start,
            Mapping,
            "a dict of values",
        )
        for name in given:
            _checks.choice("a name in start", name, self.variables)
        values = [
            _checks.number(f"start[{name!r}]", given.get(name, variable.median()))
            for name, variable in self.variables.items()
        ]
        return self.native.point(np.array(values))
