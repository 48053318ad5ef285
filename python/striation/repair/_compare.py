"""Designs side by side, and beside the skin that needed no repair."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

import striation._checks as _checks
from striation import _core
from striation._fracture import HoleCrack, Material, life
from striation._fracture.loads import LoadLike
from striation.fatigue import SNCurve
from striation.loads._history import any_load
from striation.repair._loads import FastenerLoads, median_life

_BASELINE = "unrepaired skin"


def compare(
    designs: Mapping[str, FastenerLoads],
    load: LoadLike,
    *,
    curve: SNCurve | None = None,
    material: Material | None = None,
    a0: float | None = None,
    unit: str = "cycles",
) -> pd.DataFrame:
    """The critical hole of each design, in whichever sheet, beside the unrepaired skin.

    The unrepaired skin has one open hole, like the first design's critical hole, under that
    design's remote stresses. Secondary bending is left out.

    Parameters
    ----------
    designs
        Results of `Repair.analyse`, `doubler_strip` or `lap_joint`, by name.
    load
        The remote load. Stresses in the table are at its maximum.
    curve
        An unnotched S-N curve. It adds `fatigue_life` and `fatigue_ratio`, to the unrepaired skin.
    material, a0
        They add `crack_growth_life`, the shortest at any hole, and `crack_growth_ratio`. Every
        crack grows to the same size: the shortest ligament beside a critical hole.
    unit
        "cycles", or for a spectrum "blocks", "flights" or "hours".

    Examples
    --------
    >>> strip = dict(rows=3, row_pitch=1, strip_width=1, diameter=0.16, modulus=10_500)
    >>> designs = {
    ...     "thin": repair.doubler_strip(thickness=(0.04, 0.02), **strip),
    ...     "thick": repair.doubler_strip(thickness=(0.04, 0.04), **strip),
    ... }
    >>> repair.compare(designs, sn.ConstantAmplitude(max=15, R=0))["peak_stress"].round().tolist()
    [45.0, 56.0, 61.0]
    """
    _checks.instance("designs", designs, Mapping, "a dict of results by name")
    if not designs or _BASELINE in designs:
        raise ValueError(f"designs must have at least one result, and none named {_BASELINE!r}")
    for name, design in designs.items():
        _checks.instance(f"designs[{name!r}]", design, FastenerLoads, "the result of an analysis")
    if (material is None) != (a0 is None):
        raise TypeError("give material and a0 together")
    cycles = any_load(load)
    cycles._require_single("load", "to compare designs")
    first = next(iter(designs.values()))
    columns = ["bearing_stress", "bypass_stress", "peak_stress"]
    ratios = [[d._ratio(column, d._critical(None)) for column in columns] for d in designs.values()]
    remote = [getattr(first, "transverse", 0), first.stress, getattr(first, "shear", 0)]
    open_hole = _core.repair.open_hole_stress(*(stress / first.stress for stress in remote))
    factors = np.array([[0, 1, open_hole], *ratios])
    table = pd.DataFrame(factors * np.max(cycles.max), [_BASELINE, *designs], columns)
    holes = [design.critical() for design in designs.values()]
    table.insert(0, "sheet", ["skin", *(hole["sheet"] for hole in holes)])
    table.insert(1, "load_transfer", [0, *(hole["load_transfer"] for hole in holes)])
    lives: dict[str, Any] = {}
    if curve is not None:
        _checks.instance("curve", curve, SNCurve)._require_single("compare designs")
        for design in designs.values():
            design._check_cutout()
        lives["fatigue"] = median_life(curve, cycles, factors[:, 2].clip(0), unit)
    if material is not None:
        _checks.instance("material", material, Material)._require_single("material", "to compare")
        start = _checks.number("a0", a0)
        end = min(d._holes["_ligament"][d._critical(None)] for d in designs.values())
        open_crack = HoleCrack(diameter=first._holes["_diameter"][first._critical(None)])
        lives["crack_growth"] = [
            life(open_crack, material, cycles, start, end, unit=unit),
            *(
                d.crack_growth_life(material, cycles, start, end, unit=unit)
                for d in designs.values()
            ),
        ]
    for kind, values in lives.items():
        table[f"{kind}_life"] = found = np.array(values)
        with np.errstate(divide="ignore", invalid="ignore"):
            table[f"{kind}_ratio"] = np.where(found == found[0], 1.0, found / found[0])
    return table
