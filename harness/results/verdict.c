/* The verdict under --max-pause, --max-latency or --memory: which collectors fit, which do not, and
 * of which the runs do not tell. */
#include "harness/results/rates.h"

typedef struct {
    string_list faults, gaps;
} findings;

#define FAULT(found, ...) add_once(&(found)->faults, format_string(__VA_ARGS__))
#define GAP(found, ...) add_once(&(found)->gaps, format_string(__VA_ARGS__))

/* The latest of each kind, but for latency one at the comparison's slowdown before any other. */
static void find_trials(row *r, GHashTable *trials) {
    EACH_IN(run, r->as_run) {
        const record_list *own = g_hash_table_lookup(trials, run->id);
        for (size_t i = 0; own && i < own->count; i++) {
            const trial_record *trial = AS_RECORD(trial, own->items[i]);
            if (g_str_equal(trial->kind, TRIAL_OF_PAUSES))
                r->pause_trial = trial;
            else if (g_str_equal(trial->kind, TRIAL_OF_MARGIN))
                r->margin_trial = trial;
            else if (g_str_equal(trial->kind, TRIAL_OF_LATENCY) &&
                     (!r->latency_trial || r->latency_trial->slowdown != r->in->slowdown ||
                      trial->slowdown == r->in->slowdown))
                r->latency_trial = trial;
        }
    }
}

/* Where every run does the same, a longer wait in one of them is the machine's doing. Where threads
 * decide, it may be the collector's. So only the worst tenth are then passed over, and never one in
 * which a pause did much more work than usual. */
static double longest_of(const row *r, const repeats *runs, measure what) {
    g_autofree value_list values = {0};
    double usual_words = repeats_median(runs, MEASURE_PAUSE_WORDS).value, longest = NAN;
    EACH_IN(run, *runs) {
        double value = measure_of(&run->head, what);
        if (isfinite(value))
            LIST_PUSH(values, value);
        if (known(run->max_pause_words) > 2 * usual_words)
            longest = fmax(longest, value);
    }
    double median = stats_median_of(values).value;
    if (values.count < 3 || !r->typical->timing_dependent)
        return median;
    return fmax(longest, values.items[values.count - 1 - MAX(values.count / 10, 1)]);
}

static double usual_pause(const row *r) {
    bool is_steady = r->pauses.is_known && !r->typical->timing_dependent;
    return r->in->slowdown *
           (is_steady ? r->pauses.max.value : longest_of(r, &r->ok, MEASURE_PAUSE_MAX));
}

static double whole_pause(const row *r) {
    return r->pause_trial ? r->in->slowdown * known(r->pause_trial->whole_pause_ns) : NAN;
}

static double longest_stall(const row *r) {
    return r->pause_trial ? r->in->slowdown * known(r->pause_trial->stall_ns) : NAN;
}

double longest_pause(const row *r) {
    return fmax(usual_pause(r), fmax(whole_pause(r), longest_stall(r)));
}

/* A latency that was worked out for another slowdown scales exactly only while no request queues.
 * Otherwise it is a bound, since a slower target queues more. */
static estimate at_this_slowdown(const row *r, double latency_ns, double scale) {
    double ns = scale * latency_ns;
    bool is_exact = scale == 1 || !(fmax(ns, latency_ns) > 1e9 / r->in->request_rate);
    return (estimate){ns, is_exact || scale > 1 ? ns : 0, is_exact || scale < 1 ? ns : INFINITY};
}

static estimate usual_latency(const row *r) {
    return at_this_slowdown(r, longest_of(r, &r->served, MEASURE_LATENCY_MAX), r->latency_scale);
}

bool has_exact_latency(const row *r) {
    estimate latency = usual_latency(r);
    return !(latency.low < latency.high);
}

static estimate longer(estimate a, estimate b) {
    return (estimate){fmax(a.value, b.value), fmax(a.low, b.low), fmax(a.high, b.high)};
}

/* The longest pause may have fallen outside the requests, and could as well fall in a usual one. */
static estimate latency_bounds(const row *r) {
    const trial_record *trial = has_lowered_rate(r->in) ? NULL : r->latency_trial;
    estimate longest = usual_latency(r);
    if (isnan(longest.value))
        return longest;
    double pause = r->pause_trial ? whole_pause(r) : usual_pause(r);
    double delayed = pause + row_median(r, MEASURE_LATENCY_P50).value;
    longest = longer(longest, (estimate){delayed, delayed, delayed});
    return trial ? longer(longest, at_this_slowdown(r, known(trial->latency_ns),
                                                    r->in->slowdown / trial->slowdown))
                 : longest;
}

double longest_latency(const row *r) {
    return latency_bounds(r).value;
}

const char *source_of_pause(const row *r) {
    return longest_pause(r) > fmax(usual_pause(r), 0) ? ", in the trial" : "";
}

const char *source_of_latency(const row *r) {
    return longest_latency(r) > usual_latency(r).value
               ? ", if it collects the whole heap in a request"
               : "";
}

static double outside_of(const run_record *run) {
    return or_zero(run->overhead_bytes.outside) + or_zero(run->runtime_bytes);
}

bool run_exceeds_memory(const run_record *run) {
    return (double)run->heap_bytes + outside_of(run) > known(run->memory_bytes);
}

bool row_exceeds_memory(const row *r) {
    EACH_IN(run, r->ok)
        if (run_exceeds_memory(run))
            return true;
    return false;
}

double memory_outside(const row *r) {
    double most = 0;
    EACH_IN(run, r->ok)
        most = fmax(most, outside_of(run));
    return most;
}

static void judge_ending(const row *r, findings *found) {
    if (!r->failure)
        return;
    const char *cause = explain_failure(r->in, r->failure);
    if (r->failure->cut_off)
        GAP(found, "%s", cause);
    else if (r->ok.count)
        FAULT(found, "%s in %zu of %zu runs", cause, r->failures, r->failures + r->ok.count);
    else
        FAULT(found, "%s", cause);
}

static void judge_memory(const row *r, findings *found) {
    const run_record *most = r->typical;
    EACH_IN(run, r->ok)
        if ((double)run->heap_bytes + outside_of(run) > (double)most->heap_bytes + outside_of(most))
            most = run;
    const char *runtime = most->runtime_bytes > 0
                              ? format_string(", of which the runtime holds %s",
                                              human_size((double)most->runtime_bytes))
                              : "";
    if (run_exceeds_memory(most))
        FAULT(found, "memory outside the heap: %s%s, beside a heap of %s",
              human_size(outside_of(most)), runtime, human_size((double)most->heap_bytes));
    /* A record from before that was counted does not say whether it is of a program. */
    if (most->runtime_bytes == ABSENT && *most->input_hash &&
        g_regex_match_simple("^(js|lisp)-|[.](js|lisp)$", most->workload_name, 0, 0))
        GAP(found, "these runs did not count the memory that the interpreter holds");
    if (r->margin_trial && r->margin_trial->outcome != OUTCOME_OK)
        FAULT(found, "no margin: its needs depend on timing, and it ended as %s in a heap of %s",
              outcome_name(r->margin_trial->outcome),
              human_size((double)r->margin_trial->heap_bytes));
    else if (!r->margin_trial && most->timing_dependent && !r->failure)
        GAP(found, "its needs depend on timing, and its margin was not tried: run compare again");
}

/* What a collection kept is the heap's use after it, less what the collector never gives out. */
static bool collected_live_data(const run_record *run) {
    const double least_share = 0.8;
    double live = fmax(or_zero(run->peak_live_bytes), or_zero(run->live_bytes));
    double most = g_str_equal(run->collector_name, "none") ? INFINITY
                  : run->full_collections                  ? 0
                                                           : -1;
    g_autofree pause_list pauses = {0};
    pauses_of_run(run, &pauses, &(problem){0});
    EACH(pause, pauses)
        if (g_str_equal(pause->kind, "full") || g_str_equal(pause->kind, "cycle"))
            most =
                fmax(most, (double)pause->used_after_bytes - or_zero(run->overhead_bytes.reserve) -
                               or_zero(run->overhead_bytes.tables));
    return most >= least_share * live;
}

static void judge_trial(const trial_record *trial, findings *found) {
    if (trial->starved)
        GAP(found, "it did not get its cores");
    else if (outcome_is_fault(trial->outcome))
        FAULT(found, "%s, when made to collect the whole heap: %s", outcome_name(trial->outcome),
              trial->message);
    else if (trial->outcome != OUTCOME_OK)
        GAP(found, "it ended as %s when made to collect the whole heap",
            outcome_name(trial->outcome));
    else if (trial->whole_pause_ns == ABSENT)
        GAP(found, "it could not be made to finish a collection of the whole heap");
}

/* Whether the longest kind of pause was made. */
static void judge_coverage(const row *r, const char *flag, findings *found) {
    if (row_was_starved(r))
        GAP(found, "it did not get its cores");
    else if (r->pause_trial)
        judge_trial(r->pause_trial, found);
    else if (!collected_live_data(r->typical))
        GAP(found,
            "it never collected the whole heap with the live data in place: give compare %s, and "
            "it will be made to",
            flag);
}

static void judge_pauses(row *r, findings *found) {
    double limit = (double)r->in->pause_limit_ns, longest = longest_pause(r);
    EACH_IN(run, r->ok)
        r->runs_over_limit += r->in->slowdown * known(run->pause_ns.max) > limit;
    if (usual_pause(r) > limit)
        FAULT(found, "pause: %s, over the limit in %zu of %zu runs", human_time(usual_pause(r)),
              r->runs_over_limit, r->ok.count);
    else if (longest > limit && longest == longest_stall(r))
        FAULT(found, "stall: %s in one allocation, load or store", human_time(longest));
    else if (longest > limit)
        FAULT(found, "pause: %s, when it collects the whole heap at the peak of the live data",
              human_time(longest));
    judge_coverage(r, "--max-pause", found);
}

static void judge_latency(const row *r, findings *found) {
    double limit = (double)r->in->latency_limit_ns;
    bool is_usual = usual_latency(r).low > limit;
    estimate longest = is_usual ? usual_latency(r) : latency_bounds(r);
    if (r->typical->requests <= 0) {
        GAP(found, "the workload marks no requests");
        return;
    }
    if (has_lowered_rate(r->in))
        GAP(found, "its latency depends on the rate, which gclab chose: give compare --rate");
    else if (row_is_overloaded(r))
        FAULT(found, "load: %s, so the queue grows without end",
              quantity(UNIT_SHARE, row_median(r, MEASURE_LOAD).value));
    else if (longest.low > limit)
        FAULT(found, "latency: %s%s%s", longest.low < longest.high ? "at least " : "",
              human_time(longest.low), is_usual ? "" : source_of_latency(r));
    else if (longest.high > limit)
        GAP(found, "the queue was worked out for another slowdown: give this one to compare");
    else if (isnan(longest.value) && !row_was_starved(r))
        GAP(found, "latency is not measured with more threads than cores");
    if (r->latency_trial)
        judge_trial(r->latency_trial, found);
    judge_coverage(r, "--max-latency", found);
}

void judge_row(row *r, GHashTable *trials) {
    const comparison *c = r->in;
    findings found = {0};
    find_trials(r, trials);
    judge_ending(r, &found);
    if (r->typical && c->sample->memory_bytes != ABSENT)
        judge_memory(r, &found);
    if (c->sample->tracing_only && (c->pause_limit_ns || c->latency_limit_ns))
        GAP(&found, "it makes no garbage, so its collections were all forced: use it as --ballast");
    if (r->typical && !c->sample->tracing_only && c->pause_limit_ns)
        judge_pauses(r, &found);
    if (r->typical && !c->sample->tracing_only && c->latency_limit_ns)
        judge_latency(r, &found);
    r->fits = found.faults.count ? DOES_NOT_FIT : found.gaps.count ? NOT_TESTED : FITS;
    r->why_not = r->fits == FITS
                     ? NULL
                     : join_strings(r->fits == NOT_TESTED ? &found.gaps : &found.faults, "; ");
    free(found.faults.items);
    free(found.gaps.items);
}

bool row_fits(const row *r) {
    return r->fits == FITS;
}

bool row_is_untested(const row *r) {
    return r->fits == NOT_TESTED;
}
