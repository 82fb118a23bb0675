"""Draws set-ups at random, runs each on several grids, and counts how often the printed errors
cover the truth. Finished runs are reused, but analysed anew.

  ensemble --cost
  ensemble --seed 7 --ranks 2
  ensemble boosted three_d5_0

A part is a set-up, or a kind of head-on collision; --cost lists them. The status is 1 if an error
does not cover the truth.

The part `plans` is the tests that scripts/test skips for their cost. Each holds one full-size run
to what the planner's tuned numbers promise. They are always made anew, one process each, and the
status is 1 if one fails.
"""

import argparse
import os
import shutil
import subprocess
import sys
from dataclasses import asdict
from pathlib import Path

from .. import arguments
from ..ensemble import coverage
from ..ensemble.cases import HEAD_ON, Case, Member, draw
from ..errors import EVOLUTION_FAILED, SYSTEM_FAILURE, Error
from ..program import Program, as_argument
from ..report import cost_table, write_json
from ..run import Run

SEED = 5  # of the draw that docs/validation.md describes
TESTS = Path(__file__).resolve().parents[3] / "tests"


def parse(words: list[str]) -> argparse.Namespace:
    parser = arguments.make_parser(__doc__)
    add = parser.add_argument
    add("--cost", action="store_true", help="print each set-up's point-steps, and run nothing")
    add("--seed", type=arguments.count, default=SEED, metavar="N",
        help=f"of the draw (default: {SEED})")
    add("--output", type=Path, default=Path("ensemble"), metavar="DIR",
        help="gets a folder for each draw (default: ensemble)")
    arguments.add_running(parser)
    options = arguments.parse_with_parts(parser, words,
                                         ["plans", *HEAD_ON, *(case.name for case in draw(SEED))])
    options.output /= f"seed_{options.seed}"
    return options


def prepare(program: Program, case: Case,
            options: argparse.Namespace) -> tuple[Path, dict[Member, list[str]]]:
    """The case's parameter file, and each member's settings."""
    file = options.output / case.name / "case.cfg"
    file.parent.mkdir(parents=True, exist_ok=True)
    file.write_text(case.text)
    planned = round(program.planned(file, []).resolution)
    return file, {member: [*[f"grid.resolution={round(member.factor * planned, 6)}"]
                           * (member.factor != 1), "checkpoint.every=0", *member.settings,
                           *options.settings] for member in case.members}


def bring_to_end(program: Program, file: Path, settings: list[str], directory: Path) -> Run:
    """A run that fails is a result too: it must give no wrong number."""
    if (directory / "summary.json").is_file() and Run(directory).status != "stopped":
        program.call(["analyse", as_argument(directory)], f"cannot analyse {directory}")
        return Run(directory)
    try:
        program.finish(file, settings, directory)
    except Error as problem:
        if problem.status != EVOLUTION_FAILED:
            raise
    for folder in directory, directory / "companion":
        shutil.rmtree(folder / "checkpoints", ignore_errors=True)
    return Run(directory)


def judge(program: Program, case: Case, options: argparse.Namespace) -> list[coverage.Trial]:
    file, members = prepare(program, case, options)
    return coverage.trials(case, {
        member: bring_to_end(program, file, settings, file.parent / member.name)
        for member, settings in members.items()})


def cost(program: Program, case: Case, options: argparse.Namespace) -> float:
    file, members = prepare(program, case, options)
    return sum(program.check(file, settings) for settings in members.values())


def judge_all(program: Program, cases: list[Case], options: argparse.Namespace) -> None:
    trials = [trial for case in cases for trial in judge(program, case, options)]
    print("\n".join(["", f"{len(cases)} set-ups, {sum(len(case.members) for case in cases)} runs",
                     *coverage.table(trials), "", f"In {options.output}: ensemble.json"]))
    write_json(options.output / "ensemble.json", {
        "format_version": coverage.FORMAT_VERSION,
        "coverage": {quantity: coverage.tally(trials, quantity)
                     for quantity in (*coverage.QUANTITIES, *coverage.PARTS)},
        "planned_ratio": coverage.planned_ratio(trials),
        "trials": [asdict(trial) for trial in trials]})
    if coverage.failures(trials):
        raise Error("some errors do not cover the truth", SYSTEM_FAILURE)


def check_plans(program: Program) -> None:
    words = [sys.executable, "-m", "pytest", "-v", "-m", "calibration", str(TESTS)]
    if subprocess.run(words, env={**os.environ, "HYPERWEYL": str(program.path)}).returncode != 0:
        raise Error("the tests of the part plans did not pass", SYSTEM_FAILURE)


def main(words: list[str]) -> None:
    options = parse(words)
    program = Program(options.program, options.launcher, options.ranks)
    cases = [case for case in draw(options.seed) if not options.parts or any(
        case.name == part or case.name.startswith(f"{part}_d") for part in options.parts)]
    if options.cost:
        print(cost_table("set-up", {case.name: cost(program, case, options) for case in cases}))
        return

    if not options.parts or "plans" in options.parts:
        check_plans(program)
    if cases:
        judge_all(program, cases, options)
