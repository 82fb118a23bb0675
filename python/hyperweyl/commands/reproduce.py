"""Reproduces Cook & Sperhake, arXiv:1609.01292, and reports what comes out, agreeing or not.
Finished runs are reused, and stopped ones are resumed.

  reproduce --cost
  reproduce paper best --ranks 8

The parts:
  paper         their set-up and resolutions, and their figures beside ours
  separations   the energy from their three separations
  best          our own best value for their collision
  dimensions    the energy against D
  boosts        the energy against the speed, and its limit beside arXiv:1909.02997's
  table         the energy against D and the speed, with measured errors
  bar-mode      the threshold of a spinning hole's instability, and its spin-down
"""

import argparse
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from types import ModuleType
from typing import Any

from .. import arguments, paper
from ..bar_mode import compare as compare_bar_mode
from ..boosts import compare as compare_boosts
from ..errors import Error, raise_together
from ..figures.style import FORMATS
from ..program import Program, as_argument
from ..report import cost_table, write_json
from . import bar_mode, boosts, convergence, sweep, table

# pip puts params/ inside the package. In the checkout, and as CMake installs it, it is
# beside python/.
PACKAGE = Path(__file__).resolve().parents[1]
PARAMS = PACKAGE / "params" if (PACKAGE / "params").is_dir() else PACKAGE.parents[1] / "params"


@dataclass(frozen=True)
class Part:
    """A command line of a study or of sweeps, and what compares its result with a paper."""

    command: ModuleType
    files: list[str]  # in params/
    options: str
    compare: Callable[[Any], paper.Comparison] | None = None


PARTS = {
    "paper": Part(convergence, ["paper/paper_d6.cfg"],
                  "--resolutions 50.8 63.5 76.2 --radius 50.4", paper.compare_series),
    "separations": Part(sweep, ["from_rest/headon_d6.cfg"],
                        "--vary x0 4 7.8 12.8 "
                        "--set black_holes[0].position={x0} --set black_holes[1].position={-x0}",
                        paper.compare_separations),
    "best": Part(convergence, ["from_rest/headon_d6.cfg"], "--accuracy 3e-5",
                 paper.compare_energy),
    "dimensions": Part(sweep, [f"from_rest/headon_d{D}.cfg" for D in range(4, 11)],
                       "--vary spacetime.dimensions 4 5 6 7 8 9 10"),
    "boosts": Part(boosts, [f"boosted/boosted_d{D}.cfg" for D in range(4, 11)],
                   "--vary v 0.1 0.3 0.5 0.6 0.7 0.8 0.9 0.95 0.97 0.99 "
                   "--set black_holes[0].velocity={-v} --set black_holes[1].velocity={v}",
                   compare_boosts),
    "table": Part(table, [f"boosted/boosted_d{D}.cfg" for D in range(4, 11)], "", table.tabulate),
    "bar-mode": Part(bar_mode, ["spinning/bar_mode_d6.cfg"], "", compare_bar_mode),
}


def parse(words: list[str]) -> argparse.Namespace:
    parser = arguments.make_parser(__doc__)
    add = parser.add_argument
    add("--cost", action="store_true", help="print the parts' point-steps, and run nothing")
    add("--output", type=Path, default=Path("reproduction"), metavar="DIR",
        help="gets a folder for each part (default: reproduction)")
    add("--format", choices=FORMATS, default="png", help="of the figures (default: png)")
    arguments.add_running(parser)
    return arguments.parse_with_parts(parser, words, PARTS)


def part_words(name: str, options: argparse.Namespace) -> list[str]:
    part = PARTS[name]
    return [*(str(PARAMS / file) for file in part.files), *part.options.split(),
            *(f"--set={setting}" for setting in options.settings),
            "--output", as_argument(options.output / name), "--format", options.format]


def run_part(program: Program, part: Part, options: argparse.Namespace) -> None:
    outcome = part.command.run(program, options)
    if part.compare:
        comparison = part.compare(outcome)
        print(f"\n{comparison.text}\n\nIn {options.output}: comparison.txt, comparison.json")
        (options.output / "comparison.txt").write_text(comparison.text + "\n", encoding="utf-8")
        write_json(options.output / "comparison.json",
                   {"format_version": paper.FORMAT_VERSION, **comparison.results})


def main(words: list[str]) -> None:
    options = parse(words)
    program = Program(options.program, options.launcher, options.ranks)
    chosen = {name: PARTS[name].command.parse(part_words(name, options))
              for name in options.parts or PARTS}
    costs = {name: PARTS[name].command.check(program, chosen[name]) for name in chosen}
    print(cost_table("part", costs), flush=True)
    if options.cost:
        return

    problems = []
    for name in chosen:
        try:
            run_part(program, PARTS[name], chosen[name])
        except Error as problem:
            if not problem.spares_other_runs:
                raise
            problems.append(problem)
    raise_together(problems)
