"""The figures that Cook & Sperhake published (arXiv:1609.01292, section 5.2), beside ours."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from . import curves, richardson
from .errors import Error
from .report import columns, number
from .study import Study
from .sweep import Row, error_text

FORMAT_VERSION = 1
ENERGY, ERROR = 8.19e-4, 0.05e-4
ORDER = 4
SEPARATION_CHANGE = 0.001
RADIUS = 50.4  # of their convergence figure, whose finest run gives their energy
NEAR, FAR = 60, 110  # where they give the error of a finite radius

# Each figure's label, format and published value. Those in percent are relative to the energy.
FIGURES = {
    "energy_finest": (f"energy at r = {RADIUS}, finest run", ".4e", ENERGY),
    "quotient": ("quotient of its differences", ".3f", 2.784),
    "discretisation_error": ("its discretisation error", ".3%", 0.004),
    "energy_infinity": ("energy at infinity, finest run", ".4e", None),
    "radius_error_60": (f"error of r = {NEAR}", ".3%", 0.004),
    "radius_error_110": (f"error of r = {FAR}", ".3%", 0.002),
    "total_error": ("total error", ".3%", 0.006),
    "energy": ("result", ".4e", ENERGY),
    "error": ("its error", ".1e", ERROR),
}
Figures = dict[str, float | None]


@dataclass(frozen=True)
class Comparison:
    results: dict[str, Any]
    text: str


def change(value: float | None, reference: float | None) -> float | None:
    return value / reference - 1 if value is not None and reference else None


def radius_errors(study: Study, energies: Sequence[float], infinity: float | None) -> Figures:
    """`energies` are on each sphere."""
    shifts = {r: change(energies[study.finest.sphere(r)], infinity) for r in (NEAR, FAR)}
    return {f"radius_error_{r}": shift and abs(shift) for r, shift in shifts.items()}


def plain_energies(study: Study) -> list[list[float]]:
    """Run x sphere, at the last time that all runs reached."""
    records = [(run.waves("time"), run.waves("energy_plain")) for run in study.runs]
    end = np.array([min(time[-1] for time, _ in records)])
    return [[float(curves.interpolate(time, column, end)[0]) for column in energies.T]
            for time, energies in records]


def by_their_method(study: Study) -> Figures:
    """The plain time integral, Richardson's extrapolation at order 4, and a fit of E + a/r."""
    plain = plain_energies(study)
    series = [energies[study.finest.sphere(RADIUS)] for energies in plain]
    energy = series[-1]
    step = (energy - series[-2]) * richardson.gain(study.resolutions[-2], study.resolutions[-1],
                                                   ORDER)
    discretisation = abs(step / energy)
    infinity = float(np.polyfit(1 / np.array(study.finest.radii), plain[-1], 1)[-1])
    radius = radius_errors(study, plain[-1], infinity)
    total = discretisation + (radius[f"radius_error_{FAR}"] or 0)
    return {"energy_finest": energy, "quotient": study.estimate(series).rate.quotient,
            "discretisation_error": discretisation, "energy_infinity": infinity, **radius,
            "total_error": total, "energy": energy, "error": total * energy}


def by_our_method(study: Study) -> Figures:
    """The runs' own analysis, and the study's extrapolation and errors."""
    results, infinity = study.results(), study.energies[-1]
    energies = [float(study.spheres[radius].values[-1, -1]) for radius in study.finest.radii]
    sphere = study.finest.sphere(RADIUS)
    grid = study.final_energy(study.finest.radii[sphere])
    return {"energy_finest": energies[sphere], "quotient": grid.rate.quotient,
            "discretisation_error": grid.error / energies[sphere], "energy_infinity": infinity,
            **radius_errors(study, energies, infinity),
            "total_error": results["energy"] and results["error"] / results["energy"],
            "energy": results["energy"], "error": results["error"]}


def agreement(energy: float | None, error: float | None) -> Comparison:
    """Two values agree if their error bars overlap."""
    found: dict[str, Any] = {"energy": energy, "error": error,
                             "difference": change(energy, ENERGY), "agrees": None}
    if energy is None or error is None:
        return Comparison(found, "there is no energy to compare with the paper's.")
    found["agrees"] = abs(energy - ENERGY) <= error + ERROR
    return Comparison(found, f"{energy:.4e} +- {error:.1e} differs from the paper's {ENERGY:.2e} "
                             f"+- {ERROR:.0e} by {found['difference']:+.2%}. "
                             f"They {'agree' if found['agrees'] else 'DISAGREE'}.")


def compare_energy(study: Study) -> Comparison:
    results = study.results()
    found = agreement(results["energy"], results["error"])
    return Comparison(found.results, f"Our best value: {found.text}")


def compare_series(study: Study) -> Comparison:
    """For the paper's own set-up and resolutions."""
    if not study.energies[-1]:
        raise Error(f"{study.finest.directory} gives no energy to compare with the paper's")
    ours = {"their_method": by_their_method(study), "our_method": by_our_method(study)}
    results: dict[str, Any] = {"published": {key: value for key, (*_, value) in FIGURES.items()}}
    lines = columns([["", "published", "ours, their method", "ours, our method"], *(
        [label, number(value, {".4e": ".2e", ".1e": ".0e", ".3%": ".1%"}.get(form, form)),
         *(number(figures[key], form) for figures in ours.values())]
        for key, (label, form, value) in FIGURES.items())])
    lines += ["The published quotient is Q_4, which their differences fit.", ""]
    for name, figures in ours.items():
        found = agreement(figures["energy"], figures["error"])
        results[name] = {**figures, **found.results}
        lines.append(f"By {name.replace('_', ' ')}: {found.text}")
    return Comparison(results, "\n".join(lines))


def compare_separations(rows: Sequence[Row]) -> Comparison:
    """Each energy's change from the first."""
    points = [{"x0": float(row["values"]["x0"]), "energy": row["energy"], "error": row["error"],
               "change": change(row["energy"], rows[0]["energy"])} for row in rows]
    lines = columns([["x0", "energy", "error", f"change from x0 = {points[0]['x0']:g}"], *(
        [f"{point['x0']:g}", number(point["energy"], ".5e"),
         number(point["energy"] and point["error"] / point["energy"], ".3%"),
         number(point["change"], "+.3%")] for point in points)])
    lines += [error_text(rows), f"The paper finds changes of about {SEPARATION_CHANGE:.1%}."]
    return Comparison({"published_change": SEPARATION_CHANGE, "points": points}, "\n".join(lines))
