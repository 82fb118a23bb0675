"""No horizon is missed in silence, and none of an earlier time passes for the last one."""

import json
from math import gamma, pi, sqrt

import numpy as np
import pytest
from numpy.polynomial.legendre import legval
from pytest import approx

from interrupted import assert_same_results
from lost_horizon import LOST
from program import SMALL, hyperweyl, run, summary, table

FOUND, AREA, MASS, R_MIN, R_MAX = 1, 5, 6, 9, 10  # columns of horizons.dat


def says(directory, words):
    return any(words in note for note in summary(directory)["notes"])


def test_a_lost_horizon_gives_no_last_mass_or_spin(tmp_path):
    (tmp_path / "lost.cfg").write_text(LOST)
    directory = tmp_path / "lost"
    screen = hyperweyl("run", tmp_path / "lost.cfg", "--output", directory).stdout
    rows, found = table(directory, "horizons"), summary(directory)
    last = rows[rows[:, FOUND] == 1][-1, 0]
    assert 0 < last < found["last_horizon_search"] == rows[-1, 0]
    assert found["horizon"] == {"time": 0, "last_found": last, "mass": None, "spin": None,
                                "angular_momentum": None, "mode": None, "mass_error": None,
                                "spin_error": None, "mass_drift": None, "spin_drift": None}
    assert says(directory, f"lost after t = {last:g}") and "mass 0." not in screen

    # The first release gave the old values, and no times.
    older = {**found, "horizon": {"time": 0, "mass": 1, "angular_momentum": [0, 0, 0], "spin": 0}}
    del older["last_horizon_search"]
    for stored in found, older:
        (directory / "summary.json").write_text(json.dumps(stored))
        hyperweyl("analyse", directory)
        assert summary(directory) == found


@pytest.mark.parametrize("end, every, old", [(1, 5, True), (14, 9, True), (3, 2, False)])
def test_an_old_search_says_that_it_is_old(tmp_path, end, every, old):
    directory = run(tmp_path / "run", "spacetime = { dimensions = 4; };"
                    "black_holes = ( { mass = 1.0; } );",
                    sets=[f"time.end={end}", f"horizons.every={every}"])
    horizon, last = summary(directory)["horizon"], table(directory, "horizons")[-1]
    assert (horizon["last_found"], horizon["mass"]) == (last[0], approx(last[MASS]))
    assert says(directory, f"last sought at t = {last[0]:g}") == old


@pytest.mark.parametrize("every", [0, 1])
def test_a_horizon_that_is_sought_in_vain_gets_a_note(tmp_path, every):
    directory = run(tmp_path / "run", LOST,
                    sets=["time.end=0", "grid.resolution=5", "grid.boxes[0].upper=[4.0, 4.0]",
                          f"horizons.every={every}"])
    assert summary(directory)["horizon"] is None
    assert says(directory, "No search found") == bool(every)


def fast(D, holes, resolution, box):
    return (f"spacetime = {{ dimensions = {D}; }}; time = {{ end = 0; }};"
            f"black_holes = ( {holes} ); constraints = {{ every = 0; }};"
            "extraction = { radii = []; };"
            f"grid = {{ resolution = {resolution}; boxes = ( {{ upper = {box}; }} ); }};")


# The first three have the planned resolution, or less.
@pytest.mark.parametrize("D, v, resolution, error", [
    (4, 0.995, 114, 1e-4), (5, -0.995, 58, 5e-4), (6, 0.95, 33, 2e-5), (10, 0.995, 100, 1e-4),
    (16, 0.98, 100, 1e-5)])
def test_a_fast_hole_has_the_area_that_it_has_at_rest(tmp_path, D, v, resolution, error):
    radius, Gamma = 0.25 ** (1 / (D - 3)), 1 / sqrt(1 - v * v)
    directory = run(tmp_path / "run", fast(D, f"{{ mu = 1.0; velocity = [{v}]; }}", resolution,
                                           [radius + 12 / resolution] * 2))
    row = table(directory, "horizons")[0]
    assert row[AREA] == approx(2 * pi ** ((D - 1) / 2) / gamma((D - 1) / 2), rel=error)
    assert row[[R_MIN, R_MAX]] == approx([radius / Gamma, radius], rel=0.03)
    cosine = np.linspace(-1, 1, 41)
    stored = np.exp(legval(cosine, table(directory, "horizon_shapes")[0, 6:]))
    assert stored == approx(radius / np.hypot(1, Gamma * v * cosine), rel=0.03)


def test_a_fast_hole_keeps_its_spin_in_any_direction(tmp_path):
    directory = run(tmp_path / "run", fast(
        4, "{ mass = 1.0; a = 0.5; velocity = [0.57, -0.76]; }", 32, [0.7] * 3))
    horizon = summary(directory)["horizon"]
    assert horizon["mass"] == approx(sqrt(1 - 0.95**2), rel=1e-3)
    assert horizon["angular_momentum"] == approx([0, 0, 0.5], abs=5e-3)


def test_two_fast_holes_have_their_own_horizons(tmp_path):
    holes = ", ".join(f"{{ mu = 1.0; position = [{4 * sign}]; velocity = [{-0.97 * sign}]; }}"
                      for sign in (1, -1))
    row = table(run(tmp_path / "run", fast(7, holes, 40, [5.5, 1.5])), "horizons")[0]
    assert row[[11 + AREA, 22 + AREA]] == approx(pi**3, rel=0.01)


def test_surfaces_change_no_result_and_survive_a_restart(tmp_path):
    sets = ["time.end=1.2", "horizons.every=1", "output.fields_every=0.3"]
    whole = run(tmp_path / "whole", SMALL, sets=sets)
    plain = run(tmp_path / "plain", SMALL, sets=sets[:2])
    for name in "horizons.dat", "horizon_shapes.dat":
        assert (whole / name).read_bytes() == (plain / name).read_bytes()
    assert not (plain / "horizons.pvd").exists()
    assert [path.stem for path in sorted(whole.glob("horizons/*"))] == \
        [path.stem for path in sorted(whole.glob("fields/*"))]

    parts = run(tmp_path / "parts", SMALL, sets=["time.end=0.6", *sets[1:]])
    (parts / "horizons" / "step_0000009999.vtp").write_text("from beyond the checkpoint")
    assert_same_results(whole, run(parts, SMALL, "--restart", sets=sets, ranks=2))
    run(parts, SMALL, "--overwrite", sets=["time.end=0"])
    assert not [*parts.glob("horizons/*"), *parts.glob("*.pvd")]


def test_snapshots_from_before_there_were_surfaces_get_empty_ones(tmp_path):
    directory = run(tmp_path / "run", SMALL, sets=["time.end=0.3", "output.fields_every=0.3"])
    for path in [*directory.glob("horizons/*"), directory / "horizons.pvd"]:
        path.unlink()
    run(directory, SMALL, "--restart", sets=["time.end=0.6", "output.fields_every=0.3"])
    assert ['NumberOfPoints="0"' in path.read_text()
            for path in sorted(directory.glob("horizons/*"))] == [True, True, False]
    assert (directory / "horizons.pvd").read_text().count("<DataSet") == 3
