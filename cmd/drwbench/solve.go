package main

import (
	"context"
	"errors"
	"flag"

	"gonum.org/v1/gonum/floats"

	"github.com/drw/drw/cmd/drwbench/internal/need"
	"github.com/drw/drw/graph/graphio"
	"github.com/drw/drw/internal/output"
	"github.com/drw/drw/internal/picture"
	"github.com/drw/drw/solver"
)

var solveCommand = command{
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
	define: func(a *app, flags *flag.FlagSet) func(context.Context) error {
		f := &solveFlags{graph: defineGraphFlags(flags), pair: definePairFlags(flags), solver: defineSolverFlags(flags)}
		flags.StringVar(&f.b, "b", "", "read the right-hand side from `FILE`")
		flags.BoolVar(&f.solver.Canonical, "canonical", false, "centre a one-sink solution instead of putting the sink at 0")
		flags.BoolVar(&f.solver.ZeroUnguaranteed, "zero-unguaranteed", false, "return 0 for nodes under κ, as the paper does")
		flags.StringVar(&f.out, "out", "", "write the potentials as CSV to `FILE`, or - for standard output")
		flags.StringVar(&f.currents, "currents", "", "write the current on each edge as CSV to `FILE`")
		flags.StringVar(&f.trace, "trace", "", "write the run's history as CSV to `FILE`")
		flags.StringVar(&f.plot, "plot", "", "draw the run in `FILE`, .svg, .png or .pdf")
		return func(ctx context.Context) error { return a.solve(ctx, f) }
	},
}

type solveFlags struct {
	graph  *graphFlags
	pair   *pairFlags
	solver *solverFlags

	b, out, currents, trace, plot string
}

func (a *app) solve(ctx context.Context, f *solveFlags) error {
	opts, err := a.checkSolveFlags(f)
	if err != nil {
		return err
	}
	work := need.Solve{Options: opts, Plot: f.plot != ""}
	in, err := a.loadFor(ctx, f.graph, work.Bytes)
	if err != nil {
		return err
	}
	if f.currents != "" && in.Implicit() && in.Edges() > 1e9 {
		return errors.New("-currents would write " + output.Bytes(30*float64(in.Edges())) + " for this complete graph: write the potentials with -out")
	}
	b, err := a.rightHandSide(ctx, in, f)
	if err != nil {
		return err
	}
	work.Terminals = floats.Count(func(x float64) bool { return x != 0 }, b)
	if err := a.admit(work.Bytes); err != nil {
		return err
	}
	a.meter.Begin("planning")
	s, err := solver.New(in.Graph, opts)
	if err != nil {
		return err
	}
	plan, err := s.Plan(ctx, b)
	if err != nil {
		return err
	}

	report := a.openSolveReport(in, b, opts)
	report.withCurrents = f.currents != ""
	report.Process, report.Reason = plan.Process()
	if report.Forecasts, err = a.forecast(ctx, prospect{f.solver, plan.Forecast, report.Process, report.Sinks == 1, 0}); err != nil {
		return err
	}
	a.linef("process", "%s (%s)", report.Process, report.Reason)

	a.meter.Begin("solving")
	result, err := plan.Run(ctx)
	if result == nil {
		return err
	}
	unfinished := !result.Converged && cutShort(ctx, err)
	if unfinished && result.Rounds == 0 {
		a.spareEarlier(&f.out, &f.currents, &f.trace, &f.plot)
	}
	if c := result.Check; c != nil && !c.Passed && result.Converged {
		err = errors.Join(err, shortfallf("the check failed: the error is %.3g in the 2-norm and %.3g at the worst guaranteed node, and eps is %g",
			c.L2, c.MaxGuaranteed, opts.Eps))
	}
	return errors.Join(err, a.writeSolution(in, result, f, unfinished), a.closeSolveReport(report, in, result, opts, unfinished))
}

func (a *app) checkSolveFlags(f *solveFlags) (solver.Options, error) {
	opts, err := a.solverOptions(f.solver)
	opts.Trace = f.trace != "" || f.plot != ""
	if err == nil {
		err = a.checkPair("b")
	}
	if err == nil && f.plot != "" {
		err = picture.Check(f.plot)
	}
	if err == nil {
		err = a.checkOutputs("out", "currents", "trace", "plot", "checkpoint")
	}
	return opts, err
}

func (a *app) rightHandSide(ctx context.Context, in *input, f *solveFlags) ([]float64, error) {
	if f.b != "" {
		return graphio.ReadVectorFile(ctx, f.b, in.Graph, a.reading(f.b, graphio.Options{}))
	}
	pair, err := a.resolvePair(in, f.pair)
	if err != nil {
		return nil, err
	}
	return solver.UnitCurrent(in.Graph, pair[0], pair[1])
}
