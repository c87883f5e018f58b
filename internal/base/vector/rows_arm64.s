//go:build !purego

#include "textflag.h"

// MEET flips 16 bytes by V16, and conjoins them with a sum.
#define MEET(bytes, sum) \
	VEOR V16.B16, bytes, bytes \
	VAND bytes, sum, sum

// Two rows are taken at a time, in V0 to V3.
TEXT ·conjoin(SB), NOSPLIT, $0-49
	MOVD  to_base+0(FP), R0
	MOVD  to_len+8(FP), R1
	MOVD  literals_base+24(FP), R2
	MOVD  literals_len+32(FP), R3
	MOVBU add+48(FP), R4
	CBZ   R1, done
	ADD   R3<<5, R2, R3 // the end of the literals
	MOVD  $0, R5        // the offset of the rows

rows:
	MOVD  R2, R6
	VMOVI $255, V0.B16
	VMOVI $255, V1.B16
	VMOVI $255, V2.B16
	VMOVI $255, V3.B16

literal:
	MOVD 0(R6), R7
	MOVD 24(R6), R8
	ADD  R5, R7
	VDUP R8, V16.D2
	VLD1 (R7), [V4.B16, V5.B16, V6.B16, V7.B16]
	MEET(V4.B16, V0.B16)
	MEET(V5.B16, V1.B16)
	MEET(V6.B16, V2.B16)
	MEET(V7.B16, V3.B16)
	ADD  $32, R6
	CMP  R3, R6
	BNE  literal

	CBZ  R4, store
	VLD1 (R0), [V4.B16, V5.B16, V6.B16, V7.B16]
	VORR V4.B16, V0.B16, V0.B16
	VORR V5.B16, V1.B16, V1.B16
	VORR V6.B16, V2.B16, V2.B16
	VORR V7.B16, V3.B16, V3.B16

store:
	VST1.P [V0.B16, V1.B16, V2.B16, V3.B16], 64(R0)
	ADD    $64, R5
	SUBS   $2, R1
	BNE    rows

done:
	RET

// STEP moves half of the state on. A set bit stays unless it is reset and not set again; V16 holds the toggles.
#define STEP(state, set, reset) \
	VAND V16.B16, state, V6.B16 \
	VAND set, V6.B16, V6.B16    \
	VEOR V6.B16, set, set       \
	VAND state, reset, reset    \
	VEOR reset, state, state    \
	VORR set, state, state

TEXT ·latch(SB), NOSPLIT, $0-88
	MOVD  before_base+8(FP), R0
	MOVD  before_len+16(FP), R1
	MOVD  set_base+32(FP), R2
	MOVD  reset_base+56(FP), R3
	MOVD  toggles+80(FP), R4
	VDUP  R4, V16.D2
	VMOVI $0, V0.B16 // the state
	VMOVI $0, V1.B16
	CBZ   R1, done
	CBNZ  R3, reset

set:
	VST1.P [V0.B16, V1.B16], 32(R0)
	VLD1.P 32(R2), [V2.B16, V3.B16]
	VORR   V2.B16, V0.B16, V0.B16
	VORR   V3.B16, V1.B16, V1.B16
	SUBS   $1, R1
	BNE    set
	B      done

reset:
	VST1.P [V0.B16, V1.B16], 32(R0)
	VLD1.P 32(R2), [V2.B16, V3.B16]
	VLD1.P 32(R3), [V4.B16, V5.B16]
	STEP(V0.B16, V2.B16, V4.B16)
	STEP(V1.B16, V3.B16, V5.B16)
	SUBS   $1, R1
	BNE    reset

done:
	MOVD last+0(FP), R0
	VST1 [V0.B16, V1.B16], (R0)
	RET

// LANE adds to a sum the next 32 weights, where the bytes of V6 and V7 are set.
#define LANE(sum) \
	VLD1.P  32(R3), [V16.B16, V17.B16] \
	VAND    V6.B16, V16.B16, V16.B16   \
	VAND    V7.B16, V17.B16, V17.B16   \
	VUADDW  V16.B8, sum, sum           \
	VUADDW2 V16.B16, sum, sum          \
	VUADDW  V17.B8, sum, sum           \
	VUADDW2 V17.B16, sum, sum

// TOTAL adds a lane's sums to the number at R0, and steps past that.
#define TOTAL(sum) \
	VUADDLV sum, V16     \
	VMOV    V16.S[0], R5 \
	MOVWU   (R0), R6     \
	ADD     R5, R6       \
	MOVW.P  R6, 4(R0)

TEXT ·weigh(SB), NOSPLIT, $0-48
	MOVD  sums+0(FP), R0
	MOVD  a+8(FP), R1
	MOVD  b+16(FP), R2
	MOVD  weights_base+24(FP), R3
	MOVD  weights_len+32(FP), R4
	VMOVI $0, V0.B16
	VMOVI $0, V1.B16
	VMOVI $0, V2.B16
	VMOVI $0, V3.B16

row:
	VLD1.P 32(R1), [V4.B16, V5.B16]
	VLD1.P 32(R2), [V6.B16, V7.B16]
	VAND   V6.B16, V4.B16, V4.B16
	VAND   V7.B16, V5.B16, V5.B16
	VMOVI  $1, V18.B16 // the bit of each byte that is weighed next
	MOVD   $8, R5

place:
	VCMTST V18.B16, V4.B16, V6.B16
	VCMTST V18.B16, V5.B16, V7.B16
	LANE(V0.H8)
	LANE(V1.H8)
	LANE(V2.H8)
	LANE(V3.H8)
	VADD   V18.B16, V18.B16, V18.B16
	SUBS   $1, R5
	BNE    place

	SUBS $1, R4
	BNE  row

	TOTAL(V0.H8)
	TOTAL(V1.H8)
	TOTAL(V2.H8)
	TOTAL(V3.H8)
	RET
