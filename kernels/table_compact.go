package kernels

import (
	"math"
	"math/bits"
	"sync"

	"github.com/drw/drw/internal/huge"
)

// A hop on weighted rows picks a column of the node's alias table, as a hop on equal
// weights picks an arc, and then tosses a coin between the column's two arcs.
//
// Drawing a table reads every row, so it reads them in a compact form. A column is 16
// bits: the lowest say which arc is its other one, and the rest are the top of its
// threshold. The coin has as many bits. When the two are equal, the coin gets more bits
// and meets the whole threshold, so each arc has exactly the chance of its [Alias]. At
// degree 50 that is one toss in a thousand.
type compactRows struct {
	once    sync.Once
	arcs    hops     // the columns' own
	columns []uint16 // for each arc
}

// arcMasks holds, by degree, the bits of a column that number an arc.
var arcMasks = func() (t [MaxTableDegree + 1]uint16) {
	for degree := 1; degree < len(t); degree++ {
		t[degree] = 1<<bits.Len(uint(degree-1)) - 1
	}
	return t
}()

// compacted returns the compact form of weighted rows. All their tables share it.
func (r *Rows) compacted() *compactRows {
	c := &r.compact
	c.once.Do(func() {
		c.columns = withSlack[uint16](len(r.Aliases))
		if r.aliasesAreNear() {
			c.arcs.steps = withSlack[int16](len(r.Aliases))
		} else {
			c.arcs.targets = withSlack[uint32](len(r.Aliases))
		}
		numbers := make([]uint16, len(r.Offsets)-1) // of each neighbour, in the row at hand
		for u := range uint32(len(numbers)) {
			c.fill(u, r.Offsets[u], r.Aliases[r.Offsets[u]:r.Offsets[u+1]], numbers)
		}
	})
	return c
}

func withSlack[T int16 | uint16 | uint32](n int) []T { return huge.Make[T](n + Slack)[:n] }

// aliasesAreNear reports whether every arc could be a step.
func (r *Rows) aliasesAreNear() bool {
	for u := range len(r.Offsets) - 1 {
		for _, a := range r.Aliases[r.Offsets[u]:r.Offsets[u+1]] {
			if step := int(a.Own) - u; step < math.MinInt16 || step > math.MaxInt16 {
				return false
			}
		}
	}
	return true
}

// fill compacts the row of node u, which starts at the given arc.
func (c *compactRows) fill(u, first uint32, row []Alias, numbers []uint16) {
	for i, a := range row {
		numbers[a.Own] = uint16(i)
		if c.arcs.steps != nil {
			c.arcs.steps[first+uint32(i)] = int16(a.Own - u)
		} else {
			c.arcs.targets[first+uint32(i)] = a.Own
		}
	}
	for i, a := range row {
		other := numbers[a.Other]
		if int(other) >= len(row) || row[other].Own != a.Other {
			panic("kernels: an alias leads out of its row")
		}
		c.columns[first+uint32(i)] = uint16(a.Threshold>>16)&^arcMasks[len(row)] | other
	}
}
