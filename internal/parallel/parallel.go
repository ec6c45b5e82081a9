// Package parallel shares a pass over many items among the cores.
//
// The items are cut into blocks by their number alone, and what the blocks return is
// combined in their order. So a result has the same bits for any number of workers.
package parallel

import (
	"cmp"
	"math"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"

	"gonum.org/v1/gonum/floats"

	"github.com/drw/drw/internal/vec"
)

// A Pass is a way to visit some items, numbered from 0.
type Pass struct {
	Items   int
	Grain   int // the items of a block
	Workers int // the most to use, or 0 for all the cores

	least int // the items that are worth waking a second core for
}

// grain is so many items that a few vectors of them stay in a core's own cache.
const grain = 1 << 14

// Over returns the pass for items that each take a few nanoseconds.
func Over(items, workers int) Pass { return Pass{items, grain, workers, 4 * grain} }

// Costing returns the pass for items that together take as long as so many such items.
func (p Pass) Costing(items int) Pass {
	p.Grain = max(min(int(4*grain*float64(p.Items)/float64(max(items, 1))), grain), 1)
	p.least = 4 * p.Grain
	return p
}

// ByWorker returns the pass that gives each worker one block, for work in which a block costs much however small it is.
// These blocks do depend on the workers, so nothing may be summed across them.
func (p Pass) ByWorker() Pass {
	p.Grain = max((p.Items+p.workers()-1)/p.workers(), 1)
	return p
}

func (p Pass) workers() int {
	if p.Items < p.least {
		return 1
	}
	return min(cmp.Or(p.Workers, math.MaxInt), runtime.GOMAXPROCS(0))
}

// Blocks returns how many there are. Block i begins at item i·Grain.
func (p Pass) Blocks() int { return max((p.Items+p.Grain-1)/p.Grain, 1) }

// Each calls visit for every block, perhaps at the same time.
func (p Pass) Each(visit func(from, to int)) {
	if p.Items <= p.Grain {
		visit(0, p.Items)
		return
	}
	p.EachWorker(func() func(from, to int) { return visit })
}

// EachWorker is [Pass.Each] for a visitor with scratch space. Each worker makes one.
func (p Pass) EachWorker(newVisitor func() func(from, to int)) {
	blocks := p.Blocks()
	var taken atomic.Int64
	work := func() {
		visit := newVisitor()
		for i := int(taken.Add(1)) - 1; i < blocks; i = int(taken.Add(1)) - 1 {
			visit(i*p.Grain, min((i+1)*p.Grain, p.Items))
		}
	}
	var group sync.WaitGroup
	for range min(p.workers(), blocks) - 1 {
		group.Go(work)
	}
	work()
	group.Wait()
}

// Map returns what f makes of each block.
func Map[T any](p Pass, f func(from, to int) T) []T {
	results := make([]T, p.Blocks())
	p.Each(func(from, to int) { results[from/p.Grain] = f(from, to) })
	return results
}

// Sum adds up what f makes of each block.
func (p Pass) Sum(f func(from, to int) float64) float64 {
	if p.Items <= p.Grain {
		return f(0, p.Items)
	}
	return vec.Sum(Map(p, f))
}

// Max returns the greatest of what f makes of each block, or NaN if any is.
func (p Pass) Max(f func(from, to int) float64) float64 {
	if p.Items <= p.Grain {
		return f(0, p.Items)
	}
	return slices.Max(Map(p, f))
}

// Total returns Σx.
func (p Pass) Total(x []float64) float64 {
	return p.Sum(func(from, to int) float64 { return vec.Sum(x[from:to]) })
}

// Mean returns that of x.
func (p Pass) Mean(x []float64) float64 { return p.Total(x) / float64(len(x)) }

// Dot returns Σ x·y.
func (p Pass) Dot(x, y []float64) float64 {
	return p.Sum(func(from, to int) float64 { return floats.Dot(x[from:to], y[from:to]) })
}

// Norm returns the 2-norm of x, at any scale.
func (p Pass) Norm(x []float64) float64 {
	if p.Items <= p.Grain {
		return vec.Norm(x)
	}
	return vec.Norm(Map(p, func(from, to int) float64 { return vec.Norm(x[from:to]) }))
}

// AddConst adds c to every entry of x.
func (p Pass) AddConst(c float64, x []float64) {
	p.Each(func(from, to int) { floats.AddConst(c, x[from:to]) })
}

// Span returns the greatest entry of x less the least.
func (p Pass) Span(x []float64) float64 {
	highest := p.Max(func(from, to int) float64 { return floats.Max(x[from:to]) })
	return highest + p.Max(func(from, to int) float64 { return -floats.Min(x[from:to]) })
}
