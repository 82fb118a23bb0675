"""On settings that spoil a run, each printed error covers the truth, or the number is withheld.

"Our limit" in a name is an energy or a kick to which this program's finer runs converge, in
scripts/ensemble. The frequencies are those of perturbation theory.
"""

import json
import re
import shutil

import pytest

from program import SMALL, hyperweyl, run, summary

FREQUENCIES = {4: (0.74734, -0.17792), 5: (0.94774, -0.25609), 6: (1.13690, -0.30358)}
ENERGY_D4, ENERGY_D6 = 5.625e-4, 8.2279e-4


def pair(dimensions, first, second, mu=1.0):
    return f"""spacetime = {{ dimensions = {dimensions}; }};
        black_holes = ( {{ mu = 1.0; position = [{first}]; }},
                        {{ mu = {mu}; position = [{second}]; }} );"""


def outcome(tmp_path, text, *sets):
    result = summary(run(tmp_path / "run", text, sets=sets))
    return result, " ".join(result["notes"])


def assert_covers_energy(result, energy):
    assert abs(result["energy_infinity"]["value"] - energy) < result["energy_infinity"]["error"]


def assert_covers(result, energy, dimensions):
    assert_covers_energy(result, energy)
    fit = result["ringdown"]
    for part, exact in enumerate(FREQUENCIES[dimensions]):
        assert abs(fit["omega_r_h"][part] - exact) < fit["error"][part]


def assert_advises_the_plan(note, tmp_path, text, *sets):
    """The resolution that the note asks for is the one that these holes get if none is given."""
    unspoiled = run(tmp_path / "plan", text, sets=[*sets, "time.end=0", "horizons.every=0"])
    planned = json.loads((unspoiled / "parameters.json").read_text())["grid.resolution"]
    assert abs(int(re.search(r"grid.resolution = (\d+)", note)[1]) - planned) < 1


@pytest.mark.long
def test_a_coarse_grid_in_four_dimensions_covers_our_limit(tmp_path):
    """The driver of the other dimensions leaves the puncture noisy."""
    text = pair(4, 3, -3)
    result, notes = outcome(tmp_path, text, "grid.resolution=22", "gauge.shift_driver=0.75")
    assert_covers(result, ENERGY_D4, 4)
    assert result["energy_infinity"]["error"] < 0.15 * ENERGY_D4
    quadrupole = 0.9994 * ENERGY_D4
    assert abs(result["multipoles"]["2"] - quadrupole) < result["multipole_errors"]["2"]
    master = result["kodama_ishibashi"]
    assert abs(master["multipoles"]["2"] - quadrupole) < master["errors"]["2"]
    assert_advises_the_plan(notes, tmp_path, text)


@pytest.mark.calibration
def test_the_kick_on_a_coarse_grid_covers_our_limit(tmp_path):
    text = pair(5, 1, -2, mu=0.5)
    result, notes = outcome(tmp_path, text, "grid.resolution=18", "grid.order=6")
    assert_covers(result, 8.709e-4, 5)
    assert abs(result["kick_km_s"][0] + 14.727) < result["kick_error_km_s"][0] < 1
    assert_advises_the_plan(notes, tmp_path, text, "grid.order=6")


@pytest.mark.calibration
def test_the_small_kick_of_nearly_equal_holes_covers_our_limit(tmp_path):
    result, _ = outcome(tmp_path, pair(5, 3.6 / 1.9, -4 / 1.9, mu=0.9))
    assert abs(result["kick_km_s"][0] + 2.58) < result["kick_error_km_s"][0] < 0.1


DELAYED = pair(6, 4, -4), "grid.resolution=11", "grid.order=6"


@pytest.fixture(scope="module")
def delayed(tmp_path_factory):
    return outcome(tmp_path_factory.mktemp("delayed"), *DELAYED)


@pytest.mark.long
def test_a_run_waits_for_a_merger_that_a_coarse_grid_delays_and_covers_our_limit(tmp_path, delayed):
    result, notes = delayed
    assert_covers(result, ENERGY_D6, 6)
    assert_advises_the_plan(notes, tmp_path, DELAYED[0], "grid.order=6")


@pytest.mark.long
def test_a_run_that_ends_too_soon_after_that_merger_blames_the_grid(tmp_path, delayed):
    """The remnant still rings on the outer sphere."""
    end = delayed[0]["horizon"]["time"] + delayed[0]["radii"][-1] + 10
    result, _ = outcome(tmp_path, *DELAYED, f"time.end={end}")
    assert result["energy_infinity"] is None and "too coarse" in result["notes"][0]
    assert_advises_the_plan(result["notes"][0], tmp_path, DELAYED[0], "grid.order=6")


@pytest.mark.calibration
def test_the_papers_gauge_survives_the_merger_and_covers_our_limit(tmp_path):
    result, notes = outcome(tmp_path, pair(6, 4, -4), "gauge.preset=paper")
    assert_covers(result, ENERGY_D6, 6)
    assert result["energy_infinity"]["value"] == pytest.approx(ENERGY_D6, rel=0.02)
    assert "the default gauge" in notes


@pytest.mark.long
def test_close_holes_merge_in_the_papers_gauge(tmp_path):
    """A shorter time step saves the collision above, but not this one."""
    result, _ = outcome(tmp_path, pair(6, 2, -2), "gauge.preset=paper", "time.end=30")
    assert result["horizon"]["mass"] == pytest.approx(1 - ENERGY_D6, abs=1e-3)


def assert_gives_only_totals(tmp_path, text, centre, energy, *sets):
    """The spheres are around 0, and the centre of mass is not."""
    result, notes = outcome(tmp_path, text, "extraction.centre=0", *sets)
    assert_covers_energy(result, energy)
    assert abs(result["kick_km_s"][0]) < result["kick_error_km_s"][0]
    assert result["multipoles"] is result["kodama_ishibashi"] is result["ringdown"] is None
    assert not (tmp_path / "run" / "multipoles.dat").exists()
    assert f"extraction.centre = [{centre}, 0, 0]" in notes


@pytest.mark.calibration
def test_spheres_off_the_centre_of_mass_cover_our_limit(tmp_path):
    assert_gives_only_totals(tmp_path, pair(6, 8, 0), 4, ENERGY_D6, "grid.resolution=14")


@pytest.fixture(scope="module")
def close_pair(tmp_path_factory):
    """The cheapest run that gives results at infinity."""
    return run(tmp_path_factory.mktemp("close") / "run", pair(5, 1, -1), ranks=2,
               sets=["grid.resolution=10"])


@pytest.mark.long
def test_spheres_off_the_centre_of_mass_give_the_energy_but_no_multipoles(tmp_path, close_pair):
    centred = summary(close_pair)
    assert centred["multipoles"] and centred["kodama_ishibashi"]
    assert_gives_only_totals(tmp_path, pair(5, 4, 2), 3, centred["energy_infinity"]["value"],
                             "grid.resolution=10")


def assert_gives_no_total(result, notes):
    assert result["energy_infinity"] is result["kick_km_s"] is result["multipoles"] is None
    assert "no results at infinity" in notes and min(result["energy"]) > 0


def test_no_total_is_given_from_too_few_points(tmp_path):
    result, notes = outcome(tmp_path, pair(5, 1, -1), "grid.resolution=10", "extraction.points=2")
    assert_gives_no_total(result, notes)
    assert "Use at least 8" in notes


def test_no_total_is_given_from_a_grid_whose_error_is_unknown(tmp_path):
    result, notes = outcome(tmp_path, pair(5, 1, -1), "grid.resolution=9.5")
    assert_gives_no_total(result, notes)
    assert_advises_the_plan(notes, tmp_path, pair(5, 1, -1))


def test_a_new_analysis_knows_the_grid_from_the_parameters(tmp_path, close_pair):
    result, copy = summary(close_pair), shutil.copytree(close_pair, tmp_path / "run")
    hyperweyl("analyse", copy)
    assert summary(copy) == result and result["energy_infinity"]["coarse_error"] > 0
    for name in "waves.h5", "summary.json":
        shutil.copy(copy / name, tmp_path)
    assert "Without a valid parameters.cfg" in hyperweyl("analyse", tmp_path).stdout


def test_a_failed_run_is_not_told_to_run_for_longer(tmp_path):
    run(tmp_path / "run", SMALL, sets=["time.courant=0.7"], status=3)
    notes = " ".join(summary(tmp_path / "run")["notes"])
    assert "evolution failed" in notes and "time.end" not in notes
