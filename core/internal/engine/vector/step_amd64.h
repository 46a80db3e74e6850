// These kernels step funds and variances through a period.

TEXT MOVE_KERNEL(SB), NOSPLIT, $0-72
	MOVQ         n+0(FP), CX
	MOVQ         funds+8(FP), DI
	MOVQ         weights+16(FP), SI
	MOVQ         returns+24(FP), R8
	MOVQ         safe+32(FP), R9
	MOVQ         pay+40(FP), R10
	VBROADCASTSD carry+48(FP), V10
	VBROADCASTSD low+56(FP), V11
	VBROADCASTSD high+64(FP), V12
	BROADCAST(0x3ff0000000000000, X13, V13) // 1
	VXORPD       X14, X14, X14
	XORQ         AX, AX

loop:
	VMAXPD  (SI)(AX*8), V11, V0
	VMINPD  V0, V12, V0          // the weight
	VMOVUPD (R8)(AX*8), V1
	VSUBPD  (R9)(AX*8), V1, V1
	VMULPD  V1, V0, V0
	VADDPD  (R9)(AX*8), V13, V1
	VADDPD  V0, V1, V0           // the growth
	VMULPD  (DI)(AX*8), V0, V0
	VMULPD  V10, V0, V0
	VADDPD  (R10)(AX*8), V0, V0
	VMAXPD  V0, V14, V0          // in this order a NaN survives, to be reported
	VMOVUPD V0, (DI)(AX*8)
	NEXT(loop, DOUBLES)

TEXT DRAW_KERNEL(SB), NOSPLIT, $0-40
	MOVQ         n+0(FP), CX
	MOVQ         q+8(FP), BX
	MOVQ         shocks+16(FP), SI
	MOVQ         returns+24(FP), DI
	MOVQ         variances+32(FP), R8
	VBROADCASTSD Quadratic_Mu(BX), V8
	VBROADCASTSD Quadratic_Omega(BX), V9
	VBROADCASTSD Quadratic_Size(BX), V10
	VBROADCASTSD Quadratic_Sign(BX), V11
	VBROADCASTSD Quadratic_Beta(BX), V12
	BROADCAST(0xbff0000000000000, X13, V13) // −1
	BROADCAST(0x7fffffffffffffff, X14, V14) // the mask that clears the sign bit
	XORQ         AX, AX

loop:
	VMOVUPD (R8)(AX*8), V0
	VSQRTPD V0, V1
	VMULPD  (SI)(AX*8), V1, V1 // the unexpected return
	VADDPD  V1, V8, V2
	VMAXPD  V2, V13, V2
	VMOVUPD V2, (DI)(AX*8)
	VANDPD  V14, V1, V2
	VMULPD  V11, V2, V2
	VMULPD  V10, V1, V3
	VSUBPD  V2, V3, V3
	VMULPD  V3, V1, V1
	VMULPD  V12, V0, V0
	VADDPD  V0, V9, V0
	VADDPD  V1, V0, V0
	VMOVUPD V0, (R8)(AX*8)
	NEXT(loop, DOUBLES)
