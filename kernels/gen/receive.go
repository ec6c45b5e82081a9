package main

import (
	"fmt"

	asm "github.com/mmcloughlin/avo/build"
	op "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// These mirror receive.go.
const (
	planes      = 4
	planesBytes = planes * blockBytes
	sliceBytes  = 24
	tapBytes    = sliceBytes + 8
)

// tap prepares the tap at m, and returns a function that reads a vector of it.
func tap(s isa, m op.Mem, offset reg.Register) func(part int) vec {
	words, right := asm.GP64(), s.vector()
	asm.MOVQ(m, words)
	asm.VPBROADCASTQ(m.Offset(sliceBytes), right)
	source := func(part int) op.Mem { return s.part(element(words, offset, 1), 0, part) }
	if s.wide() {
		return func(part int) vec {
			v := s.load(source(part))
			asm.VPSHRDVQ(right, s.load(source(part).Offset(8)), v)
			return v
		}
	}
	left := broadcast(asm.VPBROADCASTQ, op.U32(64), s.vector())
	asm.VPSUBQ(right, left, left)
	return func(part int) vec {
		low, high := s.load(source(part)), s.load(source(part).Offset(8))
		asm.VPSRLVQ(right, low, low)
		asm.VPSLLVQ(left, high, high)
		s.or(high, low, low)
		return low
	}
}

func receive(s isa, count int) {
	function(fmt.Sprint("receive", count, s.name), "func(queues, taps []byte)")
	queues, all, end, offset := base("queues"), at(base("taps")), length("queues"), zero()
	var taps []func(part int) vec
	for k := range count {
		taps = append(taps, tap(s, all.Offset(k*tapBytes), offset))
	}
	asm.SHLQ(op.U8(6), end)
	loop("block", offset, end, blockBytes, func() {
		for p := range s.parts() {
			place := func(k int) op.Mem { return s.part(at(queues), k, p) }
			plane, carries := s.load(place(0)), []vec(nil)
			for k := 0; k < count; k += 2 {
				carries = append(carries, s.fullAdd(taps[k](p), taps[k+1](p), plane))
			}
			s.move(plane, place(0))
			for k := 1; k < planes-1; k++ {
				plane = s.load(place(k))
				if len(carries) == 2 {
					carries = []vec{s.fullAdd(carries[0], carries[1], plane)}
				} else {
					carry := s.apply(s.and, carries[0], plane)
					s.xor(carries[0], plane, plane)
					carries[0] = carry
				}
				s.move(plane, place(k))
			}
			s.move(s.apply(s.xor, place(planes-1), carries[0]), place(planes-1))
		}
		asm.ADDQ(op.U32(planesBytes), queues)
	})
	finish()
}

func carrySave(s isa) {
	function("carrySave"+s.name, "func(sums, addends, carries []uint64)")
	sums, addends, carries, w := base("sums"), base("addends"), base("carries"), zero()
	loop("block", w, length("sums"), 8, func() {
		for p := range s.parts() {
			place := func(bitmap reg.Register) op.Mem { return s.part(element(bitmap, w, 8), 0, p) }
			sum := s.load(place(sums))
			s.move(s.fullAdd(s.load(place(addends)), s.load(place(carries)), sum), place(carries))
			s.move(sum, place(sums))
		}
	})
	finish()
}
