package system

import (
	"context"
	"fmt"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/drw/drw/internal/schedule"
	"github.com/drw/drw/internal/vec"
)

// Demands are a right-hand side: one for each component on which it is not zero.
type Demands []*Demand

// Sinks counts the nodes at which b is negative.
func (all Demands) Sinks() (count int) {
	for _, d := range all {
		count += len(d.Sinks)
	}
	return count
}

// Centre gives potentials their canonical form: a sum of zero on each component that carries current.
func (all Demands) Centre(x []float64) {
	for _, d := range all {
		mean := 0.0
		for _, u := range d.Part.Nodes {
			mean += x[u] / float64(len(d.Part.Nodes))
		}
		for _, u := range d.Part.Nodes {
			x[u] -= mean
		}
	}
}

// Listing returns numbers that identify the right-hand side in a checkpoint.
func (all Demands) Listing() (b []float64) {
	for _, d := range all {
		b = append(b, d.Current)
		for _, s := range slices.Concat(d.Sources, d.Sinks) {
			b = append(b, float64(d.Part.Nodes[s.Node]), s.Rate)
		}
	}
	return b
}

// widestDegrees is the largest ratio of two degrees that can be simulated. It is
// derived: the squares of potentials must stay within a float64, with room for their sums.
const widestDegrees = 1e100

// Systems splits the demands as the method's process does.
func (all Demands) Systems(m Method) (systems []*System, err error) {
	centred := all.Sinks() > 1
	for _, d := range all {
		if part := d.Part; !(part.MaxDegree/part.MinDegree < widestDegrees) {
			return nil, fmt.Errorf("the weighted degrees run from %g to %g, too wide a range to simulate", part.MinDegree, part.MaxDegree)
		}
		systems = append(systems, m.Process.Split(d, m, centred)...)
	}
	return systems, nil
}

// Solved reports whether the referee has solved them all.
func (all Demands) Solved() bool {
	return !slices.ContainsFunc(all, func(d *Demand) bool { return d.Solution == nil })
}

// Doubt returns why the referee cannot vouch for its solution, or nothing.
func (all Demands) Doubt() string {
	if i := slices.IndexFunc(all, func(d *Demand) bool { return d.Doubt != "" }); i >= 0 {
		return all[i].Doubt
	}
	return ""
}

// SolveBytes is about what one solve by the referee holds for each node.
const SolveBytes = 120

// Exact returns the referee's potentials on the whole graph: grounded if there is
// one sink, and otherwise centred.
func (n *Network) Exact(ctx context.Context, all Demands) ([]float64, error) {
	unsolved := slices.DeleteFunc(slices.Clone(all), func(d *Demand) bool { return d.Solution != nil })
	err := schedule.Run(ctx, n.referee.Workers, len(unsolved), func(i int) schedule.Job {
		return schedule.Job{Bytes: SolveBytes * float64(len(unsolved[i].Part.Nodes)), Run: func(ctx context.Context) error {
			_, err := unsolved[i].solve(ctx)
			return err
		}}
	})
	if err != nil {
		return nil, err
	}
	x, oneSink := make([]float64, n.Nodes()), all.Sinks() == 1
	for _, d := range all {
		solution, level := d.Solution, 0.0
		if oneSink {
			level = solution[d.Sinks[0].Node]
		} else if d.Currents != nil {
			level = vec.Mean(solution)
		}
		for i, u := range d.Part.Nodes {
			x[u] = d.Current * (solution[i] - level)
		}
	}
	if slices.ContainsFunc(x, vec.NotFinite) {
		return nil, ErrOverflow
	}
	return x, nil
}

// ExactCurrents returns the current on each edge: the referee's own where it gave
// them, and elsewhere what the potentials x imply. It returns nil if it gave none.
func (n *Network) ExactCurrents(all Demands, x []float64) []float64 {
	if !slices.ContainsFunc(all, func(d *Demand) bool { return d.Currents != nil }) {
		return nil
	}
	rest := map[int][]float64{} // by component, the currents not yet taken
	for _, d := range all {
		if d.Currents != nil {
			own := d.Currents()
			floats.Scale(d.Current, own)
			rest[n.Components.Of(int(d.Part.Nodes[0]))] = own
		}
	}
	currents := make([]float64, 0, n.Edges())
	for e := range n.All() {
		current, c := e.W*(x[e.U]-x[e.V]), n.Components.Of(e.U)
		if own := rest[c]; own != nil {
			current, rest[c] = own[0], own[1:]
		}
		currents = append(currents, current)
	}
	return currents
}
