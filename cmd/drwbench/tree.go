package main

import (
	"cmp"
	"context"
	"errors"
	"flag"
	"fmt"
	"time"

	"github.com/drw/drw/cmd/drwbench/internal/need"
	"github.com/drw/drw/internal/layout"
	"github.com/drw/drw/internal/picture"
	"github.com/drw/drw/solver"
	"github.com/drw/drw/solver/spanning"
)

var treeCommand = command{
	name:      "tree",
	arguments: "GRAPH [-method shortcut|paper|wilson] [-samples K]",
	summary:   "Draw random spanning trees",
	examples: []string{
		"tree -topology grid -n 400 -phi 0.2 -plot tree.svg",
		"tree -graph habitat.txt -method wilson -samples 1000 -out trees.csv -frequencies edges.csv",
	},
	define: func(a *app, flags *flag.FlagSet) func(context.Context) error {
		f := &treeFlags{graph: defineGraphFlags(flags), samples: 1}
		f.Method, f.Process = spanning.Shortcut, solver.Paper
		choiceVar(flags, &f.Method, "method", "how to draw a tree", spanning.Shortcut, spanning.Paper, spanning.Wilson)
		flags.Var(&f.samples, "samples", "draw `K` trees")
		flags.Float64Var(&f.Phi, "phi", 0, "the decomposition's `φ`, at most 1: larger gives smaller clusters (default 1/√n)")
		choiceVar(flags, &f.Process, "process", "what finds the exit distributions", solver.Auto, solver.Paper, solver.Signed, solver.Exact)
		flags.Float64Var(&f.Eps, "eps", 0.1, "the error `ε` of each exit distribution, under 0.5")
		flags.Uint64Var(&f.Seed, "seed", 1, "the `seed` of the trees")
		machineVars(flags, &f.Workers, &f.Kernel)
		flags.StringVar(&f.out, "out", "", "write the trees as CSV to `FILE`, or - for standard output")
		flags.StringVar(&f.frequencies, "frequencies", "", "write the share of trees that hold each edge as CSV to `FILE`")
		flags.StringVar(&f.plot, "plot", "", "draw the first tree in `FILE`, .svg, .png or .pdf")
		periodVar(flags, &f.maxTime, "max-time", "stop after this `time`, and keep the trees drawn so far")
		flags.Float64Var(&f.MaxSteps, "max-steps", 1e12, "refuse a graph on which one tree is forecast to need over `N` steps")
		return func(ctx context.Context) error { return a.tree(ctx, f) }
	},
}

type treeFlags struct {
	spanning.Options
	graph   *graphFlags
	samples count
	maxTime time.Duration

	out, frequencies, plot string
}

func (a *app) tree(ctx context.Context, f *treeFlags) error {
	if err := a.checkTreeFlags(f); err != nil {
		return err
	}
	work := need.Trees{Options: f.Options, Samples: int64(f.samples), Frequencies: f.frequencies != "", Limited: f.maxTime > 0, Plot: f.plot != ""}
	in, err := a.loadFor(ctx, f.graph, work.Bytes)
	if err != nil {
		return err
	}
	if err := layout.Check(in.Graph); err != nil && f.plot != "" {
		return fmt.Errorf("-plot cannot draw a tree: %w; -points FILE can give positions", err)
	}
	report := &treeReport{header: a.header(), Graph: a.describe(in)}
	a.meter.Begin("planning")
	sampler, err := spanning.New(in.Graph, f.Options)
	if err != nil {
		return adviseTrees(err, f)
	}
	work.Sampler = sampler
	if err := a.admit(work.Bytes); err != nil {
		return adviseOnMemory(err, f)
	}
	if f.Method == spanning.Paper {
		a.warn("the trees of -method paper are not uniform, at any -eps: for that use shortcut or wilson")
	}
	if report.Forecast, err = a.forecastTrees(ctx, in, sampler, f); err != nil {
		return err
	}

	a.timeLimit(f.maxTime)()
	began := time.Now()
	drawn, err := a.drawTrees(ctx, in, sampler, f)
	report.Seconds = time.Since(began).Seconds()
	return errors.Join(adviseTrees(drawn.err, f), err,
		a.writeFrequencies(f.frequencies, in, drawn), a.plotTree(f.plot, in, drawn), a.reportTrees(report, in, sampler, f))
}

// checkTreeFlags finds what it can before the graph is loaded.
func (a *app) checkTreeFlags(f *treeFlags) error {
	for _, name := range []string{"phi", "eps", "max-steps"} {
		if a.given(name) && a.flags.Lookup(name).Value.String() == "0" { // which would be taken for the default
			return fmt.Errorf("%s is 0 and must be above 0", name)
		}
	}
	if err := f.Validate(); err != nil {
		return err
	}
	if f.plot != "" {
		if err := picture.Check(f.plot); err != nil {
			return err
		}
	}
	return a.checkOutputs("out", "frequencies", "plot")
}

// adviseTrees adds the remedies to a refusal.
func adviseTrees(err error, f *treeFlags) error {
	switch {
	case !errors.Is(err, spanning.ErrTooLong):
		return err
	case f.Method == spanning.Wilson:
		return fmt.Errorf("%w: if the weights are very unequal, narrow their range; or raise -max-steps", err)
	}
	return fmt.Errorf("%w: try -method wilson, or raise -max-steps", err)
}

// adviseOnMemory adds the remedies to a refusal for the memory of the clusters' solves.
func adviseOnMemory(err error, f *treeFlags) error {
	if f.Phi == 1 {
		return fmt.Errorf("%w; -method wilson needs no solver", err)
	}
	return fmt.Errorf("%w; -method wilson needs no solver, and a larger -phi, up to 1, gives it smaller clusters", err)
}

// forecastTrees announces a run of more than a few seconds, and refuses a very long
// one unless there is a time limit. An hour is very long when wilson would take seconds.
func (a *app) forecastTrees(ctx context.Context, in *input, sampler *spanning.Sampler, f *treeFlags) (*treeForecast, error) {
	a.meter.Begin("forecasting")
	cost, err := sampler.Forecast(ctx, int64(f.samples))
	// However short its walk, a tree has to be put together and sorted.
	const perTree, perNode = 200e-9, 20e-9 // seconds
	cost.Seconds = max(cost.Seconds, float64(f.samples)*(perTree+perNode*float64(in.Nodes())))
	if err != nil || cost.Seconds < 10 {
		return nil, err
	}
	work, advice := fmt.Sprintf("%.2g steps or more", cost.WalkSteps), ""
	if cost.Solves > 0 {
		work += fmt.Sprintf(" and up to %s solves", grouped(int64(min(cost.Solves, 1e18))))
	}
	limit := float64(day)
	if f.Method != spanning.Wilson {
		advice, limit = "-method wilson is exact and far quicker", time.Hour.Seconds()
	}
	if !(cost.Seconds <= limit) && f.maxTime == 0 {
		return nil, fmt.Errorf("this run is forecast to take %s, so it was not started: %s, or start it anyway with -max-time D",
			span(cost.Seconds), cmp.Or(advice, "ask for fewer -samples"))
	}
	if advice != "" {
		advice = "; " + advice
	}
	a.announcef("forecast", "%s, %s of one core%s", work, roughly(cost.Seconds), advice)
	return &treeForecast{number(cost.WalkSteps), number(cost.Solves), number(cost.Rounds), number(cost.Seconds)}, nil
}

func roughly(seconds float64) string {
	if seconds < forever {
		return "roughly " + span(seconds)
	}
	return span(seconds)
}
