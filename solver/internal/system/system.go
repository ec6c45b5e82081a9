package system

import (
	"context"
	"slices"

	"golang.org/x/sync/errgroup"
	"gonum.org/v1/gonum/floats"

	"github.com/drw/drw/engine"
	"github.com/drw/drw/solver/internal/estimate"
)

// A System is a demand that one run of the engine can meet, with the terms of that run.
type System struct {
	estimate.Terms
	Demand *Demand
	Turns  int64     // the systems that share its component by time division
	Truth  []float64 // nil unless the oracle, the trace or a forecast needs it
}

// New returns the system of a demand, whose time scales are yet to be learnt.
func New(d *Demand, goal estimate.Goal, signed bool, ground int) *System {
	return &System{Demand: d, Turns: 1, Terms: estimate.Terms{
		Goal: goal, Graph: d.Part.Graph, MaxDegree: d.Part.MaxDegree, Sources: d.Sources, Sinks: d.Sinks, Signed: signed, Ground: ground,
	}}
}

// LearnTimes finds the time scales that the stopping rules use.
func (s *System) LearnTimes(ctx context.Context) error {
	var group errgroup.Group
	if s.Workers == 1 {
		group.SetLimit(1) // otherwise two solves overlap, as each has steps for one core
	}
	var relaxation float64
	if s.Signed || s.Rule == estimate.Auto {
		group.Go(func() (err error) {
			relaxation, err = s.Demand.Part.relaxationTime(ctx)
			return err
		})
	}
	group.Go(func() (err error) {
		if !s.Signed {
			return s.learnHitting(ctx)
		} else if s.Thrifty() {
			s.Lifetime, err = s.lifetime(ctx)
		}
		return err
	})
	if err := group.Wait(); err != nil {
		return err
	}
	if s.Relaxation, s.Slowest = relaxation, relaxation; !s.Signed {
		s.Slowest = floats.Max(s.Hitting)
	}
	return nil
}

func (s *System) learnHitting(ctx context.Context) (err error) {
	if s.Hitting, err = s.Demand.Part.hittingTimes(ctx, s.Ground); err == nil && s.Rule != estimate.Theorem {
		s.Hitting = s.reachable(s.Hitting)
		s.Depth = s.Depths(s.Hitting)
	}
	return err
}

// lifetime returns the moves for each unit of signed current. It is to signed packets
// what the sources' hitting time is to the paper's, and like that one number.
func (s System) lifetime(ctx context.Context) (float64, error) {
	if s.Demand.lifetime == 0 {
		if err := s.LearnTruth(ctx); err != nil {
			return 0, err
		}
		s.Demand.lifetime = floats.Norm(s.Loads(), 1)
	}
	return s.Demand.lifetime, nil
}

// reachable returns a copy of values with 0 for the nodes that the sink cuts off from every source.
func (s *System) reachable(values []float64) []float64 {
	kept := make([]float64, len(values))
	nodes, _ := s.explore(s.Sources, s.Ground)
	for _, u := range nodes {
		kept[u] = values[u]
	}
	return kept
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

// LearnTruth asks the referee for the solution.
func (s *System) LearnTruth(ctx context.Context) error {
	solution, err := s.Demand.solve(ctx)
	if err != nil {
		return err
	}
	s.Truth = slices.Clone(solution)
	floats.Scale(s.MaxDegree, s.Truth)
	estimate.Shift(s.Truth, s.Ground)
	return nil
}

// Volts returns the factor that takes the system's potentials to the user's.
func (s *System) Volts() float64 { return s.Demand.Current / s.MaxDegree }

// Loads returns the referee's η at β = 1. Signed packets have no net charge to
// speak of, which fixes the constant in their potentials.
func (s *System) Loads() []float64 {
	level := 0.0
	if s.Signed {
		for u, x := range s.Truth {
			level += x * s.Degree(u)
		}
		level /= s.Volume()
	}
	loads := make([]float64, len(s.Truth))
	for u, x := range s.Truth {
		loads[u] = (x - level) * s.Degree(u)
	}
	return loads
}

// Process returns what the engine runs at a rate.
func (s *System) Process(beta float64, seed uint64) engine.Process {
	sources := s.Injectors()
	for i := range sources {
		sources[i].Rate *= beta
	}
	return engine.Process{Sources: sources, Sink: s.Sinks[0].Node, Signed: s.Signed, Capacity: s.Capacity, Seed: seed}
}
