#include "harness/report/breakdown_figures.h"

#include "harness/report/figure_parts.h"
#include "harness/results/breakdown.h"
#include "harness/results/label.h"
#include "harness/results/paired_time.h"

/* The same in every plot, and paler between pauses. */
static const struct {
    const char *name, *colours[2];
} phase_colours[] = {
    {"collect", {"#6a737d", "#c9ced4"}}, {"mark", {"#1b2a4b", "#a9b6d3"}},
    {"sweep", {"#e9a23b", "#f7dcb0"}},   {"compact", {"#a3281f", "#e6b0ab"}},
    {"minor", {"#6fb52c", "#cbe6b0"}},   {"evacuate", {"#8f5fc9", "#d6c3ee"}},
    {"flip", {"#d6569b", "#f2c2dc"}},    {"scan", {"#3fa7dd", "#bfe1f4"}},
    {"count", {"#00776b", "#a5d6d0"}},   {"free", {"#8c510a", "#dcc0a0"}},
};

/* For other phases, such as a weak hook's, in the order in which one plot meets them. */
static const char *const spare_colours[][2] = {
    {"#00c2b8", "#b5efec"}, {"#f2e200", "#faf5b0"}, {"#2b4bf2", "#bcc6fb"}, {"#ff6f61", "#ffd0cb"}};

static const char *const *colours_of(const char *phase, string_list *others) {
    for (size_t i = 0; i < G_N_ELEMENTS(phase_colours); i++)
        if (g_str_equal(phase_colours[i].name, phase))
            return phase_colours[i].colours;
    size_t n = 0;
    while (n < others->count && !g_str_equal(others->items[n], phase))
        n++;
    if (n == others->count)
        LIST_PUSH(*others, phase);
    return spare_colours[n % G_N_ELEMENTS(spare_colours)];
}

static void start_phase(plot *figure, string_list *others, const char *phase, bool between_pauses) {
    const char *name = format_string("%s%s", phase, between_pauses ? ", between pauses" : "");
    plot_series(figure, name, colours_of(phase, others)[between_pauses]);
}

/* Returns where the bar now ends. A phase too short to see stays out of the key. */
static double stack_phases(plot *figure, string_list *others, const entry *e, breakdown_kind kind,
                           double run_ns, double end) {
    breakdown phases = breakdown_of(&e->ok, kind);
    double sum = 0;
    for (size_t i = 0; i < phases.count; i++)
        sum += phases.items[i].value;
    for (size_t i = 0; i < phases.count; i++) {
        double start = end;
        end += phases.items[i].value * run_ns;
        if (phases.items[i].value <= sum / 1000)
            continue;
        start_phase(figure, others, phases.items[i].name, kind == PHASES_BETWEEN_PAUSES);
        plot_bar(figure, start, end);
    }
    free(phases.items);
    return end;
}

void add_phases_plot(page *p, const contest *k) {
    plot *figure = plot_about(PLOT_BARS, "GC time by phase", k->title,
                              (plot_axis){"time", UNIT_NS, false}, (plot_axis){0});
    string_list others = {0};
    bool any = false;
    for (size_t i = 0; i < series_count(k); i++) {
        const entry *e = &k->entries.items[i];
        double run_ns = paired_time(k, e, k).value, end = 0;
        plot_row(figure, e->label);
        if (isfinite(run_ns)) {
            end = stack_phases(figure, &others, e, PHASES_IN_PAUSES, run_ns, end);
            end = stack_phases(figure, &others, e, PHASES_BETWEEN_PAUSES, run_ns, end);
        }
        any |= end > 0;
        plot_remark(figure, end > 0                    ? human_time(end)
                            : !e->typical              ? ending_label(&e->failure->head)
                            : !isfinite(run_ns)        ? "traced nothing"
                            : entry_never_collected(e) ? "never collected"
                                                       : "not recorded");
    }
    free(others.items);
    if (any)
        page_plot(p, NULL, figure,
                  "Each phase's median share of the run, times the collector's time as plotted "
                  "above. \"collect\" is time in pauses that the collector gave no other name.");
    else
        plot_free(figure);
}

/* Returns how many the entry has. `x` is NAN for a row each. */
static size_t plot_counters(plot *figure, const entry *e, double x) {
    breakdown counters = breakdown_of(&e->ok, COUNTERS);
    for (size_t i = 0; i < counters.count; i++) {
        const named_value *counter = &counters.items[i];
        if (isnan(x)) {
            const char *name = format_string("%s, %s", e->label, counter->name);
            plot_collector(figure, e->collector);
            plot_row(figure, name);
            plot_estimate_bar(figure, (estimate){counter->value, NAN, NAN}, UNIT_COUNT);
        } else {
            plot_collector_part(figure, e->collector, counter->name, i);
            plot_point(figure, x, counter->value);
        }
    }
    free(counters.items);
    return counters.count;
}

void add_counters_plot(page *p, const heap_sweep *s) {
    plot_axis count = {"count in a run", UNIT_COUNT, true};
    bool swept = s->contests.count > 1;
    plot *figure =
        swept ? plot_against_heap(s, "Counters", count)
              : plot_about(PLOT_BARS, "Counters", s->contests.items->title, count, (plot_axis){0});
    size_t drawn = 0;
    for (const contest *k = s->contests.items; k < s->contests.items + s->contests.count; k++)
        for (size_t i = 0; i < series_count(k); i++)
            drawn += plot_counters(figure, &k->entries.items[i], swept ? heap_position(s, k) : NAN);
    if (drawn)
        page_plot(p, NULL, figure,
                  "What each collector counts for itself, as medians over the runs that finished. "
                  "\"gclab list --json\" says what each counter means.");
    else
        plot_free(figure);
}
