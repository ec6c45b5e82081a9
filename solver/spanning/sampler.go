package spanning

import (
	"cmp"
	"context"
	"fmt"
	"iter"
	"slices"
	"sync"

	"golang.org/x/sync/semaphore"

	"github.com/drw/drw/graph"
	"github.com/drw/drw/internal/limits"
)

// A Sampler draws trees of one graph, and keeps the exit distributions that it has
// solved for the trees to come. Only [Sampler.Stats] may be called concurrently.
type Sampler struct {
	graph     *graph.Graph
	opts      Options
	walkGraph *walkGraph
	tally     tally
	solving   *semaphore.Weighted // a place for each worker

	walk      func(context.Context, *walker) error
	shortcuts *shortcuts // nil for the other methods
}

// New returns a sampler for g. It is an error if the options are not valid, or if
// the walk would be too long: see [ErrTooLong].
func New(g *graph.Graph, opts Options) (*Sampler, error) {
	if err := opts.Validate(); err != nil {
		return nil, err
	}
	opts = opts.withDefaults(g.Nodes())
	if opts.Method != Wilson && g.Implicit() { // whose clusters store every edge
		if err := limits.Check("method "+string(opts.Method), bytesPerEdge*float64(g.Edges())); err != nil {
			return nil, fmt.Errorf("%w; wilson needs far less", err)
		}
	}
	t, err := newWalkGraph(g, opts)
	if err != nil {
		return nil, err
	}
	s := &Sampler{graph: g, opts: opts, walkGraph: t, tally: tally{progress: opts.Progress}, solving: semaphore.NewWeighted(int64(opts.Workers))}
	s.tally.add(Stats{Bridges: len(t.bridges)})
	switch opts.Method {
	case Wilson:
		s.walk = func(ctx context.Context, w *walker) error { return w.wilson(ctx, t) }
	case Shortcut:
		s.shortcuts = newShortcuts(s)
		s.walk = func(ctx context.Context, w *walker) error { return w.cover(ctx, t, s.shortcuts) }
	case Paper:
		s.walk = newPaperSampler(s).draw
	}
	return s, nil
}

// LargestSolve returns the size of the largest system that the sampler expects to
// solve, and how many it may solve at once. That is 0 if it needs no solver.
func (s *Sampler) LargestSolve() (nodes, edges, atOnce int) {
	clusters, solves := s.workload(int64(s.opts.Workers))
	for i := range clusters {
		if c := &clusters[i]; c.needsSolver() {
			nodes = max(nodes, len(c.nodes)+1)
			edges = max(edges, c.arcs/2+len(c.gates))
			atOnce = min(atOnce+int(solves(c)), s.opts.Workers)
		}
	}
	return nodes, edges, atOnce
}

// Clusters returns the cluster of each node, as the tree with the given number has them. It returns nil for [Wilson].
func (s *Sampler) Clusters(tree int64) []int32 {
	switch s.opts.Method {
	case Shortcut:
		return slices.Clone(s.shortcuts.of)
	case Paper:
		return decompose(s.walkGraph, s.opts.Phi, newStream(s.opts.Seed, forSamples, uint64(tree))).of
	}
	return nil
}

// Options returns the sampler's options with the defaults filled in.
func (s *Sampler) Options() Options { return s.opts }

// Trees draws the next count trees in parallel and yields them in order. Each is a
// new slice of edges in the order of [graph.Graph.All]. The k-th tree of a sampler
// is the same however the trees are divided among calls.
//
// An error, such as that of ctx, is yielded with a nil tree and ends the sequence.
func (s *Sampler) Trees(ctx context.Context, count int64) iter.Seq2[[]graph.Edge, error] {
	return func(yield func([]graph.Edge, error) bool) {
		var running sync.WaitGroup
		defer running.Wait()
		drawing, stop := context.WithCancel(ctx)
		defer stop()

		// Small trees are drawn in batches, each of which is worth a goroutine.
		const batchNodes, batchesPerWorker = 1 << 13, 4 // choices, which change no tree
		size := max(1, min(int64(batchNodes/(s.graph.Nodes()+1)), count/int64(batchesPerWorker*s.opts.Workers)))
		next := s.tally.expect(count)
		left := count
		var pending []chan batch
		launch := func() {
			for ; left > 0 && len(pending) < s.opts.Workers; next, left = next+size, left-size {
				done := make(chan batch, 1)
				first := next
				trees := min(size, left)
				running.Go(func() { done <- s.drawBatch(drawing, first, trees) })
				pending = append(pending, done)
			}
		}
		launch()
		for len(pending) > 0 {
			b := <-pending[0]
			pending = pending[1:]
			launch()
			for _, tree := range b.trees {
				s.tally.add(Stats{Samples: 1})
				if !yield(tree, nil) {
					return
				}
			}
			s.tally.report()
			if b.err != nil {
				yield(nil, cmp.Or(ctx.Err(), b.err))
				return
			}
		}
	}
}

// A batch is some consecutive trees, and the error that cut them short.
type batch struct {
	trees [][]graph.Edge
	err   error
}

func (s *Sampler) drawBatch(ctx context.Context, first, count int64) (b batch) {
	for k := range count {
		tree, err := s.draw(ctx, first+k)
		if err != nil {
			return batch{b.trees, err}
		}
		b.trees = append(b.trees, tree)
	}
	return b
}

// draw returns the tree with the given number.
func (s *Sampler) draw(ctx context.Context, number int64) ([]graph.Edge, error) {
	w := &walker{
		random: newStream(s.opts.Seed, forSamples, uint64(number)),
		tree:   append(make([]graph.Edge, 0, s.graph.Nodes()), s.walkGraph.bridges...),
		tally:  &s.tally,
	}
	err := s.walk(ctx, w)
	w.count()
	if err := cmp.Or(err, ctx.Err()); err != nil {
		return nil, err
	}
	slices.SortFunc(w.tree, compareEdges)
	for i, e := range w.tree {
		w.tree[i].W = s.graph.Weight(e.U, e.V)
	}
	return w.tree, nil
}
