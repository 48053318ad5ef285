"""A batch of single cracks, checked and described for the core."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

import striation._checks as _checks
from striation import _core
from striation._checks import Array
from striation._fracture.formulas import Paris
from striation._fracture.law import Material, departure_notes, warn_once
from striation._fracture.loads import ConstantAmplitude, Load, Spectrum
from striation._fracture.model import Spec, column
from striation._fracture.retardation import Retardation
from striation._run import Run

if TYPE_CHECKING:
    from striation._fracture.geometry import Geometry

#: In the order of the core's codes.
CAUSES = ("final_size", "toughness", "net_section", "geometry_limit", "arrest", "max_cycles")
LIMIT, ARREST, MAX_CYCLES = map(CAUSES.index, ("geometry_limit", "arrest", "max_cycles"))

# K needs neither a material nor a load.
_ANY_MATERIAL = Material(Paris(C=1, m=2, units="m-MPa"))
_ANY_LOAD = ConstantAmplitude(max=1, R=0)


class ProblemSpec(NamedTuple):
    geometry: Spec
    material: Spec
    load: Spec
    cracks: Spec
    order: Spec | None
    elements: int


class Problem:
    """`depth` and `length` come from `Geometry._sizes`. Warnings gather in `notes`."""

    def __init__(
        self,
        geometry: Geometry,
        depth: Array,
        length: Array,
        material: Material = _ANY_MATERIAL,
        load: Load = _ANY_LOAD,
        *,
        final: ArrayLike = math.inf,
        max_cycles: ArrayLike = math.inf,
        retardation: Retardation | None = None,
        ordered: bool = False,
    ) -> None:
        if retardation is not None:
            _checks.instance(
                "retardation", retardation, Retardation, "an sn.Wheeler or an sn.Willenborg"
            )
            if material.yield_strength is None:
                raise ValueError(
                    "material needs a yield_strength for retardation, which sets the plastic zone"
                )
        self.shape = shape = _checks.broadcast_shape(
            geometry=geometry._shape,
            material=material._shape,
            load=load._shape,
            depth=depth.shape,
            size=length.shape,
            a_final=np.shape(final),
            time=np.shape(max_cycles),
            retardation=retardation._shape if retardation else (),
        )
        order = None
        # At constant amplitude there is no order, and no overload to retard growth.
        if (_checks.flag("ordered", ordered) or retardation) and isinstance(load, Spectrum):
            order = retardation._spec(shape) if retardation else Spec("", [], [], [])
            order = order._replace(tables=[load._ordered_rows()])
            load_spec = load._ordered_spec(order.tables[0])
        else:
            load_spec = load._spec(shape)
        cracks = Spec(
            "", [column(values, shape) for values in (depth, length, final, max_cycles)], [], []
        )
        self.spec = ProblemSpec(
            geometry._spec(shape), material._spec(shape), load_spec, cracks, order, math.prod(shape)
        )
        self.geometry, self.notes = geometry, geometry._range_notes(depth, length)

    def run(self, threads: int | None = None, progress: bool = False) -> Run:
        return Run(self.spec.elements, "cracks", threads=threads, progress=progress)

    def pairs(
        self, what: str, threads: int | None = None, progress: bool = False
    ) -> tuple[Array, Array]:
        with self.run(threads, progress) as run:
            flat, bits = _core.fracture.evaluate(what, self.spec, run)
        self.notes += departure_notes(bits)
        return flat[::2].reshape(self.shape), flat[1::2].reshape(self.shape)

    def warn(self, causes: ArrayLike = 0, bits: int = 0) -> None:
        """Issue all that has been noted as one warning."""
        notes = self.notes + departure_notes(bits)
        if self.geometry._ends_with_table() and np.any(np.equal(causes, LIMIT)):
            notes.append(
                "the crack reached the end of the beta table before it failed, and was stopped "
                "there"
            )
        warn_once(notes)
