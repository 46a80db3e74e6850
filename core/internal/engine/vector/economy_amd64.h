// These kernels move an economy, and adapt a policy to it.

#define EQUAL $0x00
#define AT_MOST $0x12
#define GREATER $0x1e

// TWO_TERMS sets V0 to V8·x + V9·y.
#define TWO_TERMS VMULPD (SI)(AX*8), V8, V0; VMULPD (R8)(AX*8), V9, V1; VADDPD V1, V0, V0

TEXT COMBINATION_KERNEL(SB), NOSPLIT, $0-40
	MOVQ         n+0(FP), CX
	MOVQ         c+8(FP), BX
	MOVQ         x+16(FP), SI
	MOVQ         y+24(FP), R8
	MOVQ         out+32(FP), DI
	VBROADCASTSD Combination_X(BX), V8
	VBROADCASTSD Combination_Y(BX), V9
	VBROADCASTSD Combination_Constant(BX), V10
	XORQ         AX, AX

loop:
	TWO_TERMS
	VADDPD  V10, V0, V0
	VMOVUPD V0, (DI)(AX*8)
	NEXT(loop, DOUBLES)

TEXT GROWTH_KERNEL(SB), NOSPLIT, $0-40
	MOVQ         n+0(FP), CX
	MOVQ         e+8(FP), BX
	MOVQ         x+16(FP), SI
	MOVQ         y+24(FP), R8
	MOVQ         out+32(FP), DI
	MOVQ         Growth_ExpTable+ExpTable_Powers(BX), DX
	VBROADCASTSD Growth_Scale(BX), V6
	VBROADCASTSD Growth_Offset(BX), V7
	VBROADCASTSD Growth_X(BX), V8
	VBROADCASTSD Growth_Y(BX), V9
	VBROADCASTSD Growth_ExpTable+ExpTable_Step(BX), V10
	VBROADCASTSD Growth_ExpTable+ExpTable_StepsPerUnit(BX), V11
	BROADCAST(0x4338000000000000, X12, V12) // 3·2^51, which rounds what is added to it
	BROADCAST(0x00000000000000ff, X13, V13) // the mask for an index into Powers
	BROADCAST(0x3fe0000000000000, X14, V14) // ½
	BROADCAST(0x3ff0000000000000, X5, V5)   // 1
	XORQ         AX, AX

loop:
	TWO_TERMS
	VMULPD  V11, V0, V1
	VADDPD  V12, V1, V1
	VSUBPD  V12, V1, V2
	VMULPD  V10, V2, V2
	VSUBPD  V2, V0, V0  // the remainder
	VANDPD  V13, V1, V2
	GATHER(V2, V4, V3)
	VPSLLQ  $44, V1, V1
	VPADDQ  V4, V1, V1
	VMULPD  V14, V0, V2
	VADDPD  V5, V2, V2
	VMULPD  V2, V0, V0
	VADDPD  V5, V0, V0
	VMULPD  V1, V0, V0
	VMULPD  V6, V0, V0
	VADDPD  V7, V0, V0
	VMOVUPD V0, (DI)(AX*8)
	NEXT(loop, DOUBLES)

#define FUNDING_COLUMNS \
	MOVQ Funding_Funds(BX), SI; \
	MOVQ Funding_GoalRatios(BX), R8; \
	MOVQ Funding_Payments(BX), R9; \
	MOVQ Funding_Equivalents(BX), R10

TEXT EQUIVALENTS_KERNEL(SB), NOSPLIT, $0-16
	MOVQ         n+0(FP), CX
	MOVQ         f+8(FP), BX
	FUNDING_COLUMNS
	VBROADCASTSD Funding_CentralPayments(BX), V8
	BROADCAST(0x3fd0000000000000, X9, V9) // LeastFundShare
	XORQ         AX, AX

loop:
	VMOVUPD (SI)(AX*8), V0
	VADDPD  (R9)(AX*8), V0, V1
	VMULPD  (R8)(AX*8), V8, V2
	VSUBPD  V2, V1, V1
	VMULPD  V9, V0, V0
	VMAXPD  V0, V1, V0
	VDIVPD  (R8)(AX*8), V0, V0
	VMOVUPD V0, (R10)(AX*8)
	NEXT(loop, DOUBLES)

TEXT ADAPT_KERNEL(SB), NOSPLIT, $0-24
	MOVQ         n+0(FP), CX
	MOVQ         f+8(FP), BX
	MOVQ         weights+16(FP), DI
	FUNDING_COLUMNS
	VBROADCASTSD Funding_Lock(BX), V8
	VBROADCASTSD Funding_Safe(BX), V9
	VBROADCASTSD Funding_Tolerance(BX), V10
	BROADCAST(0x3ff0000000000000, X11, V11) // 1
	VXORPD       X12, X12, X12
	XORQ         AX, AX

loop:
	VMOVUPD (SI)(AX*8), V0      // the fund
	VMOVUPD (R8)(AX*8), V1
	VMULPD  (R10)(AX*8), V1, V2
	VDIVPD  V0, V2, V2
	VMOVUPD (DI)(AX*8), V3
	VMULPD  V2, V3, V2
	REPLACE_IF(GREATER, V0, V12, V2, V3, V7) // V3 is the weight without a lock
	VMULPD  V8, V1, V4
	VSUBPD  (R9)(AX*8), V4, V4  // the fund that locks
	VMULPD  V9, V1, V5
	VSUBPD  (R9)(AX*8), V5, V5  // the safe fund
	VMULPD  V0, V3, V1
	VSUBPD  V4, V0, V2
	VMINPD  V1, V2, V1
	VSUBPD  V5, V0, V2
	VMAXPD  V1, V2, V1
	VMAXPD  V1, V12, V1
	VDIVPD  V0, V1, V1          // the locked weight
	REPLACE_IF(EQUAL, V0, V12, V3, V1, V7)
	REPLACE_IF(AT_MOST, V5, V12, V11, V1, V7)
	VMULPD  V10, V4, V4
	REPLACE_IF(AT_LEAST, V0, V4, V1, V3, V7)
	VMOVUPD V3, (DI)(AX*8)
	NEXT(loop, DOUBLES)
