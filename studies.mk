# The studies in the manual. Each prints its tables. Figures, and the tables that are too
# long for the manual, are kept in results/queues.

STUDY = $(GO) run ./bench/internal/study
PUBLIC_GRAPHS ?= ../shared/graphs/karate.mtx ../shared/graphs/lesmis.graph

.PHONY: claims budgets growth sinks trees mixing stability tree-laws faults rotors queues-picture

# Every figure of docs/claims.md.
claims: budgets growth sinks trees mixing stability tree-laws

budgets growth sinks trees mixing:
	$(STUDY) $@

# A study that fails or is interrupted leaves the old record as it was.
stability: STUDY_GRAPHS = $(PUBLIC_GRAPHS)
stability faults:
	$(STUDY) $@ results/queues/$@.svg $(STUDY_GRAPHS) > results/queues/$@.part
	@mv results/queues/$@.part results/queues/$@.md
	@cat results/queues/$@.md

tree-laws:
	$(GO) test ./solver/spanning -v -run 'Law|WithinEps|Frequencies|CutFraction|Referee' -thorough

rotors:
	$(STUDY) $@ results/queues/$@.svg

# The picture in the README.
queues-picture: bin/drwbench
	bin/drwbench simulate -topology rgg -n 300 -sources all -plot results/queues/sensors.svg
