package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/drw/drw/graph/graphio"
	"github.com/drw/drw/internal/job"
	"github.com/drw/drw/internal/output"
	"github.com/drw/drw/internal/picture"
	"github.com/drw/drw/solver"
)

func init() {
	register(command{
		name:      "solve",
		arguments: "GRAPH [-source A -sink B | -b FILE]",
		summary:   "Solve L x = b by simulation, and check the result",
		examples: []string{
			"-topology rgg -n 1e4 -plot rgg.png",
			"-graph power.graph -source 1 -sink 4941 -process paper -out x.csv",
			"-graph mesh.mtx -b demand.txt -currents currents.csv -json",
			"-topology grid -n 1e5 -process paper -checkpoint grid.ckpt -max-time 1h",
			"-topology regular -n 1e6 -beta 0.125 -rounds 1e5",
		},
		define: defineSolve,
	})
}

type solveWork struct {
	*app
	graph                       *graphFlags
	pair                        *pairFlags
	opts                        *solverFlags
	bPath, out, currents, trace string

	// These come from prepare,
	in         *input
	b          []float64
	terminals  terminals
	plan       *solver.Plan
	forecaster *forecaster
	// and this from run.
	result *solver.Result
}

func defineSolve(a *app) work {
	f := a.flags
	w := &solveWork{app: a, graph: defineGraphFlags(f), pair: definePairFlags(f), opts: defineSolverFlags(f)}
	f.inputVar(f.problem, &w.bPath, "b", "read the right-hand side from `FILE`")
	f.output.BoolVar(&w.opts.Canonical, "canonical", false, "centre a one-sink solution instead of putting the sink at 0")
	f.output.BoolVar(&w.opts.ZeroUnguaranteed, "zero-unguaranteed", false, "return 0 for nodes under κ, as the paper does")
	f.outputVar(&w.out, "out", "write the potentials as CSV to `FILE`, or - for standard output")
	f.outputVar(&w.currents, "currents", "write the current on each edge as CSV to `FILE`")
	f.method.Float64Var(&w.opts.CurrentsEps, "currents-eps", 0, "the relative error `E` that the currents must reach, or inf for none (with -currents, the default is ε)")
	f.outputVar(&w.trace, "trace", "write the run's history as CSV to `FILE`")
	f.definePlot("the run")
	f.definePanels(strings.Join(picture.SolutionPanels, ", "))
	return w
}

func (w *solveWork) check() error {
	w.opts.Trace = w.trace != "" || w.flags.plot.Path != ""
	w.opts.Currents = w.currents != ""
	w.opts.SkipDrops = !w.opts.Currents
	if w.opts.Process == solver.Exact {
		if err := w.flags.idleWith("-process exact, which solves in one step", "checkpoint"); err != nil {
			return err
		}
	}
	currentsLimits := map[string]string{"currents-eps": "above 0 and below 1, or inf"}
	return cmp.Or(w.flags.checkNotZero(currentsLimits), w.checkSolverFlags(w.opts), w.checkPair("b"), w.flags.checkPlot(w.panels()))
}

// panels returns those that a run with these flags may give its figure.
func (w *solveWork) panels() []string {
	exact := w.opts.Process == solver.Exact
	lacking := map[string]bool{"convergence": exact, "check": exact || !w.opts.verify}
	return slices.DeleteFunc(slices.Clone(picture.SolutionPanels), func(name string) bool { return lacking[name] })
}

func (w *solveWork) prepare(ctx context.Context) (err error) {
	memory := w.opts.need()
	memory.Plot = w.flags.plot.Path != ""
	if w.in, err = w.loadFor(ctx, w.graph, memory.Bytes); err != nil {
		return err
	}
	if w.currents != "" && w.in.Implicit() && w.in.Edges() > 1e9 {
		const bytesPerRow = 30
		return fmt.Errorf("-currents would write %s for this complete graph: write the potentials with -out", output.Bytes(bytesPerRow*float64(w.in.Edges())))
	}
	if w.b, err = w.rightHandSide(ctx); err != nil {
		return err
	}
	w.terminals = terminalsOf(w.b)
	memory.Terminals = w.terminals.sources + w.terminals.sinks
	if err := admit(w.in.size, memory.Bytes); err != nil {
		return err
	}

	w.meter.begin("planning")
	s, err := solver.New(w.in.Graph, w.opts.Options)
	if err != nil {
		return err
	}
	if w.plan, err = s.Plan(ctx, w.b); err != nil {
		return err
	}
	process, _ := w.plan.Process()
	w.forecaster = &forecaster{app: w.app, opts: w.opts.Options, ask: w.plan.Forecast, process: process, oneSink: w.terminals.sinks == 1}
	w.printGraph(w.in)
	w.linef("current", "from %s to %s", describeEnds(w.in, w.terminals.sources, w.terminals.source, "source"),
		describeEnds(w.in, w.terminals.sinks, w.terminals.sink, "sink"))
	return nil
}

func (w *solveWork) rightHandSide(ctx context.Context) ([]float64, error) {
	if w.bPath != "" {
		return graphio.ReadVectorFile(ctx, w.bPath, w.in.Graph, w.reading(w.graph.companion()))
	}
	pair, err := w.resolvePair(w.in, w.pair)
	if err != nil {
		return nil, err
	}
	return solver.UnitCurrent(w.in.Graph, pair[0], pair[1])
}

func (w *solveWork) forecast(ctx context.Context) (outlook, error) { return w.forecaster.forecast(ctx) }

func (w *solveWork) run(ctx context.Context) (_ ending, err error) {
	process, reason := w.plan.Process()
	w.linef("process", "%s (%s)", process, reason)
	w.printRouting(w.plan.Routing())
	w.meter.begin("solving")
	w.result, err = w.plan.Run(ctx)
	if w.result == nil {
		return noResult, err
	}
	if !w.result.Converged && job.Interrupted(ctx, err) {
		if w.result.Rounds == 0 {
			return emptyResult, err
		}
		return partResult, err
	}
	if c := w.result.Check; c != nil && !c.Passed && w.result.Converged {
		err = errors.Join(err, w.failedCheck(c))
	}
	return wholeResult, err
}

func (w *solveWork) failedCheck(c *solver.Check) error {
	if c.Within(w.opts.Eps) {
		return shortfallf("the check failed: the error of the currents is %.3g in the 2-norm, and their target is %g", c.Currents, w.result.CurrentsEps)
	}
	return shortfallf("the check failed: the error is %.3g in the 2-norm and %.3g at the worst guaranteed node, and eps is %g", c.L2, c.MaxGuaranteed, w.opts.Eps)
}

func (w *solveWork) report() error {
	written := errors.Join(
		writeTable(w.app, w.out, w.potentialColumns(), output.Count(w.in.Nodes())),
		writeTable(w.app, w.currents, w.currentColumns(), w.edgeCurrents),
		writeTable(w.app, w.trace, traceColumns, slices.Values(w.result.History)),
		w.draw(func(t picture.Target) error {
			w.warnUnmapped(w.in)
			return picture.Solution(t, w.in.Graph, w.b, w.result, w.opts.Eps)
		}),
	)
	r := w.newReport()
	w.printResult(r)
	return errors.Join(written, printJSON(w.app, r))
}
