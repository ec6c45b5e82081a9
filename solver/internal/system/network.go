package system

import (
	"context"
	"fmt"
	"sync"
	"sync/atomic"

	"github.com/drw/drw/graph"
	"github.com/drw/drw/internal/job"
	"github.com/drw/drw/internal/output"
	"github.com/drw/drw/solver/exact"
)

// A Network is a graph, each component of which is prepared only once. It is safe for concurrent use.
type Network struct {
	*graph.Graph
	Components *graph.Components

	eps      float64
	workers  int
	progress job.Reporter
	muted    atomic.Int32 // how many callers have muted the referee

	mu       sync.Mutex
	prepared map[int]*Component
}

// NewNetwork returns the network of g, whose referees use at most so many workers. If they are
// only to plan and check runs that have a target, eps is its least relative error. Otherwise it is 0.
func NewNetwork(g *graph.Graph, eps float64, workers int, progress job.Reporter) *Network {
	return &Network{Graph: g, Components: g.Components(), eps: eps, workers: workers, progress: progress, prepared: map[int]*Component{}}
}

// MuteReferee stops the referees' progress until unmute is called. That of many solves
// at once would only hide the count of them.
func (n *Network) MuteReferee() (unmute func()) {
	n.muted.Add(1)
	return func() { n.muted.Add(-1) }
}

// ShowName returns the name of a node, as messages show it.
func (n *Network) ShowName(u int) string { return output.ShowName(n.Name(u)) }

// CheckPair returns an error unless both nodes are in g.
func CheckPair(g *graph.Graph, u, v int) error {
	if min(u, v) < 0 || max(u, v) >= g.Nodes() {
		return fmt.Errorf("the pair %d, %d is not in a graph of %d nodes", u, v, g.Nodes())
	}
	return nil
}

// quietEdges is the size up to which a referee is too quick to need a progress bar.
const quietEdges = 1e6

// On a large graph without weights, the referee finds no more digits than a run needs.
const (
	roughEdges   = 200_000
	enoughPerEps = 1e-3 // which leaves the potentials within a hundredth of ε in TestARoughRefereeStillChecks
	roughHitting = 0.1  // of times that only bound an error or a burn-in; their true error is far under this bound
)

// component returns one of the components, by its number.
func (n *Network) component(ctx context.Context, id int) (*Component, error) {
	n.mu.Lock()
	defer n.mu.Unlock()
	if c := n.prepared[id]; c != nil {
		return c, nil
	}
	g := n.Component(n.Components, id)
	options := exact.Options{Workers: n.workers}
	if n.eps > 0 && g.Edges() > roughEdges && !g.Weighted() {
		options.Enough, options.HittingTolerance = enoughPerEps*n.eps, roughHitting
	}
	if g.Edges() > quietEdges {
		options.Progress = func(p job.Progress) {
			if n.muted.Load() == 0 {
				n.progress.Report(p)
			}
		}
	}
	c, err := newComponent(ctx, g, n.Components.Members(id), options)
	if err != nil {
		return nil, err
	}
	n.prepared[id] = c
	return c, nil
}
