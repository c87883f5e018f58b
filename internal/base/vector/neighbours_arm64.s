//go:build !purego

#include "textflag.h"

// STEP replaces 16 states by their successors in V16 and V17, or by the targets where the lane has a change.
#define STEP(states, changed, target) \
	VCMEQ states, changed, changed           \
	VTBL  states, [V16.B16, V17.B16], states \
	VBIT  changed, target, states

// TBL looks up 32 bytes as readily as 16, so one loop serves wide tables too.
TEXT ·follow(SB), NOSPLIT, $0-81
	MOVD steps_base+0(FP), R0
	MOVD steps_len+8(FP), R1
	MOVD slots_base+24(FP), R2
	MOVD columns_base+48(FP), R3
	MOVD target+72(FP), R4
	VLD1 (R4), [V20.B16, V21.B16, V22.B16, V23.B16]
	MOVD $96, R7 // bytes of a column
	CBZ  R1, done

step:
	MOVHU.P 2(R0), R4
	MOVHU.P 2(R0), R5
	MOVHU.P 2(R0), R6
	ADD     R4<<6, R2, R4
	ADD     R5<<6, R2, R5
	MADD    R7, R3, R6, R6
	VLD1    (R4), [V0.B16, V1.B16, V2.B16, V3.B16]
	VLD1.P  32(R6), [V16.B16, V17.B16]
	VLD1    (R6), [V4.B16, V5.B16, V6.B16, V7.B16]
	STEP(V0.B16, V4.B16, V20.B16)
	STEP(V1.B16, V5.B16, V21.B16)
	STEP(V2.B16, V6.B16, V22.B16)
	STEP(V3.B16, V7.B16, V23.B16)
	VST1    [V0.B16, V1.B16, V2.B16, V3.B16], (R5)
	SUBS    $1, R1
	BNE     step

done:
	RET

// MATCH counts where 16 lanes hold the state in V16. A match is -1.
#define MATCH(states, sum) \
	VCMEQ V16.B16, states, states \
	VSUB  states, sum, sum

// WIDEN adds 16 bytes to the 16-bit counts at R0, and steps past those.
#define WIDEN(low, whole) \
	VLD1    (R0), [V0.H8, V1.H8]   \
	VUADDW  low, V0.H8, V0.H8      \
	VUADDW2 whole, V1.H8, V1.H8    \
	VST1.P  [V0.H8, V1.H8], 32(R0)

TEXT ·tally(SB), NOSPLIT, $0-64
	MOVD counts+0(FP), R0
	MOVD slots_base+32(FP), R3
	MOVD first+56(FP), R4
	ADD  $4, R4, R5

state:
	MOVD  listed_base+8(FP), R1
	MOVD  listed_len+16(FP), R2
	VDUP  R4, V16.B16
	VMOVI $0, V4.B16
	VMOVI $0, V5.B16
	VMOVI $0, V6.B16
	VMOVI $0, V7.B16

slot:
	MOVHU.P 2(R1), R6
	ADD     R6<<6, R3, R6
	VLD1    (R6), [V0.B16, V1.B16, V2.B16, V3.B16]
	MATCH(V0.B16, V4.B16)
	MATCH(V1.B16, V5.B16)
	MATCH(V2.B16, V6.B16)
	MATCH(V3.B16, V7.B16)
	SUBS    $1, R2
	BNE     slot

	WIDEN(V4.B8, V4.B16)
	WIDEN(V5.B8, V5.B16)
	WIDEN(V6.B8, V6.B16)
	WIDEN(V7.B8, V7.B16)
	ADD $1, R4
	CMP R4, R5
	BNE state
	RET
