// These are the single-precision kernels. The number of paths is a multiple of WIDTH, which fills the four groups.
// V14 holds each step's constant.

#undef WITH
#define LAST_LINE 256
#define LEAST_SHARE 260
#define WITH(field, step) VBROADCASTSS field(BX), V14; EACH(step)

#define FUND_TO_A(at, A, B, C)      VMOVUPS at(DI)(AX*4), A
#define SCALE(at, A, B, C)          VMULPS at(R11)(AX*4), A, A
#define SHIFT(at, A, B, C)          VADDPS at(R12)(AX*4), A, B
#define SAVE_POSITION(at, A, B, C)  VMOVUPS B, at(SP)
#define POSITION_TO_A(at, A, B, C)  VMOVUPS at(SP), A
#define A_TIMES(at, A, B, C)        VMULPS V14, A, A
#define A_AT_LEAST_B(at, A, B, C)   VMAXPS B, A, A
#define B_IS_A_TIMES(at, A, B, C)   VMULPS V14, A, B
#define B_AT_MOST(at, A, B, C)      VMINPS V14, B, B
#define LINE_NUMBER(at, A, B, C)    VCVTTPS2DQ B, B
#define LOOK_UP(at, A, B, C)        VPERMPS V13, B, C; VPERMPS V12, B, B
#define LINE(at, A, B, C)           VFMADD231PS A, C, B
#define PRECISION(at, A, B, C)      VADDPS at(SI)(AX*4), V14, C; VMULPS C, B, B
#define AT_LEAST_SHARE(at, A, B, C) VMULPS V14, A, C; VMAXPS C, B, B
#define AT_MOST_SHARE(at, A, B, C)  VMULPS V14, A, C; VMINPS C, B, B
#define AT_LEAST_SURPLUS(at, A, B, C) VSUBPS V14, A, C; VMAXPS C, B, B
#define UNSCALE(at, A, B, C)        VDIVPS at(R11)(AX*4), B, B
#define GROW_REST(at, A, B, C)      VSUBPS B, A, A; VMULPS at(R9)(AX*4), A, A
#define GROW_EQUITY(at, A, B, C)    VFMADD231PS at(R8)(AX*4), B, A
#define PAY(at, A, B, C)            VMULPS at(R10)(AX*4), V14, C
#define CARRY(at, A, B, C)          VFMADD231PS V14, A, C; VMOVUPS C, at(DI)(AX*4)

// The amount is not negative. As an unsigned integer a negative surplus is the larger of the two, and so has no effect.
#define AT_MOST_SURPLUS(at, A, B, C) VSUBPS V14, A, C; VPMINUD C, B, B

// AMOUNT sets B to the amount in equity that the lines give for the fund in A.
#define AMOUNT \
	WITH(Rule_LinesPerUnit, B_IS_A_TIMES); \
	VBROADCASTSS LAST_LINE(SP), V14; \
	EACH(B_AT_MOST); \
	EACH(LINE_NUMBER); \
	EACH(LOOK_UP); \
	EACH(LINE); \
	WITH(Rule_Offset, PRECISION); \
	WITH(Rule_LeastRisky, AT_LEAST_SHARE)

// MOVE advances the fund in A, with the amount in equity in B.
#define MOVE EACH(GROW_REST); EACH(GROW_EQUITY); WITH(Rule_Pay, PAY); WITH(Rule_Carry, CARRY)

TEXT RULE_KERNEL(SB), NOSPLIT, $264-32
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
	MOVL    $0x40e00000, LAST_LINE(SP) // Lines − 1
	MOVL    $0x3e800000, LEAST_SHARE(SP) // LeastFundShare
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
	NEXT(withoutEconomy, WIDTH)

inEconomy:
	EACH(FUND_TO_A)
	EACH(SCALE)
	EACH(SHIFT)
	EACH(SAVE_POSITION)
	VBROADCASTSS LEAST_SHARE(SP), V14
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
	NEXT(inEconomy, WIDTH)

fixedWeight:
	EACH(FUND_TO_A)
	WITH(Rule_Low, B_IS_A_TIMES)
	MOVE
	NEXT(fixedWeight, WIDTH)

#define INPUTS(at, A, B, C)      VMOVUPS at(SI)(AX*4), B; VMOVUPS at(R8)(AX*4), C
#define X_TERMS(at, A, B, C)     VMOVAPS V13, A; VFMADD231PS V14, B, A; VMULPS B, A, A
#define Y_TERMS(at, A, B, C)     VMOVAPS V13, B; VFMADD231PS V14, C, B; VFMADD231PS C, B, A
#define FIRST_TERMS(at, A, B, C) VMOVAPS V13, B; VFMADD231PS V14, A, B
#define NEXT_TERM(at, A, B, C)   VFMADD213PS V14, A, B
#define SQUARE(at, A, B, C)      VMULPS B, B, B
#define RESULT(at, A, B, C)      VFMADD213PS V13, V14, B; VMOVUPS B, at(DI)(AX*4)

// The series for exp(z/8) has the coefficients 1/(8^n·n!).
TEXT EXPONENTIAL_KERNEL(SB), NOSPLIT, $24-40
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
	VBROADCASTSS Exponential_X(BX), V13
	WITH(Exponential_XX, X_TERMS)
	VBROADCASTSS Exponential_Y(BX), V13
	WITH(Exponential_YY, Y_TERMS)
	VBROADCASTSS 0(SP), V14
	VBROADCASTSS 4(SP), V13
	EACH(FIRST_TERMS)
	VBROADCASTSS 8(SP), V14
	EACH(NEXT_TERM)
	VBROADCASTSS 12(SP), V14
	EACH(NEXT_TERM)
	VBROADCASTSS 16(SP), V14
	EACH(NEXT_TERM)
	EACH(SQUARE)
	EACH(SQUARE)
	EACH(SQUARE)
	VBROADCASTSS Exponential_Offset(BX), V13
	WITH(Exponential_Scale, RESULT)
	NEXT(loop, WIDTH)
