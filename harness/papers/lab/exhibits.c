#include "harness/papers/lab/exhibits.h"

#include "harness/papers/lab/lab_data.h"
#include "harness/report/document/escape.h"
#include "harness/report/report.h"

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

/* Takes the id over. */
static const finding *take_finding(const lab *self, const char *id) {
    const finding *found = lab_finding(self, id);
    return found;
}

static bool differs(const finding *found) {
    return found && found->was_measured && found->verdict == VERDICT_DIFFERS;
}

void table_claim(table *grid, const lab *self, const char *format, ...) {
    const char *id = printable(FORMATTED(format));
    const finding *found = take_finding(self, id);
    const claim *of = found->claim;
    const char *published = describe_published(of);
    table_number_as(grid, of->rule.least, published);
    table_number_as(grid, found->measured.value, quantity(of->unit, found->measured.value));
    if (differs(found))
        table_stress(grid);
}

void stress_if_differs(table *grid, const lab *self, const char *format, ...) {
    const char *id = printable(FORMATTED(format));
    if (differs(take_finding(self, id)))
        table_stress(grid);
}

estimate published_value(const lab *self, const char *format, ...) {
    const char *id = printable(FORMATTED(format));
    const finding *found = take_finding(self, id);
    const rule *by = found ? &found->claim->rule : NULL;
    return by && by->kind <= RULE_RATIO ? (estimate){by->least, by->least, by->most}
                                        : estimate_unknown();
}

void table_with_ratio(table *grid, quantity_unit unit, double value, double ratio) {
    g_autoptr(GString) shown = g_string_new(NULL);
    g_string_append(shown, quantity(unit, value));
    if (isfinite(ratio))
        g_string_append_printf(shown, " (%s)", AS(NUMBER, ratio));
    table_number_as(grid, value, shown->str);
}

plot *fault_curves(const char *title, const record_list *records) {
    plot *figure = plot_new(PLOT_CURVES, title, (plot_axis){"Frames of memory", UNIT_COUNT, false},
                            (plot_axis){"Faults beyond first touches", UNIT_COUNT, true});
    for (size_t i = 0; i < records->count; i++)
        plot_fault_curve(figure, AS_RECORD(faults, records->items[i]));
    return figure;
}
