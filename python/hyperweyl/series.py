"""Runs that differ in resolution alone: making them, and checking that they do."""

import filecmp
import math
import re
from collections.abc import Sequence
from pathlib import Path

from . import layouts
from .errors import Error
from .parameters import value_text
from .program import Program
from .run import Run

# Keys that may differ in a series, since the fields at a given time do not depend on them.
FREE = ("output.", "checkpoint.", "constraints.", "horizons.", "errors.", "time.end",
        "extraction.max_multipole")
# These only say how the moving boxes are found. The boxes themselves are compared.
PLACING = ("grid.replay", "grid.nominal_resolution")
# What a run has in effect if it does not state the key, or its release lacked it.
UNSTATED = {"grid.follow": 0, "spacetime.half_turn": False, "spacetime.period": 0,
            "grid.adapt": False, "grid.infall_levels": 0, "grid.precision": "double",
            "evolution.formulation": "bssn", "initial_data.solve": False,
            "gauge.shock_avoidance": 0, "grid.flattening_start": 0}
REMEDY = ("Run the finer ones afresh with grid.replay set to the coarsest's boxes.dat, as "
          "--resolutions does")


def spell(number: float) -> str:
    """The shortest text that gives the number back."""
    return repr(float(number)).removesuffix(".0")


def at_resolution(resolution: float) -> str:
    return f"grid.resolution={spell(resolution)}"


def keys_of(settings: Sequence[str]) -> set[str]:
    return {re.split(r"\.?\[|\s*=", setting.strip().lower())[0] for setting in settings}


def check_series(program: Program, file: Path, settings: Sequence[str],
                 resolutions: Sequence[float]) -> float:
    """The point-steps of all the runs."""
    if len(resolutions) < 2 or len(set(resolutions)) < len(resolutions):
        raise Error("--resolutions needs at least two values, all different")
    plans = [program.planned(file, [*settings, at_resolution(resolution)])
             for resolution in sorted(resolutions)]
    return sum(plans[0].point_steps_at(resolution / min(resolutions)) for resolution in resolutions)


def plan_settings(run: Run, settings: Sequence[str]) -> list[str]:
    """Settings that repeat a run's plan, and its boxes that move. The program would warn of a key
    that is set twice, and of a preset that is left no key of the gauge, which does not vary with
    the resolution."""
    given = keys_of(settings)
    record = {"grid.replay": str(run.directory / "boxes.dat")} if run.has("boxes") else {}
    return [f"{key}={value_text(value)}" for key, value in (record | run.parameters).items()
            if key not in given
            and not key.startswith((*FREE, "gauge.", "grid.resolution", "initial_data.file"))]


def run_series(program: Program, file: Path, settings: Sequence[str],
               resolutions: Sequence[float], output: Path) -> list[Run]:
    """The finer runs are given the coarsest's plan and boxes, since both can vary with the
    resolution. Several runs measure each other's errors, and so need no companions. All have
    the precision that the finest needs."""
    if len(resolutions) > 1 and "errors.companion" not in keys_of(settings):
        settings = [*settings, "errors.companion=0"]
    coarsest, finest = (program.planned(file, [*settings, at_resolution(resolution)])
                        for resolution in (min(resolutions), max(resolutions)))
    if coarsest.single_precision and not finest.single_precision:
        settings = [*settings, "grid.precision=double"]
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
        first, second = (UNSTATED | {"gauge.slow_start_power": run.dimensions - 3} | run.parameters
                         for run in (a, b))
        changes = [f"\n  {key}: {first.get(key)} and {second.get(key)}"
                   for key in first | second
                   if not key.startswith((*FREE, *PLACING, "grid.resolution"))
                   and first.get(key) != second.get(key)]
        if changes:
            raise Error(f"{pair} differ in more than their resolution:" + "".join(changes))
        name = str(first.get("initial_data.file") or "")
        if name and not filecmp.cmp(a.directory / name, b.directory / name, shallow=False):
            raise Error(f"{pair} began from different files of initial data")
        if first["grid.adapt"] and not (a.has("boxes") and b.has("boxes")):
            raise Error(f"{pair} adapt, and without boxes.dat nothing shows that they did so alike")
        if first["grid.adapt"] and (found := layouts.parting(a, b)):
            raise Error(f"{pair} adapt, and do not share their boxes: level {found.level} differs "
                        f"by t = {found.time:.4g}. {REMEDY}")


def box_edges(run: Run) -> list[float]:
    """Each fixed edge's distance from the origin, once rounded outwards to a face of its level."""
    boxes = run.parameters.get("grid.boxes", [])
    edges = []
    for level, box in enumerate(boxes[:len(boxes) - run.parameters.get("grid.follow", 0)]):
        spacing = layouts.spacing(run, level)
        edges += [spacing * math.ceil(edge / spacing - 1e-6)
                  for edge in [*box["upper"], *(-x for x in box.get("lower", []))]]
    return edges


def moving_box_notes(runs: Sequence[Run]) -> list[str]:
    if not all(run.has("boxes") for run in runs):
        return []
    pairs = list(zip(runs, runs[1:]))
    # If they adapt, a series has been held to that already.
    if not runs[0].parameters.get("grid.adapt") and any(layouts.parting(*pair) for pair in pairs):
        return [f"Each run placed its own moving boxes, which disturbs the order. {REMEDY}."]
    if any(any(layouts.mismatches(*pair)) for pair in pairs):
        return ["Rounding or nesting moves the replayed boxes' edges by a few cells between runs."]
    return []


def blemishes(runs: Sequence[Run]) -> list[str]:
    """Sentences on what else changes along the series, and so can disturb its order."""
    notes = moving_box_notes(runs)
    shift = max((max(edge) - min(edge) for edge in zip(*map(box_edges, runs))), default=0)
    if shift > 1e-9:
        notes.append(f"Rounding to whole cells moves the boxes' edges by up to {shift:.2g} "
                     "between runs.")
    for name, values in (
            ("the release that made them", [run.result("code_version") for run in runs]),
            ("the cutoff of their analysis", [run.result("integration.cutoff") for run in runs])):
        given = [str(value) for value in values if value is not None]
        if len(set(given)) > 1:
            notes.append(f"The runs differ in {name}: {'; '.join(given)}.")
    return notes
