/* The smallest heap in which each collector finishes each workload. */
#include "harness/probes/minheap.h"

#include "harness/run/survey.h"

/* The searches take turns, a try each, so that when the budget ends all have got about as far.
 *
 * A run in a heap that only just suffices can take a hundred times as long as a roomy one. So a try
 * is given only a share of the budget at first, and more when nothing quicker is left to try. */

enum {
    HUNG_MULTIPLE = 8,   /* a run that times out with this much room is not short of memory */
    TRIES_IN_BUDGET = 4, /* if every one of every search used all of its share */
    LEAST_SHARE = 2,     /* times the collector's own roomy run */
    LEAST_FLOOR = 1024,
    FINISHES_WITH_THREADS = 3 /* of 1xmin, since bisection ends on the luckiest try */
};

/* A shorter share would save little, and one hiccup of the machine could use it up. */
static const int64_t LEAST_SHARE_NS = INT64_C(500000000);

static const int64_t OVERTIME_NS = INT64_C(30000000000);

static bool has_answer(const search *self) {
    return self->record->min_heap_bytes != ABSENT;
}

static void give_up(search *self, outcome ending, uint64_t bytes, const char *cause) {
    minheap_record *record = self->record;
    record->message =
        record->cut_off ? cause : format_string("in a heap of %s: %s", exact_size(bytes), cause);
    record->outcome = ending;
    record->min_heap_bytes = record->outside_bytes = ABSENT;
    self->is_over = true;
}

void note_try(search *self, const run_record *run, bool was_hurried) {
    minheap_record *record = self->record;
    uint64_t bytes = self->plan.heap_bytes;
    try_result result = run->outcome == OUTCOME_OK                       ? TRY_FINISHED
                        : run->outcome == OUTCOME_TIMEOUT && was_hurried ? TRY_UNDECIDED
                                                                         : TRY_TOO_SMALL;
    LIST_PUSH(self->sizes.tries, (heap_try){bytes, result});
    record->tries++;
    record->cut_off = run->cut_off;
    if (result == TRY_FINISHED && (!has_answer(self) || (int64_t)bytes < record->min_heap_bytes)) {
        record->min_heap_bytes = (int64_t)bytes;
        record->outside_bytes = run->overhead_bytes.outside;
    }
    bool hopeless =
        !has_answer(self) &&
        (run->cut_off || !next_heap_to_try(&self->sizes) ||
         (run->outcome == OUTCOME_TIMEOUT && bytes / HUNG_MULTIPLE > self->sizes.floor));
    if (hopeless || run->outcome == OUTCOME_UNSUPPORTED || outcome_is_fault(run->outcome))
        give_up(self, run->outcome, bytes, run->message);
}

/* Only a collector's roomy runs are compared with the others', to cut off the slowest. */
static bool measure_try(job *one, problem *why) {
    search *self = one->context;
    bool has_finished = has_answer(self);
    int64_t share_ns = MAX(self->share_ns, self->record->least_try_ns), start_ns = monotonic_ns();
    bool is_hurried = has_finished && share_ns < one->plan.conditions.timeout_ns;
    if (is_hurried)
        one->plan.conditions.timeout_ns = share_ns;
    g_autoptr(run_record) run =
        run_with_margin(one->plan, has_finished ? &(slow_run_cutoff){0} : self->cutoff, why);
    if (!run)
        return false;
    check_agreement(&one->plan, run->result, run->observed_collection, &run->head);
    self->record->observed_collection |= run->observed_collection;
    note_try(self, run, is_hurried);
    if (!has_finished && run->outcome == OUTCOME_OK)
        self->record->least_try_ns = LEAST_SHARE * (monotonic_ns() - start_ns);
    if (is_hurried && run->outcome == OUTCOME_TIMEOUT)
        self->longest_undecided_ns = share_ns;
    return true;
}

static bool try_size(search_pool *all, search *self, uint64_t bytes) {
    self->plan.heap_bytes = bytes;
    self->share_ns = all->share_ns;
    job one = {all->type, self->plan, .measure = all->measure, .context = self};
    bool going = run_job(&one, all->why);
    self->was_lost = one.was_lost;
    return going;
}

static void conclude(search *self) {
    minheap_record *record = self->record;
    json_decref(record->tried);
    record->tried = json_array();
    EACH(tried, self->sizes.tries) {
        if (tried->result == TRY_UNDECIDED)
            continue;
        json_t *pair = json_append(record->tried, json_array());
        json_append(pair, tried->bytes);
        json_append(pair, (int64_t)(tried->result == TRY_FINISHED));
    }
    record->unfinished = !self->is_over;
    if (record->outcome != OUTCOME_OK)
        return;
    heap_findings found = heap_search_findings(&self->sizes);
    record->too_small_bytes = size_or_absent(found.too_small);
    record->hole_bytes = size_or_absent(found.hole);
    record->safe_heap_bytes = size_or_absent(found.safe);
    record->message =
        !found.hole ? ""
                    : format_string("%s. Of %zu larger sizes tried, up to %s, %zu did not finish",
                                    depends_on_timing(&self->plan)
                                        ? "whether a heap is enough depends on timing"
                                        : "there is a hole: a larger heap is not always enough",
                                    found.mixed, exact_size(found.hole), found.mixed_failures);
}

/* The search goes on, so what is kept is a copy of its record as it stands. */
static bool save(search_pool *all, search *self) {
    conclude(self);
    self->record->command = self->plan.conditions.command_line;
    return keep_record(self->kept = record_copy(&self->record->head), all->why);
}

/* So that the same command gets further the next time, it will wait longer for a try. */
static bool save_to_resume(search_pool *all, search *self) {
    minheap_record *record = self->record;
    record->least_try_ns = MAX(record->least_try_ns, 2 * self->longest_undecided_ns);
    return save(all, self);
}

/* Bounds what a kill can lose. */
static bool checkpoint(search_pool *all) {
    if (monotonic_ns() < all->checkpoint_ns)
        return true;
    all->checkpoint_ns = monotonic_ns() + CHECKPOINT_NS;
    EACH(self, all->searches) {
        if (!self->is_over && has_answer(self) && !save(all, self))
            return false;
    }
    return true;
}

/* The id holds the time limit, where a run that passes it counts as not finishing. */
void take_up_search(search *self, const record_type *type) {
    bool is_xmin = type == &xmin_type;
    uint64_t key = job_key(&self->plan, is_xmin ? 0 : (uint64_t)self->plan.conditions.timeout_ns);
    const record_list *saved = records_of_job(type, key);
    self->kept = saved->count ? saved->items[saved->count - 1] : NULL;
    if (self->kept &&
        (is_xmin ? self->kept->outcome == OUTCOME_OK
                 : !AS_RECORD(minheap, self->kept)->cut_off || self->plan.conditions.cuts_off)) {
        self->record = record_copy(self->kept);
        return;
    }
    minheap_record *record = self->record = planned_record(type, &self->plan);
    record->id = hash_digits(key);
    record->heap_bytes = ABSENT;
    record->tries = 0;
    record->unfinished = true;
}

/* The exact peak takes a profile, which xmin does without. */
bool begin_search(search_pool *all, search *self) {
    bool is_xmin = all->type == &xmin_type;
    minheap_record *record = self->record;
    self->is_over = !record->unfinished;
    if (!is_xmin && (self->is_over || record->tries > 0))
        tell_words(EVENT_REMARK, "resuming: %s under %s is %s in %s", record->workload,
                   record->collector, self->is_over ? "already" : "begun",
                   all->design->chosen->out);
    if (self->is_over)
        return true;
    const run_conditions *conditions = &self->plan.conditions;
    const survey *needs = !check_live_data(&self->plan, all->why) ? NULL
                          : is_xmin ? survey_workload(&self->plan, all->why)
                                    : survey_peak_live(&self->plan, all->why);
    if (!needs)
        return false;
    if (needs->outcome != OUTCOME_OK) {
        give_up(self, needs->outcome, needs->heap_bytes, needs->message);
        return save(all, self);
    }
    record->peak_live_bytes = peak_with_ballast(needs, conditions);
    expect_result(&self->plan, needs->result, "an untimed run");
    self->sizes.ceiling = largest_automatic_heap(conditions);
    uint64_t live = is_xmin
                        ? MAX(needs->survived_bytes + ballast_live_bytes(conditions), LEAST_FLOOR)
                        : (uint64_t)record->peak_live_bytes;
    self->sizes.floor = MIN(live, self->sizes.ceiling);
    self->sizes.finishes = !is_xmin                         ? 0
                           : depends_on_timing(&self->plan) ? FINISHES_WITH_THREADS
                                                            : 1;
    for (size_t i = 0; record->outcome == OUTCOME_OK && i < json_array_size(record->tried); i++) {
        const json_t *pair = json_array_get(record->tried, i);
        LIST_PUSH(self->sizes.tries,
                  (heap_try){(uint64_t)json_number_at(pair, 0),
                             json_number_at(pair, 1) > 0 ? TRY_FINISHED : TRY_TOO_SMALL});
    }
    return true;
}

/* Gives the tries that were stopped early another turn, with a larger share of what is left. */
static void lengthen_tries(search_pool *all, size_t open) {
    int64_t left_ns = all->deadline_ns - monotonic_ns();
    all->share_ns = MAX(2 * all->share_ns, left_ns / (int64_t)(TRIES_IN_BUDGET * open));
    EACH(self, all->searches) {
        size_t kept = 0;
        for (size_t i = 0; i < self->sizes.tries.count; i++)
            if (self->sizes.tries.items[i].result != TRY_UNDECIDED)
                self->sizes.tries.items[kept++] = self->sizes.tries.items[i];
        self->sizes.tries.count = kept;
    }
}

/* Past the budget, a search goes on until it has some answer, and then to its sixth round only
 * while its tries are quick and the overtime lasts. */
static bool goes_on(const search_pool *all, const search *self, size_t round) {
    if (self->was_lost)
        return false;
    if (self->is_over || !has_answer(self) || monotonic_ns() < all->deadline_ns)
        return !self->is_over;
    return round < ROUNDS_BEFORE_BUDGET && monotonic_ns() - all->deadline_ns < OVERTIME_NS &&
           !heap_search_findings(&self->sizes).undecided;
}

static bool run_searches(search_pool *all) {
    for (size_t round = 0, open = 1; open > 0; round++) {
        if (!checkpoint(all))
            return false;
        bool has_tried = false;
        open = 0;
        EACH(self, all->searches) {
            if (!goes_on(all, self, round))
                continue;
            uint64_t bytes = next_heap_to_try(&self->sizes);
            has_tried |= bytes > 0;
            if (bytes && !try_size(all, self, bytes))
                return false;
            self->is_over |=
                !next_heap_to_try(&self->sizes) && !heap_search_findings(&self->sizes).undecided;
            if (self->is_over && !save(all, self))
                return false;
            open += !self->is_over;
        }
        if (open > 0 && all->after_round)
            all->after_round(all);
        if (open > 0 && !has_tried)
            lengthen_tries(all, open);
    }
    return true;
}

/* A search that was stopped is kept if it has an answer. */
static bool hand_over(search_pool *all) {
    bool saved = true;
    size_t unfinished = 0;
    EACH(self, all->searches) {
        if (!self->is_over && has_answer(self))
            saved = save_to_resume(all, self) && saved;
        if (self->is_over || has_answer(self)) {
            unfinished += self->record->unfinished;
            LIST_PUSH(*all->answers, self->kept);
            if (all->answers == &all->design->answers)
                TELL(EVENT_RECORD, .record = self->kept);
        }
        record_free(&self->record->head);
        free(self->sizes.tries.items);
    }
    if (unfinished && monotonic_ns() >= all->deadline_ns)
        tell_words(EVENT_REMARK,
                   "the budget was spent with %zu of %zu searches unfinished: raise --budget, or "
                   "name fewer collectors",
                   unfinished, all->searches.count);
    free(all->searches.items);
    return saved && check_losses(all->why);
}

bool finish_searches(search_pool *all, bool going, measuring_event task) {
    if (going) {
        tell(&task);
        going = run_searches(all);
        TELL(EVENT_TASK_END, 0);
    }
    problem later;
    all->why = going ? all->why : &later; /* what stopped it comes first */
    going = hand_over(all) && going;
    all->why = NULL;
    return going;
}

bool find_minheaps(experiment *design, problem *why) {
    size_t collectors = design->collectors.count, total = design->workloads.count * collectors;
    int64_t budget_ns = design->chosen->budget_ns;
    search_pool all = {.design = design,
                       .type = &minheap_type,
                       .answers = &design->answers,
                       .measure = measure_try,
                       .deadline_ns = monotonic_ns() + budget_ns,
                       .checkpoint_ns = monotonic_ns() + CHECKPOINT_NS,
                       .share_ns =
                           MAX(budget_ns / (int64_t)(TRIES_IN_BUDGET * total), LEAST_SHARE_NS),
                       .why = why};
    g_autofree slow_run_cutoff *cutoffs = must_alloc(design->workloads.count, sizeof *cutoffs);
    bool going = open_results(design->chosen->out, &minheap_type, why);
    for (size_t i = 0; i < total && going; i++) {
        LIST_PUSH(all.searches,
                  (search){.plan = experiment_plan(design, i / collectors, i % collectors),
                           .cutoff = &cutoffs[i / collectors]});
        take_up_search(&all.searches.items[i], all.type);
        going = begin_search(&all, &all.searches.items[i]);
    }
    return finish_searches(&all, going,
                           (measuring_event){EVENT_TASK, total * ROUNDS_BEFORE_BUDGET, "tries",
                                             .deadline_ns = all.deadline_ns});
}
