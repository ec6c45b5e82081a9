package main

import (
	asm "github.com/mmcloughlin/avo/build"
	op "github.com/mmcloughlin/avo/operand"
)

// A lookup finds a vector of picks in a row. Call first on the row's first 64
// bytes and next on each 64 that follow.
type lookup struct {
	found       vec
	first, next func(line op.Mem)
}

// searcher prepares the constants of lookups, and returns a function that starts one.
func (t tile) searcher() func(picks vec) lookup {
	spread, subtract, greater := asm.VPBROADCASTW, asm.VPSUBW, asm.VPCMPGTW
	if t.form == targets {
		spread, subtract, greater = asm.VPBROADCASTD, asm.VPSUBD, asm.VPCMPGTD
	}
	perLine := blockBytes / t.form.bytes
	line, last := broadcast(spread, op.U32(perLine), t.vector()), broadcast(spread, op.U32(perLine-1), t.vector())
	permuter := t.permuter()
	return func(picks vec) lookup {
		permute, found := permuter(picks), t.vector()
		return lookup{found, func(m op.Mem) { permute(m, found) }, func(m op.Mem) {
			// The picks that lie past the last line take what this one has for them.
			fresh := t.vector()
			permute(m, fresh)
			if t.wide() {
				past := asm.K()
				greater(last, picks, past)
				if t.form == steps {
					asm.VMOVDQU16(fresh, past, found)
				} else {
					asm.VMOVDQU32(fresh, past, found)
				}
			} else {
				asm.VPBLENDVB(t.apply(ternary(greater), last, picks), fresh, found, found)
			}
			subtract(line, picks, picks)
		}}
	}
}

// permuter returns a function that prepares a vector of picks. What that returns
// indexes 64 bytes by the picks, modulo the hops in them.
func (t tile) permuter() func(picks vec) func(line op.Mem, to vec) {
	switch {
	case t.wide():
		permute := asm.VPERMW
		if t.form == targets {
			permute = asm.VPERMD
		}
		return func(picks vec) func(op.Mem, vec) { return func(line op.Mem, to vec) { permute(line, picks, to) } }
	case t.form == targets:
		return t.permuteTargets
	}
	double, second := broadcast(asm.VPBROADCASTW, op.U32(0x0202), t.vector()), broadcast(asm.VPBROADCASTW, op.U32(0x0100), t.vector())
	within := broadcast(asm.VPBROADCASTW, op.U32(31), t.vector())

	// AVX2 permutes only 16 bytes of steps, so two more bits of a pick choose among four results.
	return func(picks vec) func(op.Mem, vec) {
		bytes := t.apply(t.and, within, picks)
		asm.VPMULLW(double, bytes, bytes)
		t.or(second, bytes, bytes)
		return func(line op.Mem, to vec) {
			quarter := func(k int) vec {
				v := t.vector()
				asm.VBROADCASTI128(line.Offset(16*k), v)
				asm.VPSHUFB(bytes, v, v)
				return v
			}
			bit, low := t.vector(), quarter(0)
			asm.VPSLLW(op.U8(3), bytes, bit)
			asm.VPBLENDVB(bit, quarter(1), low, low)
			high := quarter(2)
			asm.VPBLENDVB(bit, quarter(3), high, high)
			asm.VPSLLW(op.U8(2), bytes, bit)
			asm.VPBLENDVB(bit, high, low, to)
		}
	}
}

func (t tile) permuteTargets(picks vec) func(line op.Mem, to vec) {
	upper := t.vector()
	asm.VPSLLD(op.U8(28), picks, upper)
	return func(line op.Mem, to vec) {
		half := func(k int) vec { return t.apply(ternary(asm.VPERMD), line.Offset(32*k), picks) }
		asm.VBLENDVPS(upper, half(1), half(0), to)
	}
}
