/* For each region, the slots in other regions that may refer into it. gc_set_region_barrier shows a
 * collector the stores that make such a slot. The sets lie outside the heap, and are metered.
 *
 * A set may list a slot twice, or one that has since changed. It is tidied before it grows, so it
 * stays within a few times the slots that really refer into its region.
 */
#ifndef COLLECTORS_SPACES_REGIONS_REMEMBERED_SETS_H
#define COLLECTORS_SPACES_REGIONS_REMEMBERED_SETS_H

#include "collectors/spaces/regions/regions.h"

#include <stdlib.h>

typedef struct remembered_sets {
    const regions *memory;
    gc_stack *sets; /* by region: addresses of slots */
} remembered_sets;

static inline remembered_sets remembered_init(const regions *r) {
    gc_stack *sets = gc_outside_resize(r->heap, NULL, 0, r->count * sizeof *sets);
    for (size_t i = 0; i < r->count; i++)
        sets[i] = (gc_stack){0};
    return (remembered_sets){r, sets};
}

static inline void remembered_destroy(remembered_sets *all) {
    const regions *r = all->memory;
    for (size_t i = 0; i < r->count; i++)
        gc_stack_free(r->heap, all->sets + i);
    gc_outside_resize(r->heap, all->sets, r->count * sizeof *all->sets, 0);
}

static inline int remembered_by_address(const void *left, const void *right) {
    gc_word a = *(const gc_word *)left, b = *(const gc_word *)right;
    return (a > b) - (a < b);
}

/* Leaves each slot that still refers into the region, once, and in order of address. */
static inline void remembered_tidy(remembered_sets *all, size_t region) {
    const regions *r = all->memory;
    gc_stack *set = all->sets + region;
    if (gc_stack_is_empty(set))
        return;
    r->heap->work.swept_words += (size_t)(set->top - set->base);
    qsort(set->base, (size_t)(set->top - set->base), sizeof *set->base, remembered_by_address);
    gc_word *kept = set->base;
    for (const gc_word *slot = set->base; slot < set->top; slot++) {
        gc_value value = gc_read(r->heap, gc_address(*slot));
        if (gc_is_ref(value) && region_of(r, value) == region &&
            (kept == set->base || kept[-1] != *slot))
            *kept++ = *slot;
    }
    set->top = kept;
}

/* For a slot that holds `value`, or is about to. Does nothing within one region. */
static inline void remember_slot(remembered_sets *all, const gc_value *slot, gc_value value) {
    const regions *r = all->memory;
    if (!gc_is_ref(value) || region_of(r, value) == region_of(r, (uintptr_t)slot))
        return;
    gc_stack *set = all->sets + region_of(r, value);
    if (set->top == set->end) {
        remembered_tidy(all, region_of(r, value));
        size_t count = (size_t)(set->top - set->base);
        if (count >= (size_t)(set->end - set->base) / 2) {
            *set = gc_stack_grown(r->heap, set->base, set->end);
            set->top = set->base + count;
        }
    }
    *set->top++ = (uintptr_t)slot;
}

static inline void remembered_clear(remembered_sets *all, size_t region) {
    all->sets[region].top = all->sets[region].base;
}

/* Before regions that have been given back are used again: drops their sets, and their slots from
 * the other sets. */
static inline void remembered_forget_free(remembered_sets *all) {
    const regions *r = all->memory;
    for (size_t region = 0; region < r->count; region++) {
        gc_stack *set = all->sets + region;
        gc_word *kept = set->base;
        for (const gc_word *slot = set->base;
             r->records[region].kind != REGION_FREE && slot < set->top; slot++)
            if (r->records[region_of(r, *slot)].kind != REGION_FREE)
                *kept++ = *slot;
        r->heap->work.swept_words += (size_t)(set->top - set->base) + 1;
        set->top = kept;
    }
}

#endif
