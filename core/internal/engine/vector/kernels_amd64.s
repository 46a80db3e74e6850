#include "go_asm.h"
#include "textflag.h"

// These kernels have only an AVX2 form.
// In every kernel CX is the number of paths, a positive multiple of four, and AX counts through them.
// Operands run from the last source to the destination: VSUBPD b, a, c sets c = a − b.

#define NEXT(loop) ADDQ $4, AX; CMPQ AX, CX; JLT loop; VZEROUPPER; RET
#define BROADCAST(bits, x, y) MOVQ $bits, AX; VMOVQ AX, x; VBROADCASTSD x, y

TEXT ·guardAVX2(SB), NOSPLIT, $0-40
	MOVQ         n+0(FP), CX
	MOVQ         weights+8(FP), DI
	MOVQ         funds+16(FP), SI
	VBROADCASTSD safe+24(FP), Y10
	VBROADCASTSD from+32(FP), Y11
	VXORPD       Y14, Y14, Y14
	XORQ         AX, AX

loop:
	VMOVUPD   (SI)(AX*8), Y0
	VMOVUPD   (DI)(AX*8), Y1
	VSUBPD    Y10, Y0, Y2        // the surplus
	VMULPD    Y0, Y1, Y3
	VCMPPD    $0x1e, Y2, Y3, Y3  // more than the surplus is in equity
	VCMPPD    $0x1d, Y11, Y0, Y4 // fund ≥ from
	VCMPPD    $0x1e, Y14, Y0, Y5 // fund > 0
	VANDPD    Y4, Y3, Y3
	VANDPD    Y5, Y3, Y3
	VMAXPD    Y14, Y2, Y2
	VDIVPD    Y0, Y2, Y2
	VBLENDVPD Y3, Y2, Y1, Y1
	VMOVUPD   Y1, (DI)(AX*8)
	NEXT(loop)

// There are more constants than registers, so each is broadcast from the equation at the point where it is used.
#define WITH(op, field, from, to) VBROADCASTSD field(BX), Y9; op Y9, from, to

TEXT ·drawLogAVX2(SB), NOSPLIT, $0-64
	MOVQ   n+0(FP), CX
	MOVQ   e+8(FP), BX
	MOVQ   shocks+16(FP), SI
	MOVQ   returns+24(FP), DI
	MOVQ   logs+32(FP), R8
	MOVQ   roots+40(FP), R9
	MOVQ   variances+48(FP), R10
	MOVQ   Logarithmic_ExpTable+ExpTable_Powers(BX), DX
	XORQ   R11, R11
	BROADCAST(0x3ff0000000000000, X7, Y7)   // 1
	BROADCAST(0x00000000000000ff, X8, Y8)   // the mask for an index into Powers
	BROADCAST(0x3fe0000000000000, X10, Y10) // ½
	BROADCAST(0x4338000000000000, X11, Y11) // 3·2^51, which rounds what is added to it
	BROADCAST(0xbff0000000000000, X13, Y13) // −1
	BROADCAST(0x7fffffffffffffff, X14, Y14) // the mask that clears the sign bit
	XORQ   AX, AX

loop:
	VMOVUPD    (SI)(AX*8), Y0
	VMULPD     (R9)(AX*8), Y0, Y1
	WITH(VADDPD, Logarithmic_Mu, Y1, Y1)
	VMAXPD     Y1, Y13, Y1
	VMOVUPD    Y1, (DI)(AX*8)
	VANDPD     Y14, Y0, Y1
	WITH(VMULPD, Logarithmic_Alpha, Y1, Y1)
	WITH(VADDPD, Logarithmic_Level, Y1, Y1)
	WITH(VMULPD, Logarithmic_Gamma, Y0, Y0)
	VADDPD     Y0, Y1, Y1
	VMOVUPD    (R8)(AX*8), Y0
	WITH(VMULPD, Logarithmic_Beta, Y0, Y0)
	VADDPD     Y0, Y1, Y1
	WITH(VMINPD, Logarithmic_Cap, Y1, Y0)
	VCMPPD     $0x1e, Y9, Y1, Y1
	VMOVMSKPD  Y1, R12
	POPCNTQ    R12, R12
	ADDQ       R12, R11
	WITH(VMAXPD, Logarithmic_Floor, Y0, Y0)
	VMOVUPD    Y0, (R8)(AX*8)
	VMULPD     Y10, Y0, Y0               // from here, the exponential of half the logarithm
	WITH(VMULPD, Logarithmic_ExpTable+ExpTable_StepsPerUnit, Y0, Y1)
	VADDPD     Y11, Y1, Y1
	VSUBPD     Y11, Y1, Y2
	WITH(VMULPD, Logarithmic_ExpTable+ExpTable_Step, Y2, Y2)
	VSUBPD     Y2, Y0, Y0                // the remainder
	VPAND      Y8, Y1, Y2
	VPCMPEQD   Y3, Y3, Y3
	VPXOR      Y4, Y4, Y4
	VPGATHERQQ Y3, (DX)(Y2*8), Y4
	VPSLLQ     $44, Y1, Y1
	VPADDQ     Y4, Y1, Y1
	VMULPD     Y10, Y0, Y2
	VADDPD     Y7, Y2, Y2
	VMULPD     Y2, Y0, Y0
	VADDPD     Y7, Y0, Y0
	VMULPD     Y1, Y0, Y0
	VMOVUPD    Y0, (R9)(AX*8)
	VMULPD     Y0, Y0, Y0
	VMOVUPD    Y0, (R10)(AX*8)
	MOVQ       R11, capped+56(FP)
	NEXT(loop)

TEXT ·gatherAVX2(SB), NOSPLIT, $0-24
	MOVQ    n+0(FP), CX
	MOVQ    e+8(FP), BX
	MOVQ    values+16(FP), SI
	VMOVUPD Extent_Sums(BX), Y1
	VMOVUPD Extent_Least(BX), Y2
	VMOVUPD Extent_Most(BX), Y3
	XORQ    AX, AX

loop:
	VMOVUPD (SI)(AX*8), Y0
	VADDPD  Y0, Y1, Y1
	VMINPD  Y2, Y0, Y2
	VMAXPD  Y3, Y0, Y3
	ADDQ    $4, AX
	CMPQ    AX, CX
	JLT     loop
	VMOVUPD Y1, Extent_Sums(BX)
	VMOVUPD Y2, Extent_Least(BX)
	VMOVUPD Y3, Extent_Most(BX)
	VZEROUPPER
	RET

TEXT ·clipAVX2(SB), NOSPLIT, $0-32
	MOVQ         n+0(FP), CX
	MOVQ         values+8(FP), DI
	VBROADCASTSD low+16(FP), Y11
	VBROADCASTSD high+24(FP), Y12
	XORQ         AX, AX

loop:
	VMAXPD  (DI)(AX*8), Y11, Y0
	VMINPD  Y0, Y12, Y0
	VMOVUPD Y0, (DI)(AX*8)
	NEXT(loop)
