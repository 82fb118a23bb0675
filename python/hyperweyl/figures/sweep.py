"""The results of a sweep against the value that was varied."""

from collections.abc import Sequence

from matplotlib.figure import Figure

from ..sweep import KICK_AXES, Row, abscissae, error_text, is_shown
from . import style

# Each panel's label, and the columns of its values and errors.
PANELS = [("radiated energy", "energy", "error"),
          *((f"kick along {axis} in km/s", *keys) for axis, keys in KICK_AXES.items()),
          ("time of the common horizon", "merger_time", ""), ("the remnant's spin", "spin", ""),
          ("scattering angle", "scattering_angle", "")]


def sweep_figure(rows: Sequence[Row]) -> Figure:
    shown = [PANELS[0], *(panel for panel in PANELS[1:] if is_shown(rows, panel[1]))]
    figure, panels = style.page(len(shown), 1, (7, 1.5 + 2.5 * len(shown)), "", True)
    panels[0].set_title(error_text(rows), fontsize="small", pad=16)
    name = next(iter(rows[0]["values"]))
    numbers = abscissae(rows)
    places = numbers or [float(index) for index in range(len(rows))]
    for axes, (label, key, error) in zip(panels, shown):
        axes.set_ylabel(label)
        data = sorted((x, row[key], row.get(error) or 0) for x, row in zip(places, rows)
                      if row[key] is not None)
        if not data:
            style.leave_empty(axes, "No run gives an energy at infinity.")
            continue
        x, values, errors = zip(*data)
        axes.errorbar(x, values, errors if error else None, fmt="o-" if numbers else "o", lw=0.7,
                      elinewidth=1.5, capsize=4, markersize=5)
        if 0 < 30 * min(values) < max(values):
            axes.set_yscale("log")
    if not numbers or len(rows) <= 8:
        panels[-1].set_xticks(places, [style.literal(row["values"][name]) for row in rows])
    panels[-1].set_xlabel(style.literal(name))
    return figure
