#include "harness/papers/lab/series.h"

static bool spec_fits(const char *spec, const char *wanted) {
    g_autofree string_list have = {0}, want = {0};
    have = split_string(spec, ':');
    want = split_string(wanted, ':');
    bool fits = true;
    for (size_t i = 0; fits && i < want.count; i++) {
        fits = false;
        for (size_t j = 0; !fits && j < have.count; j++)
            fits = g_str_equal(want.items[i], have.items[j]);
    }
    return fits;
}

series find_series(lab *self, const run_list *runs, const char *workload, const char *collector,
                   int64_t heap_bytes) {
    series found = {.lab = self};
    for (size_t i = 0; i < runs->count; i++) {
        const run_record *run = &runs->items[i];
        if (!found.runs && (!heap_bytes || run->heap_bytes == heap_bytes) &&
            (!workload || spec_fits(run->workload, workload)) &&
            spec_fits(run->collector, collector))
            found.runs = run;
        found.count += found.runs && run->position == found.runs->position;
    }
    return found;
}

const run_record *series_ending(series of) {
    for (size_t i = 0; i < of.count; i++)
        if (of.runs[i].outcome != OUTCOME_OK)
            return &of.runs[i];
    return of.runs;
}

/* The caller frees the items. It is empty unless every run gives the measure. */
static repeats repeats_with(series of, measure what) {
    const run_record *ending = series_ending(of);
    bool needs_pause =
        what == MEASURE_GC_TIME || what == MEASURE_GC_SHARE || measures[what].topic == TOPIC_PAUSES;
    size_t having = 0;
    while (having < of.count && isfinite(measure_of(&of.runs[having].head, what)))
        having++;
    repeats all = {0};
    if (!ending)
        return all;
    if (ending->outcome != OUTCOME_OK)
        lab_trouble(of.lab, "%s under %s ended as %s", ending->workload_name,
                    ending->collector_name, outcome_name(ending->outcome));
    else if (ending->collections == 0 && needs_pause)
        lab_trouble(of.lab, "%s never collected on %s", ending->collector_name,
                    ending->workload_name);
    else if (having < of.count)
        lab_trouble(of.lab, "%s under %s gave no %s", ending->workload_name, ending->collector_name,
                    measures[what].name);
    else
        for (size_t i = 0; i < of.count; i++)
            LIST_PUSH(all, &of.runs[i]);
    return all;
}

double value_in_run(series of, size_t repetition, measure what) {
    const any_record *run = &of.runs[repetition].head;
    bool is_scaled = of.mutator_ns > 0 && measures[what].unit == UNIT_NS;
    return measure_of(run, what) *
           (is_scaled ? of.mutator_ns / measure_of(run, MEASURE_MUTATOR_TIME) : 1);
}

static size_t runs_with(series of, measure what) {
    repeats runs = repeats_with(of, what);
    free(runs.items);
    return runs.count;
}

/* Of each run's value or, given a baseline, of that over the value in the same repetition. */
static estimate median_by_repetition(series of, const series *baseline, measure what) {
    size_t count = runs_with(of, what), others = baseline ? runs_with(*baseline, what) : count;
    count = MIN(count, others);
    double *values = must_alloc(count, sizeof *values);
    for (size_t i = 0; i < count; i++)
        values[i] = value_in_run(of, i, what) / (baseline ? value_in_run(*baseline, i, what) : 1);
    stats_sort(values, count);
    estimate median = stats_median(values, count);
    free(values);
    return median;
}

estimate median_of(series of, measure what) {
    return median_by_repetition(of, NULL, what);
}

double value_of(series of, measure what) {
    return median_of(of, what).value;
}

double per_collection(series of, measure what) {
    return value_of(of, what) / value_of(of, MEASURE_COLLECTIONS);
}

estimate ratio_of(series of, series baseline, measure what) {
    if (of.mutator_ns > 0)
        return median_by_repetition(of, &baseline, what);
    repeats above = repeats_with(of, what), below = repeats_with(baseline, what);
    estimate ratio = repeats_ratio(&above, what, &below, what);
    free(above.items);
    free(below.items);
    return ratio;
}

estimate interleaved_ratio(series of, series baseline, measure what) {
    return median_by_repetition(of, &baseline, what);
}

const any_record *find_record(lab *self, const record_list *records, const char *collector) {
    for (size_t i = 0; i < records->count; i++) {
        const any_record *record = records->items[i];
        if (!spec_fits(record->collector, collector))
            continue;
        if (record->outcome == OUTCOME_OK)
            return record;
        lab_trouble(self, "%s under %s ended as %s", record->workload_name, collector,
                    outcome_name(record->outcome));
    }
    return NULL;
}
