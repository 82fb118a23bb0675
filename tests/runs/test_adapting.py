"""Levels that follow the solution: they come and go, and lose nothing that fixed ones have."""

import json
import re
import subprocess

import numpy as np
import pytest
from pytest import approx

from interrupted import Run, assert_readable, assert_same_results
from layouts import assert_paraview_sees_the_tiles, indexed_layouts, needs_paraview
from program import ENVIRONMENT, PROGRAM, ROOT, command, datasets, hyperweyl, run, summary, table

# One box is given. The holes ask for five levels more, and the gauge's first pulse for a sixth. The
# remnant needs fewer. The finest levels take so many steps that they move within those of level 0.
MERGING = """
spacetime = { dimensions = 5; };
black_holes = ( { mu = 1.0; position = [1.2]; velocity = [-0.3]; },
                { mu = 0.25; position = [-1.6]; velocity = [0.6]; } );
grid = { resolution = 1.25; adapt = true; nominal_resolution = 1.7; order = 4;
         boxes = ( { upper = [25.6, 25.6]; } ); };
time = { end = 5.4; courant = 0.25; };
gauge = { slow_start = 0.0; };
extraction = { radii = [10.0]; points = 8; };
output = { fields_every = 0.8; fields = ["W"]; };
checkpoint = { every = 0; };
"""
STEP = 0.2

# The first level has only two cells across this packet's width.
PACKET = """
spacetime = { dimensions = 5; };
wave = { amplitude = 0.1; width = 1.0; };
grid = { resolution = 2; adapt = true; boxes = ( { upper = [12.0, 12.0]; } ); };
time = { end = 4.0; };
extraction = { radii = [3.0]; points = 8; };
checkpoint = { every = 0; };
"""


@pytest.fixture(scope="module")
def merging(tmp_path_factory):
    return run(tmp_path_factory.mktemp("adapting") / "merging", MERGING)


def finest_levels(directory):
    """The finest level, each time that changed."""
    rows = table(directory, "boxes")
    found = [int(rows[rows[:, 0] == time, 1].max()) for time in np.unique(rows[:, 0])]
    return [level for i, level in enumerate(found) if i == 0 or level != found[i - 1]]


def notes(directory):
    return " ".join(summary(directory)["notes"])


def test_levels_come_and_go_and_move_within_a_step(merging):
    assert finest_levels(merging) == [5, 6, 5, 4]
    steps = np.unique(table(merging, "boxes")[:, 0]) / STEP
    assert (abs(steps - steps.round()) > 0.1).sum() >= 5
    assert summary(merging)["held_back_time"] is None and summary(merging)["escape_time"] is None


def test_each_horizon_lies_on_a_level_that_has_many_cells_across_it(merging):
    boxes, cells = table(merging, "boxes"), []
    for row in table(merging, "horizons")[1:]:
        now = boxes[boxes[:, 0] == boxes[boxes[:, 0] < row[0] - 1e-9, 0].max()]
        for found, x, *_, least, greatest, _ in row[1:].reshape(-1, 11):
            if found:
                level = now[(now[:, 2] < x) & (x < now[:, 4]) & (now[:, 3] == 0), 1].max()
                cells.append(greatest * 1.25 * 2**level)
    assert len(cells) >= 6 and min(cells) > 8


def test_ranks_and_restarts_change_no_bit(tmp_path, merging):
    """The first leg ends while the sixth level is there."""
    broken = Run(tmp_path / "broken", MERGING)
    for ranks, end in (3, 0.8), (None, 4.6):
        broken.go("--restart", ranks=ranks, sets=[f"time.end={end}"])
    broken.go("--restart", ranks=2)
    assert_same_results(broken.directory, merging)


def test_a_kill_during_a_regrid_loses_nothing(tmp_path, merging, faulty):
    """Ranks reserve shared memory only for the transfers of new patches."""
    broken = Run(tmp_path / "broken", MERGING, ["checkpoint.every=0.2"])
    status, output = faulty(command(*broken.arguments([]), ranks=2, sets=broken.sets), kill=1,
                            calls="fallocate", path="/dev/shm/hyperweyl", rank=1, number=60)
    assert status != 0 and "fault in fallocate" in output and broken.checkpoints()
    assert_readable(broken.directory)
    broken.go("--restart", sets=["checkpoint.every=0"])
    assert_same_results(broken.directory, merging)


def test_the_transfers_are_exact_on_several_ranks_too():
    """The property test of tests/mesh/, which ctest runs on one."""
    program = PROGRAM.parent / "tests" / "test_mesh_transfers"
    if not program.exists():
        pytest.skip("needs the build's test programs")
    words = [*command(ranks=3)[:-1], program]
    result = subprocess.run(words, env=ENVIRONMENT, capture_output=True, text=True, timeout=300)
    assert result.returncode == 0 and result.stdout.count("100%") == 3, result.stdout


def test_the_index_describes_each_snapshot_with_its_own_boxes(merging):
    assert len(indexed_layouts(merging, area=51.2 * 25.6)) >= 5


@needs_paraview
def test_paraview_sees_each_snapshot_with_its_own_boxes(merging):
    assert_paraview_sees_the_tiles(merging)


def test_a_packet_comes_closer_to_a_fine_grid_for_less_work(tmp_path):
    adapted = run(tmp_path / "adapted", PACKET)
    coarse, fine = (run(tmp_path / f"fixed{resolution}", PACKET,
                        sets=["grid.adapt=false", f"grid.resolution={resolution}"])
                    for resolution in (2, 8))
    exact = datasets(fine / "waves.h5")["omega/22"][::4]
    better, worse = (abs(datasets(directory / "waves.h5")["omega/22"] - exact).max()
                     for directory in (adapted, coarse))
    assert better < 0.5 * worse
    work = [summary(directory)["performance"]["point_steps"] for directory in (adapted, fine)]
    assert work[0] < 0.5 * work[1]


def test_a_weak_packet_asks_for_no_level(tmp_path):
    weak = ["wave.amplitude=1e-6"]
    adapted, fixed = (run(tmp_path / f"run{len(more)}", PACKET, sets=weak + more)
                      for more in ([], ["grid.adapt=false"]))
    assert not table(adapted, "boxes")[:, 2:].any()
    assert (adapted / "energy.dat").read_text() == (fixed / "energy.dat").read_text()


def test_a_run_that_is_held_back_says_so_also_after_a_restart(tmp_path):
    leg = Run(tmp_path / "run", MERGING, ["grid.max_levels=6", "output.fields_every=0"])
    leg.go(sets=["time.end=1.2"])
    leg.go("--restart", sets=["time.end=1.4"])
    found = summary(leg.directory)
    assert finest_levels(leg.directory) == [5]
    assert 0.3 < found["held_back_time"] < 1 and found["escape_time"] is None
    assert "than grid.max_levels allowed" in notes(leg.directory)
    hyperweyl("analyse", leg.directory)
    assert summary(leg.directory) == found


def test_a_hole_that_lacks_its_level_is_known_beforehand_and_counts_as_lost(tmp_path):
    leg = Run(tmp_path / "run", MERGING, ["grid.max_levels=4", "time.end=0.4"])
    assert "the smallest horizon asks for 6 levels" in leg.go().stderr
    found = summary(leg.directory)
    assert found["held_back_time"] == 0 and found["escape_time"] == approx(STEP)


def test_a_mesh_that_outgrows_the_memory_stops_with_a_checkpoint(tmp_path, faulty):
    sets = ["extraction.radii=[]", "wave.width=0.5", "time.end=3"]
    whole, broken = Run(tmp_path / "whole", PACKET, sets), Run(tmp_path / "broken", PACKET, sets)
    whole.go()
    status, output = faulty(command(*broken.arguments([]), sets=sets), memory=3_000_000)
    assert status == 1 and "Continue with --restart on more memory" in output
    stopped = float(re.search(r"at t = (\S+) the refined mesh", output)[1])
    assert stopped > 0
    assert f"at t = {stopped:g}" in broken.go("--restart").stdout
    assert_same_results(broken.directory, whole.directory)


def plan(file, *sets, status=0):
    result = hyperweyl("check", file, sets=sets, status=status)
    return result.stdout + result.stderr


def cost(text):
    return float(re.search(r"Cost: (\S+)", text)[1])


def test_the_plan_adapts_only_where_the_user_has_not_chosen_and_marks_its_cost():
    assert "follow the holes" in plan(ROOT / "params" / "qc0.cfg")  # adapting saves it nothing
    unequal = ROOT / "params" / "unequal_d4.cfg"
    adapting = plan(unequal)
    assert "follow the solution" in adapting and "a guess" in adapting
    for setting in "grid.adapt=false", "grid.follow=5", "grid.follow=0", "grid.infall_levels=1":
        chosen = plan(unequal, setting)
        assert "follow the solution" not in chosen
        assert "no effect" not in chosen and cost(chosen) > 1.5 * cost(adapting)


def test_a_number_of_levels_that_cannot_be_is_refused(tmp_path):
    (tmp_path / "run.cfg").write_text(PACKET)
    assert "must be from 1, which" in plan(tmp_path / "run.cfg", "grid.max_levels=24", status=2)
    assert "must be from 4, which" in plan(ROOT / "params" / "qc0.cfg", "grid.max_levels=2",
                                           status=2)


def test_the_grid_suits_the_small_horizon_of_a_puncture_that_spins_fast(tmp_path):
    """Its bare mass is a tenth of its mass. The area is then nearly that of Kerr's hole."""
    text = """spacetime = { dimensions = 4; }; time = { end = 0; };
              black_holes = ( { mass = 0.1; angular_momentum = [0.9, 0.0, 0.0]; } );"""
    directory = run(tmp_path / "run", text)
    found, *_, J, _, least, _, _ = table(directory, "horizons")[0, 1:12]
    resolution = json.loads((directory / "parameters.json").read_text())["grid.resolution"]
    assert found and J == approx(0.9, rel=1e-4) and 6 < least * resolution < 14


def test_a_tiny_velocity_costs_no_more_than_the_symmetry_that_it_breaks(tmp_path):
    file = tmp_path / "run.cfg"
    file.write_text("spacetime = { dimensions = 5; }; black_holes = ( { mu = 1; a = 0.5; } );")
    moving = plan(file, "black_holes[0].velocity=[1e-9]")
    assert cost(moving) == approx(2 * cost(plan(file)), rel=0.01)
