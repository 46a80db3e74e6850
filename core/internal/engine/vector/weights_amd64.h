// The number of paths fills the four groups. They are taken in batches of 64, through which AX counts. The first pass finds
// each path's cell and leaves it on the stack, and the second reads the lines.
// V14 holds each step's constant.

#define FUNDS 0
#define SHARES 512
#define OFFSETS 1024
#define PATHS_LEFT 1536

// These are predicates of VCMPPD. A NaN is not less than any number, nor at least any.
#define NOT_LESS $0x15
#define AT_LEAST $0x1d

#define WITH(field, step) VBROADCASTSD field(BX), V14; EACH(step)

#define FUND_TIMES(at, A, B, C)   VMULPD at(SI)(AX*8), V14, A
#define FUND_PLUS(at, A, B, C)    VADDPD V14, A, A; VMOVUPD A, (FUNDS+at)(SP)(AX*8)
#define NUMERATOR(at, A, B, C)    VADDPD V14, A, B
#define RATIO(at, A, B, C)        VSUBPD A, V14, C; VDIVPD C, B, B
#define VARIANCE_FROM(at, A, B, C) VMOVUPD at(R8)(AX*8), A; VMAXPD V14, A, A
#define VARIANCE_TO(at, A, B, C)  VMINPD V14, A, A

// These apply a Scale to a register. AVX2 cannot convert a 64-bit integer, so it is put in the mantissa of 2^52, which is in V13.
#define STEPS(y) VPSUBQ V14, y, y; VPSRLQ $12, y, y; VORPD V13, y, y; VSUBPD V13, y, y
#define FUND_STEPS(at, A, B, C)        STEPS(B)
#define VARIANCE_STEPS(at, A, B, C)    STEPS(A)
#define FUND_POSITION(at, A, B, C)     VMULPD V14, B, B; TRUNCATE B, B
#define VARIANCE_POSITION(at, A, B, C) VMULPD V14, A, A; TRUNCATE A, C

// A fund that is not below the top, which is in V12, is in the last cell.
#define CELL(at, A, B, C)         VMINPD V14, B, B; VMOVUPD (FUNDS+at)(SP)(AX*8), C; REPLACE_IF(NOT_LESS, C, V12, V14, B, C)
#define ROW(at, A, B, C)          VMINPD V14, C, C; VSUBPD C, A, A; VMOVUPD A, (SHARES+at)(SP)(AX*8)
#define INDEX(at, A, B, C)        VMULPD V14, C, C; VADDPD V13, B, B; VADDPD C, B, B

// The low half of each result is the line's offset in bytes.
#define OFFSET(at, A, B, C) VPSLLQ $4, B, B; VMOVUPD B, (OFFSETS+at)(SP)(AX*8)

// LOAD_LINES leaves the lines of the even and the odd paths in V12 and V13, and those of the next row in V14 and V15.
#define EXPOSURES(funds, even, odd, result) \
	VUNPCKHPD odd, even, result; \
	VUNPCKLPD odd, even, even; \
	VMULPD    funds, result, result; \
	VADDPD    result, even, result

#define READ_LINES(at, A, B, C) \
	LOAD_LINES((OFFSETS+at)); \
	VMOVUPD (FUNDS+at)(SP)(AX*8), A; \
	EXPOSURES(A, V12, V13, B); \
	EXPOSURES(A, V14, V15, C)

#define INTERPOLATE(at, A, B, C)   VSUBPD B, C, C; VMULPD (SHARES+at)(SP)(AX*8), C, C; VADDPD C, B, B
#define WEIGHT(at, A, B, C)        VMULPD at(R8)(AX*8), A, C; VDIVPD C, B, B
#define STORE(at, A, B, C)         REPLACE_IF(AT_LEAST, A, V12, V14, B, C); VMOVUPD B, at(DI)(AX*8)

TEXT WEIGHTS_KERNEL(SB), 0, $1544-56
	MOVQ         t+8(FP), BX
	MOVQ         funds+16(FP), SI
	MOVQ         variances+24(FP), R8
	MOVQ         out+32(FP), DI
	MOVQ         n+0(FP), CX
	MOVQ         CX, PATHS_LEFT(SP)
	MOVQ         Table_Lines(BX), DX
	MOVQ         Table_Stride(BX), R9
	SHLQ         $4, R9
	ADDQ         DX, R9                  // the row of the next higher variance

batch:
	BROADCAST(0x4330000000000000, X13, V13)
	MOVQ         $64, AX
	CMPQ         CX, AX
	CMOVQGT      AX, CX
	XORQ         AX, AX
	VBROADCASTSD Table_Top(BX), V12

place:
	WITH(Table_Unit, FUND_TIMES)
	WITH(Table_Smallest, FUND_PLUS)
	WITH(Table_Below, NUMERATOR)
	WITH(Table_Beyond, RATIO)
	WITH(Table_MinVariance, VARIANCE_FROM)
	WITH(Table_MaxVariance, VARIANCE_TO)
	WITH(Table_Variances+Scale_Origin, VARIANCE_STEPS)
	WITH(Table_Funds+Scale_Origin, FUND_STEPS)
	WITH(Table_Funds+Scale_PerStep, FUND_POSITION)
	WITH(Table_LastCell, CELL)
	WITH(Table_Variances+Scale_PerStep, VARIANCE_POSITION)
	VBROADCASTSD lastRow+48(FP), V14
	EACH(ROW)
	VBROADCASTSD size+40(FP), V14
	EACH(INDEX)
	EACH(OFFSET)
	ADDQ         $(4*DOUBLES), AX
	CMPQ         AX, CX
	JLT          place
	XORQ         AX, AX

read:
	EACH(READ_LINES)
	EACH(INTERPOLATE)
	EACH(WEIGHT)
	VBROADCASTSD Table_Threshold(BX), V12
	WITH(Table_LeastRisky, STORE)
	ADDQ $(4*DOUBLES), AX
	CMPQ AX, CX
	JLT  read

	ADDQ $512, SI
	ADDQ $512, R8
	ADDQ $512, DI
	SUBQ CX, PATHS_LEFT(SP)
	MOVQ PATHS_LEFT(SP), CX
	JNE  batch
	VZEROUPPER
	RET
