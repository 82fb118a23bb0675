"""agreement.py RUN RUN: fails unless the two runs differ only by rounding."""

import json
import sys
from pathlib import Path

import h5py
import numpy as np

# A million roundings. The grid's own error in these runs is 1e-2.
TOLERANCE = 1e-10


def last_fields(run):
    with h5py.File(max(run.glob("checkpoints/*.h5")), "r") as file:
        return np.concatenate([level[()].ravel() for level in file["levels"].values()])


def energies(run):
    """At each sphere and at infinity, once the wave has passed."""
    summary = json.loads((run / "summary.json").read_text())
    at_infinity = summary["energy_infinity"]
    return np.array([*summary["energy"], at_infinity["value"]] if at_infinity else [])


if __name__ == "__main__":
    first, second = map(Path, sys.argv[1:])
    fields = np.abs(last_fields(second) - last_fields(first)).max()
    energy = np.abs(energies(second) / energies(first) - 1).max(initial=0)
    print(f"largest differences: {fields:.1e} in a field, and {energy:.1e} of an energy")
    sys.exit(not (fields < TOLERANCE and energy < TOLERANCE))
