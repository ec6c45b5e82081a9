package main

import (
	asm "github.com/mmcloughlin/avo/build"
	op "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// Both forms pack in a register and store a whole vector. Packing straight to
// memory is microcoded on AMD. There a pack also waits for the old value of its
// destination, even if it zeroes the rest, so each packs a copy in place.

func splitAVX512() {
	function("splitAVX512", "func(nodes, spare []uint32, pivot uint32) int")
	nodes, spare := base("nodes"), base("spare")
	pivot := broadcast(asm.VPBROADCASTD, uint32Param("pivot"), asm.ZMM())
	kept, moved, i := zero(), zero(), zero()
	loop("vector", i, length("nodes"), 16, func() {
		all, mask := asm.ZMM(), asm.K()
		pack := func(to, count reg.Register) {
			packed, bits := asm.ZMM(), asm.GP64()
			asm.VMOVDQA32(all, packed)
			asm.VPCOMPRESSD(packed, mask, packed)
			asm.VMOVDQU32(packed, element(to, count, 4))
			asm.KMOVW(mask, bits.As32())
			asm.POPCNTQ(bits, bits)
			asm.ADDQ(bits, count)
		}
		asm.VMOVDQU32(element(nodes, i, 4), all)
		asm.VPCMPGTD(all, pivot, mask)
		pack(nodes, kept)
		asm.KNOTW(mask, mask)
		pack(spare, moved)
	})
	finish(kept)
}

func splitAVX2() {
	function("splitAVX2", "func(nodes, spare []uint32, pivot uint32, packs *byte) int")
	nodes, spare, packs := base("nodes"), base("spare"), word("packs")
	pivot := broadcast(asm.VPBROADCASTD, uint32Param("pivot"), asm.YMM())
	kept, moved, i := zero(), zero(), zero()
	loop("vector", i, length("nodes"), 8, func() {
		all, below, mask := asm.YMM(), asm.YMM(), asm.GP64()
		pack := func(to, count reg.Register) {
			packed, bits := asm.YMM(), asm.GP64()
			asm.VPMOVZXBD(element(packs, mask, 8), packed)
			asm.VPERMD(all, packed, packed)
			asm.VMOVDQU(packed, element(to, count, 4))
			asm.POPCNTQ(mask, bits)
			asm.ADDQ(bits, count)
		}
		asm.VMOVDQU(element(nodes, i, 4), all)
		asm.VPCMPGTD(all, pivot, below)
		asm.VMOVMSKPS(below, mask.As32())
		pack(nodes, kept)
		asm.XORQ(op.U32(0xff), mask)
		pack(spare, moved)
	})
	finish(kept)
}
