#!/usr/bin/env bash
# Submit with: sbatch slurm.sh FILE.cfg
# The same command starts a run, continues it, and does nothing once it is complete.
#SBATCH --job-name=hyperweyl
#SBATCH --nodes=4
#SBATCH --ntasks-per-node=32
#SBATCH --time=12:00:00
set -u

# Load the modules that hyperweyl was built with, for example:
# module load gcc openmpi hdf5 fftw

# The run stops with a checkpoint before this many seconds. Keep it ten minutes below --time.
srun hyperweyl run "$1" --restart --set checkpoint.wall_limit=42600
status=$?

# Status 4 means that there is more to do.
if [ "$status" = 4 ]; then
    sbatch "$0" "$1"
    exit
fi
exit "$status"
