#!/usr/bin/env bash
#SBATCH --job-name=drw-report
#SBATCH --output=report-%j.log
#
# The job that slurm-table.sh runs after the array: table-report.sbatch FROM DRWBENCH DIR [FLAGS].
# The flags choose the cells and the kind of report, and their paths start at the folder FROM.
cd "$1" && exec "$2" table -dir "$3" -report "${@:4}"
