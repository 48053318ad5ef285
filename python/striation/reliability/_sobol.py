"""Sobol's indices of a limit state."""

import numpy as np
import pandas as pd

import striation._checks as _checks
import striation._sampling as _sampling
from striation._checks import Array
from striation._distributions import normal_ppf
from striation._run import Run
from striation.reliability._problem import Limit, Problem
from striation.reliability._samplers import checked_run


def sobol(
    problem: Problem,
    samples: int = 10_000,
    seed: int | None = None,
    *,
    confidence: float = 0.95,
    progress: bool = True,
) -> pd.DataFrame:
    """Each variable's share of the variance of g: alone (`first`), and with its interactions
    (`total`).

    The estimators are Saltelli's and Jansen's, at `samples` × (variables + 2) calls. The variables
    must be independent and g finite. Each index has `_low` and `_high` ends, and the seed is in
    `attrs`.

    Examples
    --------
    >>> unit = sn.Normal(0, 1)
    >>> problem = reliability.Problem(lambda x, y: x + 2 * y, {"x": unit, "y": unit})
    >>> reliability.sobol(problem, seed=1)["total"].round(1).tolist()
    [0.2, 0.8]
    """
    limit = Limit(problem)
    samples, seed, confidence = checked_run(
        samples, seed, confidence, least=10, most=_checks.MAX_ELEMENTS // (4 * limit.dimension)
    )
    if limit.space.factor is not None:
        raise ValueError(
            "correlation must be absent for Sobol's indices; see FormResult.importance"
        )
    a, b = (
        _sampling.standard_normals(seed, range(samples), limit.dimension, purpose)
        for purpose in (0, 1)
    )
    score, rows = float(normal_ppf((1 + confidence) / 2)), []

    def finite(u: Array) -> Array:
        g = limit(u)
        _checks.require("g", g, np.isfinite(g), "finite for Sobol's indices")
        return g

    with Run(samples * (limit.dimension + 2), "samples", progress=progress) as limit.run:
        raw = np.array([finite(a), finite(b)])
        scale = np.ptp(raw)
        _checks.require("g", raw[0][:1], scale > 0, "other than constant")
        at_a, at_b = (raw - np.mean(raw)) / scale
        variance = (at_a**2 + at_b**2) / 2
        for axis in range(limit.dimension):
            change = (finite(np.where(np.arange(limit.dimension) == axis, b, a)) - raw[0]) / scale
            row: list[float] = []
            for terms in (at_b * change, change**2 / 2):
                index = terms.mean() / variance.mean()
                reach = (
                    score * (terms - index * variance).std() / (variance.mean() * np.sqrt(samples))
                )
                row += [index, index - reach, index + reach]
            rows.append(row)
    columns = [f"{name}{end}" for name in ("first", "total") for end in ("", "_low", "_high")]
    table = pd.DataFrame(rows, index=pd.Index(limit.space.names, name="variable"), columns=columns)
    table.attrs["seed"] = seed
    return table
