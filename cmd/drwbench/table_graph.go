package main

import (
	"cmp"
	"context"
	"flag"
	"path/filepath"
	"slices"
	"strings"

	"github.com/drw/drw/bench/table/sweep"
	"github.com/drw/drw/graph/topology"
)

// oneGraphFlags name a single graph and pair for the table, as the other commands do.
type oneGraphFlags struct {
	graph *graphFlags
	pair  *pairFlags
	names []string
}

func defineOneGraphFlags(flags *flag.FlagSet) *oneGraphFlags {
	own := flag.NewFlagSet("", flag.ContinueOnError)
	f := &oneGraphFlags{graph: defineGraphFlags(own), pair: definePairFlags(own)}
	own.VisitAll(func(each *flag.Flag) {
		flags.Var(each.Value, each.Name, each.Usage)
		f.names = append(f.names, each.Name)
	})
	return f
}

// loadOneGraph returns the graph that the flags name, or nil if they name none.
func (a *app) loadOneGraph(ctx context.Context, f *oneGraphFlags) (*sweep.OneGraph, error) {
	given := slices.IndexFunc(f.names, a.given)
	if given < 0 {
		return nil, nil
	}
	for _, name := range []string{"topologies", "max-n", "extend", "quick", "million", "whole", "list"} {
		if a.given(name) {
			return nil, usagef("-%s does not go with -%s, which describes one graph", name, f.names[given])
		}
	}
	if err := a.checkPair(""); err != nil {
		return nil, err
	}
	in, err := a.load(ctx, f.graph)
	if err != nil {
		return nil, err
	}
	pair, err := a.resolvePair(in, f.pair)
	if err != nil {
		return nil, err
	}
	a.meter.Begin("finding the graph's time scales")
	stem, _, _ := strings.Cut(filepath.Base(in.name), ".")
	return sweep.NewOneGraph(ctx, cmp.Or(stem, in.name), topology.Instance{Graph: in.Graph, Source: pair[0], Sink: pair[1]})
}
