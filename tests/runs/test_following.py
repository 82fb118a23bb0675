"""Boxes that follow the holes, and the half turn, lose nothing that a fixed, whole grid has."""

import re

import numpy as np
import pytest
from pytest import approx

from interrupted import Run, assert_same_results
from layouts import assert_paraview_sees_the_tiles, indexed_layouts, needs_paraview
from program import ROOT, datasets, hyperweyl, run, summary, table

# The smaller hole has a level of its own, which goes after the merger. The remnant moves on.
FALLING = """
spacetime = { dimensions = 5; };
black_holes = ( { mu = 1.0; position = [2.5]; velocity = [-0.3]; },
                { mu = 0.25; position = [-2.0]; velocity = [0.6]; } );
grid = { resolution = 24; infall_levels = 1; follow_reach = [3.0, 1.4, 0.7];
         boxes = ( { upper = [16.0, 16.0]; }, { upper = [10.0, 10.0]; }, { upper = [8.0, 4.0]; },
                   { upper = [6.0, 2.0]; }, { upper = [4.0, 1.0]; } ); };
time = { end = 14.0; };
extraction = { radii = [7.0]; points = 8; };
constraints = { every = 1.0; };
output = { fields_every = 4.0; fields = ["W"]; };
checkpoint = { every = 0; };
"""

# Equal holes pass each other. Each one's box crosses y = 0, and comes close to its own image.
PASSING = """
spacetime = { dimensions = %d; };
black_holes = ( { mu = 0.25; position = [2.4, 0.1]; velocity = [-0.6, -0.5]; },
                { mu = 0.25; position = [-2.4, -0.1]; velocity = [0.6, 0.5]; } );
initial_data = { solve = false; };
grid = { resolution = 8; order = 4; follow_reach = [1.5];
         boxes = ( { upper = [6.0, 5.0, 3.5]; }, { upper = [4.5, 3.5, 2.0]; } ); };
time = { end = 3.6; };
extraction = { radii = []; };
constraints = { every = 0.5; };
horizons = { every = 0; };
output = { fields_every = 1.8; fields = ["W", "beta_x", "A_xz", "A_xy"]; };
checkpoint = { every = 0; };
"""

ORBIT = """
spacetime = { dimensions = %d; };
black_holes = ( { mu = 0.6; position = [0.9]; momentum = [-0.05, 0.2]; },
                { mu = 0.6; position = [-0.9]; momentum = [0.05, -0.2]; } );
grid = { resolution = 5; boxes = ( { upper = [5.2, 5.2, 5.2]; }, { upper = [2.6, 2.6, 2.6]; } ); };
time = { end = 0.3; courant = 0.25; subcycled_levels = 1; };
extraction = { radii = [3.1]; points = 6; };
constraints = { every = 0.1; };
horizons = { every = 0; };
"""


def finished(directory, text, sets=(), **options):
    leg = Run(directory, text, sets)
    leg.go(**options)
    return leg.directory


@pytest.fixture(scope="module")
def falling(tmp_path_factory):
    return finished(tmp_path_factory.mktemp("following") / "falling", FALLING)


@pytest.fixture(scope="module")
def passing(tmp_path_factory):
    return finished(tmp_path_factory.mktemp("following") / "passing", PASSING % 4)


def counts(directory, level):
    """How many boxes the level had, each time that changed."""
    rows = table(directory, "boxes")
    found = [int(((rows[:, 0] == t) & (rows[:, 1] == level)).sum()) for t in np.unique(rows[:, 0])]
    return [count for i, count in enumerate(found) if i == 0 or count != found[i - 1]]


def test_boxes_join_and_the_smaller_hole_has_a_level_more(falling):
    assert counts(falling, 3) == [2, 1] and counts(falling, 4) == [1, 0]
    boxes, tracks = table(falling, "boxes"), table(falling, "punctures")
    for time, _, lower, _, upper, _ in boxes[boxes[:, 1] == 4]:
        assert lower + 0.5 < np.interp(time, tracks[:, 0], tracks[:, 7]) < upper - 0.5
    last = boxes[-1]
    assert last[2] + 1 < tracks[-1, 1] < last[4] - 1
    assert summary(falling)["escape_time"] is None and summary(falling)["outcome"] == "merger"


@pytest.mark.long
def test_the_waves_are_those_of_fixed_boxes_for_less_work(tmp_path):
    text = (ROOT / "params" / "boosted_d6.cfg").read_text()
    sets = ["grid.resolution=13.5", "extraction.radii=[20]", "time.end=55"]
    moving, fixed = (finished(tmp_path / f"run{len(more)}", text, sets + more)
                     for more in ([], ["grid.follow=0"]))
    a, b = (table(directory, "waveforms")[:, 1] for directory in (moving, fixed))
    assert 0 < abs(a - b).max() < 2e-3 * abs(b).max()
    ours, theirs = summary(moving), summary(fixed)
    assert ours["energy"] == approx(theirs["energy"], rel=1e-3)
    assert 1 - ours["horizon"]["mass"] == approx(ours["energy"][0], rel=0.1)
    assert ours["performance"]["point_steps"] < 0.5 * theirs["performance"]["point_steps"]
    assert not (fixed / "boxes.dat").exists()


def test_ranks_and_restarts_change_no_bit(tmp_path, falling, passing):
    for name, text, expected, legs in (("2d", FALLING, falling, [(2, 3), (3, 6.5), (None, 12)]),
                                       ("3d", PASSING % 4, passing, [(3, 1.5)])):
        broken = Run(tmp_path / name, text)
        for ranks, end in legs:
            broken.go("--restart", ranks=ranks, sets=[f"time.end={end}"])
        broken.go("--restart", ranks=2)
        assert_same_results(broken.directory, expected)


def test_the_index_describes_each_snapshot_with_its_own_boxes(falling):
    assert len(indexed_layouts(falling, area=32 * 16)) >= 3


@needs_paraview
def test_paraview_sees_each_snapshot_with_its_own_boxes(falling, passing):
    assert_paraview_sees_the_tiles(falling, passing)


def cells(directory):
    """The last snapshot's fields at each cell's centre, with y > 0 after a half turn."""
    stored = datasets(sorted(directory.glob("fields/*.h5"))[-1])
    names, found = ["W", "beta_x", "A_xz", "A_xy"], []
    for tile in {name.split("/")[0] for name in stored}:
        z, y, x = np.meshgrid(*((faces[1:] + faces[:-1]) / 2 for axis in "zyx"
                                for faces in [stored[f"{tile}/{axis}"]]), indexing="ij")
        rows = np.column_stack([a.ravel() for a in (x, y, z, *(stored[f"{tile}/{name}"]
                                                               for name in names))])
        found.append(np.where(rows[:, 1:2] < 0, rows * [-1, -1, 1, 1, -1, -1, 1], rows))
    rows = np.concatenate(found)
    return rows[np.lexsort(rows[:, :3].T)]


def test_a_half_turn_halves_the_work_of_moving_boxes_and_changes_only_rounding(tmp_path, passing):
    whole = finished(tmp_path / "whole", PASSING % 4, ["spacetime.half_turn=false"], ranks=2)
    assert counts(whole, 1) == [2, 1] and counts(passing, 1) == [1]
    assert len({np.sign(y) for y in table(passing, "punctures")[:, 2]}) == 2
    assert 2 * summary(passing)["performance"]["point_steps"] == \
        summary(whole)["performance"]["point_steps"]
    np.testing.assert_allclose(cells(passing).repeat(2, axis=0), cells(whole), atol=1e-10)
    for name in "punctures", "constraints":
        np.testing.assert_allclose(table(passing, name), table(whole, name), rtol=1e-8, atol=1e-11)
    assert '"half turn" Value="odd: beta_x A_xz"' in (passing / "fields.xmf").read_text()


@pytest.mark.parametrize("dimensions, sets", [(4, []), (4, ["spacetime.reflect_z=false"]), (6, []),
                                              (5, ["spacetime.rotation=true"])])
def test_a_half_turn_changes_the_waves_of_an_orbit_only_by_rounding(tmp_path, dimensions, sets):
    half, whole = (run(tmp_path / turn, ORBIT % dimensions,
                       sets=[*sets, f"spacetime.half_turn={turn}"])
                   for turn in ("true", "false"))
    expected = datasets(whole / "waves.h5")
    assert abs(expected["omega/23"]).max() > 1e-6
    found = datasets(half / "waves.h5")
    assert found.keys() == expected.keys()
    for name, values in found.items():
        np.testing.assert_allclose(values, expected[name], rtol=1e-9, atol=1e-12, err_msg=name)


def plan(file, *sets, status=0):
    result = hyperweyl("check", file, sets=sets, status=status)
    return result.stdout + result.stderr


def cost(text):
    return float(re.search(r"Cost: (\S+)", text)[1])


@pytest.mark.parametrize("name, follows", [("qc0", True), ("unequal_d4", True),
                                           ("boosted_d6", True), ("tangherlini", False),
                                           ("kerr", False)])
def test_the_plan_takes_the_cheaper(name, follows):
    file = ROOT / "params" / f"{name}.cfg"
    planned, fixed = plan(file, "grid.adapt=false"), plan(file, "grid.follow=0")
    assert ("follow the holes" in planned) == follows and "follow the holes" not in fixed
    assert cost(planned) < cost(fixed) if follows else cost(planned) == cost(fixed)
    assert ("half turn" in planned) == (name == "qc0")


def test_the_planned_cost_is_near_the_true_one(tmp_path, falling):
    assert cost(plan(falling / "parameters.cfg")) == \
        approx(summary(falling)["performance"]["point_steps"], rel=0.3)


@pytest.mark.parametrize("text, sets, message", [
    (FALLING, ["grid.follow=5"], "at most 4 can follow"),
    (FALLING, ["grid.follow=2"], "one length for each of the 2 levels"),
    (FALLING, ["grid.resolution=96", "grid.follow_reach=[3.0, 0.3, 0.3]"],
     "level 3 is too small for black_holes[0]"),
    ("spacetime = { dimensions = 4; }; wave = { amplitude = 1e-3; };", ["grid.follow=1"],
     "no hole to follow"),
    (ORBIT % 4, ["spacetime.half_turn=true", "black_holes[0].mu=0.7"], "do not stay the same"),
    (ORBIT % 4, ["spacetime.half_turn=true", "extraction.centre=[0.1]"], "extraction.centre moves"),
    (ORBIT % 4, ["spacetime.half_turn=true", "spacetime.reflect_x=true",
                 "black_holes=({ mu = 1; position = [1]; }, { mu = 1; position = [-1]; })",
                 "spacetime.grid_dimensions=3"], "cannot be combined")],
    ids=lambda value: "file" if "\n" in value else None)
def test_what_cannot_be_is_refused(tmp_path, text, sets, message):
    (tmp_path / "run.cfg").write_text(text)
    assert message in plan(tmp_path / "run.cfg", *sets, status=2)


def test_a_file_that_names_its_mirrors_keeps_the_whole_grid(tmp_path):
    """As do the parameters in every checkpoint from before the half turn."""
    (tmp_path / "run.cfg").write_text(ORBIT % 4)
    assert "half turn" in plan(tmp_path / "run.cfg")
    assert "half turn" not in plan(tmp_path / "run.cfg", "spacetime.reflect_x=false")


PARTING = """
spacetime = { dimensions = 6; reflect_x = false; };
black_holes = ( { mu = 1.0; position = [1.7]; velocity = [0.7]; },
                { mu = 1.0; position = [-1.7]; velocity = [-0.7]; } );
"""


def test_boxes_part_with_holes_that_escape(tmp_path):
    sets = ["extraction.radii=[]", "grid.resolution=14", "time.end=1"]
    leg = Run(tmp_path / "run", PARTING, sets)
    leg.go()
    assert summary(leg.directory)["outcome"] == "undecided"
    assert "scatter" in leg.go("--restart", sets=["time.end=10"]).stdout
    finest = table(leg.directory, "boxes")[:, 1].max()
    assert counts(leg.directory, finest) == [1, 2]
    found = summary(leg.directory)
    assert (found["outcome"], found["scattering_angle"]) == ("scattering", approx(0, abs=1e-9))
    hyperweyl("analyse", leg.directory)
    assert summary(leg.directory) == found
