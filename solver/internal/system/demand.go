package system

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/drw/drw/engine"
	"github.com/drw/drw/graph"
	"github.com/drw/drw/internal/lazy"
	"github.com/drw/drw/internal/output"
	"github.com/drw/drw/internal/vec"
	"github.com/drw/drw/solver/exact"
)

// CheckPair returns an error unless both nodes are in g.
func CheckPair(g *graph.Graph, u, v int) error {
	if min(u, v) < 0 || max(u, v) >= g.Nodes() {
		return fmt.Errorf("the pair %d, %d is not in a graph of %d nodes", u, v, g.Nodes())
	}
	return nil
}

// A Demand is the right-hand side on one component.
type Demand struct {
	Part    *Part
	Current float64         // Σb⁺
	Sources []engine.Source // with b/Σb⁺ as their rates, which sum to 1
	Sinks   []engine.Source // likewise, summing to -1

	// These are kept once they have been needed.
	Solution []float64 // the referee's, as in an [exact.Circuit]
	Currents func() []float64
	Doubt    string
	hitting  []float64           // to its only sink
	size     lazy.Value[float64] // of the centred solution, in the 2-norm
	lifetime float64
	costs    []prediction
	drops    []float64

	factor *exact.Factor // if not nil, it stands in for the referee wherever it can
}

// ErrOverflow is the error of a solution too large to hold.
var ErrOverflow = errors.New("the currents or the potentials exceed the range of a float64: scale b down")

// rounding is how far from zero, relative to its 2-norm, b may sum on a
// component. It admits values printed with five digits.
const rounding = 1e-4

// Split checks b and splits it among the components on which it is not zero.
func (n *Network) Split(ctx context.Context, b []float64) (Demands, error) {
	if len(b) != n.Nodes() {
		return nil, fmt.Errorf("b has %d values for %d nodes", len(b), n.Nodes())
	}
	if u := slices.IndexFunc(b, vec.NotFinite); u >= 0 {
		return nil, fmt.Errorf("b is %g at node %s and must be finite", b[u], output.ShowName(n.Name(u)))
	}
	var demands Demands
	var local []float64
	for c := range n.Components.Count() {
		local = local[:0]
		for _, u := range n.Components.Members(c) {
			local = append(local, b[u])
		}
		size := vec.Norm(local)
		if size == 0 {
			continue
		}
		if math.IsInf(floats.Norm(local, 1), 0) {
			return nil, ErrOverflow
		}
		if sum := floats.SumCompensated(local); !(math.Abs(sum) <= rounding*size) {
			return nil, n.imbalance(b, c, sum)
		}
		part, err := n.part(ctx, c)
		if err != nil {
			return nil, err
		}
		demands = append(demands, newDemand(part, local))
	}
	return demands, nil
}

// Pair returns a unit current between two distinct, connected nodes.
func (n *Network) Pair(ctx context.Context, u, v int) (*Demand, error) {
	sites, err := n.Sites(ctx, [][2]int{{u, v}})
	if err != nil {
		return nil, err
	}
	if sites[0] == nil {
		return nil, fmt.Errorf("no current flows between nodes %s and %s", output.ShowName(n.Name(u)), output.ShowName(n.Name(v)))
	}
	return sites[0].Pair(u, v), nil
}

// imbalance explains why b sums to sum, and not to zero, on a component.
func (n *Network) imbalance(b []float64, component int, sum float64) error {
	if total := floats.SumCompensated(b); !(math.Abs(total) <= rounding*vec.Norm(b)) {
		return fmt.Errorf("b sums to %.6g and must sum to 0", total)
	}
	here, there := -1, -1 // an excess in the component, and a lack elsewhere
	for u, x := range b {
		x *= math.Copysign(1, sum)
		if inside := n.Components.Of(u) == component; inside && x > 0 && here < 0 {
			here = u
		} else if !inside && x < 0 && there < 0 {
			there = u
		}
	}
	if there < 0 {
		return fmt.Errorf("b sums to %.6g on the component of node %s and must sum to 0", sum, output.ShowName(n.Name(here)))
	}
	return fmt.Errorf("no path joins nodes %s and %s, so b sums to %.6g on the component of the first and not to 0",
		output.ShowName(n.Name(here)), output.ShowName(n.Name(there)), sum)
}

// newDemand scales each sign to a total of 1, which also removes any rounding from the sum.
func newDemand(p *Part, b []float64) *Demand {
	d, drain := &Demand{Part: p}, 0.0
	for _, x := range b {
		d.Current += max(x, 0)
		drain -= min(x, 0)
	}
	for u, x := range b {
		if x > 0 {
			d.Sources = append(d.Sources, engine.Source{Node: u, Rate: x / d.Current})
		} else if x < 0 {
			d.Sinks = append(d.Sinks, engine.Source{Node: u, Rate: x / drain})
		}
	}
	return d
}

// solve returns the referee's solution for unit current, up to a constant.
func (d *Demand) solve(ctx context.Context) ([]float64, error) {
	if d.Solution == nil {
		b := make([]float64, d.Part.Graph.Nodes())
		for _, s := range slices.Concat(d.Sources, d.Sinks) {
			b[s.Node] = s.Rate
		}
		if d.Solution = d.byFactor(b); d.Solution != nil {
			return d.Solution, nil
		}
		circuit, err := d.Part.referee().Circuit(ctx, b, floats.MinIdx(b))
		if err != nil {
			return nil, err
		}
		d.Solution, d.Currents, d.Doubt = circuit.X, circuit.Currents, circuit.Doubt
	}
	return d.Solution, nil
}

// hittingTimes returns those to the demand's only sink.
func (d *Demand) hittingTimes(ctx context.Context, sink int) (_ []float64, err error) {
	if d.hitting == nil {
		d.hitting = d.hittingByFactor(sink)
	}
	if d.hitting == nil {
		d.hitting, err = d.Part.hittingTimes(ctx, sink)
	}
	return d.hitting, err
}

// Forget frees the vectors that the referee has worked out, and keeps the numbers.
func (d *Demand) Forget() { d.Solution, d.Currents, d.hitting = nil, nil, nil }

// Toward returns the share of d that its i-th sink drains, as GEN-DRW-LSolve splits it.
func (d *Demand) Toward(i int) *Demand {
	if len(d.Sinks) == 1 {
		return d
	}
	sink := d.Sinks[i]
	return &Demand{Part: d.Part, Current: -sink.Rate * d.Current, Sources: d.Sources, Sinks: []engine.Source{{Node: sink.Node, Rate: -1}}}
}
