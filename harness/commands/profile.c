/* gclab profile */
#include "harness/cli/endings.h"
#include "harness/cli/requests.h"
#include "harness/commands/functions.h"
#include "harness/measure/profile/profiles.h"
#include "harness/report/report.h"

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
    catch_interrupts();
    experiment design;
    record_list found = {0};
    problem why;
    bool whole = experiment_choose_workloads(&design, request_of(chosen), &why) &&
                 profile_workloads(&design, &found, &why);
    if (!chosen->json)
        print_profiles(stdout, "", &found);
    fflush(stdout);
    int status = status_of_profiles(&found);
    record_list_free(&found);
    experiment_free(&design);
    return end_measuring(status, whole ? NULL : &why, chosen->out, NULL);
}
