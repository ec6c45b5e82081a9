package main

import (
	"encoding/csv"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/drw/drw/graph/graphio"
	"github.com/drw/drw/graph/topology"
)

// graphFlags name a graph: a file of edges, a file of positions, or a topology to generate.
type graphFlags struct {
	path     string
	file     graphio.Options
	ends     []string
	points   string
	radio    graphio.Radio
	topology string
	n        count
	shape    topology.Options
}

// sources lists the flags that apply only to some of the flags that name a graph.
var sources = []struct{ flags, with []string }{
	{[]string{"format", "weights", "directions", "end-columns", "weight-column", "names", "diagonal"}, []string{"graph"}},
	{[]string{"header", "member", "separator", "where"}, []string{"graph", "points"}},
	{[]string{"range", "nearest", "edge-quality"}, []string{"points"}},
	{[]string{"n", "graph-seed", "c", "degree", "weight-decades", "shuffle"}, []string{"topology"}},
}

// nodes returns the size that is asked of a topology.
func (f *graphFlags) nodes() int { return int(min(f.n, math.MaxInt)) }

// companion returns the options for a file that goes with the graph. The other flags are those of the graph's own file.
func (f *graphFlags) companion() graphio.Options {
	return graphio.Options{Encoding: f.file.Encoding, Decimal: f.file.Decimal, NodeOrder: f.file.NodeOrder, PointColumns: f.file.PointColumns}
}

func defineGraphFlags(flags *flags) *graphFlags {
	f := &graphFlags{}
	flags.inputVar(flags.graph, &f.path, "graph", "read the graph from `FILE`, or - for standard input")
	flags.inputVar(flags.graph, &f.points, "points", "read the nodes' positions from `FILE`: to join by -range or -nearest, or for the maps of -graph")
	flags.graph.Float64Var(&f.radio.Range, "range", 0, "join the points that are at most `R` apart, in metres if they have latitudes and longitudes")
	flags.graph.Float64Var(&f.radio.EdgeQuality, "edge-quality", 0, "with -range, let the weight of a link fall from 1 to `Q` with the square of its length")
	flags.graph.IntVar(&f.radio.Nearest, "nearest", 0, "join each point to its `K` nearest")
	flags.graph.StringVar(&f.topology, "topology", "", "generate the graph `NAME`, which is one of\n"+strings.Join(topology.Names(), ", "))
	flags.graph.Var(&f.n, "n", "about `N` nodes in the topology, such as 1e6")

	flags.topology.Uint64Var(&f.shape.Seed, "graph-seed", 1, "the `seed` of a random topology")
	flags.topology.Float64Var(&f.shape.C, "c", 0, "the `constant` of erdos-renyi (default 2) or rgg (default 1.1)")
	flags.topology.IntVar(&f.shape.Degree, "degree", 0, "the `degree` of regular and ramanujan (default 6), the edges of each new node of\npower-law (default 3), or k of rgg-knn (default 12)")
	flags.topology.Float64Var(&f.shape.WeightDecades, "weight-decades", 0, "give the topology random weights from 1 to 10^`D`")
	flags.topology.BoolVar(&f.shape.Shuffle, "shuffle", false, "renumber the topology's nodes at random")

	flags.file.TextVar(&f.file.Format, "format", graphio.AutoFormat, "the file's format: `auto|edges|mtx|metis|dimacs|graphml|gexf|gml|pajek|matrix|json|npz|npy|tntp`")
	flags.file.TextVar(&f.file.Weights, "weights", graphio.AutoWeights, "what the file's weights are, where auto goes by their name: `auto|conductance|resistance|ignore`")
	flags.file.TextVar(&f.file.Directions, "directions", graphio.AutoDirections, "how to make one edge of the arcs between two nodes: `auto|equal|sum|mean|max`")
	flags.file.TextVar(&f.file.Header, "header", graphio.AutoHeader, "whether a table has a header row: `auto|yes|no`")
	flags.file.Var(columnList{&f.ends, 2, 2, "from,to or 2,3"}, "end-columns", "the columns `A,B` of a table that hold an edge's ends: names, or positions from 1")
	flags.file.StringVar(&f.file.WeightColumn, "weight-column", "", "the column or attribute `W` that holds the weights: a name, a position from 1, or none")
	flags.file.TextVar(&f.file.Names, "names", graphio.AutoNames, "what names the nodes in GraphML, GEXF, GML, Pajek and JSON: `auto|id|label|place`\nIn a table, id also makes names of words such as NA and Total")
	flags.file.TextVar(&f.file.Diagonal, "diagonal", graphio.AutoDiagonal, "what a matrix's diagonal means where it exceeds a Laplacian's: `auto|ground|ignore`")
	flags.file.StringVar(&f.file.Member, "member", "", "the file `NAME` to read in a tar or zip archive")
	flags.file.TextVar(&f.file.Separator, "separator", graphio.AutoSeparator, "what stands between a table's columns: `auto|space|tab|comma|semicolon|bar`, or any one character")
	flags.file.StringVar(&f.file.Encoding, "encoding", "", "the encoding `NAME` of every text file that has no byte-order mark, such as windows-1252")
	flags.file.TextVar(&f.file.Decimal, "decimal", graphio.AutoDecimal, "the decimal mark in every file: `auto|point|comma`")
	flags.file.BoolVar(&f.file.NodeOrder, "node-order", false, "values and positions without names are in node order")
	flags.file.Var((*conditions)(&f.file.Where), "where", "keep only the rows of a table that have `COLUMN=VALUE`; it may be repeated")
	flags.file.Var(columnList{&f.file.PointColumns, 2, 4, "id,x,y or 1,lon=3,lat=2"}, "point-columns", "the columns `NAME,X,Y[,Z]` of the positions: names, or positions from 1; NAME may be none")
	return f
}

func (a *app) checkGraphFlags(f *graphFlags) error {
	if (f.path == "" && f.points == "") == (f.topology == "") {
		return usagef("name one graph, with -graph FILE, with -points FILE -range R, or with -topology NAME -n N")
	}
	source := "points"
	if f.path != "" {
		source = "graph"
	} else if f.topology != "" {
		source = "topology"
	}
	for _, group := range sources {
		if i := slices.IndexFunc(group.flags, a.flags.given); i >= 0 && !slices.Contains(group.with, source) {
			return usagef("-%s does not go with -%s", group.flags[i], source)
		}
	}
	switch w := f.file.WeightColumn; {
	case w != "" && !strings.EqualFold(w, "none") && f.file.Weights == graphio.IgnoreWeights:
		return usagef("-weight-column does not go with -weights ignore")
	case a.flags.given("point-columns") && f.points == "":
		return usagef("-point-columns goes with -points")
	case source == "points" && a.flags.given("range") == a.flags.given("nearest"):
		return usagef("-points needs one of -range R, -nearest K and -graph FILE to give the edges")
	case source == "points" && !(f.radio.Range > 0 || f.radio.Nearest > 0):
		return usagef("-range and -nearest must be positive")
	case a.flags.given("edge-quality") && !a.flags.given("range"):
		return usagef("-edge-quality needs -range")
	case a.flags.changed("graph-seed") && !topology.Seeded(f.topology, f.shape):
		return usagef("-graph-seed does not go with -topology %s, in which nothing is random", f.topology)
	case f.file.NodeOrder && !slices.ContainsFunc(used(a.flags.inputs), func(f namedFile) bool { return f.flag == "b" || f.flag == "points" }):
		return usagef("-node-order needs a file of values or positions")
	case len(used(a.flags.inputs)) == 0:
		return a.flags.needs("a file to read", "encoding", "decimal")
	}
	return a.flags.checkNotZero(map[string]string{"edge-quality": "above 0 and at most 1"})
}

// A columnList is a flag that takes from fewest to most columns. Its value is a row of CSV,
// so that a name may hold a comma.
type columnList struct {
	columns      *[]string
	fewest, most int
	example      string
}

func (l columnList) String() string {
	if l.columns == nil {
		return ""
	}
	return csvRow(*l.columns)
}

func (l columnList) Set(value string) error {
	r := csv.NewReader(strings.NewReader(value))
	r.TrimLeadingSpace, r.LazyQuotes = true, true
	columns, err := r.Read()
	if err != nil || len(columns) < l.fewest || len(columns) > l.most || slices.Contains(columns[len(columns)-l.fewest:], "") {
		count := "two columns with a comma"
		if l.most > 2 {
			count = "the columns with commas"
		}
		return fmt.Errorf("want %s between, such as %s", count, l.example)
	}
	*l.columns = columns
	return nil
}

// conditions are the value of -where. Its text has a line for each, so that the options of
// a JSON report repeat the run.
type conditions []graphio.Condition

func (*conditions) gathers() {}

func (c *conditions) String() string {
	var lines []string
	for _, condition := range *c {
		lines = append(lines, condition.Column+"="+condition.Value)
	}
	return strings.Join(lines, "\n")
}

func (c *conditions) Set(text string) error {
	for line := range strings.SplitSeq(text, "\n") {
		column, value, ok := strings.Cut(line, "=")
		column = strings.TrimSpace(column)
		if !ok || column == "" {
			return errors.New("want a column and a value, such as in_service=True")
		}
		*c = append(*c, graphio.Condition{Column: column, Value: strings.TrimSpace(value)})
	}
	return nil
}

func csvRow(fields []string) string {
	var row strings.Builder
	w := csv.NewWriter(&row)
	_ = w.WriteAll([][]string{fields}) // a strings.Builder does not fail
	return strings.TrimSuffix(row.String(), "\n")
}
