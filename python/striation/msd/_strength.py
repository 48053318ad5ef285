"""Residual strength: of given crack states, and its distribution as a panel ages."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

import striation._checks as _checks
import striation._plot as _plot
import striation._sampling as _sampling
import striation._units as _units
from striation import _core
from striation._checks import Array, Values
from striation._fracture import Material
from striation._frozen import Result
from striation._run import Run
from striation.msd._panel import Panel
from striation.msd._rules import GrowthRules, checked_rules
from striation.msd._trials import Study, Trials, streams

if TYPE_CHECKING:
    from matplotlib.axes import Axes


def _strengths(
    panel: Panel, rules: GrowthRules, material: Material, sizes: Array, run: Run
) -> Array:
    toughness = math.inf if material.toughness is None else material.toughness
    limits = {
        "yield_strength": np.asarray(material.yield_strength),
        "toughness": np.asarray(toughness),
    }
    shape = _checks.broadcast_shape(
        cracks=sizes.shape[:-2], **{name: value.shape for name, value in limits.items()}
    )
    _checks.limit("cracks and material", math.prod(shape) * 2 * panel.holes)
    sizes = np.broadcast_to(sizes, shape + sizes.shape[-2:]).ravel()
    yields, breaks = (np.broadcast_to(value, shape).ravel() for value in limits.values())
    return _core.msd.strengths(panel._row, rules, sizes, yields, breaks, run).reshape(shape)


def residual_strength(
    panel: Panel,
    material: Material,
    cracks: ArrayLike,
    *,
    method: str = "fast",
    link_up: str = "swift",
    continuing_damage: float | None = None,
    threads: int | None = None,
    progress: bool = True,
) -> Values:
    """The highest gross stress that a cracked panel carries.

    As the load rises, ligaments link up one by one. The panel fails when a tip reaches the
    toughness (if the material has one), the net section yields, or a plastic zone reaches an edge.
    The arguments are those of `grow`, and the result has the leading dimensions of `cracks`.

    Examples
    --------
    >>> panel = msd.Panel(holes=5, pitch=20, diameter=4, width=100)
    >>> material = sn.Material(sn.Paris(C=6.09e-11, m=2.6, units="mm-MPa"), yield_strength=330)
    >>> msd.residual_strength(panel, material, np.zeros((5, 2)))  # the net section
    264.0
    """
    rules = checked_rules(
        panel,
        material,
        until="failure",
        method=method,
        link_up=link_up,
        continuing_damage=continuing_damage,
    )
    sizes = panel._checked_cracks(cracks)
    with Run(None, "states", threads=threads, progress=progress) as run:
        return _checks.unwrap(_strengths(panel, rules, material, sizes, run))


class StrengthDistribution(Result):
    """Residual strength against time. See `Simulation.residual_strength`.

    Attributes
    ----------
    life
        The times.
    strength
        A row per trial and a column per time. It is 0 once a panel has failed in service.

    Examples
    --------
    >>> strength = sn.validation.lap_joint(trials=100, seed=1).residual_strength([0, 200_000])
    >>> strength.to_frame()["median"].round().iloc[0].item()
    271.0
    """

    life: Array
    strength: Array
    unit: str
    units: str

    def _summary(self) -> dict[str, object]:
        stress, medians = (
            _units.system(self.units).stress,
            np.median(self.strength[:, [0, -1]], axis=0),
        )
        ends = zip(self.life[[0, -1]], medians, strict=True)
        lines = {
            f"median at {time:,.0f} {self.unit}": f"{median:.4g} {stress}" for time, median in ends
        }
        return {"trials": f"{len(self.strength):,}", "times": len(self.life), **lines}

    def to_frame(self, *, confidence: float = 0.95) -> pd.DataFrame:
        """A row per time: the 5%, 50% and 95% quantiles, each with its interval."""
        level, ordered = _sampling.confidence_level(confidence), np.sort(self.strength, axis=0).T
        frame = pd.DataFrame(index=pd.Index(self.life, name=self.unit))
        for name, share in (("q05", 0.05), ("median", 0.5), ("q95", 0.95)):
            frame[[name, f"{name}_low", f"{name}_high"]] = [
                _sampling.quantile(at, share, level, 0.0) for at in ordered
            ]
        return frame

    def probability_below(
        self, required_strength: float, *, confidence: float = 0.95
    ) -> pd.DataFrame:
        """At each time, the probability that the strength is below a stress, with its interval."""
        counts = (
            self.strength < _checks.number("required_strength", required_strength, above=0)
        ).sum(axis=0)
        level = _sampling.confidence_level(confidence)
        rows = [_sampling.proportion(int(count), len(self.strength), level) for count in counts]
        return pd.DataFrame(rows, index=pd.Index(self.life, name=self.unit))

    def plot(self, ax: Axes | None = None, *, required_strength: float | None = None) -> Axes:
        """The median and the band that holds 90% of the panels, against time."""
        ax = _plot.axes(
            ax, self.unit.capitalize(), f"Residual strength ({_units.system(self.units).stress})"
        )
        low, median, high = np.quantile(self.strength, [0.05, 0.5, 0.95], axis=0)
        ax.plot(self.life, median, label="median")
        ax.fill_between(self.life, low, high, alpha=0.25, lw=0, label="5% to 95%")
        if required_strength is not None:
            ax.axhline(
                _checks.number("required_strength", required_strength),
                color="C3",
                ls="--",
                label="required",
            )
        ax.set_ylim(bottom=0)
        ax.legend()
        return ax


def distribution(
    study: Study, seed: int, life: ArrayLike, trials: int, threads: int | None, progress: bool
) -> StrengthDistribution:
    times = _checks.vector(
        "life", np.atleast_1d(_checks.array("life", life)), increasing=True, at_least=0
    )
    _checks.limit("trials at each life", trials * len(times))
    study = study.uninspected().with_rules(to_failure=True, required_strength=None)
    strength = np.zeros((trials, len(times)))
    with Run(strength.size, "states", threads=threads, progress=progress) as run:
        for batch in study.batches(trials):
            panels = Trials(study, streams(seed, batch), run.quiet())
            for column, time in enumerate(times):
                panels.advance(time)
                rows = np.flatnonzero(panels.whole)
                sizes = panels.sizes[rows].reshape(-1, study.panel.holes, 2)
                strength[batch.start + rows, column] = _strengths(
                    study.panel, study.rules, study.material, sizes, run.quiet()
                )
                run.advance(len(batch))
    return StrengthDistribution(
        life=times, strength=strength, unit=study.unit, units=study.material.units
    )
