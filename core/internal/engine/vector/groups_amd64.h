// Where the chain from a path's inputs to its result is long, the processor cannot overlap one pass of a loop with the next. Such a
// kernel does every step for four groups of paths. A step is a macro that takes the group's offset in bytes and its three registers.
#define EACH(step) step(0, Y0, Y4, Y8); step(32, Y1, Y5, Y9); step(64, Y2, Y6, Y10); step(96, Y3, Y7, Y11)
