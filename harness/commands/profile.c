/* gclab profile */
#include "harness/commands/commands.h"

static int status_of_profiles(const record_list *found) {
    int status = STATUS_DONE;
    for (size_t i = 0; i < found->count; i++) {
        const any_record *record = found->items[i];
        if (record->outcome == OUTCOME_OK)
            continue;
        note("%s: %s: %s", record->workload, outcome_name(record->outcome), record->message);
        if (status != STATUS_FAILED)
            status = outcome_status(record->outcome);
    }
    return status;
}

int profile_command(const settings *chosen) {
    g_auto(experiment) design = {0};
    problem why;
    bool whole = experiment_choose(&design, chosen, "", &why) && profile_workloads(&design, &why);
    if (!chosen->json)
        print_profiles(stdout, "", &design.answers);
    return end_measuring(status_of_profiles(&design.answers), whole ? NULL : &why, chosen->out,
                         NULL);
}
