"""Perturbed holes, and holes that graze: small versions of `reproduce bar-mode` and of a sweep."""

import re

import numpy as np
import pytest
from pytest import approx

from program import ROOT, datasets, hyperweyl, run, summary, table

BAR = (ROOT / "params" / "spinning" / "bar_mode_d6.cfg").read_text()
TINY = """grid = { resolution = 12; boxes = ( { upper = [5.0, 5.0, 5.0]; },
                  { upper = [2.6, 2.6, 2.6]; }, { upper = [1.2, 1.2, 1.2]; } ); };
          extraction = { radii = [3.0]; points = 8; };"""
AREA, J = 5, 7  # columns of horizons.dat


def test_the_seed_stretches_the_horizon_by_its_amplitude(tmp_path):
    """Lengths grow by 1 + e sin^2(theta) cos(2 phi), which changes the area at second order."""
    sets = ["time.end=0", "black_holes[0].a=0.5", "grid.resolution=16"]
    round_, plus, minus = (run(tmp_path / str(e), BAR + TINY, sets=[
        *sets, f"perturbation.amplitude={e}"]) for e in (0, 0.01, -0.01))
    radius = max(np.roots([1, 0, 0.25, -1]).real)
    area = 8 * np.pi**2 / 3 * radius
    assert table(round_, "horizons")[0, AREA] == approx(area, rel=1e-4)
    assert 1e-5 < abs(table(plus, "horizons")[0, AREA] / area - 1) < 2e-3
    assert table(plus, "horizons")[0, AREA] == approx(table(minus, "horizons")[0, AREA], rel=1e-7)
    assert summary(plus)["adm_angular_momentum"] == summary(round_)["adm_angular_momentum"]


@pytest.mark.parametrize("sets, cause", [
    (["black_holes[1]={ mu = 1.0; position = [9.0]; }"], "only a lone hole"),
    (["black_holes[0].velocity=0.1"], "must be at rest"),
    (["spacetime.dimensions=5", "black_holes[0].a=1"], "black_holes[0].a"),
    (["perturbation.m=3", "spacetime.half_turn=true"], "odd m")])
def test_what_cannot_be_perturbed_is_refused(sets, cause):
    file = ROOT / "params" / "spinning" / "bar_mode_d6.cfg"
    assert cause in hyperweyl("check", file, sets=sets, status=2).stderr


def test_a_bar_has_the_same_bits_on_three_ranks_and_across_a_restart(tmp_path):
    sets = ["perturbation.amplitude=0.03", "horizons.every=0.1"]
    whole = run(tmp_path / "whole", BAR + TINY, sets=[*sets, "time.end=0.4"])
    run(tmp_path / "legs", BAR + TINY, sets=[*sets, "time.end=0.2"], ranks=3)
    legs = run(tmp_path / "legs", BAR + TINY, "--restart", sets=[*sets, "time.end=0.4"], ranks=2)
    for name in "horizons.dat", "horizon_shapes.dat", "damping.dat":
        assert len(table(whole, name[:-4])) > 1
        assert (whole / name).read_bytes() == (legs / name).read_bytes()
    waves = datasets(legs / "waves.h5")
    assert all(np.array_equal(data, waves[name])
               for name, data in datasets(whole / "waves.h5").items())
    assert summary(whole)["instability"] is None  # too short for a period


@pytest.mark.calibration
def test_a_hole_lasts_in_the_boxes_that_are_planned_for_a_spin(tmp_path):
    """A hole without spin stands in, on two axes. A finest box of 1.4 radii would destroy it."""
    plan = hyperweyl("check", ROOT / "params" / "spinning" / "spinning_d6.cfg",
                     sets=["spacetime.dimensions=7"]).stdout
    levels = re.findall(r"^ +\d+ +(\S+) .*%.* z 0\.\.(\S+)$", plan, re.MULTILINE)
    boxes = ", ".join(f"{{ upper = [{0.999 * float(edge)}, {0.999 * float(edge)}]; }}"
                      for _, edge in levels)
    areas = table(run(tmp_path / "run", f"""
        spacetime = {{ dimensions = 7; grid_dimensions = 2; }}; black_holes = ( {{ mu = 1.0; }} );
        grid = {{ resolution = {round(1 / float(levels[-1][0]))}; boxes = ( {boxes} ); }};
        time = {{ end = 100.0; }};"""), "horizons")[:, AREA]
    assert len(areas) > 90 and areas == approx(np.pi**3, rel=3e-3)


@pytest.mark.long
@pytest.mark.calibration
def test_without_spin_the_seed_rings_at_the_quasinormal_frequency(tmp_path):
    found = summary(run(tmp_path / "run", BAR, sets=[
        "black_holes[0].a=0", "grid.resolution=10",
        "extraction.radii=[9.0]"]))["instability"]
    mode = complex(found["frequency"], found["growth_rate"])
    assert abs(mode - (1.1369 - 0.3036j)) < found["error"] < 0.06  # Konoplya & Zhidenko


@pytest.mark.long
def test_holes_that_pass_each_other_end_the_run_and_give_their_angle(tmp_path):
    text = """spacetime = { dimensions = 6; }; extraction = { radii = []; };
        black_holes = ( { mu = 1.0; position = [1.0, 2.2]; velocity = [-0.5]; },
                        { mu = 1.0; position = [-1.0, -2.2]; velocity = [0.5]; } );
        initial_data = { solve = false; };
        grid = { resolution = 8; };"""
    directory = run(tmp_path / "run", text)
    found = summary(directory)
    assert found["outcome"] == "scattering" and found["energy_infinity"] is None
    first, last = table(directory, "punctures")[[0, -1]]
    assert np.hypot(*last[1:3]) > np.hypot(*first[1:3]) and found["time"] < 20
    assert found["scattering_angle"] == approx(np.arctan2(-last[5], -last[4]), abs=1e-9)
    assert 0 < found["scattering_angle"] < 0.3
