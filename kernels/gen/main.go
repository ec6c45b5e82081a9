// Gen writes the assembly of package kernels. Run it with `make generate`.
//
// It is a module of its own so that avo is no requirement of drw. Each kernel is
// specified by its Go loop in the parent folder.
package main

import (
	asm "github.com/mmcloughlin/avo/build"
	op "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

func main() {
	asm.ConstraintExpr("!purego")
	sweepAVX512()
	sweepAVX2()
	listAVX512()
	listAVX2()
	fillAVX512()
	fillAVX2()
	splitAVX512()
	splitAVX2()
	deliver()
	lift()
	hopPeersAVX2()
	hopCached()
	hopSteps()
	hopTargets()
	hopAliases()
	declareSFC()
	declareCounting()
	for _, s := range []isa{avx512, avx2} {
		for _, ports := range []int{2, 4} {
			receive(s, ports)
			send(s, ports)
		}
		carrySave(s)
		for _, form := range []hopForm{steps, targets} {
			draw(s, form)
			read(s, form)
			place(s, form)
		}
		toss(s)
	}
	asm.Generate()
}

// function starts a function. Tables are declared as *byte, since only the size
// of an argument matters here; go vet checks the result against the Go declaration.
func function(name, signature string) { asm.TEXT(name, asm.NOSPLIT, signature) }

func base(slice string) reg.Register   { return asm.Load(asm.Param(slice).Base(), asm.GP64()) }
func length(slice string) reg.Register { return asm.Load(asm.Param(slice).Len(), asm.GP64()) }
func word(name string) reg.Register    { return asm.Load(asm.Param(name), asm.GP64()) }

func zero() reg.GPVirtual {
	r := asm.GP64()
	asm.XORL(r.As32(), r.As32())
	return r
}

func at(pointer reg.Register) op.Mem { return op.Mem{Base: pointer} }

func element(pointer, index reg.Register, size uint8) op.Mem {
	return op.Mem{Base: pointer, Index: index, Scale: size}
}

// loop emits: for ; i < end; i += step { body() }.
func loop(name string, i, end reg.Register, step uint8, body func()) {
	asm.JMP(op.LabelRef(name + "_test"))
	asm.Label(name)
	body()
	asm.ADDQ(op.U8(step), i)
	asm.Label(name + "_test")
	asm.CMPQ(i, end)
	asm.JLT(op.LabelRef(name))
}

// broadcast fills a vector with a register or a constant, at the width of the
// given instruction. It goes by way of an X register, as AVX2 must.
func broadcast(instruction func(...op.Op), value op.Op, vector reg.VecVirtual) reg.VecVirtual {
	scalar, narrow := asm.GP64(), asm.XMM()
	asm.MOVQ(value, scalar)
	asm.VMOVQ(scalar, narrow)
	instruction(narrow, vector)
	return vector
}

// uint32Param loads a uint32 argument into a 64-bit register.
func uint32Param(name string) reg.GPVirtual {
	r := asm.GP64()
	asm.Load(asm.Param(name), r.As32())
	return r
}

// finish returns from a vector function.
func finish(results ...reg.Register) {
	for i, r := range results {
		asm.Store(r, asm.ReturnIndex(i))
	}
	asm.VZEROUPPER()
	asm.RET()
}
