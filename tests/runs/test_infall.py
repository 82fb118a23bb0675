"""Levels that only a small hole needs are dropped once it has fallen in, and nothing is lost."""

import re
import shutil
import xml.etree.ElementTree as ElementTree

import h5py
import numpy as np
import pytest

from interrupted import Run, assert_same_results, edit_text
from program import ROOT, datasets, hyperweyl, summary, table

HOLES = """
spacetime = { dimensions = 5; };
black_holes = ( { mu = 1.0; position = [0.25]; }, { mu = 0.25; position = [-1.0]; } );
"""
TEXT = HOLES + """
grid = { resolution = 32; infall_levels = 1;
         boxes = ( { upper = [16.0, 16.0]; }, { upper = [8.0, 8.0]; }, { upper = [4.0, 4.0]; },
                   { upper = [2.5, 2.0]; }, { lower = [-1.75, 0.0]; upper = [1.0, 1.0]; } ); };
time = { end = 16.0; };
extraction = { radii = [4.0]; points = 8; };
constraints = { every = 1.0; };
output = { fields_every = 4.0; fields = ["W"]; };
checkpoint = { every = 2.0; };
"""
SMALL_RADIUS = 0.25  # of the small hole's horizon at t = 0, in coordinates


@pytest.fixture(scope="module")
def dropped(tmp_path_factory):
    run = Run(tmp_path_factory.mktemp("infall") / "dropped", TEXT)
    run.go()
    return run.directory


@pytest.fixture(scope="module")
def kept(tmp_path_factory):
    run = Run(tmp_path_factory.mktemp("infall") / "kept", TEXT, ["grid.infall_levels=0"])
    run.go()
    return run.directory


def meeting(directory):
    """The step and the time at which the punctures first lie within half the small radius."""
    tracks = table(directory, "punctures")
    step = np.argmax(abs(tracks[:, 1] - tracks[:, 7]) < SMALL_RADIUS / 2)
    return step, tracks[step, 0]


def test_the_level_goes_when_the_punctures_meet_inside_a_horizon(dropped, kept):
    step, time = meeting(dropped)
    assert summary(dropped)["horizon"]["time"] < time < 8
    tracks, other = table(dropped, "punctures"), table(kept, "punctures")
    assert list((tracks == other).all(axis=1)) == [row <= step for row in range(len(tracks))]


def test_the_waves_and_the_remnant_do_not_notice(dropped, kept):
    a, b = (datasets(directory / "waves.h5") for directory in (dropped, kept))
    later = b["time"] > meeting(dropped)[1] + 4
    miss = abs(a["omega/22"] - b["omega/22"]).max()
    assert 0 < miss < 1e-2 * abs(b["omega/22"][later]).max()
    assert summary(dropped)["horizon"]["mass"] == \
        pytest.approx(summary(kept)["horizon"]["mass"], abs=5e-4)


def test_only_the_work_that_was_done_is_counted(tmp_path, dropped, kept):
    """A step without the level costs what it does on a grid that never had one."""
    coarse = Run(tmp_path / "coarse", TEXT.replace(
        ", { lower = [-1.75, 0.0]; upper = [1.0, 1.0]; }", ""),
        ["grid.resolution=16", "grid.infall_levels=0", "time.end=0.1"])
    coarse.go()
    steps = len(table(kept, "punctures")) - 1
    assert list(table(coarse.directory, "punctures")[:, 0]) == list(table(kept, "punctures")[:2, 0])
    work, before, after = (summary(directory)["performance"]["point_steps"]
                           for directory in (dropped, kept, coarse.directory))
    step = meeting(dropped)[0]
    assert work == pytest.approx(step * before / steps + (steps - step) * after, abs=steps)


def test_the_index_describes_each_snapshot_with_its_own_levels(dropped):
    finest = []
    for grid in ElementTree.parse(dropped / "fields.xmf").iterfind(".//Grid[@Name='mesh']"):
        items = {tuple(item.text.split(":/")): item.get("Dimensions")
                 for item in grid.iter("DataItem")}
        file, = {file for file, _ in items}
        assert items == {(file, name): " ".join(map(str, values.shape))
                         for name, values in datasets(dropped / file).items()}
        finest.append(max(name[:len("level_0")] for _, name in items))
    assert finest == ["level_4" if time <= meeting(dropped)[1] else "level_3"
                      for time in (0, 4, 8, 12, 16)]


def test_restarts_around_the_drop_change_nothing(tmp_path, dropped):
    run, time = Run(tmp_path / "run", TEXT), meeting(dropped)[1]
    for ranks, end in (2, time), (3, time + 0.01):
        run.go("--restart", ranks=ranks, sets=[f"time.end={end}"])
    before, after = run.checkpoints()
    assert "levels/4" in datasets(before) and "levels/4" not in datasets(after)

    damaged = Run(tmp_path / "damaged", TEXT)
    shutil.copytree(run.directory, damaged.directory)
    with h5py.File(damaged.checkpoints()[-1], "r+") as file:
        file["levels/3"][0, 0, 0] += 1
    assert before.name in damaged.go("--restart").stdout
    assert after.name in run.go("--restart").stdout
    for directory in run.directory, damaged.directory:
        assert_same_results(directory, dropped)


def test_a_checkpoint_from_before_the_key_keeps_its_levels(tmp_path):
    run = Run(tmp_path / "run", HOLES)
    run.go(sets=["grid.infall_levels=0", "time.end=0"])
    for name in "parameters", "given_keys":
        edit_text(run.checkpoints()[-1], name, lambda text: re.sub(".*infall_levels.*\n", "", text))
    run.go("--restart", sets=["time.end=0.1"])
    assert "infall_levels = 0;" in (run.directory / "parameters.cfg").read_text()
    assert "until the punctures meet" in hyperweyl("check", run.file).stdout


@pytest.mark.parametrize("name, levels", [("unequal_d4", 2), ("headon_d4", 0), ("kerr", 0)])
def test_the_plan_drops_what_the_larger_hole_can_spare(name, levels):
    plan = hyperweyl("check", ROOT / "params" / f"{name}.cfg", sets=["grid.adapt=false"]).stdout
    finest = int(re.findall(r"^ +(\d+) .*%", plan, re.MULTILINE)[-1])
    lasting = re.search(r"Levels above (\d+) last until", plan)
    assert finest - (int(lasting[1]) if lasting else finest) == levels
