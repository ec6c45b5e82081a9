package bench

import (
	"context"
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"

	"github.com/drw/drw/engine"
	"github.com/drw/drw/graph"
	"github.com/drw/drw/internal/job"
)

// steadyQueues returns a state of g in which about the given share of nodes is busy.
//
// With no source and no sink, a node is busy in proportion to its degree. So
// packets are dealt out by degree and left to settle, and their number is then
// corrected by the occupancy that was measured.
func steadyQueues(ctx context.Context, g *graph.Graph, e *engine.Engine, p engine.Process, occupancy float64) ([]int64, error) {
	const attempts, settling, measuring = 4, 48, 16
	n := float64(g.Nodes())
	random := rand.New(rand.NewPCG(p.Seed, 0))
	packets := max(n*meanQueue(occupancy), 1)
	for range attempts {
		if err := restart(e, p, dealByDegree(g, packets, random)); err != nil {
			return nil, err
		}
		if err := e.Run(ctx, settling); err != nil {
			return nil, err
		}
		before := e.Totals().Moves
		if err := e.Run(ctx, measuring); err != nil {
			return nil, err
		}
		measured := float64(e.Totals().Moves-before) / (measuring * n)
		packets = max(packets*min(meanQueue(occupancy)/meanQueue(min(measured, 0.99)), 1.5), 1)
	}
	queues := make([]int64, g.Nodes())
	for u := range queues {
		queues[u] = e.Queue(u)
	}
	return queues, nil
}

// dealByDegree returns queues that hold about so many packets in all.
func dealByDegree(g *graph.Graph, packets float64, random *rand.Rand) []int64 {
	means := make([]float64, g.Nodes())
	for u := range means {
		means[u] = g.Degree(u)
	}
	floats.Scale(packets/floats.Sum(means), means)
	return job.Deal(means, random)
}

// meanQueue is the mean length of a queue with Poisson arrivals that is busy the given share of rounds.
func meanQueue(busy float64) float64 { return busy + job.Waiting(busy) }

// restart begins a process from the given queues.
func restart(e *engine.Engine, p engine.Process, queues []int64) error {
	if err := e.Start(p); err != nil {
		return err
	}
	return job.Fill(e, queues)
}
