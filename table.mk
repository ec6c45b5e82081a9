# The measurement of the paper's Table 1; see docs/table.md. Each target skips the
# cells that are done, so it may be interrupted and run again.

TABLE_DIR   ?= results/table1
TABLE_FLAGS ?=

.PHONY: table table-more table-full table-whole table-slurm-trial

# Seven sizes and three seeds a row, up to 65,536 nodes.
table: bin/drwbench
	bin/drwbench table -dir '$(TABLE_DIR)' $(TABLE_FLAGS)

# More seeds or sizes for the rows that `make table` leaves undecided, and the path to 16,384 nodes.
table-more: table
	bin/drwbench table -dir '$(TABLE_DIR)' -topologies complete,erdos-renyi -solvers zouzias -seeds 20 $(TABLE_FLAGS)
	bin/drwbench table -dir '$(TABLE_DIR)' -topologies star -solvers drw -seeds 20 $(TABLE_FLAGS)
	bin/drwbench table -dir '$(TABLE_DIR)' -topologies rgg -solvers drw -extend 2 $(TABLE_FLAGS)
	bin/drwbench table -dir '$(TABLE_DIR)' -topologies path -solvers drw -extend 3 $(TABLE_FLAGS)
	bin/drwbench table -dir '$(TABLE_DIR)' -report

# The paper's process on a million nodes, cheapest first.
table-full: bin/drwbench
	@echo "From nothing, the eight cells take most of a day."
	bin/drwbench table -dir '$(TABLE_DIR)' -million $(TABLE_FLAGS)

# All 27 entries at a million nodes, and the smaller cells that check the computed ones. The paper's
# process has more seeds where the winner is close, and on the star, where they differ most.
table-whole: bin/drwbench
	bin/drwbench table -dir '$(TABLE_DIR)' -million -topologies complete,erdos-renyi,ramanujan -seeds 3 $(TABLE_FLAGS)
	bin/drwbench table -dir '$(TABLE_DIR)' -million -topologies star -seeds 10 $(TABLE_FLAGS)
	bin/drwbench table -dir '$(TABLE_DIR)' -whole $(TABLE_FLAGS)

# A tiny sweep through the job array, on a one-node Slurm that lives in a temporary folder
# and listens on loopback only. It needs Debian's slurm-wlm, munge and iproute2, and is not part of CI.
table-slurm-trial: bin/drwbench
	scripts/slurm-trial.sh bin/drwbench
