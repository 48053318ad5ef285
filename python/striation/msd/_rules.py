"""The rules by which a row grows, links up and fails, checked once for every entry point."""

from typing import NamedTuple

import striation._checks as _checks
import striation._units as _units
from striation._fracture import Material
from striation.msd._panel import Panel

#: Smith and others' slope and intercept for 2024-T3, by the basis of the yield strength.
_SMITH = {"smith_a": (0.3065, 1.3123), "smith_b": (0.3054, 1.3502)}
#: The default continuing damage, in diameters: the customary 0.005 in at a 5/32 in rivet.
_CONTINUING = 1 / 32
TOLERANCE = 1e-3


class Rules(NamedTuple):
    """The core reads these fields by name."""

    method: str
    to_failure: bool
    smith: tuple[float, float, float] | None
    tolerance: float
    continuing: float
    required_strength: float | None


def checked_rules(
    panel: Panel,
    material: Material,
    *,
    until: str,
    method: str,
    link_up: str,
    continuing_damage: float | None,
    required_strength: float | None = None,
    tolerance: float = TOLERANCE,
) -> Rules:
    _checks.instance("panel", panel, Panel, "an msd.Panel")
    if _checks.instance("material", material, Material).yield_strength is None:
        raise ValueError("material needs a yield_strength, which sets when ligaments link up")
    to_failure = _checks.choice("until", until, ("link_up", "failure")) == "failure"
    if required_strength is not None:
        required_strength = _checks.number(
            "required_strength", required_strength, above=0, below=1e100
        )
        if not to_failure:
            raise ValueError(f"required_strength needs until='failure', got until={until!r}")
    smith = None
    if _checks.choice("link_up", link_up, ("swift", *_SMITH)) in _SMITH:
        smith = (*_SMITH[link_up], _units.factors("in-ksi", material.units).length)
    if continuing_damage is None:
        continuing_damage = _CONTINUING * panel.diameter
    return Rules(
        panel._check_method(method),
        to_failure,
        smith,
        _checks.number("tolerance", tolerance, at_least=1e-9, at_most=1e-2),
        _checks.number("continuing_damage", continuing_damage, at_least=0, below=1e100),
        required_strength,
    )
