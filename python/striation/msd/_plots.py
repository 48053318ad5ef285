"""Plots of a simulation."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

import striation._plot as _plot
import striation._sampling as _sampling
from striation._frozen import show
from striation.msd._wfd import LABELS, WFDLimits

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from striation.msd._simulation import Simulation

_MOST_POINTS = 5000


def distribution(result: Simulation, limits: WFDLimits, ax: Axes | None) -> Axes:
    study = result._study
    event = "failure" if study.rules.to_failure else "link-up"
    ax = _plot.axes(ax, study.unit.capitalize(), f"Probability of {event}")
    curves = (
        {"without inspections": False, "with inspections": True}
        if study.inspections
        else {"simulated": True}
    )
    ends = [lives[np.isfinite(lives)] for lives in map(result._lives, curves.values())]
    last = max(np.quantile(lives, 0.999) if len(lives) else 0 for lives in ends) or 1
    times = np.linspace(0, 1.05 * last, 300)
    for label, inspected in curves.items():
        value, low, high = result.failure_probability(times, inspected=inspected)
        (line,) = ax.plot(times, value, label=label)
        ax.fill_between(times, low, high, color=line.get_color(), alpha=0.25, lw=0)
    for name, colour, style in (("isp", "C2", ":"), ("smp", "C3", "--"), ("average", "0.3", "-.")):
        if np.isfinite(limit := getattr(limits, name)):
            ax.axvline(limit, color=colour, ls=style, label=f"{LABELS[name]} {show(limit)}")
    ax.set(xlim=(0, times[-1]), ylim=(0, 1.02))
    ax.legend()
    return ax


def phases(result: Simulation, ax: Axes | None) -> Axes:
    unit = result._study.unit
    ax = _plot.axes(ax, f"Initiation ({unit})", f"Propagation ({unit})")
    start, life = result._initiation[:_MOST_POINTS], result._lives(inspected=False)[:_MOST_POINTS]
    ended = np.isfinite(life)
    ax.plot(start[ended], life[ended] - start[ended], ".", ms=3, alpha=0.5)
    if not ended.all():
        ax.set_title(f"{(~ended).sum():,} of {len(life):,} trials never end", fontsize="medium")
    return ax


def convergence(result: Simulation, ax: Axes | None) -> Axes:
    ax = _plot.axes(ax, "Trials", f"WFD average ({result._study.unit})")
    lives = result._lives(inspected=False)
    counts = np.unique(np.geomspace(min(10, result.trials), result.trials, 50).round().astype(int))
    estimates = np.array(
        [_sampling.quantile(np.sort(lives[:count]), 0.5, 0.95) for count in counts]
    )
    value, low, high = np.where(np.isfinite(estimates), estimates, np.nan).T
    ax.plot(counts, value, label="median life")
    ax.fill_between(counts, low, high, alpha=0.25, lw=0, label="95% confidence interval")
    ax.set_xscale("log")
    ax.legend()
    return ax
