"""From a table of fractographic readings to growth rates and times to crack initiation."""

import math
from collections.abc import Hashable
from typing import NamedTuple

import numpy as np
import pandas as pd

import striation._checks as _checks
from striation._checks import Array
from striation.eifs import _power


class Specimen(NamedTuple):
    """Readings in order of time. A size of zero means that no crack was found."""

    data_set: Hashable
    name: Hashable
    time: Array
    size: Array

    def __str__(self) -> str:
        return f"specimen {self.name!r} of data set {self.data_set!r}"


class DataSet(NamedTuple):
    name: Hashable
    stress: float
    specimens: list[Specimen]


class Rate(NamedTuple):
    """Q, the standard error of its logarithm, and the number of specimens behind it."""

    Q: float
    error: float
    specimens: int


def _in_order(data_set: Hashable, name: Hashable, time: Array, size: Array) -> Specimen:
    order = np.lexsort((size, time))
    specimen = Specimen(data_set, name, time[order], size[order])
    time, size = specimen.time, specimen.size
    for fault, words in (
        (np.diff(time) == 0, "has two readings at one time"),
        (np.diff(size) < 0, "has a size that shrinks with time"),
    ):
        if fault.any():
            i = int(fault.argmax())
            raise ValueError(
                f"{specimen} {words}: size {size[i]:g} at time {time[i]:g}, "
                f"then {size[i + 1]:g} at {time[i + 1]:g}"
            )
    return specimen


def _labels(table: pd.DataFrame, column: str) -> list[Hashable]:
    labels = table[column]
    _checks.require(f"column {column!r}", labels.to_numpy(), labels.notna().to_numpy(), "filled in")
    return labels.tolist()


def read(fractography: pd.DataFrame) -> list[DataSet]:
    """The data sets and their specimens, in order of first appearance."""
    required = ("data_set", "specimen", "stress", "time", "size")
    table = _checks.columns("fractography", fractography, required)
    stress = _checks.vector("column 'stress'", table["stress"], above=0)
    time = _checks.vector("column 'time'", table["time"], at_least=0, at_most=1e30)
    size = _checks.vector("column 'size'", table["size"], at_least=0, at_most=1e15)
    rows: dict[Hashable, dict[Hashable, list[int]]] = {}
    labels = zip(_labels(table, "data_set"), _labels(table, "specimen"), strict=True)
    for row, (data_set, specimen) in enumerate(labels):
        rows.setdefault(data_set, {}).setdefault(specimen, []).append(row)
    sets = []
    for name, members in rows.items():
        levels = np.unique(stress[np.concatenate(list(members.values()))])
        if len(levels) > 1:
            raise ValueError(
                f"column 'stress' must have one value in data set {name!r}, "
                f"got {levels[0]:g} and {levels[1]:g}"
            )
        specimens = [_in_order(name, key, time[at], size[at]) for key, at in members.items()]
        if len(specimens) < 2:
            raise ValueError(f"a data set needs two specimens or more, but {specimens[0]} is alone")
        sets.append(DataSet(name, float(levels[0]), specimens))
    return sets


def growth_rate(data_set: DataSet, b: float, size_range: Array) -> Rate:
    """The geometric mean of the specimens' least-squares slopes of ∫ a^−b da against time.

    Each is weighted by the growth that it explains. One line through all specimens would weight
    them by the time they span, and so favour the slow ones. The error is the jackknife's.
    """
    slopes, weights = [], []
    for _, _, time, size in data_set.specimens:
        used = (size > 0) & (size >= size_range[0]) & (size <= size_range[1])
        if used.any() and np.ptp(size[used]) > 0:
            centred = time[used] - time[used].mean()
            growth = _power.time_between(b, size[used][-1], size[used])
            slopes.append(centred @ growth / (centred @ centred))
            weights.append(slopes[-1] * (centred @ growth))
    n = len(slopes)
    if n < 2:
        raise ValueError(
            f"data set {data_set.name!r} needs two specimens or more whose column 'size' grows "
            f"within size_range, got {n}"
        )
    logs, share = np.log(slopes), np.array(weights) / sum(weights)
    centre = share @ logs
    left_out = share * (centre - logs) / np.maximum(1 - share, 1e-12)
    return Rate(math.exp(centre), math.sqrt((n - 1) * left_out.var()), n)


def initiation_times(specimen: Specimen, Q: float, b: float, reference_sizes: Array) -> Array:
    """When the crack had each size: between readings, or from the nearest at the set's Q.

    NaN if no crack was ever found.
    """
    cracked = specimen.size > 0
    if not cracked.any():
        return np.full(len(reference_sizes), np.nan)
    time, size = specimen.time[cracked], specimen.size[cracked]
    after = np.searchsorted(size, reference_sizes)
    last, first = np.maximum(after - 1, 0), np.minimum(after, len(size) - 1)
    between = last < first
    span = np.where(between, _power.time_between(b, size[last], size[first]), 1)
    pace = np.where(between, (time[first] - time[last]) / span, 1 / Q)
    times = time[last] + pace * _power.time_between(b, size[last], reference_sizes)
    return np.asarray(times)
