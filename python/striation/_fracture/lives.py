"""The life of a single crack, its size at given times, and the inverse. Everything broadcasts."""

from __future__ import annotations

import math

import numpy as np
from numpy.typing import ArrayLike

import striation._checks as _checks
import striation._solve as _solve
from striation import _core
from striation._checks import Array, Values
from striation._fracture.geometry import Geometry, ThroughGeometry
from striation._fracture.law import Material, as_material
from striation._fracture.loads import Load, LoadLike, Spectrum, as_load
from striation._fracture.model import positive
from striation._fracture.problem import ARREST, CAUSES, MAX_CYCLES, Problem
from striation._fracture.retardation import Retardation

#: With fewer blocks than this in a life, their order matters.
_FEW_BLOCKS = 5


def checked(geometry: object, material: object, load: object) -> tuple[Geometry, Material, Load]:
    return (
        _checks.instance("geometry", geometry, Geometry, "a geometry, such as sn.CenterCrack"),
        as_material(material),
        as_load(load),
    )


def checked_end(geometry: Geometry, material: Material, a_final: ArrayLike | None) -> Array:
    """The final length, which must be given where nothing else would end growth."""
    if a_final is not None:
        final = positive("a_final", a_final)
        _checks.broadcast_shape(a_final=final.shape, geometry=geometry._shape)
        if not geometry._ends_with_table():
            _checks.require("a_final", final, final <= geometry._limit(), "inside the plate")
        return final
    if (
        material.toughness is None
        and not hasattr(material.law, "Kc")
        and (material.yield_strength is None or np.any(np.isinf(geometry._limit())))
    ):
        raise ValueError("a_final or a material with a toughness is needed, to say where life ends")
    return np.asarray(math.inf)


def note_few_blocks(problem: Problem, load: Load, cycles: Array) -> None:
    if problem.spec.order is None and isinstance(load, Spectrum) and len(load.count) > 1:
        block = load.count.sum()
        if np.any((cycles > 0) & (cycles < _FEW_BLOCKS * block)):
            problem.notes.append(
                f"a life is under {_FEW_BLOCKS} blocks, so the mean rate is rough; if the rows "
                "are in their real order, pass ordered=True"
            )


def life(
    geometry: Geometry,
    material: Material,
    load: LoadLike,
    a0: ArrayLike,
    a_final: ArrayLike | None = None,
    *,
    c0: ArrayLike | None = None,
    retardation: Retardation | None = None,
    ordered: bool = False,
    unit: str = "cycles",
    return_cause: bool = False,
    threads: int | None = None,
    progress: bool = True,
) -> Values:
    """The life of a crack, for arrays of any parameter.

    It ends at `a_final`, at the toughness or at net-section yield under the load's largest stress,
    whichever comes first. It is 0 for a crack that is there already, and `inf` for one that
    arrests.

    Parameters
    ----------
    geometry, material, load
        In the material's unit system.
    a0, c0
        The initial size: for a part-through crack, its depth and its length, which is `a0` if left
        out.
    a_final
        The size to stop at: for a part-through crack, its length.
    retardation
        A `Wheeler` or a `Willenborg`. It implies `ordered`.
    ordered
        Whether to go through a spectrum's rows in their order. Otherwise the crack grows at the
        spectrum's mean rate.
    unit
        "cycles", or for a spectrum "blocks", "flights" or "hours".
    return_cause
        Whether to return the lives and their causes; see `CrackGrowth`.

    Examples
    --------
    >>> material = sn.Material(sn.Paris(C=6.09e-11, m=2.6, units="mm-MPa"), toughness=1012)
    >>> load = sn.ConstantAmplitude(max=[80, 100], R=0)
    >>> sn.life(sn.CenterCrack(width=152.4), material, load, a0=1).round(-3).tolist()
    [89000.0, 48000.0]
    """
    geometry, material, load = checked(geometry, material, load)
    sizes, per_unit = geometry._sizes(a0, c0, ("a0", "c0")), load._cycles_per(unit)
    final = checked_end(geometry, material, a_final)
    problem = Problem(
        geometry, *sizes, material, load, final=final, retardation=retardation, ordered=ordered
    )
    with problem.run(threads, progress) as run:
        cycles, causes, bits = _core.fracture.lives(problem.spec, run)
    note_few_blocks(problem, load, cycles)
    problem.warn(causes, bits)
    cycles /= per_unit
    lives = _checks.unwrap(cycles.reshape(problem.shape))
    if not _checks.flag("return_cause", return_cause):
        return lives
    return lives, _checks.unwrap(np.array(CAUSES, dtype=object)[causes].reshape(problem.shape))


def size_at(
    geometry: Geometry,
    material: Material,
    load: LoadLike,
    a0: ArrayLike,
    time: ArrayLike,
    *,
    c0: ArrayLike | None = None,
    retardation: Retardation | None = None,
    ordered: bool = False,
    unit: str = "cycles",
    threads: int | None = None,
    progress: bool = True,
) -> Values:
    """A crack's size after `time`, and `inf` if it has failed by then.

    For a part-through crack it is the length. The other arguments are those of `life`.

    Examples
    --------
    >>> material = sn.Material(sn.Paris(C=1e-9, m=2, units="mm-MPa"), toughness=1000)
    >>> load = sn.ConstantAmplitude(max=100, R=0)
    >>> sn.size_at(sn.CenterCrack(), material, load, 1, [0, 2e4, 1e6]).round(3).tolist()
    [1.0, 1.874, inf]
    """
    geometry, material, load = checked(geometry, material, load)
    cycles = _checks.array("time", time, at_least=0, at_most=1e100) * load._cycles_per(unit)
    sizes = geometry._sizes(a0, c0, ("a0", "c0"))
    problem = Problem(
        geometry,
        *sizes,
        material,
        load,
        max_cycles=cycles,
        retardation=retardation,
        ordered=ordered,
    )
    lengths, causes = problem.pairs("ends", threads, progress)
    problem.warn(causes)
    return _checks.unwrap(np.where((causes == MAX_CYCLES) | (causes == ARREST), lengths, np.inf))


def initial_size(
    geometry: Geometry,
    material: Material,
    load: LoadLike,
    size: ArrayLike,
    time: ArrayLike,
    *,
    aspect: ArrayLike = 1,
    retardation: Retardation | None = None,
    ordered: bool = False,
    unit: str = "cycles",
    threads: int | None = None,
) -> Values:
    """The initial size that reaches `size` at `time`: the equivalent initial flaw.

    For a part-through crack both are lengths, and `aspect` is the initial depth over length. Where
    the law has a threshold and even the smallest crack that grows is there sooner, that crack is
    the answer. It is 0 where any crack, however small, is there sooner. The other arguments are
    those of `life`.

    Examples
    --------
    >>> law, load = sn.Paris(C=1e-9, m=2, units="mm-MPa"), sn.ConstantAmplitude(max=100, R=0)
    >>> round(sn.initial_size(sn.CenterCrack(), sn.Material(law), load, size=1.874, time=2e4), 3)
    1.0
    """
    geometry, material, load = checked(geometry, material, load)
    cycles = _checks.array("time", time, at_least=0, at_most=1e100) * load._cycles_per(unit)
    final, aspect = geometry._inside("size", positive("size", size)), positive("aspect", aspect)
    through = isinstance(geometry, ThroughGeometry)

    def problem(length: Array) -> Problem:
        depth = np.asarray(np.inf if through else aspect * length)
        return Problem(
            geometry,
            depth,
            length,
            material,
            load,
            final=final,
            retardation=retardation,
            ordered=ordered,
        )

    def lives(length: Array) -> tuple[Array, Array, int]:
        batch = problem(length)
        lives, causes, bits = _core.fracture.lives(batch.spec, batch.run(threads))
        return lives.reshape(batch.shape), causes.astype(float).reshape(batch.shape), bits

    shape = _checks.broadcast_shape(
        time=cycles.shape, aspect=aspect.shape, others=problem(final).shape
    )
    reachable = lives(final)[1] == CAUSES.index("final_size")
    _checks.require("size", final, reachable, "below the critical size")
    least = np.broadcast_to(
        np.maximum(geometry._least() if geometry._ends_with_table() else 0, 1e-30 * final), shape
    )
    low, high = np.log(least), np.log(np.broadcast_to(final, shape))
    found = np.exp(
        _solve.bisect(
            lambda x: cycles - lives(np.clip(np.exp(x), least, final))[0], low, high, steps=42
        )
        + 1e-11
    )
    found = np.minimum(found, final)
    last = problem(found)
    beyond = lives(least)[0] < cycles
    if geometry._ends_with_table() and beyond.any():
        raise ValueError("time needs an initial size below the start of the beta table")
    last.warn(bits=lives(found)[2])
    return _checks.unwrap(np.where(beyond, 0.0, found))
