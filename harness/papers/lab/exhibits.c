#include "harness/papers/lab/lab.h"

#include "harness/papers/lab/lab_data.h"
#include "harness/report/document/escape.h"
#include "harness/report/untimed_figures.h"

void plot_estimate(plot *figure, double x, estimate y) {
    plot_interval(figure, x, y.value, y.low, y.high);
}

void table_paired_columns(table *grid, const char *heading, quantity_unit unit) {
    static const char *const sources[] = {"paper", "gclab"};
    for (size_t i = 0; i < G_N_ELEMENTS(sources); i++) {
        const char *whole = format_string("%s, %s", heading, sources[i]);
        table_number_column(grid, whole, unit);
    }
}

static bool differs(const finding *found) {
    return found && found->was_measured && found->verdict == VERDICT_DIFFERS;
}

void table_claim(table *grid, const lab *self, const char *format, ...) {
    const finding *found = lab_finding(self, FORMATTED(format));
    const claim *of = found->claim;
    const char *published = describe_published(of);
    table_number_as(grid, of->rule.least, published);
    table_number_as(grid, found->measured.value, quantity(of->unit, found->measured.value));
    if (differs(found))
        table_stress(grid);
}

void stress_if_differs(table *grid, const lab *self, const char *format, ...) {
    if (differs(lab_finding(self, FORMATTED(format))))
        table_stress(grid);
}

estimate published_value(const lab *self, const char *format, ...) {
    const finding *found = lab_finding(self, FORMATTED(format));
    const rule *by = found ? &found->claim->rule : NULL;
    return by && by->kind <= RULE_RATIO ? (estimate){by->least, by->least, by->most}
                                        : estimate_unknown();
}

void table_with_ratio(table *grid, quantity_unit unit, double value, double ratio) {
    const char *shown = quantity(unit, value);
    table_number_as(grid, value,
                    isfinite(ratio) ? format_string("%s (%s)", shown, AS(NUMBER, ratio)) : shown);
}

plot *fault_curves(const char *title, const record_list *records) {
    plot *figure = plot_new(PLOT_CURVES, title, (plot_axis){"Frames of memory", UNIT_COUNT, false},
                            (plot_axis){"Faults beyond first touches", UNIT_COUNT, true});
    for (size_t i = 0; i < records->count; i++)
        plot_fault_curve(figure, AS_RECORD(faults, records->items[i]));
    return figure;
}
