"""The name and the unit in a column's heading, and conversion between units."""

import math
import re
import unicodedata

import striation._units as _units

_KSI = _units.SYSTEMS["in-ksi"].megapascals
_LENGTHS = {
    "m": 1.0,
    "cm": 1e-2,
    "mm": 1e-3,
    "um": 1e-6,
    "μm": 1e-6,
    "micron": 1e-6,
    "microns": 1e-6,
    "nm": 1e-9,
    "in": 0.0254,
    "inch": 0.0254,
    "inches": 0.0254,
    "mil": 2.54e-5,
    "mils": 2.54e-5,
}
_STRESSES = {
    "mpa": 1.0,
    "n/mm2": 1.0,
    "gpa": 1e3,
    "kpa": 1e-3,
    "pa": 1e-6,
    "ksi": _KSI,
    "psi": _KSI / 1e3,
}
#: For each kind of quantity, its units and their sizes in metres, MPa and single cycles, hours or
#: flights.
_KINDS: dict[str, dict[str, float]] = {
    "length": _LENGTHS,
    "stress": _STRESSES,
    "intensity": {
        stress + root.format(length): size * math.sqrt(metres)
        for stress, size in _STRESSES.items()
        for length, metres in _LENGTHS.items()
        for root in ("√{}", "sqrt{}", "{}0.5", "{}1/2", "{}1⁄2", "root{}")
    },
    "rate": {
        f"{length}/{cycle}": size
        for length, size in _LENGTHS.items()
        for cycle in ("cycle", "cyc", "c")
    },
    "cycles": {"cycles": 1.0, "cycle": 1.0, "kcycles": 1e3, "kilocycles": 1e3},
    "hours": {"h": 1.0, "hr": 1.0, "hrs": 1.0, "hours": 1.0, "fh": 1.0, "flighthours": 1.0},
    "flights": {"flights": 1.0, "fc": 1.0},
}
_NONE = frozenset({"", "1", "none"})
_BRACKETED = re.compile(r"(.*?)\s*[(\[{](.*)[)\]}]")


def _unit_key(unit: str) -> str:
    return re.sub(r"[\s*·^(){}\[\]-]|(?<!\d)\.", "", unicodedata.normalize("NFKC", unit).lower())


def is_unit(cell: str) -> bool:
    key = _unit_key(cell)
    return key in _NONE or any(key in units for units in _KINDS.values()) or cell[:1] in "(["


def mentions_unit(words: list[str]) -> bool:
    """Whether prose names a unit of length or stress. "in" and "m" are too common to tell."""
    return any(_unit_key(word) in (_LENGTHS | _STRESSES).keys() - {"in", "m"} for word in words)


def key(name: str) -> str:
    """A name without its case, spaces or punctuation."""
    return re.sub(
        r"[\W_]", "", name.lower().replace("δ", "delta").replace("∆", "delta").replace("β", "beta")
    )


def split(heading: str) -> tuple[str, str]:
    """The key of a heading's name, and its unit: in brackets, or a known one as its last words."""
    if bracketed := _BRACKETED.fullmatch(heading):
        return key(bracketed[1]), bracketed[2].strip()
    for gap in re.finditer(r"\s+in\s+|[\s_./,]+", heading):
        unit = _unit_key(heading[gap.end() :])
        if gap.start() and any(unit in units for units in _KINDS.values()):
            return key(heading[: gap.start()]), heading[gap.end() :]
    return key(heading), ""


def factor(heading: str, kind: str, units: str | None) -> float:
    """What takes a column from the unit in its heading to the system `units`."""
    unit, known = split(heading)[1], _KINDS.get(kind, {})
    if _unit_key(unit) in _NONE:
        return 1.0
    if _unit_key(unit) not in known:
        raise ValueError(f"column {heading!r} is in {unit!r}, which is not a known unit of {kind}")
    size = known[_unit_key(unit)]
    if kind in ("cycles", "hours", "flights"):
        return size
    if units is None:
        raise ValueError(
            f"column {heading!r} is in {unit}; pass units= to say which system to convert it to"
        )
    system = _units.system(units)
    sizes = {
        "stress": system.megapascals,
        "intensity": system.megapascals * math.sqrt(system.metres),
    }
    return size / sizes.get(kind, system.metres)
