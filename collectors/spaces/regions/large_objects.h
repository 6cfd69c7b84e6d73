/* A large-object space: each object has a run of regions to itself, and is marked and never moved.
 * It shares the regions with whatever else the collector keeps in them. */
#ifndef COLLECTORS_SPACES_REGIONS_LARGE_OBJECTS_H
#define COLLECTORS_SPACES_REGIONS_LARGE_OBJECTS_H

#include "collectors/spaces/regions/regions.h"

typedef struct large_objects {
    regions *memory;
    size_t words, region_count; /* of those that it holds */
} large_objects;

/* NULL if no run is free. */
static inline gc_word *large_allocate(large_objects *space, size_t words) {
    regions *r = space->memory;
    size_t first = regions_take(r, regions_for(r, words), REGION_LARGE);
    if (first == NO_REGION)
        return NULL;
    r->records[first].words = (uint32_t)words;
    space->words += words;
    space->region_count += regions_for(r, words);
    return region_start(r, first);
}

GC_INLINE region_record *large_record(const large_objects *space, gc_value ref) {
    return space->memory->records + region_of(space->memory, ref);
}

GC_INLINE bool large_holds(const large_objects *space, gc_value ref) {
    return large_record(space, ref)->kind == REGION_LARGE;
}

/* True if it was not marked before. */
GC_INLINE bool large_mark(const large_objects *space, gc_value ref) {
    bool was_marked = large_record(space, ref)->is_marked;
    large_record(space, ref)->is_marked = true;
    return !was_marked;
}

/* Frees the unmarked, and clears the marks. */
static inline void large_sweep(large_objects *space) {
    regions *r = space->memory;
    for (size_t at = 0; at < r->count; at++) {
        region_record *record = r->records + at;
        if (record->kind == REGION_LARGE && !record->is_marked) {
            space->words -= record->words;
            space->region_count -= regions_for(r, record->words);
            regions_give_back(r, at);
        } else if (record->kind == REGION_LARGE) {
            record->is_marked = false;
        }
    }
    r->heap->work.swept_words += r->count;
}

#endif
