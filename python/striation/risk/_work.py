"""What every sum of the risk is given: flights, a tolerance and a run."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NamedTuple, TypeVar

import numpy as np
from numpy.typing import ArrayLike

import striation._checks as _checks
from striation._checks import Array
from striation._errors import warn_of
from striation._run import Run

T = TypeVar("T")

MAX_FLIGHTS = 10_000_000
TOLERANCE = 0.01


class Work(NamedTuple):
    """The first argument of the core's functions."""

    tolerance: float
    run: Run


class Summer:
    """Calls one of the core's sums, and issues its warnings. `notes` keeps their text."""

    def __init__(
        self,
        tolerance: float,
        threads: int | None = None,
        progress: bool = False,
        unit: str = "sums",
    ) -> None:
        self.tolerance = _checks.number("tolerance", tolerance, at_least=1e-6, at_most=0.2)
        self.run = Run(None, unit, threads=threads, progress=progress)
        self.notes: tuple[str, ...] = ()

    @property
    def work(self) -> Work:
        return Work(self.tolerance, self.run)

    def __call__(self, function: Callable[..., tuple[T, list[str]]], *args: Any, **kw: Any) -> T:
        with self.run as run:
            value, notes = function(Work(self.tolerance, run), *args, **kw)
        self.notes = tuple(notes)
        warn_of(notes)
        return value


def checked_flights(flights: ArrayLike, least: int = 1) -> Array:
    values = _checks.vector(
        "flights",
        np.atleast_1d(_checks.array("flights", flights)),
        min_length=0,
        at_least=least,
        at_most=1e15,
    )
    _checks.limit("flights", len(values), MAX_FLIGHTS)
    _checks.require("flights", values, values == np.round(values), "whole numbers")
    return values


def is_lincoln(formulation: str) -> bool:
    return _checks.choice("formulation", formulation, ("conditional", "lincoln")) == "lincoln"
