"""Results as text, for the screen and for files."""

import json
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from .richardson import LOWEST_ORDER, VERDICTS

CONSTRAINTS = {"hamiltonian": "Hamiltonian", "momentum": "momentum"}


def number(value: float | None, form: str) -> str:
    return "-" if value is None else format(value, form)


def columns(rows: Sequence[Sequence[str]]) -> list[str]:
    widths = [max(map(len, column)) for column in zip(*rows)]
    return ["  " + "   ".join(map(str.rjust, row, widths)) for row in rows]


def write_json(path: Path, results: dict[str, Any]) -> None:
    path.write_text(json.dumps(results, indent=2, allow_nan=False) + "\n")


def verdict_text(found: dict[str, Any]) -> str:
    order = "" if found["order"] is None else f" (order {found['order']:.2f})"
    return VERDICTS[found["verdict"]] + order


def energy_lines(results: dict[str, Any]) -> list[str]:
    energy = results["energy"]
    if energy is None:
        return ["There is no energy at infinity, since not every run gives one."]
    lines = [f"The energy {verdict_text(results)}."]
    if results["factors"]:
        expected = ", ".join(f"Q_{n} = {q:.3f}" for n, q in results["factors"].items())
        lines.append(f"  The quotient of its differences is {number(results['quotient'], '.3f')}, "
                     f"against {expected}.")
    if len(results["orders"]) > 1:
        lines.append("  Orders of each three neighbours: "
                     + ", ".join(number(order, ".2f") for order in results["orders"]))
    if not results["converges"]:
        lines.append("  Nothing is extrapolated. The error for resolution is from the runs' "
                     "spread.")
    if results["verdict"] in ("diverges", "too_slow"):
        lines.append("  The true error can be larger: do not rely on this energy.")
    source = "Richardson extrapolation" if results["converges"] else "the finest run"
    parts = {**results["budget"], "total": results["error"]}
    return [*lines, "", f"E = {energy:.5e} +- {results['error']:.1e}, from {source}",
            *columns([[name, f"{part:.1e}", number(part / energy if energy else None, ".3%")]
                      for name, part in parts.items()])]


def kick_lines(results: dict[str, Any]) -> list[str]:
    components = zip("xyz", results["kick_km_s"] or [], results["kick_error_km_s"] or [])
    return [f"Kick = {kick:.3f} +- {error + 1e-3:.3f} km/s along {axis}"  # with both roundings
            for axis, kick, error in components if abs(kick) >= 5e-4]


def convergence_text(results: dict[str, Any]) -> str:
    lines = columns([["resolution", "energy at infinity"],
                     *([f"{resolution:g}", number(energy, ".6e")] for resolution, energy
                       in zip(results["resolutions"], results["energies"]))])
    if results["spheres"]:
        lines += ["", *columns([["radius", "energy", "grid's error", "order", "verdict"], *(
            [f"{sphere['radius']:g}", f"{sphere['energy']:.6e}", f"{sphere['error']:.1e}",
             number(sphere["order"], ".2f"), sphere["verdict"].replace("_", " ")]
            for sphere in results["spheres"])])]
    lines.append("")
    if waveform := results["waveform"]:
        lines.append(f"The l = 2 waveform at r = {waveform['radius']:g} {verdict_text(waveform)}.")
    for name, orders in results["constraints"].items():
        stalls = orders[-1] is not None and orders[-1] < LOWEST_ORDER
        lines.append(f"Order of the {CONSTRAINTS[name]} constraint, from run to run: "
                     + ", ".join(number(order, ".2f") for order in orders)
                     + ". It does not converge cleanly." * stalls)
    return "\n".join([*lines, *energy_lines(results), *kick_lines(results),
                      *(f"Note: {note}" for note in results["notes"])])


def cost_table(heading: str, costs: dict[str, float]) -> str:
    """The point-steps of each name, and their total."""
    rows = [[name, f"{cost:.1e}"] for name, cost in {**costs, "total": sum(costs.values())}.items()]
    return "\n".join(columns([[heading, "point-steps"], *rows]))
