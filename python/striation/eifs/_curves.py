"""Growth along a tabulated curve: the user's own, or one from fracture mechanics."""

import warnings

import numpy as np
from numpy.typing import ArrayLike

import striation._checks as _checks
import striation._solve as _solve
from striation._checks import Array, Values
from striation._errors import ValidityWarning, warn_validity
from striation._fracture import Geometry, LoadLike, Material, critical_size, life
from striation._fracture.problem import checked
from striation.eifs._growth import Growth


class _Tabulated(Growth):
    """ln(size − floor) is linear in time between points, and before the first.

    A crack no larger than the floor does not grow.
    """

    _floor: float
    _logs: Array
    _clock: Array

    def _tabulate(self, time: Array, size: Array, floor: float = 0.0) -> None:
        self._set(_floor=floor, _logs=np.log(size - floor), _clock=time, _end=float(size[-1]))

    def _log(self, size: Array) -> Array:
        with np.errstate(divide="ignore"):
            return np.log(np.maximum(size - self._floor, 0))

    @staticmethod
    def _follow(x: Array, xs: Array, ys: Array) -> Array:
        with np.errstate(over="ignore"):
            before = np.minimum(x - xs[0], 0) * ((ys[1] - ys[0]) / (xs[1] - xs[0]))
        return np.asarray(np.interp(x, xs, ys) + before)

    def _reading(self, size: Array) -> Array:
        return self._follow(self._log(size), self._logs, self._clock)

    def _size(self, start: Array, time: Values) -> Array:
        clock = self._reading(start) + time
        end = self._floor + np.exp(self._follow(clock, self._clock, self._logs))
        end = np.where((start <= self._floor) | (time == 0), start, np.minimum(end, self._end))
        return np.where((start > self._end) | (clock > self._clock[-1]), np.inf, end)

    def _time(self, start: Array, end: Array) -> Array:
        with np.errstate(invalid="ignore"):
            time = self._reading(end) - self._reading(start)
        never = np.where(end > start, np.inf, -np.inf)
        return np.where(start == end, 0.0, np.where(np.isnan(time), never, time))

    def _rate(self, size: Array) -> Array:
        slopes = np.diff(self._logs) / np.diff(self._clock)
        segment = np.searchsorted(self._logs[1:-1], self._log(size))
        return np.asarray(np.maximum(size - self._floor, 0) * slopes[segment])


class MasterCurve(_Tabulated):
    """Growth along a service crack growth curve from tests or from another program.

    The logarithm of size is interpolated linearly. Below the first size the first interval is
    extended, which is growth with b = 1. A crack that passes the last size counts as failed.
    An answer that rests on either rule comes with a `ValidityWarning`.

    Parameters
    ----------
    time, size
        The curve, both strictly increasing, in any units.

    Examples
    --------
    >>> curve = eifs.MasterCurve(time=[0, 20_000, 30_000], size=[0.01, 0.1, 1.0])
    >>> round(curve.time(0.01, 0.1)), round(curve.size(0.1, 5000), 4)
    (20000, 0.3162)
    """

    def __init__(self, *, time: ArrayLike, size: ArrayLike) -> None:
        time = _checks.vector("time", time, min_length=2, increasing=True)
        size = _checks.vector("size", size, above=0)
        if len(size) != len(time):
            raise ValueError(f"size must have one value per time ({len(time)}), got {len(size)}")
        rising = np.diff(np.log(size), prepend=-np.inf) > 0
        _checks.require("size", size, rising, "strictly increasing")
        super().__init__(time=time, size=size)
        self._tabulate(time, size)

    def _warn_outside(self, *sizes: Array) -> bool:
        first = self._arguments["size"][0]
        small = any(np.any((size > 0) & (size < first * (1 - 1e-9))) for size in sizes)
        large = any(np.any(size > self._end) for size in sizes)
        faults = [f"it is extended below its first size, {first:g}"] * small
        faults += [f"cracks past its last size, {self._end:g}, count as failed"] * large
        if faults:
            warn_validity(f"the master curve is too short: {', and '.join(faults)}")
        return bool(faults)


class FractureGrowth(_Tabulated):
    """Growth by fracture mechanics, tabulated once from `sn.life`.

    A crack at or below the law's threshold does not grow, and one past the critical size has
    failed. For a part-through crack the size is its length, and the curve is that of a crack that
    starts with equal depth and length.

    Parameters
    ----------
    geometry, material, load
        As for `sn.life`, with single values.
    unit
        Of time: "cycles", or for a spectrum "blocks", "flights" or "hours".

    Examples
    --------
    >>> load = sn.ConstantAmplitude(max=100, R=0)
    >>> growth = eifs.FractureGrowth(sn.HoleCrack(diameter=4), sn.materials.chacon_2024_t3(), load)
    >>> 0.1 < growth.size(0.1, 5000) < growth.size(0.1, 10_000)
    True
    """

    def __init__(
        self, geometry: Geometry, material: Material, load: LoadLike, *, unit: str = "cycles"
    ) -> None:
        geometry, material, load = checked(geometry, material, load)
        for name, model in (("geometry", geometry), ("material", material), ("load", load)):
            model._require_single(name, "for one growth curve")
        super().__init__(geometry=geometry, material=material, load=load, unit=unit)
        peak = float(np.max(load.max))
        _checks.require("load", np.asarray(peak), peak > 0, "in tension")
        critical = critical_size(geometry, material, peak)
        least = max(geometry._least(), 1e-9 * critical)

        def remaining(size: Array) -> Array:
            return np.asarray(life(geometry, material, load, size, unit=unit, progress=False))

        with warnings.catch_warnings():
            # The table spans far more sizes than any distribution does.
            warnings.simplefilter("ignore", ValidityWarning)
            if not least < critical or np.isinf(remaining(np.asarray(0.99 * critical))):
                raise ValueError(
                    f"load must grow a crack to failure, but the critical size is {critical:g} "
                    "and no crack below it grows"
                )
            floor = 0.0
            if np.isinf(remaining(np.asarray(least))):
                floor = float(
                    _solve.bisect(
                        lambda size: np.isfinite(remaining(size)) - 0.5, least, 0.99 * critical
                    )
                )
                least = floor * (1 + 1e-6)
            reach = np.geomspace(least - floor, critical - floor, 1500)
            size = np.unique(
                np.r_[
                    floor + reach[:-1],
                    np.linspace(0.2 * critical + 0.8 * least, critical * (1 - 1e-9), 500),
                ]
            )
            clock = -remaining(size)
        rising = clock > np.maximum.accumulate(np.r_[-np.inf, clock[:-1]])
        self._tabulate(clock[rising], size[rising], floor)
