package main

import (
	"context"
	"path/filepath"

	"github.com/drw/drw/engine"
	"github.com/drw/drw/graph"
	"github.com/drw/drw/graph/graphio"
	"github.com/drw/drw/graph/topology"
	"github.com/drw/drw/queues"
	"github.com/drw/drw/solver"
)

// A size names a topology, and about how many nodes it is to have.
type size struct {
	name string
	n    int
}

// A network is a graph with one source and a sink.
type network struct {
	name      string
	generated bool
	topology.Instance
}

func generate(ctx context.Context, name string, n int) (network, error) {
	instance, err := topology.New(ctx, name, n, topology.Options{Seed: seed})
	return network{name, true, instance}, err
}

func generateAll(ctx context.Context, sizes []size) (networks []network, err error) {
	for _, t := range sizes {
		n, err := generate(ctx, t.name, t.n)
		if err != nil {
			return nil, err
		}
		networks = append(networks, n)
	}
	return networks, nil
}

// weakLink is a path of four nodes whose middle edge is light, so that its β* is small while its degrees are alike.
func weakLink() (network, error) {
	g, err := graph.FromEdges(4, []graph.Edge{{U: 0, V: 1, W: 1}, {U: 1, V: 2, W: 0.001}, {U: 2, V: 3, W: 1}})
	return network{"weak link", false, topology.Instance{Graph: g, Sink: 3}}, err
}

// read takes a file's first node as the source, and its last as the sink.
func read(ctx context.Context, path string) (network, error) {
	g, err := graphio.ReadFile(ctx, path, graphio.Options{})
	if err != nil {
		return network{}, err
	}
	return network{filepath.Base(path), false, topology.Instance{Graph: g, Sink: g.Nodes() - 1}}, nil
}

func (n network) study(ctx context.Context, opts queues.Options) (*queues.Study, error) {
	sources := make([]float64, n.Graph.Nodes())
	sources[n.Source], opts.Seed = 1, seed
	return queues.New(ctx, n.Graph, sources, n.Sink, opts)
}

func (n network) exact(ctx context.Context, loss float64) (queues.Exact, error) {
	study, err := n.study(ctx, queues.Options{Loss: loss, BurnIn: 1, Rounds: 1})
	if err != nil {
		return queues.Exact{}, err
	}
	return study.Exact(), nil
}

func (n network) run(ctx context.Context, opts queues.Options) ([]queues.Rate, error) {
	study, err := n.study(ctx, opts)
	if err != nil {
		return nil, err
	}
	return study.Run(ctx)
}

// solve sends a unit current from the source to the sink, on one core.
func (n network) solve(ctx context.Context, opts solver.Options) (*solver.Result, error) {
	b, err := solver.UnitCurrent(n.Graph, n.Source, n.Sink)
	if err != nil {
		return nil, err
	}
	opts.Workers = 1
	return solver.Solve(ctx, n.Graph, b, opts)
}

func (n network) process(beta float64, seed uint64) engine.Process {
	return engine.Process{Sources: []engine.Source{{Node: n.Source, Rate: beta}}, Sink: n.Sink, Seed: seed}
}
