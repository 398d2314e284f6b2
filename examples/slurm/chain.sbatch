#!/bin/bash
#SBATCH --job-name=covlda
#SBATCH --array=1-4
#SBATCH --cpus-per-task=8
#SBATCH --mem=16G
#SBATCH --time=04:00:00
#SBATCH --requeue
#SBATCH --open-mode=append
#
# One chain for each task of the array, then a merge once all are done:
#   job=$(sbatch --parsable chain.sbatch counts.csv --covariates covariates.csv --clusters 20 --seed 1)
#   sbatch --dependency=afterok:$job --wrap 'covlda merge chains/* --out fit'
set -u

# --resume also starts a new run. The time limit leaves room to checkpoint before Slurm's own.
covlda fit "$@" --chains 4 --chain-id "$SLURM_ARRAY_TASK_ID" --out "chains/$SLURM_ARRAY_TASK_ID" \
  --resume --time-limit "${TIME_LIMIT:-3h50m}" --no-report
status=$?

if [ "$status" -eq 3 ]; then
  scontrol requeue "${SLURM_ARRAY_JOB_ID}_$SLURM_ARRAY_TASK_ID"
fi
exit "$status"
