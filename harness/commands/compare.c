/* gclab compare */
#include "harness/commands/commands.h"

enum {
    MOST_WARNINGS = 3 /* of idle collectors.  The tables show them all */
};

static bool was_idle(const row *r) {
    const run_record *run = r->typical;
    return run && run->collections == 0 && !run->tracing_only && !*run->grow &&
           find_collector(run->collector_name, &(problem){0})->plain->collect;
}

static void warn_of_idle_collectors(const comparison_list *comparisons) {
    size_t cases = 0;
    EACH_IN(c, *comparisons) {
        g_autofree string_list idle = {0};
        EACH_IN(r, c->rows)
            if (was_idle(r))
                LIST_PUSH(idle, r->label);
        if (idle.count && cases++ < MOST_WARNINGS)
            warning("%s never collected on %s in %s, so the time says nothing about a collector: "
                    "try a smaller --heap",
                    join_strings(&idle, ", "), c->sample->workload,
                    human_size((double)run_given_bytes(c->sample)));
    }
    if (cases > MOST_WARNINGS)
        warning("and likewise in %zu more of the workloads' heaps", cases - MOST_WARNINGS);
}

/* One message for each row with a wrong or crashed run. */
static int report_faults(const experiment *design) {
    int status = STATUS_DONE;
    EACH(row, design->rows)
        EACH(run, row->runs)
            if (outcome_is_fault((*run)->outcome)) {
                status = fail(STATUS_FAILED, "%s under %s in %s: %s: %s", (*run)->workload,
                              (*run)->collector, human_size((double)(*run)->heap_bytes),
                              outcome_name((*run)->outcome), (*run)->message);
                break;
            }
    EACH_IN(record, design->answers)
        if (record->type == &trial_type && outcome_is_fault(record->outcome))
            status = fail(STATUS_FAILED, "%s under %s, in a trial for the verdict: %s: %s",
                          record->workload, record->collector, outcome_name(record->outcome),
                          record->message);
    return status;
}

static int compare(experiment *design) {
    const settings *chosen = design->chosen;
    problem why;
    bool whole = measure_times(design, &why);
    g_autofree record_list timed = records_of_type(&design->answers, &run_type);
    const record_list *runs = &timed;
    report_options options = {chosen->baseline ? design->baseline_name : NULL, chosen->max_pause_ns,
                              chosen->conditions.slowdown, chosen->max_latency_ns,
                              chosen->conditions.command_line};
    g_auto(comparison_set) c = compare_runs(&design->answers, &options);
    if (!chosen->json && runs->count > 0 && (whole || why.status != STATUS_USAGE))
        print_comparison(stdout, &c, &design->least_heaps, chosen->out);
    warn_of_idle_collectors(&c.comparisons);
    if (chosen->given & FLAG_BIT(RATE))
        warn_if_rate_unused(runs);
    warn_of_interference(&c);
    int status = end_measuring(report_faults(design), whole ? NULL : &why, chosen->out, &options);
    if (!whole && chosen->out && runs->count > 0)
        note("%zu runs are kept in %s: the same command resumes from there", runs->count,
             chosen->out);
    if (chosen->is_gated) {
        gate judged = {.margin = chosen->fail_above};
        gate_times(&judged, &c);
        status = end_with_gate(status, &judged);
    }
    return status;
}

int compare_command(const settings *chosen) {
    if ((chosen->heap_map || chosen->emit_jobs) && !chosen->out)
        return fail(STATUS_USAGE, "%s needs --out DIR, the folder for its results",
                    chosen->emit_jobs ? "--emit-jobs" : "--heap-map");
    g_auto(experiment) design = {0};
    problem why;
    if (!experiment_choose(&design, chosen, NULL, &why))
        return fail_with(&why);
    if (!chosen->emit_jobs)
        return compare(&design);
    return check_gate(&design, &why) && emit_jobs(&design, &why) ? STATUS_DONE : fail_with(&why);
}
