/* Threads that steal work, after Endo, Taura and Yonezawa (SC 1997).
 *
 * Each works from a private stack. Between jobs, if its last offer has been taken, it offers
 * half of the stack. A thread with nothing to do takes back its own offer, or steals another.
 * The work is finished when nothing is on offer and no thread is busy, so nobody waits for a thread
 * that is slow to wake, and a small collection wakes none.
 */
#include "heap/control_group.h"
#include "heap/extremes.h"
#include "heap/internal.h"
#include "heap/signal_stack.h"
#include "heap/spin.h"

#include <sched.h>
#include <signal.h>
#include <stdlib.h>

#define THREAD_STACK_BYTES ((size_t)256 << 10)
#define DEALT_SINGLY 8

typedef struct member {
    struct team *team;
    gc_worker *worker;
    pthread_t thread;
    gc_stack offer;
    atomic_bool is_offering; /* its owner reads this without the lock */
} member;

/* Member 0 is the program's thread, and the rest are its helpers. */
typedef struct team {
    gc_worker reported; /* the counts that helpers have handed in */
    gc_heap *heap;
    gc_job *job;
    size_t size;
    bool is_quiet;

    pthread_mutex_t lock; /* for all that follows, `reported`, and the offers */
    pthread_cond_t helpers_wake, program_wakes;
    atomic_uint changes;
    atomic_bool is_held, program_works; /* these two are also read without it */
    size_t offers, busy_helpers, holds;
    bool program_sleeps, is_ending;
    member members[];
} team;

/* It is never held for long, so it is quicker to try again than to sleep. */
static void lock(team *t) {
    spin_to_lock(&t->lock, SPINS);
}

static void unlock(team *t) {
    pthread_mutex_unlock(&t->lock);
}

/* The functions from here until `work_through` are called with the lock. */

static void await_change(team *t, bool is_program) {
    if (spin_for_change(&t->lock, &t->changes, SPINS))
        return;
    t->program_sleeps |= is_program;
    pthread_cond_wait(is_program ? &t->program_wakes : &t->helpers_wake, &t->lock);
}

static void wake_one(team *t) {
    t->changes++;
    pthread_cond_signal(t->program_sleeps ? &t->program_wakes : &t->helpers_wake);
    t->program_sleeps = false;
}

static void note_offer(member *self) {
    self->team->offers += !self->is_offering;
    self->is_offering = true;
}

/* Where a run of at least `count` entries from `start` ends, so as to part no tagged entry from
 * the one under it. */
static gc_word *end_of_run(const gc_stack *stack, gc_word *start, size_t count) {
    gc_word *end = start + smaller(count, (size_t)(stack->top - start));
    while (end < stack->top && gc_is_forward(*end))
        end++;
    return end;
}

/* The oldest entries are nearest the roots, and lead to nearly all the work. If one thread had them
 * all, the other would soon be idle again. So they are dealt out singly, and the rest is cut in
 * two, which keeps neighbours together. */
static void set_aside_half(member *self) {
    gc_stack *stack = &self->worker->stack;
    gc_word *kept = stack->base;
    for (gc_word *at = stack->base; at < stack->top;) {
        size_t run = at < stack->base + DEALT_SINGLY ? 1 : (size_t)(stack->top - at + 1) / 2;
        for (const gc_word *end = end_of_run(stack, at, run); at < end; at++)
            gc_stack_push(self->team->heap, &self->offer, *at);
        for (const gc_word *end = end_of_run(stack, at, run); at < end; at++)
            *kept++ = *at;
    }
    stack->top = kept;
}

/* The thief's stack is empty, so the two just change places. */
static bool steal(member *self) {
    team *t = self->team;
    for (size_t i = 0; t->offers > 0 && i < t->size; i++) {
        member *victim = t->members + ((size_t)(self - t->members) + i) % t->size;
        if (!victim->is_offering)
            continue;
        gc_stack empty = self->worker->stack;
        self->worker->stack = victim->offer;
        victim->offer = empty;
        victim->is_offering = false;
        t->offers--;
        return true;
    }
    return false;
}

static void report_counts(member *self) {
    gc_worker *from = self->worker, *to = &self->team->reported;
    gc_move_counts(&from->work, from->counters, &to->work, to->counters);
}

/* A helper that was held leaves the rest of its stack for whoever goes on. */
static void come_to_rest(member *self) {
    team *t = self->team;
    if (!gc_stack_is_empty(&self->worker->stack)) {
        gc_stack_move(t->heap, &self->offer, &self->worker->stack);
        note_offer(self);
    }
    report_counts(self);
    if (--t->busy_helpers > 0)
        return;
    t->changes++;
    if (t->program_sleeps)
        wake_one(t);
    if (t->offers == 0 && !t->program_works && !t->is_quiet)
        gc_request_pause(t->heap);
}

/* Runs jobs until the stack is empty, or a helper is held. Delegated work is reported job by job,
 * so that a pause which joins it is not charged with all that went before. */
static void work_through(member *self) {
    team *t = self->team;
    gc_stack *stack = &self->worker->stack;
    bool is_helper = self != t->members;
    while (!gc_stack_is_empty(stack) && !(is_helper && t->is_held)) {
        t->job(t->heap, self->worker);
        if (!t->program_works) {
            lock(t);
            report_counts(self);
            unlock(t);
        }
        if (t->size == 1 || self->is_offering || t->is_held || gc_stack_is_empty(stack) ||
            end_of_run(stack, stack->base, 1) == stack->top)
            continue;
        /* A deep stack takes long to split, and a barrier may be waiting for the lock. Only member
         * 0's offer is added to by others. */
        if (is_helper)
            set_aside_half(self);
        lock(t);
        if (!is_helper)
            set_aside_half(self);
        note_offer(self);
        wake_one(t);
        unlock(t);
    }
}

/* With no core free, a helper that is woken in a pause would take the program's at once, and so
 * lengthen the pause by a whole time slice. A batch thread waits for its turn. */
static void never_preempt(void) {
    if (sched_getscheduler(0) == SCHED_OTHER)
        sched_setscheduler(0, SCHED_BATCH, &(struct sched_param){0});
}

static void serve(void *context) {
    member *self = context;
    team *t = self->team;
    never_preempt();
    lock(t);
    while (!t->is_ending) {
        if (t->is_held || !steal(self)) {
            await_change(t, false);
            continue;
        }
        t->busy_helpers++;
        unlock(t);
        work_through(self);
        lock(t);
        come_to_rest(self);
    }
    unlock(t);
}

static void *help(void *context) {
    with_signal_stack(serve, context);
    return NULL;
}

void gc_finish_work(gc_heap *heap) {
    whole_heap *h = whole(heap);
    team *t = h->team;
    member *self = t->members;
    lock(t);
    t->program_works = true;
    for (;;) {
        if (!gc_stack_is_empty(&self->worker->stack) || steal(self)) {
            unlock(t);
            work_through(self);
            lock(t);
        } else if (t->busy_helpers > 0) {
            await_change(t, true);
        } else {
            break;
        }
    }
    t->program_works = t->program_sleeps = false;
    atomic_store_explicit(&h->pause_requested, false, memory_order_relaxed);
    gc_gather_counts(heap, &t->reported);
    unlock(t);
    gc_gather_counts(heap, self->worker);
}

bool gc_offer_work(gc_heap *heap, gc_stack *entries) {
    team *t = whole(heap)->team;
    if (t->size > 1 && !gc_stack_is_empty(entries)) {
        lock(t);
        gc_stack_move(heap, &t->members->offer, entries);
        note_offer(t->members);
        wake_one(t);
        unlock(t);
    }
    return t->size > 1;
}

bool gc_delegate_work(gc_heap *heap) {
    return gc_offer_work(heap, &whole(heap)->team->members->worker->stack);
}

void gc_recall_work(gc_heap *heap) {
    whole_heap *h = whole(heap);
    team *t = h->team;
    gc_hold_team(h);
    lock(t);
    for (member *each = t->members; each < t->members + t->size; each++) {
        if (each->is_offering)
            gc_stack_move(heap, &t->members->worker->stack, &each->offer);
        each->is_offering = false;
    }
    t->offers = 0;
    atomic_store_explicit(&h->pause_requested, false, memory_order_relaxed);
    gc_gather_counts(heap, &t->reported);
    unlock(t);
    gc_release_team(h);
}

size_t gc_team_size(const gc_heap *heap) {
    return whole(heap)->team->size;
}

bool gc_team_is_busy(gc_heap *heap) {
    team *t = whole(heap)->team;
    lock(t);
    bool is_busy = t->offers > 0 || t->busy_helpers > 0;
    unlock(t);
    return is_busy;
}

void gc_gather_team_counts(whole_heap *h) {
    if (!h->team)
        return;
    lock(h->team);
    gc_gather_counts(&h->heap, &h->team->reported);
    unlock(h->team);
}

void gc_hold_team(whole_heap *h) {
    team *t = h->team;
    if (!t)
        return;
    lock(t);
    t->is_held = ++t->holds > 0;
    while (t->busy_helpers > 0)
        await_change(t, true);
    t->program_sleeps = false;
    unlock(t);
}

void gc_hold_team_until_unlock(whole_heap *h) {
    if (!h->world.held.holds_team)
        gc_hold_team(h);
    h->world.held.holds_team = true;
}

bool gc_team_is_held(const gc_heap *heap) {
    return whole(heap)->team->is_held;
}

static void wake_all(team *t) {
    t->changes++;
    pthread_cond_broadcast(&t->helpers_wake);
}

void gc_release_team(whole_heap *h) {
    team *t = h->team;
    if (!t)
        return;
    lock(t);
    t->is_held = --t->holds > 0;
    if (t->offers > 0 && !t->is_held)
        wake_all(t);
    unlock(t);
}

/* Signals are the program's, so a helper takes only those of its own faults. Gives an errno. */
static int start_helper(member *helper) {
    pthread_attr_t attributes;
    sigset_t blocked, before;
    sigfillset(&blocked);
    for (size_t i = 0; i < sizeof fault_signals / sizeof *fault_signals; i++)
        sigdelset(&blocked, fault_signals[i]);
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, THREAD_STACK_BYTES + SIGNAL_STACK_BYTES);
    pthread_sigmask(SIG_SETMASK, &blocked, &before);
    int refusal = pthread_create(&helper->thread, &attributes, help, helper);
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    pthread_attr_destroy(&attributes);
    return refusal;
}

static size_t team_bytes(size_t threads) {
    size_t unit = _Alignof(team);
    return (sizeof(team) + threads * sizeof(member) + unit - 1) / unit * unit;
}

gc_worker *gc_start_threads(gc_heap *heap, size_t threads, gc_job *job, gc_error *error) {
    whole_heap *h = whole(heap);
    threads = smaller(threads ? threads : gc_usable_cores(""), GC_MAX_THREADS);
    team *t = h->team = aligned_alloc(_Alignof(team), team_bytes(threads));
    if (!t)
        gc_system_out_of_memory(h, team_bytes(threads));
    gc_outside_note(heap, 0, team_bytes(threads));
    memset(t, 0, team_bytes(threads));
    t->heap = heap;
    t->job = job;
    pthread_mutex_init(&t->lock, NULL);
    pthread_cond_init(&t->helpers_wake, NULL);
    pthread_cond_init(&t->program_wakes, NULL);
    gc_worker *workers = gc_create_workers(heap, threads);
    int refusal = 0;
    lock(t);
    while (t->size < threads && !refusal) {
        member *next = t->members + t->size;
        next->team = t;
        next->worker = workers + t->size;
        refusal = t->size > 0 ? start_helper(next) : 0;
        t->size += !refusal;
    }
    unlock(t);
    if (refusal)
        gc_refuse(error, "the system refused thread %zu of %zu: %s", t->size + 1, threads,
                  strerror(refusal));
    return refusal ? NULL : workers;
}

void gc_keep_team_quiet(gc_heap *heap) {
    whole(heap)->team->is_quiet = true;
}

void gc_end_team(whole_heap *h) {
    team *t = h->team;
    if (!t)
        return;
    lock(t);
    t->is_held = t->is_ending = true;
    wake_all(t);
    unlock(t);
    for (size_t i = 1; i < t->size; i++)
        pthread_join(t->members[i].thread, NULL);
    for (size_t i = 0; i < t->size; i++)
        gc_stack_free(&h->heap, &t->members[i].offer);
    pthread_cond_destroy(&t->helpers_wake);
    pthread_cond_destroy(&t->program_wakes);
    pthread_mutex_destroy(&t->lock);
    free(t);
}
