#!/usr/bin/env bash
# Carries a run through as many Slurm jobs as it needs:
#
#     sbatch -N 4 --ntasks-per-node=32 -t 12:00:00 slurm.sh FILE.cfg [--output DIR] [--set KEY=VALUE]...
#
# Each job stops with a checkpoint before its time is up, and then puts itself back in the queue.
# The same command starts a run, continues it, and does nothing once it is complete. To end the
# chain, use scancel. docs/installing.md says more.
#SBATCH --job-name=hyperweyl
#SBATCH --requeue
#SBATCH --open-mode=append
set -u

# Load the modules that hyperweyl was built with, for example:
# module load gcc openmpi hdf5 fftw

# Seconds of each job that are kept back, for the launcher to end and the next job to be queued.
RESERVE=10

say() {
    echo "slurm.sh: $*" >&2
}

fail() {
    say "$1"
    exit "${2:-1}"
}

# Slurm runs a copy of this script, but knows where the original is.
find_program() {
    local script candidate
    script=$(squeue -h -j "$job" -o %o)
    script=${script%" $*"}
    local candidates=("${script%/*}"/../{build,../../bin}/hyperweyl build/hyperweyl hyperweyl)
    [ -z "${HYPERWEYL:-}" ] || candidates=("$HYPERWEYL")
    for candidate in "${candidates[@]}"; do
        type -P -- "$candidate" && return
    done
}

# Runs the program with these arguments, and sets `status` to the program's own exit status, or to
# nothing if a task was killed. Launchers alter that status, so each task writes it in the log. A
# task hides an orderly end from the launcher, which might otherwise kill the rest.
launch() {
    # shellcheck disable=SC2016 # the task's shell expands these
    local task='trap : INT TERM USR1; "$@"; s=$?; echo "hyperweyl-status $s"; [ $s -ge 2 -a $s -le 4 ] || exit $s'
    "${launcher[@]}" sh -c "$task" sh "$HYPERWEYL" run "$@" </dev/null 2>&1 |
        tee "$log" | grep --line-buffered -av '^\( *[0-9]*: \)\?hyperweyl-status '
    status=$(grep -ao 'hyperweyl-status [0-9]*' "$log" | cut -d ' ' -f 2 | sort -u)
    [[ $status == [0-4] ]] || status=
}

# Unless you have chosen threads, srun regroups the job's cores as `hyperweyl check` finds best.
# That needs nodes with equally many. mpirun keeps one rank for each of the job's tasks.
find_layout() {
    layout=(${SLURM_CPUS_PER_TASK:+"--cpus-per-task=$SLURM_CPUS_PER_TASK"})
    [[ ${SLURM_CPUS_PER_TASK:-1} == 1 && -z ${OMP_NUM_THREADS:-} && " $*" != *" --threads"* &&
        ${SLURM_JOB_CPUS_PER_NODE:-} =~ ^([0-9]+)(\(x([0-9]+)\))?$ ]] || return 0
    local cores=${BASH_REMATCH[1]} nodes=${BASH_REMATCH[3]:-1} threads
    threads=$("$HYPERWEYL" check "$@" --ranks $((nodes * cores)) --ranks-per-node "$cores" 2>&1 |
        sed -En 's/^Best layout.* --threads ([0-9]+),.*/\1/p')
    [ -z "$threads" ] || layout=("--ntasks=$((nodes * cores / threads))"
        "--ntasks-per-node=$((cores / threads))" "--cpus-per-task=$threads")
}

# Which launcher suits the program's MPI differs by site, so each is tried on an empty parameter
# file. The program gets as far as refusing that (status 2) only if MPI has joined its tasks. A trial
# that hangs may take about a third of the job, and at most five minutes.
find_launcher() {
    local patience=$(($1 > 0 && $1 < 900 ? $1 / 3 + 10 : 300))
    local candidate candidates=(srun "srun --mpi=pmix" "srun --mpi=pmi2" mpirun) complaints=
    [ -z "${HYPERWEYL_LAUNCHER:-}" ] || candidates=("$HYPERWEYL_LAUNCHER")
    for candidate in "${candidates[@]}"; do
        read -ra launcher <<<"timeout -k 5 $patience ${candidate/#srun/srun --kill-on-bad-exit ${layout[*]:-}}"
        SECONDS=0
        complaints+=$'\n'"== $candidate"$'\n'
        launch /dev/null >/dev/null
        launcher=("${launcher[@]:4}")
        [ "$SECONDS" -lt "$patience" ] || say "a trial of $candidate did not end in $patience s"
        if [ "$status" = 2 ] || grep -q '/dev/null: error' "$log"; then
            start_up=$((SECONDS < patience ? SECONDS : 0))
            return
        fi
        complaints+=$(head -n 20 "$log")
    done
    fail "no launcher could start $HYPERWEYL. Name one in HYPERWEYL_LAUNCHER.$complaints"
}

# For checkpoint.wall_limit, where 0 means no limit.
seconds_to_run() {
    local left d h m s
    left=$(squeue -h -j "$job" -o %L)
    if [ "$left" = UNLIMITED ]; then
        echo 0
        return
    elif [[ $left =~ ^(([0-9]+)-)?(([0-9]+):)?([0-9]+):([0-9]+)$ ]]; then
        d=${BASH_REMATCH[2]:-0} h=${BASH_REMATCH[4]:-0} m=${BASH_REMATCH[5]} s=${BASH_REMATCH[6]}
        left=$((((10#$d * 24 + 10#$h) * 60 + 10#$m) * 60 + 10#$s))
    elif [ -n "${SLURM_JOB_END_TIME:-}" ]; then
        left=$((SLURM_JOB_END_TIME - $(date +%s)))
    else
        fail "Slurm does not say when job $job ends"
    fi
    left=$((left - start_up - RESERVE))
    echo $((left > 1 ? left : 1))
}

# Where requeueing is forbidden, a new job asks for what Slurm's record shows of this one.
submit_again() {
    local record pair value options=(--export=ALL --chdir="$PWD")
    record=" $(scontrol show job "$job") " || return
    for pair in NumNodes:nodes NumTasks:ntasks CPUs/Task:cpus-per-task TimeLimit:time \
        NtasksPerN:B:S:C:ntasks-per-node Partition:partition Account:account QOS:qos \
        Reservation:reservation Features:constraint MinMemoryNode:mem MinMemoryCPU:mem-per-cpu \
        ReqNodeList:nodelist ExcNodeList:exclude Licenses:licenses Nice:nice \
        MailUser:mail-user MailType:mail-type; do
        [[ $record =~ [[:space:]]${pair%:*}=([^[:space:]]+) ]] || continue
        value=${BASH_REMATCH[1]}
        [[ $value == "(null)" || ${pair##*:}=$value == ntasks-per-node=0:* ]] && continue
        [ "${pair##*:}" != ntasks-per-node ] || value=${value%%:*}
        options+=("--${pair##*:}=$value")
    done
    for pair in JobName:job-name StdOut:output StdErr:error Comment:comment; do
        [[ $record =~ [[:space:]]${pair%:*}=([^$'\n']*[^[:space:]]) ]] &&
            options+=("--${pair#*:}=${BASH_REMATCH[1]}")
    done
    [[ $record != *OverSubscribe=NO* ]] || options+=(--exclusive)
    say "the job cannot be requeued. The next has these options, and no others: ${options[*]}"
    unset "${!SLURM_ARRAY_@}" SLURM_JOB_END_TIME SLURM_RESTART_COUNT
    HYPERWEYL_REACHED=$reached sbatch --no-requeue "${options[@]}" "$0" "$@"
}

[[ $# -gt 0 && -n ${SLURM_JOB_ID:-} ]] || fail "usage: sbatch [OPTIONS] slurm.sh FILE.cfg ..." 2
job=$SLURM_JOB_ID
[ -z "${SLURM_ARRAY_JOB_ID:-}" ] || job=${SLURM_ARRAY_JOB_ID}_$SLURM_ARRAY_TASK_ID
# The tasks need this script's modules, and are in no terminal even if sbatch was typed in one.
export SLURM_EXPORT_ENV=ALL
unset SLURM_PTY_PORT

# The simulation time that the last job reached. A requeued job can learn it only from a file.
note=$PWD/.hyperweyl-job-$job
before=${HYPERWEYL_REACHED:-0}
if [[ ${SLURM_RESTART_COUNT:-0} -gt 0 && -s $note ]]; then
    before=$(<"$note")
fi
rm -f "$note"
log=$(mktemp) || exit
trap 'rm -f "$log"' EXIT

program=$(find_program "$@") ||
    fail "found no ${HYPERWEYL:-hyperweyl in build/ or on PATH}. Set HYPERWEYL to the program's path."
export HYPERWEYL=$program
start_up=0
find_layout "$@"
limit=$(seconds_to_run) || exit
find_launcher "$limit"
limit=$(seconds_to_run) || exit
say "job $job runs $HYPERWEYL by ${launcher[*]}, with checkpoint.wall_limit=$limit"
launch --restart --set "checkpoint.wall_limit=$limit" "$@"

case $status in
0) exit 0 ;;
4) ;;
*) fail "the run did not succeed, as said above, so no job follows" "${status:-1}" ;;
esac
# SIGTERM comes from scancel, or from Slurm when it takes the nodes away.
reached=$(sed -En 's/.*stopped by (checkpoint.wall_limit|SIGUSR1) at t = ([^;]+);.*/\2/p' "$log")
[ -n "$reached" ] || fail "the run was told to stop, so no job follows" 4
awk -v now="$reached" -v before="$before" 'BEGIN { exit !(now + 0 > before + 0) }' ||
    fail "this job ended at t = $reached, and the last at $before. Without progress, no job follows."

say "the run goes on from t = $reached in the next job"
if ! { echo "$reached" >"$note" && scontrol requeue "$job"; }; then
    rm -f "$note"
    submit_again "$@" || fail "no job could be queued. Submit this script again to go on." 4
fi
