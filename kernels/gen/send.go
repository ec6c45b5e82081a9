package main

import (
	"fmt"

	asm "github.com/mmcloughlin/avo/build"
	op "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

func send(s isa, count int) {
	function(fmt.Sprint("send", count, s.name),
		"func(queues, ports []byte, stream *byte, senders, out []byte) (moves int, crowded uint64)")
	queues, ports, senders, bitmaps := base("queues"), base("ports"), base("senders"), base("out")
	var out []reg.Register
	for k := range count {
		out = append(out, asm.GP64())
		asm.MOVQ(at(bitmaps).Offset(k*sliceBytes), out[k])
	}
	stream := loadSFC(s, at(word("stream")))
	moves, crowded, end, w := zero(), zero(), length("queues"), zero()
	asm.SHLQ(op.U8(3), end)
	loop("block", w, end, 8, func() {
		mine, busy := asm.GP64(), element(senders, w, 8)
		asm.MOVQ(element(ports, w, 1), mine)
		var pending, full []vec
		for p := range s.parts() {
			taken, crowd := take(s, at(queues), p)
			s.move(taken, s.part(busy, 0, p))
			pending, full = append(pending, s.apply(s.and, s.part(at(mine), 0, p), taken)), append(full, crowd)
		}
		s.test(full)
		asm.JZ(op.LabelRef("roomy"))
		block := asm.GP64()
		asm.MOVQ(w, block)
		asm.SHRQ(op.U8(3), block)
		asm.BTSQ(block, crowded)
		asm.Label("roomy")

		bits := pick(stream, at(mine).Offset(blockBytes), pending, count/2)
		for p := range s.parts() {
			for k, nodes := range decode(s, s.part(busy, 0, p), bits[p]) {
				s.move(nodes, s.part(element(out[k], w, 8), 0, p))
			}
		}
		for i := range 8 { // the scalar units have nothing else to do
			found := asm.GP64()
			asm.POPCNTQ(busy.Offset(8*i), found)
			asm.ADDQ(found, moves)
		}
		asm.ADDQ(op.U32(planesBytes), queues)
	})
	stream.store()
	finish(moves, crowded)
}

// take is Planes.take for one part of a block.
func take(s isa, queues op.Mem, p int) (busy, full vec) {
	var q [planes]vec
	for k := range q {
		q[k] = s.load(s.part(queues, k, p))
	}
	busy = s.apply(s.or, q[0], q[1])
	s.or(q[2], busy, busy)
	s.or(q[3], busy, busy)
	borrow := busy
	for k := range q {
		s.xor(borrow, q[k], q[k])
		s.move(q[k], s.part(queues, k, p))
		if k < planes-1 {
			borrow = s.apply(s.and, borrow, q[k]) // a borrow passes where it turned 0 into 1
		}
	}
	return busy, s.apply(s.and, q[2], q[3])
}

// pick draws until no node is pending. It returns the bits of each node's port, by part.
func pick(stream sfc, lacks op.Mem, pending []vec, width int) (bits [][]vec) {
	s := stream.isa
	for p := range pending {
		bits = append(bits, nil)
		for range width {
			bits[p] = append(bits[p], s.zero())
		}
	}
	s.test(pending)
	asm.JZ(op.LabelRef("picked"))
	asm.Label("draw")
	for bit := range width {
		stream.next(func(p int, draw vec) { s.addProduct(draw, pending[p], bits[p][bit]) })
	}
	for p := range pending {
		// linear returns lacks[k] + low·lacks[k+1].
		linear := func(k int) vec {
			v := s.apply(s.and, s.part(lacks, k+1, p), bits[p][0])
			s.xor(s.part(lacks, k, p), v, v)
			return v
		}
		missing := linear(0)
		if width == 2 {
			high := linear(2)
			s.and(bits[p][1], high, high)
			s.xor(high, missing, missing)
		}
		s.and(missing, pending[p], pending[p])
	}
	s.test(pending)
	asm.JNZ(op.LabelRef("draw"))
	asm.Label("picked")
	return bits
}

// decode returns the nodes that send through each port. An idle node's bits are 0.
func decode(s isa, busy op.Mem, bits []vec) []vec {
	low := bits[0]
	first := s.apply(s.xor, busy, low)
	if len(bits) == 1 {
		return []vec{first, low}
	}
	high := bits[1]
	both := s.apply(s.and, low, high)
	s.xor(both, low, low)
	s.xor(both, high, high)
	s.xor(high, first, first)
	return []vec{first, low, high, both}
}
