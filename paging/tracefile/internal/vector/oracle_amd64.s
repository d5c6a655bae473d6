//go:build !purego

#include "textflag.h"

// func oracleAVX2(records *byte, ids *uint64, sizes *int64, count int) (done int)
TEXT ·oracleAVX2(SB), NOSPLIT, $0-40
	MOVQ  records+0(FP), SI
	MOVQ  ids+8(FP), DI
	MOVQ  sizes+16(FP), DX
	MOVQ  count+24(FP), CX
	VPXOR Y4, Y4, Y4
	XORQ  BX, BX

next:
	// A record is 24 bytes. Its id is at byte 4, and its size of 4 bytes follows.
	VMOVDQU     4(SI), X0
	VMOVDQU     28(SI), X1
	VINSERTI128 $1, 52(SI), Y0, Y0
	VINSERTI128 $1, 76(SI), Y1, Y1
	VPUNPCKLQDQ Y1, Y0, Y2
	VPUNPCKHQDQ Y1, Y0, Y3
	VPBLENDD    $0xaa, Y4, Y3, Y3
	VPCMPEQQ    Y4, Y3, Y0
	VPMOVMSKB   Y0, AX
	TESTL       AX, AX
	JNZ         end
	VMOVDQU     Y2, (DI)(BX*8)
	VMOVDQU     Y3, (DX)(BX*8)
	ADDQ        $96, SI
	ADDQ        $4, BX
	CMPQ        BX, CX
	JB          next

end:
	MOVQ BX, done+32(FP)
	VZEROUPPER
	RET
