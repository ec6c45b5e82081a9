package main

import (
	"context"
	"encoding/json"
	"fmt"
	"math"
	"slices"

	"github.com/drw/drw/bench"
	"github.com/drw/drw/engine"
	"github.com/drw/drw/internal/need"
	"github.com/drw/drw/internal/output"
)

func init() {
	register(command{
		name:      "speed",
		arguments: "GRAPH",
		summary:   "Measure the engine's throughput beside the plain Go loop",
		examples: []string{
			"speed -topology rgg -n 1e6",
			"speed -graph mesh.mtx -occupancy 0.05 -kernel avx2 -json",
		},
		define: defineSpeed,
	})
}

type speedWork struct {
	*app
	brief
	graph  *graphFlags
	opts   bench.SpeedOptions
	trials count

	in     *input
	speeds bench.Speeds
}

func defineSpeed(a *app) work {
	f := a.flags
	w := &speedWork{app: a, graph: defineGraphFlags(f), opts: bench.SpeedOptions{TrialTime: bench.DefaultTrialTime}, trials: bench.DefaultTrials}
	f.method.Float64Var(&w.opts.Occupancy, "occupancy", bench.DefaultOccupancy, "the `share` of nodes to keep busy")
	capacityVar(f.method, &w.opts.Capacity)
	f.method.Uint64Var(&w.opts.Seed, "seed", 1, "the `seed` of the simulation")
	f.method.Var(&w.trials, "trials", "time each configuration `N` times")
	periodVar(f.method, &w.opts.TrialTime, "trial-time", "the `time` of one trial")
	f.defineMachine()
	return w
}

func (w *speedWork) check() error {
	w.opts.Workers, w.opts.Kernel = w.flags.workers, w.flags.kernel
	w.opts.Trials = int(w.trials)
	w.opts.Progress = w.progress
	return w.flags.checkNotZero(map[string]string{"occupancy": fmt.Sprintf("above 0 and at most %g", bench.MaxOccupancy)})
}

func (w *speedWork) prepare(ctx context.Context) (err error) {
	w.in, err = w.loadFor(ctx, w.graph, need.Speed)
	return err
}

func (w *speedWork) run(ctx context.Context) (_ ending, err error) {
	w.meter.begin("filling the queues")
	if w.speeds, err = bench.Speed(ctx, w.in.Graph, w.opts); err != nil {
		return noResult, err
	}
	return wholeResult, nil
}

// columns have a row for the plain loop, and one for each configuration of the engine.
func (w *speedWork) columns() output.Table[bench.Rate] {
	type row = bench.Rate
	kernel := func(r row) string {
		if r.Way == "" {
			return "plain loop"
		}
		return r.Kernel.String()
	}
	spread := func(r row) string {
		return fmt.Sprintf("%+.0f%% %+.0f%%", 100*(r.MinMovesPerSec/r.MovesPerSec-1), 100*(r.MaxMovesPerSec/r.MovesPerSec-1))
	}
	dense := func(r row) bool { return !r.Sparse }
	return output.Table[row]{
		output.Word("way", func(r row) engine.Way { return r.Way }).Titled("way"),
		output.Word("kernel", kernel).Titled("kernel"),
		output.Word("routing", func(r row) engine.Routing { return r.Routing }).Titled("routing"),
		output.Int("workers", func(r row) int { return r.Workers }).Titled("workers"),
		output.Float("occupancy", func(r row) float64 { return r.Occupancy }).Printed("occupancy", "%.3g"),
		output.Float("rounds_per_sec", func(r row) float64 { return r.RoundsPerSec }).Printed("rounds/s", "%.3g"),
		output.Float("node_rounds_per_sec", func(r row) float64 { return r.RoundsPerSec * float64(w.in.Nodes()) }).Printed("node-rounds/s", "%.2e"),
		output.Float("moves_per_sec", func(r row) float64 { return r.MovesPerSec }).Printed("moves/s", "%.2e"),
		output.Float("min_moves_per_sec", func(r row) float64 { return r.MinMovesPerSec }),
		output.Float("max_moves_per_sec", func(r row) float64 { return r.MaxMovesPerSec }),
		output.Remark("spread", spread),
		output.Float("ratio", func(r row) float64 { return r.MovesPerSec / w.speeds.Plain.MovesPerSec }).Printed("× plain", "%.1f").When(dense),
	}
}

// report gives all the rates, and at the top of its JSON those of the configuration that the solver would use.
func (w *speedWork) report() error {
	plain, runs := w.speeds.Plain, w.speeds.Engine
	chosen := runs[len(runs)-1]
	w.printGraph(w.in)
	if math.Abs(chosen.Occupancy/w.opts.Occupancy-1) > 0.2 {
		w.warn(fmt.Sprintf("this graph settles at an occupancy of %.3g, not %g: its packets pile up at the nodes of highest degree", chosen.Occupancy, w.opts.Occupancy))
	}
	if chosen.Workers < w.opts.Workers {
		w.warn(fmt.Sprintf("the engine uses no more workers than the %d cores available", chosen.Workers))
	}
	columns := w.columns()
	w.printText("\n" + columns.Text(slices.Concat([]bench.Rate{plain}, runs, w.speeds.Sparse)))
	w.printText("\nRates are medians; the spread is from the slowest trial to the fastest.\n")
	if len(w.speeds.Sparse) > 0 {
		w.printText(fmt.Sprintf("The last two rows have only %d packets, as a large solve on rotors does.\n", bench.SparsePackets))
	}
	if w.opts.Capacity > 1 {
		w.printText(fmt.Sprintf("The engine's capacity is %v, and the plain loop's is 1. Occupancy counts the packets sent for each node.\n", capacity(w.opts.Capacity)))
	}

	all, err := output.Marshal(struct {
		header
		Graph            graphReport     `json:"graph"`
		Capacity         capacity        `json:"capacity"`
		PlainMovesPerSec float64         `json:"plain_moves_per_sec"`
		Plain            json.RawMessage `json:"plain"`
		Runs             json.RawMessage `json:"runs"`
		Sparse           json.RawMessage `json:"sparse"`
	}{w.header(), w.in.report(), capacity(w.opts.Capacity), plain.MovesPerSec, columns.Object(plain), columns.JSON(runs), columns.JSON(w.speeds.Sparse)})
	if err != nil {
		return err
	}
	return printJSON(w.app, output.Merge(all, columns.Object(chosen)))
}
