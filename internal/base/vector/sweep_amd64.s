//go:build !purego

#include "textflag.h"

// VPSHUFB gives 0 for an index whose top bit is set, as that of Open is. Otherwise
// it takes the low four bits, and looks them up in its own half of the register.

// SUFFIX takes the next suffix from SI, or ends. It leaves Row in AX, Rest in BX and Symbol in DX.
#define SUFFIX \
	DECQ CX        \
	JLT  done      \
	MOVQ 0(SI), BX \
	MOVL 8(SI), DX \
	MOVL BX, AX    \
	SHRQ $32, BX   \
	ADDQ $16, SI

// func sweep(known, placed, next *byte, suffixes []Suffix, wide bool)
TEXT ·sweep(SB), NOSPLIT, $0-49
	MOVQ known+0(FP), DI
	MOVQ placed+8(FP), R8
	MOVQ next+16(FP), R9
	MOVQ suffixes_base+24(FP), SI
	MOVQ suffixes_len+32(FP), CX
	CMPB wide+48(FP), $0
	JNE  wide

	PCALIGN $64
narrow:
	SUFFIX
	VMOVDQU (DI)(BX*1), X0
	VPSHUFB (R9)(DX*1), X0, X0
	VPMAXUB (R8)(AX*1), X0, X0
	VMOVDQU X0, (DI)(AX*1)
	JMP     narrow

wide:
	SUFFIX
	VMOVDQU        (R9)(DX*1), Y2
	VBROADCASTI128 (DI)(BX*1), Y0
	VBROADCASTI128 16(DI)(BX*1), Y1
	VPSHUFB        Y2, Y0, Y0
	VPSHUFB        Y2, Y1, Y1
	VPSLLW         $3, Y2, Y2         // bit 4 of the target chooses the half
	VPBLENDVB      Y2, Y1, Y0, Y0
	VPMAXUB        (R8)(AX*1), Y0, Y0
	VMOVDQU        Y0, (DI)(AX*1)
	JMP            wide

done:
	VZEROUPPER
	RET

#define REPEAT(bytes, X, Y) MOVQ $bytes, AX; VMOVQ AX, X; VPBROADCASTQ X, Y

// func ruleOut(targets *uint32, known *byte, waiters []Waiter, block *Relations, first byte)
TEXT ·ruleOut(SB), NOSPLIT, $0-49
	MOVQ         targets+0(FP), DI
	MOVQ         known+8(FP), R8
	MOVQ         waiters_base+16(FP), SI
	MOVQ         waiters_len+24(FP), CX
	MOVQ         block+40(FP), R9
	VPBROADCASTB first+48(FP), Y4
	REPEAT(0x8040201008040201, X5, Y5)
	REPEAT(0x0707070707070707, X6, Y6)
	REPEAT(0x4040404040404040, X7, Y7)
	VPXOR        Y8, Y8, Y8
	JMP          test

	PCALIGN $64
loop:
	MOVL         0(SI), AX          // Rest
	MOVWLZX      4(SI), DX          // Transition
	MOVBLZX      6(SI), BX          // Class
	SHLL         $5, BX
	VPBROADCASTQ 8(R9)(BX*1), Y1
	VPBROADCASTQ 24(R9)(BX*1), Y2
	VPOR         Y2, Y1, Y1         // the denied classes
	VPXOR        (R8)(AX*1), Y4, Y0 // below 64 for a class in the block
	VPSRLW       $3, Y0, Y2
	VPAND        Y6, Y2, Y2
	VPSHUFB      Y2, Y1, Y1         // its byte of that set
	VPADDUSB     Y7, Y0, Y0
	VPSHUFB      Y0, Y5, Y0         // its bit in that byte, or 0 if it is not in the block
	VPAND        Y0, Y1, Y0
	VPCMPEQB     Y8, Y0, Y0
	VPMOVMSKB    Y0, AX
	ANDL         AX, (DI)(DX*4)
	ADDQ         $8, SI

test:
	DECQ CX
	JGE  loop
	VZEROUPPER
	RET

// CLASS takes a class in R. It leaves its bit in every word of Y, and the address of its block in BLOCK.
#define CLASS(R, BLOCK, X, Y) \
	XORL         AX, AX     \
	BTSQ         R, AX      \
	VMOVQ        AX, X      \
	VPBROADCASTQ X, Y       \
	MOVQ         R, BLOCK   \
	SHRQ         $6, BLOCK  \
	IMULQ        R12, BLOCK \
	ADDQ         DI, BLOCK  \
	SHLQ         $5, R

// A register holds one Relations, whose two sides are treated alike.
//
// func join(order *Relations, classes int, changed []uint64, c, d uint)
TEXT ·join(SB), NOSPLIT, $0-56
	MOVQ  order+0(FP), DI
	MOVQ  classes+8(FP), R12
	MOVQ  changed_base+16(FP), SI
	MOVQ  c+40(FP), R8
	MOVQ  d+48(FP), R9
	SHLQ  $5, R12                  // the bytes of a block
	CLASS(R8, R10, X3, Y3)
	CLASS(R9, R11, X4, Y4)
	VPXOR Y7, Y7, Y7
	XORL  R13, R13                 // the first row of the set

set:
	MOVQ  (SI), DX
	TESTQ DX, DX
	JEQ   next

row:
	TZCNTQ      DX, BX
	ADDQ        R13, BX
	SHLQ        $5, BX
	VPAND       (R10)(BX*1), Y3, Y0
	VPAND       (R11)(BX*1), Y4, Y1
	VPOR        Y1, Y0, Y0
	VPCMPEQQ    Y7, Y0, Y0          // all ones for a word that has neither class
	VPUNPCKLQDQ Y0, Y0, Y1          // that of Granted, twice
	MOVQ        DI, AX
	MOVQ        changed_len+24(FP), CX

block:
	VMOVDQU     (AX)(R8*1), Y5
	VPOR        (AX)(R9*1), Y5, Y5
	VPUNPCKLQDQ Y5, Y5, Y6
	VPANDN      Y6, Y0, Y6
	VPANDN      Y5, Y1, Y5
	VPOR        (AX)(BX*1), Y6, Y6
	VPOR        Y5, Y6, Y6
	VMOVDQU     Y6, (AX)(BX*1)
	ADDQ        R12, AX
	DECQ        CX
	JGT         block
	LEAQ        -1(DX), AX
	ANDQ        AX, DX
	JNE         row

next:
	ADDQ $8, SI
	ADDQ $64, R13
	CMPQ R13, classes+8(FP)
	JLT  set
	VZEROUPPER
	RET
