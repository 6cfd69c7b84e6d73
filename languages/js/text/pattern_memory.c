#include "languages/js/text/pattern_memory.h"

#include "languages/held.h"

#include <string.h>

enum {
    CHUNK_BYTES = 4 << 10,
    MAX_SCRATCH_BYTES = 64 << 20
};

struct re_chunk {
    re_chunk *next;
    size_t size;
    char bytes[];
};

const char *re_attempt(re_scratch *scratch, void (*work)(void *), void *context) {
    if (!setjmp(scratch->failed))
        work(context);
    while (scratch->chunks) {
        re_chunk *next = scratch->chunks->next;
        held_free(scratch->chunks);
        scratch->chunks = next;
    }
    return scratch->fault;
}

void re_fail(re_scratch *scratch, const char *fault) {
    scratch->fault = fault;
    longjmp(scratch->failed, 1);
}

void *re_allocate(re_scratch *scratch, size_t bytes) {
    bytes = (bytes + 7) & ~(size_t)7;
    if (!scratch->chunks || scratch->used + bytes > scratch->chunks->size) {
        size_t size = bytes > CHUNK_BYTES ? bytes : CHUNK_BYTES;
        if ((scratch->total += size) > MAX_SCRATCH_BYTES)
            re_fail(scratch, RE_TOO_LARGE);
        re_chunk *chunk = held_alloc(sizeof *chunk + size);
        if (!chunk)
            re_fail(scratch, RE_NO_MEMORY);
        *chunk = (re_chunk){scratch->chunks, size};
        scratch->chunks = chunk;
        scratch->used = 0;
    }
    scratch->used += bytes;
    return memset(scratch->chunks->bytes + scratch->used - bytes, 0, bytes);
}

void *re_grow(re_scratch *scratch, void *items, size_t count, size_t *capacity, size_t item_bytes) {
    if (count < *capacity)
        return items;
    *capacity = 2 * count + 1;
    void *larger = re_allocate(scratch, *capacity * item_bytes);
    return count ? memcpy(larger, items, count * item_bytes) : larger;
}
