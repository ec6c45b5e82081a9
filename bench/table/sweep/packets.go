package sweep

import (
	"context"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/drw/drw/bench/table"
	"github.com/drw/drw/solver"
	"github.com/drw/drw/solver/exact"
)

// measurePackets runs the paper's process or signed packets under the oracle's
// stopping rule, and reads the measurement from the run's history.
func (r cellRun) measurePackets(ctx context.Context, c *table.Cell) error {
	limited, stop := context.WithCancel(ctx)
	defer stop()
	options := solver.Options{
		Process: solver.Paper, Stop: solver.StopOracle, Eps: r.Eps, Kappa: r.Kappa, Seed: r.id.Seed, Capacity: r.id.Solver.Capacity(),
		Workers: r.workers, Kernel: r.Kernel, SkipCheck: true,
		Checkpoint: r.Folder.Checkpoint(r.id), CheckpointEvery: r.CheckpointEvery, Warn: r.Warn,
		Progress: func(p solver.Progress) {
			if p.Unit != "rounds" {
				return
			}
			if p.Done > r.MaxRounds {
				c.Limited = true
				stop()
			}
			r.advanced(shareOf(p.Dropped+p.Done, p.Total))
		},
	}
	if r.id.Solver.IsSigned() {
		options.Process = solver.Signed
	}
	if r.id.Solver == table.Rotor {
		options.Routing = solver.RoutingRotor
	}
	result, err := solver.Solve(limited, r.Graph, r.b, options)
	if result == nil || !result.Converged && !c.Limited { // a cell that has ended needs no checkpoint
		return err
	}
	c.Seconds, c.Workers = result.Seconds, r.workers

	// Progress is reported at moments that depend on the clock, so a level may end
	// past the limit unseen. The history shows that, on every machine alike.
	c.Limited = c.Limited || slices.ContainsFunc(result.History, func(s solver.Sample) bool { return s.Rounds > r.MaxRounds })
	if c.Limited {
		return nil
	}
	c.Measurement = readHistory(result, r.Eps)
	if r.id.Solver.IsSigned() {
		c.Search.RelaxationTime = result.TimeScale
		return nil
	}
	if c.Search.HittingTime, err = r.hittingTime(ctx); err != nil || r.id.Solver != table.DRW {
		return err
	}
	burnIn, window := solver.TheoremRounds(c.Nodes, c.Search.HittingTime, r.Eps, r.Kappa)
	c.Search.TheoremRounds = float64(result.Levels) * (burnIn + window)
	return nil
}

// readHistory finds where the accepted level first met each measure of the target.
func readHistory(result *solver.Result, eps float64) table.Measurement {
	last := result.History[len(result.History)-1]
	first := func(met func(solver.Accuracy) bool) solver.Sample {
		for _, s := range result.History {
			if s.Level == last.Level && met(s.TrueError) {
				return s
			}
		}
		return last // where the oracle found both met
	}
	opening := first(func(solver.Accuracy) bool { return true })
	norm := first(func(a solver.Accuracy) bool { return a.L2 <= eps })
	// An error of 0 only says that no node is guaranteed yet.
	each := first(func(a solver.Accuracy) bool { return a.MaxGuaranteed > 0 && a.MaxGuaranteed <= eps })
	return table.Measurement{
		Rounds: norm.Rounds, Messages: float64(norm.Messages), Error: norm.TrueError.L2,
		Search: &table.Search{
			Beta: result.Beta, Halvings: result.Levels - 1, Early: norm.Rounds == opening.Rounds,
			GuaranteedRounds: each.Rounds, LevelRounds: last.Rounds,
			TotalRounds: result.Rounds, TotalMessages: float64(result.Messages),
		},
	}
}

// hittingTime returns the longest hitting time to the sink. Unlike the time scale
// of a run, it counts nodes that no packet reaches, as the theorem does.
func (r cellRun) hittingTime(ctx context.Context) (float64, error) {
	referee, err := exact.New(ctx, r.Graph, exact.Options{Workers: r.workers})
	if err != nil {
		return 0, err
	}
	times, err := referee.HittingTimes(ctx, r.Sink)
	if err != nil {
		return 0, err
	}
	return floats.Max(times), nil
}
