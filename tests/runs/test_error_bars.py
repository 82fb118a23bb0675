"""A run ends when it is done, and its errors cover the truth. scripts/ensemble tests them at large.

"Our limit" in a name is an energy to which this program's finer runs converge. The frequencies are
those of perturbation theory.
"""

import json
import re
import shutil

import pytest

from interrupted import Run, assert_same_results, edit_text
from program import ROOT, SMALL, hyperweyl, run, summary

FREQUENCIES = {4: (0.74734, -0.17792), 5: (0.94774, -0.25609), 6: (1.13690, -0.30358)}
ENERGY_D4, ENERGY_D6 = 5.625e-4, 8.2279e-4


def pair(dimensions, first, second):
    return f"""spacetime = {{ dimensions = {dimensions}; }};
        black_holes = ( {{ mu = 1.0; position = [{first}]; }},
                        {{ mu = 1.0; position = [{second}]; }} );"""


def outcome(tmp_path, text, *sets, **options):
    result = summary(run(tmp_path / "run", text, sets=sets, **options))
    return result, " ".join(result["notes"])


def assert_covers(result, energy, dimensions):
    found, horizon, fit = result["energy_infinity"], result["horizon"], result["ringdown"]
    assert abs(found["value"] - energy) < found["error"]
    assert abs(horizon["mass"] - (1 - energy)) < horizon["mass_error"] + found["error"]
    for part, exact in enumerate(FREQUENCIES[dimensions]):
        assert abs(fit["omega_r_h"][part] - exact) < fit["error"][part]


@pytest.mark.long
def test_a_coarse_grid_covers_our_limit_and_repeats_the_advice_of_check(tmp_path):
    """The usual companion would lose so much of the holes' mass that it gave no energy."""
    sets = ["grid.resolution=12", "grid.order=6", f"errors.companion={10 / 12}"]
    result, notes = outcome(tmp_path, pair(6, 4, -4), *sets, companion=True)
    assert_covers(result, ENERGY_D6, 6)
    assert 0 < result["energy_infinity"]["coarse_error"] < result["energy_infinity"]["grid_error"]
    said = hyperweyl("check", tmp_path / "run.cfg", sets=sets).stderr
    warning, = re.findall("warning: (.*)", said)
    assert warning in notes and "estimate" not in notes


@pytest.mark.calibration
def test_a_noisy_puncture_in_four_dimensions_covers_our_limit(tmp_path):
    result, _ = outcome(tmp_path, pair(4, 3, -3), "grid.resolution=22", "gauge.shift_driver=0.75",
                        companion=True)
    assert_covers(result, ENERGY_D4, 4)


@pytest.mark.calibration
def test_the_papers_collision_covers_our_limit_within_a_thousandth(tmp_path):
    result, _ = outcome(tmp_path, (ROOT / "params" / "headon_d6.cfg").read_text(), companion=True)
    assert_covers(result, ENERGY_D6, 6)
    assert result["energy_infinity"]["error"] <= 1e-3 * ENERGY_D6


@pytest.mark.calibration
def test_the_papers_gauge_survives_the_merger_and_covers_our_limit(tmp_path):
    result, notes = outcome(tmp_path, pair(6, 4, -4), "gauge.preset=paper", companion=True)
    assert_covers(result, ENERGY_D6, 6)
    assert result["energy_infinity"]["value"] == pytest.approx(ENERGY_D6, rel=0.02)
    assert "the default gauge" in notes


@pytest.mark.long
def test_close_holes_merge_in_the_papers_gauge(tmp_path):
    """A shorter time step saves the collision above, but not this one."""
    result, _ = outcome(tmp_path, pair(6, 2, -2), "gauge.preset=paper", "time.end=30")
    assert result["horizon"]["mass"] == pytest.approx(1 - ENERGY_D6, abs=1e-3)


CLOSE = pair(5, 1, -1) + "grid = { resolution = 10; };"


@pytest.fixture(scope="module")
def close_pair(tmp_path_factory):
    """The cheapest run that gives results at infinity."""
    return run(tmp_path_factory.mktemp("close") / "run", CLOSE)


@pytest.mark.long
def test_a_run_ends_at_the_same_step_whatever_was_guessed(tmp_path, close_pair):
    """A restart takes over an end that was planned, so the first leg plants the guess."""
    result = summary(close_pair)
    energy = result["energy_infinity"]
    assert energy["integration_error"] < 1e-4 * energy["value"]
    again = Run(tmp_path / "run", CLOSE)
    again.go(sets=["checkpoint.wall_limit=1e-3"], status=4)
    for guess in 2, 1000:
        edit_text(again.checkpoints()[-1], "parameters",
                  lambda text: re.sub(r"end = .*;", f"end = {guess}.0;", text))
        again.go("--restart", sets=["checkpoint.wall_limit=1e-3"], status=4)
    hyperweyl("run", again.directory / "parameters.cfg", "--restart", ranks=2,
              sets=["checkpoint.wall_limit=0"])
    assert_same_results(again.directory, close_pair)
    stored = json.loads((again.directory / "parameters.json").read_text())
    assert stored["time.end"] == result["time"]
    assert "nothing left to do" in again.go("--restart").stdout


@pytest.mark.long
def test_spheres_off_the_centre_of_mass_give_the_energy_but_no_multipoles(tmp_path, close_pair):
    centred = summary(close_pair)
    assert centred["multipoles"] and centred["kodama_ishibashi"]
    result, notes = outcome(tmp_path, pair(5, 4, 2), "extraction.centre=0", "grid.resolution=10")
    found = result["energy_infinity"]
    assert abs(found["value"] - centred["energy_infinity"]["value"]) < found["error"]
    assert abs(result["kick_km_s"][0]) < result["kick_error_km_s"][0]
    assert result["multipoles"] is result["kodama_ishibashi"] is result["ringdown"] is None
    assert not (tmp_path / "run" / "multipoles.dat").exists()
    assert "Use [3, 0, 0]" in notes


def test_no_total_is_given_from_too_few_points(tmp_path):
    result, notes = outcome(tmp_path, CLOSE, "extraction.points=2")
    assert result["energy_infinity"] is result["kick_km_s"] is result["multipoles"] is None
    assert "no results at infinity" in notes and min(result["energy"]) > 0
    assert "use at least 8" in notes


def test_a_new_analysis_knows_the_source_from_the_parameters(tmp_path, close_pair):
    result, copy = summary(close_pair), shutil.copytree(close_pair, tmp_path / "run")
    hyperweyl("analyse", copy)
    assert summary(copy) == result
    for name in "waves.h5", "summary.json":
        shutil.copy(copy / name, tmp_path)
    assert "Without a valid parameters.cfg" in hyperweyl("analyse", tmp_path).stdout


def test_a_failed_run_is_not_told_to_run_for_longer(tmp_path):
    run(tmp_path / "run", SMALL, sets=["time.courant=0.7"], status=3)
    notes = " ".join(summary(tmp_path / "run")["notes"])
    assert "evolution failed" in notes and "time.end" not in notes
