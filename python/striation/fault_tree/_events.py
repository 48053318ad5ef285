"""The probabilities of a tree's events over time."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray

import striation._checks as _checks
from striation._checks import Array
from striation._distributions import Distribution, as_distribution

#: Extra times, shared among the distributions, at which the order of events is resolved.
_REFINEMENT = 2048


def _checked(name: str, value: object) -> bool | Distribution | Array:
    if isinstance(value, bool | np.bool_):
        return bool(value)
    label = f"events[{name!r}]"
    if hasattr(value, "ppf"):
        return as_distribution(label, value)
    values = _checks.array(label, value, at_least=0, at_most=1)
    if values.ndim > 1 or not values.size:
        raise ValueError(
            f"{label} must be a number or one value per time, got shape {values.shape}"
        )
    values.flags.writeable = False
    return values


class Events:
    """Checked events on one time axis. Without `time`, the axis counts positions from 0."""

    def __init__(self, events: Mapping[str, Any], time: ArrayLike | None) -> None:
        self.values = {name: _checked(name, value) for name, value in events.items()}
        self.houses = {k: v for k, v in self.values.items() if isinstance(v, bool)}
        lengths = {f"events[{k!r}]": len(v) for k, v in self.values.items() if np.ndim(v)}  # type: ignore[arg-type]
        self.timed = time is not None
        if time is None:
            for name, value in self.values.items():
                if isinstance(value, Distribution):
                    raise ValueError(f"time must be given, since events[{name!r}] is a life")
            self.single = not lengths
            self.time = np.arange(float(next(iter(lengths.values()), 1)))
        else:
            given = _checks.array("time", time, at_least=0)
            self.single = not given.ndim
            self.time = _checks.vector("time", np.atleast_1d(given), increasing=True)
        self.index = pd.Index(self.time if self.timed else self.time.astype(int), name="time")
        for label, length in lengths.items():
            if length != len(self.time):
                source = "time" if self.timed else next(iter(lengths))
                raise ValueError(
                    f"{label} must have {len(self.time)} values like {source}, got {length}"
                )

    def at_times(self, name: str) -> Array:
        value = self.values[name]
        if isinstance(value, Distribution):
            return value._cdf(self.time)
        return np.broadcast_to(np.asarray(value, dtype=float), self.time.shape)

    def history(self, names: list[str]) -> tuple[Array, NDArray[np.intp]]:
        """The events' probabilities on a grid from time 0, and where the tree's times fall on it.

        A single probability stands from the start. An array rises from 0 at time 0, in straight
        lines between its values. A distribution adds its own quantiles to the grid.
        """
        time = self.time if self.timed else self.time + 1
        values = [self.values[name] for name in names]
        lives = [value for value in values if isinstance(value, Distribution)]
        grid = np.append(0, time)
        for life in lives:
            reached, points = life.cdf(time[-1]), _REFINEMENT // len(lives)
            shares = np.append(np.linspace(0, 1, points), np.geomspace(1e-12, 1, points))
            grid = np.append(grid, np.clip(life._ppf(reached * shares), 0, time[-1]))
        grid = np.unique(grid)
        rows = np.empty((len(names), len(grid)))
        for row, name, value in zip(rows, names, values, strict=True):
            if isinstance(value, Distribution):
                row[:] = value._cdf(grid)
            elif isinstance(value, np.ndarray) and value.ndim:
                rises = np.diff(value, prepend=0) >= -1e-12 * value
                _checks.require(f"events[{name!r}]", value, rises, "cumulative under a PriorityAnd")
                start = int(time[0] > 0)
                row[:] = np.interp(grid, np.pad(time, (start, 0)), np.pad(value, (start, 0)))
            else:
                row[:] = value
        return np.maximum.accumulate(rows, axis=1), np.searchsorted(grid, time)

    def position(self, at: float | None) -> int:
        """Where a time lies on the axis. The default is the last."""
        if at is None:
            return len(self.time) - 1
        at = _checks.number("at", at)
        nearest = int(np.argmin(np.abs(self.time - at)))
        if abs(self.time[nearest] - at) > 1e-9 * abs(at):
            raise ValueError(
                f"at must be one of the tree's times, got {at:g}; the nearest is "
                f"{self.time[nearest]:g}"
            )
        return nearest
