"""Residual strength and critical size of a single crack."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

import striation._checks as _checks
import striation._plot as _plot
import striation._solve as _solve
import striation._units as _units
from striation._checks import Array, Values
from striation._fracture.geometry import Geometry
from striation._fracture.law import Material
from striation._fracture.loads import ConstantAmplitude
from striation._fracture.model import positive
from striation._fracture.part_through import PartThrough
from striation._fracture.problem import Problem

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_CRITERIA = ("toughness", "net_section")


def _check(geometry: Geometry, material: Material, criterion: str = "both") -> None:
    _checks.instance("geometry", geometry, Geometry, "a geometry, such as sn.CenterCrack")
    _checks.instance("material", material, Material, "an sn.Material")
    needs = {
        "toughness": ["toughness"],
        "net_section": ["yield_strength"],
        "both": ["toughness", "yield_strength"],
    }
    names = needs[_checks.choice("criterion", criterion, needs)]
    if all(getattr(material, name) is None for name in names):
        raise ValueError(f"material needs a {' or a '.join(names)} for its strength")


def residual_strength(
    geometry: Geometry,
    material: Material,
    a: ArrayLike,
    c: ArrayLike | None = None,
    *,
    criterion: str = "both",
) -> Values:
    """The stress that a cracked part carries.

    Parameters
    ----------
    a, c
        The crack; see `Geometry`.
    criterion
        "toughness", "net_section", or "both" for the lesser of those that the material allows.

    Examples
    --------
    >>> law = sn.Paris(C=6.09e-11, m=2.6, units="mm-MPa")
    >>> material = sn.Material(law, yield_strength=331, toughness=1012)
    >>> sn.residual_strength(sn.CenterCrack(width=100), material, [1, 20]).round().tolist()
    [324.0, 115.0]
    """
    _check(geometry, material, criterion)
    problem = Problem(geometry, *geometry._sizes(a, c), material)
    strengths = problem.pairs("strengths")
    problem.warn()
    return _checks.unwrap(
        np.minimum(*strengths) if criterion == "both" else strengths[_CRITERIA.index(criterion)]
    )


def critical_size(
    geometry: Geometry, material: Material, stress: ArrayLike, *, aspect: ArrayLike = 1
) -> Values:
    """The least size at which the residual strength is `stress`, and 0 if the part fails uncracked.

    For a part-through crack it is the length, at a depth of `aspect` times that until it breaks
    through.

    Examples
    --------
    >>> material = sn.Material(sn.Paris(C=6.09e-11, m=2.6, units="mm-MPa"), toughness=1012)
    >>> round(sn.critical_size(sn.CenterCrack(), material, stress=100), 1)
    32.6
    """
    _check(geometry, material)
    load = ConstantAmplitude(max=positive("stress", stress), R=0)
    toughness = np.inf if material.toughness is None else material.toughness
    scale = np.minimum(np.minimum(geometry._limit(), (toughness / load.max) ** 2), 1e30)
    start = np.asarray(np.maximum(geometry._least(), 1e-12 * scale))
    problem = Problem(geometry, np.asarray(np.inf), start, material, load)
    size, causes = problem.pairs("critical")
    if isinstance(geometry, PartThrough):
        size = np.maximum(
            size, _part_through(geometry, material, load, positive("aspect", aspect), start)
        )
    if np.any((size == start) & (start == geometry._least())):
        problem.notes.append(
            "the critical size is below the least size that the geometry covers, which is given "
            "instead"
        )
    else:
        size = np.where(size <= start * (1 + 1e-6), 0.0, size)
    problem.warn(causes)
    return _checks.unwrap(size)


def _part_through(
    geometry: PartThrough, material: Material, load: ConstantAmplitude, aspect: Array, start: Array
) -> Array:
    """The length at which the crack fails, or else breaks through."""
    last = np.minimum(geometry.breakthrough * geometry.thickness / aspect, geometry._limit())

    def excess(x: Array) -> Array:
        length = np.asarray(np.exp(x))
        strengths = Problem(geometry, np.asarray(aspect * length), length, material).pairs(
            "strengths"
        )
        return np.asarray(load.max - np.minimum(*strengths))

    return np.asarray(np.exp(_solve.bisect(excess, np.log(start), np.log(last))))


def plot_residual_strength(
    geometry: Geometry,
    material: Material,
    ax: Axes | None = None,
    *,
    sizes: ArrayLike | None = None,
) -> Axes:
    """Residual strength against size, by each criterion that the material allows.

    Examples
    --------
    >>> material = sn.materials.chacon_2024_t3()
    >>> sn.plot_residual_strength(sn.CenterCrack(width=100), material).get_ylabel()
    'Residual strength (MPa)'
    """
    _check(geometry, material)
    material._require_single("material", "to be plotted")
    lengths, system = geometry._plotted_sizes(sizes), _units.system(material.units)
    problem = Problem(geometry, *geometry._sizes(lengths, None), material)
    strengths = problem.pairs("strengths")
    problem.warn()
    ax = _plot.axes(ax, f"Crack size ({system.length})", f"Residual strength ({system.stress})")
    least = np.minimum(*strengths)
    ax.plot(lengths, least, lw=3, color="0.75", label="residual strength")
    for label, strength in zip(("toughness", "net section"), strengths, strict=True):
        if np.isfinite(strength).any():
            ax.plot(lengths, strength, "--", label=label)
    ax.set_ylim(
        0, 1.15 * np.quantile(least[np.isfinite(least)], 0.98) if np.isfinite(least).any() else None
    )
    ax.legend()
    return ax
