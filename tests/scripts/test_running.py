"""Series and sweeps of tiny real runs."""

import json
import os
import re
import shlex
import signal
from pathlib import Path

import numpy as np
import pytest
from hyperweyl import Error, load
from hyperweyl.commands.sweep import cases, parse
from hyperweyl.points import Point, make_points
from program import SMALL

FILE = "it's $a \"file\".cfg"
SHORT = ["--set", "time.end=0.4", "--set", "horizons.every=0"]
SERIES = [FILE, "--resolutions", "10", "12.5", "--output", "o 'u' \"t\"", *SHORT]
COARSE, FINE = (Path(SERIES[5]) / f"resolution_{r}" for r in (10, 12.5))


@pytest.fixture(autouse=True)
def parameter_file(tmp_path):
    (tmp_path / FILE).write_text(SMALL)


def refusal(command, *words):
    with pytest.raises(Error) as caught:
        command(list(words))
    return caught.value.status, str(caught.value)


def launcher(text):
    path = Path("my launcher").resolve()
    path.write_text(f"#!/bin/sh\n{text}\n")
    path.chmod(0o755)
    return shlex.quote(str(path))


def test_a_series_is_resumed_reused_and_guarded(commands, capfd):
    convergence = commands["convergence"]
    assert refusal(convergence, *SERIES, "--set", "checkpoint.wall_limit=0.001")[0] == 4
    assert load(COARSE).status == "stopped" and not FINE.exists()

    convergence(SERIES)
    assert "Continuing from" in capfd.readouterr().out
    assert load(FINE).parameters["output.directory"] == str(FINE)
    assert json.loads((FINE.parent / "convergence.json").read_text())["resolutions"] == [10, 12.5]

    def stamps():
        return [(run / "waves.h5").stat().st_mtime_ns for run in (COARSE, FINE)]
    before = stamps()
    convergence(SERIES)
    assert refusal(convergence, *SERIES, "--set", "grid.dissipation=0.5")[0] == 2
    assert "grid.dissipation" in capfd.readouterr().err
    assert stamps() == before


def test_a_later_wall_limit_reaches_the_finer_runs(commands):
    words = launcher('case "$*" in *resolution_12.5*) exit 4;; esac; exec "$@"')
    assert refusal(commands["convergence"], *SERIES, "--launcher", words)[0] == 4
    commands["convergence"]([*SERIES, "--set", "checkpoint.wall_limit=500"])
    assert [load(run).parameters["checkpoint.wall_limit"] for run in (COARSE, FINE)] == [0, 500]


def test_finer_runs_keep_the_coarsests_plan(commands):
    Path("planned.cfg").write_text("spacetime = { dimensions = 5; }; time = { end = 0; };"
                                   "black_holes = ( { mu = 1; } ); horizons = { every = 0; };")
    commands["sweep"](["planned.cfg", "--vary", "grid.resolution", "6", "64"])
    commands["convergence"](["planned.cfg", "--resolutions", "64", "6"])

    def plan(directory):
        return [load(directory).parameters[key] for key in ("grid.boxes", "time.subcycled_levels")]
    assert plan("planned_sweep/grid.resolution=6") != plan("planned_sweep/grid.resolution=64")
    assert plan("planned_sweep/grid.resolution=6") == plan("planned_convergence/resolution_64")


def test_the_plan_adds_no_warning(commands, capfd):
    commands["convergence"]([*SERIES, "--set", "gauge.preset=Paper", "--set", "GRID.Order=4",
                             "--set", "Black_Holes[0].mu=1.0"])
    assert not re.search("twice|no effect", capfd.readouterr().err)


def test_the_launcher_gets_its_options_and_the_ranks(commands):
    words = launcher('printf "%s\\n" "$OMPI_ALLOW_RUN_AS_ROOT" "$@" > got; exit 7') + " -J 'a b'"
    status, message = refusal(commands["convergence"], *SERIES, "--launcher", words, "--ranks", "3")
    assert status == 1 and "status 7" in message
    root, *got = Path("got").read_text().splitlines()
    assert got[:7] == ["-J", "a b", "-n", "3", os.environ["HYPERWEYL"], "run", FILE]
    assert root == "1" * (os.geteuid() == 0)


def test_a_new_summary_prevails_over_the_launchers_status(commands):
    def through(text, *words):
        return [*SERIES, "--launcher", launcher(text), *words]
    convergence, limit = commands["convergence"], ("--set", "checkpoint.wall_limit=0.001")
    assert refusal(convergence, *through('"$@"; exit 0', *limit))[0] == 4
    assert "no finished run" in refusal(convergence, *through("exit 0"))[1]
    assert "status 9" in refusal(convergence, *through("exit 9"))[1]
    convergence(through('"$@"; exit 9'))
    assert load(FINE).status == "complete"


def test_a_cluster_run_is_not_refused_for_this_machines_memory(commands):
    huge = [FILE, "--resolutions", "1e5", "1.1e5"]
    assert "GB of memory" in refusal(commands["convergence"], *huge)[1]
    assert "status 7" in refusal(commands["convergence"], *huge, "--ranks", "4", "--launcher",
                                 launcher("exit 7"))[1]


def test_a_signal_reaches_the_run_and_ends_the_series(commands):
    words = launcher("trap 'touch told; exit 0' USR1; kill -USR1 $PPID\n"
                     "for i in $(seq 100); do sleep 0.05; done")
    assert refusal(commands["convergence"], *SERIES, "--launcher", words)[0] == 4
    assert Path("told").exists() and signal.getsignal(signal.SIGUSR1) == signal.SIG_DFL


@pytest.mark.parametrize("command, words, message", [
    ("convergence", [FILE], "needs --resolutions"),
    ("convergence", [FILE, "--resolutions", "10", "10.0"], "all different"),
    ("convergence", ["absent.cfg", "--resolutions", "10", "20"], "absent.cfg"),
    ("convergence", [".", ".", "--resolutions", "10", "20"], "not with directories"),
    ("convergence", [*SERIES, "--launcher", "./absent"], "not a program"),
    ("convergence", [*SERIES, "--program", "./absent"], "not a program"),
    ("sweep", [FILE, "--vary", "spacetime.dimensions", "5", "3"], "dimensions"),
    ("reproduce", ["best", "worst"], "no part worst"),
    ("reproduce", ["--set", "spacetime.dimensions=3"], "dimensions"),
    ("sweep", [FILE, FILE, "--vary", "grid.order", "4"], "2 files"),
    ("sweep", [FILE, "--vary", "x0", "1", "2"], "no formula uses it"),
    ("sweep", [FILE, "--vary", "a.b", "1", "2", "--vary", "c.d", "1"], "equally many"),
    ("sweep", [FILE, "--vary", "time.end", "1", "--vary", "Time.End", "2"], "given twice"),
    ("sweep", [FILE, "--vary", "x", "1", "0", "--set", "time.end={1/x}"], "division by zero"),
    ("sweep", [FILE, "--vary", "x", "1", "--set", "time.end={abs(x)}"], "a formula may hold")])
def test_bad_input_is_refused_before_anything_runs(commands, command, words, message):
    status, text = refusal(commands[command], *words)
    assert status == 2 and message in text
    assert os.listdir() == [FILE]


def test_formulae_are_filled_and_groups_left_alone():
    settings = ["black_holes[1]={ mu = {2 * q / (1 + q)}; position = [{-q**2}]; }"]
    _, point = make_points([["q", "1", "3"], ["grid.order", "4", "6"]], settings)
    assert point.settings(settings) == ["black_holes[1]={ mu = 1.5; position = [-9.0]; }",
                                        "grid.order=6"]
    assert "/" not in Point({"a.b": "../c"}).folder


def test_any_negative_number_is_a_value():
    values = ["-3", "-2e0", "-.5", "-1.5E-3", "-4.", "-0x10"]
    options = parse([FILE, "--vary", "Black_Holes[1].Position", *values, "--ranks", "2"])
    assert options.ranks == 2
    assert [point.settings([]) for _, point in cases(options)] == [
        [f"black_holes[1].position={value}"] for value in values]


def test_variables_keep_their_letter_case():
    point, = make_points([["D", "6"], ["d", "2"]], ["{D - d}"])
    assert point.fill("{D - d}") == "4.0"


def test_a_sweep_goes_on_past_a_failed_run(commands):
    status, message = refusal(
        commands["sweep"], FILE, "--output", "out", "--vary", "x0", "1.1", "0.3", "--vary",
        "time.courant", "3", "0.4", "--vary", "time.end", "100", "0.4",
        "--set", "black_holes[0].position={x0}", "--set", "black_holes[1].position={-x0}")
    assert status == 3 and "x0=1.1 failed" in message
    run = load("out/x0=0.3")
    assert run.tracks()[1][0, :, 0].tolist() == [0.3, -0.3]
    table = np.loadtxt("out/sweep.dat")
    assert table[:, 0].tolist() == [1.1, 0.3] and np.isnan(table[0, 1:]).all()
    assert table[1, -1] == run.summary["horizon"]["mass"]
    points = json.loads(Path("out/sweep.json").read_text())["points"]
    assert [point["status"] for point in points] == ["failed", "complete"]


def test_a_sweeps_table_shows_which_rows_had_warnings(commands, capfd):
    Path("pair.cfg").write_text("spacetime = { dimensions = 5; }; time = { end = 0; };"
                                "black_holes = ( { mu = 1; position = 2; }, "
                                "{ mu = 1; position = -2; } );")
    commands["sweep"](["pair.cfg", "--vary", "grid.resolution", "10", "16"])
    screen = capfd.readouterr().out
    assert re.search(r"status +warnings +notes\n +10 +complete +1 +1\n +16 +complete +- +1", screen)
    assert "grid.resolution=10: warning: grid.resolution: too few cells" in screen
    points = json.loads(Path("pair_sweep/sweep.json").read_text())["points"]
    assert [len(point["warnings"]) for point in points] == [1, 0]


def test_a_sweep_of_series_on_two_ranks(commands):
    commands["sweep"]([FILE, "--output", "out", "--vary", "n", "10", "--resolutions", "{n}",
                       "{1.25 * n}", "--ranks", "2", "--launcher",
                       "mpirun --oversubscribe --bind-to none", *SHORT])
    assert load("out/n=10/resolution_12.5").result("performance.ranks") == 2
    assert json.loads(Path("out/sweep.json").read_text())["points"][0]["verdict"] == "no_energy"
