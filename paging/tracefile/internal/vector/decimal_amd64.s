//go:build !purego

#include "textflag.h"

// The 32 bytes from offset n keep the last n bytes of a vector.
DATA  lastBytes<>+32(SB)/8, $-1
DATA  lastBytes<>+40(SB)/8, $-1
DATA  lastBytes<>+48(SB)/8, $-1
DATA  lastBytes<>+56(SB)/8, $-1
GLOBL lastBytes<>(SB), RODATA|NOPTR, $64

#define REPEAT(dword, vector) \
	MOVL         $dword, AX; \
	VMOVD        AX, X0;     \
	VPBROADCASTD X0, vector

// FIND_DIGITS takes the next newline from R9, which has a bit for each in the 64 bytes at R8.
// It leaves that line's digits at the end of Y0, and the next line's address in R10.
#define FIND_DIGITS(none) \
	TZCNTQ   R9, R10;             \
	JCS      none;                \
	BLSRQ    R9, R9;              \
	LEAQ     1(R8)(R10*1), R10;   \
	XORL     AX, AX;              \
	CMPB     -2(R10), $13;        \ // a carriage return
	SETNE    AL;                  \
	LEAQ     -2(R10)(AX*1), AX;   \
	VMOVDQU  -32(AX), Y0;         \
	SUBQ     SI, AX;              \ // the length, which must be 1 to 20
	LEAQ     -1(AX), DX;          \
	CMPQ     DX, $20;             \
	JAE      end;                 \
	VPSUBB   Y9, Y0, Y0;          \
	VPAND    (R12)(AX*1), Y0, Y0; \
	VPSUBUSB Y10, Y0, Y1;         \ // nothing is left of a digit
	VPTEST   Y1, Y1;              \
	JNZ      end

// STORE_NUMBER joins the digits in pairs, fours and eights, and then the three eights.
#define STORE_NUMBER \
	VPMADDUBSW   Y11, Y0, Y0;        \
	VPMADDWD     Y12, Y0, Y0;        \
	VPACKUSDW    Y0, Y0, Y0;         \
	VPMADDWD     Y13, Y0, Y0;        \
	VEXTRACTI128 $1, Y0, X1;         \
	VPEXTRD      $1, X0, AX;         \
	VMOVQ        X1, R11;            \
	MULQ         R13;                \
	JCS          end;                \
	MOVL         R11, DX;            \
	SHRQ         $32, R11;           \
	IMUL3Q       $100000000, DX, DX; \
	ADDQ         R11, DX;            \
	ADDQ         DX, AX;             \
	JCS          end;                \
	MOVQ         AX, (DI)(BX*8);     \
	MOVQ         R10, SI;            \
	INCQ         BX;                 \
	CMPQ         BX, CX;             \
	JEQ          end

// func decimalsAVX2(text *byte, lastStart int, ids *uint64, room int) (count, length int)
TEXT ·decimalsAVX2(SB), NOSPLIT, $8-48
	MOVQ text+0(FP), SI
	MOVQ lastStart+8(FP), AX
	ADDQ SI, AX
	MOVQ AX, limit-8(SP)
	MOVQ ids+16(FP), DI
	MOVQ room+24(FP), CX
	LEAQ lastBytes<>(SB), R12
	MOVQ $10000000000000000, R13
	REPEAT(0x0a0a0a0a, Y8)  // newlines
	REPEAT(0x30303030, Y9)  // the digit 0
	REPEAT(0x09090909, Y10)
	REPEAT(0x010a010a, Y11) // 10 and 1
	REPEAT(0x00010064, Y12) // 100 and 1
	REPEAT(0x00012710, Y13) // 10,000 and 1
	XORQ BX, BX

	// One search finds three lines, so that a line need not wait for the length of the one before.
search:
	CMPQ      SI, limit-8(SP)
	JA        end
	MOVQ      SI, R8
	VPCMPEQB  (R8), Y8, Y0
	VPCMPEQB  32(R8), Y8, Y1
	VPMOVMSKB Y0, R9
	VPMOVMSKB Y1, AX
	SHLQ      $32, AX
	ORQ       AX, R9
	FIND_DIGITS(end)
	STORE_NUMBER
	FIND_DIGITS(search)
	STORE_NUMBER
	FIND_DIGITS(search)
	STORE_NUMBER
	JMP       search

end:
	SUBQ text+0(FP), SI
	MOVQ BX, count+32(FP)
	MOVQ SI, length+40(FP)
	VZEROUPPER
	RET
