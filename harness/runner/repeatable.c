/* Which lines of a cache collide depends on addresses, and those of the stack and of malloc's
 * blocks depend on the size of the environment, of the command line and of every path. Valgrind
 * randomises nothing, so taking those out makes its counts repeat exactly. */
#include "harness/runner/execute.h"

#include <alloca.h>
#include <malloc.h>
#include <sys/syscall.h>

enum {
    ROUND = 1 << 20,
    STRIDE = 1 << 16,      /* too small for malloc to map by itself */
    MOST_BLOCKS = 1 << 17, /* so that it ends under a malloc that is not glibc's */
    /* glibc's chunks, and its caches of them, which mallinfo counts as in use. */
    CHUNK_HEADER = 8,
    CHUNK_STEP = 16,
    LEAST_CHUNK = 32,
    LARGEST_CACHED_CHUNK = 1040,
    CACHED_OF_A_SIZE = 7
};

/* Never freed. Returns the address of the chunk after it. */
static uintptr_t take_chunk(size_t bytes) {
    static void *taken;
    void **block = malloc(bytes - CHUNK_HEADER);
    if (block) {
        *block = taken;
        *(void *volatile *)&taken = block;
    }
    return (uintptr_t)block + bytes;
}

static void fill_holes(void) {
    for (size_t blocks = 0; blocks < MOST_BLOCKS; blocks++) {
        struct mallinfo2 state = mallinfo2();
        if (state.fordblks == state.keepcost) /* all that is free is at the top */
            break;
        take_chunk(LEAST_CHUNK);
    }
    for (size_t bytes = LEAST_CHUNK; bytes <= LARGEST_CACHED_CHUNK; bytes += CHUNK_STEP)
        for (int i = 0; i < CACHED_OF_A_SIZE; i++)
            take_chunk(bytes);
}

static void settle_malloc(void) {
    fill_holes();
    uintptr_t next = take_chunk(LEAST_CHUNK);
    size_t gap = ROUND - (next + LEAST_CHUNK) % ROUND + LEAST_CHUNK;
    for (; gap >= STRIDE + LEAST_CHUNK; gap -= STRIDE)
        take_chunk(STRIDE);
    take_chunk(gap);
    malloc_trim(0); /* so that it next asks the kernel for more at the same moment */
}

static bool has_fixed_seeds;

/* The readers of traces seed their hash tables from getrandom, which the linker wraps. Reading is
 * not counted, but passes through the simulated caches. */
ssize_t seed_bytes(void *bytes, size_t length, unsigned flags) __asm__("__wrap_getrandom");

ssize_t seed_bytes(void *bytes, size_t length, unsigned flags) {
    if (!has_fixed_seeds)
        return syscall(SYS_getrandom, bytes, length, flags);
    memset(bytes, 0, length);
    return (ssize_t)length;
}

/* Valgrind's stack begins near a round address, on either side of it, so this goes to the next. */
void call_repeatably(void (*function)(void *context), void *context) {
    has_fixed_seeds = true;
    settle_malloc();
    uintptr_t here = (uintptr_t)__builtin_frame_address(0);
    volatile char *skipped = alloca(here - (here - ROUND / 2) / ROUND * ROUND);
    function(context);
    *skipped = 0; /* or the space would be left out, or given back before the call */
}
