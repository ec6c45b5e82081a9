package system

import (
	"context"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/drw/drw/engine"
	"github.com/drw/drw/internal/lazy"
	"github.com/drw/drw/internal/vec"
	"github.com/drw/drw/solver/exact"
)

// A Site is a component in which a list has pairs. They share one factor of it, if that pays.
type Site struct {
	*Part
	Pairs  int
	factor lazy.Value[*exact.Factor]
}

// Sites returns the site of each pair, or nil for one between which no current flows.
func (n *Network) Sites(ctx context.Context, pairs [][2]int) ([]*Site, error) {
	sites, byComponent := make([]*Site, len(pairs)), map[int]*Site{}
	for i, pair := range pairs {
		if err := CheckPair(n.Graph, pair[0], pair[1]); err != nil {
			return nil, err
		}
		c := n.Components.Of(pair[0])
		if pair[0] == pair[1] || c != n.Components.Of(pair[1]) {
			continue
		}
		if byComponent[c] == nil {
			part, err := n.part(ctx, c)
			if err != nil {
				return nil, err
			}
			byComponent[c] = &Site{Part: part}
		}
		sites[i] = byComponent[c]
		sites[i].Pairs++
	}
	return sites, nil
}

// Resistance returns that between two of the site's nodes, if its factor can give it.
func (s *Site) Resistance(ctx context.Context, u, v int) (r float64, ok bool, err error) {
	f, err := s.Factor(ctx)
	if f != nil {
		r, ok = f.Resistance(s.Local(u), s.Local(v))
	}
	return r, ok, err
}

// Factor returns the site's factor, or nil if it has none.
func (s *Site) Factor(ctx context.Context) (*exact.Factor, error) {
	return s.factor.Get(ctx, func() (*exact.Factor, error) { return s.referee().Factor(ctx, s.Pairs) })
}

// Local returns the part's own number for one of its nodes.
func (p *Part) Local(u int) int {
	i, _ := slices.BinarySearch(p.Nodes, int32(u))
	return i
}

// Pair returns a unit current between two of the part's nodes, as the whole graph numbers them.
func (p *Part) Pair(u, v int) *Demand {
	return &Demand{Part: p, Current: 1, Sources: []engine.Source{{Node: p.Local(u), Rate: 1}}, Sinks: []engine.Source{{Node: p.Local(v), Rate: -1}}}
}

// sketchEdges is the size up to which a factor is cheap enough to make for a forecast alone.
const sketchEdges = 1 << 16

// Sketch is [Part.Pair] for a forecast, and reports whether the site's factor will answer for the referee.
// That is far quicker, but differs in the last digits, so no run may use such a demand:
// a pair would then not give the same bytes alone as in a list.
func (s *Site) Sketch(ctx context.Context, u, v int) (d *Demand, factored bool, err error) {
	if d = s.Pair(u, v); s.Pairs > 1 && s.Graph.Edges() <= sketchEdges {
		d.factor, err = s.Factor(ctx)
	}
	return d, d.factor != nil, err
}

// byFactor solves with the demand's factor, and returns nil if it cannot.
func (d *Demand) byFactor(b []float64) []float64 {
	if d.factor != nil {
		if x, ok := d.factor.Potentials(b); ok {
			return x
		}
	}
	return nil
}

// hittingByFactor returns the hitting times, which are the potentials when every node
// injects its degree, or nil if the factor cannot give them.
func (d *Demand) hittingByFactor(sink int) []float64 {
	if d.factor == nil {
		return nil
	}
	b := make([]float64, d.Part.Graph.Nodes())
	for u := range b {
		b[u] = d.Part.Graph.Degree(u)
	}
	b[sink] -= floats.Sum(b)
	times := d.byFactor(b)
	if times != nil {
		floats.AddConst(-times[sink], times)
	}
	return times
}

// Drops returns how far the referee's potential falls from a pair's source to each of some
// nodes of its part. They must be the same nodes at every call, since the answer is kept.
func (d *Demand) Drops(ctx context.Context, nodes []int) ([]float64, error) {
	if d.drops != nil {
		return d.drops, nil
	}
	x, err := d.solve(ctx)
	if err != nil {
		return nil, err
	}
	drops := make([]float64, len(nodes))
	for i, v := range nodes {
		if drops[i] = x[d.Sources[0].Node] - x[v]; vec.NotFinite(drops[i]) {
			return nil, ErrOverflow
		}
	}
	d.drops = drops
	return drops, nil
}

// HasDrops reports whether [Demand.Drops] needs no new solution.
func (d *Demand) HasDrops() bool { return d.drops != nil || d.Solution != nil }
