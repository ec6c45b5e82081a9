package main

import (
	asm "github.com/mmcloughlin/avo/build"
	op "github.com/mmcloughlin/avo/operand"
)

// listAVX512 packs the positions of a word's bits into bytes with one
// instruction, and widens them 16 at a time. It stops after 16 if a word has at most few bits.
func listAVX512() {
	positions := asm.GLOBL("positions", asm.RODATA|asm.NOPTR)
	for i := range 8 {
		asm.DATA(8*i, op.U64(0x0706050403020100+0x0808080808080808*uint64(i)))
	}

	function("listAVX512", "func(nodes []uint32, bitmap []uint64, first uint32, few int) int")
	nodes, bitmap, all := base("nodes"), base("bitmap"), asm.ZMM()
	asm.VMOVDQU64(positions, all)
	first := broadcast(asm.VPBROADCASTD, uint32Param("first"), asm.ZMM())
	step := broadcast(asm.VPBROADCASTD, op.U32(64), asm.ZMM())
	count, w, few := zero(), zero(), word("few")
	loop("word", w, length("bitmap"), 1, func() {
		mask, packed, found := asm.K(), asm.ZMM(), asm.GP64()
		asm.KMOVQ(element(bitmap, w, 8), mask)
		asm.POPCNTQ(element(bitmap, w, 8), found)
		// Merge into a copy instead of zeroing: Bochs, which tools/emulate-avx512
		// runs, writes no byte when all 64 bits are set, and the copy is then right.
		asm.VMOVDQA64(all, packed)
		asm.VPCOMPRESSB(all, mask, packed)
		for quarter := range 4 {
			if quarter == 1 {
				asm.CMPQ(found, few)
				asm.JLE(op.LabelRef("next"))
			}
			if quarter == 2 {
				// A test after every quarter would be mispredicted more than it saves.
				asm.CMPQ(found, op.U8(32))
				asm.JLE(op.LabelRef("next"))
			}
			wide := asm.ZMM()
			if quarter == 0 {
				asm.VPMOVZXBD(packed.AsX(), wide)
			} else {
				asm.VEXTRACTI32X4(op.U8(quarter), packed, wide.AsX())
				asm.VPMOVZXBD(wide.AsX(), wide)
			}
			asm.VPADDD(first, wide, wide)
			asm.VMOVDQU32(wide, element(nodes, count, 4).Offset(64*quarter))
		}
		asm.Label("next")
		asm.ADDQ(found, count)
		asm.VPADDD(step, first, first)
	})
	finish(count)
}

// listAVX2 looks up the positions of each byte's bits in a table.
func listAVX2() {
	function("listAVX2", "func(nodes []uint32, bitmap []uint64, first uint32, packs *byte) int")
	nodes, bitmap, packs := base("nodes"), base("bitmap"), word("packs")
	first := broadcast(asm.VPBROADCASTD, uint32Param("first"), asm.YMM())
	byteStep := broadcast(asm.VPBROADCASTD, op.U32(8), asm.YMM())
	wordStep := broadcast(asm.VPBROADCASTD, op.U32(64), asm.YMM())
	count, w := zero(), zero()
	loop("word", w, length("bitmap"), 1, func() {
		asm.CMPQ(element(bitmap, w, 8), op.U8(0))
		asm.JEQ(op.LabelRef("next"))
		start := asm.YMM()
		asm.VMOVDQA(first, start)
		for b := range 8 {
			bits, wide := asm.GP64(), asm.YMM()
			asm.MOVBQZX(element(bitmap, w, 8).Offset(b), bits)
			asm.VPMOVZXBD(element(packs, bits, 8), wide)
			asm.VPADDD(start, wide, wide)
			asm.VMOVDQU(wide, element(nodes, count, 4))
			asm.POPCNTQ(bits, bits)
			asm.ADDQ(bits, count)
			asm.VPADDD(byteStep, start, start)
		}
		asm.Label("next")
		asm.VPADDD(wordStep, first, first)
	})
	finish(count)
}
