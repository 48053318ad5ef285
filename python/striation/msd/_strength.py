"""Residual strength of given crack states."""

from __future__ import annotations

import math

import numpy as np
from numpy.typing import ArrayLike

import striation._checks as _checks
from striation import _core
from striation._checks import Array, Values
from striation._fracture import Material
from striation._run import Run
from striation.msd._panel import Panel
from striation.msd._rules import GrowthRules, checked_rules


def _strengths(
    panel: Panel, rules: GrowthRules, material: Material, sizes: Array, run: Run
) -> Array:
    toughness = math.inf if material.toughness is None else material.toughness
    limits = {
        "yield_strength": np.asarray(material.yield_strength),
        "toughness": np.asarray(toughness),
    }
    shape = _checks.broadcast_shape(
        cracks=sizes.shape[:-2], **{name: value.shape for name, value in limits.items()}
    )
    _checks.limit("cracks and material", math.prod(shape) * 2 * panel.holes)
    sizes = np.broadcast_to(sizes, shape + sizes.shape[-2:]).ravel()
    yields, breaks = (np.broadcast_to(value, shape).ravel() for value in limits.values())
    return _core.msd.strengths(panel._row, rules, sizes, yields, breaks, run).reshape(shape)


def residual_strength(
    panel: Panel,
    material: Material,
    cracks: ArrayLike,
    *,
    method: str = "fast",
    link_up: str = "swift",
    continuing_damage: float | None = None,
    threads: int | None = None,
    progress: bool = True,
) -> Values:
    """The highest gross stress that a cracked panel carries.

    As the load rises, ligaments link up one by one. The panel fails when a tip reaches the
    toughness (if the material has one), the net section yields, or a plastic zone reaches an edge.
    The arguments are those of `grow`, and the result has the leading dimensions of `cracks`.

    Examples
    --------
    >>> panel = msd.Panel(holes=5, pitch=20, diameter=4, width=100)
    >>> material = sn.Material(sn.Paris(C=6.09e-11, m=2.6, units="mm-MPa"), yield_strength=330)
    >>> msd.residual_strength(panel, material, np.zeros((5, 2)))  # the net section
    264.0
    """
    rules = checked_rules(
        panel,
        material,
        until="failure",
        method=method,
        link_up=link_up,
        continuing_damage=continuing_damage,
    )
    sizes = panel._checked_cracks(cracks)
    with Run(None, "states", threads=threads, progress=progress) as run:
        return _checks.unwrap(_strengths(panel, rules, material, sizes, run))
