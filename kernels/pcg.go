package kernels

// A PCG is one stream of O'Neill's generator PCG RXS M XS 64. Its 64-bit state
// fits a vector lane, which the 128-bit state of math/rand/v2's PCG does not.
// The period is 2⁶⁴. Copying a PCG saves it.
type PCG struct {
	State     uint64
	Increment uint64 // odd; selects the stream
}

const (
	pcgMultiplier = 6364136223846793005
	pcgScrambler  = 12605985483714917081
)

// NewPCG returns the stream with the given number under the given seed. Both are
// hashed, because PCG streams with related states and increments are correlated.
func NewPCG(seed, stream uint64) PCG {
	key := mix(seed+golden) + 2*stream*golden
	return PCG{State: mix(key), Increment: mix(key+golden) | 1}
}

// mix is the SplitMix64 finaliser, a bijection in which every bit affects every other.
func mix(x uint64) uint64 {
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}

// Uint64 returns the next number of the stream.
func (p *PCG) Uint64() uint64 {
	s := p.State
	p.State = s*pcgMultiplier + p.Increment
	word := (s>>(s>>59+5) ^ s) * pcgScrambler
	return word>>43 ^ word
}

// Fill sets draws to the next len(draws) numbers of the stream. It needs
// [Slack] spare capacity in draws.
func (s Set) Fill(draws []uint64, p *PCG) {
	if len(draws) < 4 {
		p.State = fillGo(draws, *p)
	} else {
		p.State = s.routines().fill(draws, *p)
	}
}

func fillGo(draws []uint64, p PCG) (state uint64) {
	for i := range draws {
		draws[i] = p.Uint64()
	}
	return p.State
}
