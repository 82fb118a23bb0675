"""The snapshots hold the right numbers in the right places, on any number of ranks."""

import xml.etree.ElementTree as ElementTree

import h5py
import numpy as np
import pytest
from scipy.interpolate import griddata

from exact_fields import TIMES, assert_tiles_cover_once, initial_W, parameters
from interrupted import assert_same_results
from program import SMALL, datasets, run

AXES = {2: "xz", 3: "xyz"}


def tiles(path, d):
    """Each tile's faces along the axes, its cells' centres, and its datasets."""
    with h5py.File(path) as file:
        for tile in file.values():
            faces = [tile[axis][()] for axis in AXES[d]]
            centres = np.meshgrid(*((x[1:] + x[:-1]) / 2 for x in faces[::-1]), indexing="ij")
            yield faces, np.stack(centres[::-1], axis=-1), {name: tile[name][()] for name in tile}


@pytest.mark.parametrize("d", [2, 3])
def test_tiles_hold_the_initial_data_and_cover_the_grid_once(tmp_path, d):
    directory = run(tmp_path / "one", parameters(d))
    assert_same_results(directory, run(tmp_path / "three", parameters(d), ranks=3))
    index = ElementTree.parse(directory / "fields.xmf")
    assert [float(time.get("Value")) for time in index.iter("Time")] == pytest.approx(TIMES)
    # VisIt looks for this in the root's first such element.
    assert index.find("Information").attrib == {"Name": "TimeVaryingMetaData", "Value": "True"}
    assert index.getroot()[0].tag == "Domain"  # or ParaView's Xdmf3 readers abort

    bounds = []
    for faces, centres, fields in tiles(min(directory.glob("fields/*.h5")), d):
        bounds.append([[x[0] for x in faces], [x[-1] for x in faces]])
        np.testing.assert_allclose(fields["W"], initial_W(d, centres), rtol=1e-13)
        assert not fields["K"].any() and fields["hamiltonian"].any()
    assert_tiles_cover_once(d, bounds)


def test_one_dimension_gives_tables(tmp_path):
    directory = run(tmp_path / "one", parameters(1))
    assert_same_results(directory, run(tmp_path / "two", parameters(1), ranks=2))
    paths = sorted(directory.glob("fields/*"))
    assert len(paths) == len(TIMES) and not (directory / "fields.xmf").exists()
    assert "t = 0.1\n# z W K hamiltonian\n" in paths[-1].read_text()
    z, W = np.loadtxt(paths[0], usecols=(0, 1), unpack=True)
    faces = np.r_[np.arange(0, 2, 0.125), np.arange(2, 4, 0.25), np.arange(4, 8.5, 0.5)]
    assert list(z) == list((faces[1:] + faces[:-1]) / 2)
    np.testing.assert_allclose(W, initial_W(1, z[:, None]), rtol=1e-13)


def cells(path, names):
    """Positions and values, a row a cell, sorted by position."""
    rows = np.concatenate([np.column_stack([centres.reshape(-1, 2).round(9),
                                            *(fields[name].ravel() for name in names)])
                           for _, centres, fields in tiles(path, 2)])
    return rows[np.lexsort(rows.T[:2])]


def test_the_index_says_how_to_mirror_and_omega_is_that_of_the_spheres(tmp_path):
    names = ["omega_22", "omega_ww", "alpha", "beta_x", "beta_z", "A_xz", "momentum_x",
             "momentum_z"]
    sets = ["time.end=0.3", "output.fields_every=0.3", "extraction.points=32",
            "extraction.radii=[3.0]", "output.fields=" + str(names).replace("'", '"')]
    half = run(tmp_path / "half", SMALL, sets=sets)
    whole = run(tmp_path / "whole", SMALL, sets=[*sets, "spacetime.reflect_x=false"])
    odd = {item.get("Name"): item.get("Value").split()[1:]
           for item in ElementTree.parse(half / "fields.xmf").iterfind("Domain/Information")}
    assert odd["mirror z"] == ["beta_z", "A_xz", "momentum_z"]

    right, both = (cells(max(directory.glob("fields/*.h5")), names) for directory in (half, whole))
    mirrored = np.concatenate([right, right * [-1, 1, *(-1 if name in odd["mirror x"] else 1
                                                        for name in names)]])
    np.testing.assert_allclose(mirrored[np.lexsort(mirrored.T[:2])], both, atol=1e-9)

    # Linear interpolation errs by about (6 h / r)^2 / 8 = 2% on a field that falls as r^-6.
    waves = datasets(whole / "waves.h5")
    angle = waves["angles"][:, 0]
    on_sphere = griddata(both[:, :2], both[:, 2], 3 * np.c_[np.cos(angle), np.sin(angle)])
    inside, expected = np.isfinite(on_sphere), waves["omega/22"][-1, 0]
    assert inside.sum() > 24
    assert abs(on_sphere - expected)[inside].max() < 0.05 * abs(expected).max()
