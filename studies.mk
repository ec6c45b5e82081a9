# The studies in the manual. Each prints its tables, and draws its figure if it has one.

STUDY = $(GO) run ./bench/internal/study
PUBLIC_GRAPHS ?= ../shared/graphs/karate.mtx ../shared/graphs/lesmis.graph

.PHONY: claims budgets growth sinks trees mixing stability tree-laws faults rotors queues-picture

# Every figure of docs/claims.md.
claims: budgets growth sinks trees mixing stability tree-laws

budgets growth sinks trees mixing:
	$(STUDY) $@

stability:
	$(STUDY) $@ results/queues/$@.svg $(PUBLIC_GRAPHS)

tree-laws:
	$(GO) test ./solver/spanning -v -run 'Law|WithinEps|Frequencies|CutFraction|Referee' -thorough

faults rotors:
	$(STUDY) $@ results/queues/$@.svg

# The picture in the README.
queues-picture: bin/drwbench
	bin/drwbench simulate -topology rgg -n 300 -sources all -plot results/queues/sensors.svg
