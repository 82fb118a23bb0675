"""The energy against the holes' speed, in each dimension."""

from collections.abc import Mapping, Sequence

import numpy as np
from matplotlib.figure import Figure

from .. import boosts
from ..sweep import Row
from . import style


def boosts_figure(sweeps: Mapping[int, Sequence[Row]]) -> Figure:
    figure, (axes,) = style.page(1, 1, (style.COLUMN + 1, 5), "Equal holes that collide head-on")
    fast = np.linspace(boosts.SLOWEST_FITTED, 1, 200)
    for colour, (dimensions, rows) in zip(style.COLOURS, sweeps.items()):
        if points := boosts.measured(rows):
            axes.errorbar(*zip(*points), fmt="o", markersize=4, color=colour,
                          label=f"D = {dimensions}")
        if curves := [fit(fast) for fit in boosts.fits(rows).values()]:
            axes.plot(fast, curves[0], color=colour, lw=0.8)
            axes.fill_between(fast, np.min(curves, 0), np.max(curves, 0), color=colour, alpha=0.2,
                              lw=0)
        if dimensions in boosts.PUBLISHED:
            axes.plot(1, boosts.PUBLISHED[dimensions], "<", color=colour, markerfacecolor="white")
    axes.set(yscale="log", xlim=(0, 1.02), xlabel="speed of each hole",
             ylabel=r"$E/M_\mathrm{ADM}$")
    axes.plot([], [], color=style.GREY, lw=0.8, label="exponential fit")
    if any(len(boosts.fits(rows)) > 1 for rows in sweeps.values()):
        axes.fill_between([], [], color=style.GREY, alpha=0.3, lw=0, label="other fits")
    axes.plot([], [], "<", color=style.GREY, markerfacecolor="white", label="arXiv:1909.02997")
    style.legend(axes)
    return figure
