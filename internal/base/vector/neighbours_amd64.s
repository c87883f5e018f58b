//go:build !purego

#include "textflag.h"

// FETCH reads the step at SI: its states into Y0 and Y1, the offset of its
// destination into BX, and that of its column, of 96 bytes, into DX.
#define FETCH \
	MOVWLZX 0(SI), AX        \
	MOVWLZX 2(SI), BX        \
	MOVWLZX 4(SI), DX        \
	SHLL    $6, AX           \
	SHLL    $6, BX           \
	IMUL3L  $96, DX, DX      \
	VMOVDQU (DI)(AX*1), Y0   \
	VMOVDQU 32(DI)(AX*1), Y1

// STORE writes the successors in Y2 and Y3, or the targets where the lane has a change.
#define STORE \
	VPCMPEQB  32(R8)(DX*1), Y0, Y0 \
	VPCMPEQB  64(R8)(DX*1), Y1, Y1 \
	VPBLENDVB Y0, Y14, Y2, Y2      \
	VPBLENDVB Y1, Y15, Y3, Y3      \
	VMOVDQU   Y2, (DI)(BX*1)       \
	VMOVDQU   Y3, 32(DI)(BX*1)     \
	ADDQ      $6, SI

TEXT ·follow(SB), NOSPLIT, $0-81
	MOVQ    steps_base+0(FP), SI
	MOVQ    steps_len+8(FP), CX
	MOVQ    slots_base+24(FP), DI
	MOVQ    columns_base+48(FP), R8
	MOVQ    target+72(FP), AX
	VMOVDQU (AX), Y14
	VMOVDQU 32(AX), Y15
	TESTQ   CX, CX
	JZ      done
	CMPB    wide+80(FP), $0
	JNE     two

one:
	FETCH
	VBROADCASTI128 (R8)(DX*1), Y4
	VPSHUFB        Y0, Y4, Y2
	VPSHUFB        Y1, Y4, Y3
	STORE
	DECQ           CX
	JNZ            one
	JMP            done

two:
	FETCH
	VBROADCASTI128 (R8)(DX*1), Y4
	VBROADCASTI128 16(R8)(DX*1), Y5
	VPSHUFB        Y0, Y4, Y2
	VPSHUFB        Y1, Y4, Y3
	VPSHUFB        Y0, Y5, Y6
	VPSHUFB        Y1, Y5, Y7
	VPSLLW         $3, Y0, Y8       // a state's bit of 16 picks the half
	VPSLLW         $3, Y1, Y9
	VPBLENDVB      Y8, Y6, Y2, Y2
	VPBLENDVB      Y9, Y7, Y3, Y3
	STORE
	DECQ           CX
	JNZ            two

done:
	VZEROUPPER
	RET

// MATCH counts where Y8 and Y9 hold a state. A match is -1.
#define MATCH(state, low, high) \
	VPCMPEQB state, Y8, Y10  \
	VPCMPEQB state, Y9, Y11  \
	VPSUBB   Y10, low, low   \
	VPSUBB   Y11, high, high

// WIDEN adds 32 bytes to the 16-bit counts at R8, and steps past those.
#define WIDEN(y, x) \
	VEXTRACTI128 $1, y, X9      \
	VPMOVZXBW    x, Y8          \
	VPMOVZXBW    X9, Y9         \
	VPADDW       (R8), Y8, Y8   \
	VPADDW       32(R8), Y9, Y9 \
	VMOVDQU      Y8, (R8)       \
	VMOVDQU      Y9, 32(R8)     \
	ADDQ         $64, R8

TEXT ·tally(SB), NOSPLIT, $0-64
	MOVQ         counts+0(FP), R8
	MOVQ         listed_base+8(FP), SI
	MOVQ         listed_len+16(FP), CX
	MOVQ         slots_base+32(FP), DI
	LEAQ         first+56(FP), AX
	VZEROALL
	VPBROADCASTB (AX), Y12
	VPCMPEQB     Y8, Y8, Y8
	VPSUBB       Y8, Y12, Y13
	VPSUBB       Y8, Y13, Y14
	VPSUBB       Y8, Y14, Y15

slot:
	MOVWLZX (SI), AX
	SHLL    $6, AX
	VMOVDQU (DI)(AX*1), Y8
	VMOVDQU 32(DI)(AX*1), Y9
	MATCH(Y12, Y0, Y1)
	MATCH(Y13, Y2, Y3)
	MATCH(Y14, Y4, Y5)
	MATCH(Y15, Y6, Y7)
	ADDQ    $2, SI
	DECQ    CX
	JNZ     slot

	WIDEN(Y0, X0)
	WIDEN(Y1, X1)
	WIDEN(Y2, X2)
	WIDEN(Y3, X3)
	WIDEN(Y4, X4)
	WIDEN(Y5, X5)
	WIDEN(Y6, X6)
	WIDEN(Y7, X7)
	VZEROUPPER
	RET
