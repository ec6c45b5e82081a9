package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/drw/drw/graph/graphio"
	"github.com/drw/drw/internal/job"
	"github.com/drw/drw/solver"
)

func init() {
	register(command{
		name:      "resistance",
		arguments: "GRAPH (-source A -sink B | -pairs FILE | -nodes FILE | -edges)",
		summary:   "Estimate effective resistances",
		examples: []string{
			"resistance -topology grid -n 1024 -source 0 -sink 1023 -eps 0.05",
			"resistance -graph habitat.txt -pairs pairs.csv -out resistances.csv",
			"resistance -graph habitat.txt -nodes patches.txt -out resistances.csv",
			"resistance -graph power.graph -edges -process exact -out edges.csv",
		},
		define: defineResistance,
	})
}

type resistanceWork struct {
	*app
	graph             *graphFlags
	pair              *pairFlags
	opts              *solverFlags
	pairs, nodes, out string
	edges             bool
	pairsHeader       graphio.Header
	pairsColumns      []string

	// These come from prepare,
	in         *input
	list       *solver.List
	forecaster *forecaster
	// and these from run.
	results []solver.Resistance
	seconds float64
	checked *pairsCheck // nil if no pair was checked
}

func defineResistance(a *app) work {
	f := a.flags
	w := &resistanceWork{app: a, graph: defineGraphFlags(f), pair: definePairFlags(f), opts: defineSolverFlags(f)}
	f.inputVar(f.problem, &w.pairs, "pairs", "read pairs of nodes from `FILE`")
	f.problem.TextVar(&w.pairsHeader, "pairs-header", graphio.AutoHeader, "whether the file of pairs has a header row: `auto|yes|no`")
	f.problem.Var(columnList{&w.pairsColumns, 2, 2, "u,v or 2,3"}, "pairs-columns", "the columns `A,B` that hold the pairs: names, or positions from 1")
	f.inputVar(f.problem, &w.nodes, "nodes", "take all the pairs among the nodes listed in `FILE`")
	f.problem.BoolVar(&w.edges, "edges", false, "take the two ends of every edge")
	f.outputVar(&w.out, "out", "write the resistances as CSV to `FILE`, or - for standard output")
	return w
}

func (w *resistanceWork) check() error {
	kappa := w.flags.idleWith("resistance, whose target is one number and not the busy nodes", "kappa")
	return cmp.Or(kappa, w.checkSolverFlags(w.opts), w.checkRequest())
}

func (w *resistanceWork) prepare(ctx context.Context) (err error) {
	memory := w.opts.need()
	memory.JSON = w.flags.json
	if w.in, err = w.loadFor(ctx, w.graph, memory.Bytes); err != nil {
		return err
	}
	asked, err := w.readRequest(ctx)
	if err != nil {
		return err
	}
	memory.Pairs = asked.pairs
	if err := admit(w.in.size, memory.Bytes); err != nil {
		return fmt.Errorf("%s%w", asked.because, err)
	}

	s, err := solver.New(w.in.Graph, w.opts.Options)
	if err != nil {
		return err
	}
	w.printGraph(w.in)
	w.meter.begin("planning")
	if w.list, err = asked.plan(ctx, s); err != nil {
		return err
	}
	w.forecaster = &forecaster{app: w.app, opts: w.opts.Options, ask: w.list.Forecast, process: solver.Auto, oneSink: asked.pairs == 1, pairs: asked.pairs}
	return nil
}

func (w *resistanceWork) forecast(ctx context.Context) (outlook, error) {
	return w.forecaster.forecast(ctx)
}

func (w *resistanceWork) run(ctx context.Context) (_ ending, err error) {
	w.meter.begin("solving")
	began := time.Now()
	w.results, err = w.list.Run(ctx)
	if w.results == nil {
		return noResult, err
	}
	w.seconds = time.Since(began).Seconds()
	w.checked = checkPairs(w.results, w.opts.Eps)
	if err != nil && !slices.ContainsFunc(w.results, func(r solver.Resistance) bool { return r.Process != "" }) {
		return emptyResult, err
	}
	if job.Interrupted(ctx, err) {
		return partResult, err
	}
	if c := w.checked; c != nil && !c.Passed && w.opts.Rounds == 0 {
		err = errors.Join(err, shortfallf("the check failed: %d of %d resistances are off by more than eps, %g", c.Missed, len(w.results), w.opts.Eps))
	}
	if slices.ContainsFunc(w.results, func(r solver.Resistance) bool { return r.Failure != "" }) {
		return partResult, err
	}
	return wholeResult, err
}

func (w *resistanceWork) report() error {
	written := writeTable(w.app, w.out, w.columns(), slices.Values(w.results))
	r := w.newReport()
	w.printResults(r)
	return errors.Join(written, printJSON(w.app, r))
}
