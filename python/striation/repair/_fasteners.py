"""The flexibility of a fastener: slip between two sheets per unit load."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

import striation._checks as _checks
from striation._checks import POSITIVE, Array, Values
from striation._frozen import Frozen
from striation.repair._inputs import each, positive

_SWIFT = {"aluminium": (5.0, 0.80), "titanium": (3.125, 0.82), "steel": (1.667, 0.86)}
_HUTH = {"riveted": (2 / 5, 2.2), "bolted": (2 / 3, 3.0)}


class Huth(Frozen):
    """Huth's flexibility of a fastener in single shear between metal sheets.

    f = ((t₁ + t₂) / 2D)^a b (1/(t₁E₁) + 1/(t₂E₂) + 1/(2t₁E_f) + 1/(2t₂E_f)), in any consistent
    units. It is a fit to tests on aircraft joints (ASTM STP 927, 1986).

    Parameters
    ----------
    modulus
        E_f, of the fastener.
    joint
        "riveted" (a = 2/5, b = 2.2) or "bolted" (a = 2/3, b = 3).

    Examples
    --------
    >>> rivet = repair.Huth(modulus=72_000)
    >>> f"{repair.flexibility(rivet, thickness=(2, 2), diameter=4, modulus=72_000):.3g}"
    '3.47e-05'
    """

    modulus: float
    joint: str

    def __init__(self, *, modulus: float, joint: str = "riveted") -> None:
        super().__init__(
            modulus=positive("modulus", modulus), joint=_checks.choice("joint", joint, _HUTH)
        )


Fastener: TypeAlias = str | Huth | ArrayLike


def checked_fastener(fastener: object, count: int, what: str) -> str | Huth | Array:
    if isinstance(fastener, Huth):
        return fastener
    if isinstance(fastener, str):
        return _checks.choice("fastener", fastener.replace("aluminum", "aluminium"), _SWIFT)
    return each("fastener", fastener, count, what, at_least=0, at_most=1e15)


def between(
    fastener: str | Huth | Array, index: Any, diameter: Any, thickness: Any, modulus: Any
) -> Array:
    """The flexibility between each sheet and the next. The sheets are along the last axis, and
    `index` picks from flexibilities that were given."""
    t1, t2, e1, e2 = thickness[..., :-1], thickness[..., 1:], modulus[..., :-1], modulus[..., 1:]
    sheets = 1 / (t1 * e1) + 1 / (t2 * e2)
    if isinstance(fastener, str):
        a, b = _SWIFT[fastener]
        return np.asarray(a / (np.minimum(e1, e2) * diameter) + b * sheets)
    if isinstance(fastener, Huth):
        a, b = _HUTH[fastener.joint]
        shank = (1 / t1 + 1 / t2) / (2 * fastener.modulus)
        return np.asarray(((t1 + t2) / (2 * diameter)) ** a * b * (sheets + shank))
    return np.asarray(fastener[index] * np.ones_like(sheets))


def flexibility(
    fastener: str | Huth,
    *,
    thickness: Sequence[ArrayLike],
    diameter: ArrayLike,
    modulus: ArrayLike,
) -> Values:
    """The slip between two sheets per unit fastener load, in any consistent units.

    Swift's form is f = (a + b D (1/t₁ + 1/t₂)) / (E D), Eq. 4-3 of Battelle's repair report. It
    is a fit to tests on aluminium sheet. For unlike sheets each thickness takes its own modulus,
    and a takes the lower one.

    Parameters
    ----------
    fastener
        "aluminium" (a = 5, b = 0.8), "titanium" (3.125, 0.82), "steel" (1.667, 0.86), or a `Huth`.
    thickness
        Of the two sheets. Each broadcasts with `diameter`.
    modulus
        Of both sheets, or of each.

    Examples
    --------
    >>> f"{repair.flexibility('aluminium', thickness=(2, 2), diameter=4, modulus=72_000):.3g}"
    '2.85e-05'
    """
    if not isinstance(fastener, str | Huth):
        raise TypeError(f"fastener must be a material's name or a Huth, got {fastener!r}")
    layers = layers_of(thickness)
    if len(layers) != 2:
        raise ValueError(f"thickness must be a pair, got {len(layers)} values")
    given = {"thickness[0]": layers[0], "thickness[1]": layers[1], "diameter": diameter}
    t1, t2, d = _checks.broadcast(**{k: _checks.array(k, v, **POSITIVE) for k, v in given.items()})
    kind, moduli = checked_fastener(fastener, 1, ""), each("modulus", modulus, 2, "sheets")
    return _checks.unwrap(between(kind, 0, d[..., None], np.stack([t1, t2], -1), moduli)[..., 0])


def layers_of(thickness: Any) -> list[Any]:
    try:
        return list(thickness)
    except TypeError:
        raise TypeError(f"thickness must list the sheets, as (t1, t2), got {thickness!r}") from None
