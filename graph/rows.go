package graph

import (
	"errors"
	"fmt"
	"math"
	"math/bits"

	"github.com/drw/drw/internal/parallel"
)

// checkRows verifies that rows are in order, in range and symmetric.
//
// Looking up each arc's mirror image would be a cache miss. Instead a hash of each
// edge is added at one end and subtracted at the other. Rows that do not mirror
// each other leave a sum of zero with a chance of about 2⁻⁶⁴.
func checkRows(offsets []int, targets []int32, weights []float64) error {
	type verdict struct {
		balance uint64
		err     error
	}
	n := len(offsets) - 1
	balance := uint64(0)
	for _, block := range parallel.Map(parallel.Over(n, 0).Costing(len(targets)), func(from, to int) (v verdict) {
		v.balance, v.err = checkSomeRows(offsets, targets, weights, from, to)
		return v
	}) {
		if block.err != nil {
			return block.err
		}
		balance += block.balance
	}
	if balance != 0 {
		return errors.New("some edge is missing from one of its two rows, or has another weight there")
	}
	return nil
}

func checkSomeRows(offsets []int, targets []int32, weights []float64, from, to int) (balance uint64, err error) {
	n := len(offsets) - 1
	for u := from; u < to; u++ {
		previous := -1
		for i, target := range targets[offsets[u]:offsets[u+1]] {
			v, w := int(target), 1.0
			if v <= previous || v >= n || v == u {
				return 0, fmt.Errorf("row %d: neighbour %d is out of order, out of range or the node itself", u, v)
			}
			if weights != nil {
				if w = weights[offsets[u]+i]; !validWeight(w) {
					return 0, badWeight(u, v, w)
				}
			}
			sign := uint64((v-u)>>63 | 1)
			balance += sign * hashEdge(min(u, v), max(u, v), w)
			previous = v
		}
	}
	return balance, nil
}

func hashEdge(u, v int, w float64) uint64 {
	stir := func(x uint64) uint64 {
		high, low := bits.Mul64(x, 0x9e3779b97f4a7c15)
		return high ^ low
	}
	return stir(stir(stir(uint64(u)<<32|uint64(v)) ^ math.Float64bits(w)))
}
