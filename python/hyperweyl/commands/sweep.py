"""Runs a parameter file for each of a list of values, and gives a table and a figure of the
results. Finished runs are reused, and stopped ones are resumed.

  sweep FILE.cfg --vary spacetime.dimensions 4 5 6
  sweep D4.cfg D5.cfg --vary spacetime.dimensions 4 5
  sweep FILE.cfg --vary x0 4 7.8 --set 'black_holes[0].position={x0}' \\
                                 --set 'black_holes[1].position={-x0}'
"""

import argparse
from pathlib import Path

from .. import arguments, sweep
from ..errors import Error, raise_together
from ..figures.style import FORMATS, save
from ..figures.sweep import sweep_figure
from ..points import Point, make_points
from ..program import Program
from ..report import cost_table, write_json
from ..series import at_resolution, check_series, run_series
from ..study import Study
from .convergence import publish


def parse(words: list[str]) -> argparse.Namespace:
    parser = arguments.make_parser(__doc__)
    add = parser.add_argument
    add("files", type=Path, nargs="+", metavar="FILE.cfg",
        help="one for all values, or one for each")
    add("--vary", nargs="+", action="append", required=True, metavar=("NAME", "VALUE"),
        help="a key, or a variable for {formulae} in --set and --resolutions, then its values; "
             "several lists are taken in step")
    add("--resolutions", nargs="+", default=[], metavar="N",
        help="make a convergence study at each value, for tighter errors and an order")
    add("--cost", action="store_true", help="print each value's point-steps, and run nothing")
    add("--output", type=Path, metavar="DIR",
        help="for the runs and the results (default: FILE_sweep)")
    add("--format", choices=FORMATS, default="png", help="of the figures (default: png)")
    arguments.add_running(parser)
    options = parser.parse_args(words)
    options.output = options.output or Path(f"{options.files[0].stem}_sweep")
    if options.resolutions and any(name.lower() == "grid.resolution" for name, *_ in options.vary):
        parser.error("--resolutions would override --vary grid.resolution")
    return options


def cases(options: argparse.Namespace) -> list[tuple[Path, Point]]:
    """Each point, with its parameter file."""
    points = make_points(options.vary, options.settings + options.resolutions)
    files = options.files * len(points) if len(options.files) == 1 else options.files
    if len(files) != len(points):
        raise Error(f"there are {len(files)} files, and --vary has {len(points)} values. Give one "
                    "file for all values, or one for each")
    return list(zip(files, points))


def resolutions_at(point: Point, options: argparse.Namespace) -> list[float]:
    try:
        return [arguments.positive(point.fill(text)) for text in options.resolutions]
    except argparse.ArgumentTypeError as problem:
        raise Error(f"--resolutions: {problem}") from problem


def check_point(program: Program, file: Path, point: Point, options: argparse.Namespace) -> float:
    settings = point.settings(options.settings)
    if options.resolutions:
        return check_series(program, file, settings, resolutions_at(point, options))
    return program.check(file, settings)


def warnings_at(program: Program, file: Path, point: Point,
                options: argparse.Namespace) -> list[str]:
    """Of a series, those of the finest run, since the results rest on it."""
    finest = [at_resolution(max(resolutions_at(point, options)))] if options.resolutions else []
    return program.warnings(file, [*point.settings(options.settings), *finest])


def run_point(program: Program, file: Path, point: Point, options: argparse.Namespace) -> sweep.Row:
    settings, directory = point.settings(options.settings), options.output / point.folder
    if not options.resolutions:
        return sweep.make_row(point, directory, program.finish(file, settings, directory))
    study = Study(run_series(program, file, settings, resolutions_at(point, options), directory))
    return sweep.make_row(point, directory, study.finest, publish(study, directory, options.format))


def write_results(rows: list[sweep.Row], output: Path, suffix: str) -> None:
    print(f"\n{sweep.screen_text(rows)}")
    write_json(output / "sweep.json", {"format_version": sweep.FORMAT_VERSION, "points": rows,
                                       "capture": sweep.capture_brackets(rows)})
    (output / "sweep.dat").write_text(sweep.table_text(rows), encoding="utf-8")
    save(sweep_figure(rows), output / f"sweep.{suffix}")
    print(f"\nIn {output}: sweep.json, sweep.dat, sweep.{suffix}")


def costs(program: Program, options: argparse.Namespace) -> dict[str, float]:
    """The point-steps of each point, by its folder."""
    return {point.folder: check_point(program, file, point, options)
            for file, point in cases(options)}


def check(program: Program, options: argparse.Namespace) -> float:
    """The point-steps of the sweep."""
    return sum(costs(program, options).values())


def run(program: Program, options: argparse.Namespace) -> list[sweep.Row]:
    rows, problems = [], []
    for file, point in cases(options):
        try:
            rows.append(run_point(program, file, point, options))
        except Error as problem:
            if not problem.spares_other_runs:
                raise
            problems.append(problem)
            rows.append(sweep.make_row(point, options.output / point.folder, None))
        rows[-1]["warnings"] = warnings = warnings_at(program, file, point, options)
        rows[-1]["notes"] = [note for note in rows[-1]["notes"]  # which repeat some of those
                             if not any(warning in note for warning in warnings)]
    if len(problems) < len(rows):
        write_results(rows, options.output, options.format)
    raise_together(problems)
    return rows


def main(words: list[str]) -> None:
    options = parse(words)
    program = Program(options.program, options.launcher, options.ranks)
    print(cost_table("run", costs(program, options)), flush=True)
    if not options.cost:
        run(program, options)
