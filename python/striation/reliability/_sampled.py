"""The result of a sampling method, and the tally that it is made from."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

import striation._plot as _plot
import striation._sampling as _sampling
from striation._checks import Array
from striation._distributions import normal_ppf
from striation._frozen import Result
from striation._sampling import Estimate

if TYPE_CHECKING:
    from matplotlib.axes import Axes


class SampledResult(Result):
    """A sampled probability of failure.

    Attributes
    ----------
    pf, interval, confidence
        The estimate, the two ends of its confidence interval, and the level of that.
    cov
        The estimate's coefficient of variation, which is `inf` where no sample failed.
    beta
        −Φ⁻¹(pf).
    samples, calls, seed
        `calls` counts the points at which g was evaluated.

    Examples
    --------
    >>> result = reliability.monte_carlo(reliability.lap_joint(30_000), samples=5000, seed=1)
    >>> result.interval[0] < 0.11 < result.interval[1]
    True
    """

    method: str
    pf: float
    interval: tuple[float, float]
    confidence: float
    cov: float
    samples: int
    calls: int
    seed: int
    #: What the course of the run is against, and rows of that and pf.
    _against: str
    _course: Array

    @property
    def beta(self) -> float:
        """−Φ⁻¹(pf)."""
        return -float(normal_ppf(self.pf))

    def _summary(self) -> dict[str, object]:
        summary = {name: value for name, value in super()._summary().items() if name != "interval"}
        return summary | {"pf": Estimate(self.pf, *self.interval)}

    def to_frame(self) -> pd.DataFrame:
        """The course of the run: pf against samples, or for `subset`, against each level's bound on
        g.
        """
        return pd.DataFrame(self._course, columns=[self._against, "pf"], copy=True)

    def plot(self, ax: Axes | None = None) -> Axes:
        """The course of the run, ending at the estimate and its interval."""
        ax = _plot.axes(ax, self._against.capitalize(), "Probability of failure")
        ax.plot(*self._course.T, ".-")
        ax.errorbar(
            self._course[-1, 0],
            self.pf,
            [[self.pf - self.interval[0]], [self.interval[1] - self.pf]],
            fmt="o",
            capsize=3,
        )
        ax.set_yscale("log" if self.pf else "linear")
        return ax


class Tally:
    """The running mean of per-sample estimates, in constant memory."""

    def __init__(self) -> None:
        self.count, self.total, self._squares, self._scale = 0, 0.0, 0.0, 0.0
        self._course: list[tuple[int, float]] = []

    @staticmethod
    def summed(values: Array) -> tuple[int, float, float, float]:
        """The count, the sum, the largest, and the sum of squares over that of the largest."""
        scale = float(values.max())
        return (
            len(values),
            float(values.sum()),
            scale,
            float(np.square(values / scale).sum()) if scale else 0.0,
        )

    def add(self, count: int, total: float, scale: float, squares: float) -> None:
        largest = max(scale, self._scale)
        if largest:
            self._squares = (
                self._squares * (self._scale / largest) ** 2 + squares * (scale / largest) ** 2
            )
        self.count, self.total, self._scale = self.count + count, self.total + total, largest
        if len(self._course) > 1 and self.count < 1.1 * self._course[-2][0]:
            self._course.pop()
        self._course.append((self.count, self.total / self.count))

    @property
    def cov(self) -> float:
        if not self.total > 0 or self.count < 2:
            return math.inf
        return math.sqrt(
            max(self._squares * (self._scale / self.total) ** 2 - 1 / self.count, 0)
            * self.count
            / (self.count - 1)
        )

    def result(
        self, method: str, calls: int, seed: int, confidence: float, counted: bool = False
    ) -> SampledResult:
        """`counted` says that each sample was 0 or 1, which allows an exact interval."""
        pf = min(self.total / self.count, 1.0)
        if counted:
            interval = _sampling.proportion(round(self.total), self.count, confidence)[1:]
        elif math.isinf(self.cov):
            interval = (0.0, 1.0)
        else:
            reach = math.exp(self.cov * float(normal_ppf((1 + confidence) / 2)))
            interval = (pf / reach, min(pf * reach, 1.0))
        return SampledResult(
            method=method,
            pf=pf,
            interval=interval,
            confidence=confidence,
            cov=self.cov,
            samples=self.count,
            calls=calls,
            seed=seed,
            _against="samples",
            _course=np.array(self._course),
        )
