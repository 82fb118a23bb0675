"""Writes the waves at infinity for other groups' tools."""

import math
from os import PathLike
from pathlib import Path

import h5py
import numpy as np

from .errors import Error
from .run import Run

GROUP = "Infinity.dir"
INERTIAL = 1
# Each quantity's number in the NRAR format, its sign there, and the power of a length in it.
QUANTITIES = {"strain": (1, 1, 1), "psi4": (3, -1, -1)}


def to_sxs(run: Run, directory: str | PathLike[str], mass: float | None = None) -> list[Path]:
    """Writes strain.h5 and psi4.h5 in the NRAR format, for sxs.load() with
    h5_group="Infinity.dir". Psi4 gets their sign, which is minus ours. `mass` becomes the unit of
    time and length."""
    if mass is not None and not 0 < mass < math.inf:
        raise Error(f"the mass must be a positive number, not {mass}")
    unit = mass or 1.0
    waves = {name: run.at_infinity(name) for name in QUANTITIES}
    paths = [Path(directory) / f"{name}.h5" for name in QUANTITIES]
    if existing := [path for path in paths if path.exists()]:
        raise Error(f"{existing[0]} exists: remove it, or export to another directory")
    Path(directory).mkdir(parents=True, exist_ok=True)
    for path, (name, (number, sign, power)) in zip(paths, QUANTITIES.items()):
        time, modes, errors = waves[name]
        with path.open("x+b") as stream, h5py.File(stream, "w") as file:
            file.attrs["sxs_format"] = "waveforms.nrar"
            group = file.create_group(GROUP)
            group.attrs.update(DataType=number, FrameType=INERTIAL, RIsScaledOut=1,
                               MIsScaledOut=int(mass is not None))
            for (degree, m), mode in modes.items():
                scaled = sign * mode / unit**power
                group[f"Y_l{degree}_m{m}.dat"] = np.column_stack(
                    [time / unit, scaled.real, scaled.imag])
                group[f"error_l{degree}_m{m}"] = errors[degree, m] / unit**power
    return paths
