package picture

import (
	"bytes"
	"image/gif"
	"math"
	"path/filepath"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/plot/plotter"

	"github.com/drw/drw/engine"
	"github.com/drw/drw/internal/testkit"
	"github.com/drw/drw/queues"
)

// studied runs a small study on a grid, from its first node to its last.
func studied(t *testing.T, opts queues.Options) (s study, d drawing) {
	s.graph, opts.Rounds, opts.Seeds = generate(t, "grid", 16), 2000, 3
	plan, err := queues.New(t.Context(), s.graph, append([]float64{1}, make([]float64, 15)...), 15, opts)
	require.NoError(t, err)
	s.exact = plan.Exact()
	s.rates, err = plan.Run(t.Context())
	require.NoError(t, err)
	return s, func(path string) error { return Queues(Target{Path: path}, s.graph, s.exact, s.rates, "") }
}

func TestQueuesShowsThePanelsThatApply(t *testing.T) {
	_, plain := studied(t, queues.Options{Loads: []float64{1.2, 0.8, 0.4}})
	assert.Subset(t, plain.words(t), []string{
		"Throughput", "Packets queued", "Mean delay", "Packets queued over time", "Mean queues at load 0.8",
		"Distribution of queue lengths", "β* = 0.2188 (exact)", "unstable, still filling",
	})
	_, followed := studied(t, queues.Options{Betas: []float64{3}, Capacity: engine.Unlimited, Delays: true})
	assert.Subset(t, followed.words(t), []string{"Distribution of delays", "Mean queues at β = 3"})
	assert.NotContains(t, followed.words(t), "load, β/β*")
}

func TestAFigureNamesItsFaultsAndHasNoHittingTimeIfPacketsAreLost(t *testing.T) {
	_, sound := studied(t, queues.Options{Loads: []float64{0.5}})
	assert.Contains(t, sound.words(t), "hitting time (exact)")
	s, _ := studied(t, queues.Options{Loads: []float64{0.5}, Loss: 0.05})
	lossy := drawing(func(path string) error { return Queues(Target{Path: path}, s.graph, s.exact, s.rates, "loss 0.05") })
	assert.Subset(t, lossy.words(t), []string{"Mean delay of those delivered", "loss 0.05"})
	assert.NotContains(t, lossy.words(t), "hitting time (exact)")
}

func TestQueuesDrawsAStudyThatMeasuredNothing(t *testing.T) {
	s, d := studied(t, queues.Options{Loads: []float64{0.5}})
	none := queues.Interval{Mean: math.NaN(), Low: math.NaN(), High: math.NaN()}
	s.rates[0] = queues.Rate{Plan: s.rates[0].Plan, Measures: queues.Measures[queues.Interval]{Throughput: none, Queued: none, Delay: none}}
	assert.Contains(t, d.words(t), "Throughput (unfinished)")
	assert.ErrorContains(t, d(filepath.Join(t.TempDir(), "a.gif")), "no frames")
}

func TestAGraphWithNoPlacementFillsByNumber(t *testing.T) {
	s, _ := studied(t, queues.Options{Loads: []float64{1.5}, Frames: true})
	assert.Contains(t, grid(s.filling(s.rates[0])(5)).words(t), "nodes, in their order")
}

func TestTailOf(t *testing.T) {
	assert.Equal(t, plotter.XYs{{X: 1, Y: 1}, {X: 2, Y: 0.4}}, tailOf([]queues.Bin{{Value: 1, Count: 60}, {Value: 2, Count: 35}, {Value: 9, Count: 5}}))
}

func TestAnAnimationHasAFrameForEach(t *testing.T) {
	testkit.Slow(t)
	s, d := studied(t, queues.Options{Loads: []float64{0.5, 1.5}, Frames: true})
	s.rates[1].Frames = slices.Delete(s.rates[1].Frames, 1, 31)
	film, err := gif.DecodeAll(bytes.NewReader(d.bytes(t, ".GIF")))
	require.NoError(t, err)
	require.Len(t, film.Image, 3)
	longest := newColourScale(span{0, 1}).colours[shades-1]
	left := film.Image[0].Rect
	left.Max.X, left.Max.Y = left.Max.X/2, left.Max.Y*7/10 // the map, above its colour bar
	assert.True(t, extent(film.Image[0], left, longest).Empty())
	assert.False(t, extent(film.Image[2], left, longest).Empty())
}
