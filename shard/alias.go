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

// build completes a table whose Own fields are set, so that it picks column i's
// own node with probability weights[i]/total.
//
// Thresholds have 32 bits and are never 0. So every arc can be taken, and an
// arc's probability is off by at most 2⁻³².
func (b *aliasBuilder) build(table []kernels.Alias, weights []float64, total float64) {
	b.mass, b.light, b.heavy = b.mass[:0], b.light[:0], b.heavy[:0]
	for i, w := range weights {
		b.mass = append(b.mass, float64(w/total*float64(len(weights))))
		b.file(int32(i))
		table[i].Other = table[i].Own // stands if the column is left over, and so full
	}
	for len(b.light) > 0 && len(b.heavy) > 0 {
		light, heavy := pop(&b.light), pop(&b.heavy)
		table[light].Threshold = uint32(min(max(math.Round(b.mass[light]*(1<<32)), 1), math.MaxUint32))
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
