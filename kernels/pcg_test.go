package kernels

import (
	"math/bits"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/drw/drw/internal/testkit"
)

// The reference implementation's published check for setseq_64_rxs_m_xs_64,
// seeded with 42 and 54, begins with these numbers.
func TestPCGMatchesTheReference(t *testing.T) {
	p := PCG{Increment: 54<<1 | 1}
	p.Uint64()
	p.State += 42
	p.Uint64()
	assert.Equal(t, []uint64{0xe1cbc180b69606bb, 0x6573bce7abaee684, 0xc744f07442006076}, []uint64{p.Uint64(), p.Uint64(), p.Uint64()})
}

// The top bits choose neighbours, so test those: of one stream in succession,
// and of neighbouring streams and seeds side by side.
func TestStreamsAreIndependent(t *testing.T) {
	p, sameSeed, sameStream := NewPCG(1, 0), NewPCG(1, 1), NewPCG(2, 0)
	counts, uniform := make([]float64, 1<<12), make([]float64, 1<<12)
	for i := range uniform {
		uniform[i] = 1
	}
	previous := uint64(0)
	for range 1 << 19 {
		draw := p.Uint64() >> 61
		counts[draw<<9|previous<<6|sameSeed.Uint64()>>61<<3|sameStream.Uint64()>>61]++
		previous = draw
	}
	testkit.RequireFit(t, counts, uniform)
}

// Streams whose states and increments are related are correlated, too faintly for
// a quick test of their output to see.
func TestNeighbouringKeysGiveUnrelatedStreams(t *testing.T) {
	const keys = 1000
	for _, step := range [][2]uint64{{1, 0}, {0, 1}} {
		var states, increments float64
		for k := range uint64(keys) {
			a, b := NewPCG(k, k), NewPCG(k+step[0], k+step[1])
			states += float64(bits.OnesCount64(a.State ^ b.State))
			increments += float64(bits.OnesCount64(a.Increment ^ b.Increment))
		}
		assert.InDelta(t, 32, states/keys, 0.5, "differing bits")
		assert.InDelta(t, 31.5, increments/keys, 0.5, "differing bits, the lowest being fixed")
	}
}
