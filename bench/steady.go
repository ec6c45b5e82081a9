package bench

import (
	"context"
	"math/rand/v2"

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
	volume := 0.0
	for u := range g.Nodes() {
		volume += g.Degree(u)
	}
	random := rand.New(rand.NewPCG(p.Seed, 0))
	means := make([]float64, g.Nodes())
	packets := max(n*meanQueue(occupancy), 1)
	for range attempts {
		for u := range means {
			means[u] = packets * g.Degree(u) / volume
		}
		if err := restart(e, p, job.Deal(means, random)); err != nil {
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

// meanQueue is the mean length of a queue with Poisson arrivals that is busy the given share of rounds.
func meanQueue(busy float64) float64 { return busy + job.Waiting(busy) }

// restart begins a process from the given queues.
func restart(e *engine.Engine, p engine.Process, queues []int64) error {
	if err := e.Start(p); err != nil {
		return err
	}
	return job.Fill(e, queues)
}
