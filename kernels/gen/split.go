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
	kept, moved, i, whole := zero(), zero(), zero(), length("nodes")
	pack := func(all vec, mask, within reg.OpmaskVirtual, to, count reg.Register) {
		packed, bits := asm.ZMM(), asm.GP64()
		asm.VMOVDQA32(all, packed)
		asm.VPCOMPRESSD(packed, mask, packed)
		if within == nil {
			asm.VMOVDQU32(packed, element(to, count, 4))
		} else {
			asm.VMOVDQU32(packed, within, element(to, count, 4))
		}
		asm.KMOVW(mask, bits.As32())
		asm.POPCNTQ(bits, bits)
		asm.ADDQ(bits, count)
	}
	asm.ANDQ(op.I8(-16), whole)
	loop("vector", i, whole, 16, func() {
		all, mask := asm.ZMM(), asm.K()
		asm.VMOVDQU32(element(nodes, i, 4), all)
		asm.VPCMPGTD(all, pivot, mask)
		pack(all, mask, nil, nodes, kept)
		asm.KNOTW(mask, mask)
		pack(all, mask, nil, spare, moved)
	})

	// Among many lanes most lists are short, so the last few nodes go under a mask and not in a loop.
	left, ones, within, all, mask := length("nodes"), asm.GP64(), asm.K(), asm.ZMM(), asm.K()
	asm.SUBQ(i, left)
	asm.MOVQ(op.I32(-1), ones)
	asm.BZHIQ(left, ones, ones)
	asm.KMOVW(ones.As32(), within)
	asm.VMOVDQU32_Z(element(nodes, i, 4), within, all)
	asm.VPCMPGTD(all, pivot, within, mask)
	pack(all, mask, within, nodes, kept)
	asm.KNOTW(mask, mask)
	pack(all, mask, nil, spare, moved)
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
