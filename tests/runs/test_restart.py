"""However a run is broken off, its restart gives the results of an unbroken one."""

import contextlib
import os
import random
import shutil
import signal
import time

import h5py
import numpy as np
import pytest

from interrupted import (EVERY_STEP, Run, assert_readable, assert_same_results, contents,
                         edit_text, ranks_of, wait_for)
from program import ROOT, SMALL, datasets, hyperweyl, summary

SETS = ["output.fields_every=1.0", "checkpoint.every=2.0"]
ENDLESS = "time.end=3000.0"
STORED = ROOT / "tests" / "runs" / "data" / "checkpoint_format_1"


@pytest.fixture(scope="module")
def unbroken(tmp_path_factory):
    run = Run(tmp_path_factory.mktemp("restart") / "unbroken", SMALL, SETS)
    run.go()
    return run


@pytest.fixture
def fresh(tmp_path):
    return Run(tmp_path / "run", SMALL, SETS)


@pytest.fixture
def finished(unbroken, fresh):
    shutil.copytree(unbroken.directory, fresh.directory)
    return fresh


@pytest.fixture
def killed(finished):
    """As if killed just after its last checkpoint."""
    (finished.directory / "summary.json").unlink()
    return finished


def test_legs_on_any_ranks_extend_a_run(unbroken, fresh):
    seconds = 0
    for ranks, end in (None, 0.0), (3, 1.1), (2, 3.2):
        fresh.go("--restart", ranks=ranks, sets=[f"time.end={end}"])
        result = summary(fresh.directory)
        assert result["status"] == "complete" and result["performance"]["ranks"] == (ranks or 1)
        with h5py.File(fresh.checkpoints()[-1]) as file:
            assert seconds < file["wall_seconds"][0] <= result["performance"]["wall_seconds"]
            seconds = file["wall_seconds"][0]
    assert_same_results(fresh.directory, unbroken.directory)
    assert [path.name for path in fresh.checkpoints()] == \
        [path.name for path in unbroken.checkpoints()]
    assert len(fresh.checkpoints()) == 2
    a, b = datasets(fresh.checkpoints()[-1]), datasets(unbroken.checkpoints()[-1])
    assert all(a[name].tobytes() == b[name].tobytes()
               for name in b if name not in ("parameters", "wall_seconds"))


def is_halted_in_a_write(run, victim):
    """The process is halted while we look, so that no write is too quick to be caught."""
    os.kill(victim, signal.SIGSTOP)
    time.sleep(0.002)
    if run.unfinished():
        return True
    os.kill(victim, signal.SIGCONT)
    return False


def kill_once(run, chance, in_write):
    """Returns whether the kill interrupted a write."""
    ranks = 2 if chance.random() < 0.2 else None
    with run.started("--restart", ranks=ranks, sets=[f"checkpoint.every={EVERY_STEP}"]) as process:
        victim = chance.choice(ranks_of(process)) if ranks else process.pid
        time.sleep(chance.uniform(0, 0.15))
        with contextlib.suppress(ProcessLookupError):
            if in_write:
                wait_for(lambda: is_halted_in_a_write(run, victim), process)
            if process.poll() is None:
                os.kill(victim, signal.SIGKILL)
        process.communicate(timeout=120)
    return bool(run.unfinished())


def test_kills_at_any_moment_lose_nothing(unbroken, fresh):
    chance, during_writes = random.Random(4), 0
    for kill in range(24):
        during_writes += kill_once(fresh, chance, in_write=kill % 2)
        assert_readable(fresh.directory)
        if (fresh.directory / "summary.json").exists():
            assert_same_results(fresh.directory, unbroken.directory)
            shutil.rmtree(fresh.directory)
    fresh.go("--restart")
    assert_same_results(fresh.directory, unbroken.directory)
    assert during_writes >= 3 and not fresh.unfinished()


def test_the_summary_vouches_for_every_table(fresh):
    """The run is made to fail at its very end, on one table of the analysis."""
    obstacle = fresh.directory / "news.dat"
    with fresh.started(sets=[ENDLESS]) as process:
        wait_for((fresh.directory / "waves.h5").exists, process)
        obstacle.mkdir()
        process.send_signal(signal.SIGUSR1)
        output, _ = process.communicate(timeout=120)
    assert process.returncode == 1 and str(obstacle) in output
    assert not (fresh.directory / "summary.json").exists()


@pytest.mark.parametrize("name, ranks, target", [
    ("SIGINT", None, "launched"), ("SIGTERM", 2, "last rank"), ("SIGUSR1", 2, "launched")])
def test_a_signal_stops_with_a_checkpoint(fresh, name, ranks, target):
    with fresh.started(ranks=ranks, sets=[ENDLESS, "checkpoint.every=0"]) as process:
        wait_for((fresh.directory / "waves.h5").exists, process)
        os.kill(process.pid if target == "launched" else ranks_of(process)[-1],
                getattr(signal, name))
        output, _ = process.communicate(timeout=120)
    assert process.returncode == 4 and f"stopped by {name}" in output
    result = summary(fresh.directory)
    assert result["status"] == "stopped"
    assert datasets(fresh.checkpoints()[-1])["series/omega"][-1, 0] == result["time"]


def test_a_wall_limit_stops_a_run_that_still_advances(unbroken, fresh):
    times = []
    for _ in range(2):
        stopped = fresh.go("--restart", sets=["checkpoint.wall_limit=0.001"], status=4)
        assert "checkpoint.wall_limit" in stopped.stderr
        times.append(summary(fresh.directory)["time"])
    assert 0 < times[0] < times[1]
    fresh.go("--restart")
    assert_same_results(fresh.directory, unbroken.directory)


def test_nothing_left_to_do_changes_nothing(finished):
    before = contents(finished.directory)
    assert "nothing left to do" in finished.go("--restart").stdout
    assert "nothing left to do" in finished.go("--restart", sets=["time.end=1.0"]).stdout
    assert contents(finished.directory) == before


def test_a_run_that_goes_on_is_not_called_complete(finished):
    with finished.started("--restart", sets=[ENDLESS]) as process:
        wait_for(lambda: "3000" in (finished.directory / "parameters.cfg").read_text(), process)
        process.kill()
    assert not (finished.directory / "summary.json").exists()


def test_a_restart_brings_back_the_analysis_that_it_asks_for(unbroken, finished):
    hyperweyl("analyse", finished.directory, sets=["extraction.cutoff=2"])
    assert summary(finished.directory)["settings"]["cutoff"] == 2
    finished.go("--restart")
    assert_same_results(finished.directory, unbroken.directory)


def test_a_run_that_goes_on_is_not_analysed(fresh):
    with fresh.started(sets=[ENDLESS]) as process:
        wait_for((fresh.directory / "waves.h5").exists, process)
        assert "another run" in hyperweyl("analyse", fresh.directory, status=1).stderr
        assert not (fresh.directory / "summary.json").exists()


def test_a_restart_calls_no_inherited_value_useless(tmp_path):
    run = Run(tmp_path / "run", SMALL, ['gauge.preset="paper"'])
    run.go(sets=["time.end=0.2"])
    assert "no effect" not in run.go("--restart", sets=["time.end=0.4"]).stderr


def flip_a_bit(path, dataset):
    with h5py.File(path) as file:
        offset = file[dataset].id.get_offset() + file[dataset].id.get_storage_size() - 8
    data = bytearray(path.read_bytes())
    data[offset] ^= 1
    path.write_bytes(data)


@pytest.mark.parametrize("part, ranks", [
    ("levels/2", 2), ("series/omega", 2), ("parameters", None), ("the end", None)])
def test_a_damaged_checkpoint_is_named_and_passed_over(unbroken, killed, part, ranks):
    older, newest = killed.checkpoints()
    if part == "the end":
        os.truncate(newest, newest.stat().st_size // 2)
    else:
        flip_a_bit(newest, part)
    damaged = newest.read_bytes()
    result = killed.go("--restart", ranks=ranks)
    assert newest.with_suffix(".h5.damaged").read_bytes() == damaged
    assert result.stderr.count(f"{newest} is damaged") == 1
    assert f"Continuing from {older}" in result.stdout
    assert_same_results(killed.directory, unbroken.directory)


def test_results_without_a_good_checkpoint_are_kept(finished):
    def is_refused():
        before = contents(finished.directory)
        result = finished.go("--restart", sets=["time.end=4.0"], status=2)
        return "no good checkpoint" in result.stderr and contents(finished.directory) == before

    for path in finished.checkpoints():
        flip_a_bit(path, "levels/0")
    assert is_refused()
    shutil.rmtree(finished.directory / "checkpoints")
    assert is_refused()
    assert "nothing left to do" in finished.go("--restart").stdout


@pytest.mark.parametrize("text, sets, key", [
    (SMALL, ["grid.resolution=12"], "grid.resolution was 10.0 and is now 12.0"),
    (SMALL, ["gauge.slicing=1.234"], "gauge.slicing"),
    (SMALL, ['gauge.preset="paper"'], "gauge.preset"),
    (SMALL.replace("[1.0]", "[5.0]").replace("[-1.0]", "[-5.0]"), [], "black_holes[0].position"),
    (SMALL.replace("radii = [3.0, 6.0];", ""), [], "extraction.radii")],
    ids=["changed", "newly given", "preset", "off the grid", "left out"])
def test_another_run_is_refused_by_its_key(killed, text, sets, key):
    before = contents(killed.directory)
    killed.file.write_text(text)
    assert key in killed.go("--restart", sets=sets, status=2).stderr.split("cannot change")[1]
    assert contents(killed.directory) == before


def test_planned_values_are_taken_from_the_checkpoint(fresh, tmp_path):
    """The checkpoint is made to look like one of a release that planned these values."""
    planned = {"gauge.slicing": 1.875, "time.courant": 0.3125}
    sets = [f"{key}={value}" for key, value in planned.items()]
    whole = Run(tmp_path / "whole", SMALL, [*SETS, *sets, "time.end=0.5"])
    whole.go()
    fresh.go(sets=[*sets, "time.end=0.2"])
    for key in planned:
        edit_text(fresh.checkpoints()[-1], "given_keys", lambda text: text.replace(key + "\n", ""))
    fresh.go("--restart", sets=["time.end=0.5"])
    assert_same_results(fresh.directory, whole.directory)


def test_a_run_continues_from_its_own_parameters(unbroken, killed):
    killed.checkpoints()[-1].unlink()
    hyperweyl(killed.directory / "parameters.cfg", "--output", killed.directory, "--restart")
    assert_same_results(killed.directory, unbroken.directory)


def test_other_releases_checkpoints_are_never_misread(killed):
    newest = killed.checkpoints()[-1]
    edit_text(newest, "series_names", lambda text: text.replace("constraints\n", "future\n"))
    assert "unknown series future" in killed.go("--restart", status=2).stderr
    edit_text(newest, "series_names", lambda text: text.replace("future\n", ""))
    assert "which start now: constraints" in killed.go("--restart").stderr
    with h5py.File(newest, "r+") as file:
        file.attrs["format_version"] = 1000
    assert "newer format" in killed.go("--restart", sets=["time.end=4.0"], status=2).stderr


def test_a_stored_checkpoint_of_format_1_continues_as_in_the_release_that_wrote_it(tmp_path):
    """Never write this checkpoint anew: it stands for those that users have."""
    directory = tmp_path / "run"
    shutil.copytree(STORED, directory)
    result = hyperweyl(directory / "stored.cfg", "--output", directory, "--restart",
                       sets=["time.end=0.8"])
    assert "at t = 0.48" in result.stdout
    omega = datasets(directory / "waves.h5")["omega/22"][:, 0]
    expected = np.loadtxt(STORED / "unbroken_omega_22.txt")
    np.testing.assert_allclose(omega, expected, rtol=0, atol=1e-9 * abs(expected).max())


def test_a_stored_checkpoint_with_moving_boxes_continues_as_in_the_release_that_wrote_it(tmp_path):
    """Nor this one."""
    stored, directory = STORED.with_name("checkpoint_moving_boxes"), tmp_path / "run"
    shutil.copytree(stored, directory)
    result = hyperweyl(directory / "stored.cfg", "--output", directory, "--restart",
                       sets=["time.end=4"])
    assert "at t = 2" in result.stdout
    np.testing.assert_array_equal(np.loadtxt(directory / "boxes.dat"),
                                  np.loadtxt(stored / "unbroken_boxes.txt"))
    np.testing.assert_allclose(np.loadtxt(directory / "punctures.dat")[-1],
                               np.loadtxt(stored / "unbroken_punctures.txt"), rtol=1e-9)
