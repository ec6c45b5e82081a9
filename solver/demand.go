package solver

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/drw/drw/engine"
	"github.com/drw/drw/graph"
	"github.com/drw/drw/internal/vec"
)

// UnitCurrent returns the right-hand side that sends one unit from source to sink.
func UnitCurrent(g *graph.Graph, source, sink int) ([]float64, error) {
	if err := checkPair(g, source, sink); err != nil {
		return nil, err
	}
	if source == sink {
		return nil, fmt.Errorf("node %s is both the source and the sink", g.Name(source))
	}
	b := make([]float64, g.Nodes())
	b[source], b[sink] = 1, -1
	return b, nil
}

func checkPair(g *graph.Graph, u, v int) error {
	if min(u, v) < 0 || max(u, v) >= g.Nodes() {
		return fmt.Errorf("the pair %d, %d is not in a graph of %d nodes", u, v, g.Nodes())
	}
	return nil
}

// A demand is the right-hand side on one component.
type demand struct {
	part    *part
	current float64         // Σb⁺
	sources []engine.Source // with b/Σb⁺ as their rates, which sum to 1
	sinks   []engine.Source // likewise, summing to -1

	// These are kept once they have been needed.
	solution, currents    []float64 // the referee's, as in an [exact.Circuit]
	doubt                 string
	paperCost, signedCost *prediction
}

var errOverflow = errors.New("the currents or the potentials exceed the range of a float64: scale b down")

// rounding is how far from zero, relative to its 2-norm, b may sum on a
// component. It admits values printed with five digits.
const rounding = 1e-4

// demands checks b and splits it among the components on which it is not zero.
func (s *Solver) demands(ctx context.Context, b []float64) ([]*demand, error) {
	if len(b) != s.graph.Nodes() {
		return nil, fmt.Errorf("b has %d values for %d nodes", len(b), s.graph.Nodes())
	}
	if u := slices.IndexFunc(b, vec.NotFinite); u >= 0 {
		return nil, fmt.Errorf("b is %g at node %s and must be finite", b[u], s.graph.Name(u))
	}
	var demands []*demand
	var local []float64
	for c := range s.components.Count() {
		local = local[:0]
		for _, u := range s.components.Members(c) {
			local = append(local, b[u])
		}
		size := vec.Norm(local)
		if size == 0 {
			continue
		}
		if math.IsInf(floats.Norm(local, 1), 0) {
			return nil, errOverflow
		}
		if sum := floats.SumCompensated(local); !(math.Abs(sum) <= rounding*size) {
			return nil, s.imbalance(b, c, sum)
		}
		part, err := s.part(ctx, c)
		if err != nil {
			return nil, err
		}
		demands = append(demands, newDemand(part, local))
	}
	return demands, nil
}

// imbalance explains why b sums to sum, and not to zero, on a component.
func (s *Solver) imbalance(b []float64, component int, sum float64) error {
	if total := floats.SumCompensated(b); !(math.Abs(total) <= rounding*vec.Norm(b)) {
		return fmt.Errorf("b sums to %.6g and must sum to 0", total)
	}
	here, there := -1, -1 // an excess in the component, and a lack elsewhere
	for u, x := range b {
		x *= math.Copysign(1, sum)
		if inside := s.components.Of(u) == component; inside && x > 0 && here < 0 {
			here = u
		} else if !inside && x < 0 && there < 0 {
			there = u
		}
	}
	if there < 0 {
		return fmt.Errorf("b sums to %.6g on the component of node %s and must sum to 0", sum, s.graph.Name(here))
	}
	return fmt.Errorf("no path joins nodes %s and %s, so b sums to %.6g on the component of the first and not to 0",
		s.graph.Name(here), s.graph.Name(there), sum)
}

// newDemand scales each sign to a total of 1, which also removes any rounding from the sum.
func newDemand(p *part, b []float64) *demand {
	d, drain := &demand{part: p}, 0.0
	for _, x := range b {
		d.current += max(x, 0)
		drain -= min(x, 0)
	}
	for u, x := range b {
		if x > 0 {
			d.sources = append(d.sources, engine.Source{Node: u, Rate: x / d.current})
		} else if x < 0 {
			d.sinks = append(d.sinks, engine.Source{Node: u, Rate: x / drain})
		}
	}
	return d
}

// solve returns the referee's solution for unit current, up to a constant.
func (d *demand) solve(ctx context.Context) ([]float64, error) {
	if d.solution == nil {
		b := make([]float64, d.part.graph.Nodes())
		for _, s := range slices.Concat(d.sources, d.sinks) {
			b[s.Node] = s.Rate
		}
		circuit, err := d.part.referee.Circuit(ctx, b, floats.MinIdx(b))
		if err != nil {
			return nil, err
		}
		d.solution, d.currents, d.doubt = circuit.X, circuit.Currents, circuit.Doubt
	}
	return d.solution, nil
}

// toward returns the share of d that its i-th sink drains, as GEN-DRW-LSolve splits it.
func (d *demand) toward(i int) *demand {
	if len(d.sinks) == 1 {
		return d
	}
	sink := d.sinks[i]
	return &demand{part: d.part, current: -sink.Rate * d.current, sources: d.sources, sinks: []engine.Source{{Node: sink.Node, Rate: -1}}}
}
