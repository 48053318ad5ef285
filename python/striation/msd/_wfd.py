"""The limits that follow from the average life to widespread fatigue damage."""

from __future__ import annotations

from typing import TYPE_CHECKING

import pandas as pd

import striation._plot as _plot
from striation._frozen import Result
from striation._sampling import Estimate

if TYPE_CHECKING:
    from matplotlib.axes import Axes

LABELS = {"average": "WFD average", "isp": "ISP", "smp": "SMP", "interval": "inspection interval"}


class WFDLimits(Result):
    """Limits after FAA Advisory Circular 120-104, as applied by Chacon (2021). See
    `Simulation.wfd`.

    Attributes
    ----------
    average
        The life by which half the panels have failed.
    isp, smp
        The inspection start point and the structural modification point.
    interval
        The time between inspections from the ISP to the SMP.
    confidence
        The level of the confidence intervals in `to_frame()`.

    Examples
    --------
    >>> limits = sn.validation.lap_joint(trials=1000, seed=1).wfd()
    >>> round(limits.smp / limits.average, 2)
    0.5
    """

    average: float
    isp: float
    smp: float
    interval: float
    confidence: float
    unit: str
    #: The ends of the average's confidence interval.
    _bounds: tuple[float, float]
    #: Each limit over the average.
    _shares: tuple[float, ...]

    def _estimates(self) -> dict[str, Estimate]:
        return {
            name: Estimate(getattr(self, name), share * self._bounds[0], share * self._bounds[1])
            for name, share in zip(LABELS, self._shares, strict=True)
        }

    def _summary(self) -> dict[str, object]:
        limits = {LABELS[name]: estimate for name, estimate in self._estimates().items()}
        return {
            **limits,
            "unit": f"{self.unit}, with {100 * self.confidence:g}% confidence intervals",
        }

    def to_frame(self) -> pd.DataFrame:
        """A row per limit, with its value and the low and high ends of its confidence interval."""
        estimates = self._estimates()
        return pd.DataFrame(list(estimates.values()), index=pd.Index(estimates, name="limit"))

    def plot(self, ax: Axes | None = None) -> Axes:
        """The limits as bars, with their confidence intervals."""
        frame = self.to_frame()
        frame = frame.where(frame < float("inf"))
        ax = _plot.axes(ax, self.unit.capitalize(), "")
        errors = [frame.value - frame.low, frame.high - frame.value]
        ax.barh(list(LABELS.values()), frame.value, xerr=errors, capsize=3)
        ax.invert_yaxis()
        ax.locator_params(axis="x", nbins=5)
        return ax
