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
        if curves := boosts.fits(rows):
            best = min(curves, key=boosts.limits(dimensions, rows)["misfits"].get)
            axes.plot(fast, curves[best](fast), color=colour, lw=0.8)
        if dimensions in boosts.PUBLISHED:
            axes.plot(1, boosts.PUBLISHED[dimensions], "<", color=colour, markerfacecolor="white")
    axes.set(yscale="log", xlim=(0, 1.02), xlabel="speed of each hole",
             ylabel=r"$E/M_\mathrm{ADM}$")
    axes.plot([], [], color=style.GREY, lw=0.8, label="the form that fits best")
    axes.plot([], [], "<", color=style.GREY, markerfacecolor="white", label="arXiv:1909.02997")
    style.legend(axes)
    return figure
