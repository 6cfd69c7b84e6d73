/* The table and the plots of geometric means across workloads. */
#include "harness/report/views.h"

enum {
    MOST_PLOTTED = 2 /* single sizes, and as many families */
};

#define UNFINISHED "did not finish"

static void add_means(table *t, const suite *u) {
    bool stands_in = u->reference != u->baseline;
    table_term(
        t, "ratio",
        "The geometric mean, over the workloads, of time over that of the collector marked base");
    table_term(t, "tie", TIE_MEANING);
    table_term(t, "from, to", ENDS_MEANING);
    if (u->lacking)
        table_term(t, "-", NO_MEAN_MEANING);
    table_group(t, "Geometric mean of time relative to %s, over %zu of %zu workloads%s",
                u->reference->label, u->counted.count, u->comparisons.count, u->title);
    EACH(mean, u->means) {
        estimate ratio = mean->ratio;
        table_text(t, "%s", u->title + (*u->title ? 2 : 0));
        table_text(t, "%s", mean->named->label);
        add_ratio_cell(t, ratio, g_str_equal(mean->named->label, u->reference->label), stands_in);
        table_number_as(t, stands_in ? NAN : ratio.low, quantity(UNIT_NUMBER, ratio.low));
        table_number_as(t, stands_in ? NAN : ratio.high, quantity(UNIT_NUMBER, ratio.high));
    }
}

void note_missing_means(table *t, const suite_list *suites, const suite *like) {
    g_autofree string_list labels = {0}, lacking = {0};
    for (const suite *u = suites->items + suites->count; u-- > suites->items;)
        EACH(mean, u->means)
            if (u->family == like->family && u->counted.count && mean->why_none &&
                add_once(&labels, mean->named->label))
                LIST_PUSH(lacking, format_string("%s at %s (%s)", mean->named->label,
                                                 u->counted.items[0]->heading, mean->why_none));
    if (lacking.count)
        table_note(t, "The last size without a mean: %s.", join_strings(&lacking, ", "));
}

static bool left_out_alike(const suite *a, const suite *b) {
    return a->family == b->family && !a->counted.count && !b->counted.count && a->left_out &&
           g_strcmp0(a->left_out, b->left_out) == 0;
}

table *means_table(const suite_list *suites) {
    table *t = table_new();
    table_csv_column(t, "settings");
    table_text_column(t, "collector");
    table_number_column(t, "ratio", UNIT_NUMBER);
    table_number_column(t, "95% from", UNIT_NUMBER);
    table_number_column(t, "to", UNIT_NUMBER);
    for (size_t n = 0; n < suites->count; n++) {
        const suite *u = &suites->items[n];
        if (u->counted.count)
            add_means(t, u);
        if (n + 1 == suites->count || u[1].family != u->family)
            note_missing_means(t, suites, u);
        size_t alike = 0; /* in a sweep, the same is often left out at every size */
        while (n + 1 < suites->count && left_out_alike(u, u + alike + 1))
            alike++, n++;
        if (u->left_out)
            table_note(t, "%s%s%s: %s.",
                       u->counted.count ? "Left out of the geometric mean"
                                        : "No geometric mean, since too much is left out",
                       u->title, alike ? format_string(" and %zu more", alike) : "", u->left_out);
    }
    return t;
}

static void add_estimate(table *t, estimate value, quantity_unit unit, bool is_for_csv) {
    const double figures[] = {value.value, value.low, value.high};
    for (size_t i = 0; i < G_N_ELEMENTS(figures); i++)
        table_number_as(t, is_for_csv ? figures[i] : NAN, quantity(unit, figures[i]));
}

table *mean_overheads_table(const suite_list *suites) {
    static const char *const headings[] = {"CPU ratio", "from",         "to",
                                           "LBO",       "LBO from",     "LBO to",
                                           "CPU LBO",   "CPU LBO from", "CPU LBO to"};
    g_autoptr(table) t = table_new();
    table_csv_column(t, "settings");
    table_text_column(t, "collector");
    for (size_t i = 0; i < G_N_ELEMENTS(headings); i++)
        table_number_column(t, headings[i], i < 3 ? UNIT_NUMBER : UNIT_SHARE);
    table_term(t, "CPU ratio", CPU_RATIO_MEANING);
    table_term(t, "from, to", ENDS_MEANING);
    table_term(t, "LBO", LBO_MEANING);
    table_term(t, "CPU LBO", CPU_LBO_MEANING);
    EACH(u, *suites) {
        if (!u->counted.count)
            continue;
        table_group(t, "Geometric means of processor time relative to %s, and of overhead%s",
                    u->reference->label, u->title);
        EACH(mean, u->means) {
            table_text(t, "%s", u->title + (*u->title ? 2 : 0));
            table_text(t, "%s", mean->named->label);
            add_estimate(t, mean->cpu_ratio, UNIT_NUMBER, u->reference == u->baseline);
            add_estimate(t, mean->lbo, UNIT_SHARE, true);
            add_estimate(t, mean->cpu_lbo, UNIT_SHARE, true);
        }
    }
    return table_row_count(t) ? g_steal_pointer(&t) : NULL;
}

static void add_finding(page *p, const suite *u) {
    const collector_mean *best = suite_best(u);
    bool has_interval = estimate_has_interval(best->ratio);
    const char *margin = format_string(
        ", %s of %s's%s", quantity(UNIT_NUMBER, best->ratio.value), u->reference->label,
        has_interval && stats_is_tie(best->ratio) ? ", which is a tie" : "");
    page_finding(p, "Over %zu of %zu workloads%s: %s has the least geometric mean of time%s%s.",
                 u->counted.count, u->comparisons.count, u->title, best->named->label,
                 g_str_equal(best->named->label, u->reference->label) ? "" : margin,
                 has_interval ? "" : " (too few runs to be sure)");
}

static void add_bars(page *p, const suite *u) {
    const char *subject = format_string("%zu workloads%s", u->counted.count, u->title);
    plot_axis x = {format_string("time relative to %s", u->reference->label), UNIT_NUMBER, false};
    plot *figure = plot_about(PLOT_BARS, "Geometric mean", subject, x, (plot_axis){0});
    for (size_t m = 0; m < u->means.count && m < MOST_SERIES; m++) {
        plot_collector_row(figure, u->means.items[m].named->label);
        if (u->means.items[m].has_mean)
            plot_estimate_bar(figure, u->means.items[m].ratio, UNIT_NUMBER);
        else
            plot_remark(figure, UNFINISHED);
    }
    page_plot(p, NULL, figure,
              "Over the same workloads for every collector, with 95% confidence intervals.");
}

static asked_size size_of(const suite *u) {
    return u->counted.items[0]->size;
}

/* Sizes lie on one axis, and their ratios on another, only if they were asked for in one way and
 * have one baseline. */
static sweep_points sizes_along(const suite_list *suites, const suite *first) {
    sweep_points sizes = {0};
    EACH(u, *suites) {
        if (first->counted.count < 2 || u->counted.count < 2 || u->family != first->family)
            continue;
        double size = size_of(u).multiple > 0 ? size_of(u).multiple : size_of(u).bytes;
        if (g_str_equal(u->baseline->collector, first->baseline->collector) &&
            scale_key(size_of(u)) == scale_key(size_of(first)))
            LIST_PUSH(sizes, (sweep_point){size, .results = u});
    }
    return sizes;
}

/* The largest size at which the baseline has a mean, or else the largest. */
static const suite *find_anchor(const sweep_points *sizes) {
    for (size_t n = sizes->count; n-- > 0;) {
        const suite *u = sizes->items[n].results;
        if (u->reference == u->baseline)
            return u;
    }
    return sizes->items[sizes->count - 1].results;
}

/* The means of time over the anchor's. */
static plot *against_size(const sweep_points *sizes, const suite *anchor) {
    const char *label = format_string("time relative to %s at %s", anchor->reference->label,
                                      anchor->counted.items[0]->heading);
    const suite *first = sizes->items[0].results;
    const run_record *run = first->counted.items[0]->sample;
    plot_axis x = {multiples_label(size_of(first)), UNIT_NUMBER, true};
    x = size_of(first).multiple > 0 ? x : heap_size_axis(run);
    const char *subject =
        format_string("%zu workloads%s", first->counted.count, conditions_of(&run->head));
    plot *figure = plot_about(PLOT_LINES, "Geometric mean against heap size", subject, x,
                              (plot_axis){label, UNIT_NUMBER, true});
    plot_cut_outliers(figure);
    EACH(at, *sizes) {
        const suite *u = at->results;
        plot_heap_tick(figure, x.unit, at->value);
        for (size_t m = 0; m < u->means.count && m < MOST_SERIES; m++) {
            const collector_mean *mean = &u->means.items[m];
            plot_collector(figure, mean->named->label);
            if (!mean->has_mean) {
                plot_failure(figure, at->value, UNFINISHED);
                continue;
            }
            estimate value = mean_over_anchor(u, mean, anchor);
            plot_interval(figure, at->value, value.value, value.low, value.high);
        }
    }
    return figure;
}

static void add_sweep(page *p, const sweep_points *sizes) {
    page_plot(
        p, NULL, against_size(sizes, find_anchor(sizes)),
        "Each time is divided by that of one collector in one heap, and averaged over the same "
        "workloads at every size. A whisker is the 95% confidence interval against the base in the "
        "same heap. A collector has no mean where it did not finish one of the workloads.");
}

/* Whether more collectors failed at this size than at another of its family. */
static bool lacks_means_of_others(const suite_list *suites, const suite *u) {
    EACH(other, *suites)
        if (other->family == u->family && other->counted.count && other->lacking < u->lacking)
            return true;
    return false;
}

void add_means_section(page *p, const suite_list *suites) {
    if (suites->count == 0)
        return;
    page_section(p, "Across workloads");
    g_autofree table_list grids = means_grids(suites);
    EACH_IN(grid, grids)
        page_table(p, "grid of means", grid);
    size_t families = 0, sizes_drawn = 0;
    EACH(u, *suites) {
        g_autofree sweep_points sizes = sizes_along(suites, u);
        if (begins_sweep(&sizes, u) && families++ < MOST_PLOTTED)
            add_sweep(p, &sizes);
    }
    EACH(u, *suites) {
        if (u->counted.count < 2 || lacks_means_of_others(suites, u) ||
            sizes_drawn++ >= MOST_PLOTTED)
            continue;
        if (grids.count == 0)
            add_finding(p, u);
        add_bars(p, u);
    }
    table *means = means_table(suites);
    if (table_row_count(means)) /* or else its notes say why not */
        page_fold(p, "The means as ratios within each heap, with their intervals");
    page_table(p, "geometric-means", means);
    table *overheads = mean_overheads_table(suites);
    if (overheads)
        page_table(p, "mean-overheads", overheads);
}
