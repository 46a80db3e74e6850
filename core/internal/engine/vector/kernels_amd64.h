// These macros serve the kernels that are assembled twice, by avx2_amd64.s and by avx512_amd64.s. Those files give the kernels their
// names, and define the registers V0 to V15 and their WIDTH in bytes.
//
// In every kernel CX is the number of paths, which is positive, and AX counts through them.
// Operands run from the last source to the destination: VSUBPD b, a, c sets c = a − b.

#define DOUBLES (WIDTH/8)
#define NEXT(loop, paths) ADDQ $paths, AX; CMPQ AX, CX; JLT loop; VZEROUPPER; RET
#define BROADCAST(bits, x, v) MOVQ $bits, AX; VMOVQ AX, x; VBROADCASTSD x, v

// Where the chain from a path's inputs to its result is long, the processor cannot overlap one pass of a loop with the next. Such a
// kernel does every step for four groups of paths. A step is a macro that takes the group's offset in bytes and its three registers.
#define EACH(step) step(0, V0, V4, V8); step((1*WIDTH), V1, V5, V9); step((2*WIDTH), V2, V6, V10); step((3*WIDTH), V3, V7, V11)

#include "step_amd64.h"
#include "weights_amd64.h"
#include "economy_amd64.h"
#include "single_amd64.h"
