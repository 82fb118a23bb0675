"""Usage: differences.py FIRST SECOND

Prints how the files under two directories differ, and fails if they do. Numbers must have the same
bits. What a run says of its own speed, ranks and release is left out.
"""

import json
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import h5py
import numpy as np

LEFT_OUT = {"wall_seconds", "ranks", "threads", "code_version"}


def leaves(name: str, value: Any) -> Iterator[tuple[str, Any]]:
    """Every dataset and attribute under an HDF5 object, or every value in a JSON one."""
    for key, attribute in getattr(value, "attrs", {}).items():
        if key not in LEFT_OUT:
            yield f"{name}@{key}", attribute
    if isinstance(value, (dict, h5py.Group)):
        for key, child in value.items():
            if key not in LEFT_OUT:
                yield from leaves(f"{name}/{key}", child)
    elif isinstance(value, h5py.Dataset):
        yield name, value[()]
    else:
        yield name, json.dumps(value)


def contents(directory: Path) -> Iterator[tuple[str, Any]]:
    for path in sorted(directory.rglob("*")):
        name = str(path.relative_to(directory))
        if path.name == "parameters.json":  # it repeats parameters.cfg, and older runs lack it
            continue
        if path.suffix == ".h5":
            with h5py.File(path, "r") as file:
                yield from leaves(name, file)
        elif path.suffix == ".json":
            yield from leaves(name, json.loads(path.read_text()))
        elif path.is_file():
            lines = path.read_text().splitlines()
            if path.suffix == ".dat":
                rows = [line.split() for line in lines if not line.startswith("#")]
                yield name, np.array([float(word) for row in rows for word in row])
                name, lines = f"{name} (header)", [line for line in lines if line.startswith("#")]
            yield name, "\n".join(lines)


def difference(first: Any, second: Any) -> str | None:
    if first is None or second is None:
        return "only in the " + ("second" if first is None else "first")
    a, b = np.asarray(first), np.asarray(second)
    if a.shape != b.shape:
        return f"shapes {a.shape} and {b.shape}"
    if a.dtype.kind != "f" or b.dtype.kind != "f":
        return None if np.array_equal(a, b) else "differs"
    if a.tobytes() == b.tobytes():
        return None
    return f"by up to {np.abs(a - b).max():.2g}, in values up to {np.abs(a).max():.2g}"


def main(directories: list[str]) -> int:
    first, second = (dict(contents(Path(directory))) for directory in directories)
    found = {name: text for name in sorted(first.keys() | second.keys())
             if (text := difference(first.get(name), second.get(name)))}
    for name, text in found.items():
        print(f"  {name}: {text}")
    print(f"{directories[1]}: {len(found)} of {len(first)} items differ")
    return 1 if found or not first else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]) if len(sys.argv) == 3 else __doc__)
