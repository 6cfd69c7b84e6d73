/* How long a comparison will take. Workloads differ a hundredfold, so each has its own guess. */
#include "harness/results/measures.h"
#include "harness/run/experiment.h"

enum {
    RUNS_TO_FIT_MEMORY = 2
};

/* Tight heaps and slower collectors add about this much, less what the rows that fail save. */
static const double OVER_ROOMY = 1.3;

size_t certain_rounds(const settings *chosen) {
    return chosen->runs ? chosen->runs : ROUNDS_BEFORE_BUDGET;
}

static double trial_runs(const settings *chosen, const run_plan *plan) {
    int trials = (chosen->max_pause_ns || chosen->max_latency_ns) + (chosen->max_latency_ns > 0) +
                 (chosen->limits_memory && depends_on_timing(plan));
    return RUNS_IN_A_TRIAL * trials;
}

double forecast_workload(const experiment *design, size_t workload, double roomy_ns) {
    const settings *chosen = design->chosen;
    double runs = 0;
    for (size_t i = 0; i < design->collectors.count; i++) {
        run_plan plan = experiment_plan(design, workload, i);
        runs += (double)certain_rounds(chosen) + trial_runs(chosen, &plan);
        if (chosen->limits_memory)
            runs += RUNS_TO_FIT_MEMORY * (depends_on_timing(&plan) ? RUNS_IN_A_TRIAL : 1);
    }
    return runs * (double)chosen->heaps.count * OVER_ROOMY * roomy_ns;
}

/* A resumed run does not say what its process took beside it. NAN if the row has not run. */
static double time_of_a_run(const planned_row *row) {
    if (row->processes)
        return row->spent_ns / (double)row->processes;
    return row->runs.count ? known(row->runs.items[0]->total_ns) : NAN;
}

static double median_time(const planned_row *from, const planned_row *to) {
    g_autofree value_list times = {0};
    for (const planned_row *row = from; row < to; row++)
        if (isfinite(time_of_a_run(row)) && row->runs.count && has_time(row->runs.items[0]))
            LIST_PUSH(times, time_of_a_run(row));
    return stats_median_of(times).value;
}

/* One workload's rows. Those that run first are the tightest, so a roomy time is the better guide.
 */
static void add_rows(const experiment *design, const planned_row *from, const planned_row *to,
                     double usual_ns, measuring_event *sum) {
    double guess = from->size.least ? OVER_ROOMY * known(from->size.least->roomy_process_ns)
                                    : median_time(from, to);
    guess = isfinite(guess) ? guess : isfinite(usual_ns) ? usual_ns : 0;
    for (const planned_row *row = from; row < to; row++) {
        double ns = isfinite(time_of_a_run(row)) ? time_of_a_run(row) : guess;
        bool has_failed = row->runs.count && row->runs.items[0]->outcome != OUTCOME_OK;
        sum->task_ns += ns * (double)row->rounds_left;
        sum->later_ns += has_failed ? 0 : ns * trial_runs(design->chosen, &row->plan);
    }
}

measuring_event forecast_rounds(experiment *const *designs, size_t count) {
    measuring_event sum = {.kind = EVENT_FORECAST};
    for (size_t i = 0; i < count; i++) {
        const planned_row *from = designs[i]->rows.items, *end = from + designs[i]->rows.count;
        double usual_ns = median_time(from, end);
        for (const planned_row *to = from; from < end; from = to) {
            while (to < end && to->plan.workload == from->plan.workload)
                to++;
            add_rows(designs[i], from, to, usual_ns, &sum);
        }
    }
    return sum;
}
