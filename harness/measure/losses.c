#include "harness/measure/losses.h"

bool survive_loss(const run_plan *plan, const problem *why, size_t *losses) {
    if (!why->lost_a_run)
        return false;
    tell_words(EVENT_WARNING, "%s under %s: %s", plan->workload->spec, plan->collector->spec,
               why->message);
    ++*losses;
    return true;
}

bool check_losses(size_t losses, problem *why) {
    return losses == 0 || lost_run(why,
                                   "%zu %s lost through no fault of a collector, and not recorded: "
                                   "run the same command again",
                                   losses, losses == 1 ? "run was" : "runs were");
}
