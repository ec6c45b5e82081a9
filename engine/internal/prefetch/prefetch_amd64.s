//go:build !purego

#include "textflag.h"

// func Slots(slots []uint32)
TEXT ·Slots(SB), NOSPLIT, $0-24
	MOVQ slots_base+0(FP), AX
	MOVQ slots_len+8(FP), CX
	LEAQ (AX)(CX*4), CX

line:
	PREFETCHT0 (AX)
	ADDQ       $64, AX
	CMPQ       AX, CX
	JB         line
	RET
