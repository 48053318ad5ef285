"""One fatigue-critical detail and its risk."""

from __future__ import annotations

import warnings
from collections.abc import Iterable
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

import striation._checks as _checks
import striation._fracture as _fracture
from striation._checks import Array
from striation._detection import POD, Inspection, as_pod, checked_inspections
from striation._distributions import Distribution, DistributionLike, as_distribution
from striation._errors import ValidityWarning, warn_validity
from striation._frozen import Frozen
from striation._run import Run
from striation.loads import ExceedanceCurve
from striation.risk._population import Mixture

MAX_FLIGHTS = 10_000_000


def _columns(name: str, table: Any, first: str, second: str) -> tuple[Array, Array]:
    pair = (
        [table.iloc[:, i] for i in range(table.shape[1])]
        if isinstance(table, pd.DataFrame)
        else table
    )
    if not hasattr(pair, "__len__") or len(pair) != 2:
        raise ValueError(f"{name} must be a pair of columns, ({first}, {second})")
    x, y = (
        _checks.vector(f"{name}'s {label}", column, min_length=2, at_least=0, at_most=1e100)
        for label, column in zip((first, second), pair, strict=True)
    )
    if len(x) != len(y):
        raise ValueError(
            f"{name} must have as many of {first} as of {second}, got {len(x)} and {len(y)}"
        )
    return x, y


def _forwards(name: str, values: Array) -> None:
    _checks.require(
        name, values, np.diff(values, prepend=0) >= 0, "increasing, but it runs backwards"
    )
    if values[0] == values[-1]:
        raise ValueError(f"{name} must increase, got only {values[0]:g}")


def _averaged(x: Array, y: Array) -> tuple[Array, Array]:
    distinct, group = np.unique(x, return_inverse=True)
    return distinct, np.bincount(group, y) / np.bincount(group)


def checked_flights(flights: ArrayLike, least: int = 1) -> Array:
    values = _checks.vector(
        "flights",
        np.atleast_1d(_checks.array("flights", flights)),
        min_length=0,
        at_least=least,
        at_most=1e15,
    )
    _checks.limit("flights", len(values), MAX_FLIGHTS)
    _checks.require("flights", values, values == np.round(values), "whole numbers")
    return values


def _positive(name: str, value: Any) -> Distribution:
    distribution = as_distribution(name, value)
    if not distribution.median() > 0:
        raise ValueError(f"{name} must have a median above 0, got {distribution}")
    return distribution


class Detail(Frozen):
    """A location with one crack of random size, in the manner of the PROF code.

    It fails when the largest stress of a flight breaks the crack, or when the crack reaches the end
    of the growth curve. Any consistent units serve.

    Parameters
    ----------
    curve
        (flights, size). Every crack follows this curve from its own initial size. One smaller than
        the first size starts at the first size.
    k_per_stress
        (size, K per unit stress). Both tables are interpolated linearly. Repeated sizes here are
        averaged, and the end values hold beyond the table; both warn.
    initial, toughness
        Distributions of the initial size and of the critical K.
    max_stress
        The distribution of the largest stress in a flight, or a `loads.ExceedanceCurve`.
    rate_scatter
        The distribution of a factor on the growth rate, which a detail keeps through repairs.

    Examples
    --------
    >>> detail = risk.Detail(
    ...     curve=([0, 8000, 10_000], [0, 0.05, 0.5]),
    ...     k_per_stress=([0, 0.05, 0.5], [0, 0.8, 1.6]),
    ...     initial=sn.Weibull(shape=0.5, scale=1e-4),
    ...     toughness=sn.Normal(55, 3),
    ...     max_stress=sn.Gumbel(location=30, scale=1),
    ... )
    >>> detail.sfpof([2000, 6000]).is_monotonic_increasing
    True
    """

    curve: tuple[Array, Array]
    k_per_stress: tuple[Array, Array]
    initial: Distribution
    toughness: Distribution
    max_stress: Distribution
    rate_scatter: Distribution

    def __init__(
        self,
        *,
        curve: tuple[ArrayLike, ArrayLike],
        k_per_stress: tuple[ArrayLike, ArrayLike],
        initial: DistributionLike,
        toughness: DistributionLike,
        max_stress: DistributionLike | ExceedanceCurve,
        rate_scatter: DistributionLike = 1,
    ) -> None:
        (flights, sizes), (at, k) = (
            _columns("curve", curve, "flights", "size"),
            _columns("k_per_stress", k_per_stress, "size", "k"),
        )
        for name, values in (
            ("curve's flights", flights),
            ("curve's size", sizes),
            ("k_per_stress's size", at),
        ):
            _forwards(name, values)
        initial, rate = as_distribution("initial", initial), _positive("rate_scatter", rate_scatter)
        if initial.cdf(-1e-300) > 1e-6:
            raise ValueError(
                f"initial must give sizes of at least 0, got {initial}; see sn.Truncated"
            )
        if not 1e-6 < rate.ppf(2e-7) <= rate.isf(5e-16) < 1e6:
            raise ValueError(f"rate_scatter must give factors between 1e-6 and 1e6, got {rate}")
        faults = {
            "repeated sizes in k_per_stress are averaged": not np.diff(at).all(),
            "the curve has repeated flights or sizes, and is taken to jump or to wait there": not (
                np.diff(flights).all() and np.diff(sizes).all()
            ),
            "k_per_stress does not cover the curve's sizes, so its end values are held": at[-1]
            < sizes[-1] * (1 - 1e-9)
            or at[0] > sizes[0] * (1 + 1e-9),
            "over 1% of initial sizes are below the curve, and start on it": initial.cdf(
                sizes[0] * (1 - 1e-9)
            )
            > 0.01
            and sizes[0] > 0,
        }
        if any(faults.values()):
            warn_validity("; ".join(words for words, found in faults.items() if found))
        super().__init__(
            curve=(flights, sizes),
            k_per_stress=_averaged(at, k),
            initial=initial,
            toughness=_positive("toughness", toughness),
            max_stress=_positive(
                "max_stress",
                max_stress.largest_stress()
                if isinstance(max_stress, ExceedanceCurve)
                else max_stress,
            ),
            rate_scatter=rate,
        )
        for column in (*self.curve, *self.k_per_stress):
            column.flags.writeable = False

    def __reduce__(self) -> tuple[Any, ...]:
        return _quietly, (self._arguments,)

    @classmethod
    def from_geometry(
        cls,
        geometry: _fracture.Geometry,
        material: _fracture.Material,
        load: _fracture.LoadLike,
        *,
        a0: float,
        c0: float | None = None,
        initial: DistributionLike,
        max_stress: DistributionLike | ExceedanceCurve,
        toughness: DistributionLike | None = None,
        rate_scatter: DistributionLike = 1,
        **options: Any,
    ) -> Detail:
        """A detail whose two tables come from `sn.grow`, from the size `a0` to failure.

        A cycle counts as a flight unless the load states its flights. The toughness defaults to the
        material's. `options` go to `sn.grow`.
        """
        growth = _fracture.grow(geometry, material, load, a0, c0, **options)
        if not 0 < growth.cycles < np.inf:
            raise ValueError(
                f"a0 must be a crack that grows to failure, got {a0}, which ends by "
                f"{growth.cause} after {growth.cycles:g} cycles"
            )
        frame = growth.to_frame()
        name = "c" if "c" in frame else "a"
        clock = "cycles" if growth.flights is None else "flights"
        frame = frame.drop_duplicates(name, keep="last").drop_duplicates(clock, keep="last")
        size = frame[name].to_numpy()
        if toughness is None and (toughness := _fracture.as_material(material).toughness) is None:
            raise ValueError("toughness must be given where the material has none")
        return cls(
            curve=(frame[clock], size),
            k_per_stress=(size, frame.beta * np.sqrt(np.pi * size)),
            initial=initial,
            toughness=toughness,
            max_stress=max_stress,
            rate_scatter=rate_scatter,
        )

    def _risks(
        self,
        flights: Array,
        inspections: Iterable[Inspection],
        lincoln: bool,
        threads: int | None,
        progress: bool,
    ) -> Array:
        planned, risks = checked_inspections(inspections), np.empty((2, len(flights)))
        segments = np.searchsorted([inspection.at for inspection in planned], flights, side="left")
        with Run(len(flights), "flights", threads=threads, progress=progress) as run:
            state = Mixture.new(self, lincoln)
            for segment in range(segments.max(initial=-1) + 1):
                if segment:
                    state = state.inspected(planned[segment - 1])[0]
                if (within := segments == segment).any():
                    risks[:, within] = state.risks(flights[within], run)
                run.advance(int(within.sum()))
        return risks

    def sfpof(
        self,
        flights: ArrayLike,
        inspections: Iterable[Inspection] = (),
        formulation: str = "conditional",
        *,
        threads: int | None = None,
        progress: bool = True,
    ) -> pd.Series:
        """The single-flight probability of failure, indexed by flight.

        Parameters
        ----------
        flights
            Whole numbers from 1. Flight n is flown at the size reached after n flights.
        formulation
            "conditional" is the probability of failing on the flight, given survival of the earlier
            ones. "lincoln" removes no earlier failures, so it is larger.
        """
        lincoln = (
            _checks.choice("formulation", formulation, ("conditional", "lincoln")) == "lincoln"
        )
        flights = checked_flights(flights)
        return _series(
            self._risks(flights, inspections, lincoln, threads, progress)[0], flights, "sfpof"
        )

    def failure_probability(
        self,
        flights: ArrayLike,
        inspections: Iterable[Inspection] = (),
        *,
        threads: int | None = None,
        progress: bool = True,
    ) -> pd.Series:
        """The cumulative probability of having failed by the end of each flight."""
        flights = checked_flights(flights, least=0)
        risks = self._risks(np.maximum(flights, 1), inspections, False, threads, progress)[1]
        return _series(np.where(flights > 0, risks, 0.0), flights, "failure_probability")

    def findings(self, inspections: Iterable[Inspection]) -> pd.Series:
        """At each inspection, the probability that the detail is whole and a crack is found."""
        planned, state, found = checked_inspections(inspections), Mixture.new(self), []
        for inspection in planned:
            state, share = state.inspected(inspection)
            found.append(share)
        return _series(
            np.array(found), np.array([inspection.at for inspection in planned]), "found"
        )

    def size_exceedance(
        self, sizes: ArrayLike, flight: int, inspections: Iterable[Inspection] = ()
    ) -> pd.DataFrame:
        """The probability that a detail that survives `flight` has a crack larger than each size.

        The columns are `before` and `after` any inspection that follows that flight.
        """
        sizes = _checks.vector("sizes", np.atleast_1d(_checks.array("sizes", sizes)), at_least=0)
        flight, planned = (
            _checks.integer("flight", flight, at_least=0, at_most=10**15),
            checked_inspections(inspections),
        )
        state, columns = Mixture.new(self), {}
        for name, first, last in (("before", 0, flight), ("after", flight, flight + 1)):
            for inspection in (one for one in planned if first <= one.at < last):
                state = state.inspected(inspection)[0]
            state = state.at(flight)
            larger = state.weights @ [part.larger_than(np.r_[-1, sizes]) for part in state.parts]
            if not larger[0] > 0:
                raise ValueError(f"flight must be one that some details survive, got {flight}")
            columns[name] = larger[1:] / larger[0]
        return pd.DataFrame(columns, index=pd.Index(sizes, name="size"))

    def _critical_age(self, stress: float | None) -> float:
        """The flights on the curve at which `stress` breaks a crack of median toughness."""
        stress = (
            self.max_stress.median()
            if stress is None
            else _checks.number("stress", stress, above=0)
        )
        sizes = np.unique(
            np.clip(np.r_[self.curve[1], self.k_per_stress[0]], *self.curve[1][[0, -1]])
        )
        highest = np.maximum.accumulate(np.interp(sizes, *self.k_per_stress))
        return self._age(np.interp(self.toughness.median() / stress, highest, sizes))

    def _age(self, size: float) -> float:
        return float(np.interp(size, self.curve[1], self.curve[0]))

    def cumulative_detection(
        self, pod: POD, intervals: ArrayLike, *, stress: float | None = None
    ) -> pd.Series:
        """The probability that a crack is found before it is critical, against inspection interval.

        The inspections fall at any phase of the crack's life, and are independent. The crack is
        critical at the median toughness under `stress`, by default the median of the largest in a
        flight.
        """
        pod, end = as_pod(pod), self._critical_age(stress)
        life = end - self.curve[0][0]
        spans = _checks.vector(
            "intervals",
            np.atleast_1d(_checks.array("intervals", intervals)),
            above=0,
            at_least=life / 50_000,
        )
        phases, found = (np.arange(200) + 0.5) / 200, []
        for span in spans:
            first = min(span, life)
            ages = end - phases[:, None] * first - span * np.arange(life // span + 1)
            missed = np.where(ages >= self.curve[0][0], 1 - pod(np.interp(ages, *self.curve)), 1.0)
            found.append((1 - missed.prod(axis=1).mean()) * first / span)
        return pd.Series(found, index=pd.Index(spans, name="interval"), name="detection")


def _quietly(arguments: dict[str, Any]) -> Detail:
    """Rebuilds a pickled detail, whose faults were warned of when it was made."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", ValidityWarning)
        return Detail(**arguments)


def _series(values: Array, flights: Array, name: str) -> pd.Series:
    return pd.Series(values, index=pd.Index(flights.astype(np.int64), name="flight"), name=name)
