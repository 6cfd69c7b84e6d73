#include "harness/report/growth.h"

#include <ctype.h>

#include "harness/report/figure_parts.h"
#include "harness/report/tables.h"

static const measure shown[] = {MEASURE_GC_TIME, MEASURE_FULL_COLLECTIONS, MEASURE_MEAN_HEAP,
                                MEASURE_PEAK_HEAP, MEASURE_RSS};

static void fill_growth(table *t, const contest *k, const entry *e) {
    table_number(t, e->time.value);
    add_ratio_cell(t, e->to_reference, e == k->reference, e->ratio.value);
    for (size_t i = 0; i < G_N_ELEMENTS(shown); i++)
        table_number(t, entry_median(e, shown[i]).value);
}

table *growth_table(const contest_list *contests) {
    contest_list growing = {0};
    for (size_t n = 0; n < contests->count; n++)
        if (*contests->items[n]->sample->grow)
            LIST_PUSH(growing, contests->items[n]);
    table *t = new_entry_table();
    add_measure_column(t, MEASURE_TIME, "time");
    table_number_column(t, terms[TERM_RATIO].heading, UNIT_NUMBER);
    add_term(t, TERM_RATIO);
    for (size_t i = 0; i < G_N_ELEMENTS(shown); i++)
        add_measure_column(t, shown[i],
                           measures[shown[i]].heading ? NULL : measures[shown[i]].name);
    add_entry_rows(t, &growing, fill_growth);
    table_note(t, "Heaps that grow have different sizes, so read each time beside its mean heap.");
    free(growing.items);
    return t;
}

static int by_mean_heap(const void *left, const void *right) {
    double a = entry_median(*(const entry *const *)left, MEASURE_MEAN_HEAP).value,
           b = entry_median(*(const entry *const *)right, MEASURE_MEAN_HEAP).value;
    return (a > b) - (a < b);
}

/* A collector has a line for each kind of rule. */
static void begin_series(plot *figure, const run_record *run) {
    bool is_balanced = isalpha((unsigned char)*run->grow);
    const char *rule = growth_label(run->grow), *collector = without_variant(run->collector, rule);
    plot_collector_part(figure, collector, is_balanced ? "balanced" : "multiples", is_balanced);
}

static void add_plot(page *p, const contest *k, const entry_list *entries, measure what,
                     const char *topic) {
    plot *figure = plot_about(PLOT_LINES, topic, k->title, measure_axis(MEASURE_MEAN_HEAP),
                              measure_axis(what));
    for (size_t i = 0; i < entries->count; i++) {
        const entry *e = entries->items[i];
        begin_series(figure, e->typical);
        plot_entry(figure, entry_median(e, MEASURE_MEAN_HEAP).value, e,
                   plotted_value(k, e, what, k));
    }
    page_plot(p, NULL, figure,
              "Each point is one rule of --grow, which the table names. Lower and further left is "
              "better. A whisker is a 95% confidence interval.");
}

void add_growth_plots(page *p, const contest *k) {
    entry_list finished = {0};
    for (size_t i = 0; *k->sample->grow && i < series_count(k); i++) {
        const entry *e = &k->entries.items[i];
        if (e->typical && isfinite(entry_median(e, MEASURE_MEAN_HEAP).value))
            LIST_PUSH(finished, e);
    }
    if (finished.count) {
        qsort((void *)finished.items, finished.count, sizeof(const entry *), by_mean_heap);
        add_plot(p, k, &finished, MEASURE_TIME, "Time against mean heap");
        add_plot(p, k, &finished, MEASURE_GC_TIME, "GC time against mean heap");
    }
    free(finished.items);
}
