package main

import (
	asm "github.com/mmcloughlin/avo/build"
	op "github.com/mmcloughlin/avo/operand"
)

// counting holds the 32-bit numbers 0 to 15.
var counting op.Mem

func declareCounting() {
	counting = asm.GLOBL("counting", asm.RODATA|asm.NOPTR)
	for i := range 16 {
		asm.DATA(4*i, op.U32(i))
	}
}

// read works out where each node of a vector would hop, and packs the senders' together.
func read(s isa, form hopForm) {
	const ahead = 2048
	function("read"+form.name+s.name, "func(nodes []uint32, bitmap []uint64, first uint32, hops []"+form.goType+", packs *byte) int")
	nodes, bitmap, hops, packs, lanes := base("nodes"), base("bitmap"), base("hops"), word("packs"), s.bytes/4
	own, step := broadcast(asm.VPBROADCASTD, uint32Param("first"), s.vector()), broadcast(asm.VPBROADCASTD, op.U32(lanes), s.vector())
	asm.VPADDD(counting, own, own)
	count, w := zero(), zero()
	loop("word", w, length("bitmap"), 1, func() {
		for line := range form.bytes {
			asm.PREFETCHT0(at(hops).Offset(ahead*form.bytes + line*blockBytes))
		}
		for first := 0; first < 64; first += lanes {
			from, senders, bits, to := at(hops).Offset(first*form.bytes), element(bitmap, w, 8).Offset(first/8), asm.GP64(), s.vector()
			if form == steps {
				asm.VPMOVSXWD(from, to)
				asm.VPADDD(own, to, to)
				asm.VPADDD(step, own, own)
			} else {
				s.move(from, to)
			}
			if s.wide() {
				mask := asm.K()
				asm.MOVWQZX(senders, bits)
				asm.KMOVW(senders, mask)
				asm.VPCOMPRESSD(to, mask, to)
			} else {
				order := s.vector()
				asm.MOVBQZX(senders, bits)
				asm.VPMOVZXBD(element(packs, bits, 8), order)
				asm.VPERMD(to, order, to)
			}
			s.move(to, element(nodes, count, 4))
			asm.POPCNTQ(bits, bits)
			asm.ADDQ(bits, count)
		}
		asm.ADDQ(op.U32(64*form.bytes), hops)
	})
	finish(count)
}
