package kernels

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

// word returns bits 64w to 64w+63 of the tap.
func (t *Tap) word(w int) uint64 { return t.Words[w]>>(t.Shift&63) | t.Words[w+1]<<1<<(^t.Shift&63) }

// Receive adds bit i of each tap to the count of node i. There are two taps or
// four, each with a word more than the nodes need, and no count is [Crowded].
func (s Set) Receive(queues []Planes, taps []Tap) {
	for i := range taps {
		_ = taps[i].Words[8*len(queues)]
	}
	switch {
	case len(taps) != 2 && len(taps) != 4:
		panic("kernels: Receive needs two taps or four")
	case s.kind > Go:
		s.receiveVector(queues, taps)
	default:
		for ; len(taps) > 0; taps = taps[2:] {
			receivePair(queues, taps[0], taps[1])
		}
	}
}

func receivePair(queues []Planes, x, y Tap) {
	for i := range queues {
		q := &queues[i]
		for w := range q[0] {
			var carry uint64
			q[0][w], carry = fullAdd(q[0][w], x.word(8*i+w), y.word(8*i+w))
			q[1][w], carry = q[1][w]^carry, q[1][w]&carry
			q[2][w], carry = q[2][w]^carry, q[2][w]&carry
			q[3][w] ^= carry
		}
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
	if s.kind > Go {
		s.carrySaveVector(sums, addends, carries)
		return
	}
	for w := range sums {
		sums[w], carries[w] = fullAdd(sums[w], addends[w], carries[w])
	}
}
