GO   ?= go
TOOL := $(GO) tool -modfile=tools/go.mod

# The graph and kernel for `make profile`, and the seeds and the capacity for `make honesty`.
GRAPH  ?= -topology rgg -n 1e6
KERNEL ?= auto
SEEDS  ?= 40
CAPACITY ?= 1
ROUTING ?= random

# Each release has a folder, named for its commit, that records what it promised.
RELEASES = testdata/release
RELEASE ?= $(shell git rev-parse --short=7 HEAD)

# The go command leaves the commit out of a build in a git worktree, or under -buildvcs=false.
DIRTY  = $(if $(shell git status --porcelain -- '*.go' '*.s' go.mod go.sum),+dirty)
COMMIT = $(if $(wildcard .git),$(shell git rev-parse --short=12 HEAD)$(DIRTY))

.PHONY: build bin/drwbench test race purego test-avx512 lint cross describe-release generate generated bench speed performance profile honesty

build: bin/drwbench

bin/drwbench:
	CGO_ENABLED=0 $(GO) build -ldflags '-X main.commit=$(COMMIT)' -o $@ ./cmd/drwbench

test:
	$(GO) test ./...

race:
	$(GO) test -race -short ./...

purego:
	$(GO) test -tags purego -short ./kernels ./engine ./solver ./solver/exact

# Runs the AVX-512 kernels in an emulator, for machines that lack them.
test-avx512:
	tools/emulate-avx512

lint:
	@unformatted=$$(gofmt -l .); test -z "$$unformatted" || { echo "needs gofmt: $$unformatted"; exit 1; }
	$(GO) vet ./...
	$(GO) vet -tags purego ./kernels
	$(GO) vet -C kernels/gen .
	$(TOOL) staticcheck ./...
	cd kernels/gen && $$($(GO) tool -C ../../tools -n staticcheck) .
	$(GO) mod tidy -diff

cross:
	CGO_ENABLED=0 GOOS=darwin GOARCH=arm64 $(GO) build ./...
	CGO_ENABLED=0 GOOS=windows GOARCH=amd64 $(GO) build ./...

# Records the flags, fields and columns of a release, and the Go programs of its manual.
describe-release: bin/drwbench
	mkdir -p $(RELEASES)/$(RELEASE)
	sed -n '/^```go$$/,/^```$$/p' docs/go.md > $(RELEASES)/$(RELEASE)/programs.md
	$(GO) test ./cmd/drwbench -run TestReleasedInterface -release $(RELEASE) -released '$(CURDIR)/bin/drwbench'

generate:
	$(GO) generate ./kernels

# Fails if the assembly is not what the generator writes.
generated:
	@before=$$(cksum kernels/*.s) && $(GO) generate ./kernels && test "$$before" = "$$(cksum kernels/*.s)" \
		|| { echo "the generated assembly was not current"; exit 1; }

# Writes bench.txt for benchstat, and compares it with old.txt if that exists.
bench:
	$(GO) test -run '^$$' -bench . -count 6 -benchtime 300ms -timeout 0 ./kernels ./engine > bench.txt
	$(TOOL) benchstat $(wildcard old.txt) bench.txt

speed: bin/drwbench
	for graph in rgg erdos-renyi regular grid binary-tree complete \
		'rgg -weight-decades 2' 'rgg -shuffle' 'grid -shuffle' 'binary-tree -shuffle'; do \
		bin/drwbench speed -n 1e6 -topology $$graph || exit; done

# Every timing in the manual, as docs/performance.md has them. It needs Linux and 10 GB.
performance: bin/drwbench
	$(GO) run ./bench/internal/performance bin/drwbench
	$(GO) test ./engine -run '^$$' -bench CriticalPath -timeout 0

profile: bin/drwbench
	bin/drwbench speed $(GRAPH) -kernel $(KERNEL) -trials 25 -profile cpu
	$(GO) tool pprof -top -nodecount 12 -relative_percentages -focus 'engine.*Run|engine.*serve' bin/drwbench cpu.pprof

honesty:
	$(GO) test -C solver -run TestHonestyTable -timeout 0 -honesty $(SEEDS) -first-seed 20001 -routing $(ROUTING) -capacity $(patsubst unlimited,-1,$(CAPACITY))

-include table.mk studies.mk
