package graph

import (
	"errors"
	"fmt"
	"math"
	"math/bits"
)

// checkRows verifies that rows are in order, in range and symmetric.
//
// Looking up each arc's mirror image would be a cache miss. Instead a hash of each
// edge is added at one end and subtracted at the other. Rows that do not mirror
// each other leave a sum of zero with a chance of about 2⁻⁶⁴.
func checkRows(offsets []int, targets []int32, weights []float64) error {
	n := len(offsets) - 1
	balance := uint64(0)
	for u := range n {
		previous := -1
		for arc := offsets[u]; arc < offsets[u+1]; arc++ {
			v := int(targets[arc])
			w := 1.0
			if weights != nil {
				w = weights[arc]
			}
			switch {
			case v <= previous || v >= n || v == u:
				return fmt.Errorf("row %d: neighbour %d is out of order, out of range or the node itself", u, v)
			case !validWeight(w):
				return badWeight(u, v, w)
			case u < v:
				balance += hashEdge(u, v, w)
			default:
				balance -= hashEdge(v, u, w)
			}
			previous = v
		}
	}
	if balance != 0 {
		return errors.New("some edge is missing from one of its two rows, or has another weight there")
	}
	return nil
}

func hashEdge(u, v int, w float64) uint64 {
	stir := func(x uint64) uint64 {
		high, low := bits.Mul64(x, 0x9e3779b97f4a7c15)
		return high ^ low
	}
	return stir(stir(stir(uint64(u)<<32|uint64(v)) ^ math.Float64bits(w)))
}
