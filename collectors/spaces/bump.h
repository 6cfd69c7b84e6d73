/* Free words that are handed out in order. */
#ifndef COLLECTORS_SPACES_BUMP_H
#define COLLECTORS_SPACES_BUMP_H

#include "gclab/value.h"

typedef struct bump {
    gc_word *cursor, *end;
} bump;

GC_INLINE size_t bump_words(bump b) {
    return (size_t)(b.end - b.cursor);
}

#endif
