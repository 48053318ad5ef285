"""Random variables as functions of independent standard normal ones, by Nataf's model."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import numpy as np

import striation._checks as _checks
import striation._solve as _solve
from striation._checks import Array
from striation._distributions import Constant, Distribution, Normal, as_distribution
from striation._frozen import Frozen

MAX_VARIABLES = 1000
_NODES, _WEIGHTS = np.polynomial.hermite_e.hermegauss(48)
_WEIGHTS = _WEIGHTS / _WEIGHTS.sum()


def _normal_correlation(
    pair: tuple[str, str], first: Distribution, second: Distribution, wanted: float
) -> float:
    """The correlation of the normal scores that gives the variables themselves the one wanted."""
    if wanted == 0 or (isinstance(first, Normal) and isinstance(second, Normal)):
        return wanted
    x, y = first._at_score(_NODES), second._at_score(_NODES)
    if not np.isfinite([x, y]).all():
        raise ValueError(f"correlation of {pair} needs variables of finite variance")
    x, y, mean = x - _WEIGHTS @ x, y - _WEIGHTS @ y, _WEIGHTS @ y
    weights = _WEIGHTS * x / np.sqrt((_WEIGHTS @ x**2) * (_WEIGHTS @ y**2))

    def pearson(rho: Array | float) -> Array:
        scores = rho * _NODES[:, None] + np.sqrt(1 - rho**2) * _NODES
        return np.asarray(weights @ (second._at_score(scores) - mean) @ _WEIGHTS)

    least, most = pearson(-1.0), pearson(1.0)
    if not least < wanted < most:
        raise ValueError(
            f"correlation of {pair} is impossible: these distributions allow {least:.3f} to "
            f"{most:.3f}, got {wanted}"
        )
    return float(_solve.bisect(lambda rho: pearson(rho) - wanted, -1, 1, steps=40))


class Space(Frozen):
    """`names` are the random variables, in the order of the axes."""

    variables: dict[str, Distribution]
    correlation: dict[tuple[str, str], float]
    names: list[str]
    #: The Cholesky factor of the scores' correlation, or None if there is none.
    factor: Array | None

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
        if not names:
            raise ValueError("variables must include at least one with scatter")
        matrix, pairs = np.eye(len(names)), dict[tuple[str, str], float]()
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
            i, j = map(names.index, pair)
            matrix[i, j] = matrix[j, i] = _normal_correlation(
                pair, given[pair[0]], given[pair[1]], pairs[pair]
            )
        try:
            factor = np.linalg.cholesky(matrix) if any(pairs.values()) else None
        except np.linalg.LinAlgError:
            raise ValueError(
                "correlation is impossible: its matrix is not positive definite"
            ) from None
        super().__init__(variables=given, correlation=pairs)
        self._set(names=names, factor=factor)

    def values(self, u: Array) -> dict[str, Array]:
        """Every variable at the points `u`, which have a row each."""
        scores = list(u.T)
        if self.factor is not None:
            # Term by term, so that a point's value does not depend on the size of its batch.
            scores = [sum(row[j] * scores[j] for j in np.flatnonzero(row)) for row in self.factor]
        by_name = dict(zip(self.names, scores, strict=True))
        return {
            name: variable._at_score(by_name.get(name, u[:, 0]))
            for name, variable in self.variables.items()
        }

    def point(self, values: Mapping[str, float]) -> Array:
        """The inverse of `values`, for one point."""
        scores = np.array(
            [
                self.variables[name]._score(np.asarray(values[name], dtype=float))
                for name in self.names
            ]
        ).clip(-37, 37)
        return scores if self.factor is None else np.asarray(np.linalg.solve(self.factor, scores))
