package main

import (
	"cmp"
	"context"
	"iter"
	"maps"
	"slices"
	"sync"
	"time"

	"github.com/drw/drw/graph"
	"github.com/drw/drw/internal/output"
	"github.com/drw/drw/internal/picture"
	"github.com/drw/drw/solver/spanning"
)

// drawnTrees is what is kept of the trees as they stream past.
type drawnTrees struct {
	samples int64
	first   []graph.Edge
	counts  map[graph.Edge]int64 // nil without -frequencies
	err     error                // that ended the stream early
}

func (d *drawnTrees) add(tree []graph.Edge) {
	if d.samples++; d.samples == 1 {
		d.first = tree
	}
	if d.counts != nil {
		for _, e := range tree {
			d.counts[e]++
		}
	}
}

// drawTrees writes each tree to -out as it is drawn. Its error is that of the
// writing, after which the drawing goes on only if -frequencies needs it.
func (a *app) drawTrees(ctx context.Context, in *input, sampler *spanning.Sampler, f *treeFlags) (*drawnTrees, error) {
	drawn := &drawnTrees{}
	if f.frequencies != "" {
		drawn.counts = map[graph.Edge]int64{}
	}
	defer a.watchTrees(sampler, int64(f.samples))()
	next, stop := iter.Pull2(sampler.Trees(ctx, int64(f.samples)))
	defer stop()
	var tree []graph.Edge
	advance := func() (more bool) {
		if tree, drawn.err, more = next(); more && drawn.err == nil {
			drawn.add(tree)
		}
		return more && drawn.err == nil
	}
	more := advance()
	if !more {
		a.spareEarlier(&f.out, &f.frequencies)
	}
	err := a.writeCSV(f.out, append([]string{"sample"}, edgeColumns(in)...), func(w *output.CSV) {
		for ; more && w.Err() == nil; more = advance() {
			for _, e := range tree {
				w.Int(drawn.samples - 1)
				writeEdge(w, in, e)
				w.EndRow()
			}
		}
	})
	for more && (err == nil || f.frequencies != "") {
		more = advance()
	}
	return drawn, err
}

// watchTrees shows the sampler's progress until stop is called. Before the first
// tree is whole, that is the work done on it.
func (a *app) watchTrees(sampler *spanning.Sampler, samples int64) (stop func()) {
	var watching sync.WaitGroup
	done := make(chan struct{})
	watching.Go(func() {
		for ticks := time.Tick(100 * time.Millisecond); ; {
			switch s := sampler.Stats(); {
			case s.Samples > 0:
				a.meter.Update("drawing", "trees", s.Samples, samples)
			case s.Solves > 0:
				a.meter.Update("the first tree's exits", "solves", s.Solves, 0)
			default:
				a.meter.Update("the first tree", "steps", s.WalkSteps, 0)
			}
			select {
			case <-ticks:
			case <-done:
				return
			}
		}
	})
	return func() {
		close(done)
		watching.Wait()
	}
}

func edgeColumns(in *input) []string {
	if in.Weighted() {
		return []string{"u", "v", "weight"}
	}
	return []string{"u", "v"}
}

func writeEdge(w *output.CSV, in *input, e graph.Edge) {
	w.Name(in.Name(e.U))
	w.Name(in.Name(e.V))
	if in.Weighted() {
		w.Float(e.W)
	}
}

// writeFrequencies lists every edge, or of a complete graph that stores none, those
// that were drawn.
func (a *app) writeFrequencies(path string, in *input, drawn *drawnTrees) error {
	edges := in.All()
	if in.Implicit() {
		edges = slices.Values(slices.SortedFunc(maps.Keys(drawn.counts), func(e, f graph.Edge) int { return cmp.Or(e.U-f.U, e.V-f.V) }))
	}
	return a.writeCSV(path, append(edgeColumns(in), "count", "frequency"), func(w *output.CSV) {
		for e := range edges {
			writeEdge(w, in, e)
			w.Int(drawn.counts[e])
			floatOrBlank(w, float64(drawn.counts[e])/float64(drawn.samples))
			w.EndRow()
		}
	})
}

func (a *app) plotTree(path string, in *input, drawn *drawnTrees) error {
	if path == "" {
		return nil
	}
	if drawn.samples == 0 {
		a.warn("there is no tree yet to draw in " + path)
		return nil
	}
	a.meter.Begin("drawing " + path)
	return picture.Tree(path, in.Graph, drawn.first)
}
