#!/usr/bin/env bash
#SBATCH --job-name=drw-cell
#SBATCH --output=cell-%A-%a.log
#SBATCH --open-mode=append
#SBATCH --requeue
#
# One task of the array that slurm-table.sh submits: table-task.sbatch LIST TASKS.
# Task i runs lines i, i + TASKS, i + 2·TASKS and so on of the list.
set -uo pipefail
list=$1 tasks=$2

# Slurm sends SIGTERM to every process of a job that is pre-empted or out of time.
# With a trap the shell outlives the cell, which needs a moment to save its checkpoint.
trap 'exit 143' TERM

# Slurm sets the first only under --cpus-per-task. The second counts what the job was
# given, which under --exclusive is the whole node.
export GOMAXPROCS=${SLURM_CPUS_PER_TASK:-${SLURM_CPUS_ON_NODE:-1}}
status=0
while IFS= read -r command; do
	eval "$command" </dev/null || status=$?
done < <(awk -v task="$SLURM_ARRAY_TASK_ID" -v tasks="$tasks" '(NR - 1) % tasks == task - 1' "$list")
exit "$status"
