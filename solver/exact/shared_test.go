package exact_test

import (
	"math"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/drw/drw/graph"
	"github.com/drw/drw/solver/exact"
)

func factor(t *testing.T, g *graph.Graph, uses int) *exact.Factor {
	f, err := newSolver(t, g).Factor(t.Context(), uses)
	require.NoError(t, err)
	return f
}

func TestFactorIsRightOrSaysSo(t *testing.T) {
	const n = 24
	for _, decades := range []float64{0, 5, 15, 40, 140} {
		declined := 0
		for seed := range uint64(6) {
			g := randomGraph(t, seed, n, 6*int(seed), decades) // the first is a tree
			s, f := newSolver(t, g), factor(t, g, 1)
			for i := range n * n {
				if got, ok := f.Resistance(i/n, i%n); !ok {
					declined++
				} else {
					want := resistance(t, s, i/n, i%n)
					require.True(t, math.Abs(got-want) <= 1e-7*want, "%g decades, seed %d: %g, not %g", decades, seed, got, want)
				}
			}
		}
		assert.True(t, decades > 5 || declined == 0, "%d declined over %g decades", declined, decades)
	}
}

func TestSharedFactorKeepsFostersTheorem(t *testing.T) {
	g := generate(t, "rgg", 400, 2).Graph
	f := factor(t, g, g.Edges())
	var group sync.WaitGroup
	for range 3 {
		group.Go(func() {
			sum := 0.0
			for e := range g.All() {
				r, _ := f.Resistance(e.U, e.V)
				sum += e.W * r
			}
			assert.InEpsilon(t, g.Nodes()-1, sum, 1e-12)
		})
	}
	group.Wait()
}

func TestFactorGivesPotentials(t *testing.T) {
	g, b := randomGraph(t, 1, 50, 40, 3), randomCurrents(50)
	x, ok := factor(t, g, 1).Potentials(b)
	assert.True(t, ok && relativeError(centred(denseSolve(t, g, b)), centred(x)) < 1e-9)
	_, ok = factor(t, randomGraph(t, 1, 50, 40, 12), 1).Potentials(b)
	assert.False(t, ok)
}

func TestFactorIsMadeOnlyWhereItPays(t *testing.T) {
	expander := generate(t, "regular", 1500, 0).Graph
	assert.Nil(t, factor(t, expander, 10))
	assert.NotNil(t, factor(t, expander, 10_000))
	assert.Nil(t, factor(t, generate(t, "path", 100_000, 0).Graph, 1))
	assert.Nil(t, factor(t, generate(t, "complete", 10, 0).Graph, 45))
}
