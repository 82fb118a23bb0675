"""Checks of snapshots whose boxes change. They need the field W."""

import pickle
import shutil
import subprocess
import xml.etree.ElementTree as ElementTree
from pathlib import Path

import numpy as np
import pytest

from program import ENVIRONMENT, datasets

needs_paraview = pytest.mark.skipif(not shutil.which("pvpython"),
                                    reason="needs ParaView's pvpython")


def indexed_layouts(directory, area):
    """The different ones, in d = 2. The index must describe each file, whose tiles fill `area`."""
    layouts = set()
    for grid in ElementTree.parse(directory / "fields.xmf").iterfind(".//Grid[@Name='mesh']"):
        items = {tuple(item.text.split(":/")): item.get("Dimensions")
                 for item in grid.iter("DataItem")}
        file, = {file for file, _ in items}
        stored = datasets(directory / file)
        assert items == {(file, name): " ".join(map(str, values.shape))
                         for name, values in stored.items()}
        tiles = {name.split("/")[0] for name in stored}
        assert sum(np.ptp(stored[f"{t}/x"]) * np.ptp(stored[f"{t}/z"]) for t in tiles) == \
            pytest.approx(area)
        layouts.add(tuple(sorted(stored[f"{tile}/x"][0] for tile in tiles)))
    return layouts


def assert_paraview_sees_the_tiles(*directories):
    subprocess.run(["pvpython", Path(__file__).with_name("paraview_dump.py"),
                    *(directory / "fields.xmf" for directory in directories)],
                   env=ENVIRONMENT, check=True, timeout=600)
    for directory in directories:
        snapshots = [datasets(path) for path in sorted(directory.glob("fields/*.h5"))]
        expected = [sorted((stored[name[:-1] + "x"][0], list(values.ravel()))
                           for name, values in stored.items() if name.endswith("/W"))
                    for stored in snapshots]
        readers = pickle.loads((directory / "fields.xmf.pickle").read_bytes())
        assert readers and expected
        for seen in readers.values():
            assert [sorted((tile["bounds"][0, 0], list(tile["W"])) for tile in tiles)
                    for tiles in seen.values()] == expected
