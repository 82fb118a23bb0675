"""Fixtures that several files share."""

import subprocess
import sys
from pathlib import Path

import pytest

from program import ENVIRONMENT, ROOT


@pytest.fixture(scope="session")
def faulty(tmp_path_factory):
    """A function that runs a command with the faults of faults.c, and returns how it ended."""
    if sys.platform != "linux":
        pytest.skip("preloads Linux's system calls")
    library = tmp_path_factory.mktemp("preload") / "faults.so"
    subprocess.run(["cc", "-shared", "-fPIC", "-o", library, Path(__file__).with_name("faults.c")],
                   check=True)
    environment = {**ENVIRONMENT, "LD_PRELOAD": str(library), "PYTHONPATH": str(ROOT / "python"),
                   "ASAN_OPTIONS": "detect_leaks=0:verify_asan_link_order=0"}
    environment.pop("HDF5_USE_FILE_LOCKING", None)

    def start(words, **fault):
        settings = {f"FAULT_{name.upper()}": str(value) for name, value in fault.items()}
        with subprocess.Popen(words, env={**environment, **settings}, text=True,
                              stdout=subprocess.PIPE, stderr=subprocess.STDOUT) as process:
            try:
                output, _ = process.communicate(timeout=60)
            finally:
                process.terminate()  # unlike a kill, this lets a launcher end ranks that hang
        return process.returncode, output

    return start
