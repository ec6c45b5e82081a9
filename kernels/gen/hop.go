package main

import (
	"fmt"

	asm "github.com/mmcloughlin/avo/build"
	op "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// lead is how many hops lie between the prefetch of an arc and its use. The hop
// then runs as fast as memory answers, so neither another lead, another cache level
// nor touching pages early gains anything.
const lead = 128

// An arcForm is what differs among the three arrays of arcs.
type arcForm struct {
	goType string
	coin   bool // whether following an arc takes the draw's remaining fraction, and Rows.Fine

	prefetch func(arcs, arc reg.Register)
	follow   func(arcs, arc reg.Register, coin, node op.Mem)
}

// pickArc multiplies a node's degree by its draw. It returns the node, the arc that the whole part picks, and the rest.
func pickArc(node, draw op.Mem, offsets reg.Register) (u, arc, fraction reg.GPVirtual) {
	u, arc, fraction = asm.GP64(), asm.GP64(), asm.GP64()
	first := asm.GP64()
	asm.MOVL(node, u.As32())
	asm.MOVL(element(offsets, u, 4), first.As32())
	asm.MOVL(element(offsets, u, 4).Offset(4), reg.EDX)
	asm.SUBL(first.As32(), reg.EDX)
	asm.MULXQ(draw, fraction, arc)
	asm.ADDQ(first, arc)
	return u, arc, fraction
}

// A picker is what differs between the routings.
type picker struct {
	parameters string // beyond those of every hop

	// begin loads those, and returns what emits the choice of a node's arc. The fraction is that of [pickArc].
	begin func(offsets reg.Register) func(node, draw op.Mem) (arc, fraction reg.GPVirtual)
}

var byDraw = picker{begin: func(offsets reg.Register) func(node, draw op.Mem) (arc, fraction reg.GPVirtual) {
	return func(node, draw op.Mem) (arc, fraction reg.GPVirtual) {
		_, arc, fraction = pickArc(node, draw, offsets)
		return arc, fraction
	}
}}

// byRotor moves a node's turn by the sign, round its degree. A positive packet takes the turn before, and a negative one the turn after.
// In its offsets, each is followed by that node's turn.
var byRotor = picker{parameters: ", sign int32", begin: func(wheels reg.Register) func(node, draw op.Mem) (arc, fraction reg.GPVirtual) {
	sign := asm.Load(asm.Param("sign"), asm.GP32())
	return func(node, _ op.Mem) (arc, fraction reg.GPVirtual) {
		u, arc := asm.GP64(), asm.GP64()
		degree, after, wrapped := asm.GP32(), asm.GP32(), asm.GP32()
		asm.MOVL(node, u.As32())
		first := element(wheels, u, 8)
		turn := first.Offset(4)
		asm.MOVL(first.Offset(8), degree)
		asm.SUBL(first, degree)
		asm.MOVL(turn, arc.As32())
		asm.MOVL(arc.As32(), after)
		asm.ADDL(sign, after)
		asm.MOVL(degree, wrapped)
		asm.IMULL(sign, wrapped)
		asm.NEGL(wrapped)
		asm.ADDL(after, wrapped)
		asm.CMPL(after, degree)
		asm.CMOVLCC(wrapped, after) // -1 is above any degree too
		asm.MOVL(after, turn)
		asm.TESTL(sign, sign)
		asm.CMOVLMI(after, arc.As32())
		asm.ADDL(first, arc.As32())
		return arc, nil
	}
}}

// hop emits the two passes of a hop as one loop, the second running lead places
// behind the first. Between them, a draw's place holds its arc, or else its coin
// and the node's place the arc.
func hop(name string, form arcForm, routing picker) {
	signature := "func(nodes []uint32, draws []uint64, offsets []uint32, arcs []" + form.goType
	if form.coin {
		signature += ", fine []uint32"
	}
	function(name, signature+routing.parameters+")")
	nodes, draws, offsets, arcs, count := base("nodes"), base("draws"), base("offsets"), base("arcs"), length("nodes")
	arcOf := func(i reg.Register, behind int) op.Mem {
		if form.coin {
			return element(nodes, i, 4).Offset(-4 * behind)
		}
		return element(draws, i, 8).Offset(-8 * behind)
	}
	pick := routing.begin(offsets)
	find := func(i reg.Register) {
		arc, fraction := pick(element(nodes, i, 4), element(draws, i, 8))
		if form.coin {
			asm.MOVQ(fraction, element(draws, i, 8))
		}
		asm.MOVL(arc.As32(), arcOf(i, 0))
		form.prefetch(arcs, arc)
	}
	follow := func(i reg.Register, behind int) {
		arc := asm.GP64()
		asm.MOVL(arcOf(i, behind), arc.As32())
		form.follow(arcs, arc, element(draws, i, 8).Offset(-8*behind), element(nodes, i, 4).Offset(-4*behind))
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

// hopCached is for rows that need no prefetch, and takes half the instructions.
func hopCached() {
	function("hopCached", "func(nodes []uint32, draws []uint64, offsets []uint32, arcs []int16)")
	nodes, draws, offsets, arcs, i := base("nodes"), base("draws"), base("offsets"), base("arcs"), zero()
	loop("node", i, length("nodes"), 1, func() {
		u, arc, _ := pickArc(element(nodes, i, 4), element(draws, i, 8), offsets)
		step := asm.GP32()
		asm.MOVWLSX(element(arcs, arc, 2), step)
		asm.ADDL(u.As32(), step)
		asm.MOVL(step, element(nodes, i, 4))
	})
	asm.RET()
}

func hopSteps() {
	form := arcForm{
		goType:   "int16",
		prefetch: func(arcs, arc reg.Register) { asm.PREFETCHT0(element(arcs, arc, 2)) },
		follow: func(arcs, arc reg.Register, _, node op.Mem) {
			step := asm.GP32()
			asm.MOVWLSX(element(arcs, arc, 2), step)
			asm.ADDL(step, node)
		},
	}
	hop("hopSteps", form, byDraw)
	hop("turnSteps", form, byRotor)
}

func hopTargets() {
	form := arcForm{
		goType:   "uint32",
		prefetch: func(arcs, arc reg.Register) { asm.PREFETCHT0(element(arcs, arc, 4)) },
		follow: func(arcs, arc reg.Register, _, node op.Mem) {
			target := asm.GP32()
			asm.MOVL(element(arcs, arc, 4), target)
			asm.MOVL(target, node)
		},
	}
	hop("hopTargets", form, byDraw)
	hop("turnTargets", form, byRotor)
}

func hopAliases() {
	const own, other = 4, 8 // offsets in an Alias, which is three uint32s
	column := func(arcs, arc reg.Register) op.Mem {
		words := asm.GP64()
		asm.LEAQ(element(arc, arc, 2), words)
		return element(arcs, words, 4)
	}
	uses := 0
	hop("hopAliases", arcForm{
		goType: "[3]uint32",
		coin:   true,
		prefetch: func(arcs, arc reg.Register) {
			alias := column(arcs, arc)
			asm.PREFETCHT0(alias)
			asm.PREFETCHT0(alias.Offset(other)) // one column in eight spans two cache lines
		},
		follow: func(arcs, arc reg.Register, coin, node op.Mem) {
			alias, toss, target := column(arcs, arc), asm.GP32(), asm.GP32()
			uses++
			decided := fmt.Sprint("decided", uses)
			asm.MOVL(coin.Offset(4), toss)
			asm.MOVL(alias.Offset(other), target)
			asm.CMPL(toss, alias)
			asm.JNE(op.LabelRef(decided))
			fine := base("fine")
			asm.TESTQ(fine, fine)
			asm.JZ(op.LabelRef(decided))
			asm.MOVL(coin, toss)
			asm.CMPL(toss, element(fine, arc, 4))
			asm.Label(decided)
			asm.CMOVLCS(alias.Offset(own), target)
			asm.MOVL(target, node)
		},
	}, byDraw)
}
