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
	{name: "loops and zeros", in: "1 1 2\n1 2 1\n2 3 0\n4 4 0\n", want: "1-2 (3) (4)",
		warns: warns("g: dropped 2 self-loops (first on line 1) and 1 zero weight (first on line 3)")},
	{name: "only loops", in: "7 7\n", want: "(7)", warns: warns("1 self-loop")},
	{name: "empty", in: "", err: "g: the file holds no edges"},
	{name: "only a header", in: "source,target\n", err: "no edges"},
	{name: "negative", in: "1 2 1\n\n2 3 -1\n", err: `g: line 3: the weight "-1" is negative`},
	{name: "NaN", in: "a,b,NaN\n", err: `line 1: the weight "NaN" is not finite`},
	{name: "infinite", in: "1 2 1\n2 3 1e999\n", err: `line 2: the weight "1e999" is not finite`},
	{name: "hexadecimal", in: "1 2 0x10\n", err: "not a number"},
	{name: "as C prints a float", in: "1 2 0x1.8p+1\n2 3 0X1.Dp-0\n", want: "1-2:3 2-3:1.8125"},
	{name: "as only Go would", in: "1 2 0x1_0p0\n", err: "not a number"},
	{name: "repeats add", in: "1 2\n2 3\n# c\n1 2\n1 2\n", want: "1-2:3 2-3", warns: warns("line 4: this edge repeats line 1; 2 repeats were added")},
	{name: "repeats add before directions are compared", in: "1 2 1\n1 2 2\n2 1 3\n", want: "1-2:3", warns: warns("1 repeat was")},
	{name: "repeats overflow", in: "1 2 1e308\n1 2 1e308\n", err: "line 1: the repeats of this edge add up"},
	{name: "both ways and one way", in: "1 2 2\n2 1 2\n3 2 5\n", want: "1-2:2 2-3:5", warns: warns("line 2: this edge reverses line 1; 1 pair was listed both ways")},
	{name: "directions differ by rounding", in: "1 2 0.3\n2 1 0.30000000000000004\n", want: "1-2:0.30000000000000004"},
	{name: "unequal", in: "a b 1\nb c 1\nb a 3\n", err: `line 1: "a" to "b" has weight 1, but the reverse on line 3 has weight 3; settle it with -directions sum, mean or max`},
	{name: "sum", in: "a b 1\nb a 3\nb c 5\n", opts: Options{Directions: SumDirections}, want: "a-b:4 b-c:5"},
	{name: "mean", in: "a b 1\nb a 3\nb c 5\n", opts: Options{Directions: MeanDirections}, want: "a-b:2 b-c:5"},
	{name: "max", in: "a b 1\nb a 3\nb c 5\n", opts: Options{Directions: MaxDirections}, want: "a-b:3 b-c:5"},
	{name: "resistors in parallel", in: "1 2 4\n1 2 4\n2 3 0.5\n", opts: resistance, want: "1-2:0.5 2-3:2", warns: warns("repeat")},
	{name: "short circuit", in: "1 2 0\n", opts: resistance, err: "line 1: a resistance of 0 is a short circuit"},
	{name: "tiny resistance", in: "1 2 1e-320\n", opts: resistance, err: "too small to invert"},
	{name: "ignored weights", in: "1 2 -3\n2 3 x\n3 4 0\n", opts: ignore, want: "1-2 2-3 3-4"},
	{name: "bad option", in: "1 2\n", opts: Options{Weights: 9}, err: "9 is not a valid graphio.Weights"},
}

var separatorReadings = []reading{
	{name: "tabs and spaces", in: "1 2\t3\n2\t\t3  4 \n", want: "1-2:3 2-3:4"},
	{name: "comma and space", in: "New York, Boston, 2\nBoston, San Jose, 3\n", want: "Boston-New York:2 Boston-San Jose:3"},
	{name: "tabs around spaces", in: "New York\tBoston\nBoston\tSan Jose\n", want: "Boston-New York Boston-San Jose"},
	{name: "semicolons around commas", in: "Doe, J;Roe, R\nRoe, R;Poe, E\n", want: "Doe, J-Roe, R Poe, E-Roe, R"},
	{name: "commas around semicolons", in: "from,to,tags\n1,2,a;b\n2,3,c;d\n", want: "1-2 2-3"},
	{name: "names that start with numbers", in: "from,to\n1 2 Elm,b\n3 4 Oak,b\n", want: "1 2 Elm-b 3 4 Oak-b"},
	{name: "bars", in: "1|2|3\n", want: "1-2:3"},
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
	{name: "decimals or thousands", in: "1\t2\t1,234\n2\t3\t7\n", err: `line 1: the comma in the weight "1,234" could mark decimals or thousands`},
	{name: "point between semicolons", in: "1;2;1.234\n", want: "1-2:1.234", warns: warns("read as a decimal point")},
	{name: "both marks", in: "1;2;0,5\n2;3;1.234\n", err: `line 2: the weight "1.234" and "0,5" on line 1 mix points and commas`},
	{name: "thousands", in: "1;2;1.234,5\n", err: "thousands separators"},
	{name: "unquoted decimal comma", in: "source,target,weight\n1,2,0,5\n", err: "line 2: found 4 columns"},
	{name: "extra column", in: "1 2\r\n2 3 4\r\n", err: `line 2: found 3 columns in "2 3 4", but line 1 has 2; remove the extra column`},
	{name: "missing weight", in: "1 2 3\n2 3", err: "line 2: found 2 columns"},
	{name: "empty weight", in: "1,2,3\n2,3,\n", err: "line 2: the weight is missing"},
	{name: "cut in a row", in: "1 2\n2 3\n3", err: `line 3: found "3", but an edge needs two nodes`},
	{name: "ragged but ignored", in: "1 2\n2 3 4\n", opts: ignore, want: "1-2 2-3", warns: warns("line 2: this line does not have the 2 columns")},
	{name: "unquoted spaces", in: "New York Boston\nSan Jose Boston\n", err: "names with spaces need quotes or another separator"},
	{name: "a row with no separator", in: "a,b\nb,c\nfoo bar\n", err: "line 3: found"},
}

var headerReadings = []reading{
	{name: "columns by name", in: "Weight,ID,TARGET,Source\n5,0,b,a\n", want: "a-b:5"},
	{name: "no weight among numbers", in: "source,target,id,timestamp\n1,2,7,99\n", want: "1-2", warns: warns(`the numbers in "timestamp" are not used`)},
	{name: "unknown weight", in: "from,to,Gewicht\n1,2,7\n", want: "1-2:7", warns: warns(`"Gewicht" is read as the weight`)},
	{name: "two unknown weights", in: "from,to,x,y\n1,2,7,8\n", err: `"x" and "y" could both be the weight`},
	{name: "lengths", in: "u,v,length_km\n1,2,4\n", want: "1-2:4", warns: warns("-weights resistance")},
	{name: "titles", in: "Roads from Leeds to York\nas of 2020\n\nsource,target\na b,c\n", want: "a b-c", warns: warns("line 1: 2 lines were skipped as a title")},
	{name: "title above numbers", in: "Graph of 3 nodes\n1 2\n2 3\n", want: "1-2 2-3", warns: warns("title")},
	{name: "title that names ends", in: "Flights from A to B\n1 2\n2 3\n", want: "1-2 2-3", warns: warns("title")},
	{name: "title above words", in: "Who knows whom here\nann bo\nbo cy\n", want: "ann-bo bo-cy", warns: warns("title")},
	{name: "title above weights", in: "My graph\na b 2\nb c 3\n", want: "a-b:2 b-c:3", warns: warns("title")},
	{name: "first edge without its weight", in: "a b\nb c 2\n", err: "line 2: found 3 columns"},
	{name: "unknown header above numbers", in: "left,right\n1,2\n2,3\n", want: "1-2 2-3", warns: warns("read as a header")},
	{name: "unknown header with the weight first", in: "weight,p,q\n2,a,b\n3,b,c\n", want: "a-b:2 b-c:3", warns: warns("columns 2 and 3")},
	{name: "row numbers of pandas", in: ",p,q\n0,a,b\n1,b,c\n", want: "a-b b-c", warns: warns("columns 2 and 3")},
	{name: "row numbers of R", in: "\"from\" \"to\"\n\"1\" \"a\" \"b\"\n\"2\" \"b\" \"c\"\n", want: "a-b b-c"},
	{name: "header or edge", in: "person,friend\nann,bo\nbo,cy\n", want: "ann-bo bo-cy friend-person", warns: warns("-header yes")},
	{name: "header promised", in: "person,friend\nann,bo\n", opts: Options{Header: WithHeader}, want: "ann-bo"},
	{name: "header denied", in: "from,to\nann,bo\n", opts: Options{Header: NoHeader}, want: "ann-bo from-to"},
	{name: "nodes named like a header", in: "u v\nv w\n", want: "u-v v-w"},
	{name: "nodes named like a header, later", in: "a b\nu v\nc a\n", want: "a-b a-c u-v"},
	{name: "nodes named source and target", in: "source,target\nsource,a\na,target\n", want: "a-source a-target"},
	{name: "joined files", in: "source,target\n1,2\n\ufeffsource,target\n2,3\n", want: "1-2 2-3", warns: warns("line 3: this line repeats the header")},
	{name: "commented header", in: "# SRC DST UNIXTS\n1 2 1082040961\n", want: "1-2"},
	{name: "times without a header", in: "1 2 1082040961\n", want: "1-2:1.082040961e+09", warns: warns("looks like a time")},
	{name: "labels without a header", in: "1,2,friend\n", want: "1-2", warns: warns(`"friend" is not a weight`)},
	{name: "extra columns without a header", in: "1 2 3 4\n", want: "1-2:3", warns: warns("the numbers in column 4 are not used")},
	{name: "a bad first weight", in: "1 2 x\n2 3 1\n", err: `line 1: the weight "x" is not a number`},
	{name: "KONECT bipartite", in: "% bip unweighted\n1 1\n1 2\n", want: "L1-R1 L1-R2", warns: warns("bipartite")},
	{name: "size line", in: "3 2\n1 2 5\n2 3 6\n", want: "1-2:5 2-3:6", warns: warns("numbers of nodes and edges")},
	{name: "size line, cut off", in: "9 9 8\n1 2\n2 3\n", err: "declares 8 edges, but the file holds 2"},
	{name: "size line or edge", in: "4 3\n0 1\n1 2\n2 3\n", want: "0-1 1-2 2-3 3-4", warns: warns("could be the numbers of nodes and edges")},
	{name: "SNAP cut off", in: "# Nodes: 9 Edges: 9\n1 2\n2 3", want: "1-2 2-3", warns: warns("may be cut off")},
	{name: "hashtags", in: "go,#fun\n#fun,go\ngo,c\n", want: "#fun-go c-go", warns: warns("line 2: this line is skipped as a comment")},
	{name: "a commented edge", in: "1 2\n#2 3\n", want: "1-2"},
	{name: "adjacency matrix", in: "0,1,1\n1,0,1\n1,1,0\n", want: "0-1 0-2 1-2"},
	{name: "labelled adjacency matrix", in: ",a,b,c\na,0,1,1\nb,1,0,1\nc,1,1,0\n", want: "a-b a-c b-c"},
	{name: "three weighted edges", in: "1 2 3\n2 3 1\n3 1 2\n", want: "1-2:3 1-3:2 2-3"},
	{name: "JSON", in: "[[1, 2], [2, 3]]\n", err: "looks like JSON"},
}

var nameReadings = []reading{
	{name: "numeric order", in: "10 9\n-3 100\n9 -20\n", want: "-20-9 -3-100 9-10"},
	{name: "floats", in: "1.0e+01 2.0\n10 3\n1e1 10\n", want: "2-10 3-10", warns: warns("dropped 1 self-loop")},
	{name: "floats among words", in: "1e5 a\n100000 a\nb c\nc a\n", want: "100000-a 1e5-a a-c b-c", warns: warns("two nodes")},
	{name: "ids beyond a float64", in: "9007199254740993 9007199254740992\n", want: "9007199254740992-9007199254740993"},
	{name: "rounded ids", in: "1.23457E+11,5\n", want: "5-123457000000", warns: warns("may have been rounded")},
	{name: "leading zeros", in: "007 010\n010 9\n", want: "007-010 9-010"},
	{name: "007 and 7", in: "007 1\n7 1\n", want: "1-007 1-7", warns: warns(`"7" and "007" are read as two nodes`)},
	{name: "two kinds of accent", in: "\u00e9 a\ne\u0301 a\n", want: "a-e\u0301 a-\u00e9", warns: warns("two nodes")},
	{name: "quoted space", in: "a,b\n\"b \",a\n", want: "a-b a-b ", warns: warns("two nodes")},
	{name: "weights first", in: "0.5 1 2\n", want: "1-0.5:2", warns: warns(`"0.5" is read as a node's name`)},
	{name: "a footer", in: "1 2\n2 3\nTotal 2\n", want: "1-2 2-3 2-Total", warns: warns(`"Total" is read as a node's name`)},
	{name: "guarded formulas", in: "'=a,'b\n''@c,'b\n", want: "'@c-'b 'b-=a"},
}

func TestRules(t *testing.T)      { checkGraphs(t, ruleReadings) }
func TestSeparators(t *testing.T) { checkGraphs(t, separatorReadings) }
func TestHeaders(t *testing.T)    { checkGraphs(t, headerReadings) }
func TestNames(t *testing.T)      { checkGraphs(t, nameReadings) }

func TestRowsBeyondTheSample(t *testing.T) {
	var rows strings.Builder
	for u := range 70_000 { // past the first chunk of arcs, too
		fmt.Fprintf(&rows, "%d\t%d\t2\n", u, u+1)
	}
	g := mustRead(t, rows.String()+"0 5 7\n")
	assert.Equal(t, 70_001, g.Edges())
	assert.Equal(t, 7.0, g.Weight(0, 5))
	checkGraphs(t, []reading{
		{name: "extra column", in: rows.String() + "0\t5\t1\t1\n", err: "line 70001: found 4 columns"},
		{name: "unequal", in: rows.String() + "\n69999\t69998\t3\n", err: `line 69999: "69998" to "69999" has weight 2, but the reverse on line 70002`},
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
