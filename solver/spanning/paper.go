package spanning

import (
	"context"
	"sync"

	"github.com/drw/drw/graph"
	"github.com/drw/drw/internal/lazy"
	"github.com/drw/drw/solver"
)

// A paperSampler draws trees by the paper's Distributed RST Generation: a fresh
// decomposition, a tree in each cluster, and a walk on the graph of clusters to
// join them.
//
// A tree can come out only if it is connected inside every cluster, and the
// decomposition favours some trees over others. That is the bias, and no accuracy
// of the exit distributions removes it.
type paperSampler struct {
	*Sampler
	mu    sync.Mutex
	known map[uint64]*lazy.Value[exitLaw] // by the set of a cluster's nodes
	echo  int64                           // see [walkGraph.echoRounds]
}

func newPaperSampler(s *Sampler) *paperSampler {
	return &paperSampler{Sampler: s, known: map[uint64]*lazy.Value[exitLaw]{}, echo: s.walkGraph.echoRounds()}
}

// An exitLaw is a cluster's [exits], ready to draw from.
type exitLaw struct {
	cdf
	rounds int64
}

// recurring is the most nodes for which the same clusters come up often enough to
// be worth keeping, and for which a set of them fits a word, from which it is derived.
const recurring = 64

func (a *paperSampler) draw(ctx context.Context, w *walker) error {
	g := a.walkGraph.graph
	d := decompose(a.walkGraph, a.opts.Phi, w.random) // first, as [Sampler.Clusters] expects
	clusters, stats := d.clusters(g)
	a.tally.add(stats)

	inner, err := subgraph(g, func(e graph.Edge) bool { return d.of[e.U] == d.of[e.V] })
	if err != nil {
		return err
	}
	t, err := newWalkGraph(inner, a.opts)
	if err != nil {
		return err
	}
	w.tree = append(w.tree, t.bridges...)
	if err := w.cover(ctx, t, nil); err != nil {
		return err
	}

	exits, err := a.allExits(ctx, clusters)
	if err != nil {
		return err
	}
	rounds := Distributed{Trees: 1, Decomposition: a.echo + int64(d.rounds), Clusters: w.longestCover, Agreement: a.echo}
	for _, law := range exits {
		rounds.Clusters = max(rounds.Clusters, law.rounds)
	}
	if rounds.Joining, err = a.join(ctx, w, d, clusters, exits); err != nil {
		return err
	}
	if a.opts.Process != solver.Exact { // whose solves no network could make
		a.tally.add(Stats{Distributed: rounds})
	}
	return nil
}

func (a *paperSampler) allExits(ctx context.Context, clusters []cluster) ([]exitLaw, error) {
	exits := make([]exitLaw, len(clusters))
	return exits, a.inParallel(ctx, len(clusters), func(ctx context.Context, i int) (err error) {
		exits[i], err = a.exits(ctx, &clusters[i])
		return err
	})
}

// exits returns the distribution over c's gates for a walk that starts anywhere in c.
func (a *paperSampler) exits(ctx context.Context, c *cluster) (exitLaw, error) {
	if !c.needsSolver() {
		return exitLaw{cdf: cdf{1}}, nil
	}
	return a.memo(c).Get(ctx, func() (exitLaw, error) {
		network, err := c.network(a.walkGraph.graph)
		if err != nil {
			return exitLaw{}, err
		}
		found, err := a.findExits(ctx, exitSystem{c, network, everywhere})
		return exitLaw{newCDF(found.chances), found.rounds}, err
	})
}

func (a *paperSampler) memo(c *cluster) *lazy.Value[exitLaw] {
	if a.graph.Nodes() > recurring {
		return new(lazy.Value[exitLaw])
	}
	set := uint64(0)
	for _, u := range c.nodes {
		set |= 1 << u
	}
	a.mu.Lock()
	defer a.mu.Unlock()
	if a.known[set] == nil {
		a.known[set] = new(lazy.Value[exitLaw])
	}
	return a.known[set]
}

// join walks from cluster to cluster, starting in each component from the one that
// woke first, and keeps an edge for each first visit. It returns the rounds of the longest walk.
//
// The printed chance of a step from S to T is the sum, over the nodes v of S and
// the edges e from S to T, of the chance that a walk from v leaves S by e, divided
// by the same sum over all the exits. To draw an exit and see where it leads is the same.
func (a *paperSampler) join(ctx context.Context, w *walker, d *decomposition, clusters []cluster, exits []exitLaw) (longest int64, err error) {
	components := a.walkGraph.components
	left, seen := make([]int, components.Count()), make([]bool, len(clusters))
	for _, leader := range d.leaders {
		left[components.Of(int(leader))]++
	}
	for first, leader := range d.leaders {
		if seen[first] {
			continue
		}
		seen[first] = true
		rounds, entry := int64(0), leader
		for at, left := int32(first), left[components.Of(int(leader))]-1; left > 0; {
			exit := &clusters[at].gates[exits[at].pick(w.random)]
			rounds += int64(d.depths[entry]+d.depths[exit.node]) + 1
			entry = exit.leave(w.random)
			next := d.of[entry]
			if !seen[next] {
				seen[next] = true
				left--
				w.keep(a.link(w, d, &clusters[next], at))
			}
			at = next
			w.steps++
			if w.due() {
				if err := w.rest(ctx); err != nil {
					return 0, err
				}
			}
		}
		longest = max(longest, rounds)
	}
	return longest, nil
}

// link picks one of the edges between c and another cluster. The paper does not say
// which. A choice by weight is what a correctly distributed tree would make, given
// that it joins those two clusters and is connected inside each.
func (a *paperSampler) link(w *walker, d *decomposition, c *cluster, other int32) (u, v int32) {
	var ends [][2]int32
	var weights []float64
	for _, exit := range c.gates {
		for _, v := range exit.outside {
			if d.of[v] == other {
				ends = append(ends, [2]int32{exit.node, v})
				weights = append(weights, a.graph.Weight(int(exit.node), int(v)))
			}
		}
	}
	picked := ends[newCDF(weights).pick(w.random)]
	return picked[0], picked[1]
}
