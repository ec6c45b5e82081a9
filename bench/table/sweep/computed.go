package sweep

import (
	"context"
	"errors"
	"time"

	"github.com/drw/drw/bench/baseline"
	"github.com/drw/drw/bench/table"
	"github.com/drw/drw/bench/table/internal/compute"
	"github.com/drw/drw/internal/checkpoint"
)

// compute works out a solver's rounds from its dynamics, without running it.
func (j job) compute(ctx context.Context, c *table.Cell) (err error) {
	c.Workers, c.Computed = j.workers, &table.Computation{}
	result := c.Computed
	if j.id.Solver == table.DRW.Computed() {
		fluid := compute.NewFluid(c.Nodes, j.Eps, j.Kappa)
		if c.Seconds, err = stepwise(ctx, j, &fluid.FluidState, fluid.Step); err == nil {
			result.Method = "fluid limit"
			result.Own, result.Common = fluid.Rounds()
		}
		return err
	}
	referee, truth, err := j.solveExactly(ctx)
	if err != nil {
		return err
	}
	if j.id.Solver == table.Tutunov.Computed() {
		result.Method = "error envelope"
		result.Own, result.Common = compute.Chebyshev(baseline.APriori(j.Graph), truth, j.Eps)
		return nil
	}
	gossip := compute.NewGossip(j.Graph, referee, truth)
	if c.Seconds, err = stepwise(ctx, j, &gossip.GossipState, gossip.Step); err == nil {
		result.Method = "mean iterate"
		result.Own, result.Common, err = gossip.Rounds(j.Eps)
	}
	return err
}

// stepwise calls step until the share that it has done is 1, and keeps its state in the
// cell's checkpoint. A step that fails must leave the state as it was.
func stepwise[State any](ctx context.Context, j job, state *State, step func(context.Context) (share float64, err error)) (seconds float64, err error) {
	type stored struct {
		State   State
		Seconds float64
	}
	file, err := openCheckpoint[stored](j, checkpoint.Number("kappa", j.Kappa))
	if err != nil {
		return 0, err
	}
	var earlier stored
	if found, err := file.Load(&earlier); err != nil {
		return 0, err
	} else if found {
		*state = earlier.State
	}
	for began := time.Now(); ; {
		share, err := step(ctx)
		seconds = earlier.Seconds + time.Since(began).Seconds()
		if err == nil && share >= 1 {
			return seconds, nil
		}
		if ctx.Err() != nil || file.Due() {
			file.Save(&stored{*state, seconds})
		}
		if err != nil {
			return seconds, errors.Join(err, file.Err())
		}
		j.advanced(share)
	}
}
