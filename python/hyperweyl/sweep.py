"""The results of a sweep, as rows and as tables."""

import math
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from . import caption
from .points import Point
from .report import columns, number
from .run import Run

FORMAT_VERSION = 1
FORMATS = {"energy": ".5e", "error": ".1e", "order": ".2f", "kick_km_s": ".3f",
           "kick_error_km_s": ".3f", "ringdown_re": ".4f", "ringdown_im": ".4f",
           "merger_time": ".1f", "horizon_mass": ".5f"}
# Only for holes that turn, and not in sweep.dat, whose columns are fixed.
TURNING = {"spin": ".3f", "scattering_angle": ".3f"}
# The kick with its sign. These follow the released columns of sweep.dat, which keep their places.
KICK_AXES = {axis: (f"kick_{axis}_km_s", f"kick_{axis}_error_km_s") for axis in "xyz"}
SIGNED_KICK = {key: ".3f" for keys in KICK_AXES.values() for key in keys}
FURTHER_RESULTS = {"horizon_mass_error": "horizon.mass_error", "spin_error": "horizon.spin_error",
                   "scattering_angle_error": "scattering_angle_error",
                   "speed_at_infinity": "speed_at_infinity"}  # only in sweep.json
REMARKS = {"warnings": "warning", "notes": "note"}
LEAST_KICK, LEAST_SPIN = 5e-4, 5e-4  # the first in km/s; symmetric collisions give rounding errors
Row = dict[str, Any]


def make_row(point: Point, directory: Path, run: Run | None, study: Row | None = None) -> Row:
    """`run` is the point's finest, or None if it has none; `study` is its convergence.json."""
    row: Row = {"values": point.values, "directory": str(directory), "status": "failed",
                **dict.fromkeys([*FORMATS, *SIGNED_KICK, *TURNING, *FURTHER_RESULTS,
                                 "horizon_last_found", "outcome", "verdict", "energy_unit"]),
                "setup": [], "warnings": [], "notes": []}
    if run is None:
        return row
    kick, kick_error = (study[key] if study else run.result(key)
                        for key in ("kick_km_s", "kick_error_km_s"))
    real, imaginary = run.result("ringdown.omega_r_h") or (None, None)
    row.update(status=run.status, energy=run.result("energy_infinity.value"),
               error=run.result("energy_infinity.error"), kick_km_s=kick and math.hypot(*kick),
               kick_error_km_s=kick_error and math.hypot(*kick_error), ringdown_re=real,
               ringdown_im=imaginary, merger_time=run.result("horizon.time"),
               horizon_mass=run.result("horizon.mass"), notes=run.result("notes") or [],
               outcome=run.result("outcome"), spin=run.result("horizon.spin"),
               scattering_angle=run.result("scattering_angle"),
               horizon_last_found=run.result("horizon.last_found"),
               setup=caption.facts(run.parameters), energy_unit=run.result("energy_unit"))
    row.update({key: run.result(name) for key, name in FURTHER_RESULTS.items()})
    for keys, *component in zip(KICK_AXES.values(), kick or [], kick_error or []):
        row.update(zip(keys, component))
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
        return any(abs(row.get(key.replace("_error", "")) or 0) > LEAST_KICK for row in rows)
    if key == "spin":
        return any(abs(row.get(key) or 0) > LEAST_SPIN for row in rows)
    return any(row.get(key) is not None for row in rows)


def capture_brackets(rows: Sequence[Row]) -> list[dict[str, float]]:
    """Each two neighbouring values of which one ends in a merger, and the other in a scattering.
    Undecided runs between them widen the bracket."""
    decided = sorted((value, row["outcome"]) for value, row in zip(abscissae(rows) or [], rows)
                     if row.get("outcome") in ("merger", "scattering"))
    return [{first: a, second: b} for (a, first), (b, second) in zip(decided, decided[1:])
            if first != second]


def error_text(rows: Sequence[Row]) -> str:
    if any(row["verdict"] for row in rows):
        return "The energy and the kick are each series' limits. All else is from its finest run."
    return "The errors are each run's own, with the grid's part from its companion."


def screen_text(rows: Sequence[Row]) -> str:
    forms = FORMATS | SIGNED_KICK | TURNING | {"outcome": "s"}
    keys = [*FORMATS, *TURNING]
    after_size = keys.index("kick_error_km_s") + 1
    keys[after_size:after_size] = SIGNED_KICK
    shown = [key for key in keys if is_shown(rows, key)]
    if any(row.get("outcome") == "scattering" for row in rows):
        shown.append("outcome")
    remarks = [key for key in REMARKS if any(row[key] for row in rows)]
    name = next(iter(rows[0]["values"]))
    table = [[*row["values"].values(), *(number(row[key], forms[key]) for key in shown),
              (row["verdict"] or row["status"]).replace("_", " "),
              *(str(len(row[key]) or "-") for key in remarks)] for row in rows]
    return "\n".join([*columns([[*rows[0]["values"], *shown, "status", *remarks], *table]),
                      error_text(rows),
                      *(f"The threshold of capture lies between {name} = {bracket['merger']:g}, "
                        f"which merges, and {bracket['scattering']:g}, which scatters."
                        for bracket in capture_brackets(rows)),
                      *(f"{Path(row['directory']).name}: {REMARKS[key]}: {remark}"
                        for row in rows for key in remarks for remark in row[key])])


def table_text(rows: Sequence[Row]) -> str:
    """For numpy.loadtxt and gnuplot."""
    values = abscissae(rows)
    name = "".join(next(iter(rows[0]["values"])).split()) if values else "index"
    keys = [*FORMATS, *(SIGNED_KICK if is_shown(rows, "kick_km_s") else [])]
    lines = [f"# {error_text(rows)} What a run did not give is nan.",
             f"# {name} {' '.join(keys)}"]
    for value, row in zip(values or range(len(rows)), rows):
        numbers = [value, *(math.nan if row[key] is None else row[key] for key in keys)]
        lines.append(" ".join(f"{x:23.16e}" for x in numbers))
    return "\n".join(lines) + "\n"
