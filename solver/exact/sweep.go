package exact

import (
	"math"

	"github.com/drw/drw/internal/parallel"
)

// sweepBlock is the nodes that one core sweeps. The blocks depend on the graph alone, and so does the result.
const sweepBlock = 1 << 15

// A sweeper smooths by Gauss and Seidel's method within each block of nodes, and by Jacobi's between the blocks.
// Half of a node's weight to other blocks is added to its degree, which makes that converge on any graph
// (the ℓ₁ smoother of Baker, Falgout, Kolev and Yang).
type sweeper struct {
	blocks   parallel.Pass
	offsets  []int
	inside   []arcsInside
	borders  [][]int32 // by block, the nodes that have arcs to others
	inverses []float64 // of the degrees, with that half added
	targets  []int32
	weights  []float64 // by arc, or only a 1
	mask     uint32    // turns an arc into the place of its weight
}

// arcsInside are those of a row that stay in its block. They lead to lower nodes up to mid, and then to higher ones.
type arcsInside struct{ from, mid, to uint32 }

func sameBlock(u int, v int32) bool { return u/sweepBlock == int(v)/sweepBlock }

func newSweeper(l *laplacian) *sweeper {
	n := l.nodes()
	s := &sweeper{
		blocks: parallel.Pass{Items: n, Grain: sweepBlock, Workers: l.pass.Workers}, offsets: l.offsets, targets: l.targets,
		inside: make([]arcsInside, n), inverses: make([]float64, n), weights: l.weights, mask: math.MaxUint32,
	}
	if l.weights == nil {
		s.weights, s.mask = []float64{1}, 0
	}
	s.borders = parallel.Map(s.blocks, func(first, end int) (border []int32) {
		for u := first; u < end; u++ {
			from, mid, to, outside := l.offsets[u], l.upper(u), l.offsets[u+1], 0.0
			for ; from < mid && !sameBlock(u, l.targets[from]); from++ {
				outside += l.weight(from)
			}
			for ; to > mid && !sameBlock(u, l.targets[to-1]); to-- {
				outside += l.weight(to - 1)
			}
			s.inside[u] = arcsInside{uint32(from), uint32(mid), uint32(to)}
			s.inverses[u] = min(1/(l.degrees[u]+outside/2), math.MaxFloat64)
			if outside > 0 {
				border = append(border, int32(u))
			}
		}
		return border
	})
	return s
}

// inflow returns Σ w·(z[v] − level) over some arcs.
func (s *sweeper) inflow(from, to uint32, level float64, z []float64) (total float64) {
	for arc := from; arc < to; arc++ {
		total += s.weights[arc&s.mask] * (z[s.targets[arc]] - level)
	}
	return total
}

// fromOutside is inflow over the arcs of a node that leave its block.
func (s *sweeper) fromOutside(u int32, level float64, z []float64) float64 {
	return s.inflow(uint32(s.offsets[u]), s.inside[u].from, level, z) + s.inflow(s.inside[u].to, uint32(s.offsets[u+1]), level, z)
}

// forward sets z to a sweep from zero, and left to r − Lz, which needs only the arcs that the sweep did not read.
func (s *sweeper) forward(z, left, r []float64) {
	s.blocks.Each(func(first, end int) {
		for u := first; u < end; u++ {
			z[u] = (r[u] + s.inflow(s.inside[u].from, s.inside[u].mid, 0, z)) * s.inverses[u]
		}
		for u := first; u < end; u++ {
			left[u] = s.inflow(s.inside[u].mid, s.inside[u].to, 0, z)
		}
	})
	s.blocks.Each(func(first, _ int) {
		for _, u := range s.borders[first/sweepBlock] {
			left[u] += s.fromOutside(u, -z[u]/2, z)
		}
	})
}

// back improves z by a sweep from the last node of each block to its first. It overwrites the scratch space.
func (s *sweeper) back(z, scratch, r []float64) {
	s.blocks.Each(func(first, end int) {
		copy(scratch[first:end], r[first:end])
		for _, u := range s.borders[first/sweepBlock] {
			scratch[u] += s.fromOutside(u, z[u], z)
		}
	})
	s.blocks.Each(func(first, end int) {
		for u := end - 1; u >= first; u-- {
			z[u] += (scratch[u] + s.inflow(s.inside[u].from, s.inside[u].to, z[u], z)) * s.inverses[u]
		}
	})
}
