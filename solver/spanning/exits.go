package spanning

import (
	"context"
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/drw/drw/graph"
	"github.com/drw/drw/internal/output"
	"github.com/drw/drw/solver"
)

// An exitSystem asks where a walk that starts in a cluster will leave it.
//
// Send a unit current from the entry to the outside, held at potential 0. The
// current on an edge that leaves from u, x(u) times its weight, is the chance that
// the walk leaves by that edge.
type exitSystem struct {
	*cluster
	network *graph.Graph
	entry   int // an index in the cluster's nodes, or everywhere
}

// everywhere is the entry of a walk that starts at a uniformly random node. Its
// exit distribution is the mean of the others, and takes a single solve.
const everywhere = -1

// These are margins, not fits. The tests of the trees' law, with -thorough, measure what they give.
const (
	rotorNoise, randomNoise = 0.1, 0.5 // times ε, the most relative standard error of a gate's chance
	margin                  = 1.4      // on the length of a run that is meant to be the last
	mostGrowth              = 100      // from one run to the next
)

// A precision is how well the exits are counted, and at what cost.
type precision struct {
	routing solver.Routing
	noise   float64 // the most relative standard error
	power   float64 // of the factor by which the error is to fall, which gives that by which a run must grow
	packets float64 // what a gate must send for a relative error of 1, which only the forecast uses
}

// precision returns that of a method. The error of a shortcut is all in its exits, so it takes
// rotors and counts closely. The paper's algorithm runs the paper's process, to within ε.
func (o Options) precision() precision {
	if o.Method == Paper {
		return precision{routing: solver.RoutingRandom, noise: randomNoise * o.Eps, power: 2, packets: 1}
	}
	const roundings = 10 // in packets, fitted to the forecasts of grids, geometric graphs and the power grid
	return precision{routing: solver.RoutingRotor, noise: rotorNoise * o.Eps, power: 1, packets: roundings}
}

// solverOptions returns the terms of a stage's first run.
func (s *Sampler) solverOptions(seed uint64) solver.Options {
	opts := solver.Options{Process: s.opts.Process, Eps: s.opts.Eps, Seed: seed, SkipCheck: true, Workers: 1, Kernel: s.opts.Kernel}
	if opts.Process != solver.Exact {
		opts.Routing = s.opts.precision().routing
	}
	return opts
}

// exits are a cluster's exit distribution, and the rounds that a network takes to find it.
type exits struct {
	chances []float64 // by gate; they are positive and sum to 1
	rounds  int64
}

// findExits counts the chance of each gate to a relative error, stage by stage.
func (s *Sampler) findExits(ctx context.Context, sys exitSystem) (found exits, err error) {
	if err := s.solving.Acquire(ctx, 1); err != nil {
		return found, err
	}
	defer s.solving.Release(1)
	potentials := make([]float64, len(sys.nodes))
	seed := sys.seed(s.opts.Seed)
	for st := sys.firstStage(); st != nil && err == nil; seed = derive(seed, 1) {
		var result *solver.Result
		if result, err = s.count(ctx, st, seed, &found.rounds); err != nil {
			break
		}
		for u, place := range st.nodes {
			potentials[place] = st.current * result.Potential[u]
		}
		st, err = st.next(result.Potential, func(u int) bool { return s.counted(result, u) })
	}
	if err != nil {
		return found, fmt.Errorf("the exits of node %s's cluster: %w", output.ShowName(s.graph.Name(int(sys.nodes[0]))), err)
	}
	s.tally.add(Stats{Solves: 1})
	s.tally.report()
	found.chances = sys.chances(potentials)
	return found, nil
}

func (s *Sampler) counted(r *solver.Result, u int) bool {
	return relativeError(r, u) <= s.opts.precision().noise
}

// count runs a stage until it has counted what it must, and adds to some rounds those that a network would take.
//
// The first run finds a stable rate and outlasts the transient. But its target is met by the largest
// potentials, and those at the gates are the smallest. So longer runs at that rate follow.
func (s *Sampler) count(ctx context.Context, st *stage, seed uint64, rounds *int64) (*solver.Result, error) {
	precision := s.opts.precision()
	for opts := s.solverOptions(seed); ; opts.Seed = derive(opts.Seed, 0) {
		result, err := st.run(ctx, opts)
		if result != nil {
			s.tally.add(Stats{Rounds: result.Rounds, Messages: result.Messages})
			*rounds += result.Rounds + result.ControlRounds
		}
		if err != nil || opts.Process == solver.Exact {
			return result, err
		}
		if result.Unstable { // the first run was misled
			opts.Beta = result.CriticalBeta / 2
			continue
		}
		excess := st.worstError(result) / precision.noise
		if excess <= 1 {
			return result, nil
		}
		longer := float64(result.History[len(result.History)-1].Rounds) * min(margin*math.Pow(excess, precision.power), mostGrowth)
		opts.Beta = result.Beta
		opts.Rounds = int64(min(longer, 1<<62))
	}
}

// seed depends on the cluster's nodes and the entry, and not on who asks or when.
func (sys exitSystem) seed(seed uint64) uint64 {
	seed = derive(derive(seed, forSolves), uint64(sys.entry))
	for _, u := range sys.nodes {
		seed = derive(seed, uint64(u))
	}
	return seed
}

// chances turns the potentials x into the chance of each gate.
func (sys exitSystem) chances(x []float64) []float64 {
	chances := make([]float64, len(sys.gates))
	for i, exit := range sys.gates {
		chances[i] = max(x[exit.local]*exit.weight, math.SmallestNonzeroFloat64)
	}
	floats.Scale(1/floats.SumCompensated(chances), chances)
	return chances
}
