#!/usr/bin/env bash
# One shard of a count; see `submit`. A minute before its time limit it saves and queues itself again.
#SBATCH --job-name=tait
#SBATCH --time=04:00:00
#SBATCH --signal=B:USR1@60
#SBATCH --requeue
#SBATCH --open-mode=append
set -uo pipefail

folder=$1 shards=$2 shard=$SLURM_ARRAY_TASK_ID
shift 2
echo "shard $shard/$shards, start $((${SLURM_RESTART_COUNT:-0} + 1))"

# A summary's shard prints its own rows, which only the log needs.
"${TAIT:-tait}" count "$@" --shard "$shard/$shards" --checkpoint "$folder/$shard.tait" \
  --threads "${SLURM_CPUS_PER_TASK:-1}" --progress always &
tait=$!

# Slurm sends USR1 for the time limit. It sends TERM when it cancels or requeues the job itself.
out_of_time=false
trap 'out_of_time=true; kill -TERM $tait' USR1
trap 'kill -TERM $tait' TERM
# A signal ends `wait` early, while tait is still saving.
while kill -0 $tait 2>/dev/null; do wait $tait; done
wait $tait
status=$?

if $out_of_time && [[ $status -ne 0 ]]; then
  scontrol requeue "${SLURM_ARRAY_JOB_ID}_$shard"
fi
exit $status
