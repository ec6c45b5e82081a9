package picture

import (
	"path/filepath"
	"regexp"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/drw/drw/graph"
	"github.com/drw/drw/internal/layout"
)

func TestSmallTreeHasOneLineForEachEdge(t *testing.T) {
	g := generate(t, "grid", 25)
	edges := branches(g)
	segment := regexp.MustCompile(`M[\d.]+,[\d.]+L`)
	lines := func(edges []graph.Edge) int { return len(segment.FindAll(tree(g, edges).bytes(t, ".svg"), -1)) }
	assert.Equal(t, 24, lines(edges)-lines(nil))
	assert.Equal(t, []string{"Spanning tree on 25 nodes"}, tree(g, edges).words(t))
	assert.Equal(t, []string{"Spanning forest on 25 nodes"}, tree(g, edges[1:]).words(t))
}

func TestLargeTreeIsColouredByDepth(t *testing.T) {
	g := generate(t, "grid", 110*110)
	img, colours := tree(g, branches(g)).image(t), newColourScale(span{}).colours
	aboveBar := img.Bounds()
	aboveBar.Max.Y = aboveBar.Dy() * 87 / 100
	near, far := extent(img, aboveBar, colours[1]), extent(img, aboveBar, colours[shades-2])
	require.False(t, near.Empty() || far.Empty())
	assert.Greater(t, far.Min.X-near.Max.X, aboveBar.Dx()*2/3)
	assert.Greater(t, near.Min.Y-far.Max.Y, aboveBar.Dy()*2/3)
}

func TestClustersAreDrawn(t *testing.T) {
	for _, side := range []int{6, 110} {
		g := generate(t, "grid", side*side)
		halves := make([]int32, side*side)
		for u := range halves {
			halves[u] = int32(2 * (u % side) / side)
		}
		d := drawing(func(path string) error { return Tree(Target{Path: path}, g, branches(g), halves) })
		assert.Contains(t, d.words(t), "2 clusters in colours, and in black the edges between them")
		img := d.image(t)
		left, right := extent(img, img.Bounds(), hues[0]), extent(img, img.Bounds(), hues[1])
		assert.True(t, !left.Empty() && !right.Empty() && left.Max.X <= right.Min.X, "%v %v", left, right)
	}
}

func TestDepthsOfAForest(t *testing.T) {
	forest, err := graph.FromEdges(6, []graph.Edge{{U: 0, V: 3, W: 1}, {U: 3, V: 1, W: 1}, {U: 0, V: 5, W: 1}, {U: 4, V: 2, W: 1}})
	require.NoError(t, err)
	assert.Equal(t, []float64{0, 2, 0, 1, 1, 1}, depths(forest))
}

func TestTreeRefuses(t *testing.T) {
	path := filepath.Join(t.TempDir(), "a.svg")
	assert.ErrorContains(t, Tree(Target{Path: path}, generate(t, "path", layout.MaxNodes+1), nil, nil), "no positions, and is laid out only up to 20000 nodes")
	assert.ErrorContains(t, Tree(Target{Path: path}, generate(t, "grid", 4), []graph.Edge{{U: 0, V: 77}}, nil), "77")
	assert.NoFileExists(t, path)
}
