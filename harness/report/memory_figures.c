/* Where one heap's memory goes. */

#include "harness/report/figure_parts.h"
#include "harness/report/figures.h"
#include "harness/results/heap_use.h"
#include "harness/results/label.h"

static void add_use_plot(page *p, const contest *k) {
    plot *figure =
        plot_about(PLOT_TRACES, "Memory in use", k->title,
                   (plot_axis){"progress through each collector's run, by time", UNIT_SHARE, false},
                   (plot_axis){"heap in use", UNIT_BYTES, false});
    bool any = false;
    for (size_t i = 0; i < series_count(k); i++) {
        const entry *e = &k->entries.items[i];
        use_samples samples = e->typical ? heap_use_of(e->typical) : (use_samples){0};
        if (samples.count == 0)
            continue;
        any = true;
        plot_collector(figure, e->collector);
        for (size_t n = 0; n < samples.count; n++)
            plot_point(figure, samples.items[n].progress, samples.items[n].bytes);
        plot_point(figure, 1, NAN);
        free(samples.items);
    }
    plot_limit(figure, (double)run_given_bytes(k->sample), "");
    if (any)
        page_plot(p, NULL, figure,
                  "The heap that cannot be allocated, with any copy reserve and side tables, just "
                  "before and after each pause of the run with the median time. Where pauses are "
                  "too close to draw, the extremes are drawn. The dashed line is all there is.");
    else
        plot_free(figure);
}

static void add_overhead_plot(page *p, const contest *k) {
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
        for (size_t n = 0; n < G_N_ELEMENTS(parts); n++) {
            double end = fmin(start + entry_median(e, parts[n].what).value, peak);
            plot_series(figure, parts[n].name ? parts[n].name : measures[parts[n].what].name,
                        parts[n].colour);
            if (isfinite(peak))
                plot_bar(figure, start, end);
            start = end;
        }
        plot_remark(figure, !e->typical      ? ending_label(&e->failure->head)
                            : isfinite(peak) ? human_size(peak)
                                             : "not recorded");
    }
    plot_limit(figure, (double)run_given_bytes(k->sample),
               k->sample->memory_bytes > 0 ? "the memory" : "the heap");
    page_plot(
        p, NULL, figure,
        "The most memory, at any one instant, that neither held the program's data nor was "
        "free. The first three parts are drawn at their own peaks, and the last is the rest.");
}

void add_memory_plot(page *p, const contest *k) {
    add_use_plot(p, k);
    add_overhead_plot(p, k);
}
