"""Models whose numeric parameters broadcast, and how they reach the core."""

from __future__ import annotations

from functools import cached_property
from typing import Any, ClassVar

import numpy as np
from numpy.typing import ArrayLike

import striation._checks as _checks
from striation._checks import Array
from striation._frozen import Frozen


class Model(Frozen):
    """A subclass names in `_numbers` the attributes that may be arrays, and makes its core form in
    `_to_core`. The core's functions take the model itself, and find that form in `_native`.
    """

    _numbers: ClassVar[tuple[str, ...]] = ()

    def _to_core(self) -> object:
        raise NotImplementedError

    @cached_property
    def _native(self) -> Any:
        return self._to_core()

    def _values(self) -> dict[str, ArrayLike]:
        return {name: getattr(self, name) for name in self._numbers}

    def _parts(self) -> tuple[Model, ...]:
        return ()

    @cached_property
    def _shape(self) -> tuple[int, ...]:
        """The shape that all the parameters broadcast to."""
        shapes = {name: np.shape(value) for name, value in self._values().items()}
        parts = {f"{type(part).__name__} {i}": part._shape for i, part in enumerate(self._parts())}
        return common_shape(**shapes, **parts)

    def _check_shapes(self) -> None:
        _ = self._shape

    def _require_single(self, name: str, purpose: str) -> None:
        if self._shape:
            raise ValueError(
                f"{name} must have single values {purpose}, got arrays of shape {self._shape}"
            )


def common_shape(**shapes: tuple[int, ...]) -> tuple[int, ...]:
    """`_checks.broadcast_shape`, but quick where all are single values."""
    return _checks.broadcast_shape(**shapes) if any(shapes.values()) else ()


def positive(name: str, value: object, *, infinite: bool = False) -> Array:
    """A positive quantity, of a size that products and powers can be taken of."""
    if isinstance(value, float | int) and 1e-100 <= value <= 1e100:
        return np.array(value, dtype=float)
    values = _checks.array(name, value, above=0, infinite=infinite)
    _checks.require(
        name,
        values,
        (values >= 1e-100) & ((values <= 1e100) | np.isinf(values)),
        "between 1e-100 and 1e100",
    )
    return values
