"""The runs of a series share their boxes, their subcycling and their fit in radius."""

import json
from pathlib import Path

import numpy as np
import pytest
from hyperweyl import Error, load
from hyperweyl.program import Program
from hyperweyl.series import run_series
from hyperweyl.study import Study
from made_up import ENERGY, made_up
from pytest import approx

FALLING = """
spacetime = { dimensions = 5; };
black_holes = ( { mu = 1.0; position = [2.0]; momentum = [-0.3]; },
                { mu = 1.0; position = [-2.0]; momentum = [0.3]; } );
grid = { adapt = true; order = 6; nominal_resolution = 12; follow = 3; max_levels = 4;
         boxes = ( { upper = [32.0, 32.0]; }, { upper = [16.0, 16.0]; }, { upper = [8.0, 8.0]; },
                   { upper = [6.0, 4.0]; } ); };
time = { end = 24.0; };
extraction = { radii = [8.0]; };
"""


@pytest.mark.long
def test_a_merger_on_boxes_that_move_converges_at_order_4_or_better(commands):
    Path("falling.cfg").write_text(FALLING)
    output = Path("für \"3\" runs")
    commands["convergence"](["falling.cfg", "--resolutions", "12", "15", "18",
                             "--output", str(output)])
    results = json.loads((output / "convergence.json").read_text())
    assert results["waveform"]["verdict"] == "converges" and results["waveform"]["order"] > 4
    assert min(min(orders) for orders in results["constraints"].values()) > 4
    assert not any("boxes" in note for note in results["notes"])
    for run in map(load, results["directories"][1:]):
        assert run.parameters["grid.replay"] == str(output / "resolution_12" / "boxes.dat")
        assert len(np.unique(run.table("boxes").rows[:, 0])) > 5


def test_a_summary_gives_the_parts_of_its_energy(commands):
    Path("wave.cfg").write_text("spacetime = { dimensions = 5; }; wave = { amplitude = 1e-3; };")
    commands["convergence"](["wave.cfg", "--resolutions", "6", "7"])
    for resolution in (6, 7):
        found = load(f"wave_convergence/resolution_{resolution}").result("energy_infinity")
        parts = found["parts"].values()
        assert sum(np.dot(part["weights"], part["spheres"]) for part in parts) == approx(
            found["value"], rel=1e-12)
        assert [sum(part["weights"]) for part in parts] == approx([1, 1])


def fitted(parent, resolution, weights):
    """On spheres of 20 and 40, the rest is a quarter of the energy, times 1 - 4 / r^2."""
    energy = ENERGY * (1 + (4 / resolution)**4)
    parts = {"quadrupole": {"spheres": [0.75 * energy] * 2, "weights": [0.5, 0.5]},
             "rest": {"spheres": [0.25 * energy * (1 - 4 / r**2) for r in (20, 40)],
                      "weights": weights}}
    value = sum(np.dot(part["spheres"], part["weights"]) for part in parts.values())
    return load(made_up(parent, resolution, 0,
                        energy_infinity={"value": value, "error": 1e-7, "parts": parts}))


def test_the_finest_runs_fit_serves_all_unless_a_summary_is_old(tmp_path):
    runs = [fitted(tmp_path, 16, [0.5, 0.5]), *(fitted(tmp_path, n, [-1 / 3, 4 / 3])
                                                for n in (24, 32))]
    own = [run.result("energy_infinity.value") for run in runs]
    results = Study(runs).results()
    assert (results["order"], results["energy"] / ENERGY) == approx((4, 1))
    assert (results["own_energies"], results["notes"]) == (own, [])

    del runs[1].summary["energy_infinity"]["parts"]
    results = Study(runs).results()
    assert results["energies"] == own and results["order"] < 3
    assert "its own fit in radius" in results["notes"][0]


def moving(parent, resolution, rows, **keys):
    """A step of level 0 takes 0.8 / resolution, and a cell of level 1 is 1 / resolution wide."""
    directory = made_up(parent, resolution, 0, time=80.0)
    np.savetxt(directory / "boxes.dat", rows)
    run = load(directory)
    run.parameters |= {"time.subcycled_levels": 1, "grid.follow": 1,
                       **{f"grid.{key}": value for key, value in keys.items()}}
    return run


def track(time=10.0, upper=5.0):
    return [[0, 1, 2, 0, 6, 2], [time, 1, 1, 0, upper, 2]]


def test_runs_that_adapt_must_share_their_boxes(tmp_path):
    coarse = moving(tmp_path, 16, track(), adapt=True, nominal_resolution=16)
    cut_in_two = [track()[0], [10.03, 1, 1, 0, 3, 2], [10.03, 1, 3, 0, 5, 2]]
    fine = moving(tmp_path, 20, cut_in_two, adapt=True, nominal_resolution=20, replay="boxes.dat")
    assert Study([coarse, fine]).notes() == []
    rounded = moving(tmp_path, 22, track(upper=5.04), adapt=True, replay="boxes.dat")
    assert "by a few cells" in Study([coarse, rounded]).notes()[0]

    for resolution, rows, keys, words in [
            (24, track(upper=5.04), {}, "level 1 differs"),
            (28, track(upper=4.5), {"replay": "other.dat"}, "level 1 differs"),
            (32, track(time=11), {"replay": "other.dat"}, "level 1 differs by t = 10"),
            (36, track()[:1], {"replay": "shorter.dat"}, "level 1 differs by t = 10"),
            (40, [*track(), [10, 2, 2, 0, 3, 1]], {}, "level 2 differs"),
            (44, [], {}, "boxes.dat")]:
        with pytest.raises(Error, match=words):
            Study([coarse, moving(tmp_path, resolution, rows, adapt=True, **keys)])


def test_a_coarse_run_may_widen_a_finer_record_to_nest(tmp_path):
    fine = moving(tmp_path, 32, track(), adapt=True)
    coarse = moving(tmp_path, 24, track(upper=5.125), adapt=True, replay="boxes.dat")
    assert "by a few cells" in Study([coarse, fine]).notes()[0]
    with pytest.raises(Error, match="do not share"):
        Study([moving(tmp_path, 28, track(upper=5.25), adapt=True, replay="other.dat"), fine])
    briefly = [*track(), [20, 1, 0, 0, 6, 2], [20.01, 1, 1, 0, 5, 2]]
    coarsest = moving(tmp_path, 20, briefly, adapt=True, replay="boxes.dat")
    assert "by a few cells" in Study([coarsest, coarse, fine]).notes()[0]


def test_runs_that_follow_on_their_own_get_a_note(tmp_path):
    runs = [moving(tmp_path, 16, track()), moving(tmp_path, 24, track(upper=5.125))]
    assert "placed its own moving boxes" in Study(runs).notes()[0]


def test_another_subcycling_is_refused(tmp_path):
    runs = [moving(tmp_path, resolution, track()) for resolution in (16, 24)]
    runs[1].parameters["time.subcycled_levels"] = 0
    with pytest.raises(Error, match="time.subcycled_levels: 1 and 0"):
        Study(runs)


def test_a_record_that_was_held_back_is_noted(tmp_path):
    runs = [load(made_up(tmp_path, 16, 0, held_back_time=2.5)), load(made_up(tmp_path, 24, 0))]
    assert "At resolution 16" in Study(runs).notes()[0] and "t = 2.5" in Study(runs).notes()[0]


@pytest.mark.usefixtures("commands")
@pytest.mark.parametrize("resolutions, double", [([15, 20], False), ([20, 25], True)])
def test_a_series_has_the_precision_that_its_finest_run_needs(monkeypatch, resolutions, double):
    def finish(_program, _file, settings, _directory):
        raise StopIteration(settings)
    monkeypatch.setattr(Program, "finish", finish)
    file = Path(__file__).parents[2] / "params" / "headon_d6.cfg"
    with pytest.raises(StopIteration) as first_run:
        run_series(Program(None, None, None), file, [], resolutions, Path("series"))
    assert ("grid.precision=double" in first_run.value.args[0]) == double
