package main

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/drw/drw/graph/graphio"
	"github.com/drw/drw/internal/layout"
	"github.com/drw/drw/internal/output"
	"github.com/drw/drw/internal/picture"
)

func init() {
	register(command{
		name:      "graph",
		arguments: "GRAPH [-out FILE] [-plot FILE]",
		summary:   "Describe, draw, generate or convert a graph",
		examples: []string{
			"graph -graph roads.gr -weights resistance",
			"graph -topology rgg -n 1e4 -out rgg.graphml",
			"graph -graph lines.csv -end-columns bus0,bus1 -weight-column r_ohm -weights resistance",
			"graph -points sensors.csv -range 3000 -plot sensors.svg -out sensors.graphml",
			"graph -graph mesh.graph -out mesh.csv.gz",
		},
		define: defineGraph,
	})
}

type graphWork struct {
	*app
	brief
	graph *graphFlags
	out   string

	format     graphio.Format // of out
	in         *input
	leastRange *float64 // that connects the points, if the graph was made from some
}

func defineGraph(a *app) work {
	w := &graphWork{app: a, graph: defineGraphFlags(a.flags), format: graphio.EdgeList}
	a.flags.outputVar(&w.out, "out", "write the graph to `FILE`, in the format of its extension: .txt, .csv, .tsv, .mtx, .graph,\n"+
		".gr or .graphml, and then .gz if you like; - is an edge list on standard output")
	a.flags.definePlot("the graph")
	w.graph.radio.LeastRange = func(least float64) { w.leastRange = &least }
	return w
}

func (w *graphWork) check() (err error) {
	if err := w.flags.checkPlot(nil); err != nil {
		return err
	}
	if w.out == "" || w.out == "-" || slices.Contains(otherArchives, extensionOf(w.out)) { // which has a refusal of its own
		return nil
	}
	if w.format, err = graphio.FormatOf(w.out); err != nil {
		return usagef("%v", err)
	}
	return nil
}

func (w *graphWork) prepare(ctx context.Context) (err error) {
	if w.in, err = w.load(ctx, w.graph); err != nil || w.flags.plot.Path == "" {
		return err
	}
	if err := layout.Check(w.in.Graph); err != nil {
		return fmt.Errorf("-plot cannot draw the graph: %w; -points FILE can give positions", err)
	}
	return nil
}

func (w *graphWork) run(ctx context.Context) (_ ending, err error) {
	w.meter.clear()
	switch w.out {
	case "":
		return wholeResult, nil
	case "-":
		err = graphio.Write(ctx, output.ShowData(w.stdout), w.in.Graph, graphio.EdgeList)
	default:
		w.meter.begin("writing " + w.out)
		err = graphio.WriteFile(ctx, w.out, w.in.Graph)
	}
	if err != nil {
		return noResult, err
	}
	return wholeResult, nil
}

// changes lists what the written file does not keep.
func (w *graphWork) changes() (changes []string) {
	if w.out == "" {
		return nil
	}
	if change := graphio.Changes(w.in.Graph, w.format); change != "" {
		changes = append(changes, change)
	}
	switch {
	case w.in.Points() == nil || w.graph.topology != "":
	case w.format != graphio.GraphML:
		changes = append(changes, "without the positions, which only .graphml keeps")
	case w.in.points != nil && len(w.in.points.Axes) > 2:
		changes = append(changes, "without the z of the positions")
	}
	return changes
}

func (w *graphWork) report() error {
	components := w.in.Components()
	drawn := w.draw(func(t picture.Target) error { return picture.Graph(t, w.in.Graph) })
	r := struct {
		header
		graphReport
		Components       int      `json:"components"`
		LargestComponent int      `json:"largest_component"`
		LeastRange       *float64 `json:"least_range,omitempty"`
		Changes          []string `json:"changes,omitempty"` // in the written file
	}{header: w.header(), graphReport: w.in.report(), Components: components.Count(), LeastRange: w.leastRange, Changes: w.changes()}
	if r.Components > 0 {
		r.LargestComponent = len(components.Members(components.Largest()))
	}
	w.printGraph(w.in)
	w.linef("components", "%s, the largest of %s", output.Grouped(r.Components), output.Counted(r.LargestComponent, "node"))
	if r.LeastRange != nil {
		w.linef("range", "%s is the least that connects all the points", w.in.points.distance(roundedUp(*r.LeastRange)))
	}
	if r.Changes != nil {
		w.linef("written", "%s", strings.Join(r.Changes, "; "))
	}
	return errors.Join(drawn, printJSON(w.app, r))
}

// roundedUp returns a range with six digits, which still connects the points when it is typed in.
func roundedUp(least float64) float64 {
	rounded := func(x float64) float64 {
		x, _ = strconv.ParseFloat(strconv.FormatFloat(x, 'e', 5, 64), 64) // which has just been written
		return x
	}
	if x := rounded(least); x >= least {
		return x
	}
	return rounded(least + math.Pow10(int(math.Floor(math.Log10(least)))-5)/2)
}
