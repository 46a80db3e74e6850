#include "go_asm.h"
#include "textflag.h"

// In both kernels CX is the number of paths, a positive multiple of eight, and AX counts through them.
// Operands run from the last source to the destination: VSUBPS b, a, c sets c = a − b.

#define NEXT(loop) ADDQ $8, AX; CMPQ AX, CX; JLT loop; VZEROUPPER; RET
#define BROADCAST(bits, x, y) MOVL $bits, AX; VMOVD AX, x; VBROADCASTSS x, y

// There are more constants than registers, so some are broadcast at the point where they are used.
#define WITH(op, field, from, to) VBROADCASTSS field(BX), Y6; op Y6, from, to

// The first pass leaves the amounts in equity on the stack, for a batch of 128 paths, and the second moves the funds. In one
// pass the chain from a fund to the next is too long for the processor to overlap paths.
TEXT ·ruleAVX2(SB), 0, $528-32
	MOVQ         n+0(FP), CX
	MOVQ         CX, 512(SP)
	MOVQ         r+8(FP), BX
	MOVQ         m+16(FP), DX
	MOVQ         funds+24(FP), DI
	MOVQ         Market_Precision(DX), SI
	MOVQ         Market_Equity(DX), R8
	MOVQ         Market_Defensive(DX), R9
	MOVQ         Market_Payment(DX), R10
	MOVQ         Market_PerGoal(DX), R11
	MOVQ         Market_Shift(DX), R12
	VBROADCASTSS Rule_LinesPerUnit(BX), Y7
	VBROADCASTSS Rule_Offset(BX), Y8
	VBROADCASTSS Rule_LeastRisky(BX), Y9
	VBROADCASTSS Rule_Lock(BX), Y10
	VBROADCASTSS Rule_Safe(BX), Y11
	VMOVUPS      Rule_Bases(BX), Y12
	VMOVUPS      Rule_Slopes(BX), Y13
	BROADCAST(0x3e800000, X14, Y14)     // LeastFundShare
	BROADCAST(0x40e00000, X5, Y5)       // Lines − 1

batch:
	MOVQ    $128, AX
	CMPQ    CX, AX
	CMOVQGT AX, CX
	XORQ    AX, AX

choose:
	VMOVUPS    (DI)(AX*4), Y0
	VMULPS     (R11)(AX*4), Y0, Y0
	VADDPS     (R12)(AX*4), Y0, Y1 // the position
	VMULPS     Y14, Y0, Y0
	VMAXPS     Y1, Y0, Y0          // the fund at which the rule is read
	VMULPS     Y7, Y0, Y2
	VMINPS     Y5, Y2, Y2
	VCVTTPS2DQ Y2, Y2              // the line
	VPERMPS    Y13, Y2, Y3
	VPERMPS    Y12, Y2, Y2
	VMULPS     Y0, Y3, Y3
	VADDPS     Y3, Y2, Y2
	VADDPS     (SI)(AX*4), Y8, Y3
	VMULPS     Y3, Y2, Y2
	VMULPS     Y9, Y0, Y0
	VMAXPS     Y0, Y2, Y2          // the amount, which is not negative
	VSUBPS     Y10, Y1, Y3
	VPMINUD    Y3, Y2, Y2          // as an unsigned integer a negative surplus is the larger, and so has no effect
	VSUBPS     Y11, Y1, Y3
	VMAXPS     Y3, Y2, Y2
	VMOVUPS    Y2, (SP)(AX*4)
	ADDQ       $8, AX
	CMPQ       AX, CX
	JLT        choose
	XORQ       AX, AX

move:
	VMOVUPS (SP)(AX*4), Y2
	VDIVPS  (R11)(AX*4), Y2, Y2
	VMOVUPS (DI)(AX*4), Y0
	WITH(VMULPS, Rule_Low, Y0, Y1)
	VMAXPS  Y1, Y2, Y2
	WITH(VMULPS, Rule_High, Y0, Y1)
	VMINPS  Y1, Y2, Y2
	VSUBPS  Y2, Y0, Y0
	VMULPS  (R9)(AX*4), Y0, Y0
	VMULPS  (R8)(AX*4), Y2, Y2
	VADDPS  Y2, Y0, Y0
	WITH(VMULPS, Rule_Carry, Y0, Y0)
	VMOVUPS (R10)(AX*4), Y1
	WITH(VMULPS, Rule_Pay, Y1, Y1)
	VADDPS  Y1, Y0, Y0
	VMOVUPS Y0, (DI)(AX*4)
	ADDQ    $8, AX
	CMPQ    AX, CX
	JLT     move

	ADDQ $512, DI
	ADDQ $512, SI
	ADDQ $512, R8
	ADDQ $512, R9
	ADDQ $512, R10
	ADDQ $512, R11
	ADDQ $512, R12
	SUBQ CX, 512(SP)
	MOVQ 512(SP), CX
	JNE  batch
	VZEROUPPER
	RET

TEXT ·exponentialAVX2(SB), NOSPLIT, $0-40
	MOVQ         n+0(FP), CX
	MOVQ         e+8(FP), BX
	MOVQ         x+16(FP), SI
	MOVQ         y+24(FP), R8
	MOVQ         out+32(FP), DI
	VBROADCASTSS Exponential_X(BX), Y4
	VBROADCASTSS Exponential_XX(BX), Y5
	VBROADCASTSS Exponential_Y(BX), Y7
	VBROADCASTSS Exponential_YY(BX), Y8
	VBROADCASTSS Exponential_Scale(BX), Y9
	BROADCAST(0x3e000000, X10, Y10) // 1/8
	BROADCAST(0x3d2aaaab, X11, Y11) // 1/24
	BROADCAST(0x3e2aaaab, X12, Y12) // 1/6
	BROADCAST(0x3f000000, X13, Y13) // 1/2
	BROADCAST(0x3f800000, X14, Y14) // 1
	XORQ         AX, AX

loop:
	VMULPS  (SI)(AX*4), Y5, Y0
	VADDPS  Y4, Y0, Y0
	VMULPS  (SI)(AX*4), Y0, Y0
	VMULPS  (R8)(AX*4), Y8, Y1
	VADDPS  Y7, Y1, Y1
	VMULPS  (R8)(AX*4), Y1, Y1
	VADDPS  Y1, Y0, Y0
	VMULPS  Y10, Y0, Y0
	VMULPS  Y11, Y0, Y1
	VADDPS  Y12, Y1, Y1
	VMULPS  Y0, Y1, Y1
	VADDPS  Y13, Y1, Y1
	VMULPS  Y0, Y1, Y1
	VADDPS  Y14, Y1, Y1
	VMULPS  Y0, Y1, Y1
	VADDPS  Y14, Y1, Y1
	VMULPS  Y1, Y1, Y1
	VMULPS  Y1, Y1, Y1
	VMULPS  Y1, Y1, Y1
	VMULPS  Y9, Y1, Y1
	WITH(VADDPS, Exponential_Offset, Y1, Y1)
	VMOVUPS Y1, (DI)(AX*4)
	NEXT(loop)
