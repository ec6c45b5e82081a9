package main

import (
	"cmp"
	"flag"
	"slices"

	"github.com/drw/drw/bench/table"
	"github.com/drw/drw/bench/table/report"
	"github.com/drw/drw/bench/table/sweep"
	"github.com/drw/drw/solver"
)

func defineTable(a *app) work {
	f := a.flags
	w := &tableWork{app: a, graph: defineGraphFlags(f), pair: definePairFlags(f), sweep: sweep.Sweep{MaxRounds: 1e11}}
	f.problem.StringVar(&w.topologies, "topologies", "", "these in place of the paper's nine, by commas: `"+table.Join(table.Generators, ",")+"`")
	f.problem.StringVar(&w.solvers, "solvers", "", "only these, by commas: `"+table.Join(table.Solvers, ",")+"`")
	f.problem.Var(&w.maxN, "max-n", "use no size above `N`")
	f.problem.Var(&w.seeds, "seeds", "run seeds 1 to `K` (default 3, or fewer at the costliest sizes)")
	f.problem.IntVar(&w.plan.Extend, "extend", 0, "add `K` doublings of the size to every row")
	f.problem.BoolVar(&w.plan.Quick, "quick", false, "use small sizes, for a table in about a minute")
	f.problem.BoolVar(&w.plan.Million, "million", false, "run the million-node cells of the paper's process instead")
	f.problem.BoolVar(&w.plan.Whole, "whole", false, "simulate or compute the whole table at a million nodes instead, with the cells that check it")
	f.problem.BoolVar(&w.plan.Capacities, "capacities", false, "measure the paper's process at capacities from 1 to unlimited instead, at -max-n or 1024 nodes")
	f.problem.StringVar(&w.cell, "cell", "", "run the one cell `TOPOLOGY.SOLVER.SIZE.SEED`, and write no report")

	defineTarget(f, &w.sweep.Eps, &w.sweep.Kappa)
	f.method.Var((*count)(&w.sweep.MaxRounds), "max-rounds", "give up a cell after `N` rounds at one rate")

	f.output.StringVar((*string)(&w.sweep.Folder), "dir", "", "keep the cells and the report in `DIR`, and skip the cells it has")
	f.output.BoolVar(&w.listOnly, "list", false, "print a shell command for each missing cell, and run nothing")
	f.output.BoolVar(&w.reportOnly, "report", false, "build the report from the cells in DIR, and run nothing")
	f.outputVar(&w.out, "out", "also write the rows as CSV to `FILE`, or - for standard output")
	f.definePlot("the model time against the nodes")
	f.definePanels("each is named for its topology")
	f.defineMachine()
	f.defineCheckpointEvery()
	f.defineMaxTime("let the same command carry on")
	return w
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

// check completes the plan and the sweep, and makes the folder, so that the outputs may be inside it.
func (w *tableWork) check() error {
	f, s := w.flags, &w.sweep
	for _, names := range tableConflicts {
		if i := slices.IndexFunc(names[1:], f.given); i >= 0 && f.given(names[0]) {
			return usagef("-%s does not go with -%s", names[1+i], names[0])
		}
	}
	s.Workers, s.Kernel = f.workers, f.kernel
	s.Progress, s.Warn = w.progress, w.warn
	s.CheckpointEvery = f.checkpointEvery
	s.Program = version()
	target := solver.Options{Eps: s.Eps, Kappa: s.Kappa, Workers: s.Workers, Kernel: s.Kernel}
	if err := cmp.Or(w.checkPlan(), f.checkNotZero(targetLimits), target.Validate(), w.checkOneGraph()); err != nil {
		return err
	}

	if !w.listOnly && !w.reportOnly {
		w.hasOutputs = true
		if err := s.Folder.Create(); err != nil {
			return err
		}
	}
	for _, out := range used(f.outputs) {
		if s.Folder.Keeps(out.path) {
			return usagef("-%s cannot go among the cells of %s", out.flag, s.Folder)
		}
	}
	if !w.listOnly && w.cell == "" {
		f.reportFiles = w.reportPaths()
	}
	return w.checkPlot()
}

func (w *tableWork) checkPlot() error {
	switch {
	case w.plan.Capacities:
		return w.flags.checkPlot(report.CapacityPanels)
	case w.flags.plot.Panels == nil || w.flags.plot.Path == "": // and so no cell need be read
		return w.flags.checkPlot(nil)
	case w.namesOneGraph() != "":
		return usagef("-panels has nothing to choose, since the plot of one graph has one panel")
	}
	cells, err := w.admittedCells()
	if err != nil {
		return err
	}
	var panels []string
	for _, c := range cells {
		panels = append(panels, string(c.Topology))
	}
	if !w.reportOnly {
		for _, id := range w.plan.Cells() {
			panels = append(panels, string(id.Topology))
		}
	}
	slices.Sort(panels)
	return w.flags.checkPlot(slices.Compact(panels))
}

func (w *tableWork) checkPlan() (err error) {
	switch {
	case w.sweep.Folder == "":
		return usagef("name a folder for the cells with -dir DIR")
	case w.maxN != 0 && w.maxN < sweep.MinSize:
		return usagef("-max-n is %d and the smallest size is %d", w.maxN, sweep.MinSize)
	case w.seeds > maxSeeds:
		return usagef("-seeds is %d and must be at most %d", w.seeds, maxSeeds)
	case w.plan.Extend < 0 || w.plan.Extend > sweep.MaxExtend:
		return usagef("-extend is %d and must be from 0 to %d", w.plan.Extend, sweep.MaxExtend)
	}
	w.plan.MaxSize, w.plan.Seeds = int(w.maxN), int(w.seeds)
	if w.flags.given("topologies") {
		w.plan.Topologies, err = table.ParseList("topology", w.topologies, table.Generators)
	}
	if err == nil && w.flags.given("solvers") {
		w.plan.Solvers, err = table.ParseList("solver", w.solvers, table.Solvers)
	}
	if err != nil {
		return usagef("%v", err)
	}
	if w.namesOneGraph() == "" { // or the cells are not known until it is loaded
		_, err = w.plannedCells()
	}
	return err
}

// namesOneGraph returns the first flag given that describes a single graph and pair, or nothing.
func (w *tableWork) namesOneGraph() (name string) {
	f := w.flags
	f.all.Visit(func(given *flag.Flag) {
		ofGraph := cmp.Or(f.graph.Lookup(given.Name), f.topology.Lookup(given.Name), f.file.Lookup(given.Name)) != nil
		if ofGraph || given.Name == "source" || given.Name == "sink" {
			name = cmp.Or(name, given.Name)
		}
	})
	return name
}

func (w *tableWork) checkOneGraph() error {
	given := w.namesOneGraph()
	if given == "" {
		return nil
	}
	for _, name := range []string{"topologies", "max-n", "extend", "quick", "million", "whole", "list"} {
		if w.flags.given(name) {
			return usagef("-%s does not go with -%s, which describes one graph", name, given)
		}
	}
	return cmp.Or(w.checkPair(""), w.checkGraphFlags(w.graph))
}
