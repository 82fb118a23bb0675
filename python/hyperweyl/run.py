"""A run's output directory, as arrays."""

import json
import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from os import PathLike
from pathlib import Path
from typing import Any

import h5py
import numpy as np
from numpy.typing import NDArray

from .errors import Error
from .parameters import read_parameters

Array = NDArray[np.float64]
ComplexArray = NDArray[np.complex128]
FORMAT_VERSION = 1
MODE_NAME = re.compile(r"l(\d+)_m(-?\d+)_r([\d.]+)")


@dataclass(frozen=True)
class Table:
    """A .dat file. `legend` is the words of its header's last line."""

    legend: list[str]
    rows: Array


class Run:
    """Each table is read once, when first needed: load a run in progress again to see more."""

    def __init__(self, directory: str | PathLike[str]) -> None:
        self.directory = Path(directory)
        if not (self.directory / "parameters.cfg").is_file():
            reason = "it has no parameters.cfg" if self.directory.is_dir() else "no such directory"
            raise Error(f"{self.directory} is not the output of a run: {reason}")
        self.parameters = read_parameters(self.directory / "parameters.cfg")
        self.summary = self._read_summary()
        self.status: str = self.summary.get("status", "unfinished")
        self.dimensions: int = self.parameters["spacetime.dimensions"]
        self.resolution: float = self.parameters["grid.resolution"]
        self.radii: list[float] = sorted(self.parameters.get("extraction.radii", []))
        self._tables: dict[str, Table] = {}

    def __repr__(self) -> str:
        return (f"<Run {self.directory}: D = {self.dimensions}, resolution {self.resolution:g}, "
                f"{self.status}>")

    def _read_summary(self) -> dict[str, Any]:
        path = self.directory / "summary.json"
        try:
            summary = dict(json.loads(path.read_bytes()))
        except FileNotFoundError:
            return {}
        except (TypeError, ValueError) as problem:
            raise Error(f"{path} is damaged: {problem}") from problem
        self._check_version(path, summary.get("format_version", FORMAT_VERSION))
        return summary

    @staticmethod
    def _check_version(path: Path, version: int) -> None:
        if version > FORMAT_VERSION:
            raise Error(f"{path} has format {version}, which needs a newer release")

    def result(self, key: str) -> Any:
        """A value of summary.json, as in "energy_infinity.value", or None if the run gave none."""
        value: Any = self.summary
        for name in key.split("."):
            value = value.get(name) if isinstance(value, dict) else None
        return value

    def companion(self) -> "Run | None":
        """The coarser run that measured this one's errors, if there is one."""
        directory = self.directory / "companion"
        made = self.result("settings.companion") and (directory / "summary.json").is_file()
        return Run(directory) if made else None

    def table(self, name: str) -> Table:
        """NAME.dat, as in table("horizons")."""
        if name not in self._tables:
            self._tables[name] = read_table(self.directory / f"{name}.dat")
        return self._tables[name]

    def has(self, name: str) -> bool:
        """Whether NAME.dat exists and has rows."""
        return (self.directory / f"{name}.dat").is_file() and self.table(name).rows.size > 0

    def sphere(self, radius: float | None = None) -> int:
        """The index in `radii` of a radius. None, here and below, means the outermost."""
        if not self.radii:
            raise Error(f"{self.directory} has no extraction spheres")
        if radius is None:
            return len(self.radii) - 1
        index = int(np.argmin(np.abs(np.array(self.radii) - radius)))
        if abs(self.radii[index] - radius) > 1e-5 * radius:  # tables give radii to six digits
            raise Error(f"{self.directory} has no sphere of radius {radius:g}, only "
                        + ", ".join(f"{r:g}" for r in self.radii))
        return index

    def _by_sphere(self, name: str, radius: float | None) -> tuple[Array, Array]:
        column, rows = 1 + self.sphere(radius), self.table(name).rows
        return rows[:, 0], rows[:, column]

    def energy(self, radius: float | None = None) -> tuple[Array, Array]:
        """The time, and the energy so far."""
        return self._by_sphere("energy", radius)

    def spectrum(self, radius: float | None = None) -> tuple[Array, Array]:
        """The angular frequency, and dE/d(omega)."""
        return self._by_sphere("spectrum", radius)

    def multipoles(self, radius: float | None = None,
                   news: bool = False) -> tuple[Array, dict[tuple[int, str], Array]]:
        """The time, and r^((D-2)/2) Omega' (or the news) by l and family, "plus" or "cross"."""
        sphere, table = self.sphere(radius), self.table("news" if news else "waveforms")
        count = (len(table.legend) - 1) // len(self.radii)
        modes = {}
        for column in range(1 + sphere * count, 1 + (sphere + 1) * count):
            _, degree, *family = table.legend[column].split(":")
            modes[int(degree[2:]), family[0] if family else "plus"] = table.rows[:, column]
        return table.rows[:, 0], modes

    def waveform(self, radius: float | None = None, degree: int = 2, family: str = "plus",
                 news: bool = False) -> tuple[Array, Array]:
        """The time, and one of the multipoles."""
        time, modes = self.multipoles(radius, news)
        if (degree, family) not in modes:
            raise Error(f"{self.directory} has no {family} multipole with l = {degree}")
        return time, modes[degree, family]

    def main_family(self) -> str:
        """The family with the larger quadrupole."""
        _, modes = self.multipoles()
        return max((family for degree, family in modes if degree == 2), default="plus",
                   key=lambda family: float(np.abs(modes[2, family]).max()))

    def _read_modes(self, group: h5py.Group, radius: float | None,
                    ) -> tuple[Array, dict[tuple[int, int], ComplexArray]]:
        names = [found for name in group if (found := MODE_NAME.fullmatch(name))]
        wanted = self.radii[self.sphere(radius)]
        label = min((name[3] for name in names), key=lambda r: abs(float(r) - wanted), default="")
        time, modes = np.empty(0), {}
        for name in names:
            if name[3] == label:
                time, real, imaginary = np.asarray(group[name[0]], dtype=float).T
                modes[int(name[1]), int(name[2])] = real + 1j * imaginary
        return time, dict(sorted(modes.items()))

    def _spin_weighted(self, name: str, radius: float | None,
                       ) -> tuple[Array, dict[tuple[int, int], ComplexArray]]:
        if self.dimensions != 4:
            raise Error(f"{name} is written only in D = 4: use modes() or multipoles()")
        with self._open(name) as file:
            return self._read_modes(file, radius)

    def psi4(self, radius: float | None = None,
             ) -> tuple[Array, dict[tuple[int, int], ComplexArray]]:
        """The time, and Psi4 by (l, m) about z, not scaled by r. It is d^2/dt^2 (h_+ - i h_x),
        which is minus the Einstein Toolkit's and GRChombo's."""
        return self._spin_weighted("mp_psi4.h5", radius)

    def strain(self, radius: float | None = None,
               ) -> tuple[Array, dict[tuple[int, int], ComplexArray]]:
        """The same for h_+ - i h_x."""
        return self._spin_weighted("mp_strain.h5", radius)

    def at_infinity(self, quantity: str = "strain") -> tuple[
            Array, dict[tuple[int, int], ComplexArray], dict[tuple[int, int], Array]]:
        """In D = 4: the retarded time, r times the "strain" or "psi4" at infinity by (l, m), and
        the errors of those. The errors are NaN without a companion run, or with one sphere."""
        if quantity not in ("strain", "psi4"):
            raise Error(f'there is no {quantity} at infinity, only "strain" and "psi4"')
        if not (self.directory / "infinity.h5").is_file():
            raise Error(f"{self.directory} has no infinity.h5. It is written in D = 4, for a run "
                        "that gives multipoles. `hyperweyl analyse` adds it to an older run")
        with self._open("infinity.h5") as file:
            tables = {(int(degree), int(m)): np.asarray(table, dtype=float)
                      for name, table in file[quantity].items()
                      for degree, m in [name[1:].split("_m")]}
        keys = sorted(tables)
        return (tables[2, 2][:, 0],
                {key: tables[key][:, 1] + 1j * tables[key][:, 2] for key in keys},
                {key: tables[key][:, 3] for key in keys})

    def modes(self, radius: float | None = None,
              news: bool = False) -> tuple[Array, dict[tuple[int, int, str], ComplexArray]]:
        """The time, and r^((D-2)/2) Omega' (or the news) by l, m >= 0 and type, if d = 3."""
        time, modes = np.empty(0), {}
        with self._open("modes.h5") as file:
            for kind, group in file["news" if news else "omega"].items():
                time, found = self._read_modes(group, radius)
                modes.update({(*key, str(kind)): mode for key, mode in found.items()})
        return time, dict(sorted(modes.items()))

    def turning_mode(self, radius: float | None = None) -> tuple[Array, ComplexArray] | None:
        """The time, and the scalar mode l = m = 2 of modes(), if the holes turn in the x-y plane
        and it is the strongest quadrupole. None for any other run."""
        turns = (self.result("adm_angular_momentum") or [0] * 3)[2]
        if not turns or not self.radii or not (self.directory / "modes.h5").is_file():
            return None
        time, modes = self.modes(radius)
        quadrupoles = {key: float(np.abs(mode).sum()) for key, mode in modes.items() if key[0] == 2}
        strongest = max(quadrupoles, key=lambda key: quadrupoles[key], default=None)
        return (time, modes[2, 2, "scalar"]) if strongest == (2, 2, "scalar") else None

    def spins(self) -> tuple[Array, Array]:
        """The time, and if d = 3 the angular momenta: time x horizon x (x, y, z). The common
        horizon comes first."""
        rows = self.table("horizon_spins").rows
        return rows[:, 0], rows[:, 1:].reshape(len(rows), -1, 3)

    def tracks(self) -> tuple[Array, Array]:
        """The time, and the punctures' positions: time x hole x (x, y, z)."""
        rows = self.table("punctures").rows
        return rows[:, 0], rows[:, 1:].reshape(len(rows), -1, 6)[:, :, :3]

    def string(self) -> tuple[Array, dict[str, Array]]:
        """The times at which a string's horizon was found, and the columns of string.dat."""
        table = self.table("string")
        rows = table.rows[table.rows[:, 1] == 1]
        return rows[:, 0], dict(zip(table.legend[2:], rows[:, 2:].T))

    def string_shape(self, time: float) -> dict[str, Array]:
        """The "x", "z", "radius" and "distance" along that horizon, at the nearest such time."""
        table = self.table("string_shapes")
        times = table.rows[:, 0]
        rows = table.rows[times == times[np.abs(times - time).argmin()]]
        return dict(zip(table.legend[1:], rows[:, 1:].T))

    def constraints(self) -> tuple[Array, dict[str, Array]]:
        """The time, and the L2 norms of the "hamiltonian" and "momentum" constraints."""
        rows = self.table("constraints").rows
        return rows[:, 0], {"hamiltonian": rows[:, 1], "momentum": rows[:, 2]}

    @contextmanager
    def _open(self, name: str) -> Iterator[h5py.File]:
        path = self.directory / name
        try:
            # Given a path, HDF5 would take a lock, which many cluster file systems refuse.
            with path.open("rb") as stream, h5py.File(stream, "r") as file:
                self._check_version(path, file.attrs.get("format_version", FORMAT_VERSION))
                yield file
        except OSError as problem:
            raise Error(f"cannot read {path}: {problem}") from problem

    def waves(self, dataset: str) -> Array:
        """A dataset of waves.h5, as in waves("omega/22")."""
        with self._open("waves.h5") as file:
            if not isinstance(file.get(dataset), h5py.Dataset):
                raise Error(f"{self.directory / 'waves.h5'} has no dataset {dataset}")
            return np.asarray(file[dataset], dtype=float)


def read_table(path: Path) -> Table:
    try:
        lines = path.read_text(encoding="utf-8-sig").splitlines()
        header = [line[1:] for line in lines if line.startswith("#")] or [""]
        body = [line for line in lines if line.strip() and not line.startswith("#")]
        legend = header[-1].split()
        return Table(legend, np.loadtxt(body, ndmin=2) if body else np.empty((0, len(legend))))
    except OSError as problem:
        raise Error(f"cannot read {path}: {problem.strerror}") from problem
    except ValueError as problem:
        raise Error(f"{path} is damaged: {problem}") from problem
