package main

import (
	asm "github.com/mmcloughlin/avo/build"
	op "github.com/mmcloughlin/avo/operand"
)

// lift is the Go loop, with all of its counts and addresses in registers.
func lift() {
	function("liftScalar", "func(queues []byte, nodes, plus, minus, holders []uint32, held []int8) (p, m, h int)")
	queues, next, plus, minus, holders, held := base("queues"), base("nodes"), base("plus"), base("minus"), base("holders"), base("held")
	p, m, h, end := zero(), zero(), zero(), length("nodes")
	asm.LEAQ(element(next, end, 4), end)
	loop("node", next, end, 4, func() {
		u, q := asm.GP64(), asm.GP64()
		asm.MOVL(at(next), u.As32())
		asm.MOVBQSX(element(queues, u, 1), q)
		asm.MOVB(op.U8(0), element(queues, u, 1))
		asm.MOVL(u.As32(), element(plus, p, 4))
		asm.MOVL(u.As32(), element(minus, m, 4))
		asm.MOVL(u.As32(), element(holders, h, 4))
		positive, negative := asm.GP64(), asm.GP64()
		asm.MOVQ(q, positive)
		asm.MOVQ(q, negative)
		asm.NEGQ(positive)
		asm.SHRQ(op.U8(63), positive)
		asm.SHRQ(op.U8(63), negative)
		asm.ADDQ(positive, p)
		asm.ADDQ(negative, m)
		asm.SUBQ(positive, q)
		asm.ADDQ(negative, q)
		asm.MOVB(q.As8L(), element(held, h, 1))
		asm.NEGQ(q) // sets the carry unless it is 0
		asm.ADCQ(op.U8(0), h)
	})
	asm.Store(p, asm.ReturnIndex(0))
	asm.Store(m, asm.ReturnIndex(1))
	asm.Store(h, asm.ReturnIndex(2))
	asm.RET()
}
