"""A simulation's inputs, and a batch of its trials moving through time."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import partial
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

import striation._sampling as _sampling
from striation import _core
from striation._checks import Array
from striation._detection import Inspection
from striation._distributions import normal_cdf
from striation._fracture import Load, Material
from striation._frozen import Frozen
from striation._run import Run
from striation.msd import _engine
from striation.msd._damage import Damage, drawn_sizes
from striation.msd._engine import ARREST, MAX_CYCLES, Index, InitiationSpec
from striation.msd._lives import SiteLives
from striation.msd._panel import Panel
from striation.msd._rules import GrowthRules
from striation.msd._scatter import Scatter

#: Standard normal numbers with a row per trial, given their width and their purpose.
Source: TypeAlias = Callable[[int, int], Array]
#: The purposes. Inspection k takes the one that is k after the last.
DAMAGE, SCATTER, INSPECTION = range(3)
#: The sites in a batch, which bounds the working memory.
_BATCH_SITES = 300_000


class Study(Frozen):
    """Everything that defines the trials but their random numbers."""

    panel: Panel
    material: Material
    load: Load
    damage: Damage
    scatter: Scatter | None
    inspections: tuple[Inspection, ...]
    rules: GrowthRules
    unit: str
    cycles_per_unit: float
    lives: SiteLives
    miner: InitiationSpec | None

    def __init__(self, **inputs: Any) -> None:
        super().__init__(**inputs)
        self._set(lives=self.damage._lives(self))
        self._set(miner=self.damage._miner(self))

    def uninspected(self) -> Study:
        return self._replace(inspections=()) if self.inspections else self

    def with_rules(self, **changes: Any) -> Study:
        return self._replace(rules=self.rules._replace(**changes))

    def widths(self) -> list[int]:
        """How many numbers a trial takes for each purpose."""
        sites = 2 * self.panel.holes
        scatter = self.scatter._width(self.panel) if self.scatter else 0
        return [sites, scatter] + [1 + 3 * sites] * len(self.inspections)

    def batches(self, trials: int, parts: int = 1) -> Iterator[range]:
        """Ranges that cover the trials, at least `parts` of them where there are enough."""
        size = max(1, min(_BATCH_SITES // (2 * self.panel.holes), trials // parts))
        return (range(first, min(first + size, trials)) for first in range(0, trials, size))


def streams(seed: int, trials: range) -> Source:
    return partial(_sampling.standard_normals, seed, trials)


class Trials:
    """Arrays with a row per trial. Times are in the study's unit."""

    #: For `LeadCrack`, when each site initiates.
    site_times: Array

    def __init__(self, study: Study, source: Source, run: Run, history: bool = False) -> None:
        self.study, self._source, self._run = study, source, run
        z = self._normals(DAMAGE)
        count = len(z)
        self._scatter = self._normals(SCATTER)
        self.sizes = np.zeros_like(z)
        self.damage, self.draws = np.empty((count, 0)), np.empty((count, 0))
        self.now, self.initiation = np.zeros(count), np.zeros(count)
        self.first_site = np.full(count, -1)
        #: When the damage next starts cracks.
        self.due = np.full(count, np.inf)
        self.life, self.first_link_up = np.full(count, np.inf), np.full(count, np.inf)
        self.cause = np.full(count, ARREST, dtype=np.uint8)
        self.yielded = np.zeros(count, dtype=bool)
        self.repairs = np.zeros(count, dtype=np.int32)
        self.departures: set[str] = set()
        #: With `history`, rows of the time and every size, for the first trial.
        self.history: list[Array] | None = [] if history else None
        self._resumed = False
        study.damage._begin(self, z)
        self._fail_if_overloaded()

    def _normals(self, purpose: int) -> Array:
        return self._source(self.study.widths()[purpose], purpose)

    @property
    def whole(self) -> NDArray[np.bool_]:
        return np.asarray(self.cause == ARREST)

    def _fail_if_overloaded(self) -> None:
        """End every trial at once if the panel cannot carry the load even without cracks."""
        study = self.study
        states = _engine.States.fresh(np.zeros_like(self.sizes[:1]), max_cycles=np.zeros(1))
        grown = _engine.grow(
            study.panel,
            study.rules._replace(method="fast"),
            study.material,
            study.load,
            (1,),
            states,
            self._run.quiet(),
        )
        if grown.cause[0] not in (ARREST, MAX_CYCLES):
            self.life[:] = self.initiation[:] = 0
            self.cause[:] = grown.cause[0]

    def advance(self, to: float) -> None:
        """Move every trial that is still whole to the time `to`, or to its end."""
        self._grow(np.minimum(self.due, to))
        starting = np.flatnonzero(self.whole & (self.due <= to) & np.isfinite(self.due))
        if len(starting):
            self.study.damage._start_due(self, starting)
            self._grow(np.full_like(self.due, to))
        self._resumed = True

    def _grow(self, targets: Array) -> None:
        study = self.study
        active = self.whole & (self.now <= targets) & np.isfinite(self.now)
        rows = np.flatnonzero(active if study.miner else active & self.sizes.any(axis=1))
        if len(rows):
            self._grow_rows(rows, targets[rows] - self.now[rows])
        self.now = np.where(active, targets, self.now)

    def _grow_rows(self, rows: Index, spans: Array) -> None:
        study, start = self.study, self.now[rows]
        states = _engine.States(
            self.sizes[rows], self.damage[rows], self.draws[rows], spans, self._resumed
        )
        material, factors = study.material, np.ones((1, 1))
        if study.scatter:
            material, factors = study.scatter._drawn(material, self._scatter[rows])
        grown = _engine.grow(
            study.panel,
            study.rules,
            material,
            study.load,
            (len(rows), factors.shape[1]),
            states,
            self._run,
            factors=factors * study.cycles_per_unit,
            initiation=study.miner,
            history=self.history is not None,
        )
        self.sizes[rows], self.damage[rows] = states.sizes, states.damage
        ended = (grown.cause != ARREST) & (grown.cause != MAX_CYCLES)
        self.life[rows] = np.where(ended, start + grown.cycles, np.inf)
        self.cause[rows] = np.where(ended, grown.cause, ARREST)
        self.first_link_up[rows] = np.minimum(self.first_link_up[rows], start + grown.first_link_up)
        self.yielded[rows] |= grown.yielded & ended
        self.departures |= set(grown.departures)
        if self.history is not None:
            grown.histories[0][:, 0] += start[0]
            self.history.append(grown.histories[0])

    def inspect(self, index: int) -> None:
        """Carry out an inspection on the trials that are whole, and repair what it finds."""
        inspection, panel = self.study.inspections[index], self.study.panel
        self.advance(inspection.at)
        rows = np.flatnonzero(self.whole & self.sizes.any(axis=1))
        if not len(rows):
            return
        z = self._normals(INSPECTION + index)[rows]
        detection, repair, renewal = np.split(z[:, 1:], 3, axis=1)
        found = _found(panel, inspection, self.sizes[rows], z[:, :1], detection)
        if inspection.repair is None:
            mended = self.study.damage._new_sizes(repair)
        else:
            mended = drawn_sizes("repair", inspection.repair, repair)
        self.sizes[rows] = np.where(found, mended, self.sizes[rows])
        self.repairs[rows] += found.sum(axis=1)
        self.study.damage._renew(self, rows, found, renewal)

    def finish(self) -> Trials:
        """Carry out the study's inspections, and go on to the end of every trial."""
        for index in range(len(self.study.inspections)):
            self.inspect(index)
        self.advance(np.inf)
        return self


def _found(panel: Panel, inspection: Inspection, sizes: Array, done: Array, luck: Array) -> Array:
    """Which sites are to be repaired, given a score for the panel and one for each site."""
    found = (
        (sizes > 0)
        & (normal_cdf(done) < inspection.pod.inspected)
        & (normal_cdf(luck) < inspection.pod._found(sizes))
    )
    # A linked ligament is one crack: finding either end repairs both.
    cut = sizes[:, 1:-1:2] + sizes[:, 2::2] > (1 - _core.msd.CUT) * panel._ligaments[1:-1]
    either = cut & (found[:, 1:-1:2] | found[:, 2::2])
    found[:, 1:-1:2] |= either
    found[:, 2::2] |= either
    return np.asarray(found)
