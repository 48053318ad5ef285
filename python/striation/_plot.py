"""Matplotlib, imported on the first plot."""

from __future__ import annotations

from typing import TYPE_CHECKING

from striation import _checks

if TYPE_CHECKING:
    from matplotlib.axes import Axes


def axes(ax: Axes | None, xlabel: str, ylabel: str) -> Axes:
    """The user's Axes or a new one, labelled and with a light grid."""
    from matplotlib.axes import Axes

    if ax is None:
        import matplotlib.pyplot as plt

        ax = plt.subplots(layout="constrained")[1]
    _checks.instance("ax", ax, Axes, "a matplotlib Axes")
    ax.set(xlabel=xlabel, ylabel=ylabel)
    ax.grid(True, alpha=0.3)
    return ax
