"""Runs the program as a user would, and reads what it wrote."""

import json
import os
import re
import subprocess
from pathlib import Path

import h5py
import numpy as np

ROOT = Path(__file__).resolve().parents[2]
PROGRAM = Path(os.environ.get("HYPERWEYL", ROOT / "build" / "hyperweyl")).resolve()

ENVIRONMENT = {
    **os.environ,
    "OMPI_MCA_btl": "self,vader",
    "OMPI_MCA_oob_tcp_if_include": "lo",
    "OMPI_MCA_pml": "ob1",
    "OMPI_MCA_mpi_yield_when_idle": "1",
    "OMPI_MCA_hwloc_base_binding_policy": "none",
    "OMPI_MCA_odls_base_sigkill_timeout": "0",
}
if os.geteuid() == 0:
    ENVIRONMENT.update(OMPI_ALLOW_RUN_AS_ROOT="1", OMPI_ALLOW_RUN_AS_ROOT_CONFIRM="1")

# Two holes that are about to merge, on a grid that takes a fraction of a second.
SMALL = """
spacetime = { dimensions = 5; };
black_holes = ( { mu = 1.0; position = [1.0]; }, { mu = 1.0; position = [-1.0]; } );
grid = { resolution = 10; boxes = ( { upper = [9.6, 9.6]; }, { upper = [4.8, 4.0]; },
                                    { upper = [2.4, 1.6]; } ); };
time = { end = 3.2; };
extraction = { radii = [3.0, 6.0]; points = 8; };
constraints = { every = 1.0; };
"""


def command(*arguments, ranks=None, sets=(), companion=False):
    """To save time, a run has no companion unless `companion` or the settings ask for one."""
    words = " ".join(map(str, [*arguments, *sets]))
    if re.match(r"run |\S+\.cfg\b", words) and not companion and "errors.companion" not in words:
        arguments = (arguments[0], "--set", "errors.companion=0", *arguments[1:])
    launcher = ["mpirun", "--oversubscribe", "--bind-to", "none", "-np", str(ranks)]
    options = [word for setting in sets for word in ("--set", setting)]
    return [*(launcher if ranks else []), str(PROGRAM), *map(str, arguments), *options]


def hyperweyl(*arguments, ranks=None, sets=(), companion=False, status=0, **options):
    result = subprocess.run(command(*arguments, ranks=ranks, sets=sets, companion=companion),
                            env=ENVIRONMENT, capture_output=True, text=True, timeout=900, **options)
    assert result.returncode == status, result.stdout + result.stderr
    return result


def run(directory, text, *arguments, **options):
    """Runs a parameter file with this text into `directory`, and returns the directory."""
    file = directory.with_name(directory.name + ".cfg")
    file.write_text(text)
    hyperweyl("run", file, "--output", directory, *arguments, **options)
    return directory


def summary(directory):
    return json.loads((directory / "summary.json").read_text())


def table(directory, name):
    return np.loadtxt(directory / f"{name}.dat", ndmin=2)


def datasets(path):
    """Every dataset of an HDF5 file, by its name."""
    found = {}
    with h5py.File(path, "r") as file:
        file.visititems(lambda name, item: found.update({name: item[()]})
                        if isinstance(item, h5py.Dataset) else None)
    return found
