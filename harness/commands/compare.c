/* gclab compare */
#include "harness/cli/endings.h"
#include "harness/cli/flags.h"
#include "harness/cli/jobs.h"
#include "harness/cli/requests.h"
#include "harness/commands/functions.h"

static void warn_of_idle_collectors(const comparison *k) {
    g_autoptr(GString) idle = g_string_new(NULL);
    for (size_t i = 0; i < k->rows.count; i++) {
        const row *e = k->rows.items[i];
        problem unknown;
        if (e->typical && e->typical->collections == 0 && !e->typical->tracing_only &&
            !*e->typical->grow &&
            find_collector(e->typical->collector_name, &unknown)->plain->collect)
            g_string_append_printf(idle, "%s%s", idle->len ? ", " : "", e->label);
    }
    if (idle->len > 0)
        warning("%s never collected on %s in %s, which says nothing about a collector: try a "
                "smaller --heap",
                idle->str, k->sample->workload, human_size((double)run_given_bytes(k->sample)));
}

/* One message for each cell with a wrong or crashed run. */
static int report_faults(const run_list *runs) {
    int64_t last = ABSENT;
    for (size_t i = 0; i < runs->count; i++) {
        const run_record *run = &runs->items[i];
        if (!outcome_is_fault(run->outcome) || run->position == last)
            continue;
        fail(STATUS_FAILED, "%s under %s in %s: %s: %s", run->workload, run->collector,
             human_size((double)run->heap_bytes), outcome_name(run->outcome), run->message);
        last = run->position;
    }
    return last == ABSENT ? STATUS_DONE : STATUS_FAILED;
}

static int compare(const settings *chosen) {
    run_list runs = {0};
    problem why;
    bool whole = records_of_compare(chosen, &runs, &why);
    report_options options = {chosen->baseline && runs.count ? runs.items->baseline : NULL,
                              chosen->max_pause_ns, chosen->slowdown};
    g_autofree record_list all = records_of_set(&(record_set){.runs = runs});
    comparison_set c = compare_runs(&all, &options);
    if (!chosen->json && runs.count > 0 && (whole || why.status != STATUS_USAGE))
        print_comparison(stdout, &c);
    for (size_t i = 0; i < c.comparisons.count; i++)
        warn_of_idle_collectors(c.comparisons.items[i]);
    if (chosen->given & FLAG_BIT(RATE))
        warn_if_rate_unused(&all);
    warn_of_interference(&c);
    int status = end_measuring(report_faults(&runs), whole ? NULL : &why, chosen->out, &options);
    if (!whole && chosen->out && runs.count > 0)
        note("%zu runs are kept in %s: the same command resumes from there", runs.count,
             chosen->out);
    if (chosen->given & FLAG_BIT(FAIL_ABOVE)) {
        gate judged = {.margin = chosen->fail_above};
        gate_times(&judged, &c);
        status = end_with_gate(status, &judged);
    }
    comparison_set_free(&c);
    run_list_free(&runs);
    return status;
}

int compare_command(const settings *chosen) {
    if ((chosen->heap_map || chosen->emit_jobs) && !chosen->out)
        return fail(STATUS_USAGE, "%s needs --out DIR, the folder for its results",
                    chosen->emit_jobs ? "--emit-jobs" : "--heap-map");
    catch_interrupts();
    if (!chosen->emit_jobs)
        return compare(chosen);
    experiment design;
    problem why;
    bool done = experiment_choose(&design, request_of(chosen), &why) &&
                check_gate(&design, chosen, &why) && emit_jobs(&design, chosen, &why);
    experiment_free(&design);
    return done ? STATUS_DONE : fail_with(&why);
}
