//go:build !purego

#include "textflag.h"

#define PREFETCH(i) \
	MOVL       (4*i)(BX), SI; \
	IMULQ      DX, SI;        \
	PREFETCHT0 (AX)(SI*1)

// func prefetch(array unsafe.Pointer, stride uintptr, indexes unsafe.Pointer, count int)
TEXT ·prefetch(SB), NOSPLIT, $0-32
	MOVQ array+0(FP), AX
	MOVQ stride+8(FP), DX
	MOVQ indexes+16(FP), BX
	MOVQ count+24(FP), CX

	// The last few indexes, after a multiple of 4, are left out.
next:
	PREFETCH(0)
	PREFETCH(1)
	PREFETCH(2)
	PREFETCH(3)
	ADDQ $16, BX
	SUBQ $4, CX
	CMPQ CX, $4
	JGE  next
	RET
