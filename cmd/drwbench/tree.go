package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"iter"
	"slices"
	"time"

	"github.com/drw/drw/graph"
	"github.com/drw/drw/internal/layout"
	"github.com/drw/drw/internal/need"
	"github.com/drw/drw/internal/output"
	"github.com/drw/drw/solver"
	"github.com/drw/drw/solver/spanning"
)

func init() {
	register(command{
		name:      "tree",
		arguments: "GRAPH [-method wilson|shortcut|paper] [-samples K]",
		summary:   "Draw random spanning trees",
		examples: []string{
			"tree -topology grid -n 400 -phi 0.2 -plot tree.svg",
			"tree -graph habitat.txt -samples 1000 -out trees.csv -frequencies edges.csv",
		},
		define: defineTree,
	})
}

type treeWork struct {
	*app
	graph            *graphFlags
	opts             spanning.Options
	samples          count
	out, frequencies string

	// These come from prepare and forecast,
	in      *input
	sampler *spanning.Sampler
	cost    *spanning.Forecast // nil unless it was announced
	// and these from run.
	drawn   drawnTrees
	seconds float64
}

func defineTree(a *app) work {
	f := a.flags
	w := &treeWork{app: a, graph: defineGraphFlags(f), opts: spanning.Options{Process: solver.Paper}, samples: 1}
	o := &w.opts
	f.problem.Var(&w.samples, "samples", "draw `K` trees")
	choiceVar(f.method, &o.Method, "method", "how to draw a tree; the default is wilson, or with -phi, -process or -eps shortcut", spanning.Wilson, spanning.Shortcut, spanning.Paper)
	f.method.Float64Var(&o.Phi, "phi", 0, "the decomposition's `φ`, at most 1: larger gives smaller clusters (default 1/√n)")
	choiceVar(f.method, &o.Process, "process", "what finds the exit distributions", solver.Auto, solver.Paper, solver.Signed, solver.Exact)
	f.method.Float64Var(&o.Eps, "eps", 0.1, "the relative error `ε` of each exit's chance, under 0.5")
	f.method.Uint64Var(&o.Seed, "seed", 1, "the `seed` of the trees")
	f.outputVar(&w.out, "out", "write the trees as CSV to `FILE`, or - for standard output")
	f.outputVar(&w.frequencies, "frequencies", "write the share of trees that hold each edge as CSV to `FILE`")
	f.definePlot("the first tree")
	f.defineMachine()
	f.defineMaxTime("keep the trees drawn so far")
	f.running.Float64Var(&o.MaxSteps, "max-steps", 1e12, "refuse a graph on which one tree is forecast to need over `N` steps")
	return w
}

func (w *treeWork) check() error {
	distributed := []string{"phi", "process", "eps"}
	if w.opts.Method == "" {
		w.opts.Method = spanning.Wilson
		if slices.ContainsFunc(distributed, w.flags.given) {
			w.opts.Method = spanning.Shortcut
		}
	}
	if w.opts.Method == spanning.Wilson {
		if err := w.flags.idleWith("-method wilson, which has no clusters", distributed...); err != nil {
			return err
		}
	}
	if w.opts.Process == solver.Exact {
		if err := w.flags.idleWith("-process exact, whose chances have no error", "eps"); err != nil {
			return err
		}
	}
	w.opts.Workers, w.opts.Kernel = w.flags.workers, w.flags.kernel
	w.opts.Progress = w.progress
	positive := map[string]string{"phi": "above 0", "eps": "above 0", "max-steps": "above 0"}
	return cmp.Or(w.flags.checkNotZero(positive), w.opts.Validate(), w.flags.checkPlot(nil))
}

func (w *treeWork) prepare(ctx context.Context) (err error) {
	o := w.opts
	memory := need.Trees{
		Wilson: o.Method == spanning.Wilson, Paper: o.Method == spanning.Paper, Exact: o.Process == solver.Exact, Workers: o.Workers,
		Samples: int64(w.samples), Frequencies: w.frequencies != "", Limited: w.flags.maxTime > 0, Plot: w.flags.plot.Path != "",
	}
	if w.in, err = w.loadFor(ctx, w.graph, memory.Bytes); err != nil {
		return err
	}
	if err := layout.Check(w.in.Graph); err != nil && w.flags.plot.Path != "" {
		return fmt.Errorf("-plot cannot draw a tree: %w; -points FILE can give positions", err)
	}
	w.printGraph(w.in)
	w.meter.begin("planning")
	if w.sampler, err = spanning.New(w.in.Graph, o); err != nil {
		return w.adviseOnSteps(err)
	}
	memory.ClusterNodes, memory.ClusterEdges, memory.AtOnce = w.sampler.LargestSolve()
	if err := admit(w.in.size, memory.Bytes); err != nil {
		return w.adviseOnMemory(err)
	}
	if o.Method == spanning.Paper {
		w.warn("the trees of -method paper are not uniform, at any -eps: for that use shortcut or wilson")
	}
	return nil
}

// adviseOnSteps adds the remedies to the refusal of a walk that is too long.
func (w *treeWork) adviseOnSteps(err error) error {
	switch {
	case !errors.Is(err, spanning.ErrTooLong):
		return err
	case w.opts.Method == spanning.Wilson:
		return fmt.Errorf("%w: if the weights are very unequal, narrow their range; or raise -max-steps", err)
	}
	return fmt.Errorf("%w: try -method wilson, or raise -max-steps", err)
}

// adviseOnMemory adds the remedies to a refusal for the memory of the clusters' solves.
func (w *treeWork) adviseOnMemory(err error) error {
	if w.opts.Phi == 1 {
		return fmt.Errorf("%w; -method wilson needs no solver", err)
	}
	return fmt.Errorf("%w; -method wilson needs no solver, and a larger -phi, up to 1, gives it smaller clusters", err)
}

// forecast announces a run of more than a few seconds. An hour is too long when wilson would take seconds.
func (w *treeWork) forecast(ctx context.Context) (outlook, error) {
	cost, err := w.sampler.Forecast(ctx, int64(w.samples))
	if err != nil || cost.Seconds < longWait {
		return outlook{}, err
	}
	o := outlook{
		subject: "this run", seconds: cost.Seconds, longest: output.Day,
		instead: "ask for fewer -samples", insistWith: "-max-time D", insisted: w.flags.insist(),
	}
	advice := ""
	if w.opts.Method != spanning.Wilson {
		o.longest = output.Hour
		o.instead = "-method wilson is exact and far quicker"
		advice = "; " + o.instead
	}
	if o.refused() {
		return o, nil
	}
	work := fmt.Sprintf("%.2g steps or more", cost.WalkSteps)
	if cost.Solves > 0 {
		work += fmt.Sprintf(" and up to %s solves", output.Grouped(int64(min(cost.Solves, 1e18))))
	}
	took := output.Span(cost.Seconds)
	if cost.Seconds < output.Forever {
		took = "roughly " + took
	}
	w.announcef("forecast", "%s, %s of one core%s", work, took, advice)
	w.cost = &cost
	return o, nil
}

// run writes each tree to -out as it is drawn. If that fails, the drawing goes on only if -frequencies needs it.
func (w *treeWork) run(ctx context.Context) (ending, error) {
	began := time.Now()
	if w.frequencies != "" {
		w.drawn.counts = map[graph.Edge]int64{}
	}
	next, stop := iter.Pull2(w.sampler.Trees(ctx, int64(w.samples)))
	defer stop()
	more := w.drawn.take(next)
	if !more {
		w.spareEarlierOutputs()
	}
	err := writeTable(w.app, w.out, w.treeColumns(), func(yield func(graph.Edge) bool) {
		for ; more; more = w.drawn.take(next) {
			for _, e := range w.drawn.latest {
				if !yield(e) {
					return
				}
			}
		}
		w.unfinished = w.drawn.err != nil // which decides where the file goes
	})
	for more && (err == nil || w.frequencies != "") {
		more = w.drawn.take(next)
	}
	w.seconds = time.Since(began).Seconds()
	if w.drawn.err != nil {
		return partResult, errors.Join(w.adviseOnSteps(w.drawn.err), err)
	}
	return wholeResult, err
}

func (w *treeWork) report() error {
	written := errors.Join(writeTable(w.app, w.frequencies, w.frequencyColumns(), w.countedEdges()), w.draw(w.drawFirst))
	r := w.newReport()
	w.printTrees(r)
	return errors.Join(written, printJSON(w.app, r))
}
