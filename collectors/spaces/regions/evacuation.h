/* Evacuating a collection set of regions, in a pause, with a team of threads.
 *
 * Eden goes to survivor regions while they have room, and all else to old ones. A stack holds the
 * slots that may still refer into the set, and threads race to forward an object. A thread that
 * finds no room leaves its slot to the program's thread, which marks the object and lets it stay.
 */
#ifndef COLLECTORS_SPACES_REGIONS_EVACUATION_H
#define COLLECTORS_SPACES_REGIONS_EVACUATION_H

#include "collectors/spaces/regions/copy_buffers.h"
#include "collectors/spaces/regions/pause_model.h"
#include "collectors/spaces/regions/remembered_sets.h"
#include "collectors/spaces/regions/space.h"
#include "collectors/tracing/copy.h"

/* Objects that were made together tend to survive together. */
#define AROUND_BYTES ((gc_word)512)
#define CARDS_AHEAD 16

/* A region's `fate` in this pause. */
enum {
    FATE_STAYS,
    FATE_DOUBTED, /* a large object with no slots, which dies unless some reference is found */
    FATE_EVACUATED,
    FATE_FAILED /* evacuated, but for its marked objects */
};

/* What one thread has of its own, on cache lines of its own. */
typedef struct evacuator {
    bump survivors, old;
    bool promotes;         /* the survivor regions are full */
    gc_stack dirty;        /* cards, for the next pause */
    gc_stack refused;      /* slots whose objects found no room */
    gc_stack shaded;       /* references to old objects, for the marking that this pause starts */
    size_t survived[AGES]; /* words */
    char apart[128];
} evacuator;

typedef struct evacuation {
    region_space *space;
    remembered_sets remembered;
    evacuator *threads;
    bool is_shared, shades;
    destination survivors, old;
} evacuation;

GC_INLINE uint8_t fate_of(const region_record *record) {
    return __atomic_load_n(&record->fate, __ATOMIC_RELAXED);
}

GC_INLINE void spare_large(region_record *record) {
    if (fate_of(record) == FATE_DOUBTED)
        __atomic_store_n(&record->fate, FATE_STAYS, __ATOMIC_RELAXED);
}

GC_INLINE bool has_stayed(const regions *r, const region_record *record, gc_value ref) {
    return GC_UNLIKELY(fate_of(record) == FATE_FAILED) &&
           bit_test(r->heap, marks_of(r), word_index(r, ref));
}

/* What a job keeps in registers. */
typedef struct copier {
    gc_heap *heap;
    gc_stack slots;
    bump to;
    recent_shape shape;
    size_t objects;
} copier;

GC_INLINE void copy_slot(copier *c, gc_value *slot, gc_value value) {
    gc_write(c->heap, slot, value);
    if (gc_is_ref(value)) {
        __builtin_prefetch(gc_address(value));
        gc_stack_push(c->heap, &c->slots, (uintptr_t)slot);
    }
}

/* Into `to`, which has room. Gives the new address, which is another thread's copy if that won.
 * Whoever reads a forwarding address sees the record of the region that it leads to. */
GC_INLINE gc_word *copy_object(copier *c, gc_word *old, gc_word first, gc_layout layout,
                               bool is_shared) {
    gc_word *copy = c->to.cursor, seen = first;
    if (!is_shared)
        leave_forwarding(c->heap, old, copy);
    else if (!__atomic_compare_exchange_n(old, &seen, gc_tagged(copy, GC_TAG_FORWARD), false,
                                          __ATOMIC_ACQ_REL, __ATOMIC_ACQUIRE))
        return gc_address(seen);
    c->to.cursor += layout.words;
    c->objects++;
    for (size_t i = layout.words - 1; i > 0 && i >= layout.first_slot; i--)
        copy_slot(c, copy + i, gc_read(c->heap, old + i));
    if (layout.first_slot == 0)
        copy_slot(c, copy, first);
    else
        copy_front(c->heap, copy, old, first, layout.first_slot);
    return copy;
}

GC_INLINE evacuator *evacuator_of(const evacuation *e, const gc_worker *worker) {
    return e->threads + (worker - e->space->team.program);
}

GC_INLINE bump *buffer_for(evacuator *own, uint8_t kind) {
    return kind == REGION_EDEN && !own->promotes ? &own->survivors : &own->old;
}

/* Takes in what the copier has done, with objects from regions of one kind. */
GC_INLINE void end_copying(const copier *c, gc_worker *worker, evacuator *own, uint8_t kind) {
    bump *buffer = buffer_for(own, kind);
    size_t words = (size_t)(c->to.cursor - buffer->cursor);
    *buffer = c->to;
    worker->stack = c->slots;
    worker->work.traced_objects += c->objects;
    worker->work.traced_words += words;
    worker->work.copied_words += words;
}

/* Evacuation failure. */
static GC_COLD void keep_in_place(const regions *r, gc_worker *worker, gc_word *object,
                                  gc_layout layout) {
    size_t index = (size_t)(object - r->base);
    bits_set(r->heap, marks_of(r), index, index + layout.words);
    r->records[index >> r->shift].fate = FATE_FAILED;
    worker->work.traced_objects++;
    worker->work.traced_words += layout.words;
    for (size_t i = layout.first_slot; i < layout.words; i++)
        if (gc_is_ref(gc_read(r->heap, object + i)))
            gc_stack_push(r->heap, &worker->stack, (uintptr_t)(object + i));
}

/* Any object of the collection set. Gives its new address, or NULL if it must be left to the
 * program's thread. */
static inline gc_word *evacuate(evacuation *e, gc_worker *worker, gc_value ref) {
    regions *r = &e->space->memory;
    evacuator *own = evacuator_of(e, worker);
    const region_record *record = record_of(r, ref);
    gc_word *old = gc_address(ref), first = gc_read_shared(r->heap, old);
    if (gc_is_forward(first))
        return gc_address(first);
    if (has_stayed(r, record, ref))
        return old;
    gc_layout layout = gc_layout_of(first);
    if (buffer_for(own, record->kind) == &own->survivors)
        own->promotes = !ensure_room(r, &e->survivors, &own->survivors, layout.words);
    bump *buffer = buffer_for(own, record->kind);
    if (buffer == &own->old && !ensure_room(r, &e->old, buffer, layout.words)) {
        if (e->is_shared)
            return NULL;
        keep_in_place(r, worker, old, layout);
        own->survived[record->age] += layout.words;
        return old;
    }
    copier c = {r->heap, worker->stack, .to = *buffer};
    gc_word *copy = copy_object(&c, old, first, layout, e->is_shared);
    own->survived[record->age] += (size_t)(c.to.cursor - buffer->cursor);
    end_copying(&c, worker, own, record->kind);
    return copy;
}

/* For a slot that now refers outside the collection set. */
static inline void note_slot(evacuation *e, evacuator *own, const gc_value *slot, gc_value ref) {
    const regions *r = &e->space->memory;
    spare_large(record_of(r, ref));
    if (e->shades && !is_live_at(r, word_index(r, ref)))
        gc_stack_push(r->heap, &own->shaded, ref);
    if (crosses_regions(r, slot, ref))
        remember_slot(&e->remembered, &own->dirty, slot, ref);
}

/* The usual case, in a loop of its own: objects from regions of one kind, while their buffer lasts.
 * Gives what is left of the budget, or leaves on the stack the slot that it could not serve. */
GC_INLINE size_t evacuate_run(evacuation *e, gc_worker *worker, uint8_t kind, size_t budget,
                              bool is_shared) {
    const regions *r = &e->space->memory;
    evacuator *own = evacuator_of(e, worker);
    copier c = {r->heap, worker->stack, .to = *buffer_for(own, kind)};
    const gc_word base = (uintptr_t)r->base, region_mask = -(region_words(r) * GC_WORD_BYTES);
    gc_word served = 1;               /* the offset of a region that is known to be of this kind */
    size_t *survived = own->survived; /* for its age, counted up to this: */
    const gc_word *counted = c.to.cursor;
    for (; budget > 0 && !gc_stack_is_empty(&c.slots); budget--) {
        gc_value *slot = gc_address(gc_stack_pop(&c.slots)), ref = gc_read(c.heap, slot);
        if (GC_UNLIKELY(((ref - base) & region_mask) != served)) {
            const region_record *record = record_of(r, ref);
            if (fate_of(record) < FATE_EVACUATED) {
                note_slot(e, own, slot, ref);
                continue;
            }
            if (record->kind != kind || fate_of(record) == FATE_FAILED) {
                c.slots.top++;
                break;
            }
            served = (ref - base) & region_mask;
            *survived += (size_t)(c.to.cursor - counted);
            survived = own->survived + record->age;
            counted = c.to.cursor;
        }
        gc_word *old = gc_address(ref), first = gc_read_shared(c.heap, old);
        const gc_word *copy = gc_address(first);
        if (!gc_is_forward(first)) {
            gc_layout layout = layout_of_any(&c.shape, first);
            if (GC_UNLIKELY(layout.words > bump_words(c.to))) {
                c.slots.top++;
                break;
            }
            __builtin_prefetch((const void *)(ref + AROUND_BYTES), 1);
            __builtin_prefetch((const void *)(ref - AROUND_BYTES), 1);
            __builtin_prefetch((const void *)((uintptr_t)c.to.cursor + AROUND_BYTES), 1);
            copy = copy_object(&c, old, first, layout, is_shared);
        }
        gc_write(c.heap, slot, ref = gc_moved(ref, copy));
        if (GC_UNLIKELY((((uintptr_t)slot - base) ^ (ref - base)) & region_mask))
            remember_slot(&e->remembered, &own->dirty, slot, ref);
    }
    *survived += (size_t)(c.to.cursor - counted);
    end_copying(&c, worker, own, kind);
    return budget;
}

static __attribute__((noinline)) size_t evacuate_run_alone(evacuation *e, gc_worker *worker,
                                                           uint8_t kind, size_t budget) {
    return evacuate_run(e, worker, kind, budget, false);
}

static __attribute__((noinline)) size_t evacuate_run_shared(evacuation *e, gc_worker *worker,
                                                            uint8_t kind, size_t budget) {
    return evacuate_run(e, worker, kind, budget, true);
}

static inline void evacuation_job(evacuation *e, gc_worker *worker) {
    const regions *r = &e->space->memory;
    evacuator *own = evacuator_of(e, worker);
    for (size_t budget = e->space->team.job_words / 4;
         budget > 0 && !gc_stack_is_empty(&worker->stack);) {
        gc_value *slot = gc_address(gc_stack_pop(&worker->stack)), ref = gc_read(r->heap, slot);
        const region_record *record = record_of(r, ref);
        const gc_word *copy = fate_of(record) < FATE_EVACUATED ? NULL : evacuate(e, worker, ref);
        if (copy)
            gc_write(r->heap, slot, ref = gc_moved(ref, copy));
        if (copy || fate_of(record) < FATE_EVACUATED)
            note_slot(e, own, slot, ref);
        else
            gc_stack_push(r->heap, &own->refused, (uintptr_t)slot);
        budget = (e->is_shared ? evacuate_run_shared : evacuate_run_alone)(e, worker, record->kind,
                                                                           budget - 1);
    }
}

/* The rest is for the program's thread. */

static inline void evacuation_init(evacuation *e, region_space *s) {
    gc_heap *heap = s->memory.heap;
    size_t bytes = gc_team_size(heap) * sizeof(evacuator);
    *e = (evacuation){s, remembered_init(&s->memory),
                      memset(gc_outside_resize(heap, NULL, 0, bytes), 0, bytes),
                      .old = new_destination(REGION_SMALL, SIZE_MAX)};
}

#define EACH_EVACUATOR(e, own)                                                                     \
    for (evacuator * (own) = (e)->threads, *end_ = (own) + gc_team_size((e)->space->memory.heap);  \
         (own) < end_; (own)++)

static inline void evacuation_destroy(evacuation *e) {
    gc_heap *heap = e->space->memory.heap;
    EACH_EVACUATOR(e, own) {
        gc_stack_free(heap, &own->dirty);
        gc_stack_free(heap, &own->refused);
        gc_stack_free(heap, &own->shaded);
    }
    gc_outside_resize(heap, e->threads, gc_team_size(heap) * sizeof(evacuator), 0);
    for (size_t region = 0; region < e->space->memory.end; region++)
        stop_tracking(&e->remembered, region);
}

/* The bits of one card, and the first slot of another, whose bits should have come by now. */
GC_INLINE void prefetch_card(const regions *r, size_t later, size_t sooner) {
    gc_word bits = crossings_of(r)[sooner];
    __builtin_prefetch(crossings_of(r) + later);
    if (bits)
        __builtin_prefetch(next_slot_of(r, sooner, &bits));
}

/* Refines each card, and pushes its slots that refer into the collection set. */
static inline void scan_cards(evacuation *e, gc_stack *cards) {
    const regions *r = &e->space->memory;
    gc_heap *heap = r->heap;
    while (!gc_stack_is_empty(cards)) {
        size_t card = gc_stack_pop(cards);
        if (cards->top - cards->base > CARDS_AHEAD)
            prefetch_card(r, cards->top[-CARDS_AHEAD], cards->top[-CARDS_AHEAD / 2]);
        gc_write(heap, e->remembered.dirty + card / WORD_BITS, 0);
        if (r->records[card * WORD_BITS >> r->shift].fate == FATE_EVACUATED)
            continue;
        gc_word bits = gc_read(heap, crossings_of(r) + card);
        heap->work.swept_words += 1 + count_ones(bits);
        while (bits) {
            gc_value *slot = next_slot_of(r, card, &bits), value = gc_read(heap, slot);
            region_record *target = gc_is_ref(value) ? record_of(r, value) : NULL;
            if (target && target->fate == FATE_EVACUATED) {
                __builtin_prefetch(gc_address(value), 1);
                gc_stack_push(heap, &e->space->team.program->stack, (uintptr_t)slot);
            } else if (target && target->is_tracked) {
                spare_large(target);
                add_card(&e->remembered, (size_t)(target - r->records), card);
            }
        }
    }
}

static inline void evacuate_outside(void *context, gc_value *slot) {
    evacuation *e = context;
    if (!gc_is_ref(*slot))
        return;
    region_record *record = record_of(&e->space->memory, *slot);
    spare_large(record);
    if (record->fate >= FATE_EVACUATED)
        *slot = gc_moved(*slot, evacuate(e, e->space->team.program, *slot));
}

static inline void evacuate_all_from(void *context, gc_value *slot) {
    evacuate_outside(context, slot);
    work_alone(&((evacuation *)context)->space->team, ALL_JOBS);
}

static inline bool has_survived(void *context, gc_value ref) {
    const regions *r = &((evacuation *)context)->space->memory;
    const region_record *record = record_of(r, ref);
    if (record->fate < FATE_EVACUATED)
        return record->fate == FATE_STAYS;
    return gc_is_forward(gc_read(r->heap, gc_address(ref))) || has_stayed(r, record, ref);
}

/* A large object that is tracked may be doubted in any pause. */
static inline bool is_tenured(void *context, gc_value ref) {
    const region_record *record = record_of(&((evacuation *)context)->space->memory, ref);
    return !is_young_region(record) && !(record->kind == REGION_LARGE && record->is_tracked);
}

static inline void evacuate_roots(evacuation *e) {
    gc_value *root;
    GC_EACH_ROOT(e->space->memory.heap, root)
        evacuate_outside(e, root);
}

/* All that the stack's slots reach. */
static inline void evacuate_reachable(evacuation *e) {
    const background *team = &e->space->team;
    if (work_alone(team, gc_team_size(team->heap) > 1 ? head_start(team) : ALL_JOBS))
        return;
    e->is_shared = true;
    gc_finish_work(team->heap);
    e->is_shared = false;
    EACH_EVACUATOR(e, own)
        gc_stack_move(team->heap, &team->program->stack, &own->refused);
    work_alone(team, ALL_JOBS);
}

/* A region whose evacuation failed becomes old, with only its marked objects' slots remembered. */
static inline void retain_region(evacuation *e, size_t region) {
    const regions *r = &e->space->memory;
    r->records[region].kind = REGION_SMALL;
    r->records[region].age = 0;
    forget_region(&e->remembered, region);
    EACH_MARKED(r, region, index, words) {
        gc_layout layout = gc_layout_of(gc_read(r->heap, r->base + index));
        words = layout.words;
        for (size_t i = layout.first_slot; i < words; i++) {
            const gc_value *slot = r->base + index + i;
            gc_value value = gc_read(r->heap, slot);
            if (crosses_regions(r, slot, value))
                remember_slot(&e->remembered, &e->threads->dirty, slot, value);
        }
        r->heap->work.swept_words += words;
    }
    clear_marks(r, region, &r->heap->work);
    r->records[region].fate = FATE_STAYS;
}

/* Gives back an old region, or a large object's run. */
static inline void free_old(evacuation *e, size_t region) {
    regions *r = &e->space->memory;
    forget_region(&e->remembered, region);
    if (r->records[region].kind == REGION_LARGE)
        clear_marks(r, region, &r->heap->work);
    if (e->old.region == region)
        e->old.region = NO_REGION;
    regions_give_back(r, region);
}

typedef struct evacuation_result {
    size_t failed_regions, dead_large_objects;
} evacuation_result;

/* Runs the weak hooks, and frees the collection set. Adds to the words that `survived`, by age. */
static inline evacuation_result end_evacuation(evacuation *e, bool is_mixed, size_t *survived) {
    regions *r = &e->space->memory;
    evacuation_result result = {0};
    gc_weak_ops weak = {has_survived, evacuate_outside, evacuate_all_from, false};
    gc_run_weak_hooks_by_age(r->heap, &weak, is_mixed ? NULL : is_tenured, e);
    gc_gather_counts(r->heap, e->space->team.program);
    EACH_EVACUATOR(e, own) {
        retire_buffer(r, &e->survivors, own->survivors);
        retire_buffer(r, &e->old, own->old);
        for (size_t age = 0; age < AGES; age++)
            survived[age] += own->survived[age];
        *own = (evacuator){.dirty = own->dirty, .refused = own->refused, .shaded = own->shaded};
    }
    for (size_t region = 0; region < r->end; region++) {
        const region_record *record = r->records + region;
        result.failed_regions += record->fate == FATE_FAILED;
        result.dead_large_objects += record->fate == FATE_DOUBTED;
        if (record->fate == FATE_FAILED)
            retain_region(e, region);
        else if (record->fate != FATE_STAYS && is_young_region(record))
            regions_give_back(r, region);
        else if (record->fate != FATE_STAYS)
            free_old(e, region);
    }
    return result;
}

#endif
