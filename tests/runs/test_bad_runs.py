"""Runs that cannot be made are refused, doubtful ones are flagged, and failed ones say where."""

import re

import numpy as np
import pytest

from program import ROOT, SMALL, datasets, hyperweyl, summary, table

PAIR = """spacetime = { dimensions = 6; };
black_holes = ( { mu = 1.0; position = [4.0]; },
                { mu = 1.0; position = [-4.0]; } );
"""
LONE = "spacetime = { dimensions = 4; };\nblack_holes = ( { mu = 1.0; spin = 0.5; } );\n"


def check(tmp_path, text, sets=(), status=0):
    (tmp_path / "run.cfg").write_text(text)
    return hyperweyl("check", "run.cfg", sets=sets, status=status, cwd=tmp_path).stderr


def boxes(*corners):
    return "grid = { boxes = (" + ", ".join(f"{{ upper = {c}; }}" for c in corners) + "); };"


@pytest.mark.parametrize("text, sets, message", [
    (PAIR + "extraction = { radii = [4.5]; };", [], "run.cfg:4: .*extraction.radii.*cut a horizon"),
    (PAIR + boxes([20, 20], [8, 4]) + "extraction = { radii = [30]; };", [],
     "run.cfg:4: .*extraction.radii.*outside the grid"),
    (PAIR + boxes([8, 8], [8, 4]), [], r"run.cfg:4: .*grid.boxes\[1\].*do not nest"),
    (PAIR + boxes([20, 20], [3, 3]), [], r"run.cfg:2: .*black_holes\[0\].*outside the finest"),
    (PAIR + boxes([20, 20], [8, 4], [3, 3]), ["black_holes[1].mu=7.9", "black_holes[0].position=0"],
     r"black_holes\[1\].*outside the finest.*grid.boxes\[2\]"),
    (PAIR + boxes([20, 20], [8, 4]), ["grid.infall_levels=2"], "infall_levels.*none of the 2"),
    (PAIR + boxes([20, 20, 20]), [], r"run.cfg:4: .*grid.boxes\[0\].*needs 2 numbers"),
    (PAIR + boxes([20, -1]), [], r"run.cfg:4: .*grid.boxes\[0\].*above lower"),
    (PAIR + "extraction = { radii = [30, 30]; };", [], "run.cfg:4: .*twice"),
    (PAIR + 'output = { fields_every = 1; fields = ["g_yy"]; };', [], "run.cfg:4: .*g_yy.*g_zz"),
    (PAIR, ["grid.resolution=12000"], "GB of memory"),
    (PAIR, ["grid.resolution=1e300"], "grid.resolution.*memory"),
    (PAIR, ["grid.resolution=1e-300"], "grid.resolution"),
    (PAIR, ["black_holes[1].mu=0.01", "grid.resolution=14"],
     "grid.resolution: too low.*smallest hole.*about 101"),
    (PAIR, ["time.end=1e300"], "time.end.*steps"),
    (PAIR, ["spacetime.grid_dimensions=4"], "spacetime.grid_dimensions"),
    (PAIR, ["spacetime.grid_dimensions=1"], "run.cfg:2: .*off the symmetry axis"),
    (PAIR, ["spacetime.grid_dimensions=2", "black_holes[1].position=[0,1.0]"], "off the symmetry"),
    (PAIR, ["black_holes[1].position=[0.0,0.0,1.0]"], "only the x-y plane"),
    (PAIR, ["black_holes[1].position=[4.0]"], r"also the position of black_holes\[0\]"),
    (PAIR, ["black_holes[1].mu=0.5", "spacetime.reflect_x=true"], "reflect_x.*masses"),
    (PAIR, ["black_holes[1].mu=1e-300"], "choose units"),
    (PAIR, ["black_holes[1].spin=0.5"], "spin.*lone hole in D = 4"),
    (PAIR, ["spacetime.dimensions=4", "black_holes[1].a=-0.5"], r"\.a: .*past the limit.*mu / 2"),
    (PAIR, ["spacetime.dimensions=5", "black_holes[1].a=1"], r"\.a: .*past the limit"),
    (PAIR, ["black_holes[1].a=0.5", "black_holes[0].momentum=[0.1]"], "two kinds of data"),
    (PAIR, ["black_holes[1].a=0.5", "spacetime.grid_dimensions=2"], r"\.a: .*grid_dimensions = 3"),
    (LONE, ["black_holes[0].a=0.1"], "spin.*no a"),
    (PAIR, ["spacetime.rotation=true"], r"rotation.*SO\(2\)"),
    (PAIR, ["wave.amplitude=1e-3"], "wave.amplitude.*flat space"),
    (LONE, ["spacetime.rotation=false"], r"run.cfg:2: .*spin.*SO\(2\)"),
])
def test_is_refused(tmp_path, text, sets, message):
    assert re.search(message, check(tmp_path, text, sets, status=2))


@pytest.mark.parametrize("more, message", [
    ("time = { courant = 0.5; };", "time.courant.*unstable"),
    ("gauge = { shift_damping = 9; }; time = { subcycled_levels = 5; };", "shift_damping.*unstab"),
    ("grid = { resolution = 8; };", "grid.resolution.*too few cells"),
    ("grid = { resolution = 12; };", "too few cells.*planned resolution is 20; use at least 16"),
    ("grid = { resolution = 7.5; };", "too few cells.*use at least 16"),
    ("extraction = { points = 6; };", "extraction.points.*use at least 8"),
    ("extraction = { centre = [1.0]; };", r"extraction.centre.*centre of mass.*\[0, 0, 0\]"),
    ('gauge = { preset = "paper"; };', "gauge.preset.*noisy.*at least 48"),
    ("gauge = { slicing = 1; };", "gauge.slicing.*NaN"),
    ("extraction = { radii = [7, 8]; };", "extraction.radii.*near zone.*from 16 on"),
    (boxes([160, 160], [24, 24], [16, 14], [12, 8], [8, 4], [6, 2])
     + "extraction = { radii = [30]; };", "cells per wavelength"),
    ("grid = { infall_levels = 1; };", "infall_levels.*merged hole too few cells"),
    ("time = { end = 100; };", "time.end.*before the wave"),
    ("time = { end = 1000; };", "time.end.*echo"),
    ("wave = { width = 2; };", "wave.width.*no effect"),
    ("gauge = { slow_start = 0; slow_start_time = 5; };", "slow_start_time.*no effect"),
    ('output = { fields = ["W"]; };', "output.fields.*no effect"),
    ("time = { subcycled_levels = 20; };", "subcycled_levels.*no effect"),
])
def test_is_flagged(tmp_path, more, message):
    assert re.search("run.cfg:4: warning: .*" + message, check(tmp_path, PAIR + more))


@pytest.mark.parametrize("sets", [
    ["grid.resolution=16"], ["extraction.points=8"], ["extraction.centre=[0, 0, 0]"],
    ["gauge.preset=paper", "grid.resolution=60"],
    ["black_holes[1].mu=0.01", "grid.resolution=101"]])
def test_the_advice_of_a_warning_ends_it(tmp_path, sets):
    assert check(tmp_path, PAIR, sets) == ""


def test_a_hole_of_twice_the_size_may_lie_on_the_next_level(tmp_path):
    text = PAIR + boxes([20, 20], [8, 4], [3, 3]) + "time = { end = 0; };"
    sets = ["black_holes[1].mu=8", "black_holes[0].position=0"]
    assert "error" not in check(tmp_path, text, sets)


def test_order_four_in_ten_dimensions_is_flagged(tmp_path):
    assert "use 6" in check(tmp_path, PAIR, ["spacetime.dimensions=10", "grid.order=4"])
    assert check(tmp_path, PAIR, ["grid.order=4"]) == ""


@pytest.mark.parametrize("dimensions, sets", [(11, ["grid.axis_viscosity=0"]), (14, [])])
def test_a_merger_in_too_many_dimensions_is_flagged(tmp_path, dimensions, sets):
    for more in 0, 1:
        said = check(tmp_path, PAIR, [*sets, f"spacetime.dimensions={dimensions + more}",
                                      "black_holes[0].position=1", "black_holes[1].position=-1"])
        assert ("likely to fail" in said) == bool(more)


@pytest.mark.parametrize("dimensions", range(4, 11))
@pytest.mark.parametrize("mu, scale", [(1, 1), (0.25, 1), (0.6, 1e3), (1, 1e-3)])
def test_a_plan_raises_no_warning_in_any_units(tmp_path, dimensions, mu, scale):
    unit = scale ** (dimensions - 3)
    text = f"""spacetime = {{ dimensions = {dimensions}; }};
        black_holes = ( {{ mu = {unit}; position = [{2 * scale}]; }},
                        {{ mu = {mu * unit}; position = [{-2 * scale}]; }} );"""
    assert check(tmp_path, text) == ""


@pytest.mark.parametrize("file", sorted(ROOT.glob("params/*/*.cfg")), ids=lambda file: file.name)
def test_a_shipped_file_raises_no_warning(file):
    assert hyperweyl("check", file, "--ranks", 2).stderr == ""


def test_the_released_paths_of_the_parameter_files_lead_into_the_folders():
    links = sorted(ROOT.glob("params/*.cfg"))
    assert len(links) == 35 and all(link.resolve().parents[1].name == "params" and link.is_file()
                                    and link.resolve().name == link.name for link in links)


def test_check_states_the_cluster_and_heeds_it():
    def model(*flags):
        text = hyperweyl("check", ROOT / "params" / "headon_d6.cfg", "--ranks", 2, *flags).stdout
        return text, int(re.search(r"Parallel efficiency: (\d+)%", text)[1])

    apart = ["--ranks-per-node", 1, "--latency", 3, "--bandwidth", 20, "--speed", 2]
    text, efficiency = model(*apart)
    assert "1 rank a node, latency 3 us, bandwidth 20 GB/s, 2 M point-steps/s" in text
    for worse in ["--latency", 100], ["--bandwidth", 0.1], ["--speed", 50]:
        assert model(*apart, *worse)[1] < efficiency - 10
    assert model("--latency", 100, "--bandwidth", 0.1)[1] == model()[1]  # on one node
    text, efficiency = model("--ranks", 16)
    ranks, threads, best = map(int, re.search(r"--ranks (\d+) --threads (\d+), with (\d+)%",
                                              text).groups())
    assert ranks * threads == 16 and best > efficiency
    assert model("--ranks", ranks, "--threads", threads)[1] == best


def test_bad_input_is_reported_once_and_before_any_work(tmp_path):
    (tmp_path / "run.cfg").write_text(PAIR + "grid = { resolutoin = 16; };")
    result = hyperweyl("run.cfg", ranks=3, status=2, cwd=tmp_path)
    assert len(re.findall("run.cfg:4: error: grid.resolutoin.*resolution", result.stderr)) == 1
    assert [path.name for path in tmp_path.iterdir()] == ["run.cfg"]


@pytest.mark.parametrize("arguments, message", [
    ([], "no parameter file"), (["run", "a.cfg", "--outptu", "x"], "unknown option --outptu"),
    (["run", "a.cfg", "--set"], "needs a value"), (["chekc", "a.cfg"], "the commands are"),
    (["check", "a.cfg", "--ranks", "0"], "--ranks takes"),
    (["check", "a.cfg", "--ranks", "2", "--latency", "2e-6"], "a number of microseconds"),
    (["check", "a.cfg", "--ranks", "2", "--bandwidth", "nan"], "a number of GB/s"),
    (["check", "a.cfg", "--speed", "1"], "need --ranks"), (["check", "absent.cfg"], "absent.cfg")])
def test_a_bad_command_line_is_explained(arguments, message):
    assert message in hyperweyl(*arguments, status=2).stderr


def test_a_nan_stops_all_ranks_and_keeps_the_output(tmp_path):
    (tmp_path / "run.cfg").write_text(SMALL)
    messages = []
    for ranks in (1, 3):
        result = hyperweyl("run.cfg", "--output", ranks, sets=["time.courant=0.7"], ranks=ranks,
                           status=3, cwd=tmp_path)
        messages.append(re.findall(
            r"variable \w+ is NaN.* time t = \S+ on level \d, at position x = \S+ z = \S+",
            result.stderr))
        directory = tmp_path / str(ranks)
        assert summary(directory)["status"] == "failed"
        waves = datasets(directory / "waves.h5")
        assert len(waves["time"]) == len(table(directory, "energy")) > 1
        assert np.isfinite(waves["omega/22"]).all()
    assert len(messages[0]) == 1 and messages[0] == messages[1]


def test_progress_comes_in_plain_lines_without_a_terminal(tmp_path):
    (tmp_path / "run.cfg").write_text(SMALL)
    output = hyperweyl("run.cfg", ranks=2, cwd=tmp_path).stdout
    assert re.search(r"^t = +3.20 of 3.2 +100% .* point-steps/s .* left$", output, re.MULTILINE)
    assert "\033" not in output
