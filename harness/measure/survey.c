#include "harness/measure/survey.h"

#include <sys/stat.h>

#include "gclab/gclab.h"
#include "harness/base/hash.h"
#include "harness/base/units.h"
#include "harness/measure/child.h"
#include "harness/measure/memory_limit.h"
#include "harness/measure/profile/profiled_run.h"

enum {
    FIRST_HEAP = 256 * 1024,
    GROWTH = 4
};

/* A short --timeout is meant for the timed runs, and must not leave the heap unsized. */
static const int64_t SURVEY_PATIENCE_NS = INT64_C(5000000000);
static const int64_t PROFILING_PATIENCE_NS = INT64_C(600000000000);

typedef struct {
    uint64_t key;
    survey found;
} remembered;

static LIST(remembered *) memory;

uint64_t largest_automatic_heap(const run_conditions *conditions) {
    return usable_memory() / 2 / host_bytes_per_byte(conditions) >> 20 << 20;
}

static json *ask_least_live_bytes(void *context) {
    const chosen_workload *workload = context;
    return json_real(workload->program->least_live_bytes(&workload->args));
}

/* In a child, since the function may be a plug-in's. If it fails, the runs will tell. */
static double least_live_bytes(const chosen_workload *workload) {
    child_result asked = {0};
    problem ignored;
    if (workload->program->least_live_bytes)
        run_in_child(ask_least_live_bytes, (void *)workload, SURVEY_PATIENCE_NS, &asked, &ignored);
    double bytes = asked.value ? asked.value->real : 0;
    json_free(asked.value);
    return bytes;
}

int64_t hopeless_live_bytes(const chosen_workload *workload, const run_conditions *conditions) {
    double own = least_live_bytes(workload);
    if (own <= (double)largest_automatic_heap(conditions))
        return ABSENT;
    return (int64_t)MIN(own + (double)ballast_live_bytes(conditions), 0x1p62);
}

bool check_live_data(const chosen_workload *workload, const run_conditions *conditions,
                     problem *why) {
    double ballast = (double)conditions->ballast.bytes,
           largest = (double)largest_automatic_heap(conditions);
    double own = least_live_bytes(workload);
    if (ballast + own <= largest)
        return true;
    return bad_input(why,
                     "%s cannot fit: it keeps at least %s live, and the largest heap that gclab "
                     "picks on this machine is %s",
                     ballast > own ? "--ballast" : workload->spec, human_size(ballast + own).chars,
                     human_size(largest).chars);
}

/* The built-in cheney, unless this build has left it out. */
static chosen_collector surveying_collector(void) {
    const gc_collector *best = gc_all_collectors[0];
    for (const gc_collector *const *each = gc_all_collectors + 1; *each; each++)
        if (!best->collect || same_string((*each)->name, "cheney"))
            best = *each;
    return (chosen_collector){.plain = best, .args = gc_default_args(best->options)};
}

static run_conditions plain_conditions(const run_conditions *asked, int64_t patience_ns) {
    return (run_conditions){.trigger = 1,
                            .word_bytes = asked->word_bytes,
                            .collections = 1,
                            .timeout_ns = MAX(asked->timeout_ns, patience_ns)};
}

typedef struct {
    gc_listener listener;
    bool may_grow;
    uint64_t survived_bytes, built_bytes, live_bytes;
} surveyor;

/* In a crowded heap, starting again in a larger one is quicker than going on. */
static void hear(void *context, gc_heap *heap, const gc_event *event) {
    surveyor *self = context;
    if (event->kind != GC_EVENT_PAUSE_END || event->pause != GC_PAUSE_FULL)
        return;
    gc_stats stats = gc_heap_stats(heap);
    self->survived_bytes = MAX(self->survived_bytes, stats.space_bytes - stats.free_bytes);
    if (self->may_grow && stats.free_bytes < stats.space_bytes / 2)
        execution_stop(NULL);
}

static void on_created(void *context, gc_heap *heap) {
    surveyor *self = context;
    self->listener = (gc_listener){.hear = hear, .context = self};
    gc_add_listener(heap, &self->listener);
}

static void on_built(void *context, gc_run *run) {
    ((surveyor *)context)->built_bytes = gc_heap_census(run->heap).live_bytes;
}

static void on_done(void *context, gc_run *run) {
    ((surveyor *)context)->live_bytes = gc_heap_census(run->heap).live_bytes;
}

static json *on_ended(void *context, gc_heap *heap) {
    const surveyor *self = context;
    json *findings = json_object();
    json_set(findings, "allocated", json_integer((int64_t)gc_heap_stats(heap).allocated_bytes));
    json_set(findings, "survived", json_integer((int64_t)self->survived_bytes));
    json_set(findings, "built", json_integer((int64_t)self->built_bytes));
    json_set(findings, "live", json_integer((int64_t)self->live_bytes));
    return findings;
}

static bool wants_more_room(const execution *ran) {
    return outcome_wants_memory(ran->outcome) || (ran->outcome == OUTCOME_OK && !ran->findings);
}

static survey survey_from(const execution *ran, uint64_t heap_bytes) {
    survey found = {.outcome = ran->outcome,
                    .heap_bytes = heap_bytes,
                    .result = ran->outcome == OUTCOME_OK ? ran->result : ABSENT,
                    .peak_live_bytes = ABSENT};
    snprintf(found.message, sizeof found.message, "%s", ran->message);
    if (ran->outcome == OUTCOME_OK) {
        found.allocated_bytes = (uint64_t)json_get_integer(ran->findings, "allocated");
        found.live_bytes = (uint64_t)json_get_integer(ran->findings, "live");
        uint64_t built = (uint64_t)json_get_integer(ran->findings, "built");
        uint64_t survived = (uint64_t)json_get_integer(ran->findings, "survived");
        found.survived_bytes = MAX(survived, MAX(built, found.live_bytes));
    }
    return found;
}

/* Every attempt at a snapshot or dump reads all of it. Its objects take about as many bytes as the
 * file does, and a copier that is not to be crowded needs four times that. */
static uint64_t first_heap(const chosen_workload *workload) {
    struct stat status;
    if (!workload->program->only_traces || !workload->path || stat(workload->path, &status) != 0)
        return FIRST_HEAP;
    return MAX(FIRST_HEAP, 4 * (uint64_t)status.st_size);
}

static bool take_survey(const chosen_workload *workload, const run_conditions *conditions,
                        survey *found, problem *why) {
    chosen_collector collector = surveying_collector();
    run_plan plan = {workload, &collector, 0, plain_conditions(conditions, SURVEY_PATIENCE_NS)};
    uint64_t largest = largest_automatic_heap(conditions);
    plan.heap_bytes = MIN(first_heap(workload), largest);
    for (;; plan.heap_bytes = MIN(GROWTH * plan.heap_bytes, largest)) {
        surveyor self = {.may_grow = plan.heap_bytes < largest};
        run_observer observer = {.context = &self,
                                 .created = on_created,
                                 .built = on_built,
                                 .done = on_done,
                                 .ended = on_ended};
        execution ran;
        if (!execute(&plan, &observer, &ran, why))
            return false;
        bool last = !self.may_grow || !wants_more_room(&ran);
        if (last)
            *found = survey_from(&ran, plan.heap_bytes);
        json_free(ran.findings);
        if (last)
            return true;
    }
}

static survey *find_survey(const chosen_workload *workload, const run_conditions *conditions,
                           problem *why) {
    uint64_t key =
        hash_string(hash_string(conditions->word_bytes, workload->spec), workload->input_hash);
    for (size_t i = 0; i < memory.count; i++)
        if (memory.items[i]->key == key)
            return &memory.items[i]->found;
    survey found;
    if (!take_survey(workload, conditions, &found, why))
        return NULL;
    remembered *entry = must_alloc(1, sizeof *entry);
    *entry = (remembered){key, found};
    LIST_PUSH(memory, entry);
    return &entry->found;
}

const survey *survey_workload(const chosen_workload *workload, const run_conditions *conditions,
                              problem *why) {
    return find_survey(workload, conditions, why);
}

const survey *survey_peak_live(const chosen_workload *workload, const run_conditions *conditions,
                               problem *why) {
    survey *found = find_survey(workload, conditions, why);
    if (!found || found->outcome != OUTCOME_OK || found->peak_live_bytes != ABSENT)
        return found;
    if (found->live_bytes == found->allocated_bytes) { /* as for a snapshot or a dump */
        found->peak_live_bytes = (int64_t)found->live_bytes;
        return found;
    }
    chosen_workload alone = *workload;
    alone.args = gc_args_for_one_thread(alone.program, alone.args);
    run_plan plan = profiling_plan(&alone, plain_conditions(conditions, PROFILING_PATIENCE_NS));
    execution ran;
    if (!execute_profiler(&plan, &ran, why))
        return NULL;
    found->outcome = ran.outcome;
    snprintf(found->message, sizeof found->message, "%s", ran.message);
    if (ran.outcome == OUTCOME_OK)
        found->peak_live_bytes = (int64_t)gc_peak_of_all_threads(
            workload->program, &workload->args,
            (uint64_t)json_get_integer(ran.findings, "peak_live_bytes"), found->live_bytes);
    json_free(ran.findings);
    return found;
}

int64_t peak_with_ballast(const survey *found, const run_conditions *conditions) {
    if (found->peak_live_bytes == ABSENT)
        return ABSENT;
    uint64_t peak = (uint64_t)found->peak_live_bytes + ballast_live_bytes(conditions);
    return (int64_t)MIN(peak, INT64_MAX);
}
