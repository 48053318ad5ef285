"""The one call into the core's growth of a row, and its arguments."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

import striation._checks as _checks
from striation import _core
from striation._checks import Array
from striation._errors import warn_of as warn_once
from striation._fracture import Load, Material, as_load
from striation._run import Run
from striation.msd._panel import Panel
from striation.msd._rules import GrowthRules

CAUSES = _core.msd.CAUSES


class States(NamedTuple):
    """C-ordered arrays with a row per state. The core leaves the final sizes and damage in them."""

    sizes: Array
    damage: Array
    draws: Array
    max_cycles: Array
    resumed: bool

    @classmethod
    def fresh(cls, sizes: Array, max_cycles: Array) -> States:
        return cls(sizes, np.empty(0), np.empty(0), max_cycles, False)


class Grown(NamedTuple):
    cycles: Array
    first_link_up: Array
    cause: NDArray[np.uint8]
    yielded: NDArray[np.bool_]
    histories: list[Array]
    departures: list[str]
    notes: list[str]


def checked_load(material: Material, load: object) -> tuple[Load, tuple[int, ...]]:
    """The load, and the shape that it and the material broadcast to."""
    checked = as_load(load)
    return checked, _checks.broadcast_shape(material=material._shape, load=checked._shape)


def grow(
    panel: Panel,
    rules: GrowthRules,
    material: Material,
    load: Load,
    shape: tuple[int, ...],
    states: States,
    run: Run,
    *,
    factors: ArrayLike = 1,
    history: bool = False,
) -> Grown:
    """`shape` is that of the states, or that with a last axis for the ligaments."""
    count = len(states.sizes)
    varied = (
        (count, int(np.prod(shape)) // max(count, 1)) if material._shape or load._shape else (1, 1)
    )
    services = (
        material,
        load,
        shape,
        varied,
        np.atleast_2d(np.asarray(factors, dtype=float)),
    )
    flat = States(
        states.sizes.reshape(-1), states.damage.reshape(-1), states.draws.ravel(), *states[3:]
    )
    grown = Grown(*_core.msd.grow(panel._row, rules, services, flat, history, run))
    return grown._replace(
        histories=[rows.reshape(-1, 1 + 2 * panel.holes) for rows in grown.histories]
    )


def yield_notes(yielded: int, count: int, what: str) -> list[str]:
    note = (
        f"in {yielded:,} of {count:,} {what} the net section or an edge ligament yields "
        "before the first link-up, so until='failure' gives a shorter life"
    )
    return [note] if yielded else []


def warn_of(yielded: int, count: int, what: str, departures: Iterable[str]) -> None:
    warn_once(sorted(departures) + yield_notes(yielded, count, what))
