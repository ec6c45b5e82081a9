//go:build !purego

#include "textflag.h"

// func outflows(y, levels []float64, offsets []int, targets []int32, x []float64)
TEXT ·outflows(SB), NOSPLIT, $0-120
	MOVQ y_base+0(FP), DI
	MOVQ levels_base+24(FP), R8
	MOVQ levels_len+32(FP), R9
	MOVQ offsets_base+48(FP), R10
	MOVQ targets_base+72(FP), SI
	MOVQ x_base+96(FP), DX
	XORQ CX, CX                    // the row
	MOVQ (R10), AX                 // the arc

row:
	CMPQ     CX, R9
	JGE      done
	MOVQ     8(R10)(CX*8), BX      // the row's end
	MOVSD    (R8)(CX*8), X0
	UNPCKLPD X0, X0                // the level, twice
	XORPD    X1, X1                // a and b
	XORPD    X2, X2                // c and d
	LEAQ     -4(BX), R11
	CMPQ     AX, R11
	JGT      gather

four:
	PREFETCHT0 1024(SI)(AX*4)
	MOVL   (SI)(AX*4), R12
	MOVL   4(SI)(AX*4), R13
	MOVSD  (DX)(R12*8), X3
	MOVHPD (DX)(R13*8), X3
	MOVL   8(SI)(AX*4), R12
	MOVL   12(SI)(AX*4), R13
	MOVSD  (DX)(R12*8), X4
	MOVHPD (DX)(R13*8), X4
	MOVAPD X0, X5
	MOVAPD X0, X6
	SUBPD  X3, X5
	SUBPD  X4, X6
	ADDPD  X5, X1
	ADDPD  X6, X2
	ADDQ   $4, AX
	CMPQ   AX, R11
	JLE    four

gather:
	ADDPD    X2, X1
	MOVAPD   X1, X2
	UNPCKHPD X2, X2
	ADDSD    X2, X1
	CMPQ     AX, BX
	JGE      store

one:
	MOVL   (SI)(AX*4), R12
	MOVAPD X0, X5
	SUBSD  (DX)(R12*8), X5
	ADDSD  X5, X1
	INCQ   AX
	CMPQ   AX, BX
	JLT    one

store:
	MOVSD X1, (DI)(CX*8)
	INCQ  CX
	JMP   row

done:
	RET
