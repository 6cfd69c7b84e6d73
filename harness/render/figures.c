#include "harness/render/figures.h"

#include <math.h>

#include "harness/analysis/label.h"

/* More collectors than this are in the tables alone. */
enum {
    MOST_SERIES = 48
};

static const struct {
    const char *title, *caption;
    bool logarithmic;
} plotted[] = {
    [MEASURE_TIME] = {"Time", "Median wall time, with its 95% confidence interval.", true},
    [MEASURE_GC_SHARE] = {"GC ratio",
                          "The share of the time spent in pauses. It hides what allocation and "
                          "barriers cost the mutator.",
                          false},
    [MEASURE_COLLECTIONS] = {"Collections", "Collections in a run, minor ones included.", true},
    [MEASURE_PAUSE_MAX] = {"Longest pause",
                           "The longest pause, each being taken at its median over the runs, with "
                           "its 95% confidence interval. A run that never paused has none.",
                           true},
};

plot_axis measure_axis(measure what) {
    return (plot_axis){measures[what].name, measures[what].unit, plotted[what].logarithmic};
}

static size_t series_count(const contest *k) {
    return k->entries.count < MOST_SERIES ? k->entries.count : MOST_SERIES;
}

void plot_entry(plot *figure, double x, const entry *e, measure what) {
    estimate median = entry_median(e, what);
    if (e->typical && !traced_nothing(e->typical))
        plot_interval(figure, x, median.value, median.low, median.high);
    if (e->failure)
        plot_failure(figure, x, ending_label(&e->failure->head));
}

static void add_limit(plot *figure, const contest *k) {
    if (k->pause_limit_ns)
        plot_limit(figure, (double)k->pause_limit_ns / k->slowdown,
                   k->slowdown == 1 ? "limit" : "limit / slowdown");
}

/* The peak live bytes, if every heap was given as a multiple of them, and otherwise 0. */
static double heap_reference(const heap_sweep *s) {
    for (size_t h = 0; h < s->contests.count; h++)
        if (!(s->contests.items[h].sample->heap_multiple > 0))
            return 0;
    return fmax(known(s->contests.items[0].sample->peak_live_bytes), 0);
}

static plot *against_heap(const heap_sweep *s, measure what) {
    double reference = heap_reference(s);
    char *label = format_string("heap size, in multiples of the %s live at the peak",
                                human_size(reference).chars);
    plot_axis x = reference > 0
                      ? (plot_axis){label, UNIT_NUMBER, true}
                      : (plot_axis){s->sample->memory_bytes == ABSENT ? "heap size" : "memory",
                                    UNIT_BYTES, true};
    plot_axis y = measure_axis(what);
    for (size_t h = 0; h < s->contests.count && what == MEASURE_COLLECTIONS; h++)
        for (size_t i = 0; i < s->contests.items[h].entries.count; i++)
            y.logarithmic &= !entry_never_collected(&s->contests.items[h].entries.items[i]);
    plot *figure = plot_about(PLOT_LINES, plotted[what].title, s->title, x, y);
    free(label);
    for (size_t h = 0; h < s->contests.count; h++) {
        const contest *k = &s->contests.items[h];
        for (size_t i = 0; i < series_count(k); i++) {
            plot_collector(figure, k->entries.items[i].collector);
            plot_entry(figure, (double)run_given_bytes(k->sample) / fmax(reference, 1),
                       &k->entries.items[i], what);
        }
    }
    return figure;
}

static void add_estimate_bar(plot *figure, estimate value, quantity_unit unit) {
    plot_bar(figure, 0, value.value);
    plot_whisker(figure, value.low, value.high);
    plot_remark(figure, quantity(unit, value.value).chars);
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
            add_estimate_bar(figure, entry_median(e, what), x.unit);
    }
    return figure;
}

void add_measure_plot(page *p, const heap_sweep *s, measure what) {
    plot *figure = s->contests.count > 1 ? against_heap(s, what) : as_bars(s->contests.items, what);
    if (what == MEASURE_PAUSE_MAX)
        add_limit(figure, sweep_focus(s));
    page_plot(p, NULL, figure, plotted[what].caption);
}

static plot *percentile_plot(const contest *k) {
    static const measure ranks[] = {MEASURE_PAUSE_MIN, MEASURE_PAUSE_P50, MEASURE_PAUSE_P99,
                                    MEASURE_PAUSE_MAX};
    static const char *const names[] = {"min", "50th", "99th", "max"};
    plot *figure = plot_about(PLOT_LINES, "Pause percentiles", k->title,
                              (plot_axis){"percentile", UNIT_NUMBER, false},
                              (plot_axis){"pause", UNIT_NS, true});
    for (size_t r = 0; r < COUNT_OF(ranks); r++) {
        plot_tick(figure, (double)r, names[r]);
        for (size_t i = 0; i < series_count(k); i++)
            if (!entry_never_collected(&k->entries.items[i])) {
                plot_collector(figure, k->entries.items[i].collector);
                plot_entry(figure, (double)r, &k->entries.items[i], ranks[r]);
            }
    }
    add_limit(figure, k);
    return figure;
}

static plot *timeline_plot(const contest *k) {
    plot *figure =
        plot_about(PLOT_EVENTS, "Pause timeline", k->title,
                   (plot_axis){"progress through each collector's run, by time", UNIT_SHARE, false},
                   (plot_axis){"pause", UNIT_NS, true});
    for (size_t i = 0; i < series_count(k); i++) {
        const entry *e = &k->entries.items[i];
        if (e->timeline.count == 0)
            continue;
        plot_collector(figure, e->collector);
        for (size_t n = 0; n < e->timeline.count; n++)
            plot_point(figure, (double)e->timeline.items[n].start_ns / (double)e->typical->total_ns,
                       (double)e->timeline.items[n].length_ns);
        plot_point(figure, 1, NAN);
    }
    return figure;
}

static plot *utilisation_plot(const contest *k) {
    plot *figure = plot_about(PLOT_CURVES, "Minimum mutator utilisation", k->title,
                              (plot_axis){"window", UNIT_NS, true},
                              (plot_axis){"the mutator's least share", UNIT_SHARE, false});
    for (size_t i = 0; i < series_count(k); i++) {
        const entry *e = &k->entries.items[i];
        if (e->timeline.count == 0)
            continue;
        plot_collector(figure, e->collector);
        const utilisation *curve = e->curve.items;
        for (size_t n = 0; n < e->curve.count; n++)
            if (n + 1 == e->curve.count || curve[n].minimum > 0 || curve[n + 1].minimum > 0)
                plot_point(figure, curve[n].window_ns, curve[n].minimum);
    }
    plot_limit(figure, 1, "");
    return figure;
}

void add_pause_plots(page *p, const contest *k) {
    bool paused = false, traced = false;
    for (size_t i = 0; i < series_count(k); i++) {
        paused |= entry_median(&k->entries.items[i], MEASURE_PAUSES).value > 0;
        traced |= k->entries.items[i].timeline.count > 0;
    }
    if (paused)
        page_plot(
            p, NULL, percentile_plot(k),
            "Each pause is taken at its median over the runs, and then the percentiles are exact.");
    if (!traced)
        return;
    page_plot(
        p, NULL, timeline_plot(k),
        "Every pause of the run with the median time. Where pauses are too close to draw, "
        "the longest is drawn. A collector that did not finish, or never paused, has no panel.");
    page_plot(p, NULL, utilisation_plot(k),
              "The least share of any window of that length that is left to the program, in the "
              "run with the median time. Higher and further left is better.");
}

void add_memory_plot(page *p, const contest *k) {
    static const struct {
        measure what;
        const char *name, *colour;
    } parts[] = {{MEASURE_RESERVE, NULL, "#c3d5e6"},
                 {MEASURE_TABLES, NULL, "#1b2a4b"},
                 {MEASURE_OUTSIDE, NULL, "#a3281f"},
                 {MEASURE_OVERHEAD, "padding and fragmentation", "#e9a23b"}};
    plot *figure = plot_about(PLOT_BARS, "Memory overhead", k->title,
                              (plot_axis){"memory", UNIT_BYTES, false}, (plot_axis){0});
    for (size_t i = 0; i < series_count(k); i++) {
        const entry *e = &k->entries.items[i];
        double peak = entry_median(e, MEASURE_OVERHEAD).value, start = 0;
        plot_row(figure, e->label);
        for (size_t n = 0; n < COUNT_OF(parts); n++) {
            double end = fmin(start + entry_median(e, parts[n].what).value, peak);
            plot_series(figure, parts[n].name ? parts[n].name : measures[parts[n].what].name,
                        parts[n].colour);
            if (isfinite(peak))
                plot_bar(figure, start, end);
            start = end;
        }
        plot_remark(figure, !e->typical      ? ending_label(&e->failure->head)
                            : isfinite(peak) ? human_size(peak).chars
                                             : "not recorded");
    }
    plot_limit(figure, (double)run_given_bytes(k->sample),
               k->sample->memory_bytes > 0 ? "the memory" : "the heap");
    page_plot(
        p, NULL, figure,
        "The most memory, at any one instant, that neither held the program's data nor was "
        "free. The first three parts are drawn at their own peaks, and the last is the rest.");
}

void add_means_plot(page *p, const suite *u) {
    char *subject = format_string("%zu workloads%s", u->counted.count, u->title);
    char *label = format_string("time relative to %s", u->baseline->label);
    plot *figure = plot_about(PLOT_BARS, "Geometric mean", subject,
                              (plot_axis){label, UNIT_NUMBER, false}, (plot_axis){0});
    for (size_t m = 0; m < u->means.count && m < MOST_SERIES; m++) {
        plot_collector_row(figure, u->means.items[m].named->collector);
        add_estimate_bar(figure, u->means.items[m].ratio, UNIT_NUMBER);
    }
    page_plot(p, NULL, figure,
              "Over the workloads that every collector finished, with 95% confidence intervals.");
    free(subject);
    free(label);
}
