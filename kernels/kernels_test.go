package kernels

import (
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// lengths straddle every vector width and the prefetch distance.
var lengths = []int{0, 1, 3, 4, 7, 8, 9, 15, 16, 17, 31, 32, 33, 63, 64, 65, 127, 128, 129, 255, 256, 257, 1000}

func eachKind(t *testing.T, test func(t *testing.T, s Set, random *rand.Rand)) {
	for _, kind := range Available() {
		t.Run(kind.String(), func(t *testing.T) { test(t, Set{kind}, rand.New(rand.NewPCG(1, 2))) })
	}
}

// guarded returns a slice with the given spare capacity, and fails the test at
// its end if anything was written on either side of that.
func guarded[T byte | uint32 | uint64](t *testing.T, length, spare int) []T {
	const margin, sentinel = 128, 0xa5
	whole := slices.Repeat([]T{sentinel}, length+spare+2*margin)
	t.Cleanup(func() {
		want := slices.Repeat([]T{sentinel}, margin)
		assert.Equal(t, want, whole[:margin], "written before the slice")
		assert.Equal(t, want, whole[len(whole)-margin:], "written after the slice")
	})
	return whole[margin : margin+length : margin+length+spare]
}

func TestSweep(t *testing.T) {
	eachKind(t, func(t *testing.T, s Set, random *rand.Rand) {
		for _, words := range []int{0, 1, 2, 67} {
			queues, tallies := guarded[byte](t, 64*words, 0), guarded[byte](t, 64*words, 0)
			plus, minus := guarded[uint64](t, words, 0), guarded[uint64](t, words, 0)
			wantQueues, wantTallies := make([]byte, 64*words), make([]byte, 64*words)
			wantPlus, wantMinus := make([]uint64, words), make([]uint64, words)
			for i := range queues {
				q, tally := int8(random.Uint32())>>random.IntN(8), int8(random.Uint32())
				q = []int8{q, max(q, 0), 0}[i/64%3] // words of either sign, of one, and empty
				queues[i], tallies[i] = byte(q), byte(tally)
				if q > 0 {
					q, tally, wantPlus[i/64] = q-1, tally+1, wantPlus[i/64]|1<<(i%64)
				} else if q < 0 {
					q, tally, wantMinus[i/64] = q+1, tally-1, wantMinus[i/64]|1<<(i%64)
				}
				wantQueues[i], wantTallies[i] = byte(q), byte(tally)
			}
			s.Sweep(queues, tallies, plus, minus)
			require.Equal(t, [][]byte{wantQueues, wantTallies}, [][]byte{queues, tallies})
			require.Equal(t, [][]uint64{wantPlus, wantMinus}, [][]uint64{plus, minus})
		}
	})
}

func TestList(t *testing.T) {
	eachKind(t, func(t *testing.T, s Set, random *rand.Rand) {
		for set := range 65 {
			bitmap, want := make([]uint64, 3), []uint32{7}
			for w := range bitmap {
				for _, bit := range slices.Sorted(slices.Values(random.Perm(64)[:set])) {
					bitmap[w] |= 1 << bit
					want = append(want, uint32(1<<29+64*w+bit))
				}
			}
			nodes := guarded[uint32](t, 1, 64*len(bitmap))
			nodes[0] = 7
			require.Equal(t, want, s.List(nodes, bitmap, 1<<29))
		}
	})
}

func TestFillDrawsTheScalarStream(t *testing.T) {
	eachKind(t, func(t *testing.T, s Set, _ *rand.Rand) {
		scalar, vector := NewPCG(3, 4), NewPCG(3, 4)
		for _, n := range lengths {
			want, draws := make([]uint64, n), guarded[uint64](t, n, Slack)
			for i := range want {
				want[i] = scalar.Uint64()
			}
			s.Fill(draws, &vector)
			require.Equal(t, want, draws)
			require.Equal(t, scalar, vector)
		}
	})
}

// randomRows returns rows whose nodes have 1 to maxDegree random neighbours.
func randomRows(random *rand.Rand, n, maxDegree int, weighted bool) *Rows {
	r := &Rows{Offsets: []uint32{0}}
	for u := range n {
		degree := 1 + random.IntN(maxDegree)
		r.Offsets = append(r.Offsets, r.Offsets[u]+uint32(degree))
		for range degree {
			v := random.Uint32N(uint32(n))
			if weighted {
				r.Aliases = append(r.Aliases, Alias{random.Uint32(), v, random.Uint32N(uint32(n))})
			} else {
				r.Targets = append(r.Targets, v)
			}
		}
	}
	return r
}

// pick is the definition of one hop.
func (r *Rows) pick(u uint32, draw uint64) uint32 {
	if r.Star && u != r.Hub {
		return r.Hub
	}
	if r.Offsets == nil {
		v, _ := bits.Mul64(draw, uint64(r.Peers))
		if v >= uint64(u) {
			v++
		}
		return uint32(v)
	}
	i, fraction := bits.Mul64(draw, uint64(r.Offsets[u+1]-r.Offsets[u]))
	switch arc := r.Offsets[u] + uint32(i); {
	case r.Steps != nil:
		return uint32(int(u) + int(r.Steps[arc]))
	case r.Aliases == nil:
		return r.Targets[arc]
	case fraction < uint64(r.Aliases[arc].Threshold)<<32,
		r.Fine != nil && fraction < uint64(r.Aliases[arc].Threshold)<<32+uint64(r.Fine[arc]):
		return r.Aliases[arc].Own
	default:
		return r.Aliases[arc].Other
	}
}

func TestHopPicks(t *testing.T) {
	eachKind(t, func(t *testing.T, s Set, random *rand.Rand) {
		stepped := &Rows{Offsets: randomRows(random, 100, 9, false).Offsets}
		for range stepped.Offsets[100] {
			stepped.Steps = append(stepped.Steps, int16(random.Uint32()))
		}
		for _, rows := range []*Rows{stepped, randomRows(random, 100, 9, false), randomRows(random, 100, 9, true), {Peers: 99}, {Peers: 1<<30 - 1}, {Peers: 99, Star: true}, {Peers: 99, Star: true, Hub: 42}} {
			for _, n := range lengths {
				nodes, draws, want := guarded[uint32](t, n, 0), guarded[uint64](t, n, 0), make([]uint32, n)
				for i := range nodes {
					nodes[i], draws[i] = random.Uint32N(100), []uint64{random.Uint64(), 0, 1<<64 - 1}[i%7/3]
					want[i] = rows.pick(nodes[i], draws[i])
					require.Equal(t, want[i], rows.Pick(nodes[i], draws[i]))
				}
				s.Hop(nodes, draws, rows)
				require.Equal(t, want, nodes)
			}
		}
	})
}

func TestTurnIsNextForEachNode(t *testing.T) {
	eachKind(t, func(t *testing.T, s Set, random *rand.Rand) {
		stepped := &Rows{Offsets: randomRows(random, 100, 9, false).Offsets}
		for range stepped.Offsets[100] {
			stepped.Steps = append(stepped.Steps, int16(random.Uint32()))
		}
		for _, rows := range []*Rows{stepped, randomRows(random, 100, 9, false), randomRows(random, 100, 9, true)} {
			together, singly := NewRotors(rows, 100), NewRotors(rows, 100)
			for _, n := range lengths {
				for _, sign := range []int8{1, -1, -1} {
					nodes, want := guarded[uint32](t, n, 0), make([]uint32, n)
					for i := range nodes {
						nodes[i] = random.Uint32N(100)
						want[i] = singly.Next(nodes[i], sign)
					}
					s.Turn(nodes, sign, guarded[uint64](t, n, 0), together)
					require.Equal(t, want, nodes)
				}
			}
		}
	})
}

func TestHopBreaksTiesWithTheFineBits(t *testing.T) {
	eachKind(t, func(t *testing.T, s Set, random *rand.Rand) {
		rows := randomRows(random, 100, 1, true) // with one arc, the coin is the draw
		fine := make([]uint32, 100)
		for arc := range fine {
			fine[arc] = random.Uint32()
		}
		for _, rows.Fine = range [][]uint32{nil, fine} {
			nodes, draws, want := make([]uint32, 300), make([]uint64, 300), make([]uint32, 300)
			for i := range nodes {
				u := uint32(i / 3)
				nodes[i], draws[i] = u, uint64(rows.Aliases[u].Threshold)<<32+uint64(fine[u])+uint64(i%3)-1
				want[i] = rows.pick(u, draws[i])
			}
			s.Hop(nodes, draws, rows)
			require.Equal(t, want, nodes)
		}
	})
}

func TestPeersAreEveryOtherNode(t *testing.T) {
	for u, want := range [][]uint32{{1, 2, 3, 4}, {0, 2, 3, 4}, {0, 1, 3, 4}, {0, 1, 2, 4}, {0, 1, 2, 3}} {
		nodes := slices.Repeat([]uint32{uint32(u)}, 4)
		Set{}.Hop(nodes, []uint64{0, 1 << 62, 2 << 62, 1<<64 - 1}, &Rows{Peers: 4})
		assert.Equal(t, want, nodes)
	}
}

func TestSplit(t *testing.T) {
	eachKind(t, func(t *testing.T, s Set, random *rand.Rand) {
		for _, n := range lengths {
			for _, pivot := range []uint32{0, 5, 25, 50} {
				nodes, wantBelow, wantRest := guarded[uint32](t, n, 0), []uint32{}, []uint32{}
				for i := range nodes {
					nodes[i] = random.Uint32N(50)
					if nodes[i] < pivot {
						wantBelow = append(wantBelow, nodes[i])
					} else {
						wantRest = append(wantRest, nodes[i])
					}
				}
				below, rest := s.Split(nodes, guarded[uint32](t, 0, n+Slack), pivot)
				require.Equal(t, [][]uint32{wantBelow, wantRest}, [][]uint32{below, rest})
			}
		}
	})
}

func TestDeliverStopsAtAWrap(t *testing.T) {
	queues := []byte{126, 0xff, 0x81}
	assert.Equal(t, 2, deliverGo(queues, []uint32{0, 1, 0, 1}, 1))
	assert.Equal(t, []byte{0x80, 0, 0x81}, queues)
	assert.Equal(t, 2, deliverGo(queues, []uint32{1, 2, 2, 1}, -1))
	assert.Equal(t, []byte{0x80, 0xff, 0x7f}, queues)
	assert.Equal(t, 2, deliverGo(queues, []uint32{1, 1}, 1))
}

func TestDeliverStopsAtAnyPlace(t *testing.T) {
	eachKind(t, func(t *testing.T, s Set, random *rand.Rand) {
		for _, sign := range []int8{1, -1} {
			for wrap := range 28 {
				queues, nodes := guarded[byte](t, 4, 0), make([]uint32, 27)
				copy(queues, []byte{0, 0xff, 3, byte(127*sign) + byte(sign>>1)})
				for i := range nodes {
					nodes[i] = random.Uint32N(3)
					if i == wrap {
						nodes[i] = 3
					}
				}
				want := slices.Clone(queues)
				deliverGo(want, nodes, sign)
				require.Equal(t, wrap, s.Deliver(queues, nodes, sign))
				require.Equal(t, want, queues)
			}
		}
	})
}

func TestLift(t *testing.T) {
	eachKind(t, func(t *testing.T, s Set, _ *rand.Rand) {
		queues, nodes := []byte{0, 1, 127, 0xff, 0x80, 2, 9}, append(guarded[uint32](t, 0, 9), 2, 0, 4, 1, 2, 3, 5, 3, 1)
		l := Lift{guarded[uint32](t, 0, 9), guarded[uint32](t, 0, 9), nodes, make([]int8, 9)}
		s.Lift(queues, nodes, &l)
		assert.Equal(t, Lift{[]uint32{2, 1, 5}, []uint32{4, 3}, []uint32{2, 4, 5}, []int8{126, -127, 1}}, l)
		assert.Equal(t, []byte{6: 9}, queues)
	})
}

func TestChoose(t *testing.T) {
	s, err := choose(Auto, []Kind{Go, AVX2})
	require.NoError(t, err)
	assert.Equal(t, AVX2, s.Kind())
	_, err = choose(AVX512, []Kind{Go, AVX2})
	assert.EqualError(t, err, "this CPU or build lacks the avx512 kernel; the fastest it has is avx2")

	var k Kind
	require.NoError(t, k.UnmarshalText([]byte("avx512")))
	assert.Equal(t, AVX512, k)
	assert.ErrorContains(t, k.UnmarshalText([]byte("neon")), "auto, go, avx2, avx512")
}
