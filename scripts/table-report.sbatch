#!/usr/bin/env bash
#SBATCH --job-name=drw-report
#SBATCH --output=report-%j.log
#
# The job that slurm-table.sh runs after the array: table-report.sbatch DRWBENCH DIR.
exec "$1" table -dir "$2" -report
