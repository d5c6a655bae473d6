//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// Each function is its plain twin in probe.go, for a count that is a multiple of 8.

// SUM turns four keys into low*Low + high*High.
#define SUM(keys) \
	VPSRLQ   $32, keys, Y2;   \
	VPMULUDQ Y10, keys, keys; \
	VPMULUDQ Y11, Y2, Y2;     \
	VPADDQ   Y2, keys, keys

// func hashAVX2(h *Hasher, keys *uint64, homes, tags *uint32, count int)
TEXT ·hashAVX2(SB), NOSPLIT, $0-40
	MOVQ         h+0(FP), AX
	MOVQ         keys+8(FP), SI
	MOVQ         homes+16(FP), DI
	MOVQ         tags+24(FP), DX
	MOVQ         count+32(FP), CX
	VPBROADCASTD Hasher_Low(AX), Y10
	VPBROADCASTD Hasher_High(AX), Y11
	VPBROADCASTD Hasher_Salt(AX), Y8
	VPBROADCASTD Hasher_LastBucket(AX), Y12
	VPBROADCASTD Hasher_Mask(AX), Y13
	MOVL         $0x9e3779b1, AX
	VMOVD        AX, X14
	VPBROADCASTD X14, Y14
	VPSLLD       $31, Y14, Y9 // the top bit
	XORQ         BX, BX

next:
	VMOVDQU (SI)(BX*8), Y0
	VMOVDQU 32(SI)(BX*8), Y1
	SUM(Y0)
	SUM(Y1)
	VSHUFPS $0x88, Y1, Y0, Y2 // the low halves of the eight sums
	VSHUFPS $0xdd, Y1, Y0, Y3 // the high halves
	VPXOR   Y2, Y3, Y0
	VPERMQ  $0xd8, Y0, Y0     // back into the order of the keys
	VPMULLD Y14, Y0, Y0
	VPSRLD  $16, Y0, Y1
	VPXOR   Y1, Y0, Y0
	VPXOR   Y8, Y0, Y0
	VPAND   Y12, Y0, Y1
	VMOVDQU Y1, (DI)(BX*4)
	VPANDN  Y0, Y13, Y1
	VPOR    Y9, Y1, Y1
	VMOVDQU Y1, (DX)(BX*4)
	ADDQ    $8, BX
	CMPQ    BX, CX
	JB      next
	VZEROUPPER
	RET

// func atMostAVX2(hashes *uint32, highest uint32, count int) uint64
TEXT ·atMostAVX2(SB), NOSPLIT, $0-32
	MOVQ         hashes+0(FP), SI
	MOVL         highest+8(FP), AX
	MOVQ         count+16(FP), CX
	VMOVD        AX, X1
	VPBROADCASTD X1, Y1
	XORQ         DX, DX

next:
	VPMAXUD   -32(SI)(CX*4), Y1, Y0
	VPCMPEQD  Y0, Y1, Y0
	VMOVMSKPS Y0, AX
	SHLQ      $8, DX
	ORQ       AX, DX
	SUBQ      $8, CX
	JNZ       next
	MOVQ      DX, ret+24(FP)
	VZEROUPPER
	RET

// BUCKETS loads the buckets of keys i and i+4 side by side, and takes their tags off.
#define BUCKETS(i, half, both) \
	MOVL        (4*i)(SI)(BX*4), R8;        \
	MOVL        (4*i+16)(SI)(BX*4), R9;     \
	ADDQ        R8, R8;                     \
	ADDQ        R9, R9;                     \
	VMOVDQU     (AX)(R8*8), half;           \
	VINSERTI128 $1, (AX)(R9*8), both, both; \
	VPSHUFD     $(0x55*i), Y8, Y4;          \
	VPXOR       Y4, both, both

// func guessAVX2(table *Bucket, mask uint32, homes, tags *uint32, pages *paging.Page, count int)
TEXT ·guessAVX2(SB), NOSPLIT, $0-48
	MOVQ         table+0(FP), AX
	MOVL         mask+8(FP), BX
	MOVQ         homes+16(FP), SI
	MOVQ         tags+24(FP), DX
	MOVQ         pages+32(FP), DI
	MOVQ         count+40(FP), CX
	VMOVD        BX, X9
	VPBROADCASTD X9, Y9
	XORQ         BX, BX

next:
	VMOVDQU (DX)(BX*4), Y8
	BUCKETS(0, X0, Y0)
	BUCKETS(1, X1, Y1)
	BUCKETS(2, X2, Y2)
	BUCKETS(3, X3, Y3)

	// Two rounds of interleaving leave each bucket's least slot in the lane of its key.
	VPUNPCKLDQ  Y1, Y0, Y4
	VPUNPCKHDQ  Y1, Y0, Y5
	VPMINUD     Y4, Y5, Y0
	VPUNPCKLDQ  Y3, Y2, Y4
	VPUNPCKHDQ  Y3, Y2, Y5
	VPMINUD     Y4, Y5, Y1
	VPUNPCKLQDQ Y1, Y0, Y4
	VPUNPCKHQDQ Y1, Y0, Y5
	VPMINUD     Y4, Y5, Y0

	// A guess above the mask becomes 0.
	VPAND    Y9, Y0, Y1
	VPCMPEQD Y1, Y0, Y1
	VPAND    Y1, Y0, Y0
	VMOVDQU  Y0, (DI)(BX*4)
	ADDQ     $8, BX
	CMPQ     BX, CX
	JB       next
	VZEROUPPER
	RET

// CHECK shifts into DX whether the key that is i before the end is wrong. Negating sets the carry unless it is 0.
#define CHECK(i) \
	MOVL (-4*i)(DI)(CX*4), BX; \
	MOVQ (AX)(BX*8), BX;       \
	XORQ (-8*i)(SI)(CX*8), BX; \
	NEGQ BX;                   \
	ADCQ DX, DX

// func wrongAMD64(keyOf, keys *uint64, pages *paging.Page, count int) uint64
TEXT ·wrongAMD64(SB), NOSPLIT, $0-40
	MOVQ keyOf+0(FP), AX
	MOVQ keys+8(FP), SI
	MOVQ pages+16(FP), DI
	MOVQ count+24(FP), CX
	XORQ DX, DX

next:
	CHECK(1)
	CHECK(2)
	CHECK(3)
	CHECK(4)
	SUBQ $4, CX
	JNZ  next
	MOVQ DX, ret+32(FP)
	RET
