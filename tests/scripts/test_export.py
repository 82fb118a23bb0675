"""The waves at infinity, from the program's file to the format that the package sxs reads."""

import shutil

import h5py
import numpy as np
import pytest
from program import hyperweyl, run, summary
from pytest import approx

from hyperweyl import Error, load
from hyperweyl.export import to_sxs

PACKET = """
spacetime = { dimensions = 4; };
wave = { amplitude = 1e-6; width = 1.0; };
grid = { resolution = 4.0; boxes = ( { upper = [20.0, 20.0]; } ); };
extraction = { radii = [6.0, 9.0]; points = 6; max_multipole = 3; };
time = { end = 17.0; };
errors = { companion = 0.75; };
"""


@pytest.fixture(scope="module")
def packet(tmp_path_factory):
    return run(tmp_path_factory.mktemp("export") / "packet", PACKET, companion=True)


def test_the_strain_at_infinity_carries_the_runs_energy(packet):
    time, modes, errors = load(packet).at_infinity("strain")
    assert list(modes) == [(degree, m) for degree in (2, 3) for m in range(-degree, degree + 1)]
    step = time[1] - time[0]
    news = [np.convolve(mode, [-1, 8, 0, -8, 1], "valid") / (12 * step) for mode in modes.values()]
    energy = summary(packet)["energy_infinity"]
    assert step * np.sum(np.abs(news)**2) / (16 * np.pi) == approx(energy["value"], rel=0.01)
    assert 0 < errors[2, 2].max() < 0.2 * np.abs(modes[2, 2]).max()


def test_without_a_companion_there_is_no_error(packet, tmp_path):
    alone = shutil.copytree(packet, tmp_path / "alone", ignore=shutil.ignore_patterns("companion"))
    hyperweyl("analyse", alone)
    _, modes, errors = load(alone).at_infinity("psi4")
    assert np.isnan(errors[2, 2]).all()
    assert np.array_equal(modes[2, 2], load(packet).at_infinity("psi4")[1][2, 2])


def test_only_the_runs_own_psi4_is_a_plain_file(packet):
    """kuibit joins all such files below a directory, as parts of one run."""
    assert [path for path in packet.rglob("mp_psi4.h5") if not path.is_symlink()] == [
        packet / "mp_psi4.h5"]
    assert len(load(packet).companion().psi4()[0]) < len(load(packet).psi4()[0])


def test_the_export_has_the_sign_and_the_units_of_sxs(packet, tmp_path):
    """There Psi4 is minus the second derivative of the strain."""
    tables = []
    for path in to_sxs(load(packet), tmp_path / "sxs", mass=4.0):
        with h5py.File(path) as file:
            assert file["Infinity.dir"].attrs["MIsScaledOut"] == 1
            tables.append(file["Infinity.dir/Y_l2_m2.dat"][()])
    (time, strain, _), (_, psi4, _) = (table.T for table in tables)
    own_time, modes, _ = load(packet).at_infinity()
    assert 4 * time == approx(own_time) and 4 * strain == approx(modes[2, 2].real)
    assert -np.diff(strain, 2) / (time[1] - time[0])**2 == approx(
        psi4[1:-1], abs=0.05 * np.abs(psi4).max())
    for options, message in (({}, "exists"), ({"mass": 0.0}, "positive")):
        with pytest.raises(Error, match=message):
            to_sxs(load(packet), tmp_path / "sxs", **options)
