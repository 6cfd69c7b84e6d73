#include "harness/report/report_json.h"

#include "harness/results/means.h"

static json_t *interval(estimate e) {
    if (!estimate_has_interval(e))
        return json_null();
    json_t *ends = json_array();
    json_append(ends, e.low);
    json_append(ends, e.high);
    return ends;
}

static void set_ratio(json_t *object, estimate ratio) {
    json_set(object, "ratio", ratio.value);
    json_set(object, "ratio_ci95", interval(ratio));
    json_set(object, "tie",
             estimate_has_interval(ratio) ? json_of_bool(stats_is_tie(ratio)) : json_null());
}

static json_t *utilisation_curve(const entry *e) {
    json_t *curve = e->curve.count ? json_array() : json_null();
    for (size_t i = 0; i < e->curve.count; i++) {
        json_t *point = json_append(curve, json_object());
        json_set(point, "window_ns", e->curve.items[i].window_ns);
        json_set(point, "mmu", e->curve.items[i].minimum);
        json_set(point, "bmu", e->curve.items[i].bounded);
    }
    return curve;
}

static void set_settings(json_t *record, const entry *e) {
    static const char *const names[] = {
        "workload",      "workload_name", "collector", "collector_name", "heap_bytes",
        "heap_multiple", "memory_bytes",  "trigger",   "ballast_bytes",  "ballast_file",
        "word_bytes",    "verify",        "stress",    "grow",           "machine"};
    json_t *run = record_to_json(&entry_run(e)->head);
    for (size_t i = 0; i < G_N_ELEMENTS(names); i++)
        json_set(record, names[i], json_deep_copy(json_object_get(run, names[i])));
    json_decref(run);
}

static void set_field(json_t *record, const char *field, json_t *value) {
    const char *dot = strchr(field, '.');
    if (dot) {
        const char *outer = first_bytes(field, (size_t)(dot - field));
        json_t *group = (json_t *)json_object_get(record, outer);
        record = group ? group : json_set(record, outer, json_object());
    }
    json_set(record, dot ? dot + 1 : field, value);
}

static void set_medians(json_t *record, const entry *e) {
    for (measure what = 0; what < MEASURE_COUNT; what++)
        if (measures[what].type == &run_type && measures[what].topic != TOPIC_DETAIL)
            set_field(record, measures[what].field, json_of_real(entry_median(e, what).value));
    set_field(record, "pause_ns.worst", json_of_real(repeats_greatest(&e->ok, MEASURE_PAUSE_MAX)));
}

static const suite *suite_counting(const suite_list *suites, const contest *k) {
    for (size_t n = 0; n < suites->count; n++)
        for (size_t i = 0; i < suites->items[n].counted.count; i++)
            if (suites->items[n].counted.items[i] == k)
                return &suites->items[n];
    return NULL;
}

static json_t *stand_in_record(const entry *stand_in, estimate ratio) {
    json_t *record = json_object();
    json_set(record, "collector", stand_in->collector);
    set_ratio(record, ratio);
    return record;
}

static json_t *geometric_mean(const suite *u, const entry *e) {
    for (size_t m = 0; u && m < u->means.count; m++)
        if (u->means.items[m].has_mean && g_str_equal(u->means.items[m].named->label, e->label)) {
            json_t *mean = json_object();
            set_ratio(mean,
                      u->reference == u->baseline ? u->means.items[m].ratio : estimate_unknown());
            json_set(mean, "workloads", (double)u->counted.count);
            json_set(mean, "left_out", u->left_out);
            if (u->reference != u->baseline)
                json_set(mean, "stand_in", stand_in_record(u->reference, u->means.items[m].ratio));
            return mean;
        }
    return json_null();
}

static json_t *report_record(const contest *k, const entry *e, const suite *u) {
    json_t *record = record_new("report");
    set_settings(record, e);
    json_set(record, "outcome", outcome_name(e->failure ? e->failure->outcome : OUTCOME_OK));
    json_set(record, "runs", (double)e->ok.count);
    json_set(record, "failed_runs", (double)e->failures);
    json_set(record, "median_ns", e->time.value);
    json_set(record, "ci95_ns", interval(e->time));
    json_set(record, "baseline", k->baseline ? k->baseline->collector : NULL);
    set_ratio(record, e->ratio);
    json_set(record, "paired", e->paired);
    json_set(record, "stand_in",
             contest_has_stand_in(k) ? stand_in_record(k->reference, e->to_reference)
                                     : json_null());
    json_set(record, "over_best", e->over_best);
    json_set(record, "leads", json_of_bool(entry_leads(e)));
    json_set(record, "lbo", e->lbo);
    set_medians(record, e);
    json_set(record, "overloaded",
             isnan(entry_median(e, MEASURE_LOAD).value) ? json_null()
                                                        : json_of_bool(entry_is_overloaded(e)));
    json_set(record, "mmu", utilisation_curve(e));
    json_set(record, "geomean", geometric_mean(u, e));
    if (k->has_verdict) {
        json_set(record, "pause_limit_ns", k->pause_limit_ns ? k->pause_limit_ns : ABSENT);
        json_set(record, "slowdown", k->slowdown);
        json_set(record, "fits", json_of_bool(entry_fits(e)));
        json_set(record, "why_not", e->why_not);
        json_set(record, "runs_over_limit",
                 k->pause_limit_ns ? (int64_t)e->runs_over_limit : ABSENT);
    }
    return record;
}

void print_report_records(FILE *out, const comparison *c) {
    suite_list suites = find_suites(c);
    for (size_t n = 0; n < c->contests.count; n++) {
        const contest *k = c->contests.items[n];
        const suite *u = suite_counting(&suites, k);
        for (size_t i = 0; i < k->entries.count; i++) {
            json_t *record = report_record(k, &k->entries.items[i], u);
            json_print_line(record, out);
            json_decref(record);
        }
    }
    suite_list_free(&suites);
}
