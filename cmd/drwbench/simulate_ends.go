package main

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/drw/drw/graph/graphio"
	"github.com/drw/drw/internal/output"
	"github.com/drw/drw/internal/vec"
	"github.com/drw/drw/queues"
)

// The words of -sources.
const allSources, reachableSources = "all", "reachable"

// ends are where packets enter and leave a network.
type ends struct {
	sources []float64 // the relative rate of each node
	sinks   []int
}

// findEnds returns those that the flags name.
func (w *simulateWork) findEnds(ctx context.Context) (e ends, err error) {
	for _, name := range w.sinks {
		u, err := w.in.lookup(name)
		if err != nil {
			return e, err
		}
		e.sinks = append(e.sinks, u)
	}
	if w.bPath != "" {
		return w.readEnds(ctx, e.sinks)
	}
	var source int
	if e.sinks == nil {
		pair, err := w.in.defaultPair()
		if err != nil {
			return e, err
		}
		source, e.sinks = pair[0], pair[1:]
	} else if w.flags.given("source") {
		if source, err = w.in.lookup(w.source); err != nil {
			return e, err
		}
	}
	switch w.sources {
	case reachableSources:
		e.sources = queues.Reachable(w.in.Graph, e.sinks...)
		if slices.Max(e.sources) == 0 {
			return e, errors.New("no other node has a path to a sink")
		}
	case allSources:
		e.sources = slices.Repeat([]float64{1}, w.in.Nodes())
		for _, u := range e.sinks {
			e.sources[u] = 0
		}
	default:
		e.sources = make([]float64, w.in.Nodes())
		e.sources[source] = 1
	}
	return e, nil
}

// readEnds reads a right-hand side as solve does. Its negative entries name the sinks, and
// may be left out if -sink does that.
func (w *simulateWork) readEnds(ctx context.Context, named []int) (e ends, err error) {
	in, path := w.in, w.bPath
	b, err := graphio.ReadVectorFile(ctx, path, in.Graph, w.reading(w.graph.companion()))
	if err != nil {
		return e, err
	}
	e = ends{sources: b, sinks: named}
	drained := 0.0
	for u, x := range b {
		switch {
		case x >= 0:
			continue
		case named == nil:
			e.sinks = append(e.sinks, u)
		case !slices.Contains(named, u):
			return e, fmt.Errorf("%s is negative at node %s, which -sink does not name", path, output.ShowName(in.Name(u)))
		}
		drained -= x
		b[u] = 0
	}
	if e.sinks == nil {
		return e, fmt.Errorf("%s has no negative entry to mark a sink: name it with -sink", path)
	}
	if injected := vec.Sum(b); drained > 0 && math.Abs(injected-drained) > 1e-3*drained {
		w.warn(fmt.Sprintf("%s gives the sources %.6g and the sinks -%.6g; only the shares of the sources are used", path, injected, drained))
	}
	return e, nil
}
