/* Geometric means across workloads. */

#include "harness/report/figure_parts.h"
#include "harness/report/figures.h"
#include "harness/report/swept_option.h"
#include "harness/results/label.h"

enum {
    MOST_FAMILIES = 2
};

#define UNFINISHED "did not finish"

void add_means_plot(page *p, const suite *u) {
    const char *subject = format_string("%zu workloads%s", u->counted.count, u->title);
    const char *label = format_string("time relative to %s", u->reference->label);
    plot *figure = plot_about(PLOT_BARS, "Geometric mean", subject,
                              (plot_axis){label, UNIT_NUMBER, false}, (plot_axis){0});
    for (size_t m = 0; m < u->means.count && m < MOST_SERIES; m++) {
        plot_collector_row(figure, u->means.items[m].named->collector);
        if (u->means.items[m].has_mean)
            plot_estimate_bar(figure, u->means.items[m].ratio, UNIT_NUMBER);
        else
            plot_remark(figure, UNFINISHED);
    }
    page_plot(p, NULL, figure,
              "Over the same workloads for every collector, with 95% confidence intervals.");
}

static const run_record *sample_of(const suite *u) {
    return u->counted.items[0]->sample;
}

static bool has_means(const suite *u) {
    return u->counted.count > 1;
}

/* Sizes lie on one axis, and their ratios on another, only if they were asked for in one way and
 * have one baseline. */
static bool is_along(const suite *u, const suite *first) {
    return has_means(u) && u->family == first->family &&
           g_str_equal(u->baseline->collector, first->baseline->collector) &&
           (sample_of(u)->heap_multiple > 0) == (sample_of(first)->heap_multiple > 0) &&
           g_str_equal(given_as(sample_of(u)), given_as(sample_of(first)));
}

static point_list sizes_along(const suite_list *suites, const suite *first) {
    point_list sizes = {0};
    for (const suite *u = suites->items; u < suites->items + suites->count; u++) {
        if (!is_along(u, first))
            continue;
        const run_record *run = sample_of(u);
        double size = run->heap_multiple > 0 ? run->heap_multiple : (double)run_given_bytes(run);
        LIST_PUSH(sizes, (sweep_point){size, u->title, u});
    }
    return sizes;
}

/* The largest size at which the baseline has a mean, or else the largest. */
static const sweep_point *find_anchor(const point_list *sizes) {
    for (size_t n = sizes->count; n-- > 0;) {
        const suite *u = sizes->items[n].results;
        if (u->reference == u->baseline)
            return &sizes->items[n];
    }
    return &sizes->items[sizes->count - 1];
}

/* Of the factors, of which each overhead is the part beyond 1. */
static estimate mean_overhead(const suite *u, const collector_mean *mean, const suite *anchor) {
    (void)anchor;
    double logarithms = 0;
    for (size_t n = 0; n < u->counted.count; n++) {
        const entry *e = contest_entry(u->counted.items[n], mean->named->collector);
        logarithms += e ? log1p(e->lbo) : NAN;
    }
    return (estimate){expm1(logarithms / (double)u->counted.count), NAN, NAN};
}

static double greatest_overhead(const point_list *sizes) {
    double greatest = NAN;
    for (size_t n = 0; n < sizes->count; n++) {
        const suite *u = sizes->items[n].results;
        for (size_t m = 0; m < u->means.count; m++)
            greatest = fmax(greatest, mean_overhead(u, &u->means.items[m], u).value);
    }
    return greatest;
}

static plot *against_size(const point_list *sizes, const char *topic, plot_axis y,
                          estimate (*value_of)(const suite *, const collector_mean *,
                                               const suite *anchor)) {
    const suite *first = sizes->items[0].results, *anchor = find_anchor(sizes)->results;
    const run_record *run = sample_of(first);
    plot_axis x =
        run->heap_multiple > 0
            ? (plot_axis){"heap size, in multiples of each workload's peak live data", UNIT_NUMBER,
                          true}
            : (plot_axis){run->memory_bytes == ABSENT ? "heap size" : "memory", UNIT_BYTES, true};
    g_autoptr(GString) subject = g_string_new(NULL);
    g_string_append_printf(subject, "%zu workloads", first->counted.count);
    text_add_conditions(subject, &run->head);
    plot *figure = plot_about(PLOT_LINES, topic, subject->str, x, y);
    for (const sweep_point *at = sizes->items; at < sizes->items + sizes->count; at++) {
        const suite *u = at->results;
        plot_heap_tick(figure, x.unit, at->value);
        for (size_t m = 0; m < u->means.count && m < MOST_SERIES; m++) {
            const collector_mean *mean = &u->means.items[m];
            plot_collector(figure, mean->named->collector);
            if (!mean->has_mean) {
                plot_failure(figure, at->value, UNFINISHED);
                continue;
            }
            estimate y_value = value_of(u, mean, anchor);
            plot_interval(figure, at->value, y_value.value, y_value.low, y_value.high);
        }
    }
    return figure;
}

static void draw_means_sweep(page *p, const point_list *sizes) {
    const suite *anchor = find_anchor(sizes)->results;
    const char *label = format_string("time relative to %s at %s", anchor->reference->label,
                                      heap_heading(anchor->counted.items[0]));
    page_plot(
        p, NULL,
        against_size(sizes, "Geometric mean against heap size",
                     (plot_axis){label, UNIT_NUMBER, true}, mean_over_anchor),
        "Each time is divided by that of one collector in one heap, and averaged over the same "
        "workloads at every size. A whisker is the 95% confidence interval against the base in the "
        "same heap. A collector has no mean where it did not finish one of the workloads.");
    double greatest = greatest_overhead(sizes);
    if (!isnan(greatest))
        page_plot(p, NULL,
                  against_size(sizes, "Mean lower-bound overhead", overhead_axis(greatest),
                               mean_overhead),
                  "A run is at least this much slower than it would be if collecting cost nothing, "
                  "as a geometric mean over the same workloads.");
}

void add_means_sweeps(page *p, const suite_list *suites) {
    size_t drawn = 0;
    for (size_t n = 0; n < suites->count && drawn < MOST_FAMILIES; n++) {
        const suite *u = &suites->items[n];
        point_list sizes = has_means(u) ? sizes_along(suites, u) : (point_list){0};
        if (begins_sweep(&sizes, &(option_place){.spec = u->title})) {
            draw_means_sweep(p, &sizes);
            drawn++;
        }
        free(sizes.items);
    }
}
