"""Models whose numeric parameters broadcast, and how they reach the core."""

from __future__ import annotations

from typing import ClassVar, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

import striation._checks as _checks
from striation._checks import Array
from striation._frozen import Frozen


class Spec(NamedTuple):
    """A model for one batch. Each of `numbers` has a value per element, or one for all."""

    kind: str
    numbers: list[Array]
    tables: list[Array]
    parts: list[Spec]


def column(values: ArrayLike, shape: tuple[int, ...]) -> Array:
    """Values flattened over a batch, but a single value left single."""
    array = np.asarray(values, dtype=float)
    return array.ravel() if array.size == 1 else np.broadcast_to(array, shape).ravel()


class Model(Frozen):
    """A subclass lists in `_numbers` the attributes that the core takes, in the core's order."""

    _numbers: ClassVar[tuple[str, ...]] = ()
    _kind: ClassVar[str] = ""

    def _values(self) -> dict[str, ArrayLike]:
        return {name: getattr(self, name) for name in self._numbers}

    def _tables(self) -> list[Array]:
        return []

    def _parts(self) -> tuple[Model, ...]:
        return ()

    @property
    def _shape(self) -> tuple[int, ...]:
        """The shape that all the parameters broadcast to."""
        shapes = {name: np.shape(value) for name, value in self._values().items()}
        parts = {f"{type(part).__name__} {i}": part._shape for i, part in enumerate(self._parts())}
        return _checks.broadcast_shape(**shapes, **parts)

    def _check_shapes(self) -> None:
        _ = self._shape

    def _spec(self, shape: tuple[int, ...]) -> Spec:
        numbers = [column(value, shape) for value in self._values().values()]
        parts = [part._spec(shape) for part in self._parts()]
        return Spec(self._kind or type(self).__name__, numbers, self._tables(), parts)

    def _require_single(self, name: str, purpose: str) -> None:
        if self._shape:
            raise ValueError(
                f"{name} must have single values {purpose}, got arrays of shape {self._shape}"
            )


def positive(name: str, value: object, *, infinite: bool = False) -> Array:
    """A positive quantity, of a size that products and powers can be taken of."""
    values = _checks.array(name, value, above=0, infinite=infinite)
    _checks.require(
        name,
        values,
        (values >= 1e-100) & ((values <= 1e100) | np.isinf(values)),
        "between 1e-100 and 1e100",
    )
    return values
