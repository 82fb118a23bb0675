"""A file system that lacks calls, or fails them, costs no data and leaves no rank waiting."""

import errno
import os
import shutil
import sys

import pytest

from interrupted import Run, assert_same_results, contents
from program import command, datasets

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="preloads Linux's system calls")

ENOTSUPP = 524  # the kernel's own number, which some file systems let out

# These holes are so close that the finest level is dropped at once.
TEXT = """
spacetime = { dimensions = 5; };
black_holes = ( { mu = 1.0; position = [0.05]; }, { mu = 0.25; position = [-0.05]; } );
grid = { resolution = 20; infall_levels = 1;
         boxes = ( { upper = [6.4, 6.4]; }, { upper = [3.2, 3.2]; }, { upper = [1.6, 1.6]; } ); };
time = { end = 0.4; };
extraction = { radii = [4.0]; points = 8; };
output = { fields_every = 0.2; fields = ["W"]; };
checkpoint = { every = 0.2; };
"""


@pytest.fixture(scope="module")
def unbroken(tmp_path_factory):
    run = Run(tmp_path_factory.mktemp("faults") / "unbroken", TEXT)
    run.go()
    assert "infall_steps" in datasets(run.checkpoints()[-1])
    return run


@pytest.fixture
def fresh(tmp_path):
    return Run(tmp_path / "run", TEXT)


@pytest.fixture
def killed(unbroken, fresh):
    shutil.copytree(unbroken.directory, fresh.directory,
                    ignore=shutil.ignore_patterns("summary.json"))
    return fresh


def restart(run, **options):
    return command(*run.arguments(["--restart"]), **options)


@pytest.mark.parametrize("reason, ranks", [
    (errno.ENOLCK, 2), (ENOTSUPP, None), (errno.ENOSYS, None), (errno.EOPNOTSUPP, None)])
def test_everything_works_without_locks(faulty, unbroken, fresh, reason, ranks):
    fault = {"calls": "flock fcntl", "errno": reason, "path": fresh.directory}
    status, output = faulty(restart(fresh, ranks=ranks, sets=["time.end=0.2"]), **fault)
    assert status == 0 and "has no locks" in output, output
    status, output = faulty(restart(fresh, ranks=ranks), **fault)
    assert status == 0 and "Continuing from" in output and "damaged" not in output, output
    status, output = faulty(command("analyse", fresh.directory), **fault)
    assert status == 0, output
    assert_same_results(fresh.directory, unbroken.directory)


def test_python_reads_without_locks(faulty, unbroken):
    script = "import sys, hyperweyl.run as r; print(len(r.Run(sys.argv[1]).waves('time')))"
    status, output = faulty([sys.executable, "-c", script, unbroken.directory],
                            calls="flock", errno=ENOTSUPP, path=unbroken.directory)
    assert status == 0, output
    assert int(output) == len(datasets(unbroken.directory / "waves.h5")["time"])


def test_a_run_needs_neither_fallocate_nor_fsync(faulty, unbroken, fresh):
    status, output = faulty(restart(fresh, ranks=2), calls="fallocate fsync",
                            errno=errno.EOPNOTSUPP, path=fresh.directory)
    assert status == 0 and "fault in fallocate" in output, output
    assert_same_results(fresh.directory, unbroken.directory)


@pytest.mark.parametrize("fault", [{}, {"rank": 1, "number": 1}], ids=["always", "once"])
def test_a_run_needs_no_shared_memory(faulty, unbroken, fresh, fault):
    status, output = faulty(restart(fresh, ranks=3), calls="fallocate", errno=errno.ENOSPC,
                            path="/dev/shm/hyperweyl", **fault)
    assert status == 0 and "fault in fallocate" in output, output
    assert_same_results(fresh.directory, unbroken.directory)


@pytest.mark.parametrize("ranks, fault", [
    (None, {"calls": "open", "errno": errno.EMFILE}),
    (None, {"calls": "lstat", "errno": errno.EIO}),
    (None, {"calls": "read", "errno": errno.EIO, "number": 4}),
    (2, {"calls": "open", "errno": errno.EACCES, "rank": 1}),
    (2, {"calls": "read", "errno": errno.ESTALE, "rank": 1}),
    (2, {"calls": "read", "errno": 0, "rank": 1})],
    ids=["open", "lstat", "one read", "open on one rank", "read on one rank", "empty on one rank"])
def test_an_unreadable_checkpoint_is_not_damaged(faulty, killed, ranks, fault):
    before, newest = contents(killed.directory), killed.checkpoints()[-1]
    status, output = faulty(restart(killed, ranks=ranks), path=newest, **fault)
    reason = os.strerror(fault["errno"]) if fault["errno"] else "rank 1 does not see the same"
    assert status == 1 and f"cannot read {newest}: {reason}" in output, output
    assert "damaged" not in output and contents(killed.directory) == before


def test_one_ranks_failed_read_of_a_level_is_no_wrong_checksum(faulty, killed):
    """A rank's last read is of its part of the finest level."""
    newest = killed.checkpoints()[-1]
    _, output = faulty(restart(killed, ranks=2), calls="count", path=newest, rank=1)
    reads = output.count("fault in count")
    (killed.directory / "summary.json").unlink()
    before = contents(killed.directory)
    status, output = faulty(restart(killed, ranks=2), calls="read", errno=errno.EIO, path=newest,
                            rank=1, number=reads - 1)
    assert status == 1 and f"cannot read {newest}: {os.strerror(errno.EIO)}" in output, output
    assert "damaged" not in output and contents(killed.directory) == before


def test_a_folder_that_cannot_be_looked_up_is_not_empty(faulty, killed):
    status, output = faulty(restart(killed), calls="lstat", errno=errno.EIO, path="checkpoints",
                            number=0)
    assert status == 0 and "Continuing from" in output, output


def test_checkpoints_on_a_missing_disk_are_not_taken_for_none(killed, tmp_path):
    shutil.rmtree(killed.directory / "checkpoints")
    (killed.directory / "checkpoints").symlink_to(tmp_path / "not mounted")
    before = contents(killed.directory)
    assert "cannot list" in killed.go("--restart", status=1).stderr
    assert contents(killed.directory) == before


def test_an_unreadable_summary_is_not_replaced(killed):
    (killed.directory / "summary.json").symlink_to("summary.json")
    assert "cannot read" in killed.go("--restart", status=1).stderr
    assert (killed.directory / "summary.json").is_symlink()


def test_unreadable_waves_are_not_called_damaged(faulty, killed):
    status, output = faulty(command("analyse", killed.directory), calls="read", errno=errno.EIO,
                            path="waves.h5")
    assert status == 1 and os.strerror(errno.EIO) in output and "damaged" not in output, output


@pytest.mark.parametrize("fault", [
    {"calls": "open", "errno": errno.ENOENT, "rank": 1}, {"calls": "fsync", "errno": errno.EIO}],
    ids=["a disk that one rank lacks", "a broken disk"])
def test_trouble_with_checkpoints_shows_before_the_first_step(faulty, fresh, fault):
    status, output = faulty(restart(fresh, ranks=2), path="checkpoints/", **fault)
    assert status == 1 and "a trial" in output and os.strerror(fault["errno"]) in output, output
    assert list(contents(fresh.directory)) == [".lock"]


def test_a_write_that_fails_on_one_rank_ends_the_job(faulty, killed):
    """HDF5 1.10 never returns from closing the file, so the run must give up by itself."""
    before = contents(killed.directory)
    status, output = faulty(restart(killed, ranks=2), calls="write", errno=errno.EDQUOT, rank=1,
                            path="checkpoints/", hurry=1)
    assert status == 1 and "fault in write" in output, output
    assert "no progress" in output or "cannot write" in output, output
    assert before.items() <= contents(killed.directory).items()
