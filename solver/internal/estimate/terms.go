// Package estimate is the statistics of a run: which rounds to average, how far
// the average may be from the truth, and when that is near enough.
//
// It sees the run's own counts and its [Terms]. It cannot see the referee's solution.
package estimate

import (
	"cmp"
	"math"
	"runtime"
	"sync"

	"gonum.org/v1/gonum/floats"

	"github.com/drw/drw/engine"
	"github.com/drw/drw/graph"
	"github.com/drw/drw/internal/vec"
)

// A Goal is what the user asks of a run.
type Goal struct {
	Eps, Kappa float64
	Capacity   int64 // at least 1
	Resistance bool  // the target is the source's potential alone
	Trace      bool  // assess from the first rounds, and in full
	Workers    int   // for the passes over the nodes; 0 is all
}

// Terms are what is known about a system before it is run.
//
// Its potentials are kept for unit current and with the largest degree as the
// unit of conductance, so that their squares neither overflow nor vanish.
type Terms struct {
	Goal
	Model          Model
	Graph          *graph.Graph
	MaxDegree      float64
	Sources, Sinks []engine.Source // with b/Σb⁺ as their rates, which sum to 1 and -1
	Injectors      []engine.Source // those of them that inject
	Ground         int             // the sink, or Centred

	// Slowest is the longest hitting time to the sink, or for signed packets the
	// relaxation time: how long the process remembers, if no queue delays it.
	Slowest    float64
	Relaxation float64   // 0 if neither the process nor the rule needs it
	Lifetime   float64   // of a signed packet, were opposites to meet at once; 0 unless the rate needs it
	Hitting    []float64 // from each node that packets can reach, and 0 from the rest
	Depth      []float64 // see [Terms.Depths]; nil unless the process has a sink, and the rule asks
	ToGround   []float64 // the same for a process with no sink, whose packets reach every node

	// Calm is the share of the batches' variance to add, because the rule prefers to stop when they happen to be calm.
	Calm float64
}

// Centred stands for the ground of potentials that sum to zero.
const Centred = -1

// Shift moves potentials so that the ground is at 0.
func Shift(x []float64, ground int) {
	if ground == Centred {
		vec.Center(x)
	} else {
		floats.AddConst(-x[ground], x)
	}
}

// Threshold is the paper's ¾(1−ε): the share of rounds in which no node may be busy at an accepted rate.
func (g Goal) Threshold() float64 { return 0.75 * (1 - g.Eps) }

// Degree returns the degree of u in the system's units.
func (t *Terms) Degree(u int) float64 { return t.Graph.Degree(u) / t.MaxDegree }

// inParts visits all the nodes, in runs that the workers share.
func (t *Terms) inParts(visit func(from, to int)) {
	const least = 1 << 16 // nodes for a goroutine, so that starting it costs little beside its work
	n := t.Graph.Nodes()
	parts := max(min(cmp.Or(t.Workers, n), runtime.GOMAXPROCS(0), n/least), 1)
	var group sync.WaitGroup
	for i := 1; i < parts; i++ {
		group.Go(func() { visit(n*i/parts, n*(i+1)/parts) })
	}
	visit(0, n/parts)
	group.Wait()
}

// Volume returns the sum of the degrees.
func (t *Terms) Volume() (sum float64) {
	for u := range t.Graph.Nodes() {
		sum += t.Degree(u)
	}
	return sum
}

// PeakRate returns the largest rate of injection at β = 1.
func (t *Terms) PeakRate() (peak float64) {
	for _, source := range t.Injectors {
		peak = max(peak, math.Abs(source.Rate))
	}
	return peak
}

// SourcesHitting returns the mean hitting time of a new packet, which is the moves that it makes.
func (t *Terms) SourcesHitting() (mean float64) {
	for _, source := range t.Sources {
		mean += source.Rate * t.Hitting[source.Node]
	}
	return mean
}
