"""The name and the unit in a column's heading, and conversion between units."""

import math
import re
import unicodedata
from functools import lru_cache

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
    "mn/m2": 1.0,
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
#: Units that nothing is converted from, but which mark a row as one of units.
_OTHERS = frozenset(
    {"%", "sec", "ms", "hz", "kn", "lb", "lbf", "kip", "kips", "bar", "deg", "°c", "°f", "degc"}
)
_GREEK = str.maketrans({"δ": "delta", "∆": "delta", "β": "beta", "σ": "sigma"})
_BRACKETED = re.compile(r"([^(\[{]*)[(\[{](.*)[)\]}]", re.DOTALL)
_GAP = re.compile(r"\s+in\s+|[\s_./,]+")


@lru_cache(maxsize=4096)
def _unit_key(unit: str) -> str:
    return re.sub(r"[\s*·^(){}\[\]-]|(?<!\d)\.", "", unicodedata.normalize("NFKC", unit).lower())


def is_unit(cell: str) -> bool:
    """Whether a cell is a unit, or is in brackets as one would be."""
    key = _unit_key(cell)
    known = key in _OTHERS or any(key in units for units in _KINDS.values())
    return known or (cell[:1] in "([" and cell[-1:] in ")]" and bool(key))


def may_be_unit(cell: str) -> bool:
    """Whether a cell could stand in a row of units."""
    return is_unit(cell) or _unit_key(cell) in _NONE | {"n", "s", "g", "–", "—", "#"}


def mentioned(text: str, kind: str) -> list[tuple[str, bool]]:
    """The units of a kind that prose names, each with whether it follows a number, as in "2 mm".

    "in" and "m" are too common to tell, unless they are in brackets or in a compound.
    """
    found = []
    if kind == "rate":
        named = re.findall(r"da\s*/?\s*dn\s*[(\[](\w+)[)\]]", text, re.IGNORECASE)
        found = [(f"{unit}/cycle", False) for unit in named if unit.lower() in _LENGTHS]
    pieces, taken = list(re.finditer(r"[^\W\d_]+|\d+(?:[./]\d+)?|½", text)), 0
    for i, first in enumerate(pieces):
        for last in reversed(pieces[i : i + 4] if first.start() >= taken else []):
            unit, before = (
                text[first.start() : last.end()],
                text[max(first.start() - 30, 0) : first.start()].rstrip(),
            )
            key = _unit_key(unit)
            if not any(key in units for units in _KINDS.values()):
                continue
            taken = last.end()
            vague = key in ("in", "m") and not (
                before.endswith(("(", "[")) and text[taken : taken + 1] in (")", "]")
            )
            if key in _KINDS.get(kind, {}) and not vague:
                found.append((unit, bool(re.search(r"(?<![\w.-])[-+]?[\d.,]*\d$", before))))
            break
    return found


def key(text: str) -> str:
    """A name without its case, spaces or punctuation."""
    return re.sub(r"[\W_]", "", text.lower().translate(_GREEK))


def _parts(heading: str) -> tuple[str, str]:
    if bracketed := _BRACKETED.fullmatch(heading):
        return bracketed[1].rstrip(), bracketed[2].strip()
    for gap in _GAP.finditer(heading, max(len(heading) - 40, 0)):
        unit = _unit_key(heading[gap.end() :])
        if gap.start() and any(unit in units for units in _KINDS.values()):
            return heading[: gap.start()], heading[gap.end() :]
    return heading, ""


def name(heading: str) -> str:
    """A heading without its unit. In "Total Cycles" and its like, the last word is the name."""
    before, unit = _parts(heading)
    counted = _unit_key(unit) in ("cycles", "cycle", "hours", "flights") and heading.endswith(unit)
    return heading if counted else before


def split(heading: str) -> tuple[str, str]:
    """The key of a heading's name, and its unit: in brackets, or a known one as its last words."""
    before, unit = _parts(heading)
    return key(before), unit


def factor(heading: str, kind: str, units: str | None) -> float:
    """What takes a column from the unit in its heading to the system `units`."""
    unit, known = split(heading)[1], _KINDS.get(kind, {})
    if kind == "rate" and _unit_key(unit) in _LENGTHS:
        unit += "/cycle"
    if _unit_key(unit) in _NONE or (kind == "cycles" and unit in ("N", "total", "Total")):
        return 1.0
    if _unit_key(unit) not in known:
        raise ValueError(
            f"column {heading!r} is in {unit!r}, which is not a known unit of {kind}; mend the "
            "heading, or pass it in skip_lines= with columns= to take the numbers as they stand"
        )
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
