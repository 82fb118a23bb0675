"""Black strings: their data, their horizon, and Gregory and Laflamme's instability."""

import math
import subprocess
import sys
import xml.etree.ElementTree as ElementTree

import numpy as np
import pytest

from program import ROOT, hyperweyl, run, summary, table

STRING = """
spacetime = { dimensions = 5; period = 10.0; };
black_string = { radius = 1.0; };
"""
AREA, MIN_RADIUS, MAX_RADIUS, MODE = 2, 4, 5, 6

# A coarse run in which a neck forms quickly, gains a level, and then outgrows it.
NECK = ["perturbation.amplitude=0.2", "grid.resolution=16", "grid.max_levels=5",
        "grid.precision=single"]


def sphere_area(dimensions):
    return 2 * math.pi**((dimensions + 1) / 2) / math.gamma((dimensions + 1) / 2)


@pytest.mark.parametrize("D, radius", [(5, 1.0), (6, 0.03), (9, 20.0)])
def test_a_uniform_string_has_its_area_and_mass(tmp_path, D, radius):
    period = 6 * radius
    found = run(tmp_path / "run", STRING, sets=[
        f"spacetime.dimensions={D}", f"spacetime.period={period}", f"black_string.radius={radius}",
        "time.end=0"])
    area = sphere_area(D - 3) * radius**(D - 3) * period
    assert table(found, "string")[0, AREA] == pytest.approx(area, rel=2e-4)
    assert summary(found)["adm_mass"] == pytest.approx((D - 3) * area / (16 * math.pi * radius))
    assert summary(found)["string"]["bulges"] == []
    assert table(found, "string_shapes")[-1, 4] == pytest.approx(period / 2, rel=0.02)


@pytest.mark.parametrize("D, m", [(5, 1), (7, 3)])
def test_the_seed_is_the_share_by_which_the_radius_varies(tmp_path, D, m):
    found = run(tmp_path / "run", STRING, sets=[
        f"spacetime.dimensions={D}", "perturbation.amplitude=0.012", f"perturbation.m={m}",
        "time.end=0"])
    row = table(found, "string")[0]
    assert row[MODE] == pytest.approx(0.012, rel=0.01)
    assert row[MAX_RADIUS] - row[MIN_RADIUS] == pytest.approx(0.024, rel=0.01)
    assert summary(found)["string"]["bulges"] == pytest.approx([row[MAX_RADIUS]] * m, rel=1e-5)


@pytest.mark.parametrize("D", [5, 8])
def test_a_large_seed_solves_the_constraint(tmp_path, D):
    boxes = "({ upper = [5.0, 4.0]; })"
    norms = [table(run(tmp_path / f"run{cells}", STRING, sets=[
        f"spacetime.dimensions={D}", "perturbation.amplitude=0.05",
        f"grid.resolution={cells}", f"grid.boxes={boxes}", "time.end=0"]), "constraints")[0, 1]
        for cells in (24, 48)]
    assert math.log2(norms[0] / norms[1]) > 5.5


@pytest.mark.long
def test_the_growth_rate_is_that_of_linear_theory(tmp_path):
    """The rate for a length of 10 radii in D = 5 is from the equation of the linear mode."""
    found = run(tmp_path / "run", STRING, companion=True,
                sets=["perturbation.amplitude=0.001", "time.end=24"])
    results = summary(found)
    mode = results["instability"]
    assert mode["growth_rate"] == pytest.approx(0.063281, rel=0.01)
    assert abs(mode["growth_rate"] - 0.063281) < mode["error"] < 0.003
    assert mode["frequency"] == 0 and results["exposure_time"] is None
    assert abs(results["string"]["area_ratio"] - 1) < 2e-4 < results["string"]["area_ratio_error"]
    assert any("With a period" in note for note in results["notes"])
    hyperweyl("analyse", found)
    assert summary(found) == results


@pytest.fixture(scope="module")
def neck(tmp_path_factory):
    return run(tmp_path_factory.mktemp("neck") / "run", STRING,
               sets=[*NECK, "output.fields_every=9.9"])


def test_a_run_ends_when_its_neck_outgrows_the_levels(neck):
    results, shape = summary(neck), summary(neck)["string"]
    assert results["status"] == "complete"
    assert 15 < results["held_back_time"] <= results["time"] < results["held_back_time"] + 0.5
    assert any("outgrew grid.max_levels" in note for note in results["notes"])
    levels = table(neck, "boxes")[:, :2]
    assert levels[levels[:, 1] == 4][0, 0] > 1
    assert shape["min_radius"] < 0.35 and shape["bulges"] == [shape["max_radius"]]
    # One spherical hole with the string's mass has the most area that there can be.
    assert 1.05 < shape["area_ratio"] < 1.38
    assert shape["area_ratio_error"] is None


def test_a_neck_has_the_same_bits_on_ranks_and_across_a_restart(tmp_path, neck):
    run(tmp_path / "run", STRING, "--threads", 2, sets=[*NECK, "time.end=14"])
    again = run(tmp_path / "run", STRING, "--restart", sets=[*NECK, "time.end=50"], ranks=2)
    for name in ("string", "string_shapes", "constraints", "boxes", "damping"):
        assert (again / f"{name}.dat").read_bytes() == (neck / f"{name}.dat").read_bytes()


def test_the_viewer_gets_the_whole_horizon(neck):
    path = sorted((neck / "horizons").glob("*.vtp"))[1]
    arrays = {item.attrib["Name"]: np.array(item.text.split(), dtype=float)
              for item in ElementTree.parse(path).iter("DataArray")}
    x, y, z = arrays["position"].reshape(-1, 3)[1:-1].T
    first = table(neck, "string_shapes")
    first = first[np.isclose(first[:, 0], 10)]
    assert x.max() == -x.min() == pytest.approx(5, abs=0.05)
    assert np.hypot(y, z) == pytest.approx(np.interp(np.abs(x), *first[:, 1:3].T), rel=1e-5)
    assert arrays["connectivity"].max() == len(x) + 1
    assert arrays["offsets"][-1] == len(arrays["connectivity"])


def test_a_string_is_plotted(tmp_path, neck):
    subprocess.run([sys.executable, ROOT / "scripts" / "plot", neck, "--output",
                    tmp_path / "string.svg"], check=True)
    assert "The horizon, embedded" in (tmp_path / "string.svg").read_text()


@pytest.mark.parametrize("settings, key, words", [
    (["spacetime.dimensions=4"], "black_string.radius", "no black string in D = 4"),
    (["spacetime.period=0"], "black_string.radius", "give spacetime.period"),
    (["black_holes=({ mu = 1.0; })"], "black_string.radius", "only alone"),
    (["wave.amplitude=0.01"], "black_string.radius", "only alone"),
    (["spacetime.grid_dimensions=3"], "spacetime.grid_dimensions", "two axes"),
    (["spacetime.reflect_x=false"], "spacetime.reflect_x", "two mirrors"),
    (["spacetime.period=1", "perturbation.amplitude=0.1"], "perturbation.amplitude", "would fail"),
    (["spacetime.period=1e-4"], "spacetime.period", "too short")])
def test_what_cannot_be_run_is_refused(tmp_path, settings, key, words):
    (tmp_path / "run.cfg").write_text(STRING)
    message = hyperweyl("check", tmp_path / "run.cfg", sets=settings, status=2).stderr
    assert f"error: {key}: " in message and words in message


@pytest.mark.parametrize("D", range(5, 15))
def test_the_plan_warns_only_where_strings_fail(tmp_path, D):
    (tmp_path / "run.cfg").write_text(STRING + "perturbation = { amplitude = 0.01; };")
    result = hyperweyl("check", tmp_path / "run.cfg", sets=[f"spacetime.dimensions={D}"])
    assert "a black string" in result.stdout
    assert "likely to fail" in result.stderr if D > 10 else result.stderr == ""
