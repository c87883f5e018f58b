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
