package solver

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/drw/drw/engine"
	"github.com/drw/drw/internal/vec"
)

// A system is a demand that one run of the engine can meet, with the terms of that run.
//
// Its potentials are kept for unit current and with the largest degree as the
// unit of conductance, so that their squares neither overflow nor vanish.
type system struct {
	*demand
	opts       Options
	signed     bool
	turns      int64 // the systems that share its component by time division
	ground     int   // the sink, or centred
	resistance bool  // the target is the source's potential alone

	// slowest is the longest hitting time to the sink, or for signed packets the
	// relaxation time: how long the process remembers, if no queue delays it.
	slowest    float64
	relaxation float64   // 0 if neither the process nor the stopping rule needs it
	hitting    []float64 // from each node that packets can reach, and 0 from the rest
	truth      []float64 // nil unless the oracle, the trace or a forecast needs it
}

// centred stands for the ground of potentials that sum to zero.
const centred = -1

// learnTimes finds the time scales that the stopping rules use.
func (s *system) learnTimes(ctx context.Context) (err error) {
	if s.signed || s.opts.Stop == StopAuto {
		s.relaxation, err = s.part.relaxationTime(ctx)
	}
	if s.slowest = s.relaxation; s.signed || err != nil {
		return err
	}
	if s.hitting, err = s.part.hittingTimes(ctx, s.ground); err != nil {
		return err
	}
	if s.opts.Stop != StopTheorem {
		s.hitting = s.reachable(s.hitting)
	}
	s.slowest = floats.Max(s.hitting)
	return nil
}

// reachable returns a copy of values with 0 for the nodes that the sink cuts off from every source.
func (s *system) reachable(values []float64) []float64 {
	g := s.part.graph
	kept, seen := make([]float64, g.Nodes()), make([]bool, g.Nodes())
	queue := make([]int32, 0, g.Nodes())
	seen[s.ground] = true
	for _, source := range s.sources {
		seen[source.Node], queue = true, append(queue, int32(source.Node))
	}
	for head := 0; head < len(queue) && len(queue) < g.Nodes()-1; head++ {
		for _, v := range g.Neighbors(int(queue[head])) {
			if !seen[v] {
				seen[v], queue = true, append(queue, v)
			}
		}
	}
	for _, u := range queue {
		kept[u] = values[u]
	}
	return kept
}

// learnTruth asks the referee for the solution.
func (s *system) learnTruth(ctx context.Context) error {
	solution, err := s.solve(ctx)
	if err != nil {
		return err
	}
	s.truth = slices.Clone(solution)
	floats.Scale(s.part.maxDegree, s.truth)
	shift(s.truth, s.ground)
	return nil
}

// shift moves potentials so that the ground is at 0.
func shift(x []float64, ground int) {
	if ground == centred {
		vec.Center(x)
	} else {
		floats.AddConst(-x[ground], x)
	}
}

// degree returns the degree of u in the system's units.
func (s *system) degree(u int) float64 { return s.part.graph.Degree(u) / s.part.maxDegree }

func (s *system) volume() (sum float64) {
	for u := range s.part.nodes {
		sum += s.degree(u)
	}
	return sum
}

// volts returns the factor that takes the system's potentials to the user's.
func (s *system) volts() float64 { return s.current / s.part.maxDegree }

// loads returns the referee's η at β = 1. Signed packets have no net charge to
// speak of, which fixes the constant in their potentials.
func (s *system) loads() []float64 {
	level := 0.0
	if s.signed {
		for u, x := range s.truth {
			level += x * s.degree(u)
		}
		level /= s.volume()
	}
	loads := make([]float64, len(s.truth))
	for u, x := range s.truth {
		loads[u] = (x - level) * s.degree(u)
	}
	return loads
}

// injectors returns the nodes that inject, with their rates at β = 1.
func (s *system) injectors() []engine.Source {
	if s.signed {
		return slices.Concat(s.sources, s.sinks)
	}
	return slices.Clone(s.sources)
}

// peakRate returns the largest of those rates.
func (s *system) peakRate() (peak float64) {
	for _, source := range s.injectors() {
		peak = max(peak, math.Abs(source.Rate))
	}
	return peak
}

// firstBeta returns the rate at which the search starts.
//
// The paper starts at 1/2, which with many sources can leave every queue nearly
// idle. Doubling while that is stable ends at the same rate as halving from the
// highest rate that a source can bear, and the halving is quicker, because an
// overloaded level shows itself long before a stable one settles.
func (s *system) firstBeta() float64 {
	if s.opts.raw() {
		return s.opts.Beta
	}
	beta := 0.5
	if s.signed || s.opts.Stop == StopAuto {
		for peak := s.peakRate(); 2*beta*peak < s.opts.threshold(); {
			beta *= 2
		}
	}
	return beta
}

func (s *system) process(beta float64, seed uint64) engine.Process {
	sources := s.injectors()
	for i := range sources {
		sources[i].Rate *= beta
	}
	return engine.Process{Sources: sources, Sink: s.sinks[0].Node, Signed: s.signed, Seed: seed}
}
