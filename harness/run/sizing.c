/* From --heap or --memory, or the lack of them, to a number of bytes for each row. */
#include "harness/run/experiment.h"
#include "harness/run/survey.h"

enum {
    MIB = 1024 * 1024,
    DEFAULT_HEADROOM = 4,
    OVERHEAD_HEADROOM = 8,
    LEAST_FILLINGS = 2,
    HEAP_FOR_A_FAILING_WORKLOAD = 64 * MIB
};

static uint64_t power_of_two_from(uint64_t bytes) {
    uint64_t power = SMALLEST_MULTIPLE_HEAP;
    while (power < bytes && power <= UINT64_MAX / 2)
        power *= 2;
    return power;
}

static bool any_collects(const collector_list *collectors) {
    for (size_t i = 0; i < collectors->count; i++)
        if (collectors->items[i].plain->collect)
            return true;
    return false;
}

/* Roomy for the live data, but small enough beside the allocation to be collected many times. */
static uint64_t first_guess(const survey *found, uint64_t ballast_bytes, bool collects) {
    if (!collects)
        return (found->allocated_bytes + ballast_bytes) / MIB * MIB + MIB;
    uint64_t live = MIN(found->survived_bytes + ballast_bytes, UINT64_MAX / DEFAULT_HEADROOM);
    return power_of_two_from(
        MAX(DEFAULT_HEADROOM * live, MIN(found->allocated_bytes / 16, 4 * MIB)));
}

/* In a heap that held one collector's leak or all its waste, the others would never collect. So
 * each is given room for its overheads, and more only while the heap would still fill often. */
static bool deserves_more(const run_plan *plan, const collector_list *collectors,
                          const survey *found) {
    const chosen_collector *own = plan->collector;
    uint64_t heap = plan->heap_bytes, ballast = ballast_live_bytes(&plan->conditions);
    if (collectors->count == 1 || heap / OVERHEAD_HEADROOM < found->survived_bytes + ballast)
        return true;
    return !(gc_promises(own->plain, &own->args) & GC_LEAKS_CYCLES) &&
           (heap < MIB || 2 * heap < found->allocated_bytes / LEAST_FILLINGS);
}

/* Doubles the heap until every collector in turn has finished in it. A collector that never
 * collects counts only if no other was chosen. */
static bool grow_to_fit(run_plan *plan, const collector_list *collectors, const survey *found,
                        problem *why) {
    uint64_t largest = largest_automatic_heap(&plan->conditions);
    bool collects = any_collects(collectors), going = true;
    plan->heap_bytes = MIN(plan->heap_bytes, largest);
    slow_run_cutoff cutoff = {0};
    TELL(EVENT_TASK, collectors->count, "trials of a default heap", .incidental = true);
    size_t done = 0;
    for (size_t next = 0; going && done < collectors->count && plan->heap_bytes < largest;) {
        plan->collector = &collectors->items[next % collectors->count];
        tell_step(plan);
        bool too_small = false;
        if (plan->collector->plain->collect || !collects) {
            g_autoptr(run_record) run = timed_run(plan, NULL, &cutoff, NULL, why);
            going = run;
            too_small =
                run && outcome_wants_memory(run->outcome) && deserves_more(plan, collectors, found);
        }
        if (too_small)
            plan->heap_bytes = MIN(2 * plan->heap_bytes, largest);
        done = too_small ? 0 : done + 1;
        next += !too_small;
    }
    TELL(EVENT_TASK_END, 0);
    return going;
}

static bool size_by_default(const survey *found, run_plan plan, const collector_list *collectors,
                            heap_size *size, problem *why) {
    plan.conditions.verify = false;
    plan.conditions.stress = 0;
    plan.heap_bytes =
        first_guess(found, ballast_live_bytes(&plan.conditions), any_collects(collectors));
    if (!grow_to_fit(&plan, collectors, found, why))
        return false;
    size->bytes = plan.heap_bytes;
    tell_words(EVENT_REMARK, "no --heap given: using %s for %s", exact_size(size->bytes),
               plan.workload->spec);
    return true;
}

static bool size_by_multiple(const survey *found, double multiple, const run_conditions *conditions,
                             heap_size *size, problem *why) {
    size->peak_live_bytes = peak_with_ballast(found, conditions);
    double peak = (double)size->peak_live_bytes;
    double words = ceil(multiple * peak / (double)conditions->word_bytes);
    if (words >= 0x1p60)
        return bad_input(why, "%gx of %s overflows 63 bits", multiple, human_size(peak));
    size->bytes = MAX((uint64_t)words * conditions->word_bytes, SMALLEST_MULTIPLE_HEAP);
    size->multiple = multiple;
    return true;
}

static bool size_by_least(const experiment *self, double multiple, const run_plan *plan,
                          heap_size *size, problem *why) {
    const minheap_record *least = size->least =
        AS_RECORD(minheap, self->least_heaps.items[plan->workload - self->workloads.items]);
    const char *grow = self->collectors.items[experiment_baseline(self)].grow;
    size->xmin = (xmin_summary){
        multiple, self->chosen->limits_memory ? least->min_memory_bytes : least->min_heap_bytes,
        grow ? with_variant(least->collector, growth_label(grow)) : least->collector};
    uint64_t word = plan->conditions.word_bytes;
    /* A runtime's code is the same in any heap, and can be ten times the heap. */
    double fixed = self->chosen->limits_memory ? or_zero(least->runtime_bytes) : 0;
    double words = ceil((fixed + multiple * ((double)size->xmin.bytes - fixed)) / (double)word);
    if (words >= 0x1p60)
        return bad_input(why, "%gxmin of %s overflows 63 bits", multiple, plan->workload->spec);
    size->bytes = (uint64_t)words * word;
    return true;
}

/* Near the least heap, all that finish may be slow. */
slow_run_cutoff first_cutoff(const heap_size *size) {
    const minheap_record *least = size->least;
    return least ? (slow_run_cutoff){MAX(least->roomy_process_ns, 0),
                                     format_string("%s in a roomy heap", least->collector_name),
                                     .remedy = "give --timeout"}
                 : (slow_run_cutoff){0};
}

bool size_heap(const experiment *self, heap_request request, const run_plan *plan,
               const collector_list *collectors, heap_size *size, problem *why) {
    const run_conditions *conditions = &plan->conditions;
    *size = (heap_size){request.bytes, (double)NAN, .peak_live_bytes = ABSENT};
    if (request.is_xmin)
        return size_by_least(self, request.multiple, plan, size, why);
    if (request.bytes)
        return true;
    if (!check_live_data(plan, why))
        return false;
    if (!(request.multiple > 0) && collectors->count && collectors->items->grow) {
        size->bytes = largest_automatic_heap(conditions);
        return true;
    }
    const survey *found =
        request.multiple > 0 ? survey_peak_live(plan, why) : survey_workload(plan, why);
    if (!found)
        return false;
    if (found->outcome != OUTCOME_OK) {
        size->bytes = MAX(found->heap_bytes, HEAP_FOR_A_FAILING_WORKLOAD);
        tell_words(EVENT_WARNING,
                   "using a heap of %s for %s, since the run that sizes it ended as %s: %s",
                   exact_size(size->bytes), plan->workload->spec, outcome_name(found->outcome),
                   found->message);
        return true;
    }
    return request.multiple > 0 ? size_by_multiple(found, request.multiple, conditions, size, why)
                                : size_by_default(found, *plan, collectors, size, why);
}

/* That of a saved run, unless it was chosen for want of time. 0 if there is none. */
static uint64_t saved_heap(const experiment *self, size_t row) {
    g_autoptr(run_record) planned = planned_run_of_row(self, row);
    EACH_IN(run, *records_of_job(&run_type, run_job_key(planned)))
        if (run->outcome != OUTCOME_TIMEOUT)
            return (uint64_t)run->heap_bytes;
    return 0;
}

/* The least memory was worked out from the baseline's least heap, which a search could miss. */
static bool fit_last_row(experiment *self, bool is_baseline, slow_run_cutoff *cutoff,
                         problem *why) {
    planned_row *row = &self->rows.items[self->rows.count - 1];
    tell_step(&row->plan);
    row->plan.heap_bytes = is_baseline && row->size.xmin.multiple == 1
                               ? (uint64_t)row->size.least->min_heap_bytes
                               : saved_heap(self, self->rows.count - 1);
    return row->plan.heap_bytes || size_within_memory(&row->plan, row->size.bytes, cutoff, why);
}

static bool add_comparison(experiment *self, run_plan plan, heap_size size, problem *why) {
    slow_run_cutoff cutoff = first_cutoff(&size);
    bool going = true;
    for (size_t i = 0; i < self->collectors.count && going; i++) {
        bool is_baseline = i == experiment_baseline(self);
        planned_row row = {plan, .size = size};
        row.plan.collector = &self->collectors.items[i];
        row.plan.heap_bytes = size.bytes;
        row.plan.conditions.cuts_off &= !(size.least && is_baseline);
        LIST_PUSH(self->rows, row);
        going = !self->chosen->limits_memory || fit_last_row(self, is_baseline, &cutoff, why);
    }
    return going;
}

/* A verdict needs the peak, to say why a collector does not fit. */
static bool add_peak(heap_size *size, const run_plan *plan, problem *why) {
    size->peak_live_bytes = hopeless_live_bytes(plan);
    if (size->peak_live_bytes != ABSENT)
        return true;
    const survey *found = survey_peak_live(plan, why);
    if (found)
        size->peak_live_bytes = peak_with_ballast(found, &plan->conditions);
    return found != NULL;
}

static bool lay_out_workload(experiment *self, run_plan plan, problem *why) {
    const settings *chosen = self->chosen;
    size_t first_row = self->rows.count, raised = 0;
    heap_size size = {0};
    for (size_t i = 0; i < MAX(self->chosen->heaps.count, 1); i++) {
        heap_request request = experiment_heap(self, i);
        bool needs_peak = chosen->max_pause_ns || chosen->max_latency_ns ||
                          (chosen->limits_memory && !request.is_xmin);
        if (!size_heap(self, request, &plan, &self->collectors, &size, why) ||
            (needs_peak && !add_peak(&size, &plan, why)))
            return false;
        raised += size.multiple > 0 && size.bytes == SMALLEST_MULTIPLE_HEAP;
        bool is_new = true;
        for (size_t row = first_row; row < self->rows.count; row++)
            is_new &= self->rows.items[row].size.bytes != size.bytes ||
                      self->rows.items[row].size.least != size.least;
        if (is_new && !add_comparison(self, plan, size, why))
            return false;
    }
    int64_t peak = self->rows.items[self->rows.count - 1].size.peak_live_bytes;
    if (peak != ABSENT && self->workloads.count > 1)
        tell_words(EVENT_REMARK, "%s has a peak of %s live", plan.workload->spec,
                   human_size((double)peak));
    if (raised > 1)
        tell_words(
            EVENT_REMARK,
            "%s keeps so little live that %zu of its heaps are the least, 64K, which is run once",
            plan.workload->spec, raised);
    return true;
}

bool lay_out_rows(experiment *self, problem *why) {
    double runs = (double)self->workloads.count * (double)MAX(self->chosen->heaps.count, 1) *
                  (double)self->collectors.count *
                  (double)(self->chosen->runs ? self->chosen->runs : LEAST_ROUNDS);
    if (runs > MAX_RUNS)
        return bad_input(why,
                         "that is %.0f runs, and one command makes at most %s: split it, or "
                         "use --emit-jobs",
                         runs, human_count(MAX_RUNS));
    bool fits_heaps = self->chosen->limits_memory;
    bool going = !fits_heaps || open_results(self->chosen->out, &run_type, why);
    if (fits_heaps)
        TELL(EVENT_TASK, self->workloads.count * self->chosen->heaps.count * self->collectors.count,
             "heaps fitted to the memory", .incidental = true);
    for (size_t i = 0; going && i < self->workloads.count; i++)
        going = lay_out_workload(self, experiment_plan(self, i, 0), why);
    if (fits_heaps)
        TELL(EVENT_TASK_END, 0);
    return going;
}
