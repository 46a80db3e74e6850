#include "go_asm.h"
#include "textflag.h"

// This file assembles the shared kernels for AVX2.

#define MOVE_KERNEL ·moveAVX2
#define DRAW_KERNEL ·drawAVX2
#define WEIGHTS_KERNEL ·weightsAVX2
#define COMBINATION_KERNEL ·combinationAVX2
#define GROWTH_KERNEL ·growthAVX2
#define EQUIVALENTS_KERNEL ·equivalentsAVX2
#define ADAPT_KERNEL ·adaptAVX2
#define RULE_KERNEL ·ruleAVX2
#define EXPONENTIAL_KERNEL ·exponentialAVX2

#define WIDTH 32
#define V0 Y0
#define V1 Y1
#define V2 Y2
#define V3 Y3
#define V4 Y4
#define V5 Y5
#define V6 Y6
#define V7 Y7
#define V8 Y8
#define V9 Y9
#define V10 Y10
#define V11 Y11
#define V12 Y12
#define V13 Y13
#define V14 Y14
#define V15 Y15

#define TRUNCATE VROUNDPD $3,

// REPLACE_IF sets value to other in the lanes where a and b satisfy the predicate.
#define REPLACE_IF(predicate, a, b, other, value, scratch) VCMPPD predicate, b, a, scratch; VBLENDVPD scratch, other, value, value

// GATHER reads the table in DX at each index.
#define GATHER(indices, value, scratch) \
	VPCMPEQD   scratch, scratch, scratch; \
	VPXOR      value, value, value; \
	VPGATHERQQ scratch, (DX)(indices*8), value

// LOAD_LINES reads the lines at the offsets that start at a place on the stack, from the rows in DX and R9.
#define LOAD_LINES(at) \
	MOVL        (at)(SP)(AX*8), R10; \
	MOVL        (at+8)(SP)(AX*8), R11; \
	MOVL        (at+16)(SP)(AX*8), R12; \
	MOVL        (at+24)(SP)(AX*8), R13; \
	VMOVUPD     (DX)(R10*1), X12; \
	VMOVUPD     (DX)(R11*1), X13; \
	VMOVUPD     (R9)(R10*1), X14; \
	VMOVUPD     (R9)(R11*1), X15; \
	VINSERTF128 $1, (DX)(R12*1), Y12, Y12; \
	VINSERTF128 $1, (DX)(R13*1), Y13, Y13; \
	VINSERTF128 $1, (R9)(R12*1), Y14, Y14; \
	VINSERTF128 $1, (R9)(R13*1), Y15, Y15

#include "kernels_amd64.h"
