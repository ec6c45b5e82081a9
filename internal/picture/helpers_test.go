package picture

import (
	"bytes"
	"encoding/xml"
	"image"
	"image/color"
	"image/png"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/drw/drw/graph"
	"github.com/drw/drw/graph/topology"
	"github.com/drw/drw/solver"
)

// A drawing writes a picture to a path.
type drawing func(path string) error

func solution(g *graph.Graph, r *solver.Result) drawing {
	return func(path string) error { return Solution(Target{Path: path}, g, nil, r, 0.1) }
}

func tree(g *graph.Graph, edges []graph.Edge) drawing {
	return func(path string) error { return Tree(Target{Path: path}, g, edges, nil) }
}

func (d drawing) bytes(t testing.TB, extension string) []byte {
	t.Helper()
	path := filepath.Join(t.TempDir(), "picture"+extension)
	require.NoError(t, d(path))
	data, err := os.ReadFile(path)
	require.NoError(t, err)
	return data
}

func (d drawing) image(t *testing.T) image.Image {
	t.Helper()
	img, err := png.Decode(bytes.NewReader(d.bytes(t, ".png")))
	require.NoError(t, err)
	return img
}

var letter = regexp.MustCompile(`^\([a-z]\) `)

// words returns the text of the picture as SVG, which must be well formed, without the letters of its panels.
func (d drawing) words(t *testing.T) (words []string) {
	t.Helper()
	svg := d.bytes(t, ".svg")
	require.NotRegexp(t, `[ ",ML]([+-]?Inf|NaN)[ ",ML]`, string(svg))
	for decoder := xml.NewDecoder(bytes.NewReader(svg)); ; {
		token, err := decoder.Token()
		if err == io.EOF {
			return words
		}
		require.NoError(t, err)
		if text, ok := token.(xml.CharData); ok && len(bytes.TrimSpace(text)) > 0 {
			words = append(words, letter.ReplaceAllString(string(text), ""))
		}
	}
}

// extent returns the smallest rectangle that holds every pixel of a colour within area.
func extent(img image.Image, area image.Rectangle, c color.Color) (r image.Rectangle) {
	want := color.RGBAModel.Convert(c)
	for y := area.Min.Y; y < area.Max.Y; y++ {
		for x := area.Min.X; x < area.Max.X; x++ {
			if color.RGBAModel.Convert(img.At(x, y)) == want {
				r = r.Union(image.Rect(x, y, x+1, y+1))
			}
		}
	}
	return r
}

func generate(t testing.TB, name string, n int) *graph.Graph {
	t.Helper()
	in, err := topology.New(t.Context(), name, n, topology.Options{Seed: 1})
	require.NoError(t, err)
	return in.Graph
}

func placed(t *testing.T, points ...graph.Point) *graph.Graph {
	t.Helper()
	g, err := generate(t, "path", len(points)).WithPoints(points)
	require.NoError(t, err)
	return g
}

// checked returns a result that equals the exact solution.
func checked(potential ...float64) *solver.Result {
	return &solver.Result{Potential: potential, Guaranteed: make([]bool, len(potential)), Check: &solver.Check{Exact: potential}}
}

// noise returns the kind of result that compresses worst.
func noise(n int) *solver.Result {
	rng := rand.New(rand.NewPCG(1, 2))
	r := checked(make([]float64, n)...)
	r.Check.Exact = make([]float64, n)
	for u := range n {
		r.Potential[u], r.Check.Exact[u], r.Guaranteed[u] = rng.Float64(), rng.Float64(), rng.IntN(30) == 0
	}
	r.History = []solver.Sample{{Beta: 0.5, Rounds: 10, EstimatedError: 1}, {Beta: 0.5, Rounds: 1000, EstimatedError: 0.1}}
	return r
}

// branches returns a random spanning tree of a grid: each node but the first joins an earlier neighbour.
func branches(g *graph.Graph) (edges []graph.Edge) {
	rng := rand.New(rand.NewPCG(3, 4))
	for u := 1; u < g.Nodes(); u++ {
		v := int(g.Neighbors(u)[rng.IntN(2)])
		if v > u {
			v = int(g.Neighbors(u)[0])
		}
		edges = append(edges, graph.Edge{U: u, V: v})
	}
	return edges
}
