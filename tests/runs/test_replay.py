"""A run takes its moving boxes from the boxes.dat of another."""

import numpy as np
import pytest

from interrupted import Run, assert_same_results, contents
from program import run, table

# One hole crosses several blocks of each level.
FLYING = """
spacetime = { dimensions = 5; };
black_holes = ( { mu = 1.0; position = [-1.0]; velocity = [0.6]; } );
grid = { resolution = 8; order = 4; follow = 2; %s
         boxes = ( { upper = [16.0, 12.0]; }, { upper = [10.0, 7.0]; },
                   { upper = [7.0, 4.0]; } ); };
time = { end = 4.0; courant = 0.25; subcycled_levels = 2; };
extraction = { radii = []; };
constraints = { every = 1.0; };
checkpoint = { every = 0; };
"""
WAYS = {"adapt": "adapt = true; nominal_resolution = 8; max_levels = 3;",
        "follow": "follow_reach = [3.0, 1.5];"}


@pytest.fixture(scope="module", params=WAYS)
def recorded(request, tmp_path_factory):
    """The file's text, and the directory of its run."""
    text = FLYING % WAYS[request.param]
    return text, run(tmp_path_factory.mktemp(request.param) / "recorded", text)


def places(directory, level):
    """The times at which a level moved, and each new set of its cells, as squares of side 1/8."""
    rows, times, found = table(directory, "boxes"), [], []
    for time in np.unique(rows[:, 0]):
        boxes = 8 * rows[(rows[:, 0] == time) & (rows[:, 1] == level), 2:]
        assert boxes == pytest.approx(boxes.round())
        cells = {(x, z) for x0, z0, x1, z1 in boxes.round().astype(int)
                 for x in range(x0, x1) for z in range(z0, z1)}
        if [cells] != found[-1:]:
            times.append(time)
            found.append(cells)
    return times, found


def test_the_same_resolution_repeats_the_run(recorded, tmp_path):
    text, first = recorded
    again = run(tmp_path / "again", text, sets=[f"grid.replay={first}/boxes.dat"])
    for name in ("boxes.dat", "constraints.dat", "punctures.dat", "horizons.dat"):
        assert (again / name).read_bytes() == (first / name).read_bytes()


def test_a_finer_run_has_the_same_edges_at_the_same_times(recorded, tmp_path):
    text, coarse = recorded
    fine = run(tmp_path / "fine", text, sets=[f"grid.replay={coarse}/boxes.dat",
                                              "grid.resolution=16"])
    for level in (1, 2):
        (times, cells), (fine_times, fine_cells) = places(coarse, level), places(fine, level)
        assert len(cells) > 1 and fine_cells == cells
        assert fine_times == pytest.approx(times, abs=1 / 32)  # half a step of the finer level 0


def test_ranks_and_a_restart_without_the_file_change_no_bit(recorded, tmp_path):
    text, coarse = recorded
    record = tmp_path / "record.dat"
    record.write_bytes((coarse / "boxes.dat").read_bytes())
    sets = [f"grid.replay={record}", "grid.resolution=10"]
    whole, parts = run(tmp_path / "whole", text, sets=sets), Run(tmp_path / "parts", text, sets)
    parts.go(sets=["time.end=1"], ranks=3)
    record.unlink()
    parts.go("--restart", ranks=2)
    assert table(whole, "boxes")[-1, 0] > 2
    assert_same_results(whole, parts.directory)


GOOD = "0 1 -4 0 2 3\n0 2 -2.5 0 0.5 1.5\n"
BAD = [(None, "bad.dat"), ("", "no boxes for t = 0"), ("1 1 -4 0 2 3\n", "no boxes for t = 0"),
       (GOOD + "1 1 -4 0\n", "row 3 lacks a number"),
       ("0 1 -4 0 0 2 3 3\n", "more than 6 columns"),
       (GOOD + "2 1 -4 0 2 3\n1 1 -4 0 2 3\n", "out of order"),
       (GOOD + "nan 1 -4 0 2 3\n", "out of order"),
       ("0 0 -4 0 2 3\n", "fixed here"), (GOOD + "0 3 -2 0 0 1\n", "or missing"),
       ("0 2 -2.5 0 0.5 1.5\n", "leaves out a level"), ("0 1 2 0 -4 3\n", "upper corner"),
       ("0 1 -4 0 1e300 3\n", "far outside"), ("0 1 -4 0 nan 3\n", "far outside")]


def test_a_bad_file_is_refused_before_anything_is_removed(tmp_path):
    leg = Run(tmp_path / "run", FLYING % WAYS["adapt"], ["time.end=0"])
    leg.go()
    before, bad = contents(leg.directory), tmp_path / "bad.dat"
    for text, words in BAD:
        if text is not None:
            bad.write_text(text)
        said = leg.go("--overwrite", sets=[f"grid.replay={bad}"], status=2).stderr
        assert "grid.replay: " in said and words in said, text
        assert contents(leg.directory) == before
    bad.write_text(GOOD)
    leg.go("--overwrite", sets=[f"grid.replay={bad}"])
    assert table(leg.directory, "boxes").tolist() == np.loadtxt(bad).tolist()


def test_a_restart_takes_the_rest_of_a_record_that_has_grown(recorded, tmp_path):
    text, coarse = recorded
    record, rows = tmp_path / "record.dat", table(coarse, "boxes")
    np.savetxt(record, rows[rows[:, 0] < 1.5])
    leg = Run(tmp_path / "run", text, [f"grid.replay={record}"])
    leg.go(sets=["time.end=1"])
    np.savetxt(record, rows)
    leg.go("--restart")
    assert table(leg.directory, "boxes").tolist() == rows.tolist()


MERGING = """
spacetime = { dimensions = 5; };
black_holes = ( { mu = 1.0; position = [0.7]; }, { mu = 1.0; position = [-0.7]; } );
grid = { resolution = 12; order = 4; follow = 1; infall_levels = 1; follow_reach = [1.2];
         boxes = ( { upper = [12.0, 12.0]; }, { upper = [6.0, 6.0]; }, { upper = [3.0, 2.0]; } ); };
time = { end = 8.0; };
extraction = { radii = []; };
constraints = { every = 1.0; };
"""


def test_the_only_moving_level_goes_after_the_infall_as_it_did_in_the_record(tmp_path):
    first = run(tmp_path / "first", MERGING)
    again = run(tmp_path / "again", MERGING, sets=[f"grid.replay={first}/boxes.dat"])
    assert table(first, "constraints")[-1, -1] == 0
    assert_same_results(first, again)
