package graphio

import (
	"context"
	"fmt"
	"math"
	"runtime/debug"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/drw/drw/graph"
	"github.com/drw/drw/graph/graphio/internal/format"
	"github.com/drw/drw/graph/graphio/internal/load"
	"github.com/drw/drw/graph/graphio/internal/text"
)

// places lists the positions of g as "name@x,y", after "globe" if they are on one.
func places(g *graph.Graph) string {
	var parts []string
	if g.Geographic() {
		parts = append(parts, "globe")
	}
	for u, p := range g.Points() {
		if !math.IsNaN(p.X) {
			parts = append(parts, fmt.Sprintf("%s@%g,%g", g.Name(u), p.X, p.Y))
		}
	}
	return strings.Join(parts, " ")
}

func joinPoints(ctx context.Context, in string, radio Radio, opts Options) (*graph.Graph, error) {
	return build(ctx, text.Source{Reader: strings.NewReader(in), Name: "g", Size: -1}, opts, func(b *load.Builder) (*graph.Graph, error) {
		return format.JoinPoints(ctx, b, format.Radio(radio))
	})
}

func pointColumns(list string) Options { return Options{PointColumns: strings.Split(list, ",")} }

const (
	threePoints = "1,0,0\n2,3,4\n3,6,1\n"
)

// pointReadings are joined within 5.
var pointReadings = []reading{
	{name: "by name", in: "id,x,y\n" + threePoints, want: "1-2 2-3"},
	{name: "a survey", in: "Station;Northing (m);Easting (m)\na;0;0,5\nb;4;3,5\nc;9,5;0\n", want: "a-b (c)"},
	{name: "motes", in: "moteid x_location y_location\n1 0 0\n2 3 4\n", want: "1-2"},
	{name: "glued names", in: "XCOORD,posY,x_error,NodeID\n0,0,9,a\n3,4,90,b\n", want: "a-b"},
	{name: "in a comment", in: "# y id x\n0 7 0\n4 8 3\n", want: "7-8"},
	{name: "an index beside ids", in: "index,sensor_id,x,y\n0,70,0,0\n1,50,3,4\n", want: "50-70"},
	{name: "an index alone", in: ",x,y\n5,0,0\n6,3,4\n", want: "5-6"},
	{name: "R's row names", in: "\"x\" \"y\"\n\"1\" 0 0\n\"2\" 3 4\n", want: "1-2"},
	{name: "ids that repeat are passed over", in: "zone_id,mote_id,x,y\n1,a,0,0\n1,b,3,4\n", want: "a-b"},
	{name: "kinds are no names", in: "kind,x,y\nrelay,0,0\nrelay,3,4\n", want: "0-1"},
	{name: "space", in: "x,y,z\n0,0,0\n3,4,0\n3,4,6\n", want: "0-1 (2)"},
	{name: "a height that is not used", in: "x,y,elevation\n0,0,0\n3,4,9\n", asks: list("the header names more than one set of coordinates"),
		answer: "-point-columns none,x=x,y=y", want: "0-1"},
	{name: "one place", in: "a 1 1\nb 1 1\nc 9 9\n", want: "a-b (c)"},
	{name: "two columns", in: "0.5 0\n3.5 4\n", want: "0-1"},
	{name: "ids by place", in: threePoints, want: "1-2 2-3"},
	{name: "three floats", in: "0.0 0.0 0.0\n1.0 0.0 9.0\n", asks: list("no header names the coordinates", "the range of 5 would join every two points, which lie within 1 of each other"),
		answer: "-point-columns none,x=1,y=2,z=3", want: "(0) (1)"},
	{name: "decimal commas between spaces", in: "a 0,5 0,5\nb 3,5 4,5\n", want: "a-b"},
	{name: "an unknown header", in: "Punkt;Rechts;Hoch\na;0;0\nb;3;4\n", want: "a-b"},
	{name: "numbered columns", in: "0,1\n0.0,0.0\n3.0,4.0\n", asks: list(`"0,1" could be a position or a header`), answer: "-header yes", want: "0-1"},
	{name: "or a position", in: "0,1\n3,5\n", asks: list(`"0,1" could be a position or a header`), answer: "-header no", want: "0-1"},
	{name: "titles and units", in: "Survey 2020 of 2 motes\nid x y\n- m m\na 0 0\nb 3 4\n", want: "a-b"},
	{name: "a count above", in: "2\na 0 0\nb 3 4\n", want: "a-b"},
	{name: "joined files", in: "id,x,y\na,0,0\nid,x,y\nb,3,4\n", want: "a-b"},
	{name: "some rows", in: "id,floor,x,y\na,1,0,0\nb,2,0,0\nc,1,3,4\n", opts: where("floor=1"), want: "a-c"},
	{name: "a footer", in: "id,x,y\na,3,4\nTotal,3,4\n", err: "line 3: this row could sum up the others"},
	{name: "twin names", in: "id,x,y\nb,0,0\nB,3,4\n", want: "B-b", notes: list("two nodes")},

	// A degree of latitude is 111,195 m, and one of longitude half as much at 60°.
	{name: "the globe", in: "stop_id,stop_lat,stop_lon\na,60,0\nb,60,0.00008\nc,60.00005,0\n", want: "a-b (c)"},
	{name: "the date line and the pole", in: "id,lng,lat\na,179.99999,0\nb,-179.99999,0\nc,0,90\nd,77,90\n", want: "a-b c-d"},
	{name: "both systems", in: "id,x,y,lat,lon\na,0,0,1,1\nb,1,1,2,2\n", asks: list("the header names more than one set of coordinates"),
		answer: "-point-columns id,lon=lon,lat=lat", want: "(a) (b)"},
	{name: "chosen in either order", in: "id,lat,lon\na,60,0\nb,60,0.00008\n", opts: pointColumns("id,lat,lon"), want: "a-b"},
	{name: "chosen as a plane", in: "id,lat,lon\na,1,1\nb,2,2\n", opts: pointColumns("none,x=lon,y=lat"), want: "0-1"},
	{name: "chosen as the globe", in: "a 1 1\nb 2 2\n", opts: pointColumns("1,lat=2,lon=3"), want: "(a) (b)"},
	{name: "chosen by name", in: "p,q,r,s\n0,9,0,a\n3,99,4,b\n", opts: pointColumns("s,p,r"), want: "a-b"},

	{name: "a name too few", in: "id x y\n1 0 0 5\n2 3 4 90\n", asks: list("no name for one column"), answer: "-point-columns 1,2,3", want: "1-2"},
	{name: "names or an x", in: "0 0 0\n10 0 0\n14 0 1\n", asks: list("-point-columns none,x=1,y=2,z=3"), answer: "-point-columns none,1,2,3", want: "1-2 (0)"},
	{name: "a z or not", in: "a 0 0 0\nb 3 4 9\n", asks: list("no header names the coordinates"), answer: "-point-columns 1,2,3", want: "a-b"},
	{name: "degrees", in: "X,Y\n13.40,52.52\n11.58,48.13\n", asks: list("are the coordinates degrees"), answer: "-point-columns none,lon=X,lat=Y", want: "(0) (1)"},
	{name: "no degrees", in: "X,Y\n413.40,52.52\n411.58,48.13\n", want: "0-1"},
	{name: "the nodes of TNTP", in: "Node\tX\tY\t;\n1\t0\t0\t;\n2\t3\t4\t;\n", want: "1-2"},
	{name: "between spaces", in: "node x y ;\n1 0 0 ;\n2 3 4 ;\n", want: "1-2"},

	{name: "off the globe", in: "id,lat,lon\na,-118,34\n", err: "line 2: the longitude 34 and the latitude -118 are not a place"},
	{name: "half the globe", in: "id,lat,x\na,1,1\n", opts: pointColumns("id,lat,x"), err: "a longitude and a latitude together"},
	{name: "no longitude", in: "n,id,lat\n0,7,34.5\n", err: "only one of a longitude and a latitude"},
	{name: "two of one axis", in: "x1,y1,x2,y2\n0,0,1,1\n", asks: list("the header names more than one set of coordinates")},
	{name: "a column twice", in: threePoints, opts: pointColumns("1,2,2"), err: "gives column 2 twice"},
	{name: "a name twice", in: "id,x,y\n7,0,0\n7.0,1,1\n", err: `line 3: the node "7" already has a position on line 2`},
	{name: "no name", in: "id,x,y\na,0,0\n,1,1\n", err: "line 3: found \",1,1\", with no name"},
	{name: "a gap in the first row", in: "id,x,y\na,,\nb,1,1\nc,2,2\n", err: "line 2: the coordinate is missing"},
	{name: "NaN", in: "id,x,y\na,NaN,0\n", err: `line 2: the coordinate "NaN" is not finite`},
	{name: "too far", in: "id,x,y\na,1e200,0\n", err: "beyond the limit"},
	{name: "unquoted decimal commas", in: "id,x,y\na,0,5,1,5\n", err: "line 2: found 5 columns"},
	{name: "cut off", in: "a 0 0\nb 1 1\nc 2 2\nd 3", err: "line 4: found 2 columns"},
	{name: "edges", in: "a b\nb c\n", err: "a position needs two numbers"},
	{name: "only a header", in: "id,x,y\n", err: "no positions"},
	{name: "a header twice", in: "id,x,y\nid,x,y\n", err: "only repeats of its header"},
	{name: "empty", err: "no positions"},
}

func TestPoints(t *testing.T) {
	for _, r := range pointReadings {
		t.Run(r.name, func(t *testing.T) {
			r.check(t, func(opts Options) (string, error) {
				g, err := ReadPointsFile(t.Context(), tempFile(t, r.in), Radio{Range: 5}, opts)
				if err != nil {
					return "", err
				}
				return describe(g), nil
			})
		})
	}
}

func TestRadios(t *testing.T) {
	var lattice strings.Builder
	for u := range 400 {
		fmt.Fprintf(&lattice, "%.1f %.1f\n", 5e6+float64(u%20)/10, float64(u/20)/10)
	}
	g, err := joinPoints(t.Context(), lattice.String(), Radio{Range: 0.1}, Options{})
	require.NoError(t, err)
	assert.Equal(t, 2*20*19, g.Edges(), "decimals that are the range apart are joined")

	g, err = joinPoints(t.Context(), "d 9 0\nc 2 0\nb 1 0\na 0 0\n", Radio{Nearest: 1}, Options{})
	require.NoError(t, err)
	assert.Equal(t, "a-b b-c c-d", describe(g))
	assert.Equal(t, "a@0,0 b@1,0 c@2,0 d@9,0", places(g))

	for _, radio := range []Radio{{}, {Range: 1, Nearest: 1}, {Range: math.NaN()}, {Range: math.Inf(1)}, {Nearest: -1}} {
		_, err = ReadPointsFile(t.Context(), tempFile(t, threePoints), radio, Options{})
		assert.ErrorContains(t, err, "joined by either")
	}
	defer debug.SetMemoryLimit(debug.SetMemoryLimit(80e6))
	_, err = joinPoints(t.Context(), strings.Repeat("0.5 0.5\n", 20_000), Radio{Range: 1}, Options{})
	assert.ErrorContains(t, err, "lower -range")
}

func TestTheNearestAreTheSameInAnyUnit(t *testing.T) {
	join := func(points [][2]float64, unit, origin float64, k int) *graph.Graph {
		var file strings.Builder
		for _, p := range points {
			fmt.Fprintln(&file, origin+unit*p[0], origin+unit*p[1])
		}
		g, err := joinPoints(t.Context(), file.String(), Radio{Nearest: k}, Options{})
		require.NoError(t, err)
		return g
	}
	line := [][2]float64{{10}, {20}, {30}, {9}, {31}}
	var lattice [][2]float64
	for u := range 400 {
		lattice = append(lattice, [2]float64{float64(u % 20), float64(u / 20)})
	}
	for _, unit := range []float64{1, 0.1, 0.01, 0.3048, 1.0 / 3, 1e-9, 1e7 / 7} {
		for _, origin := range []float64{0, -1000 * unit} {
			assert.Equal(t, "0-1 0-3 2-4", describe(join(line, unit, origin, 1)), unit)
			assert.Equal(t, 1, join(lattice, unit, origin, 2).Components().Count(), unit)
			for _, k := range []int{1, 2, 5, 9} {
				assert.Equal(t, describe(join(lattice, 1, 0, k)), describe(join(lattice, unit, origin, k)), unit)
			}
		}
	}
}

// In these readings, file holds the graph.
var positionReadings = []reading{
	{name: "by name", file: numbers, in: "id,x,y\n3,5,6\n1,1,2\n2,3,4\n", want: "1@1,2 2@3,4 3@5,6"},
	{name: "the column that has the nodes", file: "a b\n", in: "id,town,lat,lon\n1,b,1,2\n2,a,3,4\n", want: "globe a@4,3 b@2,1"},
	{name: "in node order", file: "b a\n", in: "0.5 1\n2 3\n", asks: list("the rows have no names, and the nodes are not numbered from 0 or from 1"),
		answer: "-node-order", want: "a@0.5,1 b@2,3"},
	{name: "some have none", file: numbers, in: "id,x,y\n1,1,2\n2,NA,NA\n9,0,0\n", want: "1@1,2", notes: list(`skipped 1 row for no node of the graph (first "9" on line 4)`, `no position for "2" and "3"`)},
	{name: "too few", file: numbers, in: "0.5 1\n", err: "found 1 position for the graph's 3 nodes"},
	{name: "too many", file: "1 2\n", in: "0.5 1\n2 3\n4 5\n", err: "line 3: found more positions"},
	{name: "twice", file: numbers, in: "id,x,y\n1,1,2\n1,3,4\n", err: "line 3: the node \"1\" already has"},
	{name: "another graph's", file: numbers, in: "id,x,y\na,1,2\n", err: "nor any other name"},
}

func TestPositionsForAGraph(t *testing.T) {
	for _, r := range positionReadings {
		t.Run(r.name, func(t *testing.T) {
			r.check(t, func(opts Options) (string, error) {
				g, err := ReadPositionsFile(t.Context(), tempFile(t, r.in), mustRead(t, r.file), opts)
				if err != nil {
					return "", err
				}
				return places(g), nil
			})
		})
	}
}

func nodeData(id string, keysAndValues ...string) string {
	node := `<node id="` + id + `">`
	for i := 0; i < len(keysAndValues); i += 2 {
		node += `<data key="` + keysAndValues[i] + `">` + keysAndValues[i+1] + "</data>"
	}
	return node + "</node>"
}

var placedFiles = map[string]string{
	graphML("", nodeData("b", "x", "1", "y", "2")+nodeData("a", "X", "3", "Y", "-4")+nodeData("c", "x", "5", "y", "?")):                                       "a@3,-4 b@1,2",
	graphML("", nodeData("a", "Latitude", "52", "Longitude", "4")+nodeData("b", "lat", "50", "lon", "9")+nodeData("c")):                                       "globe a@4,52 b@9,50",
	graphML("", nodeData("a", "Latitude", "5200", "Longitude", "4")+nodeData("b", "Latitude", "5000", "Longitude", "9")):                                      "",
	graphML("", nodeData("a", "pos", "(1, 2)")+nodeData("b", "pos", "3,4!")):                                                                                  "a@1,2 b@3,4",
	graphML(`<key id="k" for="node" attr.name="y"><default>7</default></key>`, nodeData("a", "x", "1")+nodeData("b", "x", "2")):                               "a@1,7 b@2,7",
	graphML("", nodeData("a", "d", `<y:ShapeNode xmlns:y="v"><y:Geometry x="10" y="20" width="30" height="4"/></y:ShapeNode>`)):                               "a@25,-22",
	graphML("", nodeData("a", "x", "1", "y", "2", "d", `<y:Geometry xmlns:y="v" x="10" y="20"/>`)):                                                            "a@1,2",
	`<gexf xmlns:viz="v"><graph><nodes><node id="a"><viz:position x="1" y="2" z="0"/></node><node id="b"/></nodes></graph></gexf>`:                            "",
	`<gexf xmlns:viz="v"><graph><nodes><node id="a"><viz:position x="1" y="2"/></node><node id="b"><viz:position x="3" y="4"/></node></nodes></graph></gexf>`: "a@1,2 b@3,4",
	"graph [ node [ id 1 graphics [ x 1.5 y 2 w 9 ] ] node [ id 2 graphics [ y 4 x 3 ] ] ]":                                                                   "1@1.5,-2 2@3,-4",
	"graph [ node [ id 1 Longitude 4 Latitude 52 ] node [ id 2 Longitude 9 Latitude 50 ] ]":                                                                   "globe 1@4,52 2@9,50",
	"graph [ node [ id 1 pos 1 pos 2 ] node [ id 2 pos 3 pos 4 pos 5 ] ]":                                                                                     "1@1,2 2@3,4",
	twoVertices + "1 \"a b\" 0.1 0.2 0.5\n2 \"c \"q\"\" 0.3 0.4 ellipse\n*Edges\n":                                                                            `a b@0.1,-0.2 c "q"@0.3,-0.4`,
	nodeLink(`{"id": "a", "x": 1, "y": 2}, {"id": "b", "pos": [3, 4, 5]}`, ""):                                                                                "a@1,2 b@3,4",
	twoVertices + "1 a 0.0 0.0 ellipse\n2 b 0.0 0.0 ellipse\n*Edges\n":                                                                                        "",
}

func TestPositionsInGraphFilesAreKept(t *testing.T) {
	for in, want := range placedFiles {
		g := mustRead(t, in)
		assert.Equal(t, want, places(g), in)
		assert.Equal(t, want, places(mustRead(t, written(t, g, GraphML))), in)
	}
}
