"""Whole evolutions against exact solutions, conservation laws and published numbers.

A test with "regression" in its name holds the program to a figure from its own earlier runs.
"""

import re

import numpy as np
import pytest

from program import ROOT, hyperweyl, run, summary, table

FOUND, MASS, SPIN = 1, 6, 8  # columns of horizons.dat


@pytest.mark.long
@pytest.mark.parametrize("dimensions, resolution", [(4, 48), (6, 32), (10, 48)])
def test_one_hole_settles_and_its_constraints_converge(tmp_path, dimensions, resolution):
    text = f"""spacetime = {{ dimensions = {dimensions}; }}; black_holes = ( {{ mu = 1.0; }} );
               time = {{ end = 60; }};"""
    coarse, fine = (run(tmp_path / str(n), text, sets=[f"grid.resolution={n}"])
                    for n in (resolution, 2 * resolution))
    horizon = table(fine, "horizons")
    assert horizon[:, FOUND].all()
    np.testing.assert_allclose(horizon[horizon[:, 0] > 30, MASS], 1, atol=2e-5)
    errors = [table(directory, "constraints")[-1, 1:3] for directory in (coarse, fine)]
    hamiltonian_order, momentum_order = np.log2(errors[0] / errors[1])
    assert hamiltonian_order > 4
    # The momentum constraint is then the last of the gauge pulse, between the edges of the levels.
    # A finer grid keeps shorter waves for longer, so this converges more slowly.
    assert momentum_order > 2


@pytest.mark.long
def test_without_coarse_levels_to_echo_the_momentum_constraint_converges(tmp_path):
    boxes = ", ".join(f"{{ upper = [{edge}]; }}" for edge in (220.0, 8.0, 5.0, 3.0, 2.0))
    text = f"""spacetime = {{ dimensions = 6; }}; black_holes = ( {{ mu = 1.0; }} );
               time = {{ end = 150; }}; grid = {{ boxes = ( {boxes} ); }};"""
    coarse, fine = (table(run(tmp_path / str(n), text, sets=[f"grid.resolution={n}"]),
                          "constraints")[-10:, 2].mean() for n in (48, 72))
    assert np.log(coarse / fine) / np.log(1.5) > 5


@pytest.mark.long
def test_kerr_keeps_its_mass_and_spin(tmp_path):
    hyperweyl(ROOT / "params" / "kerr.cfg", "--output", tmp_path, sets=["time.end=10"])
    horizon = table(tmp_path, "horizons")
    assert horizon[:, FOUND].all()
    np.testing.assert_allclose(horizon[:, MASS], 1, rtol=5e-3)
    np.testing.assert_allclose(horizon[:, SPIN], 0.6, rtol=5e-3)


@pytest.mark.long
def test_the_collision_of_cook_and_sperhake(tmp_path):
    hyperweyl(ROOT / "params" / "headon_d6.cfg", "--output", tmp_path)
    result = summary(tmp_path)
    # Their (8.19 +- 0.05)e-4, and the quasinormal frequency of Konoplya & Zhidenko.
    assert result["energy_infinity"]["value"] == pytest.approx(8.19e-4, abs=0.05e-4)
    real, imaginary = result["ringdown"]["omega_r_h"]
    assert real == pytest.approx(1.1369, rel=3e-3) and imaginary == pytest.approx(-0.3036, rel=1e-2)
    assert np.all(np.abs([real - 1.13690, imaginary + 0.30358]) < result["ringdown"]["error"])
    assert result["kodama_ishibashi"]["multipoles"]["2"] == pytest.approx(
        result["multipoles"]["2"], rel=5e-3)
    assert result["kick_km_s"][0] == pytest.approx(0, abs=1e-9)
    energy = result["energy_infinity"]
    assert result["landau_lifshitz"]["energy"] == pytest.approx(energy["value"], rel=3e-3)
    assert 1 - result["horizon"]["mass"] == pytest.approx(energy["value"], rel=0.05)
    assert energy["error"] < 1.5e-3 * energy["value"]

    tracks = table(tmp_path, "punctures")
    np.testing.assert_array_equal(tracks[:, 1], -tracks[:, 7])
    assert tracks[0, 1] == 4 and abs(tracks[-1, 1]) < 0.01


@pytest.mark.calibration
def test_in_eight_dimensions_the_remnant_lacks_what_was_radiated(tmp_path):
    hyperweyl(ROOT / "params" / "headon_d8.cfg", "--output", tmp_path)
    result = summary(tmp_path)
    assert 1 - result["horizon"]["mass"] == pytest.approx(result["energy_infinity"]["value"],
                                                          rel=0.05)


@pytest.mark.long
@pytest.mark.calibration
@pytest.mark.parametrize("sets", [[], ["grid.follow=0"]], ids=["planned", "fixed boxes"])
def test_the_plan_for_a_mass_ratio_of_a_quarter_conserves_energy(tmp_path, sets):
    hyperweyl(ROOT / "params" / "quarter_d5.cfg", "--output", tmp_path, sets=sets)
    result = summary(tmp_path)
    assert 1 - result["horizon"]["mass"] == pytest.approx(result["energy_infinity"]["value"],
                                                          rel=0.02)
    for multipole in "23":
        assert result["kodama_ishibashi"]["multipoles"][multipole] == pytest.approx(
            result["multipoles"][multipole], rel=5e-3)
    # The quasinormal frequency of Konoplya & Zhidenko.
    assert result["ringdown"]["omega_r_h"] == pytest.approx([0.9477, -0.2561], rel=3e-3)
    assert result["kick_km_s"][0] < -10 * result["kick_error_km_s"][0]  # where the small one was


@pytest.mark.parametrize("unit", [1, 1000])
def test_regression_the_plan_gives_a_small_hole_in_four_dimensions_more_cells(unit):
    """With the 36 cells to a radius that do for equal holes, the energy comes out 1.3% high."""
    holes = [f"black_holes[{i}].{key}={value * unit}"
             for i, hole in enumerate([(1, 0.5), (0.25, -2)])
             for key, value in zip(["mu", "position"], hole)]
    plan = hyperweyl("check", ROOT / "params" / "unequal_d4.cfg", sets=holes).stdout
    spacing = float(re.findall(r"^ +\d+ +(\S+) .*%", plan, re.MULTILINE)[-1])
    assert 45 <= 0.25 * unit / spacing < 46


@pytest.mark.long
def test_unequal_holes_merge_in_ten_dimensions(tmp_path):
    """So little is radiated that the remnant must gain the whole mass."""
    text = """
        spacetime = { dimensions = 10; };
        black_holes = ( { mu = 1.0; position = [0.4]; }, { mu = 0.25; position = [-1.6]; } );
        grid = { resolution = 32; boxes = ( { upper = [7.0, 7.0]; },
                                            { lower = [-4.0, 0.0]; upper = [3.0, 3.0]; },
                                            { lower = [-3.0, 0.0]; upper = [1.75, 1.5]; } ); };
        time = { end = 10; }; extraction = { radii = []; };"""
    horizon = table(run(tmp_path, text), "horizons")
    masses = horizon[horizon[:, FOUND] == 1, MASS]
    assert masses[0] < 0.95 and masses[-1] == pytest.approx(1, abs=3e-3)


def test_regression_the_boundary_allows_for_a_late_merger():
    """At resolution 18 these holes merge at t = 1795."""
    assert not hyperweyl("check", ROOT / "params" / "headon_d6.cfg", sets=[
        "black_holes[0].position=12.8", "black_holes[1].position=-12.8", "time.end=5400"]).stderr


def near_pair(first, second, grid_dimensions):
    corner = ", ".join(["{0}"] * grid_dimensions)
    boxes = ", ".join(f"{{ upper = [{corner.format(size)}]; }}" for size in (12.0, 7.0, 2.5))
    return f"""
        spacetime = {{ dimensions = 5; grid_dimensions = {grid_dimensions}; }};
        black_holes = ( {{ mu = 1.0; position = {first}; }}, {{ mu = 1.0; position = {second}; }} );
        grid = {{ resolution = 6; boxes = ( {boxes} ); }};
        time = {{ end = 1.5; courant = 0.375; }};
        extraction = {{ radii = [4.0]; }}; horizons = {{ every = 0; }};"""


@pytest.mark.long
def test_three_grid_dimensions_agree_with_two_in_any_direction(tmp_path):
    """The square of Omega' on a sphere, as the near field of a close pair begins to change."""
    diagonal = 0.6 / np.sqrt(2)
    energies = [
        summary(run(tmp_path / str(n), near_pair(x, [-c for c in x], d)))["energy_plain"]
        for n, (x, d) in enumerate([([0.6], 2), ([0.6], 3), ([0.0, 0.6], 3), ([diagonal] * 2, 3)])]
    assert energies[0][0] > 0
    np.testing.assert_allclose(energies[1:], [energies[0]] * 3, rtol=0.01)


@pytest.mark.long
def test_three_holes_fall_towards_each_other(tmp_path):
    hyperweyl(ROOT / "params" / "three_holes.cfg", "--output", tmp_path,
              sets=["time.end=1.3", "horizons.every=0", "extraction.radii=[]"])
    positions = table(tmp_path, "punctures")[:, 1:].reshape(-1, 3, 6)[:, :, :3]
    distances = np.linalg.norm(positions, axis=2)
    assert (distances[-1] < distances[0]).all()


@pytest.mark.calibration
def test_regression_ccz4_outlasts_an_infall_in_seven_dimensions_with_bssns_energy(tmp_path):
    hyperweyl(ROOT / "params" / "headon_d7.cfg", "--output", tmp_path,
              sets=["evolution.formulation=ccz4", "grid.precision=double"])
    assert summary(tmp_path)["energy_infinity"]["value"] == pytest.approx(4.972e-4, rel=1e-3)
    assert table(tmp_path, "constraints")[-3:, 1].max() < 3e-4


@pytest.mark.calibration
def test_twelve_dimensions_outlast_the_noise_that_focuses_on_the_axis(tmp_path):
    """The first pulse comes back from the finest level's face near t = 5."""
    hyperweyl(ROOT / "params" / "from_rest" / "headon_d12.cfg", "--output", tmp_path,
              sets=["time.end=7", "extraction.radii=[]"])
    masses = table(tmp_path, "horizons")[:, 17]
    assert masses == pytest.approx(masses[0], rel=2e-3) and masses[0] > 0.49
