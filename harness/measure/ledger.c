#include "harness/measure/ledger.h"

#include "harness/measure/results.h"

static void judge(ledger *self, size_t cell_index, run_record *run) {
    const run_plan *plan = &self->layout->cells.items[cell_index].plan;
    reference_result *reference =
        &self->references[plan->workload - self->layout->design->workloads.items];
    check_agreement(reference, plan, run->result, &run->head);
}

static void add(ledger *self, size_t cell_index, run_record run) {
    account *own = &self->accounts[cell_index];
    run_record *kept = must_alloc(1, sizeof *kept);
    *kept = run;
    LIST_PUSH(own->all, kept);
    if (run.outcome == OUTCOME_OK)
        LIST_PUSH(own->ok, kept);
    own->last_round = MAX(own->last_round, run.repetition);
    own->was_cut_off |= run.cut_off;
    TELL(EVENT_RECORD, .record = &kept->head);
}

bool ledger_has(const ledger *self, size_t cell_index, int64_t round, int64_t heat) {
    const account *own = &self->accounts[cell_index];
    for (size_t i = 0; round <= own->last_round && i < own->all.count; i++)
        if (own->all.items[i]->repetition == round &&
            (!heat || MAX(own->all.items[i]->heat, 1) == heat))
            return true;
    return false;
}

/* A run that timed out is tried again under a longer limit, and one that was cut off, once it is
 * named. Under --runs, a cell has one run a round. */
static bool answers(const ledger *self, size_t cell_index, const run_record *saved) {
    const run_conditions *now = &self->layout->design->asked.conditions;
    uint64_t runs = self->layout->method.runs;
    return saved->repetition >= 1 && (uint64_t)saved->repetition <= (runs ? runs : MAX_RUNS) &&
           !ledger_has(self, cell_index, saved->repetition, runs ? 0 : MAX(saved->heat, 1)) &&
           (saved->outcome != OUTCOME_TIMEOUT || saved->timeout_ns >= now->timeout_ns ||
            (saved->cut_off && now->cuts_off));
}

/* Lists in `damaged` those that must be made again. Returns how many belong to no cell. */
static size_t take_up(ledger *self, const run_list *saved, record_list *damaged) {
    size_t count = self->layout->cells.count, strangers = 0;
    uint64_t *keys = must_alloc(count, sizeof *keys);
    int64_t *cores = must_alloc(count, sizeof *cores);
    for (size_t i = 0; i < count; i++) {
        run_record planned = cell_record(self->layout, i);
        keys[i] = run_cell_key(&planned);
        cores[i] = planned.cores;
        run_record_free(&planned);
    }
    for (size_t i = 0; i < saved->count; i++) {
        uint64_t key = run_cell_key(&saved->items[i]);
        size_t index = 0;
        while (index < count && keys[index] != key)
            index++;
        if (index < count && saved->items[i].cores != ABSENT &&
            saved->items[i].cores != cores[index])
            index = count;
        strangers += index == count;
        if (index == count || !answers(self, index, &saved->items[i]))
            continue;
        if (saved->items[i].outcome == OUTCOME_OK && has_damaged_pauses(&saved->items[i])) {
            LIST_PUSH(*damaged, &saved->items[i].head);
            continue;
        }
        run_record copy = run_record_copy(&saved->items[i]);
        place_in_cell(self->layout, index, &copy);
        judge(self, index, &copy);
        add(self, index, copy);
        self->resumed++;
    }
    free(keys);
    free(cores);
    return strangers;
}

static bool resume(ledger *self, const char *out, problem *why) {
    record_set saved = {0};
    bool opened = results_open(out, &run_type, &saved, why);
    record_list damaged = {0};
    size_t strangers = opened ? take_up(self, &saved.runs, &damaged) : 0;
    if (damaged.count > 0) {
        tell_words(EVENT_REMARK,
                   "the file of pauses is damaged for %zu of the runs in %s: replacing those runs",
                   damaged.count, out);
        opened = results_discard(out, &damaged, why);
    }
    free(damaged.items);
    size_t wanted = self->layout->cells.count * self->layout->method.runs;
    record_set_free(&saved);
    if (strangers > 0)
        tell_words(
            EVENT_REMARK,
            "%s also holds %zu runs with different settings, inputs or machines, which are kept "
            "apart from these",
            out, strangers);
    if (self->resumed > 0 && wanted)
        tell_words(EVENT_REMARK, "resuming: %zu of %zu runs are already in %s", self->resumed,
                   wanted, out);
    else if (self->resumed > 0)
        tell_words(EVENT_REMARK, "resuming: %zu runs are already in %s", self->resumed, out);
    return opened;
}

bool ledger_open(ledger *self, const cell_layout *layout, problem *why) {
    const experiment *design = layout->design;
    *self = (ledger){.layout = layout,
                     .accounts = must_alloc(layout->cells.count, sizeof *self->accounts),
                     .references = must_alloc(design->workloads.count, sizeof *self->references)};
    for (size_t i = 0; i < design->workloads.count; i++)
        if (!establish_reference(&self->references[i], design, &design->workloads.items[i], why))
            return false;
    return !design->asked.out || resume(self, design->asked.out, why);
}

bool ledger_enter(ledger *self, size_t cell_index, run_record run, const pause_list *pauses,
                  problem *why) {
    const char *out = self->layout->design->asked.out;
    judge(self, cell_index, &run);
    if (out && !results_save_run(out, &run, pauses, why)) {
        run_record_free(&run);
        return false;
    }
    if (!out && self->accounts[cell_index].ok.count < pauses_runs_compared((int64_t)pauses->count))
        for (size_t i = 0; i < pauses->count; i++)
            LIST_PUSH(run.pause_lengths, pauses->items[i].length_ns);
    add(self, cell_index, run);
    return true;
}

void ledger_close(ledger *self, run_list *runs) {
    for (size_t i = 0; self->layout && i < self->layout->cells.count; i++) {
        account *own = &self->accounts[i];
        for (size_t k = 0; k < own->all.count; k++) {
            LIST_PUSH(*runs, *own->all.items[k]);
            free((run_record *)own->all.items[k]);
        }
        free(own->all.items);
        free(own->ok.items);
    }
    free(self->accounts);
    free(self->references);
}
