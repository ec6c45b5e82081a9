package main

import (
	"cmp"
	"iter"
	"maps"
	"slices"

	"github.com/drw/drw/graph"
	"github.com/drw/drw/internal/output"
	"github.com/drw/drw/internal/picture"
)

// drawnTrees is what is kept of the trees as they stream past.
type drawnTrees struct {
	samples       int64
	first, latest []graph.Edge
	counts        map[graph.Edge]int64 // nil without -frequencies
	err           error                // that ended the stream early
}

// take adds the stream's next tree, and reports whether there was one.
func (d *drawnTrees) take(next func() ([]graph.Edge, error, bool)) bool {
	tree, err, ok := next()
	if !ok || err != nil {
		d.err = err
		return false
	}
	d.samples++
	d.latest = tree
	if d.samples == 1 {
		d.first = tree
	}
	if d.counts != nil {
		for _, e := range tree {
			d.counts[e]++
		}
	}
	return true
}

type edgeTable = output.Table[graph.Edge]

func (w *treeWork) edgeColumns() edgeTable {
	columns := edgeTable{
		output.Name("u", func(e graph.Edge) string { return w.in.Name(e.U) }),
		output.Name("v", func(e graph.Edge) string { return w.in.Name(e.V) }),
	}
	if w.in.Weighted() {
		columns = append(columns, output.Float("weight", func(e graph.Edge) float64 { return e.W }))
	}
	return columns
}

// treeColumns have a row for each edge of the latest tree.
func (w *treeWork) treeColumns() edgeTable {
	sample := output.Int("sample", func(graph.Edge) int64 { return w.drawn.samples - 1 })
	return append(edgeTable{sample}, w.edgeColumns()...)
}

func (w *treeWork) frequencyColumns() edgeTable {
	d := &w.drawn
	return append(w.edgeColumns(),
		output.Int("count", func(e graph.Edge) int64 { return d.counts[e] }),
		output.Float("frequency", func(e graph.Edge) float64 { return float64(d.counts[e]) / float64(d.samples) }),
	)
}

// countedEdges yields every edge, or of a complete graph that stores none, those that were drawn.
func (w *treeWork) countedEdges() iter.Seq[graph.Edge] {
	if !w.in.Implicit() {
		return w.in.All()
	}
	return slices.Values(slices.SortedFunc(maps.Keys(w.drawn.counts), func(e, f graph.Edge) int { return cmp.Or(e.U-f.U, e.V-f.V) }))
}

func (w *treeWork) drawFirst(t picture.Target) error {
	if w.drawn.samples == 0 {
		w.warn("there is no tree yet to draw in " + t.Path)
		return nil
	}
	return picture.Tree(t, w.in.Graph, w.drawn.first, w.sampler.Clusters(0))
}
