package main

import (
	"context"
	"fmt"

	"github.com/drw/drw/graph/graphio"
	"github.com/drw/drw/internal/output"
	"github.com/drw/drw/solver"
)

// A request is the pairs that the flags ask for. They are counted before any is made, since they may not fit in memory.
type request struct {
	pairs   int
	because string // opens the refusal of so many
	plan    func(context.Context, *solver.Solver) (*solver.List, error)
}

// checkRequest refuses more than one way to choose the pairs.
func (w *resistanceWork) checkRequest() error {
	if err := w.flags.needs("-pairs", "pairs-header", "pairs-columns"); err != nil && w.pairs == "" {
		return err
	}
	var given []string
	for _, name := range []string{"pairs", "nodes", "edges"} {
		if w.flags.given(name) && (name != "edges" || w.edges) {
			given = append(given, name)
		}
	}
	switch len(given) {
	case 0:
		return w.checkPair("pairs")
	case 1:
		return w.checkPair(given[0])
	}
	return usagef("give either -%s or -%s", given[0], given[1])
}

func (w *resistanceWork) readRequest(ctx context.Context) (request, error) {
	switch {
	case w.edges:
		return everyEdge(w.in)
	case w.flags.given("nodes"):
		return w.amongNodes(ctx)
	case w.pairs != "":
		opts := w.reading(w.graph.companion())
		opts.PairsHeader = w.pairsHeader
		copy(opts.PairsColumns[:], w.pairsColumns)
		pairs, err := graphio.ReadPairsFile(ctx, w.pairs, w.in.Graph, opts)
		return listed(pairs), err
	}
	pair, err := w.resolvePair(w.in, w.pair)
	return listed([][2]int{pair}), err
}

func listed(pairs [][2]int) request {
	plan := func(ctx context.Context, s *solver.Solver) (*solver.List, error) { return s.PlanPairs(ctx, pairs) }
	return request{pairs: len(pairs), plan: plan}
}

func everyEdge(in *input) (request, error) {
	if in.Edges() == 0 {
		return request{}, fmt.Errorf("%s has no edge", in.name)
	}
	plan := func(ctx context.Context, s *solver.Solver) (*solver.List, error) {
		pairs := make([][2]int, 0, in.Edges())
		for e := range in.All() {
			pairs = append(pairs, [2]int{e.U, e.V})
		}
		return s.PlanPairs(ctx, pairs)
	}
	return request{pairs: in.Edges(), because: fmt.Sprintf("the graph has %s, so ", output.Counted(in.Edges(), "edge")), plan: plan}, nil
}

func (w *resistanceWork) amongNodes(ctx context.Context) (request, error) {
	nodes, err := graphio.ReadNodesFile(ctx, w.nodes, w.in.Graph, w.reading(w.graph.companion()))
	if err != nil {
		return request{}, err
	}
	if len(nodes) < 2 {
		return request{}, fmt.Errorf("%s lists only one node, and a pair takes two", w.nodes)
	}
	pairs := len(nodes) * (len(nodes) - 1) / 2
	plan := func(ctx context.Context, s *solver.Solver) (*solver.List, error) { return s.PlanNodes(ctx, nodes) }
	return request{pairs: pairs, because: fmt.Sprintf("%s nodes make %s, so ", output.Grouped(len(nodes)), output.Counted(pairs, "pair")), plan: plan}, nil
}
