"""Measures the speed of whole steps, with all that a run does, on this machine.

Each case is two holes in D = 6, run several times. The table gives the median rate in millions of
point-steps a second for each rank, the share of the time in each kind of work, and the fraction of
the core's peak arithmetic that this is. Run it when the machine does nothing else.
"""

import re
import statistics
import subprocess
import tempfile
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from ..arguments import add_running, count, make_parser, positive
from ..errors import SYSTEM_FAILURE, Error
from ..program import Program, file_arguments
from ..run import Run

KINDS = ("kernel", "transfers", "exchange", "measurement", "output")

# In one point-step, by (d, order): the arithmetic instructions that gcc 12's AVX2 kernel executes,
# counted with callgrind. A fused multiply-add counts twice.
FLOPS = {(2, 4): 5570, (2, 6): 6530, (3, 4): 13880, (3, 6): 16450}

# The boxes along x and along the other axes, by (d, refined), and the end time.
GRIDS = {
    (2, False): ([(12, 12)], 2.0),
    (2, True): ([(64, 64), (40, 40), (12, 8), (8, 4), (6, 2)], 16.0),
    (3, False): ([(4, 3)], 0.3),
    (3, True): ([(12, 10), (7, 4), (4, 2)], 0.8),
}


@dataclass
class Case:
    dimensions: int
    order: int
    refined: bool

    def text(self, scale: float) -> str:
        boxes, end = GRIDS[self.dimensions, self.refined]
        corners = ", ".join(f"{{ upper = {[x] + [z] * (self.dimensions - 1)}; }}" for x, z in boxes)
        finer = scale ** (1 / self.dimensions)
        return f"""
            spacetime = {{ dimensions = 6; grid_dimensions = {self.dimensions}; }};
            black_holes = ( {{ mu = 1; position = [1.5]; }}, {{ mu = 1; position = [-1.5]; }} );
            grid = {{ order = {self.order}; resolution = {16 * finer}; boxes = ( {corners} ); }};
            time = {{ end = {end / finer / scale ** 0.5}; }};
            extraction = {{ radii = [{0.7 * boxes[self.refined][1] + 0.5}]; }};
            horizons = {{ every = {int(self.dimensions == 2)}; }};
        """


def time_run(program: Program, file: Path, settings: Sequence[str]) -> tuple[float, list[float]]:
    """The point-steps, and the seconds in each kind of work."""
    directory = file.with_suffix("")
    result = subprocess.run(
        [*program.launcher, program.path, *file_arguments(file, settings), "--output",
         str(directory), "--overwrite"], env=program.environment, capture_output=True, text=True)
    seconds = re.search(", ".join(kind + r" ([\d.]+)" for kind in KINDS), result.stdout)
    if result.returncode != 0 or not seconds:
        raise Error(f"a run failed:\n{result.stderr}", SYSTEM_FAILURE)
    steps = Run(directory).summary["performance"]["point_steps"]
    return steps, [float(number) for number in seconds.groups()]


def measure_peak(program: Program) -> float:
    tool = Path(program.path).with_name("fma_peak")
    if not tool.exists():
        raise Error(f"there is no {tool}. Build it with: cmake --build build")
    return float(subprocess.run([tool], capture_output=True, check=True).stdout)


def main(words: Sequence[str]) -> None:
    parser = make_parser(__doc__)
    add_running(parser)
    parser.add_argument("--repeats", type=count, default=3, metavar="N", help="default: 3")
    parser.add_argument("--scale", type=positive, default=1.0, metavar="F",
                        help="multiply the number of cells")
    arguments = parser.parse_args(words)
    program = Program(arguments.program, arguments.launcher, arguments.ranks)

    peak = measure_peak(program)
    print(f"Peak of one core: {peak} GFlop/s")
    print("d  order  mesh     M/s/rank", *KINDS, "of peak", sep="  ", flush=True)
    for case in (Case(d, order, refined) for d, order in FLOPS for refined in (False, True)):
        with tempfile.TemporaryDirectory() as scratch:
            file = Path(scratch) / "case.cfg"
            file.write_text(case.text(arguments.scale))
            runs = [time_run(program, file, arguments.settings) for _ in range(arguments.repeats)]
        median = statistics.median_low(sum(seconds) for _, seconds in runs)
        steps, seconds = next(run for run in runs if sum(run[1]) == median)
        rate = steps / median / (arguments.ranks or 1)
        print(f"{case.dimensions}  {case.order:5}  {'refined' if case.refined else 'uniform'}",
              f"{rate / 1e6:8.3f}",
              *(f"{part / median:{len(kind)}.0%}" for kind, part in zip(KINDS, seconds)),
              f"{rate * FLOPS[case.dimensions, case.order] / 1e9 / peak:7.0%}", sep="  ",
              flush=True)
