/* Programs with several threads. The first three take turns, so they fail alike in every run. */
#include <pthread.h>
#include <sched.h>
#include <stdatomic.h>

#include "harness/check/programs.h"

enum {
    MOST_LITTER = 400 /* objects, while waiting for a visitor */
};

static void vary_seed(gc_run *run, size_t number) {
    run->args.values[PROGRAM_SEED] ^= (int64_t)number << 40;
}

static void end_turn(void *turns_taken) {
    ++*(atomic_size_t *)turns_taken;
}

/* Each collects in turn. Meanwhile some of the others are blocked, and some poll. */
static void hold_roots(gc_run *run, size_t number, void *context) {
    atomic_size_t *turns_taken = context;
    gc_heap *heap = run->heap;
    size_t count = size_of_program(run);
    gc_value *ranged = new_roots(run, count), pushed = new_token(heap, number);
    gc_push(heap, &pushed);
    for (size_t i = 0; i < count; i++)
        ranged[i] = new_token(heap, i);
    for (size_t turn = 0; turn < gc_run_thread_count(run); turn++) {
        gc_run_meet(run);
        if (turn == number) {
            run->cleanup = end_turn; /* or its failure would leave them polling */
            run->resource = turns_taken;
            churn(run);
            run->cleanup = NULL;
            end_turn(turns_taken);
        }
        for (; number % 2 && *turns_taken == turn; sched_yield())
            gc_safepoint(heap);
        gc_run_meet(run);
        expect_token(run, pushed, number, "thread %zu's root 0", number);
        for (size_t i = 0; i < count; i++)
            expect_token(run, ranged[i], i, "thread %zu's root %zu", number, 1 + i);
    }
}

void roots_of_each_thread(gc_run *run) {
    atomic_size_t turns_taken = 0;
    gc_run_done(run, gc_run_threads(run, hold_roots, &turns_taken));
}

/* Its last act is a store, which only its barrier's buffer remembers. */
static void store_and_leave(gc_run *run, size_t number, void *context) {
    const gc_value *holder = context;
    gc_value moved = gc_load_at(run->heap, *holder, number);
    moved = gc_cons(run->heap, moved, GC_NIL);
    gc_set(run->heap, *holder, number, moved);
}

/* Threads come and go in every phase of a cycle. */
void stores_before_leaving(gc_run *run) {
    gc_heap *heap = run->heap;
    size_t threads = gc_run_thread_count(run);
    gc_value *holder = new_roots(run, 1);
    *holder = gc_alloc(heap, 0, 0, threads);
    for (size_t i = 0; i < threads; i++) {
        gc_value token = new_token(heap, i);
        gc_set(heap, *holder, i, token);
    }
    gc_collect(heap);
    for (size_t round = 1; round <= size_of_program(run); round++) {
        gc_run_threads(run, store_and_leave, holder);
        litter(run, 8 + pick(run, 16));
        for (size_t i = 0; i < threads; i++) {
            gc_value at = gc_load_at(heap, *holder, i);
            for (size_t depth = 0; depth < round && gc_is_pair(at); depth++)
                at = gc_load_car(heap, at);
            expect_token(run, at, i, "root 0 -> slot %zu -> %zu cars", i, round);
        }
    }
    gc_run_done(run, 0);
}

static void expect_list(gc_run *run, gc_value list, size_t length, size_t number) {
    for (; length > 0 && gc_is_pair(list); list = gc_load_cdr(run->heap, list))
        expect_token(run, gc_load_car(run->heap, list), --length, "thread %zu's list", number);
    expect_value(run, list, GC_NIL, "the end of thread %zu's list", number);
    expect_value(run, gc_fixnum((int64_t)length), gc_fixnum(0), "what thread %zu's list lacks",
                 number);
}

static void lengthen(gc_run *run, gc_value *list, size_t length) {
    gc_value token = new_token(run->heap, length);
    *list = gc_cons(run->heap, token, *list);
}

/* What was free for a thread before a pause may be another's after it. */
static void allocate_in_turn(gc_run *run, size_t number, void *context) {
    (void)context;
    size_t threads = gc_run_thread_count(run), length = 0;
    gc_value *list = new_roots(run, 1);
    for (size_t turn = 0; turn < 2 * threads; turn++) {
        gc_run_meet(run);
        if (turn % threads != number)
            continue;
        litter(run, size_of_program(run));
        gc_collect(run->heap);
        for (size_t i = 0; i < size_of_program(run) / 2; i++)
            lengthen(run, list, length++);
        gc_collect(run->heap);
    }
    gc_run_meet(run);
    expect_list(run, *list, length, number);
}

void windows_across_pauses(gc_run *run) {
    gc_run_done(run, gc_run_threads(run, allocate_in_turn, NULL));
}

typedef struct {
    gc_heap *host;
    gc_value *gift; /* a root of the host's */
    size_t number;
    pthread_t thread;
    atomic_bool has_left;
} visitor;

/* If the heap fails, the host hears of it, or misses its gift. */
static void *visit(void *context) {
    visitor *self = context;
    gc_heap *heap = gc_attach_thread(self->host);
    if (heap) {
        gc_value name = gc_alloc_tagged(heap, GC_TAG_STRING, 1, 1, 0);
        if (name != GC_NIL)
            gc_raw(name)[0] = self->number;
        gc_value token = gc_cons(heap, gc_fixnum((int64_t)self->number), name);
        *self->gift = token;
        gc_detach_thread(heap);
    }
    self->has_left = true;
    return NULL;
}

static void join_visitor(void *context) {
    const visitor *guest = context;
    gc_blocking_begin(guest->host);
    pthread_join(guest->thread, NULL);
    gc_blocking_end(guest->host);
}

/* The first thread is alone, and allocating, each time that another attaches. */
void visitors_to_a_busy_thread(gc_run *run) {
    gc_value *gifts = new_roots(run, size_of_program(run));
    for (size_t round = 0; round < size_of_program(run); round++) {
        visitor guest = {.host = run->heap, .gift = gifts + round, .number = round};
        if (pthread_create(&guest.thread, NULL, visit, &guest) != 0)
            gc_run_fail(run, GC_RUN_BAD_INPUT, "the system refused a thread");
        run->cleanup = join_visitor;
        run->resource = &guest;
        for (size_t left = MOST_LITTER; left > 0 && !guest.has_left; left--, sched_yield())
            litter(run, 1);
        run->cleanup = NULL;
        join_visitor(&guest);
        for (size_t i = 0; i <= round; i++)
            expect_token(run, gifts[i], i, "root %zu", i);
    }
    gc_run_done(run, 0);
}

typedef struct {
    pthread_mutex_t lock;
    gc_value *table;
    size_t *numbers; /* of the token in each slot */
} exchange;

/* Each token has one reference, which keeps passing between a shared table and the threads' roots.
 * Half the time a thread makes a new token instead. */
static void pass_tokens(gc_run *run, size_t number, void *context) {
    exchange *shared = context;
    gc_heap *heap = run->heap;
    size_t slots = size_of_program(run), in_hand = slots + number;
    vary_seed(run, number);
    gc_value hand = new_token(heap, in_hand);
    gc_push(heap, &hand);
    for (size_t step = 0; step < 2 * slots; step++) {
        size_t at = pick(run, slots), given = in_hand;
        pthread_mutex_lock(&shared->lock); /* which nobody holds at a safepoint */
        gc_value taken = gc_load_at(heap, *shared->table, at);
        gc_set(heap, *shared->table, at, hand);
        in_hand = shared->numbers[at];
        shared->numbers[at] = given;
        pthread_mutex_unlock(&shared->lock);
        hand = taken;
        litter(run, 3);
        expect_token(run, hand, in_hand, "thread %zu's root 0", number);
        if (pick(run, 2))
            hand = new_token(heap, in_hand);
    }
}

void passing_tokens(gc_run *run) {
    gc_heap *heap = run->heap;
    size_t slots = size_of_program(run);
    exchange shared = {PTHREAD_MUTEX_INITIALIZER, new_roots(run, 1),
                       gc_run_alloc(run, slots, sizeof(size_t))};
    *shared.table = gc_alloc(heap, 0, 0, slots);
    for (size_t i = 0; i < slots; i++) {
        gc_value token = new_token(heap, shared.numbers[i] = i);
        gc_set(heap, *shared.table, i, token);
    }
    gc_run_threads(run, pass_tokens, &shared);
    for (size_t i = 0; i < slots; i++)
        expect_token(run, gc_load_at(heap, *shared.table, i), shared.numbers[i],
                     "root 0 -> slot %zu", i);
    gc_run_done(run, 0);
}

static void run_a_program(gc_run *run, size_t number, void *context) {
    (void)context;
    void (*const programs[])(gc_run *) = {moving_references, weak_table, old_to_young,
                                          has_promise(run, GC_PINS) ? pinned_buffers : raw_decoys,
                                          has_promise(run, GC_TRACES_FOR_HOOKS) ? ephemeron_map
                                                                                : repeated_stores};
    programs[number % (sizeof programs / sizeof *programs)](run);
}

void different_programs(gc_run *run) {
    gc_run_done(run, gc_run_threads(run, run_a_program, NULL));
}

/* `times` counts how often each token has come, to any thread. */
static void take_finalized(gc_run *run, atomic_uchar *times) {
    size_t count = size_of_program(run) * gc_run_thread_count(run);
    for (gc_value token; (token = gc_next_finalized(run->heap)) != GC_NIL;) {
        size_t i = gc_is_pair(token) ? (size_t)gc_fixnum_value(gc_car(token)) % count : 0;
        expect_token(run, token, i, "the queue of finalizers");
        times[i]++;
    }
}

static void drop_finalizable(gc_run *run, size_t number, void *times) {
    vary_seed(run, number);
    for (size_t i = 0; i < size_of_program(run); i++) {
        gc_add_finalizer(run->heap, new_token(run->heap, number * size_of_program(run) + i));
        litter(run, 4);
        take_finalized(run, times);
    }
}

void shared_finalizers(gc_run *run) {
    size_t count = size_of_program(run) * gc_run_thread_count(run);
    atomic_uchar *times = gc_run_alloc(run, count, sizeof *times);
    gc_run_threads(run, drop_finalizable, times);
    gc_collect(run->heap);
    take_finalized(run, times);
    for (size_t i = 0; i < count; i++)
        if (times[i] > 1 || (times[i] == 0 && has_promise(run, GC_LEAVES_NO_GARBAGE)))
            gc_run_fail(run, GC_RUN_WRONG,
                        "pair %zu was finalized %d times; path: the queue of finalizers", i,
                        times[i]);
    gc_run_done(run, 0);
}

/* All fill the heap until each is refused, and then all drop what they have. */
static void fill_together(gc_run *run, size_t number, void *context) {
    atomic_size_t *cells_by_round = context;
    gc_heap *heap = run->heap;
    gc_value *list = new_roots(run, 1);
    gc_on_failure(heap, tolerate_fullness, run);
    for (size_t round = 0; round < size_of_program(run); round++) {
        int64_t length = 0;
        for (gc_value longer; (longer = gc_cons(heap, gc_fixnum(length), *list)) != GC_NIL;
             length++)
            *list = longer;
        cells_by_round[round] += (size_t)length;
        gc_run_meet(run);
        for (; length > 0; *list = gc_load_cdr(heap, *list))
            expect_value(run, gc_car(*list), gc_fixnum(--length), "thread %zu's list", number);
        gc_run_meet(run);
    }
}

void shared_exhaustion(gc_run *run) {
    size_t rounds = size_of_program(run);
    atomic_size_t *cells = gc_run_alloc(run, rounds, sizeof *cells);
    gc_run_threads(run, fill_together, cells);
    for (size_t round = 0; round < rounds; round++)
        if (cells[round] * GC_PAIR_WORDS < run->heap->arena_words / 8)
            gc_run_fail(run, GC_RUN_WRONG,
                        "in round %zu, every thread was refused with only %zu pairs live in all",
                        round + 1, cells[round]);
    gc_run_done(run, 0);
}
