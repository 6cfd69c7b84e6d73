/* A workload's measures, against heap size or as bars. */
#include "harness/report/figures.h"

#include "harness/report/breakdown_figures.h"
#include "harness/report/figure_parts.h"
#include "harness/results/label.h"

static const struct {
    const char *title, *caption;
} plotted[] = {
    [MEASURE_TIME] = {"Time", PAIRED_TIME_CAPTION},
    [MEASURE_GC_SHARE] = {"GC ratio",
                          "The share of the time spent in pauses. It hides what allocation and "
                          "barriers cost the mutator."},
    [MEASURE_COLLECTIONS] = {"Collections", "Collections in a run, minor ones included."},
    [MEASURE_PAUSE_MAX] = {"Longest pause",
                           "The longest pause, each being taken at its median over the runs, with "
                           "its 95% confidence interval. A run that never paused has none."},
};

static plot *against_heap(const heap_sweep *s, measure what) {
    plot *figure = plot_against_heap(s, plotted[what].title, measure_axis(what));
    const contest *anchor = sweep_focus(s);
    for (const contest *k = s->contests.items; k < s->contests.items + s->contests.count; k++)
        for (size_t i = 0; i < series_count(k); i++) {
            const entry *e = &k->entries.items[i];
            plot_collector(figure, e->collector);
            plot_entry(figure, heap_position(s, k), e, plotted_value(k, e, what, anchor));
        }
    return figure;
}

static plot *as_bars(const contest *k, measure what) {
    plot_axis x = measure_axis(what);
    x.logarithmic = false;
    plot *figure = plot_about(PLOT_BARS, plotted[what].title, k->title, x, (plot_axis){0});
    for (size_t i = 0; i < series_count(k); i++) {
        const entry *e = &k->entries.items[i];
        plot_collector_row(figure, e->collector);
        if (!e->typical)
            plot_remark(figure, ending_label(&e->failure->head));
        else if (traced_nothing(e->typical))
            plot_remark(figure, "traced nothing");
        else if (what == MEASURE_PAUSE_MAX && entry_never_collected(e))
            plot_remark(figure, "never collected");
        else
            plot_estimate_bar(figure, plotted_value(k, e, what, k), x.unit);
    }
    return figure;
}

static void add_overhead_plot(page *p, const heap_sweep *s) {
    const contest *end = s->contests.items + s->contests.count;
    double greatest = NAN;
    for (const contest *k = s->contests.items; k < end; k++)
        for (size_t i = 0; i < series_count(k); i++)
            greatest = fmax(greatest, k->entries.items[i].lbo);
    if (isnan(greatest))
        return;
    plot *figure = plot_against_heap(s, "Lower-bound overhead", overhead_axis(greatest));
    for (const contest *k = s->contests.items; k < end; k++)
        for (size_t i = 0; i < series_count(k); i++) {
            const entry *e = &k->entries.items[i];
            plot_collector(figure, e->collector);
            plot_entry(figure, heap_position(s, k), e, (estimate){e->lbo, NAN, NAN});
        }
    page_plot(
        p, NULL, figure,
        "The run is at least this much slower than it would be if collecting cost nothing: its "
        "time over the least time that any collector spent outside pauses in that heap.");
}

static bool has_stand_in(const heap_sweep *s) {
    for (const contest *k = s->contests.items; k < s->contests.items + s->contests.count; k++)
        if (contest_has_stand_in(k))
            return true;
    return false;
}

void add_measure_plot(page *p, const heap_sweep *s, measure what) {
    plot *figure = s->contests.count > 1 ? against_heap(s, what) : as_bars(s->contests.items, what);
    if (what == MEASURE_PAUSE_MAX)
        plot_pause_limit(figure, sweep_focus(s));
    g_autoptr(GString) caption = g_string_new(NULL);
    g_string_append(caption, plotted[what].caption);
    if (what == MEASURE_TIME && has_stand_in(s))
        g_string_append(
            caption,
            " Where the baseline has no time, the first collector that finished is the base.");
    page_plot(p, NULL, figure, caption->str);
    if (what == MEASURE_TIME && s->contests.count > 1)
        add_overhead_plot(p, s);
    if (what == MEASURE_COLLECTIONS)
        add_counters_plot(p, s);
}
