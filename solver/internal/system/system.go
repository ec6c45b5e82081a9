package system

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/drw/drw/engine"
	"github.com/drw/drw/graph"
	"github.com/drw/drw/internal/parallel"
)

// A Goal is what a run must find. With the process and the stopping rule, it decides the result.
type Goal struct {
	Eps, Kappa  float64
	CurrentsEps float64 // the relative error of the currents, in the 2-norm; 0 or +Inf if they have no target
	Capacity    int64   // at least 1
	Seed        uint64

	Resistance       bool // the target is the source's potential alone
	OneSink          bool // in the whole right-hand side, without which no node is guaranteed and the sum is centred
	Canonical        bool // the sum is centred even so
	ZeroUnguaranteed bool // the guaranteed potentials are summed apart too
	Differences      bool // the errors of differences between potentials are wanted
	Trace            bool // the run is assessed from its first rounds, and in full
}

// Threshold is the paper's ¾(1−ε): the share of rounds in which no node may be busy at an accepted rate.
func (g *Goal) Threshold() float64 { return 0.75 * (1 - g.Eps) }

// Eta returns η for a node that sends this many packets in a round: their share of its capacity.
func (g *Goal) Eta(sends float64) float64 {
	if g.Capacity == engine.Unlimited {
		return 0
	}
	return sends / float64(g.Capacity)
}

// A System is a demand that one run of the engine can meet.
//
// Its potentials are kept for unit current and with the largest degree as the
// unit of conductance, so that their squares neither overflow nor vanish.
type System struct {
	Goal
	Graph     *graph.Graph
	Pass      parallel.Pass // over its nodes
	Demand    *Demand
	Whole     *Demand         // the demand that it is a share of, or the same one
	Injectors []engine.Source // those of the demand's sources and sinks that inject
	Ground    int             // the sink, or Centred

	maxDegree float64
	lifetime  float64 // 0 until it is first asked for
}

// New returns the system of a demand, which may be a share of a whole one.
func New(goal Goal, d, whole *Demand, injectors []engine.Source, ground int) *System {
	c := d.Component
	return &System{Goal: goal, Graph: c.Graph, Pass: c.Pass, Demand: d, Whole: whole, Injectors: injectors, Ground: ground, maxDegree: c.MaxDegree}
}

// Centred stands for the ground of potentials that sum to zero.
const Centred = -1

// Shift moves potentials so that a ground is at 0.
func (s *System) Shift(x []float64, ground int) {
	if ground == Centred {
		s.Pass.AddConst(-s.Pass.Mean(x), x)
	} else if x[ground] != 0 {
		s.Pass.AddConst(-x[ground], x)
	}
}

// Turns counts the systems that share the component by time division.
func (s *System) Turns() int64 { return int64(len(s.Whole.Sinks) / len(s.Demand.Sinks)) }

// Degree returns the degree of u in the system's units.
func (s *System) Degree(u int) float64 { return s.Graph.Degree(u) / s.maxDegree }

// Volts returns the factor that takes the system's potentials to the user's.
func (s *System) Volts() float64 { return s.Demand.Current / s.maxDegree }

// Volume returns the sum of the degrees.
func (s *System) Volume() float64 { return s.Demand.Component.volume }

// PeakRate returns the largest rate of injection at β = 1.
func (s *System) PeakRate() (peak float64) {
	for _, source := range s.Injectors {
		peak = max(peak, math.Abs(source.Rate))
	}
	return peak
}

// AtSources returns the mean of some values over the sources, by their rates.
func (s *System) AtSources(values []float64) (mean float64) {
	for _, source := range s.Demand.Sources {
		mean += source.Rate * values[source.Node]
	}
	return mean
}

// MeanByDegree returns the mean of some potentials, by the degrees of their nodes.
func (s *System) MeanByDegree(x []float64) float64 {
	return s.Pass.Sum(func(from, to int) (sum float64) {
		for u := from; u < to; u++ {
			sum += x[u] * s.Degree(u)
		}
		return sum
	}) / s.Volume()
}

// Loads returns what each node sends in a round at β = 1, given the potentials, and that of a node that sends nothing.
func (s *System) Loads(x []float64, idle float64) []float64 {
	loads := make([]float64, len(x))
	s.Pass.Each(func(from, to int) {
		for u := from; u < to; u++ {
			loads[u] = (x[u] - idle) * s.Degree(u)
		}
	})
	return loads
}

// Truth returns the referee's potentials.
func (s *System) Truth(ctx context.Context) ([]float64, error) {
	circuit, err := s.Demand.Solve(ctx)
	if err != nil {
		return nil, err
	}
	truth := make([]float64, len(circuit.X))
	s.Pass.Each(func(from, to int) { floats.ScaleTo(truth[from:to], s.maxDegree, circuit.X[from:to]) })
	s.Shift(truth, s.Ground)
	return truth, nil
}

// Eccentricity returns the most hops from the controller, which is the first sink, to a node.
func (s *System) Eccentricity() int {
	_, depth := s.Demand.Component.explore(s.Demand.Sinks[:1], -1)
	return depth
}

// Release frees the vectors that only this system needed. The solution of a whole demand stays, for the check.
func (s *System) Release() {
	s.Demand.hitting = nil
	if s.Demand != s.Whole {
		s.Demand.Forget()
	}
}
