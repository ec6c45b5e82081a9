package main

import (
	"context"
	"flag"
	"fmt"
	"math"
	"strings"
	"text/tabwriter"

	"github.com/drw/drw/bench"
	"github.com/drw/drw/cmd/drwbench/internal/need"
)

var speedCommand = command{
	name:      "speed",
	arguments: "GRAPH",
	summary:   "Measure the engine's throughput beside the plain Go loop",
	examples: []string{
		"speed -topology rgg -n 1e6",
		"speed -graph mesh.mtx -occupancy 0.05 -kernel avx2 -json",
	},
	define: func(a *app, flags *flag.FlagSet) func(context.Context) error {
		source, opts := defineGraphFlags(flags), bench.SpeedOptions{TrialTime: bench.DefaultTrialTime}
		trials := count(bench.DefaultTrials)
		flags.Float64Var(&opts.Occupancy, "occupancy", bench.DefaultOccupancy, "the `share` of nodes to keep busy")
		capacityVar(flags, &opts.Capacity)
		flags.Uint64Var(&opts.Seed, "seed", 1, "the `seed` of the simulation")
		flags.Var(&trials, "trials", "time each configuration `N` times")
		periodVar(flags, &opts.TrialTime, "trial-time", "the `time` of one trial")
		machineVars(flags, &opts.Workers, &opts.Kernel)
		return func(ctx context.Context) error {
			opts.Trials = int(trials)
			return a.speed(ctx, source, opts)
		}
	},
}

// speedReport gives the rates of the configuration that the solver would use, and then of all.
type speedReport struct {
	header
	Graph    graphReport `json:"graph"`
	Capacity capacity    `json:"capacity"`
	rateReport
	PlainMovesPerSec float64      `json:"plain_moves_per_sec"`
	Plain            rateReport   `json:"plain"`
	Runs             []rateReport `json:"runs"`
}

type rateReport struct {
	Kernel           string  `json:"kernel"`
	Way              string  `json:"way"`
	Workers          int     `json:"workers"`
	Occupancy        float64 `json:"occupancy"`
	RoundsPerSec     float64 `json:"rounds_per_sec"`
	NodeRoundsPerSec float64 `json:"node_rounds_per_sec"`
	MovesPerSec      float64 `json:"moves_per_sec"`
	Slowest          float64 `json:"min_moves_per_sec"`
	Fastest          float64 `json:"max_moves_per_sec"`
	Ratio            number  `json:"ratio"`
}

func (a *app) speed(ctx context.Context, source *graphFlags, opts bench.SpeedOptions) error {
	if opts.Occupancy == 0 { // which bench would take for the default
		return fmt.Errorf("occupancy is 0 and must be above 0 and at most %g", bench.MaxOccupancy)
	}
	in, err := a.loadFor(ctx, source, need.Speed)
	if err != nil {
		return err
	}
	a.meter.Begin("filling the queues")
	opts.Progress = func(done, total int) { a.meter.Update("measuring", "trials", int64(done), int64(total)) }
	speeds, err := bench.Speed(ctx, in.Graph, opts)
	if err != nil {
		return err
	}

	describe := func(kernel string, r bench.Rate) rateReport {
		return rateReport{
			kernel, string(r.Way), r.Workers, r.Occupancy, r.RoundsPerSec, r.RoundsPerSec * float64(in.Nodes()),
			r.MovesPerSec, r.MinMovesPerSec, r.MaxMovesPerSec, number(r.MovesPerSec / speeds.Plain.MovesPerSec),
		}
	}
	report := speedReport{header: a.header(), Graph: a.describe(in), Capacity: capacity(opts.Capacity), Plain: describe("plain loop", speeds.Plain)}
	for _, r := range speeds.Engine {
		report.Runs = append(report.Runs, describe(r.Kernel.String(), r))
	}
	report.rateReport, report.PlainMovesPerSec = report.Runs[len(report.Runs)-1], speeds.Plain.MovesPerSec
	if math.Abs(report.Occupancy/opts.Occupancy-1) > 0.2 {
		a.warn(fmt.Sprintf("this graph settles at an occupancy of %.3g, not %g: its packets pile up at the nodes of highest degree", report.Occupancy, opts.Occupancy))
	}
	if report.Workers < opts.Workers {
		a.warn(fmt.Sprintf("the engine uses no more workers than the %d cores available", report.Workers))
	}
	if !a.json {
		a.print(speedTable(report))
	}
	return printJSON(a, report)
}

func speedTable(report speedReport) string {
	var text strings.Builder
	table := tabwriter.NewWriter(&text, 0, 0, 2, ' ', tabwriter.AlignRight)
	fmt.Fprintln(table, "way\tkernel\tworkers\toccupancy\trounds/s\tnode-rounds/s\tmoves/s\tspread\t× plain\t")
	for _, r := range append([]rateReport{report.Plain}, report.Runs...) {
		fmt.Fprintf(table, "%s\t%s\t%d\t%.3g\t%.3g\t%.2e\t%.2e\t%+.0f%% %+.0f%%\t%.1f\t\n", r.Way, r.Kernel, r.Workers, r.Occupancy, r.RoundsPerSec,
			r.NodeRoundsPerSec, r.MovesPerSec, 100*(r.Slowest/r.MovesPerSec-1), 100*(r.Fastest/r.MovesPerSec-1), r.Ratio)
	}
	table.Flush()
	text.WriteString("\nRates are medians; the spread is from the slowest trial to the fastest.\n")
	if report.Capacity > 1 {
		fmt.Fprintf(&text, "The engine's capacity is %v, and the plain loop's is 1. Occupancy counts the packets sent for each node.\n", report.Capacity)
	}
	return "\n" + text.String()
}
