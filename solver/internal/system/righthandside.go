package system

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/drw/drw/internal/job"
	"github.com/drw/drw/internal/need"
	"github.com/drw/drw/internal/vec"
)

// A RightHandSide is b, as a demand for each component on which it is not zero.
type RightHandSide []*Demand

// rounding is how far from zero, relative to its 2-norm, b may sum on a
// component. It admits values printed with five digits.
const rounding = 1e-4

// Split checks b and splits it among the components. What it fails to sum to may move the potentials by at most the given share.
func (n *Network) Split(ctx context.Context, b []float64, tolerance float64) (RightHandSide, error) {
	if len(b) != n.Nodes() {
		return nil, fmt.Errorf("b has %d values for %d nodes", len(b), n.Nodes())
	}
	if u := slices.IndexFunc(b, vec.NotFinite); u >= 0 {
		return nil, fmt.Errorf("b is %g at node %s and must be finite", b[u], n.ShowName(u))
	}
	var demands RightHandSide
	var local []float64
	for id := range n.Components.Count() {
		local = local[:0]
		for _, u := range n.Components.Members(id) {
			local = append(local, b[u])
		}
		size := vec.Norm(local)
		if size == 0 {
			continue
		}
		if math.IsInf(floats.Norm(local, 1), 0) {
			return nil, ErrOverflow
		}
		sum := floats.SumCompensated(local)
		if !(math.Abs(sum) <= rounding*size) {
			return nil, n.imbalance(b, id, sum)
		}
		c, err := n.component(ctx, id)
		if err != nil {
			return nil, err
		}
		d := newDemand(c, local)
		if err := d.checkImbalance(ctx, sum, tolerance); err != nil {
			return nil, err
		}
		demands = append(demands, d)
	}
	return demands, nil
}

// checkImbalance returns an error if it matters where the current goes by which b failed to sum to zero.
//
// Any of its values may be the one that was rounded. So the referee sends that current from all of them, each by its
// size, to one. That can matter only if sources and sinks cancel, which takes several of each.
func (d *Demand) checkImbalance(ctx context.Context, sum, tolerance float64) error {
	const lastDigits = 1e-14 // of a float64, which the referee's own doubt covers
	share := math.Abs(sum) / d.Current
	if len(d.Sources) == 1 || len(d.Sinks) == 1 || share <= lastDigits {
		return nil
	}
	ground := d.Sinks[0].Node
	b := make([]float64, d.Component.Graph.Nodes())
	for _, s := range slices.Concat(d.Sources, d.Sinks[1:]) {
		b[s.Node] = math.Abs(s.Rate) / 2
	}
	b[ground] = -vec.Sum(b)
	gross, err := d.Component.referee().Circuit(ctx, b, ground)
	if err != nil {
		return err
	}
	net, err := d.Solve(ctx)
	if err != nil {
		return err
	}
	span := func(x []float64) float64 { return floats.Max(x) - floats.Min(x) }
	if moved := share * span(gross.X) / span(net.X); !(moved <= tolerance) {
		return fmt.Errorf("b sums to %.3g and not to 0, and on this graph so small a current could move the potentials by %.2g%% of their range: give b with more digits",
			sum, 100*moved)
	}
	return nil
}

// imbalance explains why b sums to sum, and not to zero, on a component.
func (n *Network) imbalance(b []float64, component int, sum float64) error {
	if total := floats.SumCompensated(b); !(math.Abs(total) <= rounding*vec.Norm(b)) {
		return fmt.Errorf("b sums to %.6g and must sum to 0", total)
	}
	here, there := -1, -1 // an excess in the component, and a lack elsewhere
	for u, x := range b {
		x *= math.Copysign(1, sum)
		inside := n.Components.Of(u) == component
		if inside && x > 0 && here < 0 {
			here = u
		} else if !inside && x < 0 && there < 0 {
			there = u
		}
	}
	if there < 0 {
		return fmt.Errorf("b sums to %.6g on the component of node %s and must sum to 0", sum, n.ShowName(here))
	}
	return fmt.Errorf("no path joins nodes %s and %s, so b sums to %.6g on the component of the first and not to 0",
		n.ShowName(here), n.ShowName(there), sum)
}

// Sinks counts the nodes at which b is negative.
func (b RightHandSide) Sinks() (count int) {
	for _, d := range b {
		count += len(d.Sinks)
	}
	return count
}

// Centre gives potentials their canonical form: a sum of zero on each component that carries current.
func (b RightHandSide) Centre(x []float64) {
	for _, d := range b {
		nodes := d.Component.Nodes
		mean := 0.0
		for _, u := range nodes {
			mean += x[u] / float64(len(nodes))
		}
		for _, u := range nodes {
			x[u] -= mean
		}
	}
}

// Listing returns numbers that identify the right-hand side in a checkpoint.
func (b RightHandSide) Listing() (numbers []float64) {
	for _, d := range b {
		numbers = append(numbers, d.Current)
		for _, s := range slices.Concat(d.Sources, d.Sinks) {
			numbers = append(numbers, float64(d.Component.Nodes[s.Node]), s.Rate)
		}
	}
	return numbers
}

// Solved reports whether the referee has solved every demand.
func (b RightHandSide) Solved() bool {
	return !slices.ContainsFunc(b, func(d *Demand) bool { return !d.Solved() })
}

// Exact returns the referee's potentials on the whole graph: grounded if there is one sink, and
// otherwise centred. The doubt is why it cannot vouch for them, or nothing.
func (n *Network) Exact(ctx context.Context, b RightHandSide) (x []float64, doubt string, err error) {
	unsolved := slices.DeleteFunc(slices.Clone(b), (*Demand).Solved)
	err = job.Run(ctx, n.workers, len(unsolved), func(i int) job.Task {
		d := unsolved[i]
		return job.Task{Bytes: need.Solve{Exact: true}.Run(need.Of(d.Component.Graph)), Do: func(ctx context.Context) error {
			_, err := d.Solve(ctx)
			return err
		}}
	})
	if err != nil {
		return nil, "", err
	}
	x = make([]float64, n.Nodes())
	oneSink := b.Sinks() == 1
	for _, d := range b {
		level := 0.0
		if oneSink {
			level = d.circuit.X[d.Sinks[0].Node]
		} else if d.circuit.Currents != nil {
			level = vec.Mean(d.circuit.X)
		}
		for i, u := range d.Component.Nodes {
			x[u] = d.Current * (d.circuit.X[i] - level)
		}
		doubt = cmp.Or(doubt, d.circuit.Doubt)
	}
	if slices.ContainsFunc(x, vec.NotFinite) {
		return nil, "", ErrOverflow
	}
	return x, doubt, nil
}

// ExactCurrents returns the current on each edge, given the potentials of [Network.Exact]: the referee's
// own where it gave them, and elsewhere what the potentials imply. It returns nil if it gave none.
func (n *Network) ExactCurrents(b RightHandSide, x []float64) []float64 {
	rest := map[int][]float64{} // by component, the currents not yet taken
	for _, d := range b {
		if d.circuit.Currents != nil {
			own := d.circuit.Currents()
			floats.Scale(d.Current, own)
			rest[n.Components.Of(int(d.Component.Nodes[0]))] = own
		}
	}
	if len(rest) == 0 {
		return nil
	}
	currents := make([]float64, 0, n.Edges())
	for e := range n.All() {
		current := e.W * (x[e.U] - x[e.V])
		id := n.Components.Of(e.U)
		if own := rest[id]; own != nil {
			current, rest[id] = own[0], own[1:]
		}
		currents = append(currents, current)
	}
	return currents
}
