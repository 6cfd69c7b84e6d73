#include "harness/results/contest.h"

#include "harness/results/baseline.h"
#include "harness/results/label.h"
#include "harness/results/variants.h"

const entry *contest_entry(const contest *of, const char *collector) {
    for (size_t i = of->entries.count; i-- > 0;)
        if (g_str_equal(of->entries.items[i].collector, collector))
            return &of->entries.items[i];
    return NULL;
}

/* A folder and its copy hold one measurement, and counting it twice would narrow the intervals. */
static bool already_has(const entry *e, const run_record *run) {
    for (size_t i = 0; i < e->ok.count; i++) {
        const run_record *other = e->ok.items[i];
        if (other->total_ns == run->total_ns && other->repetition == run->repetition &&
            g_str_equal(other->id, run->id) && g_str_equal(other->started, run->started) &&
            !g_str_equal(other->folder, run->folder))
            return true;
    }
    return false;
}

static int gravity(const run_record *failure) {
    return outcome_is_fault(failure->outcome) ? 2 : failure->cut_off ? 0 : 1;
}

void contest_add(contest *k, const run_record *run) {
    if (!contest_entry(k, run->collector))
        LIST_PUSH(k->entries,
                  (entry){.collector = run->collector, .position = run->collector_position});
    entry *e = &k->entries.items[contest_entry(k, run->collector) - k->entries.items];
    if (run->outcome != OUTCOME_OK) {
        e->failures++;
        if (!e->failure || gravity(run) > gravity(e->failure))
            e->failure = run;
    } else if (!already_has(e, run)) {
        LIST_PUSH(e->ok, run);
        LIST_PUSH(e->as_run, run);
    }
    if (*run->baseline || run->pause_limit_ns > 0)
        k->sample = run;
}

static int by_time(const void *a, const void *b) {
    int64_t x = (*(const run_record *const *)a)->total_ns;
    int64_t y = (*(const run_record *const *)b)->total_ns;
    return (x > y) - (x < y);
}

static void summarise_entry(entry *e) {
    e->label = collector_label(e->collector);
    e->has_steady_pauses = find_steady_pauses(&e->as_run, &e->pauses);
    for (size_t i = 0; i < e->ok.count && e->failure && e->failure->cut_off; i++)
        if (!g_str_equal(e->ok.items[i]->command, e->failure->command)) { /* which waited for it */
            e->failure = NULL;
            e->failures = 0;
        }
    if (e->ok.count) {
        qsort(e->ok.items, e->ok.count, sizeof *e->ok.items, by_time);
        e->typical = e->ok.items[(e->ok.count - 1) / 2];
    }
    e->time = entry_median(e, MEASURE_TIME);
}

static bool has_time(const entry *e) {
    return e->typical && !traced_nothing(e->typical);
}

/* It keeps its place if it fails, so that a sweep of heaps has one baseline, but --memory has no
 * sweep, and often leaves it too little. */
static bool may_be_baseline(const contest *k, const entry *e) {
    return !entry_is_stray(e) &&
           (has_time(e) || (!e->typical && k->sample->memory_bytes == ABSENT));
}

static const entry *find_baseline(const contest *k, const char *name) {
    baseline_candidate *candidates = must_alloc(k->entries.count, sizeof *candidates);
    for (size_t i = 0; i < k->entries.count; i++) {
        const entry *e = &k->entries.items[i];
        candidates[i] = (baseline_candidate){e->collector, e->position, may_be_baseline(k, e)};
    }
    size_t chosen = choose_baseline(candidates, k->entries.count, name);
    free(candidates);
    return chosen < k->entries.count ? &k->entries.items[chosen] : NULL;
}

static const entry *find_reference(const contest *k) {
    if (k->baseline && has_time(k->baseline))
        return k->baseline;
    const entry *found = NULL;
    for (size_t i = 0; i < k->entries.count; i++) {
        const entry *e = &k->entries.items[i];
        if (entry_is_ranked(e) && !entry_is_stray(e))
            return e;
        found = !found && has_time(e) ? e : found;
    }
    return found;
}

/* By ratios to one entry, since the entries' own medians may come from different moments. */
static const entry *least(const contest *k, entry_test *passes, measure what) {
    const entry *best = NULL;
    double lowest = INFINITY;
    for (size_t i = 0; i < k->entries.count; i++) {
        const entry *e = &k->entries.items[i];
        if (!has_time(e) || !passes(e))
            continue;
        double ratio = repeats_ratio(&e->ok, what, &k->reference->ok, MEASURE_TIME).value;
        if (!best || ratio < lowest) {
            best = e;
            lowest = ratio;
        }
    }
    return best;
}

const entry *contest_fastest(const contest *k, entry_test *passes) {
    return least(k, passes, MEASURE_TIME);
}

standing standing_of(estimate over_best) {
    if (!(over_best.low <= 1))
        return STANDING_BEHIND;
    return over_best.value <= CLOSE_FACTOR ? STANDING_LEADS : STANDING_IN_DOUBT;
}

standing standing_against(const contest *k, const entry *e, const entry *best) {
    if (e == best)
        return STANDING_LEADS;
    estimate over_best = repeats_rivals_ratio(&e->ok, &best->ok, &k->reference->ok);
    over_best.value = e->to_reference.value / best->to_reference.value; /* as the grid shows it */
    return standing_of(over_best);
}

static void rank_entries(contest *k) {
    for (size_t i = 0; i < k->entries.count; i++) {
        entry *e = &k->entries.items[i];
        bool ranked = entry_is_ranked(e);
        e->over_best = ranked ? e->to_reference.value / k->fastest->to_reference.value : NAN;
        e->place = ranked ? standing_against(k, e, k->fastest) : STANDING_BEHIND;
    }
}

/* After Cai, Blackburn, Bond and Maas (ISPASS 2022): time over the least time outside pauses. The
 * collector's own time outside pauses gives a bound too, and one that noise cannot make negative.
 */
static double lower_bound_overhead(const entry *e, const entry *leanest) {
    return fmax(repeats_ratio(&e->ok, MEASURE_TIME, &leanest->ok, MEASURE_MUTATOR_TIME).value,
                repeats_ratio(&e->ok, MEASURE_TIME, &e->ok, MEASURE_MUTATOR_TIME).value) -
           1;
}

void contest_summarise(contest *k, const report_options *options) {
    const run_record *asked = k->sample;
    int64_t recorded_limit = asked->pause_limit_ns > 0 ? asked->pause_limit_ns : 0;
    k->pause_limit_ns = options->max_pause_ns > 0 ? options->max_pause_ns : recorded_limit;
    k->slowdown = options->slowdown > 0 ? options->slowdown
                  : asked->slowdown > 0 ? asked->slowdown
                                        : 1;

    k->pauses_unjudged = k->pause_limit_ns && asked->tracing_only;
    k->pause_limit_ns = k->pauses_unjudged ? 0 : k->pause_limit_ns;
    k->has_verdict = k->pause_limit_ns || asked->memory_bytes != ABSENT;

    for (size_t i = 0; i < k->entries.count; i++)
        summarise_entry(&k->entries.items[i]);
    k->baseline = find_baseline(k, options->baseline ? options->baseline : asked->baseline);
    k->reference = find_reference(k);
    k->fastest = contest_fastest(k, entry_finished);
    const entry *leanest = asked->tracing_only ? NULL : least(k, has_time, MEASURE_MUTATOR_TIME);
    for (size_t i = 0; i < k->entries.count; i++) {
        entry *e = &k->entries.items[i];
        e->ratio = entry_ratio(e, k->baseline);
        e->to_reference = k->reference == k->baseline ? e->ratio : entry_ratio(e, k->reference);
        e->paired = k->baseline && repeats_are_paired(&e->ok, &k->baseline->ok);
        e->lbo = leanest ? lower_bound_overhead(e, leanest) : NAN;
    }
    rank_entries(k);
}

void contest_free(contest *k) {
    for (size_t i = 0; i < k->entries.count; i++) {
        entry *e = &k->entries.items[i];
        free(e->ok.items);
        free(e->as_run.items);
        free(e->curve.items);
        free(e->timeline.items);
    }
    free(k->entries.items);
}

bool contest_has_stand_in(const contest *k) {
    return k->reference && k->reference != k->baseline;
}

double contest_request_rate(const contest *k) {
    for (size_t i = 0; i < k->entries.count; i++) {
        const run_record *run = k->entries.items[i].typical;
        if (run && run->requests > 0)
            return run->request_rate;
    }
    return NAN;
}

estimate entry_median(const entry *of, measure what) {
    switch (of->has_steady_pauses ? what : MEASURE_COUNT) {
    case MEASURE_PAUSE_MIN:
        return of->pauses.min;
    case MEASURE_PAUSE_MEAN:
        return of->pauses.mean;
    case MEASURE_PAUSE_P50:
        return of->pauses.p50;
    case MEASURE_PAUSE_P99:
        return of->pauses.p99;
    case MEASURE_PAUSE_MAX:
        return of->pauses.max;
    default:
        return repeats_median(&of->ok, what);
    }
}

estimate entry_ratio(const entry *of, const entry *to) {
    if (!to || !has_time(to) || !has_time(of))
        return estimate_unknown();
    if (of != to)
        return repeats_ratio(&of->ok, MEASURE_TIME, &to->ok, MEASURE_TIME);
    return estimate_has_interval(of->time) ? (estimate){1, 1, 1} : (estimate){1, NAN, NAN};
}

const run_record *entry_run(const entry *of) {
    return of->typical ? of->typical : of->failure;
}

double entry_heap_bytes(const entry *of) {
    return (double)entry_run(of)->heap_bytes;
}

bool entry_finished(const entry *of) {
    return of && of->typical && !of->failure;
}

bool entry_is_ranked(const entry *of) {
    return entry_finished(of) && has_time(of);
}

bool entry_is_stray(const entry *of) {
    return of->typical && (g_str_equal(of->typical->variant, HUGE_PAGES_VARIANT) ||
                           g_str_equal(of->typical->variant, SMALL_PAGES_VARIANT));
}

bool entry_never_collected(const entry *of) {
    return of->typical && of->typical->collections == 0 && of->typical->pause_ns.count <= 0;
}

bool entry_leads(const entry *of) {
    return of->place == STANDING_LEADS;
}

bool entry_is_in_doubt(const entry *of) {
    return of->place == STANDING_IN_DOUBT;
}

bool entry_fits(const entry *of) {
    return !of->why_not;
}

bool entry_is_overloaded(const entry *of) {
    return entry_median(of, MEASURE_LOAD).value > 1;
}

bool entry_times_differ(const entry *of) {
    const double least_share = 0.05, least_ns = 1e5; /* reading the two clocks takes time too */
    double apart = fabs(entry_median(of, MEASURE_CPU_TIME).value - of->time.value);
    return apart > least_share * of->time.value && apart > least_ns;
}
