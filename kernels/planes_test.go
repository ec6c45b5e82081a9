package kernels

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/drw/drw/internal/testkit"
)

func bit(bitmap []uint64, i int) int { return int(bitmap[i/64] >> (i % 64) & 1) }

func randomWords(random *rand.Rand, words []uint64) []uint64 {
	for w := range words {
		words[w] = random.Uint64()
	}
	return words
}

func planesOf(counts []int) []Planes {
	queues := make([]Planes, len(counts)/512)
	for i, count := range counts {
		for k := range queues[0] {
			queues[i/512][k][i/64%8] |= uint64(count>>k&1) << (i % 64)
		}
	}
	return queues
}

// portsOf gives node i the ports in the bits of set(i).
func portsOf(blocks int, set func(i int) int) (ports []*Ports) {
	for b := range blocks {
		var has [4]Block
		for i := range 512 {
			for k, mine := 0, set(512*b+i); k < 4; k++ {
				has[k][i/64] |= uint64(mine>>k&1) << (i % 64)
			}
		}
		ports = append(ports, NewPorts(has))
	}
	return ports
}

func bitmaps(t *testing.T, count, words int) (all [][]uint64) {
	for range count {
		all = append(all, guarded[uint64](t, words, 0))
	}
	return all
}

// The number is the thousandth of NumPy's SFC64 from the state 1, 2, 3 with its counter at 4.
func TestSFCMatchesTheReference(t *testing.T) {
	g, draws := SFC{A: Block{5: 1}, B: Block{5: 2}, C: Block{5: 3}, Counter: 4}, Block{}
	for range 1000 {
		g.next(&draws)
	}
	require.Equal(t, uint64(17788714317683762265), draws[5])
}

func TestReceive(t *testing.T) {
	eachKind(t, func(t *testing.T, s Set, random *rand.Rand) {
		for shift := range 64 {
			counts, taps := make([]int, 512*(shift%4)), make([]Tap, 2+shift/4%2*2)
			for i := range counts {
				counts[i] = random.IntN(Crowded)
			}
			queues := planesOf(counts)
			for k := range taps {
				taps[k] = Tap{randomWords(random, make([]uint64, len(counts)/64+1)), uint64(shift+21*k) % 64}
				for i := range counts {
					counts[i] += bit(taps[k].Words, int(taps[k].Shift)+i)
				}
			}
			s.Receive(queues, taps)
			require.Equal(t, planesOf(counts), queues)
		}
	})
}

func TestCarrySave(t *testing.T) {
	eachKind(t, func(t *testing.T, s Set, random *rand.Rand) {
		for _, words := range []int{0, 8, 40} {
			in, want := bitmaps(t, 3, words), make([]int, 64*words)
			for _, bitmap := range in {
				randomWords(random, bitmap)
				for i := range want {
					want[i] += bit(bitmap, i)
				}
			}
			s.CarrySave(in[0], in[1], in[2])
			for i := range want {
				require.Equal(t, want[i], bit(in[0], i)+2*bit(in[2], i))
			}
		}
	})
}

func TestSend(t *testing.T) {
	eachKind(t, func(t *testing.T, s Set, random *rand.Rand) {
		for _, width := range []int{2, 4} {
			for _, blocks := range []int{0, 1, 7, 64} {
				counts, sets := make([]int, 512*blocks), make([]int, 512*blocks)
				for i := range counts {
					limit := []int{Crowded + 1, 1, 16, 2}[i/512%4] // the second block of four is idle
					counts[i], sets[i] = random.IntN(limit), 1+random.IntN(1<<width-1)
				}
				queues, ports := planesOf(counts), portsOf(blocks, func(i int) int { return sets[i] })
				stream, out := NewSFC(NewPCG(1, 2)), bitmaps(t, 1+width, 8*blocks)
				wantStream, wantOut := stream, bitmaps(t, 1+width, 8*blocks)
				Set{Go}.Send(slices.Clone(queues), ports, &wantStream, wantOut[width], wantOut[:width])
				moves, crowded := s.Send(queues, ports, &stream, out[width], out[:width])
				require.Equal(t, wantOut, out)
				require.Equal(t, wantStream, stream)

				wantMoves, wantCrowded := 0, uint64(0)
				for i := range counts {
					sent, used := min(counts[i], 1), []int{}
					for port := range width {
						used = append(used, slices.Repeat([]int{sets[i] >> port & 1}, bit(out[port], i))...)
					}
					if bit(out[width], i) != sent || !slices.Equal(used, []int{1}[:sent]) {
						t.Fatalf("node %d holds %d and must send %d, through a port that it has", i, counts[i], sent)
					}
					counts[i], wantMoves = counts[i]-sent, wantMoves+sent
					if counts[i] >= Crowded {
						wantCrowded |= 1 << (i / 512)
					}
				}
				require.Equal(t, planesOf(counts), queues)
				require.Equal(t, wantMoves, moves)
				require.Equal(t, wantCrowded, crowded)
			}
		}
	})
}

// Neighbouring nodes must choose fairly and independently, whatever ports they have.
func TestSendPicksPortsFairly(t *testing.T) {
	const blocks = 16
	stream, out := NewSFC(NewPCG(3, 4)), bitmaps(t, 5, 8*blocks)
	for set := 3; set < 16; set++ {
		var ports []int
		for k := range 4 {
			ports = append(ports, slices.Repeat([]int{k}, set>>k&1)...)
		}
		if len(ports) == 1 {
			continue
		}
		queues := planesOf(slices.Repeat([]int{1}, 512*blocks))
		Set{}.Send(queues, portsOf(blocks, func(int) int { return set }), &stream, out[4], out[:2+2*min(set/4, 1)])
		choice := func(i int) int { return slices.IndexFunc(ports, func(k int) bool { return bit(out[k], i) == 1 }) }
		counts := make([]float64, len(ports)*len(ports))
		for i := 0; i < 512*blocks; i += 2 {
			counts[choice(i)*len(ports)+choice(i+1)]++
		}
		testkit.RequireFit(t, counts, slices.Repeat([]float64{1}, len(counts)))
	}
}
