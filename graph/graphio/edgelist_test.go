package graphio

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

var (
	ignore     = Options{Weights: IgnoreWeights}
	resistance = Options{Weights: Resistance}
)

var ruleReadings = []reading{
	{name: "loops and zeros", in: "1 1 2\n1 2 1\n2 3 0\n4 4 0\n", want: "1-2 (3) (4)", notes: list("dropped 2 self-loops", "dropped 1 zero weight")},
	{name: "only loops", in: "7 7\n", want: "(7)", notes: list("1 self-loop")},
	{name: "empty", in: "", err: "g: the file holds no edges"},
	{name: "only a header", in: "source,target\n", err: "no edges"},
	{name: "a header twice", in: "from,to,weight\nfrom,to,weight\n", flags: "-header yes", err: "only repeats of its header"},
	{name: "negative", in: "1 2 1\n\n2 3 -1\n", err: `g: line 3: the weight "-1" is negative`},
	{name: "NaN", in: "a,b,NaN\n", err: `line 1: the weight "NaN" is not finite`},
	{name: "infinite", in: "1 2 1\n2 3 1e999\n", err: `line 2: the weight "1e999" is not finite`},
	{name: "hexadecimal", in: "1 2 0x10\n", err: "not a number"},
	{name: "as C prints a float", in: "1 2 0x1.8p+1\n2 3 0X1.Dp-0\n", want: "1-2:3 2-3:1.8125"},
	{name: "as only Go would", in: "1 2 0x1_0p0\n", err: "not a number"},
	{name: "repeats add", in: "1 2\n2 3\n# c\n1 2\n1 2\n", want: "1-2:3 2-3", notes: list("merged 2 repeated edges")},
	{name: "repeats add before directions are compared", in: "1 2 1\n1 2 2\n2 1 3\n", asks: list("the numbers form a square"), answer: "-format edges", want: "1-2:3", notes: list("merged 1 repeated edge")},
	{name: "repeats overflow", in: "1 2 1e308\n1 2 1e308\n", err: "line 1: the repeats of this edge add up"},
	{name: "both ways and one way", in: "1 2 2\n2 1 2\n3 2 5\n", asks: list("the numbers form a square", "the first column counts the rows"),
		answer: "-format edges -end-columns 1,2", want: "1-2:2 2-3:5", notes: list("one edge for each of 1 pair listed both ways and 1 listed one way")},
	{name: "directions differ by rounding", in: "1 2 0.3\n2 1 0.30000000000000004\n", want: "1-2:0.30000000000000004"},
	{name: "unequal", in: "a b 1\nb c 1\nb a 3\n", asks: list(`"a" to "b" has weight 1,`)},
	{name: "sum", in: "a b 1\nb a 3\nb c 5\n", opts: Options{Directions: SumDirections}, want: "a-b:4 b-c:5"},
	{name: "mean", in: "a b 1\nb a 3\nb c 5\n", opts: Options{Directions: MeanDirections}, want: "a-b:2 b-c:5"},
	{name: "max", in: "a b 1\nb a 3\nb c 5\n", opts: Options{Directions: MaxDirections}, want: "a-b:3 b-c:5"},
	{name: "resistors in parallel", in: "1 2 4\n1 2 4\n2 3 0.5\n", opts: resistance, asks: list("the numbers form a square"), answer: "-format edges", want: "1-2:0.5 2-3:2", notes: list("merged 1 repeated edge")},
	{name: "short circuit", in: "1 2 0\n", opts: resistance, err: "line 1: a resistance of 0 is a short circuit"},
	{name: "tiny resistance", in: "1 2 1e-320\n", opts: resistance, err: "too small to invert"},
	{name: "ignored weights", in: "1 2 -3\n2 3 x\n3 4 0\n", opts: ignore, asks: list("the numbers form a square"), answer: "-format edges", want: "1-2 2-3 3-4"},
	{name: "bad option", in: "1 2\n", opts: Options{Weights: 9}, err: "9 is not a valid graphio.Weights"},
}

var separatorReadings = []reading{
	{name: "tabs and spaces", in: "1 2\t3\n2\t\t3  4 \n", asks: list("the first column counts the rows"), answer: "-end-columns 1,2", want: "1-2:3 2-3:4"},
	{name: "comma and space", in: "New York, Boston, 2\nBoston, San Jose, 3\n", want: "Boston-New York:2 Boston-San Jose:3"},
	{name: "tabs around spaces", in: "New York\tBoston\nBoston\tSan Jose\n", want: "Boston-New York Boston-San Jose"},
	{name: "semicolons around commas", in: "Doe, J;Roe, R\nRoe, R;Poe, E\n", want: "Doe, J-Roe, R Poe, E-Roe, R"},
	{name: "commas around semicolons", in: "from,to,tags\n1,2,a;b\n2,3,c;d\n", want: "1-2 2-3"},
	{name: "names that start with numbers", in: "from,to\n1 2 Elm,b\n3 4 Oak,b\n", want: "1 2 Elm-b 3 4 Oak-b"},
	{name: "bars", in: "1|2|3\n", want: "1-2:3"},
	{name: "decimal commas between bars", in: "a|b|2,25|x\nb|c|0,5|x\n", want: "a-b:2.25 b-c:0.5"},
	{name: "declared", in: "sep=;\na,b;c\n", want: "a,b-c"},
	{name: "quoted words", in: `"a, b" "c ""d""" 2`, want: `a, b-c "d":2`},
	{name: "line end in a field", in: "source,target,note\n1,2,\"x\n# y\"\n2,3,z\n", want: "1-2 2-3"},
	{name: "open quote", in: "a,b\n\"c,d\ne,f\n", err: "line 2: a quote is never closed"},
	{name: "text after a quote", in: "a,b\n\"b\"c,d\n", err: "line 2: in"},
	{name: "empty rows and margins", in: ",,,\n,1,2,\n,,,\n\n,2,3,\n", want: "1-2 2-3"},
	{name: "trailing comment", in: "1 2 # first\n2 3\n", want: "1-2 2-3"},
	{name: "decimal commas between spaces", in: "a b 0,5\nb c 1,25\n", want: "a-b:0.5 b-c:1.25"},
	{name: "decimal commas in quotes", in: "1,2,\"0,5\"\n", want: "1-2:0.5"},
	{name: "decimal commas between semicolons", in: "1;2;1,234\n", want: "1-2:1.234"},
	{name: "decimal comma proved later", in: "1\t2\t1,234\n2\t3\t0,5\n", want: "1-2:1.234 2-3:0.5"},
	{name: "decimals or thousands", in: "1\t2\t1,234\n2\t3\t7\n", asks: list(`the mark in the weight "1,234" could be decimal or separate thousands`)},
	{name: "point between semicolons", in: "1;2;1.234\n", asks: list(`the mark in the weight "1.234" could be decimal or separate thousands`),
		answer: "-decimal point", want: "1-2:1.234"},
	{name: "both marks", in: "1;2;0,5\n2;3;1.234\n", err: `line 2: the weight "1.234" and "0,5" on line 1 mix points and commas`},
	{name: "thousands", in: "1;2;1.234,5\n", err: "thousands separators"},
	{name: "unquoted decimal comma", in: "source,target,weight\n1,2,0,5\n", err: "line 2: found 4 columns"},
	{name: "extra column", in: "1 2\r\n2 3 4\r\n", err: `line 2: found 3 columns in "2 3 4", but line 1 has 2; remove the extra column`},
	{name: "missing weight", in: "1 2 3\n2 3", err: "line 2: found 2 columns"},
	{name: "empty weight", in: "1,2,3\n2,3,\n", err: "line 2: the weight is missing"},
	{name: "cut in a row", in: "1 2\n2 3\n3", err: `line 3: found 1 column in "3", but line 1 has 2`},
	{name: "ragged but ignored", in: "1 2\n2 3 4\n", opts: ignore, want: "1-2 2-3"},
	{name: "unquoted spaces", in: "New York Boston\nSan Jose Boston\n", asks: list("the third column is no weight, so it may be a node or part of a name, which then needs quotes", `"New York Boston" could be an edge or a header`)},
	{name: "a row with no separator", in: "a,b\nb,c\nfoo bar\n", err: "line 3: found"},
}

var headerReadings = []reading{
	{name: "columns by name", in: "Weight,ID,TARGET,Source\n5,0,b,a\n", want: "a-b:5"},
	{name: "no weight among numbers", in: "source,target,id,timestamp\n1,2,7,99\n", asks: list(`"timestamp" holds numbers`), answer: "-weight-column none", want: "1-2"},
	{name: "unknown weight", in: "from,to,Gewicht\n1,2,7\n", asks: list(`"Gewicht" holds numbers`), answer: "-weight-column Gewicht -weights conductance", want: "1-2:7"},
	{name: "two unknown weights", in: "from,to,x,y\n1,2,7,8\n", asks: list(`"x" and "y" could each be the weight`)},
	{name: "lengths", in: "u,v,length_km\n1,2,4\n", asks: list(`"length_km" holds numbers`), answer: "-weight-column length_km -weights conductance", want: "1-2:4"},
	{name: "titles", in: "Roads from Leeds to York\nas of 2020\n\nsource,target\na b,c\n", want: "a b-c"},
	{name: "title above numbers", in: "Graph of 3 nodes\n1 2\n2 3\n", want: "1-2 2-3"},
	{name: "title that names ends", in: "Flights from A to B\n1 2\n2 3\n", want: "1-2 2-3"},
	{name: "title above words", in: "Who knows whom here\nann bo\nbo cy\n", want: "ann-bo bo-cy"},
	{name: "title above weights", in: "My graph\na b 2\nb c 3\n", asks: list(`"My graph" could be an edge or a title`), answer: "-header yes", want: "a-b:2 b-c:3"},
	{name: "first edge without its weight", in: "a b\nb c 2\n", err: "line 2: found 3 columns"},
	{name: "unknown header above numbers", in: "left,right\n1,2\n2,3\n", asks: list(`"left,right" could be an edge or a header`), answer: "-header yes", want: "1-2 2-3"},
	{name: "unknown header with the weight first", in: "weight,p,q\n2,a,b\n3,b,c\n", asks: list("the header names no two columns as the ends"),
		answer: "-end-columns p,q", want: "a-b:2 b-c:3"},
	{name: "row numbers of pandas", in: ",p,q\n0,a,b\n1,b,c\n", asks: list("the header names no two columns as the ends"), answer: "-end-columns p,q", want: "a-b b-c"},
	{name: "row numbers of R", in: "\"from\" \"to\"\n\"1\" \"a\" \"b\"\n\"2\" \"b\" \"c\"\n", want: "a-b b-c"},
	{name: "header or edge", in: "person,friend\nann,bo\nbo,cy\n", asks: list(`"person,friend" could be an edge or a header`), answer: "-header no", want: "ann-bo bo-cy friend-person"},
	{name: "header promised", in: "person,friend\nann,bo\n", opts: Options{Header: WithHeader}, want: "ann-bo"},
	{name: "header denied", in: "from,to\nann,bo\n", opts: Options{Header: NoHeader}, want: "ann-bo from-to"},
	{name: "nodes named like a header", in: "u v\nv w\n", asks: list(`"u v" could be an edge or the header`), answer: "-header no", want: "u-v v-w"},
	{name: "nodes named like a header, later", in: "a b\nu v\nc a\n", want: "a-b a-c u-v"},
	{name: "nodes named source and target", in: "source,target\nsource,a\na,target\n", want: "a-source a-target"},
	{name: "joined files", in: "source,target\n1,2\n\ufeffsource,target\n2,3\n", want: "1-2 2-3"},
	{name: "commented header", in: "# SRC DST UNIXTS\n1 2 1082040961\n", asks: list(`"UNIXTS" holds numbers`), answer: "-weight-column none", want: "1-2"},
	{name: "times without a header", in: "1 2 1082040961\n", asks: list("column 3 holds numbers"), answer: "-weight-column 3 -weights conductance", want: "1-2:1.082040961e+09"},
	{name: "labels without a header", in: "1,2,friend\n", want: "1-2"},
	{name: "extra columns without a header", in: "1 2 3 4\n", want: "1-2:3"},
	{name: "a bad first weight", in: "1 2 x\n2 3 1\n", err: `line 1: the weight "x" is not a number`},
	{name: "KONECT bipartite", in: "% bip unweighted\n1 1\n1 2\n", want: "L1-R1 L1-R2", notes: list("the two sides are named L1, L2, ... and R1, R2, ...")},
	{name: "size line", in: "3 2\n1 2 5\n2 3 6\n", want: "1-2:5 2-3:6", notes: list("line 1 counts the nodes and the edges")},
	{name: "size line, cut off", in: "9 9 8\n1 2\n2 3\n", err: "declares 8 edges, but the file holds 2"},
	{name: "size line or edge", in: "4 3\n0 1\n1 2\n2 3\n", asks: list(`"4 3" could be an edge or a header that counts the nodes and the edges`),
		answer: "-header no", want: "0-1 1-2 2-3 3-4"},
	{name: "SNAP cut off", in: "# Nodes: 9 Edges: 9\n1 2\n2 3", err: "line 1: this comment counts 9 edges, but the file ends on line 3 after 2"},
	{name: "hashtags", in: "go,#fun\n#fun,go\ngo,c\n", err: `line 2: this line could be a comment, or an edge from the node "#fun"`},
	{name: "a commented edge", in: "1 2\n#2 3\n", want: "1-2"},
	{name: "adjacency matrix", in: "0,1,1\n1,0,1\n1,1,0\n", asks: list("the numbers form a square"), answer: "-format matrix", want: "0-1 0-2 1-2"},
	{name: "labelled adjacency matrix", in: ",a,b,c\na,0,1,1\nb,1,0,1\nc,1,1,0\n", want: "a-b a-c b-c"},
	{name: "three weighted edges", in: "1 2 3\n2 3 1\n3 1 2\n", asks: list("the numbers form a square", "the first column counts the rows"),
		answer: "-format edges -end-columns 1,2", want: "1-2:3 1-3:2 2-3"},
	{name: "JSON", in: "[[1, 2], [2, 3]]\n", err: "looks like JSON"},
}

var nameReadings = []reading{
	{name: "numeric order", in: "10 9\n-3 100\n9 -20\n", want: "-20-9 -3-100 9-10"},
	{name: "floats", in: "1.0e+01 2.0\n10 3\n1e1 10\n", want: "2-10 3-10", notes: list("dropped 1 self-loop")},
	{name: "floats among words", in: "1e5 a\n100000 a\nb c\nc a\n", want: "100000-a 1e5-a a-c b-c", notes: list("two nodes")},
	{name: "ids beyond a float64", in: "9007199254740993 9007199254740992\n", want: "9007199254740992-9007199254740993"},
	{name: "rounded ids", in: "1.23457E+11,5\n", err: `the id "1.23457E+11" has been rounded, as a spreadsheet does, which merges nodes`},
	{name: "leading zeros", in: "007 010\n010 9\n", want: "007-010 9-010"},
	{name: "007 and 7", in: "007 1\n7 1\n", want: "1-007 1-7", notes: list(`"7" and "007" are two nodes`)},
	{name: "two kinds of accent", in: "\u00e9 a\ne\u0301 a\n", want: "a-e\u0301 a-\u00e9", notes: list("two nodes")},
	{name: "quoted space", in: "a,b\n\"b \",a\n", want: "a-b a-b ", notes: list("two nodes")},
	{name: "weights first", in: "0.5 1 2\n", asks: list("column 1 holds fractions, as weights and coordinates do"), answer: "-end-columns 1,2", want: "1-0.5:2"},
	{name: "a footer", in: "1 2\n2 3\nTotal 2\n", asks: list(`"Total" could sum up the rows above it`), answer: "-names id", want: "1-2 2-3 2-Total"},
	{name: "guarded formulas", in: "'=a,'b\n''@c,'b\n", want: "'@c-'b 'b-=a"},
}

func TestRules(t *testing.T)      { checkGraphs(t, ruleReadings) }
func TestSeparators(t *testing.T) { checkGraphs(t, separatorReadings) }
func TestHeaders(t *testing.T)    { checkGraphs(t, headerReadings) }
func TestNames(t *testing.T)      { checkGraphs(t, nameReadings) }

func TestRowsBeyondTheSample(t *testing.T) {
	var rows strings.Builder
	rows.WriteString("# A path\n")
	for u := range 70_000 { // past the first chunk of arcs, too
		fmt.Fprintf(&rows, "%d\t%d\t2\n", u, u+1)
	}
	g := mustRead(t, rows.String()+"0 5 7\n")
	assert.Equal(t, 70_001, g.Edges())
	assert.Equal(t, 7.0, g.Weight(0, 5))
	checkGraphs(t, []reading{
		{name: "extra column", in: rows.String() + "0\t5\t1\t1\n", err: "line 70002: found 4 columns"},
		{name: "unequal", in: rows.String() + "\n69999\t69998\t3\n", asks: list(`line 70000: "69998" to "69999" has weight 2, but the reverse on line 70003`)},
	})
}

func TestLookup(t *testing.T) {
	for _, c := range []struct{ graph, name, want string }{
		{"9 10\n", "1.0e+01", "10"},
		{"9 10\n", "010", "10"},
		{"9 10\n", "10.5", ""},
		{"9 10\n", "11", ""},
		{"1.0e+01 500\n", "10", "10"},
		{"1.0e+01 500\n", "1.0e+01", "10"},
		{"007 9\n", "7", "007"},
		{"007 07\n", "7", ""},
		{"007 7\n", "007", "007"},
		{"007 7\n", "7.0", "7"},
		{"-5 x\n", "-5", "-5"},
		{"a A\n", "A", "A"},
		{"e\u0301 x\n", "\u00e9", "e\u0301"},
	} {
		g := mustRead(t, c.graph)
		u, ok := g.Lookup(c.name)
		require.Equal(t, c.want != "", ok, "%q in %q", c.name, c.graph)
		if ok {
			assert.Equal(t, c.want, g.Name(u))
		}
	}
}
