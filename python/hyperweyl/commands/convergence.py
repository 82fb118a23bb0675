"""Runs a parameter file at several resolutions, and reports the order of convergence, the
extrapolated energy and its error. Finished runs are reused, and stopped ones are resumed.

  convergence FILE.cfg --resolutions 16 24 32 --ranks 4
  convergence FINISHED_DIR FINISHED_DIR...
"""

import argparse
from pathlib import Path
from typing import Any

from .. import arguments
from ..errors import Error
from ..figures.convergence import figures
from ..figures.style import FORMATS, save
from ..program import Program
from ..report import convergence_text, write_json
from ..run import Run
from ..series import check_series, run_series
from ..study import Study


def publish(study: Study, output: Path, suffix: str) -> dict[str, Any]:
    """Writes, prints and returns a study's results."""
    results = study.results()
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
    add("--resolutions", type=arguments.positive, nargs="+", metavar="N",
        help="values of grid.resolution, in any ratios; an order takes three")
    add("--output", type=Path, metavar="DIR",
        help="for the runs and the results (default: FILE_convergence, or convergence)")
    add("--radius", type=arguments.positive, metavar="R",
        help="the sphere for the figures and the waveform's order (default: the outermost)")
    add("--format", choices=FORMATS, default="png", help="of the figures (default: png)")
    arguments.add_running(parser)
    return parser.parse_args(words)


def check(program: Program, options: argparse.Namespace) -> float:
    """The point-steps of the series."""
    return check_series(program, options.inputs[0], options.settings, options.resolutions)


def run(program: Program, options: argparse.Namespace) -> Study:
    file = options.inputs[0]
    output = options.output or Path(f"{file.stem}_convergence")
    study = Study(run_series(program, file, options.settings, options.resolutions, output),
                  options.radius)
    publish(study, output, options.format)
    return study


def main(words: list[str]) -> None:
    options = parse(words)
    file, *others = options.inputs
    if others or file.is_dir():
        if options.resolutions or options.settings:
            raise Error("--resolutions and --set go with one parameter file, not with directories")
        study = Study([Run(directory) for directory in options.inputs], options.radius)
        publish(study, options.output or Path("convergence"), options.format)
    else:
        if not options.resolutions:
            raise Error(f"{file} is not a directory. A parameter file needs --resolutions")
        program = Program(options.program, options.launcher, options.ranks)
        check(program, options)
        run(program, options)
