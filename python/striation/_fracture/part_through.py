"""Elliptical cracks in tension, after Newman and Raju (NASA TM-85793, 1984)."""

import math
from typing import Any, ClassVar

from numpy.typing import ArrayLike

import striation._checks as _checks
from striation import _core
from striation._checks import Array, Values
from striation._fracture.geometry import Geometry
from striation._fracture.model import common_shape, positive
from striation._fracture.through import checked_hole


class PartThrough(Geometry):
    _numbers: ClassVar[tuple[str, ...]] = (
        "thickness",
        "depth_angle",
        "length_angle",
        "breakthrough",
        "width",
    )
    thickness: Values
    width: Values
    depth_angle: Values
    length_angle: Values
    breakthrough: Values

    def __init__(
        self,
        thickness: ArrayLike,
        depth_angle: ArrayLike,
        length_angle: ArrayLike,
        breakthrough: ArrayLike,
        **plate: Any,
    ) -> None:
        super().__init__(
            **plate,
            thickness=positive("thickness", thickness),
            depth_angle=_checks.array("depth_angle", depth_angle, at_least=0, at_most=90),
            length_angle=_checks.array("length_angle", length_angle, at_least=0, at_most=90),
            breakthrough=_checks.array("breakthrough", breakthrough, above=0, at_most=1),
        )

    def _sizes(
        self, a: ArrayLike, c: ArrayLike | None, names: tuple[str, str] = ("a", "c")
    ) -> tuple[Array, Array]:
        depth = positive(names[0], a)
        length = (
            self._inside(names[0], depth)
            if c is None
            else self._inside(names[1], positive(names[1], c))
        )
        common_shape(**{names[0]: depth.shape, names[1]: length.shape, "geometry": self._shape})
        if c is not None:
            _checks.require(
                names[0], depth, depth <= self.thickness, "inside the plate, at most the thickness"
            )
        return depth, length

    def _breakthrough(self) -> Values:
        return self.breakthrough * self.thickness


class SurfaceCrack(PartThrough):
    """A central semi-elliptical crack of depth a and half length c, which becomes a `CenterCrack`.

    Published for a/c up to 2 and 2c/W below 0.5.

    Parameters
    ----------
    depth_angle, length_angle
        The parametric angles, in degrees from the surface, at which K grows each size.
    breakthrough
        The share of the thickness at which the crack becomes a through crack.

    Examples
    --------
    >>> round(sn.SurfaceCrack(thickness=100).beta(1, 1, at="depth"), 3)
    0.663
    """

    def __init__(
        self,
        *,
        thickness: ArrayLike,
        width: ArrayLike = math.inf,
        depth_angle: ArrayLike = 90,
        length_angle: ArrayLike = 0,
        breakthrough: ArrayLike = 0.95,
    ) -> None:
        super().__init__(
            thickness,
            depth_angle,
            length_angle,
            breakthrough,
            width=positive("width", width, infinite=True),
        )

    def _to_core(self) -> _core.fracture.Geometry:
        return _core.fracture.surface_crack(
            thickness=self.thickness,
            width=self.width,
            depth_angle=self.depth_angle,
            length_angle=self.length_angle,
            breakthrough=self.breakthrough,
        )


class CornerCrack(PartThrough):
    """A quarter-elliptical crack at the edge of a plate, which becomes an `EdgeCrack`.

    Published for a/c from 0.2 to 2 and c/W below 0.5. See `SurfaceCrack` for the parameters.

    Examples
    --------
    >>> round(sn.CornerCrack(thickness=100).beta(1), 2)
    0.71
    """

    def __init__(
        self,
        *,
        thickness: ArrayLike,
        width: ArrayLike = math.inf,
        depth_angle: ArrayLike = 80,
        length_angle: ArrayLike = 5,
        breakthrough: ArrayLike = 0.95,
    ) -> None:
        super().__init__(
            thickness,
            depth_angle,
            length_angle,
            breakthrough,
            width=positive("width", width, infinite=True),
        )

    def _to_core(self) -> _core.fracture.Geometry:
        return _core.fracture.corner_crack(
            thickness=self.thickness,
            width=self.width,
            depth_angle=self.depth_angle,
            length_angle=self.length_angle,
            breakthrough=self.breakthrough,
        )


class HoleCornerCrack(PartThrough):
    """One corner crack, or two equal ones, at a central open hole, which become a `HoleCrack`.

    a is along the bore and c along the surface, from the bore. Published for a/c from 0.2 to 2, r/t
    from 0.5 to 2 and (r + c) / (W/2) below 0.5. See `SurfaceCrack` for the other parameters.

    Examples
    --------
    >>> strip = sn.HoleCornerCrack(diameter=0.1875, thickness=0.125, width=1)
    >>> round(strip.beta(0.03, 0.07), 4)
    0.6491
    """

    _numbers = (*PartThrough._numbers, "diameter", "cracks")
    diameter: Values
    cracks: int

    def __init__(
        self,
        *,
        diameter: ArrayLike,
        thickness: ArrayLike,
        width: ArrayLike = math.inf,
        cracks: int = 1,
        depth_angle: ArrayLike = 80,
        length_angle: ArrayLike = 5,
        breakthrough: ArrayLike = 0.95,
    ) -> None:
        super().__init__(
            thickness,
            depth_angle,
            length_angle,
            breakthrough,
            **checked_hole(diameter, width, cracks),
        )

    def _to_core(self) -> _core.fracture.Geometry:
        return _core.fracture.hole_corner_crack(
            diameter=self.diameter,
            cracks=self.cracks,
            thickness=self.thickness,
            width=self.width,
            depth_angle=self.depth_angle,
            length_angle=self.length_angle,
            breakthrough=self.breakthrough,
        )
