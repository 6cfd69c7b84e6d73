/* How large a nursery should be, judged from counts alone, so that it is the same in every run.
 *
 * A small one stays in the cache and keeps pauses short. A larger one pays only if it gives objects
 * time to die. That is so when the survivors are structures still being built or used, which lie
 * together. Data that lives long is spread evenly, and would be copied from a nursery of any size.
 */
#ifndef COLLECTORS_SPACES_NURSERY_SIZE_H
#define COLLECTORS_SPACES_NURSERY_SIZE_H

#include "collectors/spaces/nursery.h"

/* About what a last-level cache holds. */
#define LARGEST_NURSERY_BYTES ((size_t)16 << 20)

/* After a minor collection of a full nursery. `lopsided` is a running mean of the bytes by which
 * the survivors lean to one end. They must matter beside both the nursery and the rest. */
static inline size_t nursery_bytes_after_minor(const nursery *young, double *lopsided) {
    const survivors *s = &young->survivors;
    double bytes = (double)young->bytes, promoted = (double)(s->words * GC_WORD_BYTES);
    double lean = s->objects ? 2 * (double)s->offsets / (double)s->objects / bytes - 1 : 0;
    *lopsided = (*lopsided + promoted * (lean < 0 ? -lean : lean)) / 2;
    if (*lopsided > bytes / 32 && *lopsided > promoted / 4)
        return 2 * young->bytes;
    return *lopsided < bytes / 256 || *lopsided < promoted / 16 ? young->bytes / 2 : young->bytes;
}

/* A collection stops and wakes every thread, so it must come more rarely where there are many. */
static inline size_t nursery_bytes_for_threads(gc_heap *heap) {
    size_t bytes = 0;
    for (gc_heap *thread = heap; thread; thread = gc_next_thread(thread))
        bytes += (size_t)64 << 10;
    return bytes;
}

/* A dead old object keeps young ones alive, which can hide all this from minor collections. After
 * a major one: true if a nursery of `bytes` would halve the share promoted, even if it held all
 * that is live. */
static inline bool nursery_would_pay(const nursery *young, size_t bytes, size_t live_words) {
    return 2 * (double)live_words * (double)young->bytes <
           (double)young->survivors.words * (double)bytes;
}

#endif
