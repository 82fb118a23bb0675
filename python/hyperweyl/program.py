"""Finds the program, and brings runs to their end with it."""

import os
import shlex
import shutil
import signal
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path

from .errors import BAD_INPUT, EVOLUTION_FAILED, STOPPED, SYSTEM_FAILURE, Error
from .plan import Plan, read_plan
from .run import Run

MEASURED = ("parameters.cfg", "parameters.json", "waves.h5", "punctures.dat", "constraints.dat",
            "horizons.dat")
ENDINGS = {
    BAD_INPUT: "was refused, as said above. To start it afresh, remove that directory",
    EVOLUTION_FAILED: "failed",
    STOPPED: "stopped early. Repeat this command to go on",
}
STATUSES = {"complete": 0, "failed": EVOLUTION_FAILED, "stopped": STOPPED}


def find_program(given: str | None) -> str:
    if given := given or os.environ.get("HYPERWEYL"):
        candidates = [given, os.path.abspath(given)]
    else:
        scripts = Path(sys.argv[0]).resolve().parent
        places = (scripts, scripts.parent / "build", Path.cwd() / "build")
        candidates = [*(str(place / "hyperweyl") for place in places), "hyperweyl"]
    for candidate in candidates:
        if found := shutil.which(candidate):
            return os.path.abspath(found)
    raise Error(f"{given} is not a program" if given else
                "found no hyperweyl beside this script, in build/ or on PATH. Build it, or name "
                "it with --program")


def launcher_words(given: str | None, ranks: int | None) -> list[str]:
    if given is None:
        given = os.environ.get("HYPERWEYL_LAUNCHER", "mpirun" if ranks and ranks > 1 else "")
    try:
        words = shlex.split(given)
    except ValueError as problem:
        raise Error(f"cannot read the launcher {given}: {problem}") from problem
    if not words and ranks and ranks > 1:
        raise Error(f"{ranks} ranks need a launcher")
    if words and not shutil.which(words[0]):
        raise Error(f"the launcher {words[0]} is not a program. Choose one with --launcher")
    return words + ["-n", str(ranks)] * bool(words and ranks)


def wait_for(words: list[str], environment: dict[str, str]) -> tuple[int, bool]:
    """The command's status, and whether we were told to stop meanwhile."""
    signals: list[int] = []
    child: subprocess.Popen[bytes] | None = None

    def relay(number: int, _frame: object = None) -> None:
        signals.append(number)
        # Ctrl-C reaches the child anyway, and a second one aborts mpirun.
        if child and number != signal.SIGINT:
            child.send_signal(number)

    before = {number: signal.signal(number, relay)
              for number in (signal.SIGINT, signal.SIGTERM, signal.SIGUSR1)}
    try:
        child = subprocess.Popen(words, env=environment, stdin=subprocess.DEVNULL)
        if signals:  # one came while the child was starting
            relay(signals[0])
        status = child.wait()
    finally:
        for number, handler in before.items():
            signal.signal(number, handler)
    return status, bool(signals)


def summary_stamp(directory: Path) -> tuple[int, int] | None:
    """What tells one writing of summary.json from the next."""
    try:
        found = (directory / "summary.json").stat()
    except OSError:
        return None
    return found.st_ino, found.st_mtime_ns


def file_arguments(file: Path, settings: Sequence[str]) -> list[str]:
    return [as_argument(file), *(word for setting in settings for word in ("--set", setting))]


def as_argument(path: Path) -> str:
    return f"./{path}" if str(path).startswith("-") else str(path)


class Program:
    """hyperweyl and its launcher. What is None takes the default in the scripts' --help."""

    def __init__(self, path: str | None, launcher: str | None, ranks: int | None) -> None:
        self.path = find_program(path)
        self.launcher = launcher_words(launcher, ranks)
        self.ranks = ranks or 1
        self.environment = dict(os.environ)
        if os.geteuid() == 0:
            self.environment.update(OMPI_ALLOW_RUN_AS_ROOT="1", OMPI_ALLOW_RUN_AS_ROOT_CONFIRM="1")

    def answer(self, words: Sequence[str], complaint: str) -> "subprocess.CompletedProcess[str]":
        """Runs a quick command, which needs no launcher."""
        result = subprocess.run([self.path, *words], env=self.environment, stdin=subprocess.DEVNULL,
                                capture_output=True, text=True, errors="replace")
        if result.returncode != 0:
            raise Error(f"{complaint}\n{result.stderr.rstrip()}",
                        BAD_INPUT if result.returncode == BAD_INPUT else SYSTEM_FAILURE)
        return result

    def call(self, words: Sequence[str], complaint: str) -> str:
        """The output of a quick command."""
        return self.answer(words, complaint).stdout

    def plan(self, file: Path, settings: Sequence[str]) -> "subprocess.CompletedProcess[str]":
        """Raises what the program finds wrong with a run's parameters."""
        words = file_arguments(file, settings)
        # A launcher may use other machines, so this one's memory must not decide.
        elsewhere = ["--ranks", str(self.ranks)] if self.launcher else []
        return self.answer(["check", *words, *elsewhere], f"cannot run {shlex.join(words)}")

    def planned(self, file: Path, settings: Sequence[str]) -> Plan:
        said = self.plan(file, settings)
        if not (plan := read_plan(said.stdout, said.stderr)):
            raise Error(f"{self.path} is not hyperweyl: its check gives no cost")
        return plan

    def warnings(self, file: Path, settings: Sequence[str]) -> list[str]:
        return self.planned(file, settings).warnings

    def check(self, file: Path, settings: Sequence[str]) -> float:
        """The point-steps of the run and its companion. Raises what the program finds wrong with
        its parameters."""
        plan = self.planned(file, settings)
        return plan.point_steps * (1 + plan.companion)

    def preview(self, run: Run, scratch: Path) -> Run:
        """An analysed copy of a run in progress, which has no multipoles or spectrum until then."""
        copy = scratch / run.directory.resolve().name
        copy.mkdir(exist_ok=True)
        for name in MEASURED:
            if (run.directory / name).is_file():
                shutil.copyfile(run.directory / name, copy / name)
        self.call(["analyse", as_argument(copy)], f"cannot analyse {run.directory}")
        analysed = Run(copy)
        analysed.status = run.status
        return analysed

    def finish(self, file: Path, settings: Sequence[str], directory: Path) -> Run:
        """Starts, continues or reuses a run. The program refuses a directory of another run."""
        print(f"\n==> {directory}", flush=True)
        earlier = summary_stamp(directory)
        status, signalled = wait_for(
            [*self.launcher, self.path, "run", *file_arguments(file, settings),
             "--output", as_argument(directory), "--restart"], self.environment)
        # Launchers alter the program's status, so a summary that it has just written prevails.
        if summary_stamp(directory) not in (None, earlier):
            status = STATUSES.get(Run(directory).status, status)
        if signalled:
            status = STOPPED
        if status in ENDINGS:
            raise Error(f"the run in {directory} {ENDINGS[status]}", status)
        if status != 0:
            ending = f"status {status}" if status > 0 else f"signal {-status}"
            raise Error(f"the run in {directory} ended with {ending}", SYSTEM_FAILURE)
        if not summary_stamp(directory) or (run := Run(directory)).status != "complete":
            raise Error(f"{directory} has no finished run. The launcher must wait for the program, "
                        "as mpirun and srun do", SYSTEM_FAILURE)
        return run
