#include "harness/papers/parts/thesis_runs.h"

static const struct {
    const char *title, *axis;
    measure what;
    series (*runs)(lab *, thesis_run);
} charts[] = {
    [CHART_TIME] = {"total time", "Time on the JavaScript VM", MEASURE_TIME, timed_on_vm},
    [CHART_GC_RATIO] = {"GC ratio", "Share of the time in pauses (* estimated)", MEASURE_GC_SHARE,
                        timed_on_vm},
    [CHART_PAUSES] = {"pauses", "Mean pause, and the range from shortest to longest",
                      MEASURE_PAUSE_MEAN, timed_on_model},
    [CHART_COLLECTIONS] = {"collections", "Collections", MEASURE_COLLECTIONS, counted_on_model}};

bool is_charted(const char *program, int64_t heap) {
    return heap == LARGE ||
           !(g_str_has_prefix(program, "3d-") || g_str_equal(program, "binary-tree"));
}

estimate chart_value(lab *self, chart_kind kind, thesis_run run) {
    return kind == CHART_GC_RATIO ? gc_ratio(self, run)
                                  : median_of(charts[kind].runs(self, run), charts[kind].what);
}

estimate chart_ratio(lab *self, chart_kind kind, thesis_run run, thesis_run base) {
    if (kind == CHART_GC_RATIO)
        return gc_ratio_over(self, run, base);
    return ratio_of(charts[kind].runs(self, run), charts[kind].runs(self, base), charts[kind].what);
}

static void add_remark(lab *self, plot *figure, chart_kind kind, thesis_run run, double value) {
    g_autoptr(GString) remark = g_string_new(NULL);
    if (kind == CHART_GC_RATIO) /* some are under a tenth of a percent */
        g_string_append_printf(remark, "%s%%", AS(NUMBER, 100 * value));
    else
        g_string_append(remark, quantity(measures[charts[kind].what].unit, value));
    thesis_run rival = {run.program, MARK_SWEEP, run.heap},
               larger = {run.program, run.collector, LARGE};
    if (kind == CHART_GC_RATIO && run.heap == SMALL)
        g_string_append_printf(remark, " (%s× that in 10 MiB)",
                               AS(NUMBER, chart_ratio(self, kind, run, larger).value));
    else if (run.collector == COPIER && isfinite(chart_ratio(self, kind, run, rival).value))
        g_string_append_printf(remark, " (%s×)",
                               AS(NUMBER, chart_ratio(self, kind, run, rival).value));
    plot_remark(figure, remark->str);
}

/* In the larger heap a claim is the copier over mark-sweep, and in the smaller a growth. */
static void mark_published(lab *self, plot *figure, chart_kind kind, thesis_run run,
                           const published_ratios *marks) {
    if (run.heap == LARGE && run.collector == MARK_SWEEP)
        return;
    estimate ratio = run.heap == LARGE
                         ? published_value(self, "%s/%s", marks->claims, run.program)
                         : published_value(self, "%s/%s/%s", marks->claims, run.program,
                                           thesis_collectors[run.collector]);
    thesis_run base = {run.program, run.heap == LARGE ? MARK_SWEEP : run.collector, LARGE};
    double ours = chart_value(self, kind, base).value;
    plot_published(figure, ours * ratio.low, 0, marks->meaning);
    if (ratio.high > ratio.low)
        plot_published(figure, ours * ratio.high, 0, marks->meaning);
}

static void add_row(lab *self, plot *figure, chart_kind kind, thesis_run run,
                    const published_ratios *marks) {
    series of = charts[kind].runs(self, run);
    if (!of.count)
        return;
    bool is_estimated = kind == CHART_GC_RATIO && !collects_on_vm(self, run.program);
    const char *name = format_string("%s%s, %s", run.program, is_estimated ? "*" : "",
                                     run.collector == COPIER ? "copier" : "mark-sweep");
    plot_row(figure, name);
    plot_collector(figure, thesis_collectors[run.collector]);
    estimate value = chart_value(self, kind, run);
    if (isnan(value.value)) {
        outcome ending = series_ending(of)->outcome;
        plot_remark(figure, ending == OUTCOME_OK ? "never collected" : outcome_name(ending));
        return;
    }
    plot_bar(figure, 0, value.value);
    if (kind == CHART_PAUSES)
        plot_whisker(figure, value_of(of, MEASURE_PAUSE_MIN), value_of(of, MEASURE_PAUSE_MAX));
    else
        plot_whisker(figure, value.low, value.high);
    if (marks)
        mark_published(self, figure, kind, run, marks);
    add_remark(self, figure, kind, run, value.value);
}

void draw_chart(lab *self, chart_kind kind, int64_t heap, const published_ratios *marks) {
    int number = (heap == LARGE ? 1 : 5) + (int)kind;
    const char *name = format_string("figure 5.%d", number);
    const char *title =
        format_string("Figure 5.%d: %s in %d MiB", number, charts[kind].title, (int)(heap >> 20));
    plot *figure = plot_new(PLOT_BARS, title,
                            (plot_axis){charts[kind].axis, measures[charts[kind].what].unit, true},
                            (plot_axis){0});
    for (size_t i = 0; i < PROGRAM_COUNT; i++)
        for (int c = MARK_SWEEP; c <= COPIER && is_charted(thesis_program(i), heap); c++)
            add_row(self, figure, kind, (thesis_run){thesis_program(i), c, heap}, marks);
    lab_figure(self, name, figure);
}
