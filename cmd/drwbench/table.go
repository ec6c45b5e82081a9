package main

import (
	"cmp"
	"context"
	"errors"
	"flag"
	"fmt"
	"slices"
	"time"

	"github.com/drw/drw/bench/table"
	"github.com/drw/drw/bench/table/sweep"
	"github.com/drw/drw/internal/picture"
	"github.com/drw/drw/solver"
)

var tableCommand = command{
	name:      "table",
	arguments: "-dir DIR [-quick | -whole | GRAPH] [-topologies a,b] [-max-n N] [-seeds K] [-list]",
	summary:   "Measure the paper's Table 1",
	examples: []string{
		"table -dir quick -quick",
		"table -dir sweep -topologies grid,path -solvers drw,zouzias -max-n 1024 -seeds 5",
		"table -dir mine -graph karate.mtx -source 1 -sink 34",
		"table -dir sweep -extend 2 -list | parallel",
		"table -dir sweep -cell star.drw.1000000.1",
		"table -dir sweep -report -plot table.png",
	},
	define: func(a *app, flags *flag.FlagSet) func(context.Context) error {
		f := defineTableFlags(flags)
		return func(ctx context.Context) error { return a.table(ctx, f) }
	},
}

type tableFlags struct {
	sweep sweep.Sweep
	plan  sweep.Plan
	one   *oneGraphFlags

	topologies, solvers, cell string
	maxN, seeds               count
	list, report              bool
	out, plot                 string
	maxTime                   time.Duration
}

func defineTableFlags(flags *flag.FlagSet) *tableFlags {
	f := &tableFlags{sweep: sweep.Sweep{MaxRounds: 1e11, CheckpointEvery: time.Minute}, one: defineOneGraphFlags(flags)}
	flags.StringVar((*string)(&f.sweep.Folder), "dir", "", "keep the cells and the report in `DIR`, and skip the cells it has")
	flags.Float64Var(&f.sweep.Eps, "eps", 0.1, "the relative error `ε` to reach, under 0.5")
	flags.Float64Var(&f.sweep.Kappa, "kappa", 0.1, "the granularity `κ`: how busy a node must be to be guaranteed")
	flags.Var((*count)(&f.sweep.MaxRounds), "max-rounds", "give up a cell after `N` rounds at one rate")
	machineVars(flags, &f.sweep.Workers, &f.sweep.Kernel)
	periodVar(flags, &f.sweep.CheckpointEvery, "checkpoint-every", "the `time` between saves of a long cell")
	periodVar(flags, &f.maxTime, "max-time", "stop after this `time`; the same command carries on")

	flags.StringVar(&f.topologies, "topologies", "", "these in place of the paper's nine, by commas: `"+table.Join(table.Generators, ",")+"`")
	flags.StringVar(&f.solvers, "solvers", "", "only these, by commas: `"+table.Join(table.Solvers, ",")+"`")
	flags.Var(&f.maxN, "max-n", "use no size above `N`")
	flags.Var(&f.seeds, "seeds", "run seeds 1 to `K` (default 3, or fewer at the costliest sizes)")
	flags.IntVar(&f.plan.Extend, "extend", 0, "add `K` doublings of the size to every row")
	flags.BoolVar(&f.plan.Quick, "quick", false, "use small sizes, for a table in about a minute")
	flags.BoolVar(&f.plan.Million, "million", false, "run the million-node cells of the paper's process instead")
	flags.BoolVar(&f.plan.Whole, "whole", false, "simulate or compute all 27 entries at a million nodes instead, with the cells that check them")
	flags.BoolVar(&f.plan.Capacities, "capacities", false, "measure the paper's process at capacities from 1 to unlimited instead, at -max-n or 1024 nodes")

	flags.BoolVar(&f.list, "list", false, "print a shell command for each missing cell, and run nothing")
	flags.StringVar(&f.cell, "cell", "", "run the one cell `TOPOLOGY.SOLVER.SIZE.SEED`, and write no report")
	flags.BoolVar(&f.report, "report", false, "build the report from the cells in DIR, and run nothing")
	flags.StringVar(&f.out, "out", "", "also write the rows as CSV to `FILE`, or - for standard output")
	flags.StringVar(&f.plot, "plot", "", "also draw model time in `FILE`, .svg, .png or .pdf")
	return f
}

// tableConflicts lists the flags that mean nothing beside each mode.
var tableConflicts = [][]string{
	{"cell", "list", "report", "quick", "million", "whole", "capacities", "extend", "topologies", "solvers", "max-n", "seeds", "out", "plot"},
	{"list", "report", "json", "out", "plot"},
	{"million", "quick", "extend"},
	{"whole", "million", "capacities", "quick", "extend"},
	{"capacities", "million", "quick", "extend", "solvers", "out"},
}

const maxSeeds = 1000

// checkTableFlags completes the plan, before any work.
func (a *app) checkTableFlags(f *tableFlags) (err error) {
	for _, names := range tableConflicts {
		if i := slices.IndexFunc(names[1:], a.given); i >= 0 && a.given(names[0]) {
			return usagef("-%s does not go with -%s", names[1+i], names[0])
		}
	}
	switch {
	case f.sweep.Folder == "":
		return usagef("name a folder for the cells with -dir DIR")
	case f.maxN != 0 && f.maxN < sweep.MinSize:
		return usagef("-max-n is %d and the smallest size is %d", f.maxN, sweep.MinSize)
	case f.seeds > maxSeeds:
		return usagef("-seeds is %d and must be at most %d", f.seeds, maxSeeds)
	case f.plan.Extend < 0 || f.plan.Extend > sweep.MaxExtend:
		return usagef("-extend is %d and must be from 0 to %d", f.plan.Extend, sweep.MaxExtend)
	}
	f.plan.MaxSize, f.plan.Seeds = int(f.maxN), int(f.seeds)
	if a.given("topologies") {
		f.plan.Topologies, err = table.ParseList("topology", f.topologies, table.Generators)
	}
	if err == nil && a.given("solvers") {
		f.plan.Solvers, err = table.ParseList("solver", f.solvers, table.Solvers)
	}
	if err != nil {
		return usagef("%v", err)
	}
	s := f.sweep
	_, err = a.solverOptions(&solverFlags{Options: solver.Options{Eps: s.Eps, Kappa: s.Kappa, Workers: s.Workers, Kernel: s.Kernel}})
	return err
}

// checkTableOutputs makes the folder first, so that the outputs may be inside it.
func (a *app) checkTableOutputs(f *tableFlags) (err error) {
	if !f.list && !f.report {
		err, a.hasOutputs = f.sweep.Folder.Create(), true
	}
	if err == nil && !f.list && f.cell == "" {
		err = checkReportFiles(f.sweep.Folder)
	}
	if err == nil && f.plot != "" {
		err = picture.Check(f.plot)
	}
	return cmp.Or(err, a.checkOutputs("out", "plot"))
}

func (a *app) table(ctx context.Context, f *tableFlags) error {
	if err := a.checkTableFlags(f); err != nil {
		return err
	}
	one, err := a.loadOneGraph(ctx, f.one)
	if err != nil {
		return err
	}
	f.plan.OneGraph, f.sweep.OneGraph = one, one
	planned, err := a.plannedCells(f)
	if err == nil {
		err = a.checkTableOutputs(f)
	}
	if err != nil {
		return err
	}
	if f.report {
		return a.reportTable(f, nil)
	}
	missing, err := f.sweep.Missing(planned)
	if err == nil {
		err = a.forecastCells(f, missing)
	}
	if err != nil {
		return err
	}
	if f.list {
		return a.listCells(f, missing)
	}
	return a.runSweep(ctx, f, planned, missing)
}

// runSweep measures the missing cells and, whatever ends that, reports those that are finished.
func (a *app) runSweep(ctx context.Context, f *tableFlags, planned, missing []table.ID) error {
	if f.sweep.Program = version(); f.sweep.Program == unknownVersion && len(missing) > 0 {
		a.warn("this build does not know its commit, so the cells cannot record it: build with make, in a git checkout")
	}
	phase, startClock := "measuring "+cmp.Or(f.cell, grouped(len(missing))+" cells"), a.timeLimit(f.maxTime)
	f.sweep.Warn = a.warn
	f.sweep.Progress = func(share float64) {
		startClock()
		a.meter.Update(phase, "work units", int64(1e4*share), 1e4)
	}
	a.meter.Begin(phase)
	err := f.sweep.Run(ctx, missing)
	if err != nil && err == ctx.Err() {
		err = fmt.Errorf("%w; the same command carries on from here", context.Cause(ctx))
	}
	switch {
	case f.cell == "":
		return errors.Join(err, a.reportTable(f, planned))
	case err != nil:
		return err
	}
	return a.reportCell(f.sweep.Folder, planned[0])
}

func (a *app) plannedCells(f *tableFlags) ([]table.ID, error) {
	if a.given("cell") {
		id, err := table.ParseID(f.cell)
		if err != nil {
			return nil, usagef("%v", err)
		}
		return []table.ID{id}, nil
	}
	ids := f.plan.Cells()
	if len(ids) == 0 {
		return nil, usagef("these flags leave no cell: -million runs only drw, and not on the path, and -whole only the paper's solvers and topologies")
	}
	return ids, nil
}
