/* Whether a depth-first marker is waiting for memory, judged from the addresses alone, so that the
 * answer is the same on every machine.
 *
 * A small heap stays in the cache, and the processor prefetches a structure that lies in order.
 * In either, a prefetch queue would only cost instructions.
 */
#ifndef COLLECTORS_TRACING_SCATTER_H
#define COLLECTORS_TRACING_SCATTER_H

#include "gclab/heap.h"

#define CACHED_HEAP_WORDS (((size_t)8 << 20) / GC_WORD_BYTES)
/* A jump is far if it leaves an aligned span of this size. */
#define FAR_BYTES ((gc_word)256 << 10)
#define STREAK_GAP_WORDS 1024
/* More than the far jumps down the side of any tree that lies in order. */
#define SCATTERED_STREAK 32

/* Watching costs a marker a fifth of its speed, so it watches only the start of each period. */
#define WATCHED_WORDS ((size_t)16 << 10)
#define PERIOD_WORDS (16 * WATCHED_WORDS)

/* All zero at the start of a trace. */
typedef struct scatter {
    size_t streak;     /* of far jumps, each soon after the last */
    size_t last_words; /* marked by the last of them */
} scatter;

typedef struct stretch {
    size_t words;
    bool is_watched;
} stretch;

/* What comes next, with so many words marked. */
GC_INLINE stretch next_stretch(const gc_heap *heap, size_t marked) {
    size_t at = marked % PERIOD_WORDS;
    if (heap->arena_words <= CACHED_HEAP_WORDS)
        return (stretch){SIZE_MAX, false};
    return at < WATCHED_WORDS ? (stretch){WATCHED_WORDS - at, true}
                              : (stretch){PERIOD_WORDS - at, false};
}

GC_INLINE bool is_scattered(const scatter *seen) {
    return seen->streak >= SCATTERED_STREAK;
}

/* The marker goes from one object to another, with `words` marked so far. True if it should now
 * start to prefetch. */
GC_INLINE bool note_jump(scatter *seen, gc_word from, gc_word to, size_t words) {
    if (GC_LIKELY((from ^ to) < FAR_BYTES))
        return false;
    *seen = (scatter){words - seen->last_words < STREAK_GAP_WORDS ? seen->streak + 1 : 1, words};
    return is_scattered(seen);
}

#endif
