/* What `gclab report --json` prints. */
#include "harness/report/report.h"
#include "harness/results/cycle_means.h"
#include "harness/results/rates.h"

static void set_ratio(json_t *object, estimate ratio) {
    json_set(object, "ratio", ratio.value);
    json_set(object, "ratio_ci95", interval_to_json(ratio));
    json_set(object, "tie",
             estimate_has_interval(ratio) ? json_of_bool(stats_is_tie(ratio)) : json_null());
}

static void set_estimate(json_t *object, const char *name, estimate figure) {
    json_set(object, name, figure.value);
    json_set(object, format_string("%s_ci95", name), interval_to_json(figure));
}

static json_t *utilisation_curve(const row *r) {
    json_t *curve = r->curves.windows.count ? json_array() : json_null();
    EACH(window, r->curves.windows) {
        json_t *point = json_append(curve, json_object());
        json_set(point, "window_ns", window->window_ns);
        json_set(point, "mmu", window->minimum);
        json_set(point, "bmu", window->bounded);
    }
    return curve;
}

static void set_settings(json_t *record, const row *r) {
    static const char *const names[] = {
        "workload",      "workload_name", "collector",    "collector_name",
        "heap_bytes",    "heap_multiple", "memory_bytes", "trigger",
        "ballast_bytes", "ballast_file",  "word_bytes",   "verify",
        "stress",        "grow",          "xmin",         "machine"};
    g_autoptr(json_t) run = record_to_json(&row_run(r)->head);
    for (size_t i = 0; i < G_N_ELEMENTS(names); i++)
        json_object_set(record, names[i], json_object_get(run, names[i]));
}

static void set_field(json_t *record, const char *field, double value) {
    const char *dot = strchr(field, '.'), *outer = text_before(field, ".");
    if (dot && !json_object_get(record, outer))
        json_set(record, outer, json_object());
    json_set(dot ? json_object_get(record, outer) : record, dot ? dot + 1 : field, value);
}

static json_t *latency_by_rate(const row *r) {
    g_autofree rate_list rates = swept_rates(r->in);
    json_t *entries = rates.count ? json_array() : json_null();
    EACH(rate, rates) {
        json_t *entry = json_append(entries, json_object());
        json_set(entry, "rate", *rate);
        for (measure what = MEASURE_LOAD; what <= MEASURE_LATENCY_MAX; what++)
            set_field(entry, measures[what].field, row_at_rate(r, *rate, what).value);
    }
    return entries;
}

static json_t *stand_in_record(const row *stand_in, estimate ratio) {
    json_t *record = json_object();
    json_set(record, "collector", stand_in->collector);
    set_ratio(record, ratio);
    return record;
}

static json_t *geometric_mean(const suite *u, const row *r) {
    const collector_mean *own = u ? find_mean(u, r->label) : NULL;
    if (!own || !own->has_mean)
        return json_null();
    json_t *mean = json_object();
    set_ratio(mean, u->reference == u->baseline ? own->ratio : estimate_unknown());
    set_estimate(mean, "cpu_ratio",
                 u->reference == u->baseline ? own->cpu_ratio : estimate_unknown());
    set_estimate(mean, "lbo", own->lbo);
    set_estimate(mean, "cpu_lbo", own->cpu_lbo);
    json_set(mean, "workloads", u->counted.count);
    json_set(mean, "left_out", u->left_out);
    if (u->reference != u->baseline)
        json_set(mean, "stand_in", stand_in_record(u->reference, own->ratio));
    return mean;
}

static void print_row(FILE *out, const row *r, const suite *u) {
    const comparison *c = r->in;
    g_autoptr(json_t) record = record_new("report");
    set_settings(record, r);
    json_set(record, "outcome", outcome_name(r->failure ? r->failure->outcome : OUTCOME_OK));
    json_set(record, "runs", r->ok.count);
    json_set(record, "failed_runs", r->failures);
    json_set(record, "median_ns", r->time.value);
    json_set(record, "ci95_ns", interval_to_json(r->time));
    json_set(record, "baseline", c->baseline ? c->baseline->collector : NULL);
    set_ratio(record, has_stand_in(c) ? estimate_unknown() : r->wall.ratio);
    bool may_be_paired = c->baseline && !baseline_dropped_out(c);
    json_set(record, "paired",
             json_of_bool(may_be_paired && repeats_are_paired(&r->ok, &c->baseline->ok)));
    json_set(record, "stand_in",
             has_stand_in(c) ? stand_in_record(c->reference, r->wall.ratio) : NULL);
    json_set(record, "over_best", r->over_best);
    json_set(record, "leads", row_leads(r));
    set_estimate(record, "cpu_ratio", has_stand_in(c) ? estimate_unknown() : r->cpu.ratio);
    set_estimate(record, "lbo", r->wall.lbo);
    set_estimate(record, "cpu_lbo", r->cpu.lbo);
    json_set(record, "starved", row_was_starved(r));
    for (measure what = 0; what < MEASURE_COUNT; what++)
        if (measures[what].type == &run_type && measures[what].topic != TOPIC_DETAIL)
            set_field(record, measures[what].field, row_median(r, what).value);
    set_field(record, "pause_ns.worst", repeats_greatest(&r->ok, MEASURE_PAUSE_MAX));
    bool has_load = !isnan(row_median(r, MEASURE_LOAD).value);
    json_set(record, "overloaded", has_load ? json_of_bool(row_is_overloaded(r)) : NULL);
    json_set(record, "latency_by_rate", latency_by_rate(r));
    json_set(record, "mmu", utilisation_curve(r));
    json_set(record, "geomean", geometric_mean(u, r));
    if (c->has_verdict) {
        json_set(record, "pause_limit_ns", c->pause_limit_ns ? c->pause_limit_ns : ABSENT);
        json_set(record, "slowdown", c->slowdown);
        json_set(record, "latency_limit_ns", c->latency_limit_ns ? c->latency_limit_ns : ABSENT);
        json_set(record, "judged_pause_ns",
                 r->typical && c->pause_limit_ns ? longest_pause(r) : NAN);
        json_set(record, "judged_latency_ns",
                 r->typical && c->latency_limit_ns ? longest_latency(r) : NAN);
        json_set(record, "fits", row_is_untested(r) ? json_null() : json_of_bool(row_fits(r)));
        json_set(record, "why_not", r->why_not);
        json_set(record, "runs_over_limit",
                 c->pause_limit_ns ? (int64_t)r->runs_over_limit : ABSENT);
    }
    json_print_line(record, out);
}

void print_report_records(FILE *out, const comparison_set *set) {
    EACH_IN(c, set->comparisons) {
        const suite *counting = NULL;
        EACH(u, set->suites)
            counting = suite_counts(u, c) ? u : counting;
        EACH_IN(r, c->rows)
            print_row(out, r, counting);
    }
}

void print_cycles_records(FILE *out, const record_list *records, const char *baseline) {
    g_auto(record_groups) groups = group_records(records, &cache_type);
    g_auto(cycle_suites) suites = find_cycle_suites(&groups, baseline);
    EACH(group, groups) {
        const any_record *base = cycles_baseline(&group->records, baseline);
        EACH_IN(record, group->records) {
            g_autoptr(json_t) line = record_to_json(record);
            json_set(line, "baseline", base ? base->collector : NULL);
            json_set(line, "cycles", measure_of(record, MEASURE_CYCLES));
            json_set(line, "ratio", cycles_ratio(record, base));
            json_set(line, "geomean", cycle_mean_of(&suites, group, record));
            json_print_line(line, out);
        }
    }
}
