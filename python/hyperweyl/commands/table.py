"""The part `table` of `reproduce`: the energy against D and the speed. Each entry is a series of
two runs, which measures the grid's error."""

import argparse
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from ..errors import Error, raise_together
from ..paper import Comparison
from ..program import Program
from ..report import columns, number
from ..series import check_series, run_series
from ..study import energy_and_budget
from . import convergence

SPEEDS = (0.1, 0.3, 0.5, 0.7, 0.9)
FACTORS = (0.8, 1)  # of the planned resolution
HEADER = """\
# The energy that two equal holes radiate when they collide head-on, over the ADM mass.
# Each has mu = 1, and starts at x = +-x0 with the speed v. The error is the sum of the last four
# columns: the grid's, measured from two resolutions, and those of the spheres' radii, of the time
# integral and of unsolved data. Made by `hyperweyl-reproduce table`.
# D v x0 energy error resolution radius integration violation
"""
Row = dict[str, float]


@dataclass(frozen=True)
class Entry:
    file: Path
    speed: float
    settings: list[str]
    resolutions: list[float]


def parse(words: list[str]) -> argparse.Namespace:
    return convergence.parse(words)


def entries(program: Program, options: argparse.Namespace) -> Iterator[Entry]:
    for file in options.inputs:
        for v in SPEEDS:
            settings = [f"black_holes[0].velocity={-v}", f"black_holes[1].velocity={v}",
                        *options.settings]
            planned = program.planned(file, settings).resolution
            yield Entry(file, v, settings, [round(planned * factor, 6) for factor in FACTORS])


def check(program: Program, options: argparse.Namespace) -> float:
    return sum(check_series(program, entry.file, entry.settings, entry.resolutions)
               for entry in entries(program, options))


def measure(program: Program, entry: Entry, output: Path) -> Row:
    directory = output / entry.file.stem / f"v={entry.speed}"
    runs = run_series(program, entry.file, entry.settings, entry.resolutions, directory)
    energy, budget = energy_and_budget(runs)
    if not energy or not budget:
        raise Error(f"the runs in {directory} do not all give an energy. Their notes say why")
    return {"D": runs[0].dimensions, "v": entry.speed,
            "x0": runs[0].parameters["black_holes"][0]["position"][0], "energy": energy.value,
            "error": sum(budget.values()), **budget, "violation": budget.get("violation", 0)}


def run(program: Program, options: argparse.Namespace) -> list[Row]:
    rows, problems = [], []
    for entry in entries(program, options):
        try:
            rows.append(measure(program, entry, options.output))
        except Error as problem:
            if not problem.spares_other_runs:
                raise
            problems.append(problem)
    if rows:
        (options.output / "energies.dat").write_text(HEADER + "".join(
            "{:2} {} {:4g} {:.5e} {:.1e} {:.1e} {:.1e} {:.1e} {:.1e}\n".format(*row.values())
            for row in rows))
        print(f"\nIn {options.output}: energies.dat")
    raise_together(problems)
    return rows


def tabulate(rows: list[Row]) -> Comparison:
    cells = {(row["D"], row["v"]): f"{row['energy']:.3e} +- {row['error'] / row['energy']:.1%}"
             for row in rows}
    lines = columns([["D", *(f"v = {v}" for v in SPEEDS)], *(
        [number(D, "g"), *(cells.get((D, v), "-") for v in SPEEDS)]
        for D in sorted({row["D"] for row in rows}))])
    return Comparison({"points": rows}, "\n".join(lines))
