//go:build !purego

#include "textflag.h"

// The frames that these requests free stay in registers. Until the end, the present
// word in memory is its true value XOR those.

#define LAST       Y0
#define FROM       Y1
#define HIDDEN0    Y2
#define NEGATED    Y3
#define HIDDEN1    Y4
#define WORD       Y5
#define NONE       Y6
#define TOP_BIT    Y7
#define IN_WORD    Y8
#define ZERO       Y10
#define OWN        Y11
#define HITS0      Y12
#define HITS1      Y13
#define FREED0     Y14
#define FREED1     Y15

// FOUR_SIZES serves half of the sizes, and leaves in mask a bit for each that it found no frame at.
#define FOUR_SIZES(offset, hidden, freed, hits, mask) \
	VPXOR     offset(DI)(BX*1), hidden, WORD;   \
	VPAND     NEGATED, WORD, NONE;              \
	VPCMPEQQ  ZERO, NONE, NONE;                 \
	VPSUBQ    FROM, WORD, LAST;                 \
	VPAND     LAST, WORD, WORD;                 \
	VPXOR     hidden, WORD, WORD;               \
	VMOVDQU   WORD, offset(DI)(BX*1);           \
	VMOVDQU   (offset-64)(DI)(BX*1), WORD;      \
	VPADDQ    NONE, WORD, LAST;                 \
	VPAND     WORD, LAST, LAST;                 \
	VMOVDQU   LAST, (offset-64)(DI)(BX*1);      \
	VPCMPEQQ  ZERO, WORD, WORD;                 \
	VPAND     WORD, NONE, NONE;                 \
	VMOVMSKPD NONE, mask;                       \
	VPCMPEQQ  ZERO, NONE, NONE;                 \
	VPSUBQ    NONE, hits, hits;                 \
	VPAND     OWN, NONE, NONE;                  \
	VPOR      NONE, freed, freed

// func TakeFrames(free *Word, lasts []uint32, step uint32, tooEarly *[9]uint32, hits *[8]int) (served, missed int)
TEXT ·TakeFrames(SB), NOSPLIT, $0-72
	MOVQ free+0(FP), DI
	MOVQ lasts_base+8(FP), SI
	MOVQ lasts_len+16(FP), R8
	MOVL step+32(FP), R9
	MOVQ tooEarly+40(FP), R10
	MOVQ hits+48(FP), R11

	VPXOR        ZERO, ZERO, ZERO
	VPXOR        FREED0, FREED0, FREED0
	VPXOR        FREED1, FREED1, FREED1
	VMOVDQU      (R11), HITS0
	VMOVDQU      32(R11), HITS1
	VPCMPEQQ     ZERO, ZERO, TOP_BIT
	VPSRLQ       $58, TOP_BIT, IN_WORD
	VPSLLQ       $63, TOP_BIT, TOP_BIT
	VMOVD        R9, X0
	VPBROADCASTD X0, LAST
	ANDL         $-64, R9
	VPAND        IN_WORD, LAST, LAST
	VPSRLVQ      LAST, TOP_BIT, OWN
	XORL         CX, CX
	XORL         DX, DX
	JMP          more

next:
	MOVL         (SI)(CX*4), AX
	MOVL         AX, BX
	ANDL         $-64, BX                // a Word has as many bytes as steps
	VPXOR        HIDDEN0, HIDDEN0, HIDDEN0
	VPXOR        HIDDEN1, HIDDEN1, HIDDEN1
	CMPL         BX, R9
	JNE          take
	VPOR         OWN, FREED0, HIDDEN0    // an immediate repeat takes its own frame
	VPOR         OWN, FREED1, HIDDEN1

take:
	VPBROADCASTD (SI)(CX*4), LAST
	VPAND        IN_WORD, LAST, LAST
	VPSRLVQ      LAST, TOP_BIT, FROM
	VPSUBQ       FROM, ZERO, NEGATED     // the bits at or above FROM
	FOUR_SIZES(0, HIDDEN0, FREED0, HITS0, DX)
	FOUR_SIZES(32, HIDDEN1, FREED1, HITS1, R12)
	SHLL         $4, R12
	ORL          R12, DX
	POPCNTL      DX, DX
	CMPL         AX, (R10)(DX*4)
	JHI          done
	VPSRLQ       $1, OWN, OWN
	INCQ         CX

more:
	CMPQ CX, R8
	JLT  next

done:
	VPXOR   (DI)(R9*1), FREED0, FREED0
	VPXOR   32(DI)(R9*1), FREED1, FREED1
	VMOVDQU FREED0, (DI)(R9*1)
	VMOVDQU FREED1, 32(DI)(R9*1)
	VMOVDQU HITS0, (R11)
	VMOVDQU HITS1, 32(R11)
	VZEROUPPER
	MOVQ    CX, served+56(FP)
	MOVQ    DX, missed+64(FP)
	RET
