package main

import (
	"context"
	"encoding/csv"
	"errors"
	"flag"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/drw/drw/graph"
	"github.com/drw/drw/graph/graphio"
	"github.com/drw/drw/graph/topology"
)

// graphFlags name a graph: a file, or a topology to generate.
type graphFlags struct {
	path     string
	file     graphio.Options
	topology string
	n        count
	shape    topology.Options
}

var (
	fileOnlyFlags     = []string{"format", "weights", "directions", "header", "end-columns", "weight-column", "names", "member"}
	topologyOnlyFlags = []string{"n", "graph-seed", "c", "degree", "weight-decades", "shuffle"}
)

func defineGraphFlags(flags *flag.FlagSet) *graphFlags {
	f := &graphFlags{}
	flags.StringVar(&f.path, "graph", "", "read the graph from `FILE`, or - for standard input")
	flags.TextVar(&f.file.Format, "format", graphio.AutoFormat, "the file's format: `auto|edges|mtx|metis|dimacs|graphml|gexf|gml|pajek`")
	flags.TextVar(&f.file.Weights, "weights", graphio.Conductance, "what the file's weights are: `conductance|resistance|ignore`")
	flags.TextVar(&f.file.Directions, "directions", graphio.EqualDirections, "how to join a pair listed both ways: `equal|sum|mean|max`")
	flags.TextVar(&f.file.Header, "header", graphio.AutoHeader, "whether an edge list has a header row: `auto|yes|no`")
	flags.Func("end-columns", "the columns `A,B` of a table that hold an edge's ends: names, or positions from 1", f.setEnds)
	flags.StringVar(&f.file.WeightColumn, "weight-column", "", "the column or attribute `W` that holds the weights: a name, a position from 1, or none")
	flags.TextVar(&f.file.Names, "names", graphio.AutoNames, "what names the nodes in GraphML, GEXF, GML and Pajek: `auto|id|label`")
	flags.StringVar(&f.file.Member, "member", "", "the file `NAME` to read in a tar or zip archive")

	flags.StringVar(&f.topology, "topology", "", "generate the graph `NAME`: "+strings.Join(topology.Names(), ", "))
	flags.Var(&f.n, "n", "about `N` nodes in the topology, such as 1e6")
	flags.Uint64Var(&f.shape.Seed, "graph-seed", 1, "the `seed` of a random topology")
	flags.Float64Var(&f.shape.C, "c", 0, "the `constant` of erdos-renyi (default 2) or rgg (default 1.1)")
	flags.IntVar(&f.shape.Degree, "degree", 0, "the `degree` of regular and ramanujan (default 6), the edges of each new node of power-law (default 3), or k of rgg-knn (default 12)")
	flags.Float64Var(&f.shape.WeightDecades, "weight-decades", 0, "give the topology random weights from 1 to 10^`D`")
	flags.BoolVar(&f.shape.Shuffle, "shuffle", false, "renumber the topology's nodes at random")
	return f
}

// setEnds reads its value as a row of CSV, so that a name may hold a comma.
func (f *graphFlags) setEnds(value string) error {
	r := csv.NewReader(strings.NewReader(value))
	r.TrimLeadingSpace, r.LazyQuotes = true, true
	columns, err := r.Read()
	if err != nil || len(columns) != 2 || slices.Contains(columns, "") {
		return errors.New("want two columns with a comma between, such as from,to or 2,3")
	}
	f.file.EndColumns = [2]string(columns)
	return nil
}

// An input is the graph that a command works on.
type input struct {
	*graph.Graph
	name string
	pair *[2]int     // a topology's default source and sink
	file *fileReport // how a file was read
}

// load reads or generates the graph.
func (a *app) load(ctx context.Context, f *graphFlags) (*input, error) {
	if (f.path == "") == (f.topology == "") {
		return nil, usagef("name one graph, with -graph FILE or with -topology NAME -n N")
	}
	source, foreign := "-topology", fileOnlyFlags
	if f.path != "" {
		source, foreign = "-graph", topologyOnlyFlags
	}
	for _, name := range foreign {
		if a.given(name) {
			return nil, usagef("-%s does not go with %s", name, source)
		}
	}
	if f.path != "" {
		return a.readGraph(ctx, f)
	}

	a.meter.Begin("generating " + f.topology)
	instance, err := topology.New(ctx, f.topology, int(min(f.n, math.MaxInt)), f.shape)
	switch {
	case errors.Is(err, topology.ErrUnknown):
		return nil, usagef("%v", err)
	case f.n == 0:
		return nil, usagef("-topology needs a size, such as -n 4096")
	}
	return &input{Graph: instance.Graph, name: f.topology, pair: &[2]int{instance.Source, instance.Sink}}, err
}

func (a *app) readGraph(ctx context.Context, f *graphFlags) (in *input, err error) {
	if w := f.file.WeightColumn; w != "" && !strings.EqualFold(w, "none") && f.file.Weights == graphio.IgnoreWeights {
		return nil, usagef("-weight-column does not go with -weights ignore")
	}
	in = &input{name: f.path}
	opts := a.reading(f.path, f.file)
	opts.Report = func(r graphio.Reading) { in.file = newFileReport(r) }
	in.Graph, err = graphio.ReadFile(ctx, f.path, opts)
	return in, err
}

// reading returns opts with warnings and progress sent to the user.
func (a *app) reading(path string, opts graphio.Options) graphio.Options {
	opts.Warn = a.warn
	opts.Progress = func(done, total int64) { a.meter.Update("reading "+path, "bytes", done, max(total, 0)) }
	return opts
}

// pairFlags name a source and a sink.
type pairFlags struct{ source, sink string }

func definePairFlags(flags *flag.FlagSet) *pairFlags {
	f := &pairFlags{}
	flags.StringVar(&f.source, "source", "", "the `node` where a unit current enters (default: one of a far-apart pair)")
	flags.StringVar(&f.sink, "sink", "", "the `node` where it leaves")
	return f
}

// checkPair returns an error unless both flags are given or neither, and not beside the other flag.
func (a *app) checkPair(other string) error {
	switch {
	case a.given("source") != a.given("sink"):
		return usagef("-source and -sink go together")
	case a.given("source") && a.given(other):
		return usagef("give either -source and -sink or -%s", other)
	}
	return nil
}

// resolvePair returns the nodes that the flags name, or else the graph's default pair.
func (a *app) resolvePair(in *input, f *pairFlags) (pair [2]int, err error) {
	switch {
	case a.given("source"):
		for i, name := range []string{f.source, f.sink} {
			if pair[i], err = in.lookup(name); err != nil {
				return pair, err
			}
		}
		return pair, nil
	case in.pair != nil:
		return *in.pair, nil
	}
	u, v, ok := in.FarPair()
	if !ok {
		return pair, fmt.Errorf("%s has no edge for a current to flow along", in.name)
	}
	return [2]int{u, v}, nil
}

func (in *input) lookup(name string) (int, error) {
	u, ok := in.Lookup(name)
	switch {
	case ok:
		return u, nil
	case in.Nodes() == 0:
		return 0, fmt.Errorf("%s has no node %q: it has no nodes at all", in.name, name)
	}
	return 0, fmt.Errorf("%s has no node %q: its nodes run from %q to %q", in.name, name, in.Name(0), in.Name(in.Nodes()-1))
}
