"""Holes that are given by their ADM masses, and pairs that are given by their separation."""

import json
import re

import numpy as np
import pytest

from program import hyperweyl, run, summary

# Only the parameters are wanted, so the grid is as small as it can be.
AT_ONCE = """
grid = { resolution = 2.0; order = 4; boxes = ( { upper = [11.0, 3.0, 3.0]; } ); };
time = { end = 0.0; }; horizons = { every = 0.0; }; extraction = { radii = []; };
"""
BINARY = "spacetime = { dimensions = 4; }; binary = { separation = 12.0; };"


def holes_of(directory):
    return json.loads((directory / "parameters.json").read_text())["black_holes"]


def check(tmp_path, text, **options):
    (tmp_path / "run.cfg").write_text(text)
    return hyperweyl("check", tmp_path / "run.cfg", **options)


def test_equal_holes_get_nrpypns_momenta(tmp_path):
    first, second = holes_of(run(tmp_path / "run", BINARY + AT_ONCE))
    assert first["position"] == [6, 0, 0] and first["mu"] == second["mu"]
    assert first["momentum"][1] == pytest.approx(0.0850941, rel=1e-6)
    assert first["momentum"][0] == pytest.approx(-0.000539, rel=0.01)
    assert second["momentum"] == [-number for number in first["momentum"]]
    run(tmp_path / "run", BINARY + AT_ONCE, "--restart")
    moved = hyperweyl("run", tmp_path / "run.cfg", "--output", tmp_path / "run", "--restart",
                      sets=["binary.separation=11"], status=2)
    assert "black_holes[0].position was" in moved.stderr


def test_gw150914_is_the_einstein_toolkits(tmp_path):
    found = run(tmp_path / "run", BINARY + AT_ONCE, sets=[
        f"binary.mass_ratio={29 / 36}", "binary.separation=10",
        "binary.spins=([0, 0, 0.31], [0, 0, -0.46])"])
    first, second = holes_of(found)
    masses = np.array([36, 29]) / 65
    assert first["momentum"][1] == pytest.approx(0.0953015, rel=3e-4)
    assert [first["position"][0], -second["position"][0]] == pytest.approx(10 * masses[::-1])
    assert [first["angular_momentum"][2], second["angular_momentum"][2]] == pytest.approx(
        [0.31, -0.46] * masses**2)
    printed = hyperweyl("check", found / "parameters.cfg").stdout
    assert re.search(r"puncture masses (\S+) and (\S+)", printed).groups() == (
        "0.5538462", "0.4461538")


def test_qc0s_puncture_masses_lead_back_to_its_bare_ones(tmp_path):
    """TwoPunctures gives the masses 0.5168174 and 1.007876 for a bare mass of 0.453."""
    hole = "{{ target_mass = 0.5168174; position = [{}1.168642873]; " \
           "momentum = [0.0, {}0.3331917498]; }}"
    found = run(tmp_path / "run", "spacetime = { dimensions = 4; }; black_holes = ("
                + hole.format("", "") + "," + hole.format("-", "-") + ");" + AT_ONCE,
                sets=["grid.resolution=4", "grid.boxes=({ upper = [3.0, 2.0, 2.0]; })"])
    assert [hole["mu"] / 2 for hole in holes_of(found)] == pytest.approx([0.453] * 2, rel=1e-6)
    assert summary(found)["adm_mass"] == pytest.approx(1.007876, rel=1e-6)


def test_three_holes_at_rest_meet_their_targets_in_six_dimensions(tmp_path):
    targets, places = [3.0, 1.0, 2.0], [-1.5, 0.0, 2.0]
    text = ",".join(f"{{ target_mass = {m}; position = [{x}]; }}" for m, x in zip(targets, places))
    mu = [hole["mu"] for hole in holes_of(run(
        tmp_path / "run", f"spacetime = {{ dimensions = 6; }}; black_holes = ({text});",
        sets=["time.end=0", "horizons.every=0"]))]
    for i, target in enumerate(targets):
        psi = 1 + sum(mu[j] / (4 * abs(places[i] - places[j])**3) for j in range(3) if j != i)
        assert 2 * np.pi / 3 * mu[i] * psi == pytest.approx(target, rel=2e-7)


def test_a_pair_that_is_too_close_is_warned_of(tmp_path):
    assert "post-Newtonian" in check(tmp_path, BINARY, sets=["binary.separation=5"]).stderr
    assert check(tmp_path, BINARY, sets=["binary.separation=8"]).stderr == ""


@pytest.mark.parametrize("text, words", [
    (BINARY.replace("4", "5"), "only in D = 4"),
    (BINARY.replace("separation = 12.0", "mass_ratio = 0.5"), "binary.separation: is required"),
    (BINARY.replace("12.0;", "12.0; mass_ratio = 2.0;"), "binary.mass_ratio"),
    (BINARY.replace("12.0;", "12.0; spins = ([0.8, 0, 0.8], [0, 0, 0]);"), "must be below 1"),
    (BINARY.replace("12.0;", "12.0; spins = [0.3, 0.1];"), "takes 3 elements"),
    (BINARY + "black_holes = ({ mu = 1.0; });", "give one of the two"),
    ("spacetime = { dimensions = 4; }; black_holes = ({ mass = 1.0; target_mass = 1.0; });",
     "target_mass: stands in the place of mass"),
    ("spacetime = { dimensions = 4; }; black_holes = ({ target_mass = 1.0; velocity = [0.5]; });",
     "give the hole's mass"),
    ("spacetime = { dimensions = 4; };"
     "black_holes = ({ target_mass = 1.0; angular_momentum = [0.99]; });", "no bare mass")])
def test_what_cannot_be_is_refused(tmp_path, text, words):
    assert words in check(tmp_path, text, status=2).stderr


def test_no_sphere_cuts_off_an_inspirals_first_waves(tmp_path):
    """From a separation of 10 they have a frequency of 0.056, and a sphere's cutoff is 2 / r."""
    planned = check(tmp_path, BINARY, sets=["binary.separation=10"]).stdout
    assert 2 / 0.056 < float(re.search(r"Radii: (\S+)", planned)[1]) < 45
    for setting in ("extraction.radii=[22.0, 45.0]", "extraction.cutoff=0.07"):
        warning = check(tmp_path, BINARY, sets=["binary.separation=10", setting]).stderr
        assert "first waves have a frequency of 0.056" in warning
