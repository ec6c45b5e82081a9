package sweep

import (
	"context"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/drw/drw/bench/table"
	"github.com/drw/drw/internal/theorem"
	"github.com/drw/drw/solver"
	"github.com/drw/drw/solver/exact"
)

// measurePackets runs the paper's process or signed packets under the oracle's
// stopping rule, and reads the measurement from the run's history.
func (j job) measurePackets(ctx context.Context, c *table.Cell) error {
	limited, stop := context.WithCancel(ctx)
	defer stop()
	options := solver.Options{
		Process: solver.Paper, Stop: solver.StopOracle, Eps: j.Eps, Kappa: j.Kappa, Seed: j.id.Seed, Capacity: j.id.Solver.Capacity(),
		Workers: j.workers, Kernel: j.Kernel, SkipCheck: true,
		Checkpoint: j.Folder.Checkpoint(j.id), CheckpointEvery: j.CheckpointEvery, Warn: j.Warn,
		Progress: func(p solver.Progress) {
			if p.Unit != "rounds" {
				return
			}
			if c.Limited = c.Limited || p.Done > j.MaxRounds; c.Limited {
				stop()
			}
			j.advanced(shareOf(p.Dropped+p.Done, p.Total))
		},
	}
	if j.id.Solver == table.Signed {
		options.Process = solver.Signed
	}
	result, err := solver.Solve(limited, j.Graph, j.b, options)
	if result == nil || !result.Converged && !c.Limited { // a cell that has ended needs no checkpoint
		return err
	}
	c.Seconds, c.Workers = result.Seconds, j.workers

	// Progress is reported at moments that depend on the clock, so a level may end
	// past the limit unseen. The history shows that, on every machine alike.
	c.Limited = c.Limited || slices.ContainsFunc(result.History, func(s solver.Sample) bool { return s.Rounds > j.MaxRounds })
	if c.Limited {
		return nil
	}
	c.Measurement = readHistory(result, j.Eps)
	if j.id.Solver == table.Signed {
		c.Search.RelaxationTime = result.TimeScale
		return nil
	}
	if c.Search.HittingTime, err = j.hittingTime(ctx); err != nil || j.id.Solver != table.DRW {
		return err
	}
	burnIn, window := theorem.Rounds(c.Nodes, c.Search.HittingTime, j.Eps, j.Kappa)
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
func (j job) hittingTime(ctx context.Context) (float64, error) {
	referee, err := exact.New(ctx, j.Graph, exact.Options{Workers: j.workers})
	if err != nil {
		return 0, err
	}
	times, err := referee.HittingTimes(ctx, j.Sink)
	if err != nil {
		return 0, err
	}
	return floats.Max(times), nil
}
