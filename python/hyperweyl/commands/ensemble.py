"""Runs collisions with known answers on many grids and with many settings, and counts how often
the printed errors cover the truth. Finished runs are reused, but analysed anew.

  ensemble --cost
  ensemble --ranks 2
  ensemble holdout D5_q1_d6

A part is the set `calibration`, `holdout`, `moving` or `turning`, or one collision by its name. The
status is 1 if the errors of some quantity cover less than 95% of a set.

The part `plans` is the tests that scripts/test skips for their cost. Each holds one full-size run
to what the planner's tuned numbers promise. They are always made anew, one process each, and the
status is 1 if one fails.
"""

import argparse
import os
import shutil
import subprocess
import sys
from dataclasses import asdict, replace
from pathlib import Path

from .. import arguments
from ..ensemble import coverage
from ..ensemble.cases import SETS, Case, Member
from ..ensemble.truth import Truth, truth_of
from ..errors import EVOLUTION_FAILED, SYSTEM_FAILURE, Error
from ..program import Program, as_argument
from ..report import write_json
from ..run import Run
from ..series import plan_settings

LEAST_COVERAGE = 0.95
TESTS = Path(__file__).resolve().parents[3] / "tests"


def parse(words: list[str]) -> argparse.Namespace:
    parser = arguments.make_parser(__doc__)
    add = parser.add_argument
    add("--cost", action="store_true", help="print each collision's point-steps, and run nothing")
    add("--series", action="store_true",
        help="run only the planned order and settings, at each resolution")
    add("--output", type=Path, default=Path("ensemble"), metavar="DIR",
        help="gets a folder for each collision (default: ensemble)")
    arguments.add_running(parser)
    names = ["plans", *SETS, *(case.name for cases in SETS.values() for case in cases)]
    return arguments.parse_with_parts(parser, words, names)


def prepare(program: Program, case: Case,
            options: argparse.Namespace) -> tuple[Path, dict[Member, list[str]]]:
    """The case's parameter file, and each member's settings."""
    file = options.output / case.name / "case.cfg"
    file.parent.mkdir(parents=True, exist_ok=True)
    file.write_text(case.text)
    planned = {order: round(program.planned(file, [f"grid.order={order}"]).resolution)
               for order in {member.order for member in case.members}}
    return file, {member: [*case.settings(member, planned[member.order]), *options.settings]
                  for member in case.members}


def plain(case: Case) -> Case:
    return replace(case, members=tuple(member for member in case.members
                                       if member.order == case.order
                                       and member.variant in ("", "apart")))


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
    shutil.rmtree(directory / "checkpoints", ignore_errors=True)
    return Run(directory)


def judge(program: Program, case: Case,
          options: argparse.Namespace) -> tuple[Truth, list[coverage.Trial]]:
    file, members = prepare(program, case, options)
    runs: dict[Member, Run] = {}
    for member, settings in sorted(members.items(), key=lambda pair: pair[0].factor):
        # The runs that give the truth are a series. The others test the plan that a user would get.
        first = runs.get(Member(1, case.order))
        if first and first.status == "complete" and member == Member(member.factor, case.order):
            settings = [*settings, *plan_settings(first, settings)]
        runs[member] = bring_to_end(program, file, settings, file.parent / member.name)
    truth = truth_of(case, runs)
    return truth, coverage.trials(truth, runs)


def print_costs(program: Program, cases: list[Case], options: argparse.Namespace) -> None:
    total = 0.0
    for case in cases:
        file, members = prepare(program, case, options)
        total += (cost := sum(program.check(file, settings) for settings in members.values()))
        print(f"  {case.name:16} {len(members):3} runs   {cost:.1e} point-steps", flush=True)
    print(f"  {'total':16} {sum(len(case.members) for case in cases):3} runs   {total:.1e}")


def judge_sets(program: Program, chosen: dict[str, list[Case]],
               options: argparse.Namespace) -> None:
    lines, results, short = [], {}, []
    for name, cases in chosen.items():
        if not (outcomes := [judge(program, case, options) for case in cases]):
            continue
        trials = [trial for _, found in outcomes for trial in found]
        tallies = {quantity: coverage.tally(trials, quantity) for quantity in coverage.QUANTITIES}
        lines += ["", f"{name}: {len(cases)} collisions, {sum(len(c.members) for c in cases)} runs",
                  *coverage.table(trials)]
        results[name] = {
            "coverage": tallies, "trials": [asdict(trial) for trial in trials],
            "truths": {truth.case.name: truth.values() for truth, _ in outcomes}}
        short += [f"{quantity} in {name}" for quantity, found in tallies.items()
                  if found["covered"] < LEAST_COVERAGE * found["given"]]
    print("\n".join([*lines, "", f"In {options.output}: ensemble.json"]))
    write_json(options.output / "ensemble.json",
               {"format_version": coverage.FORMAT_VERSION, **results})
    if short:
        raise Error(f"the errors cover less than {LEAST_COVERAGE:.0%}: {', '.join(short)}",
                    SYSTEM_FAILURE)


def check_plans(program: Program) -> None:
    words = [sys.executable, "-m", "pytest", "-v", "-m", "calibration", str(TESTS)]
    if subprocess.run(words, env={**os.environ, "HYPERWEYL": str(program.path)}).returncode != 0:
        raise Error("the tests of the part plans did not pass", SYSTEM_FAILURE)


def main(words: list[str]) -> None:
    options = parse(words)
    program = Program(options.program, options.launcher, options.ranks)
    chosen = {name: [plain(case) if options.series else case for case in cases
                     if not options.parts or {name, case.name} & set(options.parts)]
              for name, cases in SETS.items()}
    if options.cost:
        print_costs(program, [case for cases in chosen.values() for case in cases], options)
        return

    if not options.parts or "plans" in options.parts:
        check_plans(program)
    if any(chosen.values()):
        judge_sets(program, chosen, options)
