package main

import (
	"context"
	"flag"

	"github.com/drw/drw/graph/graphio"
	"github.com/drw/drw/internal/output"
)

var graphCommand = command{
	name:      "graph",
	arguments: "GRAPH [-out FILE]",
	summary:   "Describe, generate or convert a graph",
	examples: []string{
		"graph -graph roads.gr -weights resistance",
		"graph -topology rgg -n 1e4 -out rgg.graphml",
		"graph -graph lines.csv -end-columns bus0,bus1 -weight-column r_ohm -weights resistance",
		"graph -points sensors.csv -range 3000 -out sensors.graphml",
		"graph -graph mesh.graph -out mesh.csv.gz",
	},
	define: func(a *app, flags *flag.FlagSet) func(context.Context) error {
		source := defineGraphFlags(flags)
		out := flags.String("out", "", "write the graph to `FILE`, in the format of its extension: .txt, .csv, .tsv, .mtx, .graph, .gr or .graphml, "+
			"and then .gz if you like; - is an edge list on standard output")
		return func(ctx context.Context) error { return a.graph(ctx, source, *out) }
	},
}

type graphCommandReport struct {
	header
	graphReport
	Components       int `json:"components"`
	LargestComponent int `json:"largest_component"`
}

func (a *app) graph(ctx context.Context, source *graphFlags, out string) error {
	if err := a.checkOutputs("out"); err != nil {
		return err
	}
	format := graphio.EdgeList
	if out != "" && out != "-" {
		var err error
		if format, err = graphio.FormatOf(out); err != nil {
			return usagef("%v", err)
		}
	}
	in, err := a.load(ctx, source)
	if err != nil {
		return err
	}
	switch a.meter.Clear(); out {
	case "":
	case "-":
		err = graphio.Write(ctx, output.ShowData(a.stdout), in.Graph, graphio.EdgeList)
	default:
		a.meter.Begin("writing " + out)
		err = graphio.WriteFile(ctx, out, in.Graph)
	}
	if err != nil {
		return err
	}
	if out != "" && format != graphio.GraphML && in.Points() != nil && source.topology == "" {
		a.warn("this format cannot hold the positions, so they are not written; .graphml keeps them")
	}

	components := in.Components()
	report := graphCommandReport{header: a.header(), graphReport: a.describe(in), Components: components.Count()}
	if report.Components > 0 {
		report.LargestComponent = len(components.Members(components.Largest()))
	}
	a.linef("components", "%s, the largest of %s", grouped(report.Components), counted(report.LargestComponent, "node"))
	return printJSON(a, report)
}
