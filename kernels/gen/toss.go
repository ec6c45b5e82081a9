package main

import (
	"fmt"

	asm "github.com/mmcloughlin/avo/build"
	op "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// toss picks a column for each hop as draw picks an arc, looks the columns up as if they
// were steps, and then tosses their coins.
func toss(s isa) {
	asm.TEXT("toss"+s.name, 0, "func(picks, tied *byte, offsets []uint32, arcs []uint16, stream, coins, unfair, masks *byte) int")
	picks, node, count := word("picks"), zero(), zero()
	t := tile{s, steps, base("offsets"), base("arcs"), at(picks), alignedLocal(pickBytes)}
	asm.JMP(op.LabelRef("tile_test"))
	asm.Label("tile")
	t.roll()
	t.follow(false)
	t.decide(node, count)
	asm.ADDQ(op.U32(4*tileNodes), t.offsets)
	asm.ADDQ(op.U32(pickBytes), picks)
	asm.Label("tile_test")
	asm.CMPQ(node, length("offsets"))
	asm.JLT(op.LabelRef("tile"))
	finish(count)
}

// decide replaces a pick by its column's other arc if the coin is above the threshold, and
// marks it if they are equal. It counts the nodes, and lists those that have a mark.
func (t tile) decide(node, count reg.GPVirtual) {
	coins, marks := loadSFC(t.isa, at(word("coins"))), broadcast(asm.VPBROADCASTW, op.U32(1<<15), t.vector())
	t.eachNode("decide", func(_, degree reg.GPVirtual, place reg.Register) {
		mask := t.vector()
		asm.VPBROADCASTW(element(word("masks"), degree, 2), mask)
		ties := asm.GP32()
		var equals []vec
		coins.next(func(p int, coin vec) {
			home := t.part(indexed(t.picks, place, 1), 0, p)
			column, pick := t.load(t.part(indexed(t.hops, place, 1), 0, p)), t.load(home)
			threshold := t.apply(t.or, mask, column)
			t.or(mask, coin, coin)
			t.and(mask, column, column)
			if t.wide() {
				const greater = 6
				above, equal := asm.K(), asm.K()
				asm.VPCMPUW(op.U8(greater), threshold, coin, above)
				asm.VPCMPEQW(threshold, coin, equal)
				asm.VMOVDQU16(column, above, pick)
				asm.VPADDW(marks, pick, equal, pick)
				asm.KMOVD(equal, ties)
			} else {
				equal := t.apply(ternary(asm.VPCMPEQW), threshold, coin)
				asm.VPMINUW(coin, threshold, threshold)
				asm.VPCMPEQW(coin, threshold, coin) // where it is not above
				asm.VPBLENDVB(coin, pick, column, pick)
				t.or(t.apply(t.and, marks, equal), pick, pick)
				equals = append(equals, equal)
			}
			t.move(pick, home)
		})
		if !t.wide() {
			asm.VPMOVMSKB(t.apply(t.or, equals[0], equals[1]), ties)
		}
		asm.MOVL(node.As32(), element(word("tied"), count, 4))
		asm.NEGL(ties)
		asm.ADCQ(op.U8(0), count)
		asm.INCQ(node)
	})
	coins.store()
}

// place is the end of draw, for picks that toss has made.
func place(s isa, form hopForm) {
	asm.TEXT("place"+form.name+s.name, 0,
		fmt.Sprintf("func(table []%s, stride int, offsets []uint32, arcs []%[1]s, picks *byte)", form.goType))
	picks, table, first := word("picks"), base("table"), zero()
	t := tile{s, form, base("offsets"), base("arcs"), at(picks), alignedLocal(tileNodes * tableRounds * form.bytes)}
	loop("tile", first, length("offsets"), tileNodes, func() {
		t.follow(true)
		t.transpose(table)
		asm.ADDQ(op.U32(4*tileNodes), t.offsets)
		asm.ADDQ(op.U32(tileNodes*form.bytes), table)
		asm.ADDQ(op.U32(pickBytes), picks)
	})
	asm.SFENCE()
	finish()
}
