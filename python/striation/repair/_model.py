"""The finite element model of a repair: its holes, springs and mesh."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np

import striation._checks as _checks
from striation import _core
from striation._checks import Array
from striation._errors import ConvergenceError
from striation._run import Run
from striation.repair import _mesh
from striation.repair._fasteners import between
from striation.repair._holes import hole_columns
from striation.repair._sheets import Sheet

if TYPE_CHECKING:
    from striation.repair._repair import Repair

#: The widest strip that one fastener is taken to serve, in diameters.
_WIDEST = 10
#: The least radius that a load is spread over, in elements.
_SPREAD = 0.7
#: The most entries that the fasteners may add to the stiffness matrix.
_MAX_COUPLINGS = 50_000_000


def local_flexibility(radius: Any, pitch: Any, stiffness: Any, poisson: Any) -> Array:
    """How much more a row of loaded discs moves than the same load spread along the row.

    It is Kelvin's point force in plane stress, summed over the row and averaged over a disc.
    """
    ratio = np.pi * radius / pitch
    shape = (3 - poisson) * (0.25 - np.log(2 * ratio)) + (1 + poisson) * (0.5 + ratio**2 / 6)
    return np.asarray((1 + poisson) * shape / (4 * np.pi * stiffness))


class Model:
    """Arrays have an entry per hole, sheet by sheet with the skin first."""

    def __init__(self, repair: Repair, mesh_size: float | None) -> None:
        self.repair, self.sheets = repair, repair._sheets
        self.sheet, self.fastener = np.nonzero(repair._through)
        self.at, self.diameter = repair.fasteners[self.fastener], repair._diameter[self.fastener]
        self.thickness, self.modulus, self.poisson = (
            np.array([getattr(sheet, name) for sheet in self.sheets])[self.sheet]
            for name in ("thickness", "modulus", "poisson")
        )
        nearest = repair._nearest[self.fastener]
        widest = np.minimum(2 * nearest, _WIDEST * self.diameter)
        self.pitch = np.minimum(repair._pitch[self.fastener], widest[:, None])
        default = repair.skin._half.min() / 4
        if len(nearest):
            typical = np.minimum(nearest / 3, 2.5 * self.diameter)
            default = min(default, float(np.quantile(typical, 0.25)))
        self.size = default if mesh_size is None else mesh_size
        fineness = min(self.size / default, 1)
        self.lines = [
            [
                _mesh.lines(s, axis, self.at[self.sheet == i, axis], self.size, fineness)
                for axis in (0, 1)
            ]
            for i, s in enumerate(self.sheets)
        ]
        self.unknowns = sum(2 * (2 * len(x) - 1) * (2 * len(y) - 1) for x, y in self.lines)
        _checks.limit("mesh_size", self.unknowns, _mesh.MAX_UNKNOWNS)
        # A disc smaller than an element is not resolved. Spreading the load wider changes only the
        # local flexibility, which the springs allow for exactly.
        room = np.minimum(nearest / 2, repair._clearance[self.sheet, self.fastener])
        self.radius = np.maximum(self.diameter / 2, np.minimum(_SPREAD * self.size, 0.999 * room))
        disc_nodes = (4 * self.radius / self.size + 3) ** 2
        _checks.limit("mesh_size", len(self.sheets) * (disc_nodes**2).sum(), _MAX_COUPLINGS)
        self.reach, self.half = np.zeros((2, *self.at.shape))
        for index, sheet in enumerate(self.sheets):
            here = self.sheet == index
            self.reach[here] = sheet._reach(self.at[here])
            self.half[here] = _boxes(sheet, self.at[here], self.pitch[here] / 2)

    def springs(self) -> list[tuple[int, int, list[float]]]:
        """Each fastener's stiffness matrix.

        A measured flexibility includes the sheets' local give, which the elements have too. It is
        taken out, so that a flexibility means what it does in a strip.
        """
        repair = self.repair
        hole = np.cumsum(repair._through).reshape(repair._through.shape) - 1
        stiffness = (self.modulus * self.thickness)[:, None]
        # A force along x acts on a row along y, and the other way round.
        local, at_bore = (
            local_flexibility(r[:, None], self.pitch[:, ::-1], stiffness, self.poisson[:, None])
            for r in (self.radius, self.diameter / 2)
        )
        springs: list[tuple[int, int, list[float]]] = []
        patterns, kinds = np.unique(repair._through[repair._stack].T, axis=0, return_inverse=True)
        for kind, pattern in enumerate(patterns):
            fasteners = np.flatnonzero(kinds.ravel() == kind)
            holes = hole[np.ix_(repair._stack[pattern], fasteners)].T
            sizes = self.diameter[holes[:, :1]], self.thickness[holes], self.modulus[holes]
            given = between(repair.fastener, fasteners[:, None], *sizes)
            slip = np.diff(np.eye(holes.shape[1]), axis=0)
            whole = given[:, None, :, None] * np.eye(len(slip))
            rest, least = (
                whole - np.einsum("ih,fha,jh->faij", slip, give[holes], slip)
                for give in (local, at_bore)
            )
            left = np.linalg.eigvalsh(least).min(axis=(1, 2))
            if (stiff := left <= 1e-3 * given.max(axis=1)).any():
                first = stiff.argmax()
                raise ValueError(
                    f"fastener {fasteners[first]} is too stiff: its flexibility, "
                    f"{given[first].min():.3g}, must be above the sheets' own give around the "
                    f"hole, {given[first].min() - left[first]:.3g}"
                )
            matrix = np.moveaxis(slip.T @ np.linalg.inv(rest) @ slip, 1, -1)
            a, b = np.broadcast_arrays(holes[:, :, None], holes[:, None, :])
            entries = a.ravel().tolist(), b.ravel().tolist(), matrix.reshape(-1, 2).tolist()
            springs += zip(*entries, strict=True)
        return springs

    def solve(self, remote: Array) -> tuple[dict[str, Any], Array]:
        """The table of holes, and the stresses (xx, yy, xy) at the skin's nodes by y and x."""
        sheets = [
            ([x.tolist(), y.tolist()], s.modulus * s.thickness, s.poisson, _outline(s))
            for s, (x, y) in zip(self.sheets, self.lines, strict=True)
        ]
        outlines = np.column_stack([self.at, self.half, self.radius]).tolist()
        holes = list(zip(self.sheet.tolist(), outlines, strict=True))
        skin = self.sheets[0]
        with Run(None, "models", threads=1, progress=False) as run:
            force, around, field = _core.repair.solve(
                sheets, holes, self.springs(), (remote * skin.thickness).tolist(), run
            )
        force, around = force.reshape(-1, 2), around.reshape(-1, 3) / self.thickness[:, None]
        self._check_balance(force, np.abs(remote).max())
        # Across the load a hole serves half the pitch on one side, and on the other up to an edge.
        width = self.pitch[:, 0] / 2 + np.minimum(self.pitch[:, 0] / 2, self.reach[:, 0])
        beside = self.repair._pitch[self.fastener, 0] - self.diameter
        table = {
            "sheet": np.array(self.repair._names)[self.sheet],
            "fastener": self.fastener,
            "x": self.at[:, 0],
            "y": self.at[:, 1],
            "load_x": force[:, 0],
            "load_y": force[:, 1],
            **hole_columns(force, around, self.thickness, self.diameter, width, self.poisson),
            "_ligament": np.minimum(beside, self.reach[:, 0] - self.diameter / 2),
        }
        return table, field.reshape(2 * len(self.lines[0][1]) - 1, -1, 3) / skin.thickness

    def _check_balance(self, force: Array, stress: float) -> None:
        """Rounding shows first as a doubler out of balance."""
        for index in range(1, len(self.sheets)):
            here = self.sheet == index
            scale = stress * self.sheets[0].thickness * self.diameter[here].sum()
            if not np.abs(force[here].sum(axis=0)).max() <= 1e-5 * scale:
                raise ConvergenceError(
                    f"{self.repair._names[index]} is out of balance from rounding: the sheets "
                    "differ too much in size or stiffness"
                )


def _outline(sheet: Sheet) -> list[float] | None:
    cutout = sheet.cutout
    return None if cutout is None else [*cutout.centre, *cutout._half, cutout._rounding]


def _boxes(sheet: Sheet, at: Array, half: Array) -> Array:
    """Half the sides of the rectangles about holes, shrunk until they hold only material."""
    half = np.minimum(half, sheet._reach(at))
    if cutout := sheet.cutout:
        for _ in range(200):
            closest = np.clip(cutout.centre, at - half, at + half)
            cut = cutout._distance(closest) < -1e-9 * cutout.width
            if not cut.any():
                break
            half[cut] *= 0.97
    return np.asarray(half)
