package main

import (
	asm "github.com/mmcloughlin/avo/build"
	op "github.com/mmcloughlin/avo/operand"
)

// sfcConstants holds a vector of ones, and the shuffle that rotates four words left by three bytes.
var sfcConstants op.Mem

func declareSFC() {
	sfcConstants = asm.GLOBL("sfcConstants", asm.RODATA|asm.NOPTR)
	for w := range 8 {
		asm.DATA(8*w, op.U64(1))
	}
	for w := range 4 {
		asm.DATA(blockBytes+8*w, op.U64(0x0403020100070605+0x0808080808080808*uint64(w%2)))
	}
}

// An sfc is an SFC held in registers.
type sfc struct {
	isa
	home    op.Mem
	state   [][3]vec // by part
	counter vec
}

func loadSFC(s isa, home op.Mem) sfc {
	g := sfc{isa: s, home: home, counter: s.vector()}
	for p := range s.parts() {
		g.state = append(g.state, [3]vec{s.load(s.part(home, 0, p)), s.load(s.part(home, 1, p)), s.load(s.part(home, 2, p))})
	}
	asm.VPBROADCASTQ(s.part(home, 3, 0), g.counter)
	return g
}

func (g sfc) store() {
	for p, state := range g.state {
		for k, v := range state {
			g.move(v, g.part(g.home, k, p))
		}
	}
	asm.VMOVQ(g.counter.AsX(), g.part(g.home, 3, 0))
}

// next draws a block, and hands each of its parts to use, which may overwrite it.
func (g sfc) next(use func(part int, draw vec)) {
	for p, state := range g.state {
		a, b, c, draw := state[0], state[1], state[2], g.vector()
		asm.VPADDQ(g.counter, a, draw)
		asm.VPADDQ(b, draw, draw)
		asm.VPSRLQ(op.U8(11), b, a)
		g.xor(b, a, a)
		asm.VPSLLQ(op.U8(3), c, b)
		asm.VPADDQ(c, b, b)
		if g.wide() {
			asm.VPROLQ(op.U8(24), c, c)
		} else {
			asm.VPSHUFB(sfcConstants.Offset(blockBytes), c, c)
		}
		asm.VPADDQ(draw, c, c)
		use(p, draw)
	}
	asm.VPADDQ(sfcConstants, g.counter, g.counter)
}
