/* Several program threads on one heap. Only the test's own thread asserts. */
#define GC_LOAD_BARRIER

#include "gclab/collector.h"
#include "tests/heap/heaps.h"

#include <pthread.h>
#include <sched.h>
#include <setjmp.h>
#include <stdatomic.h>
#include <stdio.h>

#define KIB ((size_t)1024)

TestSuite(threads, .timeout = 120);

typedef struct guest {
    gc_heap *host;
    void (*body)(gc_heap *heap, struct guest *self);
    pthread_t thread;
    atomic_int step; /* by which it and the host take turns */
    size_t number;
    int64_t found;
    gc_failure failure;
    char message[GC_MESSAGE_SIZE];
} guest;

static void *visit(void *context) {
    guest *self = context;
    gc_heap *heap = gc_attach_thread(self->host);
    if (!heap)
        return NULL;
    self->number = gc_thread_number(heap);
    self->body(heap, self);
    self->failure = gc_last_failure(heap);
    snprintf(self->message, sizeof self->message, "%s", gc_failure_message(heap));
    gc_detach_thread(heap);
    return NULL;
}

static void invite(guest *self, gc_heap *host, void (*body)(gc_heap *, guest *)) {
    *self = (guest){.host = host, .body = body};
    cr_assert_eq(pthread_create(&self->thread, NULL, visit, self), 0);
}

static void join(guest *self) {
    gc_blocking_begin(self->host);
    pthread_join(self->thread, NULL);
    gc_blocking_end(self->host);
}

static void block_until(gc_heap *heap, const guest *self, int step) {
    gc_blocking_begin(heap);
    while (self->step < step)
        sched_yield();
    gc_blocking_end(heap);
}

static void do_nothing(gc_heap *heap, guest *self) {
    (void)heap, (void)self;
}

static void stay_blocked(gc_heap *heap, guest *self) {
    self->step = 1;
    block_until(heap, self, 2);
}

/* With a guest that is attached and blocked until `part`. */
static gc_heap *shared_heap(const char *spec, guest *other) {
    gc_heap *heap = verified_heap(spec, 256 * KIB);
    invite(other, heap, stay_blocked);
    block_until(heap, other, 1);
    return heap;
}

static void part(guest *other) {
    other->step = 2;
    join(other);
}

Test(threads, just_these_collectors_take_a_second_thread) {
    const char *sharing =
        " cheney compressor segregated immix generational parallel concurrent g1 zgc lxr go ";
    for (const gc_collector *const *each = gc_all_collectors; *each; each++) {
        char name[80];
        snprintf(name, sizeof name, " %s ", (*each)->name);
        gc_heap *heap = verified_heap((*each)->name, 64 * KIB);
        guest other;
        invite(&other, heap, do_nothing);
        join(&other);
        gc_error why;
        cr_assert_eq(other.number, strstr(sharing, name) != NULL, "%s", name);
        cr_assert_eq(gc_check_threads(*each, NULL, &why), other.number == 1);
        cr_assert(other.number || strstr(why.message, "does not promise GC_SHARED"));
        make_garbage(heap, 100);
        close_sound_heap(heap);
    }
}

enum {
    ROUNDS = 5000,
    WORDS_A_ROUND = 2 + 1 + 4 + 41
};

static void allocate_each_kind(gc_heap *heap, guest *self) {
    gc_value kept = GC_NIL;
    gc_push(heap, &kept);
    for (int64_t i = 0; i < ROUNDS; i++) {
        kept = gc_cons(heap, gc_fixnum(i), i % 100 ? kept : GC_NIL);
        gc_alloc(heap, 0, 0, 0);
        gc_make(heap, 0, 0, 3, (gc_value[3]){kept});
        gc_alloc(heap, 0, 0, 40);
    }
    for (; kept != GC_NIL; kept = gc_load_cdr(heap, kept))
        self->found += gc_fixnum_value(gc_car(kept));
}

Test(threads, every_threads_allocation_is_counted_once) {
    EACH_COLLECTOR_WITH(GC_SHARED, spec) {
        gc_heap *heap = verified_heap(spec, 1024 * KIB);
        guest others[3];
        for (size_t i = 0; i < 3; i++)
            invite(others + i, heap, allocate_each_kind);
        for (size_t i = 0; i < 3; i++) {
            join(others + i);
            cr_assert_eq(others[i].found, 100 * ROUNDS - 5050, "%s: %s", spec, others[i].message);
        }
        gc_stats stats = gc_heap_stats(heap);
        cr_assert_eq(stats.allocated_objects, 3 * 4 * ROUNDS, "%s", spec);
        cr_assert_eq(stats.header_only_objects, 3 * ROUNDS, "%s", spec);
        cr_assert_eq(stats.allocated_bytes, 3 * ROUNDS * WORDS_A_ROUND * GC_WORD_BYTES, "%s", spec);
        cr_assert_gt(stats.collections, 4, "%s", spec);
        close_sound_heap(heap);
    }
}

static void hold_while_blocked(gc_heap *heap, guest *self) {
    gc_value kept = gc_cons(heap, gc_fixnum(42), GC_NIL), before = kept;
    gc_push(heap, &kept);
    stay_blocked(heap, self);
    self->found = kept != before ? gc_fixnum_value(gc_car(kept)) : 0;
}

Test(threads, a_blocked_thread_delays_no_collection_and_its_roots_move) {
    gc_heap *heap = verified_heap("cheney", 64 * KIB);
    guest other;
    invite(&other, heap, hold_while_blocked);
    block_until(heap, &other, 1);
    gc_collect(heap);
    cr_assert_eq(gc_heap_census(heap).live_objects, 1);
    part(&other);
    cr_assert_eq(other.found, 42);
    cr_assert_eq(gc_heap_census(heap).live_objects, 0);
    close_sound_heap(heap);
}

static void collect_until_told(gc_heap *heap, guest *self) {
    for (self->step = 1; self->step < 2; self->found++)
        gc_collect(heap);
}

/* The first thread here never blocks, so it is stopped only where it allocates. */
Test(threads, one_that_collects_in_a_loop_starves_no_other) {
    gc_heap *heap = configured_heap("immix", (gc_config){.heap_bytes = 64 * KIB, .stress = 1});
    guest other;
    invite(&other, heap, collect_until_told);
    while (other.step < 1)
        make_garbage(heap, 1);
    make_garbage(heap, 50);
    part(&other);
    cr_assert_gt(other.found, 0);
    close_sound_heap(heap);
}

static pthread_barrier_t crowd;

static void meet_the_crowd(gc_heap *heap) {
    gc_blocking_begin(heap);
    pthread_barrier_wait(&crowd);
    gc_blocking_end(heap);
}

static void allocate_in_the_crowd(gc_heap *heap, guest *self) {
    (void)self;
    meet_the_crowd(heap);
    make_garbage(heap, 20000);
    meet_the_crowd(heap);
}

static void count_stop(void *stops, gc_heap *heap, const gc_event *event) {
    (void)heap;
    *(uint64_t *)stops += event->kind == GC_EVENT_STOP_BEGIN;
}

Test(threads, a_crowd_is_stopped_little_more_often_than_it_collects) {
    static guest others[100];
    const char *const rules[] = {NULL, "2x"};
    for (size_t r = 0; r < 2; r++) {
        gc_heap *heap = configured_heap(
            "compressor", (gc_config){.heap_bytes = (r ? 65536 : 512) * KIB, .grow = rules[r]});
        uint64_t stops = 0;
        gc_listener listener = {.hear = count_stop, .context = &stops};
        gc_add_listener(heap, &listener);
        pthread_barrier_init(&crowd, NULL, 100);
        for (size_t i = 0; i < 100; i++)
            invite(others + i, heap, allocate_in_the_crowd);
        for (size_t i = 0; i < 100; i++)
            join(others + i);
        pthread_barrier_destroy(&crowd);
        uint64_t collections = gc_heap_stats(heap).collections;
        cr_expect_lt(stops, 2 * collections + 200);
        cr_expect_lt(collections, r ? 20 : 200);
        close_sound_heap(heap);
    }
}

/* Each has room for all, so it would otherwise go on allocating inline. */
Test(threads, a_thread_that_is_asked_to_stop_does_so_at_its_next_allocation) {
    EACH_COLLECTOR_WITH(GC_SHARED, spec) {
        gc_heap *heap = verified_heap(spec, 1024 * KIB);
        make_garbage(heap, 1);
        gc_word **lists = heap->cells;
        guest other;
        invite(&other, heap, do_nothing);
        while (__atomic_load_n(&heap->pair_limit, __ATOMIC_ACQUIRE) ||
               (heap->cell_allowance && __atomic_load_n(&heap->cells, __ATOMIC_ACQUIRE) == lists))
            sched_yield();
        cr_assert_null(gc_next_thread(heap));
        make_garbage(heap, 1);
        cr_assert_not_null(gc_next_thread(heap), "%s", spec);
        join(&other);
        close_sound_heap(heap);
    }
}

Test(threads, a_thread_left_alone_has_the_whole_window_again) {
    guest other;
    gc_heap *heap = shared_heap("cheney", &other);
    make_garbage(heap, 1);
    cr_assert_lt(gc_window_words(heap) * GC_WORD_BYTES, 16 * KIB);
    cr_assert_eq(gc_heap_stats(heap).free_bytes + gc_window_words(heap) * GC_WORD_BYTES,
                 128 * KIB - 16);
    part(&other);
    cr_assert_eq(gc_window_words(heap) * GC_WORD_BYTES, 128 * KIB - 16);
    close_sound_heap(heap);
}

static void allocate_and_stay(gc_heap *heap, guest *self) {
    make_garbage(heap, 1);
    stay_blocked(heap, self);
}

Test(threads, a_gap_that_a_thread_leaves_is_a_dead_object) {
    gc_heap *heap = verified_heap("compressor", 256 * KIB);
    guest other;
    invite(&other, heap, allocate_and_stay);
    block_until(heap, &other, 1);
    gc_value last = gc_alloc(heap, 7, 0, 1);
    part(&other);
    gc_word *gap = heap->arena + GC_PAIR_WORDS;
    cr_assert(gc_is_header(*gap) && gap < gc_address(last));
    cr_assert_eq(gap + gc_layout_of(*gap).words, gc_address(last));
    cr_assert_eq(gc_layout_of(*gap).first_slot, gc_layout_of(*gap).words);
    close_sound_heap(heap);
}

Test(threads, a_new_thread_takes_the_lowest_free_number) {
    guest first, next;
    gc_heap *heap = shared_heap("immix", &first);
    for (int round = 0; round < 2; round++) {
        invite(&next, heap, do_nothing);
        join(&next);
        cr_assert_eq(next.number, 2);
    }
    part(&first);
    cr_assert(first.number == 1 && gc_thread_number(heap) == 0);
    close_sound_heap(heap);
}

static void jump_out(void *target, gc_failure failure, const char *message) {
    (void)failure, (void)message;
    longjmp(*(jmp_buf *)target, 1);
}

static void run_out_of_memory(gc_heap *heap, guest *self) {
    static _Thread_local gc_value list;
    jmp_buf target;
    gc_push(heap, &list);
    gc_on_failure(heap, jump_out, &target);
    if (!setjmp(target))
        for (;;)
            list = gc_cons(heap, GC_NIL, list);
    gc_on_failure(heap, NULL, NULL);
    list = GC_NIL;
    self->found = gc_cons(heap, GC_NIL, GC_NIL) != GC_NIL;
}

Test(threads, a_handler_that_jumps_leaves_the_others_running_and_unfailed) {
    EACH_COLLECTOR_WITH(GC_SHARED, spec) {
        gc_heap *heap =
            configured_heap(spec, (gc_config){.heap_bytes = 64 * KIB, .allow_thrashing = true});
        guest other;
        invite(&other, heap, run_out_of_memory);
        join(&other);
        cr_assert(other.failure == GC_OUT_OF_MEMORY && other.found, "%s: %s", spec, other.message);
        make_garbage(heap, 10000);
        close_sound_heap(heap);
    }
}

static void count_failure(void *count, gc_failure failure, const char *message) {
    (void)failure, (void)message;
    ++*(int *)count;
}

static void pop_too_many(gc_heap *heap, guest *self) {
    gc_pop(heap, (gc_value *)&self->found);
}

Test(threads, each_thread_hears_once_that_another_broke_the_heap) {
    gc_heap *heap = verified_heap("cheney", 64 * KIB);
    int heard = 0;
    gc_on_failure(heap, count_failure, &heard);
    guest other;
    invite(&other, heap, pop_too_many);
    join(&other);
    cr_assert_eq(heard, 0);
    cr_assert(gc_cons(heap, GC_NIL, GC_NIL) == GC_NIL && gc_alloc(heap, 0, 0, 1) == GC_NIL);
    cr_assert_eq(heard, 1);
    assert_failure(heap, GC_MISUSE, "no root pushed");
    gc_heap_destroy(heap);
}

static void allocate_while_blocked(gc_heap *heap, guest *self) {
    (void)self;
    make_garbage(heap, 1);
    gc_blocking_begin(heap);
    make_garbage(heap, 1);
    gc_blocking_end(heap);
}

static void block_twice(gc_heap *heap, guest *self) {
    (void)self;
    gc_blocking_begin(heap);
    gc_blocking_begin(heap);
}

static void unblock_unblocked(gc_heap *heap, guest *self) {
    (void)self;
    gc_blocking_end(heap);
}

static void collect_once_detached(gc_heap *heap, guest *self) {
    (void)self;
    gc_detach_thread(heap);
    gc_collect(heap);
}

static void attach_again(gc_heap *heap, guest *self) {
    self->found = gc_attach_thread(heap) != NULL;
}

static void leave_a_range(gc_heap *heap, guest *self) {
    static gc_range range;
    (void)self;
    gc_add_range(heap, &range);
}

static void destroy_the_heap(gc_heap *heap, guest *self) {
    (void)self;
    gc_heap_destroy(heap);
}

static void watch_the_heap(gc_heap *heap, guest *self) {
    (void)self;
    gc_watch_mutator(heap);
}

static void walk_at_a_request(void *context, gc_heap *heap, const gc_event *event) {
    (void)context;
    if (event->kind == GC_EVENT_REQUEST)
        gc_heap_census(heap);
}

static void stop_in_a_listener(gc_heap *heap, guest *self) {
    (void)self;
    gc_listener listener = {.hear = walk_at_a_request};
    gc_add_listener(heap, &listener);
    gc_mark_request(heap);
    gc_remove_listener(heap, &listener);
}

Test(threads, misuse_is_named_and_hangs_nobody) {
    static const struct {
        void (*body)(gc_heap *, guest *);
        const char *words;
    } cases[] = {{allocate_while_blocked, "the heap was used between gc_blocking_begin and"},
                 {block_twice, "gc_blocking_begin was called between"},
                 {unblock_unblocked, "with no gc_blocking_begin"},
                 {collect_once_detached, "a handle that has been detached"},
                 {attach_again, "the new thread must call it"},
                 {leave_a_range, "a range of roots still registered"},
                 {destroy_the_heap, "with 1 more thread still attached"},
                 {watch_the_heap, "cannot be watched or recorded"},
                 {stop_in_a_listener, "a listener tried to stop threads"}};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        gc_heap *heap = verified_heap(i % 2 ? "cheney" : "segregated", 64 * KIB);
        guest other;
        invite(&other, heap, cases[i].body);
        join(&other);
        assert_failure(heap, GC_MISUSE, cases[i].words);
        gc_heap_destroy(heap);
    }
}

Test(threads, a_lone_thread_is_held_to_the_same_rules) {
    gc_heap *heap = verified_heap("cheney", 64 * KIB);
    gc_detach_thread(heap);
    assert_failure(heap, GC_MISUSE, "cannot be detached");
    gc_heap_destroy(heap);
    heap = verified_heap("immix", 64 * KIB);
    cr_assert_null(gc_attach_thread(heap));
    assert_failure(heap, GC_MISUSE, "the new thread must call it");
    gc_heap_destroy(heap);
    heap = verified_heap("segregated", 64 * KIB);
    allocate_while_blocked(heap, NULL);
    assert_failure(heap, GC_MISUSE, "between gc_blocking_begin and");
    gc_heap_destroy(heap);
}

Test(threads, a_watched_heap_takes_no_second_thread) {
    gc_heap *heap = verified_heap("cheney", 64 * KIB);
    gc_watch_mutator(heap);
    guest other;
    invite(&other, heap, do_nothing);
    join(&other);
    cr_assert_eq(other.number, 0);
    make_garbage(heap, 10000);
    close_sound_heap(heap);
}

Test(threads, a_collector_that_pads_empty_objects_cannot_share) {
    gc_collector padding = *gc_find_collector("cheney", &(gc_args){0}, NULL);
    padding.needs |= GC_NEEDS_BODY;
    gc_error why;
    cr_assert_null(gc_heap_create(&(gc_config){&padding, .heap_bytes = 64 * KIB}, &why));
    cr_assert(strstr(why.message, "both GC_NEEDS_BODY and GC_SHARED"), "%s", why.message);
}

static void spell_event(void *text, gc_heap *heap, const gc_event *event) {
    static const char letters[] = {
        [GC_EVENT_STOP_BEGIN] = '[', [GC_EVENT_STOP_END] = ']',      [GC_EVENT_PAUSE_BEGIN] = '(',
        [GC_EVENT_PAUSE_END] = ')',  [GC_EVENT_UNTIMED_BEGIN] = '<', [GC_EVENT_UNTIMED_END] = '>'};
    (void)heap;
    strncat(text, letters + event->kind, 1);
}

/* The verifier's walks are untimed, as nobody runs then. The program's own span is not. */
Test(threads, listeners_hear_the_request_to_stop_before_the_pause) {
    guest other;
    gc_heap *heap = shared_heap("cheney", &other);
    char heard[64] = "";
    gc_listener listener = {.hear = spell_event, .context = heard};
    gc_add_listener(heap, &listener);
    gc_untimed_begin(heap);
    gc_collect(heap);
    gc_untimed_end(heap);
    gc_heap_census(heap);
    gc_heap_stats(heap);
    gc_remove_listener(heap, &listener);
    cr_assert_str_eq(heard, "[<>()<>][]");
    part(&other);
    close_sound_heap(heap);
}

Test(threads, stress_counts_the_allocations_of_all) {
    gc_heap *heap = configured_heap("cheney", (gc_config){.heap_bytes = 4096 * KIB, .stress = 100});
    guest others[2];
    for (size_t i = 0; i < 2; i++)
        invite(others + i, heap, allocate_each_kind);
    for (size_t i = 0; i < 2; i++)
        join(others + i);
    cr_assert_eq(gc_heap_stats(heap).collections, 2 * 4 * ROUNDS / 100);
    close_sound_heap(heap);
}

static void fill_buffer(void *buffer, gc_heap *heap, const gc_event *event) {
    (void)heap;
    gc_raw(*(gc_value *)buffer)[0] += event->kind == GC_EVENT_PAUSE_END;
}

/* The listener stands for a blocked thread's read() that lands in the middle of a pause. */
Test(threads, the_verifier_lets_a_pinned_buffer_change_only_while_a_thread_is_blocked) {
    const char *specs[] = {"immix", "segregated", "concurrent"};
    for (size_t i = 0; i < sizeof specs / sizeof *specs; i++) {
        guest other;
        gc_heap *heap = shared_heap(specs[i], &other);
        gc_value buffer = gc_alloc_pinned(heap, 1, 8, 0);
        gc_push(heap, &buffer);
        gc_listener listener = {.hear = fill_buffer, .context = &buffer};
        gc_add_listener(heap, &listener);
        gc_collect(heap);
        cr_assert_eq(gc_last_failure(heap), GC_NO_FAILURE, "%s", gc_failure_message(heap));
        part(&other);
        gc_collect(heap);
        assert_failure(heap, GC_CORRUPT, "other raw words");
        gc_heap_destroy(heap);
    }
}

static void *open_a_heap(void *none) {
    (void)none;
    return gc_heap_open("immix", 256 * KIB, NULL);
}

static void announce_arrival(gc_heap *heap, guest *self) {
    (void)heap;
    self->step = 1;
}

/* The C library gives the next thread the pthread_t of the one that made the heap. */
Test(threads, a_new_thread_is_not_taken_for_one_that_has_ended) {
    pthread_t maker;
    void *heap;
    cr_assert_eq(pthread_create(&maker, NULL, open_a_heap, NULL), 0);
    pthread_join(maker, &heap);
    guest other;
    invite(&other, heap, announce_arrival);
    while (!other.step && !gc_last_failure(heap))
        gc_safepoint(heap);
    join(&other);
    cr_assert_eq(other.step, 1, "%s", gc_failure_message(heap));
    gc_heap_destroy(heap);
}

/* The walk's own memory is lost with it, which the leak checker would report. */
#ifndef GCLAB_SANITIZED
static void leave_the_walk(void *way_out, gc_value object) {
    (void)object;
    longjmp(*(jmp_buf *)way_out, 1);
}

Test(threads, unwinding_from_a_visitor_gives_the_lock_back) {
    static gc_value list = GC_NIL;
    static int failures;
    gc_heap *heap = gc_heap_open("cheney", 64 * KIB, NULL);
    gc_push(heap, &list);
    list = gc_cons(heap, GC_NIL, GC_NIL);
    gc_on_failure(heap, count_failure, &failures);
    gc_root_mark mark = gc_mark_roots(heap);
    jmp_buf way_out;
    if (!setjmp(way_out))
        gc_each_live_object(heap, leave_the_walk, &way_out);
    gc_unwind(heap, mark);
    gc_alloc(heap, 0, 64 * KIB, 0);
    cr_assert_eq(failures, 1);
    gc_heap_destroy(heap);
}
#endif
