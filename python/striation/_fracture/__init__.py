"""Growth laws, loads, geometries and the growth of a single crack."""

from striation._fracture.formulas import (
    Forman,
    HartmanSchijve,
    ModifiedParis,
    Nasgro,
    Paris,
    Walker,
)
from striation._fracture.law import Law, Material, as_material
from striation._fracture.loads import ConstantAmplitude, Load, LoadLike, Spectrum, as_load
from striation._fracture.tables import HarterT, RateTable

__all__ = [
    "ConstantAmplitude",
    "Forman",
    "HarterT",
    "HartmanSchijve",
    "Law",
    "Load",
    "LoadLike",
    "Material",
    "ModifiedParis",
    "Nasgro",
    "Paris",
    "RateTable",
    "Spectrum",
    "Walker",
    "as_load",
    "as_material",
]
