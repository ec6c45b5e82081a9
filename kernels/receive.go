package kernels

import "math/bits"

// Planes holds the queues of a block of nodes: plane k has bit k of each count.
type Planes [4]Block

// Crowded is the least count in [Planes] that four more packets would overflow.
const Crowded = 12

// A Tap is a bitmap of packets on their way, read from any bit on: bit i of the
// tap is bit Shift+i of Words. Shift is below 64.
type Tap struct {
	Words []uint64
	Shift uint64
}

// A window is the part of a tap that one block reads.
type window struct {
	words *[len(Block{}) + 1]uint64
	shift int
	below uint64 // the bits of a word below the shift
}

func (t *Tap) window(block int) window {
	return window{(*[len(Block{}) + 1]uint64)(t.Words[8*block:]), int(t.Shift), 1<<(t.Shift&63) - 1}
}

// word returns bits 64w to 64w+63 of the window.
func (x window) word(w int) uint64 {
	return bits.RotateLeft64(x.words[w]^(x.words[w]^x.words[w+1])&x.below, -x.shift)
}

// Receive adds bit i of each tap to the count of node i. There are two taps or
// four, each with a word more than the nodes need, and no count is [Crowded].
func (s Set) Receive(queues []Planes, taps []Tap) {
	for i := range taps {
		_ = taps[i].Words[8*len(queues)]
	}
	switch len(taps) {
	case 2:
		s.routines().receive2(queues, taps)
	case 4:
		s.routines().receive4(queues, taps)
	default:
		panic("kernels: Receive needs two taps or four")
	}
}

func receiveGo(queues []Planes, taps []Tap) {
	for ; len(taps) > 0; taps = taps[2:] {
		receivePair(queues, taps[0], taps[1])
	}
}

func receivePair(queues []Planes, x, y Tap) {
	for i := range queues {
		queues[i].add(x.window(i), y.window(i))
	}
}

// add adds a bit of each window to each count.
func (q *Planes) add(x, y window) {
	_, _, _ = q[0], x.words[0], y.words[0] // checks for nil outside the loop
	for w := range q[0] {
		var carry uint64
		q[0][w], carry = fullAdd(q[0][w], x.word(w), y.word(w))
		q[1][w], carry = q[1][w]^carry, q[1][w]&carry
		q[2][w], carry = q[2][w]^carry, q[2][w]&carry
		q[3][w] ^= carry
	}
}

// fullAdd adds three bits in each of 64 places.
func fullAdd(a, b, c uint64) (sum, carry uint64) { return a ^ b ^ c, a&b | (a^b)&c }

// CarrySave adds three bitmaps, place by place. It leaves the low bit of each
// total in sums and the high bit in carries. Their length is whole blocks.
func (s Set) CarrySave(sums, addends, carries []uint64) {
	if len(sums)%8 != 0 || len(addends) != len(sums) || len(carries) != len(sums) {
		panic("kernels: CarrySave needs three bitmaps of the same whole blocks")
	}
	s.routines().carrySave(sums, addends, carries)
}

func carrySaveGo(sums, addends, carries []uint64) {
	for w := range sums {
		sums[w], carries[w] = fullAdd(sums[w], addends[w], carries[w])
	}
}
