"""The cracks that a detail may have, as probabilities over their age on the curve and toughness.

A crack of any size is somewhere on the one growth curve, so growing it is adding to its age. Ages
are a step apart: one flight, or several where the curve is very long.
"""

from __future__ import annotations

import copy
import math
from typing import TYPE_CHECKING

import numpy as np

from striation import _core
from striation._checks import Array
from striation._detection import Inspection
from striation._distributions import Constant, Distribution
from striation._run import Run

if TYPE_CHECKING:
    from striation.risk._detail import Detail

_MOST_AGES, _MOST_ENTRIES = 25_000, 4_000_000
#: The exposure of certain failure.
_CERTAIN = 750.0
#: Many flights are interpolated between sums, to this error in the logarithm.
_INTERPOLATION = 2e-4


def normal_nodes(low: float, high: float, step: float) -> tuple[Array, Array]:
    """Even scores, a multiple of four of them, and their weights by the trapezoidal rule."""
    z = low + step * np.arange(4 * math.ceil((high - low) / step / 4))
    weights = np.exp(-0.5 * z**2)
    return np.asarray(z), weights / weights.sum()


def _variation(distribution: Distribution) -> float:
    low, middle, high = distribution._at_score(np.array([-1.0, 0.0, 1.0]))
    return max(float((high - low) / (2 * abs(middle))), 1e-12)


def _toughness_nodes(detail: Detail, low: float = -11.0) -> tuple[Array, Array]:
    """Toughnesses close enough to resolve the scatter in stress, and their weights."""
    if isinstance(detail.toughness, Constant):
        return np.full(4, detail.toughness.value), np.full(4, 0.25)
    z, weights = normal_nodes(
        low,
        6,
        np.clip(0.6 * _variation(detail.max_stress) / _variation(detail.toughness), 0.01, 0.35),
    )
    return detail.toughness._at_score(z), weights


def _overload(detail: Detail, k: Array, toughness: Array) -> Array:
    with np.errstate(divide="ignore", over="ignore", invalid="ignore"):
        strength = np.where(k[:, None] > 0, toughness / k[:, None], np.inf)
    return detail.max_stress._sf(strength)


def flight_risk(detail: Detail, k: Array) -> Array:
    """The probability that a flight breaks a crack of this K per stress (Goksel, Eq. 5.9)."""
    if isinstance(detail.max_stress, Constant):
        return (
            1 - detail.toughness._sf(k * detail.max_stress.value)
            if isinstance(detail.toughness, Constant)
            else detail.toughness._cdf(k * detail.max_stress.value)
        )
    toughness, weights = _toughness_nodes(detail, low=-16)
    return np.concatenate(
        [
            _overload(detail, part, toughness) @ weights
            for part in np.array_split(k, 1 + len(k) // 2000)
        ]
    )


class Population:
    """Details whose cracks grow `rate` times as fast as the curve, just after flight `start`."""

    def __init__(self, detail: Detail, rate: float, lincoln: bool) -> None:
        self.detail = detail
        self._weights: Array
        clock, sizes = (detail.curve[0] - detail.curve[0][0]) / rate, detail.curve[1]
        fixed_stress = isinstance(detail.max_stress, Constant)
        toughness, self._weights = (
            (np.ones(4), np.full(4, 0.25)) if lincoln or fixed_stress else _toughness_nodes(detail)
        )
        self.step = math.ceil(clock[-1] / min(_MOST_AGES, _MOST_ENTRIES // len(toughness)))
        # A single initial size lies on the grid.
        shift = (
            np.interp(detail.initial.value, sizes, clock) % self.step
            if isinstance(detail.initial, Constant)
            else 0
        )
        ages = shift + self.step * np.arange(
            -1 if shift else 0, math.ceil((clock[-1] - shift) / self.step) + 1
        )
        self.sizes = np.interp(ages, clock, sizes)
        self._bounds = np.interp((ages[1:] + ages[:-1]) / 2, clock, sizes)
        k = np.interp(self.sizes, *detail.k_per_stress)

        #: The share of new cracks of each age that is strong enough to be counted at all.
        self._entering = np.ones(len(k))
        if lincoln:
            self._hazard = np.repeat(flight_risk(detail, k)[:, None], 4, axis=1)
            self._exposure = np.zeros_like(self._hazard)
        else:
            with np.errstate(divide="ignore"):
                if fixed_stress:
                    # Only a K higher than any before can break a crack that has survived.
                    total = np.minimum(
                        -np.log1p(-np.maximum.accumulate(flight_risk(detail, k))), _CERTAIN
                    )
                    each = np.repeat(
                        np.where(total < _CERTAIN, np.diff(total, prepend=0), _CERTAIN)[:, None],
                        4,
                        axis=1,
                    )
                    self._entering = np.exp(-total)
                    self._lost_on_entry = -np.expm1(-total)
                else:
                    each = np.minimum(
                        -self.step * np.log1p(-_overload(detail, k, toughness)), _CERTAIN
                    )
            each[-1] = _CERTAIN
            self._hazard, self._exposure = -np.expm1(-each), each.cumsum(axis=0)
        self._hazard[-1] = 1
        self._lincoln, self._fixed_stress = lincoln, fixed_stress and not lincoln
        self.start = 0.0
        #: The probabilities of having failed, and of failing as soon as the next flight is flown.
        self.failed, self._doomed = 0.0, 0.0
        self.mass = self._new(detail.initial, 1.0)

    def _new(self, size: Distribution, share: float) -> Array:
        below, above = np.r_[0, size._cdf(self._bounds), 1], np.r_[1, size._sf(self._bounds), 0]
        mass = share * np.maximum(np.where(below[1:] < 0.5, np.diff(below), -np.diff(above)), 0)
        if self._fixed_stress:
            self._doomed += float(mass @ self._lost_on_entry)
        return np.outer(mass * self._entering, self._weights)

    def _steps_to(self, flights: Array | float) -> Array:
        return np.asarray(flights / self.step - round(self.start / self.step))

    def at(self, flight: float) -> Population:
        """The same population just after a later flight."""
        later, last = copy.copy(self), len(self.sizes) - 1
        steps, later.start = round(float(self._steps_to(math.floor(flight)))), math.floor(flight)
        if steps > 0:
            reached = np.minimum(np.arange(last + 1) + min(steps, last), last)
            exposure = self._exposure[reached] - self._exposure
            exposure[-1] = 0 if self._lincoln else _CERTAIN
            later.failed += self._doomed - float((self.mass * np.expm1(-exposure)).sum())
            kept, split = self.mass * np.exp(-exposure), max(last - steps, 0)
            later.mass, later._doomed = np.zeros_like(kept), 0.0
            later.mass[last - split : last], later.mass[last] = (
                kept[:split],
                kept[split:].sum(axis=0),
            )
        return later

    def inspected(self, inspection: Inspection) -> tuple[Population, float]:
        """The population after an inspection now (Battelle, Eq. 7-26), and the probability of a
        repair.
        """
        after, pod = copy.copy(self), inspection.pod
        found = float(pod.inspected * pod._found(self.sizes) @ self.mass.sum(axis=1))
        after.mass = self.mass * (1 - pod(self.sizes))[:, None] + after._new(
            inspection.repair or self.detail.initial, found
        )
        return after, found

    def larger_than(self, sizes: Array) -> Array:
        """The probability of a crack that is whole and larger than each size."""
        larger = np.r_[self.mass.sum(axis=1)[::-1].cumsum()[::-1], 0]
        return np.asarray(
            np.interp(sizes, np.r_[self.sizes[0], self._bounds, self.sizes[-1]], larger)
        )

    def _sums(self, steps: Array, run: Run) -> Array:
        tables = [self._hazard.ravel(), self._exposure.ravel(), self.mass.ravel()]
        capped = np.minimum(steps, len(self.sizes) + 1).astype(int)
        failing, failed, alive = (
            _core.risk.outlook(tables, self.mass.shape[1], capped.tolist(), run).reshape(-1, 3).T
        )
        first = self._doomed * (steps == 1)
        return np.array(
            [failing + first, failed + self.failed + self._doomed - first, alive + first]
        )

    def _interpolated_sums(self, wanted: Array, run: Run) -> Array:
        """The sums at whole steps, found by halving until the logarithms between are straight."""
        if len(wanted) < 100 or len(wanted) * np.count_nonzero(self.mass) < 3e7:
            return self._sums(wanted, run)
        index = np.unique(np.r_[0, 1, 2, np.arange(0, len(wanted), 64), len(wanted) - 1])
        logs = np.full((3, len(wanted)), np.nan)
        logs[:, index] = np.log(self._sums(wanted[index], run) + 1e-305)
        low, high = index[:-1], index[1:]
        while (wide := high - low > 1).any():
            low, high = low[wide], high[wide]
            middle = (low + high) // 2
            logs[:, middle] = np.log(self._sums(wanted[middle], run) + 1e-305)
            share = (wanted[middle] - wanted[low]) / (wanted[high] - wanted[low])
            guess = logs[:, low] + share * (logs[:, high] - logs[:, low])
            bent = np.abs(guess - logs[:, middle]).max(axis=0) > 4 * _INTERPOLATION
            low, high = np.r_[low[bent], middle[bent]], np.r_[middle[bent], high[bent]]
        known = ~np.isnan(logs[0])
        sums = np.exp([np.interp(wanted, wanted[known], row[known]) for row in logs])
        return np.where(sums > 2e-305, sums, 0.0)

    def outlook(self, flights: Array, run: Run) -> Array:
        """The probabilities of failing on each later flight, before it, and of reaching it."""
        steps = np.maximum(self._steps_to(flights), 1)
        wanted = np.unique([np.floor(steps), np.ceil(steps)])
        sums = self._interpolated_sums(wanted, run)
        if self.step == 1:
            return sums[:, np.searchsorted(wanted, steps)]
        failing, failed, alive = sums
        if not self._lincoln:
            # From a step to one flight in its middle, at a steady hazard.
            share = np.minimum(
                np.divide(failing, alive, out=np.ones_like(alive), where=alive > 0), 1
            )
            with np.errstate(divide="ignore"):
                exposure = -np.log1p(-share)
            failed, alive = failed - alive * np.expm1(-exposure / 2), alive * np.exp(-exposure / 2)
            failing = -alive * np.expm1(-exposure / self.step)
        sums = np.exp(
            [np.interp(steps, wanted, np.log(row + 1e-305)) for row in (failing, failed, alive)]
        )
        return np.where(sums > 2e-305, sums, 0.0)


class Mixture:
    """Populations of different growth rates, with their probabilities."""

    def __init__(self, parts: list[Population], weights: Array) -> None:
        self.parts, self.weights = parts, weights

    @classmethod
    def new(cls, detail: Detail, lincoln: bool = False) -> Mixture:
        z, weights = np.zeros(1), np.ones(1)
        if not isinstance(detail.rate_scatter, Constant):
            z = np.arange(-5, 8.1, 0.5)
            weights = np.exp(-0.5 * z**2)
        rates = detail.rate_scatter._at_score(z)
        return cls([Population(detail, rate, lincoln) for rate in rates], weights / weights.sum())

    @property
    def failed(self) -> float:
        return float(self.weights @ [part.failed for part in self.parts])

    def at(self, flight: float) -> Mixture:
        return Mixture([part.at(flight) for part in self.parts], self.weights)

    def inspected(self, inspection: Inspection) -> tuple[Mixture, float]:
        parts, found = zip(
            *(part.at(inspection.at).inspected(inspection) for part in self.parts), strict=True
        )
        return Mixture(list(parts), self.weights), float(self.weights @ found)

    def risks(self, flights: Array, run: Run) -> Array:
        """For later flights: the risk on each given that it is reached, and the risk by its end."""
        failing, failed, alive = np.tensordot(
            self.weights, [part.outlook(flights, run) for part in self.parts], 1
        )
        single = np.divide(failing, alive, out=np.ones_like(alive), where=alive > 0)
        return np.minimum([single, failed + failing], 1)
