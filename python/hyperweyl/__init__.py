"""Reads the output of hyperweyl.

    run = hyperweyl.load("headon_d6")
    time, omega = run.waveform(radius=40, degree=2)
"""

from os import PathLike
from typing import TYPE_CHECKING, Any

from .errors import Error

if TYPE_CHECKING:
    from .run import Run

__all__ = ["Error", "load", "write_initial_data"]


def load(directory: "str | PathLike[str]") -> "Run":
    """The run in this output directory, finished or not."""
    from .run import Run  # late, since the scripts start in a Python that may lack numpy
    return Run(directory)


def write_initial_data(path: "str | PathLike[str]", **axes_and_components: Any) -> None:
    """Writes a file for initial_data.file: see hyperweyl.initial_data.write_initial_data."""
    from .initial_data import write_initial_data as write
    write(path, **axes_and_components)
