"""What the program makes of the variables that launchers set. They are as Open MPI 4.1, MPICH 4.0
and Slurm 22.05 give them; scripts/portability uses the launchers themselves."""

import subprocess

import pytest

from program import ENVIRONMENT, SMALL, command, hyperweyl, run, summary

BATCH_SHELL = {"SLURM_NTASKS": "2", "SLURM_PROCID": "0", "SLURM_TASK_PID": "1"}
# With this, Open MPI's MPI_Init() fails.
NO_MPI = {"OMPI_MCA_pml": "absent"}


def hydra(rank, size):
    return {"MPI_LOCALNRANKS": "1", "PMI_RANK": str(rank), "PMI_SIZE": str(size)}


def srun(rank, size):
    return {**BATCH_SHELL, "SLURM_PROCID": str(rank), "SLURM_STEP_NUM_TASKS": str(size)}


def launched(variables, *arguments, cwd):
    (cwd / "run.cfg").write_text(SMALL)
    return subprocess.run(command(*arguments), env={**ENVIRONMENT, **variables}, cwd=cwd,
                          capture_output=True, text=True, timeout=900)


@pytest.fixture(scope="module", name="finished")
def finished_run(tmp_path_factory):
    return run(tmp_path_factory.mktemp("launch") / "finished", SMALL)


@pytest.mark.parametrize("words", ["--help", "--version", "params", "check run.cfg", "analyse ."])
def test_only_a_run_needs_mpi_and_only_the_first_process_speaks(finished, words):
    alone = launched({}, *words.split(), cwd=finished).stdout
    assert alone
    shell = {"PMI_RANK": "0", "PMI_SIZE": "1", "PMI_FD": "99"}
    for first in (shell, {"PMIX_RANK": "0"}, BATCH_SHELL, srun(0, 2), srun(1, 2) | hydra(0, 2)):
        result = launched(first | NO_MPI, *words.split(), cwd=finished)
        assert (result.returncode, result.stdout) == (0, alone), result.stderr

    written = (finished / "summary.json").stat().st_mtime_ns
    for other in (hydra(1, 2), {"PMIX_RANK": "1"}, shell | srun(1, 2)):
        result = launched(other | NO_MPI, *words.split(), cwd=finished)
        assert (result.returncode, result.stdout, result.stderr) == (0, "", "")
    assert (finished / "summary.json").stat().st_mtime_ns == written


def test_under_mpirun_an_answer_or_a_complaint_comes_once():
    assert hyperweyl("--version", ranks=3).stdout.count("hyperweyl") == 1
    assert hyperweyl("run", "--fast", ranks=3, status=2).stderr.count("unknown option") == 1


@pytest.mark.parametrize("variables", [srun(0, 2), srun(1, 2), hydra(0, 2), {"PMI_RANK": "1"}])
def test_tasks_that_mpi_does_not_join_stop_before_any_output(tmp_path, variables):
    result = launched(variables, "run.cfg", cwd=tmp_path)
    assert result.returncode == 1 and "rank 0 of 1" in result.stderr
    assert [path.name for path in tmp_path.iterdir()] == ["run.cfg"]


@pytest.mark.parametrize("variables", [BATCH_SHELL, srun(0, 1), srun(0, 2) | hydra(0, 1),
                                       srun(0, 2) | {"SLURM_PTY_PORT": "40000"}])
def test_one_process_may_run_within_a_larger_job(tmp_path, variables):
    result = launched(variables, "run.cfg", "--output", "out", cwd=tmp_path)
    assert result.returncode == 0, result.stderr
    assert summary(tmp_path / "out")["status"] == "complete"
