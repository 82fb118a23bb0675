"""Results are never lost by accident, and a failure to write is said plainly."""

import os
import resource
import shutil
import subprocess

import numpy as np
import pytest

from interrupted import (EVERY_STEP, Run, assert_readable, assert_same_results, contents,
                         wait_for)
from program import ENVIRONMENT, SMALL, command, datasets, hyperweyl, summary

SHORT = ["time.end=0.6", "output.fields_every=0.3"]


@pytest.fixture(scope="module")
def unbroken(tmp_path_factory):
    run = Run(tmp_path_factory.mktemp("directory") / "unbroken", SMALL, SHORT)
    run.go()
    return run


def test_a_new_run_overwrites_only_if_told_and_only_its_own(tmp_path):
    # Long enough for the analysis to write all its tables.
    run = Run(tmp_path / "run", SMALL, ["output.fields_every=8.0", "time.end=16.0"])
    run.go()
    for name in contents(run.directory):
        (run.directory / name).write_text("old")
    mine = ["notes.dat", "fields/step_1.h5", "checkpoints/step_0000000001.h5.kept"]
    for name in mine:
        (run.directory / name).write_text("mine")
    before = contents(run.directory)
    assert "--overwrite" in run.go(status=2).stderr
    assert contents(run.directory) == before

    run.go("--overwrite", sets=["time.end=0", "output.fields_every=0", "extraction.radii=[]",
                                "constraints.every=0", "horizons.every=0"])
    after = contents(run.directory)
    assert [name for name in after if after[name] == b"old"] == [".lock"]
    assert all(after[name] == b"mine" for name in mine)


def test_any_path_will_do(unbroken, tmp_path):
    directory = tmp_path / "a b: \"c\" & 'é' <%s>" / ("long" * 50) / ("path" * 50)
    hyperweyl(unbroken.file, "--output", directory, sets=SHORT, ranks=2)
    assert_same_results(directory, unbroken.directory)


def test_bad_input_creates_nothing(tmp_path):
    run = Run(tmp_path / "run", SMALL)
    run.go("--restart", sets=["extraction.radii=[100.0]"], status=2)
    assert not run.directory.exists()


def test_two_runs_cannot_share_a_directory(tmp_path):
    run = Run(tmp_path / "run", SMALL, ["time.end=3000.0", "checkpoint.every=0"])
    waves = run.directory / "waves.h5"
    with run.started() as process:
        wait_for(waves.exists, process)
        for flag in "--restart", "--overwrite":
            assert f"another run is using {run.directory}" in run.go(flag, status=1).stderr
        # The first goes on, and its waves can be read as they grow.
        wait_for(lambda: len(datasets(waves)["time"]) > 1, process)
        assert process.poll() is None


def test_a_restart_does_not_replace_another_killed_run(unbroken, tmp_path):
    run = Run(tmp_path / "run", SMALL, SHORT)
    shutil.copytree(unbroken.directory, run.directory,
                    ignore=shutil.ignore_patterns("checkpoints", "summary.json"))
    assert "grid.order" in run.go("--restart", sets=["grid.order=4"], status=2).stderr
    hyperweyl("analyse", run.directory)
    run.go("--restart")
    assert_same_results(run.directory, unbroken.directory)


@pytest.mark.parametrize("obstacle", ["", "checkpoints"])
def test_an_unwritable_place_is_named(tmp_path, obstacle):
    run = Run(tmp_path / "run", SMALL, SHORT)
    (run.directory / obstacle).parent.mkdir(exist_ok=True)
    (run.directory / obstacle).write_text("a file")
    assert f"cannot create {run.directory / obstacle}:" in run.go(ranks=2, status=1).stderr


def test_a_limit_on_file_size_is_named(tmp_path):
    def limit():
        resource.setrlimit(resource.RLIMIT_FSIZE, (150_000, 150_000))

    run = Run(tmp_path / "run", SMALL)
    # Open MPI's helper process, and its files, would meet the limit first.
    result = subprocess.run(command(*run.arguments([])), preexec_fn=limit, text=True,
                            env={**ENVIRONMENT, "OMPI_MCA_ess_singleton_isolated": "1"},
                            capture_output=True, timeout=120)
    assert result.returncode == 1 and f"cannot write {run.directory}/checkpoints/" in result.stderr
    assert len(datasets(run.directory / "waves.h5")["time"]) > 1 and not run.unfinished()


@pytest.fixture
def small_disk(tmp_path):
    """A directory on a file system of its own, and a function that sets the size in kB."""
    disk = tmp_path / "disk"
    disk.mkdir()

    def mount(size, options="remount,"):
        words = ["mount", "-t", "tmpfs", "-o", f"{options}size={size}k", "tmpfs", disk]
        return subprocess.run(words, capture_output=True).returncode == 0

    if os.geteuid() != 0 or not shutil.which("mount") or not mount(4096, ""):
        pytest.skip("cannot mount a tmpfs")
    yield disk, mount
    subprocess.run(["umount", disk], check=True)


def test_a_full_disk_is_named_and_loses_nothing(unbroken, small_disk):
    disk, resize = small_disk
    run = Run(disk / "run", SMALL, [*SHORT, f"checkpoint.every={EVERY_STEP}"])
    for size, ranks in (48, 2), (300, None), (480, 2), (700, 2):
        assert resize(size)
        message = run.go("--restart", ranks=ranks, status=1).stderr
        assert f"cannot write {run.directory}/" in message and "No space left" in message
        assert_readable(run.directory)
        assert not run.unfinished() and not (run.directory / "summary.json").exists()
    assert resize(4096)
    assert "Continuing from" in run.go("--restart").stdout
    assert_same_results(run.directory, unbroken.directory)


def test_a_failed_evolution_keeps_its_output_but_no_broken_checkpoint(tmp_path):
    run = Run(tmp_path / "run", SMALL,
              ["time.courant=1.2", "time.end=100.0", f"checkpoint.every={EVERY_STEP}"])
    run.go(ranks=2, status=3)
    result = summary(run.directory)
    assert result["status"] == "failed" and 0 < result["time"] < 100
    assert len(datasets(run.directory / "waves.h5")["time"]) > 1
    assert all(np.isfinite(values).all() for values in datasets(run.checkpoints()[-1]).values())


def test_an_index_is_removed_before_the_files_that_it_names(unbroken, tmp_path):
    """An obstacle stops the removal half way, as a kill might."""
    run = Run(tmp_path / "run", SMALL, SHORT)
    shutil.copytree(unbroken.directory, run.directory)
    (run.directory / "fields" / "step_0000000099.h5" / "obstacle").mkdir(parents=True)
    run.go("--overwrite", status=1)
    assert not (run.directory / "fields.xmf").exists()
    assert not (run.directory / "horizons.pvd").exists()
