package kernels

import (
	"encoding/binary"
	"math/bits"
)

// Sweep takes one packet from every non-empty queue. Queues and tallies are
// two's complement bytes, 64 of them for each word of the bitmaps. For each i:
//
//	queues[i] > 0:  queues[i]--, tallies[i]++, bit i of plus is set
//	queues[i] < 0:  queues[i]++, tallies[i]--, bit i of minus is set
//
// All other bits are cleared. The caller empties the tallies before they wrap.
func (s Set) Sweep(queues, tallies []byte, plus, minus []uint64) {
	if len(queues) != 64*len(plus) || len(tallies) != len(queues) || len(minus) != len(plus) {
		panic("kernels: Sweep needs 64 queues and tallies for each word of both bitmaps")
	}
	s.routines().sweep(queues, tallies, plus, minus)
}

func sweepGo(queues, tallies []byte, plus, minus []uint64) {
	for w := range plus {
		plus[w], minus[w] = sweepWord((*[64]byte)(queues[64*w:]), (*[64]byte)(tallies[64*w:]))
	}
}

const (
	signBits = 0x8080808080808080
	lowBits  = 0x7f7f7f7f7f7f7f7f
)

// sweepWord sweeps 64 queues, eight at a time in a uint64. It has no branch on
// a single queue, which at any useful occupancy would be mispredicted.
func sweepWord(queues, tallies *[64]byte) (plus, minus uint64) {
	const gather = 0x0102040810204080 // moves bit 0 of byte k to bit 56+k
	word := func(k int) uint64 { return binary.LittleEndian.Uint64(queues[8*k:]) }
	switch union := word(0) | word(1) | word(2) | word(3) | word(4) | word(5) | word(6) | word(7); {
	case union == 0:
		return 0, 0
	case union&signBits == 0: // as always in the paper's process, and half the work
		for i := 56; i >= 0; i -= 8 {
			q, t := binary.LittleEndian.Uint64(queues[i:]), binary.LittleEndian.Uint64(tallies[i:])
			positive := (q + lowBits) & signBits >> 7
			binary.LittleEndian.PutUint64(queues[i:], q-positive)
			binary.LittleEndian.PutUint64(tallies[i:], (t&lowBits+positive)^t&signBits)
			plus = plus<<8 | positive*gather>>56
		}
		return plus, 0
	}
	for i := 0; i <= 56; i += 8 {
		q := binary.LittleEndian.Uint64(queues[i:])
		negative := q & signBits >> 7
		positive := (q&lowBits + lowBits) &^ q & signBits >> 7
		t := binary.LittleEndian.Uint64(tallies[i:])
		binary.LittleEndian.PutUint64(queues[i:], addBytes(q-positive, negative))
		binary.LittleEndian.PutUint64(tallies[i:], addBytes(t, positive|negative*0xff))
		plus |= positive * gather >> 56 << i
		minus |= negative * gather >> 56 << i
	}
	return plus, minus
}

// addBytes adds eight pairs of bytes with no carry from one to the next.
func addBytes(a, b uint64) uint64 { return (a&lowBits + b&lowBits) ^ (a^b)&signBits }

// List appends first+i to nodes for each set bit i of the bitmap, in order.
// It needs spare capacity in nodes for every bit of the bitmap.
func (s Set) List(nodes []uint32, bitmap []uint64, first uint32) []uint32 {
	room := nodes[len(nodes) : len(nodes)+64*len(bitmap)]
	return nodes[:len(nodes)+s.routines().list(room, bitmap, first)]
}

func listGo(room []uint32, bitmap []uint64, first uint32) (count int) {
	for _, word := range bitmap {
		for ; word != 0; word &= word - 1 {
			room[count] = first + uint32(bits.TrailingZeros64(word))
			count++
		}
		first += 64
	}
	return count
}
