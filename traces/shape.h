/* How an object of a file becomes an object of the heap, in both formats. */
#pragma once

#include "gclab/object.h"

#define MAX_DECLARED_SLOTS ((uint64_t)GC_MAX_OBJECT_WORDS - 1)
#define MAX_DECLARED_BYTES (MAX_DECLARED_SLOTS * GC_WORD_BYTES)

typedef struct {
    size_t raw_words, slots;
} object_shape;

/* A slot for each reference, and the rest of the declared size as raw words. A header cannot
 * describe an object with both parts huge, so there the excess raw words become nil slots. */
static inline object_shape shape_of(uint64_t bytes, size_t references) {
    size_t words = gc_words_for(bytes), raw_words = words > references ? words - references : 0;
    if (raw_words > GC_MAX_COUNT && references > GC_MAX_COUNT)
        return (object_shape){GC_MAX_COUNT, words - GC_MAX_COUNT};
    return (object_shape){raw_words, references};
}
