package spanning

import (
	"context"
	"fmt"
	"math"
	"slices"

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
	exitNoise  = 0.25 // times ε, the most that the standard errors of a cluster's gates may add up to
	margin     = 1.4  // on the length of a run that is meant to be the last
	mostGrowth = 100  // from one run to the next
)

// solverOptions returns the terms of a system's first run.
func (s *Sampler) solverOptions(sys exitSystem) solver.Options {
	return solver.Options{
		Routing: solver.RoutingRandom,
		Process: s.opts.Process, Eps: s.opts.Eps, Seed: sys.seed(s.opts.Seed), SkipCheck: true, Workers: 1, Kernel: s.opts.Kernel,
	}
}

// plan prepares a run. From a single entry it is planned as a resistance, whose
// target leaves the other nodes out: the usual one would wait for packets to reach
// nodes that hang by light edges and have no bearing on the exits.
func (sys exitSystem) plan(ctx context.Context, opts solver.Options) (*solver.Plan, error) {
	queues, err := solver.New(sys.network, opts)
	if err != nil {
		return nil, err
	}
	sink := len(sys.nodes)
	if sys.entry != everywhere {
		return queues.PlanResistance(ctx, sys.entry, sink)
	}
	return queues.Plan(ctx, append(slices.Repeat([]float64{1 / float64(sink)}, sink), -1))
}

func (sys exitSystem) run(ctx context.Context, opts solver.Options) (*solver.Result, error) {
	plan, err := sys.plan(ctx, opts)
	if err != nil {
		return nil, err
	}
	return plan.Run(ctx)
}

// exitChances returns the chance of leaving by each gate. They are positive and
// sum to 1.
//
// The first run finds a stable rate and outlasts the transient. But its target is
// met by the largest potentials, and those at the gates are the smallest. So longer
// runs at that rate follow, until the standard errors at the gates are small too.
func (s *Sampler) exitChances(ctx context.Context, sys exitSystem) ([]float64, error) {
	if err := s.solving.Acquire(ctx, 1); err != nil {
		return nil, err
	}
	defer s.solving.Release(1)
	for opts := s.solverOptions(sys); ; {
		result, err := sys.run(ctx, opts)
		if result != nil {
			s.tally.add(Stats{Rounds: result.Rounds, Messages: result.Messages})
		}
		if err != nil {
			return nil, fmt.Errorf("the exits of node %s's cluster: %w", output.ShowName(s.graph.Name(int(sys.nodes[0]))), err)
		}
		if result.Unstable { // the first run was misled
			opts.Beta = result.CriticalBeta / 2
			continue
		}
		excess := sys.noise(result) / (exitNoise * s.opts.Eps)
		if excess <= 1 || opts.Process == solver.Exact {
			s.tally.add(Stats{Solves: 1})
			s.tally.report()
			return sys.chances(result.Potential), nil
		}
		rounds := float64(result.History[len(result.History)-1].Rounds) * min(margin*excess*excess, mostGrowth)
		opts.Beta = result.Beta
		opts.Rounds = int64(min(rounds, 1<<62))
		opts.Seed = derive(opts.Seed, 0)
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

// noise returns the sum of the standard errors of the currents at the gates that
// the result shows a current at, or +Inf if there is no such gate.
func (sys exitSystem) noise(result *solver.Result) float64 {
	current, noise := 0.0, 0.0
	for _, exit := range sys.gates {
		if x := result.Potential[exit.local]; x > 0 {
			current += x * exit.weight
			noise += result.StdErr[exit.local] * exit.weight
		}
	}
	if current == 0 {
		return math.Inf(1)
	}
	return noise / current
}

// chances turns the potentials x, which it alters, into the chance of each gate.
func (sys exitSystem) chances(x []float64) []float64 {
	sys.fillSilent(x)
	chances := make([]float64, len(sys.gates))
	for i, exit := range sys.gates {
		chances[i] = max(x[exit.local]*exit.weight, math.SmallestNonzeroFloat64)
	}
	floats.Scale(1/floats.SumCompensated(chances), chances)
	return chances
}

// fillSilent gives a positive potential to every node that no packet reached, so
// that no exit is impossible. Working outward from the nodes that have one, each
// takes the weighted mean of its neighbours. A fixed floor would instead make an
// exit behind a light edge far too likely.
func (sys exitSystem) fillSilent(x []float64) {
	sink := len(sys.nodes)
	queue, known := make([]int, 0, sink), make([]bool, sink+1)
	known[sink] = true
	for u := range sink {
		x[u] = max(x[u], 0)
		if x[u] > 0 {
			known[u] = true
			queue = append(queue, u)
		}
	}
	for head := 0; head < len(queue) && len(queue) < sink; head++ {
		for u := range sys.network.Arcs(queue[head]) {
			if known[u] {
				continue
			}
			known[u] = true
			queue = append(queue, u)
			for v, w := range sys.network.Arcs(u) {
				x[u] += w / sys.network.Degree(u) * x[v]
			}
		}
	}
}
