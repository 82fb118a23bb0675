"""The results of a sweep, as rows and as tables."""

import math
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from .points import Point
from .report import columns, number
from .run import Run

FORMAT_VERSION = 1
FORMATS = {"energy": ".5e", "error": ".1e", "order": ".2f", "kick_km_s": ".3f",
           "kick_error_km_s": ".3f", "ringdown_re": ".4f", "ringdown_im": ".4f",
           "merger_time": ".1f", "horizon_mass": ".5f"}
REMARKS = {"warnings": "warning", "notes": "note"}
LEAST_KICK = 5e-4  # km/s; symmetric collisions give rounding errors
Row = dict[str, Any]


def make_row(point: Point, directory: Path, run: Run | None, study: Row | None = None) -> Row:
    """`run` is the point's finest, or None if it has none; `study` is its convergence.json."""
    row: Row = {"values": point.values, "directory": str(directory), "status": "failed",
                **dict.fromkeys([*FORMATS, "verdict"]), "warnings": [], "notes": []}
    if run is None:
        return row
    kick, kick_error = run.result("kick_km_s"), run.result("kick_error_km_s")
    real, imaginary = run.result("ringdown.omega_r_h") or (None, None)
    row.update(status=run.status, energy=run.result("energy_infinity.value"),
               error=run.result("energy_infinity.error"), kick_km_s=kick and math.hypot(*kick),
               kick_error_km_s=kick_error and math.hypot(*kick_error), ringdown_re=real,
               ringdown_im=imaginary, merger_time=run.result("horizon.time"),
               horizon_mass=run.result("horizon.mass"), notes=run.result("notes") or [])
    if study:
        row.update({key: study[key] for key in ("energy", "error", "order", "verdict", "notes")})
    return row


def abscissae(rows: Sequence[Row]) -> list[float] | None:
    """The values of the first name, if all are numbers."""
    try:
        return [float(next(iter(row["values"].values()))) for row in rows]
    except ValueError:
        return None


def is_shown(rows: Sequence[Row], key: str) -> bool:
    """Whether a column is worth room on the screen or in the figure."""
    if key.startswith("kick"):
        return any((row["kick_km_s"] or 0) > LEAST_KICK for row in rows)
    return any(row[key] is not None for row in rows)


def error_text(rows: Sequence[Row]) -> str:
    if any(row["verdict"] for row in rows):
        return "The energy's error includes the grid's. All else is from the finest run."
    return "The errors only estimate the grid's part; --resolutions measures it."


def screen_text(rows: Sequence[Row]) -> str:
    shown = [key for key in FORMATS if is_shown(rows, key)]
    remarks = [key for key in REMARKS if any(row[key] for row in rows)]
    table = [[*row["values"].values(), *(number(row[key], FORMATS[key]) for key in shown),
              (row["verdict"] or row["status"]).replace("_", " "),
              *(str(len(row[key]) or "-") for key in remarks)] for row in rows]
    return "\n".join([*columns([[*rows[0]["values"], *shown, "status", *remarks], *table]),
                      error_text(rows),
                      *(f"{Path(row['directory']).name}: {REMARKS[key]}: {remark}"
                        for row in rows for key in remarks for remark in row[key])])


def table_text(rows: Sequence[Row]) -> str:
    """For numpy.loadtxt and gnuplot."""
    values = abscissae(rows)
    name = "".join(next(iter(rows[0]["values"])).split()) if values else "index"
    lines = [f"# {error_text(rows)} What a run did not give is nan.",
             f"# {name} {' '.join(FORMATS)}"]
    for value, row in zip(values or range(len(rows)), rows):
        numbers = [value, *(math.nan if row[key] is None else row[key] for key in FORMATS)]
        lines.append(" ".join(f"{x:23.16e}" for x in numbers))
    return "\n".join(lines) + "\n"
