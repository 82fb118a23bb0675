"""Draws a run on one page: tracks, waveforms, multipoles, ringdown, energy, spectrum and
constraints; or a string's horizon, neck and area. The run may still be going on: the program then
analyses a copy of its waves.
"""

import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from .. import arguments
from ..errors import Error
from ..figures.overview import one_panel, overview
from ..figures.style import FORMATS, save
from ..program import Program
from ..run import Run


def main(words: list[str]) -> None:
    parser = arguments.make_parser(__doc__)
    add = parser.add_argument
    add("directory", type=Path, help="a run's output directory")
    add("--output", type=Path, metavar="FILE",
        help="the picture: .png, .pdf or .svg (default: DIRECTORY/overview.png)")
    add("--panel", metavar="NAME", help="draw only this panel, at the size of a journal's column: "
        "its title with hyphens, as in tracks or energy-by-multipole; or strain, in D = 4")
    add("--format", choices=FORMATS, default="png", help="if --output is not given (default: png)")
    add("--radius", type=arguments.positive, metavar="R",
        help="the sphere for the multipoles and the ringdown (default: the outermost)")
    arguments.add_program(parser)
    options = parser.parse_args(words)
    output = options.output or options.directory / f"{options.panel or 'overview'}.{options.format}"
    run = Run(options.directory)
    with TemporaryDirectory() as scratch:
        if run.status == "unfinished" and (run.directory / "waves.h5").is_file():
            try:
                run = Program(options.program, "", None).preview(run, Path(scratch))
            except Error as problem:
                print(f"warning: some panels stay empty: {problem}", file=sys.stderr)
        save(one_panel(run, options.panel, options.radius) if options.panel else
             overview(run, options.radius), output)
    print(output)
