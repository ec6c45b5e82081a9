// Queuestudy measures what the manual says of the queues. It prints the tables of a page as
// Markdown, and draws the page's figure.
//
//	queuestudy stability FIGURE GRAPH...   the paper's theorem and lemmas, on its topologies and the given files
//	queuestudy faults FIGURE               the faults that the solver can bear
//	queuestudy rotors FIGURE               the error against the messages, with random hops and with rotors
package main

import (
	"context"
	"errors"
	"fmt"
	"image/color"
	"io"
	"log"
	"os"
	"path/filepath"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/drw/drw/graph/graphio"
	"github.com/drw/drw/graph/topology"
	"github.com/drw/drw/queues"
)

// These are drwbench's defaults.
const eps, kappa, seed = 0.1, 0.1, 1

func main() {
	log.SetFlags(0)
	err := errors.New("usage: queuestudy stability FIGURE GRAPH... | faults FIGURE | rotors FIGURE")
	switch args, ctx := os.Args[1:], context.Background(); {
	case len(args) >= 2 && args[0] == "stability":
		err = stability(ctx, os.Stdout, args[1], args[2:])
	case len(args) == 2 && args[0] == "faults":
		err = faults(ctx, os.Stdout, args[1])
	case len(args) == 2 && args[0] == "rotors":
		err = rotors(ctx, os.Stdout, args[1], 4_000_000)
	}
	if err != nil {
		log.Fatal(err)
	}
}

// A network is a graph with one source and a sink.
type network struct {
	name      string
	generated bool
	topology.Instance
}

func generate(ctx context.Context, name string, n int) (network, error) {
	instance, err := topology.New(ctx, name, n, topology.Options{Seed: seed})
	return network{name, true, instance}, err
}

// read takes a file's first node as the source, and its last as the sink.
func read(ctx context.Context, path string) (network, error) {
	g, err := graphio.ReadFile(ctx, path, graphio.Options{})
	if err != nil {
		return network{}, err
	}
	return network{filepath.Base(path), false, topology.Instance{Graph: g, Sink: g.Nodes() - 1}}, nil
}

func (n network) study(ctx context.Context, opts queues.Options) (*queues.Study, error) {
	sources := make([]float64, n.Graph.Nodes())
	sources[n.Source], opts.Seed = 1, seed
	return queues.New(ctx, n.Graph, sources, n.Sink, opts)
}

func (n network) exact(ctx context.Context, loss float64) (queues.Exact, error) {
	study, err := n.study(ctx, queues.Options{Loss: loss, BurnIn: 1, Rounds: 1})
	if err != nil {
		return queues.Exact{}, err
	}
	return study.Exact(), nil
}

func (n network) run(ctx context.Context, opts queues.Options) ([]queues.Rate, error) {
	study, err := n.study(ctx, opts)
	if err != nil {
		return nil, err
	}
	return study.Run(ctx)
}

// heading opens a table whose columns, but for the first, are numbers.
func heading(w io.Writer, titles ...string) {
	fmt.Fprintf(w, "\n| %s |\n|---|%s\n", strings.Join(titles, " | "), strings.Repeat("--:|", len(titles)-1))
}

// The hues are Okabe and Ito's, as in package picture.
var hues = []color.RGBA{
	{0x00, 0x72, 0xb2, 0xff}, {0xd5, 0x5e, 0x00, 0xff}, {0x00, 0x9e, 0x73, 0xff},
	{0xe6, 0x9f, 0x00, 0xff}, {0xcc, 0x79, 0xa7, 0xff}, {0x56, 0xb4, 0xe9, 0xff},
}

func addLine(p *plot.Plot, points plotter.XYs, hue int) *plotter.Line {
	line := &plotter.Line{XYs: points, LineStyle: draw.LineStyle{Color: hues[hue], Width: 1.1}}
	p.Add(line)
	return line
}

func addDots(p *plot.Plot, points plotter.XYs, hue int) {
	p.Add(&plotter.Scatter{XYs: points, GlyphStyle: draw.GlyphStyle{Color: hues[hue], Radius: 2, Shape: draw.CircleGlyph{}}})
}

func addGuide(p *plot.Plot, from, to plotter.XY) *plotter.Line {
	line := &plotter.Line{XYs: plotter.XYs{from, to}, LineStyle: draw.LineStyle{Color: color.Black, Width: 0.6, Dashes: []vg.Length{4, 2.5}}}
	p.Add(line)
	return line
}
