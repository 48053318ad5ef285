"""Clipping, truncating and scaling a history or a spectrum."""

from __future__ import annotations

import math
from collections.abc import Callable

import numpy as np

import striation._checks as _checks
from striation._checks import Array
from striation._fracture.loads import LoadLike, Spectrum
from striation.loads._history import History, as_spectrum


def _mapped(load: LoadLike, change: Callable[[Array], Array]) -> Spectrum:
    spectrum = as_spectrum(load)
    block = {"flights": spectrum.flights, "hours": spectrum.hours}
    if isinstance(spectrum, History):
        return History(change(spectrum.stress), **block)
    one, other = change(spectrum.max), change(spectrum.min)
    peak, valley = np.maximum(one, other), np.minimum(one, other)
    return Spectrum(max=peak, min=valley, count=spectrum.count, **block)


def clip(load: LoadLike, *, max: float = math.inf, min: float = -math.inf) -> Spectrum:
    """Cut stresses beyond the limits back to them, as is done to limit retardation.

    A history comes back as a `History`, and any other load as a `Spectrum`.

    Examples
    --------
    >>> loads.clip(loads.History([0, 120, 40, 90, 0]), max=100).stress.tolist()
    [0.0, 100.0, 40.0, 90.0, 0.0]
    """
    low = _checks.number("min", min, infinite=True, below=math.inf)
    high = _checks.number("max", max, infinite=True, above=low)
    return _mapped(load, lambda stress: np.clip(stress, low, high))


def scale(load: LoadLike, factor: float, *, offset: float = 0) -> Spectrum:
    """Turn every value into `factor` × value + `offset`, such as load factor into stress.

    A negative factor swaps peaks and valleys. A history comes back as a `History`, and any other
    load as a `Spectrum`.

    Examples
    --------
    >>> loads.scale(sn.Spectrum(max=[2.5], min=[1]), 40, offset=5).max.tolist()
    [105.0]
    """
    bounds = {"above": -1e100, "below": 1e100}
    factor = _checks.number("factor", factor, **bounds)
    offset = _checks.number("offset", offset, **bounds)
    return _mapped(load, lambda stress: factor * stress + offset)


def truncate(load: LoadLike, *, range: float) -> Spectrum:
    """Leave out the rainflow cycles whose range is below `range`.

    The block keeps its flights and hours but has fewer cycles, so compare lives in flights or
    hours. A history comes back as a `History` of the turning points that remain, and any other
    load as a `Spectrum`.

    Examples
    --------
    >>> loads.truncate(loads.History([0, 100, 80, 90, 20, 70]), range=15).stress.tolist()
    [0.0, 100.0, 20.0, 70.0]
    """
    spectrum = as_spectrum(load)
    ranges = np.where(spectrum.count > 0, spectrum.max - spectrum.min, 0)
    kept = ranges >= _checks.number("range", range, at_least=0)
    if not (ranges[kept] > 0).any():
        raise ValueError(f"range must be at most the largest range, {ranges.max():g}, got {range}")
    block = {"flights": spectrum.flights, "hours": spectrum.hours}
    if isinstance(spectrum, History):
        return History(spectrum.stress[np.sort(spectrum._ends[:, kept], axis=None)], **block)
    return Spectrum(
        max=spectrum.max[kept], min=spectrum.min[kept], count=spectrum.count[kept], **block
    )
