#include "harness/report/report_page.h"

#include "harness/report/answer.h"
#include "harness/report/figures.h"
#include "harness/report/grid.h"
#include "harness/report/growth.h"
#include "harness/report/latency_table.h"
#include "harness/report/means_table.h"
#include "harness/report/profiles.h"
#include "harness/report/provenance.h"
#include "harness/report/steps.h"
#include "harness/report/tables.h"
#include "harness/report/untimed_figures.h"
#include "harness/report/verdict_table.h"
#include "harness/store/own_files.h"

/* Past these, results are in the tables alone, so that a report stays quick and small. */
enum {
    MOST_WORKLOADS = 24,
    MOST_MEANS = 2
};

/* Plots that a section shows before it folds the rest. */
enum {
    OPEN_PLOTS_BESIDE_TIMES = 1,
    OPEN_PLOTS = 3
};

typedef struct {
    const char *name, *title;
    table *(*make)(const contest_list *contests);
} table_kind;

static const table_kind summary = {"summary", "Comparison", summary_table},
                        verdicts = {"verdict", "Verdict", verdict_table},
                        growth = {"growth", "Growth", growth_table},
                        latencies = {"latency", "Latency", latency_table},
                        times = {"time", "Time", time_table},
                        pauses = {"pauses", "Pauses", pause_table},
                        work = {"work", "Work", work_table},
                        memory = {"memory", "Memory", memory_table};

/* A table of the whole comparison has the plain name, which scripts look for. */
static void add_table(page *p, const comparison *c, const contest_list *part, table_kind kind) {
    table *t = kind.make(part);
    if (table_row_count(t) == 0) {
        table_free(t);
        return;
    }
    const contest *k = part->items[0];
    const char *name =
        part->count == c->contests.count
            ? g_intern_string(kind.name)
            : format_string("%s of %s", kind.name, part->count > 1 ? k->workload_title : k->title);
    page_table(p, name, t);
}

static void add_answer(page *p, const comparison *c) {
    page_section(p, "The answer");
    const char *interference = describe_interference(c);
    if (interference)
        page_paragraph(p, "Beware: %s.", interference);
    for (size_t i = 0; i < c->sweeps.count && i < MOST_WORKLOADS; i++) {
        const heap_sweep *s = &c->sweeps.items[i];
        contest_list heaps = sweep_contests(c, s);
        table *grid = sweep_grid(s, false);
        add_grid_key(grid, &heaps);
        table_note(grid, "%s", GRID_COLOURS);
        const char *name = format_string("grid of %s", s->title);
        page_card(p, s->title);
        page_table(p, name, grid);
    }
    page_end(p);
    if (c->sweeps.count > MOST_WORKLOADS)
        page_paragraph(p, "The other %zu workloads are under \"All the figures\".",
                       c->sweeps.count - MOST_WORKLOADS);
}

/* Whether more collectors failed at this size than at another of its family. */
static bool lacks_means_of_others(const suite_list *suites, const suite *u) {
    size_t lacking = u->means.count - suite_mean_count(u);
    for (const suite *other = suites->items; other < suites->items + suites->count; other++)
        if (other->family == u->family && other->counted.count &&
            other->means.count - suite_mean_count(other) < lacking)
            return true;
    return false;
}

static void add_means(page *p, const suite_list *suites) {
    if (suites->count == 0)
        return;
    page_section(p, "Across workloads");
    bool gridded = has_means_grids(suites);
    for (size_t n = 0; gridded && n < suites->count; n++) {
        table *grid = means_grid(suites, n);
        if (grid)
            page_table(p, "grid of means", grid);
    }
    add_means_sweeps(p, suites);
    for (size_t n = 0, drawn = 0; n < suites->count && drawn < MOST_MEANS; n++) {
        if (suites->items[n].counted.count < 2 || lacks_means_of_others(suites, &suites->items[n]))
            continue;
        if (!gridded) {
            const char *sentence = suite_answer(&suites->items[n]);
            page_finding(p, "%s", sentence);
        }
        add_means_plot(p, &suites->items[n]);
        drawn++;
    }
    table *means = means_table(suites);
    if (table_row_count(means)) /* or else its notes say why not */
        page_fold(p, "The means as ratios within each heap, with their intervals");
    page_table(p, "geometric-means", means);
}

/* One heap's main tables are open. Each other table is folded with the plots of its topic. */
static void add_workload(page *p, const comparison *c, const heap_sweep *s) {
    const contest *focus = sweep_focus(s);
    contest_list heaps = sweep_contests(c, s), one = {&focus, 1, 0};
    bool is_swept = heaps.count > 1;
    page_section(p, "%s", s->title);
    if (is_swept)
        page_paragraph(p,
                       "What is shown for one size is at %s, the tightest at which the most "
                       "collectors finish.",
                       focus->heap_name);
    add_table(p, c, &one, summary);
    add_table(p, c, &one, growth);
    add_table(p, c, &one, latencies);
    page_limit_open_plots(p, OPEN_PLOTS_BESIDE_TIMES + (contest_request_rate(focus) > 0));
    add_latency_plot(p, focus);
    add_growth_plots(p, focus);
    add_measure_plot(p, s, MEASURE_TIME);
    add_option_sweeps(p, focus);
    if (is_swept) {
        page_fold(p, "The comparison at every size");
        add_table(p, c, &heaps, summary);
        add_table(p, c, &heaps, growth);
        add_table(p, c, &heaps, latencies);
    }
    page_fold(p, "Verdict: which collectors fit, and why not");
    add_table(p, c, &heaps, verdicts);
    page_fold(p, "%s", times.title);
    add_measure_plot(p, s, MEASURE_GC_SHARE);
    add_table(p, c, &heaps, times);
    page_fold(p, "%s", pauses.title);
    add_measure_plot(p, s, MEASURE_PAUSE_MAX);
    add_pause_plots(p, focus);
    add_table(p, c, &heaps, pauses);
    page_fold(p, "%s", work.title);
    add_measure_plot(p, s, MEASURE_COLLECTIONS);
    add_table(p, c, &heaps, work);
    page_fold(p, "%s", memory.title);
    add_memory_plot(p, focus);
    add_table(p, c, &heaps, memory);
    page_limit_open_plots(p, OPEN_PLOTS_BESIDE_TIMES);
}

/* The page has these rows already, workload by workload, unless there are too many workloads. */
static void add_figures_in_full(page *p, const comparison *c) {
    const table_kind kinds[] = {summary, verdicts, growth, latencies, times, pauses, work, memory};
    page_section(p, "All the figures");
    page_paragraph(p, "Each of these tables holds every workload.");
    for (size_t i = 0; i < G_N_ELEMENTS(kinds); i++) {
        if (c->sweeps.count > MOST_WORKLOADS) {
            page_fold(p, "%s", kinds[i].title);
            add_table(p, c, &c->contests, kinds[i]);
            continue;
        }
        table *t = kinds[i].make(&c->contests);
        if (table_row_count(t))
            page_table_files(p, kinds[i].name, t, kinds[i].title);
        else
            table_free(t);
    }
}

typedef struct {
    const record_list *records;
    const comparison *c;
} report_contents;

static bool write_report(const char *folder, void *context, problem *why) {
    const record_list *records = ((report_contents *)context)->records;
    const comparison *c = ((report_contents *)context)->c;
    page *p = page_new("Garbage collectors compared");
    page_limit_open_plots(p, c->sweeps.count ? OPEN_PLOTS_BESIDE_TIMES : OPEN_PLOTS);
    if (c->sweeps.count) {
        suite_list suites = find_suites(c);
        add_answer(p, c);
        add_means(p, &suites);
        suite_list_free(&suites);
        add_parameter_sweeps(p, c);
    }
    for (size_t i = 0; i < c->sweeps.count && i < MOST_WORKLOADS; i++)
        add_workload(p, c, &c->sweeps.items[i]);
    add_profile_section(p, records);
    add_untimed_sections(p, records, c->baseline);
    bool written = add_steps_section(p, records, folder, why);
    if (c->sweeps.count > 1)
        add_figures_in_full(p, c);
    add_provenance(p, records, c);
    written = written && page_write(p, folder, NULL, why);
    page_free(p);
    return written;
}

bool write_report_page(const record_list *records, const comparison *c, const char *folder,
                       problem *why) {
    return replace_own_files(folder, MADE_BY_REPORT, write_report, &(report_contents){records, c},
                             why);
}
