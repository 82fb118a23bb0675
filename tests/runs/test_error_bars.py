"""On settings that spoil a run, each printed error covers the truth, or the number is withheld.

The true energies and the kick are the limits of converged series, from scripts/ensemble. The
frequencies are those of perturbation theory.
"""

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
    result = summary(run(tmp_path / "run", text, sets=sets, ranks=2))
    return result, " ".join(result["notes"])


def assert_covers(result, energy, dimensions):
    assert abs(result["energy_infinity"]["value"] - energy) < result["energy_infinity"]["error"]
    fit = result["ringdown"] or {"omega_r_h": [], "error": []}
    for value, error, exact in zip(fit["omega_r_h"], fit["error"], FREQUENCIES[dimensions]):
        assert abs(value - exact) < error


@pytest.mark.long
def test_a_coarse_grid_in_four_dimensions(tmp_path):
    """The driver of the other dimensions leaves the puncture noisy, and the energy far off."""
    result, notes = outcome(tmp_path, pair(4, 3, -3), "grid.resolution=22",
                            "gauge.shift_driver=0.75")
    assert result["energy_infinity"]["value"] < 0.95 * ENERGY_D4
    assert_covers(result, ENERGY_D4, 4)
    quadrupole = 0.9994 * ENERGY_D4
    assert abs(result["multipoles"]["2"] - quadrupole) < result["multipole_errors"]["2"]
    master = result["kodama_ishibashi"]
    assert abs(master["multipoles"]["2"] - quadrupole) < master["errors"]["2"]
    assert "grid.resolution = 36" in notes


@pytest.mark.long
def test_the_kick_on_a_coarse_grid(tmp_path):
    result, notes = outcome(tmp_path, pair(5, 1, -2, mu=0.5), "grid.resolution=18", "grid.order=6")
    assert_covers(result, 8.709e-4, 5)
    assert 0.2 < abs(result["kick_km_s"][0] + 14.727) < result["kick_error_km_s"][0] < 1
    assert "grid.resolution = 23" in notes


@pytest.mark.long
def test_the_small_kick_of_nearly_equal_holes(tmp_path):
    result, _ = outcome(tmp_path, pair(5, 3.6 / 1.9, -4 / 1.9, mu=0.9))
    assert abs(result["kick_km_s"][0] + 2.58) < result["kick_error_km_s"][0] < 0.1


@pytest.mark.long
def test_a_merger_that_a_coarse_grid_delays_is_blamed_on_the_grid(tmp_path):
    result, _ = outcome(tmp_path, pair(6, 4, -4), "grid.resolution=11", "grid.order=6",
                        "time.end=161")
    assert result["energy_infinity"] is None
    assert "too coarse" in result["notes"][0] and "grid.resolution = 16" in result["notes"][0]


@pytest.mark.long
def test_a_run_that_plans_its_end_waits_for_that_merger(tmp_path):
    result, notes = outcome(tmp_path, pair(6, 4, -4), "grid.resolution=11", "grid.order=6")
    assert_covers(result, ENERGY_D6, 6)
    assert "grid.resolution = 16" in notes


@pytest.mark.long
def test_the_papers_gauge_survives_the_merger(tmp_path):
    result, notes = outcome(tmp_path, pair(6, 4, -4), "gauge.preset=paper")
    assert_covers(result, ENERGY_D6, 6)
    assert result["energy_infinity"]["value"] == pytest.approx(ENERGY_D6, rel=0.02)
    assert "the default gauge" in notes


@pytest.mark.long
def test_close_holes_merge_in_the_papers_gauge(tmp_path):
    """A shorter time step saves the collision above, but not this one."""
    result, _ = outcome(tmp_path, pair(6, 2, -2), "gauge.preset=paper", "time.end=30")
    assert result["horizon"]["mass"] == pytest.approx(1 - ENERGY_D6, abs=1e-3)


@pytest.mark.long
def test_spheres_off_the_centre_of_mass_give_the_energy_but_no_multipoles(tmp_path):
    result, notes = outcome(tmp_path, pair(6, 8, 0), "grid.resolution=14", "extraction.centre=0")
    assert_covers(result, ENERGY_D6, 6)
    assert abs(result["kick_km_s"][0]) < result["kick_error_km_s"][0]
    assert result["multipoles"] is result["kodama_ishibashi"] is result["ringdown"] is None
    assert not (tmp_path / "run" / "multipoles.dat").exists()
    assert "extraction.centre = [4, 0, 0]" in notes


@pytest.mark.parametrize("setting, advice", [("extraction.points=2", "Use at least 8"),
                                             ("grid.resolution=9.5", "grid.resolution = 20")])
def test_no_total_is_given_where_its_error_is_unknown(tmp_path, setting, advice):
    result, notes = outcome(tmp_path, pair(5, 1, -1), "grid.resolution=10", setting)
    assert result["energy_infinity"] is result["kick_km_s"] is result["multipoles"] is None
    assert "no results at infinity" in notes and advice in notes
    assert all(energy > 0 for energy in result["energy"])


def test_a_new_analysis_knows_the_grid_from_the_parameters(tmp_path):
    result, _ = outcome(tmp_path, pair(5, 1, -1), "grid.resolution=10")
    hyperweyl("analyse", tmp_path / "run")
    assert summary(tmp_path / "run") == result and result["energy_infinity"]["coarse_error"] > 0
    for name in "waves.h5", "summary.json":
        shutil.copy(tmp_path / "run" / name, tmp_path)
    assert "Without a valid parameters.cfg" in hyperweyl("analyse", tmp_path).stdout


def test_a_failed_run_is_not_told_to_run_for_longer(tmp_path):
    run(tmp_path / "run", SMALL, sets=["time.courant=0.7"], status=3)
    notes = " ".join(summary(tmp_path / "run")["notes"])
    assert "evolution failed" in notes and "time.end" not in notes
