#include "harness/render/report_page.h"

#include "harness/render/answer.h"
#include "harness/render/figures.h"
#include "harness/render/profiles.h"
#include "harness/render/provenance.h"
#include "harness/render/steps.h"
#include "harness/render/tables.h"
#include "harness/render/untimed_figures.h"
#include "harness/render/verdict_table.h"

/* Past these, results are in the tables alone, so that a report stays quick and small. */
enum {
    MOST_WORKLOADS = 24,
    MOST_FINDINGS = 12,
    MOST_MEANS = 2
};

static void add_finding(page *p, char *sentences) {
    page_finding(p, "%s", sentences);
    free(sentences);
}

static void add_means(page *p, const suite_list *suites) {
    if (suites->count == 0)
        return;
    page_section(p, "Across workloads");
    add_means_sweeps(p, suites);
    for (size_t n = 0, drawn = 0; n < suites->count && drawn < MOST_MEANS; n++)
        if (suites->items[n].counted.count > 1) {
            add_means_plot(p, &suites->items[n]);
            drawn++;
        }
    page_table(p, "geometric-means", means_table(suites));
}

/* A sweep's tables are long, and its plots tell the story better, so there the tables come last. */
static bool has_many_heaps(const comparison *c) {
    return c->contests.count > 2 * c->sweeps.count;
}

static void add_main_tables(page *p, const comparison *c) {
    table *verdicts = verdict_table(c);
    if (table_row_count(verdicts))
        page_table(p, "verdict", verdicts);
    else
        table_free(verdicts);
    page_table(p, "summary", summary_table(c));
}

static void add_findings(page *p, const heap_sweep *s) {
    add_finding(p, sweep_answer(s));
    if (s->contests.count > 1 && tightest_fit(s)->has_verdict)
        add_finding(p, verdict_summary(tightest_fit(s)));
}

static void add_answer(page *p, const comparison *c, const suite_list *suites) {
    page_section(p, "The answer");
    for (size_t n = 0, told = 0; n < suites->count && told < MOST_MEANS; n++)
        if (suites->items[n].counted.count > 1) {
            add_finding(p, suite_answer(&suites->items[n]));
            told++;
        }
    for (size_t i = 0; i < c->sweeps.count && i < MOST_FINDINGS; i++)
        add_findings(p, &c->sweeps.items[i]);
    char *interference = describe_interference(c);
    if (interference)
        page_paragraph(p, "Beware: %s.", interference);
    free(interference);
    if (c->sweeps.count > MOST_FINDINGS)
        page_paragraph(p, "The other %zu workloads are below.", c->sweeps.count - MOST_FINDINGS);
    if (!has_many_heaps(c))
        add_main_tables(p, c);
}

static void add_workload(page *p, const heap_sweep *s) {
    const contest *focus = sweep_focus(s);
    page_section(p, "%s", s->title);
    add_measure_plot(p, s, MEASURE_TIME);
    add_option_sweeps(p, focus);
    add_measure_plot(p, s, MEASURE_GC_SHARE);
    add_measure_plot(p, s, MEASURE_PAUSE_MAX);
    if (s->contests.count > 1)
        page_paragraph(p,
                       "Pauses and memory are shown in detail for a heap of %s, the tightest in "
                       "which the most collectors finish. The tables have every size.",
                       focus->heap_name);
    add_pause_plots(p, focus);
    add_measure_plot(p, s, MEASURE_COLLECTIONS);
    add_memory_plot(p, focus);
}

static void add_figures_in_full(page *p, const comparison *c) {
    page_section(p, "All the figures");
    if (c->sweeps.count > MOST_WORKLOADS)
        page_paragraph(p, "Only the first %d of %zu workloads are plotted above.", MOST_WORKLOADS,
                       c->sweeps.count);
    if (has_many_heaps(c))
        add_main_tables(p, c);
    page_subsection(p, "Time");
    page_table(p, "time", time_table(c));
    page_subsection(p, "Pauses");
    page_table(p, "pauses", topic_table(c, TOPIC_PAUSES));
    page_subsection(p, "Work");
    page_table(p, "work", topic_table(c, TOPIC_WORK));
    page_subsection(p, "Memory");
    page_table(p, "memory", topic_table(c, TOPIC_MEMORY));
}

bool write_report_page(const record_set *records, const comparison *c, const char *folder,
                       problem *why) {
    page *p = page_new("Garbage collectors compared");
    if (c->sweeps.count) {
        suite_list suites = find_suites(c);
        add_answer(p, c, &suites);
        add_means(p, &suites);
        suite_list_free(&suites);
        add_parameter_sweeps(p, c);
    }
    for (size_t i = 0; i < c->sweeps.count && i < MOST_WORKLOADS; i++)
        add_workload(p, &c->sweeps.items[i]);
    add_profile_section(p, &records->others);
    add_untimed_sections(p, records, c->baseline);
    bool written = add_steps_section(p, records, folder, why);
    if (c->sweeps.count)
        add_figures_in_full(p, c);
    add_provenance(p, records, c);
    written = written && page_write(p, folder, NULL, why);
    page_free(p);
    return written;
}
