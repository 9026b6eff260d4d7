#!/usr/bin/env bash
# Two ways to run a catalog under Slurm.
#
#   sbatch --ntasks=16 examples/slurm.sh study.toml
#       One job, whose ranks take rows as they come free. If its time runs out, submit it again.
#
#   sbatch --array=0-15 examples/slurm.sh study.toml
#       One job for each shard. Afterwards: qchan merge study.*-of-16.h5 -o study.h5
#
#SBATCH --cpus-per-task=4
#SBATCH --mem-per-cpu=2G
#SBATCH --time=12:00:00
set -euo pipefail

flags=(--threads "${SLURM_CPUS_PER_TASK:-1}" --format none)
if [[ -n ${SLURM_ARRAY_TASK_ID:-} ]]; then
    exec qchan run "$1" --shard "$SLURM_ARRAY_TASK_ID/${SHARDS:-$SLURM_ARRAY_TASK_COUNT}" "${flags[@]}"
fi
exec mpirun --bind-to none qchan run "$1" "${flags[@]}"
