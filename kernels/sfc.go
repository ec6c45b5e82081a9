package kernels

import "math/bits"

// A Block has one bit for each of 512 nodes. Every kind of kernel draws for a
// whole block at a time, so the width of its vectors changes no draw.
type Block [8]uint64

// An SFC is eight streams of Doty-Humphrey's generator SFC64, which advance
// together and give a [Block] of random bits. It needs no multiplication, and so
// takes under half the instructions of a [PCG] in AVX2. The period of each stream
// is at least 2⁶⁴. Copying an SFC saves it.
type SFC struct {
	A, B, C Block
	Counter uint64
}

// NewSFC returns a generator whose state is drawn from a PCG.
func NewSFC(seeds PCG) (g SFC) {
	for w := range g.A {
		g.A[w], g.B[w], g.C[w] = seeds.Uint64(), seeds.Uint64(), seeds.Uint64()
	}
	return g
}

// sfcStep returns a stream's next number and its next state.
func sfcStep(a, b, c, counter uint64) (draw, nextA, nextB, nextC uint64) {
	draw = a + b + counter
	return draw, b ^ b>>11, c + c<<3, bits.RotateLeft64(c, 24) + draw
}

// next draws a block.
func (g *SFC) next(draws *Block) {
	for w := range draws {
		draws[w], g.A[w], g.B[w], g.C[w] = sfcStep(g.A[w], g.B[w], g.C[w], g.Counter)
	}
	g.Counter++
}
