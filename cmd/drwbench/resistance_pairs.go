package main

import (
	"context"
	"fmt"

	"github.com/drw/drw/graph/graphio"
	"github.com/drw/drw/solver"
)

// A request is the pairs that the flags ask for. They are counted before any is made, since they may not fit in memory.
type request struct {
	pairs int
	what  string // that has so many
	plan  func(context.Context, *solver.Solver) (*solver.List, error)
}

// checkRequest refuses more than one way to choose the pairs.
func (a *app) checkRequest(f *resistanceFlags) error {
	var given []string
	for _, name := range []string{"pairs", "nodes", "edges"} {
		if a.given(name) && (name != "edges" || f.edges) {
			given = append(given, name)
		}
	}
	switch len(given) {
	case 0:
		return a.checkPair("pairs")
	case 1:
		return a.checkPair(given[0])
	}
	return usagef("give either -%s or -%s", given[0], given[1])
}

func (a *app) readRequest(ctx context.Context, in *input, f *resistanceFlags) (request, error) {
	switch {
	case f.edges:
		return everyEdge(in)
	case a.given("nodes"):
		return a.amongNodes(ctx, in, f.nodes)
	case f.pairs != "":
		pairs, err := graphio.ReadPairsFile(ctx, f.pairs, in.Graph, a.reading(f.pairs, f.pairsFile))
		return listed(pairs), err
	}
	pair, err := a.resolvePair(in, f.pair)
	return listed([][2]int{pair}), err
}

func listed(pairs [][2]int) request {
	return request{pairs: len(pairs), plan: func(ctx context.Context, s *solver.Solver) (*solver.List, error) { return s.PlanPairs(ctx, pairs) }}
}

func everyEdge(in *input) (request, error) {
	if in.Edges() == 0 {
		return request{}, fmt.Errorf("%s has no edge", in.name)
	}
	return request{in.Edges(), "the graph has " + counted(in.Edges(), "edge"), func(ctx context.Context, s *solver.Solver) (*solver.List, error) {
		pairs := make([][2]int, 0, in.Edges())
		for e := range in.All() {
			pairs = append(pairs, [2]int{e.U, e.V})
		}
		return s.PlanPairs(ctx, pairs)
	}}, nil
}

func (a *app) amongNodes(ctx context.Context, in *input, path string) (request, error) {
	if path == "" {
		return request{}, usagef("-nodes needs the name of a file")
	}
	nodes, err := graphio.ReadNodesFile(ctx, path, in.Graph, a.reading(path, graphio.Options{}))
	if err != nil {
		return request{}, err
	}
	if len(nodes) < 2 {
		return request{}, fmt.Errorf("%s lists only one node, and a pair takes two", path)
	}
	pairs := len(nodes) * (len(nodes) - 1) / 2
	return request{pairs, fmt.Sprintf("%s nodes make %s", grouped(len(nodes)), counted(pairs, "pair")), func(ctx context.Context, s *solver.Solver) (*solver.List, error) {
		return s.PlanNodes(ctx, nodes)
	}}, nil
}
