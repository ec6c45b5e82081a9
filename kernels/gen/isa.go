package main

import (
	asm "github.com/mmcloughlin/avo/build"
	op "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

const blockBytes = 64

type vec = reg.VecVirtual

// An isa is the bitwise logic of one instruction set. The first operand of each
// operation may be in memory, and the last takes the result.
type isa struct {
	name   string
	bytes  int // in a vector
	vector func() vec

	move         func(from, to op.Op)
	and, or, xor func(a, b, to op.Op)
	andNot       func(a, b, to op.Op) // a &^ b
}

var avx2 = isa{"AVX2", 32, asm.YMM, asm.VMOVDQU, asm.VPAND, asm.VPOR, asm.VPXOR, asm.VPANDN}

var avx512 = isa{
	"AVX512", 64, asm.ZMM,
	func(from, to op.Op) { asm.VMOVDQU64(from, to) },
	ternary(asm.VPANDQ), ternary(asm.VPORQ), ternary(asm.VPXORQ), ternary(asm.VPANDNQ),
}

func ternary(instruction func(...op.Op)) func(a, b, to op.Op) {
	return func(a, b, to op.Op) { instruction(a, b, to) }
}

func (s isa) wide() bool { return s.bytes == blockBytes }

// parts is the number of vectors in a block.
func (s isa) parts() int { return blockBytes / s.bytes }

// part returns the place of one vector of the k-th block from m.
func (s isa) part(m op.Mem, k, part int) op.Mem { return m.Offset(k*blockBytes + part*s.bytes) }

func (s isa) load(from op.Mem) vec {
	v := s.vector()
	s.move(from, v)
	return v
}

func (s isa) zero() vec {
	v := s.vector()
	s.xor(v, v, v)
	return v
}

// apply returns an operation's result in a new register.
func (s isa) apply(operation func(a, b, to op.Op), a, b op.Op) vec {
	v := s.vector()
	operation(a, b, v)
	return v
}

// The truth tables of VPTERNLOGQ's operands, last to first.
const lastOperand, middleOperand, firstOperand = 0xf0, 0xcc, 0xaa

// addProduct emits: to ^= a & b.
func (s isa) addProduct(a op.Op, b, to vec) {
	if s.wide() {
		asm.VPTERNLOGQ(op.U8(lastOperand^firstOperand&middleOperand), a, b, to)
	} else {
		s.xor(s.apply(s.and, a, b), to, to)
	}
}

// fullAdd adds a and b to sum and returns the carry. It overwrites a and b.
func (s isa) fullAdd(a, b, sum vec) (carry vec) {
	if s.wide() {
		const x, y, total = lastOperand, firstOperand, middleOperand
		asm.VPTERNLOGQ(op.U8(firstOperand^middleOperand^lastOperand), a, b, sum)
		asm.VPTERNLOGQ(op.U8(x&y|(x^y)&^total), b, sum, a)
		return a
	}
	carry = s.apply(s.and, a, b)
	s.xor(a, b, a)
	s.and(a, sum, b)
	s.xor(a, sum, sum)
	s.or(b, carry, carry)
	return carry
}

// test sets the zero flag if no bit of any of the vectors is set.
func (s isa) test(vectors []vec) {
	union := vectors[0]
	for _, v := range vectors[1:] {
		union = s.apply(s.or, v, union)
	}
	if s.wide() {
		mask := asm.K()
		asm.VPTESTMQ(union, union, mask)
		asm.KORTESTB(mask, mask)
	} else {
		asm.VPTEST(union, union)
	}
}
