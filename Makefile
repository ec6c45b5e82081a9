GO   ?= go
TOOL := $(GO) tool -modfile=tools/go.mod

.PHONY: build test lint

build:
	$(GO) build ./...

test:
	$(GO) test ./...

lint:
	@unformatted=$$(gofmt -l .); test -z "$$unformatted" || { echo "needs gofmt: $$unformatted"; exit 1; }
	$(GO) vet ./...
	$(TOOL) staticcheck ./...
