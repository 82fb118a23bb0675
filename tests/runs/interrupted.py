"""What the tests of restarts and of the output directory share."""

import contextlib
import os
import subprocess
import time
import xml.etree.ElementTree as ElementTree
from pathlib import Path

import h5py
import numpy as np

from program import ENVIRONMENT, command, hyperweyl, summary

# An interval shorter than any step.
EVERY_STEP = 1e-3


class Run:
    """One parameter file and one output directory, for several legs."""

    def __init__(self, directory, text, sets=()):
        self.directory, self.sets = directory, list(sets)
        self.file = directory.with_name(directory.name + ".cfg")
        self.file.write_text(text)

    def arguments(self, flags):
        return ("run", self.file, "--output", self.directory, *flags)

    def go(self, *flags, sets=(), **options):
        return hyperweyl(*self.arguments(flags), sets=[*self.sets, *sets], **options)

    @contextlib.contextmanager
    def started(self, *flags, sets=(), ranks=None):
        """The running program or its launcher, once it has printed its plan."""
        words = command(*self.arguments(flags), ranks=ranks, sets=[*self.sets, *sets])
        with subprocess.Popen(words, env=ENVIRONMENT, stdin=subprocess.DEVNULL, text=True,
                              stdout=subprocess.PIPE, stderr=subprocess.STDOUT) as process:
            try:
                process.stdout.readline()
                yield process
            finally:
                process.terminate()

    def checkpoints(self):
        return sorted(self.directory.glob("checkpoints/step_*.h5"))

    def unfinished(self):
        return [name for folder, _, names in os.walk(self.directory) for name in names
                if ".partial" in name]


def ranks_of(launcher):
    """The process ids of a launcher's ranks, in the order of their start."""
    lists = Path(f"/proc/{launcher.pid}/task").glob("*/children")
    return sorted(int(word) for path in lists for word in path.read_text().split())


def wait_for(condition, process):
    """Until the condition holds or the process has ended."""
    deadline = time.monotonic() + 600
    while not condition() and process.poll() is None:
        assert time.monotonic() < deadline
        time.sleep(0.001)


def contents(directory):
    return {str(path.relative_to(directory)): path.read_bytes()
            for path in directory.rglob("*") if path.is_file()}


def assert_same_results(first, second):
    """Byte for byte, in every file that holds no path and no wall time."""
    a, b = ({name: data for name, data in contents(directory).items()
             if not name.startswith(("checkpoints", "parameters.", "summary.json"))}
            for directory in (first, second))
    assert "waves.h5" in a and sorted(a) == sorted(b)
    assert [name for name in a if a[name] != b[name]] == []
    a, b = summary(first), summary(second)
    assert a.pop("performance")["point_steps"] == b.pop("performance")["point_steps"]
    assert a == b


def assert_readable(directory):
    """Whatever is there is whole, and the index names only what is there."""
    for path in directory.rglob("*.h5"):
        with h5py.File(path, "r") as file:
            assert file.attrs["format_version"] >= 1
    for path in directory.glob("*.dat"):
        assert path.read_text().endswith("\n") and np.loadtxt(path).size > 0
    if (directory / "fields.xmf").exists():
        for item in ElementTree.parse(directory / "fields.xmf").iter("DataItem"):
            assert (directory / item.text.split(":")[0]).exists()


def checksum(values):
    """A dataset's checksum, as docs/restarts.md defines it."""
    words = values.ravel().view(f"u{values.itemsize}").astype("u8")
    z = words + np.arange(1, words.size + 1, dtype="u8") * np.uint64(0x9E3779B97F4A7C15)
    z = (z ^ (z >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    z = (z ^ (z >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return (z ^ (z >> np.uint64(31))).sum(dtype="u8").astype("i8")


def edit_text(checkpoint, name, change):
    """Changes a text in a checkpoint and keeps it sound, as if another release had written it."""
    with h5py.File(checkpoint, "r+") as file:
        before = file[name][()].tobytes().decode()
        assert change(before) != before
        del file[name]
        file[name] = np.frombuffer(change(before).encode(), "u1")
        file[name].attrs["checksum"] = checksum(file[name][()])
