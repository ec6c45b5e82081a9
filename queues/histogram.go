package queues

import (
	"iter"
	"math"
	"math/bits"
)

// A histogram counts whole numbers in memory that grows with the logarithm of the
// largest. A number under 2,048 is kept exactly. A larger one is rounded down to its
// first 11 bits, which changes it by less than a thousandth. Its buckets are a stored format.
type histogram []int64

const precision = 11 // bits

// bucketOf numbers the buckets: each doubling from 2,048 on has 1,024.
func bucketOf(value int64) int {
	dropped := max(bits.Len64(uint64(value))-precision, 0)
	return dropped<<(precision-1) + int(value>>dropped)
}

func leastIn(bucket int) int64 {
	dropped := max(bucket>>(precision-1)-1, 0)
	return int64(bucket-dropped<<(precision-1)) << dropped
}

// add counts a value, which must not be negative, so many times.
func (h *histogram) add(value, count int64) {
	bucket := bucketOf(value)
	if bucket >= len(*h) {
		*h = append(*h, make([]int64, bucket+1-len(*h))...)
	}
	(*h)[bucket] += count
}

// all yields the values that occur, in increasing order, with their counts.
func (h histogram) all() iter.Seq2[int64, int64] {
	return func(yield func(value, count int64) bool) {
		for bucket, count := range h {
			if count > 0 && !yield(leastIn(bucket), count) {
				return
			}
		}
	}
}

// merge adds the counts of another histogram.
func (h *histogram) merge(other histogram) {
	for value, count := range other.all() {
		h.add(value, count)
	}
}

// total returns the sum of the counts.
func (h histogram) total() (total int64) {
	for _, count := range h {
		total += count
	}
	return total
}

// quantile returns the least value that the given share of the values do not exceed,
// or NaN if there are none.
func (h histogram) quantile(share float64) float64 {
	wanted := share * float64(h.total())
	seen := int64(0)
	for value, count := range h.all() {
		seen += count
		if float64(seen) >= wanted {
			return float64(value)
		}
	}
	return math.NaN()
}
