"""The threads change no bit, and a rank takes only the cores that are its own."""

import os
import subprocess

import pytest

from interrupted import assert_same_results
from program import ENVIRONMENT, SMALL, command, hyperweyl, run, summary
from test_adapting import MERGING
from test_symmetry import CLASSES


@pytest.mark.parametrize("text, sets, ranks", [
    (MERGING, ["grid.precision=single", "time.end=1.2"], None),
    (CLASSES["d3 with CCZ4"], ["grid.precision=double"], 2)], ids=["adapting", "d3 on two ranks"])
def test_the_threads_change_no_bit(tmp_path, text, sets, ranks):
    run(tmp_path / "one", text, "--threads", 1, sets=sets)
    run(tmp_path / "three", text, "--threads", 3, sets=sets, ranks=ranks)
    assert_same_results(tmp_path / "one", tmp_path / "three")


@pytest.mark.skipif(not hasattr(os, "sched_getaffinity") or len(os.sched_getaffinity(0)) < 2,
                    reason="needs two cores to bind a process to")
@pytest.mark.parametrize("cores, ranks, variables, words, threads", [
    (2, None, {}, [], 2),
    (1, None, {}, [], 1),
    (2, 2, {}, [], 1),
    (2, None, {"SLURM_CPUS_PER_TASK": "1"}, [], 1),
    (1, None, {"OMP_NUM_THREADS": "3"}, [], 3),
    (1, None, {"OMP_NUM_THREADS": "3"}, ["--threads", "2"], 2)])
def test_the_number_of_threads(tmp_path, cores, ranks, variables, words, threads):
    (tmp_path / "run.cfg").write_text(SMALL)
    plain = {name: value for name, value in ENVIRONMENT.items()
             if not name.startswith(("OMP_", "SLURM_"))}
    allowed = sorted(os.sched_getaffinity(0))[:cores]
    words = command("run.cfg", "--output", "out", *words, ranks=ranks, sets=["time.end=0.1"])
    subprocess.run(words, env=plain | variables, cwd=tmp_path, check=True, capture_output=True,
                   preexec_fn=lambda: os.sched_setaffinity(0, allowed))
    assert summary(tmp_path / "out")["performance"]["threads"] == threads


@pytest.mark.parametrize("value", ["0", "-1", "1.5", "many", "100000"])
def test_a_bad_number_of_threads_is_refused(value):
    assert "--threads takes a number" in hyperweyl("a.cfg", "--threads", value, status=2).stderr
