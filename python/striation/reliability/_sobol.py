"""Sobol's indices of a limit state."""

import pandas as pd

import striation._checks as _checks
from striation import _core
from striation._run import Run
from striation.reliability._problem import Problem, checked
from striation.reliability._sampled import effort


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
    names = checked(problem)._space.names
    asked = effort(
        samples, seed, confidence, least=10, most=_checks.MAX_ELEMENTS // (4 * len(names))
    )
    with Run(asked.samples * (len(names) + 2), "samples", progress=progress) as run:
        rows = _core.reliability.sobol(problem._posed(run), asked)
    table = pd.DataFrame(rows, index=pd.Index(names, name="variable"))
    table.attrs["seed"] = asked.seed
    return table
