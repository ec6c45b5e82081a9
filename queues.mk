# The studies of the queues in the manual. Each prints its page's tables and draws its figure.

PUBLIC_GRAPHS ?= ../shared/graphs/karate.mtx ../shared/graphs/lesmis.graph

.PHONY: stability faults rotors queues-picture

stability:
	$(GO) run ./bench/internal/queuestudy stability results/queues/stability.svg $(PUBLIC_GRAPHS)

faults:
	$(GO) run ./bench/internal/queuestudy faults results/queues/faults.svg

rotors:
	$(GO) run ./bench/internal/queuestudy rotors results/queues/rotors.svg

# The picture in the README.
queues-picture: bin/drwbench
	bin/drwbench simulate -topology rgg -n 300 -sources all -plot results/queues/sensors.svg
