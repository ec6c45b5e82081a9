package spanning

import (
	"context"
	"math/bits"
	"math/rand/v2"
	"slices"

	"github.com/drw/drw/graph"
	"github.com/drw/drw/kernels"
)

// The uses of a seed, each of which has streams of its own.
const (
	forSamples = iota
	forShifts
	forSolves
)

// derive returns a seed that depends on another and on a number.
func derive(seed, number uint64) uint64 {
	stream := kernels.NewPCG(seed, number)
	return stream.Uint64()
}

// newStream returns the stream with the given number among those for one use of a seed.
func newStream(seed, use, number uint64) *rand.PCG {
	seed = derive(seed, use)
	return rand.NewPCG(derive(seed, 2*number), derive(seed, 2*number+1))
}

// A cdf is a cumulative distribution function: it rises to exactly 1.
type cdf []float64

// newCDF turns weights, in place, into the cdf that picks each index in
// proportion to its weight.
func newCDF(weights []float64) cdf {
	total := 0.0
	for i, w := range weights {
		total += w
		weights[i] = total
	}
	for i := range weights {
		weights[i] /= total
	}
	return weights
}

func (l cdf) pick(random *rand.PCG) int {
	i, _ := slices.BinarySearch(l, float64(random.Uint64()>>11+1)/(1<<53))
	return i
}

// A walker draws one tree.
type walker struct {
	random *rand.PCG
	tree   []graph.Edge // without weights until it is whole
	tally  *tally

	steps, jumps int64 // not yet in the tally
	longestCover int64 // the moves that covered the slowest component
}

// step returns a random neighbour of u.
func (w *walker) step(t *walkGraph, u int32) int32 {
	w.steps++
	neighbors := t.graph.Neighbors(int(u))
	if t.cdfs != nil {
		return neighbors[t.cdfs[u].pick(w.random)]
	}
	i, _ := bits.Mul64(w.random.Uint64(), uint64(len(neighbors)))
	return neighbors[i]
}

func (w *walker) keep(u, v int32) {
	w.tree = append(w.tree, graph.Edge{U: int(min(u, v)), V: int(max(u, v))})
}

// restEvery is a millisecond or so of steps. It changes no tree.
const restEvery = 1 << 16

// due reports whether the walk has gone long enough without a rest.
func (w *walker) due() bool { return w.steps+w.jumps >= restEvery }

// rest reports the walk's progress, and whether ctx has ended.
func (w *walker) rest(ctx context.Context) error {
	w.count()
	w.tally.report()
	return ctx.Err()
}

// count enters the moves so far in the tally.
func (w *walker) count() {
	w.tally.add(Stats{WalkSteps: w.steps, Jumps: w.jumps})
	w.steps, w.jumps = 0, 0
}
