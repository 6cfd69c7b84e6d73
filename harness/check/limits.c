/* Programs that fill a heap to its last word, or use more than one. */
#include "harness/check/programs.h"

/* With this handler an allocation that finds no room gives nil. */
void tolerate_fullness(void *run, gc_failure failure, const char *message) {
    if (failure != GC_OUT_OF_MEMORY && failure != GC_THRASHING)
        gc_run_fail(run, GC_RUN_WRONG, "%s", message);
}

/* Objects kept by one root each. The type of object i says which it is. */
typedef struct {
    gc_heap *heap;
    gc_range kept;
} filling;

static void start_filling(gc_run *run, filling *self, gc_heap *heap) {
    *self = (filling){heap, {.base = gc_run_alloc(run, heap->arena_words, sizeof(gc_value))}};
    gc_add_range(heap, &self->kept);
    gc_on_failure(heap, tolerate_fullness, run);
}

static unsigned type_for(size_t index) {
    return (unsigned)(index % (GC_MAX_TYPE + 1));
}

/* Adds objects of fewer than `slots` slots until one is refused. Gives the words that it added. */
static size_t fill(gc_run *run, filling *self, size_t slots) {
    gc_range *kept = &self->kept;
    size_t words = 0;
    for (;;) {
        size_t count = pick(run, slots);
        gc_value object = gc_alloc(self->heap, type_for(kept->count), 0, count);
        if (object == GC_NIL)
            return words;
        if (kept->count == self->heap->arena_words)
            gc_run_fail(run, GC_RUN_WRONG, "a heap of %zu words holds more objects than that",
                        kept->count);
        if (count > 0 && kept->count > 0)
            gc_set(self->heap, object, count - 1, kept->base[kept->count - 1]);
        kept->base[kept->count++] = object;
        words += 1 + count;
    }
}

static void check_filling(gc_run *run, const filling *self) {
    const gc_value *kept = self->kept.base;
    for (size_t i = 0; i < self->kept.count; i++) {
        expect_value(run, gc_type_of(kept[i]), type_for(i), "root %zu -> its type", i);
        size_t slots = gc_slot_count(kept[i]);
        if (slots > 0 && i > 0)
            expect_value(run, gc_load_at(self->heap, kept[i], slots - 1), kept[i - 1],
                         "root %zu -> slot %zu", i, slots - 1);
    }
}

/* Ends with empty objects, so that one of them takes the last word that can be had. */
static void fill_to_the_end(gc_run *run, filling *self, size_t slots) {
    fill(run, self, slots);
    fill(run, self, 1);
    gc_collect(self->heap);
    check_filling(run, self);
}

void empty_object_last(gc_run *run) {
    filling self;
    litter(run, 10);
    start_filling(run, &self, run->heap);
    fill_to_the_end(run, &self, size_of_program(run));
    gc_run_done(run, 0);
}

void recovery(gc_run *run) {
    filling self;
    start_filling(run, &self, run->heap);
    gc_value too_large = gc_alloc(run->heap, 0, 0, run->heap->arena_words);
    expect_value(run, too_large, GC_NIL, "an object larger than the heap");
    size_t first = fill(run, &self, size_of_program(run));
    for (int round = 0; round < 2; round++) {
        check_filling(run, &self);
        self.kept.count = 0;
        size_t again = fill(run, &self, size_of_program(run));
        if (again <= first / 2)
            gc_run_fail(run, GC_RUN_WRONG,
                        "a full heap held %zu bytes, but took only %zu after they were dropped: %s",
                        first * GC_WORD_BYTES, again * GC_WORD_BYTES,
                        gc_failure_message(run->heap));
    }
    gc_run_done(run, 0);
}

/* A verified heap under the same collector as the run's. */
static gc_heap *another_heap(gc_run *run, size_t words) {
    gc_config config = {.collector = gc_heap_collector(run->heap),
                        .args = &run->heap->args,
                        .heap_bytes = words * GC_WORD_BYTES,
                        .verify = true};
    gc_error error;
    gc_heap *heap = gc_heap_create(&config, &error);
    if (!heap)
        gc_run_fail(run, GC_RUN_WRONG, "a second heap, of %zu bytes, was refused: %s",
                    config.heap_bytes, error.message);
    gc_on_failure(heap, tolerate_fullness, run);
    return heap;
}

/* A heap too small to hold anything is no error: its allocations fail. */
void tiny_heaps(gc_run *run) {
    for (size_t words = 1; words <= size_of_program(run); words += 1 + words / 72) {
        filling self;
        start_filling(run, &self, another_heap(run, words));
        gc_cons(self.heap, GC_NIL, GC_NIL);
        fill_to_the_end(run, &self, 1 + pick(run, 6));
        gc_heap_destroy(self.heap);
    }
    gc_run_done(run, 0);
}

/* State kept in a global variable would be shared by the two, and destroyed with either. */
void two_heaps(gc_run *run) {
    enum {
        ROOTS = 16
    };
    gc_heap *heaps[] = {run->heap, another_heap(run, run->heap->arena_words * 3 / 2)};
    gc_value *first = new_roots(run, ROOTS), second[ROOTS] = {GC_NIL}, *roots[] = {first, second};
    gc_range range = {.base = second, .count = ROOTS};
    gc_add_range(heaps[1], &range);
    for (size_t step = 0; step < size_of_program(run); step++) {
        size_t which = step % 2, at = step / 2 % ROOTS;
        if (step >= 2 * ROOTS && !is_token(heaps[which], roots[which][at], step - 2 * ROOTS))
            gc_run_fail(run, GC_RUN_WRONG, "a pair has changed; path: root %zu of heap %zu", at,
                        which + 1);
        roots[which][at] = new_token(heaps[which], step);
        if (pick(run, 16) == 0)
            gc_collect(heaps[which]);
    }
    gc_heap_destroy(heaps[1]);
    churn(run);
    gc_run_done(run, 0);
}

typedef struct {
    size_t object, slot;
} vacancy;

static gc_value new_shape(gc_run *run, size_t least_slots) {
    if (pick(run, 2))
        return gc_cons(run->heap, GC_NIL, GC_NIL);
    size_t raw_words = pick(run, 3) / 2;
    gc_value object = gc_alloc(run->heap, 0, raw_words, least_slots + pick(run, 4));
    memset(gc_raw(object), 0xff, raw_words * GC_WORD_BYTES);
    return object;
}

/* No garbage at all: a random tree under one root, whose spare slots then make it a graph. In the
 * smallest heap that holds it, a collection has not one word to spare. */
void all_live(gc_run *run) {
    size_t count = size_of_program(run), vacancy_count = 0;
    gc_value *objects = new_roots(run, count);
    vacancy *vacancies = gc_run_alloc(run, 4 * count, sizeof *vacancies);
    for (size_t i = 0; i < count; i++) {
        objects[i] = new_shape(run, vacancy_count <= 1);
        if (i > 0) {
            vacancy *taken = vacancies + pick(run, vacancy_count);
            gc_set(run->heap, objects[taken->object], taken->slot, objects[i]);
            *taken = vacancies[--vacancy_count];
        }
        for (size_t slot = 0; slot < gc_slot_count(objects[i]); slot++)
            vacancies[vacancy_count++] = (vacancy){i, slot};
    }
    for (const vacancy *left = vacancies; left < vacancies + vacancy_count; left++)
        gc_set(run->heap, objects[left->object], left->slot, objects[pick(run, count)]);
    memset(objects + 1, 0, (count - 1) * sizeof *objects);
    gc_collect(run->heap);
    gc_run_done(run, 0);
}
