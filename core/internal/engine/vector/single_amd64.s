#include "go_asm.h"
#include "textflag.h"
#include "groups_amd64.h"

// In both kernels CX is the number of paths, a positive multiple of 32, and AX counts through them.
// Operands run from the last source to the destination: VSUBPS b, a, c sets c = a − b.
// Y14 holds each step's constant.

#define NEXT(loop) ADDQ $32, AX; CMPQ AX, CX; JLT loop; VZEROUPPER; RET
#define WITH(field, step) VBROADCASTSS field(BX), Y14; EACH(step)

#define FUND_TO_A(at, A, B, C)      VMOVUPS at(DI)(AX*4), A
#define SCALE(at, A, B, C)          VMULPS at(R11)(AX*4), A, A
#define SHIFT(at, A, B, C)          VADDPS at(R12)(AX*4), A, B
#define SAVE_POSITION(at, A, B, C)  VMOVUPS B, at(SP)
#define POSITION_TO_A(at, A, B, C)  VMOVUPS at(SP), A
#define A_TIMES(at, A, B, C)        VMULPS Y14, A, A
#define A_AT_LEAST_B(at, A, B, C)   VMAXPS B, A, A
#define B_IS_A_TIMES(at, A, B, C)   VMULPS Y14, A, B
#define B_AT_MOST(at, A, B, C)      VMINPS Y14, B, B
#define LINE_NUMBER(at, A, B, C)    VCVTTPS2DQ B, B
#define LOOK_UP(at, A, B, C)        VPERMPS Y13, B, C; VPERMPS Y12, B, B
#define LINE(at, A, B, C)           VFMADD231PS A, C, B
#define PRECISION(at, A, B, C)      VADDPS at(SI)(AX*4), Y14, C; VMULPS C, B, B
#define AT_LEAST_SHARE(at, A, B, C) VMULPS Y14, A, C; VMAXPS C, B, B
#define AT_MOST_SHARE(at, A, B, C)  VMULPS Y14, A, C; VMINPS C, B, B
#define AT_LEAST_SURPLUS(at, A, B, C) VSUBPS Y14, A, C; VMAXPS C, B, B
#define UNSCALE(at, A, B, C)        VDIVPS at(R11)(AX*4), B, B
#define GROW_REST(at, A, B, C)      VSUBPS B, A, A; VMULPS at(R9)(AX*4), A, A
#define GROW_EQUITY(at, A, B, C)    VFMADD231PS at(R8)(AX*4), B, A
#define PAY(at, A, B, C)            VMULPS at(R10)(AX*4), Y14, C
#define CARRY(at, A, B, C)          VFMADD231PS Y14, A, C; VMOVUPS C, at(DI)(AX*4)

// The amount is not negative. As an unsigned integer a negative surplus is the larger of the two, and so has no effect.
#define AT_MOST_SURPLUS(at, A, B, C) VSUBPS Y14, A, C; VPMINUD C, B, B

// AMOUNT sets B to the amount in equity that the lines give for the fund in A.
#define AMOUNT \
	WITH(Rule_LinesPerUnit, B_IS_A_TIMES); \
	VBROADCASTSS 128(SP), Y14; \
	EACH(B_AT_MOST); \
	EACH(LINE_NUMBER); \
	EACH(LOOK_UP); \
	EACH(LINE); \
	WITH(Rule_Offset, PRECISION); \
	WITH(Rule_LeastRisky, AT_LEAST_SHARE)

// MOVE advances the fund in A, with the amount in equity in B.
#define MOVE EACH(GROW_REST); EACH(GROW_EQUITY); WITH(Rule_Pay, PAY); WITH(Rule_Carry, CARRY)

TEXT ·ruleAVX2(SB), NOSPLIT, $136-32
	MOVQ    n+0(FP), CX
	MOVQ    r+8(FP), BX
	MOVQ    m+16(FP), DX
	MOVQ    funds+24(FP), DI
	MOVQ    Market_Precision(DX), SI
	MOVQ    Market_Equity(DX), R8
	MOVQ    Market_Defensive(DX), R9
	MOVQ    Market_Payment(DX), R10
	MOVQ    Market_PerGoal(DX), R11
	MOVQ    Market_Shift(DX), R12
	VMOVUPS Rule_Bases(BX), Y12
	VMOVUPS Rule_Slopes(BX), Y13
	MOVL    $0x40e00000, 128(SP) // Lines − 1
	MOVL    $0x3e800000, 132(SP) // LeastFundShare
	XORQ    AX, AX
	MOVL    Rule_Low(BX), DX
	CMPL    DX, Rule_High(BX)
	JEQ     fixedWeight
	TESTQ   R11, R11
	JNE     inEconomy

withoutEconomy:
	EACH(FUND_TO_A)
	AMOUNT
	WITH(Rule_Lock, AT_MOST_SURPLUS)
	WITH(Rule_Low, AT_LEAST_SHARE)
	WITH(Rule_High, AT_MOST_SHARE)
	MOVE
	NEXT(withoutEconomy)

inEconomy:
	EACH(FUND_TO_A)
	EACH(SCALE)
	EACH(SHIFT)
	EACH(SAVE_POSITION)
	VBROADCASTSS 132(SP), Y14
	EACH(A_TIMES)
	EACH(A_AT_LEAST_B)
	AMOUNT
	EACH(POSITION_TO_A)
	WITH(Rule_Lock, AT_MOST_SURPLUS)
	WITH(Rule_Safe, AT_LEAST_SURPLUS)
	EACH(UNSCALE)
	EACH(FUND_TO_A)
	WITH(Rule_Low, AT_LEAST_SHARE)
	WITH(Rule_High, AT_MOST_SHARE)
	MOVE
	NEXT(inEconomy)

fixedWeight:
	EACH(FUND_TO_A)
	WITH(Rule_Low, B_IS_A_TIMES)
	MOVE
	NEXT(fixedWeight)

#define INPUTS(at, A, B, C)      VMOVUPS at(SI)(AX*4), B; VMOVUPS at(R8)(AX*4), C
#define X_TERMS(at, A, B, C)     VMOVAPS Y13, A; VFMADD231PS Y14, B, A; VMULPS B, A, A
#define Y_TERMS(at, A, B, C)     VMOVAPS Y13, B; VFMADD231PS Y14, C, B; VFMADD231PS C, B, A
#define FIRST_TERMS(at, A, B, C) VMOVAPS Y13, B; VFMADD231PS Y14, A, B
#define NEXT_TERM(at, A, B, C)   VFMADD213PS Y14, A, B
#define SQUARE(at, A, B, C)      VMULPS B, B, B
#define RESULT(at, A, B, C)      VFMADD213PS Y13, Y14, B; VMOVUPS B, at(DI)(AX*4)

// The series for exp(z/8) has the coefficients 1/(8^n·n!).
TEXT ·exponentialAVX2(SB), NOSPLIT, $24-40
	MOVQ n+0(FP), CX
	MOVQ e+8(FP), BX
	MOVQ x+16(FP), SI
	MOVQ y+24(FP), R8
	MOVQ out+32(FP), DI
	MOVL $0x372aaaab, 0(SP)
	MOVL $0x39aaaaab, 4(SP)
	MOVL $0x3c000000, 8(SP)
	MOVL $0x3e000000, 12(SP)
	MOVL $0x3f800000, 16(SP)
	XORQ AX, AX

loop:
	EACH(INPUTS)
	VBROADCASTSS Exponential_X(BX), Y13
	WITH(Exponential_XX, X_TERMS)
	VBROADCASTSS Exponential_Y(BX), Y13
	WITH(Exponential_YY, Y_TERMS)
	VBROADCASTSS 0(SP), Y14
	VBROADCASTSS 4(SP), Y13
	EACH(FIRST_TERMS)
	VBROADCASTSS 8(SP), Y14
	EACH(NEXT_TERM)
	VBROADCASTSS 12(SP), Y14
	EACH(NEXT_TERM)
	VBROADCASTSS 16(SP), Y14
	EACH(NEXT_TERM)
	EACH(SQUARE)
	EACH(SQUARE)
	EACH(SQUARE)
	VBROADCASTSS Exponential_Offset(BX), Y13
	WITH(Exponential_Scale, RESULT)
	NEXT(loop)
