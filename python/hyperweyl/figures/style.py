"""What the figures share: sizes, colours, labels and saving."""

import textwrap
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib import colormaps
from matplotlib.figure import Figure

from ..errors import Error
from ..run import Run

Axes = Any  # matplotlib has no types before 3.8
FORMATS = ("png", "pdf", "svg")
# The palette of Okabe and Ito, which colour-blind readers can tell apart.
COLOURS = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9"]
INK, GREY = "#222222", "#777777"
RETARDED_TIME = "$t - r$"


def page(rows: int, columns: int, size: tuple[float, float], title: str,
         share_x: bool = False) -> tuple[Figure, list[Axes]]:
    figure = Figure(figsize=size, constrained_layout=True)
    figure.suptitle(title)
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


def energy_symbol(run: Run) -> str:
    return r"E/M_\mathrm{ADM}" if run.parameters.get("black_holes") else "E"


def waveform_label(run: Run) -> str:
    power = "" if run.dimensions == 4 else f"^{{{run.dimensions / 2 - 1:g}}}"
    return rf"r{power}\,\Omega^\prime"


def legend(axes: Axes, **options: Any) -> None:
    count = len(axes.get_legend_handles_labels()[0])
    if 0 < count <= 16:
        axes.legend(fontsize="small", edgecolor="#cccccc", ncol=1 + count // 7, **options)


def leave_empty(axes: Axes, reason: str) -> None:
    axes.text(0.5, 0.5, textwrap.fill(reason, 40), color=GREY, ha="center", va="center",
              transform=axes.transAxes)
    axes.set(xticks=[], yticks=[], xlabel="", ylabel="")


def save(figure: Figure, path: Path) -> None:
    if path.suffix[1:].lower() not in FORMATS:
        raise Error(f"cannot write {path}: its name must end in .{', .'.join(FORMATS)}")
    figure.savefig(path, dpi=120)
