"""The results of a sweep against the value that was varied."""

from collections.abc import Sequence

from matplotlib.figure import Figure

from .. import caption
from ..sweep import KICK_AXES, Row, abscissae, is_shown
from . import style

# Each further panel's label, and the columns of its values and errors.
PANELS = [*((f"kick along ${axis}$, in km/s", *keys) for axis, keys in KICK_AXES.items()),
          ("time of the common horizon", "merger_time", ""),
          ("the remnant's spin", "spin", "spin_error"),
          ("scattering angle", "scattering_angle", "scattering_angle_error")]
NAMES = {"spacetime.dimensions": "$D$", "grid.resolution": "resolution", "x0": "$x_0$",
         "binary.mass_ratio": "mass ratio", "binary.separation": "separation",
         "spacetime.period": "period", "wave.amplitude": "amplitude"}
WIDEST_LINEAR = 8  # the ratio of the largest value to the least


def sweep_figure(rows: Sequence[Row]) -> Figure:
    absolute = any(row.get("energy_unit") == "absolute" for row in rows)
    shown = [("$E$" if absolute else r"$E/M_\mathrm{ADM}$", "energy", "error"),
             *(panel for panel in PANELS if is_shown(rows, panel[1]))]
    figure, panels = style.page(len(shown), 1, (style.COLUMN, 1 + 2.3 * len(shown)),
                                caption.shared([row.get("setup", []) for row in rows]), True)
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
        axes.errorbar(x, values, errors if any(errors) else None, fmt="o-" if numbers else "o",
                      lw=0.7, elinewidth=1.2, capsize=3, markersize=4)
        if 0 < WIDEST_LINEAR * min(values) < max(values):
            style.logarithmic(axes)
    if not numbers or len(rows) <= 8:
        panels[-1].set_xticks(places, [style.literal(row["values"][name]) for row in rows])
    panels[-1].set_xlabel(NAMES.get(name.lower(), style.literal(name)))
    figure.align_ylabels()
    return figure
