//go:build !purego

#include "textflag.h"

// EACH applies a macro to the eight rows of a group: their offsets and their registers.
#define EACH(DO) \
	DO(0, Y0)   \
	DO(32, Y1)  \
	DO(64, Y2)  \
	DO(96, Y3)  \
	DO(128, Y4) \
	DO(160, Y5) \
	DO(192, Y6) \
	DO(224, Y7)

// LITERAL points AX at this group's rows of the literal at BX, spreads its flip over Y8, and steps BX past it.
#define LITERAL \
	MOVQ         0(BX), AX  \
	VPBROADCASTQ 24(BX), Y8 \
	ADDQ         DX, AX     \
	ADDQ         $32, BX

#define FIRST(at, row) VPXOR at(AX), Y8, row
#define MEET(at, row) VPXOR at(AX), Y8, Y9; VPAND Y9, row, row
#define JOIN(at, row) VPOR at(DI), row, row
#define STORE(at, row) VMOVDQU row, at(DI)

TEXT ·conjoin(SB), NOSPLIT, $0-49
	MOVQ    to_base+0(FP), DI
	MOVQ    to_len+8(FP), CX
	MOVQ    literals_base+24(FP), SI
	MOVQ    literals_len+32(FP), R8
	MOVBLZX add+48(FP), R9
	SHLQ    $5, CX // bytes of all rows
	JZ      done
	SHLQ    $5, R8
	ADDQ    SI, R8 // the end of the literals
	XORL    DX, DX // the offset of the group

group:
	MOVQ SI, BX
	LITERAL
	EACH(FIRST)
	CMPQ BX, R8
	JEQ  conjoined

literal:
	LITERAL
	EACH(MEET)
	CMPQ BX, R8
	JNE  literal

conjoined:
	TESTL R9, R9
	JZ    store
	EACH(JOIN)

store:
	EACH(STORE)
	ADDQ $256, DI
	ADDQ $256, DX
	CMPQ DX, CX
	JLT  group

done:
	VZEROUPPER
	RET

TEXT ·latch(SB), NOSPLIT, $0-88
	MOVQ  before_base+8(FP), DI
	MOVQ  before_len+16(FP), CX
	MOVQ  set_base+32(FP), SI
	MOVQ  reset_base+56(FP), BX
	VPXOR Y0, Y0, Y0 // the state
	XORL  DX, DX
	SHLQ  $5, CX
	JZ    done
	TESTQ BX, BX
	JNZ   resets

set:
	VMOVDQU Y0, (DI)(DX*1)
	VPOR    (SI)(DX*1), Y0, Y0
	ADDQ    $32, DX
	CMPQ    DX, CX
	JLT     set
	JMP     done

resets:
	VPBROADCASTQ toggles+80(FP), Y3

reset:
	VMOVDQU Y0, (DI)(DX*1)
	VMOVDQU (BX)(DX*1), Y1
	VPAND   Y3, Y0, Y2
	VPANDN  Y0, Y1, Y1
	VPANDN  (SI)(DX*1), Y2, Y2
	VPOR    Y1, Y2, Y0
	ADDQ    $32, DX
	CMPQ    DX, CX
	JLT     reset

done:
	MOVQ    last+0(FP), AX
	VMOVDQU Y0, (AX)
	VZEROUPPER
	RET

// LANE adds to a sum the weights at an offset, where the bytes of Y5 are 1.
#define LANE(at, sum) \
	VMOVDQU    at(DI), Y6 \
	VPMADDUBSW Y5, Y6, Y6 \
	VPADDW     Y6, sum, sum

// PLACE weighs one bit of each byte of the row in Y4.
#define PLACE(bit) \
	VPSRLW $bit, Y4, Y5   \
	VPAND  Y7, Y5, Y5     \
	LANE(128*bit+0, Y0)   \
	LANE(128*bit+32, Y1)  \
	LANE(128*bit+64, Y2)  \
	LANE(128*bit+96, Y3)

TEXT ·weigh(SB), NOSPLIT, $0-48
	MOVQ     a+8(FP), AX
	MOVQ     b+16(FP), BX
	MOVQ     weights_base+24(FP), DI
	MOVQ     weights_len+32(FP), CX
	VPCMPEQB Y8, Y8, Y8
	VPABSB   Y8, Y7 // 1 in each byte
	VPABSW   Y8, Y8 // 1 in each pair of bytes
	VPXOR    Y0, Y0, Y0
	VPXOR    Y1, Y1, Y1
	VPXOR    Y2, Y2, Y2
	VPXOR    Y3, Y3, Y3

row:
	VMOVDQU (AX), Y4
	VPAND   (BX), Y4, Y4
	PLACE(0)
	PLACE(1)
	PLACE(2)
	PLACE(3)
	PLACE(4)
	PLACE(5)
	PLACE(6)
	PLACE(7)
	ADDQ    $32, AX
	ADDQ    $32, BX
	ADDQ    $1024, DI
	DECQ    CX
	JNZ     row

	// Widen each lane's sums to 32 bits, and add them across the register.
	MOVQ         sums+0(FP), AX
	VPMADDWD     Y8, Y0, Y0
	VPMADDWD     Y8, Y1, Y1
	VPMADDWD     Y8, Y2, Y2
	VPMADDWD     Y8, Y3, Y3
	VPHADDD      Y1, Y0, Y0
	VPHADDD      Y3, Y2, Y2
	VPHADDD      Y2, Y0, Y0
	VEXTRACTI128 $1, Y0, X1
	VPADDD       X1, X0, X0
	VPADDD       (AX), X0, X0
	VMOVDQU      X0, (AX)
	VZEROUPPER
	RET
