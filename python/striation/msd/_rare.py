"""The probability of a rare, early failure, by subset simulation over the numbers of a trial."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

import striation._checks as _checks
import striation._plot as _plot
import striation._sampling as _sampling
from striation import _core
from striation._checks import Array
from striation._distributions import Normal
from striation._errors import ConvergenceError
from striation._frozen import Result
from striation._run import Run
from striation._sampling import Estimate
from striation.msd._trials import Study, Trials
from striation.reliability._problem import Parts, Posed
from striation.reliability._sampled import Effort

if TYPE_CHECKING:
    from matplotlib.axes import Axes


class RareFailure(Result):
    """The probability of failure by a given life. See `Simulation.rare_failure`.

    Attributes
    ----------
    probability : Estimate
        With its confidence interval.
    cov
        The coefficient of variation of the estimate.
    trials
        How many panels were grown in all.

    Examples
    --------
    >>> result = sn.validation.lap_joint(trials=100, seed=1)
    >>> 1e-6 < result.rare_failure(52_000, trials=5000).probability.value < 1e-4
    True
    """

    life: float
    probability: Estimate
    cov: float
    trials: int
    seed: int
    unit: str
    #: The life that bounded each level, and the probability below it.
    _levels: Array

    def to_frame(self) -> pd.DataFrame:
        """The probability of failure at the life that bounded each level, ending with the one asked
        for.
        """
        return pd.DataFrame(self._levels, columns=["life", "probability"], copy=True).rename_axis(
            "level"
        )

    def plot(self, ax: Axes | None = None) -> Axes:
        """The lower tail of life, with the estimate and its interval."""
        ax = _plot.axes(ax, self.unit.capitalize(), "Probability of failure")
        value, low, high = self.probability
        ax.semilogy(*self._levels.T, ".-")
        ax.errorbar(self.life, value, [[value - low], [high - value]], fmt="o", capsize=3)
        return ax


def _lives(study: Study, z: Array, run: Run) -> Array:
    """The lives of trials with a row of numbers each."""
    splits, lives = np.cumsum(study.widths())[:-1], []
    for batch in study.batches(len(z)):
        parts = [
            np.ascontiguousarray(part)
            for part in np.split(z[batch.start : batch.stop], splits, axis=1)
        ]
        lives.append(Trials(study, partial(_given, parts), run).finish().life)
    return np.concatenate(lives)


def _given(parts: list[Array], _: int, purpose: int) -> Array:
    return parts[purpose]


def estimate(
    study: Study,
    life: float,
    trials: int,
    seed: int,
    confidence: float,
    threads: int | None,
    progress: bool,
) -> RareFailure:
    life, level, width = (
        _checks.number("life", life, at_least=0),
        _sampling.confidence_level(confidence),
        sum(study.widths()),
    )
    trials = _checks.integer(
        "trials", trials, at_least=100, at_most=_checks.MAX_ELEMENTS // (2 * width)
    )

    def margin(z: Array, _: bool) -> Array:
        return np.asarray(_lives(study, z.T, run) - np.nextafter(life, np.inf))

    posed = Posed(_core.reliability.Space([("z", Normal(0, 1))] * width, []), Parts(margin))
    with Run(None, "trials", threads=threads, progress=progress) as run:
        try:
            found = _core.reliability.subset(posed, Effort(trials, seed, level))
        except ConvergenceError as error:
            raise ConvergenceError(f"by a life of {life:g}, {error}") from None
    return RareFailure(
        life=life,
        probability=Estimate(found.pf, *found.interval),
        cov=found.cov,
        trials=found.calls,
        seed=seed,
        unit=study.unit,
        _levels=np.add(found.course, [life, 0]),
    )
