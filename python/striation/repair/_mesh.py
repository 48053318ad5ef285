"""Mesh lines from dimensions: fine among the fasteners, and growing away from them."""

import math
from itertools import pairwise

import numpy as np

import striation._checks as _checks
from striation._checks import Array
from striation.repair._sheets import Sheet

MAX_UNKNOWNS = 1_000_000
#: How fast elements grow with distance from the fine zone, at the default size.
_GROWTH = 0.4
_SAMPLES = (1 - np.cos(np.linspace(0, np.pi, 257))) / 2


def _cutout_lines(sheet: Sheet, axis: int, size: float, fineness: float) -> tuple[Array, Array]:
    """The sides of the cut-out, and lines that close in on its corners."""
    if sheet.cutout is None:
        return np.empty(0), np.empty(0)
    half, radius = sheet.cutout._half[axis], sheet.cutout._rounding
    near = min(size, fineness * sheet.cutout._half.min() / 2)
    if not radius:
        offsets = near * np.array([-1, -1 / 3, -1 / 12, 1 / 12, 1 / 3, 1])
    else:
        steps = math.ceil(min(4 / fineness, 1000))
        offsets = radius * np.arange(-steps, steps // 2 + 1) / steps
        offsets = np.r_[offsets, -radius / steps / 2]
    offsets = offsets[(offsets != 0) & (offsets >= -half)]
    sides = np.array([[-1], [1]])
    centre = sheet.cutout.centre[axis]
    return centre + half * sides.ravel(), centre + (sides * (half + offsets)).ravel()


def _apart(fixed: Array, wanted: Array, least: float) -> Array:
    """`fixed`, with those of `wanted` that crowd no other line. This keeps any symmetry."""
    wanted = np.sort(wanted[(wanted > fixed.min()) & (wanted < fixed.max())])
    wanted = wanted[np.diff(wanted, prepend=-np.inf) > 1e-6 * least]
    lines = np.r_[fixed, wanted]
    order = np.argsort(lines, kind="stable")
    gaps = np.diff(lines[order], prepend=-np.inf, append=np.inf)
    keep = (order < len(fixed)) | (np.minimum(gaps[:-1], gaps[1:]) > least)
    return np.asarray(lines[order][keep])


def _distance(at: Array, marks: Array) -> Array:
    """From each point to the nearest of the sorted marks, or inf if there are none."""
    padded = np.r_[-np.inf, marks, np.inf]
    after = np.searchsorted(padded, at)
    return np.asarray(np.minimum(at - padded[after - 1], padded[after] - at))


def lines(sheet: Sheet, axis: int, fasteners: Array, size: float, fineness: float) -> Array:
    """The lines across one axis. `fineness` is `size` over its default, and at most 1."""
    edges = sheet.centre[axis] + sheet._half[axis] * np.array([-1, 1])
    sides, corners = _cutout_lines(sheet, axis, size, fineness)
    fixed = np.r_[edges, sides]
    if sheet.cutout:
        fixed = _apart(fixed, corners, min(size, fineness * sheet.cutout._half.min()) / 1001)
    fixed = _apart(fixed, fasteners, 0.39 * size)
    # Each stretch between features is graded from both its ends.
    features = (
        np.sort(np.r_[fasteners, sides, corners]) if len(fixed) + len(fasteners) > 2 else edges
    )
    # Beside a cut-out that is small for the mesh, elements also grow from its own lines.
    own = np.sort(np.r_[sides, corners])
    finest = np.diff(own)[0] if len(own) else size
    found = [fixed[:1]]
    for low, high in pairwise(fixed):
        at = low + (high - low) * _SAMPLES
        sizes = size + _GROWTH * fineness * (_distance(at, features) - size / fineness).clip(0)
        density = 1 / np.minimum(sizes, finest + _GROWTH * fineness * _distance(at, own))
        count = np.r_[0, np.cumsum(np.diff(at) * (density[1:] + density[:-1]) / 2)]
        _checks.limit("mesh_size", 20 * count[-1], MAX_UNKNOWNS)
        elements = max(1, math.ceil(count[-1] - 0.01))
        found += [np.interp(count[-1] * np.arange(1, elements) / elements, count, at), np.r_[high]]
    return np.concatenate(found)


def nodes(mesh_lines: Array) -> Array:
    """The lines and the points midway between them."""
    return np.interp(np.arange(2 * len(mesh_lines) - 1) / 2, np.arange(len(mesh_lines)), mesh_lines)
