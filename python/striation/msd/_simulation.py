"""The result of a simulation."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray

import striation._checks as _checks
import striation._sampling as _sampling
from striation._checks import Array
from striation._frozen import Result
from striation._run import Run
from striation._sampling import Estimate
from striation.msd import _exact_check, _plots, _rare, _strength
from striation.msd._engine import CAUSES
from striation.msd._grow import RowGrowth
from striation.msd._trials import Study, Trials, streams
from striation.msd._wfd import WFDLimits

if TYPE_CHECKING:
    from matplotlib.axes import Axes


def _each(values: Array, estimate: Callable[[float], Estimate]) -> Estimate:
    _checks.limit("an estimate at each value", values.size, 100_000)
    table = np.array([estimate(value) for value in values.flat]).reshape(-1, 3)
    return Estimate(*(_checks.unwrap(column.reshape(values.shape)) for column in table.T))


class Simulation(Result):
    """The trials of `simulate`, and what follows from them.

    Attributes
    ----------
    trials, seed
        The number of trials, and the seed that repeats them.
    life : ndarray
        Each trial's life, with the inspections if there are any.

    Examples
    --------
    >>> result = sn.validation.lap_joint(trials=1000, seed=1)
    >>> list(result.to_frame().columns)
    ['initiation', 'propagation', 'life', 'first_link_up', 'cause', 'first_hole', 'first_side']
    """

    trials: int
    seed: int
    _study: Study
    _initiation: Array
    _life: Array
    _first_link_up: Array
    _cause: NDArray[np.uint8]
    _first_site: NDArray[np.int16]
    #: These two are there only with inspections.
    _life_uninspected: Array
    _repairs: NDArray[np.int32]

    @property
    def life(self) -> Array:
        """Each trial's life, with the inspections if there are any."""
        return self._life

    def _lives(self, inspected: bool) -> Array:
        """The lives, in the order of the trials."""
        use_life = _checks.flag("inspected", inspected) or not self._study.inspections
        return self._life if use_life else self._life_uninspected

    def _summary(self) -> dict[str, object]:
        study = self._study
        counts = np.bincount(self._cause, minlength=len(CAUSES))
        causes = (f"{name} {count:,}" for name, count in zip(CAUSES, counts, strict=True) if count)
        summary: dict[str, object] = {
            "trials": f"{self.trials:,} (seed {self.seed})",
            "ended by": ", ".join(causes),
        }
        summary |= self.wfd()._summary()
        if study.inspections:
            last = study.inspections[-1].at
            for words, inspected in (("with", True), ("without", False)):
                label = f"failed by {last:,.0f}, {words} inspections"
                summary[label] = self.failure_probability(last, inspected=inspected)
        return summary

    def to_frame(self) -> pd.DataFrame:
        """A row per trial.

        The columns are `initiation` (when the first crack started), `propagation`, `life` (their
        sum), `first_link_up` (the life, if the panel failed before any ligament linked up) and
        `cause` (see `RowGrowth`). Damage that initiates adds `first_hole`, counted from 0, and
        `first_side`. Inspections add `life_uninspected` and `repairs`, the number of sites
        repaired.
        """
        started = np.isfinite(self._initiation)
        columns: dict[str, Any] = {
            "initiation": self._initiation,
            "propagation": self._life - np.where(started, self._initiation, 0),
            "life": self._life,
            "first_link_up": self._first_link_up,
            "cause": pd.Categorical.from_codes(
                self._cause, pd.Index(CAUSES)
            ).remove_unused_categories(),
        }
        if self._study.lives is not None:
            site = self._first_site
            columns["first_hole"] = pd.arrays.IntegerArray(site // 2, site < 0)
            columns["first_side"] = pd.Categorical.from_codes(
                np.where(site < 0, -1, site % 2), pd.Index(["left", "right"])
            )
        if self._study.inspections:
            columns |= {"life_uninspected": self._life_uninspected, "repairs": self._repairs}
        return pd.DataFrame(columns, index=pd.RangeIndex(self.trials, name="trial"))

    def wfd(
        self,
        *,
        isp_factor: float = 3,
        smp_factor: float = 2,
        interval_factor: float = 5,
        confidence: float = 0.95,
    ) -> WFDLimits:
        """The limits for widespread fatigue damage, from the lives without inspections.

        The average is the median life. ISP = average / `isp_factor`, SMP = average / `smp_factor`
        and interval = (SMP − ISP) / `interval_factor`.
        """
        smp_factor = _checks.number("smp_factor", smp_factor, at_least=1)
        isp, smp = 1 / _checks.number("isp_factor", isp_factor, above=smp_factor), 1 / smp_factor
        interval = (smp - isp) / _checks.number("interval_factor", interval_factor, at_least=1)
        average = self.life_at(0.5, inspected=False, confidence=confidence)
        return WFDLimits(
            average=average.value,
            isp=average.value * isp,
            smp=average.value * smp,
            interval=average.value * interval,
            confidence=float(confidence),
            unit=self._study.unit,
            _bounds=average[1:],
            _shares=(1.0, isp, smp, interval),
        )

    def life_at(
        self, probability: ArrayLike, *, inspected: bool = True, confidence: float = 0.95
    ) -> Estimate:
        """The life by which a share of the panels has failed.

        The interval is that of the order statistics. Where the trials are too few to bound the
        life, it reaches 0 or `inf`. `inspected=False` leaves out the inspections.
        """
        shares = _checks.array("probability", probability, above=0, below=1)
        ordered, level = np.sort(self._lives(inspected)), _sampling.confidence_level(confidence)
        return _each(shares, lambda share: _sampling.quantile(ordered, share, level, least=0.0))

    def failure_probability(
        self, life: ArrayLike, *, inspected: bool = True, confidence: float = 0.95
    ) -> Estimate:
        """The probability that a panel has failed by `life`, with Clopper and Pearson's interval.

        `inspected=False` leaves out the inspections. Where few trials fail, see `rare_failure`.
        """
        times = _checks.array("life", life, at_least=0)
        ordered, level = np.sort(self._lives(inspected)), _sampling.confidence_level(confidence)
        failed = np.searchsorted(ordered, times, side="right")
        return _each(
            np.asarray(failed), lambda count: _sampling.proportion(int(count), self.trials, level)
        )

    def rare_failure(
        self,
        life: float,
        *,
        inspected: bool = True,
        trials: int = 20_000,
        seed: int | None = None,
        confidence: float = 0.95,
        threads: int | None = None,
        progress: bool = True,
    ) -> _rare.RareFailure:
        """The probability that a panel has failed by `life`, where that is too small to count.

        New trials of the same panel are steered towards early failure by subset simulation.
        `trials` is their number for each factor of ten in probability. The default seed is this
        simulation's.
        """
        study = self._study if _checks.flag("inspected", inspected) else self._study.uninspected()
        seed = _sampling.seed_or_draw(self.seed if seed is None else seed)
        return _rare.estimate(study, life, trials, seed, confidence, threads, progress)

    def residual_strength(
        self,
        life: ArrayLike,
        *,
        trials: int | None = None,
        threads: int | None = None,
        progress: bool = True,
    ) -> _strength.StrengthDistribution:
        """The distribution of residual strength at increasing times, without inspections.

        The first `trials` (by default 10,000 at most) are run again, on past link-up.
        """
        count = self._count(min(self.trials, 10_000) if trials is None else trials)
        return _strength.distribution(self._study, self.seed, life, count, threads, progress)

    def check_exact(
        self, trials: int | None = None, *, threads: int | None = None, progress: bool = True
    ) -> _exact_check.ExactCheck:
        """Run the first `trials` (by default 20) again with `method="exact"`, and compare the
        lives.
        """
        count = self._count(min(self.trials, 20) if trials is None else trials)
        lives = self._lives(inspected=False)[:count]
        return _exact_check.compare(self._study, self.seed, lives, threads, progress)

    def _count(self, trials: int) -> int:
        return _checks.integer("trials", trials, at_most=self.trials)

    def trial(self, index: int) -> RowGrowth:
        """One trial run again without inspections, with the history of its cracks."""
        index = _checks.integer("index", index, at_least=0, at_most=self.trials - 1)
        study, source = self._study.uninspected(), streams(self.seed, range(index, index + 1))
        again = Trials(study, source, Run(1, "trials", progress=False), history=True).finish()
        history = np.concatenate(again.history or [np.zeros((1, 1 + again.sizes.size))])
        history[:, 0] *= study.cycles_per_unit
        return RowGrowth(
            cycles=again.life[0].item() * study.cycles_per_unit,
            cracks=again.sizes.reshape(-1, 2),
            cause=CAUSES[again.cause[0]],
            first_link_up=min(again.first_link_up[0], again.life[0]).item() * study.cycles_per_unit,
            units=study.material.units,
            _panel=study.panel,
            _histories=(history,),
        )

    def plot(self, ax: Axes | None = None, *, limits: WFDLimits | None = None) -> Axes:
        """The distribution of life, with the limits marked. The default limits are `wfd()`."""
        limits = self.wfd() if limits is None else _checks.instance("limits", limits, WFDLimits)
        return _plots.distribution(self, limits, ax)

    def plot_phases(self, ax: Axes | None = None) -> Axes:
        """Life to initiation against life in propagation, for the first 5,000 trials."""
        return _plots.phases(self, ax)

    def plot_convergence(self, ax: Axes | None = None) -> Axes:
        """The WFD average and its 95% confidence interval against the number of trials."""
        return _plots.convergence(self, ax)

    def plot_trial(self, index: int = 0, ax: Axes | None = None) -> Axes:
        """One trial's crack tips along the row, against cycles."""
        return self.trial(index).plot(ax)
