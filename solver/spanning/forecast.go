package spanning

import (
	"context"
	"math"

	"github.com/drw/drw/internal/job"
	"github.com/drw/drw/solver"
)

// A Forecast predicts the cost of some trees. It is a guide to the order of magnitude, not a bound.
// Beside its own fields it has the Rounds and the Moves of the solves, and the Seconds of one
// core, which are modelled and not timed.
type Forecast struct {
	job.Forecast
	WalkSteps float64 // without shortcuts; usually too low
	Solves    float64 // if every cluster's exits are needed
}

// The seconds that a core of about 3 GHz takes for each kind of work. They are fitted
// to the times that `drwbench tree` reports beside its counts.
const (
	perStep  = 10e-9
	perRound = 60e-9
	perMove  = 10e-9

	// However short its walk, a tree has to be put together and sorted.
	perTree, perNode = 200e-9, 20e-9
)

// Forecast predicts what a new sampler's first count trees would cost. It plans one
// solve of the costliest cluster, and scales that to the others by their edges.
func (s *Sampler) Forecast(ctx context.Context, count int64) (Forecast, error) {
	f := Forecast{WalkSteps: float64(count) * s.walkGraph.steps}
	clusters, solves := s.workload(count)
	var costliest *cluster
	work, most := 0.0, 0.0 // in solves times arcs
	for i := range clusters {
		if c := &clusters[i]; c.needsSolver() {
			cost := solves(c) * float64(c.arcs)
			f.Solves += solves(c)
			work += cost
			if cost > most {
				costliest, most = c, cost
			}
		}
	}
	if costliest != nil && s.opts.Process != solver.Exact {
		one, err := s.forecastSolve(ctx, costliest)
		if err != nil {
			return Forecast{}, err
		}
		scale := work / float64(costliest.arcs)
		f.Rounds, f.Moves = scale*one.Rounds, scale*one.Moves
	}
	f.Seconds = perStep*f.WalkSteps + perRound*f.Rounds + perMove*f.Moves
	f.Seconds = max(f.Seconds, float64(count)*(perTree+perNode*float64(s.graph.Nodes())))
	return f, nil
}

// workload returns typical clusters, and how many solves each stands for.
func (s *Sampler) workload(count int64) ([]cluster, func(*cluster) float64) {
	switch s.opts.Method {
	case Shortcut:
		return s.shortcuts.clusters, func(c *cluster) float64 { return float64(len(c.gates)) }
	case Paper:
		clusters, _ := decompose(s.walkGraph, s.opts.Phi, newStream(s.opts.Seed, forSamples, 0)).clusters(s.walkGraph.graph)
		if n := s.graph.Nodes(); n < recurring-1 {
			count = min(count, 1<<n)
		}
		return clusters, func(*cluster) float64 { return float64(count) }
	}
	return nil, nil
}

func (s *Sampler) forecastSolve(ctx context.Context, c *cluster) (solver.Forecast, error) {
	network, err := c.network(s.walkGraph.graph)
	if err != nil {
		return solver.Forecast{}, err
	}
	sys := exitSystem{c, network, everywhere}
	if s.opts.Method == Shortcut {
		sys.entry = c.gates[len(c.gates)/2].local
	}
	st, opts := sys.firstStage(), s.solverOptions(0)
	plan, err := st.plan(ctx, opts)
	if err != nil {
		return solver.Forecast{}, err
	}
	f, err := plan.Forecast(ctx, opts.Process)
	if err != nil {
		return solver.Forecast{}, err
	}
	truth, err := st.run(ctx, solver.Options{Process: solver.Exact, Workers: 1})
	if truth == nil {
		return solver.Forecast{}, err
	}

	// A gate must send its packets in the second half of a run. The rarer
	// gates take more stages, but those are ever smaller, and together cost about as much as the first.
	const stages = 2
	busiest, rarest := 0.0, math.Inf(1)
	for u, isGate := range st.isGate {
		sends := truth.Potential[u] * network.Degree(u)
		busiest = max(busiest, sends)
		if isGate {
			rarest = min(rarest, sends)
		}
	}
	precision := s.opts.precision()
	packets := precision.packets * math.Pow(precision.noise, -precision.power) / max(rarest, reach*busiest)
	longer := 1 + stages*margin*2*packets/f.Beta/f.Rounds
	f.Rounds *= longer
	f.Moves *= longer
	return f, nil
}
