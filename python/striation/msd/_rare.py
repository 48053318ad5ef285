"""The probability of a rare, early failure, by subset simulation (Au and Beck, 2001).

A trial is a function of its standard normal numbers. Each level keeps the shortest-lived tenth of a
population, and regrows it by Markov chains that stay that short-lived. Several populations run
independently, so their spread gives an interval that holds however correlated the chains are.
"""

from __future__ import annotations

import math
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from striation import _checks, _plot, _sampling
from striation._checks import Array
from striation._distributions import normal_cdf, normal_ppf
from striation._errors import ConvergenceError
from striation._frozen import Result
from striation._run import Run
from striation._sampling import Estimate
from striation.msd._trials import Study, Trials

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_POPULATIONS = 25
_CHAIN = 10
_MOST_LEVELS = 20
#: The random streams here are apart from those of the simulation.
_PURPOSE = 1 << 32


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
    starts, rows = np.cumsum([0, *study.widths()]), z.reshape(-1, z.shape[-1])
    lives = np.empty(len(rows))
    for batch in study.batches(len(rows)):
        part = rows[batch.start : batch.stop]
        source = [np.ascontiguousarray(numbers) for numbers in np.split(part, starts[1:-1], axis=1)]
        trials = Trials(study, lambda _, purpose, source=source: source[purpose], run)  # type: ignore[misc]
        lives[batch.start : batch.stop] = trials.finish().life
    return lives.reshape(z.shape[:-1])


def estimate(
    study: Study,
    life: float,
    trials: int,
    seed: int,
    confidence: float,
    threads: int | None,
    progress: bool,
) -> RareFailure:
    life, level = _checks.number("life", life, at_least=0), _sampling.confidence_level(confidence)
    chains = _checks.integer("trials", trials, at_least=10 * _POPULATIONS * _CHAIN) // (
        _POPULATIONS * _CHAIN
    )
    width = sum(study.widths())
    _checks.limit("trials", trials * width, _checks.MAX_ELEMENTS // 2)

    def normals(per_population: int, purpose: int) -> Array:
        drawn = _sampling.standard_normals(
            seed, range(_POPULATIONS * per_population), width, _PURPOSE + purpose
        )
        return drawn.reshape(_POPULATIONS, per_population, width)

    with Run(None, "trials", threads=threads, progress=progress) as run:
        z = normals(chains * _CHAIN, 0)
        lives = _lives(study, z, run)
        weights, grown, spread = np.ones(_POPULATIONS), lives.size, 0.5
        levels: list[tuple[float, float]] = []
        # One bound serves all the populations, which keeps small ones from biasing the estimate.
        while (bound := np.quantile(lives, 1 / _CHAIN, method="lower")) > life:
            if bound == lives.max():
                bound = lives.max(where=lives < bound, initial=-1.0)
            kept = lives <= max(bound, life)
            if len(levels) == _MOST_LEVELS or not kept.any():
                raise ConvergenceError(
                    f"life: no trial fails by {life:g}; the shortest life found is "
                    f"{lives.min():g}, at a probability of about {weights.mean():.0e}"
                )
            if bound <= life:
                break
            weights = weights * kept.mean(axis=1)
            levels.append((bound, weights.mean()))
            # Seeds are spread evenly over those kept. A population with none has weight 0.
            order, counts = (
                np.argsort(~kept, axis=1, kind="stable"),
                kept.sum(axis=1, keepdims=True),
            )
            offset = normal_cdf(normals(1, len(levels) * _CHAIN)[..., 0])
            picked = np.take_along_axis(
                order,
                ((np.arange(chains) + offset) * counts / chains)
                .astype(int)
                .clip(max=np.maximum(counts - 1, 0)),
                axis=1,
            )
            states = [
                (
                    np.take_along_axis(z, picked[..., None], axis=1),
                    np.take_along_axis(lives, picked, axis=1),
                )
            ]
            for step in range(1, _CHAIN):
                now, now_lives = states[-1]
                moved = math.sqrt(1 - spread**2) * now + spread * normals(
                    chains, len(levels) * _CHAIN + step
                )
                moved_lives = _lives(study, moved, run)
                stays, grown = moved_lives <= bound, grown + moved_lives.size
                states.append(
                    (
                        np.where(stays[..., None], moved, now),
                        np.where(stays, moved_lives, now_lives),
                    )
                )
                spread = min(1.0, spread * math.exp(stays.mean() - 0.4))
            z, lives = (np.concatenate(parts, axis=1) for parts in zip(*states, strict=True))

    estimates = weights * (lives <= life).mean(axis=1)
    value = float(estimates.mean())
    cov = float(estimates.std(ddof=1)) / (value * math.sqrt(_POPULATIONS))
    # Student's quantile, by the first terms of its expansion about the normal one.
    score = float(normal_ppf((1 + level) / 2))
    reach = math.exp(cov * (score + (score**3 + score) / (4 * (_POPULATIONS - 1))))
    probability = Estimate(value, value / reach, min(1.0, value * reach))
    if not levels:
        probability = _sampling.proportion(int((lives <= life).sum()), lives.size, level)
    return RareFailure(
        life=life,
        probability=probability,
        cov=cov,
        trials=grown,
        seed=seed,
        unit=study.unit,
        _levels=np.array([*levels, (life, value)]),
    )
