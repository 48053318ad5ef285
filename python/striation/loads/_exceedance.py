"""Exceedance curves, and their stepping into levels."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

import striation._checks as _checks
import striation._plot as _plot
from striation._checks import Array, Values
from striation._distributions import Distribution
from striation._fracture.loads import LoadLike, Spectrum
from striation._frozen import Frozen
from striation.loads._history import as_spectrum
from striation.loads._largest import LargestStress

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_DEFAULT_LEVELS = 16


def _optional(name: str, value: float | None, above: float = -1e100) -> float | None:
    return None if value is None else _checks.number(name, value, above=above, below=1e100)


class ExceedanceCurve(Frozen):
    """How often peaks rise to each stress, and valleys fall to it, in a block of flying.

    Peaks and valleys of equal frequency form a cycle, which gives the largest ranges that the
    curve allows (Battelle's repair report, section 5.3.1). The curve is clipped at its first point
    and truncated at its last.

    Parameters
    ----------
    exceedances
        Cumulative counts in the block, rising.
    max, min
        The peak and the valley stress reached that often. Either may be one number, such as the
        1 g stress under manoeuvres.
    flights, hours
        What the block stands for.
    ground
        The stress between flights. With it, spectra and histories gain a ground-air-ground cycle
        in each flight.
    steady
        The stress in calm flight. The default is the mean of the last point.
    stepped
        False joins the points by straight lines on the semi-logarithmic diagram. True takes each
        point as a level, with no cycles between levels.

    Examples
    --------
    >>> curve = loads.ExceedanceCurve(exceedances=[1, 1e4], max=[180, 100], min=[20, 100])
    >>> round(curve.peaks_above(140))
    100
    >>> curve.step(4).to_frame().round(1)
       exceedances    max   min  count
    0          3.2  180.0  20.0    3.2
    1         31.6  160.0  40.0   28.5
    2        316.2  140.0  60.0  284.6
    3       3162.3  120.0  80.0 2846.0
    """

    exceedances: Array
    max: Array
    min: Array
    flights: float | None
    hours: float | None
    ground: float | None
    steady: float
    stepped: bool

    def __init__(
        self,
        *,
        exceedances: ArrayLike,
        max: ArrayLike,
        min: ArrayLike,
        flights: float | None = None,
        hours: float | None = None,
        ground: float | None = None,
        steady: float | None = None,
        stepped: bool = False,
    ) -> None:
        stepped = _checks.flag("stepped", stepped)
        counts = _checks.vector(
            "exceedances", exceedances, min_length=2 - stepped, increasing=True, above=0
        )
        peak, valley = _branch("max", max, counts, -1), _branch("min", min, counts, 1)
        _checks.require("max", peak[:1], peak[0] > valley[0], "above min")
        steady = _optional("steady", steady)
        if steady is None:
            steady = float(peak[-1] + valley[-1]) / 2
        super().__init__(
            exceedances=counts,
            max=peak,
            min=valley,
            flights=_optional("flights", flights, 0),
            hours=_optional("hours", hours, 0),
            ground=_optional("ground", ground),
            steady=steady,
            stepped=stepped,
        )
        if ground is not None:
            self._flights("place the ground-air-ground cycles")
            slack = 1e-12 * (peak[0] - valley[0])
            if not valley[-1] - slack <= steady <= peak[-1] + slack:
                raise ValueError(
                    f"steady must lie between the last min and max, {valley[-1]:g} and "
                    f"{peak[-1]:g}, got {steady:g}"
                )

    def peaks_above(self, stress: ArrayLike) -> Values:
        """The number of peaks in the block at or above `stress`."""
        return self._reaching(-self.max, -_checks.array("stress", stress))

    def valleys_below(self, stress: ArrayLike) -> Values:
        """The number of valleys in the block at or below `stress`."""
        return self._reaching(self.min, _checks.array("stress", stress))

    def largest_stress(self) -> Distribution:
        """The distribution of the largest stress in one flight, for `risk`.

        F = exp(−peaks above the stress / flights), which takes peaks as independent. Real peaks
        cluster in rough flights, so this errs towards more flights with a high stress. The points
        are joined by straight lines on the semi-logarithmic diagram, even if stepped, and the end
        segments are continued. The tail beyond the first point thus rests on the first two.
        """
        flights = self._flights("give the largest stress in a flight")
        last_of_level = np.diff(self.max, append=-np.inf) < 0
        if last_of_level.sum() < 2:
            raise ValueError(f"max must have two different levels, got only {self.max[0]:g}")
        rate = self.exceedances[last_of_level] / flights
        return LargestStress(self.max[last_of_level][::-1], rate[::-1])

    def step(self, levels: int) -> ExceedanceCurve:
        """The curve as `levels` steps, by equal areas (Battelle's repair report, Figure 5-11).

        The levels are evenly spaced in range, from the first point to the last; a last level of no
        range is left out and not counted. Between two levels, the vertical step cuts off equal
        areas on either side on the semi-logarithmic diagram.
        """
        log_count, peak, valley = self._outline()
        span = peak - valley
        closes = bool(span[-1] <= 1e-12 * span[0])
        levels = _checks.integer("levels", levels, at_least=2 - closes, at_most=100_000)
        if span[0] == span[-1]:
            return self._steps(self.exceedances[-1:], peak[:1], valley[:1])
        # Work with the depth below the largest range, which rises along the curve.
        depth = span[0] - span
        rungs = np.linspace(0, span[0] if closes else depth[-1], levels + closes)
        log_steps = np.diff(_area(rungs, depth, log_count)) / np.diff(rungs)
        counts = np.append(np.exp(log_steps), self.exceedances[-1])[:levels]
        peak, valley = (np.interp(rungs[:levels], depth, branch) for branch in (peak, valley))
        return self._steps(counts, peak, valley)

    def spectrum(self, levels: int | None = None) -> Spectrum:
        """The block as counted cycles, largest first, with the ground-air-ground cycles last.

        A ground-air-ground cycle runs to the highest peak of its flight, with peaks taken to fall
        among the flights at random. The other peaks pair with the valleys by rank. For a sequence,
        as retardation needs, use `flight_types`.

        Parameters
        ----------
        levels
            Passed to `step`. The default is the curve's own levels if it is stepped, and else 16.
        """
        curve = self._levelled(levels)
        count = np.diff(curve.exceedances, prepend=0)
        if self.flights is None:
            return curve._cycles(count, np.zeros_like(count), 0)
        calm = self.flights * np.exp(-np.append(0, curve.exceedances) / self.flights)
        highest = np.minimum(calm[:-1] * -np.expm1(-count / self.flights), count)
        return curve._cycles(count, highest, calm[-1])

    def to_frame(self) -> pd.DataFrame:
        """A row per point: exceedances, max, min, and the count since the point before."""
        columns = {"exceedances": self.exceedances, "max": self.max, "min": self.min}
        return pd.DataFrame(columns | {"count": np.diff(self.exceedances, prepend=0)}, copy=True)

    def plot(self, ax: Axes | None = None, *, label: str | None = None) -> Axes:
        """The exceedance diagram: both branches against the logarithm of the count."""
        block = " in the block"
        if self.flights or self.hours:
            block = f" in {self.flights or self.hours:,g} {'flights' if self.flights else 'hours'}"
        ax = _plot.axes(ax, f"Exceedances{block}", "Stress")
        log_count, peak, valley = self._outline()
        count = np.exp(log_count)
        count[0] /= 2 if self.stepped else 1
        (line,) = ax.semilogx(count, peak, label=label)
        ax.semilogx(count, valley, color=line.get_color())
        if self.ground is not None and self.flights is not None:
            corner = [count[0], self.flights, self.flights], [self.ground, self.ground, self.steady]
            ax.semilogx(*corner, ":", color=line.get_color())
        if label is not None:
            ax.legend()
        return ax

    def _flights(self, purpose: str) -> float:
        if self.flights is None:
            raise ValueError(f"flights must be given to the exceedance curve to {purpose}")
        return self.flights

    def _outline(self) -> tuple[Array, Array, Array]:
        """The corners of the curve: ln exceedances, max and min."""
        log_count = np.log(self.exceedances)
        if not self.stepped:
            return log_count, self.max, self.min
        starts = np.append(log_count[0], log_count[:-1])
        return np.stack([starts, log_count], 1).ravel(), self.max.repeat(2), self.min.repeat(2)

    def _reaching(self, rising: Array, stress: Array) -> Values:
        point = np.searchsorted(rising, stress, side="right") - 1
        count = self.exceedances[point]
        if not self.stepped:
            after = np.minimum(point + 1, len(rising) - 1)
            gap = rising[after] - rising[point]
            share = (stress - rising[point]) / np.where(gap > 0, gap, np.inf)
            count = count * (self.exceedances[after] / count) ** share
        return _checks.unwrap(np.where(point < 0, 0.0, count))

    def _steps(self, counts: Array, peak: Array, valley: Array) -> ExceedanceCurve:
        """The stepped curve of those levels that have a range and hold some cycles."""
        before = np.maximum.accumulate(np.append(0, counts[:-1]))
        kept = (counts > before * (1 + 1e-10)) & (peak > valley)
        return self._replace(
            exceedances=counts[kept], max=peak[kept], min=valley[kept], stepped=True
        )

    def _levelled(self, levels: int | None) -> ExceedanceCurve:
        if levels is None and self.stepped:
            return self._steps(self.exceedances, self.max, self.min)
        return self.step(_DEFAULT_LEVELS if levels is None else levels)

    def _cycles(self, count: Array, highest: Array, calm: float) -> Spectrum:
        """The spectrum of `count` cycles at each level.

        `highest` of them are the largest in their flights, and `calm` flights have none at all.
        """
        block = {"flights": self.flights, "hours": self.hours}
        if self.ground is None:
            return Spectrum(max=self.max, min=self.min, count=count, **block)
        # A cycle that spans the ground stress already holds the ground-air-ground cycle within it.
        joined = np.where((self.ground < self.min) | (self.ground > self.max), highest, 0)
        on_ground = np.append(joined, calm + (highest - joined).sum())
        # Mirrored where the ground stress is the higher one, so that `far` holds the peaks.
        sign = 1 if self.ground < self.steady else -1
        far, near = (self.max, self.min)[::sign]
        far, near = sign * np.append(far, self.steady), sign * near
        total, far_rest, near_rest = _ranked(
            far, np.append(count - joined, joined.sum()), near, count
        )
        one = sign * np.append(far_rest, far)
        other = np.append(sign * near_rest, np.full_like(far, self.ground))
        count = np.append(np.diff(total, prepend=0), on_ground)
        kept = (count > 0) & (one != other)
        peak, valley = np.maximum(one, other)[kept], np.minimum(one, other)[kept]
        return Spectrum(max=peak, min=valley, count=count[kept], **block)


def _ranked(
    peaks: Array, peak_counts: Array, valleys: Array, valley_counts: Array
) -> tuple[Array, Array, Array]:
    """Cumulative counts, and the peak and the valley of that rank, from the extremes inwards."""
    branches = []
    for stress, count in ((-peaks, peak_counts), (valleys, valley_counts)):
        level, row = np.unique(stress, return_inverse=True)
        branches.append((level, np.cumsum(np.bincount(row, count))))
    counts = np.union1d(branches[0][1], branches[1][1])
    # Sums of fractional counts in two orders differ by rounding; such twins are one point.
    counts = counts[np.diff(counts, prepend=0) > 1e-11 * counts]
    peak, valley = (
        level[np.minimum(np.searchsorted(reached, counts), len(level) - 1)]
        for level, reached in branches
    )
    return counts.astype(float), -peak, valley


def _branch(name: str, stress: ArrayLike, counts: Array, direction: int) -> Array:
    values = _checks.array(name, stress, above=-1e100, below=1e100)
    if values.shape not in ((), counts.shape):
        raise ValueError(
            f"{name} must be one number or one for each of the {len(counts)} exceedances, got "
            f"shape {values.shape}"
        )
    values = np.full(counts.shape, values)
    rule = f"level or {'rising' if direction > 0 else 'falling'} as the exceedances rise"
    _checks.require(name, values, direction * np.diff(values, prepend=values[0]) >= 0, rule)
    return values


def _area(x: Array, xs: Array, ys: Array) -> Array:
    """The area under a polyline, which may have vertical parts, from its start to each x."""
    widths = np.diff(xs)
    areas = np.append(0, np.cumsum(widths * (ys[1:] + ys[:-1]) / 2))
    segment = np.clip(np.searchsorted(xs, x, side="right") - 1, 0, len(widths) - 1)
    slope = (np.diff(ys) / np.where(widths > 0, widths, np.inf))[segment]
    run = x - xs[segment]
    return np.asarray(areas[segment] + run * (ys[segment] + slope * run / 2))


def exceedance(load: LoadLike) -> ExceedanceCurve:
    """The exceedance curve of a history, a spectrum or a rainflow count.

    Peaks and valleys are ranked apart, so the branches may cross. Stepping ends where they do.

    Examples
    --------
    >>> curve = loads.exceedance(loads.History([0, 100, 40, 80, 20, 80]))
    >>> curve.peaks_above([100, 80]).tolist(), curve.valleys_below(20)
    ([1.0, 3.0], 2.0)
    """
    spectrum = as_spectrum(load)
    used = (spectrum.count > 0) & (spectrum.max > spectrum.min)
    if not used.any():
        raise ValueError("load must have at least one cycle with a range")
    count = spectrum.count[used]
    counts, peak, valley = _ranked(spectrum.max[used], count, spectrum.min[used], count)
    block = {"flights": spectrum.flights, "hours": spectrum.hours}
    return ExceedanceCurve(exceedances=counts, max=peak, min=valley, stepped=True, **block)
