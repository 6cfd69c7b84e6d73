/* Scratch memory for compiling one pattern, and the way out on a fault. */
#pragma once

#include <setjmp.h>
#include <stddef.h>

typedef struct re_chunk re_chunk;

/* All zero is empty. */
typedef struct {
    re_chunk *chunks;
    size_t used, total;
    const char *fault;
    jmp_buf failed;
} re_scratch;

/* Runs `work` and frees what it took. Returns NULL, or the fault that ended it. */
const char *re_attempt(re_scratch *scratch, void (*work)(void *), void *context);
_Noreturn void re_fail(re_scratch *scratch, const char *fault);

void *re_allocate(re_scratch *scratch, size_t bytes); /* zeroed */

/* Returns the array, or a larger copy of it, so that it has room for one item more than `count`. */
void *re_grow(re_scratch *scratch, void *items, size_t count, size_t *capacity, size_t item_bytes);

#define RE_NO_MEMORY "The system has no memory for it"
#define RE_TOO_LARGE "Regular expression too large"
