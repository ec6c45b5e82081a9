package system

import (
	"context"
	"errors"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/drw/drw/engine"
	"github.com/drw/drw/internal/lazy"
	"github.com/drw/drw/internal/vec"
	"github.com/drw/drw/solver/exact"
)

// A Demand is the right-hand side on one component. It keeps what the referee tells it, and so
// serves one goroutine for each kind of question.
type Demand struct {
	Component *Component
	Current   float64         // Σb⁺
	Sources   []engine.Source // with b/Σb⁺ as their rates, which sum to 1
	Sinks     []engine.Source // likewise, summing to -1

	factor *exact.Factor // if not nil, it stands in for the referee wherever it can

	// These are nil until they are first asked for.
	circuit        *exact.Circuit
	hitting        []float64 // to its only sink
	drops          *Drops
	size, currents lazy.Value[float64]
}

// ErrOverflow is the error of a solution too large to hold.
var ErrOverflow = errors.New("the currents or the potentials exceed the range of a float64: scale b down")

// newDemand scales each sign to a total of 1, which also removes any rounding from the sum.
func newDemand(c *Component, b []float64) *Demand {
	d := &Demand{Component: c}
	drain := 0.0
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

// Pair returns a unit current between two of the component's nodes, as the whole graph numbers them.
func (c *Component) Pair(source, sink int) *Demand {
	return &Demand{
		Component: c, Current: 1,
		Sources: []engine.Source{{Node: c.Local(source), Rate: 1}},
		Sinks:   []engine.Source{{Node: c.Local(sink), Rate: -1}},
	}
}

// Ends returns the first source and the first sink, as the whole graph numbers them.
func (d *Demand) Ends() (source, sink int) {
	return int(d.Component.Nodes[d.Sources[0].Node]), int(d.Component.Nodes[d.Sinks[0].Node])
}

// Toward returns the share of d that its i-th sink drains, as GEN-DRW-LSolve splits it.
func (d *Demand) Toward(i int) *Demand {
	if len(d.Sinks) == 1 {
		return d
	}
	sink := d.Sinks[i]
	return &Demand{Component: d.Component, Current: -sink.Rate * d.Current, Sources: d.Sources, Sinks: []engine.Source{{Node: sink.Node, Rate: -1}}}
}

// Solve returns the referee's solution for unit current, up to a constant. It is the one that the demand keeps.
func (d *Demand) Solve(ctx context.Context) (*exact.Circuit, error) {
	if d.circuit != nil {
		return d.circuit, nil
	}
	b := make([]float64, d.Component.Graph.Nodes())
	for _, s := range slices.Concat(d.Sources, d.Sinks) {
		b[s.Node] = s.Rate
	}
	if x := d.solveByFactor(b); x != nil {
		d.circuit = &exact.Circuit{X: x}
		return d.circuit, nil
	}
	circuit, err := d.Component.referee().Circuit(ctx, b, floats.MinIdx(b))
	if err != nil {
		return nil, err
	}
	d.circuit = &circuit
	return d.circuit, nil
}

// Solved reports whether [Demand.Solve] has nothing left to do.
func (d *Demand) Solved() bool { return d.circuit != nil }

// hittingTimes returns those to the demand's only sink.
func (d *Demand) hittingTimes(ctx context.Context, sink int) (_ []float64, err error) {
	if d.hitting == nil {
		d.hitting = d.hittingByFactor(sink)
	}
	if d.hitting == nil {
		d.hitting, err = d.Component.hittingTimes(ctx, sink)
	}
	return d.hitting, err
}

// centredSize returns the 2-norm of the centred solution, in the units of a [System].
// The systems that share the demand may ask at the same time.
func (d *Demand) centredSize(ctx context.Context) (float64, error) {
	return d.size.Get(ctx, func() (float64, error) {
		circuit, err := d.Solve(ctx)
		if err != nil {
			return 0, err
		}
		centred := floats.ScaleTo(make([]float64, len(circuit.X)), d.Component.MaxDegree, circuit.X)
		vec.Center(centred)
		return vec.Norm(centred), nil
	})
}

// currentsSize is centredSize for the currents.
func (d *Demand) currentsSize(ctx context.Context) (float64, error) {
	return d.currents.Get(ctx, func() (float64, error) {
		circuit, err := d.Solve(ctx)
		if err != nil {
			return 0, err
		}
		return CurrentsNorm(d.Component.Graph, circuit.X, 1, d.Component.Pass.Workers), nil
	})
}

// Drops are how far the referee's potential falls from a pair's source to each of some nodes.
type Drops struct {
	To    []float64
	Doubt string // why the referee cannot vouch for them, or nothing
}

// Drops returns those to some nodes of the component. They must be the same nodes at every call.
func (d *Demand) Drops(ctx context.Context, nodes []int) (*Drops, error) {
	if d.drops != nil {
		return d.drops, nil
	}
	circuit, err := d.Solve(ctx)
	if err != nil {
		return nil, err
	}
	drops := make([]float64, len(nodes))
	for i, v := range nodes {
		drops[i] = circuit.X[d.Sources[0].Node] - circuit.X[v]
	}
	if slices.ContainsFunc(drops, vec.NotFinite) {
		return nil, ErrOverflow
	}
	d.drops = &Drops{drops, circuit.Doubt}
	return d.drops, nil
}

// HasDrops reports whether [Demand.Drops] needs no new solution.
func (d *Demand) HasDrops() bool { return d.drops != nil || d.Solved() }

// Forget frees the vectors that the referee has worked out, and keeps the numbers.
func (d *Demand) Forget() { d.circuit, d.hitting = nil, nil }
