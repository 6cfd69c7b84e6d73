/* A round takes the tables one at a time, so that the runs whose times are divided stay close.
 * Without --runs, it holds only the collectors whose ratios are still in doubt. */
#include "harness/measure/repetitions.h"

#include "harness/measure/cores.h"
#include "harness/measure/ledger.h"
#include "harness/measure/locality/heap_map.h"
#include "harness/measure/losses.h"
#include "harness/measure/results.h"
#include "harness/measure/rounds.h"

enum {
    MOST_ROUNDS = 1000,
    MOST_LOSSES = 2 /* of one cell, which is then left for the next command */
};

typedef struct {
    const cell_layout *layout;
    ledger kept;
    patience *waiting; /* by table */
    doubt *doubts;     /* by cell */
    size_t *losses;    /* by cell */
    size_t done;
    problem *why;
} timing;

typedef struct {
    size_t first, end;
} cell_span;

typedef LIST(size_t) index_list;

static cell_span table_from(const cell_layout *layout, size_t first) {
    size_t end = first;
    while (end < layout->cells.count &&
           layout->cells.items[end].table == layout->cells.items[first].table)
        end++;
    return (cell_span){first, end};
}

#define EACH_TABLE(layout, span)                                                                   \
    for (cell_span span = table_from(layout, 0); (span).first < (span).end;                        \
         (span) = table_from(layout, (span).end))

/* Without --runs, to fail or to trace nothing is a finding, and more runs would only repeat it. */
static bool can_run(const timing *self, size_t index) {
    const account *own = &self->kept.accounts[index];
    bool has_failed = own->ok.count < own->all.count;
    bool is_settled = has_failed || (own->ok.count && traced_nothing(own->ok.items[0]));
    return !own->was_cut_off && self->losses[index] < MOST_LOSSES &&
           (self->layout->method.runs || !is_settled);
}

/* The baseline or, if that has failed, the first that has not. `end` if there is none. */
static size_t reference_of(const timing *self, cell_span table) {
    const chosen_collector *baseline = self->layout->design->baseline;
    size_t found = table.end;
    for (size_t i = table.first; i < table.end; i++)
        if (can_run(self, i) &&
            (found == table.end || self->layout->cells.items[i].plan.collector == baseline))
            found = i;
    return found;
}

static bool is_in_doubt(const timing *self, size_t index) {
    return !is_precise(self->doubts[index], self->layout->method.precision);
}

/* The reference is in doubt only if it has no rival. */
static void weigh_doubts(timing *self, cell_span table) {
    const account *accounts = self->kept.accounts;
    size_t reference = reference_of(self, table), running = 0;
    for (size_t i = table.first; i < table.end; i++)
        running += can_run(self, i);
    for (size_t i = table.first; i < table.end; i++) {
        if (!can_run(self, i) || (i == reference && running > 1))
            self->doubts[i] = (doubt){SIZE_MAX, 0};
        else
            self->doubts[i] = self->layout->method.doubt_of(
                &accounts[i].ok, i == reference ? NULL : &accounts[reference].ok);
    }
}

/* The reference first. Empty if the table needs no more rounds. */
static index_list entrants_of(const timing *self, cell_span table) {
    index_list entrants = {0};
    size_t reference = reference_of(self, table);
    for (size_t i = table.first; i < table.end; i++) {
        if (!can_run(self, i) || !(self->layout->method.runs || is_in_doubt(self, i)))
            continue;
        if (entrants.count == 0)
            LIST_PUSH(entrants, reference);
        if (i != reference)
            LIST_PUSH(entrants, i);
    }
    return entrants;
}

static bool was_ever_within(const repeats *runs, int64_t limit_ns) {
    for (size_t i = 0; i < runs->count; i++)
        if (runs->items[i]->total_ns < limit_ns)
            return true;
    return false;
}

static bool run_once(timing *self, turn next, int64_t round) {
    const cell *own = &self->layout->cells.items[next.who];
    tell_step(&own->plan, self->done);
    run_record run = cell_record(self->layout, next.who);
    run.heat = next.heat;
    set_repetition(&run, round);
    keep_run_to_cores(&own->plan, &run);
    patience *waiting = &self->waiting[own->table];
    run_plan plan = own->plan;
    plan.conditions.cuts_off &=
        !was_ever_within(&self->kept.accounts[next.who].ok, patience_limit_ns(waiting));
    pause_list pauses = {0};
    bool going = measure_with_patience(waiting, &plan, &run, &pauses, self->why);
    if (going) {
        going = ledger_enter(&self->kept, next.who, run, &pauses, self->why);
    } else {
        run_record_free(&run);
        going = survive_loss(&plan, self->why, &self->losses[next.who]);
    }
    free(pauses.items);
    self->done += going;
    return going;
}

/* Without --runs, a resumed table goes on to a new round, so that all its runs have partners. */
static bool run_table(timing *self, cell_span table, int64_t round) {
    const timing_method *method = &self->layout->method;
    for (size_t i = table.first; i < table.end && !method->runs; i++)
        round = MAX(round, self->kept.accounts[i].last_round + 1);
    index_list entrants = entrants_of(self, table);
    if (entrants.count == 0)
        return true;
    /* Until some run has finished, there is nothing to cut a slow one off by. */
    const patience *waiting = &self->waiting[self->layout->cells.items[table.first].table];
    round_style style = {
        .in_heats = !method->runs,
        .as_given = self->layout->design->asked.conditions.cuts_off && !waiting->best_ns,
        .seed =
            hash_number(hash_number(hash_number(0, method->seed), (uint64_t)round), table.first)};
    turn_list turns = plan_round(entrants.items, entrants.count, style);
    bool going = true;
    for (const turn *next = turns.items; next < turns.items + turns.count && going; next++)
        if (can_run(self, next->who) &&
            !ledger_has(&self->kept, next->who, round, method->runs ? 0 : next->heat))
            going = run_once(self, *next, round);
    free(turns.items);
    free(entrants.items);
    return going;
}

typedef struct {
    size_t in_doubt, measured;
    size_t fewest_rounds; /* of those */
    double widest;
} standing;

static standing take_stock(timing *self) {
    standing now = {.fewest_rounds = SIZE_MAX};
    EACH_TABLE(self->layout, table)
        weigh_doubts(self, table);
    for (size_t i = 0; i < self->layout->cells.count; i++) {
        now.measured += can_run(self, i);
        if (is_in_doubt(self, i)) {
            now.in_doubt++;
            now.fewest_rounds = MIN(now.fewest_rounds, self->doubts[i].rounds);
            now.widest = fmax(now.widest, self->doubts[i].width);
        }
    }
    return now;
}

static void tell_ending(const timing *self, standing now, int64_t rounds) {
    const timing_method *method = &self->layout->method;
    double asked = 100 * method->precision;
    if (now.measured == 0)
        return;
    if (!method->runs && now.in_doubt == 0)
        tell_words(EVENT_REMARK, "the precision was reached: no interval is wider than \u00b1%g%%",
                   asked);
    else if (!method->runs && rounds < MOST_ROUNDS && self->done < MAX_RUNS)
        tell_words(EVENT_REMARK, "the budget of %s was spent after %lld rounds",
                   human_time((double)method->budget_ns), (long long)rounds);
    else if (!method->runs)
        tell_words(EVENT_REMARK, "the limit of %d rounds or %d runs was reached", MOST_ROUNDS,
                   MAX_RUNS);
    if (method->precision > 0 && now.widest > method->precision)
        tell_words(
            EVENT_WARNING,
            "the machine is too noisy for a precision of %g%% in this time: the widest interval is "
            "\u00b1%.1f%%. Raise %s, or compare fewer collectors",
            asked, 100 * now.widest, method->runs ? "--runs" : "--budget");
}

static bool run_rounds(timing *self, int64_t start_ns) {
    const timing_method *method = &self->layout->method;
    size_t certain =
        self->layout->cells.count * (method->runs ? method->runs : ROUNDS_BEFORE_BUDGET);
    int64_t deadline_ns = start_ns + method->budget_ns, rounds = 0;
    TELL(EVENT_TASK, certain - MIN(certain, self->kept.resumed), "runs",
         .deadline_ns = method->runs ? 0 : deadline_ns);
    bool going = true;
    for (; going && rounds < (method->runs ? (int64_t)method->runs : MOST_ROUNDS); rounds++) {
        standing now = method->runs ? (standing){.in_doubt = 1} : take_stock(self);
        bool is_spent = now.fewest_rounds >= ROUNDS_BEFORE_BUDGET &&
                        (monotonic_ns() >= deadline_ns || self->done >= MAX_RUNS);
        if (now.in_doubt == 0 || is_spent)
            break;
        EACH_TABLE(self->layout, table)
            going = going && run_table(self, table, rounds + 1);
    }
    release_cores();
    TELL(EVENT_TASK_END, self->done);
    if (going && method->precision > 0)
        tell_ending(self, take_stock(self), rounds);
    return going;
}

static bool add_heap_map(timing *self, size_t index, record_set *saved, record_list *maps) {
    const cell_layout *layout = self->layout;
    const run_plan *plan = &layout->cells.items[index].plan;
    const char *id = untimed_id(plan, layout->method.heap_map);
    bool going = keep_saved(saved, id, maps);
    if (!going) {
        heap_map_record *map = map_heap(plan, layout->method.heap_map, self->why);
        going = map ? experiment_keep(layout->design, &map->head, id, maps, self->why)
                    : survive_loss(plan, self->why, &self->losses[index]);
    }
    return going;
}

static bool map_heaps(timing *self) {
    record_set saved = {0};
    record_list maps = {0};
    bool going = experiment_recall(self->layout->design, &heap_map_type, &saved, self->why);
    for (size_t i = 0; i < self->layout->cells.count && going; i++)
        going = self->kept.accounts[i].was_cut_off || add_heap_map(self, i, &saved, &maps);
    record_list_free(&maps);
    record_set_free(&saved);
    return going;
}

static size_t all_losses(const timing *self) {
    size_t sum = 0;
    for (size_t i = 0; i < self->layout->cells.count; i++)
        sum += self->losses[i];
    return sum;
}

bool time_experiment(const experiment *design, timing_method method, run_list *runs, problem *why) {
    int64_t start_ns = monotonic_ns();
    cell_layout layout = {.design = design, .method = method};
    bool done = lay_out_cells(&layout, why);
    timing self = {.layout = &layout,
                   .waiting = must_alloc(layout.tables, sizeof *self.waiting),
                   .doubts = must_alloc(layout.cells.count, sizeof *self.doubts),
                   .losses = must_alloc(layout.cells.count, sizeof *self.losses),
                   .why = why};
    done = done && ledger_open(&self.kept, &layout, why) && run_rounds(&self, start_ns) &&
           (!method.heap_map || map_heaps(&self)) && check_losses(all_losses(&self), why);
    ledger_close(&self.kept, runs);
    free(self.waiting);
    free(self.doubts);
    free(self.losses);
    free(layout.cells.items);
    return done;
}
