#include "harness/report/figure_parts.h"

#include "harness/results/label.h"
#include "harness/results/paired_time.h"

size_t series_count(const contest *k) {
    return k->entries.count < MOST_SERIES ? k->entries.count : MOST_SERIES;
}

plot_axis measure_axis(measure what) {
    return (plot_axis){measures[what].name, measures[what].unit, measures[what].unit != UNIT_SHARE};
}

estimate plotted_value(const contest *k, const entry *e, measure what, const contest *anchor) {
    return what == MEASURE_TIME ? paired_time(k, e, anchor) : entry_median(e, what);
}

void plot_entry(plot *figure, double x, const entry *e, estimate value) {
    if (e->typical && !traced_nothing(e->typical))
        plot_interval(figure, x, value.value, value.low, value.high);
    if (e->failure)
        plot_failure(figure, x, ending_label(&e->failure->head));
}

void plot_estimate_bar(plot *figure, estimate value, quantity_unit unit) {
    plot_bar(figure, 0, value.value);
    plot_whisker(figure, value.low, value.high);
    plot_remark(figure, quantity(unit, value.value));
}

void plot_pause_limit(plot *figure, const contest *k) {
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

double heap_position(const heap_sweep *s, const contest *k) {
    return (double)run_given_bytes(k->sample) / fmax(heap_reference(s), 1);
}

void plot_heap_tick(plot *figure, quantity_unit unit, double at) {
    const char *name =
        format_string("%s%s", round_quantity(unit, at), unit == UNIT_BYTES ? "" : "x");
    plot_tick(figure, at, name);
}

plot *plot_against_heap(const heap_sweep *s, const char *topic, plot_axis y) {
    double reference = heap_reference(s);
    const char *label =
        format_string("heap size, in multiples of the %s live at the peak", human_size(reference));
    plot_axis x = reference > 0
                      ? (plot_axis){label, UNIT_NUMBER, true}
                      : (plot_axis){s->sample->memory_bytes == ABSENT ? "heap size" : "memory",
                                    UNIT_BYTES, true};
    plot *figure = plot_about(PLOT_LINES, topic, s->title, x, y);
    for (size_t h = 0; h < s->contests.count; h++)
        plot_heap_tick(figure, x.unit, heap_position(s, &s->contests.items[h]));
    return figure;
}

plot_axis overhead_axis(double greatest) {
    return (plot_axis){"lower-bound overhead", UNIT_SHARE, greatest > 4};
}
