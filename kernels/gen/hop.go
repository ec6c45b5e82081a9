package main

import (
	asm "github.com/mmcloughlin/avo/build"
	op "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// lead is how many hops lie between the prefetch of an arc and its use.
const lead = 128

// hop emits the two passes of a hop as one loop, the second running lead places
// behind the first. Between them, a node's place holds its arc and its draw's
// place the remaining fraction.
func hop(name, arcType string, prefetch func(arcs, arc, fraction reg.Register, draw op.Mem), read func(arcs reg.Register, arc reg.GPVirtual, draw op.Mem)) {
	function(name, "func(nodes []uint32, draws []uint64, offsets []uint32, arcs []"+arcType+")")
	nodes, draws, offsets, arcs, count := base("nodes"), base("draws"), base("offsets"), base("arcs"), length("nodes")
	find := func(i reg.Register) {
		u, first, arc, fraction := asm.GP64(), asm.GP64(), asm.GP64(), asm.GP64()
		asm.MOVL(element(nodes, i, 4), u.As32())
		asm.MOVL(element(offsets, u, 4), first.As32())
		asm.MOVL(element(offsets, u, 4).Offset(4), reg.EDX)
		asm.SUBL(first.As32(), reg.EDX)
		asm.MULXQ(element(draws, i, 8), fraction, arc)
		asm.ADDQ(first, arc)
		asm.MOVL(arc.As32(), element(nodes, i, 4))
		prefetch(arcs, arc, fraction, element(draws, i, 8))
	}
	follow := func(i reg.Register, behind int) {
		arc, node := asm.GP64(), element(nodes, i, 4).Offset(-4*behind)
		asm.MOVL(node, arc.As32())
		read(arcs, arc, element(draws, i, 8).Offset(-8*behind))
		asm.MOVL(arc.As32(), node)
	}

	head, i := asm.GP64(), zero()
	asm.MOVQ(op.U32(lead), head)
	asm.CMPQ(count, head)
	asm.CMOVQLT(count, head)
	loop("head", i, head, 1, func() { find(i) })
	loop("body", i, count, 1, func() { find(i); follow(i, lead) })
	asm.SUBQ(head, i)
	loop("tail", i, count, 1, func() { follow(i, 0) })
	asm.RET()
}

func hopTargets() {
	hop("hopTargets", "uint32", func(arcs, arc, _ reg.Register, _ op.Mem) {
		asm.PREFETCHT0(element(arcs, arc, 4))
	}, func(arcs reg.Register, arc reg.GPVirtual, _ op.Mem) {
		asm.MOVL(element(arcs, arc, 4), arc.As32())
	})
}

func hopAliases() {
	const own, other = 4, 8 // offsets in an Alias, which is three uint32s
	column := func(arcs, arc reg.Register) op.Mem {
		words := asm.GP64()
		asm.LEAQ(element(arc, arc, 2), words)
		return element(arcs, words, 4)
	}
	hop("hopAliases", "[3]uint32", func(arcs, arc, fraction reg.Register, draw op.Mem) {
		asm.MOVQ(fraction, draw)
		alias := column(arcs, arc)
		asm.PREFETCHT0(alias)
		asm.PREFETCHT0(alias.Offset(other)) // one column in eight spans two cache lines
	}, func(arcs reg.Register, arc reg.GPVirtual, draw op.Mem) {
		alias, coin := column(arcs, arc), asm.GP32()
		asm.MOVL(draw.Offset(4), coin)
		asm.MOVL(alias.Offset(other), arc.As32())
		asm.CMPL(coin, alias)
		asm.CMOVLCS(alias.Offset(own), arc.As32())
	})
}
