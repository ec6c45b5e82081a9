package system

import (
	"slices"

	"github.com/drw/drw/engine"
	"github.com/drw/drw/solver/internal/estimate"
)

// A System is a demand that one run of the engine can meet, with the terms of that run.
type System struct {
	estimate.Terms
	Process   Process
	Rule      Rule
	Demand    *Demand
	Whole     *Demand   // the demand that it is a share of, if the sum of the shares is to be centred
	Allowance float64   // its share of the error that ε allows that sum, in the 2-norm; 0 unless the rule asks
	Turns     int64     // the systems that share its component by time division
	Truth     []float64 // nil unless the rule, the trace or a forecast needs it
}

// A Method is how systems are to be solved.
type Method struct {
	estimate.Goal
	Process Process
	Rule    Rule
}

// System returns the system of a demand, whose time scales are yet to be learnt.
func (m Method) System(d *Demand, injectors []engine.Source, ground int) *System {
	return &System{Process: m.Process, Rule: m.Rule, Demand: d, Turns: 1, Terms: estimate.Terms{
		Goal: m.Goal, Model: m.Process, Graph: d.Part.Graph, MaxDegree: d.Part.MaxDegree,
		Sources: d.Sources, Sinks: d.Sinks, Injectors: injectors, Ground: ground,
	}}
}

// Release frees the vectors that only this system needed. Its demand's solution stays if that is a whole component's.
func (s *System) Release() {
	if s.Demand.hitting = nil; s.Turns > 1 {
		s.Demand.Forget()
	}
}

// Eccentricity returns the most hops from the controller, which is the first sink, to a node.
func (s *System) Eccentricity() int {
	_, depth := s.explore(s.Sinks[:1], -1)
	return depth
}

// explore searches breadth first, around a wall if that is a node. It returns the
// nodes that it reaches, and the most hops to one.
func (s *System) explore(from []engine.Source, wall int) (queue []int32, depth int) {
	open := s.Graph.Nodes()
	seen, queue := make([]bool, open), make([]int32, 0, open)
	if wall >= 0 {
		seen[wall], open = true, open-1
	}
	for _, start := range from {
		seen[start.Node], queue = true, append(queue, int32(start.Node))
	}
	for head := 0; head < len(queue) && len(queue) < open; {
		end := len(queue)
		for ; head < end && len(queue) < open; head++ {
			for _, v := range s.Graph.Neighbors(int(queue[head])) {
				if !seen[v] {
					seen[v], queue = true, append(queue, v)
				}
			}
		}
		if len(queue) > end {
			depth++
		}
	}
	return queue, depth
}

// Volts returns the factor that takes the system's potentials to the user's.
func (s *System) Volts() float64 { return s.Demand.Current / s.MaxDegree }

// Loads returns the referee's η at β = 1.
func (s *System) Loads() []float64 {
	idle, loads := s.Process.Idle(s), make([]float64, len(s.Truth))
	for u, x := range s.Truth {
		loads[u] = (x - idle) * s.Degree(u)
	}
	return loads
}

// At returns what the engine runs at a rate.
func (s *System) At(beta float64, seed uint64) engine.Process {
	p := s.Process.Engine(s)
	p.Sources, p.Capacity, p.Seed = slices.Clone(s.Injectors), s.Capacity, seed
	for i := range p.Sources {
		p.Sources[i].Rate *= beta
	}
	return p
}
