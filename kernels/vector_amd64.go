//go:build !purego

package kernels

import (
	"math/bits"

	"github.com/klauspost/cpuid/v2"
)

//go:generate go run -C gen . -out ../vector_amd64.s -pkg kernels

func vectorKinds() []Kind {
	switch {
	case !cpuid.CPU.Supports(cpuid.AVX, cpuid.AVX2, cpuid.BMI2, cpuid.POPCNT):
		return nil
	case !cpuid.CPU.Supports(cpuid.AVX512F, cpuid.AVX512BW, cpuid.AVX512DQ, cpuid.AVX512VL, cpuid.AVX512VBMI2):
		return []Kind{AVX2}
	}
	return []Kind{AVX2, AVX512}
}

// A packTable stands in for the compress instruction that AVX2 lacks: entry m
// holds the positions of the set bits of m.
type packTable [256][8]byte

var packs = func() (t packTable) {
	for m := range t {
		for i, rest := 0, uint(m); rest != 0; i, rest = i+1, rest&(rest-1) {
			t[m][i] = byte(bits.TrailingZeros(rest))
		}
	}
	return t
}()

func (s Set) sweepVector(queues, tallies []byte, plus, minus []uint64) {
	if s.kind == AVX512 {
		sweepAVX512(queues, tallies, plus, minus)
	} else {
		sweepAVX2(queues, tallies, plus, minus)
	}
}

// listVector returns the number of nodes it listed.
func (s Set) listVector(nodes []uint32, bitmap []uint64, first uint32) int {
	if s.kind == AVX512 {
		return listAVX512(nodes, bitmap, first)
	}
	return listAVX2(nodes, bitmap, first, &packs)
}

// fillVector fills whole blocks and returns the state at the start of the last.
func (s Set) fillVector(draws []uint64, p PCG) uint64 {
	if s.kind == AVX512 {
		return fillAVX512(draws, p.State, p.Increment, &leaps)
	}
	return fillAVX2(draws, p.State, p.Increment, &leaps)
}

// splitVector splits a multiple of 16 nodes and returns how many it kept.
func (s Set) splitVector(nodes, spare []uint32, pivot uint32) int {
	if s.kind == AVX512 {
		return splitAVX512(nodes, spare, pivot)
	}
	return splitAVX2(nodes, spare, pivot, &packs)
}

// hopPeersVector hops a multiple of 8 nodes. It serves both vector kinds.
func hopPeersVector(nodes []uint32, draws []uint64, peers uint32) { hopPeersAVX2(nodes, draws, peers) }

// hopPrefetching serves both vector kinds. It is scalar, since a hop waits for
// memory and not for arithmetic, and in assembly because Go has no prefetch.
func hopPrefetching(nodes []uint32, draws []uint64, r *Rows) {
	switch {
	case r.Steps != nil:
		hopSteps(nodes, draws, r.Offsets, r.Steps)
	case r.Targets != nil:
		hopTargets(nodes, draws, r.Offsets, r.Targets)
	default:
		hopAliases(nodes, draws, r.Offsets, r.Aliases, r.Fine)
	}
}

//go:noescape
func sweepAVX512(queues, tallies []byte, plus, minus []uint64)

//go:noescape
func sweepAVX2(queues, tallies []byte, plus, minus []uint64)

//go:noescape
func listAVX512(nodes []uint32, bitmap []uint64, first uint32) int

//go:noescape
func listAVX2(nodes []uint32, bitmap []uint64, first uint32, packs *packTable) int

//go:noescape
func fillAVX512(draws []uint64, state, increment uint64, leaps *leapTable) uint64

//go:noescape
func fillAVX2(draws []uint64, state, increment uint64, leaps *leapTable) uint64

//go:noescape
func splitAVX512(nodes, spare []uint32, pivot uint32) int

//go:noescape
func splitAVX2(nodes, spare []uint32, pivot uint32, packs *packTable) int

//go:noescape
func deliverUnrolled(queues []byte, nodes []uint32, sign int8) int

//go:noescape
func liftScalar(queues []byte, nodes, plus, minus, holders []uint32, held []int8) (p, m, h int)

//go:noescape
func hopPeersAVX2(nodes []uint32, draws []uint64, peers uint32)

//go:noescape
func hopSteps(nodes []uint32, draws []uint64, offsets []uint32, arcs []int16)

//go:noescape
func hopTargets(nodes []uint32, draws []uint64, offsets, arcs []uint32)

//go:noescape
func hopAliases(nodes []uint32, draws []uint64, offsets []uint32, arcs []Alias, fine []uint32)
