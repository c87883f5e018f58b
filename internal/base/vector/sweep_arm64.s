//go:build !purego

#include "textflag.h"

// VTBL gives 0 for an index past the end of its table, as Open is.

// func sweep(known, placed, next *byte, suffixes []Suffix, wide bool)
TEXT ·sweep(SB), NOSPLIT, $0-49
	LDP   known+0(FP), (R0, R1)
	MOVD  next+16(FP), R2
	LDP   suffixes_base+24(FP), (R3, R4)
	MOVBU wide+48(FP), R9
	B     test

loop:
	LDPW.P  8(R3), (R5, R6)          // Row, Rest
	MOVWU.P 8(R3), R7                // Symbol
	ADD     R1, R5, R8
	ADD     R0, R5
	ADD     R0, R6
	ADD     R2, R7
	CBNZ    R9, wide
	VLD1    (R6), [V0.B16]
	VLD1    (R7), [V2.B16]
	VLD1    (R8), [V4.B16]
	VTBL    V2.B16, [V0.B16], V2.B16
	VUMAX   V4.B16, V2.B16, V2.B16
	VST1    [V2.B16], (R5)
	B       test

wide:
	VLD1  (R6), [V0.B16, V1.B16]
	VLD1  (R7), [V2.B16, V3.B16]
	VLD1  (R8), [V4.B16, V5.B16]
	VTBL  V2.B16, [V0.B16, V1.B16], V2.B16
	VTBL  V3.B16, [V0.B16, V1.B16], V3.B16
	VUMAX V4.B16, V2.B16, V2.B16
	VUMAX V5.B16, V3.B16, V3.B16
	VST1  [V2.B16, V3.B16], (R5)

test:
	SUBS $1, R4
	BGE  loop
	RET

// TEST turns each class in V into its state's bit in a byte of targets if it is among the denied in V2, and else into 0.
#define TEST(V) \
	VEOR   V18.B16, V.B16, V.B16    \
	VUSHR  $3, V.B16, V3.B16        \
	VTBL   V3.B16, [V2.B16], V3.B16 \
	VAND   V17.B16, V.B16, V.B16    \
	VTBL   V.B16, [V16.B16], V.B16  \
	VCMTST V3.B16, V.B16, V.B16     \
	VAND   V16.B16, V.B16, V.B16

// func ruleOut(targets *uint32, known *byte, waiters []Waiter, block *Relations, first byte)
TEXT ·ruleOut(SB), NOSPLIT, $0-49
	LDP   targets+0(FP), (R0, R1)
	LDP   waiters_base+16(FP), (R3, R4)
	MOVD  block+40(FP), R2
	MOVD  $0x8040201008040201, R5
	VDUP  R5, V16.D2
	VMOVI $7, V17.B16
	MOVBU first+48(FP), R5
	VDUP  R5, V18.B16
	B     test

loop:
	MOVWU.P 4(R3), R5              // Rest
	MOVHU.P 2(R3), R6              // Transition
	MOVBU.P 2(R3), R7              // Class
	ADD     R1, R5
	ADD     R7<<5, R2, R7
	VLD1    (R5), [V0.B16, V1.B16]
	FMOVD   8(R7), F2              // the upper half becomes 0, for classes outside the block
	FMOVD   24(R7), F3
	VORR    V3.B16, V2.B16, V2.B16
	TEST(V0)
	TEST(V1)
	VADDP   V1.B16, V0.B16, V0.B16 // adding up eight bytes packs them into one
	VADDP   V0.B16, V0.B16, V0.B16
	VADDP   V0.B16, V0.B16, V0.B16
	VMOV    V0.S[0], R5
	MOVWU   (R0)(R6<<2), R7
	BIC     R5, R7
	MOVW    R7, (R0)(R6<<2)

test:
	SUBS $1, R4
	BGE  loop
	RET
