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

// A lottery is a cumulative distribution: it rises to exactly 1.
type lottery []float64

// newLottery turns weights, in place, into the lottery that picks each index in
// proportion to its weight.
func newLottery(weights []float64) lottery {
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

func (l lottery) pick(random *rand.PCG) int {
	i, _ := slices.BinarySearch(l, float64(random.Uint64()>>11+1)/(1<<53))
	return i
}

// A walker draws one tree.
type walker struct {
	random *rand.PCG
	tree   []graph.Edge // without weights until it is whole
	ledger *ledger

	steps, jumps int64 // not yet in the ledger
}

// step returns a random neighbour of u.
func (w *walker) step(t *terrain, u int32) int32 {
	w.steps++
	neighbors := t.graph.Neighbors(int(u))
	if t.lotteries != nil {
		return neighbors[t.lotteries[u].pick(w.random)]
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

// rest enters the moves so far in the ledger, and reports whether ctx has ended.
func (w *walker) rest(ctx context.Context) error {
	w.ledger.add(Stats{WalkSteps: w.steps, Jumps: w.jumps})
	w.steps, w.jumps = 0, 0
	return ctx.Err()
}
