package shard

import (
	"math"

	"github.com/drw/drw/kernels"
)

// An aliasBuilder makes alias tables by Vose's method, reusing its scratch space.
type aliasBuilder struct {
	mass         []float64 // what each column has yet to place; a full column is 1
	light, heavy []int32
}

// faint is the mass under which 32 bits would round a column by more than a part in 30 million.
const faint = 1.0 / 256

// build completes the alias table of the arcs from first on, whose Own fields are
// set, so that it picks column i's own node with probability weights[i]/total.
//
// A threshold has 32 bits, and that of a faint arc 64, which is all that a draw has.
func (b *aliasBuilder) build(rows *kernels.Rows, first int, weights []float64, total float64) {
	table := rows.Aliases[first:]
	b.mass, b.light, b.heavy = b.mass[:0], b.light[:0], b.heavy[:0]
	for i, w := range weights {
		b.mass = append(b.mass, float64(w/total*float64(len(weights))))
		b.file(int32(i))
		table[i].Other = table[i].Own // stands if the column is left over, and so full
	}
	for len(b.light) > 0 && len(b.heavy) > 0 {
		light, heavy := pop(&b.light), pop(&b.heavy)
		table[light].Threshold = uint32(min(math.Round(b.mass[light]*(1<<32)), math.MaxUint32))
		if weights[light]/total*float64(len(weights)) < faint {
			if rows.Fine == nil {
				rows.Fine = make([]uint32, len(rows.Aliases)) // its pages take memory only once written
			}
			threshold := uint64(math.Round(b.mass[light] * (1 << 64)))
			table[light].Threshold, rows.Fine[first+int(light)] = uint32(threshold>>32), uint32(threshold)
		}
		table[light].Other = table[heavy].Own
		b.mass[heavy] = (b.mass[heavy] + b.mass[light]) - 1
		b.file(heavy)
	}
}

func (b *aliasBuilder) file(column int32) {
	if b.mass[column] < 1 {
		b.light = append(b.light, column)
	} else {
		b.heavy = append(b.heavy, column)
	}
}

func pop(stack *[]int32) int32 {
	last := len(*stack) - 1
	top := (*stack)[last]
	*stack = (*stack)[:last]
	return top
}
