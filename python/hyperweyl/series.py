"""Runs that differ in resolution alone: making them, and checking that they do."""

import math
import re
from collections.abc import Sequence
from pathlib import Path

from .errors import Error
from .parameters import value_text
from .program import Program
from .run import Run

# Keys that may differ in a series, since the fields at a given time do not depend on them.
FREE = ("output.", "checkpoint.", "constraints.", "horizons.", "time.end",
        "extraction.max_multipole")
SUBCYCLING = "time.subcycled_levels"
# What a run has in effect if its release lacked the key.
UNSTATED = {"grid.follow": 0, "spacetime.half_turn": False,
            "grid.infall_levels": 0, "evolution.formulation": "bssn"}


def spell(number: float) -> str:
    """The shortest text that gives the number back."""
    return repr(float(number)).removesuffix(".0")


def at_resolution(resolution: float) -> str:
    return f"grid.resolution={spell(resolution)}"


def check_series(program: Program, file: Path, settings: Sequence[str],
                 resolutions: Sequence[float]) -> float:
    """The point-steps of all the runs."""
    if len(resolutions) < 2 or len(set(resolutions)) < len(resolutions):
        raise Error("--resolutions needs at least two values, all different")
    return sum(program.check(file, [*settings, at_resolution(resolution)])
               for resolution in resolutions)


def plan_settings(run: Run, settings: Sequence[str]) -> list[str]:
    """Settings that repeat a run's plan. The program would warn of a key that is set twice, and of
    a preset that is left no key of the gauge, which does not vary with the resolution."""
    given = {re.split(r"\.?\[|\s*=", setting.strip().lower())[0] for setting in settings}
    return [f"{key}={value_text(value)}" for key, value in run.parameters.items()
            if key not in given and not key.startswith((*FREE, "gauge.", "grid.resolution"))]


def run_series(program: Program, file: Path, settings: Sequence[str],
               resolutions: Sequence[float], output: Path) -> list[Run]:
    """The finer runs are given the coarsest's plan, since a plan can vary with the resolution."""
    runs: list[Run] = []
    for resolution in sorted(resolutions):
        plan = plan_settings(runs[0], settings) if runs else []
        runs.append(program.finish(file, [*settings, *plan, at_resolution(resolution)],
                                   output / f"resolution_{spell(resolution)}"))
    return runs


def require_series(runs: Sequence[Run]) -> None:
    """Raises unless these runs, in ascending resolution, are finished and comparable."""
    if len(runs) < 2:
        raise Error("a series needs at least two runs")
    for run in runs:
        if run.status != "complete":
            raise Error(f"the run in {run.directory} is not complete: it is {run.status}")
    for a, b in zip(runs, runs[1:]):
        pair = f"{a.directory} and {b.directory}"
        if a.resolution == b.resolution:
            raise Error(f"{pair} have the same resolution, {a.resolution:g}")
        first, second = UNSTATED | a.parameters, UNSTATED | b.parameters
        changes = [f"\n  {key}: {first.get(key)} and {second.get(key)}"
                   for key in first | second
                   if not key.startswith((*FREE, SUBCYCLING, "grid.resolution"))
                   and first.get(key) != second.get(key)]
        if changes:
            raise Error(f"{pair} differ in more than their resolution:" + "".join(changes))


def box_edges(run: Run) -> list[float]:
    """Each edge's distance from the origin, once rounded outwards to a face of its level."""
    edges = []
    for coarsening, box in enumerate(reversed(run.parameters.get("grid.boxes", []))):
        spacing = 2.0**coarsening / run.resolution
        edges += [spacing * math.ceil(edge / spacing - 1e-6)
                  for edge in [*box["upper"], *(-x for x in box.get("lower", []))]]
    return edges


def blemishes(runs: Sequence[Run]) -> list[str]:
    """Sentences on what else changes along the series, and so can disturb its order."""
    notes = []
    shift = max((max(edge) - min(edge) for edge in zip(*map(box_edges, runs))), default=0)
    if shift > 1e-9:
        notes.append(f"Rounding to whole cells moves the boxes' edges by up to {shift:.2g} "
                     "between runs.")
    for name, values in (
            (SUBCYCLING, [run.parameters.get(SUBCYCLING) for run in runs]),
            ("the release that made them", [run.result("code_version") for run in runs]),
            ("the cutoff of their analysis", [run.result("integration.cutoff") for run in runs]),
            ("the powers of 1/r that were fitted",
             [run.result("energy_infinity.powers") for run in runs])):
        given = [str(value) for value in values if value is not None]
        if len(set(given)) > 1:
            notes.append(f"The runs differ in {name}: {'; '.join(given)}.")
    return notes
