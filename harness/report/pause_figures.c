/* How pauses fall in one heap, and what they do to requests. */

#include "harness/report/breakdown_figures.h"
#include "harness/report/figure_parts.h"
#include "harness/report/figures.h"
#include "harness/report/latency_table.h"
#include "harness/results/distributions.h"

/* A share is drawn at 1 / (1 - share) on a logarithmic axis, so each further nine is as wide as the
 * last. Returns how far the curve reaches, or `reach` if that is further. */
static double plot_distribution(plot *figure, const distribution *ranked, double reach) {
    for (size_t i = 0; i < ranked->count && ranked->items[i].share < 1; i++) {
        double x = 1 / (1 - ranked->items[i].share);
        plot_point(figure, x, ranked->items[i].ns);
        reach = fmax(reach, x);
    }
    return reach;
}

static void name_shares(plot *figure, double reach) {
    static const struct {
        double at;
        const char *name;
    } ticks[] = {{1, "0%"},      {2, "50%"},      {10, "90%"},      {1e2, "99%"},
                 {1e3, "99.9%"}, {1e4, "99.99%"}, {1e5, "99.999%"}, {1e6, "99.9999%"}};
    for (size_t i = 0; i < G_N_ELEMENTS(ticks) && ticks[i].at <= fmax(10, 1.001 * reach); i++)
        plot_tick(figure, ticks[i].at, ticks[i].name);
}

void add_latency_plot(page *p, const contest *k) {
    double rate = contest_request_rate(k);
    if (!(rate > 0))
        return;
    const char *subject = format_string("%s a second, %s", arrival_rate(rate), k->title);
    const char *name = format_string("request latency %s", k->title);
    plot *figure = plot_about(PLOT_CURVES, "Request latency", subject,
                              (plot_axis){"share of the requests", UNIT_NUMBER, true},
                              (plot_axis){"latency", UNIT_NS, true});
    double reach = 0;
    for (size_t i = 0; i < series_count(k); i++) {
        distribution ranked = latency_distribution(&k->entries.items[i]);
        if (ranked.count)
            plot_collector(figure, k->entries.items[i].collector);
        reach = plot_distribution(figure, &ranked, reach);
        free(ranked.items);
    }
    name_shares(figure, reach);
    if (reach > 0)
        page_plot(p, name, figure,
                  "The time from arrival to completion that this share of the requests stays "
                  "within, as a median over the runs. Lower is better.");
    else
        plot_free(figure);
}

static double plot_pause_classes(plot *figure, const entry *e, double reach) {
    static const char *const names[] = {[PAUSES_MAJOR] = "major",
                                        [PAUSES_MINOR] = "minor",
                                        [PAUSES_STEPS] = "steps",
                                        [PAUSES_OTHER] = "other"};
    distribution classes[PAUSE_CLASSES];
    pause_distributions(e, classes);
    bool needs_names = classes[PAUSES_MINOR].count || classes[PAUSES_STEPS].count ||
                       (classes[PAUSES_MAJOR].count && classes[PAUSES_OTHER].count);
    for (pause_class each = 0; each < PAUSE_CLASSES; each++) {
        if (classes[each].count)
            plot_collector_part(figure, e->collector, needs_names ? names[each] : "",
                                needs_names ? each : 0);
        reach = plot_distribution(figure, &classes[each], reach);
        free(classes[each].items);
    }
    return reach;
}

static plot *percentile_plot(const contest *k) {
    plot *figure =
        plot_about(PLOT_CURVES, "Pause percentiles", k->title,
                   (plot_axis){"share of the pauses that are shorter", UNIT_NUMBER, true},
                   (plot_axis){"pause", UNIT_NS, true});
    double reach = 0;
    for (size_t i = 0; i < series_count(k); i++)
        reach = plot_pause_classes(figure, &k->entries.items[i], reach);
    name_shares(figure, reach);
    plot_pause_limit(figure, k);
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
    bool traced = false;
    for (size_t i = 0; i < series_count(k); i++)
        traced |= k->entries.items[i].timeline.count > 0;
    if (traced)
        page_plot(
            p, NULL, percentile_plot(k),
            "A curve runs from the shortest pause to the longest, and reaches only as far as "
            "there are pauses: the longest of 100 is at 99%. Minor collections, and the steps "
            "of incremental ones, have curves of their own.");
    add_phases_plot(p, k);
    if (!traced)
        return;
    page_plot(p, NULL, utilisation_plot(k),
              "The least share of any window of that length that is left to the program, in the "
              "run with the median time. Higher and further left is better.");
    page_plot(
        p, NULL, timeline_plot(k),
        "Every pause of the run with the median time. Where pauses are too close to draw, "
        "the longest is drawn. A collector that did not finish, or never paused, has no panel.");
}
