"""A row of fastener holes across a strip, and its stress intensity factors."""

import math

import numpy as np
from numpy.typing import ArrayLike

import striation._checks as _checks
from striation import _core
from striation._checks import Array
from striation._errors import warn_validity
from striation._frozen import Frozen
from striation._run import Run

MAX_HOLES = 1000
METHODS = ("fast", "exact", "compounding")
#: The least pitch and edge distance, in diameters, for the other methods and for the exact one.
_CHECKED = ((2.0, 1.25), (1.2, 0.7))


def _positions(holes: ArrayLike, pitch: float | None, width: float) -> Array:
    if np.ndim(holes) > 0:
        if pitch is not None:
            raise ValueError("pitch must not be given when holes is a sequence of positions")
        _checks.limit("holes", np.size(holes), MAX_HOLES)
        return _checks.vector("holes", holes, increasing=True)
    count = _checks.integer("holes", holes, at_most=MAX_HOLES)
    if pitch is None and count > 1:
        raise ValueError(f"pitch must be given when holes is a count, got holes={count}")
    return np.asarray(width / 2 + (pitch or 0.0) * (np.arange(count) - (count - 1) / 2))


class Panel(Frozen):
    """The critical row of a joint: equal holes across a long, flat strip in tension.

    Cracks go through the thickness and run along the row, from either side of any hole.

    Parameters
    ----------
    holes
        A count, centred on the panel at `pitch`, or the positions of the centres from the left
        edge. At most 1,000.
    pitch, diameter, width
        In the length unit of the material that the panel is used with.
    thickness
        For the record. K of a through crack, for a given share of the load, does not depend on it.
    load_transfer
        The share of the panel's load that the row's fasteners take out, from 0 (open holes) to 1:
        a total that is shared equally, or one share per hole. For a fastener load P per unit
        thickness, the share is P / (stress × width).

    Attributes
    ----------
    holes : int
        The number of holes.
    positions : ndarray
        Their centres, from the left edge.

    Examples
    --------
    >>> panel = msd.Panel(holes=3, pitch=20, diameter=4, width=80, load_transfer=0.3)
    >>> panel.positions.tolist()
    [20.0, 40.0, 60.0]
    """

    pitch: float | None
    diameter: float
    width: float
    thickness: float | None
    load_transfer: float | Array
    positions: Array
    _shares: Array
    #: The uncracked lengths between the edges and the holes, from left to right.
    _ligaments: Array

    def __init__(
        self,
        holes: int | ArrayLike,
        *,
        pitch: float | None = None,
        diameter: float,
        width: float,
        thickness: float | None = None,
        load_transfer: ArrayLike = 0,
    ) -> None:
        diameter = _checks.number("diameter", diameter, above=1e-30)
        width = _checks.number("width", width, above=0, at_most=min(1e30, 1e9 * diameter))
        if pitch is not None:
            pitch = _checks.number("pitch", pitch, above=0, at_most=1e30)
        if thickness is not None:
            thickness = _checks.number("thickness", thickness, above=0)
        positions = _positions(holes, pitch, width)
        ligaments = np.diff(np.r_[-diameter / 2, positions, width + diameter / 2]) - diameter
        if (ligaments[1:-1] <= 0).any():
            first = int(np.argmax(ligaments[1:-1] <= 0))
            raise ValueError(
                f"holes {first} and {first + 1} overlap or touch: the pitch between them, "
                f"{positions[first + 1] - positions[first]:g}, must be above the diameter, "
                f"{diameter:g}"
            )
        inside = (positions > diameter / 2) & (positions < width - diameter / 2)
        if not inside.all():
            first = int(np.argmin(inside))
            raise ValueError(
                f"holes must lie inside the panel, but hole {first}, of diameter {diameter:g} at "
                f"{positions[first]:g}, is outside or on the edge of a width of {width:g}"
            )
        transfer = _checks.array("load_transfer", load_transfer, at_least=0)
        if transfer.shape not in ((), positions.shape):
            raise ValueError(
                f"load_transfer must be a total or one share for each of the {len(positions)} "
                f"holes, got shape {transfer.shape}"
            )
        if transfer.sum() > 1 + 1e-9:
            raise ValueError(f"load_transfer must total at most 1, got {transfer.sum():g}")
        super().__init__(
            holes=positions if np.ndim(holes) else len(positions),
            pitch=pitch,
            diameter=diameter,
            width=width,
            thickness=thickness,
            load_transfer=transfer,
        )
        shares = transfer if transfer.ndim else np.full(len(positions), transfer / len(positions))
        self._set(positions=positions, _shares=shares, _ligaments=ligaments)

    @property
    def holes(self) -> int:
        """The number of holes."""
        return len(self.positions)

    def stress_intensity(
        self,
        cracks: ArrayLike,
        stress: ArrayLike = 1,
        method: str = "fast",
        *,
        threads: int | None = None,
        progress: bool = True,
    ) -> Array:
        """K at every crack tip.

        Parameters
        ----------
        cracks
            Sizes from the bore, of shape (..., holes, 2): left and right of each hole. 0 is
            uncracked. A ligament is linked up when its two cracks cover 99.95% of it or more.
        stress
            The gross stress before the row. An array broadcasts with the leading dimensions of
            `cracks`. Left out, K is per unit stress.
        method
            "fast", "exact" (a converged elasticity solution) or "compounding" (handbook
            solutions, for comparison).

        Returns
        -------
        ndarray
            The same shape as `cracks`, with NaN where there is no tip.

        Examples
        --------
        >>> panel = msd.Panel(holes=2, pitch=20, diameter=4, width=60)
        >>> panel.stress_intensity([[0, 3], [1, 0]], stress=100).round(-1).tolist()
        [[nan, 360.0], [320.0, nan]]
        """
        sizes = self._checked_cracks(cracks)
        stress = _checks.array("stress", stress, above=-1e100, below=1e100)
        shape = _checks.broadcast_shape(cracks=sizes.shape[:-2], stress=stress.shape)
        _checks.limit("cracks and stress", math.prod(shape) * 2 * self.holes)
        reach = np.full(sizes.shape[-2:], np.inf)
        reach[0, 0], reach[-1, 1] = (1 - _core.msd.CUT) * self._ligaments[[0, -1]]
        _checks.require("cracks", sizes, sizes < reach, "short of the panel's edge")
        self._check_method(method)
        with Run(
            sizes.size // (2 * self.holes), "states", threads=threads, progress=progress
        ) as run:
            per_stress, strained = _core.msd.intensities(self._spec(method), sizes.ravel(), run)
        if strained:
            warn_validity(
                "a tip is within a diameter of a bore or has nearly cut its ligament, where the "
                "fast K may err by over 5%, and the panel is too large for the exact method"
            )
        return per_stress.reshape(sizes.shape) * stress[..., None, None]

    def _checked_cracks(self, cracks: ArrayLike) -> Array:
        sizes = _checks.array("cracks", cracks, at_least=0, at_most=1e100)
        if sizes.shape[-2:] != (self.holes, 2):
            raise ValueError(
                f"cracks must have shape (..., {self.holes}, 2), a left and a right size for each "
                f"hole, got {sizes.shape}"
            )
        return sizes

    def _check_method(self, method: str) -> str:
        pitch = self._ligaments[1:-1].min(initial=np.inf) / self.diameter + 1
        edge = self._ligaments[[0, -1]].min() / self.diameter + 0.5
        exact = _checks.choice("method", method, METHODS) == "exact"
        least_pitch, least_edge = _CHECKED[exact]
        if pitch < least_pitch - 1e-9 or edge < least_edge - 1e-9:
            warn_validity(
                f"method={method!r} is checked for a pitch of {least_pitch:g} diameters and an "
                f"edge distance of {least_edge:g} or more; this panel has {pitch:.3g} and "
                f"{edge:.3g}" + ("" if exact else ". Use method='exact'")
            )
        return method

    def _spec(self, method: str) -> tuple[float, float, list[float], list[float], str]:
        return self.width, self.diameter, self.positions.tolist(), self._shares.tolist(), method
