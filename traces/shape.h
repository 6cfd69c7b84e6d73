/* How an object of a file becomes an object of the heap, in every format. */
#pragma once

#include "gclab/allocate.h"

#define MAX_DECLARED_SLOTS ((uint64_t)GC_MAX_OBJECT_WORDS - 1)

typedef struct {
    bool is_pair;
    size_t raw_words, slots;
} object_shape;

GC_INLINE bool shape_fits(uint64_t bytes, uint64_t references, size_t word_bytes) {
    return bytes <= GC_MAX_OBJECT_WORDS * word_bytes && references <= MAX_DECLARED_SLOTS;
}

/* "NOUN NUMBER is too large: ...". Always false. */
bool refuse_shape(gc_error *error, const char *noun, uint64_t number, uint64_t bytes,
                  uint64_t references, size_t word_bytes);

/* A declared size includes the source's header, whose place ours takes. After a slot for each
 * reference, the rest is raw words. A header cannot describe an object with both parts huge, so
 * there the excess raw words become nil slots. */
GC_INLINE object_shape shape_of(uint64_t bytes, size_t references, size_t word_bytes) {
    if (references == GC_PAIR_WORDS && bytes == GC_PAIR_WORDS * word_bytes)
        return (object_shape){true, 0, GC_PAIR_WORDS};
    size_t words = (bytes + word_bytes - 1) >> __builtin_ctzll(word_bytes);
    size_t raw_words = words > 1 + references ? words - 1 - references : 0;
    if (raw_words > GC_MAX_COUNT && references > GC_MAX_COUNT)
        return (object_shape){false, GC_MAX_COUNT, words - 1 - GC_MAX_COUNT};
    return (object_shape){false, raw_words, references};
}

GC_INLINE size_t shape_words(object_shape shape) {
    return !shape.is_pair + shape.raw_words + shape.slots;
}

GC_INLINE gc_value allocate_shape(gc_heap *heap, object_shape shape) {
    return shape.is_pair ? gc_cons(heap, GC_NIL, GC_NIL)
                         : gc_alloc(heap, 0, shape.raw_words, shape.slots);
}

GC_INLINE bool has_shape(gc_value object, object_shape shape) {
    if (shape.is_pair)
        return gc_is_pair(object);
    return gc_tag_of(object) == GC_TAG_OBJECT &&
           (*gc_address(object) & ~GC_COLLECTOR_BITS) == gc_header(0, shape.raw_words, shape.slots);
}
