package spanning

import (
	"context"
	"fmt"

	"github.com/drw/drw/internal/job"
	"github.com/drw/drw/internal/lazy"
	"github.com/drw/drw/internal/limits"
)

// shortcuts is the decomposition that all of a sampler's walks share.
type shortcuts struct {
	sampler  *Sampler
	of       []int32 // each node's cluster
	gateOf   []int32 // each gate's index in its cluster's gates
	clusters []cluster
	exits    []lazy.Value[[]cdf] // for each cluster and each gate of entry, among the gates of exit
}

func newShortcuts(s *Sampler) *shortcuts {
	d := decompose(s.walkGraph, s.opts.Phi, newStream(s.opts.Seed, forShifts, 0))
	clusters, stats := d.clusters(s.walkGraph.graph)
	s.tally.add(stats)
	gateOf := make([]int32, len(d.of))
	for _, c := range clusters {
		for i, exit := range c.gates {
			gateOf[exit.node] = int32(i)
		}
	}
	return &shortcuts{sampler: s, of: d.of, gateOf: gateOf, clusters: clusters, exits: make([]lazy.Value[[]cdf], len(clusters))}
}

// cover is the walk of Aldous and Broder: it keeps the edge by which it first
// reaches each node.
//
// A stay in a cluster with no new node left adds no edge, so only its end matters.
// Given shortcuts, a walk that enters such a cluster jumps to the edge by which it
// leaves. That edge is a move like any other, and may be the first to reach a node.
func (w *walker) cover(ctx context.Context, t *walkGraph, cuts *shortcuts) (err error) {
	seen := make([]bool, t.graph.Nodes())
	visits := cuts.newVisits()
	for id, root := range t.roots {
		u, v := root, root // the latest move
		for left, moves := len(t.components.Members(id)), int64(0); ; moves++ {
			if !seen[v] {
				seen[v] = true
				visits.add(v)
				if v != root {
					w.keep(u, v)
				}
				left--
				if left == 0 {
					w.longestCover = max(w.longestCover, moves)
					break
				}
			}
			if visits.entersFinished(u, v) {
				u, v, err = cuts.jump(ctx, w, v)
			} else {
				u = v
				v = w.step(t, v)
			}
			if err == nil && w.due() {
				err = w.rest(ctx)
			}
			if err != nil {
				return err
			}
		}
	}
	return nil
}

// visits counts the nodes that one walk has seen in each cluster. Without shortcuts
// it counts nothing.
type visits struct {
	*shortcuts
	seen []int
}

func (s *shortcuts) newVisits() visits {
	if s == nil {
		return visits{}
	}
	return visits{s, make([]int, len(s.clusters))}
}

func (s visits) add(v int32) {
	if s.shortcuts != nil {
		s.seen[s.of[v]]++
	}
}

// entersFinished reports whether the move from u to v enters a cluster that has no
// new node left. To cross a cluster of one node is only a step.
func (s visits) entersFinished(u, v int32) bool {
	if s.shortcuts == nil || s.of[u] == s.of[v] {
		return false
	}
	seen := s.seen[s.of[v]]
	return seen > 1 && seen == len(s.clusters[s.of[v]].nodes)
}

// jump draws the move by which a walk that came into a cluster at entry leaves it.
func (s *shortcuts) jump(ctx context.Context, w *walker, entry int32) (from, to int32, err error) {
	id := s.of[entry]
	c := &s.clusters[id]
	exit := &c.gates[0]
	if c.needsSolver() {
		exits, err := s.exits[id].Get(ctx, func() ([]cdf, error) { return s.solve(ctx, c) })
		if err != nil {
			return 0, 0, err
		}
		exit = &c.gates[exits[s.gateOf[entry]].pick(w.random)]
	}
	w.jumps++
	return exit.node, exit.leave(w.random), nil
}

// solve finds the exit distribution from every gate of c, in parallel. A walk that
// needs one soon needs most of the others.
func (s *shortcuts) solve(ctx context.Context, c *cluster) ([]cdf, error) {
	gates := float64(len(c.gates))
	if err := limits.Check(fmt.Sprintf("a cluster with %d entries", len(c.gates)), 8*gates*gates); err != nil {
		return nil, err
	}
	network, err := c.network(s.sampler.walkGraph.graph)
	if err != nil {
		return nil, err
	}
	exits := make([]cdf, len(c.gates))
	return exits, s.sampler.inParallel(ctx, len(exits), func(ctx context.Context, i int) error {
		found, err := s.sampler.findExits(ctx, exitSystem{c, network, c.gates[i].local})
		exits[i] = newCDF(found.chances)
		return err
	})
}

// inParallel does the tasks numbered from 0 to count-1, and stops at the first error.
func (s *Sampler) inParallel(ctx context.Context, count int, task func(context.Context, int) error) error {
	return job.Run(ctx, s.opts.Workers, count, func(i int) job.Task {
		return job.Task{Do: func(ctx context.Context) error { return task(ctx, i) }}
	})
}
