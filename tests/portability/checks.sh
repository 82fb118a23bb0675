# shellcheck shell=bash
# Sourced by scripts/portability: what it asks of a build. Each function fails at its first failing
# command. COMMAND is the program with its launcher, and runs are named by their directories.

COLLISION=$ROOT/tests/portability/collision.cfg
SETTINGS=()
# A machine with fewer cores than ranks needs the ranks to wait politely.
export OMPI_MCA_mpi_yield_when_idle=1
export UCX_TLS=${UCX_TLS:-self,sm}
[ -n "${SLURM_CONF:-}" ] || keep_mpi_on_this_machine
[ "$(id -u)" != 0 ] || export OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1

# MPICH takes what stands before a colon for the name of a file system.
new_directory() {
    mktemp -d "$PWD/run at 12:00.XXXX"
}

# collide COMMAND... DIRECTORY
collide() {
    timeout 1800 "${@:1:$#-1}" run "$COLLISION" "${SETTINGS[@]}" --restart --output "${!#}"
}

# Published collisions in D = 6 radiate 8.2e-4 of the mass. These holes start closer, on a coarse grid.
has_energy() {
    python3 - "$1/summary.json" <<'END'
import json, sys
energy = json.load(open(sys.argv[1]))["energy_infinity"]["value"]
print("energy:", energy)
sys.exit(not 7.5e-4 < energy < 9e-4)
END
}

same_bits() {
    local file
    for file in "$1"/waves.h5 "$1"/*.dat; do
        cmp "$file" "$2/${file##*/}"
    done
    diff <(sed '/"performance"/,/}/d' "$1/summary.json") <(sed '/"performance"/,/}/d' "$2/summary.json")
}

# A new directory that holds only this run's last checkpoint but one.
broken_off() {
    local directory checkpoints=("$1"/checkpoints/*.h5)
    directory=$(new_directory)
    mkdir "$directory/checkpoints"
    cp "${checkpoints[-2]}" "$directory/checkpoints"
    echo "$directory"
}

# gives_bits_of RUN RANKS COMMAND...
gives_bits_of() {
    local directory
    directory=$(new_directory)
    collide "${@:3}" "$directory"
    grep -q "\"ranks\": $2" "$directory/summary.json"
    same_bits "$1" "$directory"
}

# restart_gives_bits_of RUN COMMAND...
restart_gives_bits_of() {
    local directory
    directory=$(broken_off "$1")
    collide "${@:2}" "$directory" | tee "$directory.log"
    grep -q '^Continuing from' "$directory.log"
    same_bits "$1" "$directory"
}

# agrees_with RUN DIRECTORY COMMAND...: in the last fields, and in the energies if there are any. Bits
# may differ, since compilers and processors differ in which products they fuse with a sum.
agrees_with() {
    collide "${@:3}" "$2"
    "$(python_with "h5py, numpy")" "$ROOT/tests/portability/agreement.py" "$1" "$2"
}

# loads_from PREFIX PROGRAM LIBRARY...
loads_from() {
    local library loaded
    loaded=$(env -u LD_LIBRARY_PATH ldd "$2")
    echo "$loaded"
    for library in "${@:3}"; do
        [[ $loaded == *"=> $1/lib/lib$library.so"* ]]
    done
}

# is_refused COMMAND...
is_refused() {
    local said
    said=$(collide "$@" refused 2>&1) && return 1
    echo "$said"
    [[ $said == *"rank 0 of 1"* && ! -e refused ]]
}

# checks_once COMMAND...
checks_once() {
    [ "$("$@" check "$COLLISION" | grep -c ^Cost)" = 1 ]
}

# submit PROGRAM DIRECTORY SBATCH_OPTION ARGUMENT...: a job that lost its partition would never start.
submit() {
    HYPERWEYL=$1 sbatch --partition=open -N2 --ntasks-per-node=1 -t 1 --output="$2.log" "$3" \
        "$ROOT/examples/slurm.sh" "$COLLISION" --output "$2" "${@:4}"
}

# await COMMAND...: for at most ten minutes.
await() {
    local deadline=$((SECONDS + 600))
    until "$@"; do
        [ "$SECONDS" -lt "$deadline" ]
        sleep 1
    done
}

queue_is_empty() {
    [ -z "$(squeue --noheader)" ]
}

# chain_gives_bits_of RUN PROGRAM [SBATCH_OPTION]: with this wall limit, each job takes one step.
chain_gives_bits_of() {
    local directory
    directory=$(broken_off "$1")
    submit "$2" "$directory" "${3:---requeue}" --set checkpoint.wall_limit=1
    await queue_is_empty
    cat "$directory.log"
    [ "$(grep -c '^Continuing from' "$directory.log")" -ge 3 ]
    same_bits "$1" "$directory"
}

has_restarted() {
    grep -qs '^Continuing from' "$1" || queue_is_empty
}

# stops_in_time PROGRAM: on a run that is far longer than its jobs.
stops_in_time() {
    local directory
    directory=$(new_directory)
    submit "$1" "$directory" --requeue --set grid.resolution=48 --set time.end=1000
    await has_restarted "$directory.log"
    scancel --name=hyperweyl
    await queue_is_empty
    cat "$directory.log"
    grep -q 'stopped by checkpoint.wall_limit' "$directory.log"
    [ "$(grep -c '^slurm.sh: job' "$directory.log")" = 2 ]
    [ "$(grep -c 'TIME LIMIT' "$directory.log")" = 0 ]
}
