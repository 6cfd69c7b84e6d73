#include "harness/papers/lab/exhibits.h"

#include "harness/render/untimed_figures.h"

void table_estimate(table *grid, quantity_unit unit, estimate value) {
    char *shown = describe_estimate(unit, value);
    table_number_as(grid, value.value, shown);
    free(shown);
}

void plot_estimate(plot *figure, double x, estimate y) {
    plot_interval(figure, x, y.value, y.low, y.high);
}

void plot_reading(plot *figure, series of, measure what) {
    const run_record *ending = series_ending(of);
    estimate value = median_of(of, what);
    if (isnan(value.value)) {
        plot_remark(figure, ending->outcome == OUTCOME_OK ? "never collected"
                                                          : outcome_name(ending->outcome));
        return;
    }
    plot_bar(figure, 0, value.value);
    if (what == MEASURE_PAUSE_MEAN)
        plot_whisker(figure, value_of(of, MEASURE_PAUSE_MIN), value_of(of, MEASURE_PAUSE_MAX));
    else if (value.low < value.high)
        plot_whisker(figure, value.low, value.high);
    plot_remark(figure, quantity(measures[what].unit, value.value).chars);
}

plot *fault_curves(const char *title, const record_list *records) {
    plot *figure = plot_new(PLOT_CURVES, title, (plot_axis){"Frames of memory", UNIT_COUNT, false},
                            (plot_axis){"Faults beyond first touches", UNIT_COUNT, true});
    for (size_t i = 0; i < records->count; i++)
        plot_fault_curve(figure, AS_RECORD(faults, records->items[i]));
    return figure;
}
