"""The part `boosts` of `reproduce`: one sweep over the speed for each file, and their figure."""

import argparse

from ..errors import Error, raise_together
from ..figures.boosts import boosts_figure
from ..figures.style import save
from ..program import Program
from ..run import Run
from ..sweep import Row
from . import sweep

# As far as the plan is tested.
FASTEST = {"boosted_d4": 0.97, "boosted_d7": 0.95, "boosted_d8": 0.95, "boosted_d9": 0.9,
           "boosted_d10": 0.9}


def parse(words: list[str]) -> argparse.Namespace:
    return sweep.parse(words)


def for_each_file(options: argparse.Namespace) -> list[argparse.Namespace]:
    return [argparse.Namespace(**vars(options) | {
        "files": [file], "output": options.output / file.stem,
        "vary": [[name, *(v for v in speeds if float(v) <= FASTEST.get(file.stem, 1))]
                 for name, *speeds in options.vary]}) for file in options.files]


def check(program: Program, options: argparse.Namespace) -> float:
    return sum(sweep.check(program, each) for each in for_each_file(options))


def run(program: Program, options: argparse.Namespace) -> dict[int, list[Row]]:
    sweeps, problems = {}, []
    for each in for_each_file(options):
        try:
            rows = sweep.run(program, each)
            sweeps[Run(rows[0]["directory"]).dimensions] = rows
        except Error as problem:
            if not problem.spares_other_runs:
                raise
            problems.append(problem)
    raise_together(problems)
    save(boosts_figure(sweeps), options.output / f"boosts.{options.format}")
    print(f"\nIn {options.output}: boosts.{options.format}")
    return sweeps
