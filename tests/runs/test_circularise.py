"""From the punctures' paths to the summary's eccentricity, and on to the next parameter file."""

import json
import re
import shutil

import numpy as np
import pytest
from pytest import approx

from program import ROOT, SMALL, hyperweyl, run, summary

AT_ONCE = """
grid = { resolution = 2.0; order = 4; boxes = ( { upper = [44.0, 3.0, 3.0]; } ); };
time = { end = 0.0; }; horizons = { every = 0.0; }; extraction = { radii = []; };
"""
# So far apart, holes of a total mass of 1 follow Newton's and Peters' laws to some percent.
PAIR = "spacetime = { dimensions = 4; }; binary = { separation = 80.0; };"
ECCENTRICITY, ANOMALY = 0.01, 0.6


@pytest.fixture(scope="module")
def begun(tmp_path_factory):
    return run(tmp_path_factory.mktemp("pair") / "pair", PAIR + AT_ONCE)


def with_paths(begun, directory, pace=1.0):
    time, first = np.arange(0, 12000.0, 10), 80**-1.5 * (1 - 1.375 / 80)
    mean = (first**(-8 / 3) - pace * 12.8 * time)**(-3 / 8)
    turned = 10 * (np.cumsum(mean) - mean)
    angle = turned + 2 * ECCENTRICITY * np.sin(turned * np.sqrt(1 - 6 / 80) + ANOMALY)
    x, y, zero = 40 * np.cos(angle), 40 * np.sin(angle), 0 * time
    shutil.copytree(begun, directory)
    np.savetxt(directory / "punctures.dat",
               np.column_stack([time, x, y, *[zero] * 4, -x, -y, *[zero] * 4]))
    return directory


def momentum(directory):
    first, second = json.loads((directory / "parameters.json").read_text())["black_holes"]
    assert first["momentum"] == [-number for number in second["momentum"]]
    return np.array(first["momentum"])


def test_too_short_a_run_gives_no_number_and_no_file(begun):
    assert summary(begun)["eccentricity"] is None
    assert any("Too little of the orbit" in note for note in summary(begun)["notes"])
    assert "Too little of the orbit" in hyperweyl("circularise", begun, status=2).stderr
    assert not begun.with_name("pair_next.cfg").exists()


def test_the_next_file_has_newtons_correction(begun, tmp_path):
    directory = with_paths(begun, tmp_path / "it's")
    assert "eccentricity 0.009" in hyperweyl("analyse", directory).stdout
    found = summary(directory)["eccentricity"]
    assert (found["value"], found["anomaly"]) == approx((ECCENTRICITY, ANOMALY), rel=0.05)

    hyperweyl("circularise", f"{directory}/")
    written = (tmp_path / "it's_next.cfg").read_text()
    change = momentum(run(tmp_path / "next", written + AT_ONCE)) / momentum(begun)[1]
    assert change - momentum(begun) / momentum(begun)[1] == approx(
        -ECCENTRICITY * np.array([np.sin(ANOMALY), np.cos(ANOMALY) / 2, 0]), rel=0.12)

    (tmp_path / "mine.cfg").write_text("mine")
    words = "circularise", directory, "--output", tmp_path / "mine.cfg"
    assert "exists" in hyperweyl(*words, status=2).stderr
    assert (tmp_path / "mine.cfg").read_text() == "mine"
    hyperweyl(*words, "--overwrite")
    assert (tmp_path / "mine.cfg").read_text() == written


def test_an_orbit_that_the_grid_drags_is_refused(begun, tmp_path):
    refused = hyperweyl("circularise", with_paths(begun, tmp_path / "fast", pace=3), status=2)
    assert "spiral in 3.1 times as fast" in refused.stderr


def test_paths_that_run_backwards_are_refused(begun, tmp_path):
    path = with_paths(begun, tmp_path / "damaged") / "punctures.dat"
    np.savetxt(path, -np.loadtxt(path))
    assert "Too little" in hyperweyl("circularise", path.parent, status=2).stderr


def test_other_directories_are_refused(tmp_path):
    assert "no parameters.cfg" in hyperweyl("circularise", tmp_path, status=2).stderr
    head_on = run(tmp_path / "head_on", SMALL, sets=["time.end=0"])
    assert "no inspiral" in hyperweyl("circularise", head_on, status=2).stderr
    assert summary(head_on)["eccentricity"] is None


def test_the_plan_takes_the_merger_from_post_newtonian_theory():
    """The Einstein Toolkit's GW150914 has a common horizon at t = 903."""
    printed = hyperweyl("check", ROOT / "params/orbiting/gw150914.cfg").stdout
    assert float(re.search(r"perhaps near t = (\d+)", printed)[1]) == approx(903, rel=0.04)
