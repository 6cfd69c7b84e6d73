#include "harness/run/survey.h"

#include <sys/stat.h>

#include "gclab/gclab.h"
#include "harness/run/events.h"
#include "harness/runner/profile/profiler.h"
#include "languages/languages.h"

enum {
    FIRST_HEAP = 256 * 1024,
    GROWTH = 4,

    /* The profiler has two spaces, each with a window as large as the live data and with a table of
     * births. */
    MEMORY_PER_LIVE_BYTE = 6
};

/* A short --timeout is meant for the timed runs, and must not leave the heap unsized. */
static const int64_t SURVEY_TIMEOUT_NS = INT64_C(5000000000);
static const int64_t PROFILING_TIMEOUT_NS = INT64_C(600000000000);

typedef struct {
    survey found; /* once it has a `heap_bytes` */
    int64_t result;
    const char *source; /* of that result, once there is one */
} workload_facts;

static workload_facts *facts_of(const run_plan *plan) {
    static GHashTable *known;
    if (!known)
        known = g_hash_table_new(NULL, NULL);
    void *key = (char *)format_string("%s %s %" PRIu64, plan->workload->spec,
                                      plan->workload->input_hash, plan->conditions.word_bytes);
    if (!g_hash_table_contains(known, key))
        g_hash_table_insert(known, key, g_new0(workload_facts, 1));
    return g_hash_table_lookup(known, key);
}

uint64_t largest_automatic_heap(const run_conditions *conditions) {
    return usable_memory() / 2 / host_bytes_per_byte(conditions) >> 20 << 20;
}

static json_t *ask_least_live_bytes(const void *context) {
    const chosen_workload *workload = context;
    return json_of(workload->program->least_live_bytes(&workload->args));
}

/* If the function fails, the runs will tell. */
static double least_live_bytes(const chosen_workload *workload) {
    g_auto(execution) asked = {0};
    if (workload->program->least_live_bytes)
        ask_child(ask_least_live_bytes, workload, &asked, &(problem){0});
    return json_number_value(asked.findings);
}

int64_t hopeless_live_bytes(const run_plan *plan) {
    double own = least_live_bytes(plan->workload);
    if (own <= (double)largest_automatic_heap(&plan->conditions))
        return ABSENT;
    return (int64_t)MIN(own + (double)ballast_live_bytes(&plan->conditions), 0x1p62);
}

bool check_live_data(const run_plan *plan, problem *why) {
    double ballast = (double)plan->conditions.ballast.bytes, own = least_live_bytes(plan->workload);
    double largest = (double)largest_automatic_heap(&plan->conditions);
    return ballast + own <= largest ||
           bad_input(why,
                     "%s cannot fit: it keeps at least %s live, and the largest heap that gclab "
                     "picks on this machine is %s",
                     ballast > own ? "--ballast" : plan->workload->spec, human_size(ballast + own),
                     human_size(largest));
}

/* The built-in cheney, unless this build has left it out. */
static chosen_collector surveying_collector(void) {
    const gc_collector *best = gc_all_collectors[0];
    for (const gc_collector *const *each = gc_all_collectors + 1; *each; each++)
        if (!best->collect || g_str_equal((*each)->name, "cheney"))
            best = *each;
    return (chosen_collector){.plain = best, .spec = best->name};
}

static run_conditions plain_conditions(const run_plan *plan, int64_t least_timeout_ns) {
    return (run_conditions){.trigger = 1,
                            .word_bytes = plan->conditions.word_bytes,
                            .collections = 1,
                            .timeout_ns = MAX(plan->conditions.timeout_ns, least_timeout_ns)};
}

/* Every attempt at a snapshot or dump reads all of it. Its objects take about as many bytes as the
 * file does, and a copier that is not to be crowded needs four times that. */
static uint64_t first_heap(const chosen_workload *workload) {
    struct stat status;
    if (!workload->program->only_traces || !workload->path || stat(workload->path, &status) != 0)
        return FIRST_HEAP;
    return MAX(FIRST_HEAP, 4 * (uint64_t)status.st_size);
}

static survey survey_of(const execution *ran, uint64_t heap_bytes) {
    uint64_t allocated = (uint64_t)json_get_integer(ran->findings, "allocated");
    return (survey){ran->outcome,
                    ran->message,
                    heap_bytes,
                    ran->outcome == OUTCOME_OK && !ran->observed_collection ? ran->result : ABSENT,
                    allocated,
                    (uint64_t)json_get_integer(ran->findings, "live"),
                    (uint64_t)json_get_integer(ran->findings, "survived"),
                    ABSENT,
                    allocated,
                    allocated,
                    (uint64_t)json_get_integer(ran->findings, "busiest_at")};
}

const survey *survey_workload(const run_plan *asked, problem *why) {
    survey *found = &facts_of(asked)->found;
    chosen_collector collector = surveying_collector();
    run_plan plan = {asked->workload, &collector, 0, plain_conditions(asked, SURVEY_TIMEOUT_NS)};
    uint64_t largest = largest_automatic_heap(&plan.conditions);
    for (uint64_t bytes = first_heap(plan.workload); !found->heap_bytes; bytes *= GROWTH) {
        plan.heap_bytes = MIN(bytes, largest);
        g_auto(execution) ran = {0};
        if (!run_probe("survey", &plan, json_pack("{sb}", "may_grow", bytes < largest), &ran, why))
            return NULL;
        bool is_ok = ran.outcome == OUTCOME_OK;
        if (bytes >= largest || (is_ok ? ran.findings != NULL : !outcome_wants_memory(ran.outcome)))
            *found = survey_of(&ran, plan.heap_bytes);
    }
    return found;
}

run_plan profiling_plan(const chosen_workload *workload, run_conditions conditions) {
    static const chosen_collector profiler = {&profiler_collector, .spec = "profiler"};
    conditions.collections = 0;
    uint64_t memory = usable_memory() / host_bytes_per_byte(&conditions);
    return (run_plan){workload, &profiler, memory / MEMORY_PER_LIVE_BYTE, conditions};
}

/* Raises `peak` by walks of the heap in that span of the allocation. A failure becomes that of the
 * profile. */
static bool walk_heap(const run_plan *plan, int64_t from, int64_t to, json_t *peak,
                      execution *profile, problem *why) {
    json_t *question = json_pack("{sI sI sO}", "from", from, "to", to, "peak", peak);
    g_auto(execution) ran = {0};
    bool executed = run_probe("peak", plan, question, &ran, why);
    json_object_update(peak, ran.findings);
    profile->outcome = ran.outcome;
    profile->message = ran.message;
    return executed;
}

/* What a program revived makes the profiler's peak too high. So the heap is walked at that peak,
 * and all through a run if much less is live there. */
bool run_profiler(const run_plan *plan, execution *ran, problem *why) {
    if (!run_probe("profile", plan, NULL, ran, why))
        return false;
    if (ran->outcome != OUTCOME_OK || !json_get_bool(ran->findings, "has_revived"))
        return true;
    int64_t at = json_get_integer(ran->findings, "peak_at_bytes");
    g_autoptr(json_t) peak = json_pack("{si si}", "peak_live_bytes", 0, "peak_at_bytes", 0);
    if (!walk_heap(plan, MAX(at - 1, 0), at, peak, ran, why))
        return false;
    int64_t walked = json_get_integer(peak, "peak_live_bytes");
    if (ran->outcome != OUTCOME_OK ||
        walked + walked / PEAK_PARTS >= json_get_integer(ran->findings, "peak_live_bytes"))
        return true;
    bool executed = walk_heap(plan, 0, INT64_MAX, peak, ran, why);
    json_object_update(ran->findings, peak);
    return executed;
}

const survey *survey_peak_live(const run_plan *asked, problem *why) {
    survey *found = survey_workload(asked, why) ? &facts_of(asked)->found : NULL;
    if (!found || found->outcome != OUTCOME_OK || found->peak_live_bytes != ABSENT)
        return found;
    if (found->live_bytes == found->allocated_bytes) { /* as for a snapshot or a dump */
        found->peak_live_bytes = (int64_t)found->live_bytes;
        return found;
    }
    chosen_workload alone = *asked->workload;
    alone.args = gc_args_for_one_thread(alone.program, alone.args);
    run_plan plan = profiling_plan(&alone, plain_conditions(asked, PROFILING_TIMEOUT_NS));
    g_auto(execution) ran = {0};
    if (!run_profiler(&plan, &ran, why))
        return NULL;
    found->outcome = ran.outcome;
    found->message = ran.message;
    if (ran.outcome != OUTCOME_OK)
        return found;
    found->peak_live_bytes = (int64_t)gc_peak_of_all_threads(
        alone.program, &asked->workload->args,
        (uint64_t)json_get_integer(ran.findings, "peak_live_bytes"), found->live_bytes);
    double scale = threads_of(asked->workload) == 1
                       ? 1
                       : (double)found->allocated_bytes /
                             fmax(json_get_real(ran.findings, "allocated_bytes"), 1);
    found->peak_at = (uint64_t)(scale * fmax(json_get_real(ran.findings, "peak_at_bytes"), 0));
    found->most_objects_at =
        (uint64_t)(scale * fmax(json_get_real(ran.findings, "most_objects_at_bytes"), 0));
    return found;
}

int64_t peak_with_ballast(const survey *found, const run_conditions *conditions) {
    if (found->peak_live_bytes == ABSENT)
        return ABSENT;
    uint64_t peak = (uint64_t)found->peak_live_bytes + ballast_live_bytes(conditions);
    return (int64_t)MIN(peak, INT64_MAX);
}

void expect_result(const run_plan *plan, int64_t result, const char *source) {
    workload_facts *facts = facts_of(plan);
    const chosen_workload *workload = plan->workload;
    if (facts->source || result == ABSENT)
        return;
    facts->result = result;
    facts->source = source;
    if (workload->path && is_source_file(workload->path) && result == program_result_of("", 0))
        tell_words(EVENT_WARNING,
                   "%s prints nothing, so its runs cannot be checked against each other: print "
                   "something that depends on its work",
                   workload->name);
}

static json_t *knows_its_result(const void *context) {
    const chosen_workload *workload = context;
    int64_t result;
    return json_boolean(workload->program->expect &&
                        workload->program->expect(&workload->args, &result));
}

bool expect_surveyed_result(const run_plan *plan, problem *why) {
    g_auto(execution) known = {0};
    if (!plan->collector->loaded || facts_of(plan)->source)
        return true;
    if (!ask_child(knows_its_result, plan->workload, &known, why))
        return false;
    if (json_is_true(known.findings))
        return true;
    const survey *found = survey_workload(plan, why);
    if (found)
        expect_result(plan, found->result, "a built-in collector");
    return found != NULL;
}

void check_agreement(const run_plan *plan, int64_t result, bool observed_collection,
                     any_record *run) {
    if (run->outcome != OUTCOME_OK || observed_collection)
        return;
    expect_result(plan, result, plan->collector->spec);
    const workload_facts *facts = facts_of(plan);
    if (result == facts->result)
        return;
    run->outcome = OUTCOME_WRONG;
    run->message = format_string("the results disagree: this is %" PRId64 ", and %s gave %" PRId64,
                                 result, facts->source, facts->result);
}
