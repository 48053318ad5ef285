"""A stress history, which serves as a spectrum."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray

import striation._checks as _checks
import striation._plot as _plot
from striation import _core
from striation._checks import Array
from striation._fracture.loads import ConstantAmplitude, Spectrum, as_load
from striation.loads._counting import quiet_run

if TYPE_CHECKING:
    from matplotlib.axes import Axes


class History(Spectrum):
    """Stresses in time order, as one block of a repeating load.

    It is a `Spectrum` whose rows are the rainflow cycles of the repeating history, in the order of
    their peaks. An overload thus retards the cycles that follow it. A stress that never changes is
    one row of no range, which does no damage.

    Parameters
    ----------
    stress
        The values in time order. They need not be turning points.
    flights, hours
        What the block stands for.

    Examples
    --------
    >>> history = loads.History([0, 100, 60, 80, 0], flights=1)
    >>> history.max.tolist(), history.min.tolist()
    ([100.0, 80.0], [0.0, 60.0])
    """

    stress: Array
    #: The positions of each cycle's peak (first row) and valley.
    _ends: NDArray[Any]

    def __init__(
        self, stress: ArrayLike, *, flights: float | None = None, hours: float | None = None
    ) -> None:
        values = _checks.vector("stress", stress, min_length=2, above=-1e100, below=1e100)
        ends = np.array(_core.loads.closed_cycles(values, quiet_run()))
        if not ends.size:
            ends = np.array([[0], [1]])
        super().__init__(max=values[ends[0]], min=values[ends[1]], flights=flights, hours=hours)
        arguments = {"stress": values, "flights": self.flights, "hours": self.hours}
        self._set(_arguments=arguments, stress=values, _ends=ends)

    def _abscissa(self) -> tuple[str, Array]:
        return "Point", np.arange(float(len(self.stress)))

    def to_frame(self) -> pd.DataFrame:
        """A row per point, with its stress."""
        return pd.DataFrame({"stress": self.stress}, copy=True)

    def plot(self, ax: Axes | None = None) -> Axes:
        """The stresses in time order."""
        label, x = self._abscissa()
        ax = _plot.axes(ax, label, "Stress")
        ax.plot(x, self.stress, linewidth=0.7)
        return ax


def any_load(load: object) -> ConstantAmplitude | Spectrum:
    """A load of any kind, with a bare series of stresses taken as a `History`."""
    if isinstance(load, list | tuple | np.ndarray | pd.Series):
        return History(_checks.vector("load", load, min_length=2))
    return as_load(load)


def as_spectrum(load: object) -> Spectrum:
    """Like `any_load`, with a constant amplitude as a block of one cycle."""
    checked = any_load(load)
    if isinstance(checked, Spectrum):
        return checked
    peak, valley = (_checks.number("load", stress) for stress in (checked.max, checked.min))
    return Spectrum(max=peak, min=valley)
