package main

import (
	"context"
	"errors"
	"fmt"

	"github.com/drw/drw/graph"
	"github.com/drw/drw/graph/graphio"
	"github.com/drw/drw/graph/topology"
	"github.com/drw/drw/internal/need"
	"github.com/drw/drw/internal/output"
)

// An input is the graph that a command works on.
type input struct {
	*graph.Graph
	name   string
	pair   *[2]int       // a topology's default source and sink
	file   *fileReport   // how a file of edges was read
	points *pointsReport // and one of positions

	size       need.Graph        // for the estimate of memory
	components *graph.Components // once they are found
}

// Components is that of the graph, found once.
func (in *input) Components() *graph.Components {
	if in.components == nil {
		in.components = in.Graph.Components()
	}
	return in.components
}

// load reads or generates the graph.
func (a *app) load(ctx context.Context, f *graphFlags) (in *input, err error) {
	if err := a.checkGraphFlags(f); err != nil {
		return nil, err
	}
	switch {
	case f.topology != "":
		return a.generate(ctx, f)
	case f.path == "":
		in, err = a.joinPoints(ctx, f)
	default:
		in, err = a.readGraph(ctx, f)
	}
	if err == nil && in.points != nil {
		in.points.Geographic = in.Geographic()
		in.points.Components = in.Components().Count()
	}
	return in, err
}

// wholeShare is the share of a topology's nodes that may be kept without a warning.
const wholeShare = 0.9

func (a *app) generate(ctx context.Context, f *graphFlags) (*input, error) {
	a.meter.begin("generating " + f.topology)
	n := f.nodes()
	instance, err := topology.New(ctx, f.topology, n, f.shape)
	switch {
	case errors.Is(err, topology.ErrUnknown):
		return nil, usagef("%v", err)
	case f.n == 0:
		return nil, usagef("-topology needs a size, such as -n 4096")
	case err != nil:
		return nil, err
	}
	drawn, err := topology.SizeOf(f.topology, n, f.shape)
	if kept := instance.Graph.Nodes(); float64(kept) < wholeShare*float64(drawn.Nodes) {
		a.warn(fmt.Sprintf("%s fell into pieces, and only the largest is kept: %s of its %s nodes; a larger -c or -degree joins more of them",
			f.topology, output.Grouped(kept), output.Grouped(drawn.Nodes)))
	}
	return &input{Graph: instance.Graph, name: f.topology, pair: &[2]int{instance.Source, instance.Sink}}, err
}

func (a *app) readGraph(ctx context.Context, f *graphFlags) (in *input, err error) {
	in = &input{name: f.path}
	opts := a.reading(f.file)
	copy(opts.EndColumns[:], f.ends)
	opts.Report = func(r graphio.Reading) {
		in.file = newFileReport(r)
		a.untold = r.Notes
	}
	if in.Graph, err = graphio.ReadFile(ctx, f.path, opts); err != nil || f.points == "" {
		return in, err
	}
	opts = a.reading(f.companion())
	opts.Report = func(r graphio.Reading) { in.points, in.file.Axes = newPointsReport(r, f.radio), nil }
	in.Graph, err = graphio.ReadPositionsFile(ctx, f.points, in.Graph, opts)
	return in, err
}

func (a *app) joinPoints(ctx context.Context, f *graphFlags) (in *input, err error) {
	in = &input{name: f.points}
	opts := a.reading(f.file)
	opts.Report = func(r graphio.Reading) { in.points = newPointsReport(r, f.radio) }
	in.Graph, err = graphio.ReadPointsFile(ctx, f.points, f.radio, opts)
	return in, err
}

// reading returns opts with warnings and progress sent to the user.
func (a *app) reading(opts graphio.Options) graphio.Options {
	opts.Warn = a.warn
	opts.Progress = a.progress
	return opts
}
