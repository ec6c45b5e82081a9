package system

import (
	"context"
	"fmt"
	"slices"
	"sync"

	"gonum.org/v1/gonum/floats"

	"github.com/drw/drw/internal/lazy"
	"github.com/drw/drw/solver/exact"
)

// A SharedFactor is a component in which a list has pairs. They share one factor of its Laplacian, if that pays.
type SharedFactor struct {
	*Component
	Solves int // that the factor would spare
	factor lazy.Value[*exact.Factor]

	toSink     func(source int) ([]float64, bool)
	toSinkOnce sync.Once
}

// SharedFactors returns that of each pair, or nil for one between which no current flows.
func (n *Network) SharedFactors(ctx context.Context, pairs [][2]int) ([]*SharedFactor, error) {
	shared := make([]*SharedFactor, len(pairs))
	byComponent := map[int]*SharedFactor{}
	for i, pair := range pairs {
		if err := CheckPair(n.Graph, pair[0], pair[1]); err != nil {
			return nil, err
		}
		id := n.Components.Of(pair[0])
		if pair[0] == pair[1] || id != n.Components.Of(pair[1]) {
			continue
		}
		if byComponent[id] == nil {
			c, err := n.component(ctx, id)
			if err != nil {
				return nil, err
			}
			byComponent[id] = &SharedFactor{Component: c}
		}
		shared[i] = byComponent[id]
		shared[i].Solves++
	}
	return shared, nil
}

// Pair returns a unit current between two distinct, connected nodes.
func (n *Network) Pair(ctx context.Context, u, v int) (*Demand, error) {
	shared, err := n.SharedFactors(ctx, [][2]int{{u, v}})
	if err != nil {
		return nil, err
	}
	if shared[0] == nil {
		return nil, fmt.Errorf("no current flows between nodes %s and %s", n.ShowName(u), n.ShowName(v))
	}
	return shared[0].Pair(u, v), nil
}

// Factor returns the factor, or nil if none pays.
func (s *SharedFactor) Factor(ctx context.Context) (*exact.Factor, error) {
	return s.factor.Get(ctx, func() (*exact.Factor, error) { return s.referee().Factor(ctx, s.Solves) })
}

// Resistance returns the drop between two of the component's nodes under a unit current, or nil if the factor cannot give it.
func (s *SharedFactor) Resistance(ctx context.Context, u, v int) (*Drops, error) {
	f, err := s.Factor(ctx)
	if f == nil {
		return nil, err
	}
	if r, ok := f.Resistance(s.Local(u), s.Local(v)); ok {
		return &Drops{To: []float64{r}}, nil
	}
	return nil, nil
}

// Drops is [Demand.Drops] for a pair, or nil if the factor cannot give them. The source is one of the nodes, and
// every call must have the same sink and nodes.
func (s *SharedFactor) Drops(ctx context.Context, source, sink int, nodes []int) (*Drops, error) {
	f, err := s.Factor(ctx)
	if f == nil {
		return nil, err
	}
	s.toSinkOnce.Do(func() { s.toSink = f.Toward(s.Local(sink), nodes) })
	x, ok := s.toSink(s.Local(source))
	if !ok {
		return nil, nil
	}
	top := x[slices.Index(nodes, s.Local(source))]
	for i := range x {
		x[i] = top - x[i]
	}
	return &Drops{To: x}, nil
}

// forecastEdges is the size up to which a factor is cheap enough to make for a forecast alone.
const forecastEdges = 1 << 16

// PairForForecast is [Component.Pair], and reports whether the factor will answer for the referee.
// That is far quicker, but differs in the last digits, so no run may use such a demand:
// a pair would then not give the same bytes alone as in a list.
func (s *SharedFactor) PairForForecast(ctx context.Context, u, v int) (d *Demand, factored bool, err error) {
	d = s.Pair(u, v)
	if s.Solves > 1 && s.Graph.Edges() <= forecastEdges {
		d.factor, err = s.Factor(ctx)
	}
	return d, d.factor != nil, err
}

// solveByFactor solves with the demand's factor, and returns nil if it cannot.
func (d *Demand) solveByFactor(b []float64) []float64 {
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
	g := d.Component.Graph
	b := make([]float64, g.Nodes())
	for u := range b {
		b[u] = g.Degree(u)
	}
	b[sink] -= floats.Sum(b)
	times := d.solveByFactor(b)
	if times != nil {
		floats.AddConst(-times[sink], times)
	}
	return times
}
