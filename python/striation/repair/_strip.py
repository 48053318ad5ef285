"""Strip analysis by compatible displacements: sheets are bars, and fasteners are shear springs."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

import striation._checks as _checks
from striation._checks import Array
from striation.repair._fasteners import Fastener, between, checked_fastener, layers_of
from striation.repair._holes import POISSON, hole_columns
from striation.repair._inputs import each, positive
from striation.repair._strip_loads import StripLoads

MAX_HOLES = 1000


class _Strip:
    """The checked dimensions. Tables have a row per sheet and a column per fastener row."""

    def __init__(
        self,
        rows: int,
        row_pitch: ArrayLike,
        strip_width: float,
        thickness: Sequence[ArrayLike],
        diameter: ArrayLike,
        modulus: ArrayLike,
        fastener: Fastener,
    ) -> None:
        rows, layers = _checks.integer("rows", rows), layers_of(thickness)
        if len(layers) < 2:
            raise ValueError(f"thickness must list at least two sheets, got {len(layers)}")
        _checks.limit("rows times sheets", rows * len(layers), MAX_HOLES)
        self.thickness = np.array(
            [each(f"thickness[{i}]", t, rows, "rows", at_least=0) for i, t in enumerate(layers)]
        )
        self.present = self.thickness > 0
        for i, (layer, present) in enumerate(zip(self.thickness, self.present, strict=True)):
            at = np.flatnonzero(present)
            if not len(at) or at[-1] - at[0] >= len(at):
                raise ValueError(
                    f"thickness[{i}] must be above 0 over consecutive rows, got {layer}"
                )
            each(f"thickness[{i}]", layer[present], len(at), "rows")
        if (lone := self.present.sum(axis=0) < 2).any():
            raise ValueError(
                f"thickness must have two sheets at each row, but not row {lone.argmax()}"
            )
        self.pitch = each("row_pitch", row_pitch, rows - 1, "gaps between rows")
        self.width = positive("strip_width", strip_width)
        self.diameter = d = each("diameter", diameter, rows, "rows")
        _checks.require("diameter", d, d < self.width, f"below strip_width, {self.width:g}")
        _checks.require(
            "row_pitch", self.pitch, self.pitch > (d[1:] + d[:-1]) / 2, "above diameter"
        )
        self.modulus = each("modulus", modulus, len(layers), "sheets")
        self.fastener = checked_fastener(fastener, rows, "rows")
        #: The force per unit strain of each sheet at each row.
        self.axial = self.thickness * self.modulus[:, None] * self.width

    def require_through(self, sheets: Any, row: int, why: str) -> None:
        for sheet in sheets:
            if not self.present[sheet, row]:
                raise ValueError(f"thickness[{sheet}] must be above 0 at {why}")

    def forces(self, entering: Array, leaving: Array, grounds: dict[int, float]) -> Array:
        """Each fastener's force on each sheet, positive where it adds tension.

        Tensions enter before the first row and leave after the last, where `grounds` also holds
        sheets through springs of these flexibilities. Member forces are unknowns beside the
        displacements, so that a rigid fastener is allowed.
        """
        node = np.cumsum(self.present).reshape(self.present.shape) - 1
        members: list[tuple[int, int | None, float]] = []
        for row in range(len(self.diameter)):
            at = np.flatnonzero(self.present[:, row])
            sizes = self.diameter[row], self.thickness[at, row], self.modulus[at]
            slips = between(self.fastener, row, *sizes)
            members += zip(node[at[:-1], row], node[at[1:], row], slips, strict=True)
        fasteners = len(members)
        for sheet, row in np.argwhere(self.present[:, :-1] & self.present[:, 1:]):
            stretch = self.pitch[row] * np.mean(1 / self.axial[sheet, row : row + 2])
            members.append((node[sheet, row], node[sheet, row + 1], stretch))
        members += [(node[sheet, -1], None, stretch) for sheet, stretch in grounds.items()]
        joins = np.zeros((len(members), self.present.sum()))
        for member, (start, end, _) in enumerate(members):
            joins[member, start] = -1
            if end is not None:
                joins[member, end] = 1
        applied = np.zeros(self.present.shape)
        applied[:, 0] -= entering
        applied[:, -1] += leaving
        flexible = np.array([member[2] for member in members])
        flexible /= flexible.max() or 1
        matrix = np.block([[-np.diag(flexible), joins], [joins.T, np.zeros(2 * joins.shape[1:])]])
        tensions = np.linalg.solve(matrix, np.r_[np.zeros(len(members)), applied[self.present]])
        forces = np.zeros(self.present.shape)
        forces[self.present] = tensions[:fasteners] @ joins[:fasteners]
        return forces

    def result(
        self, stress: float, entering: Array, forces: Array, names: list[str], lap: bool
    ) -> StripLoads:
        sheet, row = np.nonzero(self.present)
        thickness, force = self.thickness[sheet, row], forces[sheet, row]
        tension = (entering[:, None] + forces.cumsum(axis=1) - forces / 2)[sheet, row]
        none, diameter = np.zeros(len(row)), self.diameter[row]
        around = np.column_stack([none, tension / (thickness * self.width), none])
        columns = hole_columns(
            np.column_stack([none, force]), around, thickness, diameter, none + self.width, POISSON
        )
        position = np.r_[0, self.pitch.cumsum()]
        holes = {"sheet": np.array(names)[sheet], "row": row, "position": position[row], **columns}
        return StripLoads(
            stress=stress,
            load_fraction=-forces[entering > 0].sum(axis=0) / entering.sum(),
            _holes=holes | {"_ligament": self.width - diameter},
            _width=self.width,
            _lap=(self.thickness, self.modulus, position) if lap else None,
        )


def lap_joint(
    *,
    rows: int,
    row_pitch: ArrayLike,
    strip_width: float,
    thickness: Sequence[ArrayLike],
    diameter: ArrayLike,
    modulus: ArrayLike,
    fastener: Fastener = "aluminium",
    stress: float = 1,
) -> StripLoads:
    """The fastener loads in one strip of a lap joint, by Swift's compatible displacements.

    The first sheet brings the load in at row 0, and the second takes it away after the last row.
    Further sheets alternate, so three make a double lap; those on one side arrive at equal strain.
    The analysis is linear, without friction or clearance, in any consistent units.

    Parameters
    ----------
    rows
        The number of fastener rows. Rows times sheets is at most 1,000.
    row_pitch
        The distance between rows: one number, or one per gap.
    strip_width
        The pitch of the fasteners along a row.
    thickness
        An entry per sheet: one number, or one per row with the steps midway between rows. A sheet
        that does not reach a row has 0 there.
    diameter
        One number, or one per row.
    modulus
        One number, or one per sheet.
    fastener
        "aluminium", "titanium" or "steel" for Swift's `flexibility`, a `Huth`, or the flexibility
        itself: one number, or one per row.
    stress
        The gross stress in the first sheet. Left out, results are per unit stress.

    Examples
    --------
    >>> joint = repair.lap_joint(
    ...     rows=3, row_pitch=20, strip_width=20, thickness=(1.6, 1.6), diameter=4, modulus=72_000
    ... )
    >>> joint.load_fraction.round(3).tolist()
    [0.359, 0.281, 0.359]
    """
    strip = _Strip(rows, row_pitch, strip_width, thickness, diameter, modulus, fastener)
    stress, sheets = positive("stress", stress), np.arange(len(strip.modulus))
    strip.require_through(sheets[::2], 0, "the first row, where it brings the load in")
    strip.require_through(sheets[1::2], -1, "the last row, where it takes the load away")
    entering = np.where(sheets % 2, 0, strip.axial[:, 0] * stress / strip.modulus[0])
    leaving = np.where(sheets % 2, strip.axial[:, -1], 0)
    forces = strip.forces(entering, leaving * entering.sum() / leaving.sum(), {1: 0})
    return strip.result(stress, entering, forces, [f"sheet {i + 1}" for i in sheets], lap=True)


def doubler_strip(
    *,
    rows: int,
    row_pitch: ArrayLike,
    strip_width: float,
    thickness: Sequence[ArrayLike],
    diameter: ArrayLike,
    modulus: ArrayLike,
    fastener: Fastener = "aluminium",
    stress: float = 1,
    cutout: bool = False,
    gap: float | None = None,
    skin: int = 0,
) -> StripLoads:
    """The fastener loads in one strip of a symmetric doubler, from its edge to its middle.

    Row 0 is the outermost. The other arguments are those of `lap_joint`.

    Parameters
    ----------
    rows
        The number of rows on each side of the middle.
    thickness
        The sheets in the order of the stack. A shorter doubler has 0 at the outer rows.
    cutout
        Whether the skin is cut through at the middle, so that the doublers take all its load.
    gap
        The distance between the innermost rows of the two sides. The default is the last pitch.
    skin
        Which of the sheets is the skin. Those before it are internal doublers.

    Examples
    --------
    >>> repair.doubler_strip(
    ...     rows=3, row_pitch=1, strip_width=1, diameter=0.16, modulus=10_500,
    ...     thickness=(0.04, 0.025, [0, 0.025, 0.025]),
    ... ).load_fraction.round(3).tolist()
    [0.231, 0.111, 0.033]
    """
    strip = _Strip(rows, row_pitch, strip_width, thickness, diameter, modulus, fastener)
    stress, sheets = positive("stress", stress), np.arange(len(strip.modulus))
    skin = _checks.integer("skin", skin, at_least=0, at_most=len(sheets) - 1)
    strip.require_through([skin], 0, "the first row, since it is the skin")
    strip.require_through(sheets, -1, "the last row, since every sheet reaches the middle")
    gap = positive("gap", np.ravel(row_pitch)[-1] if gap is None and np.size(row_pitch) else gap)
    grounds = dict(enumerate(gap / 2 / strip.axial[:, -1]))
    if _checks.flag("cutout", cutout):
        del grounds[skin]
    entering = np.where(sheets == skin, stress * strip.thickness[skin, 0] * strip.width, 0)
    names = [f"doubler {i}" for i in sheets[1:]]
    names.insert(skin, "skin")
    forces = strip.forces(entering, 0 * entering, grounds)
    return strip.result(stress, entering, forces, names, lap=False)
