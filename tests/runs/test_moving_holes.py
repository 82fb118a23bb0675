"""Boosted holes, as a user meets them."""

import json
import re

import numpy as np
import pytest
from pytest import approx

from interrupted import Run, assert_same_results
from program import ROOT, SMALL, datasets, hyperweyl, run, summary, table

FOUND, CENTRE, MASS = 1, 2, 6  # columns of horizons.dat
MASS_OF_MU = {5: 3 * np.pi / 8, 6: 2 * np.pi / 3}


def text_of(dimensions, *holes):
    """Each hole is its mu, position and velocity."""
    groups = ", ".join(f"{{ mu = {mu}; position = {x}; velocity = {v}; }}" for mu, x, v in holes)
    return f"spacetime = {{ dimensions = {dimensions}; }}; black_holes = ( {groups} );"


def head_on(dimensions, distance, speed):
    return text_of(dimensions, (1.0, [distance / 2], [-speed]), (1.0, [-distance / 2], [speed]))


def check(tmp_path, text, **options):
    (tmp_path / "run.cfg").write_text(text)
    return hyperweyl("check", tmp_path / "run.cfg", "--ranks", 1, **options)


@pytest.mark.parametrize("dimensions, hole, cause", [
    (6, "mu = 1.0; velocity = [1.0];", "slower than light"),
    (6, "mu = 1.0; velocity = [0.8, -0.8];", "slower than light"),
    (6, "mu = 1.0; velocity = [1e300];", "slower than light"),
    (6, "mu = 1.0; velocity = [0.0, 0.0, 0.1];", "off the symmetry axis"),
    (6, "mu = 1.0; velocity = [0.1]; angular_momentum = 0.1;", "cannot be mixed"),
    (4, "mu = 1.0; velocity = [0.1]; spin = 0.5;", "Kerr's solution at rest"),
    (4, "mu = 1.0; mass = 0.5;", "give one of the two"),
    (5, "mass = 1.0; angular_momentum = [0.1, 0.2];", "takes one number"),
])
def test_what_does_not_exist_is_refused(tmp_path, dimensions, hole, cause):
    text = f"spacetime = {{ dimensions = {dimensions}; }}; black_holes = ( {{ {hole} }} );"
    assert cause in check(tmp_path, text, status=2).stderr


@pytest.mark.parametrize("holes, symmetry", [
    ([(1.0, [0.0], [0.5])], "d = 2, SO(3); 1"),
    ([(1.0, [0.0], [0.0, 0.5])], "d = 3, SO(2), mirror in x; 1"),
    ([(1.0, [9.0], [-0.5]), (1.0, [-9.0], [0.5])], "d = 2, SO(3), mirror in x; 2"),
    ([(1.0, [9.0], [-0.5]), (1.0, [-9.0], [0.4])], "d = 2, SO(3); 2"),
    ([(1.0, [9.0, 0.2], [-0.5]), (1.0, [-9.0, -0.2], [0.5])], "d = 3, SO(2), half turn; 2"),
    ([(1.0, [9.0, 0.2], [-0.5]), (1.0, [-9.0, -0.2], [0.4])], "d = 3, SO(2); 2"),
])
def test_the_symmetry_follows_the_velocities(tmp_path, holes, symmetry):
    assert symmetry in check(tmp_path, text_of(5, *holes)).stdout


@pytest.mark.parametrize("dimensions, speed", [(4, 0.7), (5, 0.9), (6, 0.5), (8, 0.1), (10, 0.7)])
def test_the_distance_that_is_advised_is_accepted(tmp_path, dimensions, speed):
    def warnings(distance):
        return check(tmp_path, head_on(dimensions, distance, speed),
                     sets=["initial_data.solve=false"]).stderr

    needed = float(re.search(r"too close.*A distance of (\S+) would do", warnings(2.2))[1])
    assert warnings(needed) == "" and "too close" in warnings(0.88 * needed)


def test_holes_that_part_or_leave_their_level_draw_a_warning(tmp_path):
    assert "have parted for good" in check(tmp_path, head_on(6, 12, -0.5)).stderr
    boxes = "grid.boxes=({ upper = [20.0, 20.0]; }, { upper = [4.0, 3.0]; })"
    lone = text_of(6, (1.0, [0.0], [0.5]))
    assert "will leave the finest level" in check(tmp_path, lone, sets=[boxes]).stderr
    assert check(tmp_path, lone, sets=[boxes, "time.end=4"]).stderr == ""
    assert check(tmp_path, lone, sets=["time.end=200"]).stderr == ""


def test_untested_speeds_draw_a_warning(tmp_path):
    assert "only up to a speed of 0.9" in check(tmp_path, head_on(10, 4, 0.92)).stderr


@pytest.mark.parametrize("D, speed, offset, warns", [(7, 0.5, 0.5, False), (7, 0.6, 0.5, True),
                                                     (7, 0.6, 0, False), (6, 0.6, 0.5, False)])
def test_fast_holes_that_graze_draw_a_warning(tmp_path, D, speed, offset, warns):
    text = text_of(D, (1.0, [8.0, offset], [-speed]), (1.0, [-8.0, -offset], [speed]))
    assert ("grazing collisions are tested only" in check(tmp_path, text).stderr) == warns


def test_the_velocities_without_a_drift_are_named(tmp_path):
    """Relative speeds are (v - V) / (1 - v V)."""
    plan = check(tmp_path, text_of(6, (1.0, [6.0], [-0.5]), (0.25, [-6.0], [0.5]))).stdout
    assert "moves at 0.300, so there will be no multipoles" in plan
    assert f"[{-0.2 / 0.85:.6g}] and [{0.8 / 1.15:.6g}]" in plan


@pytest.mark.long
def test_a_horizon_that_is_found_late_credits_no_merger_to_the_data(tmp_path):
    sets = ["horizons.every=20", "extraction.radii=[12.0, 16.0]", "time.end=56"]
    found = summary(run(tmp_path / "run", head_on(6, 8, 0.5), sets=sets))
    assert found["horizon"]["time"] >= 20 and found["ringdown"]
    assert found["energy_infinity"]["value"] > 1e-5
    if found["initial_waves"] is None:  # holes this close may leave no lull, which must be said
        assert found["merger_waves"] is None and "No lull is known" in " ".join(found["notes"])
    else:
        assert found["initial_waves"]["value"] < 1e-5 < found["merger_waves"]["value"]


@pytest.mark.calibration
def test_fast_holes_in_four_dimensions_do_not_shear_the_remnants_coordinates(tmp_path):
    """Sheared ones speed up the shift's waves. From further apart, those outrun the time step."""
    sets = ["extraction.radii=[]", "time.end=110", "grid.resolution=27", "horizons.every=0",
            "output.fields_every=110", 'output.fields=["g_xx", "g_xz", "g_zz"]']
    directory = run(tmp_path / "run", head_on(4, 60, 0.7), sets=sets)
    stored = datasets(sorted(directory.glob("fields/*.h5"))[-1])
    xx, xz, zz = (np.concatenate([values.ravel() for name, values in stored.items()
                                  if name.endswith(field)]) for field in ("g_xx", "g_xz", "g_zz"))
    assert ((xx + zz) / 2 - np.hypot((xx - zz) / 2, xz)).min() > 1 / 3


def test_a_hole_that_leaves_its_level_is_reported(tmp_path):
    sets = ["grid.boxes=({ upper = [8.0, 6.0]; }, { upper = [1.5, 1.5]; })", "time.end=3"]
    directory = run(tmp_path / "run", text_of(6, (1.0, [0.0], [0.6])), sets=sets)
    hyperweyl("analyse", directory)
    found, track = summary(directory), table(directory, "punctures")
    # Its radius is 0.63, and the interpolation needs four cells.
    assert np.interp(found["escape_time"], track[:, 0], track[:, 1]) == approx(0.62, abs=0.1)
    assert any("left the level" in note for note in found["notes"])


def test_the_summary_gives_the_charges_and_the_parameters_give_mu(tmp_path):
    text = text_of(5, (1.0, [1.0, 0.5], [-0.6]), (0.5, [-1.0, -0.5], [0.0, 0.8]))
    sets = ["time.end=0", "horizons.every=0", "extraction.radii=[]", "grid.resolution=8",
            "grid.boxes=({ upper = [3.0, 3.0, 2.0]; })", "initial_data.solve=false"]
    directory = run(tmp_path / "run", text.replace("mu = 0.5", f"mass = {MASS_OF_MU[5] / 2}"),
                    sets=sets)
    found = summary(directory)
    # The energies are 5/4 and 5/6, so the centre of mass is at (0.2, 0.1).
    assert found["adm_mass"] / MASS_OF_MU[5] == approx(25 / 12)
    assert np.divide(found["adm_momentum"], MASS_OF_MU[5]) == approx([-3 / 4, 2 / 3, 0])
    assert np.divide(found["adm_angular_momentum"], MASS_OF_MU[5]) == approx([0, 0, 0.3 - 0.8])
    holes = json.loads((directory / "parameters.json").read_text())["black_holes"]
    assert holes[1]["mu"] == approx(0.5, rel=1e-15)


def test_the_bits_are_the_same_on_three_ranks_and_across_a_restart(tmp_path):
    moving = ["black_holes[0].velocity=[-0.6]", "black_holes[1].velocity=[0.3]"]
    unbroken, broken = (Run(tmp_path / name, SMALL, moving) for name in ("unbroken", "broken"))
    unbroken.go(sets=["time.end=1.2"])
    broken.go(ranks=3, sets=["time.end=0.5"])
    broken.go("--restart", sets=["time.end=1.2"])
    assert_same_results(broken.directory, unbroken.directory)


@pytest.mark.parametrize("order", [4, 6])
def test_one_holes_constraints_converge_at_the_grids_order(tmp_path, order):
    sets = ["grid.boxes=({ upper = [8.0, 8.0]; }, { upper = [3.0, 3.0]; })", "time.end=0",
            "horizons.every=0", f"grid.order={order}"]
    norms = [table(run(tmp_path / f"run{n}", text_of(6, (1.0, [0.0], [0.6])),
                       sets=[*sets, f"grid.resolution={n}"]), "constraints")[0] for n in (32, 64)]
    assert np.log2(norms[0][[-1, 2]] / norms[1][[-1, 2]]) == approx([order, order], abs=0.3)


def field_of_one_hole(t, angle, radius, start, v):
    """Omega'_22 in D = 6, to first order in mu = 1. With the hole's velocity u and the direction n
    from it, that is -(15/2) w^2 / distance^5, where w = (k.u) (m.n) - (k.n) (m.u)."""
    gamma, cos, sin = 1 / np.sqrt(1 - v * v), np.cos(angle), np.sin(angle)
    along, across = gamma * (radius * cos - start - v * t), radius * sin
    k_u, m_u = -gamma * (1 + v * cos) / 2, -gamma * v * sin
    k_n = -(gamma * along * (v + cos) + across * sin) / 2
    m_n = across * cos - gamma * along * sin
    return -7.5 * (k_u * m_n - k_n * m_u)**2 / np.hypot(along, across)**7


@pytest.mark.long
def test_one_hole_moves_on_with_its_rest_mass_and_radiates_nothing(tmp_path):
    # The outer boundary takes the hole's field for a static one, and its error must not arrive.
    sets = ["time.end=26", "extraction.radii=[15.0]", "extraction.centre=[7.0]",
            "grid.boxes=({ lower = [-36.0, 0.0]; upper = [50.0, 43.0]; }, "
            "{ lower = [-12.0, 0.0]; upper = [26.0, 19.0]; }, "
            "{ lower = [-4.0, 0.0]; upper = [21.0, 4.0]; }, "
            "{ lower = [-2.0, 0.0]; upper = [18.0, 2.25]; })"]
    directory = run(tmp_path / "run", text_of(6, (1.0, [0.0], [0.6])), sets=sets)
    horizon = table(directory, "horizons")
    assert horizon[:, FOUND].all()
    assert horizon[:, MASS] == approx(0.8, rel=2e-4)
    assert np.polyfit(*horizon[-10:, [0, CENTRE]].T, 1)[0] == approx(0.6, abs=0.01)
    waves = datasets(directory / "waves.h5")
    exact = field_of_one_hole(waves["time"][:, None], waves["angles"][:, 0], 15, -7, 0.6)
    rest = abs(waves["omega/22"][:, 0] - exact).max(axis=1)
    assert rest[0] < 0.01 * abs(exact[0]).max()
    assert rest.max() < 1.5e-6  # the grid's noise; the waves of a collision reach 3e-4 there


BOOSTED = (ROOT / "params" / "boosted_d6.cfg").read_text()


@pytest.fixture(scope="module")
def bssn(tmp_path_factory):
    return run(tmp_path_factory.mktemp("boosted") / "bssn", BOOSTED)


@pytest.fixture(scope="module")
def ccz4(tmp_path_factory):
    """It seeks no horizon between t = 0 and long after the merger."""
    return run(tmp_path_factory.mktemp("boosted") / "ccz4", BOOSTED,
               sets=["evolution.formulation=ccz4", "horizons.every=24"])


@pytest.mark.long
def test_a_collision_at_half_the_speed_of_light(bssn):
    found = summary(bssn)
    energy = found["energy_infinity"]
    assert found["landau_lifshitz"]["energy"] == approx(energy["value"], rel=3e-3)
    assert energy["error"] < 0.01 * energy["value"]
    assert [note for note in found["notes"] if "no companion" not in note] == []
    master = found["kodama_ishibashi"]["multipoles"]
    assert master["2"] == approx(found["multipoles"]["2"], rel=1e-3)
    assert 1 - found["horizon"]["mass"] == approx(energy["value"], rel=0.1)
    assert found["ringdown"]["omega_r_h"] == approx([1.1369, -0.3036], abs=1e-3)
    assert found["initial_waves"]["value"] < 1e-3 * found["merger_waves"]["value"]


@pytest.mark.long
def test_ccz4_gives_that_energy_with_a_smaller_violation(bssn, ccz4):
    assert summary(ccz4)["energy_infinity"]["value"] == \
        approx(summary(bssn)["energy_infinity"]["value"], rel=3e-3)
    assert table(ccz4, "constraints")[-1, 1] < 0.5 * table(bssn, "constraints")[-1, 1]


@pytest.mark.long
def test_the_waves_are_split_although_the_horizon_is_found_late(bssn, ccz4):
    found = summary(ccz4)
    assert found["horizon"]["time"] >= 24 > 1.5 * summary(bssn)["horizon"]["time"]
    assert found["initial_waves"]["value"] < 1e-3 * found["merger_waves"]["value"]


@pytest.mark.calibration
@pytest.mark.parametrize("dimensions, distance, speed, mass", [(6, 20, 0.99, (0.9, 0.94)),
                                                               (10, 5, 0.9, (0.98, 0.995))])
def test_the_fastest_holes_merge_and_balance(tmp_path, dimensions, distance, speed, mass):
    found = summary(run(tmp_path / "run", head_on(dimensions, distance, speed)))
    assert found["outcome"] == "merger" and found["exposure_time"] is None
    assert found["speed_at_infinity"] == approx(speed, abs=1e-3)
    assert mass[0] < found["horizon"]["mass"] < mass[1]
    assert found["energy_infinity"]["value"] == approx(1 - found["horizon"]["mass"], rel=0.15)


@pytest.mark.long
def test_a_pancake_keeps_its_rest_mass(tmp_path):
    """In the gauge of slower holes, it ends in a NaN by t = 4."""
    sets = ["time.end=5", "grid.resolution=44", "grid.precision=single", "horizons.every=1"]
    found = summary(run(tmp_path / "run", text_of(6, (1.0, [2.5], [-0.99])), sets=sets))
    assert found["horizon"]["last_found"] > 4.9
    assert found["horizon"]["mass"] == approx(np.sqrt(1 - 0.99**2), rel=0.01)
