/* What a paper takes first: the overview, a panel for each workload, and the main table. */
#include "harness/report/evaluation.h"
#include "harness/store/store.h"

enum {
    MOST_OVERVIEWS = 2,
    MOST_PANELS = 12, /* in a figure */
    MOST_PANEL_FIGURES = 2
};

#define OFF_THE_SCALE                                                                              \
    "A time that would flatten the others is marked there too, and its line runs off the top."

/* False if there is no overhead to show. */
static bool draw_overheads(plot *figure, const evaluation *e, measure clock) {
    bool any = false;
    plot_panel(figure, clock == MEASURE_TIME ? "wall time" : "processor time");
    EACH(size, e->sizes) {
        plot_heap_tick(figure, e->axis.unit, size->at);
        EACH_IN(named, e->collectors) {
            evaluated own = evaluate(e, size, named);
            estimate lbo = clock == MEASURE_TIME ? own.lbo : own.cpu_lbo;
            plot_collector(figure, named->label);
            if (!own.failure)
                plot_interval(figure, size->at, 1 + lbo.value, 1 + lbo.low, 1 + lbo.high);
            else
                plot_failure(figure, size->at, own.failure);
            any |= !own.failure && isfinite(lbo.value);
        }
    }
    return any;
}

static bool add_overview(page *p, const evaluation *e) {
    bool is_mean = e->anchor->means;
    g_autoptr(plot) figure =
        plot_about(PLOT_GRID, is_mean ? "Mean cost of collection" : "Cost of collection",
                   e->subject, e->axis, (plot_axis){"time over the ideal", UNIT_NUMBER, true});
    plot_share_y(figure);
    plot_cut_outliers(figure);
    if (e->sizes.count < 2 || !draw_overheads(figure, e, MEASURE_TIME))
        return false;
    draw_overheads(figure, e, MEASURE_CPU_TIME);
    page_plot(
        p, "overview", g_steal_pointer(&figure),
        format_string(
            "Each point is a collector's time over the ideal, which is the least that the "
            "workload took outside its collector, with any collector in any heap. It is 1 plus "
            "the lower-bound overhead%s, with its 95%% confidence interval. Lower and further "
            "left is better. Processor time includes a collector's own threads. A collector "
            "that failed%s is marked above the graph. " OFF_THE_SCALE " %s%s",
            is_mean ? ", as a geometric mean over the same workloads at every size" : "",
            is_mean ? " on any of them" : "", describe_evaluated_runs(e), e->left_out));
    page_feature(p);
    return true;
}

/* With one heap, each collector has a place of its own along the axis. */
static void draw_panel(plot *figure, const heap_sweep *s, const row_list *collectors, plot_axis x) {
    bool is_swept = x.label;
    double best = NAN;
    EACH_IN(r, s->rows)
        best = failure_of(r) ? best : fmin(best, paired_time(r).value);
    EACH_IN(c, s->comparisons) {
        double at = x.unit == UNIT_BYTES ? c->size.bytes : sweep_place(c);
        if (is_swept)
            plot_heap_tick(figure, x.unit, at);
        for (size_t i = 0; i < collectors->count; i++) {
            const row *r = find_row(c, collectors->items[i]->collector);
            at = is_swept ? at : (double)i + 1;
            plot_collector(figure, collectors->items[i]->label);
            if (!r)
                continue;
            estimate time = scaled(paired_time(r), 1 / best);
            if (failure_of(r))
                plot_failure(figure, at, failure_of(r));
            else
                plot_interval(figure, at, time.value, time.low, time.high);
        }
    }
    if (!is_swept) {
        plot_tick(figure, 0.5, "");
        plot_tick(figure, (double)collectors->count + 0.5, "");
    }
}

/* Multiples, if every workload has them on one scale. It has no label if none is swept. */
static plot_axis panels_axis(heap_sweep *const *sweeps, size_t count) {
    plot_axis axis = sweep_axis(sweeps[0]);
    bool is_swept = false;
    for (size_t i = 0; i < count; i++) {
        is_swept |= sweeps[i]->comparisons.count > 1;
        if (!g_str_equal(sweep_axis(sweeps[i]).label, axis.label))
            axis = (plot_axis){"heap size or memory", UNIT_BYTES, true};
    }
    bool is_alike = true;
    for (size_t i = 0; i < count; i++)
        is_alike &= g_str_equal(sweeps[i]->focus->size.what, sweeps[0]->focus->size.what);
    return !is_swept                             ? (plot_axis){.unit = UNIT_NUMBER}
           : axis.unit == UNIT_BYTES && is_alike ? heap_size_axis(sweeps[0]->sample)
                                                 : axis;
}

static const char *heaps_of(const comparison_list *all) {
    g_autofree string_list names = {0};
    EACH_IN(c, *all)
        add_once(&names, heap_request_name(c));
    return names.count == 1 ? names.items[0] : "each in its own heap";
}

static const char *panel_title(const heap_sweep *s) {
    return format_string("%s%s", workload_label(&s->sample->head),
                         s->title + strlen(s->sample->workload));
}

/* The options and conditions, if every panel has the same. Otherwise "". */
static const char *shared_settings(heap_sweep *const *sweeps, size_t count) {
    const char *first = strchrnul(panel_title(sweeps[0]), ':');
    for (size_t i = 1; i < count; i++)
        if (!g_str_equal(first, strchrnul(panel_title(sweeps[i]), ':')))
            return "";
    return first;
}

static void add_panels(page *p, heap_sweep *const *sweeps, size_t count) {
    g_autofree comparison_list all = {0};
    for (size_t i = 0; i < count; i++)
        EACH_IN(c, sweeps[i]->comparisons)
            LIST_PUSH(all, c);
    g_autofree row_list collectors = collectors_in(&all);
    collectors.count = MIN(collectors.count, MOST_SERIES);
    plot_axis x = panels_axis(sweeps, count);
    const char *title = x.label ? "Time of each workload"
                                : format_string("Time of each workload: %s", heaps_of(&all));
    const char *shared = shared_settings(sweeps, count);
    if (*shared)
        title = format_string("%s, with %s", title, shared + 1);
    plot *figure =
        plot_new(PLOT_GRID, title, x, (plot_axis){"wall time over the best", UNIT_NUMBER, true});
    plot_cut_outliers(figure);
    for (size_t i = 0; i < count; i++) {
        plot_panel(figure,
                   *shared ? text_before(panel_title(sweeps[i]), ":") : panel_title(sweeps[i]));
        draw_panel(figure, sweeps[i], &collectors, x);
    }
    page_plot(
        p, "time-by-workload", figure,
        format_string("Wall time is over the least in its panel, and each panel has its own "
                      "logarithmic scale. A whisker is the 95%% "
                      "confidence interval of the ratio to the baseline in the same heap, or, "
                      "where that failed, to the first collector that finished. A collector "
                      "that failed is marked above its panel.%s %s",
                      x.label ? " " OFF_THE_SCALE : "", describe_runs(&all)));
    page_feature(p);
}

static const char *describe_method(const comparison_set *set) {
    g_autofree string_list commands = {0};
    EACH_IN(c, set->comparisons)
        if (*c->sample->command && commands.count < 3)
            add_once(&commands, c->sample->command);
    const char *method = "The main results come first, and every other plot follows.";
    const char *interference = describe_interference(set);
    if (interference)
        method = format_string("%s Beware: %s.", method, interference);
    if (set->machines.count == 1)
        method =
            format_string("%s The machine: %s.", method, describe_machine(set->machines.items[0]));
    return commands.count == 1 ? format_string("%s The command: %s", method, commands.items[0])
                               : method;
}

void add_paper_section(page *p, const comparison_set *set) {
    page_name_latex(p, LATEX_DOCUMENT, describe_method(set));
    if (set->sweeps.count == 0)
        return;
    g_auto(evaluation_list) evaluations = find_evaluations(set);
    page_section(p, "For a paper");
    page_link(p, LATEX_DOCUMENT,
              LATEX_DOCUMENT " has the main table and every plot, with captions.");
    if (!evaluations.items->anchor->means) /* a workload's own section shows the same */
        page_fold(p, "The main figures");
    for (size_t i = 0, drawn = 0; i < evaluations.count && drawn < MOST_OVERVIEWS; i++)
        drawn += add_overview(p, &evaluations.items[i]);
    size_t count = MIN(set->sweeps.count, (size_t)MOST_PANELS * MOST_PANEL_FIGURES);
    size_t figures = (count + MOST_PANELS - 1) / MOST_PANELS;
    for (size_t i = 0; i < figures && count > 1; i++)
        add_panels(p, set->sweeps.items + i * count / figures,
                   (i + 1) * count / figures - i * count / figures);
    page_fold(p, "The main table");
    add_main_table(p, &evaluations);
}
