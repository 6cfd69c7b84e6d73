/* Reading figures off a command's records, and putting them into tables and plots. */
#include "harness/papers/lab/lab_data.h"
#include "harness/report/document/escape.h"
#include "harness/report/report.h"

static bool spec_fits(const char *spec, const char *wanted) {
    g_auto(GStrv) have = g_strsplit(spec, ":", 0), want = g_strsplit(wanted, ":", 0);
    bool fits = true;
    for (char **part = want; *part; part++)
        fits = fits && g_strv_contains((const char *const *)have, *part);
    return fits;
}

series find_series(lab *self, const experiment *timed, const char *workload, const char *collector,
                   int64_t heap_bytes) {
    EACH(row, timed->rows)
        if (row->runs.count && (!heap_bytes || row->plan.heap_bytes == (uint64_t)heap_bytes) &&
            (!workload || spec_fits(row->plan.workload->spec, workload)) &&
            spec_fits(row->plan.collector->spec, collector))
            return (series){self, row->runs.items, .count = row->runs.count};
    return (series){.lab = self};
}

const run_record *series_ending(series of) {
    for (size_t i = 0; i < of.count; i++)
        if (of.runs[i]->outcome != OUTCOME_OK)
            return of.runs[i];
    return of.count ? of.runs[0] : NULL;
}

/* It is empty unless every run gives the measure. */
static repeats repeats_with(series of, measure what) {
    const run_record *ending = series_ending(of);
    bool needs_pause =
        what == MEASURE_GC_TIME || what == MEASURE_GC_SHARE || measures[what].topic == TOPIC_PAUSES;
    size_t having = 0;
    while (having < of.count && isfinite(measure_of(&of.runs[having]->head, what)))
        having++;
    if (!ending)
        return (repeats){0};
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
        return (repeats){(const run_record **)of.runs, of.count, 0};
    return (repeats){0};
}

double value_in_run(series of, size_t repetition, measure what) {
    const any_record *run = &of.runs[repetition]->head;
    bool is_scaled = of.mutator_ns > 0 && measures[what].unit == UNIT_NS;
    return measure_of(run, what) *
           (is_scaled ? of.mutator_ns / measure_of(run, MEASURE_MUTATOR_TIME) : 1);
}

/* Of each run's value or, given a baseline, of that over the value in the same repetition. */
static estimate median_by_repetition(series of, const series *baseline, measure what) {
    size_t count = repeats_with(of, what).count,
           others = baseline ? repeats_with(*baseline, what).count : count;
    count = MIN(count, others);
    g_autofree double *values = must_alloc(count, sizeof *values);
    for (size_t i = 0; i < count; i++)
        values[i] = value_in_run(of, i, what) / (baseline ? value_in_run(*baseline, i, what) : 1);
    return stats_median_of((value_list){values, count, 0});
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
    return repeats_ratio(&above, what, &below, what);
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

void plot_estimate(plot *figure, double x, estimate y) {
    plot_interval(figure, x, y.value, y.low, y.high);
}

void table_paired_columns(table *grid, const char *heading, quantity_unit unit) {
    static const char *const sources[] = {"paper", "gclab"};
    for (size_t i = 0; i < G_N_ELEMENTS(sources); i++) {
        table_number_column(grid, format_string("%s, %s", heading, sources[i]), unit);
    }
}

static bool differs(const finding *found) {
    return found && found->was_measured && found->verdict == VERDICT_DIFFERS;
}

void table_claim(table *grid, const lab *self, const char *format, ...) {
    const finding *found = lab_finding(self, FORMATTED(format));
    const claim *of = found->claim;
    table_number_as(grid, of->rule.least, describe_published(of));
    table_number_as(grid, found->measured.value, quantity(of->unit, found->measured.value));
    if (differs(found))
        table_stress(grid);
}

void stress_if_differs(table *grid, const lab *self, const char *format, ...) {
    if (differs(lab_finding(self, FORMATTED(format))))
        table_stress(grid);
}

estimate published_value(const lab *self, const char *format, ...) {
    const finding *found = lab_finding(self, FORMATTED(format));
    const rule *by = found ? &found->claim->rule : NULL;
    return by && by->kind <= RULE_RATIO ? (estimate){by->least, by->least, by->most}
                                        : estimate_unknown();
}

void table_with_ratio(table *grid, quantity_unit unit, double value, double ratio) {
    const char *shown = quantity(unit, value);
    table_number_as(grid, value,
                    isfinite(ratio) ? format_string("%s (%s)", shown, AS(NUMBER, ratio)) : shown);
}

plot *fault_curves(const char *title, const record_list *records) {
    plot *figure = plot_new(PLOT_CURVES, title, (plot_axis){"Frames of memory", UNIT_COUNT, false},
                            (plot_axis){"Faults beyond first touches", UNIT_COUNT, true});
    for (size_t i = 0; i < records->count; i++)
        plot_fault_curve(figure, AS_RECORD(faults, records->items[i]));
    return figure;
}
