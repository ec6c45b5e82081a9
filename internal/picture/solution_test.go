package picture

import (
	"image"
	"math"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/plot"

	"github.com/drw/drw/graph"
	"github.com/drw/drw/internal/layout"
	"github.com/drw/drw/solver"
)

func TestPanelsThatApply(t *testing.T) {
	const curve, scatter, chart, sorted = "Convergence at β = 0.5", "Estimate against exact", "Map of the potential", "Sorted potentials"
	full, unmapped := noise(4), noise(layout.MaxNodes+1).Potential
	for _, c := range []struct {
		topology string
		result   *solver.Result
		want     []string
	}{
		{"grid", full, []string{curve, scatter, chart}},
		{"path", full, []string{curve, scatter, chart}},
		{"grid", &solver.Result{Potential: full.Potential}, []string{chart}},
		{"path", &solver.Result{Potential: unmapped, History: full.History}, []string{curve}},
		{"path", &solver.Result{Potential: unmapped}, []string{sorted}},
		{"path", &solver.Result{Potential: unmapped, History: []solver.Sample{{Rounds: 1, EstimatedError: math.Inf(1)}}}, []string{sorted}},
	} {
		titles := slices.DeleteFunc(solution(generate(t, c.topology, len(c.result.Potential)), c.result).words(t), func(word string) bool {
			return !slices.Contains([]string{curve, scatter, chart, sorted}, word)
		})
		assert.Equal(t, c.want, titles)
	}
}

func TestConvergenceShowsTheLastLevelOfTheFirstSystem(t *testing.T) {
	unknown := solver.Accuracy{L2: math.NaN(), MaxGuaranteed: math.NaN()}
	r := &solver.Result{Potential: []float64{1, 0}, History: []solver.Sample{
		{Beta: 0.5, Rounds: 10, EstimatedError: 3, TrueError: unknown},
		{Beta: 0.5, Rounds: 20, EstimatedError: 2, TrueError: unknown},
		{Level: 1, Beta: 0.25, Rounds: 0, EstimatedError: 1, TrueError: unknown},
		{Level: 1, Beta: 0.25, Rounds: 10, EstimatedError: math.Inf(1), TrueError: unknown},
		{Level: 1, Beta: 0.25, Rounds: 100, EstimatedError: 0.05, TrueError: solver.Accuracy{L2: 0.02}},
		{System: 1, Beta: 0.125, Rounds: 1e9, EstimatedError: 1},
	}}
	words := solution(generate(t, "path", 2), r).words(t)
	assert.Subset(t, words, []string{"Convergence at β = 0.25, first system", "estimated", "true, 2-norm", "dropped rates", "ε = 0.1", "−1"})
	assert.NotContains(t, words, "true, worst guaranteed")
	assert.Less(t, convergence(r.History, 0.1).X.Max, 1000.0)
}

// Each test of placement runs once with shapes and once with a raster.
var fewAndMany = []int{10 * 10, 60 * 60}

func TestEstimatesGoUpAndExactValuesAcross(t *testing.T) {
	for _, n := range fewAndMany {
		r := checked(make([]float64, n)...)
		r.Check.Exact = make([]float64, n)
		for u := range n { // guaranteed nodes at (1, 0), the others at (1, 1) and (0.5, 1)
			r.Guaranteed[u], r.Check.Exact[u] = u%2 == 0, 1
			r.Potential[u] = float64(u % 2)
		}
		r.Check.Exact[1] = 0.5
		img := grid([]*plot.Plot{agreement(r)}).image(t)
		size := img.Bounds().Size()
		pastLegend := image.Rect(size.X/3, 0, size.X, size.Y)
		sure, rest := extent(img, pastLegend, blue), extent(img, pastLegend, orange)
		assert.Greater(t, sure.Min.X, size.X*3/4)
		assert.Greater(t, sure.Min.Y, size.Y*2/3)
		assert.Less(t, rest.Max.Y, size.Y/4)
		assert.Greater(t, rest.Dx(), size.X/4)
	}
}

func TestMapIsUprightAndSquare(t *testing.T) {
	for _, n := range fewAndMany {
		g := generate(t, "grid", n)
		r := &solver.Result{Potential: make([]float64, n)}
		far := g.Points()[n-1]
		for u, p := range g.Points() {
			if p.X < far.X/2 && p.Y > far.Y/2 {
				r.Potential[u] = 1
			}
		}
		img, colours := solution(g, r).image(t), newColourScale(span{}).colours
		aboveBar := image.Rect(0, 0, img.Bounds().Dx(), img.Bounds().Dy()*77/100)
		low, high := extent(img, aboveBar, colours[0]), extent(img, aboveBar, colours[shades-1])
		require.False(t, high.Empty())
		assert.InDelta(t, low.Dx(), low.Dy(), 3)
		assert.InDelta(t, low.Min.X, high.Min.X, 2)
		assert.InDelta(t, low.Min.Y, high.Min.Y, 2)
		assert.InEpsilon(t, low.Dx()/2, high.Dx(), 0.1)
		assert.InEpsilon(t, low.Dy()/2, high.Dy(), 0.1)
	}
}

func TestMapSaysWhenItClips(t *testing.T) {
	const clipped = "potential (top and bottom 0.5% clipped)"
	g, r := generate(t, "grid", 400), &solver.Result{Potential: noise(400).Potential}
	assert.NotContains(t, solution(g, r).words(t), clipped)
	r.Potential[0] = 100
	assert.Subset(t, solution(g, r).words(t), []string{clipped, "0.2", "0.8"})
}

func TestMapMarksTheTerminalsAndHasARuler(t *testing.T) {
	g := generate(t, "grid", 100)
	b := make([]float64, 100)
	b[0], b[99] = 1, -1
	d := drawing(func(path string) error {
		return Solution(Target{Path: path}, g, b, &solver.Result{Potential: make([]float64, 100)}, 0.1)
	})
	assert.Subset(t, d.words(t), []string{"○ source, □ sink", "a distance of 0.5"})
	img := d.image(t)
	assert.Greater(t, extent(img, img.Bounds(), red).Dx(), img.Bounds().Dx()/2, "the marks are at opposite corners")

	laidOut := solution(generate(t, "star", 5), &solver.Result{Potential: make([]float64, 5)})
	assert.NotContains(t, strings.Join(laidOut.words(t), " "), "distance")
}

func TestDegenerateResults(t *testing.T) {
	graphs := []*graph.Graph{
		generate(t, "path", 2),
		placed(t, graph.Point{}, graph.Point{}),
		placed(t, graph.Point{}, graph.Point{Y: 1e-200}),
		placed(t, graph.Point{X: -1e200}, graph.Point{X: 1e200, Y: 1e200}),
	}
	for _, potential := range [][]float64{
		{0, 0}, {7, 7}, {1, 1 + 1e-15}, {1, 1 + 1e-8}, {0, 5e-324}, {0, 1e-290}, {-1e299, 1e299},
		{math.NaN(), 1}, {math.Inf(1), math.Inf(-1)}, {-math.MaxFloat64, math.MaxFloat64},
	} {
		for _, g := range graphs {
			assert.Contains(t, solution(g, checked(potential...)).words(t), "exact potential")
			assert.Contains(t, solution(g, &solver.Result{Potential: potential}).words(t), "potential")
		}
	}
}

func TestSolutionRefuses(t *testing.T) {
	path := filepath.Join(t.TempDir(), "a.svg")
	assert.ErrorContains(t, solution(generate(t, "path", 3), checked(1, 0))(path), "not for a graph of 3 nodes")
	assert.ErrorContains(t, solution(placed(t, graph.Point{}, graph.Point{X: math.NaN()}), checked(1, 0))(path), `node "1" has the coordinates (NaN, 0)`)
	assert.NoFileExists(t, path)
}

func TestUnfinishedRunIsMarked(t *testing.T) {
	for converged, title := range map[bool]string{true: "Map of the potential", false: "Map of the potential (not converged)"} {
		r := &solver.Result{Potential: []float64{1, 0}, Process: solver.Paper, Converged: converged}
		assert.Contains(t, solution(generate(t, "path", 2), r).words(t), title)
	}
}
