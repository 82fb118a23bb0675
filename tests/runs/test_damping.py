"""A run says when the damping of the holes' interiors reaches beyond their horizons."""

from program import hyperweyl, run, summary, table

HOLE = """spacetime = { dimensions = 7; }; black_holes = ( { mu = 1.0; } );
          time = { end = 6.0; }; horizons = { every = 0.5; };"""


def test_the_planned_damping_stays_inside_the_horizon(tmp_path):
    directory = run(tmp_path / "run", HOLE)
    assert len(table(directory, "damping")) > 10 and not table(directory, "damping")[:, 1].any()
    assert summary(directory)["exposure_time"] is None
    assert not any("outside" in note for note in summary(directory)["notes"])


def test_a_lapse_that_collapses_outside_the_horizon_is_noted(tmp_path):
    """The throat of a nearly extremal hole is so long that its first lapse is below 0.05 there."""
    directory = run(tmp_path / "run", """spacetime = { dimensions = 4; }; time = { end = 0.0; };
        black_holes = ( { mu = 2.0; spin = 0.997; } );
        grid = { viscosity = 0.5; resolution = 288; boxes = ( { upper = [0.25, 0.25]; } ); };""")
    found, rows = summary(directory), table(directory, "damping")
    assert found["exposure_time"] == rows[rows[:, 1] > 0][0, 0]
    assert any("outside" in note for note in found["notes"])
    hyperweyl("analyse", directory)
    assert summary(directory) == found
