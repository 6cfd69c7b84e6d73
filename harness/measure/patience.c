#include "harness/measure/patience.h"

#include <sys/resource.h>

/* A shorter wait costs little, and may be the machine's doing. */
static const int64_t LEAST_WAIT_NS = INT64_C(1000000000);

int64_t patience_limit_ns(const patience *self) {
    return self->best_ns ? MAX(SLOWEST_MULTIPLE * self->best_ns, LEAST_WAIT_NS) : INT64_MAX;
}

static int64_t children_cpu_ns(void) {
    struct rusage used;
    getrusage(RUSAGE_CHILDREN, &used);
    return (used.ru_utime.tv_sec + used.ru_stime.tv_sec) * INT64_C(1000000000) +
           (used.ru_utime.tv_usec + used.ru_stime.tv_usec) * INT64_C(1000);
}

static bool measure_within(patience *self, run_plan plan, int64_t limit_ns, run_record *run,
                           pause_list *pauses, problem *why) {
    bool lowered = plan.conditions.cuts_off && limit_ns < plan.conditions.timeout_ns;
    if (lowered)
        run->timeout_ns = plan.conditions.timeout_ns = limit_ns;
    int64_t start = monotonic_ns();
    if (!measure_run(&plan, run, pauses, why))
        return false;
    int64_t took = monotonic_ns() - start;
    if (run->outcome == OUTCOME_OK && (!self->best_ns || took < self->best_ns)) {
        self->best_ns = took;
        self->best = plan.collector->plain->name;
    }
    run->cut_off = lowered && run->outcome == OUTCOME_TIMEOUT;
    if (run->cut_off) {
        run->message = format_string("over %d times slower than %s; to wait for it, name it in -c",
                                     SLOWEST_MULTIPLE, self->best);
    }
    return true;
}

/* A run that was often off the processor may only have been held up, and gets a second chance. */
bool measure_with_patience(patience *self, const run_plan *plan, run_record *run,
                           pause_list *pauses, problem *why) {
    run_record planned = run_record_copy(run);
    int64_t limit_ns = patience_limit_ns(self), cpu_ns = children_cpu_ns();
    bool ran = measure_within(self, *plan, limit_ns, run, pauses, why);
    if (!ran || !run->cut_off || children_cpu_ns() - cpu_ns >= limit_ns / 5 * 4) {
        run_record_free(&planned);
        return ran;
    }
    run_record_free(run);
    *run = planned;
    free(pauses->items);
    *pauses = (pause_list){0};
    return measure_within(self, *plan, 2 * limit_ns, run, pauses, why);
}

bool try_with_patience(patience *self, const run_plan *plan, run_record *run, problem *why) {
    pause_list pauses = {0};
    *run = planned_run(plan);
    bool ran = measure_with_patience(self, plan, run, &pauses, why);
    free(pauses.items);
    return ran;
}
