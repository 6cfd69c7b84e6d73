#include "harness/render/tables.h"

#include <ctype.h>
#include <math.h>

#include "harness/analysis/verdict.h"
#include "harness/render/answer.h"

enum {
    MOST_NOTES = 12
};

table *new_entry_table(void) {
    table *t = table_new();
    table_csv_column(t, "workload");
    table_csv_column(t, "heap (bytes)");
    table_text_column(t, "collector");
    return t;
}

void begin_entry_row(table *t, const contest *k, const entry *e) {
    table_text(t, "%s", k->workload_title);
    table_number(t, entry_heap_bytes(e));
    table_text(t, "%s", e->label);
}

static void add_ratio_cell(table *t, estimate ratio, bool is_baseline) {
    bool tie = estimate_has_interval(ratio) && stats_is_tie(ratio);
    char *shown = format_string("%s%.2f", is_baseline ? "base " : tie ? "tie " : "", ratio.value);
    if (isfinite(ratio.value) && ratio.value >= 0.1)
        table_number_as(t, ratio.value, shown);
    else
        table_number(t, ratio.value);
    free(shown);
}

void add_measure_column(table *t, measure what, const char *heading) {
    table_number_column(t, heading ? heading : measures[what].heading, measures[what].unit);
}

void add_topic_columns(table *t, measure_topic topic) {
    for (measure what = 0; what < MEASURE_COUNT; what++)
        if (is_column_of(what, topic))
            add_measure_column(t, what, NULL);
}

void add_legend(table *t, measure_topic topic) {
    text legend = {0};
    for (measure what = 0; what < MEASURE_COUNT; what++)
        if (is_column_of(what, topic))
            text_addf(&legend, "%s%s: %c%s.", legend.length ? " " : "", measures[what].heading,
                      tolower(*measures[what].meaning), measures[what].meaning + 1);
    table_note(t, "%s", legend.chars);
    text_free(&legend);
}

void add_builds_note(table *t) {
    table_note(t, "NAME@BUILD: the records come from several builds or environments, each named "
                  "after its folder or by a hash. The report's last section describes them.");
}

static void add_medians(table *t, const entry *e, measure_topic topic) {
    for (measure what = 0; what < MEASURE_COUNT; what++)
        if (is_column_of(what, topic))
            table_number(t, entry_median(e, what).value);
}

typedef void cell_filler(table *t, const contest *k, const entry *e, measure_topic topic);

/* A collector that never finished has its outcome in place of numbers. */
static void add_rows(table *t, const comparison *c, cell_filler *fill, measure_topic topic) {
    for (size_t n = 0; n < c->contests.count; n++) {
        const contest *k = c->contests.items[n];
        table_group(t, "%s", k->title);
        for (size_t i = 0; i < k->entries.count; i++) {
            const entry *e = &k->entries.items[i];
            begin_entry_row(t, k, e);
            if (e->typical)
                fill(t, k, e, topic);
            else if (e->failure->cut_off)
                table_span(t, "cut off: %s", e->failure->message);
            else
                table_span(t, "%s", outcome_name(e->failure->outcome));
        }
    }
}

/* The summary's last columns, under headings that make sense away from their own tables. */
static const struct {
    measure what;
    const char *heading;
} summarised[] = {{MEASURE_COLLECTIONS, "GCs"},
                  {MEASURE_PAUSE_MEAN, "mean pause"},
                  {MEASURE_PAUSE_MAX, "max pause"},
                  {MEASURE_OVERHEAD, "overhead"}};

static void fill_summary(table *t, const contest *k, const entry *e, measure_topic topic) {
    (void)topic;
    if (traced_nothing(e->typical)) {
        table_span(t, "it traced nothing, so it is not ranked");
        return;
    }
    estimate time = e->time;
    table_number(t, time.value);
    if (e == k->fastest && k->entries.count > 1)
        table_stress(t);
    table_number(t, fmax(time.high - time.value, time.value - time.low) / time.value);
    add_ratio_cell(t, e->ratio, e == k->baseline);
    table_number(t, e == k->baseline ? NAN : estimate_width(e->ratio));
    table_number(t, entry_median(e, MEASURE_GC_SHARE).value);
    table_number(t, e->lbo);
    for (size_t i = 0; i < COUNT_OF(summarised); i++)
        table_number(t, entry_median(e, summarised[i].what).value);
}

/* What a reader must know before trusting a row. */
typedef struct {
    size_t fewest_runs, most_runs, notes;
    bool never_collected, tracing_only, no_baseline, unpaired, pauses_unjudged;
    bool builds, strays;
} caveats;

static void note_failure(table *t, const contest *k, const entry *e) {
    const char *name = outcome_name(e->failure->outcome), *message = e->failure->message;
    table_note(t, "%s, %s: %s in %zu of %zu runs, which are not in the figures%s%s", k->title,
               e->label, name, e->failures, e->failures + e->ok.count, *message ? ": " : ".",
               message);
}

static bool had_small_pages(const entry *e) {
    return e->typical && !e->typical->huge_pages && e->typical->huge_page_bytes != ABSENT;
}

/* Once, for the first table in which it matters. */
static void note_small_pages(table *t, const comparison *c) {
    bool told = false;
    for (size_t n = 0; n < c->contests.count && !told; n++) {
        const contest *k = c->contests.items[n];
        bool some_had_huge = false;
        for (const entry *e = k->entries.items; e < k->entries.items + k->entries.count; e++)
            some_had_huge |= e->typical && e->typical->huge_pages;
        text names = {0};
        told = some_had_huge && text_add_collectors(&names, k, had_small_pages);
        if (told)
            table_note(t,
                       "Without the huge pages that the others had: %s. Memory from malloc "
                       "usually lacks them.",
                       names.chars);
        text_free(&names);
    }
}

static void gather_caveats(table *t, const contest *k, caveats *found) {
    found->tracing_only |= k->sample->tracing_only;
    found->pauses_unjudged |= k->pauses_unjudged;
    found->no_baseline |= k->fastest && !(k->baseline && isfinite(k->baseline->ratio.value));
    for (size_t i = 0; i < k->entries.count; i++) {
        const entry *e = &k->entries.items[i];
        if (e->failure && (e->typical || outcome_is_fault(e->failure->outcome)) &&
            found->notes++ < MOST_NOTES)
            note_failure(t, k, e);
        double leaked = leaked_by(e->typical ? e->typical : e->failure);
        if (leaked > 0 && found->notes++ < MOST_NOTES)
            table_note(t, "%s, %s: it leaks cycles, and held %s of garbage when it %s.", k->title,
                       e->label, human_size(leaked).chars,
                       e->typical ? "finished" : "ran out of memory");
        if (!e->typical || traced_nothing(e->typical))
            continue;
        found->strays |= entry_is_stray(e);
        found->builds |= *e->typical->variant && !entry_is_stray(e);
        found->unpaired |= e != k->baseline && !e->paired && isfinite(e->ratio.value);
        found->never_collected |= entry_never_collected(e) && !same_string(e->collector, "none");
        if (e->ok.count < found->fewest_runs)
            found->fewest_runs = e->ok.count;
        if (e->ok.count > found->most_runs)
            found->most_runs = e->ok.count;
    }
}

static bool has_rivals(const comparison *c) {
    for (size_t n = 0; n < c->contests.count; n++)
        if (c->contests.items[n]->entries.count > 1)
            return true;
    return false;
}

static void add_summary_notes(table *t, const comparison *c) {
    caveats found = {.fewest_runs = SIZE_MAX};
    for (size_t n = 0; n < c->contests.count; n++)
        gather_caveats(t, c->contests.items[n], &found);
    if (found.notes > MOST_NOTES)
        table_note(t, "And %zu more like these.", found.notes - MOST_NOTES);
    if (found.most_runs == 0)
        return;
    char *runs = format_string(found.fewest_runs < found.most_runs ? "%zu to %zu runs"
                               : found.most_runs == 1              ? "%zu run"
                                                                   : "%zu runs",
                               found.fewest_runs, found.most_runs);
    table_note(t,
               "Medians of %s. %s GC: the share of time in pauses. LBO: the run is "
               "at least this much slower than if collecting cost nothing. overhead: the most "
               "memory at once that neither held data nor was free.",
               runs,
               has_rivals(c)
                   ? "ratio: time over the baseline's, within each round. \u00b1ratio: the wider "
                     "side of its 95% interval, which is never narrower than the --precision that "
                     "ended the rounds; a tie is an interval that holds 1."
                   : "\u00b195%: the wider side of the time's confidence interval.");
    free(runs);
    if (found.fewest_runs < STATS_MIN_RUNS)
        table_note(t,
                   "Too few runs for a confidence interval, or to tell collectors apart: that "
                   "takes %d.",
                   STATS_MIN_RUNS);
    if (found.builds)
        add_builds_note(t);
    if (found.strays)
        table_note(t, "The kernel gave huge pages to only some of a collector's runs. The fewer "
                      "have a row of their own.");
    note_small_pages(t, c);
    if (found.unpaired)
        table_note(t, "Some runs were not interleaved with the baseline's, so their ratio is that "
                      "of two medians, which a machine's changes of speed can move.");
    if (found.pauses_unjudged)
        table_note(t, "There is no verdict on pauses where the workload makes no garbage, since "
                      "its collections were all forced.");
    if (found.no_baseline)
        table_note(t, "There are no ratios where the baseline did not finish, or traced nothing: "
                      "see --baseline.");
    if (found.never_collected)
        table_note(t, "A run with 0 GCs never collected, and says nothing about its collector: try "
                      "a smaller --heap.");
    if (found.tracing_only)
        table_note(t, "A heap snapshot or dump makes no garbage: its time is tracing alone, not "
                      "throughput. " BALLAST_ADVICE);
}

/* There is room to show only one interval, but the CSV has both. */
static void add_width_column(table *t, const char *heading, bool is_shown) {
    if (is_shown)
        table_number_column(t, heading, UNIT_SHARE);
    else
        table_csv_column(t, heading);
}

table *summary_table(const comparison *c) {
    table *t = new_entry_table();
    add_measure_column(t, MEASURE_TIME, "time");
    add_width_column(t, "\u00b195%", !has_rivals(c));
    table_number_column(t, "ratio", UNIT_NUMBER);
    add_width_column(t, "\u00b1ratio", has_rivals(c));
    add_measure_column(t, MEASURE_GC_SHARE, "GC");
    table_number_column(t, "LBO", UNIT_SHARE);
    for (size_t i = 0; i < COUNT_OF(summarised); i++)
        add_measure_column(t, summarised[i].what, summarised[i].heading);
    add_rows(t, c, fill_summary, TOPIC_TIME);
    add_summary_notes(t, c);
    return t;
}

static void fill_times(table *t, const contest *k, const entry *e, measure_topic topic) {
    table_number(t, (double)e->ok.count);
    table_number(t, e->time.value);
    table_number(t, e->time.low);
    table_number(t, e->time.high);
    add_ratio_cell(t, e->ratio, e == k->baseline);
    table_number(t, e->ratio.low);
    table_number(t, e->ratio.high);
    table_text(t, "%s",
               !estimate_has_interval(e->ratio) ? ""
               : stats_is_tie(e->ratio)         ? "yes"
                                                : "no");
    add_medians(t, e, topic);
}

table *time_table(const comparison *c) {
    table *t = new_entry_table();
    table_number_column(t, "runs", UNIT_COUNT);
    add_measure_column(t, MEASURE_TIME, "time");
    table_number_column(t, "time from", UNIT_NS);
    table_number_column(t, "time to", UNIT_NS);
    table_number_column(t, "ratio", UNIT_NUMBER);
    table_number_column(t, "ratio from", UNIT_NUMBER);
    table_number_column(t, "ratio to", UNIT_NUMBER);
    table_csv_column(t, "tie");
    add_topic_columns(t, TOPIC_TIME);
    add_rows(t, c, fill_times, TOPIC_TIME);
    table_note(t, "Medians, each with the ends of its 95%% confidence interval.");
    return t;
}

static void fill_topic(table *t, const contest *k, const entry *e, measure_topic topic) {
    (void)k;
    add_medians(t, e, topic);
    if (topic == TOPIC_PAUSES)
        table_number(t, repeats_greatest(&e->ok, MEASURE_PAUSE_MAX));
}

table *topic_table(const comparison *c, measure_topic topic) {
    static const char *const notes[] = {
        [TOPIC_PAUSES] = "Each pause is taken at its median over the runs, where they all made the "
                         "same pauses. Otherwise each figure is the median of the runs' own.",
        [TOPIC_WORK] = "Work counts do not depend on the clock, so they carry to another machine.",
        [TOPIC_MEMORY] = "Each is the median over the runs."};
    table *t = new_entry_table();
    add_topic_columns(t, topic);
    if (topic == TOPIC_PAUSES)
        add_measure_column(t, MEASURE_PAUSE_MAX, "worst of any run");
    add_rows(t, c, fill_topic, topic);
    add_legend(t, topic);
    table_note(t, "%s", notes[topic]);
    return t;
}

static void add_means(table *t, const suite *u) {
    table_group(t, "Geometric mean of time relative to %s, over %zu of %zu workloads%s",
                u->baseline->label, u->counted.count, u->contests.count, u->title);
    for (size_t m = 0; m < u->means.count; m++) {
        const collector_mean *mean = &u->means.items[m];
        table_text(t, "%s", u->title + (*u->title ? 2 : 0));
        table_text(t, "%s", mean->named->label);
        add_ratio_cell(t, mean->ratio, same_string(mean->named->label, u->baseline->label));
        table_number(t, mean->ratio.low);
        table_number(t, mean->ratio.high);
    }
}

table *means_table(const suite_list *suites) {
    table *t = table_new();
    table_csv_column(t, "settings");
    table_text_column(t, "collector");
    table_number_column(t, "ratio", UNIT_NUMBER);
    table_number_column(t, "95% from", UNIT_NUMBER);
    table_number_column(t, "to", UNIT_NUMBER);
    for (size_t n = 0; n < suites->count; n++) {
        const suite *u = &suites->items[n];
        if (u->counted.count)
            add_means(t, u);
        if (u->left_out)
            table_note(t, "%s%s: %s.",
                       u->counted.count ? "Left out of the geometric mean"
                                        : "No geometric mean, since too much is left out",
                       u->title, u->left_out);
    }
    return t;
}
