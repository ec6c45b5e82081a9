package main

import (
	asm "github.com/mmcloughlin/avo/build"
	op "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// hopPeersAVX2 is pickPeer for eight nodes at a time.
func hopPeersAVX2() {
	function("hopPeersAVX2", "func(nodes []uint32, draws []uint64, peers uint32)")
	nodes, draws := base("nodes"), base("draws")
	peers := broadcast(asm.VPBROADCASTQ, uint32Param("peers"), asm.YMM())
	one := broadcast(asm.VPBROADCASTD, op.U32(1), asm.YMM())

	// scale leaves the whole part of draw × peers in the upper half of each lane.
	scale := func(draw op.Mem) reg.VecVirtual {
		low, high := asm.YMM(), asm.YMM()
		asm.VMOVDQU(draw, low)
		asm.VPSRLQ(op.U8(32), low, high)
		asm.VPMULUDQ(peers, low, low)
		asm.VPMULUDQ(peers, high, high)
		asm.VPSRLQ(op.U8(32), low, low)
		asm.VPADDQ(low, high, high)
		return high
	}
	i := zero()
	loop("vector", i, length("nodes"), 8, func() {
		const upperHalves, inOrder = 0b11_01_11_01, 0b11_01_10_00
		v, rest, below := scale(element(draws, i, 8)), scale(element(draws, i, 8).Offset(32)), asm.YMM()
		asm.VSHUFPS(op.U8(upperHalves), rest, v, v)
		asm.VPERMQ(op.U8(inOrder), v, v)
		asm.VMOVDQU(element(nodes, i, 4), below)
		asm.VPCMPGTD(v, below, below) // -1 where v < u
		asm.VPADDD(one, v, v)
		asm.VPADDD(below, v, v)
		asm.VMOVDQU(v, element(nodes, i, 4))
	})
	finish()
}
