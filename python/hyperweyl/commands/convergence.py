"""Runs a parameter file at several resolutions, and reports the order of convergence, the
extrapolated energy and its error. Finished runs are reused, and stopped ones are resumed.

  convergence FILE.cfg --accuracy 1e-4 --ranks 4
  convergence FILE.cfg --resolutions 16 24 32 --ranks 4
  convergence FINISHED_DIR FINISHED_DIR...
"""

import argparse
from pathlib import Path
from typing import Any

from .. import accuracy, arguments
from ..errors import SYSTEM_FAILURE, Error
from ..figures.convergence import figures
from ..figures.style import FORMATS, save
from ..program import Program
from ..report import convergence_text, write_json
from ..run import Run
from ..series import check_series, run_series
from ..study import Study
from .accuracy import Search


def publish(study: Study, output: Path, suffix: str,
            more: dict[str, Any] | None = None) -> dict[str, Any]:
    """Writes, prints and returns a study's results."""
    results = study.results() | (more or {})
    print(f"\n{convergence_text(results)}")
    output.mkdir(parents=True, exist_ok=True)
    write_json(output / "convergence.json", results)
    names = ["convergence.json"]
    for name, figure in figures(study).items():
        names.append(f"convergence_{name}.{suffix}")
        save(figure, output / names[-1])
    print(f"\nIn {output}: {', '.join(names)}")
    return results


def parse(words: list[str]) -> argparse.Namespace:
    parser = arguments.make_parser(__doc__)
    add = parser.add_argument
    add("inputs", type=Path, nargs="+", metavar="FILE.cfg | DIR",
        help="a parameter file, or the directories of finished runs")
    choose = parser.add_mutually_exclusive_group().add_argument
    choose("--accuracy", type=arguments.fraction, metavar="ERROR",
           help="choose resolutions and radii until the energy's relative error is this small")
    choose("--resolutions", type=arguments.positive, nargs="+", metavar="N",
           help="values of grid.resolution, in any ratios; an order takes three")
    add("--cost", action="store_true", help="print the point-steps, and run nothing")
    add("--output", type=Path, metavar="DIR",
        help="for the runs and the results (default: FILE_convergence, or convergence)")
    add("--radius", type=arguments.positive, metavar="R",
        help="the sphere for the figures and the waveform's order (default: the outermost)")
    add("--format", choices=FORMATS, default="png", help="of the figures (default: png)")
    arguments.add_running(parser)
    return parser.parse_args(words)


def search(program: Program, options: argparse.Namespace) -> Search:
    return Search(program, options.inputs[0], options.settings, options.accuracy)


def check(program: Program, options: argparse.Namespace) -> float:
    """The point-steps of the series; for an accuracy, the fewest."""
    if options.accuracy:
        return search(program, options).least_cost()
    return check_series(program, options.inputs[0], options.settings, options.resolutions)


def run(program: Program, options: argparse.Namespace) -> Study:
    file = options.inputs[0]
    output = options.output or Path(f"{file.stem}_convergence")
    if not options.accuracy:
        study = Study(run_series(program, file, options.settings, options.resolutions, output),
                      options.radius)
        publish(study, output, options.format)
        return study
    study, verdict = search(program, options).run(output, options.radius)
    publish(study, output, options.format, {"accuracy": accuracy.record(options.accuracy, verdict)})
    if verdict.step != "reached":
        raise Error(accuracy.sentence(options.accuracy, verdict), SYSTEM_FAILURE)
    print(accuracy.sentence(options.accuracy, verdict))
    return study


def main(words: list[str]) -> None:
    options = parse(words)
    file, *others = options.inputs
    if others or file.is_dir():
        if options.resolutions or options.settings or options.accuracy or options.cost:
            raise Error("--accuracy, --cost, --resolutions and --set go with one parameter file, "
                        "not with directories")
        study = Study([Run(directory) for directory in options.inputs], options.radius)
        publish(study, options.output or Path("convergence"), options.format)
    else:
        if not options.resolutions and not options.accuracy:
            raise Error(f"{file} is not a directory. A parameter file needs --resolutions or "
                        "--accuracy")
        program = Program(options.program, options.launcher, options.ranks)
        cost = check(program, options)
        if options.accuracy:
            search(program, options).print_costs()
        else:
            print(f"The series takes {cost:.1e} point-steps.", flush=True)
        if not options.cost:
            run(program, options)
