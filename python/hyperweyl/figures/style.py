"""What the figures share: sizes, colours, labels and saving."""

import math
import textwrap
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib import colormaps, rc_context, ticker
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure

from .. import caption
from ..errors import Error
from ..run import Run

Axes = Any  # matplotlib has no types before 3.8
FORMATS = ("png", "pdf", "svg")
# The palette of Okabe and Ito, which colour-blind readers can tell apart.
COLOURS = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9"]
INK, GREY = "#222222", "#777777"
RETARDED_TIME = "$t - r$"
# In inches: a figure that stays legible in one column of a journal, and what a panel's labels take.
COLUMN, LABELS = 5.0, 0.85


def page(rows: int, columns: int, size: tuple[float, float], title: str,
         share_x: bool = False) -> tuple[Figure, list[Axes]]:
    figure = Figure(figsize=size, constrained_layout=True)
    FigureCanvasAgg(figure)  # to measure legends
    if title:
        figure.suptitle("\n".join(textwrap.fill(line, round(12 * size[0]))
                                  for line in title.splitlines()), fontsize="medium")
    panels = list(figure.subplots(rows, columns, sharex=share_x, squeeze=False).flat)
    for axes in panels:
        axes.set_prop_cycle(color=COLOURS)
        axes.grid(color="#e8e8e8")
        axes.set_axisbelow(True)
        axes.spines[["top", "right"]].set_visible(False)
        axes.ticklabel_format(axis="y", scilimits=(-2, 4), useMathText=True, useOffset=False)
    return figure, panels


def shades(count: int) -> list[Any]:
    """Colours for an ordered family, the last being the darkest."""
    return list(colormaps["viridis"](np.linspace(0, 0.85, count)))[::-1]


def literal(text: object) -> str:
    """Users' text, kept from being read as mathematics."""
    return str(text).encode(errors="replace").decode().replace("$", r"\$")


def setup(run: Run) -> str:
    return caption.shared([caption.facts(run.parameters)])


def with_error(value: float, error: float) -> str:
    """To the error's second digit, which is rounded up."""
    if not (value > 0 and error > 0):
        return f"{value:.4g}"
    power = math.floor(math.log10(value))
    decimals = max(power - math.floor(math.log10(error)) + 1, 0)
    bar = math.ceil(error * 10.0**(decimals - power) + 0.5) / 10**decimals
    return rf"$({value / 10**power:.{decimals}f}\pm{bar:.{decimals}f})\times10^{{{power}}}$"


def energy_symbol(run: Run) -> str:
    has_mass = run.parameters.get("black_holes") or run.result("energy_unit") == "adm_mass"
    return r"E/M_\mathrm{ADM}" if has_mass else "E"


def waveform_label(run: Run) -> str:
    power = "" if run.dimensions == 4 else f"^{{{run.dimensions / 2 - 1:g}}}"
    return rf"r{power}\,\Omega^\prime"


def logarithmic(axes: Axes) -> None:
    """For values that are already drawn. A short axis gets labels between the powers of ten."""
    axes.set_yscale("log")
    low, high = axes.get_ylim()
    if high < 100 * low:
        axes.yaxis.set_major_locator(ticker.LogLocator(subs=(1, 2, 5) if high > 8 * low else "all"))
        axes.yaxis.set_major_formatter(
            ticker.FormatStrFormatter("%g") if 1e-3 < low and high < 1e4 else
            ticker.LogFormatterSciNotation(minor_thresholds=(np.inf, np.inf)))
        axes.yaxis.set_minor_formatter(ticker.NullFormatter())


def clear_top(axes: Axes, share: float) -> None:
    """Raises the upper limit until this share of the panel is empty."""
    scale = axes.yaxis.get_transform()
    low, high = scale.transform(np.array(axes.get_ylim()))
    top = scale.inverted().transform(np.array([low + (high - low) / (1 - share)]))[0]
    if axes.get_aspect() == "auto":
        axes.set_ylim(top=top)
    else:  # fixed limits would fight the equal scales
        axes.update_datalim([(np.mean(axes.get_xlim()), top)])
        axes.autoscale_view()


def legend(axes: Axes) -> None:
    """Puts the legend above the curves, in room that is made for it. Call it after drawing them."""
    count = len(axes.get_legend_handles_labels()[0])
    if not 0 < count <= 16:
        return
    figure = axes.figure
    twins = [other for other in figure.axes if other.get_subplotspec() == axes.get_subplotspec()]
    rows, columns = axes.get_subplotspec().get_geometry()[:2]
    width = figure.get_figwidth() / columns - LABELS * len(twins) - 0.1
    height = (figure.get_figheight() - LABELS / 2) / rows - LABELS
    for lines in range(1, count + 1):
        made = axes.legend(loc="upper center", ncol=-(-count // lines), fontsize="small",
                           edgecolor="#cccccc", framealpha=1, borderaxespad=0.1,
                           handlelength=1.6, handletextpad=0.5, columnspacing=1.1,
                           labelspacing=0.3)
        box = made.get_window_extent(figure.canvas.get_renderer())
        if box.width / figure.dpi < width:
            break
    made.set_in_layout(False)
    for each in twins:
        clear_top(each, min(box.height / figure.dpi / height, 0.6))


def leave_empty(axes: Axes, reason: str) -> None:
    axes.text(0.5, 0.5, textwrap.fill(reason, 40), color=GREY, ha="center", va="center",
              transform=axes.transAxes)
    axes.set(xticks=[], yticks=[], xlabel="", ylabel="")


def save(figure: Figure, path: Path) -> None:
    if path.suffix[1:].lower() not in FORMATS:
        raise Error(f"cannot write {path}: its name must end in .{', .'.join(FORMATS)}")
    with rc_context({"pdf.fonttype": 42}):  # journals refuse the default, Type 3
        figure.savefig(path, dpi=min(300, 1800 // figure.get_figwidth()))
