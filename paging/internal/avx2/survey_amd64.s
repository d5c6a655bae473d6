//go:build !purego

#include "go_asm.h"
#include "textflag.h"

#define OLDEST   X3
#define MASK     X4
#define OWN      X5 // each request's step, less OLDEST
#define FOUR     X6
#define ZERO     X7
#define EARLIEST X8
#define FIRST    X9
#define MISSES   X10
#define BYTES    Y11
#define MISSED   Y12

// SUM adds up the four 64-bit numbers of a register.
#define SUM(y, field) \
	VPERMQ  $0x4e, y, Y0; \
	VPADDQ  y, Y0, Y0;    \
	VPSHUFD $0x4e, X0, X1; \
	VPADDQ  X0, X1, X0;   \
	VMOVQ   X0, field(DI)

DATA oneToFour<>+0(SB)/4, $0x04030201
GLOBL oneToFour<>(SB), RODATA, $4

// func SurveyBatch(b *Batch, lasts []uint32, sizes *int64, found *uint32, step, oldest, mask uint32)
TEXT ·SurveyBatch(SB), NOSPLIT, $0-60
	MOVQ         b+0(FP), DI
	MOVQ         lasts_base+8(FP), SI
	MOVQ         lasts_len+16(FP), R8
	MOVQ         sizes+32(FP), R9
	MOVQ         found+40(FP), R10
	MOVL         step+48(FP), AX
	MOVL         oldest+52(FP), BX
	MOVL         mask+56(FP), DX
	SUBL         BX, AX
	VMOVD        AX, OWN
	VMOVD        BX, OLDEST
	VMOVD        DX, MASK
	VPBROADCASTD OWN, OWN
	VPBROADCASTD OLDEST, OLDEST
	VPBROADCASTD MASK, MASK
	VPMOVZXBD    oneToFour<>(SB), X0
	VPADDD       X0, OWN, OWN
	VPSHUFD      $0xff, X0, FOUR
	VPXOR        ZERO, ZERO, ZERO
	VPCMPEQD     ZERO, ZERO, EARLIEST
	VPXOR        FIRST, FIRST, FIRST
	VPXOR        MISSES, MISSES, MISSES
	VPXOR        BYTES, BYTES, BYTES
	VPXOR        MISSED, MISSED, MISSED
	XORL         CX, CX
	JMP          more

next:
	VMOVDQU   (SI)(CX*4), X0
	VPCMPEQD  ZERO, X0, X1
	VPSUBD    X1, FIRST, FIRST
	VPSUBD    OLDEST, X0, X0         // a step before OLDEST wraps round
	VPMINUD   OWN, X0, X0
	VPCMPEQD  OWN, X0, X1            // a miss
	VPSUBD    X1, MISSES, MISSES
	VPADDD    OLDEST, X0, X0
	VPMINUD   X0, EARLIEST, EARLIEST
	VPAND     MASK, X0, X0
	VMOVDQU   X0, (R10)(CX*4)
	VPMOVSXDQ X1, Y1
	VMOVDQU   (R9)(CX*8), Y2
	VPADDQ    Y2, BYTES, BYTES
	VPAND     Y1, Y2, Y2
	VPADDQ    Y2, MISSED, MISSED
	VPADDD    FOUR, OWN, OWN
	ADDQ      $4, CX

more:
	CMPQ CX, R8
	JLT  next

	SUM(BYTES, Batch_Bytes)
	SUM(MISSED, Batch_MissedBytes)
	VPMOVZXDQ FIRST, Y2
	SUM(Y2, Batch_First)
	VPMOVZXDQ MISSES, Y2
	SUM(Y2, Batch_Misses)
	VPSHUFD   $0x4e, EARLIEST, X0
	VPMINUD   X0, EARLIEST, X0
	VPSHUFD   $0xb1, X0, X1
	VPMINUD   X0, X1, X0
	VMOVD     X0, Batch_Earliest(DI)
	VZEROUPPER
	RET
