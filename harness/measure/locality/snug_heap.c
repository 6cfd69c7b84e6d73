#include "harness/measure/locality/snug_heap.h"

#include "harness/measure/survey.h"

enum {
    FIRST_HEAP = 4 << 20,
    GROWTH = 4,
    LARGEST_MULTIPLE = 32
};

uint64_t whole_page_pairs(uint64_t bytes, uint64_t page_bytes) {
    uint64_t pair = 2 * page_bytes;
    return (bytes + pair - 1) / pair * pair;
}

/* A run that stops once the structure is built, or when the heap proves too small. */
typedef struct {
    gc_listener listener;
    bool may_collect, untimed;
    bool built, too_small;
    uint64_t allocated_bytes;
} trial;

static void stop(gc_heap *heap, bool built) {
    json_t *findings = json_object();
    json_set(findings, "built", built);
    json_set(findings, "allocated", (int64_t)gc_heap_stats(heap).allocated_bytes);
    execution_stop(findings);
}

static void hear(void *context, gc_heap *heap, const gc_event *event) {
    trial *self = context;
    if (event->kind == GC_EVENT_UNTIMED_BEGIN || event->kind == GC_EVENT_UNTIMED_END)
        self->untimed = event->kind == GC_EVENT_UNTIMED_BEGIN;
    if (event->kind != GC_EVENT_PAUSE_END || event->pause == GC_PAUSE_PARTIAL || self->untimed)
        return;
    gc_stats stats = gc_heap_stats(heap);
    if (!self->may_collect ||
        (event->pause == GC_PAUSE_FULL && stats.free_bytes < stats.space_bytes / 4))
        stop(heap, false);
}

static void on_created(void *context, gc_heap *heap) {
    trial *self = context;
    self->listener = (gc_listener){.hear = hear, .context = self};
    gc_add_listener(heap, &self->listener);
}

static void on_built(void *context, gc_run *run) {
    (void)context;
    stop(run->heap, true);
}

/* A refusal may be of this size alone. If it is not, the run that measures will meet it too. */
static bool try_heap(run_plan plan, uint64_t heap_bytes, trial *self, problem *why) {
    plan.heap_bytes = heap_bytes;
    run_observer observer = {.context = self, .created = on_created, .built = on_built};
    execution ran;
    if (!execute(&plan, &observer, &ran, why)) {
        self->too_small = !self->may_collect;
        return why->status == STATUS_USAGE;
    }
    self->built = json_get_bool(ran.findings, "built");
    self->too_small = ran.findings ? !self->built : outcome_wants_memory(ran.outcome);
    self->allocated_bytes =
        ran.findings ? (uint64_t)json_get_integer(ran.findings, "allocated") : 0;
    json_decref(ran.findings);
    return true;
}

bool find_built_bytes(const run_plan *plan, uint64_t *built_bytes, problem *why) {
    *built_bytes = 0;
    if (plan->workload->path)
        return true;
    for (uint64_t bytes = FIRST_HEAP; bytes <= largest_automatic_heap(&plan->conditions);
         bytes *= GROWTH) {
        trial tried = {.may_collect = true};
        if (!try_heap(*plan, bytes, &tried, why))
            return false;
        *built_bytes = tried.built ? tried.allocated_bytes : 0;
        if (!tried.too_small)
            break;
    }
    return true;
}

/* By how much the heap fell short, judged from how far the building got. */
static double shortfall(const trial *tried, uint64_t built_bytes) {
    if (tried->allocated_bytes <= built_bytes / 2)
        return 2;
    return MAX((double)built_bytes / (double)tried->allocated_bytes, 1 + 1.0 / 16);
}

bool find_snug_heap(const run_plan *plan, uint64_t built_bytes, uint64_t page_words,
                    uint64_t *heap_bytes, problem *why) {
    uint64_t page_bytes = page_words * plan->conditions.word_bytes;
    uint64_t bytes = whole_page_pairs(2 * built_bytes, page_bytes);
    uint64_t largest =
        MIN(MAX(LARGEST_MULTIPLE * bytes, FIRST_HEAP), largest_automatic_heap(&plan->conditions));
    for (*heap_bytes = 0; bytes > 0 && bytes <= largest;) {
        trial tried = {0};
        if (!try_heap(*plan, bytes, &tried, why))
            return false;
        if (!tried.too_small) {
            *heap_bytes = bytes;
            break;
        }
        double grown = (double)bytes * shortfall(&tried, built_bytes);
        bytes = whole_page_pairs((uint64_t)grown, page_bytes);
    }
    return true;
}
