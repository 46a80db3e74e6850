#include "go_asm.h"
#include "textflag.h"
#include "groups_amd64.h"

// The number of paths is a positive multiple of 16. They are taken in batches of 64, through which AX counts. The first pass
// finds each path's cell and leaves it on the stack, and the second reads the lines.
// Operands run from the last source to the destination: VSUBPD b, a, c sets c = a − b.
// Y14 holds each step's constant.

#define FUNDS 0
#define SHARES 512
#define OFFSETS 1024
#define PATHS_LEFT 1536

#define WITH(field, step) VBROADCASTSD field(BX), Y14; EACH(step)

#define FUND_TIMES(at, A, B, C)   VMULPD at(SI)(AX*8), Y14, A
#define FUND_PLUS(at, A, B, C)    VADDPD Y14, A, A; VMOVUPD A, (FUNDS+at)(SP)(AX*8)
#define NUMERATOR(at, A, B, C)    VADDPD Y14, A, B
#define RATIO(at, A, B, C)        VSUBPD A, Y14, C; VDIVPD C, B, B
#define VARIANCE_FROM(at, A, B, C) VMOVUPD at(R8)(AX*8), A; VMAXPD Y14, A, A
#define VARIANCE_TO(at, A, B, C)  VMINPD Y14, A, A

// These apply a Scale to a register. AVX2 cannot convert a 64-bit integer, so it is put in the mantissa of 2^52, which is in Y13.
#define STEPS(y) VPSUBQ Y14, y, y; VPSRLQ $12, y, y; VPOR Y13, y, y; VSUBPD Y13, y, y
#define FUND_STEPS(at, A, B, C)        STEPS(B)
#define VARIANCE_STEPS(at, A, B, C)    STEPS(A)
#define FUND_POSITION(at, A, B, C)     VMULPD Y14, B, B; VROUNDPD $3, B, B
#define VARIANCE_POSITION(at, A, B, C) VMULPD Y14, A, A; VROUNDPD $3, A, C

// A fund that is not below the top, which is in Y12, is in the last cell.
#define CELL(at, A, B, C)         VCMPPD $0x1e, (FUNDS+at)(SP)(AX*8), Y12, C; VMINPD Y14, B, B; VBLENDVPD C, B, Y14, B
#define ROW(at, A, B, C)          VMINPD Y14, C, C; VSUBPD C, A, A; VMOVUPD A, (SHARES+at)(SP)(AX*8)
#define INDEX(at, A, B, C)        VMULPD Y14, C, C; VADDPD Y13, B, B; VADDPD C, B, B

// The low half of each result is the line's offset in bytes.
#define OFFSET(at, A, B, C) VPSLLQ $4, B, B; VMOVDQU B, (OFFSETS+at)(SP)(AX*8)

// EXPOSURES reads the lines at the four offsets in R10 to R13 from a row.
#define EXPOSURES(row, funds, y) \
	VMOVUPD     (row)(R10*1), X12; \
	VMOVUPD     (row)(R11*1), X14; \
	VINSERTF128 $1, (row)(R12*1), Y12, Y12; \
	VINSERTF128 $1, (row)(R13*1), Y14, Y14; \
	VUNPCKHPD   Y14, Y12, y; \
	VUNPCKLPD   Y14, Y12, Y12; \
	VMULPD      funds, y, y; \
	VADDPD      y, Y12, y

#define READ_LINES(at, A, B, C) \
	MOVL    (OFFSETS+at)(SP)(AX*8), R10; \
	MOVL    (OFFSETS+at+8)(SP)(AX*8), R11; \
	MOVL    (OFFSETS+at+16)(SP)(AX*8), R12; \
	MOVL    (OFFSETS+at+24)(SP)(AX*8), R13; \
	VMOVUPD (FUNDS+at)(SP)(AX*8), A; \
	EXPOSURES(DX, A, B); \
	EXPOSURES(R9, A, C)

#define INTERPOLATE(at, A, B, C)   VSUBPD B, C, C; VMULPD (SHARES+at)(SP)(AX*8), C, C; VADDPD C, B, B
#define WEIGHT(at, A, B, C)        VMULPD at(R8)(AX*8), A, C; VDIVPD C, B, B
#define PAST_THRESHOLD(at, A, B, C) VCMPPD $0x1d, Y14, A, C
#define STORE(at, A, B, C)         VBLENDVPD C, Y14, B, B; VMOVUPD B, at(DI)(AX*8)

TEXT ·weightsAVX2(SB), 0, $1544-56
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
	MOVQ         $0x4330000000000000, AX
	VMOVQ        AX, X13
	VBROADCASTSD X13, Y13

batch:
	MOVQ         $64, AX
	CMPQ         CX, AX
	CMOVQGT      AX, CX
	XORQ         AX, AX
	VBROADCASTSD Table_Top(BX), Y12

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
	VBROADCASTSD lastRow+48(FP), Y14
	EACH(ROW)
	VBROADCASTSD size+40(FP), Y14
	EACH(INDEX)
	EACH(OFFSET)
	ADDQ         $16, AX
	CMPQ         AX, CX
	JLT          place
	XORQ         AX, AX

read:
	EACH(READ_LINES)
	EACH(INTERPOLATE)
	EACH(WEIGHT)
	WITH(Table_Threshold, PAST_THRESHOLD)
	WITH(Table_LeastRisky, STORE)
	ADDQ $16, AX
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
