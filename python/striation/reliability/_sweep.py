"""The probability of failure against a constant of the problem, and the inverse."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

import striation._checks as _checks
import striation._plot as _plot
import striation._sampling as _sampling
import striation._solve as _solve
from striation._checks import Array
from striation._errors import ConvergenceError
from striation._frozen import Result
from striation._run import Run
from striation.reliability._first_order import form, sorm
from striation.reliability._problem import Problem
from striation.reliability._samplers import directional, importance_sampling, monte_carlo, subset

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_SEARCHES = {"form": form, "sorm": sorm}
_SAMPLERS: dict[str, Any] = {
    method.__name__: method for method in (monte_carlo, importance_sampling, directional, subset)
}


class Sweep(Result):
    """Probabilities of failure against one constant. See `sweep`.

    Examples
    --------
    >>> swept = reliability.sweep(reliability.lap_joint(20_000), "cycles", [15_000, 25_000])
    >>> list(swept.to_frame().columns)
    ['form', 'sorm']
    """

    variable: str
    values: Array
    methods: tuple[str, ...]
    seed: int
    _columns: dict[str, Array]

    def to_frame(self) -> pd.DataFrame:
        """A row per value and a column per method. A sampled one also has `_low` and `_high`."""
        return pd.DataFrame(self._columns, index=pd.Index(self.values, name=self.variable))

    def plot(self, ax: Axes | None = None) -> Axes:
        """The methods side by side: lines for FORM and SORM, and points with intervals for the
        rest.
        """
        ax = _plot.axes(ax, self.variable.capitalize(), "Probability of failure")
        for method in self.methods:
            pf = self._columns[method]
            if method in _SEARCHES:
                ax.plot(self.values, pf, label=method.upper())
            else:
                errors = [pf - self._columns[f"{method}_low"], self._columns[f"{method}_high"] - pf]
                ax.errorbar(
                    self.values,
                    pf,
                    errors,
                    fmt="o",
                    ms=4,
                    capsize=3,
                    label=method.replace("_", " "),
                )
        ax.set_yscale("log")
        ax.legend()
        return ax


def _at(problem: Problem, variable: str, value: float) -> Problem:
    _checks.choice(
        "variable",
        variable,
        _checks.instance("problem", problem, Problem, "a reliability.Problem").variables,
    )
    return problem.with_variables(**{variable: value})


def sweep(
    problem: Problem,
    variable: str,
    values: ArrayLike,
    *,
    methods: Sequence[str] = ("form", "sorm"),
    samples: int = 10_000,
    seed: int | None = None,
    progress: bool = True,
) -> Sweep:
    """Solve a problem with one variable, such as the cycles, fixed at each of several values.

    Each search starts from the last design point, and the sampling methods use the same random
    numbers throughout.

    Parameters
    ----------
    methods
        Of "form", "sorm", "monte_carlo", "importance_sampling", "directional" and "subset".

    Examples
    --------
    >>> swept = reliability.sweep(reliability.lap_joint(20_000), "cycles", [15_000, 25_000])
    >>> swept.to_frame().sorm.round(4).tolist()
    [0.0001, 0.0289]
    """
    values, seed = _checks.vector("values", values), _sampling.seed_or_draw(seed)
    listed = (
        [methods]
        if isinstance(methods, str)
        else _checks.instance("methods", methods, Sequence, "a list of names")
    )
    names, rows, start = (
        tuple(_checks.choice("methods", name, [*_SEARCHES, *_SAMPLERS]) for name in listed),
        [],
        None,
    )
    with Run(len(values), "values", progress=progress) as run:
        for value in values:
            fixed, row = _at(problem, variable, value), {}
            for name in names:
                if name in _SEARCHES:
                    found = _SEARCHES[name](fixed, start=start)
                    start, row[name] = found.design_point, found.pf
                else:
                    sampled = _SAMPLERS[name](fixed, samples, seed, progress=False)
                    row |= {
                        name: sampled.pf,
                        f"{name}_low": sampled.interval[0],
                        f"{name}_high": sampled.interval[1],
                    }
            rows.append(row)
            run.advance(1)
    return Sweep(
        variable=variable,
        values=values,
        methods=names,
        seed=seed,
        _columns={name: np.array([row[name] for row in rows]) for name in rows[0]},
    )


def invert(
    problem: Problem,
    variable: str,
    probability: float,
    *,
    between: tuple[float, float],
    method: str = "sorm",
) -> float:
    """The value of a constant, such as the life, at which the probability of failure is a target.

    Parameters
    ----------
    between
        Two values whose probabilities lie on either side of the target.
    method
        "form" or "sorm".

    Examples
    --------
    >>> problem = reliability.lap_joint(20_000)
    >>> round(reliability.invert(problem, "cycles", 1e-4, between=(12_000, 30_000)), -2)
    15500.0
    """
    solve, target = (
        _SEARCHES[_checks.choice("method", method, _SEARCHES)],
        _checks.number("probability", probability, above=0, below=1),
    )
    ends, start = _checks.vector("between", between, min_length=2, increasing=True)[[0, -1]], None

    def excess(value: Array) -> Array:
        nonlocal start
        found = solve(_at(problem, variable, float(value)), start=start)
        start = found.design_point
        return np.asarray(found.pf - target)

    low, high = map(excess, ends)
    if (low > 0) == (high > 0):
        raise ConvergenceError(
            f"between must enclose the probability {target:g}, but its ends give "
            f"{low + target:.3g} and {high + target:.3g}"
        )
    return float(
        _solve.bisect(lambda value: excess(value) * np.sign(high - low), ends[0], ends[1], steps=32)
    )
