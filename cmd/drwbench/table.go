package main

import (
	"context"
	"fmt"
	"path/filepath"

	"github.com/drw/drw/bench/table"
	"github.com/drw/drw/bench/table/sweep"
	"github.com/drw/drw/graph/topology"
	"github.com/drw/drw/internal/output"
)

func init() {
	register(command{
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
		define: defineTable,
	})
}

type tableWork struct {
	*app
	graph                     *graphFlags
	pair                      *pairFlags
	sweep                     sweep.Sweep
	plan                      sweep.Plan
	topologies, solvers, cell string
	maxN, seeds               count
	listOnly, reportOnly      bool
	out                       string

	planned []table.ID // the cells that the flags ask for
	missing []table.ID // those of them that are not finished
}

func (w *tableWork) prepare(ctx context.Context) (err error) {
	if w.namesOneGraph() != "" {
		one, err := w.loadOneGraph(ctx)
		if err != nil {
			return err
		}
		w.plan.OneGraph, w.sweep.OneGraph = one, one
	}
	if w.planned, err = w.plannedCells(); err != nil || w.reportOnly {
		return err
	}
	w.missing, err = w.sweep.Missing(w.planned)
	return err
}

// loadOneGraph returns the single graph and pair that the flags name.
func (w *tableWork) loadOneGraph(ctx context.Context) (*sweep.OneGraph, error) {
	in, err := w.load(ctx, w.graph)
	if err != nil {
		return nil, err
	}
	pair, err := w.resolvePair(in, w.pair)
	if err != nil {
		return nil, err
	}
	w.meter.begin("finding the graph's time scales")
	return sweep.NewOneGraph(ctx, filepath.Base(in.name), topology.Instance{Graph: in.Graph, Source: pair[0], Sink: pair[1]})
}

func (w *tableWork) plannedCells() ([]table.ID, error) {
	if w.flags.given("cell") {
		id, err := table.ParseID(w.cell)
		if err != nil {
			return nil, usagef("%v", err)
		}
		return []table.ID{id}, nil
	}
	ids := w.plan.Cells()
	if len(ids) == 0 {
		return nil, usagef("these flags leave no cell: -million runs only drw, and not on the path, and -whole only the paper's solvers and topologies")
	}
	return ids, nil
}

// longestCell is the most seconds of one core that a cell may be forecast to take, unless the user insists.
const longestCell = 30 * output.Day

// forecast announces the cost of a sweep, if that is over a minute. Its outlook is that of the
// first cell that could not end in any useful time, unless a limit will soon stop it.
func (w *tableWork) forecast(context.Context) (outlook, error) {
	var total float64
	for _, id := range w.missing {
		cost := w.sweep.Forecast(id)
		limited := cost.Seconds * min(float64(w.sweep.MaxRounds)/cost.Rounds, 1)
		total += limited
		o := outlook{
			subject: fmt.Sprintf("cell %v, of about %.1g rounds,", id, cost.Rounds), seconds: cost.Seconds, longest: longestCell,
			instead: insteadOf(id), insistWith: "-max-time D", insisted: w.flags.insist() || limited <= output.Minute,
		}
		if o.refused() && !w.listOnly {
			return o, nil
		}
		if o.refused() {
			w.warn(fmt.Sprintf("%s is forecast to take %s, so its command will be refused without -max-time", o.subject, output.Span(o.seconds)))
		}
	}
	if total > output.Minute && !w.listOnly {
		w.announcef("forecast", "%s: about %s of one core's time, by a rough model", output.Counted(len(w.missing), "cell"), output.Span(total))
	}
	return outlook{}, nil
}

// insteadOf advises what to do about a cell that is too long.
func insteadOf(id table.ID) string {
	const leaveOut = "leave it out"
	id.Solver = id.Solver.Computed()
	if !id.Random() {
		id.Seed = 1
	}
	if _, err := table.ParseID(id.String()); err != nil {
		return leaveOut
	}
	return leaveOut + ", compute it with -cell " + id.String()
}

// run measures the missing cells. Whatever ends a sweep, those that are finished are reported.
func (w *tableWork) run(ctx context.Context) (ending, error) {
	if w.listOnly || w.reportOnly {
		return wholeResult, nil
	}
	if w.sweep.Program == unknownVersion && len(w.missing) > 0 {
		w.warn("this build does not know its commit, so the cells cannot record it: build with make, in a git checkout")
	}
	w.meter.begin("measuring")
	err := w.sweep.Run(ctx, w.missing)
	if err != nil && err == ctx.Err() {
		err = fmt.Errorf("%w; the same command carries on from here", context.Cause(ctx))
	}
	switch {
	case err == nil:
		return wholeResult, nil
	case w.cell != "":
		return noResult, err
	}
	return partResult, err
}

func (w *tableWork) report() error {
	switch {
	case w.listOnly:
		return w.listCells()
	case w.cell != "":
		return w.reportCell(w.planned[0])
	}
	return w.reportTable()
}
