"""Reads the output of hyperweyl.

    run = hyperweyl.load("headon_d6")
    time, omega = run.waveform(radius=40, degree=2)
"""

from os import PathLike
from typing import TYPE_CHECKING

from .errors import Error

if TYPE_CHECKING:
    from .run import Run

__all__ = ["Error", "load"]


def load(directory: "str | PathLike[str]") -> "Run":
    """The run in this output directory, finished or not."""
    from .run import Run  # late, since the scripts start in a Python that may lack numpy
    return Run(directory)
