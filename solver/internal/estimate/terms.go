// Package estimate is the statistics of a run: which rounds to average, how far
// the average may be from the truth, and when that is near enough.
//
// It sees the run's own counts and its [Terms]. It cannot see the referee's solution.
package estimate

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/drw/drw/engine"
	"github.com/drw/drw/graph"
	"github.com/drw/drw/internal/vec"
)

// A Rule says how long a level lasts.
type Rule int

// The first three are the solver's stopping rules.
const (
	Auto Rule = iota
	Theorem
	Oracle
	Raw // one level, of a given rate and length
)

// A Goal is what the user asks of a run.
type Goal struct {
	Rule       Rule
	Eps, Kappa float64
	Resistance bool // the target is the source's potential alone
	Trace      bool // assess from the first rounds, and in full

	RawBeta   float64
	RawRounds int64
}

// Terms are what is known about a system before it is run.
//
// Its potentials are kept for unit current and with the largest degree as the
// unit of conductance, so that their squares neither overflow nor vanish.
type Terms struct {
	Goal
	Graph          *graph.Graph
	MaxDegree      float64
	Sources, Sinks []engine.Source // with b/Σb⁺ as their rates, which sum to 1 and -1
	Signed         bool
	Ground         int // the sink, or Centred

	// Slowest is the longest hitting time to the sink, or for signed packets the
	// relaxation time: how long the process remembers, if no queue delays it.
	Slowest    float64
	Relaxation float64   // 0 if neither the process nor the rule needs it
	Hitting    []float64 // from each node that packets can reach, and 0 from the rest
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

// Threshold is the share of rounds in which no node may be busy at an accepted rate.
func (g Goal) Threshold() float64 { return 0.75 * (1 - g.Eps) }

// Degree returns the degree of u in the system's units.
func (t *Terms) Degree(u int) float64 { return t.Graph.Degree(u) / t.MaxDegree }

// Volume returns the sum of the degrees.
func (t *Terms) Volume() (sum float64) {
	for u := range t.Graph.Nodes() {
		sum += t.Degree(u)
	}
	return sum
}

// Injectors returns the nodes that inject, with their rates at β = 1.
func (t *Terms) Injectors() []engine.Source {
	if t.Signed {
		return slices.Concat(t.Sources, t.Sinks)
	}
	return slices.Clone(t.Sources)
}

// PeakRate returns the largest of those rates.
func (t *Terms) PeakRate() (peak float64) {
	for _, source := range t.Injectors() {
		peak = max(peak, math.Abs(source.Rate))
	}
	return peak
}

// FirstBeta returns the rate at which the search starts.
//
// The paper starts at 1/2, which with many sources can leave every queue nearly
// idle. Doubling while that is stable ends at the same rate as halving from the
// highest rate that a source can bear, and the halving is quicker, because an
// overloaded level shows itself long before a stable one settles.
func (t *Terms) FirstBeta() float64 {
	if t.Rule == Raw {
		return t.RawBeta
	}
	beta := 0.5
	if t.Signed || t.Rule == Auto {
		for peak := t.PeakRate(); 2*beta*peak < t.Threshold(); {
			beta *= 2
		}
	}
	return beta
}
