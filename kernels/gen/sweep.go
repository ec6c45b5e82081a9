package main

import (
	asm "github.com/mmcloughlin/avo/build"
	op "github.com/mmcloughlin/avo/operand"
)

// sweep emits a function that calls body on each 64 queues.
func sweep(name string, setup func(), body func(queues, tallies, plus, minus op.Mem)) {
	function(name, "func(queues, tallies []byte, plus, minus []uint64)")
	queues, tallies, plus, minus := base("queues"), base("tallies"), base("plus"), base("minus")
	setup()
	w := zero()
	loop("word", w, length("plus"), 1, func() {
		body(at(queues), at(tallies), element(plus, w, 8), element(minus, w, 8))
		asm.ADDQ(op.U8(64), queues)
		asm.ADDQ(op.U8(64), tallies)
	})
	finish()
}

func sweepAVX512() {
	one, minusOne := asm.ZMM(), asm.ZMM()
	sweep("sweepAVX512", func() {
		broadcast(asm.VPBROADCASTB, op.U32(1), one)
		broadcast(asm.VPBROADCASTB, op.U32(0xff), minusOne)
	}, func(queues, tallies, plus, minus op.Mem) {
		q, sign, positive, negative := asm.ZMM(), asm.ZMM(), asm.K(), asm.K()
		asm.VMOVDQU64(queues, q)
		asm.VPMINSB(one, q, sign)
		asm.VPMAXSB(minusOne, sign, sign)
		asm.VPCMPEQB(one, sign, positive)
		asm.VPMOVB2M(q, negative)
		asm.KMOVQ(positive, plus)
		asm.KMOVQ(negative, minus)
		asm.VPSUBB(sign, q, q)
		asm.VMOVDQU64(q, queues)
		asm.VPADDB(tallies, sign, sign)
		asm.VMOVDQU64(sign, tallies)
	})
}

func sweepAVX2() {
	one := asm.YMM()
	sweep("sweepAVX2", func() {
		broadcast(asm.VPBROADCASTB, op.U32(1), one)
	}, func(queues, tallies, plus, minus op.Mem) {
		for half := range 2 {
			q, sign, positive, bits := asm.YMM(), asm.YMM(), asm.YMM(), asm.GP32()
			asm.VMOVDQU(queues.Offset(32*half), q)
			asm.VPSIGNB(q, one, sign)
			asm.VPCMPEQB(one, sign, positive)
			asm.VPMOVMSKB(positive, bits)
			asm.MOVL(bits, plus.Offset(4*half))
			asm.VPMOVMSKB(q, bits)
			asm.MOVL(bits, minus.Offset(4*half))
			asm.VPSUBB(sign, q, q)
			asm.VMOVDQU(q, queues.Offset(32*half))
			asm.VPADDB(tallies.Offset(32*half), sign, sign)
			asm.VMOVDQU(sign, tallies.Offset(32*half))
		}
	})
}
