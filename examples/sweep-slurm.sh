#!/usr/bin/env bash
# One shard of a sweep for each task of a Slurm job array. Number the array from 1:
#   sbatch --wait --array=1-8 sweep-slurm.sh SWEEP-ARGUMENTS... --out DIR
#   pagewave sweep SWEEP-ARGUMENTS... --out DIR      # prints the whole, and runs what is missing
#SBATCH --job-name=pagewave
#SBATCH --cpus-per-task=1
set -euo pipefail

pagewave sweep "$@" --jobs "${SLURM_CPUS_PER_TASK:-1}" \
  --shard "$SLURM_ARRAY_TASK_ID/$SLURM_ARRAY_TASK_COUNT"
