package sweep

import (
	"context"
	"time"

	"github.com/drw/drw/bench/baseline"
	"github.com/drw/drw/bench/table"
	"github.com/drw/drw/bench/table/internal/compute"
	"github.com/drw/drw/internal/job"
)

// compute works out a solver's rounds from its dynamics, without running it.
func (r cellRun) compute(ctx context.Context, c *table.Cell) (err error) {
	c.Workers = r.workers
	c.Computed = &table.Computation{}
	result := c.Computed
	if r.id.Solver == table.DRW.Computed() {
		fluid := compute.NewFluid(c.Nodes, r.Eps, r.Kappa)
		if c.Seconds, err = stepwise(ctx, r, &fluid.FluidState, fluid.Step); err == nil {
			result.Method = "fluid limit"
			result.Own, result.Common = fluid.Rounds()
		}
		return err
	}
	referee, truth, err := r.solveExactly(ctx)
	if err != nil {
		return err
	}
	if r.id.Solver == table.Tutunov.Computed() {
		result.Method = "error envelope"
		result.Own, result.Common = compute.Chebyshev(baseline.APriori(r.Graph), truth, r.Eps)
		return nil
	}
	gossip := compute.NewGossip(r.Graph, referee, truth)
	if c.Seconds, err = stepwise(ctx, r, &gossip.GossipState, gossip.Step); err == nil {
		result.Method = "mean iterate"
		result.Own, result.Common, err = gossip.Rounds(r.Eps)
	}
	return err
}

// stepwise calls step until the share that it has done is 1, and keeps its state in the
// cell's checkpoint. A step that fails must leave the state as it was.
func stepwise[State any](ctx context.Context, r cellRun, state *State, step func(context.Context) (share float64, err error)) (seconds float64, err error) {
	type stored struct {
		State   State
		Seconds float64
	}
	err = withSlot(r, []job.Fact{job.NumberFact("kappa", r.Kappa)}, readV1[stored], func(slot *job.Slot[stored]) error {
		earlier, err := slot.Load()
		if err != nil {
			return err
		}
		secondsBefore := 0.0
		if earlier != nil {
			*state, secondsBefore = earlier.State, earlier.Seconds
		}
		for began := time.Now(); ; {
			share, err := step(ctx)
			seconds = secondsBefore + time.Since(began).Seconds()
			if err == nil && share >= 1 {
				return nil
			}
			if ctx.Err() != nil || slot.Due() {
				err = job.Join(err, slot.Save(func() (*stored, error) { return &stored{*state, seconds}, nil }))
			}
			if err != nil {
				return err
			}
			r.advanced(share)
		}
	})
	return seconds, err
}
