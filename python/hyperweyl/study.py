"""A convergence study: what a series says of its energy, waveform and constraints."""

from collections.abc import Sequence
from dataclasses import asdict
from typing import Any

from . import curves, richardson
from .run import Run
from .series import blemishes, require_series

FORMAT_VERSION = 1
ALONE = "There is no companion run"  # a note that a series outdates


def has_parts(runs: Sequence[Run]) -> bool:
    return all(run.result("energy_infinity.parts") for run in runs)


def energies_by_one_fit(runs: Sequence[Run]) -> list[Any]:
    """Each run's energy at infinity, or None, by the last run's fit in radius. A run chooses its
    fit by its own noise, and two fits can differ by more than two grids do. Runs of a release that
    did not give the fit's parts keep their own."""
    own = [run.result("energy_infinity.value") for run in runs]
    if not has_parts(runs) or any(run.radii != runs[-1].radii for run in runs):
        return own
    fit = runs[-1].result("energy_infinity.parts")
    return [*(sum(weight * energy for name, part in run.result("energy_infinity.parts").items()
                  for weight, energy in zip(fit[name]["weights"], part["spheres"]))
              for run in runs[:-1]), own[-1]]


def energy_and_budget(
        runs: Sequence[Run]) -> tuple[richardson.Estimate | None, dict[str, float] | None]:
    """The limit of the energy at infinity for runs in ascending resolution, and the parts of its
    error. All but the first are the finest run's own, without its estimate of the grid's error,
    which the series measures."""
    energies, finest = energies_by_one_fit(runs), runs[-1]
    if None in energies:
        return None, None
    limit = richardson.estimate([run.resolution for run in runs], [float(x) for x in energies],
                                finest.parameters["grid.order"])
    integration = finest.result("energy_infinity.integration_error") or 0.0
    grid = finest.result("energy_infinity.grid_error") or 0.0
    # Runs below the planned resolution scatter, and can agree by chance.
    coarse = any(run.result("energy_infinity.coarse_error") for run in runs[-3:])
    violation = finest.result("energy_infinity.violation_error") or 0.0
    return limit, {
        "resolution": max(limit.error, grid if coarse else 0.0),
        "radius": finest.result("energy_infinity.error") - integration - grid - violation,
        "integration": integration, **({"violation": violation} if violation else {})}


class Study:
    """`radius` chooses the sphere whose waveform and energy are followed in time."""

    def __init__(self, runs: Sequence[Run], radius: float | None = None) -> None:
        self.runs = sorted(runs, key=lambda run: run.resolution)
        require_series(self.runs)
        self.finest = self.runs[-1]
        self.resolutions = [run.resolution for run in self.runs]
        self.scheme: int = self.finest.parameters["grid.order"]
        self.radius = (self.finest.radii[self.finest.sphere(radius)]
                       if radius or self.finest.radii else None)

        self.energies = energies_by_one_fit(self.runs)
        self.infinity, self._budget = energy_and_budget(self.runs)
        self.spheres = {r: curves.align([run.energy(r) for run in self.runs])
                        for r in self.finest.radii if self.all_have("energy")}
        self.waveform = self.quadrupole() if self.all_have("waveforms") else None

    def all_have(self, table: str) -> bool:
        return all(run.has(table) for run in self.runs)

    def estimate(self, values: Sequence[float]) -> richardson.Estimate:
        return richardson.estimate(self.resolutions, [float(x) for x in values], self.scheme)

    def factors(self) -> dict[int, float]:
        """Q_n for the orders of the scheme, in time and in space."""
        return {order: richardson.factor(self.resolutions, order)
                for order in sorted({richardson.TIME_ORDER, self.scheme}) if len(self.runs) > 2}

    def final_energy(self, radius: float) -> richardson.Estimate:
        """On one sphere, at the last time that all runs reached."""
        return self.estimate(list(self.spheres[radius].values[:, -1]))

    def quadrupole(self) -> curves.Curves:
        """The l = 2 waveform in the finest run's burst, outside which there is mostly noise. Of an
        orbit it is the real part of the mode m = 2."""
        family = self.finest.main_family()
        turning = [mode for run in self.runs if (mode := run.turning_mode(self.radius))]
        whole = curves.align([(time, mode.real) for time, mode in turning]
                             if len(turning) == len(self.runs) else
                             [run.waveform(self.radius, 2, family) for run in self.runs])
        start, end = self.finest.result("integration.burst") or (None, None)
        delay = self.radius or 0
        burst = whole.between(0 if start is None else start + delay,
                              whole.time[-1] if end is None else end + delay)
        return burst if len(burst.time) > 1 else whole

    def kick(self) -> tuple[list[float], list[float]] | tuple[None, None]:
        """Its components and their errors. Those of the finest run, which has the fit in radius,
        are added to the series' own."""
        kicks = [run.result("kick_km_s") for run in self.runs]
        if None in kicks:
            return None, None
        limits = [self.estimate(component) for component in zip(*kicks)]
        return ([limit.value for limit in limits],
                [limit.error + own
                 for limit, own in zip(limits, self.finest.result("kick_error_km_s"))])

    def constraint_orders(self) -> dict[str, list[float | None]]:
        """For each constraint, the order between each run and the next."""
        if not self.all_have("constraints"):
            return {}
        tables = [run.constraints() for run in self.runs]
        ratios = [fine / coarse for coarse, fine in zip(self.resolutions, self.resolutions[1:])]
        return {name: [curves.vanishing_order((time, norms[name]), (later, finer[name]), ratio)
                       for (time, norms), (later, finer), ratio in zip(tables, tables[1:], ratios)]
                for name in tables[0][1]}

    def budget(self) -> dict[str, float] | None:
        return self._budget

    def notes(self) -> list[str]:
        notes = blemishes(self.runs)
        if self.infinity and not has_parts(self.runs):
            notes.append("Each run has its own fit in radius, which can disturb the order, since a "
                         "summary is from an older release. `hyperweyl analyse DIR` renews it.")
        for run, energy in zip(self.runs, self.energies):
            if energy is None or run is self.finest:
                notes += [f"At resolution {run.resolution:g}: {note}"
                          for note in run.result("notes") or [] if not note.startswith(ALONE)]
            elif (time := run.result("held_back_time")) is not None:
                # Runs that replay these boxes cannot see all that they lack.
                notes.append(f"At resolution {run.resolution:g}: From t = {time:.4g} on, the "
                             "solution asked for a finer level than it was allowed.")
        return notes

    def results(self) -> dict[str, Any]:
        """The contents of convergence.json."""
        infinity, budget = self.infinity, self.budget()
        found = infinity.rate if infinity else richardson.Rate("no_energy")
        waveform = self.waveform and self.waveform.rate(self.resolutions, self.scheme)
        kick, kick_error = self.kick()
        return {
            "format_version": FORMAT_VERSION,
            "order": found.order,
            "energy": infinity and infinity.value,
            "error": budget and sum(budget.values()),
            "budget": budget,
            "kick_km_s": kick,
            "kick_error_km_s": kick_error,
            "converges": found.verdict == "converges",
            "verdict": found.verdict,
            "quotient": found.quotient,
            "factors": {str(order): factor for order, factor in self.factors().items()},
            "orders": infinity.orders if infinity else [],
            "energy_unit": self.finest.result("energy_unit"),
            "resolutions": self.resolutions,
            "directories": [str(run.directory) for run in self.runs],
            "energies": self.energies,
            "own_energies": [run.result("energy_infinity.value") for run in self.runs],
            "spheres": [{"radius": radius, "energy": final.value, "error": final.error,
                         **asdict(final.rate)}
                        for radius in self.spheres for final in [self.final_energy(radius)]],
            "waveform": waveform and {"radius": self.radius, **asdict(waveform)},
            "constraints": self.constraint_orders(),
            "notes": self.notes(),
        }
