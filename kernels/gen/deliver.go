package main

import (
	"fmt"

	asm "github.com/mmcloughlin/avo/build"
	op "github.com/mmcloughlin/avo/operand"
)

// deliver adds to eight queues in a turn of its loop, and reads a wrap from the overflow flag.
func deliver() {
	const unrolled = 8
	function("deliverUnrolled", "func(queues []byte, nodes []uint32, sign int8) int")
	queues, nodes, sign, i := base("queues"), base("nodes"), asm.GP32(), zero()
	asm.Load(asm.Param("sign"), sign)
	loop("eight", i, length("nodes"), unrolled, func() {
		for k := range unrolled {
			u := asm.GP64()
			asm.MOVL(element(nodes, i, 4).Offset(4*k), u.As32())
			asm.ADDB(sign.As8L(), element(queues, u, 1))
			asm.JOS(op.LabelRef(fmt.Sprint("wrapped", k)))
		}
	})
	asm.JMP(op.LabelRef("wrapped0"))
	for k := unrolled - 1; k > 0; k-- {
		asm.Label(fmt.Sprint("wrapped", k))
		asm.INCQ(i)
	}
	asm.Label("wrapped0")
	asm.Store(i, asm.ReturnIndex(0))
	asm.RET()
}
