/* The searches take turns, a try each, so that when the budget ends all have got about as far.
 *
 * A run in a heap that only just suffices can take a hundred times as long as a roomy one. So a try
 * is given only a share of the budget at first, and more when nothing quicker is left to try. */
#include "harness/measure/minheap.h"

#include "harness/measure/agreement.h"
#include "harness/measure/heap_search.h"
#include "harness/measure/losses.h"
#include "harness/measure/patience.h"
#include "harness/measure/results.h"
#include "harness/measure/survey.h"

enum {
    HUNG_MULTIPLE = 8,   /* a run that times out with this much room is not short of memory */
    TRIES_IN_BUDGET = 4, /* if every one of every search used all of its share */
    LEAST_SHARE = 2      /* times the collector's own roomy run */
};

/* A shorter share would save little, and one hiccup of the machine could use it up. */
static const int64_t LEAST_SHARE_NS = INT64_C(500000000);

static const int64_t CHECKPOINT_NS = INT64_C(15000000000);
static const int64_t OVERTIME_NS = INT64_C(30000000000);

typedef struct {
    run_plan plan;
    minheap_record *record;
    heap_search sizes;
    reference_result reference;
    patience *waiting;
    int64_t longest_undecided_ns;
    size_t losses; /* after one, it is left for the next command */
    bool is_over;  /* and so saved */
} search;

typedef struct {
    const experiment *design;
    LIST(search) searches;
    int64_t deadline_ns, checkpoint_ns, share_ns;
    size_t tries;
    problem *why;
} campaign;

static int64_t size_or_absent(uint64_t bytes) {
    return bytes ? (int64_t)bytes : ABSENT;
}

static bool has_answer(const search *self) {
    return self->record->min_heap_bytes != ABSENT;
}

static void give_up(search *self, outcome ending, uint64_t bytes, const char *cause) {
    minheap_record *record = self->record;
    const char *message = record->cut_off
                              ? g_intern_string(cause)
                              : format_string("in a heap of %s: %s", exact_size(bytes), cause);
    record->message = message;
    record->outcome = ending;
    record->min_heap_bytes = record->outside_bytes = ABSENT;
    self->is_over = true;
}

static void note_try(search *self, const run_record *run, bool was_hurried) {
    minheap_record *record = self->record;
    uint64_t bytes = self->plan.heap_bytes;
    try_result result = run->outcome == OUTCOME_OK                       ? TRY_FINISHED
                        : run->outcome == OUTCOME_TIMEOUT && was_hurried ? TRY_UNDECIDED
                                                                         : TRY_TOO_SMALL;
    LIST_PUSH(self->sizes.tries, (heap_try){bytes, result});
    record->tries++;
    record->cut_off = run->cut_off;
    if (result == TRY_FINISHED && (!has_answer(self) || run->heap_bytes < record->min_heap_bytes)) {
        record->min_heap_bytes = run->heap_bytes;
        record->outside_bytes = run->overhead_bytes.outside;
    }
    bool hopeless =
        !has_answer(self) &&
        (run->cut_off || !next_heap_to_try(&self->sizes) ||
         (run->outcome == OUTCOME_TIMEOUT && bytes / HUNG_MULTIPLE > self->sizes.floor));
    if (hopeless || outcome_is_fault(run->outcome))
        give_up(self, run->outcome, bytes, run->message);
}

/* Only a collector's roomy runs are compared with the others', to cut off the slowest. */
static bool try_size(campaign *all, search *self, uint64_t bytes) {
    bool has_finished = has_answer(self);
    int64_t timeout_ns = all->design->asked.conditions.timeout_ns, start_ns = monotonic_ns();
    int64_t share_ns = MAX(all->share_ns, self->record->least_try_ns);
    bool is_hurried = has_finished && share_ns < timeout_ns;
    self->plan.heap_bytes = bytes;
    self->plan.conditions.timeout_ns = is_hurried ? share_ns : timeout_ns;
    tell_step(&self->plan, all->tries++);
    run_record run;
    bool ran = try_with_patience(has_finished ? &(patience){0} : self->waiting, &self->plan, &run,
                                 all->why);
    if (ran) {
        check_agreement(&self->reference, &self->plan, run.result, &run.head);
        note_try(self, &run, is_hurried);
    }
    if (ran && !has_finished && run.outcome == OUTCOME_OK)
        self->record->least_try_ns = LEAST_SHARE * (monotonic_ns() - start_ns);
    if (is_hurried && run.outcome == OUTCOME_TIMEOUT)
        self->longest_undecided_ns = share_ns;
    run_record_free(&run);
    return ran || survive_loss(&self->plan, all->why, &self->losses);
}

static void conclude(search *self) {
    minheap_record *record = self->record;
    json_decref(record->tried);
    record->tried = json_array();
    for (size_t i = 0; i < self->sizes.tries.count; i++) {
        const heap_try *tried = &self->sizes.tries.items[i];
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
    g_autoptr(GString) message = g_string_new(NULL);
    if (found.hole)
        g_string_append_printf(
            message,
            "there is a hole: a larger heap is not always enough. Of %zu larger sizes tried, "
            "up to %s, %zu did not finish",
            found.mixed, exact_size(found.hole), found.mixed_failures);
    record->message = g_intern_string(message->str);
}

static bool save(campaign *all, search *self) {
    const experiment_request *asked = &all->design->asked;
    conclude(self);
    self->record->command = g_intern_string(asked->command_line ? asked->command_line : "");
    return !asked->out || record_save(&self->record->head, asked->out, all->why);
}

/* So that the same command gets further the next time, it will wait longer for a try. */
static bool save_to_resume(campaign *all, search *self) {
    minheap_record *record = self->record;
    record->least_try_ns = MAX(record->least_try_ns, 2 * self->longest_undecided_ns);
    return save(all, self);
}

/* Bounds what a kill can lose. */
static bool checkpoint(campaign *all) {
    if (monotonic_ns() < all->checkpoint_ns)
        return true;
    all->checkpoint_ns = monotonic_ns() + CHECKPOINT_NS;
    for (size_t i = 0; i < all->searches.count; i++) {
        search *self = all->searches.items + i;
        if (!self->is_over && has_answer(self) && !save(all, self))
            return false;
    }
    return true;
}

/* The id holds the time limit, since a run that passes it counts as not finishing. */
static minheap_record *saved_or_new(const run_plan *plan, record_list *saved) {
    run_record run = planned_run(plan);
    const char *id = hash_digits(hash_number(run_cell_key(&run), (uint64_t)run.timeout_ns));
    minheap_record *record = (minheap_record *)take_saved(saved, id);
    if (!record || (record->cut_off && !plan->conditions.cuts_off)) {
        record_free((any_record *)record);
        record = record_create(&minheap_type);
        describe_plan(&record->head, plan);
        record->id = g_intern_string(id);
        record->heap_bytes = ABSENT;
        record->tries = 0;
        record->unfinished = true;
    }
    run_record_free(&run);
    return record;
}

static bool begin_search(campaign *all, search *self, record_list *saved) {
    minheap_record *record = self->record = saved_or_new(&self->plan, saved);
    self->is_over = !record->unfinished;
    if (self->is_over || record->tries > 0)
        tell_words(EVENT_REMARK, "resuming: %s under %s is %s in %s", record->workload,
                   record->collector, self->is_over ? "already" : "begun", all->design->asked.out);
    if (self->is_over)
        return true;
    const run_conditions *conditions = &self->plan.conditions;
    const survey *needs = check_live_data(self->plan.workload, conditions, all->why)
                              ? survey_peak_live(self->plan.workload, conditions, all->why)
                              : NULL;
    if (!needs)
        return false;
    if (needs->outcome != OUTCOME_OK) {
        give_up(self, needs->outcome, needs->heap_bytes, needs->message);
        return save(all, self);
    }
    record->peak_live_bytes = peak_with_ballast(needs, conditions);
    self->reference = (reference_result){needs->result, "an untimed run"};
    if (self->plan.collector == all->design->collectors.items) /* once for each workload */
        warn_if_unchecked(self->plan.workload, needs->result);
    self->sizes.ceiling = largest_automatic_heap(conditions);
    self->sizes.floor = MIN((uint64_t)record->peak_live_bytes, self->sizes.ceiling);
    for (size_t i = 0; record->outcome == OUTCOME_OK && i < json_array_size(record->tried); i++) {
        const json_t *pair = json_array_get(record->tried, i);
        LIST_PUSH(self->sizes.tries,
                  (heap_try){(uint64_t)json_number_at(pair, 0),
                             json_number_at(pair, 1) > 0 ? TRY_FINISHED : TRY_TOO_SMALL});
    }
    return true;
}

/* Gives the tries that were stopped early another turn, with a larger share of what is left. */
static void be_more_patient(campaign *all, size_t open) {
    int64_t left_ns = all->deadline_ns - monotonic_ns();
    all->share_ns = MAX(2 * all->share_ns, left_ns / (int64_t)(TRIES_IN_BUDGET * open));
    for (search *self = all->searches.items; self < all->searches.items + all->searches.count;
         self++) {
        size_t kept = 0;
        for (size_t i = 0; i < self->sizes.tries.count; i++)
            if (self->sizes.tries.items[i].result != TRY_UNDECIDED)
                self->sizes.tries.items[kept++] = self->sizes.tries.items[i];
        self->sizes.tries.count = kept;
    }
}

/* Past the budget, a search goes on until it has some answer, and then to its sixth round only
 * while its tries are quick and the overtime lasts. */
static bool goes_on(const campaign *all, const search *self, size_t round) {
    if (self->losses)
        return false;
    if (self->is_over || !has_answer(self) || monotonic_ns() < all->deadline_ns)
        return !self->is_over;
    return round < ROUNDS_BEFORE_BUDGET && monotonic_ns() - all->deadline_ns < OVERTIME_NS &&
           !heap_search_findings(&self->sizes).undecided;
}

static bool run_searches(campaign *all) {
    for (size_t round = 0, open = 1; open > 0; round++) {
        if (!checkpoint(all))
            return false;
        size_t tries_before = all->tries;
        open = 0;
        for (search *self = all->searches.items; self < all->searches.items + all->searches.count;
             self++) {
            if (!goes_on(all, self, round))
                continue;
            uint64_t bytes = next_heap_to_try(&self->sizes);
            if (bytes && !try_size(all, self, bytes))
                return false;
            self->is_over |=
                !next_heap_to_try(&self->sizes) && !heap_search_findings(&self->sizes).undecided;
            if (self->is_over && !save(all, self))
                return false;
            open += !self->is_over;
        }
        if (open > 0 && all->tries == tries_before)
            be_more_patient(all, open);
    }
    return true;
}

/* A search that was stopped is kept if it has an answer. */
static bool hand_over(campaign *all, record_list *found) {
    bool saved = true;
    size_t unfinished = 0, losses = 0;
    for (size_t i = 0; i < all->searches.count; i++) {
        search *self = all->searches.items + i;
        if (!self->is_over && has_answer(self))
            saved = save_to_resume(all, self) && saved;
        if (self->is_over || has_answer(self)) {
            unfinished += self->record->unfinished;
            LIST_PUSH(*found, &self->record->head);
            TELL(EVENT_RECORD, .record = &self->record->head);
        } else {
            record_free(&self->record->head);
        }
        losses += self->losses;
        free(self->sizes.tries.items);
    }
    if (unfinished && monotonic_ns() >= all->deadline_ns)
        tell_words(EVENT_REMARK,
                   "the budget was spent with %zu of %zu searches unfinished: raise --budget, or "
                   "name fewer collectors",
                   unfinished, all->searches.count);
    return saved && check_losses(losses, all->why);
}

bool find_minheaps(const experiment *design, int64_t budget_ns, record_list *found, problem *why) {
    size_t collectors = design->collectors.count, total = design->workloads.count * collectors;
    campaign all = {.design = design,
                    .deadline_ns = monotonic_ns() + budget_ns,
                    .checkpoint_ns = monotonic_ns() + CHECKPOINT_NS,
                    .share_ns = MAX(budget_ns / (int64_t)(TRIES_IN_BUDGET * total), LEAST_SHARE_NS),
                    .why = why};
    patience *waiting = must_alloc(design->workloads.count, sizeof *waiting);
    record_set saved = {0};
    bool going = !design->asked.out || results_open(design->asked.out, &minheap_type, &saved, why);
    for (size_t i = 0; i < total && going; i++) {
        LIST_PUSH(all.searches,
                  (search){.plan = experiment_plan(design, i / collectors, i % collectors),
                           .waiting = &waiting[i / collectors]});
        going = begin_search(&all, &all.searches.items[i], &saved.minheaps);
    }
    if (going) {
        TELL(EVENT_TASK, total * ROUNDS_BEFORE_BUDGET, "tries", .deadline_ns = all.deadline_ns);
        going = run_searches(&all);
        TELL(EVENT_TASK_END, all.tries);
    }
    problem later;
    all.why = going ? why : &later; /* what stopped it comes first */
    going = hand_over(&all, found) && going;
    record_set_free(&saved);
    free(all.searches.items);
    free(waiting);
    return going;
}
