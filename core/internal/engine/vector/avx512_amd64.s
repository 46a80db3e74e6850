#include "go_asm.h"
#include "textflag.h"

// This file assembles the shared kernels for AVX-512.

#define MOVE_KERNEL ·moveAVX512
#define DRAW_KERNEL ·drawAVX512
#define WEIGHTS_KERNEL ·weightsAVX512
#define COMBINATION_KERNEL ·combinationAVX512
#define GROWTH_KERNEL ·growthAVX512
#define EQUIVALENTS_KERNEL ·equivalentsAVX512
#define ADAPT_KERNEL ·adaptAVX512
#define RULE_KERNEL ·ruleAVX512
#define EXPONENTIAL_KERNEL ·exponentialAVX512

#define WIDTH 64
#define V0 Z0
#define V1 Z1
#define V2 Z2
#define V3 Z3
#define V4 Z4
#define V5 Z5
#define V6 Z6
#define V7 Z7
#define V8 Z8
#define V9 Z9
#define V10 Z10
#define V11 Z11
#define V12 Z12
#define V13 Z13
#define V14 Z14
#define V15 Z15

// These macros are described in avx2_amd64.s.
#define TRUNCATE VRNDSCALEPD $3,
#define REPLACE_IF(predicate, a, b, other, value, scratch) VCMPPD predicate, b, a, K1; VMOVAPD other, K1, value
#define GATHER(indices, value, scratch) KXNORB K0, K0, K1; VPXORQ value, value, value; VPGATHERQQ (DX)(indices*8), K1, value

#define INSERT_LINES(at, lane) \
	MOVL         (at+16*lane)(SP)(AX*8), R10; \
	MOVL         (at+16*lane+8)(SP)(AX*8), R11; \
	VINSERTF64X2 $lane, (DX)(R10*1), Z12, Z12; \
	VINSERTF64X2 $lane, (DX)(R11*1), Z13, Z13; \
	VINSERTF64X2 $lane, (R9)(R10*1), Z14, Z14; \
	VINSERTF64X2 $lane, (R9)(R11*1), Z15, Z15

#define LOAD_LINES(at) \
	MOVL    (at)(SP)(AX*8), R10; \
	MOVL    (at+8)(SP)(AX*8), R11; \
	VMOVUPD (DX)(R10*1), X12; \
	VMOVUPD (DX)(R11*1), X13; \
	VMOVUPD (R9)(R10*1), X14; \
	VMOVUPD (R9)(R11*1), X15; \
	INSERT_LINES(at, 1); \
	INSERT_LINES(at, 2); \
	INSERT_LINES(at, 3)

#include "kernels_amd64.h"
