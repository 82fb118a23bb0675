"""examples/slurm.sh, with stand-ins for Slurm's commands. scripts/portability uses a real Slurm."""

import shutil
import subprocess

import pytest

from program import ENVIRONMENT, PROGRAM, ROOT, SMALL, run, summary

# Each notes its arguments in a file of its own name. As on many clusters, srun has no PMI unless it
# is told, and its exit status says nothing.
STAND_INS = {
    "srun": """mpi=none
        while [[ $1 == -* ]]; do [[ $1 == --mpi=* ]] && mpi=${1#*=}; shift; done
        [ "$mpi" = "$PMI" ] || export SLURM_STEP_NUM_TASKS=2
        "$@"
        exit "$LAUNCHER_STATUS" """,
    "mpirun": "exit 1",
    "squeue": """[ "${!#}" = %L ] && echo "$LEFT" || echo "$SUBMITTED" """,
    "scontrol": """[ "$1" = show ] && echo "$RECORD" || exit "$REQUEUE_STATUS" """,
    "sbatch": "",
}
RECORD = """JobId=7 JobName=two words
   Priority=1 Nice=0 Account=physics QOS=(null)
   RunTime=00:00:08 TimeLimit=00:01:00 TimeMin=N/A
   Partition=fast AllocNode:Sid=login:0
   NumNodes=2 NumCPUs=4 NumTasks=6 CPUs/Task=1 ReqB:S:C:T=0:0:*:*
   Socks/Node=* NtasksPerN:B:S:C=3:0:*:* CoreSpec=*
   OverSubscribe=OK Contiguous=0 Licenses=(null) Network=(null)
   StdOut=/home/my runs/log
"""
STOPPED = "echo 'hyperweyl: stopped by {} at t = 1.5; continue with --restart' >&2; exit 4"


def executable(path, text):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(f"#!/usr/bin/env bash\n{text}\n")
    path.chmod(0o755)
    return path


class Cluster:
    def __init__(self, home):
        self.home, self.bin = home, home / "bin"
        for name, text in STAND_INS.items():
            executable(self.bin / name, f"printf '%s\\n' \"$@\" >>\"$0.log\"\n{text}")
        self.spooled = shutil.copy(ROOT / "examples" / "slurm.sh", home / "slurm_script")
        self.variables = {
            **{name: value for name, value in ENVIRONMENT.items() if "HYPERWEYL" not in name},
            "PATH": f"{self.bin}:/usr/bin:/bin", "HYPERWEYL": str(PROGRAM), "SLURM_JOB_ID": "7",
            "PMI": "pmix", "LAUNCHER_STATUS": "0", "REQUEUE_STATUS": "0", "LEFT": "10:00",
            "RECORD": RECORD, "SUBMITTED": "/nowhere/slurm.sh"}

    def pretend(self, text, path="pretender"):
        """A program that refuses an empty file, as the real one does, and otherwise does this."""
        text = f'[ "$2" = /dev/null ] && exit 2\n{text}'
        self.variables["HYPERWEYL"] = str(executable(self.home / path, text))

    def job(self, *arguments, **variables):
        for log in self.bin.glob("*.log"):
            log.unlink()
        return subprocess.run([self.spooled, *(arguments or ["a b.cfg"])], cwd=self.home, text=True,
                              env={**self.variables, **variables}, capture_output=True, timeout=900)

    def told(self, name):
        log = self.bin / f"{name}.log"
        return log.read_text().splitlines() if log.exists() else []

    def goes_on(self):
        return "requeue" in self.told("scontrol") or bool(self.told("sbatch"))


@pytest.fixture(name="cluster")
def cluster_at_home(tmp_path):
    return Cluster(tmp_path / "my home")


def test_jobs_follow_each_other_until_the_run_is_complete(cluster, tmp_path):
    whole = run(tmp_path / "whole", SMALL, sets=["time.end=0.3"])
    arguments = [tmp_path / "whole.cfg", "--output", "the $run", "--set", "time.end = 0.3"]
    for restarts in range(10):
        result = cluster.job(*arguments, LEFT="0:03", LAUNCHER_STATUS="9",
                             SLURM_RESTART_COUNT=str(restarts))
        assert result.returncode == 0, result.stdout + result.stderr
        if not cluster.goes_on():
            break
    directory = cluster.home / "the $run"
    assert restarts > 0 and summary(directory)["status"] == "complete"
    assert (directory / "waves.h5").read_bytes() == (whole / "waves.h5").read_bytes()
    assert not list(cluster.home.glob(".*"))


def test_a_refused_run_is_not_taken_for_the_stopped_one_in_its_directory(cluster):
    (cluster.home / "a b.cfg").write_text(SMALL)
    cluster.job(LEFT="0:03", PMI="none")
    assert cluster.goes_on() and summary(cluster.home / "a b")["status"] == "stopped"
    result = cluster.job("a b.cfg", "--set", "grid.resolution=12", LAUNCHER_STATUS="4", PMI="none")
    assert result.returncode == 2 and "grid.resolution" in result.stdout and not cluster.goes_on()


@pytest.mark.parametrize("ending, status", [
    ("exit 0", 0), ("exit 1", 1), ("exit 3", 3), ("kill -9 $$", 1), (STOPPED.format("SIGTERM"), 4)])
def test_no_job_follows_any_other_ending(cluster, ending, status):
    cluster.pretend(ending)
    assert cluster.job(LAUNCHER_STATUS="4").returncode == status and not cluster.goes_on()


def test_no_job_follows_one_that_made_no_progress(cluster):
    cluster.pretend(STOPPED.format("checkpoint.wall_limit"))
    for _ in range(2):  # the second finds the note of an earlier job with its number
        assert cluster.job().returncode == 0 and cluster.goes_on()
    for next_job in ({"SLURM_RESTART_COUNT": "1"}, {"HYPERWEYL_REACHED": "1.5"}):
        result = cluster.job(**next_job)
        assert result.returncode == 1 and "progress" in result.stderr and not cluster.goes_on()


def test_only_its_own_member_of_an_array_is_requeued(cluster):
    cluster.pretend(STOPPED.format("SIGUSR1"))
    cluster.job(SLURM_ARRAY_JOB_ID="7", SLURM_ARRAY_TASK_ID="2")
    assert cluster.told("scontrol") == ["requeue", "7_2"]


def test_where_requeueing_is_forbidden_a_new_job_asks_for_the_same(cluster):
    cluster.pretend(STOPPED.format("checkpoint.wall_limit"))
    assert cluster.job("a b.cfg", "--set", "x = 1", REQUEUE_STATUS="1").returncode == 0
    told = cluster.told("sbatch")
    assert told[-4:] == [str(cluster.spooled), "a b.cfg", "--set", "x = 1"]
    assert set(told[:-4]) == {
        "--no-requeue", "--export=ALL", f"--chdir={cluster.home}", "--nodes=2", "--ntasks=6",
        "--ntasks-per-node=3", "--cpus-per-task=1", "--time=00:01:00", "--partition=fast",
        "--account=physics", "--nice=0", "--job-name=two words", "--output=/home/my runs/log"}


@pytest.mark.parametrize("left, seconds", [("9:08", 548), ("08:09:00", 29340),
                                           ("2-00:00:09", 172809), ("UNLIMITED", None)])
def test_the_wall_limit_is_a_little_under_the_time_left(cluster, left, seconds):
    cluster.pretend("exit 0")
    result = cluster.job(LEFT=left)
    limit = int(result.stderr.split("checkpoint.wall_limit=")[1])
    assert f"checkpoint.wall_limit={limit}" in cluster.told("srun")
    assert seconds - 320 <= limit <= seconds - 10 if seconds else limit == 0


@pytest.mark.parametrize("place", ["a checkout/build", "build", "bin"])
def test_the_program_is_found_although_the_script_is_a_copy(cluster, place):
    (cluster.home / "a checkout" / "examples").mkdir(parents=True)
    cluster.variables["SUBMITTED"] = f"{cluster.home}/a checkout/examples/slurm.sh ../a b.cfg"
    cluster.pretend("echo found", f"{place}/hyperweyl")
    assert cluster.job("../a b.cfg", HYPERWEYL="").stdout == "found\n"


@pytest.mark.parametrize("variables, layout", [
    ({}, ["--ntasks=4", "--ntasks-per-node=2", "--cpus-per-task=8"]),
    ({"SLURM_CPUS_PER_TASK": "4"}, ["--cpus-per-task=4"]),
    ({"OMP_NUM_THREADS": "1"}, []), ({"SLURM_JOB_CPUS_PER_NODE": "16,12"}, [])])
def test_the_cores_are_grouped_as_the_model_finds_best(cluster, variables, layout):
    cluster.pretend("""[ "$*" != "check a b.cfg --ranks 32 --ranks-per-node 16" ] ||
                       echo 'Best layout of these cores: --ranks 4 --threads 8, with 70%'""")
    job = {"SLURM_JOB_CPUS_PER_NODE": "16(x2)", "OMP_NUM_THREADS": "", **variables}
    assert cluster.job(**job).returncode == 0
    told = [word for word in cluster.told("srun") if word.startswith(("--ntasks", "--cpus"))]
    assert list(dict.fromkeys(told)) == layout


def test_without_a_launcher_that_works_nothing_runs(cluster):
    result = cluster.job(HYPERWEYL_LAUNCHER="srun --mpi=pmi2")
    assert result.returncode == 1 and "rank 0 of 1" in result.stderr and not cluster.goes_on()
    assert "--restart" not in cluster.told("srun")
