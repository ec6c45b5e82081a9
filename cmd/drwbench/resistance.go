package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"slices"
	"time"

	"github.com/drw/drw/cmd/drwbench/internal/need"
	"github.com/drw/drw/graph/graphio"
	"github.com/drw/drw/internal/output"
	"github.com/drw/drw/solver"
)

var resistanceCommand = command{
	name:      "resistance",
	arguments: "GRAPH (-source A -sink B | -pairs FILE | -nodes FILE | -edges)",
	summary:   "Estimate effective resistances",
	examples: []string{
		"resistance -topology grid -n 1024 -source 0 -sink 1023 -eps 0.05",
		"resistance -graph habitat.txt -pairs pairs.csv -out resistances.csv",
		"resistance -graph habitat.txt -nodes patches.txt -out resistances.csv",
		"resistance -graph power.graph -edges -process exact -out edges.csv",
	},
	define: func(a *app, flags *flag.FlagSet) func(context.Context) error {
		f := &resistanceFlags{graph: defineGraphFlags(flags), pair: definePairFlags(flags), solver: defineSolverFlags(flags)}
		flags.StringVar(&f.pairs, "pairs", "", "read pairs of nodes from `FILE`")
		flags.TextVar(&f.pairsFile.PairsHeader, "pairs-header", graphio.AutoHeader, "whether the file of pairs has a header row: `auto|yes|no`")
		flags.StringVar(&f.nodes, "nodes", "", "take all the pairs among the nodes listed in `FILE`")
		flags.BoolVar(&f.edges, "edges", false, "take the two ends of every edge")
		flags.StringVar(&f.out, "out", "", "write the resistances as CSV to `FILE`, or - for standard output")
		return func(ctx context.Context) error { return a.resistance(ctx, f) }
	},
}

type resistanceFlags struct {
	graph  *graphFlags
	pair   *pairFlags
	solver *solverFlags

	pairs, nodes, out string
	edges             bool
	pairsFile         graphio.Options
}

func (a *app) resistance(ctx context.Context, f *resistanceFlags) error {
	opts, err := a.solverOptions(f.solver)
	if err == nil {
		err = a.checkRequest(f)
	}
	if err == nil {
		err = a.checkOutputs("out", "checkpoint")
	}
	if err != nil {
		return err
	}
	work := need.Solve{Options: opts, JSON: a.json}
	in, err := a.loadFor(ctx, f.graph, work.Bytes)
	if err != nil {
		return err
	}
	asked, err := a.readRequest(ctx, in, f)
	if err != nil {
		return err
	}
	work.Pairs = asked.pairs
	if err := a.admit(work.Bytes); err != nil && asked.what != "" {
		return fmt.Errorf("%s, so %w", asked.what, err)
	} else if err != nil {
		return err
	}
	s, err := solver.New(in.Graph, opts)
	if err != nil {
		return err
	}
	report := &resistanceReport{header: a.header(), Seed: opts.Seed, Eps: opts.Eps, Graph: a.describe(in)}
	a.meter.Begin("planning")
	list, err := asked.plan(ctx, s)
	if err != nil {
		return err
	}
	if report.Forecasts, err = a.forecast(ctx, prospect{f.solver, list.Forecast, solver.Auto, asked.pairs == 1, asked.pairs}); err != nil {
		return err
	}

	a.meter.Begin("solving")
	began := time.Now()
	results, err := list.Run(ctx)
	if results == nil {
		return err
	}
	report.Seconds = time.Since(began).Seconds()
	if err != nil && !slices.ContainsFunc(results, func(r solver.Resistance) bool { return r.Process != "" }) {
		a.spareEarlier(&f.out)
	}
	written := errors.Join(a.writeResistances(f.out, in, results), a.reportResistances(report, in, results, f))
	if c := report.Check; c != nil && !c.Passed && opts.Rounds == 0 && !cutShort(ctx, err) {
		err = errors.Join(err, shortfallf("the check failed: %d of %d resistances are off by more than eps, %g", c.Missed, len(results), opts.Eps))
	}
	return errors.Join(err, written)
}

func (a *app) writeResistances(path string, in *input, results []solver.Resistance) error {
	return a.writeCSV(path, []string{"u", "v", "resistance", "stderr", "converged"}, func(w *output.CSV) {
		for _, r := range results {
			w.Name(in.Name(r.U))
			w.Name(in.Name(r.V))
			floatOrBlank(w, r.Value)
			floatOrBlank(w, r.StdErr)
			w.Bool(r.Converged)
			w.EndRow()
		}
	})
}
