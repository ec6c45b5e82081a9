package main

import (
	asm "github.com/mmcloughlin/avo/build"
	op "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// These mirror pcg.go.
const (
	pcgLanes      = 16
	pcgScrambler  = 12605985483714917081
	leapIncrement = 8 * (pcgLanes + 1) // the offset of leapTable.increment
)

// A lanes64 is what the generator needs of an instruction set's 64-bit lanes.
type lanes64 struct {
	perVector int
	vector    func() reg.VecVirtual
	move      func(from, to op.Op)
	xor       func(a, b, to op.Op)
	// multiplier prepares a factor and returns a function that multiplies by it in place.
	multiplier func(factor reg.VecVirtual) func(x reg.VecVirtual)
}

func fillAVX512() {
	fill("fillAVX512", lanes64{
		perVector: 8,
		vector:    asm.ZMM,
		move:      func(from, to op.Op) { asm.VMOVDQU64(from, to) },
		xor:       func(a, b, to op.Op) { asm.VPXORQ(a, b, to) },
		multiplier: func(factor reg.VecVirtual) func(reg.VecVirtual) {
			return func(x reg.VecVirtual) { asm.VPMULLQ(factor, x, x) }
		},
	})
}

func fillAVX2() {
	fill("fillAVX2", lanes64{perVector: 4, vector: asm.YMM, move: asm.VMOVDQU, xor: asm.VPXOR, multiplier: multiplyByHalves})
}

// multiplyByHalves builds a 64-bit product from three of 32 bits:
// low·low + (high·low + low·high)<<32.
func multiplyByHalves(factor reg.VecVirtual) func(reg.VecVirtual) {
	high := asm.YMM()
	asm.VPSRLQ(op.U8(32), factor, high)
	return func(x reg.VecVirtual) {
		cross, other := asm.YMM(), asm.YMM()
		asm.VPSRLQ(op.U8(32), x, cross)
		asm.VPMULUDQ(factor, cross, cross)
		asm.VPMULUDQ(high, x, other)
		asm.VPADDQ(other, cross, cross)
		asm.VPSLLQ(op.U8(32), cross, cross)
		asm.VPMULUDQ(factor, x, x)
		asm.VPADDQ(cross, x, x)
	}
}

func fill(name string, l lanes64) {
	function(name, "func(draws []uint64, state, increment uint64, leaps *byte) uint64")
	draws, leaps, increment := base("draws"), at(word("leaps")), word("increment")
	splat := func(value op.Op) reg.VecVirtual { return broadcast(asm.VPBROADCASTQ, value, l.vector()) }

	asm.Comment("Lane k starts k steps ahead.")
	timesState, timesIncrement := l.multiplier(splat(word("state"))), l.multiplier(splat(increment))
	var states []reg.VecVirtual
	for lane := 0; lane < pcgLanes; lane += l.perVector {
		state, added := l.vector(), l.vector()
		l.move(leaps.Offset(8*lane), state)
		l.move(leaps.Offset(leapIncrement+8*lane), added)
		timesState(state)
		timesIncrement(added)
		asm.VPADDQ(added, state, state)
		states = append(states, state)
	}

	asm.IMULQ(leaps.Offset(leapIncrement+8*pcgLanes), increment)
	leap, added := l.multiplier(splat(leaps.Offset(8*pcgLanes))), splat(increment)
	scramble, five := l.multiplier(splat(op.U64(pcgScrambler))), splat(op.U32(5))
	last, i := zero(), zero()
	loop("block", i, length("draws"), pcgLanes, func() {
		asm.VMOVQ(states[0].AsX(), last)
		for v, state := range states {
			out, shifted := l.vector(), l.vector()
			asm.VPSRLQ(op.U8(59), state, out)
			asm.VPADDQ(five, out, out)
			asm.VPSRLVQ(out, state, out)
			l.xor(state, out, out)
			scramble(out)
			asm.VPSRLQ(op.U8(43), out, shifted)
			l.xor(shifted, out, out)
			l.move(out, element(draws, i, 8).Offset(8*v*l.perVector))
			leap(state)
			asm.VPADDQ(added, state, state)
		}
	})
	finish(last)
}
