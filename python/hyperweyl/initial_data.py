"""Writes a file for initial_data.file."""
from __future__ import annotations

import os
import re
from typing import Any, Callable, Union

import h5py
import numpy as np

Component = Union[Callable[..., Any], Any]


def write_initial_data(path: Union[str, "os.PathLike[str]"], *, x: Any, z: Any, y: Any = None,
                       **components: Component) -> None:
    """Saves a metric and an extrinsic curvature on the grid of x and z, or of x, y and z.

    The coordinates must increase. An axis that begins at 0 has a mirror there. Each component, such
    as gamma_xx or K_xz, is a function of (x, z) or (x, y, z) that takes arrays. It can also be a
    number, or an array in which x changes fastest. One that is left out is flat space's.
    """
    axes = {name: _coordinates(name, values)
            for name, values in (("x", x), ("y", y), ("z", z)) if values is not None}
    if not components:
        raise ValueError("give at least one component, such as gamma_xx")
    points = np.meshgrid(*reversed(list(axes.values())), indexing="ij")[::-1]
    letters = "".join(axes) + "w"
    values = {name: _sampled(name, component, points, letters)
              for name, component in components.items()}
    partial = os.fspath(path) + ".partial"
    with h5py.File(partial, "w") as file:
        for name, array in {**axes, **values}.items():
            file.create_dataset(name, data=array, track_times=False)
    os.replace(partial, path)


def _coordinates(name: str, values: Any) -> Any:
    axis = np.asarray(values, dtype=float)
    if axis.ndim != 1 or axis.size < 2 or not np.isfinite(axis).all() or (np.diff(axis) <= 0).any():
        raise ValueError(f"{name} must be a list of at least two increasing numbers")
    return axis


def _sampled(name: str, component: Component, points: Any, letters: str) -> Any:
    if not re.fullmatch(f"(gamma|K)_[{letters}]{{2}}", name):
        raise ValueError(f"{name} is no component: those are gamma_ij and K_ij, with i and j "
                         f"among {letters}")
    values = np.asarray(component(*points) if callable(component) else component)
    if values.shape not in ((), points[0].shape) or np.iscomplexobj(values):
        raise ValueError(f"{name} must be real and have the shape {points[0].shape}, with x "
                         f"changing fastest, but is {values.dtype} of the shape {values.shape}")
    values = np.broadcast_to(values.astype(float), points[0].shape)
    bad = ~np.isfinite(values)
    if bad.any():
        place = ", ".join(f"{letter} = {axis[bad][0]:g}" for letter, axis in zip(letters, points))
        raise ValueError(f"{name} is not finite at {place}")
    return values
