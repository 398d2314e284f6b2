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
# Runs one chain for each task of the array. Task 0 instead makes the plan that the chains share.
# The script submit, beside this one, queues the plan, the chains and their merge.
#
# covlda stops before the job's end by itself where Slurm tells it that time. The signal above
# serves where Slurm does not. Set TIME_LIMIT to stop sooner.
set -u

part=(--chain-id "$SLURM_ARRAY_TASK_ID" --out "chains/$SLURM_ARRAY_TASK_ID")
if [ "$SLURM_ARRAY_TASK_ID" -eq 0 ]; then part=(--plan-only --out plan); fi

# --resume also starts a new run. In the background, the fit leaves this script free to take signals.
covlda fit "$@" --chains 4 "${part[@]}" --resume --no-report ${TIME_LIMIT:+--time-limit "$TIME_LIMIT"} &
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
