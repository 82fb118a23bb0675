"""The bar mode: its growth, its threshold, and a hole that it spins down."""

import numpy as np
from matplotlib.figure import Figure

from .. import bar_mode
from ..run import Run
from . import style


def draw_amplitude(axes: style.Axes, run: Run, scale: float, label: str) -> None:
    time, modes = run.modes()
    size = np.abs(modes[2, 2, "scalar"]) / scale
    arrived = time > run.radii[-1]
    axes.semilogy(time[arrived] - run.radii[-1], size[arrived], label=label)


def draw_rates(axes: style.Axes, modes: list[bar_mode.Mode]) -> None:
    if fitted := [(mode["a"], mode["growth_rate"], mode["error"]) for mode in modes
                  if mode["error"] is not None]:
        axes.errorbar(*zip(*sorted(fitted)), fmt="o-", lw=0.7, capsize=4, label="from the waves")
    axes.plot([mode["a"] for mode in modes], [mode["horizon_growth_rate"] for mode in modes], "x",
              label="from the horizon's shape")
    axes.plot(bar_mode.PUBLISHED_THRESHOLD, 0, "^", label="threshold of arXiv:1004.4970")
    axes.axhline(0, color=style.GREY, lw=0.7)
    axes.set(xlabel="$a$", ylabel="growth rate")


def bar_mode_figure(findings: bar_mode.Findings) -> Figure:
    down = findings.spin_down
    figure, panels = style.page(2, 2, (10, 7), f"The bar mode in D = {down.dimensions}")
    growth, rates, waves, losses = panels
    modes = [bar_mode.mode_of(run) for run in findings.seeded]
    for run, mode in zip(findings.seeded, modes):
        draw_amplitude(growth, run, abs(mode["amplitude"]),
                       f"a = {mode['a']:g}, seed {mode['amplitude']:g}")
    growth.set(xlabel=style.RETARDED_TIME, ylabel="the mode $l = m = 2$, over its seed")
    style.logarithmic(growth)
    draw_rates(rates, modes)

    draw_amplitude(waves, down, 1, "a = {a:g}, seed {amplitude:g}".format(**bar_mode.mode_of(down)))
    waves.set(xlabel=style.RETARDED_TIME, ylabel="the mode $l = m = 2$")
    style.logarithmic(waves)
    horizon, carried = bar_mode.lost_by_horizon(down), bar_mode.carried_by_waves(down)
    for found, line, labels in ((horizon, "-", ("the horizon's $M$", "the horizon's $J$")),
                                (carried, "--", ("the waves' $E$", r"$\int (m/\omega)\,dE$"))):
        for values, colour, label in zip((found.mass, found.angular_momentum), style.COLOURS,
                                         labels):
            losses.plot(found.time, values, line, color=colour, label=label)
    losses.set(xlabel="$t$, or $t - r$", ylabel="lost, or carried away", xlim=(0, None))
    for axes in panels:
        style.legend(axes)
    return figure
