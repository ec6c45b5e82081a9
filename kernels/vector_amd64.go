//go:build !purego

package kernels

import (
	"math/bits"
	"unsafe"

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

// accelerate replaces the routines that a kind has in assembly. AVX-512 keeps those of
// AVX2 that would gain nothing from wider vectors.
func accelerate(r *routines, kind Kind) {
	if kind >= AVX2 {
		r.sweep, r.lift, r.hopPeers, r.hop, r.deliver = sweepAVX2, liftScalar, hopPeersAVX2, hopScalar, deliverUnrolled
		r.list = func(nodes []uint32, bitmap []uint64, first uint32) int { return listAVX2(nodes, bitmap, first, &packs) }
		r.fill, r.turn = filler(fillAVX2), turnScalar
		r.split = func(nodes, spare []uint32, pivot uint32) int {
			whole := len(nodes) &^ 7
			return splitRest(nodes, spare, pivot, whole, splitAVX2(nodes[:whole], spare, pivot, &packs))
		}
		tablesInAVX2(r)
		planesInAVX2(r)
	}
	if kind == AVX512 {
		r.sweep, r.list, r.fill, r.split = sweepAVX512, listByDensity, filler(fillAVX512), splitAVX512
		tablesInAVX512(r)
		planesInAVX512(r)
	}
}

// listByDensity lets the kernel stop early in each word only if nearly all will, as on a
// graph with hubs. At a quarter full that branch would be mispredicted more than it saves.
func listByDensity(nodes []uint32, bitmap []uint64, first uint32) int {
	few := -1
	if n := len(bitmap); n > 0 && bits.OnesCount64(bitmap[0])+bits.OnesCount64(bitmap[n/2])+bits.OnesCount64(bitmap[n-1]) <= 3*10 {
		few = 16
	}
	return listAVX512(nodes, bitmap, first, few)
}

// filler completes a kernel that fills whole blocks and returns the state at the start of the last.
func filler(blocks func(draws []uint64, state, increment uint64, leaps *leapTable) uint64) func([]uint64, PCG) uint64 {
	return func(draws []uint64, p PCG) uint64 {
		whole := (len(draws) + pcgLanes - 1) &^ (pcgLanes - 1)
		last, used := blocks(draws[:whole], p.State, p.Increment, &leaps), len(draws)+pcgLanes-whole
		return last*leaps.state[used] + p.Increment*leaps.increment[used]
	}
}

// The vector kernels run consecutive states of one stream side by side and
// advance each by pcgLanes steps, so they draw exactly what the Go loop draws.
const pcgLanes = 16

// A leapTable advances a stream k steps at once: the new state is
// State·state[k] + Increment·increment[k].
type leapTable struct{ state, increment [pcgLanes + 1]uint64 }

var leaps = func() (t leapTable) {
	t.state[0] = 1
	for k := range pcgLanes {
		t.state[k+1] = t.state[k] * pcgMultiplier
		t.increment[k+1] = t.increment[k]*pcgMultiplier + 1
	}
	return t
}()

// hopScalar has no vector form, since a hop waits for memory and not for arithmetic.
// It is in assembly because Go has no prefetch.
func hopScalar(nodes []uint32, draws []uint64, r *Rows) {
	switch {
	case r.Steps != nil && r.cached():
		hopCached(nodes, draws, r.Offsets, r.Steps)
	case r.Steps != nil:
		hopSteps(nodes, draws, r.Offsets, r.Steps)
	case r.Targets != nil:
		hopTargets(nodes, draws, r.Offsets, r.Targets)
	default:
		hopAliases(nodes, draws, r.Offsets, r.Aliases, r.Fine)
	}
}

// turnScalar is hopScalar for rotors.
func turnScalar(nodes []uint32, sign int8, scratch []uint64, r *Rotors) {
	words := unsafe.Slice(&r.wheels[0].first, 2*len(r.wheels))
	if rows := r.rows; rows.Steps != nil {
		turnSteps(nodes, scratch, words, rows.Steps, int32(sign))
	} else {
		turnTargets(nodes, scratch, words, rows.Targets, int32(sign))
	}
}

//go:noescape
func turnSteps(nodes []uint32, draws []uint64, offsets []uint32, arcs []int16, sign int32)

//go:noescape
func turnTargets(nodes []uint32, draws []uint64, offsets, arcs []uint32, sign int32)

//go:noescape
func hopCached(nodes []uint32, draws []uint64, offsets []uint32, arcs []int16)

//go:noescape
func sweepAVX512(queues, tallies []byte, plus, minus []uint64)

//go:noescape
func sweepAVX2(queues, tallies []byte, plus, minus []uint64)

//go:noescape
func listAVX512(nodes []uint32, bitmap []uint64, first uint32, few int) int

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
