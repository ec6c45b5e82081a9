#!/usr/bin/env bash
# Submits the missing cells of a sweep as a Slurm job array, and a job that builds
# the report once the array has ended. Run it again to submit what is still missing.
#
#   scripts/slurm-table.sh DIR [FLAGS OF drwbench table] [-- OPTIONS OF sbatch]
#
# DIR and the program must be on a file system that the nodes share. It prints the
# id of the report's job. From the environment:
#
#   DRWBENCH   the program (default: drwbench on the PATH)
#   MAX_TASKS  the most tasks in the array (default 1000); each takes every so-manyth cell
set -euo pipefail

if [[ $# -eq 0 || $1 == -* ]]; then
	echo "usage: $0 DIR [FLAGS OF drwbench table] [-- OPTIONS OF sbatch]" >&2
	exit 2
fi
dir=$1
shift
flags=() outputs=() # the latter are for the report alone
while [[ $# -gt 0 && $1 != -- ]]; do
	case ${1/#--/-} in
	-out | -plot | -plot-width | -panels) outputs+=("$1" "${2?$1 needs a value}") && shift ;;
	-out=* | -plot=* | -plot-width=* | -panels=* | -json | -json=*) outputs+=("$1") ;;
	*) flags+=("$1") ;;
	esac
	shift
done
[[ $# -eq 0 ]] || shift

max_tasks=${MAX_TASKS:-1000}
if [[ ! $max_tasks =~ ^[1-9][0-9]*$ ]]; then
	echo "$0: MAX_TASKS is $max_tasks and must be a whole number from 1" >&2
	exit 2
fi
if ! drwbench=$(command -v "${DRWBENCH:-drwbench}"); then
	echo "$0: cannot find ${DRWBENCH:-drwbench}: set DRWBENCH to its path" >&2
	exit 1
fi
drwbench=$(realpath "$drwbench")
scripts=$(dirname "$(realpath "$0")")
commands=$("$drwbench" table -dir "$dir" -list ${flags[@]+"${flags[@]}"})

mkdir -p "$dir/slurm"
dir=$(realpath "$dir")
submit() { sbatch --parsable --chdir "$dir/slurm" "$@" | cut -d ';' -f 1; }

if [[ -n $commands ]]; then
	# Each submission has a list of its own, which cannot change under its tasks.
	list=$(mktemp "$dir/slurm/cells.XXXXXX")
	printf '%s\n' "$commands" >"$list"
	cells=$(wc -l <"$list")
	tasks=$((cells < max_tasks ? cells : max_tasks))
	array=$(submit --array "1-$tasks" "$@" "$scripts/table-task.sbatch" "$list" "$tasks")
	echo "job $array: $cells cells in $tasks tasks; logs are in $dir/slurm" >&2
	set -- "$@" --dependency "afterany:$array"
fi
submit "$@" "$scripts/table-report.sbatch" "$PWD" "$drwbench" "$dir" ${flags[@]+"${flags[@]}"} ${outputs[@]+"${outputs[@]}"}
