#!/bin/bash
#SBATCH --job-name=covlda
#SBATCH --array=1-4
#SBATCH --cpus-per-task=8
#SBATCH --mem=16G
#SBATCH --time=04:00:00
#SBATCH --signal=B:USR1@300
#SBATCH --requeue
#SBATCH --open-mode=append
#
# One chain for each task of the array, then a merge once all are done:
#   job=$(sbatch --parsable chain.sbatch counts.csv --covariates covariates.csv --clusters 20 --seed 1)
#   sbatch --dependency=afterok:$job --wrap 'covlda merge chains/* --out fit'
#
# covlda stops before the job's end by itself where Slurm tells it that time. The signal above
# serves where Slurm does not. Set TIME_LIMIT to stop sooner.
set -u

# --resume also starts a new run. In the background, the fit leaves this script free to take signals.
covlda fit "$@" --chains 4 --chain-id "$SLURM_ARRAY_TASK_ID" --out "chains/$SLURM_ARRAY_TASK_ID" \
  --resume --no-report ${TIME_LIMIT:+--time-limit "$TIME_LIMIT"} &
fit=$!

pass_on() {
  signalled=true
  kill -TERM "$fit" 2>/dev/null
}
cancelled=false
trap pass_on USR1 USR2
trap 'cancelled=true; pass_on' TERM INT HUP

# Slurm kills what is left when this script ends, so wait until the checkpoint is saved.
# A signal ends a wait early.
signalled=true
while $signalled; do
  signalled=false
  wait "$fit"
  status=$?
done

# SIGTERM means that the job was cancelled, or was preempted and is requeued by Slurm itself.
if [ "$status" -eq 3 ] && ! $cancelled; then
  scontrol requeue "${SLURM_ARRAY_JOB_ID}_$SLURM_ARRAY_TASK_ID"
fi
exit "$status"
