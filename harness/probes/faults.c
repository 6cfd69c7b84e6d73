/* Page faults: one workload, and a record for each collector that can be traced.
 *
 * ICOT's conditions are that a structure stands as it was built, in halves that are page-aligned
 * and just large enough. So unless a heap is asked for, each collector gets such a snug one.
 */
#include "harness/probes/probes.h"
#include "harness/run/survey.h"
#include "harness/runner/watch.h"

enum {
    FIRST_HEAP = 4 << 20,
    GROWTH = 4,
    LARGEST_MULTIPLE = 32,
    MOST_FRAMES = 5000 /* sizes, which must fit in one of the runner's arguments */
};

#define NONE_TRACEABLE "none of the chosen collectors can be traced"

/* So that both halves of a semispace heap begin a page. */
static uint64_t whole_page_pairs(const settings *chosen, uint64_t bytes) {
    uint64_t pair = 2 * chosen->page_words * chosen->conditions.word_bytes;
    return (bytes + pair - 1) / pair * pair;
}

typedef struct {
    bool built, too_small;
    uint64_t allocated_bytes;
} building;

/* The faults are counted with these too, so that the table and the page are of one collection. */
static int dead_pairs_of(const settings *chosen) {
    return chosen->steps && !chosen->at ? DEAD_PAIRS : 0;
}

/* A refusal may be of this size alone. If it is not, the run that measures will meet it too. */
static bool try_heap(const settings *chosen, run_plan plan, uint64_t bytes, bool may_collect,
                     building *tried, problem *why) {
    plan.heap_bytes = bytes;
    g_auto(execution) ran = {0};
    *tried = (building){.too_small = !may_collect};
    json_t *question =
        json_pack("{sbsi}", "may_collect", may_collect, "dead_pairs", dead_pairs_of(chosen));
    if (!run_probe("building", &plan, question, &ran, why))
        return why->status == STATUS_USAGE;
    tried->built = json_get_bool(ran.findings, "built");
    tried->too_small = ran.findings ? !tried->built : outcome_wants_memory(ran.outcome);
    tried->allocated_bytes = (uint64_t)MAX(json_get_integer(ran.findings, "allocated"), 0);
    return true;
}

/* The bytes allocated when the workload says that it has built its structure, or 0 if it does not
 * get that far or never says so. */
static bool find_built_bytes(const settings *chosen, const run_plan *plan, uint64_t *built_bytes,
                             problem *why) {
    building tried = {.too_small = !plan->workload->path};
    for (uint64_t bytes = FIRST_HEAP;
         tried.too_small && bytes <= largest_automatic_heap(&plan->conditions); bytes *= GROWTH)
        if (!try_heap(chosen, *plan, bytes, true, &tried, why))
            return false;
    *built_bytes = tried.built ? tried.allocated_bytes : 0;
    return true;
}

/* Twice the built bytes, or as much more as this collector needs to build them with no full
 * collection. The plan is left with no heap if none is found. */
static bool find_snug_heap(const settings *chosen, run_plan *plan, uint64_t built_bytes,
                           problem *why) {
    uint64_t bytes = whole_page_pairs(chosen, 2 * built_bytes);
    uint64_t largest =
        MIN(MAX(LARGEST_MULTIPLE * bytes, FIRST_HEAP), largest_automatic_heap(&plan->conditions));
    while (!plan->heap_bytes && bytes > 0 && bytes <= largest) {
        building tried;
        if (!try_heap(chosen, *plan, bytes, false, &tried, why))
            return false;
        plan->heap_bytes = tried.too_small ? 0 : bytes;
        double shortfall =
            tried.allocated_bytes <= built_bytes / 2
                ? 2
                : MAX((double)built_bytes / (double)tried.allocated_bytes, 1 + 1.0 / 16);
        bytes = whole_page_pairs(chosen, (uint64_t)((double)bytes * shortfall));
    }
    return true;
}

static bool is_snug(const settings *chosen) {
    return !chosen->heaps.count && !chosen->at;
}

/* Those that get no snug heap share the one that `compare` would choose. */
static bool size_heaps(const experiment *design, job_list *jobs, problem *why) {
    uint64_t built_bytes = 0;
    if (is_snug(design->chosen) &&
        !find_built_bytes(design->chosen, &jobs->items->plan, &built_bytes, why))
        return false;
    g_autofree collector_list rest = {0};
    EACH(one, *jobs) {
        if (!find_snug_heap(design->chosen, &one->plan, built_bytes, why))
            return false;
        if (!one->plan.heap_bytes)
            LIST_PUSH(rest, *one->plan.collector);
    }
    heap_size size = {0};
    if (rest.count &&
        !size_heap(design, experiment_heap(design, 0), &jobs->items->plan, &rest, &size, why))
        return false;
    EACH(one, *jobs)
        if (!one->plan.heap_bytes)
            one->plan.heap_bytes = whole_page_pairs(design->chosen, size.bytes);
    return true;
}

static json_t *question_of(const settings *chosen) {
    json_t *question = json_object(), *frames = json_set(question, "frames", json_array());
    json_set(question, "at", chosen->at);
    json_set(question, "dead_pairs", (int64_t)dead_pairs_of(chosen));
    json_set(question, "page_words", chosen->page_words);
    EACH(size, chosen->frames)
        json_append(frames, *size);
    return question;
}

static bool measure_faults(job *self, problem *why) {
    const settings *chosen = ((const experiment *)self->context)->chosen;
    if (!measure_by_probe(self, "faults", question_of(chosen), why))
        return false;
    faults_record *record = (faults_record *)self->record;
    record->page_words = (int64_t)chosen->page_words;
    record->dead_pairs = dead_pairs_of(chosen);
    record->at = chosen->at ? (int64_t)chosen->at : ABSENT;
    if (!*record->kind && record->outcome == OUTCOME_OK) {
        tell_words(EVENT_REMARK, "leaving out %s: %s in a heap of %s", record->collector_name,
                   record->message, exact_size(self->plan.heap_bytes));
        g_clear_pointer(&self->record, record_free);
    }
    return true;
}

static bool measure_steps(job *self, problem *why) {
    const settings *chosen = ((const experiment *)self->context)->chosen;
    if (!measure_by_probe(self, "steps", question_of(chosen), why))
        return false;
    steps_record *record = (steps_record *)self->record;
    const char *citation = self->plan.collector->plain->citation;
    record->citation = valid_utf8(citation ? citation : "");
    record->at = chosen->at ? (int64_t)chosen->at : ABSENT;
    record->dead_pairs = dead_pairs_of(chosen);
    const char *untraceable = why_untraceable(self->plan.collector);
    if (untraceable && !*record->idea && !outcome_is_fault(record->outcome)) {
        tell_words(EVENT_REMARK, "leaving out %s: %s", record->collector_name, untraceable);
        g_clear_pointer(&self->record, record_free);
    } else if (json_is_null(record->steps)) {
        tell_words(EVENT_REMARK, "no steps for %s: %s", record->collector_name, record->message);
    } else if (untraceable) {
        tell_words(EVENT_REMARK, "%s has a step view, but no pages in which to count faults",
                   record->collector_name);
    }
    return true;
}

static bool add_steps(experiment *design, const job_list *faults, problem *why) {
    g_autofree job_list jobs = {0};
    EACH(one, *faults)
        LIST_PUSH(jobs, (job){&steps_type, one->plan, job_key(&one->plan, design->chosen->at),
                              measure_steps, .context = design});
    bool going = open_results(design->chosen->out, &steps_type, why) &&
                 run_jobs("step views", &jobs, NULL, why);
    EACH(one, jobs)
        if (one->record)
            LIST_PUSH(design->answers, one->record);
    return going;
}

static void add_traceable(experiment *design, job_list *jobs) {
    for (size_t i = 0; i < design->collectors.count; i++) {
        run_plan plan = experiment_plan(design, 0, i);
        const char *reason = why_untraceable(plan.collector), *name = plan.collector->plain->name;
        if (reason && !(design->chosen->steps && may_have_steps(plan.collector)))
            tell_words(EVENT_REMARK, "leaving out %s: %s", name, reason);
        else
            LIST_PUSH(*jobs,
                      (job){&faults_type, plan, .measure = measure_faults, .context = design});
        if (!reason && cores_needed(plan.collector) > 1)
            tell_words(
                EVENT_REMARK,
                "%s does all its work on one thread here, so that its accesses have one order",
                name);
    }
}

bool count_faults(experiment *design, problem *why) {
    const settings *chosen = design->chosen;
    if (chosen->page_words > MAX_PAGE_WORDS)
        return bad_input(why, "--page-words: a page has at most %d words", MAX_PAGE_WORDS);
    if (chosen->frames.count > MOST_FRAMES)
        return bad_input(why, "--frames takes at most %d sizes. A record's `curve` covers them all",
                         MOST_FRAMES);
    if (!chosen->at)
        warn_of_collections(design, "without --at, only its first collection is traced");
    g_autofree job_list jobs = {0};
    if (!check_one_workload(design, why) ||
        !check_one_thread(design->workloads.items, "the heap that they leave would not repeat",
                          why) ||
        !open_results(chosen->out, &faults_type, why))
        return false;
    add_traceable(design, &jobs);
    if (!jobs.items)
        return bad_input(why, NONE_TRACEABLE);
    if (!find_least_heaps(design, why) || !size_heaps(design, &jobs, why) ||
        (chosen->steps && !add_steps(design, &jobs, why)))
        return false;

    uint64_t question = hash_number(hash_number(0, chosen->page_words), chosen->at);
    EACH(size, chosen->frames)
        question = hash_number(question, *size);
    if (dead_pairs_of(chosen))
        question = hash_number(question, DEAD_PAIRS);
    size_t traceable = 0, steps = design->answers.count;
    EACH(one, jobs) {
        one->key = job_key(&one->plan, question);
        if (!why_untraceable(one->plan.collector))
            jobs.items[traceable++] = *one;
    }
    jobs.count = traceable;
    if (!traceable)
        return check_losses(why) && (steps || bad_input(why, NONE_TRACEABLE));
    return run_jobs("collectors", &jobs, &design->answers, why) && check_losses(why) &&
           (design->answers.count > steps ||
            bad_input(why,
                      "no run reached collection %" PRIu64 ": lower --at, or give a smaller --heap",
                      chosen->at));
}
