/* A workload's run, written as a trace. */
#include <fcntl.h>

#include "harness/probes/probes.h"

static bool record_into(const atomic_file *file, const run_plan *plan, execution *ran,
                        problem *why) {
    json_t *question = json_object();
    json_set(question, "name", file->path);
    json_set(question, "descriptor", (int64_t)fileno(file->stream));
    fcntl(fileno(file->stream), F_SETFD, 0); /* so that the runner inherits it */
    if (!run_probe("recording", plan, question, ran, why))
        return false;
    if (ran->outcome == OUTCOME_OK)
        return ran->findings || failure(why, "the workload stopped before its end");
    failure(why, "%s: %s", outcome_name(ran->outcome), ran->message);
    why->status = outcome_status(ran->outcome);
    return false;
}

bool record_trace(const run_plan *plan, const char *path, execution *ran, problem *why) {
    atomic_file file;
    if (!check_one_thread(plan->workload, "a trace holds one order of operations", why) ||
        !atomic_file_open(&file, path, why))
        return false;
    if (record_into(&file, plan, ran, why))
        return atomic_file_commit(&file, why);
    atomic_file_abandon(&file);
    return false;
}
