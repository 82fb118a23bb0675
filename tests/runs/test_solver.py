"""initial_data.solve, against the spectral solver, exact data and the order of convergence."""

import shutil

import numpy as np
import pytest

from program import ROOT, datasets, hyperweyl, run, summary, table

AT_ONCE = ["time.end=0.0", "extraction.radii=[]"]


def text(dimensions, *holes, boxes=None, resolution=16):
    groups = ", ".join(f"{{ {hole} }}" for hole in holes)
    levels = ", ".join(f"{{ upper = {list(box)}; }}" for box in boxes or ())
    return (f"spacetime = {{ dimensions = {dimensions}; }}; black_holes = ( {groups} );"
            + (f"grid = {{ resolution = {resolution}; boxes = ( {levels} ); }};" if boxes else ""))


def pair(dimensions, key, value, x=2.0, **options):
    return text(dimensions, f"mu = 1.0; position = [{x}]; {key} = [{-value}];",
                f"mu = 1.0; position = [{-x}]; {key} = [{value}];", **options)


PLANE = ([12.0, 12.0], [6.0, 4.0], [4.0, 1.5])
SPACE = ([6.0, 6.0, 6.0], [3.0, 2.0, 2.0])
SPECTRAL = {
    "head-on": pair(4, "momentum", 0.4, boxes=PLANE, resolution=32),
    "ten dimensions": pair(10, "momentum", 0.4, boxes=PLANE),
    "twisted": text(4, "mu = 2.0; position = [1.0]; angular_momentum = [0.5, 0.0, 0.0];",
                    "mu = 2.0; position = [-2.0]; momentum = [0.3];", boxes=PLANE),
    "orbiting": text(5, "mu = 2.0; position = [1.5]; momentum = [0.0, 0.4];",
                     "mu = 2.0; position = [-1.5]; momentum = [0.0, -0.4];",
                     boxes=SPACE, resolution=8),
}


@pytest.mark.parametrize("case", ["head-on", "ten dimensions", "twisted",
                                  pytest.param("orbiting", marks=pytest.mark.long)])
def test_bowen_york_holes_get_the_spectral_solvers_charges(tmp_path, case):
    spectral, mesh = (summary(run(tmp_path / solve, SPECTRAL[case],
                                  sets=[*AT_ONCE, f"initial_data.solve={solve}"]))
                      for solve in ("false", "true"))
    assert mesh["adm_mass"] == pytest.approx(spectral["adm_mass"], rel=2e-5)
    assert mesh["adm_mass"] != spectral["adm_mass"]
    for key in ("adm_momentum", "adm_angular_momentum"):
        assert mesh[key] == pytest.approx(spectral[key], abs=2e-5)


BROKEN = {
    "boosted": (pair(5, "velocity", 0.5, boxes=PLANE), 24, 48),
    "three punctures": (text(4, "mu = 2.0; position = [2.5]; momentum = [-0.3];", "mu = 2.0;",
                             "mu = 2.0; position = [-2.5]; momentum = [0.3];", boxes=PLANE),
                        16, 32),
    "spinning": (text(6, "mu = 1.0; position = [1.5]; a = 0.4;",
                      "mu = 1.0; position = [-1.5]; a = 0.4;", boxes=SPACE), 10, 15),
}


@pytest.mark.parametrize("case", ["boosted", "three punctures",
                                  pytest.param("spinning", marks=pytest.mark.calibration)])
def test_both_constraints_converge_at_the_schemes_order(tmp_path, case):
    file, low, high = BROKEN[case]
    norms = [table(run(tmp_path / str(resolution), file,
                       sets=[*AT_ONCE, "grid.order=4", f"grid.resolution={resolution}"]),
                   "constraints")[0, 1:3] for resolution in (low, high)]
    assert np.all(np.log(norms[0] / norms[1]) / np.log(high / low) > 3.5)


def test_unsolved_holes_do_not_converge(tmp_path):
    sets = [*AT_ONCE, "initial_data.solve=false"]
    norms = [table(run(tmp_path / str(resolution), BROKEN["boosted"][0],
                       sets=[*sets, f"grid.resolution={resolution}"]),
                   "constraints")[0, 1] for resolution in (24, 48)]
    assert norms[1] > norms[0] / 2


@pytest.mark.parametrize("dimensions, velocity, boxes", [(7, 0.0, ([16.0], [4.0])), (4, 0.8, PLANE),
                                                         (10, 0.9, PLANE)])
def test_an_exact_hole_is_left_as_it_is(tmp_path, dimensions, velocity, boxes):
    file = text(dimensions, f"mu = 1.0; velocity = [{velocity}];", boxes=boxes, resolution=32)
    exact, solved = (summary(run(tmp_path / solve, file,
                                 sets=[*AT_ONCE, f"initial_data.solve={solve}"]))
                     for solve in ("false", "true"))
    assert solved["adm_mass"] == pytest.approx(exact["adm_mass"], rel=2e-6)
    assert solved["adm_momentum"] == pytest.approx(exact["adm_momentum"], rel=2e-6)


def test_the_speed_at_infinity_follows_newtons_law(tmp_path):
    """In D = 6, slow holes have gained v^2 = mu / (2 r^3) each by falling to a distance r."""
    found = summary(run(tmp_path / "run", pair(6, "velocity", 0.1, x=5.0, resolution=32, boxes=(
        [16.0, 16.0], [10.0, 6.0], [7.0, 2.0])), sets=AT_ONCE))
    assert 0.1**2 - found["speed_at_infinity"]**2 == pytest.approx(0.5e-3, rel=0.15)


def test_bound_holes_have_no_speed_at_infinity(tmp_path):
    found = summary(run(tmp_path / "run", pair(4, "velocity", 0.05, boxes=PLANE, resolution=32),
                        sets=AT_ONCE))
    assert found["speed_at_infinity"] is None and found["initial_data_residual"] < 1e-8


MOVING = text(5, "mu = 1.0; position = [2.0]; velocity = [-0.4];",
              "mu = 0.7; position = [-2.0]; velocity = [0.3];", boxes=PLANE) + """
              time = { end = 0.8; }; extraction = { radii = [8.0]; points = 8; };"""


def outputs(directory):
    found = summary(directory)
    del found["performance"]
    return (found, {name: values.tobytes()
                    for name, values in datasets(directory / "waves.h5").items()},
            [(directory / f"{name}.dat").read_text() for name in ("charges", "constraints")])


def test_the_bits_depend_on_neither_ranks_nor_threads_nor_a_restart(tmp_path):
    alone = outputs(run(tmp_path / "alone", MOVING))
    assert outputs(run(tmp_path / "ranks", MOVING, ranks=3)) == alone
    assert outputs(run(tmp_path / "threads", MOVING, "--threads", 2)) == alone
    run(tmp_path / "legs", MOVING, sets=["time.end=0.4"])
    assert outputs(run(tmp_path / "legs", MOVING, "--restart")) == alone
    hyperweyl("analyse", tmp_path / "alone")
    assert outputs(tmp_path / "alone") == alone


def test_only_unsolved_holes_are_charged_with_a_violation(tmp_path):
    (tmp_path / "run.cfg").write_text(pair(4, "velocity", 0.7, x=15.0))
    assert "Superposed" not in hyperweyl("check", tmp_path / "run.cfg").stdout
    assert "Superposed holes add" in hyperweyl("check", tmp_path / "run.cfg",
                                               sets=["initial_data.solve=false"]).stdout


def test_a_run_from_before_the_solver_goes_on_as_it_began(tmp_path):
    """It is unsolved, and has the gauge of its day. Today's plan would give it neither."""
    stored = ROOT / "tests" / "runs" / "data" / "checkpoint_unsolved"
    shutil.copytree(stored, tmp_path / "run" / "checkpoints",
                    ignore=shutil.ignore_patterns("*.cfg"))
    file = (stored / "run.cfg").read_text()
    continued = run(tmp_path / "run", file, "--restart", sets=["time.end=0.1"])
    assert summary(continued)["initial_data_residual"] is None
    written = (continued / "parameters.cfg").read_text()
    for line in ("solve = false", "shock_avoidance = 0.0", "slow_start_power = 2"):
        assert line in written


@pytest.mark.parametrize("file, sets, cause", [
    (BROKEN["three punctures"][0], ["initial_data.solve=false"], "only as the solver makes them"),
    (BROKEN["three punctures"][0].replace("mu =", "target_mass ="), [], "give their bare masses"),
    (text(5, "mu = 1.0;"), ["initial_data.solve=true", "spacetime.period=16.0"], "a period"),
    (text(6, "mu = 1.0; a = 0.3;"), ["initial_data.solve=true", "perturbation.amplitude=0.01"],
     "undo the perturbation"),
])
def test_what_the_solver_cannot_do_is_refused(tmp_path, file, sets, cause):
    (tmp_path / "run.cfg").write_text(file)
    assert cause in hyperweyl("check", tmp_path / "run.cfg", sets=sets, status=2).stderr
