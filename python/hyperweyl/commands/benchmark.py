"""Measures the speed of whole runs on this machine. Run it when the machine does nothing else.

A case is a parameter file, or the name of a built-in collision in D = 6, as in d3-order6-refined.
Part of a name, such as d3 or order6-refined, picks every case that has it.

The table shows the median run: the wall time of the whole process, the rate in millions of
point-steps a second for each core, the share of each kind of work, and the fraction of the core's
peak arithmetic that this is. All but the wall time leave out the start of MPI.

With --against, --against-ranks or --against-threads, a second program takes turns with ours. Both
get the parameters.cfg that the second one plans, so it may be an older release. The last columns
are its wall time, and the median and range of the ratios of its times to ours. --precision is
given to our program alone.
"""

import re
import shutil
import statistics
import subprocess
import tempfile
import time
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from ..arguments import add_running, count, make_parser, positive
from ..errors import SYSTEM_FAILURE, Error
from ..program import Program, file_arguments
from ..run import Run

KINDS = ("kernel", "transfers", "exchange", "measurement", "output", "regridding")

# In one point-step, by (d, order): the arithmetic of the first release's kernel, counted with
# callgrind for gcc 12 and AVX2. A fused multiply-add counts twice. It stays the measure of the
# work, so that needless arithmetic cannot pass for speed.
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

    @property
    def name(self) -> str:
        return f"d{self.dimensions}-order{self.order}-{'refined' if self.refined else 'uniform'}"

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


CASES = [Case(d, order, refined) for d, order in FLOPS for refined in (False, True)]


@dataclass
class Timing:
    wall: float
    point_steps: float
    seconds: list[float]  # in each kind of work


def choose(words: Sequence[str]) -> list[Case | Path]:
    chosen: list[Case | Path] = []
    for word in words:
        named: list[Case | Path] = [case for case in CASES if f"-{word}-" in f"-{case.name}-"]
        if not named and not Path(word).is_file():
            raise Error(f"{word} is neither a file nor a case. The cases are "
                        f"{', '.join(case.name for case in CASES)}")
        chosen += named if named else [Path(word)]
    return chosen or [*CASES]


def time_run(program: Program, file: Path, settings: Sequence[str], directory: Path) -> Timing:
    shutil.rmtree(directory, ignore_errors=True)
    started = time.perf_counter()
    result = subprocess.run(
        [*program.launcher, program.path, "run", *file_arguments(file, settings), "--output",
         str(directory)], env=program.environment, stdin=subprocess.DEVNULL, capture_output=True,
        text=True)
    wall = time.perf_counter() - started
    line = re.search("Seconds on rank 0: (.*)", result.stdout)
    if result.returncode != 0 or not line:
        raise Error(f"a run of {program.path} failed:\n{result.stderr}", SYSTEM_FAILURE)
    seconds = dict(part.split() for part in line[1].split(", "))
    return Timing(wall, Run(directory).summary["performance"]["point_steps"],
                  [float(seconds.get(kind, 0)) for kind in KINDS])


def without_companion(program: Program) -> list[str]:
    """Older builds make none, and would refuse the key."""
    keys = subprocess.run([program.path, "params"], env=program.environment, capture_output=True,
                          text=True).stdout
    return ["errors.companion=0"] if "errors.companion" in keys else []


def take_turns(programs: Sequence[Program], file: Path, settings: Sequence[str], repeats: int,
               scratch: Path, ours: Sequence[str]) -> list[list[Timing]]:
    """The runs of each program. The very first one plans the parameters for all the others. Only
    the last program gets the settings `ours`."""
    timings: list[list[Timing]] = [[] for _ in programs]
    planned = scratch / "parameters.cfg"
    alone = [without_companion(program) for program in programs]
    for _ in range(repeats):
        for program, first, runs in zip(programs, alone, timings):
            own = ours if program is programs[-1] else []
            runs.append(time_run(program, file, [*first, *settings, *own], scratch / "run"))
            if file != planned:
                shutil.copyfile(scratch / "run" / "parameters.cfg", planned)
                file, settings = planned, []
    return timings


def measure_peak(program: Program) -> float | None:
    """In GFlop/s. Only a build tree has the tool."""
    tool = Path(program.path).with_name("fma_peak")
    if not tool.exists():
        return None
    return float(subprocess.run([tool], capture_output=True, check=True).stdout)


def describe(case: Case | Path, runs: Sequence[Timing], cores: int,
             peak: float | None) -> list[str]:
    run = sorted(runs, key=lambda timing: timing.wall)[(len(runs) - 1) // 2]
    total = sum(run.seconds)
    rate = run.point_steps / total / cores
    of_peak = (f"{rate * FLOPS[case.dimensions, case.order] / 1e9 / peak:.0%}"
               if peak and isinstance(case, Case) else "-")
    return [f"{run.wall:.3f}", f"{rate / 1e6:.3f}",
            *(f"{part / total:.0%}" for part in run.seconds), of_peak]


def compare(ours: Sequence[Timing], theirs: Sequence[Timing]) -> list[str]:
    ratios = [other.wall / run.wall for run, other in zip(ours, theirs)]
    return [f"{statistics.median_low(run.wall for run in theirs):.3f}",
            f"{statistics.median(ratios):.2f}", f"{min(ratios):.2f}-{max(ratios):.2f}"]


def main(words: Sequence[str]) -> None:
    parser = make_parser(__doc__)
    add = parser.add_argument
    add("cases", nargs="*", metavar="CASE", help="default: all that are built in")
    add_running(parser)
    add("--threads", type=count, default=1, metavar="N", help="of each rank (default: 1)")
    add("--against", metavar="PATH", help="a second program to time")
    add("--against-ranks", type=count, metavar="N", help="its ranks (default: as many as ours)")
    add("--against-threads", type=count, metavar="N", help="its threads (default: as ours)")
    add("--precision", choices=["single", "double"], help="ours (default: as planned)")
    add("--repeats", type=count, default=3, metavar="N", help="default: 3")
    add("--scale", type=positive, default=1.0, metavar="F",
        help="multiply the number of cells of the built-in cases")
    options = parser.parse_intermixed_args(words)
    cases = choose(options.cases)
    ours = Program(options.program, options.launcher, options.ranks)
    others = [Program(options.against or ours.path, options.launcher,
                      options.against_ranks or options.ranks)
              ] if options.against or options.against_ranks or options.against_threads else []
    # An older release has no --threads.
    for program, threads in zip([ours, *others], [options.threads, options.against_threads]):
        program.environment["OMP_NUM_THREADS"] = str(threads or options.threads)

    own = [f"grid.precision={options.precision}"] if options.precision else []
    has_peak = options.precision != "single" and any(isinstance(case, Case) for case in cases)
    peak = measure_peak(ours) if has_peak else None
    if peak:
        print(f"Peak of one core: {peak} GFlop/s")
    width = max(len(case.name) for case in cases)
    headings = ["seconds", "M/s/core", *KINDS, "of peak"]
    headings += ["against", "ratio", "its range"] * len(others)
    print("case".ljust(width), *headings, sep="  ", flush=True)
    for case in cases:
        with tempfile.TemporaryDirectory() as scratch:
            file = case if isinstance(case, Path) else Path(scratch) / "case.cfg"
            if isinstance(case, Case):
                file.write_text(case.text(options.scale))
            *theirs, runs = take_turns([*others, ours], file, options.settings, options.repeats,
                                       Path(scratch), own)
        row = describe(case, runs, ours.ranks * options.threads, peak)
        row += compare(runs, *theirs) if theirs else []
        print(case.name.ljust(width), *(entry.rjust(len(heading)) for entry, heading
                                        in zip(row, headings)), sep="  ", flush=True)
