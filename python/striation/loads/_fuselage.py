"""Stresses in a circular fuselage, and the load factor in a gust."""

from __future__ import annotations

from typing import NamedTuple

from numpy.typing import ArrayLike

import striation._checks as _checks
from striation import _core
from striation._checks import POSITIVE, Values
from striation._errors import warn_validity


class FuselageStresses(NamedTuple):
    """The skin stresses at a point. From `fuselage_stresses`.

    `longitudinal` is `pressure` (the part from pressure) plus `bending`, and `principal` is the
    larger principal stress.

    Examples
    --------
    >>> loads.fuselage_stresses(radius=2000, thickness=1, pressure=0.05).principal
    100.0
    """

    hoop: Values
    longitudinal: Values
    shear: Values
    principal: Values
    pressure: Values
    bending: Values


def fuselage_stresses(
    *,
    radius: ArrayLike,
    thickness: ArrayLike,
    pressure: ArrayLike = 0,
    moment: ArrayLike = 0,
    torque: ArrayLike = 0,
    angle: ArrayLike = 90,
    stiffening: ArrayLike = 0,
) -> FuselageStresses:
    """The skin stresses of a thin circular shell (Battelle's repair report, section 5.4.1).

    With α the stiffening: hoop p R / t; longitudinal p R / (2 t (1 + α)) from pressure and
    M sin θ / (π R² t (1 + α)) from bending; shear T / (2 π R² t). They hold in any consistent
    units, for R / t of 10 or more, away from frames, straps and cut-outs. The shear that carries
    the transverse force is left out.

    Parameters
    ----------
    radius, thickness
        Of the skin.
    pressure
        The differential pressure.
    moment
        The bending moment, positive when it stretches the crown; see `fuselage_moment`.
    torque
        The moment about the axis, such as a side load on the fin times its height above the axis.
    angle
        θ in degrees, up from the horizontal: 90 at the crown and −90 at the keel.
    stiffening
        α, the area of the stringers over that of the skin. The report takes 0.8 as typical.

    Examples
    --------
    >>> stresses = loads.fuselage_stresses(radius=74, thickness=0.04, pressure=9, stiffening=0.8)
    >>> round(stresses.hoop), round(stresses.longitudinal)
    (16650, 4625)
    """
    radius, thickness, pressure, moment, torque, angle, stiffening = _checks.broadcast(
        radius=_checks.array("radius", radius, **POSITIVE),
        thickness=_checks.array("thickness", thickness, **POSITIVE),
        pressure=_checks.array("pressure", pressure),
        moment=_checks.array("moment", moment),
        torque=_checks.array("torque", torque),
        angle=_checks.array("angle", angle),
        stiffening=_checks.array("stiffening", stiffening, at_least=0),
    )
    if (radius < 10 * thickness).any():
        least = (radius / thickness).min()
        warn_validity(f"a thin shell needs radius / thickness of 10 or more, got {least:.3g}")
    found = _core.loads.fuselage_stresses(
        radius, thickness, pressure, moment, torque, angle, stiffening
    )
    return FuselageStresses(**{name: _checks.unwrap(values) for name, values in found.items()})


def fuselage_moment(
    station: ArrayLike,
    *,
    weight: ArrayLike,
    length: ArrayLike,
    wing: ArrayLike,
    load_factor: ArrayLike = 1,
) -> Values:
    """The bending moment at a station, n W x² / (2 L), positive when it stretches the crown.

    The weight is spread evenly and hangs from the wing (Battelle's repair report, section 5.4.1),
    so x is the distance to the nose for a station ahead of the wing, and otherwise to the tail.
    The load on the tailplane is left out.

    Parameters
    ----------
    station, wing
        The distances of the section and of the wing from the nose.
    weight, length
        Of the fuselage with its payload. The weight is a force.
    load_factor
        n, which is 1 in level flight.

    Examples
    --------
    >>> loads.fuselage_moment([300, 900], weight=60_000, length=1500, wing=700).tolist()
    [1800000.0, 7200000.0]
    """
    station, weight, length, wing, load_factor = _checks.broadcast(
        station=_checks.array("station", station, at_least=0),
        weight=_checks.array("weight", weight, above=0),
        length=_checks.array("length", length, **POSITIVE),
        wing=_checks.array("wing", wing, at_least=0),
        load_factor=_checks.array("load_factor", load_factor, at_least=-100, at_most=100),
    )
    _checks.require("station", station, station <= length, "at most length")
    _checks.require("wing", wing, wing <= length, "at most length")
    return _checks.unwrap(_core.loads.fuselage_moment(station, weight, length, wing, load_factor))


def gust_load_factor(
    gust: ArrayLike,
    *,
    speed: ArrayLike,
    density: ArrayLike,
    wing_loading: ArrayLike,
    lift_slope: ArrayLike,
    mass_ratio: ArrayLike | None = None,
) -> Values:
    """The load factor in a vertical gust: n = 1 + G ρ U V a / (2 W / S).

    Equations 5-1 and 5-2 of Battelle's repair report, for a rigid aircraft below the stall, in
    any consistent units.

    Parameters
    ----------
    gust, speed, density
        The gust's upward velocity U, the airspeed V and the air's mass density ρ. Use true speeds
        with the local density, or equivalent speeds with the density at sea level.
    wing_loading
        W / S, a force per area.
    lift_slope
        a, per radian.
    mass_ratio
        μ = 2 (W / S) / (ρ c a g), with c the mean chord and ρ the local density. It gives Pratt's
        alleviation factor, G = 0.88 μ / (5.3 + μ), as in 14 CFR 23.341. The default is a
        sharp-edged gust, G = 1.

    Examples
    --------
    >>> aircraft = dict(speed=150, density=1.225, wing_loading=5000, lift_slope=5)
    >>> round(loads.gust_load_factor(10, **aircraft, mass_ratio=40), 3)
    1.714
    """
    gust, speed, density, wing_loading, lift_slope, mu = _checks.broadcast(
        gust=_checks.array("gust", gust),
        speed=_checks.array("speed", speed, above=0),
        density=_checks.array("density", density, above=0),
        wing_loading=_checks.array("wing_loading", wing_loading, above=0),
        lift_slope=_checks.array("lift_slope", lift_slope, above=0),
        mass_ratio=_checks.array("mass_ratio", 1 if mass_ratio is None else mass_ratio, above=0),
    )
    found = _core.loads.gust_load_factor(
        gust, speed, density, wing_loading, lift_slope, None if mass_ratio is None else mu
    )
    return _checks.unwrap(found)
