"""The convergence figure of Cook & Sperhake, arXiv:1609.01292, and its like for other data."""

from matplotlib.figure import Figure

from ..curves import Curves
from ..richardson import Rate, gain
from ..study import Study
from . import style
from .style import COLOURS, GREY, INK, Axes

SIZE = (style.COLUMN + 1, 6.5)


def plot_differences(axes: Axes, study: Study, curves: Curves, found: Rate) -> None:
    """Each difference, with the finest also scaled to the one before it by Q_n."""
    differences = curves.differences
    names = [f"{a:g} − {b:g}" for a, b in zip(study.resolutions, study.resolutions[1:])]
    for name, difference in zip(names, differences):
        axes.plot(curves.time, difference, lw=1.4, label=name)
    for (order, factor), dashes, colour in zip(study.factors().items(), ("--", ":"), (INK, GREY)):
        axes.plot(curves.time, factor * differences[-1], dashes, color=colour, lw=1.2,
                  label=f"({names[-1]}) × {factor:.3f}, for order {order}")
    axes.set_title(f"Observed order {found.order:.2f}"
                   if found.verdict == "converges" and found.order else
                   "No clean order of convergence", fontsize="medium")
    axes.set(xlabel="$t$", ylabel="difference of resolutions")
    style.legend(axes)


def curve_figure(study: Study, curves: Curves, found: Rate, title: str, label: str) -> Figure:
    figure, (upper, lower) = style.page(2, 1, SIZE, style.setup(study.finest), True)
    upper.set_title(f"{title} at $r$ = {study.radius:g}", fontsize="medium")
    for resolution, values, colour in zip(study.resolutions, curves.values,
                                          style.shades(len(study.runs))):
        upper.plot(curves.time, values, color=colour, lw=1.2, label=f"resolution {resolution:g}")
    if found.verdict == "converges" and found.order:
        shift = -curves.differences[-1] * gain(study.resolutions[-2], study.resolutions[-1],
                                               found.order)
        upper.plot(curves.time, curves.values[-1] + shift, "--", color=COLOURS[1], lw=1.2,
                   label=f"Richardson, order {found.order:.2f}")
    if study.waveform and study.waveform.time[0] < curves.time[-1]:
        upper.set_xlim(study.waveform.time[0], curves.time[-1])  # a long infall shows nothing
    upper.set_ylabel(label)
    style.legend(upper)
    plot_differences(lower, study, curves, found)
    return figure


def constraints_figure(study: Study) -> Figure:
    """Constraints tend to 0, so each is scaled by itself to the finest resolution."""
    figure, panels = style.page(2, 1, SIZE, style.setup(study.finest), True)
    finest = study.finest.resolution
    for axes, (name, orders) in zip(panels, study.constraint_orders().items()):
        for run, colour in zip(study.runs, style.shades(len(study.runs))):
            time, norms = run.constraints()
            time, norm = time[norms[name] > 0], norms[name][norms[name] > 0]
            if len(time) == 0:
                continue
            axes.semilogy(time, norm, ".-", color=colour, label=f"resolution {run.resolution:g}")
            if run is not study.finest:
                axes.semilogy(time, norm * (run.resolution / finest)**study.scheme, "--", lw=1,
                              color=colour,
                              label=f"× $({run.resolution:g}/{finest:g})^{study.scheme}$")
        if measured := ", ".join(f"{order:.2f}" for order in orders if order is not None):
            axes.set_title(f"Order from run to run: {measured}", fontsize="medium")
        axes.set_ylabel(f"{name.capitalize()} constraint, $L_2$ norm")
        style.legend(axes)
    panels[-1].set_xlabel("$t$")
    return figure


def figures(study: Study) -> dict[str, Figure]:
    """Those of "energy", "waveform" and "constraints" that the runs have data for."""
    made = {}
    if study.radius and study.spheres:
        made["energy"] = curve_figure(
            study, study.spheres[study.radius], study.final_energy(study.radius).rate,
            "Radiated energy", f"${style.energy_symbol(study.finest)}$")
    if study.waveform:
        made["waveform"] = curve_figure(
            study, study.waveform, study.waveform.rate(study.resolutions, study.scheme),
            "Waveform", f"${style.waveform_label(study.finest)}$, $l$ = 2")
    if study.all_have("constraints"):
        made["constraints"] = constraints_figure(study)
    return made
