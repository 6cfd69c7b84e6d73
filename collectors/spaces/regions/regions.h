/* Memory in regions of one size, which are taken and given back singly or in runs.
 *
 * The table of regions is small and stays in the cache, so `gclab faults` is not shown it.
 */
#ifndef COLLECTORS_SPACES_REGIONS_REGIONS_H
#define COLLECTORS_SPACES_REGIONS_REGIONS_H

#include "collectors/tracing/bitmap.h"

#define NO_REGION SIZE_MAX

/* A collector numbers its own kinds from REGION_KINDS. */
enum {
    REGION_FREE,
    REGION_LARGE,     /* a large object begins here: see large_objects.h */
    REGION_CONTINUED, /* a later region of a run */
    REGION_KINDS
};

typedef struct region_record {
    uint32_t words; /* in use, from its start. A large object's may pass its end */
    uint8_t kind;
    bool is_marked; /* by a trace if it is large, and otherwise as the collector likes */
} region_record;

typedef struct regions {
    gc_heap *heap;
    gc_word *base;
    size_t extent; /* words, with the tables that follow the regions */
    size_t count, free_count;
    unsigned shift; /* of a region's size in words */
    region_record *records;
    gc_word *taken; /* a bit a region */
} regions;

GC_INLINE size_t region_words(const regions *r) {
    return (size_t)1 << r->shift;
}

GC_INLINE size_t regions_for(const regions *r, size_t words) {
    return (words + region_words(r) - 1) >> r->shift;
}

GC_INLINE gc_word *region_start(const regions *r, size_t index) {
    return r->base + (index << r->shift);
}

/* Takes an address or a reference. */
GC_INLINE size_t region_of(const regions *r, gc_word word) {
    GC_INVARIANT(gc_address(word) >= r->base && gc_address(word) < region_start(r, r->count));
    return (word - (uintptr_t)r->base) / GC_WORD_BYTES >> r->shift;
}

/* Lays the regions and their tables out in `words` zeroed words. The size is a power of two. */
static inline void regions_init(regions *r, gc_heap *heap, gc_word *base, size_t words,
                                size_t region_bytes) {
    _Static_assert(sizeof(region_record) == GC_WORD_BYTES, "a record is a word");
    size_t size = region_bytes / GC_WORD_BYTES, count = words / (size + 1);
    while (count * (size + 1) + bitmap_words(count) > words)
        count--;
    *r = (regions){heap,
                   base,
                   words,
                   count,
                   count,
                   (unsigned)__builtin_ctzll(size),
                   (region_record *)(base + count * size),
                   base + count * (size + 1)};
}

/* The first of the lowest `count` free regions in a row, or NO_REGION. */
static inline size_t regions_take(regions *r, size_t count, uint8_t kind) {
    size_t first = bit_find_run(r->heap, r->taken, 0, r->count, count);
    if (first == r->count)
        return NO_REGION;
    bits_set(r->heap, r->taken, first, first + count);
    r->free_count -= count;
    for (size_t i = 0; i < count; i++)
        r->records[first + i] = (region_record){.kind = i ? REGION_CONTINUED : kind};
    return first;
}

/* The whole run that begins at `first`. */
static inline void regions_give_back(regions *r, size_t first) {
    do {
        gc_word *word = r->taken + first / WORD_BITS;
        gc_write(r->heap, word, gc_read(r->heap, word) & ~((gc_word)1 << first % WORD_BITS));
        r->records[first] = (region_record){0};
        r->free_count++;
    } while (++first < r->count && r->records[first].kind == REGION_CONTINUED);
}

static inline size_t regions_table_words(const regions *r) {
    return r->extent - (r->count << r->shift);
}

/* Each run holds objects up to its `words`. */
static inline void regions_extents(const regions *r, gc_extent_visitor *visit, void *context) {
    for (size_t at = 0, end; at < r->count; at = end) {
        for (end = at + 1; end < r->count && r->records[end].kind == REGION_CONTINUED;)
            end++;
        region_record record = r->records[at];
        visit(context, region_start(r, at), record.words, GC_EXTENT_USED);
        visit(context, region_start(r, at) + record.words, ((end - at) << r->shift) - record.words,
              record.kind == REGION_FREE ? GC_EXTENT_FREE : GC_EXTENT_WASTE);
    }
    visit(context, region_start(r, r->count), regions_table_words(r), GC_EXTENT_TABLE);
}

#endif
