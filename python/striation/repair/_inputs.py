"""Checks that the strip and the two-dimensional analysis share."""

from typing import Any

import numpy as np

import striation._checks as _checks
from striation._checks import POSITIVE, Array

SIGNED: dict[str, Any] = {"at_least": -1e15, "at_most": 1e15}


def positive(name: str, value: object) -> float:
    return _checks.number(name, value, **POSITIVE)


def each(name: str, value: object, count: int, what: str, **bounds: Any) -> Array:
    """`count` values, from that many or from one for all. They are positive unless bounded."""
    values = _checks.array(name, value, **(bounds or POSITIVE))
    if values.shape not in ((), (count,)):
        raise ValueError(
            f"{name} must be one number or one for each of the {count} {what}, got shape "
            f"{values.shape}"
        )
    return np.array(np.broadcast_to(values, count))


def point(name: str, value: object) -> Array:
    values = _checks.array(name, value, **SIGNED)
    if values.shape != (2,):
        raise ValueError(f"{name} must be a pair (x, y), got shape {values.shape}")
    return values
