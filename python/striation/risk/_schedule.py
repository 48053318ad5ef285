"""Inspection schedules: the fewest, the cheapest, and the classic deterministic one."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

import striation._checks as _checks
import striation._plot as _plot
from striation._checks import Array
from striation._detection import MAX_INSPECTIONS, POD, Inspection
from striation._distributions import DistributionLike
from striation._errors import ConvergenceError
from striation._frozen import Result, show
from striation._run import Run
from striation.risk._detail import Detail
from striation.risk._population import Mixture

if TYPE_CHECKING:
    from matplotlib.axes import Axes

#: The flights in each interval at which the risk is compared with the limit, and how often its
#: first crossing is narrowed down.
_SAMPLES = 24


class Schedule(Result):
    """Inspections over a service life, and the conditional risk that they leave.

    Attributes
    ----------
    inspections
        They go straight into `Detail.sfpof`.
    peak_sfpof, failure_probability, repairs
        The highest single-flight risk, the risk over the life, and the expected number of repairs.
    cost
        The expected cost, or None where no costs were given.

    Examples
    --------
    >>> detail, pod = sn.validation.example_detail()
    >>> risk.fewest_inspections(detail, pod, life=10_000).peak_sfpof <= 1e-7
    True
    """

    inspections: tuple[Inspection, ...]
    life: int
    peak_sfpof: float
    failure_probability: float
    repairs: float
    cost: float | None
    limit: float | None
    _detail: Detail
    #: For each inspection, the risk just before it and the probability of a repair.
    _rows: Array

    def _summary(self) -> dict[str, object]:
        times = ", ".join(f"{inspection.at:,.0f}" for inspection in self.inspections[:12]) or "none"
        times += ", ..." * (len(self.inspections) > 12)
        summary = {name: value for name, value in super()._summary().items() if value is not None}
        return summary | {"inspections": f"{len(self.inspections)}: {times}"}

    def to_frame(self) -> pd.DataFrame:
        """A row per inspection: its flight, the interval and risk before it, the share found."""
        flights = np.array([inspection.at for inspection in self.inspections], dtype=np.int64)
        return pd.DataFrame(
            {
                "flight": flights,
                "interval": np.diff(flights, prepend=0),
                "sfpof": self._rows[:, 0],
                "found": self._rows[:, 1],
            }
        )

    def plot(self, ax: Axes | None = None) -> Axes:
        """The single-flight risk with and without the inspections."""
        ax = _plot.axes(ax, "Flights", "Single-flight probability of failure")
        times = np.array([inspection.at for inspection in self.inspections])
        flights = np.unique(
            np.r_[np.linspace(1, self.life, 300).round(), np.maximum(times, 1), times + 1]
        )
        ax.plot(self._detail.sfpof(flights, self.inspections), label="with inspections")
        ax.plot(self._detail.sfpof(flights), ":", label="without")
        if self.limit is not None:
            ax.axhline(self.limit, color="C3", ls="--", label="limit")
        ax.set_yscale("log")
        ax.set_ylim(bottom=max(self.peak_sfpof * 1e-8, 1e-300))
        ax.legend()
        return ax


class _Planner:
    def __init__(
        self, detail: Detail, pod: POD, repair: DistributionLike | None, life: int, run: Run
    ) -> None:
        self.detail = _checks.instance("detail", detail, Detail, "a risk.Detail")
        self.inspection = Inspection(at=0, pod=pod, repair=repair)
        self.life, self.run, self.new = (
            _checks.integer("life", life, at_most=10**15),
            run,
            Mixture.new(detail),
        )

    def risk(
        self, state: Mixture, after: int, until: int, samples: int = _SAMPLES
    ) -> tuple[Array, Array]:
        """Flights spread over an interval, ends included, and their risks."""
        flights = np.unique(np.linspace(min(after + 1, until), until, samples).round())
        return flights, state.risks(flights, self.run)[0]

    def evaluate(
        self,
        times: Sequence[int],
        costs: Array | None = None,
        limit: float | None = None,
        samples: int = _SAMPLES,
    ) -> Schedule:
        inspections = tuple(self.inspection._replace(at=time) for time in times)
        state, rows, peak = self.new, [], 0.0
        for after, until, inspection in zip(
            [0, *times], [*times, self.life], [*inspections, None], strict=True
        ):
            risks = self.risk(state, after, until, samples)[1]
            peak = max(peak, float(risks.max()))
            if inspection is not None:
                state, found = state.inspected(inspection)
                rows.append((risks[-1], found))
        table, failed = np.reshape(rows, (-1, 2)), state.at(self.life).failed
        repairs = float(table[:, 1].sum())
        self.run.advance(1)
        return Schedule(
            inspections=inspections,
            life=self.life,
            peak_sfpof=peak,
            failure_probability=failed,
            repairs=repairs,
            cost=None if costs is None else float(costs @ (len(times), repairs, failed)),
            limit=limit,
            _detail=self.detail,
            _rows=table,
        )

    def latest(self, limit: float, least_interval: int, most: int) -> list[int]:
        """Each inspection as late as the limit allows."""
        state, times = self.new, list[int]()
        while True:
            start = safe = times[-1] if times else 0
            unsafe = self.life + 1
            while unsafe - safe > 1:
                flights, risks = self.risk(state, safe, unsafe - 1)
                over = flights[risks > limit]
                unsafe = int(over[0]) if len(over) else unsafe
                safe = int(flights[flights < unsafe].max(initial=safe))
            if safe == self.life:
                return times
            if safe - start < least_interval or len(times) == most:
                when = (
                    f"{unsafe - start:,} flights after inspection {len(times)}, so it needs a "
                    "better POD or repair, or a shorter life"
                    if times
                    else "before any inspection is allowed; see the tail of the initial sizes, and "
                    "any limit on the interval or the number of inspections"
                )
                raise ConvergenceError(
                    f"no schedule was found that holds the risk under the limit of {show(limit)}: "
                    f"it is passed on flight {unsafe:,}, {when}"
                )
            times.append(safe)
            state = state.inspected(self.inspection._replace(at=safe))[0]


def fewest_inspections(
    detail: Detail,
    pod: POD,
    *,
    life: int,
    limit: float = 1e-7,
    repair: DistributionLike | None = None,
    least_interval: int = 1,
    most_inspections: int = 100,
    threads: int | None = None,
    progress: bool = True,
) -> Schedule:
    """The fewest inspections that hold the single-flight risk at or under `limit` for `life`
    flights.

    Each is made as late as the limit allows. `ConvergenceError` says that the limit cannot be held
    within `least_interval` and `most_inspections`.

    Examples
    --------
    >>> detail, pod = sn.validation.example_detail()
    >>> len(risk.fewest_inspections(detail, pod, life=4000, limit=1e-4).inspections)
    0
    """
    limit = _checks.number("limit", limit, above=0, below=1)
    least, most = (
        _checks.integer("least_interval", least_interval),
        _checks.integer("most_inspections", most_inspections, at_least=0, at_most=MAX_INSPECTIONS),
    )
    with Run(None, "schedules", threads=threads, progress=progress) as run:
        planner = _Planner(detail, pod, repair, life, run)
        return planner.evaluate(planner.latest(limit, least, most), limit=limit)


def cheapest_schedule(
    detail: Detail,
    pod: POD,
    *,
    life: int,
    inspection_cost: float,
    repair_cost: float,
    failure_cost: float,
    limit: float | None = None,
    repair: DistributionLike | None = None,
    most_inspections: int = 30,
    threads: int | None = None,
    progress: bool = True,
) -> Schedule:
    """The schedule of least expected cost, with the risk held under `limit` if that is given.

    The search is over a first inspection followed by even intervals, with one inspection more each
    time until two more have brought no saving. With a limit, the fewest inspections are tried too.

    Examples
    --------
    >>> costs = {"inspection_cost": 1, "repair_cost": 20, "failure_cost": 1e6}
    >>> detail, pod = sn.validation.example_detail()
    >>> risk.cheapest_schedule(detail, pod, life=3000, **costs).cost > 0
    True
    """
    given = {
        "inspection_cost": inspection_cost,
        "repair_cost": repair_cost,
        "failure_cost": failure_cost,
    }
    costs = np.array(
        [_checks.number(name, cost, at_least=0, at_most=1e100) for name, cost in given.items()]
    )
    most = _checks.integer(
        "most_inspections", most_inspections, at_least=0, at_most=MAX_INSPECTIONS
    )
    limit = None if limit is None else _checks.number("limit", limit, above=0, below=1)

    def rank(schedule: Schedule) -> tuple[float, float]:
        return max(schedule.peak_sfpof, limit) if limit else 0.0, schedule.cost or 0.0

    with Run(None, "schedules", threads=threads, progress=progress) as run:
        planner = _Planner(detail, pod, repair, life, run)

        def even(first: float, count: int) -> Schedule:
            times = np.unique(np.linspace(first, planner.life, count + 1)[:-1].round().clip(1))
            return planner.evaluate(times.astype(int).tolist(), costs, limit, samples=2)

        best = planner.evaluate(planner.latest(limit, 1, most) if limit else [], costs, limit)
        for count in range(max(1, len(best.inspections)), most + 1):
            if count > len(best.inspections) + 2:
                break
            first, stride, tried = planner.life / 2, planner.life / 4, even(planner.life / 2, count)
            for _ in range(7):
                options = [
                    (even(other, count), other) for other in (first - stride, first + stride)
                ]
                (tried, first), stride = (
                    min([(tried, first), *options], key=lambda pair: rank(pair[0])),
                    stride / 2,
                )
            best = min(
                best,
                planner.evaluate([int(one.at) for one in tried.inspections], costs, limit),
                key=rank,
            )
        return best


def deterministic_schedule(
    detail: Detail,
    pod: POD,
    *,
    life: int,
    a0: float,
    stress: float | None = None,
    threshold_factor: float = 2,
    interval_factor: float = 2,
    repair: DistributionLike | None = None,
) -> Schedule:
    """The classic damage-tolerance schedule, with the risk that it leaves.

    The first inspection is at the life from `a0` to the critical size over
    `threshold_factor`. The interval is the life from the POD's a90 over `interval_factor`. The
    critical size is at the median toughness under `stress`, such as the limit stress; the default
    is the median of the largest stress in a flight.

    Examples
    --------
    >>> detail, pod = sn.validation.example_detail()
    >>> risk.deterministic_schedule(detail, pod, life=3000, a0=0.05).inspections[0].at
    1000.0
    """
    with Run(None, "schedules", progress=False) as run:
        planner = _Planner(detail, pod, repair, life, run)
        end, spans = detail._critical_age(stress), []
        starts = {
            "a0": _checks.number("a0", a0, at_least=0),
            "pod's a90": planner.inspection.pod.a90,
        }
        factors = {"threshold_factor": threshold_factor, "interval_factor": interval_factor}
        for (name, size), factor in zip(starts.items(), factors.items(), strict=True):
            spans.append(
                math.floor((end - detail._age(size)) / _checks.number(*factor, at_least=1))
            )
            if spans[-1] < 1:
                raise ValueError(f"{name} must be below the critical size, got {size:g}")
        times = range(spans[0], planner.life, spans[1])
        _checks.limit("life", len(times), MAX_INSPECTIONS)
        return planner.evaluate(times)
