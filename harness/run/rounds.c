/* The schedule of rounds. */
#include "harness/run/experiment.h"

#include "harness/results/reference.h"
#include "harness/results/repeats.h"
#include "harness/run/survey.h"

/* A round takes the comparisons one at a time, so that the runs whose times are divided stay close.
 * Without --runs, it holds only the collectors whose ratios are not yet precise. */

enum {
    MOST_ROUNDS = 1000,
    MOST_LOSSES = 2 /* of one row, which is then left for the next command */
};

static const int64_t LONG_SCHEDULE_NS = INT64_C(300000000000);

typedef struct {
    planned_row *row;
    run_record *planned;
    const record_list *kept; /* all of its job's runs */
    size_t seen, losses;     /* of those, and of its runs */
    size_t starved, rounds;
    bool was_starved; /* in its last run */
    repeats ok;
    int64_t last_round;
    bool was_cut_off;
    ratio_precision precision;
} timed_row;

typedef struct {
    experiment *design;
    LIST(timed_row) rows;
    slow_run_cutoff cutoff;
    int64_t round_ns; /* that its last round took */
} timed_comparison;

typedef struct {
    const settings *chosen;
    LIST(timed_comparison) comparisons;
    experiment *const *designs;
    size_t design_count, rows, done;
    int64_t deadline_ns, next_forecast_ns;
    bool is_long; /* its certain rounds alone take minutes, and outlast the budget */
} schedule;

/* Fisher and Yates's. */
static void shuffle(size_t *order, size_t count, uint64_t seed) {
    for (size_t i = 1; i < count; i++) {
        size_t other = hash_number(seed, i) % (i + 1), held = order[i];
        order[i] = order[other];
        order[other] = held;
    }
}

turn_list plan_round(const size_t *entrants, size_t count, round_style style) {
    turn_list turns = {0};
    g_autofree size_t *order = g_memdup2(entrants, count * sizeof *order);
    size_t rivals = count - 1, fixed = rivals > RIVALS_IN_A_PART;
    if (!style.as_given)
        shuffle(order + fixed, count - fixed, style.seed);
    size_t parts = fixed && style.in_parts ? (rivals - 1) / RIVALS_IN_A_PART + 1 : 1;
    for (size_t part = 0; part < parts; part++) {
        size_t from = 1 + part * rivals / parts, to = 1 + (part + 1) * rivals / parts;
        size_t before = fixed && !style.as_given ? (from + to) / 2 : from;
        for (size_t i = from; i <= to; i++) {
            if (i == before)
                LIST_PUSH(turns, (turn){order[0], (int64_t)part + 1});
            if (i < to)
                LIST_PUSH(turns, (turn){order[i], (int64_t)part + 1});
        }
    }
    return turns;
}

ratio_precision precision_of(const repeats *runs, const repeats *reference) {
    if (!reference)
        return (ratio_precision){runs->count, repeats_median(runs, MEASURE_TIME), NAN};
    size_t rounds;
    estimate known = repeats_paired_ratio(runs, MEASURE_TIME, reference, MEASURE_TIME, &rounds);
    return (ratio_precision){rounds, known, repeats_noise(runs, reference)};
}

/* More rounds cannot narrow what is due to the layouts. */
bool is_precise(ratio_precision ratio, double precision) {
    return ratio.rounds >= LEAST_ROUNDS &&
           fmin(estimate_width(ratio.known), ratio.noise) <= precision;
}

/* What a run must be told, whether saved or new, to take its place in this command's tables. */
static void place_run(run_record *run, const experiment *design, const planned_row *row) {
    run->position = row - design->rows.items;
    run->collector_position = row->plan.collector - design->collectors.items;
    run->heap_multiple = row->size.multiple;
    if (row->size.least)
        run->xmin = row->size.xmin;
    run->peak_live_bytes = MAX(run->peak_live_bytes, row->size.peak_live_bytes);
    if (run->peak_live_bytes > 0)
        run->true_heap_multiple = (double)run->heap_bytes / (double)run->peak_live_bytes;
    run->baseline = design->baseline_name;
}

run_record *planned_run_of_row(const experiment *design, size_t index) {
    const settings *chosen = design->chosen;
    run_record *run = planned_run(&design->rows.items[index].plan);
    place_run(run, design, &design->rows.items[index]);
    run->memory_bytes =
        chosen->limits_memory ? (int64_t)design->rows.items[index].size.bytes : ABSENT;
    run->seed = (int64_t)chosen->seed;
    run->pause_limit_ns = chosen->max_pause_ns ? chosen->max_pause_ns : ABSENT;
    run->latency_limit_ns = chosen->max_latency_ns ? chosen->max_latency_ns : ABSENT;
    run->slowdown = chosen->conditions.slowdown;
    run->precision = chosen->runs ? (double)NAN : chosen->precision;
    return run;
}

/* Under --runs, a row has one run a round, in whatever part. */
static bool has_run(const timed_comparison *in, const timed_row *self, int64_t round,
                    int64_t part) {
    for (size_t i = 0; round <= self->last_round && i < self->row->runs.count; i++) {
        const run_record *run = self->row->runs.items[i];
        if (run->repetition == round && (in->design->chosen->runs || MAX(run->heat, 1) == part))
            return true;
    }
    return false;
}

/* A run that timed out is tried again under a longer limit, and one that was cut off, once it is
 * named. So is one that an earlier command starved, or whose latency is another target's. */
static bool is_wanted(const timed_comparison *in, const timed_row *self, const run_record *run) {
    const run_conditions *now = &in->design->conditions;
    uint64_t runs = in->design->chosen->runs;
    if ((run->starved && *run->place) ||
        (run->service_ns != ABSENT && latency_slowdown_of(run) != now->slowdown))
        return false;
    return run->repetition >= 1 && (uint64_t)run->repetition <= (runs ? runs : MAX_RUNS) &&
           !has_run(in, self, run->repetition, MAX(run->heat, 1)) &&
           (run->outcome != OUTCOME_TIMEOUT || run->timeout_ns >= now->timeout_ns ||
            (run->cut_off && now->cuts_off));
}

/* Those that have been kept for the row's job since it last looked. */
static void take_up(const timed_comparison *in, timed_row *self) {
    while (self->seen < self->kept->count) {
        run_record *run = (run_record *)self->kept->items[self->seen++];
        if (!is_wanted(in, self, run))
            continue;
        place_run(run, in->design, self->row);
        check_agreement(&self->row->plan, run->result, run->observed_collection, &run->head);
        LIST_PUSH(self->row->runs, run);
        if (run->outcome == OUTCOME_OK && !is_unmeasured(run))
            LIST_PUSH(self->ok, run);
        self->starved += self->was_starved = run->starved;
        self->rounds += run->repetition > self->last_round;
        self->last_round = MAX(self->last_round, run->repetition);
        self->was_cut_off |= run->cut_off;
        TELL(EVENT_RECORD, .record = &run->head);
    }
}

/* Its file is there but cannot be read whole, as after a power cut. */
static bool has_damaged_pauses(const run_record *run) {
    g_autofree pause_list pauses = {0};
    return run->outcome == OUTCOME_OK &&
           access(path_join(run->folder, run->pauses_file), R_OK) == 0 &&
           !pauses_of_run(run, &pauses, &(problem){0});
}

static bool resume(schedule *self, size_t *resumed, problem *why) {
    const char *out = self->chosen->out;
    g_autofree record_list damaged = {0};
    size_t strangers = count_records(&run_type);
    EACH(in, self->comparisons)
        EACH(own, in->rows)
            EACH(run, *own->kept) {
                strangers -= strangers > 0;
                if (*(*run)->place && is_wanted(in, own, AS_RECORD(run, *run)) &&
                    has_damaged_pauses(AS_RECORD(run, *run)))
                    LIST_PUSH(damaged, *run);
            }
    if (damaged.count > 0) {
        tell_words(EVENT_REMARK,
                   "the file of pauses is damaged for %zu of the runs in %s: replacing those runs",
                   damaged.count, out);
        if (!discard_runs(&damaged, why))
            return false;
    }
    EACH(in, self->comparisons)
        EACH(own, in->rows) {
            take_up(in, own);
            *resumed += own->row->runs.count;
        }
    if (strangers > 0)
        tell_words(
            EVENT_REMARK,
            "%s also holds %zu runs with different settings, inputs or machines, which are kept "
            "apart from these",
            out, strangers);
    if (*resumed > 0)
        tell_words(EVENT_REMARK, "resuming: %zu%s runs are already in %s", *resumed,
                   self->chosen->runs ? format_string(" of %zu", self->rows * self->chosen->runs)
                                      : "",
                   out);
    return true;
}

/* Without --runs, to fail or to trace nothing is a finding, and more runs would only repeat it.
 * So is an unfair replay, or to be starved of cores time after time. */
static bool can_run(const timed_comparison *in, const timed_row *self) {
    bool has_failed = self->ok.count + self->starved < self->row->runs.count;
    bool is_hopeless = self->starved >= LEAST_ROUNDS + 2 * self->ok.count;
    bool is_settled =
        has_failed || is_hopeless || (self->ok.count && traced_nothing(self->ok.items[0]));
    return !self->was_cut_off && self->losses < MOST_LOSSES &&
           (in->design->chosen->runs || !is_settled);
}

/* By the report's own rule, among those that can still run. SIZE_MAX if there is none. */
static size_t reference_of(const timed_comparison *in) {
    g_autofree LIST(const repeats *) rows = {0};
    EACH(own, in->rows)
        LIST_PUSH(rows, can_run(in, own) ? &own->row->runs : NULL);
    return choose_reference(rows.items, rows.count, in->design->baseline);
}

/* A gate that is undecided is worth a finer interval, as far as rounds can give one. */
static bool needs_rounds(const timed_comparison *in, const timed_row *self) {
    const settings *chosen = in->design->chosen;
    estimate ratio = estimate_widened(self->precision.known, chosen->precision);
    bool is_undecided = chosen->is_gated && ratio.low <= 1 + chosen->fail_above &&
                        ratio.high > 1 + chosen->fail_above;
    return !is_precise(self->precision, chosen->precision / (is_undecided ? 4 : 1));
}

typedef struct {
    size_t imprecise, measured;
    double widest, widest_settled;
} standing;

static size_t rounds_of(const timed_row *self) {
    return MAX(self->precision.rounds, self->starved);
}

/* The reference's own time matters only if it has no rival. */
static void weigh_rows(timed_comparison *in, standing *now) {
    size_t index = reference_of(in), running = 0;
    const timed_row *reference = index == SIZE_MAX ? NULL : &in->rows.items[index];
    EACH(own, in->rows)
        running += can_run(in, own);
    EACH(own, in->rows) {
        if (!reference || !can_run(in, own) || (own == reference && running > 1))
            own->precision = (ratio_precision){SIZE_MAX, estimate_unknown(), 0};
        else
            own->precision = precision_of(&own->ok, own == reference ? NULL : &reference->ok);
        now->imprecise += needs_rounds(in, own);
        double *widest = needs_rounds(in, own) ? &now->widest : &now->widest_settled;
        *widest = fmax(*widest, estimate_width(own->precision.known));
    }
    now->measured += running;
}

static standing take_stock(schedule *self) {
    standing now = {0};
    EACH(in, self->comparisons)
        weigh_rows(in, &now);
    return now;
}

/* Whether another round, a little slower than the last, would overrun the budget. */
static bool is_spent(const schedule *self, const timed_comparison *in) {
    return monotonic_ns() + in->round_ns + in->round_ns / 4 >= self->deadline_ns ||
           self->done >= MAX_RUNS;
}

/* Once a second at most, as it goes over every row. */
static void forecast(schedule *self) {
    size_t certain = certain_rounds(self->chosen);
    if (monotonic_ns() < self->next_forecast_ns)
        return;
    EACH(in, self->comparisons)
        EACH(own, in->rows)
            own->row->rounds_left = can_run(in, own) ? certain - MIN(certain, own->rounds) : 0;
    measuring_event event = forecast_rounds(self->designs, self->design_count);
    self->next_forecast_ns = monotonic_ns() + INT64_C(1000000000);
    self->is_long |= event.task_ns > (double)MAX(self->chosen->budget_ns, LONG_SCHEDULE_NS);
    if (event.task_ns > 0)
        tell(&event);
}

typedef struct {
    timed_comparison *in;
    timed_row *own;
} timed_turn;

static bool measure_turn(job *self, problem *why) {
    timed_comparison *in = ((timed_turn *)self->context)->in;
    const timed_row *own = ((timed_turn *)self->context)->own;
    EACH(run, own->ok) /* one that was ever within the limit is not cut off */
        self->plan.conditions.cuts_off &= (*run)->total_ns >= cutoff_limit_ns(&in->cutoff);
    g_autofree pause_list pauses = {0};
    int attempts = own->was_starved ? 1 : ATTEMPTS_AT_A_RUN;
    run_record *run = fair_run(&self->plan, own->planned, attempts, &in->cutoff, &pauses, why);
    if (!run)
        return false;
    self->record = &run->head;
    check_agreement(&self->plan, run->result, run->observed_collection, &run->head);
    if (in->design->chosen->out)
        return save_pauses(run, &pauses, in->design->chosen->out, why);
    if (own->ok.count < pauses_runs_compared((int64_t)pauses.count))
        EACH(pause, pauses)
            LIST_PUSH(run->pause_lengths, pause->length_ns);
    return true;
}

/* Without --runs, a resumed comparison goes on to a new round, so that all its runs have partners.
 */
static bool run_round(schedule *self, timed_comparison *in, int64_t round, problem *why) {
    const settings *chosen = self->chosen;
    size_t reference = reference_of(in);
    g_autofree LIST(size_t) entrants = {0};
    for (size_t i = 0; i < in->rows.count; i++) {
        const timed_row *own = &in->rows.items[i];
        round = chosen->runs ? round : MAX(round, own->last_round + 1);
        bool has_time_for_more = rounds_of(own) < ROUNDS_BEFORE_BUDGET || !is_spent(self, in);
        if (!can_run(in, own) || !(chosen->runs || (needs_rounds(in, own) && has_time_for_more)))
            continue;
        if (entrants.count == 0 && reference != SIZE_MAX)
            LIST_PUSH(entrants, reference);
        if (i != reference)
            LIST_PUSH(entrants, i);
    }
    if (entrants.count == 0)
        return true;

    /* Until some run has finished, there is nothing to cut a slow one off by. */
    uint64_t seed = hash_number(hash_number(0, chosen->seed), (uint64_t)round);
    round_style style = {.in_parts = !chosen->runs && !self->is_long,
                         .as_given = in->design->conditions.cuts_off && !in->cutoff.best_ns,
                         .seed = hash_number(seed, (uint64_t)in->rows.items->planned->position)};
    g_autofree turn_list turns = plan_round(entrants.items, entrants.count, style);
    int64_t began_ns = monotonic_ns();
    EACH(next, turns) {
        timed_row *own = &in->rows.items[next->who];
        take_up(in, own);
        if (!can_run(in, own) || has_run(in, own, round, next->part))
            continue;
        number_run(own->planned, round, next->part);
        job one = {&run_type, own->row->plan, .measure = measure_turn,
                   .context = &(timed_turn){in, own}};
        int64_t start_ns = monotonic_ns();
        if (!run_job(&one, why))
            return false;
        own->row->spent_ns += (double)(monotonic_ns() - start_ns);
        own->row->processes++;
        own->losses += one.was_lost;
        self->done++;
        take_up(in, own);
        forecast(self);
    }
    in->round_ns = monotonic_ns() - began_ns;
    return true;
}

static void tell_ending(const schedule *self, standing now, int64_t rounds) {
    const settings *chosen = self->chosen;
    double asked = 100 * chosen->precision;
    if (now.measured == 0)
        return;
    if (!chosen->runs && now.imprecise == 0 && now.widest_settled > chosen->precision)
        tell_words(EVENT_REMARK,
                   "the noise is within \u00b1%g%%. An interval that is wider shows how far the "
                   "placement of code moves that ratio",
                   asked);
    else if (!chosen->runs && now.imprecise == 0)
        tell_words(EVENT_REMARK,
                   "the precision was reached: the noise in each ratio is within \u00b1%g%%",
                   asked);
    else if (!chosen->runs && rounds < MOST_ROUNDS && self->done < MAX_RUNS)
        tell_words(EVENT_REMARK, "the budget of %s was spent after %" PRId64 " rounds",
                   human_time((double)chosen->budget_ns), rounds);
    else if (!chosen->runs)
        tell_words(EVENT_REMARK, "the limit of %d rounds or %d runs was reached", MOST_ROUNDS,
                   MAX_RUNS);
    double spent_ns = (double)(monotonic_ns() - self->deadline_ns + chosen->budget_ns);
    const char *limit = chosen->runs ? "--runs"
                        : spent_ns > 1.1 * (double)chosen->budget_ns
                            ? format_string("--budget above %s", human_time(spent_ns))
                            : "--budget";
    if (now.widest > chosen->precision)
        tell_words(EVENT_WARNING,
                   "the machine is too noisy for a precision of %g%% in this time: one interval "
                   "ends a factor of %.2f from its ratio. Raise %s, or compare fewer collectors",
                   asked, 1 + now.widest, limit);
}

static bool run_schedule(schedule *self, size_t resumed, int64_t start_ns, problem *why) {
    const settings *chosen = self->chosen;
    size_t certain = self->rows * certain_rounds(chosen);
    int64_t rounds = 0;
    self->deadline_ns = start_ns + chosen->budget_ns;
    TELL(EVENT_TASK, certain - MIN(certain, resumed), "runs",
         .deadline_ns = chosen->runs ? 0 : self->deadline_ns);
    forecast(self);
    bool going = true;
    for (; going && rounds < (chosen->runs ? (int64_t)chosen->runs : MOST_ROUNDS); rounds++) {
        size_t done_before = self->done;
        if (!chosen->runs)
            take_stock(self);
        EACH(in, self->comparisons)
            going = going && run_round(self, in, rounds + 1, why);
        if (!chosen->runs && self->done == done_before)
            break;
    }
    release_cores();
    TELL(EVENT_TASK_END, 0);
    if (going && chosen->precision > 0)
        tell_ending(self, take_stock(self), rounds);
    return going;
}

static void add_comparisons(schedule *self, experiment *design) {
    design->answers.count = 0;
    for (size_t i = 0; i < design->rows.count; i++, self->rows++) {
        if (i % design->collectors.count == 0)
            LIST_PUSH(
                self->comparisons,
                (timed_comparison){design, .cutoff = first_cutoff(&design->rows.items[i].size)});
        timed_row own = {&design->rows.items[i], .planned = planned_run_of_row(design, i)};
        own.kept = records_of_job(&run_type, run_job_key(own.planned));
        own.row->runs.count = 0;
        LIST_PUSH(self->comparisons.items[self->comparisons.count - 1].rows, own);
    }
}

bool run_rounds(experiment *const *designs, size_t count, int64_t start_ns, problem *why) {
    schedule self = {.chosen = designs[0]->chosen, .designs = designs, .design_count = count};
    bool going = true;
    for (size_t i = 0; i < count; i++) {
        add_comparisons(&self, designs[i]);
        EACH(row, designs[i]->rows)
            going = going && expect_surveyed_result(&row->plan, why);
    }
    size_t resumed = 0;
    going = going && open_results(self.chosen->out, &run_type, why) &&
            resume(&self, &resumed, why) && run_schedule(&self, resumed, start_ns, why);
    EACH(in, self.comparisons) {
        EACH(own, in->rows) {
            EACH(run, own->row->runs)
                LIST_PUSH(in->design->answers, (any_record *)&(*run)->head);
            record_free(&own->planned->head);
            free(own->ok.items);
        }
        free(in->rows.items);
    }
    free(self.comparisons.items);
    return going;
}
