/* From --memory to a collector's heap. */
#include "harness/run/experiment.h"

enum {
    MOST_BISECTIONS = 16,
    RUNS_WITH_THREADS = 3,
    PARTS = 200, /* of the memory, of which one may go unused */
    TRIES_PAST_A_HOLE = 24
};

typedef struct {
    run_plan *plan;
    uint64_t memory;
    slow_run_cutoff *cutoff;
    uint64_t fitting;    /* the largest heap that finished within the memory */
    uint64_t over;       /* the smallest that finished, but beyond it */
    uint64_t outside;    /* these two are of the last try */
    uint64_t hole_floor; /* if it failed with room to spare, the least that a heap would need */
} memory_search;

static uint64_t whole_words(uint64_t bytes) {
    return bytes / GC_WORD_BYTES * GC_WORD_BYTES;
}

static uint64_t floor_of_hole(const run_record *run) {
    if (run->outcome != OUTCOME_OUT_OF_MEMORY || run->failed.live_bytes == ABSENT ||
        !run->collections)
        return 0;
    double needed = or_zero(run->failed.live_bytes) + or_zero(run->failed.request_bytes) +
                    or_zero(run->overhead_bytes.reserve) + or_zero(run->overhead_bytes.tables);
    return needed < (double)run->heap_bytes ? (uint64_t)needed : 0;
}

/* The stacks of threads grow as the work happens to be shared out, so a later run may need several
 * times what one did. */
static uint64_t room_outside(uint64_t collector, uint64_t runtime, bool varies, uint64_t memory) {
    return runtime + (varies ? 2 * collector + memory / PARTS : collector);
}

uint64_t memory_for(const run_record *run, uint64_t heap_bytes) {
    uint64_t outside =
        room_outside((uint64_t)or_zero(run->overhead_bytes.outside),
                     (uint64_t)or_zero(run->runtime_bytes), run->timing_dependent, heap_bytes);
    return whole_words(heap_bytes + outside + GC_WORD_BYTES - 1);
}

static bool try_heap(memory_search *self, uint64_t heap, problem *why) {
    bool varies = depends_on_timing(self->plan), finished = true;
    uint64_t collector = 0, runtime = 0;
    self->plan->heap_bytes = heap;
    for (int left = varies ? RUNS_WITH_THREADS : 1; left > 0 && finished; left--) {
        g_autoptr(run_record) run = timed_run(self->plan, NULL, self->cutoff, NULL, why);
        if (!run)
            return false;
        finished = run->outcome == OUTCOME_OK;
        self->hole_floor = floor_of_hole(run);
        collector = MAX(collector, (uint64_t)or_zero(run->overhead_bytes.outside));
        runtime = MAX(runtime, (uint64_t)or_zero(run->runtime_bytes));
    }
    self->outside = room_outside(collector, runtime, varies, self->memory);
    if (finished && heap + self->outside <= self->memory)
        self->fitting = MAX(self->fitting, heap);
    else if (finished && (!self->over || heap < self->over))
        self->over = heap;
    return true;
}

/* What lies outside may itself depend on the heap, so the first guess is checked, and bettered by
 * bisection. `within` is the largest heap that left room for it, whether or not the run finished.
 */
static bool find_largest(memory_search *self, uint64_t *within, uint64_t *hole_floor,
                         problem *why) {
    uint64_t memory = self->memory, too_large = memory + 1, heap = memory, slack = memory / PARTS;
    for (int tries = 0; tries < MOST_BISECTIONS; tries++) {
        if (!try_heap(self, heap, why))
            return false;
        *(heap + self->outside <= memory ? within : &too_large) = heap;
        *hole_floor = *within == heap ? self->hole_floor : *hole_floor;
        uint64_t next = whole_words(memory - MIN(self->outside, memory));
        if (*within == heap && (next <= heap + slack || too_large - heap <= slack))
            break;
        heap = next > *within && next < too_large ? next : whole_words((*within + too_large) / 2);
        if (heap <= *within)
            break;
    }
    return true;
}

bool size_within_memory(run_plan *plan, uint64_t memory, slow_run_cutoff *cutoff, problem *why) {
    memory_search self = {plan, memory, .cutoff = cutoff};
    uint64_t within = 0, floor = 0;
    if (!find_largest(&self, &within, &floor, why))
        return false;
    uint64_t last = plan->heap_bytes;

    /* A collector that fragments may fail in one heap and finish in a smaller one, which is the
     * likelier the nearer it is. */
    for (uint64_t i = 1; floor && !self.fitting && i <= TRIES_PAST_A_HOLE; i++) {
        double share = pow((double)i / TRIES_PAST_A_HOLE, 2);
        if (!try_heap(&self,
                      MAX(whole_words(within - (uint64_t)(share * (double)(within - floor))),
                          GC_WORD_BYTES),
                      why))
            return false;
    }
    plan->heap_bytes = self.fitting ? self.fitting : self.over ? self.over : within ? within : last;
    return true;
}
