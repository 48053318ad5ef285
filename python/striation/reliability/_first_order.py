"""FORM and SORM."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

import striation._checks as _checks
import striation._plot as _plot
from striation._checks import Array
from striation._distributions import (
    Distribution,
    as_distribution,
    normal_cdf,
    normal_ln_cdf,
    normal_ppf,
)
from striation._distributions.base import FromSciPy
from striation._errors import ConvergenceError, warn_validity
from striation._frozen import Result
from striation.reliability._points import STEP, Point, linearised_system, search
from striation.reliability._problem import Limit, Problem, System
from striation.reliability._space import Space

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_RIVAL = (
    "the limit state has another design point about as near, so this probability is too low; see "
    "design_points, or use a sampling method"
)


def _nudged(distribution: Distribution) -> Iterator[tuple[str, float, float, list[Distribution]]]:
    """Each parameter's name, value and step, and the distribution a step below and above."""
    scipy = distribution.frozen if isinstance(distribution, FromSciPy) else None
    given: dict[str, Any] = distribution._arguments
    if scipy is not None:
        names = [*(scipy.dist.shapes or "").replace(",", " ").split(), "loc", "scale"]
        given = dict(zip(names, scipy.args, strict=False)) | scipy.kwds
    for name, value in given.items():
        if isinstance(value, int | float) and name != "base" and np.isfinite(value):
            step = 1e-6 * (abs(value) or float(np.ptp(distribution.ppf([0.25, 0.75]))))
            changes = [given | {name: value + sign * step} for sign in (-1, 1)]
            yield (
                name,
                value,
                step,
                [
                    distribution._replace(**new)
                    if scipy is None
                    else as_distribution(name, scipy.dist(**new))
                    for new in changes
                ],
            )


class FormResult(Result):
    """A design point and the first-order probability. See `form`.

    Attributes
    ----------
    beta, pf
        β is negative where the median point already fails, and pf = Φ(−β).
    calls
        The number of points at which g was evaluated.

    Examples
    --------
    >>> result = reliability.form(reliability.lap_joint(20_000))
    >>> round(float(result.importance.sum()), 6), round(result.pf, 4)
    (1.0, 0.0038)
    """

    beta: float
    pf: float
    calls: int
    _space: Space
    _point: Point

    @property
    def design_point(self) -> pd.Series:
        """The most likely point of failure, by variable."""
        values = self._space.values(self._point.u[None])
        return pd.Series(
            {name: float(value[0]) for name, value in values.items()}, name="design_point"
        )

    def _normal(self) -> Array:
        """The unit normal towards failure against the variables' own scores."""
        factor, alpha = self._space.factor, self._point.alpha
        normal = alpha if factor is None else np.linalg.solve(factor.T, alpha)
        return np.asarray(normal / np.linalg.norm(normal))

    @property
    def importance(self) -> pd.Series:
        """Each random variable's share, which sums to 1.

        It is α² for independent variables. Under correlation it is Der Kiureghian's γ², which does
        not depend on their order and is 0 for one that g does not use.
        """
        return pd.Series(self._normal() ** 2, index=self._space.names, name="importance")

    def sensitivities(self) -> pd.DataFrame:
        """The derivatives of the first-order β and pf with respect to each distribution's
        parameters.
        """
        space, values, rows = (
            self._space,
            {str(name): value for name, value in self.design_point.items()},
            {},
        )
        for variable in space.names:
            for name, value, step, nudged in _nudged(space.variables[variable]):
                low, high = (
                    Space(space.variables | {variable: new}, space.correlation).point(values)
                    for new in nudged
                )
                rows[variable, name] = value, self._point.alpha @ (high - low) / (2 * step)
        index = pd.MultiIndex.from_tuples(list(rows), names=["variable", "parameter"])
        frame = pd.DataFrame(list(rows.values()), index=index, columns=["value", "beta"])
        return frame.assign(
            pf=-frame.beta * np.exp(-0.5 * self._point.beta**2) / np.sqrt(2 * np.pi)
        )

    def to_frame(self) -> pd.DataFrame:
        """A row per random variable: its design value, importance, and whether it is a load or a
        resistance.
        """
        role = np.select(
            [self._normal() > 1e-9, self._normal() < -1e-9], ["load", "resistance"], "unused"
        )
        return pd.concat([self.design_point[self._space.names], self.importance], axis=1).assign(
            role=role
        )

    def plot(self, ax: Axes | None = None) -> Axes:
        """The importance of each variable."""
        ax, shares = _plot.axes(ax, "Importance", ""), self.importance.sort_values()
        ax.barh(shares.index, shares.to_numpy())
        return ax


class SormResult(FormResult):
    """The second-order probability. See `sorm`.

    Attributes
    ----------
    pf, breitung, hohenbichler, tvedt
        `pf` is Breitung's. One of the other two that the curvature is too strong for is NaN, with a
        warning.
    beta
        That of the design point, as in FORM.
    curvatures
        Positive where the failure region is smaller than FORM's half space.

    Examples
    --------
    >>> result = reliability.sorm(reliability.lap_joint(20_000))
    >>> round(result.pf, 4), len(result.curvatures)
    (0.003, 4)
    """

    breitung: float
    hohenbichler: float
    tvedt: float
    curvatures: Array


def _result(limit: Limit, point: Point) -> FormResult:
    return FormResult(
        beta=point.beta,
        pf=float(normal_cdf(-point.beta)),
        calls=limit.calls,
        _space=limit.space,
        _point=point,
    )


def form(
    problem: Problem, *, start: Mapping[str, float] | pd.Series | None = None, step: float = STEP
) -> FormResult:
    """The first-order reliability method.

    It raises `ConvergenceError` where there is no design point. For a `System`, `pf` and `beta` are
    the system's and the design point is its most likely one.

    Parameters
    ----------
    start
        Values to search from, such as an earlier design point. The default is the medians.
    step
        For finite differences, in standard deviations. Raise it for a noisy limit state.

    Examples
    --------
    >>> round(reliability.form(reliability.lap_joint(20_000)).beta, 2)
    2.67
    """
    limit = Limit(problem)
    if isinstance(problem, System):
        points, pf = linearised_system(problem, limit, step)
        return _result(limit, points[0])._replace(beta=-float(normal_ppf(pf)), pf=pf)
    point = search(limit, start, step)[0]
    if point.has_rival:
        warn_validity(_RIVAL)
    return _result(limit, point)


def design_points(problem: Problem, *, starts: int = 12, step: float = STEP) -> list[FormResult]:
    """The distinct design points that searches from many starts find, the most likely first.

    Examples
    --------
    >>> both_ways = reliability.Problem(lambda x: (3 - x) * (4 + x), {"x": sn.Normal(0, 1)})
    >>> [round(point.beta, 3) for point in reliability.design_points(both_ways)]
    [3.0, 4.0]
    """
    limit = Limit(problem)
    return [
        _result(limit, point)
        for point in search(limit, None, step, _checks.integer("starts", starts, at_most=1000))
    ]


def _second_order(beta: float, curvatures: Array) -> Array:
    """Breitung's, Hohenbichler's and Tvedt's probabilities for β ≥ 0, and NaN where one fails."""
    tail = float(normal_cdf(-beta))
    mills = float(np.exp(-0.5 * beta**2 - normal_ln_cdf(-beta))) / np.sqrt(2 * np.pi)

    def factor(at: complex) -> float:
        terms = 1 + at * curvatures.astype(complex)
        return float(np.prod(terms**-0.5).real) if (terms.real > 0.01).all() else np.nan

    first, excess = factor(beta), tail * (beta - mills)
    tvedt = tail * first + excess * (
        first - factor(beta + 1) + (beta + 1) * (first - factor(beta + 1j))
    )
    found = np.array([tail * first, tail * factor(mills), tvedt])
    return np.where((found >= 0) & (found <= 1), found, np.nan)


def sorm(
    problem: Problem, *, start: Mapping[str, float] | pd.Series | None = None, step: float = STEP
) -> SormResult:
    """The second-order reliability method, by the formulas of Breitung, Hohenbichler and Tvedt.

    The arguments are those of `form`. It raises `ConvergenceError` where the curvature is too
    strong for Breitung's formula.

    Examples
    --------
    >>> round(reliability.sorm(reliability.lap_joint(30_000)).pf, 4)
    0.1125
    """
    limit = Limit(problem)
    if isinstance(problem, System):
        raise TypeError(
            "problem must be one limit state for sorm; a System takes form or a sampling method"
        )
    _checks.limit("the Hessian of problem", limit.dimension**3, 30_000_000)
    point = search(limit, start, step, curvatures=True)[0]
    if point.curvatures is None:
        raise ConvergenceError(
            "the limit state is infinite beside its design point, so it has no curvature"
        )
    # Where the median fails, the formulas hold for the safe region.
    found = (
        _second_order(point.beta, point.curvatures)
        if point.beta >= 0
        else 1 - _second_order(-point.beta, -point.curvatures)
    )
    named = dict(zip(("breitung", "hohenbichler", "tvedt"), found.tolist(), strict=True))
    lost = [name.capitalize() for name, value in named.items() if np.isnan(value)]
    strong = (
        f"the curvature is too strong for the formula of {' and of '.join(lost)}; use a sampling "
        "method"
    )
    if np.isnan(found[0]):
        raise ConvergenceError(strong)
    if lost or point.has_rival:
        warn_validity("; ".join([strong] * bool(lost) + [_RIVAL] * point.has_rival))
    return SormResult(
        **_result(limit, point)._arguments | {"pf": named["breitung"]},
        **named,
        curvatures=point.curvatures,
    )
