/* 1xmin: the least heap in which the baseline finishes each workload without thrashing. */
#include "harness/probes/minheap.h"
#include "harness/run/survey.h"

enum {
    USUAL_XMIN_TRIES = 9,
    USUAL_TRY_MULTIPLE = 3 /* of the roomy one */
};

/* The cutoff goes by whole processes and waits a second, so it lets some slow runs finish. */
static void judge_speed(minheap_record *record, run_record *run) {
    const int64_t noticeable_ns = 100000000;
    if (run->outcome != OUTCOME_OK)
        return;
    if (record->roomy_ns == ABSENT || run->total_ns < record->roomy_ns)
        record->roomy_ns = run->total_ns;
    if (run->total_ns > MAX(SLOWEST_AT_XMIN * record->roomy_ns, noticeable_ns))
        run->outcome = OUTCOME_TIMEOUT;
}

/* A try for xmin is given a fixed multiple of the quickest, and so always decides its size. */
static bool measure_xmin_try(job *one, problem *why) {
    search *self = one->context;
    minheap_record *record = self->record;
    uint64_t bytes = one->plan.heap_bytes;
    slow_run_cutoff cutoff = {MAX(record->roomy_process_ns, 0), "a roomy heap",
                              .multiple = SLOWEST_AT_XMIN};
    run_conditions *conditions = &one->plan.conditions;
    conditions->cuts_off = true;
    conditions->timeout_ns =
        MAX(conditions->timeout_ns, ((run_conditions)DEFAULT_CONDITIONS).timeout_ns);
    g_autoptr(run_record) run = run_with_margin(one->plan, &cutoff, why);
    if (!run)
        return false;
    check_agreement(&one->plan, run->result, run->observed_collection, &run->head);
    record->observed_collection |= run->observed_collection;
    record->roomy_process_ns = size_or_absent((uint64_t)cutoff.best_ns);
    judge_speed(record, run);
    bool has_finished = run->outcome == OUTCOME_OK;
    if (has_finished) {
        int64_t earlier = (int64_t)bytes == record->min_heap_bytes ? record->min_memory_bytes : 0;
        record->min_memory_bytes = MAX(earlier, (int64_t)memory_for(run, bytes));
        record->runtime_bytes = run->runtime_bytes;
    }
    EACH(tried, self->sizes.tries) /* one failure undoes its finishes */
        tried->result = tried->bytes == bytes && !has_finished ? TRY_TOO_SMALL : tried->result;
    bool was_too_slow = has_finished ? record->cut_off : run->outcome == OUTCOME_TIMEOUT;
    note_try(self, run, false);
    record->cut_off = was_too_slow;
    if (!self->is_over)
        record->min_heap_bytes = size_or_absent(heap_search_findings(&self->sizes).smallest);
    return true;
}

/* Of the searches for xmin and of the comparison that follows, once each workload has a time. */
static void forecast(const search_pool *all) {
    measuring_event event = {.kind = EVENT_FORECAST};
    EACH(self, all->searches) {
        double roomy_ns = or_zero(self->record->roomy_process_ns);
        double tries = self->is_over ? 0 : fmax(USUAL_XMIN_TRIES - (double)self->record->tries, 1);
        event.task_ns += tries * roomy_ns * USUAL_TRY_MULTIPLE * (double)self->sizes.finishes;
        event.later_ns +=
            forecast_workload(all->design, (size_t)(self - all->searches.items), roomy_ns);
    }
    tell(&event);
}

static bool check_least_heap(const minheap_record *least, problem *why) {
    if (least->outcome == OUTCOME_OK)
        return true;
    failure(why, "%s has no xmin, since the search for the least heap of %s ended as %s %s",
            least->workload, least->collector_name, outcome_name(least->outcome), least->message);
    why->status = outcome_status(least->outcome);
    return false;
}

bool find_least_heaps(experiment *design, problem *why) {
    if (!design->chosen->has_xmin || design->least_heaps.count)
        return true;
    search_pool all = {design,
                       &xmin_type,
                       &design->least_heaps,
                       measure_xmin_try,
                       design->is_timed ? forecast : NULL,
                       .deadline_ns = INT64_MAX,
                       .checkpoint_ns = monotonic_ns() + CHECKPOINT_NS,
                       .why = why};
    bool going = open_results(design->chosen->out, &xmin_type, why);
    size_t open = 0;
    for (size_t i = 0; i < design->workloads.count && going; i++) {
        LIST_PUSH(all.searches,
                  (search){.plan = experiment_plan(design, i, experiment_baseline(design))});
        search *self = &all.searches.items[i];
        self->plan.conditions.rates = NULL; /* so that commands with other rates share it */
        take_up_search(self, all.type);
        if (self->record->unfinished && open++ == 0)
            tell_words(EVENT_REMARK, "finding the least heap in which %s finishes%s",
                       self->record->collector_name,
                       design->is_timed ? ". The time can be estimated once each workload has run"
                                        : "");
        going = begin_search(&all, self) && check_least_heap(self->record, why);
    }
    going = finish_searches(&all, going,
                            (measuring_event){EVENT_TASK, open * USUAL_XMIN_TRIES,
                                              "tries for the least heap", .incidental = true});
    EACH_IN(record, design->least_heaps) {
        const minheap_record *least = AS_RECORD(minheap, record);
        going = going && check_least_heap(least, why);
        if (going)
            tell_words(EVENT_REMARK, "1xmin of %s under %s is %s", least->workload,
                       least->collector_name,
                       human_size((double)(design->chosen->limits_memory ? least->min_memory_bytes
                                                                         : least->min_heap_bytes)));
    }
    return going;
}
